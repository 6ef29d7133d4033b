(** reductions/dominating_set_up_mclp.py is a reduction. *)

From Coq Require Import String.
From UpMCLP Require Import Timing Labelled Graphs DominatingSetUpMclpPython.

Lemma build_time : builds_quickly DOMINATING_SET UP_MCLP build Timed.build.
Proof. polynomial_time. Qed.

Definition name (v : nat) := Label "v" (Some (Z.of_nat v)).

Lemma position_found labels x : (position labels x < List.length labels)%nat -> nth (position labels x) labels x = x.
Proof.
  induction labels as [|y labels IH]; [easy|]. cbn [position]. destruct (same_spec x y); [easy|].
  cbn [nth List.length]. intros ?. apply IH. lia.
Qed.

Section Code.
  Context n (links : list (Z * Z)) k (Allowed : allowed DOMINATING_SET (Build_DominatingSet n links k)).
  Notation graph := (Build_DominatingSet n links k).

  (** Each edge once, with its lower end first. *)
  Definition pairs := pairs_where n (fun b a => contains (neighbours links b) a).
  Definition pair_at e := nth e pairs (0, 0).
  Definition I : instance Z := {|
    nodes := Z.to_nat (n + 1); edges := List.length pairs;
    source e := Z.to_nat (fst (pair_at e)); target e := Z.to_nat (snd (pair_at e));
    len _ := 1; max_upgrade _ := 0; cost _ := 1; weight _ := 1;
    radius := 1; budget := 0; facilities := Z.to_nat (Z.min k n + 1)
  |}.
  Notation T := (n + 1).
  Ltac fields_of_I := cbn [as_real I nodes edges source target len max_upgrade cost weight radius budget facilities real
    integers] in *.

  Lemma source_facts : proper n links /\ 0 <= k.
  Proof. now apply sized_says. Qed.
  Lemma signs : 0 <= n /\ 0 <= k.
  Proof. now destruct source_facts as [[]]. Qed.
  Lemma in_pairs a b : In (a, b) pairs <-> a < b /\ joined links a b.
  Proof.
    unfold pairs. rewrite in_pairs_where, contains_says, in_neighbours, (joined_back links b a). split; [easy|].
    intros [? Edge]. now destruct (joined_within a b (proj1 source_facts) Edge).
  Qed.
  Lemma pair_facts e : (e < List.length pairs)%nat ->
    let (a, b) := pair_at e in 0 <= a < b /\ b < n /\ joined links a b.
  Proof.
    intros Pair%(nth_In _ (0, 0)). fold (pair_at e) in Pair. destruct (pair_at e) as [a b].
    apply in_pairs in Pair as [? Edge]. now destruct (joined_within a b (proj1 source_facts) Edge).
  Qed.
  Lemma joins_says a b : (exists e, joins (as_real I) e a b) <-> joined links (Z.of_nat a) (Z.of_nat b).
  Proof.
    unfold joins. fields_of_I. split.
    - intros (e & Facts%pair_facts & Ends). destruct (pair_at e). cbn [fst snd] in Ends.
      destruct Ends as [[<- <-]|[<- <-]]; rewrite !Z2Nat.id by lia; [|apply joined_back]; easy.
    - intros Edge. destruct (joined_within _ _ (proj1 source_facts) Edge) as (_ & _ & ?).
      assert (In (Z.of_nat a, Z.of_nat b) pairs \/ In (Z.of_nat b, Z.of_nat a) pairs) as [Pair|Pair]
        by (rewrite !in_pairs, (joined_back _ (Z.of_nat b)); destruct (Z.lt_total (Z.of_nat a) (Z.of_nat b)); tauto);
        apply (In_nth _ _ (0, 0)) in Pair as (e & ? & Is); exists e; unfold pair_at; rewrite Is; cbn [fst snd]; lia.
  Qed.

  Lemma is_drawn : drawn name I T.
  Proof.
    pose proof signs. split; [intros v w _ _ [=]; lia | | | lia].
    - unfold well_formed, strict. fields_of_I. repeat apply conj; try (intros; lra); try lia.
      intros e ?%pair_facts. destruct (pair_at e). cbn [fst snd]. repeat split; try lra; lia.
    - assert (NoDup pairs) as D.
      { apply distinct_flat; [easy | | now intros a b p _ _ (? & <- & _)%in_map_iff (? & [=] & _)%in_map_iff].
        intros b _. apply distinct_map; [congruence | now apply NoDup_filter]. }
      intros e f E F. fields_of_I. generalize (pair_facts e E) (pair_facts f F) (proj1 (NoDup_nth _ (0, 0)) D e f E F).
      fold (pair_at e) (pair_at f). destruct (pair_at e), (pair_at f). cbn [fst snd].
      intros (? & ? & _) (? & ? & _) Same.
      split; [intros ?; apply Same; f_equal|]; lia.
  Qed.

  Lemma build_is : build graph = Some (named name I T).
  Proof.
    pose proof signs. unfold build. evaluate. apply (instance_made _ _ _ is_drawn). f_equal.
    - unfold named_nodes, range. now rewrite !map_map.
    - transitivity (map (fun p => Build_Edge (Label "v" (Some (fst p))) (Label "v" (Some (snd p))) 1 0 1) pairs).
      + unfold pairs, pairs_where. rewrite map_flat. apply flat_alike. intros b _. now rewrite map_map.
      + rewrite (listed_out (0, 0) pairs) at 1. rewrite map_map. apply map_ext_in. intros e ?%in_below%pair_facts.
        unfold named_edge, name. fields_of_I. fold (pair_at e). destruct (pair_at e). cbn [fst snd].
        now rewrite !Z2Nat.id by lia.
    - fields_of_I. lia.
    - rewrite size_map, size_range; lia.
  Qed.

  Lemma is_plain : plain_covering (named name I T).
  Proof. do 2 (split; [easy|]). split; now intros ? (? & <- & _)%in_map_iff. Qed.

  (** * Covering *)

  (** With no upgrades, each edge of a walk adds 1. *)
  Lemma covered_says X v : feasible (as_real I) X ->
    covered (as_real I) X v <->
    exists site, In site (sites X) /\ (site = v \/ joined links (Z.of_nat site) (Z.of_nat v)).
  Proof.
    intros Bounded%feasible_bounded.
    assert (forall e a b, joins (as_real I) e a b -> len (as_real I) e - upgrade X e = 1)%R as One
      by (intros e a b [?%Bounded _]; fields_of_I; lra).
    split.
    - intros (site & d & ? & Walk & Near). exists site. split; [easy|]. rewrite <- joins_says.
      enough ((d = 0)%R /\ site = v \/ (d = 1)%R /\ (exists e, joins (as_real I) e site v) \/ (2 <= d)%R)
        as [[]|[[]|]] by (auto; fields_of_I; lra).
      clear Near. induction Walk as [|b c e d _ IH Joins]; [auto|]. rewrite (One _ _ _ Joins). right.
      destruct IH as [[-> ->]|[[-> _]|]]; [left; split; [lra | eauto] | right; lra ..].
    - intros (site & ? & [->|[e Joins]%joins_says]); [now apply (site_covered (proj1 (is_formed _ _ _ is_drawn)))|].
      exists site, 1%R. split; [easy|]. split; [|fields_of_I; lra].
      apply (walk_on _ _ _ _ _ e 0 _ (stay _ _ _) Joins). rewrite (One _ _ _ Joins). lra.
  Qed.
  Lemma asks_for_all X :
    (IZR T <= covered_weight (as_real I) X)%R <-> forall v, (v < nodes I)%nat -> covered (as_real I) X v.
  Proof.
    pose proof signs. rewrite <- (covers_everything (as_real I)), <- from_nat by easy. fields_of_I.
    now rewrite Z2Nat.id by lia.
  Qed.

  (** * From a dominating set to a solution *)

  Definition others (w : list Z) := filter (fun v => negb (contains w v)) (range n).
  Definition filled w := n :: w ++ map (entry 0 (others w)) (range (Z.min k n - size w)) ++ [].
  Definition placed w : solution Z := {| sites := map Z.to_nat (filled w); upgrade _ := 0 |}.

  Lemma enough_others w : accepts DOMINATING_SET graph w -> 0 <= Z.min k n - size w <= size (others w).
  Proof.
    pose proof signs. intros ([D Within] & ? & _).
    enough (size w <= size (range n) <= size (w ++ others w)) as Sizes by (rewrite size_app, size_range in Sizes; lia).
    split; apply no_more; try easy; [now intros v ?%Within%in_range|]. intros v V. apply in_or_app. unfold others.
    rewrite filter_In. destruct (contains_spec w v); auto.
  Qed.
  Lemma filled_picks w : accepts DOMINATING_SET graph w -> picks (n + 1) (filled w) /\ size (filled w) = Z.min k n + 1.
  Proof.
    pose proof signs. intros Accepted. pose proof (enough_others w Accepted). destruct Accepted as ([D Within] & _).
    unfold filled. rewrite app_nil_r, size_cons, size_app, size_map, size_range by easy. split; [|lia].
    set (filling := map _ _). assert (forall v, In v filling -> 0 <= v < n /\ ~ In v w) as New.
    { intros v (i & <- & ?%in_range)%in_map_iff.
      assert (In (entry 0 (others w) i) (others w)) as [?%in_range Out]%filter_In
        by (apply entry_in; lia). now destruct (contains_spec w (entry 0 (others w) i)). }
    split; [|intros v [|[?%Within|[? _]%New]%in_app_or]; lia].
    constructor; [intros [?%Within|[? _]%New]%in_app_or; lia|]. apply distinct_app. split; [easy|].
    split; [|now intros v ? ?%New]. apply distinct_on; [|easy]. intros i j ?%in_range ?%in_range.
    apply entries_differ; [apply picks_kept | lia ..].
  Qed.

  Lemma forward_is w : accepts DOMINATING_SET graph w -> forward graph w = spelt name I (placed w) [].
  Proof.
    intros Accepted. pose proof (enough_others w Accepted). destruct (filled_picks w Accepted) as [[_ Within] _].
    unfold forward, spelt. cbn [placed sites]. rewrite map_map.
    rewrite (map_ext_in _ (fun v => Label "v" (Some v))) by (intros v ?%Within; unfold name; now rewrite Z2Nat.id).
    set (made := new_Solution (map _ (filled w)) _). evaluate. fold (others w). open_members. lia.
  Qed.

  Lemma forward_works w : accepts DOMINATING_SET graph w -> meets (as_real I) (IZR T) (real_solution (placed w)).
  Proof.
    pose proof signs. intros Accepted. destruct (filled_picks w Accepted) as [[D Within] Size].
    assert (feasible (as_real I) (real_solution (placed w))) as Feasible.
    { unfold feasible, spend. cbn [real_solution placed sites upgrade]. fields_of_I. repeat apply conj.
      - apply distinct_on; [|easy]. intros a b ?%Within ?%Within. lia.
      - rewrite map_size. unfold size in Size. lia.
      - intros site (v & <- & ?%Within)%in_map_iff. lia.
      - intros. lra.
      - rewrite total_zero; intros; lra. }
    split; [easy|]. apply asks_for_all. intros v V. apply (covered_says _ _ Feasible). fields_of_I.
    cbn [real_solution placed sites]. destruct (Z.eq_dec (Z.of_nat v) n); [exists v; split; [left; lia | now left]|].
    destruct Accepted as ([_ Picks] & _ & Dominates), (Dominates (Z.of_nat v)) as (a & A & Near); [lia|].
    exists (Z.to_nat a). split; [apply in_map; unfold filled; auto with datatypes|]. apply Picks in A.
    rewrite Z2Nat.id by easy. destruct Near; [left; lia | now right].
  Qed.

  (** * From a solution to a dominating set *)

  Definition chosen (X : solution R) := filter (fun v => member (Z.to_nat v) (sites X)) (range n).

  Lemma backward_is X : backward graph X = Some (chosen (read name I T X)).
  Proof.
    unfold backward. evaluate. apply filter_ext_in. intros v V%in_range.
    assert (Z.to_nat v < nodes I)%nat as Node by (fields_of_I; lia).
    replace (Label "v" (Some v)) with (name (Z.to_nat v)) by (unfold name; now rewrite Z2Nat.id).
    revert Node. generalize (Z.to_nat v). intros u Node. cbn [read sites].
    destruct (contains_spec (Solution_facilities X) (name u)) as [In|Out],
      (member_spec u (map (node (named name I T)) (Solution_facilities X)))
      as [Site|Site]; try easy.
    - destruct Site. rewrite <- (node_named _ _ _ is_drawn u Node) at 1. now apply in_map.
    - apply in_map_iff in Site as (x & Is & ?). destruct Out. replace (name u) with x; [easy|].
      unfold node in Is. rewrite labels_are in Is. rewrite <- (position_found (map name (below (nodes I))) x), Is;
        [now apply nth_below | now rewrite Is, map_size, below_size].
  Qed.

  Lemma backward_works X : meets (as_real I) (IZR T) X -> accepts DOMINATING_SET graph (chosen X).
  Proof.
    pose proof signs. intros [Feasible Weight]. rewrite asks_for_all in Weight.
    assert (forall v, 0 <= v <= n -> exists site, In site (sites X) /\
      (Z.of_nat site = v \/ joined links (Z.of_nat site) v)) as Covered.
    { intros v ?. destruct (proj1 (covered_says X (Z.to_nat v) Feasible)) as (site & ? & Near);
        [apply Weight; fields_of_I; lia|].
      exists site. rewrite Z2Nat.id in Near by easy. split; [easy|]. destruct Near; [left; lia | now right]. }
    assert (forall v, In v (chosen X) <-> 0 <= v < n /\ In (Z.to_nat v) (sites X)) as Members.
    { intros v. unfold chosen. rewrite filter_In, in_range. now destruct (member_spec (Z.to_nat v) (sites X)). }
    split; [apply picks_kept|]. split.
    - (* The further node has a facility of its own, which is not among the chosen. *)
      assert (size (n :: chosen X) <= size (map Z.of_nat (sites X))) as Sizes.
      { apply no_more; [constructor; [intros [? _]%Members; lia | apply picks_kept]|].
        intros v [<-|[? Site]%Members]; apply in_map_iff.
        - destruct (Covered n) as (site & ? & [|?%(joined_within _ _ (proj1 source_facts))]); [lia | eauto | lia].
        - exists (Z.to_nat v). split; [lia | easy]. }
      rewrite size_cons, size_map in Sizes. destruct Feasible as (_ & Count & _). unfold size at 2 in Sizes.
      fields_of_I. lia.
    - intros v V. destruct (Covered v) as (site & ? & Near); [lia|]. exists (Z.of_nat site). split; [|easy].
      apply Members. rewrite Nat2Z.id. split; [|easy]. destruct Near as [|?%(joined_within _ _ (proj1 source_facts))];
        lia.
  Qed.
End Code.

Theorem proof : dominating_set_up_mclp build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n links k] Allowed. pose proof (is_drawn _ _ _ Allowed) as Drawn.
  eexists. split; [now apply build_is|]. split; [now apply named_allowed|]. split; [apply is_plain|]. split; [|split].
  - intros w Accepted. rewrite forward_is by easy. apply spelt_accepted; [easy | now apply forward_works|].
    now split; [constructor|].
  - intros X Accepted. eexists. split; [now apply backward_is | now apply backward_works, read_meets].
  - intros [Across _]. split; [intros (Y & _ & ?)%Across; eexists; eassumption|].
    intros (Y & Meets)%(named_yes _ _ _ Drawn). eexists. exact (backward_works _ _ _ Allowed Y Meets).
Qed.
