(** The shapes, and the conditions on the data, that the theorems name. *)

From Coq Require Import Rbase.
From UpMCLP Require Import Problem.

(** Numbered as in Section 3: node 0 is the centre, and edge e leads to the satellite e + 1. *)
Definition is_star (I : instance R) : Prop :=
  nodes I = S (edges I) /\ forall e, (e < edges I)%nat -> joins I e 0 (S e).

(** Numbered from left to right: edge e lies between the nodes e and e + 1. *)
Definition is_path (I : instance R) : Prop :=
  nodes I = S (edges I) /\ forall e, (e < edges I)%nat -> joins I e e (S e).

(** Connected, with one edge fewer than nodes. Any numbering will do. *)
Definition is_tree (I : instance R) : Prop :=
  nodes I = S (edges I) /\
  forall a b, (a < nodes I)%nat -> (b < nodes I)%nat -> exists d, walk I (fun _ => 0) a b d.

(** The joints are the odd nodes. Each is linked to the next one directly, and over the even node
    between them. One more node hangs on the first joint, and one on the last. *)
Definition is_chain_of_triangles (I : instance R) : Prop := exists n,
  nodes I = (2 * n + 3)%nat /\ edges I = (3 * n + 2)%nat /\
  joins I (3 * n) 1 0 /\ joins I (3 * n + 1) (2 * n + 1) (2 * n + 2) /\
  forall i, (i < n)%nat ->
    joins I (3 * i) (2 * i + 1) (2 * i + 3) /\
    joins I (3 * i + 1) (2 * i + 1) (2 * i + 2) /\ joins I (3 * i + 2) (2 * i + 2) (2 * i + 3).

(** The nodes fall into two sides, and every edge goes across. *)
Definition is_bipartite (I : instance R) : Prop :=
  exists side : nat -> bool, forall e, (e < edges I)%nat -> side (source I e) <> side (target I e).

(** The first [count] values of f are all the same. *)
Definition uniform (count : nat) (f : nat -> R) : Prop :=
  exists x, forall i, (i < count)%nat -> f i = x.

Definition integer (x : R) : Prop := exists z : Z, x = IZR z.

(** Assumptions A1 and A2 of Section 5. The weights and the budget may be any reals. *)
Definition integer_data (I : instance R) : Prop :=
  integer (radius I) /\
  forall e, (e < edges I)%nat ->
    integer (len I e) /\ integer (max_upgrade I e) /\ integer (cost I e).

(** What Section 2 asks beyond [well_formed]. A hardness proof must keep to it. *)
Definition strict (I : instance R) : Prop :=
  0 < radius I /\ forall e, (e < edges I)%nat -> max_upgrade I e < len I e.

(** No number of the instance is above the limit. The bounds u_e are at most the lengths. *)
Definition numbers_at_most (limit : R) (I : instance R) : Prop :=
  radius I <= limit /\ budget I <= limit /\
  (forall v, (v < nodes I)%nat -> weight I v <= limit) /\
  (forall e, (e < edges I)%nat -> len I e <= limit /\ cost I e <= limit).
