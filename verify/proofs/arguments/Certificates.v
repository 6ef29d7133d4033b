(** Up-MCLP with integer data has short certificates, exactly for its YES answers.

    A certificate gives the sites, whole upgrades, and arrivals: nodes, each with the length of a walk
    from a site. Every arrival that is no site follows an earlier one by one edge. So no route needs
    to be written out, and one arrival for each covered node is enough. *)

From UpMCLP Require Import Integrality.
From UpMCLP Require Export Walks Sizes NPStatements.
Open Scope Z_scope.

Section Traced.
  Context {A : Type} (first : A -> Prop) (leads : A -> A -> Prop).

  Definition traced (l : list A) := forall entry, In entry (enumerate l 0) ->
    first (snd entry) \/ exists earlier,
      In earlier (enumerate l 0) /\ fst earlier < fst entry /\ leads (snd earlier) (snd entry).

  Lemma enumerate_last (l : list A) a : forall start,
    enumerate (l ++ [a]) start = enumerate l start ++ [(start + size l, a)].
  Proof. induction l; intros; cbn [app enumerate]; [now rewrite Z.add_0_r | rewrite IHl, size_cons; alike]. Qed.

  Lemma traced_last l a : traced (l ++ [a]) <-> traced l /\ (first a \/ exists b, In b l /\ leads b a).
  Proof.
    unfold traced. rewrite enumerate_last. setoid_rewrite in_app_iff. cbn [In]. split.
    - intros All. split.
      + intros [i b] In. destruct (All (i, b)) as [|(c & [|[<-|[]]] & ? & ?)]; eauto 6.
        apply in_enumerate in In. cbn [fst] in *. lia.
      + destruct (All (0 + size l, a)) as [|([j b] & [[]%in_enumerate|[[= <- <-]|[]]] & ? & ?)]; eauto.
        cbn [fst] in *. lia.
    - intros [All Last] entry [[|(b & ? & ?)]%All|[<-|[]]]; eauto 6.
      destruct Last as [|(b & (j & J & <-)%(in_entry a) & ?)]; [now left | right].
      exists (0 + j, Decision.entry a l j). split; [left | cbn [fst]; split; [lia | easy]].
      rewrite (enumerate_out a). apply in_map_iff. exists j. now rewrite in_range.
  Qed.
End Traced.

Lemma position_inside labels a other : In a labels ->
  (position labels a < length labels)%nat /\ nth (position labels a) labels other = a.
Proof.
  induction labels as [|b labels IH]; [easy|]. cbn [position length]. destruct (same_spec a b) as [->|].
  - split; [lia | easy].
  - intros [|[]%IH]; [congruence | split; [lia | easy]].
Qed.

(** The integer that a real is, if it is one. *)
Definition as_integer (r : R) : Z := floor r.
Lemma as_integer_of z : as_integer (IZR z) = z.
Proof.
  destruct (real_floor (IZR z)) as [?%le_IZR Above]. rewrite <- plus_IZR in Above.
  apply lt_IZR in Above. unfold as_integer. lia.
Qed.

Section Certificates.
  Context (x : Instance).
  Notation I := (network x).
  Notation labels := (keys (Instance_weights x)).

  Definition name (v : nat) := nth v labels (Label String.EmptyString None).
  Definition demand (v : nat) := nth v (map snd (entries (Instance_weights x))) 0.
  Definition links (delta : nat -> Z) :=
    map (fun e => (Edge_source (edge x e), Edge_target (edge x e), Edge_length (edge x e) - delta e)) (below (edges I)).
  Definition leads (links : list (label * label * Z)) (a b : label * Z) :=
    In (fst a, fst b, snd b - snd a) links \/ In (fst b, fst a, snd b - snd a) links.
  Definition are_walks places delta :=
    traced (fun a => In a (map (fun s : label => (s, 0)) places)) (leads (links delta)).
  Definition is_near (arrivals : list (label * Z)) (v : nat) :=
    contains (map fst (filter (fun a => snd a <=? Instance_radius x) arrivals)) (name v).

  (** What the verifier checks. [delta e] is the upgrade of edge e. *)
  Record shows (places : list label) (delta : nat -> Z) (arrivals : list (label * Z)) : Prop := {
    are_sites : (size places = Instance_facilities x /\ incl places labels) /\ NoDup places;
    keep_bounds : forall e, In e (below (edges I)) -> 0 <= delta e <= Edge_max_upgrade (edge x e);
    keep_budget : sum (below (edges I)) (fun e => Edge_cost (edge x e) * delta e) <= Instance_budget x;
    walked : are_walks places delta arrivals;
    is_enough : Instance_threshold x <= sum (filter (is_near arrivals) (below (nodes I))) demand
  }.
  Definition certifies '((places, upgrades, arrivals) : certificate) :=
    length upgrades = edges I /\ shows places (fun e => nth e upgrades 0) arrivals.

  Context (Allowed : allowed UP_MCLP x).
  Let WF : well_formed I := proj1 (proj2 Allowed).

  Lemma count_labels : length labels = nodes I.
  Proof. apply map_size. Qed.
  Lemma is_valid : NoDup labels /\ 1 <= Instance_facilities x /\
    forall e, (e < edges I)%nat -> In (Edge_source (edge x e)) labels /\ In (Edge_target (edge x e)) labels.
  Proof.
    generalize (proj1 Allowed). clear. destruct x as [weights all r b p t]. unfold valid_Instance, edge.
    cbn [network edges Instance_weights Instance_edges Instance_facilities]. intros Valid.
    eassert (_ = true <-> _) as Says
      by (lazymatch type of Valid with ?test = true => instantiate (2 := test) end; read_test).
    apply Says in Valid as (((((((? & _) & _) & Ends) & _) & _) & _) & ?). split; [easy|]. split; [lia|].
    intros e E. set (one := nth e all _). assert (In one all) by now apply nth_In.
    split; [apply (Ends (Edge_source one, Edge_target one)) | apply (Ends (Edge_target one, Edge_source one))];
      apply in_flat_map; exists one; cbn; auto.
  Qed.
  Lemma name_of_node a : In a labels -> (node x a < nodes I)%nat /\ name (node x a) = a.
  Proof. rewrite <- count_labels. apply position_inside. Qed.
  Lemma node_of_name v : (v < nodes I)%nat -> In (name v) labels /\ node x (name v) = v.
  Proof.
    rewrite <- count_labels. intros V. assert (In (name v) labels) as In by now apply nth_In. split; [easy|].
    destruct (position_inside _ _ (Label String.EmptyString None) In).
    now apply (proj1 (NoDup_nth labels (Label String.EmptyString None)) (proj1 is_valid)).
  Qed.
  Lemma spend_in_reals delta :
    IZR (sum (below (edges I)) (fun e => Edge_cost (edge x e) * delta e)) = spend I (fun e => IZR (delta e)).
  Proof. rewrite sum_in_reals. apply total_ext. intros. apply mult_IZR. Qed.

  (** A certificate is right. *)
  Lemma arrivals_are_walks places delta arrivals : are_walks places delta arrivals ->
    forall a, In a arrivals -> exists site, In site places /\
      walk I (fun e => IZR (delta e)) (node x site) (node x (fst a)) (IZR (snd a)).
  Proof.
    induction arrivals as [|last arrivals IH] using rev_ind; [easy|].
    intros [Earlier Last]%traced_last a [|[<-|[]]]%in_app_iff; [now apply IH|].
    destruct Last as [(site & <- & ?)%in_map_iff|(b & (site & ? & Walk)%(IH Earlier) & Link)]; exists site.
    - split; [easy | constructor].
    - split; [easy|]. destruct Link as [Link|Link]; apply in_map_iff in Link as (e & [= A B Length] & ?%in_below);
        apply (walk_on _ _ _ _ _ e _ _ Walk); rewrite <- ?A, <- ?B; try (split; cbn [source target network]; auto);
        cbn [len network]; rewrite <- minus_IZR, <- plus_IZR; f_equal; lia.
  Qed.

  Theorem certificate_is_right c : certifies c -> yes UP_MCLP x.
  Proof.
    destruct c as [[places upgrades] arrivals]. intros [_ [[[Count Inside] Different] Bounds Budget Walks Enough]].
    exists {| sites := map (node x) places; upgrade e := IZR (nth e upgrades 0) |}.
    split; [repeat apply conj; cbn [sites upgrade]|].
    - apply distinct_on; [|easy]. intros a b [_ A]%Inside%name_of_node [_ B]%Inside%name_of_node ?. congruence.
    - rewrite map_size. cbn [facilities network]. unfold size in Count. lia.
    - now intros ? (a & <- & ?%Inside%name_of_node)%in_map_iff.
    - intros e ?%in_below%Bounds. split; now apply IZR_le.
    - rewrite <- spend_in_reals. now apply IZR_le.
    - apply IZR_le in Enough. rewrite sum_in_reals in Enough. apply (Rle_trans _ _ _ Enough), (covers_at_least WF).
      + now apply NoDup_filter.
      + intros v [V%in_below (a & Named & [In ?%Z.leb_le]%filter_In)%contains_says%in_map_iff]%filter_In.
        split; [easy|].
        destruct (arrivals_are_walks _ _ _ Walks a In) as (site & ? & Walk).
        rewrite Named, (proj2 (node_of_name v V)) in Walk.
        exists (node x site), (IZR (snd a)). split; [now apply in_map|]. split; [easy | now apply IZR_le].
  Qed.

  (** A solution with whole upgrades has a certificate. It lists nodes at their shortest distances. *)
  Section Writing.
    Context (X : solution R) (F : feasible I X) (delta : nat -> Z) (distance : nat -> R).
    Context (Whole : forall e, (e < edges I)%nat -> upgrade X e = IZR (delta e)).
    Context (Shortest : forall site v d, In site (sites X) -> walk I (upgrade X) site v d ->
      (distance v <= d)%R /\ exists nearest, In nearest (sites X) /\ walk I (upgrade X) nearest v (distance v)).

    Definition arrival v := (name v, as_integer (distance v)).
    Definition in_order (vs : list nat) := NoDup vs /\ are_walks (map name (sites X)) delta (map arrival vs) /\
      forall v, In v vs -> (v < nodes I)%nat /\ 0 <= as_integer (distance v) <= Instance_radius x.

    Lemma one_more vs v z : in_order vs -> (v < nodes I)%nat -> distance v = IZR z -> (0 <= IZR z <= radius I)%R ->
      In (name v, z) (map (fun s => (s, 0)) (map name (sites X))) \/
        (exists b, In b vs /\ leads (links delta) (arrival b) (name v, z)) ->
      exists more, in_order more /\ incl (v :: vs) more.
    Proof.
      intros Order V Is [?%le_IZR ?%le_IZR] Why. destruct (classic (In v vs)); [exists vs; auto with datatypes|].
      destruct Order as (? & ? & Each). exists (vs ++ [v]). split; [repeat apply conj | auto with datatypes].
      - apply (Permutation_NoDup (Permutation_cons_append _ _)). now constructor.
      - rewrite map_app. apply traced_last. split; [easy|]. unfold arrival at 1 3. rewrite Is, as_integer_of.
        destruct Why as [|(b & ? & ?)]; eauto using in_map.
      - intros u [|[<-|[]]]%in_app_iff; [auto | now rewrite Is, as_integer_of].
    Qed.

    (** Each part of a shortest walk is a shortest walk. So its nodes can be listed in turn. *)
    Lemma along_a_walk vs site v d : in_order vs -> In site (sites X) -> walk I (upgrade X) site v d ->
      distance v = d -> (d <= radius I)%R -> integer d /\ exists more, in_order more /\ incl (v :: vs) more.
    Proof.
      intros Order Site. induction 1 as [|b c e d Walk IH Joins]; intros Tight Near.
      - split; [now exists 0|]. apply (one_more _ _ 0); [easy | now apply F | easy | lra | left].
        now apply (in_map (fun s => (s, 0))), in_map.
      - pose proof Joins as [E Ends]. pose proof (new_length_nonneg WF (feasible_bounded F) e E).
        pose proof (walk_nonneg WF (feasible_bounded F) _ _ _ Walk).
        destruct (Shortest _ _ _ Site Walk) as (? & nearest & Nearest & Best).
        destruct (Shortest _ _ _ Nearest (step _ _ _ _ _ _ _ Best Joins)) as [? _].
        assert (distance b = d) as Before by lra. destruct IH as ([z ->] & more & More & Part); [easy | lra |].
        assert (IZR z + (len I e - upgrade X e) = IZR (z + (Edge_length (edge x e) - delta e)))%R as Sum
          by now rewrite plus_IZR, minus_IZR, Whole.
        apply incl_cons_inv in Part as [? Part]. split; [eexists; exact Sum|].
        edestruct (one_more more c) as (all & ? & [? ?]%incl_cons_inv);
          [easy | apply (joins_nodes WF _ _ _ Joins) | rewrite Tight; exact Sum | lra | right | ].
        + exists b. split; [easy|]. unfold leads, arrival. cbn [fst snd]. rewrite Before, as_integer_of, Z.add_simpl_l.
          destruct (proj2 (proj2 is_valid) e E) as [[_ A]%name_of_node [_ B]%name_of_node].
          destruct Ends as [[<- <-]|[<- <-]]; [left | right]; cbn [source target network]; rewrite A, B;
            apply in_map_iff; exists e; auto.
        + exists all. eauto using incl_cons, incl_tran.
    Qed.

    Lemma all_listed wanted : exists vs, in_order vs /\ forall v, In v wanted -> covered I X v -> In v vs.
    Proof.
      induction wanted as [|v wanted (vs & Order & All)]; [exists []; repeat split; now try constructor|].
      destruct (classic (covered I X v)) as [(site & d & Site & Walk & ?)|].
      - destruct (Shortest _ _ _ Site Walk) as (? & nearest & Nearest & Best).
        destruct (along_a_walk _ _ _ _ Order Nearest Best) as (_ & more & ? & Part); [easy | lra |].
        exists more. split; [easy|]. intros u [|] ?; apply Part; cbn; auto.
      - exists vs. split; [easy|]. intros u [<-|] ?; [easy | auto].
    Qed.

    Lemma written_down : (IZR (Instance_threshold x) <= covered_weight I X)%R ->
      exists vs, in_order vs /\ shows (map name (sites X)) delta (map arrival vs).
    Proof.
      intros Enough. destruct (all_listed (below (nodes I))) as (vs & Order & All). exists vs. split; [easy|].
      destruct F as (? & Count & Inside & Bounds & Budget). split; [repeat apply conj | | | apply Order |].
      - rewrite size_map. unfold size. rewrite Count. cbn [facilities network]. pose proof is_valid. lia.
      - now intros ? (v & <- & ?%Inside%node_of_name)%in_map_iff.
      - apply distinct_on; [|easy]. intros a b [_ A]%Inside%node_of_name [_ B]%Inside%node_of_name ?. congruence.
      - intros e E%in_below. specialize (Bounds e E). rewrite Whole in Bounds by easy. split; now apply le_IZR.
      - apply le_IZR. rewrite spend_in_reals. eapply Rle_trans; [|exact Budget].
        apply total_le. intros e ?%in_below. rewrite Whole by easy. lra.
      - apply le_IZR, (Rle_trans _ _ _ Enough). rewrite sum_in_reals, total_filter. apply total_le. intros v V.
        pose proof (weight_nonneg WF v (proj1 (in_below _ _) V)). change (IZR (demand v)) with (weight I v).
        whens; [|destruct (is_near _ _); lra]. replace (is_near _ v) with true; [lra|].
        symmetry. apply contains_says, (in_map fst _ (arrival v)), filter_In.
        split; [now apply in_map, All | now apply Z.leb_le, Order, All].
    Qed.
  End Writing.

  Definition is_short (arrivals : list (label * Z)) :=
    size arrivals <= size labels /\ forall a, In a arrivals -> In (fst a) labels /\ 0 <= snd a <= Instance_radius x.

  Lemma shows_alike places delta other arrivals : (forall e, (e < edges I)%nat -> other e = delta e) ->
    shows places delta arrivals -> shows places other arrivals.
  Proof.
    intros Same [? Bounds ? ? ?]. split; [easy | | | | easy].
    - intros e E. rewrite Same by now apply in_below. auto.
    - erewrite sum_ext; [eassumption|]. intros e ?%in_below. now rewrite Same.
    - unfold are_walks. replace (links other) with (links delta); [easy|].
      apply map_ext_in. intros e ?%in_below. now rewrite Same.
  Qed.

  (** This is where Theorem 7 is needed: the answer may be YES by upgrades that are any reals. *)
  Theorem certificate_exists : yes UP_MCLP x -> exists c, certifies c /\ is_short (snd c).
  Proof.
    intros (Y & Feasible & Enough). destruct (Integrality.theorem_7 I WF) as (X & [F Best] & Whole).
    { repeat split; now eexists. }
    destruct (Search.distance_exists I X WF F) as [distance Shortest]. set (delta e := as_integer (upgrade X e)).
    destruct (written_down X F delta distance) as (vs & (? & _ & Each) & Shows); [|easy|apply Best in Feasible; lra|].
    { unfold delta. intros e [[z ->] _]%Whole. now rewrite as_integer_of. }
    exists (map name (sites X), map delta (below (edges I)), map (arrival distance) vs). split; split.
    - now rewrite map_size, below_size.
    - apply (shows_alike _ delta); [intros; now apply nth_below | easy].
    - cbn [snd]. rewrite size_map. apply inj_le. rewrite count_labels, <- (below_size (nodes I)).
      apply NoDup_incl_length; [easy|]. now intros v [?%in_below _]%Each.
    - now intros ? (v & <- & [?%node_of_name ?]%Each)%in_map_iff.
  Qed.
End Certificates.

(** Each number of a certificate is at most one of the instance, and each label is one of its labels. *)
Theorem certificates_fit : exists k, forall n x c,
  fits n 1 x -> certifies x c -> is_short x (snd c) -> fits n k c.
Proof.
  exists (both (both (listed 1 1) (listed 1 1)) (listed 1 (both 1 1))).
  intros n x [[places upgrades] arrivals] Fits [Count [[[_ Inside] Different] Bounds _ _ _]] [Few Each].
  assert (fits n 1 (Instance_weights x) /\ fits n 1 (Instance_edges x) /\ fits n 1 (Instance_radius x))
    as (Weights & Edges & Radius).
  { revert Fits. clear. destruct x as [a b c d e f]. unfold fits.
    change (bits (Build_Instance a b c d e f)) with (bits (a, b, c, d, e, f)). rewrite !bits_pair.
    cbn [Instance_weights Instance_edges Instance_radius]. lia. }
  set (labels := keys (Instance_weights x)) in *.
  assert (forall a, In a labels -> fits n 1 a) as Label.
  { intros ? ([a w] & <- & In)%in_map_iff. apply (fits_parts n 1 a w), (fits_member _ _ _ _ In Weights). }
  assert (forall A (l : list A), size l <= size labels -> few n 1 (size l)) as Nodes.
  { intros A l. unfold labels, keys. rewrite size_map. intros. apply (few_below _ _ _ _ (few_members _ _ _ Weights)).
    pose proof (size_sign l). lia. }
  assert (forall z limit, fits n 1 limit -> 0 <= z <= limit -> fits n 1 z) as Below.
  { intros z limit Limit ?. apply (fits_inside _ _ Limit), bits_up. lia. }
  apply (fits_made n (made_by_pairing _ _)); [apply (fits_made n (made_by_pairing _ _))|]; apply (fits_list n 1).
  - now apply Nodes, inj_le, NoDup_incl_length.
  - intros a In. now apply Label, Inside.
  - unfold size. rewrite Count. exact (few_members _ _ _ Edges).
  - intros ? (e & E & <-)%(In_nth _ _ 0). rewrite Count in E. eapply Below; [|now apply Bounds, in_below].
    apply (fits_inside n (edge x e)); [now apply (fits_member _ _ _ _ (nth_In _ _ E))|].
    destruct (edge x e) as [a b c d f]. change (bits d <= bits (a, b, c, d, f))%N. rewrite !bits_pair. lia.
  - now apply Nodes.
  - intros [a z] [A Z]%Each.
    apply (fits_made n (made_by_pairing a z)); [exact (Label _ A) | exact (Below _ _ Radius Z)].
Qed.
