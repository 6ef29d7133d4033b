(** KNAPSACK, and the gadgets of Theorems 3 and 5 with their witness maps, as formulas in the
    number of a node or an edge. The files under code/ show that the Python computes these. *)

From Coq Require Import List Rbase ZArith.
From UpMCLP Require Import Problem Assumptions Numbers.
Import ListNotations.
Local Open Scope Z_scope.

Record knapsack := {
  items : nat;                 (* n *)
  item_weight : nat -> Z;      (* g_i *)
  item_value : nat -> Z;       (* b_i *)
  capacity : Z;                (* K *)
  goal : Z                     (* U *)
}.

(** Unlike the paper, this allows an item that is heavier than K. *)
Definition positive_knapsack (K : knapsack) : Prop :=
  (1 <= items K)%nat /\ 0 <= capacity K /\ 1 <= goal K /\
  forall i, (i < items K)%nat -> 1 <= item_weight K i /\ 1 <= item_value K i.

(** The set M of different items shows that the answer to KNAPSACK is YES. *)
Definition packs (K : knapsack) (M : list nat) : Prop :=
  NoDup M /\ (forall i, In i M -> (i < items K)%nat) /\
  sum M (item_weight K) <= capacity K /\ goal K <= sum M (item_value K).

(** No number of the knapsack is above the limit. *)
Definition knapsack_at_most (limit : Z) (K : knapsack) : Prop :=
  capacity K <= limit /\ goal K <= limit /\
  forall i, (i < items K)%nat -> item_weight K i <= limit /\ item_value K i <= limit.

(** W and u, which both gadgets use. The radius is u + 1. *)
Definition heavy (K : knapsack) : Z := sum (below (items K)) (item_value K) + 1.
Definition heaviest_item (K : knapsack) : Z :=
  fold_right Z.max 0 (map (item_weight K) (below (items K))).

(** Theorem 3. Node 0 is the centre. Item i has the edge i and the satellite i + 1. *)
Definition star (K : knapsack) : instance Z := {|
  nodes := S (items K);
  edges := items K;
  source _ := 0%nat;
  target e := S e;
  len e := heaviest_item K + 1 + item_weight K e;
  max_upgrade _ := heaviest_item K;
  cost _ := 1;
  weight v := match v with O => heavy K | S i => item_value K i end;
  radius := heaviest_item K + 1;
  budget := capacity K;
  facilities := 1
|}.
Definition star_threshold (K : knapsack) : Z := heavy K + goal K.

Definition star_forward (K : knapsack) (M : list nat) : solution Z :=
  {| sites := [0%nat]; upgrade e := if member e M then item_weight K e else 0 |}.

Definition star_backward {T} `{Numbers T} (K : knapsack) (S : solution T) : list nat :=
  filter (fun i => at_most (whole (item_weight K i)) (upgrade S i)) (below (items K)).

(** Theorem 5. Item i has the heavy node 2i, the node 2i + 1 and the edge 2i between them.
    The odd edges are the spacers. [Nat.div2] halves a number, rounding down. *)
Definition path (K : knapsack) : instance Z := {|
  nodes := 2 * items K;
  edges := 2 * items K - 1;
  source e := e;
  target e := S e;
  len e := if Nat.even e then heaviest_item K + 1 + item_weight K (Nat.div2 e)
           else 2 * (heaviest_item K + 1);
  max_upgrade _ := heaviest_item K;
  cost _ := 1;
  weight v := if Nat.even v then heavy K else item_value K (Nat.div2 v);
  radius := heaviest_item K + 1;
  budget := capacity K;
  facilities := items K
|}.
Definition path_threshold (K : knapsack) : Z := Z.of_nat (items K) * heavy K + goal K.

Definition path_forward (K : knapsack) (M : list nat) : solution Z := {|
  sites := map (fun i => 2 * i)%nat (below (items K));
  upgrade e := if member e (map (fun i => 2 * i)%nat M) then item_weight K (Nat.div2 e) else 0
|}.

Definition path_backward {T} `{Numbers T} (K : knapsack) (S : solution T) : list nat :=
  filter (fun i => at_most (whole (item_weight K i)) (upgrade S (2 * i))) (below (items K)).

Local Open Scope R_scope.

(** The instance I with its threshold has the knapsack's answer, and the two maps carry witnesses
    across. I has integer data, but the solutions range over all real upgrades. *)
Definition mirrors (K : knapsack) (I : instance Z) (threshold : Z)
    (forward : list nat -> solution Z) (backward : solution R -> list nat) : Prop :=
  well_formed (as_real I) /\ strict (as_real I) /\
  (forall M, packs K M -> meets (as_real I) (IZR threshold) (real_solution (forward M))) /\
  (forall S, meets (as_real I) (IZR threshold) S -> packs K (backward S)).

(** The gadget's numbers are at most (n + 2)^2 times the knapsack's largest. *)
Definition stays_small (K : knapsack) (I : instance Z) (threshold : Z) : Prop :=
  forall largest, knapsack_at_most largest K ->
    let limit := (INR (items K) + 2) * (INR (items K) + 2) * IZR largest in
    numbers_at_most limit (as_real I) /\ IZR threshold <= limit.
