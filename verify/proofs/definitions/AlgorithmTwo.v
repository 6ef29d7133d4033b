(** Algorithm 2: the binary tree of Section 5, and the recurrence for f(v, d, b). *)

From Coq Require Import List ZArith.
From UpMCLP Require Import Problem Numbers Checker.
Import ListNotations.
Local Open Scope nat_scope.

(** [Some v] is a node or an edge of the network; [None] is one that the conversion adds. *)
Inductive tree :=
| Leaf (v : option nat)
| Fork (v : option nat) (left_edge : option nat) (l : tree) (right_edge : option nat) (r : tree).

(** Pad a lone child with a new leaf, and hang three or more on a chain of new nodes. *)
Fixpoint binary (v : option nat) (children : list (nat * tree)) : tree :=
  match children with
  | [] => Leaf v
  | [(e, t)] => Fork v (Some e) t None (Leaf None)
  | [(e, t); (e', t')] => Fork v (Some e) t (Some e') t'
  | (e, t) :: rest => Fork v (Some e) t None (binary None rest)
  end.

(** The edges below v with their subtrees, from a list of links in which parents come first. *)
Fixpoint branches (links : list link) (v : nat) : list (nat * tree) :=
  match links with
  | [] => []
  | l :: later =>
      if parent l =? v
      then (via l, binary (Some (child l)) (branches later (child l))) :: branches later v
      else branches later v
  end.

Section AlgorithmTwo.
  Context {T} `{Numbers T} (I : instance T).

  (** Step 3: the binary tree rooted at a site. *)
  Definition links_below (root : nat) := map fst (search I (fun _ => zero) (nodes I) [(root, zero)]).
  Definition hang (root : nat) : tree := binary (Some root) (branches (links_below root) root).

  (** Assumptions A1 and A2 make all of these whole, apart from B, which is rounded down. *)
  Definition units (x : T) : nat := Z.to_nat (floor x).
  Definition w v := match v with Some v => weight I v | None => zero end.
  Definition ell e := match e with Some e => units (len I e) | None => 0 end.
  Definition u e := match e with Some e => units (max_upgrade I e) | None => 0 end.
  Definition c e := match e with Some e => units (cost I e) | None => 1 end.

  (** The largest of g 0, g 1, ..., g last. *)
  Fixpoint max_up_to (last : nat) (g : nat -> T) : T :=
    match last with O => g O | S fewer => larger (g last) (max_up_to fewer g) end.

  (** The values of g for d in [0:R] and b in [0:B], each computed once. Beyond R it is 0. *)
  Definition table (g : nat -> nat -> T) : nat -> nat -> T :=
    let rows := map (fun d => map (g d) (below (S (units (budget I)))))
                  (below (S (units (radius I)))) in
    fun d b => nth b (nth d rows []) zero.

  (** The most covered through the edge e, with b for the edge and the subtree together. *)
  Definition through (e : option nat) (beyond : nat -> nat -> T) : nat -> nat -> T :=
    let l := ell e in let u := u e in let c := c e in
    fun d b => max_up_to (Nat.min u (b / c)) (fun delta => beyond (d + (l - delta)) (b - c * delta)).

  (** Steps 5 and 8. *)
  Fixpoint f (t : tree) : nat -> nat -> T :=
    match t with
    | Leaf v => let own := w v in table (fun _ _ => own)
    | Fork v el l er r =>
        let own := w v in
        let on_left := through el (f l) in
        let on_right := through er (f r) in
        table (fun d b => add own (max_up_to b (fun share => add (on_left d share) (on_right d (b - share)))))
    end.

  (** The site v_0 with the largest f(v_0, 0, B), and that weight. *)
  Definition algorithm_two : option (nat * T) :=
    best (fun root => f (hang root) 0 (units (budget I))) (below (nodes I)).
End AlgorithmTwo.
