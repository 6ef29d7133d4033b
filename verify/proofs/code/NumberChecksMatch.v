(** The checks on numbers, in problems/numbers.py and problems/classic/validation.py, keep a valid integer. *)

From UpMCLP Require Import Timing NumberChecksPython.

Lemma to_check_quickly {A} `{Measured A} (timed_check : A -> timed Z) :
  (forall n x, fits n 1 x -> runs n ample (timed_check x) (fun _ => True)) -> is_quick timed_check.
Proof.
  intros Runs. exists ample. intros x. apply N.lt_le_incl, Runs. unfold fits. rewrite polynomial_first. lia.
Qed.
Ltac quick := apply to_check_quickly; intros ? ? ?; follow_and_check.

Lemma exact_time : is_quick (fun '(z, name) => Timed.exact z name).
Proof. quick. Qed.
Lemma non_negative_time : is_quick (fun '(z, name) => Timed.non_negative z name).
Proof. quick. Qed.
Lemma whole_time : is_quick (fun '(z, name) => Timed.whole z name).
Proof. quick. Qed.
Lemma at_least_time : is_quick (fun '(z, least, name) => Timed.at_least z least name).
Proof. quick. Qed.

Ltac try_each_branch := repeat autounfold with code; cbn [bind at_most Numbers.whole integers];
  repeat (match goal with |- context [?a <=? ?b] => destruct (Z.leb_spec a b) end; cbn [bind negb]); easy || lia.

Lemma exact_is z name : exact z name = Some z.
Proof. unfold exact. try_each_branch. Qed.
Lemma non_negative_is z name : 0 <= z -> non_negative z name = Some z.
Proof. intros. unfold non_negative. try_each_branch. Qed.
Lemma whole_is z name : 0 <= z -> whole z name = Some z.
Proof. intros. unfold whole. try_each_branch. Qed.
Lemma at_least_is z least name : 0 <= least <= z -> at_least z least name = Some z.
Proof. intros. unfold at_least. try_each_branch. Qed.

Theorem proof :
  number_checks exact Timed.exact non_negative Timed.non_negative whole Timed.whole at_least Timed.at_least.
Proof.
  repeat apply conj; auto using exact_is, non_negative_is, whole_is, at_least_is,
    exact_time, non_negative_time, whole_time, at_least_time.
Qed.
