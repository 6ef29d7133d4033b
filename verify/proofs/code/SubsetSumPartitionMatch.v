(** reductions/subset_sum_partition.py is a reduction. *)

From UpMCLP Require Import Timing Evaluating SubsetSumPartitionPython.

Lemma build_time : builds_quickly SUBSET_SUM PARTITION build Timed.build.
Proof. polynomial_time. Qed.

Section Code.
  Context numbers t (Allowed : allowed SUBSET_SUM (Build_SubsetSum numbers t)).
  Notation source := (Build_SubsetSum numbers t).
  Notation n := (size numbers).
  Notation S := (sum_of numbers).

  Definition longer := numbers ++ [2 * S; S + 2 * t].
  Definition beside_2S (half : list Z) := filter (fun i => same (contains half i) (contains half n)) (range n).

  Lemma total_is : sum (range n) (entry 0 numbers) = S.
  Proof. now rewrite <- sum_of_map, <- entries_out. Qed.
  Lemma part_between (p : Z -> bool) : 0 <= sum (range n) (fun i => Z.b2z (p i) * entry 0 numbers i) <= S.
  Proof.
    apply subset_sum_says in Allowed as [[_ Positive] _]. rewrite <- total_is, <- (Z.mul_0_r (size (range n))) at 1.
    rewrite <- sum_const. split; apply sum_le; intros i ?%in_range%(entry_in 0)%Positive; destruct (p i); cbn [Z.b2z];
      lia.
  Qed.
  Lemma size_longer : size longer = n + 2.
  Proof. apply size_app. Qed.
  Lemma total_longer : sum_of longer = 4 * S + 2 * t.
  Proof. unfold longer, sum_of. rewrite sum_app, !sum_cons, sum_nil. lia. Qed.
  Lemma old_number i : 0 <= i < n -> entry 0 longer i = entry 0 numbers i.
  Proof. unfold size. intros. apply app_nth1. lia. Qed.
  Lemma new_number i : 0 <= i -> entry 0 longer (n + i) = entry 0 [2 * S; S + 2 * t] i.
  Proof. unfold size, entry, longer. intros. rewrite app_nth2 by lia. f_equal. lia. Qed.

  Lemma is_allowed : allowed PARTITION (Build_Partition longer).
  Proof.
    pose proof size_longer. destruct (proj1 (subset_sum_says _ _) Allowed) as [[? Positive] ?].
    assert (1 <= S) by (generalize (sum_le numbers (fun _ => 1) (fun x => x) Positive); rewrite sum_const;
      unfold sum_of; lia).
    eapply by_test; [unfold valid_Partition; read_test|]. split; [lia|]. unfold longer. intros x ?.
    open_members; auto; lia.
  Qed.

  Lemma build_is : build source = Some (Build_Partition longer).
  Proof. unfold build. evaluate. now apply made; [exact is_allowed|]. Qed.
  Lemma forward_is w : forward source w = Some (w ++ [n]).
  Proof. unfold forward. evaluate. Qed.
  Lemma backward_is w : backward source w = Some (beside_2S w).
  Proof. unfold backward. evaluate. Qed.

  Lemma forward_works w : accepts SUBSET_SUM source w -> accepts PARTITION (Build_Partition longer) (w ++ [n]).
  Proof.
    intros [[D Within] Sum]. pose proof (size_sign numbers). split; [split|].
    - apply distinct_app. split; [easy|]. split; [now repeat constructor|]. intros i ?%Within [|[]]. lia.
    - rewrite size_longer. intros i [?%Within|[|[]]]%in_app_or; lia.
    - rewrite total_longer, sum_app, sum_cons, sum_nil, (sum_ext _ _ (entry 0 numbers)) by auto using old_number.
      rewrite <- (Z.add_0_r n), new_number, Sum by easy. change (entry 0 _ 0) with (2 * S). lia.
  Qed.

  Lemma backward_works w : accepts PARTITION (Build_Partition longer) w -> accepts SUBSET_SUM source (beside_2S w).
  Proof.
    intros [[D Within] Half]. split; [apply picks_kept|]. pose proof (size_sign numbers).
    assert (1 <= t) by now apply subset_sum_says in Allowed. rewrite size_longer in Within.
    (* Write the half's sum as that of its old numbers, and of each new one that it has. *)
    rewrite <- (sum_part w (range (n + 2))), total_longer, range_plus, sum_app in Half
      by (easy || now intros i ?%Within%in_range).
    change (range 2) with [0; 1] in Half. cbn [map] in Half. rewrite !sum_cons, sum_nil, !new_number, Z.add_0_r in Half
      by easy.
    rewrite (sum_ext _ _ (fun i => Z.b2z (contains w i) * entry 0 numbers i)) in Half
      by (intros i ?%in_range; now rewrite old_number).
    change (entry 0 [_; _] 0) with (2 * S) in Half. change (entry 0 [_; _] 1) with (S + 2 * t) in Half.
    pose proof (part_between (contains w)) as Old. unfold beside_2S. rewrite sum_filter, !Z.add_0_r in *.
    destruct (contains w n).
    - rewrite (sum_ext _ _ (fun i => Z.b2z (contains w i) * entry 0 numbers i))
        by (intros i _; now destruct (contains w i)).
      destruct (contains w (n + 1)); cbn [Z.b2z] in Half; lia.
    - rewrite (sum_ext _ _ (fun i => entry 0 numbers i + -1 * (Z.b2z (contains w i) * entry 0 numbers i)))
        by (intros i _; destruct (contains w i); cbv [same same_truth eqb Z.b2z]; lia).
      rewrite sum_plus, sum_scale, total_is. destruct (contains w (n + 1)); cbn [Z.b2z] in Half; lia.
  Qed.
End Code.

Theorem proof : subset_sum_partition build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [numbers t] Allowed. eexists. split; [now apply build_is|].
  split; [now apply is_allowed|]. split; [easy|]. split; [|split; [|easy]].
  - intros w ?. eexists. split; [apply forward_is | now apply forward_works].
  - intros w ?. eexists. split; [apply backward_is | now apply backward_works].
Qed.
