(** Theorems 1 and 2. If the greedy buys k satellites, it covers min(n, p + k) nodes, and no
    solution covers more. *)

From UpMCLP Require Import Walks Greedy Statements.

Lemma firstn_part {A} k (l : list A) : NoDup l -> NoDup (firstn k l) /\ incl (firstn k l) l.
Proof.
  rewrite <- (firstn_skipn k l) at 1 4. intros [? _]%distinct_app. auto using incl_appl, incl_refl.
Qed.

Lemma firstn_size {A} k (l : list A) : length (firstn k l) = Nat.min k (length l).
Proof. revert l. induction k; intros [|]; cbn; auto. Qed.

Lemma filter_sizes {A} (p : A -> bool) l :
  (length (filter (fun x => negb (p x)) l) + length (filter p l) = length l)%nat.
Proof. induction l as [|x l]; cbn; [|destruct (p x); cbn]; lia. Qed.

Section Greedy.
  Context {T} `{Numbers T} (I : instance T) (WF : well_formed (as_real I)).
  Context (Star : is_star (as_real I)).
  Notation N := (as_real I).
  Notation price e := (real (gap_price I e)).

  Lemma gap_spec e : 0 <= real (gap I e) /\ len N e - radius N <= real (gap I e) /\
    forall x, 0 <= x -> len N e - x <= radius N -> real (gap I e) <= x.
  Proof.
    unfold gap. fields. to_reals. unfold Rmax. destruct (Rle_dec _ _); repeat split; intros; lra.
  Qed.

  Lemma bought_prefix queue : forall money, 0 <= real money ->
    exists rest, queue = buy_in_turn I queue money ++ rest /\
      total (buy_in_turn I queue money) (fun e => price e) <= real money /\
      match rest with
      | [] => True
      | next :: _ => real money < total (buy_in_turn I queue money) (fun e => price e) + price next
      end.
  Proof.
    induction queue as [|e queue IH]; intros money ?; cbn; [now exists []|].
    destruct (at_most_spec (gap_price I e) money); cbn.
    - destruct (IH (sub money (gap_price I e))) as (rest & E & ? & ?); rewrite real_sub in *; [lra|].
      exists rest. repeat split; [now f_equal | lra | destruct rest; auto; lra].
    - exists (e :: queue). repeat split; lra.
  Qed.

  Lemma sorted_middle l next rest : increasing (gap_price I) (l ++ next :: rest) ->
    (forall e, In e l -> price e <= price next) /\ forall e, In e rest -> price next <= price e.
  Proof.
    induction l as [|x l IH]; intros [Sorted Later]%StronglySorted_inv; rewrite Forall_forall in Later.
    - split; [easy | exact Later].
    - split; [|now apply IH]. intros e [<-|]; [apply Later, in_elt | now apply IH].
  Qed.

  Notation queue := (sort_by (gap_price I) (reachable I)).

  Lemma queue_spec e : In e queue <-> (e < edges I)%nat /\ real (gap I e) <= max_upgrade N e.
  Proof. unfold reachable. now rewrite sort_in, filter_In, in_below, real_at_most. Qed.

  Lemma bought_spec : NoDup (bought I) /\ incl (bought I) queue /\
    total (bought I) (fun e => price e) <= budget N.
  Proof.
    destruct (bought_prefix queue (budget I)) as (rest & E & ? & _); [apply WF|].
    fold (bought I) in *. assert (NoDup queue) as D by now apply sort_distinct, NoDup_filter.
    rewrite E in *. apply distinct_app in D. split; [easy|]. auto using incl_appl, incl_refl.
  Qed.

  (** No affordable set of reachable satellites is larger than the greedy's. *)
  Lemma bought_most l : NoDup l -> incl l queue -> total l (fun e => price e) <= budget N ->
    (length l <= length (bought I))%nat.
  Proof.
    intros D Sub Paid. destruct (bought_prefix queue (budget I)) as (rest & E & ? & Dear); [apply WF|].
    fold (bought I) in *. assert (NoDup queue) as Dq by now apply sort_distinct, NoDup_filter.
    pose proof (sort_increasing (gap_price I) (reachable I)) as Sorted. rewrite E in Sub, Dq, Sorted.
    destruct rest as [|next rest]; [rewrite app_nil_r in Sub; now apply NoDup_incl_length|].
    apply sorted_middle in Sorted as [Before After].
    assert (total (bought I) (fun e => price e - price next) <= total l (fun e => price e - price next))
      as Margin.
    { rewrite <- (total_part l _ _ D Dq Sub), total_app, <- Rplus_0_r at 1. apply Rplus_le_compat.
      - apply total_le. intros e ?%Before. whens; lra.
      - apply total_nonneg. intros e [<-|?%After]; whens; lra. }
    rewrite !total_minus, !total_const in Margin. fields.
    apply Nat.lt_succ_r, INR_lt. rewrite S_INR. nra.
  Qed.

  Notation chosen := (real_solution (greedy I)).
  Notation far := (filter (fun e => negb (member e (bought I))) (below (edges I))).
  Notation near := (filter (fun e => member e (bought I)) (below (edges I))).

  Lemma far_spec e : In e far <-> (e < edges I)%nat /\ ~ In e (bought I).
  Proof. rewrite filter_In, in_below. destruct (member_spec e (bought I)); cbn; intuition congruence. Qed.
  Lemma near_spec e : In e near <-> (e < edges I)%nat /\ In e (bought I).
  Proof. rewrite filter_In, in_below. destruct (member_spec e (bought I)); intuition congruence. Qed.
  Lemma bought_edges e : In e (bought I) -> (e < edges I)%nat /\ real (gap I e) <= max_upgrade N e.
  Proof. intros. now apply queue_spec, bought_spec. Qed.

  Lemma with_centre l : NoDup l -> NoDup (0%nat :: map S l).
  Proof. constructor; [now intros (? & ? & _)%in_map_iff | apply distinct_map; auto]. Qed.

  Lemma greedy_feasible : feasible N chosen.
  Proof.
    assert (NoDup (far ++ near)) as [D Sub]%(firstn_part (facilities I - 1)).
    { apply distinct_app. repeat split; try now apply NoDup_filter.
      intros e. rewrite far_spec, near_spec. tauto. }
    pose proof (proj1 Star). assert (1 <= facilities N <= nodes N)%nat by apply WF.
    repeat apply conj; unfold greedy, spend; fields.
    - now apply with_centre.
    - cbn [length]. rewrite map_size, firstn_size, app_size, filter_sizes, below_size. lia.
    - intros s [<-|(e & <- & [?%far_spec|?%near_spec]%Sub%in_app_iff)%in_map_iff]; lia.
    - intros e E. apply WF in E. pose proof (gap_spec e).
      destruct (member_spec e (bought I)) as [?%bought_edges|]; fields; to_reals; lra.
    - eapply Rle_trans; [|apply bought_spec].
      rewrite <- (total_part (bought I) (below (edges I))); auto; [|apply bought_spec|].
      + apply total_le. intros e _. unfold gap_price.
        destruct (member_spec e (bought I)); whens; to_reals; lra || tauto.
      + intros e [? _]%bought_edges. auto.
  Qed.

  Context (w : R) (Uniform : forall v, (v < nodes I)%nat -> weight N v = w).
  Notation most := (Nat.min (nodes I) (facilities I + length (bought I))).

  Lemma w_nonneg : 0 <= w.
  Proof. pose proof (proj1 Star). rewrite <- (Uniform 0); [apply WF|]; fields; lia. Qed.

  Lemma greedy_covers : INR most * w <= covered_weight N chosen.
  Proof.
    destruct (firstn_part (facilities I - 1) far) as [D Sub]; [now apply NoDup_filter|].
    set (l := 0%nat :: map S (bought I ++ firstn (facilities I - 1) far)).
    pose proof (proj1 Star) as Count. fields.
    assert (forall v, In v l -> (v < nodes I)%nat /\ covered N chosen v) as Covered.
    { intros v [<-|(e & <- & [E|E]%in_app_iff)%in_map_iff].
      - split; [lia|]. apply (site_covered WF). now left.
      - destruct (bought_edges e E). split; [lia|]. eexists 0%nat, _. repeat apply conj.
        + now left.
        + eapply step; [constructor | now apply Star].
        + pose proof (gap_spec e). unfold greedy. fields. destruct (member_spec e (bought I)); [lra|easy].
      - split; [apply Sub, far_spec in E; lia|]. apply (site_covered WF). right.
        apply in_map. rewrite firstn_app. apply in_app_iff. now left. }
    eapply Rle_trans; [|apply (covers_at_least WF _ l); auto].
    - rewrite (total_ext _ _ (fun _ => w)), total_const by (intros v ?; now apply Uniform, Covered).
      apply Rmult_le_compat_r, le_INR; [apply w_nonneg|].
      unfold l. cbn [length]. rewrite map_size, app_size, firstn_size.
      pose proof (filter_sizes (fun e => member e (bought I)) (below (edges I))) as Sizes.
      rewrite below_size in Sizes. enough (length near <= length (bought I))%nat by lia.
      apply NoDup_incl_length; [now apply NoDup_filter | now intros e ?%near_spec].
    - apply with_centre, distinct_app. repeat split; [apply bought_spec | easy |].
      now intros e ? ?%Sub%far_spec.
  Qed.

  Lemma nothing_covers_more X : feasible N X -> covered_weight N X <= INR most * w.
  Proof.
    intros F. pose proof (feasible_bounded F) as B. pose proof w_nonneg. pose proof (proj1 Star) as Count.
    unfold covered_weight. rewrite (total_ext _ _ (fun v => when (covered N X v) w))
      by (intros v ?%in_below; now rewrite Uniform).
    apply Nat.min_case.
    { rewrite <- (below_size (nodes I)), <- total_const. apply total_le. intros. whens; lra. }
    set (short := filter (fun e => at_most (len N e - upgrade X e) (radius N)) (below (edges I))).
    assert (forall e, In e short <-> (e < edges I)%nat /\ len N e - upgrade X e <= radius N) as Short
      by (intros; unfold short; now rewrite filter_In, in_below, real_at_most).
    assert (NoDup short) as D by now apply NoDup_filter.
    assert (forall e, In e short -> real (gap I e) <= upgrade X e) as Gap
      by (intros e [E%B ?]%Short; now apply gap_spec).
    assert (INR (length short) <= INR (length (bought I))).
    { apply le_INR, bought_most; auto.
      - intros e E. pose proof (Gap e E). apply Short in E as [E _]. apply queue_spec.
        pose proof (B e E). split; [easy|lra].
      - eapply Rle_trans; [|apply F]. eapply Rle_trans; [|apply (spend_part WF B short D)].
        + apply total_le. intros e E. pose proof (Gap e E). apply Short in E as [E _].
          apply (cost_positive WF) in E. unfold gap_price. fields. to_reals. nra.
        + now intros e ?%Short. }
    (* Charge each covered node to a facility or to a short edge. *)
    enough (total (below (nodes N)) (fun v => when (covered N X v) w) <=
            total (below (nodes N)) (fun v => when (In v (sites X)) w) +
            total (below (edges I)) (fun e => when (In e short) w)) as Most.
    { destruct F as (? & Size & ? & _). rewrite !total_count, Size in Most; auto.
      - rewrite plus_INR. fields. nra.
      - now intros e ?%Short. }
    rewrite Count, !total_first, Rplus_assoc, <- total_plus.
    set (spare e := when (In (S e) (sites X)) w + when (In e short) w - when (covered N X (S e)) w).
    assert (forall e, In e (below (edges I)) -> 0 <= spare e) as Spare.
    { intros e ?%in_below. enough (covered N X (S e) -> In (S e) (sites X) \/ In e short)
        by (unfold spare; whens; lra || tauto).
      intros (s & d & ? & W & ?). destruct (Nat.eq_dec s (S e)) as [<-|]; [now left|right].
      apply (star_walk WF B _ _ _ e Star) in W; auto. apply Short. split; [easy|lra]. }
    enough (when (covered N X 0) w - when (In 0%nat (sites X)) w <= total (below (edges I)) spare) as Done
      by (unfold spare in Done; rewrite total_minus in Done; fields; lra).
    pose proof (total_nonneg _ _ Spare).
    destruct (classic (covered N X 0 /\ ~ In 0%nat (sites X))) as [[(s & d & Site & W & ?) ?]|];
      [|whens; lra || tauto].
    destruct s as [|e]; [easy|]. assert (S e < nodes N)%nat by now apply F.
    assert (e < edges I)%nat by (fields; lia).
    apply (star_walk WF B _ _ _ e Star) in W; auto. assert (In e short) by (apply Short; split; [easy|lra]).
    eapply Rle_trans; [|apply (total_term _ e); auto]. unfold spare. whens; lra || tauto.
  Qed.
End Greedy.

Theorem theorem_2 : Statements.theorem_2.
Proof.
  intros T ? I (WF & Star & w & Uniform). split; [now apply greedy_feasible|]. intros other F.
  eapply Rle_trans; [eapply nothing_covers_more | eapply greedy_covers]; eauto.
Qed.

Theorem theorem_1 : Statements.theorem_1.
Proof. intros T ? I ? _. now apply theorem_2. Qed.
