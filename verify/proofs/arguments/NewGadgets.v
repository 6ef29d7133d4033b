(** This project's two gadgets, with their witness maps. They are not in the paper. *)

From Coq Require Import List Rbase ZArith.
From UpMCLP Require Import Problem Numbers Gadgets.
Import ListNotations.
Local Open Scope Z_scope.

(** The pair (i, j) with e = 3i + j and j below 3. *)
Fixpoint thirds (e : nat) : nat * nat :=
  match e with S (S (S rest)) => let (i, j) := thirds rest in (S i, j) | _ => (O, e) end.

(** An edge as (source, target, length, max upgrade). Node 0 is the anchor, 2i + 1 is v_i, and
    2i + 2 is the tip of item i's triangle. The last node, 2n + 2, is the far one. *)
Definition triangle_edge (K : knapsack) (reach : Z) (e : nat) : nat * nat * Z * Z :=
  let (i, j) := thirds e in
  let g := item_weight K i in
  let b := item_value K i in
  match (i <? items K)%nat, j with
  | true, O => ((2 * i + 1)%nat, (2 * i + 3)%nat, b + 2, 0)
  | true, 1%nat => ((2 * i + 1)%nat, (2 * i + 2)%nat, 1, 0)
  | true, _ => ((2 * i + 2)%nat, (2 * i + 3)%nat, g + b + 1, g + b)
  | false, O => (1%nat, 0%nat, reach, 0)
  | false, _ => ((2 * i + 1)%nat, (2 * i + 2)%nat, goal K + 1, 0)
  end.

Definition triangles_radius (K : knapsack) : Z :=
  sum (below (items K)) (fun i => item_value K i + 2) + 1.

Definition triangles (K : knapsack) : instance Z :=
  let edge := triangle_edge K (triangles_radius K) in {|
  nodes := 2 * items K + 3;
  edges := 3 * items K + 2;
  source e := let '(a, _, _, _) := edge e in a;
  target e := let '(_, b, _, _) := edge e in b;
  len e := let '(_, _, l, _) := edge e in l;
  max_upgrade e := let '(_, _, _, u) := edge e in u;
  cost _ := 1;
  weight _ := 1;
  radius := triangles_radius K;
  budget := capacity K + goal K;
  facilities := 1
|}.
Definition triangles_threshold (K : knapsack) : Z := Z.of_nat (2 * items K + 3).

(** What the packed items before item i have gained: their values, but no more than U in all. *)
Definition gained (K : knapsack) (M : list nat) (i : nat) : Z :=
  Z.min (goal K) (sum (below i) (fun j => if member j M then item_value K j else 0)).

Definition triangles_forward (K : knapsack) (M : list nat) : solution Z := {|
  sites := [1%nat];
  upgrade e := match thirds e with
    | (i, 2%nat) => if member i M then item_weight K i + gained K M (S i) - gained K M i else 0
    | _ => 0
    end
|}.

Definition triangles_backward {T} `{Numbers T} (K : knapsack) (X : solution T) : list nat :=
  filter (fun i => at_most (whole (item_weight K i)) (upgrade X (3 * i + 2))) (below (items K)).

(** SET COVER. Each membership j says that the set [set_of j] holds the element [element_of j]. *)
Record set_cover := {
  elements : nat;
  sets : nat;
  memberships : nat;
  set_of : nat -> nat;
  element_of : nat -> nat;
  most_sets : nat              (* k *)
}.

Local Open Scope nat_scope.

Definition proper_family (C : set_cover) : Prop :=
  forall j, j < memberships C -> set_of C j < sets C /\ element_of C j < elements C.

(** At most k different sets that hold every element between them. *)
Definition covers (C : set_cover) (M : list nat) : Prop :=
  NoDup M /\ (forall s, In s M -> s < sets C) /\ length M <= most_sets C /\
  forall x, x < elements C -> exists j, j < memberships C /\ element_of C j = x /\ In (set_of C j) M.

(** The nodes are the root, the anchor, the sets and the elements, in that order. Edge 0 leads
    to the anchor; then come an edge to each set, and one for each membership. *)
Definition bipartite (C : set_cover) : instance Z := {|
  nodes := 2 + sets C + elements C;
  edges := S (sets C + memberships C);
  source e := if e <=? sets C then 0 else 2 + set_of C (e - S (sets C));
  target e := if e <=? sets C then S e else 2 + sets C + element_of C (e - S (sets C));
  len e := if e =? 0 then 4%Z else 2%Z;
  max_upgrade _ := 1%Z;
  cost _ := 1%Z;
  weight _ := 1%Z;
  radius := 3%Z;
  budget := Z.of_nat (S (most_sets C));
  facilities := 1
|}.
Definition bipartite_threshold (C : set_cover) : Z := Z.of_nat (2 + sets C + elements C).

Definition bipartite_forward (C : set_cover) (M : list nat) : solution Z :=
  {| sites := [0]; upgrade e := if member e (0 :: map S M) then 1%Z else 0%Z |}.

(** The upgrades on all the edges of the set s. *)
Definition paid_for {T} `{Numbers T} (C : set_cover) (X : solution T) (s : nat) : T :=
  add (upgrade X (S s))
    (sum (filter (fun j => set_of C j =? s) (below (memberships C)))
       (fun j => upgrade X (S (sets C + j)))).

Definition bipartite_backward {T} `{Numbers T} (C : set_cover) (X : solution T) : list nat :=
  filter (fun s => at_most (whole 1) (paid_for C X s)) (below (sets C)).
