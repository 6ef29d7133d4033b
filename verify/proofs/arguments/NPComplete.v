(** Membership in NP and a reduction from 3-SAT carry over to the networks of one kind. *)

From UpMCLP Require Import Running.
From UpMCLP Require Export NPStatements.
Open Scope Z_scope.

Lemma complete_on (kind : Instance -> Prop) {verify timed_verify build timed_build forward backward} :
  np_membership verify timed_verify ->
  reduces THREE_SAT UP_MCLP (fun _ => kind) build timed_build forward backward ->
  NP_complete (only UP_MCLP kind) verify timed_verify build timed_build forward backward.
Proof.
  intros ([j Quick] & Right & k & Short) [Keeps Builds]. split; [repeat apply conj | split; [|exact Builds]].
  - exists j. intros x c [Allowed _]. now apply Quick.
  - intros x c [Allowed _]. now apply Right.
  - exists k. intros x [Allowed _]. now apply Short.
  - intros x (y & ? & ? & ? & Rest)%Keeps. exists y. split; [assumption|]. split; [now split|].
    split; [easy | exact Rest].
Qed.

(** One node of weight 1 meets the threshold 1, and not the threshold 2. *)
Definition one_node threshold := Build_Instance (Dict [(Label String.EmptyString None, 1)]) [] 1 0 1 threshold.

Theorem example : NPStatements.example.
Proof.
  assert (forall t, valid_Instance (one_node t) = true -> allowed UP_MCLP (one_node t)) as Allowed.
  { intros t Valid. split; [easy|]. split; repeat apply conj; cbn; try (lra || lia); intros [|] ?; lra || lia. }
  split; [exists (one_node 1) | exists (one_node 2)]; (split; [now apply Allowed|]).
  - exists {| sites := [O]; upgrade _ := 0%R |}.
    split; [repeat apply conj; cbn; try (lra || lia); now repeat constructor|].
    unfold covered_weight. cbn [network nodes one_node Instance_weights entries length below seq total].
    whens; [cbn; lra|]. exfalso. match goal with Not : ~ covered _ _ _ |- _ => apply Not end.
    exists O, 0%R. split; [now left|]. split; [constructor | cbn; lra].
  - intros (X & _ & Enough). revert Enough. unfold covered_weight.
    cbn [network nodes one_node Instance_weights entries length below seq total]. whens; cbn; lra.
Qed.
