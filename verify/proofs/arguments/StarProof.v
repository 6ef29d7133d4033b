(** Theorem 3. *)

From UpMCLP Require Import Packings.

Section Star.
  Context {K : knapsack} (P : positive_knapsack K).
  Notation I := (as_real (star K)).
  Ltac numbers :=
    fields; cbn [star nodes edges source target len max_upgrade cost weight radius budget facilities] in *;
    unfold star_threshold in *; from_integers.

  Lemma shape : is_star I.
  Proof. split; [easy|]. intros e E. split; auto. Qed.

  Lemma formed : well_formed I /\ strict I.
  Proof.
    pose proof (constants_positive P). pose proof (knapsack_signs P).
    unfold well_formed, strict. numbers. repeat split; try lia; try lra.
    - apply (item_facts P) in H1. from_integers. lra.
    - intros [|i] L; [lra|]. pose proof (item_facts P i ltac:(lia)). lra.
    - intros e ?%(item_facts P). from_integers. lra.
  Qed.

  Lemma forward M : packs K M ->
    meets I (IZR (star_threshold K)) (real_solution (star_forward K M)).
  Proof.
    intros (D & L & Fits & Worth)%packs_in_reals. pose proof (constants_positive P).
    split; [repeat apply conj|].
    - repeat constructor. easy.
    - easy.
    - intros s [<-|[]]. cbn. lia.
    - intros e ?%(item_facts P). cbn. destruct (member e M); lra.
    - eapply Rle_trans; [|exact Fits]. rewrite <- (total_part M (below (items K))); auto.
      + apply total_le. intros e _. cbn. destruct (member_spec e M); whens; try tauto; lra.
      + intros i ?%L. auto.
    - eapply Rle_trans; [|apply (covers_at_least (proj1 formed) _ (0%nat :: map S M))].
      + cbn [total]. rewrite total_map. numbers. lra.
      + constructor; [|apply distinct_map; auto]. now intros (? & ? & _)%in_map_iff.
      + intros v [<-|(i & <- & Packed)%in_map_iff].
        * split; [cbn; lia|]. apply (site_covered (proj1 formed)). now left.
        * pose proof (L i Packed). split; [cbn; lia|]. eexists 0%nat, _. repeat apply conj.
          -- now left.
          -- eapply step; [constructor | now apply shape].
          -- cbn. destruct (member_spec i M); [|easy]. from_integers. lra.
  Qed.

  Lemma backward X : meets I (IZR (star_threshold K)) X -> packs K (star_backward K X).
  Proof.
    intros [F Worth]. pose proof (feasible_bounded F) as B. pose proof (knapsack_signs P).
    destruct (one_site _ _ F eq_refl) as (site & One & _).
    apply pack_what_was_paid.
    - intros i L. now apply B.
    - eapply Rle_trans; [|apply F]. apply total_le. intros. cbn. lra.
    - unfold covered_weight in Worth. change (nodes I) with (S (items K)) in Worth.
      rewrite total_first in Worth. revert Worth. whens; intros Worth.
      + (* The centre is covered, so each covered satellite has a short edge. *)
        enough (total (below (items K)) (fun i => when (covered I X (S i)) (weight I (S i))) <=
                total (below (items K))
                  (fun i => when (IZR (item_weight K i) <= upgrade X i) (IZR (item_value K i))))
          by (numbers; lra).
        apply total_le. intros i ?%in_below%(item_facts P).
        assert (covered I X (S i) -> len I i - upgrade X i <= radius I) as Short.
        { match goal with C : covered _ _ 0 |- _ => destruct C as (s0 & d0 & S0 & W0 & ?) end.
          intros (s & d & S1 & W & ?). rewrite One in *. destruct S0 as [<-|[]], S1 as [<-|[]].
          destruct (Nat.eq_dec site (S i)).
          - apply (star_walk (proj1 formed) B _ _ _ i shape) in W0; auto; [lra|lia].
          - apply (star_walk (proj1 formed) B _ _ _ i shape) in W; auto; lra. }
        whens; try specialize (Short ltac:(assumption)); numbers; lra.
      + (* Without the centre, all the satellites together weigh too little. *)
        enough (total (below (items K)) (fun i => when (covered I X (S i)) (weight I (S i))) <=
                total (below (items K)) (fun i => IZR (item_value K i)))
          by (numbers; unfold heavy in *; from_integers; lra).
        apply total_le. intros i ?%in_below%(item_facts P). whens; numbers; lra.
  Qed.

  Lemma small : stays_small K (star K) (star_threshold K).
  Proof.
    intros largest L%(constants_small P) limit. pose proof (knapsack_signs P).
    assert (IZR largest <= INR (items K) * IZR largest) by nra.
    assert (INR (items K) * IZR largest + 3 * IZR largest <= limit) by (unfold limit; nra).
    unfold numbers_at_most. numbers. repeat apply conj; try lra.
    - intros [|i] ?; [lra|]. pose proof (item_facts P i ltac:(lia)). lra.
    - intros e ?%(item_facts P). from_integers. lra.
  Qed.
End Star.

Theorem star_mirrors K : positive_knapsack K ->
  mirrors K (star K) (star_threshold K) (star_forward K) (star_backward K).
Proof.
  intros P. split; [|split; [|split]]; [apply (formed P) .. | apply (forward P) | apply (backward P)].
Qed.
