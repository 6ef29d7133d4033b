(** The executable checker agrees with the definition. *)

From UpMCLP Require Import Search Statements.

Lemma distinct_spec l : distinct l = true <-> NoDup l.
Proof.
  induction l as [|x l IH]; cbn; [split; constructor|].
  rewrite andb_true_iff, IH, NoDup_cons_iff. destruct (member_spec x l); cbn; intuition congruence.
Qed.

Lemma valid_spec {T} `{Numbers T} (I : instance T) X :
  valid I X = true <-> feasible (as_real I) (real_solution X).
Proof.
  unfold valid, feasible, spend. fields.
  rewrite !andb_true_iff, distinct_spec, Nat.eqb_eq, !forallb_forall, real_at_most, real_sum.
  rewrite (total_ext _ _ _ (fun e _ => real_mul (cost I e) (upgrade X e))).
  setoid_rewrite Nat.ltb_lt. setoid_rewrite andb_true_iff. setoid_rewrite real_at_most.
  setoid_rewrite in_below. rewrite real_zero. tauto.
Qed.

Theorem checker_agrees : Statements.checker_agrees.
Proof.
  intros T ? I X WF. unfold check. pose proof (valid_spec I X) as V.
  destruct (valid I X); [|now intros ?%V]. assert (F := proj1 V eq_refl).
  set (near := map fst _).
  assert (forall v, In v near <-> covered (as_real I) (real_solution X) v) as Near.
  { intros v. unfold near. rewrite in_map_iff. split.
    - intros ([? d] & <- & [[(s & ? & ?) _]%(distances_shortest I WF X F) ?%real_at_most]%filter_In).
      now exists s, (real d).
    - intros (s & d & ? & ? & ?). assert (reached I X v d) as Reach by now exists s.
      destruct (distances_complete I WF X F _ _ Reach) as [x Listed]. exists (v, x). split; auto.
      apply filter_In. split; auto. apply real_at_most.
      apply (distances_shortest I WF X F _ _ Listed) in Reach. fields. lra. }
  split; [easy|split].
  - intros v. rewrite filter_In, in_below, <- Near. destruct (member_spec v near); intuition congruence.
  - rewrite real_sum, total_filter. apply total_ext. intros v _. specialize (Near v).
    destruct (member_spec v near); whens; easy || tauto.
Qed.
