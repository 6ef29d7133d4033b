(** The digraph of reductions/three_sat_directed_cycle.py, and why it is right.

    The clauses are the vertices 0 to m - 1. The row of the variable 1 + x follows its hub h. Its
    left end is h + 1, its spacers are h + 2 + 3i, and its pairs are h + 3 + 3i and h + 4 + 3i. *)

From UpMCLP Require Export Literals Graphs.

Definition row_length (row : list (Z * Z)) := 4 + 3 * size row.
Definition detour (left : Z) (o : Z * Z) :=
  if negb (snd o <=? 0) then [(left, fst o); (fst o, left + 1)] else [(left + 1, fst o); (fst o, left)].
Definition arcs_of (h : Z) row := let next := h + row_length row in
  ([(h, h + 1); (h, next - 1); (h + 1, next); (next - 1, next)] ++
   flat_map (fun i => [(h + 1 + i, h + 1 + i + 1); (h + 1 + i + 1, h + 1 + i)]) (range (row_length row - 2))) ++
  flat_map (fun pair => detour (h + 3 + 3 * fst pair) (snd pair)) (enumerate row 0).

Definition through_pair (taken : list (Z * Z)) (left : Z) (o : Z * Z) :=
  left :: (if contains taken (fst o, snd o) then [fst o] else []) ++ [left + 1; left + 2].
Definition left_to_right taken (h : Z) row :=
  ([h + 1; h + 2] ++ flat_map (fun pair => through_pair taken (h + 3 + 3 * fst pair) (snd pair)) (enumerate row 0)) ++
  [h + row_length row - 1].

Section Gadget.
  Context (n : Z) (clauses : list (list Z)).
  Notation m := (size clauses).

  Definition row x := filter (fun o => same (Z.abs (snd o)) (1 + x)) (occurrences clauses).
  Definition hub := block_start m (fun x => row_length (row x)).
  Definition all_arcs := (hub n, m) :: flat_map (fun x => arcs_of (hub x) (row x)) (range n).
  Definition digraph := Build_Digraph (hub n + 1) all_arcs.

  Definition crossing t x := let path := left_to_right (true_occurrences clauses t) (hub x) (row x) in
    if contains t (1 + x) then path else rev path.
  Definition cycle t := flat_map (fun x => hub x :: crossing t x) (range n) ++ [hub n].
  Definition assignment w :=
    filter (fun y => contains (moves w) (hub (y - 1) + 2, hub (y - 1) + 3)) (range_from 1 (n + 1)).

  Notation pairs x := (size (row x)).
  Notation occurrence x i := (entry (0, 0) (row x) i).
  Context (Allowed : allowed THREE_SAT (Build_Formula n clauses)).

  (** * The layout *)

  Lemma lengths_sign x : 0 <= row_length (row x).
  Proof. unfold row_length. pose proof (size_sign (row x)). lia. Qed.
  Lemma first_hub : hub 0 = m.
  Proof. apply first_block. Qed.
  Lemma hub_facts x : 0 <= x < n ->
    0 <= m <= hub x /\ 0 <= pairs x /\ hub (x + 1) = hub x + 4 + 3 * pairs x /\ hub (x + 1) <= hub n.
  Proof.
    intros X. generalize (block_within m _ lengths_sign x n X) (next_block m (fun x => row_length (row x)) x (proj1 X)).
    generalize (size_sign clauses) (size_sign (row x)). fold hub. unfold row_length. lia.
  Qed.
  Lemma same_row x y v : 0 <= x -> 0 <= y ->
    hub x <= v < hub x + 4 + 3 * pairs x -> hub y <= v < hub y + 4 + 3 * pairs y -> x = y.
  Proof. intros. apply (same_block m _ lengths_sign x y v); fold hub; unfold row_length; lia. Qed.
  Lemma enough_vertices : 0 <= m /\ m + 4 <= hub n.
  Proof. pose proof (has_a_variable Allowed). generalize (hub_facts 0). lia. Qed.

  Lemma in_row x o : In o (row x) <-> In o (occurrences clauses) /\ Z.abs (snd o) = 1 + x.
  Proof. unfold row. now rewrite filter_In, same_says. Qed.
  Lemma pair_facts x i : 0 <= i < pairs x -> 0 <= fst (occurrence x i) < m /\ Z.abs (snd (occurrence x i)) = 1 + x.
  Proof. now intros [?%in_occurrences ?]%(entry_in (0, 0))%in_row. Qed.

  (** * The arcs *)

  Definition is_detour x i u v := let a := hub x + 3 + 3 * i in let (j, l) := occurrence x i in
    0 < l /\ (u = a /\ v = j \/ u = j /\ v = a + 1) \/ l <= 0 /\ (u = a + 1 /\ v = j \/ u = j /\ v = a).
  Definition row_arc x u v := let h := hub x in let next := h + 4 + 3 * pairs x in
    (u = h /\ (v = h + 1 \/ v = next - 1) \/ v = next /\ (u = h + 1 \/ u = next - 1)) \/
    (h < u < next /\ h < v < next /\ (v = u + 1 \/ u = v + 1)) \/
    exists i, 0 <= i < pairs x /\ is_detour x i u v.

  Lemma in_detour x i u v : In (u, v) (detour (hub x + 3 + 3 * i) (occurrence x i)) <-> is_detour x i u v.
  Proof.
    unfold detour, is_detour. destruct (occurrence x i) as [j l]. cbn [fst snd].
    destruct (Z.leb_spec l 0); cbn [negb In]; rewrite !pair_equal_spec; lia.
  Qed.
  Lemma in_arcs_of x u v : In (u, v) (arcs_of (hub x) (row x)) <-> row_arc x u v.
  Proof.
    unfold arcs_of, row_arc, row_length. rewrite (enumerate_out (0, 0)), flat_after, !in_app_iff, !in_flat_map,
      or_assoc.
    cbn [fst snd]. change (0 + ?i) with i.
    apply Morphisms_Prop.or_iff_morphism; [|apply Morphisms_Prop.or_iff_morphism].
    - cbn [In]. rewrite !pair_equal_spec. lia.
    - split; [intros (i & ? & ?); open_members; lia|].
      intros (? & ? & [->| ->]); [exists (u - hub x - 1) | exists (v - hub x - 1)];
        (split; [apply in_range; lia|]); [left | right; left]; f_equal; lia.
    - split; intros (i & ?%in_range & ?%in_detour); now exists i.
  Qed.
  Lemma in_arcs u v : In (u, v) all_arcs <-> u = hub n /\ v = m \/ exists x, 0 <= x < n /\ row_arc x u v.
  Proof.
    unfold all_arcs. cbn [In]. rewrite pair_equal_spec, in_flat_map. apply Morphisms_Prop.or_iff_morphism; [lia|].
    split; intros (x & ?%in_range & ?%in_arcs_of); now exists x.
  Qed.
  Lemma detour_ends x i u v : 0 <= i < pairs x -> is_detour x i u v -> let j := fst (occurrence x i) in
    0 <= j < m /\
    (v = j /\ hub x + 3 + 3 * i <= u <= hub x + 4 + 3 * i \/ u = j /\ hub x + 3 + 3 * i <= v <= hub x + 4 + 3 * i).
  Proof. intros [? _]%pair_facts. unfold is_detour. destruct (occurrence x i). cbn [fst] in *. lia. Qed.

  Lemma is_allowed : allowed DIRECTED_HAMILTONIAN_CYCLE digraph.
  Proof.
    pose proof enough_vertices. apply proper_says. split; [lia|].
    intros u v [|(x & ?%hub_facts & [|[|(i & I & Ends%(detour_ends _ _ _ _ I))]])]%in_arcs; cbv zeta in *; lia.
  Qed.

  (** Between the ends of a row, a vertex has its two neighbours; and its clause, if it is in a pair. *)
  Lemma inner_neighbours x u v : 0 <= x < n -> hub x + 1 < u < hub x + 3 + 3 * pairs x -> joined all_arcs u v ->
    v = u - 1 \/ v = u + 1 \/
    exists i, 0 <= i < pairs x /\ hub x + 3 + 3 * i <= u <= hub x + 4 + 3 * i /\ v = fst (occurrence x i).
  Proof.
    intros X U Edge. pose proof (hub_facts x X).
    assert (exists y, 0 <= y < n /\ (row_arc y u v \/ row_arc y v u)) as (y & Y & Arc)
      by (destruct Edge as [[|(y & ? & ?)]%in_arcs|[|(y & ? & ?)]%in_arcs]; eauto; lia).
    assert (y = x \/ u < hub y \/ hub y + 4 + 3 * pairs y < u) as Where.
    { pose proof (hub_facts y Y). generalize (same_row x y u) (same_row x y (u - 1)). lia. }
    destruct Where as [->|Outside].
    - destruct Arc as [[|[|(i & I & Ends%(detour_ends _ _ _ _ I))]]|[|[|(i & I & Ends%(detour_ends _ _ _ _ I))]]];
        try lia; do 2 right; exists i; cbv zeta in Ends; lia.
    - exfalso. pose proof (size_sign (row y)).
      destruct Arc as [[|[|(i & I & Ends%(detour_ends _ _ _ _ I))]]|[|[|(i & I & Ends%(detour_ends _ _ _ _ I))]]];
        cbv zeta in *; lia.
  Qed.

  (** * From a cycle to an assignment *)

  Section Backward.
    Context w (Accepted : accepts DIRECTED_HAMILTONIAN_CYCLE digraph w).
    Let Tour : is_tour (hub n + 1) w := proj1 Accepted.
    Lemma Three : 3 <= hub n + 1.
    Proof. generalize enough_vertices. lia. Qed.
    Lemma along_arcs u v : goes w u v \/ goes w v u -> joined all_arcs u v.
    Proof. intros [Move|Move]; [left | right]; now apply Accepted. Qed.

    Section Row.
      Context x (X : 0 <= x < n).
      Notation spacer i := (hub x + 2 + 3 * i).

      Lemma spacer_crossed i s : 0 <= i <= pairs x -> s = spacer i ->
        goes w (s - 1) s /\ goes w s (s + 1) \/ goes w (s + 1) s /\ goes w s (s - 1).
      Proof.
        intros ? ?. pose proof (hub_facts x X). apply (crossed Tour Three); [lia|].
        intros v [|[|(j & ?)]]%along_arcs%(inner_neighbours x); auto; lia.
      Qed.
      Lemma pair_neighbours i u v : 0 <= i < pairs x -> spacer i < u < spacer i + 3 -> goes w u v \/ goes w v u ->
        v = u - 1 \/ v = u + 1 \/ v = fst (occurrence x i).
      Proof.
        intros ? ? [|[|(j & _ & ? & ->)]]%along_arcs%(inner_neighbours x); auto; [|lia]. replace j with i by lia. auto.
      Qed.

      Definition rightwards i := goes w (spacer i) (spacer i + 1).

      (** The pair (a, b) lies between the spacers s and t, and has the clause c. *)
      Lemma same_direction i : 0 <= i < pairs x -> rightwards i <-> rightwards (i + 1).
      Proof.
        intros I. pose proof (hub_facts x X). unfold rightwards. replace (spacer (i + 1)) with (spacer i + 3) by lia.
        generalize (spacer_crossed i (spacer i) ltac:(lia) eq_refl)
          (spacer_crossed (i + 1) (spacer i + 3) ltac:(lia) ltac:(lia))
          (fun v => pair_neighbours i (spacer i + 1) v I ltac:(lia))
          (fun v => pair_neighbours i (spacer i + 2) v I ltac:(lia)).
        assert (0 <= spacer i /\ spacer i + 3 < hub n) as Within by lia. revert Within.
        generalize (spacer i) (fst (occurrence x i)). clear I H. intros s c Within.
        replace (s + 3 - 1) with (s + 2) by lia. replace (s + 1 - 1) with s by lia.
        replace (s + 1 + 1) with (s + 2) by lia.
        replace (s + 2 - 1) with (s + 1) by lia. replace (s + 2 + 1) with (s + 3) by lia.
        intros S T A B. split.
        - (* Otherwise s goes to a, and t to b. Then both a and b can go on only to c. *)
          intros SA. destruct T as [[]|[_ TB]]; [easy | exfalso].
          destruct (leaves Tour (s + 1)) as [u U], (leaves Tour (s + 2)) as [v V]; try lia.
          destruct (A u) as [->|[->| ->]];
            [auto | exact (never_back Tour Three SA U) | generalize (enters_once Tour U TB); lia |].
          destruct (B v) as [->|[->| ->]];
            [auto | generalize (enters_once Tour V SA); lia | exact (never_back Tour Three TB V) |].
          generalize (enters_once Tour U V). lia.
        - (* Otherwise a goes to s, and b to t. Then both a and b can be reached only from c. *)
          intros Onward. destruct S as [[]|[AS _]]; [easy | exfalso].
          destruct T as [[BT _]|[_ TB]]; [|generalize (leaves_once Tour Onward TB); lia].
          destruct (enters Tour (s + 1)) as [u U], (enters Tour (s + 2)) as [v V]; try lia.
          destruct (A u) as [->|[->| ->]];
            [auto | exact (never_back Tour Three AS U) | generalize (leaves_once Tour U BT); lia |].
          destruct (B v) as [->|[->| ->]];
            [auto | generalize (leaves_once Tour V AS); lia | exact (never_back Tour Three BT V) |].
          generalize (leaves_once Tour U V). lia.
      Qed.
      Lemma one_direction i : 0 <= i -> i <= pairs x -> rightwards i <-> rightwards 0.
      Proof.
        revert i. apply (upwards (fun i => i <= pairs x -> rightwards i <-> rightwards 0)); [easy|].
        intros i ? IH ?. rewrite <- same_direction by lia. apply IH. lia.
      Qed.

      (** A detour can be entered only in the direction of its literal. *)
      Lemma detour_entered i u : 0 <= i < pairs x -> goes w u (fst (occurrence x i)) ->
        (u = spacer i + 1 -> rightwards 0) /\ (u = spacer i + 2 -> ~ rightwards 0).
      Proof.
        intros I Move. pose proof (hub_facts x X). pose proof (proj1 (pair_facts x i I)). split; intros ->.
        - apply (one_direction i); try lia. destruct (spacer_crossed i (spacer i)) as [[]|[Back _]]; try easy; [lia|].
          generalize (leaves_once Tour Move Back). lia.
        - rewrite <- (one_direction (i + 1)) by lia. intros Onward.
          destruct (spacer_crossed (i + 1) (spacer (i + 1))) as [[Before _]|[_ Back]]; [lia | easy | |].
          + replace (spacer (i + 1) - 1) with (spacer i + 2) in Before by lia.
            generalize (leaves_once Tour Move Before). lia.
          + generalize (leaves_once Tour Onward Back). lia.
      Qed.
    End Row.

    Lemma backward_works : accepts THREE_SAT (Build_Formula n clauses) (assignment w).
    Proof.
      pose proof enough_vertices. apply (satisfied_by Allowed). intros j J.
      destruct (enters Tour j) as [u Move]; [lia|].
      destruct (proj1 (in_arcs u j) (proj2 (proj2 Accepted) _ Move)) as [|(x & X & Arc)]; [lia|].
      pose proof (hub_facts x X). destruct Arc as [|[|(i & I & Detour)]]; [lia .. |].
      generalize (detour_entered x X i u I) (pair_facts x i I) (proj1 (proj1 (in_row _ _) (entry_in (0, 0) _ _ I))).
      unfold is_detour, rightwards in *. destruct (occurrence x i) as [own l]. cbn [fst snd].
      replace (hub x + 2 + 3 * 0) with (hub x + 2) by lia. replace (hub x + 2 + 1) with (hub x + 3) by lia.
      intros Entered [? Variable_] [_ L]%in_occurrences. assert (own = j) as -> by lia.
      destruct (Entered Move) as [Right Left]. exists l. split; [easy|]. rewrite !contains_says. split; intros ?.
      - replace (l - 1) with x by lia. apply Right. lia.
      - replace (- l - 1) with x by lia. apply Left. lia.
    Qed.
  End Backward.

  (** * From an assignment to a cycle *)

  Section Forward.
    Context t (Accepted : accepts THREE_SAT (Build_Formula n clauses) t).
    Notation taken := (true_occurrences clauses t).
    Notation arc := (fun u v => In (u, v) all_arcs).

    Definition block x i := through_pair taken (hub x + 3 + 3 * i) (occurrence x i).
    Definition path x := hub x + 1 :: hub x + 2 :: flat_map (block x) (range (pairs x)) ++ [hub x + 3 + 3 * pairs x].
    Lemma crossing_is x : crossing t x = if contains t (1 + x) then path x else rev (path x).
    Proof.
      unfold crossing, left_to_right, row_length. rewrite (enumerate_out (0, 0)), flat_after.
      now replace (hub x + (4 + 3 * pairs x) - 1) with (hub x + 3 + 3 * pairs x) by lia.
    Qed.

    Definition visited x i v := 0 <= i < pairs x /\ In (occurrence x i) taken /\ v = fst (occurrence x i).
    Lemma visited_within x i v : visited x i v -> 0 <= v < m.
    Proof. now intros (?%pair_facts & _ & ->). Qed.
    Lemma visited_once x i y k v : visited x i v -> visited y k v -> x = y /\ i = k.
    Proof.
      intros (I & [_ One]%in_true_occurrences & ->) (K & [_ Other]%in_true_occurrences & Clause).
      assert (occurrence x i = occurrence y k) as Same by (apply injective_projections; congruence).
      assert (x = y) as <- by (generalize (proj2 (pair_facts x i I)) (proj2 (pair_facts y k K)); rewrite Same; lia).
      split; [easy|]. apply (entries_differ (0, 0) (row x)); try easy. apply NoDup_filter, (occurrences_differ Allowed).
    Qed.
    Lemma in_block x i v : 0 <= i < pairs x ->
      In v (block x i) <-> hub x + 3 + 3 * i <= v < hub x + 6 + 3 * i \/ visited x i v.
    Proof.
      intros I. unfold block, through_pair, visited. rewrite <- surjective_pairing.
      destruct (contains_spec taken (occurrence x i)) as [Taken|Taken]; cbn [app In].
      - split; [intros [|[<-|]]; auto; lia | intros [|(_ & _ & ->)]; [lia | auto]].
      - split; [lia | intros [|(_ & ? & _)]; [lia | easy]].
    Qed.
    Lemma in_crossing x v : In v (crossing t x) <-> hub x < v < hub x + 4 + 3 * pairs x \/ exists i, visited x i v.
    Proof.
      transitivity (In v (path x)); [rewrite crossing_is; destruct (contains t _); [easy | symmetry; apply in_rev]|].
      pose proof (size_sign (row x)). unfold path. cbn [In]. rewrite in_app_iff, in_flat_map. cbn [In]. split.
      - intros [|[|[(i & I%in_range & [|]%(in_block _ _ _ I))|]]]; eauto; lia.
      - intros [V|(i & Visited)]; [|do 2 right; left; exists i; rewrite in_range, in_block by apply Visited; split;
          [apply Visited | auto]].
        assert (hub x + 1 = v \/ hub x + 2 = v \/ hub x + 3 + 3 * pairs x = v \/
          hub x + 3 <= v < hub x + 3 + 3 * pairs x)
          as [|[|[|]]] by lia; auto. do 2 right. left.
        generalize (Z.div_mod (v - hub x - 3) 3) (Z.mod_pos_bound (v - hub x - 3) 3).
        generalize ((v - hub x - 3) / 3) ((v - hub x - 3) mod 3). intros i rest ? ?.
        exists i. rewrite in_range, in_block by lia. split; [|left]; lia.
    Qed.

    Lemma crossing_distinct x : 0 <= x < n -> NoDup (crossing t x).
    Proof.
      intros ?%hub_facts. enough (NoDup (path x))
        by (rewrite crossing_is; destruct (contains t _); auto using NoDup_rev).
      assert (forall v, In v (flat_map (block x) (range (pairs x))) -> v < m \/
        hub x + 3 <= v < hub x + 3 + 3 * pairs x) as Inner
        by (intros v (i & I%in_range & [|?%visited_within]%(in_block _ _ _ I))%in_flat_map; lia).
      constructor; [intros [|[?%Inner|[|[]]]%in_app_or]; lia|]. constructor; [intros [?%Inner|[|[]]]%in_app_or; lia|].
      apply distinct_app. split; [|split; [now repeat constructor | intros v ?%Inner [|[]]; lia]].
      apply distinct_flat; [easy | |].
      - intros i I%in_range. pose proof (proj1 (pair_facts x i I)). unfold block, through_pair.
        destruct (contains taken _); repeat constructor; cbn [app In]; lia.
      - intros i k v I%in_range K%in_range [|One]%(in_block _ _ _ I) [|Other]%(in_block _ _ _ K);
          [| apply visited_within in Other | apply visited_within in One | apply (visited_once _ _ _ _ _ One Other)];
            lia.
    Qed.

    Lemma cycle_is_a_tour : is_tour (hub n + 1) (cycle t).
    Proof.
      pose proof enough_vertices. pose proof (has_a_variable Allowed).
      assert (forall v, In v (flat_map (fun x => hub x :: crossing t x) (range n)) <-> 0 <= v < hub n) as Members.
      { intros v. rewrite in_flat_map. split.
        - intros (x & ?%in_range%hub_facts & [|[|(i & ?%visited_within)]%in_crossing]); lia.
        - intros V. destruct (Z.lt_ge_cases v m).
          + set (o := (v, first_true t (entry [] clauses v))).
            assert (In o taken) as Taken by now apply in_true_occurrences.
            destruct (true_occurrence Allowed Accepted o Taken) as [O _].
            destruct (occurrence_within Allowed o O) as [_ ?].
            destruct (in_entry (0, 0) (row (Z.abs (snd o) - 1)) o) as (i & ? & Is);
              [apply in_row; split; [easy | lia]|].
            exists (Z.abs (snd o) - 1). split; [apply in_range; lia|]. right. apply in_crossing. right. exists i.
            unfold visited. now rewrite Is.
          + destruct (some_block m (fun x => row_length (row x)) v n) as (x & ?%in_range & Block); [lia | easy |].
            exists x. split; [easy|]. fold hub in Block. unfold row_length in Block. cbn [In]. rewrite in_crossing.
            destruct (Z.eq_dec (hub x) v); [now left | right; left; lia]. }
      apply tour_says; [lia|]. unfold cycle. split; [|intros v; rewrite in_app_iff, Members; cbn [In]; lia].
      apply distinct_app. split; [|split; [now repeat constructor | intros v ?%Members [|[]]; lia]].
      apply distinct_flat; [easy | |].
      - intros x X%in_range. constructor; [|now apply crossing_distinct]. apply hub_facts in X.
        intros [|(i & ?%visited_within)]%in_crossing; lia.
      - assert (forall x v, In v (hub x :: crossing t x) -> hub x <= v < hub x + 4 + 3 * pairs x \/
          exists i, visited x i v) as Cases
          by (intros x v; pose proof (size_sign (row x)); intros [|[|]%in_crossing]; auto; left; lia).
        intros x y v X%in_range Y%in_range [|(i & One)]%Cases [|(k & Other)]%Cases.
        + now apply (same_row x y v).
        + apply visited_within in Other. apply hub_facts in X. lia.
        + apply visited_within in One. apply hub_facts in Y. lia.
        + apply (visited_once _ _ _ _ _ One Other).
    Qed.

    (** Read from left to right, a true variable's path follows the arcs, and a false one's goes against them. *)
    Definition facing x u v := if contains t (1 + x) then row_arc x u v else row_arc x v u.
    Lemma path_leads x : 0 <= x < n ->
      leads (facing x) (hub x + 1) (hub x + 2 :: flat_map (block x) (range (pairs x))) (hub x + 3 + 3 * pairs x).
    Proof.
      intros X. pose proof (size_sign (row x)).
      assert (forall u v, hub x < u /\ v = u + 1 /\ v < hub x + 4 + 3 * pairs x -> facing x u v) as Next
        by (intros; unfold facing; destruct (contains t _); right; left; lia).
      split; [apply Next; lia|]. set (between i := removelast (block x i)).
      rewrite (flat_alike _ (fun i => between i ++ [hub x + 2 + 3 * (i + 1)])).
      2: { intros i _. unfold between, block, through_pair. destruct (contains taken _); cbn [app removelast]; alike. }
      rewrite <- (app_nil_r (flat_map _ _)), <- (Z.add_0_r (hub x + 2)) at 1.
      apply (leads_by_blocks _ (fun i => hub x + 2 + 3 * i)); [easy | | apply Next; lia].
      intros i I. unfold between, block, through_pair. rewrite <- surjective_pairing.
      destruct (contains_spec taken (occurrence x i)) as [Taken|]; cbn [app removelast leads];
        [|repeat split; apply Next; lia].
      split; [apply Next; lia|]. rewrite <- and_assoc. split; [|apply Next; lia].
      destruct (true_occurrence Allowed Accepted _ Taken) as [_ True], (pair_facts x i I) as [_ Own].
      assert (if contains t (1 + x) then 0 < snd (occurrence x i) else snd (occurrence x i) < 0) as Sign.
      { destruct (contains_spec t (1 + x)) as [In|Out], True as [[? Fact]|[? Fact]]; try easy;
          [destruct Fact | destruct Out]; [replace (- _) with (1 + x) | replace (1 + x) with (snd (occurrence x i))];
            easy || lia. }
      unfold facing. destruct (contains t (1 + x)); split; do 2 right; exists i; (split; [easy|]);
        unfold is_detour; destruct (occurrence x i); cbn [fst snd] in Sign |- *; clear - Sign; lia.
    Qed.

    Lemma crossing_leads x : 0 <= x < n -> leads arc (hub x) (crossing t x) (hub (x + 1)).
    Proof.
      intros X. destruct (hub_facts x X) as (_ & _ & -> & _). pose proof (path_leads x X) as Leads.
      assert (forall u v, row_arc x u v -> In (u, v) all_arcs) as Arc by (intros; apply in_arcs; eauto).
      rewrite crossing_is. unfold facing, path in *. destruct (contains t (1 + x)); [|apply leads_back];
        (split; [apply Arc; left; lia|]); rewrite app_comm_cons; apply leads_through;
        (split; [revert Leads; apply leads_too; auto | apply Arc; left; lia]).
    Qed.

    Lemma forward_works : accepts DIRECTED_HAMILTONIAN_CYCLE digraph (cycle t).
    Proof.
      pose proof enough_vertices. pose proof (has_a_variable Allowed). split; [exact cycle_is_a_tour|]. split; [lia|].
      enough (goes_round arc (cycle t)) as Round by (intros [u v]; apply (Round (u, v))).
      assert (forall k, 0 <= k -> flat_map (fun x => hub x :: crossing t x) (range k) ++ [hub k] =
        hub 0 :: flat_map (fun x => crossing t x ++ [hub (x + 1)]) (range k)) as Regroup.
      { apply upwards; [easy|]. intros k ? IH. rewrite range_last, !flat_map_app, app_comm_cons, <- IH by easy.
        cbn [flat_map]. now rewrite !app_nil_r, <- !app_assoc. }
      unfold cycle. rewrite Regroup by lia. apply round_says. rewrite <- (app_nil_r (flat_map _ _)).
      apply (leads_by_blocks _ hub); [lia | exact crossing_leads | left; now rewrite first_hub].
    Qed.
  End Forward.
End Gadget.
