(** Reductions, polynomial time, and the class NP.

    A translated function has two readings: the plain one of Python.v, and a [timed] one that counts
    its steps by the price in Costs.v. Each definition asks that both give the same result. *)

From UpMCLP Require Export Decision.
Local Open Scope N_scope.

(** The size of a question. Each variable, vertex and element takes room, even if nothing uses it. *)
Definition size_of (A : problem) (x : question A) : N := @bits _ (measure A) x + Z.abs_N (counted A x).

(** A polynomial of degree k in n. Every polynomial is below one of these, whatever its factors. *)
Definition polynomial (k n : N) : N := (2 + n) ^ k.

(** For every allowed x, [build] returns an allowed y that keeps the [promise] and has the answer of x.
    [forward] and [backward] carry each witness across. *)
Definition keeps_answers (A B : problem) (promise : question A -> question B -> Prop)
    (build : question A -> option (question B))
    (forward : question A -> witness A -> option (witness B))
    (backward : question A -> witness B -> option (witness A)) : Prop :=
  forall x, allowed A x ->
  exists y, build x = Some y /\ allowed B y /\ promise x y /\
    (yes A x <-> yes B y) /\
    (forall w, accepts A x w -> exists w', forward x w = Some w' /\ accepts B y w') /\
    (forall w', accepts B y w' -> exists w, backward x w' = Some w /\ accepts A x w).

(** One polynomial in the size of x bounds the steps of [build], and the size of its result. *)
Definition builds_quickly (A B : problem)
    (build : question A -> option (question B)) (timed_build : question A -> timed (question B)) : Prop :=
  exists k, forall x, allowed A x ->
    result (timed_build x) = build x /\
    steps (timed_build x) <= polynomial k (size_of A x) /\
    forall y, build x = Some y -> size_of B y <= polynomial k (size_of A x).

(** A reduces to B in polynomial time. *)
Definition reduces A B promise build timed_build forward backward : Prop :=
  keeps_answers A B promise build forward backward /\ builds_quickly A B build timed_build.

(** The verifier answers True or False to any certificate, in polynomial time. *)
Definition verifies_quickly (A : problem) {Certificate} `{Measured Certificate}
    (verify : question A -> Certificate -> option bool)
    (timed_verify : question A -> Certificate -> timed bool) : Prop :=
  exists k, forall x c, allowed A x ->
    result (timed_verify x c) = verify x c /\ verify x c <> None /\
    steps (timed_verify x c) <= polynomial k (size_of A x + bits c).

(** A is in NP. On a NO the verifier accepts nothing. On a YES it accepts some short certificate. *)
Definition in_NP (A : problem) {Certificate} `{Measured Certificate}
    (verify : question A -> Certificate -> option bool)
    (timed_verify : question A -> Certificate -> timed bool) : Prop :=
  verifies_quickly A verify timed_verify /\
  (forall x c, allowed A x -> verify x c = Some true -> yes A x) /\
  exists k, forall x, allowed A x -> yes A x ->
    exists c, verify x c = Some true /\ bits c <= polynomial k (size_of A x).

(** A is in NP, and 3-SAT reduces to it. By Cook's theorem, which is not proved here, every problem
    in NP reduces to 3-SAT, and so to A. *)
Definition NP_complete (A : problem) {Certificate} `{Measured Certificate}
    (verify : question A -> Certificate -> option bool) timed_verify build timed_build forward backward : Prop :=
  in_NP A verify timed_verify /\ reduces THREE_SAT A (fun _ _ => True) build timed_build forward backward.

(** The same problem, asked only of the questions of one kind. *)
Definition only (A : problem) (kind : question A -> Prop) : problem := {|
  allowed x := allowed A x /\ kind x;
  accepts := accepts A; yes := yes A; measure := measure A; counted := counted A
|}.
