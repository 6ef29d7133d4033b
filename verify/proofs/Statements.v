(** What is proved of the paper's algorithms, and of integer upgrades. Theorems 3 and 5 are in
    ReductionStatements.v. Each statement here is checked against a proof under arguments/.

    A referee needs to read the statements and the files under definitions/, and no proof.
    Each theorem has an [example_], also proved, which shows that its premises can be met.
    [forall T (kind : Numbers T)] means "for reals, fractions and integers alike" (Numbers.v). *)

From Coq Require Import List Rbase.
From UpMCLP Require Import Problem Assumptions Numbers Greedy AlgorithmOne AlgorithmTwo Checker.
Import ListNotations.
Open Scope R_scope.

(** Theorems 1 and 2: on a star with uniform weights, the greedy's solution is optimal. *)
Definition uniform_star (I : instance R) : Prop :=
  well_formed I /\ is_star I /\ uniform (nodes I) (weight I).

Definition theorem_1 : Prop := forall T (kind : Numbers T) (I : instance T),
  uniform_star (as_real I) -> facilities I = 1%nat -> optimal (as_real I) (real_solution (greedy I)).
Definition example_1 : Prop :=
  exists I : instance Z, uniform_star (as_real I) /\ facilities I = 1%nat /\ nodes I = 3%nat.

Definition theorem_2 : Prop := forall T (kind : Numbers T) (I : instance T),
  uniform_star (as_real I) -> optimal (as_real I) (real_solution (greedy I)).
Definition example_2 : Prop :=
  exists I : instance Z, uniform_star (as_real I) /\ facilities I = 2%nat.

(** Theorem 4: for one facility on a path, the mended Algorithm 1 gives an optimal solution. *)
Definition one_on_a_path (I : instance R) : Prop :=
  well_formed I /\ is_path I /\ facilities I = 1%nat.

Definition theorem_4 : Prop := forall T (kind : Numbers T) (I : instance T),
  one_on_a_path (as_real I) -> optimal (as_real I) (real_solution (algorithm_one I)).
Definition example_4 : Prop := exists I : instance Z, one_on_a_path (as_real I) /\ nodes I = 3%nat.

(** Theorem 6 and Corollary 1: for one facility on a tree with integer data, some optimal
    solution has integer upgrades, and some spends an integer on each edge. *)
Definition one_on_an_integer_tree (I : instance R) : Prop :=
  well_formed I /\ is_tree I /\ facilities I = 1%nat /\ integer_data I.

Definition theorem_6 : Prop := forall I, one_on_an_integer_tree I ->
  exists S, optimal I S /\ forall e, (e < edges I)%nat -> integer (upgrade S e).
Definition example_6 : Prop :=
  exists I : instance Z, one_on_an_integer_tree (as_real I) /\ nodes I = 3%nat.

Definition corollary_1 : Prop := forall I, one_on_an_integer_tree I ->
  exists S, optimal I S /\ forall e, (e < edges I)%nat -> integer (cost I e * upgrade S e).

(** Theorem 7: both hold at once, on any network with integer data, for any p. *)
Definition theorem_7 : Prop := forall I, well_formed I -> integer_data I ->
  exists S, optimal I S /\
    forall e, (e < edges I)%nat -> integer (upgrade S e) /\ integer (cost I e * upgrade S e).
Definition example_7 : Prop :=
  exists I, well_formed I /\ integer_data I /\ facilities I = 2%nat /\ edges I = nodes I.

(** Theorem 8: Algorithm 2 gives the site and the weight of an optimal solution. *)
Definition theorem_8 : Prop := forall T (kind : Numbers T) (I : instance T),
  one_on_an_integer_tree (as_real I) ->
  exists site value S, algorithm_two I = Some (site, value) /\
    optimal (as_real I) S /\ sites S = [site] /\ covered_weight (as_real I) S = real value.

(** The checker that is run beside the Python's judges every solution as Problem.v does. *)
Definition checker_agrees : Prop := forall T (kind : Numbers T) (I : instance T) (S : solution T),
  well_formed (as_real I) ->
  match check I S with
  | None => ~ feasible (as_real I) (real_solution S)
  | Some (reached, value) =>
      feasible (as_real I) (real_solution S) /\
      (forall v, In v reached <-> (v < nodes I)%nat /\ covered (as_real I) (real_solution S) v) /\
      real value = covered_weight (as_real I) (real_solution S)
  end.
