(** What the proofs about the knapsack's gadgets share. *)

From UpMCLP Require Export Walks Gadgets.

Lemma even_double i : Nat.even (2 * i) = true /\ Nat.div2 (2 * i) = i.
Proof. split; [now rewrite Nat.even_mul | apply Nat.div2_double]. Qed.
Lemma odd_double i : Nat.even (S (2 * i)) = false /\ Nat.div2 (S (2 * i)) = i.
Proof.
  split; [|apply Nat.div2_succ_double].
  now rewrite Nat.even_succ, <- Nat.negb_even, Nat.even_mul.
Qed.
Lemma parity v : exists i, v = (2 * i)%nat \/ v = S (2 * i).
Proof. destruct (Nat.Even_or_Odd v) as [[i ?]|[i ?]]; exists i; lia. Qed.
Ltac halves :=
  rewrite ?(proj1 (even_double _)), ?(proj2 (even_double _)),
    ?(proj1 (odd_double _)), ?(proj2 (odd_double _)) in *.

Section Knapsack.
  Context {K : knapsack} (P : positive_knapsack K).
  Notation g i := (IZR (item_weight K i)).
  Notation b i := (IZR (item_value K i)).

  Lemma item_positive i : (i < items K)%nat -> 1 <= g i /\ 1 <= b i.
  Proof. intros L. apply P in L. split; apply IZR_le; lia. Qed.

  Lemma knapsack_signs : 0 <= IZR (capacity K) /\ 1 <= IZR (goal K) /\ 1 <= INR (items K).
  Proof. repeat split; try apply IZR_le; try apply (le_INR 1); apply P. Qed.

  Lemma item_facts i : (i < items K)%nat ->
    1 <= g i <= IZR (heaviest_item K) /\ 1 <= b i <= IZR (heavy K) - 1.
  Proof.
    intros L. destruct (item_positive i L). repeat split; auto.
    - apply IZR_le. unfold heaviest_item. apply in_below in L.
      induction (below (items K)) as [|j l IH]; cbn in *; [easy|]. destruct L as [->|?%IH]; lia.
    - unfold heavy. from_integers.
      assert (b i <= total (below (items K)) (fun j => b j)); [|lra].
      apply (total_term _ i (fun j => b j)); auto. intros j ?%in_below%item_positive. lra.
  Qed.

  Lemma constants_positive : 1 <= IZR (heaviest_item K) /\ 2 <= IZR (heavy K).
  Proof. pose proof (item_facts 0 (proj1 P)). lra. Qed.

  Lemma constants_small largest : knapsack_at_most largest K ->
    1 <= IZR largest /\ IZR (capacity K) <= IZR largest /\ IZR (goal K) <= IZR largest /\
    IZR (heaviest_item K) <= IZR largest /\ IZR (heavy K) <= INR (items K) * IZR largest + 1.
  Proof.
    intros (? & ? & L). assert (1 <= largest)%Z by (destruct P; lia).
    repeat split; try (apply IZR_le; assumption).
    - apply IZR_le. unfold heaviest_item. setoid_rewrite <- in_below in L.
      induction (below (items K)) as [|j l IH]; cbn in *; [lia|].
      apply Z.max_lub; [apply L|apply IH]; auto.
    - unfold heavy. from_integers. apply Rplus_le_compat_r.
      rewrite <- (below_size (items K)) at 2. rewrite <- total_const.
      apply total_le. intros i ?%in_below%L. apply IZR_le. lia.
  Qed.

  Lemma packs_in_reals M : packs K M <->
    NoDup M /\ (forall i, In i M -> (i < items K)%nat) /\
    total M (fun i => g i) <= IZR (capacity K) /\ IZR (goal K) <= total M (fun i => b i).
  Proof.
    unfold packs. rewrite <- !sum_in_reals.
    split; intros (? & ? & ? & ?); repeat split; auto using IZR_le, le_IZR.
  Qed.

  (** Pack each item on which at least its weight was spent. *)
  Lemma pack_what_was_paid (paid : nat -> R) :
    (forall i, (i < items K)%nat -> 0 <= paid i) ->
    total (below (items K)) paid <= IZR (capacity K) ->
    IZR (goal K) <= total (below (items K)) (fun i => when (g i <= paid i) (b i)) ->
    packs K (filter (fun i => at_most (whole (item_weight K i)) (paid i)) (below (items K))).
  Proof.
    intros Sign Fits Worth. apply packs_in_reals. rewrite !total_filter. repeat split.
    - now apply NoDup_filter.
    - now intros i [?%in_below _]%filter_In.
    - eapply Rle_trans; [|exact Fits]. apply total_le. intros i ?%in_below%Sign.
      cbn. destruct (Rle_dec _ _); lra.
    - eapply Rle_trans; [exact Worth|]. apply total_le. intros i _.
      cbn. destruct (Rle_dec _ _); whens; lra.
  Qed.
End Knapsack.
