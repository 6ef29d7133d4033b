(** From a tree with unit weights, given by each node's parent, to the Python Instance. *)

From UpMCLP Require Export Labelled.

Record rooted (V : Type) := {
  root : V;
  others : list V;
  parent : V -> V;
  length_above : V -> Z; bound_above : V -> Z; cost_above : V -> Z;
  label_of : V -> label;
  its_radius : Z; its_budget : Z; its_threshold : Z
}.
Arguments root {V}. Arguments others {V}. Arguments parent {V}. Arguments label_of {V}.
Arguments length_above {V}. Arguments bound_above {V}. Arguments cost_above {V}.
Arguments its_radius {V}. Arguments its_budget {V}. Arguments its_threshold {V}.

Section Tree.
  Context {V : Type} (t : rooted V).
  Notation all := (root t :: others t).
  Notation label := (label_of t).

  Definition ends_above v := (label (parent t v), label v).
  Definition edge_above v :=
    Build_Edge (label (parent t v)) (label v) (length_above t v) (bound_above t v) (cost_above t v).
  Definition in_python := Build_Instance (Dict (map (fun v => (label v, 1)) all)) (map edge_above (others t))
    (its_radius t) (its_budget t) 1 (its_threshold t).
  (** What is left of the edge above v. *)
  Definition rest (delta : V -> R) v := (IZR (length_above t v) - delta v)%R.

  Record grown : Prop := {
    labels_differ v w : label v = label w -> v = w;
    all_differ : NoDup all;
    no_cycle : exists rank : V -> nat,
      forall v, In v (others t) -> In (parent t v) all /\ (rank (parent t v) < rank v)%nat;
    edge_signs v : In v (others t) -> 0 <= bound_above t v < length_above t v /\ 1 <= cost_above t v;
    limit_signs : 0 < its_radius t /\ 0 <= its_budget t /\ 0 <= its_threshold t
  }.

  Definition affordable (delta : V -> R) :=
    (forall v, In v (others t) -> 0 <= delta v <= IZR (bound_above t v))%R /\
    (total (others t) (fun v => IZR (cost_above t v) * delta v) <= IZR (its_budget t))%R.
  Definition enough (near : V -> Prop) := (IZR (its_threshold t) <= total all (fun v => when (near v) 1))%R.

  (** All that is used of a solution: no height that the edges allow differs by more than the radius
      between its site and a node that it covers. *)
  Definition solves (delta : V -> R) := affordable delta /\ exists site near, In site all /\ enough near /\
    forall height : V -> R,
      (forall v, In v (others t) -> - rest delta v <= height v - height (parent t v) <= rest delta v)%R ->
      forall v, In v all -> near v -> (- IZR (its_radius t) <= height v - height site <= IZR (its_radius t))%R.

  Context (Grown : grown).

  Lemma downwards (P : V -> Prop) : P (root t) -> (forall v, In v (others t) -> P (parent t v) -> P v) ->
    forall v, In v all -> P v.
  Proof.
    intros Root Step. destruct (no_cycle Grown) as [rank Lower].
    induction v as [v IH] using (induction_ltof1 _ rank). intros [<-|In]; [easy|].
    apply Step, IH; now try apply Lower.
  Qed.
  Lemma parent_in v : In v (others t) -> In (parent t v) all.
  Proof. destruct (no_cycle Grown) as [rank Lower]. apply Lower. Qed.

  Local Notation m := (length (others t)).
  Definition node_at i := nth i all (root t).
  Definition number v := position (map label all) (label v).
  Definition numbered : instance Z := {|
    nodes := S m; edges := m; source e := number (parent t (node_at (S e))); target := S;
    len e := length_above t (node_at (S e)); max_upgrade e := bound_above t (node_at (S e));
    cost e := cost_above t (node_at (S e)); weight _ := 1;
    radius := its_radius t; budget := its_budget t; facilities := 1
  |}.
  Local Notation I := (as_real numbered).
  Local Notation name := (fun i => label (node_at i)).
  Local Ltac look := fields; cbn [numbered nodes edges source target len max_upgrade cost weight radius budget
    facilities real integers] in *.

  Lemma at_number v : In v all -> (number v < S m)%nat /\ node_at (number v) = v.
  Proof.
    unfold number, node_at. change (S m) with (length all). generalize all.
    induction l as [|w l IH]; [easy|]. cbn [map position]. intros In.
    destruct (same_spec (label v) (label w)) as [->%(labels_differ Grown)|]; [cbn; split; [lia | easy]|].
    destruct In as [->|[]%IH]; [easy|]. cbn. split; [lia | easy].
  Qed.
  Lemma at_once i j : (i < S m)%nat -> (j < S m)%nat -> node_at i = node_at j -> i = j.
  Proof. apply (NoDup_nth all), Grown. Qed.
  Lemma number_at i : (i < S m)%nat -> number (node_at i) = i.
  Proof. intros L. destruct (at_number (node_at i)); [now apply nth_In | now apply at_once]. Qed.
  Lemma lower_end e : (e < m)%nat -> In (node_at (S e)) (others t).
  Proof. exact (nth_In (others t) (root t) (n := e)). Qed.
  Lemma edge_to v : In v (others t) -> exists e, (e < m)%nat /\ v = node_at (S e).
  Proof. intros (e & ? & ?)%(In_nth _ _ (root t)). now exists e. Qed.
  Lemma others_are : others t = map (fun e => node_at (S e)) (below m).
  Proof. apply listed_out. Qed.
  Lemma all_are : all = map node_at (below (S m)).
  Proof. apply (listed_out (root t) all). Qed.

  Lemma is_named : named name numbered (its_threshold t) = in_python.
  Proof.
    unfold named, in_python, named_nodes, named_edges. f_equal; [now rewrite all_are, map_map|].
    rewrite others_are, map_map. apply map_ext_in. intros e [_ E]%in_below%lower_end%parent_in%at_number.
    unfold named_edge. look. now rewrite E.
  Qed.

  Lemma tree_drawn : drawn name numbered (its_threshold t).
  Proof.
    destruct (limit_signs Grown) as (Radius%IZR_lt & Budget%IZR_le & ?). split; [| | |easy].
    - intros v w ? ? ?%(labels_differ Grown). now apply at_once.
    - split; repeat apply conj; look; try (intros; lra); try lia; intros e E; pose proof (lower_end e E) as In;
        destruct (edge_signs Grown _ In) as ([?%IZR_le ?%IZR_lt] & ?%IZR_le); [|easy].
      apply parent_in, at_number in In as []. repeat split; first [lia | lra].
    - intros e f E F. look. split; [lia|]. intros [A B]. destruct (no_cycle Grown) as [rank Lower].
      destruct (Lower _ (lower_end e E)) as [[_ P]%at_number ?], (Lower _ (lower_end f F)) as [[_ Q]%at_number ?].
      rewrite A in P. rewrite <- B in Q. rewrite <- P, <- Q in *. lia.
  Qed.

  Lemma tree_allowed : allowed UP_MCLP in_python.
  Proof. rewrite <- is_named. apply named_allowed, tree_drawn. Qed.

  Lemma above_made v e : In v (others t) -> e = edge_above v -> checked valid_Edge e = Some (edge_above v).
  Proof. intros ?%(edge_signs Grown). apply made. cbn. eapply by_test; [read_test | lia]. Qed.

  Lemma tree_made y : y = Build_Instance (dict_of (map (fun v => (label v, 1)) all)) (map edge_above (others t))
    (its_radius t) (its_budget t) 1 (its_threshold t) -> checked valid_Instance y = Some in_python.
  Proof.
    intros ->. apply made; [apply tree_allowed|]. rewrite dict_plain; [easy|]. rewrite map_map.
    apply distinct_map; apply Grown.
  Qed.

  Lemma tree_agrees : agree I (network in_python).
  Proof. rewrite <- is_named. apply it_agrees, tree_drawn. Qed.

  Lemma link e : (e < m)%nat -> joins I e (number (parent t (node_at (S e)))) (number (node_at (S e))).
  Proof. intros. rewrite number_at by lia. split; auto. Qed.

  Lemma tree_shape : let J := network in_python in
    is_tree J /\ facilities J = 1%nat /\ uniform (nodes J) (weight J) /\ nodes J = S m.
  Proof.
    pose proof tree_agrees as Same. cbv zeta. unfold is_tree.
    split; [|split; [easy | split; [apply (uniform_too Same); constant | apply Same]]].
    rewrite (same_nodes _ _ Same), (same_edges _ _ Same). split; [easy|]. intros a b A B.
    set (to v := exists d, walk I (fun _ => 0%R) a (number v) d).
    assert (forall v, In v all -> to v <-> to (root t)) as Alike.
    { apply downwards; [easy|]. intros v (e & Link%link & ->)%edge_to <-.
      split; intros [d W]; eexists; eapply step; eauto using joins_back. }
    assert (to (node_at b)) as [d W].
    { apply Alike, (Alike (node_at a)); try now apply nth_In. eexists. rewrite number_at by easy. constructor. }
    rewrite number_at in W by easy. exists d. revert W. now apply (walk_too Same).
  Qed.

  Lemma tree_within limit : its_radius t <= limit -> its_budget t <= limit -> 1 <= limit ->
    (forall v, In v (others t) -> length_above t v <= limit /\ cost_above t v <= limit) ->
    numbers_at_most (IZR limit) (network in_python).
  Proof.
    intros ? ? ? Edges. apply (small_too tree_agrees).
    repeat apply conj; look; [| | | intros e []%lower_end%Edges; split]; intros; apply IZR_le; lia.
  Qed.

  Lemma tree_forward (delta : V -> Z) listed (depth : V -> R) :
    NoDup listed -> incl listed (others t) -> (forall v, In v (others t) -> ~ In v listed -> delta v = 0) ->
    affordable (fun v => IZR (delta v)) -> depth (root t) = 0%R ->
    (forall v, In v (others t) -> depth v = depth (parent t v) + rest (fun v => IZR (delta v)) v)%R ->
    enough (fun v => depth v <= IZR (its_radius t))%R ->
    exists Y, new_Solution [label (root t)] (dict_of (map (fun v => (ends_above v, delta v)) listed)) = Some Y /\
      accepts UP_MCLP in_python Y.
  Proof.
    intros Distinct Inside Zero [Bounds Spend] Top Step Enough.
    set (X := {| sites := [O]; upgrade e := if (e <? m)%nat then delta (node_at (S e)) else 0 |}).
    assert (forall e, (e < m)%nat -> upgrade X e = delta (node_at (S e))) as Up.
    { intros e E%Nat.ltb_lt. cbn [X upgrade]. now rewrite E. }
    assert (forall v, In v listed -> (pred (number v) < m)%nat /\ node_at (S (pred (number v))) = v) as Edge.
    { intros v (e & ? & ->)%Inside%edge_to. now rewrite number_at by lia. }
    destruct (spelt_accepted _ _ _ tree_drawn X (map (fun v => pred (number v)) listed)) as (Y & Spelt & Accepted).
    - split; [repeat apply conj|]; fields.
      + now repeat constructor.
      + easy.
      + intros ? [<-|[]]. look. lia.
      + intros e E. rewrite Up by easy. now apply Bounds, lower_end.
      + rewrite others_are, total_map in Spend. eapply Rle_trans; [|exact Spend]. apply total_le.
        intros e E%in_below. fields. rewrite Up by easy. apply Rle_refl.
      + assert (forall v, In v all -> walk I (upgrade (real_solution X)) 0 (number v) (depth v)) as Walks.
        { apply downwards; [rewrite Top, (number_at 0 ltac:(lia) : number (root t) = O); constructor|].
          intros v In W. rewrite (Step v In). apply edge_to in In as (e & E & ->).
          eapply walk_on; [exact W | now apply link |]. fields. now rewrite Up. }
        unfold enough in Enough. rewrite all_are, total_map in Enough. eapply Rle_trans; [exact Enough|].
        apply total_le. intros i L%in_below. specialize (Walks (node_at i) (nth_In all _ L)).
        rewrite number_at in Walks by easy. change (weight I i) with 1%R. whens; try lra.
        assert (covered I (real_solution X) i); [|easy]. exists O, (depth (node_at i)). split; [now left | easy].
    - split; [|split].
      + apply distinct_on; [|easy]. intros v w [_ ?]%Edge [_ ?]%Edge. congruence.
      + now intros e (v & <- & ?%Edge)%in_map_iff.
      + intros e Out. cbn [X upgrade]. destruct (Nat.ltb_spec e m); [|easy]. apply Zero; [now apply lower_end|].
        intros In. apply Out, in_map_iff. eexists. split; [|exact In]. now rewrite number_at by lia.
    - rewrite is_named in Accepted. exists Y. split; [|easy]. rewrite <- Spelt. unfold spelt. rewrite map_map.
      do 2 f_equal. apply map_ext_in. intros v In. destruct (Edge v In) as [E At]. rewrite Up by easy. unfold ends.
      look. now rewrite At, (proj2 (at_number _ (parent_in v (Inside v In)))).
  Qed.

  Lemma meets_solves X delta : meets I (IZR (its_threshold t)) X ->
    (forall e, (e < m)%nat -> upgrade X e = delta (node_at (S e))) -> solves delta.
  Proof.
    intros [F Weight] Up. destruct (one_site _ _ F eq_refl) as (s & Site & L). split; [split|].
    - intros v (e & E & ->)%edge_to. rewrite <- Up by easy. now apply (feasible_bounded F).
    - rewrite others_are, total_map. eapply Rle_trans; [|apply F]. apply total_le. intros e E%in_below.
      rewrite Up by easy. apply Rle_refl.
    - exists (node_at s), (fun v => covered I X (number v)). split; [now apply nth_In|]. split.
      + unfold enough. rewrite all_are, total_map. eapply Rle_trans; [exact Weight|]. apply total_le.
        intros i ?%in_below. rewrite number_at by easy. apply Rle_refl.
      + intros height Gentle v [_ At]%at_number (site & d & In & W & Near). rewrite Site in In. destruct In as [<-|[]].
        apply (walk_heights _ _ (fun i => height (node_at i))) in W; [rewrite At in W; look; lra|].
        intros e E. rewrite Up by easy. look. rewrite (proj2 (at_number _ (parent_in _ (lower_end e E)))).
        now apply Gentle, lower_end.
  Qed.

  Lemma yes_solves : yes UP_MCLP in_python -> exists delta, solves delta.
  Proof.
    rewrite <- is_named. intros [X Meets]%(named_yes _ _ _ tree_drawn). exists (fun v => upgrade X (pred (number v))).
    apply (meets_solves X); [easy|]. intros. now rewrite number_at by lia.
  Qed.

  Lemma accepted_solves Y : accepts UP_MCLP in_python Y ->
    solves (fun v => Q2R (upgrade_between Y (label (parent t v)) (label v))).
  Proof.
    rewrite <- is_named. intros Meets%(read_meets _ _ _ tree_drawn). apply (meets_solves _ _ Meets).
    intros e [_ E]%lower_end%parent_in%at_number. cbn [read upgrade numbered source target]. now rewrite E.
  Qed.
End Tree.
