(** From a gadget whose nodes are numbers to the Python Instance, whose nodes are labels. *)

From UpMCLP Require Export Walks Running.

Record agree (I J : instance R) : Prop := {
  same_nodes : nodes J = nodes I;
  same_edges : edges J = edges I;
  same_limits : radius J = radius I /\ budget J = budget I /\ facilities J = facilities I;
  same_weight v : (v < nodes I)%nat -> weight J v = weight I v;
  same_edge e : (e < edges I)%nat -> source J e = source I e /\ target J e = target I e /\
    len J e = len I e /\ max_upgrade J e = max_upgrade I e /\ cost J e = cost I e
}.

Lemma agree_back I J : agree I J -> agree J I.
Proof.
  intros [N M ? W E]. split; [easy .. | |]; rewrite ?N, ?M.
  - now intros v ?%W.
  - now intros e ?%E.
Qed.

Section Agree.
  Context {I J : instance R} (Same : agree I J).
  Local Ltac transfer := destruct Same as [N M (Radius & Budget & Count) W E]; rewrite ?N, ?M, ?Radius, ?Budget, ?Count.
  Local Ltac edge e := destruct (same_edge _ _ Same e ltac:(assumption)) as (? & ? & ? & ? & ?).

  Lemma joins_too e a b : joins I e a b -> joins J e a b.
  Proof. intros []. edge e. split; [now rewrite (same_edges _ _ Same) | lia]. Qed.
  Lemma uniform_too : (uniform (nodes I) (weight I) -> uniform (nodes J) (weight J)) /\
    (uniform (edges I) (cost I) -> uniform (edges J) (cost J)) /\
    (uniform (edges I) (max_upgrade I) -> uniform (edges J) (max_upgrade J)).
  Proof.
    transfer. repeat split; intros [x All]; exists x; intros i L; rewrite <- (All i L);
      now first [apply W | apply E].
  Qed.
  Lemma formed_too : well_formed I /\ strict I -> well_formed J /\ strict J.
  Proof.
    unfold well_formed, strict. transfer. intros ((Edges & Nodes & ?) & ? & Below).
    repeat apply conj; try easy; intros i L; [| rewrite W; auto |]; destruct (E i L) as (A & B & -> & -> & C);
      rewrite ?A, ?B, ?C; auto.
  Qed.
  Lemma small_too limit : numbers_at_most limit I -> numbers_at_most limit J.
  Proof.
    unfold numbers_at_most. transfer. intros (? & ? & Nodes & Edges). repeat apply conj; try easy; intros i L.
    - rewrite W; auto.
    - destruct (E i L) as (_ & _ & -> & _ & ->). auto.
  Qed.
  Lemma walk_too delta other a b d : (forall e, (e < edges I)%nat -> other e = delta e) ->
    walk I delta a b d -> walk J other a b d.
  Proof.
    intros Upgrades. induction 1 as [|b c e d _ IH Joins]; [constructor|].
    eapply walk_on; [exact IH | now apply joins_too, Joins |].
    destruct Joins. edge e. rewrite Upgrades by easy. congruence.
  Qed.
  Lemma covered_too X Y v : sites Y = sites X -> (forall e, (e < edges I)%nat -> upgrade Y e = upgrade X e) ->
    covered I X v -> covered J Y v.
  Proof.
    intros Sites Upgrades (site & d & ? & Walk & Near). exists site, d.
    rewrite Sites, (proj1 (same_limits _ _ Same)). eauto using walk_too.
  Qed.
End Agree.

Lemma meets_too I J T X Y : agree I J -> sites Y = sites X ->
  (forall e, (e < edges I)%nat -> upgrade Y e = upgrade X e) -> meets I T X -> meets J T Y.
Proof.
  intros Same Sites Upgrades. pose proof Same as [N M (_ & Budget & Count) W E].
  unfold meets, feasible, spend, covered_weight.
  rewrite N, M, Budget, Count, Sites. intros ((? & ? & ? & Bounds & Spend) & Weight). repeat apply conj; auto.
  - intros e L. destruct (E e L) as (_ & _ & _ & -> & _). rewrite Upgrades; auto.
  - erewrite total_ext; [exact Spend|]. intros e L%in_below. destruct (E e L) as (_ & _ & _ & _ & ->).
    now rewrite Upgrades.
  - erewrite total_ext; [exact Weight|]. intros v L%in_below. rewrite W by easy. cbv beta.
    pose proof (covered_too Same X Y v Sites Upgrades).
    pose proof (covered_too (agree_back _ _ Same) Y X v (eq_sym Sites) ltac:(rewrite M; symmetry; auto)). whens; tauto.
Qed.

(** No edge is a loop, and no two are parallel. *)
Definition simple {T} (I : instance T) := forall e f, (e < edges I -> f < edges I ->
  (source I e = source I f /\ target I e = target I f -> e = f) /\
  ~ (source I e = target I f /\ target I e = source I f))%nat.

Section Named.
  Context (name : nat -> label) (I : instance Z) (T : Z).

  Definition named_nodes n := map (fun v => (name v, weight I v)) (below n).
  Definition ends e := (name (source I e), name (target I e)).
  Definition named_edge e := Build_Edge (name (source I e)) (name (target I e)) (len I e) (max_upgrade I e) (cost I e).
  Definition named_edges m := map named_edge (below m).
  Definition named := Build_Instance (Dict (named_nodes (nodes I))) (named_edges (edges I))
    (radius I) (budget I) (Z.of_nat (facilities I)) T.
  Definition read (X : Solution) : solution R := {|
    sites := map (node named) (Solution_facilities X);
    upgrade e := Q2R (upgrade_between X (name (source I e)) (name (target I e)))
  |}.
  (** The call that makes the solution X, with an upgrade for each listed edge. *)
  Definition spelt (X : solution Z) (listed : list nat) :=
    new_Solution (map name (sites X)) (dict_of (map (fun e => (ends e, upgrade X e)) listed)).
  Definition lists (X : solution Z) listed :=
    NoDup listed /\ (forall e, In e listed -> (e < edges I)%nat) /\ forall e, ~ In e listed -> upgrade X e = 0.

  Record drawn : Prop := {
    own_labels v w : (v < nodes I)%nat -> (w < nodes I)%nat -> name v = name w -> v = w;
    is_formed : well_formed (as_real I) /\ strict (as_real I);
    is_simple : simple I;
    threshold_sign : 0 <= T
  }.

  Lemma next_node n key w : (key, w) = (name n, weight I n) ->
    store (dict_of (named_nodes n)) key w = dict_of (named_nodes (S n)).
  Proof. intros E. unfold named_nodes. now rewrite dict_last, E, below_last, map_app. Qed.
  Lemma next_edge m : named_edges m ++ [named_edge m] = named_edges (S m).
  Proof. unfold named_edges. now rewrite below_last, map_app. Qed.

  Context (Drawn : drawn).

  Lemma edge_in_integers e : (e < edges I)%nat ->
    (source I e < nodes I /\ target I e < nodes I)%nat /\ 0 <= max_upgrade I e <= len I e /\ 0 < cost I e.
  Proof. intros (? & ? & [?%le_IZR ?%le_IZR] & ?%lt_IZR)%(proj1 (proj1 (is_formed Drawn))). easy. Qed.
  Lemma rest_in_integers : (forall v, (v < nodes I)%nat -> 0 <= weight I v) /\
    0 <= radius I /\ 0 <= budget I /\ (1 <= facilities I <= nodes I)%nat.
  Proof.
    destruct (is_formed Drawn) as [(_ & W & ?%le_IZR & ?%le_IZR & ?) _]. split; [now intros v ?%W%le_IZR | easy].
  Qed.

  Lemma edge_made e a b l u c : (e < edges I)%nat -> Build_Edge a b l u c = named_edge e ->
    new_Edge a b l u c = Some (named_edge e).
  Proof. intros ?%edge_in_integers. apply made. cbn. eapply by_test; [read_test | lia]. Qed.

  Lemma labels_are : keys (Instance_weights named) = map name (below (nodes I)).
  Proof. apply map_map. Qed.
  Lemma node_named v : (v < nodes I)%nat -> node named (name v) = v.
  Proof.
    intros V. unfold node. rewrite labels_are. unfold below.
    enough (forall k a, (a <= v < a + k)%nat -> position (map name (seq a k)) (name v) = (v - a)%nat) as -> by lia.
    induction k; intros; [lia|]. cbn [seq map position]. destruct (same_spec (name v) (name a)) as [E|].
    - apply (own_labels Drawn) in E; lia.
    - assert (v <> a) by congruence. rewrite IHk; lia.
  Qed.
  Lemma ends_apart e f : (e < edges I)%nat -> (f < edges I)%nat ->
    (ends e = ends f -> e = f) /\ ends e <> (snd (ends f), fst (ends f)).
  Proof.
    intros E F. generalize (is_simple Drawn e f E F) (edge_in_integers e E) (edge_in_integers f F). intros.
    split; intros [= A B]; apply (own_labels Drawn) in A, B; lia.
  Qed.
  Lemma in_both_ways p : In p (flat_map both_ways (named_edges (edges I))) <->
    exists e, (e < edges I)%nat /\ (ends e = p \/ (snd (ends e), fst (ends e)) = p).
  Proof.
    unfold named_edges. rewrite flat_after, in_flat_map.
    split; intros (e & E & ?); exists e; rewrite in_below in *; cbn in *; tauto.
  Qed.

  Lemma labels_differ : NoDup (map fst (named_nodes (nodes I))).
  Proof.
    unfold named_nodes. rewrite map_map.
    apply distinct_on; [|easy]. intros v w ?%in_below ?%in_below. now apply (own_labels Drawn).
  Qed.

  Lemma is_valid : valid_Instance named = true.
  Proof.
    destruct rest_in_integers as (Weights & ?). pose proof (threshold_sign Drawn). unfold valid_Instance, named.
    eapply by_test; [read_test|]. cbv [length_of dict_length entries]. unfold named_nodes at 4.
    rewrite size_map, size_below.
    repeat apply conj; try lia.
    - exact labels_differ.
    - now intros ? (v & <- & ?%in_below%Weights)%in_map_iff.
    - unfold named_edges. rewrite flat_after. apply distinct_flat; [easy | |].
      + intros e E%in_below. destruct (ends_apart e e E E). repeat constructor; cbn in *; intuition.
      + intros e f p E%in_below F%in_below. destruct (ends_apart e f E F) as [Equal Across]. unfold ends in *. cbn in *.
        intros [<-|[<-|[]]] [?|[?|[]]]; first [apply Equal; congruence | destruct Across; congruence].
    - intros p (e & ?%edge_in_integers & In)%in_both_ways. change (keys _) with (keys (Instance_weights named)).
      rewrite labels_are. destruct In as [<-| <-]; cbn [ends fst snd]; now apply in_map, in_below.
  Qed.

  Lemma nodes_listed : dict_of (named_nodes (nodes I)) = Dict (named_nodes (nodes I)).
  Proof. apply dict_plain, labels_differ. Qed.

  Lemma instance_made weights l R B p T' :
    Build_Instance weights l R B p T' = Build_Instance (dict_of (named_nodes (nodes I))) (named_edges (edges I))
      (radius I) (budget I) (Z.of_nat (facilities I)) T -> new_Instance weights l R B p T' = Some named.
  Proof. intros E. apply made; [exact is_valid | now rewrite E, nodes_listed]. Qed.

  Lemma edge_named e : (e < edges I)%nat -> edge named e = named_edge e.
  Proof. apply nth_below. Qed.

  Lemma it_agrees : agree (as_real I) (network named).
  Proof.
    split; cbn [network as_real nodes edges source target len max_upgrade cost weight radius budget facilities].
    - cbn. unfold named_nodes. now rewrite map_size, below_size.
    - cbn. unfold named_edges. now rewrite map_size, below_size.
    - cbn. now rewrite Nat2Z.id.
    - intros. cbn. unfold named_nodes. now rewrite map_map, nth_below.
    - intros e E. destruct (edge_in_integers e E). rewrite edge_named by easy.
      cbn [named_edge Edge_source Edge_target]. now rewrite !node_named.
  Qed.

  Lemma named_allowed : allowed UP_MCLP named.
  Proof. split; [exact is_valid | apply (formed_too it_agrees), Drawn]. Qed.

  Lemma named_yes : yes UP_MCLP named -> exists X, meets (as_real I) (IZR T) X.
  Proof. intros [X Meets]. exists X. revert Meets. apply meets_too; auto using agree_back, it_agrees. Qed.

  Lemma read_meets X : accepts UP_MCLP named X -> meets (as_real I) (IZR T) (read X).
  Proof.
    intros [_ Meets]. revert Meets. apply meets_too; auto using agree_back, it_agrees.
    rewrite (same_edges _ _ it_agrees). intros e E. cbn [plan upgrade]. now rewrite edge_named.
  Qed.

  Lemma spelt_accepted X listed : meets (as_real I) (IZR T) (real_solution X) -> lists X listed ->
    exists Y, spelt X listed = Some Y /\ accepts UP_MCLP named Y.
  Proof.
    intros Meets (Distinct & Range & Rest). unfold spelt, new_Solution. rewrite dict_plain.
    2: { rewrite map_map. apply distinct_on; [|easy]. intros e f ?%Range ?%Range. now apply ends_apart. }
    eexists. split; [reflexivity|]. cbn [entries]. rewrite map_map. set (d := Dict _).
    assert (keys d = map ends listed) as Keys by apply map_map.
    assert (forall e, (e < edges I)%nat -> ~ In (snd (ends e), fst (ends e)) (keys d)) as OneWay.
    { rewrite Keys. intros e E (f & Equal & F%Range)%in_map_iff. now apply (ends_apart f e). }
    split.
    - intros a b. cbn [Solution_upgrades]. rewrite Keys at 1. intros (e & [= <- <-] & E%Range)%in_map_iff.
      split; [apply in_both_ways; eauto | exact (OneWay e E)].
    - generalize Meets. apply meets_too; [exact it_agrees | |];
        cbn [plan sites upgrade real_solution Solution_facilities].
      + rewrite map_map, <- map_id. apply map_ext_in. intros v V. now apply node_named, Meets.
      + intros e E. rewrite edge_named by easy. unfold upgrade_between.
        cbn [Solution_upgrades named_edge Edge_source Edge_target].
        generalize (lookup_cases d (ends e)) (lookup_cases d (snd (ends e), fst (ends e))). cbn [ends fst snd].
        unfold ends at 1.
        destruct (lookup d (name (source I e), _)).
        * intros (f & [Equal <-]%pair_equal_spec & F%Range)%in_map_iff _.
          rewrite (proj1 (ends_apart f e F E) Equal). apply real_inject.
        * destruct (lookup d _); [now intros _ ?%(in_map fst)%(OneWay e E)|]. rewrite Keys. intros Out _.
          rewrite Rest by auto using in_map. apply (real_inject 0).
  Qed.

  Lemma either_way X a b : names_edges named X -> upgrade_between X a b = upgrade_between X b a.
  Proof.
    intros Names. unfold upgrade_between.
    generalize (lookup_cases (Solution_upgrades X) (a, b)) (lookup_cases (Solution_upgrades X) (b, a)).
    destruct (lookup _ (a, b)), (lookup _ (b, a)); try easy. now intros ?%(in_map fst)%Names ?%(in_map fst).
  Qed.
End Named.

Lemma picks_positions n w : picks (Z.of_nat n) w <->
  exists M, w = map Z.of_nat M /\ NoDup M /\ forall i, In i M -> (i < n)%nat.
Proof.
  split.
  - intros [D In]. exists (map Z.to_nat w). split; [|split].
    + rewrite map_map, <- map_id at 1. apply map_ext_in. intros i ?%In. lia.
    + apply distinct_on; [|easy]. intros i j ?%In ?%In. lia.
    + intros i (j & <- & ?%In)%in_map_iff. lia.
  - intros (M & -> & D & In). split; [apply distinct_map; [lia | easy]|]. intros i (j & <- & ?%In)%in_map_iff. lia.
Qed.

Lemma paid_enough z (amount : Q) : at_most (whole z) amount = at_most (whole z) (Q2R amount).
Proof. apply eq_true_iff_eq. now rewrite !real_at_most, !real_whole. Qed.
