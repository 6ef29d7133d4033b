(** Theorem 4. *)

From UpMCLP Require Import Walks AlgorithmOne Statements.

Section Routes.
  Context {T} `{Numbers T} (I : instance T) (WF : well_formed (as_real I)).
  Notation N := (as_real I).
  Definition on_network (route : list nat) := NoDup route /\ forall e, In e route -> (e < edges I)%nat.

  Lemma on_network_rest e rest : on_network (e :: rest) ->
    on_network rest /\ ~ In e rest /\ 0 <= real (max_upgrade I e).
  Proof.
    intros [[? ?]%NoDup_cons_iff E]. cbn in E. repeat split; auto. apply (proj1 WF e). auto.
  Qed.

  Lemma fill_total e rest missing (h : nat -> R -> R) : ~ In e rest ->
    let amount := smaller missing (max_upgrade I e) in
    total (e :: rest) (fun x => h x (real (fill I (e :: rest) missing x))) =
    h e (real amount) + total rest (fun x => h x (real (fill I rest (sub missing amount) x))).
  Proof.
    intros New. cbn. rewrite Nat.eqb_refl. f_equal. apply total_ext. intros x ?.
    destruct (Nat.eqb_spec x e); congruence.
  Qed.

  Ltac amount := to_reals; unfold Rmin in *; destruct (Rle_dec _ _).

  Lemma fill_bounds route : forall missing x, on_network route -> 0 <= real missing ->
    0 <= real (fill I route missing x) <= when (In x route) (real (max_upgrade I x)).
  Proof.
    induction route as [|e rest IH]; intros missing x; cbn.
    - intros. to_reals. whens; lra || easy.
    - intros (Rest & ? & ?)%on_network_rest ?. destruct (Nat.eqb_spec x e) as [->|].
      + whens; [|tauto]. amount; lra.
      + generalize (IH (sub missing (smaller missing (max_upgrade I e))) x Rest ltac:(amount; lra)).
        whens; auto; intuition congruence.
  Qed.

  Lemma fill_enough route : forall missing, on_network route ->
    real missing <= total route (max_upgrade N) ->
    real missing <= total route (fun x => real (fill I route missing x)).
  Proof.
    induction route as [|e rest IH]; intros missing; [easy|].
    intros (Rest & New & ?)%on_network_rest Room. rewrite (fill_total _ _ _ (fun _ x => x) New).
    assert (0 <= total rest (max_upgrade N)) by (apply total_nonneg; intros; now apply WF, Rest).
    cbn [total] in Room. specialize (IH (sub missing (smaller missing (max_upgrade I e))) Rest).
    fields. amount; lra.
  Qed.

  (** Any other upgrades cost more, by at least the lowest price for each unit of surplus. *)
  Lemma fill_cheapest delta route : bounded N delta -> increasing (cost I) route ->
    forall missing lowest, on_network route -> 0 <= real missing <= total route delta ->
    (forall e, In e route -> lowest <= cost N e) ->
    total route (fun x => cost N x * real (fill I route missing x)) +
      lowest * (total route delta - real missing) <= total route (fun x => cost N x * delta x).
  Proof.
    intros B. induction 1 as [|e rest _ IH Sorted]; intros missing lowest.
    { cbn. intros _ ? _. replace (real missing) with 0; lra. }
    intros On Room Low. pose proof (B e (proj2 On e (or_introl eq_refl))).
    apply on_network_rest in On as (Rest & New & ?).
    rewrite (fill_total _ _ _ (fun x y => cost N x * y) New). cbn [total] in *.
    assert (0 <= total rest delta) by (apply total_nonneg; intros; now apply B, Rest).
    rewrite Forall_forall in Sorted. specialize (Low e (or_introl eq_refl)).
    specialize (IH (sub missing (smaller missing (max_upgrade I e))) (cost N e) Rest
      ltac:(fields; amount; lra) Sorted).
    fields. rewrite real_sub in IH. nra.
  Qed.

  Lemma on_network_sorted route : on_network route -> on_network (sort_by (cost I) route).
  Proof. intros [? ?]. split; [now apply sort_distinct | intros e ?%sort_in; auto]. Qed.

  Lemma excess_spec route : real (excess I route) = Rmax 0 (total route (len N) - radius N).
  Proof. unfold excess. now to_reals. Qed.

  Definition within (route : list nat) (delta : nat -> R) :=
    total route (fun e => len N e - delta e) <= radius N.
  Definition can_reach route := real (excess I route) <= total route (max_upgrade N).

  Lemma cheapest_bounds route x : on_network route ->
    0 <= real (cheapest I route x) <= when (In x route) (max_upgrade N x).
  Proof.
    intros On%on_network_sorted.
    generalize (fill_bounds _ (excess I route) x On ltac:(rewrite excess_spec; apply Rmax_l)).
    pose proof (sort_in (cost I) route x). whens; tauto.
  Qed.

  Lemma cheapest_within route : on_network route -> can_reach route ->
    within route (fun e => real (cheapest I route e)).
  Proof.
    intros On%on_network_sorted Reach. generalize (fill_enough _ (excess I route) On).
    rewrite !(total_perm _ _ _ (sort_perm (cost I) route)). intros Enough. apply Enough in Reach.
    unfold within, cheapest. rewrite total_minus. rewrite excess_spec in Reach.
    pose proof (Rmax_r 0 (total route (len N) - radius N)). lra.
  Qed.

  Lemma price_spec route :
    real (route_price I route) = total route (fun e => cost N e * real (cheapest I route e)).
  Proof. unfold route_price. to_reals. apply total_ext. intros. now to_reals. Qed.

  Lemma price_least route delta : on_network route -> bounded N delta -> within route delta ->
    can_reach route /\ real (route_price I route) <= total route (fun e => cost N e * delta e).
  Proof.
    intros On B Within. unfold within in Within. rewrite total_minus in Within.
    assert (0 <= real (excess I route) <= total route delta) as Room.
    { rewrite excess_spec. split; [apply Rmax_l | apply Rmax_lub; [|lra]].
      apply total_nonneg. intros. now apply B, On. }
    split.
    - eapply Rle_trans; [apply Room|]. apply total_le. intros. now apply B, On.
    - generalize (fill_cheapest delta _ B (sort_increasing (cost I) route) (excess I route) 0
        (on_network_sorted _ On)).
      rewrite !(total_perm _ _ _ (sort_perm (cost I) route)), price_spec. intros Least.
      lapply (Least Room); [unfold cheapest; lra|].
      intros e ?%sort_in. now apply Rlt_le, (cost_positive WF), On.
  Qed.

  Lemma reach_costs_spec route most q x : In (q, x) (reach_costs I route most) <->
    (q <= most)%nat /\ can_reach (route q) /\ x = route_price I (route q).
  Proof.
    unfold reach_costs, can_reach. rewrite in_map_iff. setoid_rewrite filter_In.
    setoid_rewrite in_below. setoid_rewrite real_at_most. setoid_rewrite real_sum. split.
    - intros (? & [= -> <-] & ? & ?). repeat split; auto. lia.
    - intros (? & ? & ->). exists q. repeat split; auto. lia.
  Qed.

  Lemma span_on_network a k : (a + k <= edges I)%nat -> on_network (seq a k).
  Proof. split; [apply seq_NoDup | intros e ?%in_seq; lia]. Qed.

  Context (Path : is_path N).

  (** The site can pay for q nodes on its left and k on its right. *)
  Definition affordable site q k := (q <= site /\ site + k <= edges I)%nat /\
    can_reach (seq (site - q) q) /\ can_reach (seq site k) /\
    real (route_price I (seq (site - q) q)) + real (route_price I (seq site k)) <= budget N.

  Notation tried := (flat_map (splits I) (below (nodes I))).

  Lemma tried_sound site q k : In (site, q, k) tried -> affordable site q k.
  Proof.
    intros (s & ?%in_below & ([q' x] & (? & ? & ->)%in_rev%reach_costs_spec & L)%in_flat_map)%in_flat_map.
    revert L. cbv zeta.
    match goal with |- context [best ?key ?l] => pose proof (best_spec key l) as Best end.
    destruct (best _ _) as [[[k' y] ?]|]; [|easy]. intros [[= -> -> ->]|[]].
    destruct Best as ([(? & ? & ->)%reach_costs_spec Paid%real_at_most]%filter_In & _).
    pose proof (proj1 Path). rewrite real_sub in Paid. fields. repeat split; auto; [lia | fields; lra].
  Qed.

  Lemma tried_complete site q k : affordable site q k ->
    exists more, (k <= more)%nat /\ In (site, q, more) tried.
  Proof.
    intros ([? ?] & ? & ? & Paid). pose proof (proj1 Path).
    set (paid := filter
      (fun '(_, price) => at_most price (sub (budget I) (route_price I (seq (site - q) q))))
      (reach_costs I (fun k => seq site k) (edges I - site))).
    assert (In (k, route_price I (seq site k)) paid) as Listed.
    { apply filter_In. rewrite reach_costs_spec, real_at_most, real_sub. fields.
      repeat split; auto; [lia|lra]. }
    pose proof (best_spec (fun '(k, _) => whole (Z.of_nat k)) paid) as Best.
    destruct (best _ paid) as [[[more y] ?]|] eqn:E; [|now rewrite Best in Listed].
    destruct Best as (_ & -> & Most). exists more. split.
    - apply Most in Listed. rewrite !real_whole in Listed. apply le_IZR in Listed. lia.
    - apply in_flat_map. exists site. split; [fields; auto|]. apply in_flat_map.
      exists (q, route_price I (seq (site - q) q)). split.
      + apply -> in_rev. now apply reach_costs_spec.
      + cbv zeta. fold paid. rewrite E. now left.
  Qed.

  Section Geometry.
    Context (delta : nat -> R) (B : bounded N delta).
    Definition place v := total (below v) (fun e => len N e - delta e).

    Lemma place_next v : place (S v) = place v + (len N v - delta v).
    Proof. apply total_last. Qed.

    Lemma span_length a k : total (seq a k) (fun e => len N e - delta e) = place (a + k) - place a.
    Proof. unfold place, below. rewrite seq_app, total_app. cbn [Nat.add]. lra. Qed.

    Lemma place_order a b : (a <= b <= edges I)%nat -> place a <= place b.
    Proof.
      intros [L ?]. induction L as [|b ? IH]; [lra|]. rewrite place_next.
      pose proof (new_length_nonneg WF B b ltac:(fields; lia)). lapply IH; [lra|lia].
    Qed.

    Lemma walk_places a b d : walk N delta a b d -> place b - place a <= d /\ place a - place b <= d.
    Proof.
      induction 1 as [|b c e d _ IH J]; [lra|]. pose proof (new_length_nonneg WF B e (proj1 J)).
      destruct (joins_ends _ _ _ _ _ _ J (proj2 Path _ (proj1 J))) as [[-> ->]|[-> ->]];
        rewrite place_next in *; lra.
    Qed.

    Lemma walk_right a b : (a <= b <= edges I)%nat -> walk N delta a b (place b - place a).
    Proof.
      intros [L ?]. induction L as [|b ? IH]; [rewrite Rminus_diag_eq by easy; constructor|].
      eapply walk_on; [apply IH; lia | apply Path; fields; lia | rewrite place_next; lra].
    Qed.

    Lemma walk_left k : forall b, (b + k <= edges I)%nat ->
      walk N delta (b + k) b (place (b + k) - place b).
    Proof.
      induction k as [|k IH]; intros b ?; [rewrite Nat.add_0_r, Rminus_diag_eq by easy; constructor|].
      rewrite <- Nat.add_succ_comm.
      eapply walk_on; [apply IH; lia | apply joins_back, Path; fields; lia | rewrite place_next; lra].
    Qed.
  End Geometry.

  Lemma split_weight_spec site q k :
    real (split_weight I (site, q, k)) = total (seq (site - q) (q + 1 + k)) (weight N).
  Proof. apply real_sum. Qed.

  Lemma last_true (P : nat -> Prop) most : P 0%nat ->
    exists q, (q <= most)%nat /\ P q /\ forall other, (other <= most)%nat -> P other -> (other <= q)%nat.
  Proof.
    intros Zero. induction most as [|most (q & ? & ? & Last)]; [now exists 0%nat|].
    destruct (classic (P (S most))); [now exists (S most)|]. exists q. repeat split; auto.
    intros other [?| ->]%Nat.le_succ_r ?; [auto|easy].
  Qed.

  Context (One : facilities I = 1%nat).

  Lemma every_solution_is_tried X : feasible N X ->
    exists split, In split tried /\ covered_weight N X <= real (split_weight I split).
  Proof.
    intros F. pose proof (feasible_bounded F) as B. pose proof (proj1 Path) as Count.
    destruct (one_site _ _ F One) as (site & Site & ?). assert (0 <= radius N) by apply WF.
    assert (nodes I = S (edges I) /\ site <= edges I)%nat as [? ?] by (fields; lia).
    destruct (last_true (fun q => within (seq (site - q) q) (upgrade X)) site) as (q & ? & Left & Leftmost);
      [easy|].
    destruct (last_true (fun k => within (seq site k) (upgrade X)) (edges I - site))
      as (k & ? & Right & Rightmost); [easy|].
    apply price_least in Left as [? ?], Right as [? ?]; auto; try (apply span_on_network; lia).
    destruct (tried_complete site q k) as (more & ? & Tried).
    { repeat split; auto; [lia|]. eapply Rle_trans; [|apply F].
      destruct (span_on_network (site - q) (q + k)) as [D On]; [lia|].
      eapply Rle_trans; [|apply (spend_part WF B _ D On)].
      rewrite seq_app, total_app. replace (site - q + q)%nat with site by lia. lra. }
    exists (site, q, more). split; auto. destruct (tried_sound _ _ _ Tried) as [[_ ?] _].
    rewrite split_weight_spec, <- (total_part _ (below (nodes N))); auto using seq_NoDup.
    2: { intros v ?%in_seq. fields. auto. }
    apply total_le. intros v V%in_below. pose proof (weight_nonneg WF v V).
    enough (covered N X v -> In v (seq (site - q) (q + 1 + more))) by (whens; lra || tauto).
    intros (s & d & S & [? ?]%(walk_places _ B) & ?). rewrite Site in S. destruct S as [<-|[]].
    apply in_seq. destruct (Nat.le_ge_cases v site).
    - enough (site - v <= q)%nat by lia. apply Leftmost; [lia|]. unfold within. rewrite span_length.
      replace (site - (site - v))%nat with v by lia. replace (v + (site - v))%nat with site by lia. lra.
    - enough (v - site <= k)%nat by lia. apply Rightmost; [fields; lia|].
      unfold within. rewrite span_length.
      replace (site + (v - site))%nat with v by lia. lra.
  Qed.

  Lemma split_is_a_solution site q k : affordable site q k ->
    let X := real_solution {| sites := [site];
      upgrade e := add (cheapest I (seq (site - q) q) e) (cheapest I (seq site k) e) |} in
    feasible N X /\ real (split_weight I (site, q, k)) <= covered_weight N X.
  Proof.
    intros ([? ?] & Left & Right & Paid) X. pose proof (proj1 Path) as Count.
    assert (on_network (seq (site - q) q) /\ on_network (seq site k)) as [OnL OnR]
      by (split; apply span_on_network; lia).
    assert (forall e, upgrade X e =
      real (cheapest I (seq (site - q) q) e) + real (cheapest I (seq site k) e)) as Both
      by (intros; apply real_add).
    assert (forall e, In e (seq (site - q) q) -> ~ In e (seq site k)) as Apart
      by (intros e; rewrite !in_seq; lia).
    assert (bounded N (upgrade X)) as B.
    { intros e E. apply WF in E. rewrite Both. specialize (Apart e).
      generalize (cheapest_bounds _ e OnL) (cheapest_bounds _ e OnR). whens; lra || tauto. }
    assert (forall route, on_network route ->
      spend N (fun e => real (cheapest I route e)) = real (route_price I route)) as Spend.
    { intros route On. rewrite price_spec, <- (total_part route (below (edges N))); auto; [|apply On|].
      - apply total_ext. intros e _. generalize (cheapest_bounds _ e On). whens; try tauto.
        intros. replace (real (cheapest I route e)) with 0; lra.
      - intros e ?%On. auto. }
    split; [repeat apply conj; auto|].
    - repeat constructor. easy.
    - intros s [<-|[]]. fields. lia.
    - rewrite <- !Spend in Paid by auto. eapply Rle_trans; [|exact Paid]. unfold spend.
      rewrite <- total_plus. apply total_le. intros. rewrite Both. lra.
    - assert (within (seq (site - q) q) (upgrade X) /\ within (seq site k) (upgrade X)) as [NearL NearR].
      { apply cheapest_within in Left, Right; auto.
        split; [apply Rle_trans with (2 := Left) | apply Rle_trans with (2 := Right)];
          apply total_le; intros e _; rewrite Both;
          generalize (cheapest_bounds _ e OnL) (cheapest_bounds _ e OnR); lra. }
      unfold within in NearL, NearR. rewrite span_length in NearL, NearR.
      replace (site - q + q)%nat with site in NearL by lia.
      rewrite split_weight_spec. apply (covers_at_least WF); [apply seq_NoDup|].
      intros v ?%in_seq. split; [fields; lia|]. exists site. destruct (Nat.le_ge_cases v site).
      + pose proof (walk_left (upgrade X) (site - v) v ltac:(lia)) as W.
        replace (v + (site - v))%nat with site in W by lia.
        pose proof (place_order _ B (site - q) v ltac:(lia)).
        eexists. repeat split; [now left | exact W | lra].
      + pose proof (place_order _ B v (site + k) ltac:(lia)).
        eexists. repeat split; [now left | apply walk_right; lia | lra].
  Qed.
End Routes.

Theorem theorem_4 : Statements.theorem_4.
Proof.
  intros T ? I (WF & Path & One). unfold algorithm_one.
  pose proof (best_spec (split_weight I) (flat_map (splits I) (below (nodes I)))) as Best.
  destruct (best _ _) as [[[[site q] k] score]|].
  - destruct Best as (Tried%(tried_sound I Path) & -> & Most).
    apply (split_is_a_solution I WF Path One) in Tried as [F Covers]. split; auto.
    intros other (split & ?%Most & ?)%(every_solution_is_tried I WF Path One). lra.
  - destruct (some_solution WF) as [X (split & Tried & _)%(every_solution_is_tried I WF Path One)].
    now rewrite Best in Tried.
Qed.
