(** The checkers of WitnessChecks.v accept what Decision.v does. *)

From UpMCLP Require Import Running.

Lemma satisfied_says n clauses w : all_satisfied n clauses w = true <-> satisfies n clauses w.
Proof. unfold all_satisfied, satisfies, is_true. says. apply and_assoc. Qed.

(** Read the test, and then regroup its three parts as the definition has them. *)
Ltac read checker :=
  unfold checker, visits_all, are_picks, are_joined, is_tour, picks, joined; says; try first [easy | apply and_assoc].

Theorem witness_checks : ReductionStatements.witness_checks.
Proof.
  repeat apply conj; [intros [] w _ .. | intros L [lists t] w [_ <-]]; try apply satisfied_says;
    cbn [accepts listing KSum_lists SUBSET_SUM KNAPSACK VERTEX_COVER SET_COVER K_SUM PARTITION INDEPENDENT_SET CLIQUE
      DOMINATING_SET THREE_COLOURING is_colouring DIRECTED_HAMILTONIAN_CYCLE HAMILTONIAN_CYCLE TSP].
  - read check_subset_sum.
  - read check_knapsack.
  - read check_vertex_cover.
    split; [intros [[] Each]; do 2 (split; [easy|]); intros a b | intros (? & ? & Each); split; [easy|]; intros []];
      apply Each.
  - read check_set_cover. setoid_rewrite in_range. apply and_assoc.
  - read check_partition.
  - read check_independent_set.
  - read check_clique.
  - read check_dominating_set. setoid_rewrite in_range. apply and_assoc.
  - read check_3_colouring. setoid_rewrite in_range. apply and_assoc.
  - read check_directed_hamiltonian_cycle.
  - read check_hamiltonian_cycle.
  - read check_tsp.
  - read check_k_sum. setoid_rewrite in_range. apply and_assoc.
Qed.
