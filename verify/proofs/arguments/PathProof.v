(** Theorem 5. *)

From UpMCLP Require Import Packings.

Section Path.
  Context {K : knapsack} (P : positive_knapsack K).
  Notation I := (as_real (path K)).
  Notation n := (items K).
  Ltac numbers :=
    fields; cbn [path path_forward nodes edges source target len max_upgrade cost weight radius budget
      facilities sites upgrade] in *;
    unfold path_threshold in *; halves; from_integers.

  Lemma shape : is_path I.
  Proof. split; [destruct P; numbers; lia|]. intros e E. split; auto. Qed.

  Lemma edge_facts e : (e < edges I)%nat ->
    max_upgrade I e < len I e <= 2 * (IZR (heaviest_item K) + 1).
  Proof.
    intros E. pose proof (constants_positive P). destruct (parity e) as [i [-> | ->]]; numbers.
    - pose proof (item_facts P i ltac:(lia)). lra.
    - lra.
  Qed.

  Lemma node_facts v : (v < nodes I)%nat -> 0 <= weight I v <= IZR (heavy K).
  Proof.
    intros V. destruct (parity v) as [i [-> | ->]]; numbers;
      pose proof (item_facts P i ltac:(lia)); lra.
  Qed.

  Lemma formed : well_formed I /\ strict I.
  Proof.
    pose proof (constants_positive P). pose proof (knapsack_signs P). pose proof (proj1 P).
    split; repeat apply conj; try (numbers; first [lia | lra]).
    - intros e E. pose proof (edge_facts e E). numbers. repeat split; try lia; lra.
    - apply node_facts.
    - apply edge_facts.
  Qed.

  Lemma doubles_distinct l : NoDup l -> NoDup (map (fun i => 2 * i)%nat l).
  Proof. apply distinct_map. lia. Qed.

  Lemma forward M : packs K M ->
    meets I (IZR (path_threshold K)) (real_solution (path_forward K M)).
  Proof.
    intros (D & L & Fits & Worth)%packs_in_reals. pose proof (constants_positive P).
    set (X := real_solution (path_forward K M)).
    assert (forall i, (i < n)%nat -> In (2 * i)%nat (sites X)) as Site
      by (intros; apply (in_map (fun i => 2 * i)%nat); auto).
    split; [repeat apply conj|].
    - now apply doubles_distinct.
    - unfold X. numbers. now rewrite map_size, below_size.
    - intros s (i & <- & ?%in_below)%in_map_iff. numbers. lia.
    - intros e _. unfold X. numbers.
      destruct (member_spec e (map (fun i => 2 * i)%nat M)) as [(i & <- & ?%L)%in_map_iff|]; [|lra].
      halves. pose proof (item_facts P i ltac:(lia)). lra.
    - eapply Rle_trans; [|exact Fits].
      apply Rle_trans with (total (map (fun i => 2 * i)%nat M) (fun e => IZR (item_weight K (Nat.div2 e)))).
      + rewrite <- (total_part _ (below (edges I))); auto using doubles_distinct.
        * apply total_le. intros e _. unfold X. numbers.
          destruct (member_spec e (map (fun i => 2 * i)%nat M)); whens; try tauto; lra.
        * intros e (i & <- & ?%L)%in_map_iff. numbers. auto.
      + rewrite total_map. apply total_le. intros. halves. lra.
    - unfold covered_weight. change (nodes I) with (2 * n)%nat. rewrite total_pairs.
      apply Rle_trans with
        (total (below n) (fun i => IZR (heavy K) + when (In i M) (IZR (item_value K i)))).
      + rewrite total_plus, total_const, below_size, total_part; auto.
        * numbers. lra.
        * intros i ?%L. auto.
      + apply total_le. intros i Item%in_below. pose proof (item_facts P i Item).
        pose proof (site_covered (proj1 formed) X _ (Site i Item)).
        assert (In i M -> covered I X (S (2 * i))).
        { intros Packed. eexists (2 * i)%nat, _. repeat apply conj; auto.
          - eapply step; [constructor | apply shape; numbers; lia].
          - unfold X. numbers. apply (in_map (fun i => 2 * i)%nat) in Packed.
            destruct (member_spec (2 * i) (map (fun i => 2 * i)%nat M)); [lra|easy]. }
        whens; try tauto; numbers; lra.
  Qed.

  (** The spacers are too long to cross, so a node is covered from its own pair alone. *)
  Lemma covered_in_pair X i v other : feasible I X ->
    (v = 2 * i /\ other = S (2 * i) \/ v = S (2 * i) /\ other = 2 * i)%nat -> covered I X v ->
    In v (sites X) \/ In other (sites X) /\ IZR (item_weight K i) <= upgrade X (2 * i).
  Proof.
    intros B%feasible_bounded Pair (s & d & Site & W & Near).
    assert (forall e x y, joins I e x y -> len I e - upgrade X e <= d ->
      exists j, (e = 2 * j /\ (x = e /\ y = S e \/ y = e /\ x = S e))%nat /\
                IZR (item_weight K j) <= upgrade X e) as Short.
    { intros e x y [E Ends] ?. apply B in E. destruct (parity e) as [j [-> | ->]]; numbers; [|lra].
      exists j. split; [lia|lra]. }
    destruct (Nat.eq_dec s v) as [<-|]; [now left|right]. split.
    - destruct (Nat.eq_dec s other) as [<-|]; [easy|].
      destruct (walk_enters (proj1 formed) B (fun x => x = v \/ x = other) _ _ _ W)
        as (e & x & y & J & ? & ? & L); try tauto.
      destruct (Short e x y J L) as (j & ? & _). lia.
    - destruct (walk_enters (proj1 formed) B (fun x => x = v) _ _ _ W)
        as (e & x & y & J & ? & ? & L); try tauto.
      destruct (Short e x y J L) as (j & [-> ?] & ?). now replace i with j by lia.
  Qed.

  Lemma backward X : meets I (IZR (path_threshold K)) X -> packs K (path_backward K X).
  Proof.
    intros [F Worth]. pose proof (feasible_bounded F) as B.
    apply (pack_what_was_paid (fun i => upgrade X (2 * i))).
    - intros i L. apply B. numbers. lia.
    - eapply Rle_trans; [|apply F].
      eapply Rle_trans; [|apply (spend_part (proj1 formed) B (map (fun i => 2 * i)%nat (below n)))].
      + rewrite total_map. apply total_le. intros. numbers. lra.
      + now apply doubles_distinct.
      + intros e (i & <- & ?%in_below)%in_map_iff. numbers. lia.
    - (* A pair gains at most W for each of its facilities, and b_i more if it paid g_i. *)
      enough (covered_weight I X <=
        total (below (2 * n)) (fun v => when (In v (sites X)) (IZR (heavy K))) +
        total (below n)
          (fun i => when (IZR (item_weight K i) <= upgrade X (2 * i)) (IZR (item_value K i)))) as Most.
      { destruct F as (D & Count & Inside & _). rewrite total_count, Count in Most by auto.
        numbers. lra. }
      unfold covered_weight. change (nodes I) with (2 * n)%nat.
      rewrite !total_pairs, <- total_plus. apply total_le. intros i ?%in_below%(item_facts P).
      pose proof (covered_in_pair X i (2 * i) (S (2 * i)) F ltac:(lia)).
      pose proof (covered_in_pair X i (S (2 * i)) (2 * i) F ltac:(lia)).
      replace (weight I (2 * i)) with (IZR (heavy K)) by now numbers.
      replace (weight I (S (2 * i))) with (IZR (item_value K i)) by now numbers.
      whens; first [lra | tauto].
  Qed.

  Lemma small : stays_small K (path K) (path_threshold K).
  Proof.
    intros largest L%(constants_small P) limit. pose proof (knapsack_signs P).
    assert (IZR largest <= INR n * IZR largest) by nra.
    assert (INR n * IZR largest + 3 * IZR largest <= limit) by (unfold limit; nra).
    repeat apply conj; try (numbers; lra).
    - intros v ?%node_facts. lra.
    - intros e ?%edge_facts. split; [|numbers]; lra.
    - assert (INR n * IZR (heavy K) <= INR n * (INR n * IZR largest + 1)) by nra.
      unfold limit. numbers. nra.
  Qed.
End Path.

Theorem path_mirrors K : positive_knapsack K ->
  mirrors K (path K) (path_threshold K) (path_forward K) (path_backward K).
Proof.
  intros P. split; [|split; [|split]]; [apply (formed P) .. | apply (forward P) | apply (backward P)].
Qed.
