(** Theorem 8. The recurrence finds the best integer upgrades of the binary tree; the binary tree
    has the network's coverage and spend; and by Theorem 6, integer upgrades suffice. *)

From UpMCLP Require Import Integrality AlgorithmTwo.

Definition at_some (h : nat -> R) (x : option nat) := match x with Some x => h x | None => 0 end.

(** The sum of h over the network's nodes in a tree, and of k over its edges. *)
Fixpoint measure (h k : nat -> R) (t : tree) : R :=
  match t with
  | Leaf v => at_some h v
  | Fork v el l er r => at_some h v + (at_some k el + measure h k l) + (at_some k er + measure h k r)
  end.

Lemma binary_induction (P : option nat -> list (nat * tree) -> tree -> Prop) :
  (forall v, P v [] (Leaf v)) ->
  (forall v e t e' t', P v [(e, t); (e', t')] (Fork v (Some e) t (Some e') t')) ->
  (forall v e t rest r, P None rest r -> P v ((e, t) :: rest) (Fork v (Some e) t None r)) ->
  forall children v, P v children (binary v children).
Proof.
  intros None Two More. induction children as [|[e t] rest IH]; intros v; [apply None|].
  specialize (IH Datatypes.None). destruct rest as [|[e' t'] [|]]; [now apply More | apply Two | now apply More].
Qed.

Lemma measure_binary h k children v : measure h k (binary v children) =
  at_some h v + total children (fun x => k (fst x) + measure h k (snd x)).
Proof. pattern v, children, (binary v children). apply binary_induction; cbn; intros; lra. Qed.

Section Links.
  Context {I : instance R}.

  Lemma measure_branches h k links : forall seen, grows I seen links -> NoDup seen ->
    total seen (fun v => total (branches links v) (fun x => k (fst x) + measure h k (snd x))) =
    total links (fun l => k (via l) + h (child l)).
  Proof.
    induction links as [|l later IH]; intros seen; [intros; now apply total_zero|].
    intros (Old & New & _ & G) D. cbn [total]. rewrite <- (IH _ G) by now constructor. cbn [total].
    set (down v := total (branches later v) (fun x => k (fst x) + measure h k (snd x))).
    transitivity (total seen (fun v => when (v = parent l) (k (via l) + h (child l) + down (child l)) + down v)).
    - apply total_ext. intros v _. cbn [branches].
      destruct (Nat.eqb_spec (parent l) v); whens; try congruence; cbn [total fst snd];
        rewrite ?measure_binary; unfold down; cbn; lra.
    - rewrite total_plus, total_single by auto. whens; [unfold down; lra | easy].
  Qed.

  Lemma links_new links : forall seen l, grows I seen links -> In l links ->
    ~ In (child l) seen /\ joins I (via l) (parent l) (child l).
  Proof.
    induction links as [|first later IH]; [easy|]. intros seen l (_ & ? & ? & G) [<-|L]; auto.
    destruct (IH _ _ G L). cbn in *. tauto.
  Qed.

  Lemma links_distinct links : forall seen, grows I seen links ->
    NoDup (map child links) /\ NoDup (map via links).
  Proof.
    induction links as [|l later IH]; [repeat constructor|]. intros seen (? & _ & J & G).
    destruct (IH _ G). split; constructor; auto;
      intros (l' & E & [New J']%(links_new _ _ _ G))%in_map_iff; apply New; [now left|].
    rewrite E in J'. destruct (joins_ends _ _ _ _ _ _ J J') as [[_ <-]|[<- _]]; cbn; auto.
  Qed.

  Lemma links_depth (step : nat -> nat) links : forall seen start, grows I seen links ->
    exists depth, (forall v, In v seen -> depth v = start v) /\
      forall l, In l links -> depth (child l) = (depth (parent l) + step (via l))%nat.
  Proof.
    induction links as [|l later IH]; intros seen start; [now exists start|]. intros (Old & New & _ & G).
    destruct (IH _ (fun v => if v =? child l then start (parent l) + step (via l) else start v)%nat G)
      as (depth & Kept & Later).
    assert (forall v, In v seen -> depth v = start v) as Same.
    { intros v ?. rewrite Kept by now right. destruct (Nat.eqb_spec v (child l)); congruence. }
    exists depth. split; auto. intros l' [<-|]; auto.
    rewrite (Same _ Old), Kept, Nat.eqb_refl; cbn; auto.
  Qed.

  Lemma links_carry (P : nat -> Prop) links : forall seen, grows I seen links ->
    (forall v, In v seen -> P v) -> (forall l, In l links -> P (parent l) -> P (child l)) ->
    forall l, In l links -> P (child l).
  Proof.
    induction links as [|first later IH]; [easy|]. cbn. intros seen (? & _ & _ & G) ? ? l [<-|]; auto.
    apply (IH _ G); auto. intros v [<-|]; auto.
  Qed.
End Links.

Lemma nth_table {A} (g : nat -> A) n i default :
  nth i (map g (below n)) default = if (i <? n)%nat then g i else default.
Proof.
  destruct (Nat.ltb_spec i n).
  - rewrite (nth_indep _ _ (g 0%nat)), map_nth by now rewrite map_size, below_size.
    unfold below. now rewrite seq_nth.
  - apply nth_overflow. now rewrite map_size, below_size.
Qed.

Lemma within_quotient c x b : (0 < c -> x <= b / c <-> c * x <= b)%nat.
Proof. intros. pose proof (Nat.div_mod_eq b c). pose proof (Nat.mod_upper_bound b c). nia. Qed.

Section Tree.
  Context {T} `{Numbers T} (I : instance T) (WF : well_formed (as_real I)).
  Context (Data : integer_data (as_real I)).
  Notation N := (as_real I).
  Notation Rn := (units (radius I)).
  Notation Bn := (units (budget I)).

  Lemma units_spec {U} `{Numbers U} (x : U) : 0 <= real x -> INR (units x) <= real x < INR (units x) + 1.
  Proof.
    intros. pose proof (real_floor x). unfold units. rewrite INR_IZR_INZ, Z2Nat.id; auto.
    apply below_next. lra.
  Qed.

  Lemma units_exact {U} `{Numbers U} (x : U) : 0 <= real x -> integer (real x) -> INR (units x) = real x.
  Proof.
    intros [Low High]%units_spec [z E]. rewrite E, INR_IZR_INZ in *. apply below_next, IZR_le in High. lra.
  Qed.

  Lemma edge_units e : (e < edges I)%nat ->
    INR (ell I (Some e)) = len N e /\ INR (u I (Some e)) = max_upgrade N e /\
    INR (c I (Some e)) = cost N e.
  Proof.
    intros E. pose proof (proj1 WF e E). pose proof (proj2 Data e E). fields.
    repeat split; apply units_exact; lra || tauto.
  Qed.

  Definition listed (count : nat) (x : option nat) := forall i, x = Some i -> (i < count)%nat.
  Fixpoint inside (t : tree) : Prop :=
    match t with
    | Leaf v => listed (nodes I) v
    | Fork v el l er r =>
        listed (nodes I) v /\ listed (edges I) el /\ inside l /\ listed (edges I) er /\ inside r
    end.

  Lemma w_nonneg v : listed (nodes I) v -> 0 <= real (w I v).
  Proof. destruct v; cbn; intros L; [now apply (weight_nonneg WF), L | to_reals; lra]. Qed.
  Lemma c_positive e : listed (edges I) e -> (0 < c I e)%nat.
  Proof.
    destruct e as [e|]; [|cbn; lia]. intros L. apply INR_lt.
    destruct (edge_units e (L _ eq_refl)) as (_ & _ & ->). now apply (cost_positive WF), L.
  Qed.

  Definition amount (delta : nat -> nat) e := match e with Some e => delta e | None => 0%nat end.

  (** What whole upgrades cover in a tree whose top is at distance d, and what they cost. *)
  Fixpoint gain (delta : nat -> nat) (t : tree) (d : nat) : R :=
    match t with
    | Leaf v => when (d <= Rn)%nat (real (w I v))
    | Fork v el l er r => when (d <= Rn)%nat (real (w I v)) +
        gain delta l (d + (ell I el - amount delta el)) + gain delta r (d + (ell I er - amount delta er))
    end.
  Fixpoint spent (delta : nat -> nat) (t : tree) : nat :=
    match t with
    | Leaf _ => 0
    | Fork _ el l er r => (c I el * amount delta el + spent delta l) + (c I er * amount delta er + spent delta r)
    end.

  Lemma gain_nonneg delta t : inside t -> forall d, 0 <= gain delta t d.
  Proof.
    induction t as [|v el l IHl er r IHr]; cbn.
    - intros ?%w_nonneg d. whens; lra.
    - intros (?%w_nonneg & _ & L & _ & R) d.
      repeat apply Rplus_le_le_0_compat; auto. whens; lra.
  Qed.

  Lemma gain_beyond delta t : forall d, (Rn < d)%nat -> gain delta t d = 0.
  Proof. induction t; cbn; intros; rewrite ?IHt1, ?IHt2 by lia; whens; lia || lra. Qed.

  Lemma table_spec g d b : (b <= Bn)%nat -> table I g d b = if (d <=? Rn)%nat then g d b else zero.
  Proof.
    intros. unfold table. rewrite nth_table. change (d <? S Rn)%nat with (d <=? Rn)%nat.
    destruct (d <=? Rn)%nat; [|now destruct b]. rewrite nth_table.
    destruct (Nat.ltb_spec b (S Bn)); [easy|lia].
  Qed.

  Lemma max_above last g x : (x <= last)%nat -> real (g x) <= real (max_up_to last g).
  Proof.
    induction 1; [destruct x|]; cbn; to_reals; [lra | apply Rmax_l |].
    eapply Rle_trans; [eassumption | apply Rmax_r].
  Qed.
  Lemma max_attained last g : exists x, (x <= last)%nat /\ max_up_to last g = g x.
  Proof.
    induction last as [|last (x & ? & E)]; cbn; [now exists 0%nat|].
    unfold larger. destruct (at_most _ _); [exists x | exists (S last)]; auto.
  Qed.

  Definition allowed (delta : nat -> nat) := forall e, (e < edges I)%nat -> (delta e <= u I (Some e))%nat.

  Lemma f_is_enough delta t : allowed delta -> inside t ->
    forall d b, (spent delta t <= b <= Bn)%nat -> gain delta t d <= real (f I t d b).
  Proof.
    intros A.
    assert (forall e t, listed (edges I) e ->
      (forall d b, (spent delta t <= b <= Bn)%nat -> gain delta t d <= real (f I t d b)) ->
      forall d b, (c I e * amount delta e + spent delta t <= b <= Bn)%nat ->
      gain delta t (d + (ell I e - amount delta e)) <= real (through I e (f I t) d b)) as Through.
    { intros e t' E IH d b ?. eapply Rle_trans; [|apply (max_above _ _ (amount delta e))].
      - apply IH. lia.
      - apply Nat.min_glb; [destruct e; [now apply A, E | easy]|].
        apply within_quotient; [now apply c_positive | lia]. }
    induction t as [|v el l IHl er r IHr]; intros In d b Paid; cbn [f]; rewrite table_spec by lia;
      (destruct (Nat.leb_spec d Rn); [|rewrite gain_beyond, real_zero by easy; lra]); cbn [gain spent] in *.
    - whens; lra || easy.
    - destruct In as (_ & El & L & Er & R). rewrite real_add, Rplus_assoc. whens; [|easy].
      apply Rplus_le_compat_l.
      eapply Rle_trans; [|apply (max_above _ _ (c I el * amount delta el + spent delta l)); lia].
      cbv beta. rewrite real_add. apply Rplus_le_compat; apply Through; auto; lia.
  Qed.

  Notation paid delta := (spend N (fun e => INR (delta e))).

  (** Some upgrades within b earn the value, and so do any greater ones. *)
  Definition earns (value : R) (b : nat) (outcome : (nat -> nat) -> R) :=
    exists delta, allowed delta /\ paid delta <= INR b /\
      forall more, (forall e, (delta e <= more e)%nat) -> value <= outcome more.

  Lemma earns_free value b outcome : (forall more, value <= outcome more) -> earns value b outcome.
  Proof.
    exists (fun _ => 0%nat). repeat split; auto; [intros e _; lia|].
    unfold spend. rewrite total_zero; [apply pos_INR | intros; cbn [INR]; lra].
  Qed.

  Lemma merge one two : allowed one -> allowed two ->
    let both e := Nat.max (one e) (two e) in allowed both /\ paid both <= paid one + paid two.
  Proof.
    intros One Two both. split; [intros e ?; apply Nat.max_lub; auto|].
    unfold spend. rewrite <- total_plus. apply total_le. intros e ?%in_below%(cost_positive WF).
    assert (INR (both e) <= INR (one e) + INR (two e)) by (rewrite <- plus_INR; apply le_INR; unfold both; lia).
    nra.
  Qed.

  Lemma gain_nearer delta t : inside t -> forall d d', (d' <= d)%nat -> gain delta t d <= gain delta t d'.
  Proof.
    induction t as [|v el l IHl er r IHr]; cbn.
    - intros ?%w_nonneg d d' ?. whens; lra || lia.
    - intros (?%w_nonneg & _ & L & _ & R) d d' ?.
      repeat apply Rplus_le_compat; [whens; lra || lia | apply IHl | apply IHr]; auto; lia.
  Qed.

  Lemma through_is_earned e t : listed (edges I) e -> inside t ->
    (forall d b, (b <= Bn)%nat -> earns (real (f I t d b)) b (fun delta => gain delta t d)) ->
    forall d b, (b <= Bn)%nat -> earns (real (through I e (f I t) d b)) b
      (fun delta => gain delta t (d + (ell I e - amount delta e))).
  Proof.
    intros E In IH d b ?. unfold through.
    match goal with |- context [max_up_to ?n ?g] => destruct (max_attained n g) as (x & X & ->) end.
    apply Nat.min_glb_iff in X as [Bound Price%within_quotient]; [|now apply c_positive].
    destruct (IH (d + (ell I e - x))%nat (b - c I e * x)%nat) as (rest & Rest & Cheap & Earns); [lia|].
    rewrite minus_INR, mult_INR in Cheap by easy. destruct e as [e|].
    - set (single i := if (i =? e)%nat then x else 0%nat).
      destruct (merge rest single Rest) as [Both Sum].
      { intros i _. unfold single. destruct (Nat.eqb_spec i e) as [->|]; [easy|lia]. }
      eexists. split; [exact Both|]. split.
      + enough (paid single = INR (c I (Some e)) * INR x) by lra.
        destruct (edge_units e (E _ eq_refl)) as (_ & _ & ->).
        transitivity (total (below (edges I)) (fun i => when (i = e) (cost N e * INR x))).
        * apply total_ext. intros i _. unfold single.
          destruct (Nat.eqb_spec i e) as [->|]; whens; easy || (cbn [INR]; lra).
        * rewrite total_single by auto. specialize (E _ eq_refl). apply in_below in E. now whens.
      + intros more More. eapply Rle_trans; [apply (Earns more); intros i; specialize (More i); lia|].
        apply gain_nearer; auto. specialize (More e). unfold single in More.
        rewrite Nat.eqb_refl in More. cbn [amount]. lia.
    - exists rest. repeat split; auto. pose proof (pos_INR x). cbn [c INR] in Cheap. lra.
  Qed.

  Lemma f_is_earned t : inside t ->
    forall d b, (b <= Bn)%nat -> earns (real (f I t d b)) b (fun delta => gain delta t d).
  Proof.
    induction t as [|v el l IHl er r IHr]; intros In d b ?; cbn [f]; rewrite table_spec by easy;
      (destruct (Nat.leb_spec d Rn); [|apply earns_free; intros; to_reals; now apply gain_nonneg]).
    - apply earns_free. intros. cbn. whens; lra || easy.
    - destruct In as (_ & El & L & Er & R).
      match goal with |- context [max_up_to ?n ?g] => destruct (max_attained n g) as (x & X & ->) end.
      destruct (through_is_earned el l El L (IHl L) d x) as (one & One & ? & Left); [lia|].
      destruct (through_is_earned er r Er R (IHr R) d (b - x)) as (two & Two & Cheap & Right); [lia|].
      destruct (merge one two One Two) as [Both Sum]. rewrite minus_INR in Cheap by easy.
      eexists. split; [exact Both|]. split; [lra|]. intros more More.
      specialize (Left more ltac:(intros i; specialize (More i); lia)).
      specialize (Right more ltac:(intros i; specialize (More i); lia)).
      cbn [gain]. rewrite !real_add. whens; lra || easy.
  Qed.

  Context (Tree : is_tree N) (root : nat) (Root : (root < nodes I)%nat).
  Notation links := (links_below I root).

  Lemma links_grow : grows N [root] links.
  Proof.
    apply (search_grows I WF _ _ [(root, zero)]); cbn; [repeat constructor; easy | | lia].
    intros v [<-|[]]. auto.
  Qed.

  Lemma link_joins l : In l links -> joins N (via l) (parent l) (child l).
  Proof. apply (links_new _ _ _ links_grow). Qed.

  Lemma all_nodes : Permutation (root :: map child links) (below (nodes I)).
  Proof.
    apply NoDup_Permutation; auto.
    - constructor; [|apply (links_distinct _ _ links_grow)].
      intros (l & E & [New _]%(links_new _ _ _ links_grow))%in_map_iff. apply New. now left.
    - intros v. rewrite in_below. split.
      + intros [<-|(l & <- & ?%link_joins%(joins_nodes WF))%in_map_iff]; easy.
      + intros V. destruct (proj2 Tree root v Root V) as [d W].
        pose proof (grows_reaches _ _ _ _ _ W _ _ links_grow (or_introl eq_refl)) as L.
        apply in_app_iff in L. cbn in *. tauto.
  Qed.

  Lemma all_edges : Permutation (map via links) (below (edges I)).
  Proof.
    apply NoDup_Permutation_bis; [apply (links_distinct _ _ links_grow) | |].
    - pose proof (Permutation_length all_nodes) as Count. pose proof (proj1 Tree). cbn [length] in Count.
      rewrite map_size, below_size in *. fields. lia.
    - intros e (l & <- & [? _]%link_joins)%in_map_iff. auto.
  Qed.

  Lemma measure_hang h k :
    measure h k (hang I root) = total (below (nodes I)) h + total (below (edges I)) k.
  Proof.
    pose proof (measure_branches h k _ _ links_grow ltac:(repeat constructor; easy)) as M.
    rewrite <- (total_perm _ _ _ all_nodes), <- (total_perm _ _ _ all_edges).
    unfold hang. rewrite measure_binary. cbn [total at_some] in *.
    rewrite !total_map. rewrite (total_plus links) in M. lra.
  Qed.

  Lemma inside_hang : inside (hang I root).
  Proof.
    assert (forall children v, listed (nodes I) v ->
      Forall (fun x => (fst x < edges I)%nat /\ inside (snd x)) children -> inside (binary v children))
      as Binary.
    { apply (binary_induction (fun v children t => _ -> Forall _ children -> inside t)); cbn; auto;
        unfold listed; intros; rewrite ?Forall_cons_iff in *; cbn in *; intuition (congruence || auto).
      apply H0; easy. }
    apply Binary; [now intros ? [= <-]|]. pose proof link_joins as Joins. revert Joins.
    generalize links as rest. intros rest. generalize root as v.
    induction rest as [|l rest IH]; intros v Joins; cbn in *; [constructor|].
    destruct (parent l =? v)%nat; auto. constructor; auto. pose proof (Joins l (or_introl eq_refl)) as J.
    split; [apply J|]. apply Binary; auto. intros ? [= <-]. apply (joins_nodes WF _ _ _ J).
  Qed.

  Lemma spent_hang delta : INR (spent delta (hang I root)) = paid delta.
  Proof.
    transitivity (measure (fun _ => 0) (fun e => INR (c I (Some e)) * INR (delta e)) (hang I root)).
    - induction (hang I root) as [[]|v el l IHl er r IHr]; [easy..|]. cbn [spent measure].
      rewrite !plus_INR, !mult_INR, IHl, IHr. destruct v, el, er; cbn [at_some amount INR]; lra.
    - rewrite measure_hang, total_zero, Rplus_0_l by easy. apply total_ext.
      now intros e (_ & _ & ->)%in_below%edge_units.
  Qed.

  Lemma gain_binary delta d children v : gain delta (binary v children) d =
    when (d <= Rn)%nat (real (w I v)) +
    total children (fun x => gain delta (snd x) (d + (ell I (Some (fst x)) - delta (fst x)))).
  Proof.
    pattern v, children, (binary v children).
    apply binary_induction; cbn [gain total fst snd amount]; intros; try lra.
    change (ell I None - 0)%nat with 0%nat. rewrite Nat.add_0_r, H0. cbn [w]. to_reals. whens; lra.
  Qed.

  Lemma gain_hang X delta : sites X = [root] -> allowed delta ->
    (forall e, (e < edges I)%nat -> upgrade X e = INR (delta e)) ->
    covered_weight N X = gain delta (hang I root) 0.
  Proof.
    intros Site A Whole.
    destruct (links_depth (fun e => ell I (Some e) - delta e)%nat _ _ (fun _ => 0%nat) links_grow)
      as (depth & Top & Down). specialize (Top root (or_introl eq_refl)).
    assert (forall l, In l links -> 0 <= len N (via l) - upgrade X (via l) /\
      INR (depth (child l)) = INR (depth (parent l)) + (len N (via l) - upgrade X (via l))) as Step.
    { intros l L. rewrite (Down l L). apply link_joins in L as [E _].
      destruct (edge_units _ E) as (Len & Bound & _). pose proof (le_INR _ _ (A _ E)).
      pose proof (proj1 WF _ E). rewrite plus_INR, minus_INR, Whole; auto; [lra | apply INR_le; lra]. }
    assert (forall v, (v < nodes I)%nat -> covered N X v <-> (depth v <= Rn)%nat) as Covered.
    { assert (INR Rn = radius N) as Radius by (apply units_exact; [apply WF | apply Data]).
      intros v V. unfold covered. rewrite Site, <- Radius. split.
      - intros (s & d & [<-|[]] & W & ?). apply (walk_climbs _ _ (fun v => INR (depth v))) in W.
        + rewrite Top in W. cbn [INR] in W. apply INR_le. lra.
        + intros e a b J. pose proof (proj1 J) as E. apply in_below in E. cbn [edges as_real] in E.
          rewrite <- all_edges in E. apply in_map_iff in E as (l & <- & L). pose proof (Step l L).
          destruct (joins_ends _ _ _ _ _ _ J (link_joins l L)) as [[-> ->]|[-> ->]]; lra.
      - intros ?%le_INR. exists root, (INR (depth v)). repeat split; [now left | | easy].
        assert (walk N (upgrade X) root root (INR (depth root))) by (rewrite Top; constructor).
        apply in_below in V. rewrite <- all_nodes in V. destruct V as [<-|(l & <- & L)%in_map_iff]; auto.
        apply (links_carry (fun v => walk N (upgrade X) root v (INR (depth v))) _ _ links_grow); auto.
        + now intros v [<-|[]].
        + intros l' L' W. eapply walk_on; [exact W | now apply link_joins | now apply Step]. }
    set (h v := when (depth v <= Rn)%nat (weight N v)).
    transitivity (measure h (fun _ => 0) (hang I root)).
    { rewrite measure_hang, (total_zero (below (edges I))), Rplus_0_r by easy.
      apply total_ext. intros v ?%in_below%Covered. unfold h. whens; tauto. }
    rewrite <- Top. unfold hang. clear Top Step Covered Site. revert Down.
    generalize links as rest. intros rest. generalize root as v.
    induction rest as [|l rest IH]; intros v Down; [easy|]. cbn [branches].
    assert (Rest := fun v => IH v (fun l L => Down l (or_intror L))).
    destruct (Nat.eqb_spec (parent l) v) as [<-|]; auto.
    pose proof (Rest (child l)) as Child. specialize (Rest (parent l)).
    rewrite measure_binary, gain_binary in Rest |- *. cbn [total fst snd].
    rewrite Child, (Down l) by now left. lra.
  Qed.

  Lemma root_is_earned : facilities I = 1%nat -> exists X, feasible N X /\ sites X = [root] /\
    real (f I (hang I root) 0 Bn) <= covered_weight N X.
  Proof.
    intros One. destruct (f_is_earned _ inside_hang 0%nat Bn) as (delta & A & Cheap & Earns); [easy|].
    exists {| sites := [root]; upgrade e := INR (delta e) |}. repeat apply conj; auto.
    - repeat constructor. easy.
    - now intros s [<-|[]].
    - intros e E. destruct (edge_units e E) as (_ & <- & _). split; [apply pos_INR | now apply le_INR, A].
    - eapply Rle_trans; [exact Cheap | apply units_spec, WF].
    - rewrite (gain_hang _ delta); auto.
  Qed.

  Lemma root_is_enough X : feasible N X -> sites X = [root] ->
    (forall e, (e < edges I)%nat -> integer (upgrade X e)) ->
    covered_weight N X <= real (f I (hang I root) 0 Bn).
  Proof.
    intros F Site Integer. set (delta e := units (upgrade X e)).
    assert (forall e, (e < edges I)%nat -> upgrade X e = INR (delta e)) as Whole
      by (intros e E; symmetry;
          exact (@units_exact R reals _ (proj1 (feasible_bounded F e E)) (Integer e E))).
    assert (allowed delta) as A.
    { intros e E. apply INR_le. destruct (edge_units e E) as (_ & -> & _). rewrite <- Whole by easy.
      now apply F. }
    rewrite (gain_hang X delta) by auto. apply (f_is_enough _ _ A inside_hang). split; [|easy].
    apply Nat.lt_succ_r, INR_lt. rewrite spent_hang, S_INR.
    eapply Rle_lt_trans; [|apply units_spec, WF]. eapply Rle_trans; [|apply F].
    apply total_le. intros e ->%in_below%Whole. lra.
  Qed.
End Tree.

Theorem theorem_8 : Statements.theorem_8.
Proof.
  intros T ? I Premises. destruct (theorem_6 _ Premises) as (X & [F Best] & Integer).
  destruct Premises as (WF & Tree & One & Data). destruct (one_site _ _ F One) as (root & Site & Root).
  pose proof (root_is_enough I WF Data Tree root Root X F Site Integer). apply in_below in Root.
  unfold algorithm_two. match goal with |- context [best ?key ?l] => pose proof (best_spec key l) as Top end.
  destruct (best _ _) as [[site value]|]; [|fields; now rewrite Top in Root].
  destruct Top as (Inside%in_below & -> & Most). apply Most in Root.
  destruct (root_is_earned I WF Data Tree site Inside One) as (Y & FY & ? & ?). pose proof (Best Y FY).
  eexists site, _, Y. split; [easy|]. split; [split; [easy | intros other ?%Best; lra]|]. split; [easy|lra].
Qed.
