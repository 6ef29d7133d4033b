(** Theorems 6 and 7, and Corollary 1.

    This is not the paper's proof. Every node's distance is rounded at one threshold, which keeps
    each constraint whose bounds are integers. Over many thresholds the spend averages to what it
    was, so one of them costs no more. *)

From UpMCLP Require Export Search Statements.

Lemma greatest_listed (values : list R) (P : R -> Prop) : (exists x, P x /\ In x values) ->
  exists top, P top /\ forall x, P x -> In x values -> x <= top.
Proof.
  induction values as [|y values IH]; intros (x & Px & L); [easy|].
  destruct (classic (exists x, P x /\ In x values)) as [(top & ? & Top)%IH|No].
  - destruct (classic (P y /\ top <= y)) as [[? ?]|Not]; [exists y | exists top]; split; auto.
    + intros z Pz [<-|?%(Top z Pz)]; lra.
    + intros z Pz [<-|?]; auto. apply Rnot_lt_le. intros ?%Rlt_le. tauto.
  - destruct L as [->|]; [|destruct No; eauto]. exists x. split; auto.
    intros z Pz [<-|?]; [lra | destruct No; eauto].
Qed.

Lemma few_totals (l : list nat) (w : nat -> R) :
  exists values, forall P : nat -> Prop, In (total l (fun v => when (P v) (w v))) values.
Proof.
  induction l as [|v l [values IH]]; [exists [0]; now left|].
  exists (values ++ map (Rplus (w v)) values). intros P. cbn. apply in_app_iff.
  whens; [right; now apply in_map | left; now rewrite Rplus_0_l].
Qed.

(** The covered weight takes finitely many values, so it has a maximum. *)
Lemma optimum_exists I : well_formed I -> exists X, optimal I X.
Proof.
  intros WF. destruct (few_totals (below (nodes I)) (weight I)) as [values Few].
  destruct (greatest_listed values (fun x => exists X, feasible I X /\ x = covered_weight I X))
    as (top & (X & F & ->) & Top).
  - destruct (some_solution WF) as [X F]. exists (covered_weight I X). split; [eauto | apply Few].
  - exists X. split; auto. intros other ?. apply Top; [eauto | apply Few].
Qed.

(** A way to round: it keeps the order, and commutes with adding an integer. *)
Definition rounding (r : R -> Z) : Prop :=
  (forall x y, x <= y -> (r x <= r y)%Z) /\ forall x k, r (x + IZR k) = (r x + k)%Z.

Lemma below_next a b : IZR a < IZR b + 1 -> (a <= b)%Z.
Proof. rewrite <- plus_IZR. intros ?%lt_IZR. lia. Qed.

Lemma floor_rounding : rounding floor.
Proof.
  split; intros x y; pose proof (real_floor x).
  - intros. pose proof (real_floor y). apply below_next. cbn [real reals] in *. lra.
  - pose proof (real_floor (x + IZR y)). cbn [real reals] in *.
    apply Z.le_antisymm; apply below_next; rewrite plus_IZR; lra.
Qed.

(** The floor of x + j/q. *)
Definition round (q j : nat) (x : R) : Z := ((floor (INR q * x)%R + Z.of_nat j) / Z.of_nat q)%Z.

Lemma round_rounding q j : (0 < q)%nat -> rounding (round q j).
Proof.
  intros Q. unfold round. split; intros x y.
  - intros. apply Z.div_le_mono; [lia|]. apply Z.add_le_mono_r, floor_rounding.
    pose proof (pos_INR q). nra.
  - replace (INR q * (x + IZR y)) with (INR q * x + IZR (y * Z.of_nat q)) by (from_integers; lra).
    rewrite (proj2 floor_rounding), <- Z.div_add by lia. f_equal. lia.
Qed.

(** Hermite's identity. *)
Lemma round_total q x : (0 < q)%nat ->
  total (below q) (fun j => IZR (round q j x)) = IZR (floor (INR q * x)).
Proof.
  intros Q. unfold round. generalize (floor (INR q * x)).
  set (h m := total (below q) (fun j => IZR ((m + Z.of_nat j) / Z.of_nat q))).
  assert (forall m, h (m + 1)%Z = h m + 1) as Next.
  { intros m. pose proof (total_first q (fun j => IZR ((m + Z.of_nat j) / Z.of_nat q))) as E.
    rewrite total_last in E. fold (h m) in E.
    replace (m + Z.of_nat q)%Z with (m + 1 * Z.of_nat q)%Z in E by lia.
    rewrite Z.div_add, plus_IZR, Z.add_0_r in E by lia.
    rewrite (total_ext _ _ (fun j => IZR ((m + 1 + Z.of_nat j) / Z.of_nat q))) in E
      by (intros; do 2 f_equal; lia).
    unfold h at 1. lra. }
  change (forall m, h m = IZR m). apply Z.peano_ind.
  - apply total_zero. intros j ?%in_below. now rewrite Z.div_small by lia.
  - intros m ?. unfold Z.succ. rewrite Next, plus_IZR. lra.
  - intros m ?. specialize (Next (Z.pred m)). replace (Z.pred m + 1)%Z with m in Next by lia.
    unfold Z.pred at 2. rewrite plus_IZR. lra.
Qed.

Lemma many_steps step far : 0 < step -> exists q, far < INR q * step.
Proof.
  intros. destruct (archimed (far / step)) as [? _]. exists (Z.to_nat (up (far / step))).
  assert (IZR (up (far / step)) <= INR (Z.to_nat (up (far / step))))
    by (rewrite INR_IZR_INZ; apply IZR_le; lia).
  assert (far = far / step * step) by (field; lra). nra.
Qed.

Lemma integer_product x y : integer x -> integer y -> integer (x * y).
Proof. intros [a ->] [b ->]. exists (a * b)%Z. now rewrite mult_IZR. Qed.
Lemma integer_total (l : list nat) f : (forall x, In x l -> integer (f x)) -> integer (total l f).
Proof.
  induction l as [|x l IH]; cbn; intros Each; [now exists 0%Z|].
  destruct (Each x) as [a ->]; auto. destruct IH as [b ->]; auto.
  exists (a + b)%Z. now rewrite plus_IZR.
Qed.

Section Rounding.
  Context (I : instance R) (WF : well_formed I) (Data : integer_data I).
  Context (X : solution R) (F : feasible I X) (distance : nat -> R).
  Context (Shortest : forall site v d, In site (sites X) -> walk I (upgrade X) site v d ->
    distance v <= d /\
    exists nearest, In nearest (sites X) /\ walk I (upgrade X) nearest v (distance v)).

  Definition near_end e := Rmin (distance (source I e)) (distance (target I e)).
  Definition rounded (r : R -> Z) : solution R :=
    {| sites := sites X; upgrade e := IZR (r (near_end e) - r (near_end e - upgrade X e)%R) |}.

  Lemma rounded_bounded r : rounding r -> bounded I (upgrade (rounded r)).
  Proof.
    intros [Order Shift] e E. pose proof (feasible_bounded F e E) as B.
    destruct (proj2 Data e E) as (_ & [u U] & _). rewrite U in *. cbn.
    pose proof (Order (near_end e - upgrade X e) (near_end e) ltac:(lra)).
    pose proof (Order (near_end e) (near_end e - upgrade X e + IZR u) ltac:(lra)) as Most.
    rewrite Shift in Most. split; apply IZR_le; lia.
  Qed.

  (** A shortest walk keeps its length, up to the rounding. *)
  Lemma rounded_walk r site v d : rounding r -> In site (sites X) -> walk I (upgrade X) site v d ->
    d = distance v -> walk I (upgrade (rounded r)) site v (IZR (r d - r 0%R)).
  Proof.
    intros [_ Shift] Site. induction 1 as [|b c e d W IH J]; intros Tight.
    - rewrite Z.sub_diag. constructor.
    - destruct (Shortest _ _ _ Site W) as (? & s & Near & W').
      destruct (Shortest _ _ _ Near (step _ _ _ _ _ _ _ W' J)) as [? _].
      pose proof (new_length_nonneg WF (feasible_bounded F) e (proj1 J)).
      assert (near_end e = d) as End.
      { unfold near_end, Rmin. destruct J as [_ [[-> ->]|[-> ->]]]; destruct (Rle_dec _ _); lra. }
      eapply walk_on; [apply IH; lra | exact J |]. cbn. rewrite End.
      destruct (proj2 Data e (proj1 J)) as ([l ->] & _).
      replace (d + (IZR l - upgrade X e)) with (d - upgrade X e + IZR l) by lra.
      rewrite Shift. from_integers. lra.
  Qed.

  Lemma rounded_covers r v : rounding r -> covered I X v -> covered I (rounded r) v.
  Proof.
    intros Round (site & d & Site & W & Within).
    destruct (Shortest _ _ _ Site W) as (? & s & Near & W').
    eexists s, _. repeat split; [exact Near | now apply rounded_walk; eauto |].
    destruct Round as [Order Shift], (proj1 Data) as [k E]. rewrite E in *. apply IZR_le.
    pose proof (Order (distance v) (0 + IZR k) ltac:(lra)) as Most. rewrite Shift in Most. lia.
  Qed.

  Lemma average_spend q : (0 < q)%nat ->
    total (below q) (fun j => spend I (upgrade (rounded (round q j)))) <=
    INR q * spend I (upgrade X) + total (below (edges I)) (cost I).
  Proof.
    intros Q. unfold spend. rewrite total_swap, <- total_scale, <- total_plus.
    apply total_le. intros e ?%in_below%(cost_positive WF). cbn [rounded upgrade].
    rewrite total_scale, (total_ext _ _ _ (fun j _ => minus_IZR _ _)), total_minus, !round_total by auto.
    pose proof (real_floor (INR q * near_end e)).
    pose proof (real_floor (INR q * (near_end e - upgrade X e))). cbn [real reals] in *. nra.
  Qed.

  (** Rounded spends are integers. If all passed the old spend, so would their average, by a
      margin that does not shrink as q grows. *)
  Lemma cheap_rounding : exists r, rounding r /\ spend I (upgrade (rounded r)) <= spend I (upgrade X).
  Proof.
    pose proof (real_floor (spend I (upgrade X))) as Floor. cbn [real reals] in Floor.
    set (old := floor (spend I (upgrade X))) in *.
    assert (0 <= total (below (edges I)) (cost I))
      by (apply total_nonneg; intros e ?%in_below%(cost_positive WF); lra).
    destruct (many_steps (IZR old + 1 - spend I (upgrade X)) (total (below (edges I)) (cost I)))
      as [q Large]; try lra.
    assert (0 < q)%nat as Q by (destruct q; [cbn [INR] in Large; lra | lia]).
    apply NNPP. intros None. pose proof (average_spend q Q).
    enough (total (below q) (fun _ => IZR old + 1) <=
            total (below q) (fun j => spend I (upgrade (rounded (round q j))))) as Each
      by (rewrite total_const, below_size in Each; lra).
    apply total_le. intros j _. apply Rnot_lt_le. intros Cheap.
    apply None. exists (round q j). split; [now apply round_rounding|].
    assert (integer (spend I (upgrade (rounded (round q j))))) as [z E].
    { apply integer_total. intros e ?%in_below. apply integer_product; [now apply Data | now eexists]. }
    rewrite E in *. apply below_next, IZR_le in Cheap. lra.
  Qed.
End Rounding.

Theorem theorem_7 : Statements.theorem_7.
Proof.
  intros I WF Data. destruct (optimum_exists I WF) as (X & F & Best).
  destruct (distance_exists I X WF F) as [distance Shortest].
  destruct (cheap_rounding I WF Data X distance) as (r & Round & Cheap).
  exists (rounded I X distance r). split; [split|].
  - do 3 (split; [apply F|]). split; [now apply rounded_bounded|].
    eapply Rle_trans; [exact Cheap | apply F].
  - intros other Worse%Best. eapply Rle_trans; [exact Worse|].
    apply total_le. intros v ?%in_below%(weight_nonneg WF).
    pose proof (rounded_covers I WF Data X F distance Shortest r v Round). whens; lra || tauto.
  - intros e E. split; [|apply integer_product; [now apply Data|]]; now eexists.
Qed.

Theorem theorem_6 : Statements.theorem_6.
Proof.
  intros I (WF & _ & _ & Data). destruct (theorem_7 I WF Data) as (X & ? & Whole).
  exists X. split; [easy | apply Whole].
Qed.

Theorem corollary_1 : Statements.corollary_1.
Proof.
  intros I (WF & _ & _ & Data). destruct (theorem_7 I WF Data) as (X & ? & Whole).
  exists X. split; [easy | apply Whole].
Qed.
