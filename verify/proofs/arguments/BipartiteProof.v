(** The bipartite gadget. *)

From UpMCLP Require Import Walks NewGadgets.

Section Bipartite.
  Context {C : set_cover} (P : proper_family C).
  Notation I := (as_real (bipartite C)).
  Notation m := (sets C).

  Definition edge_is e from to l := source I e = from /\ target I e = to /\ len I e = l.

  Lemma anchor_edge : edge_is 0 0%nat 1%nat 4.
  Proof. easy. Qed.
  Lemma set_edge s : (s < m)%nat -> edge_is (S s) 0%nat (2 + s)%nat 2.
  Proof. intros L%Nat.leb_le. unfold edge_is. cbn [as_real bipartite source target len]. now rewrite L. Qed.
  Lemma member_edge j : edge_is (S (m + j)) (2 + set_of C j)%nat (2 + m + element_of C j)%nat 2.
  Proof.
    unfold edge_is. cbn [as_real bipartite source target len].
    rewrite (proj2 (Nat.leb_gt _ _)) by lia. now replace (S (m + j) - S m)%nat with j by lia.
  Qed.

  Lemma edge_kinds e : (e < edges I)%nat ->
    (e = 0 \/ (exists s, s < m /\ e = S s) \/ exists j, j < memberships C /\ e = S (m + j))%nat.
  Proof.
    cbn. destruct e as [|e]; auto. right.
    destruct (Nat.lt_ge_cases e m); [left; eauto | right; exists (e - m)%nat; lia].
  Qed.

  Ltac each_edge E :=
    let s := fresh "s" in let j := fresh "j" in let L := fresh "L" in
    let From := fresh "From" in let To := fresh "To" in let Length := fresh "Length" in
    destruct (edge_kinds _ E) as [->|[(s & L & ->)|(j & L & ->)]];
    [ destruct anchor_edge as (From & To & Length)
    | destruct (set_edge s L) as (From & To & Length)
    | destruct (member_edge j) as (From & To & Length); pose proof (P j L) ];
    rewrite ?From, ?To, ?Length in *.

  Lemma edge_joins e from to l : edge_is e from to l -> (e < S (m + memberships C))%nat -> joins I e from to.
  Proof. intros (? & ? & _). split; auto. Qed.

  Lemma budget_is : budget I = INR (most_sets C) + 1.
  Proof. rewrite <- S_INR. symmetry. apply INR_IZR_INZ. Qed.

  Lemma edge_facts e : (e < edges I)%nat ->
    (source I e < 2 + m + elements C /\ target I e < 2 + m + elements C)%nat /\ 2 <= len I e <= 4.
  Proof. intros E. each_edge E; (split; [lia|lra]). Qed.

  Lemma formed : well_formed I /\ strict I /\ numbers_at_most (INR (most_sets C) + 4) I.
  Proof.
    pose proof (pos_INR (most_sets C)).
    repeat apply conj; rewrite ?budget_is; try (intros; cbn; first [lia | lra]);
      intros e ([? ?] & ?)%edge_facts; change (cost I e) with 1; change (max_upgrade I e) with 1;
      repeat split; auto; lra.
  Qed.

  Lemma two_sides : is_bipartite I.
  Proof.
    exists (fun v => (1 <=? v)%nat && (v <? 2 + m)%nat). intros e E. each_edge E; try easy.
    - rewrite (proj2 (Nat.ltb_lt (2 + s) _)) by lia. easy.
    - rewrite (proj2 (Nat.ltb_lt (2 + set_of C j) _)), (proj2 (Nat.ltb_ge (2 + m + _) _)) by lia. easy.
  Qed.

  Lemma threshold_asks_for_all X : IZR (bipartite_threshold C) <= covered_weight I X <->
    forall v, (v < 2 + m + elements C)%nat -> covered I X v.
  Proof. unfold bipartite_threshold. rewrite <- INR_IZR_INZ. now apply (covers_everything I X). Qed.

  Lemma forward M : covers C M ->
    meets I (IZR (bipartite_threshold C)) (real_solution (bipartite_forward C M)).
  Proof.
    intros (D & L & Few & Holds). set (X := real_solution _).
    assert (forall e, upgrade X e = when (In e (0%nat :: map S M)) 1) as Upgrade.
    { intros e. unfold X. cbn [real_solution bipartite_forward upgrade].
      destruct (member_spec e (0%nat :: map S M)); whens; easy. }
    assert (forall e, 0 <= upgrade X e <= 1) as Range by (intros; rewrite Upgrade; whens; lra).
    split; [repeat apply conj; auto|].
    - repeat constructor. easy.
    - intros s [<-|[]]. cbn. lia.
    - unfold spend. rewrite (total_ext _ _ (fun e => when (In e (0%nat :: map S M)) 1))
        by (intros e _; rewrite Upgrade; apply Rmult_1_l).
      rewrite total_count, budget_is.
      + cbn [length]. rewrite map_size, S_INR. apply le_INR in Few. lra.
      + constructor; [now intros (? & ? & _)%in_map_iff | apply distinct_map; auto].
      + intros e [<-|(s & <- & ?%L)%in_map_iff]; cbn; lia.
    - apply threshold_asks_for_all. intros v V. exists 0%nat. change (radius I) with 3.
      assert (forall s, (s < m)%nat -> walk I (upgrade X) 0 (2 + s) (2 - upgrade X (S s))) as ToSet.
      { intros s S. eapply walk_on; [constructor | apply (edge_joins _ _ _ _ (set_edge s S)); lia |].
        destruct (set_edge s S) as (_ & _ & ->). lra. }
      destruct v as [|[|v]]; [| |destruct (Nat.lt_ge_cases v m)].
      + exists 0. repeat split; [now left | constructor | lra].
      + eexists. repeat split; [now left | eapply step; [constructor|] |].
        * apply (edge_joins _ _ _ _ anchor_edge). lia.
        * cbn. lra.
      + eexists. repeat split; [now left | now apply ToSet |]. pose proof (Range (S v)). lra.
      + destruct (Holds (v - m)%nat) as (j & J & Element & Chosen); [lia|].
        replace (S (S v)) with (2 + m + element_of C j)%nat by lia.
        eexists. repeat split; [now left | eapply step; [apply ToSet, L, Chosen|] |].
        * apply (edge_joins _ _ _ _ (member_edge j)). lia.
        * destruct (member_edge j) as (_ & _ & ->). pose proof (Range (S (m + j))).
          rewrite (Upgrade (S (set_of C j))). apply (in_map S) in Chosen. cbn [In]. whens; lra || tauto.
  Qed.

  Section Backward.
    Context (X : solution R) (F : feasible I X).
    Context (All : forall v, (v < 2 + m + elements C)%nat -> covered I X v).

    Lemma range e : (e < S (m + memberships C))%nat -> 0 <= upgrade X e <= 1.
    Proof. apply (feasible_bounded F). Qed.

    (** The anchor takes one unit of the budget, and pins the facility to the root. *)
    Lemma anchored : upgrade X 0 = 1 /\ ((0 < elements C)%nat -> sites X = [0%nat]).
    Proof.
      destruct (one_site _ _ F eq_refl) as (site & One & _). pose proof (range 0 ltac:(lia)).
      set (height v := match v with O => 0 | 1%nat => upgrade X 0 - 4 | _ => 1 end).
      assert (forall v, (v < 2 + m + elements C)%nat -> -3 <= height v - height site <= 3) as Near.
      { intros v (s & d & S & W & Within)%All. rewrite One in S. destruct S as [<-|[]].
        apply (walk_heights _ _ height) in W; [cbn in Within; lra|]. intros e E.
        pose proof (range e E). each_edge E; cbn [height Nat.add]; lra. }
      rewrite One. pose proof (Near 0%nat ltac:(lia)). pose proof (Near 1%nat ltac:(lia)).
      destruct site as [|[|site]]; cbn [height] in *; (split; [lra|]); [easy | | lra].
      intros. specialize (Near 2%nat ltac:(lia)). cbn [height] in Near. lra.
    Qed.

    (** A walk of three edges or more is at least 3 long, and only an even one ends at an element. *)
    Lemma from_the_root v d : walk I (upgrade X) 0 v d -> 0 <= d /\
      (forall s, (s < m)%nat -> v = (2 + s)%nat -> 2 - upgrade X (S s) <= d) /\
      (forall x, v = (2 + m + x)%nat -> 2 <= d /\ (d <= 3 -> exists j,
         (j < memberships C)%nat /\ element_of C j = x /\
         1 <= upgrade X (S (set_of C j)) + upgrade X (S (m + j)))).
    Proof.
      induction 1 as [|b c e d _ (? & Sets & Elements) [E Ends]].
      { split; [lra|]. split; intros; lia. }
      pose proof (range e E). each_edge E; (split; [lra|]); destruct Ends as [[<- <-]|[<- <-]];
        (split; [intros s' ? ? | intros x ?]); try lia.
      - replace s' with s by lia. lra.
      - specialize (Sets (set_of C j) ltac:(lia) eq_refl). pose proof (range (S (set_of C j)) ltac:(lia)).
        split; [lra|]. intros. exists j. repeat split; [easy | lia | lra].
      - destruct (Elements _ eq_refl). pose proof (range (S s') ltac:(lia)). lra.
    Qed.

    Lemma paid_is s : paid_for C X s = upgrade X (S s) +
      total (below (memberships C)) (fun j => when (s = set_of C j) (upgrade X (S (m + j)))).
    Proof.
      change (paid_for C X s) with (real (paid_for C X s)). unfold paid_for. to_reals.
      rewrite total_filter. f_equal. apply total_ext. intros j _.
      destruct (Nat.eqb_spec (set_of C j) s); whens; easy || congruence.
    Qed.

    Lemma share_nonneg s j : In j (below (memberships C)) -> 0 <= when (s = set_of C j) (upgrade X (S (m + j))).
    Proof. intros ?%in_below. whens; [apply range; lia | lra]. Qed.

    Lemma paid_in_all : total (below m) (paid_for C X) <= INR (most_sets C).
    Proof.
      assert (spend I (upgrade X) <= budget I) as Spend by apply F. rewrite budget_is in Spend.
      assert (forall k f, total (below (m + k)) f = total (below m) f + total (below k) (fun j => f (m + j)%nat))
        as Split by (induction k; intros; rewrite ?Nat.add_0_r, ?Nat.add_succ_r, ?total_last, ?IHk; cbn; lra).
      unfold spend in Spend. change (edges I) with (S (m + memberships C)) in Spend.
      change (cost I) with (fun _ : nat => 1) in Spend. cbv beta in Spend.
      rewrite total_scale, total_first, Split, (proj1 anchored) in Spend.
      rewrite (total_ext _ _ _ (fun s _ => paid_is s)), total_plus, total_swap.
      rewrite (total_ext (below (memberships C)) _ (fun j => upgrade X (S (m + j)))); [lra|].
      intros j [?%in_below _]%in_below%P. rewrite total_single by auto. now whens.
    Qed.

    Lemma backward : covers C (bipartite_backward C X).
    Proof.
      unfold bipartite_backward. repeat split.
      - now apply NoDup_filter.
      - now intros s [?%in_below _]%filter_In.
      - apply INR_le. eapply Rle_trans; [|exact paid_in_all].
        rewrite <- (Rmult_1_r (INR _)), <- total_const, total_filter. apply total_le. intros s ?%in_below.
        cbn [at_most whole reals]. destruct (Rle_dec _ _); [easy|]. rewrite paid_is.
        apply Rplus_le_le_0_compat; [apply range; lia | apply total_nonneg, share_nonneg].
      - intros x ?. destruct (All (2 + m + x)%nat) as (s & d & S & W & Within); [lia|].
        rewrite (proj2 anchored) in S by lia. destruct S as [<-|[]].
        apply from_the_root in W as (_ & _ & W). destruct (proj2 (W x eq_refl) Within) as (j & J & ? & Paid).
        exists j. repeat split; auto. apply filter_In. split; [now apply in_below, P|].
        apply real_at_most. cbn [real whole reals]. rewrite paid_is. apply in_below in J.
        generalize (total_term _ j _ J (share_nonneg (set_of C j))). cbv beta. whens; [lra|easy].
    Qed.
  End Backward.
End Bipartite.
