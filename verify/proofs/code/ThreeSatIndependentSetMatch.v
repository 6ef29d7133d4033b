(** reductions/three_sat_independent_set.py is a reduction. *)

From UpMCLP Require Import Timing Literals Graphs ThreeSatIndependentSetPython.

Lemma build_time : builds_quickly THREE_SAT INDEPENDENT_SET build Timed.build.
Proof. polynomial_time. Qed.

Lemma pairs_within {A} (l : list A) a b : NoDup l -> In (a, b) (pairs_of l) -> In a l /\ In b l /\ a <> b.
Proof.
  induction 1 as [|x l Out _ IH]; [easy|]. intros [(y & [= <- <-] & ?)%in_map_iff|?%IH]%in_app_or; cbn [In]; [|tauto].
  repeat split; auto. congruence.
Qed.
Lemma every_pair {A} (l : list A) a b : In a l -> In b l -> a <> b -> In (a, b) (pairs_of l) \/ In (b, a) (pairs_of l).
Proof.
  induction l; [easy|]. cbn [pairs_of]. rewrite !in_app_iff.
  intros [->|] [->|] ?; [easy | auto using in_map .. | tauto].
Qed.

Section Code.
  Context n clauses (Allowed : allowed THREE_SAT (Build_Formula n clauses)).
  Notation source := (Build_Formula n clauses).
  Notation count := (size (occurrences clauses)).
  Notation vertices := (enumerate (occurrences clauses) 0).
  Notation occurrence := (entry (0, 0) (occurrences clauses)).

  Definition clash (a b : Z * Z) := same (fst a) (fst b) || same (snd a) (- snd b).
  Definition clashes := map (fun pair => (fst (fst pair), fst (snd pair)))
    (filter (fun pair => clash (snd (fst pair)) (snd (snd pair))) (pairs_of vertices)).
  Notation built := (Build_IndependentSet (size vertices) clashes (size clauses)).

  Definition chosen t := map fst (filter (fun v => contains (true_occurrences clauses t) (snd v)) vertices).
  Definition literals (w : list Z) := map (fun v => snd (snd v)) (filter (fun v => contains w (fst v)) vertices).

  Lemma in_vertices v o : In (v, o) vertices <-> 0 <= v < count /\ occurrence v = o.
  Proof. rewrite (in_enumerate (0, 0)). cbn [fst snd]. now rewrite Z.sub_0_r. Qed.
  Lemma size_vertices : size vertices = count.
  Proof. rewrite (enumerate_out (0, 0)), size_map. apply size_range, size_sign. Qed.
  Lemma clash_says a b : clash a b = true <-> fst a = fst b \/ snd a = - snd b.
  Proof. unfold clash. read_test. Qed.

  Lemma edge_facts a b : In (a, b) clashes ->
    (0 <= a < count /\ 0 <= b < count /\ a <> b) /\ clash (occurrence a) (occurrence b) = true.
  Proof.
    intros ([[u o] [v p]] & [= <- <-] & [Pair ?]%filter_In)%in_map_iff.
    apply pairs_within in Pair as ([? <-]%in_vertices & [? <-]%in_vertices & ?); [repeat split; easy || congruence|].
    rewrite (enumerate_out (0, 0)). now apply distinct_map; [intros ? ? [=]|].
  Qed.
  Lemma clash_is_joined a b : 0 <= a < count -> 0 <= b < count -> a <> b ->
    clash (occurrence a) (occurrence b) = true -> joined clashes a b.
  Proof.
    intros A B ? Clash. destruct (every_pair vertices (a, occurrence a) (b, occurrence b)) as [Pair|Pair];
      [now apply in_vertices .. | congruence | left | right]; apply in_map_iff; eexists;
      (split; [|apply filter_In; split; [exact Pair|]]); try easy.
    apply clash_says. apply clash_says in Clash. cbn [fst snd]. lia.
  Qed.

  Lemma is_allowed : allowed INDEPENDENT_SET built.
  Proof. apply sized_says. rewrite size_vertices. repeat split; try apply size_sign; now destruct (edge_facts a b). Qed.

  Lemma build_is : build source = Some built.
  Proof. unfold build. evaluate. now apply made; [exact is_allowed|]. Qed.
  Lemma forward_is t : accepts THREE_SAT source t -> forward source t = Some (chosen t).
  Proof. intros Accepted. unfold forward. evaluate. now apply (has_a_true_literal Allowed Accepted). Qed.
  Lemma backward_is w : backward source w = Some (filter (contains (literals w)) (range_from 1 (n + 1))).
  Proof. unfold backward. evaluate. Qed.

  Lemma in_chosen t v : In v (chosen t) <-> 0 <= v < count /\ In (occurrence v) (true_occurrences clauses t).
  Proof.
    unfold chosen. rewrite in_map_iff. split.
    - now intros ([u o] & <- & [[? <-]%in_vertices ?%contains_says]%filter_In).
    - exists (v, occurrence v). now rewrite filter_In, in_vertices, contains_says.
  Qed.

  Lemma forward_works t : accepts THREE_SAT source t -> accepts INDEPENDENT_SET built (chosen t).
  Proof.
    intros Accepted. pose proof (true_occurrence Allowed Accepted) as True. split; [split|split].
    - unfold chosen. rewrite (enumerate_out (0, 0)). apply distinct_on.
      + intros a b ? ?. open_members. subst. cbn [fst Z.add]. now intros ->.
      + apply NoDup_filter, distinct_map; [now intros ? ? [=] | easy].
    - rewrite size_vertices. now intros v ?%in_chosen.
    - (* Each clause is that of some chosen vertex. *)
      rewrite <- (size_range _ (size_sign clauses)), <- (size_map (fun v => fst (occurrence v)) (chosen t)).
      apply no_more; [easy|]. intros j J%in_range. set (o := (j, first_true t (entry [] clauses j))).
      assert (In o (true_occurrences clauses t)) as O by now apply in_true_occurrences.
      destruct (in_entry (0, 0) _ _ (proj1 (True o O))) as (v & ? & Is).
      apply in_map_iff. exists v. now rewrite in_chosen, Is.
    - enough (forall a b, In a (chosen t) -> In b (chosen t) -> ~ In (a, b) clashes) as Apart
        by (intros a A b B [Edge|Edge]; revert Edge; now apply Apart).
      intros a b [_ A]%in_chosen [_ B]%in_chosen [(? & ? & Differ) [Clause|Opposite]%clash_says]%edge_facts.
      + apply Differ, (entries_differ (0, 0) _ _ _ (occurrences_differ Allowed)); try easy.
        apply in_true_occurrences in A as [_ A], B as [_ B]. apply injective_projections; congruence.
      + apply (not_both _ _ (proj2 (True _ B))). rewrite <- Opposite. now apply True.
  Qed.

  Lemma backward_works w : accepts INDEPENDENT_SET built w ->
    accepts THREE_SAT source (filter (contains (literals w)) (range_from 1 (n + 1))).
  Proof.
    intros ([D Within] & Many & Apart). rewrite size_vertices in Within.
    assert (forall a b, In a w -> In b w -> clash (occurrence a) (occurrence b) = true -> a = b) as Alone.
    { intros a b A B ?. destruct (Z.eq_dec a b); [easy|]. destruct (Apart a A b B). apply clash_is_joined; auto. }
    (* The chosen vertices have different clauses, and are as many as those. So each clause has one. *)
    assert (incl (range (size clauses)) (map (fun v => fst (occurrence v)) w)) as Every.
    { apply no_fewer; [| | now rewrite size_map, size_range by apply size_sign].
      - apply distinct_on; [|easy]. intros a b ? ? ?. apply Alone, clash_says; auto.
      - intros j (v & <- & ?%Within%(entry_in (0, 0))%in_occurrences)%in_map_iff. now apply in_range. }
    apply (satisfied_by Allowed). intros j (v & <- & V)%in_range%Every%in_map_iff. exists (snd (occurrence v)).
    split; [now apply in_occurrences, entry_in, Within|]. rewrite !contains_says. unfold literals. split.
    - intros _. apply in_map_iff. exists (v, occurrence v). rewrite filter_In, in_vertices, contains_says. auto.
    - intros ? ([u o] & Opposite & [[_ <-]%in_vertices U%contains_says]%filter_In)%in_map_iff. cbn [fst snd] in *.
      rewrite (Alone u v U V) in Opposite; [lia | apply clash_says; auto].
  Qed.
End Code.

Theorem proof : three_sat_independent_set build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n clauses] Allowed. eexists. split; [now apply build_is|].
  split; [now apply is_allowed|]. split; [easy|]. split; [|split; [|easy]].
  - intros w ?. eexists. split; [now apply (forward_is n) | now apply (forward_works n)].
  - intros w ?. eexists. split; [apply backward_is | now apply backward_works].
Qed.
