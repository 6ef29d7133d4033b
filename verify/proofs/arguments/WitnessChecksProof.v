(** The checkers of WitnessChecks.v accept what Decision.v does. *)

From UpMCLP Require Import Running.

Theorem witness_checks : ReductionStatements.witness_checks.
Proof.
  repeat apply conj; [intros [] w _ .. | intros L [lists t] w [_ <-]];
    cbn [accepts THREE_SAT SUBSET_SUM KNAPSACK VERTEX_COVER SET_COVER K_SUM listing KSum_lists].
  - unfold check_Formula, is_true. says. tauto.
  - unfold check_SubsetSum, are_picks, picks. says. tauto.
  - unfold check_Knapsack, are_picks, picks. says. tauto.
  - unfold check_VertexCover, are_picks, picks. says.
    split; [intros [[] Each]; do 2 (split; [easy|]); intros a b | intros (? & ? & Each); split; [easy|]; intros []];
      apply Each.
  - unfold check_SetCover, are_picks, picks. says. setoid_rewrite in_range. tauto.
  - unfold check_KSum. says. setoid_rewrite in_range. tauto.
Qed.
