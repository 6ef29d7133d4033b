(** Each source of a reduction has a question with the answer YES, and one with NO. *)

From UpMCLP Require Import Running WitnessChecksProof.

Lemma first_only : picks 1 [0].
Proof. split; [now repeat constructor | cbn; lia]. Qed.
Lemma of_one w : picks 1 w -> w = [] \/ w = [0].
Proof.
  intros [D In]. destruct w as [|a [|b w]]; [auto | right; f_equal; specialize (In a); cbn in In; lia |].
  inversion_clear D. pose proof (In a). pose proof (In b). cbn in *. lia.
Qed.

(** To show that x is a YES, it is enough to run its problem's checker on a witness w. *)
Ltac by_checker problem checker x w := exists x;
  let Decides := fresh in assert (decides problem checker) as Decides by apply WitnessChecksProof.witness_checks;
  split; [reflexivity | exists w]; refine (proj1 (Decides x w _) _); reflexivity.

Theorem both_answers : ReductionStatements.both_answers.
Proof.
  repeat apply conj.
  - exists (Build_Formula 1 []). split; [easy|]. exists []. split; [constructor | easy].
  - exists (Build_Formula 1 [[]]). split; [easy|]. intros (w & _ & _ & All). now destruct (All []); [left|].
  - exists (Build_SubsetSum [2] 2). split; [easy|]. exists [0]. now split; [apply first_only|].
  - exists (Build_SubsetSum [2] 1). split; [easy|]. now intros (w & [-> | ->]%of_one & ?).
  - exists (Build_Knapsack [Build_Item 1 1] 1 1). split; [do 3 (split; [easy|]); now intros ? [<-|[]]|].
    exists [0]. now split; [apply first_only|].
  - exists (Build_Knapsack [Build_Item 1 1] 0 1). split; [do 3 (split; [easy|]); now intros ? [<-|[]]|].
    intros (w & [-> | ->]%of_one & ?); cbn in *; lia.
  - exists (Build_VertexCover 1 [] 1). split; [easy|]. exists [0]. now split; [apply first_only|].
  - exists (Build_VertexCover 2 [(0, 1)] 0). split; [easy|].
    intros ([|] & _ & Few & All); [specialize (All 0 1)|]; cbn in *; [tauto | lia].
  - exists (Build_SetCover 0 [[]] 1). split; [easy|]. exists [0]. split; [apply first_only|].
    split; [easy | intros; lia].
  - exists (Build_SetCover 1 [] 1). split; [easy|].
    intros (w & [_ In] & _ & All). destruct (All 0) as (i & ?%In & _); cbn in *; lia.
  - exists (Build_KSum [[1]; [1]] 2). split; [easy|]. exists [0; 0]. split; [easy|]. split; [|easy].
    intros b ?. now assert (b = 0 \/ b = 1) as [-> | ->] by lia.
  - exists (Build_KSum [[1]; [1]] 3). split; [easy|]. intros (w & _ & In & Sum).
    assert (entry 0 w 0 = 0 /\ entry 0 w 1 = 0) as [A B].
    { generalize (In 0) (In 1). change (size _) with 1. lia. }
    change (range 2) with [0; 1] in Sum. now rewrite !sum_cons, A, B in Sum.
  - exists (Build_Cnf 1 []). split; [easy|]. exists []. split; [constructor | easy].
  - exists (Build_Cnf 1 [[]]). split; [easy|]. intros (w & _ & _ & All). now destruct (All []); [left|].
  - by_checker INDEPENDENT_SET check_independent_set (Build_IndependentSet 1 [] 1) [0].
  - exists (Build_IndependentSet 1 [] 2). split; [easy|]. intros (w & [-> | ->]%of_one & ? & _); cbn in *; lia.
  - by_checker DOMINATING_SET check_dominating_set (Build_DominatingSet 1 [] 1) [0].
  - exists (Build_DominatingSet 1 [] 0). split; [easy|].
    intros (w & [-> | ->]%of_one & ? & All); [now destruct (All 0) as (? & [] & _) | cbn in *; lia].
  - by_checker DIRECTED_HAMILTONIAN_CYCLE check_directed_hamiltonian_cycle (Build_Digraph 2 [(0, 1); (1, 0)]) [0; 1].
  - exists (Build_Digraph 2 []). split; [easy|].
    intros ([|a [|b w]] & [_ Size] & _ & All); [easy .. | apply (All (a, b)); now left].
  - by_checker HAMILTONIAN_CYCLE check_hamiltonian_cycle (Build_Graph 3 [(0, 1); (1, 2); (2, 0)]) [0; 1; 2].
  - exists (Build_Graph 3 []). split; [easy|].
    intros ([|a [|b w]] & [_ Size] & _ & All); [easy .. | now destruct (All (a, b)); [left | |]].
Qed.
