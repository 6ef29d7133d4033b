(** Dijkstra's method finds the shortest walks, and the links that it takes form a forest. *)

From UpMCLP Require Export Walks Checker.

(** Each link leads from a node already seen to a new one, until no edge leads further. *)
Fixpoint grows (I : instance R) (seen : list nat) (links : list link) : Prop :=
  match links with
  | [] => forall e a b, joins I e a b -> In a seen -> In b seen
  | l :: later =>
      In (parent l) seen /\ ~ In (child l) seen /\ joins I (via l) (parent l) (child l) /\
      grows I (child l :: seen) later
  end.

Lemma grows_reaches I delta a b d : walk I delta a b d ->
  forall links seen, grows I seen links -> In a seen -> In b (map child links ++ seen).
Proof.
  intros W. induction links as [|l later IH]; cbn; intros seen G A.
  - induction W; eauto.
  - apply proj2, proj2, proj2, IH in G; [|now right]. rewrite in_app_iff in *. cbn in G. tauto.
Qed.

Section Search.
  Context {T} `{Numbers T} (I : instance T) (WF : well_formed (as_real I)).
  Notation N := (as_real I).

  Lemma all_links_spec l : In l (all_links I) <-> joins N (via l) (parent l) (child l).
  Proof.
    unfold all_links, joins. fields. rewrite in_flat_map. split.
    - intros (e & ?%in_below & [<-|[<-|[]]]); cbn; auto.
    - destruct l as [a e b]. cbn. intros (? & Ends). exists e. split; auto.
      destruct Ends as [[-> ->]|[-> ->]]; auto.
  Qed.

  Lemma by_node_spec (known : list (nat * T)) v d : In d (nth v (by_node known) []) <-> In (v, d) known.
  Proof.
    assert (forall u (x : T) v rows, nth v (file_under u x rows) [] = (if
      (u =? v)%nat then [x] else []) ++ nth v rows [])
      as Filed by (clear; induction u; intros x [|v] [|]; cbn; rewrite ?IHu; try easy; now destruct v).
    induction known as [|[u x] known IH]; [now destruct v|]. cbn. fold (by_node known).
    rewrite Filed, in_app_iff, IH. destruct (Nat.eqb_spec u v); cbn; intuition congruence.
  Qed.

  Lemma frontier_spec delta known l x : In (l, x) (frontier I delta known) <->
    exists d, In (parent l, d) known /\ joins N (via l) (parent l) (child l) /\
      ~ In (child l) (map fst known) /\ x = add d (sub (len I (via l)) (delta (via l))).
  Proof.
    assert (forall v, nth v (by_node known) [] = [] <-> ~ In v (map fst known)) as Unknown.
    { intros v. split.
      - intros E ([u d] & <- & K%by_node_spec)%in_map_iff. cbn [fst] in E. now rewrite E in K.
      - generalize (by_node_spec known v). destruct (nth _ _ _) as [|d]; [easy|].
        intros K []. apply (in_map fst _ (v, d)), K. now left. }
    unfold frontier. rewrite in_flat_map. split.
    - intros (l' & ?%all_links_spec & In). destruct (nth (child l') _ _) eqn:New; [apply Unknown in New | easy].
      apply in_map_iff in In as (d & [= <- <-] & ?%by_node_spec). now exists d.
    - intros (d & ?%by_node_spec & ?%all_links_spec & New%Unknown & ->). exists l. rewrite New, in_map_iff. eauto.
  Qed.

  Lemma search_grows delta rounds : forall known,
    NoDup (map fst known) -> incl (map fst known) (below (nodes I)) ->
    (nodes I <= rounds + length known)%nat ->
    grows N (map fst known) (map fst (search I delta rounds known)).
  Proof.
    induction rounds as [|rounds IH]; intros known D Inside Enough; cbn [search].
    - intros e a b [_ B]%(joins_nodes WF) _. apply in_below in B. revert B.
      apply NoDup_length_incl; auto. rewrite below_size, map_size. exact Enough.
    - pose proof (best_spec (fun '(_, d) => sub zero d) (frontier I delta known)) as Best.
      destruct (best _ _) as [[[l x] ?]|].
      + destruct Best as ((d & K & J & New & _)%frontier_spec & _). cbn.
        split; [apply (in_map fst _ _ K)|]. do 2 (split; auto).
        apply (IH ((child l, x) :: known)); cbn; [now constructor | | lia].
        apply incl_cons; auto. apply in_below, (joins_nodes WF _ _ _ J).
      + intros e a b J ([v d] & <- & K)%in_map_iff. apply NNPP. intros New.
        eapply (in_nil (a := ({| parent := v; via := e; child := b |}, _))).
        rewrite <- Best. apply frontier_spec. eauto.
  Qed.

  Context (X : solution T) (F : feasible N (real_solution X)).
  Notation delta := (fun e => real (upgrade X e)).

  Definition reached v d := exists site, In site (sites X) /\ walk N delta site v d.
  Definition shortest v d := reached v d /\ forall other, reached v other -> d <= other.

  Lemma search_shortest rounds : forall known,
    incl (sites X) (map fst known) -> (forall v d, In (v, d) known -> shortest v (real d)) ->
    forall l d, In (l, d) (search I (upgrade X) rounds known) -> shortest (child l) (real d).
  Proof.
    induction rounds as [|rounds IH]; intros known Sites Known; cbn [search]; [easy|].
    pose proof (best_spec (fun '(_, d) => sub zero d) (frontier I (upgrade X) known)) as Best.
    destruct (best _ _) as [[[l x] ?]|]; [|easy].
    destruct Best as ((d & K & J & New & E)%frontier_spec & -> & Least).
    assert (shortest (child l) (real x)).
    { split.
      - destruct (Known _ _ K) as [(s & ? & W) _]. exists s. split; auto.
        eapply walk_on; eauto. rewrite E. now to_reals.
      - (* A walk to any unknown node crosses the frontier, where x is the least. *)
        intros other (s & Site & W). clear J. revert New.
        induction W as [|b c e d' W Earlier J']; intros New; [now apply Sites in Site|].
        pose proof (new_length_nonneg WF (feasible_bounded F) e (proj1 J')). fields.
        destruct (classic (In b (map fst known))) as [([n y] & Eb & Kb)%in_map_iff|?%Earlier]; [|lra].
        cbn in Eb. subst b. assert (real y <= d') by (apply (Known _ _ Kb); now exists s).
        specialize (Least ({| parent := n; via := e; child := c |}, add y (sub (len I e) (upgrade X e)))).
        lapply Least; [to_reals; lra|]. apply frontier_spec. eauto. }
    intros l' d' [[= <- <-]|Later]; auto. apply IH in Later; auto.
    - now apply incl_tl.
    - intros v e [[= <- <-]|?]; auto.
  Qed.

  Lemma distances_shortest v d : In (v, d) (distances I X) -> shortest v (real d).
  Proof.
    assert (forall v d, In (v, d) (map (fun s => (s, zero)) (sites X)) -> shortest v (real d)) as Start.
    { intros s z (? & [= -> <-] & ?)%in_map_iff. to_reals. split.
      - exists s. split; [auto|constructor].
      - intros other (? & _ & W). exact (walk_nonneg WF (feasible_bounded F) _ _ _ W). }
    intros [([l x] & [= <- <-] & L)%in_map_iff|?]%in_app_iff; auto.
    apply search_shortest in L; auto. rewrite map_map, map_id. apply incl_refl.
  Qed.

  Lemma distances_complete v other : reached v other -> exists d, In (v, d) (distances I X).
  Proof.
    intros (s & Site & W). set (start := map (fun s => (s, zero)) (sites X)).
    assert (map fst start = sites X) as E by (unfold start; now rewrite map_map, map_id).
    enough (In v (map fst (distances I X))) as ([? d] & <- & ?)%in_map_iff by eauto.
    unfold distances. fold start. rewrite map_app, map_map.
    rewrite (map_ext _ (fun x => child (fst x))), <- map_map by now intros [].
    apply (grows_reaches _ _ _ _ _ W); [apply search_grows|]; rewrite ?E; auto; try lia.
    - apply F.
    - intros x ?. now apply in_below, F.
  Qed.
End Search.

(** Each node that can be reached has a distance, which some walk attains. *)
Lemma distance_exists (I : instance R) X : well_formed I -> feasible I X ->
  exists distance, forall site v d, In site (sites X) -> walk I (upgrade X) site v d ->
    distance v <= d /\ exists nearest, In nearest (sites X) /\ walk I (upgrade X) nearest v (distance v).
Proof.
  intros WF F.
  exists (fun v => match find (fun x => fst x =? v)%nat (distances I X) with
                   | Some (_, d) => d | None => 0 end).
  intros site v d Site W. assert (reached I X v d) as Reach by (destruct I; now exists site).
  assert (as_real I = I) as Same by now destruct I.
  assert (feasible (as_real I) (real_solution X)) as F' by (rewrite Same; exact F).
  rewrite <- Same in WF. destruct (find _ _) as [[u x]|] eqn:Found.
  - apply find_some in Found as [[Some Least]%(distances_shortest I WF X F') E%Nat.eqb_eq].
    cbn in E. subst u. split; [now apply Least|]. unfold reached in Some. now rewrite Same in Some.
  - destruct (distances_complete I WF X F' _ _ Reach) as [x Listed].
    apply (find_none _ _ Found), Nat.eqb_neq in Listed. easy.
Qed.
