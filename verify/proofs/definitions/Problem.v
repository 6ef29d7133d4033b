(** Up-MCLP, as Section 2 of the paper defines it. Every theorem is stated against this file.

    To read Coq: [f x] is f(x); [fun x => e] is the function that takes x to e; [/\] is "and",
    [\/] is "or", and [->] is "implies". [nat] is 0, 1, 2, ..., [Z] the integers and [R] the
    reals. [%nat] says that a formula is about natural numbers. *)

From Coq Require Import List Rbase.
Import ListNotations.
Open Scope R_scope.

(** The numbers 0, 1, ..., n - 1. Nodes, edges and items are all counted from 0. *)
Definition below (n : nat) : list nat := seq 0 n.

(** The sum of [f x] over the members x of a list. *)
Fixpoint total {A} (members : list A) (f : A -> R) : R :=
  match members with [] => 0 | x :: rest => f x + total rest f end.

(** x if the statement P is true, and 0 if it is false. *)
Definition when (P : Prop) (x : R) : R := if ClassicalDedekindReals.sig_not_dec P then x else 0.

(** The data. T is the kind of number: the definitions below take the reals. *)
Record instance (T : Type) := {
  nodes : nat;                 (* n *)
  edges : nat;                 (* m *)
  source : nat -> nat;         (* one end of each edge *)
  target : nat -> nat;         (* the other end; the order has no meaning *)
  len : nat -> T;              (* l_e *)
  max_upgrade : nat -> T;      (* u_e *)
  cost : nat -> T;             (* c_e *)
  weight : nat -> T;           (* w_i *)
  radius : T;                  (* R *)
  budget : T;                  (* B *)
  facilities : nat             (* p *)
}.
Arguments nodes {T}. Arguments edges {T}. Arguments source {T}. Arguments target {T}.
Arguments len {T}. Arguments max_upgrade {T}. Arguments cost {T}. Arguments weight {T}.
Arguments radius {T}. Arguments budget {T}. Arguments facilities {T}.

(** The pair (X_p, delta). *)
Record solution (T : Type) := { sites : list nat; upgrade : nat -> T }.
Arguments sites {T}. Arguments upgrade {T}.

(** This asks less than the paper does: u_e may equal l_e, and R and B may be 0. Nor does it ask
    for l_e - u_e <= R or c_e u_e <= B, which the paper assumes without loss of generality. *)
Definition well_formed (I : instance R) : Prop :=
  (forall e, (e < edges I)%nat ->
     (source I e < nodes I)%nat /\ (target I e < nodes I)%nat /\
     0 <= max_upgrade I e <= len I e /\ 0 < cost I e) /\
  (forall v, (v < nodes I)%nat -> 0 <= weight I v) /\
  0 <= radius I /\ 0 <= budget I /\ (1 <= facilities I <= nodes I)%nat.

(** Edge e has the ends a and b. *)
Definition joins (I : instance R) (e a b : nat) : Prop :=
  (e < edges I)%nat /\ (source I e = a /\ target I e = b \/ source I e = b /\ target I e = a).

(** [walk I delta a b d]: after the upgrades delta, some walk from a to b has length d.
    A walk either stays where it is, or is a shorter walk followed by one edge. *)
Inductive walk (I : instance R) (delta : nat -> R) (a : nat) : nat -> R -> Prop :=
| stay : walk I delta a a 0
| step b c e d :
    walk I delta a b d -> joins I e b c -> walk I delta a c (d + (len I e - delta e)).

(** Node v is in C(X_p, delta). The shortest path is within R exactly if some walk is. *)
Definition covered (I : instance R) (S : solution R) (v : nat) : Prop :=
  exists site d, In site (sites S) /\ walk I (upgrade S) site v d /\ d <= radius I.

Definition covered_weight (I : instance R) (S : solution R) : R :=
  total (below (nodes I)) (fun v => when (covered I S v) (weight I v)).

Definition spend (I : instance R) (delta : nat -> R) : R :=
  total (below (edges I)) (fun e => cost I e * delta e).

(** Exactly p different nodes, real upgrades within their bounds, and a spend within B. *)
Definition feasible (I : instance R) (S : solution R) : Prop :=
  NoDup (sites S) /\ length (sites S) = facilities I /\
  (forall site, In site (sites S) -> (site < nodes I)%nat) /\
  (forall e, (e < edges I)%nat -> 0 <= upgrade S e <= max_upgrade I e) /\
  spend I (upgrade S) <= budget I.

Definition optimal (I : instance R) (S : solution R) : Prop :=
  feasible I S /\ forall other, feasible I other -> covered_weight I other <= covered_weight I S.

(** S shows that the answer to the decision version, p-Up-MCLP-D, is YES. *)
Definition meets (I : instance R) (threshold : R) (S : solution R) : Prop :=
  feasible I S /\ threshold <= covered_weight I S.
