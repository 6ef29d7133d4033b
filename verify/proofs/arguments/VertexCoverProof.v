(** 3-SAT reduces to VERTEX COVER. *)

From UpMCLP Require Export Formulas.

Lemma in_pairs {A} (l : list A) a b : In (a, b) (pairs_of l) -> In a l /\ In b l /\ (NoDup l -> a <> b).
Proof.
  induction l as [|x l IH]; [easy|]. cbn [pairs_of]. rewrite NoDup_cons_iff.
  intros [(y & [= <- <-] & ?)%in_map_iff|?%IH]%in_app_iff; cbn; intuition congruence.
Qed.
Lemma count_pairs {A} (l : list A) : size (pairs_of l) <= size l * size l.
Proof. induction l; [easy|]. cbn [pairs_of]. rewrite size_app, size_map, size_cons. pose proof (size_sign l). nia. Qed.
Lemma clique w l : (forall a b, In (a, b) (pairs_of l) -> In a w \/ In b w) -> size l - 1 <= sum l (taken w).
Proof.
  induction l as [|x l IH]; [easy|]. cbn [pairs_of]. intros All. rewrite size_cons, sum_cons.
  specialize (IH ltac:(auto with datatypes)). destruct (taken_cases w x) as [|[? ->]]; [lia|].
  rewrite (sum_ext _ _ (fun _ => 1)), sum_const; [lia|]. intros y Y%(in_map (pair x)).
  specialize (All x y ltac:(auto with datatypes)). destruct (taken_cases w y); tauto.
Qed.

Fixpoint corners (clauses : list (list Z)) first :=
  match clauses with [] => [] | c :: rest => enumerate c first :: corners rest (first + size c) end.

Lemma enumerate_parts (c : list Z) first :
  map fst (enumerate c first) = map (Z.add first) (range (size c)) /\ map snd (enumerate c first) = c.
Proof. rewrite (enumerate_out 0), !map_map. split; [easy | symmetry; apply entries_out]. Qed.
Lemma corner_literals clauses first : map (map snd) (corners clauses first) = clauses.
Proof. revert first. induction clauses; intros; cbn; [easy|]. now rewrite IHclauses, (proj2 (enumerate_parts _ _)). Qed.
Lemma corner_vertices clauses first : 0 <= first ->
  range (first + sum clauses size) = range first ++ flat_map (map fst) (corners clauses first).
Proof.
  revert first. induction clauses as [|c rest IH]; intros; [now rewrite Z.add_0_r, app_nil_r|].
  pose proof (size_sign c). cbn [corners flat_map].
  now rewrite sum_cons, Z.add_assoc, IH, range_plus, (proj1 (enumerate_parts _ _)), app_assoc by lia.
Qed.

(** l is m with some members left out. *)
Definition part {A} (l m : list A) := incl l m /\ (NoDup m -> NoDup l).
Lemma part_app {A} (l m l' m' : list A) : part l m -> part l' m' -> part (l ++ l') (m ++ m').
Proof. intros [I D] [I' D']. split; [now apply incl_app_app|]. rewrite !distinct_app. intuition eauto. Qed.
Lemma part_flat {A B} (f g : A -> list B) l : (forall x, In x l -> part (f x) (g x)) ->
  part (flat_map f l) (flat_map g l).
Proof. induction l; intros; [easy|]. apply part_app; auto with datatypes. Qed.
Lemma distinct_piece {A B} (g : A -> list B) l x : NoDup (flat_map g l) -> In x l -> NoDup (g x).
Proof.
  intros D (p & q & ->)%in_split. rewrite flat_map_app in D.
  now apply distinct_app in D as (_ & ?%distinct_app & _).
Qed.

Section Reduction.
  Context (n : Z) (clauses : list (list Z)) (Allowed : allowed THREE_SAT (Build_Formula n clauses)).
  Notation all := (corners clauses (2 * n)).

  Definition clause_edges (c : list (Z * Z)) := pairs_of (map fst c) ++ map (fun x => (fst x, vertex_of (snd x))) c.
  Definition graph_edges := map (fun i => (2 * i, 2 * i + 1)) (range n) ++ flat_map clause_edges all.
  Definition vertices := 2 * n + sum clauses size.
  Definition least := n + sum clauses (fun c => size c - 1).
  Definition graph := Build_VertexCover vertices graph_edges (Z.max 0 least).

  Lemma some_variable : 1 <= n.
  Proof. now apply formula_says in Allowed. Qed.
  Lemma all_vertices : range vertices = range (2 * n) ++ flat_map (map fst) all.
  Proof. pose proof some_variable. apply corner_vertices. lia. Qed.
  Lemma least_is : least = n + sum all (fun c => size c - 1).
  Proof.
    unfold least. rewrite <- (corner_literals clauses (2 * n)) at 1. rewrite sum_map. f_equal.
    apply sum_ext. intros. now rewrite size_map.
  Qed.
  Lemma literals_of c : In c all -> In (map snd c) clauses.
  Proof. intros ?%(in_map (map snd)). now rewrite corner_literals in *. Qed.
  Lemma corner_facts c : In c all -> NoDup (map fst c) /\ size c <= 3 /\
    forall x, In x c -> 2 * n <= fst x < vertices /\ 0 <= vertex_of (snd x) < 2 * n.
  Proof.
    intros C. pose proof (range_distinct vertices) as D. rewrite all_vertices in D.
    apply distinct_app in D as (_ & D & Apart).
    destruct (proj2 (proj1 (formula_says _ _) Allowed) _ (literals_of c C)) as [[_ Few] Each]. rewrite size_map in Few.
    split; [now apply (distinct_piece (map fst) all)|]. split; [easy|]. intros x X.
    assert (In (fst x) (flat_map (map fst) all)) by (apply in_flat_map; eauto using in_map).
    assert (In (fst x) (range vertices)) as ?%in_range by (rewrite all_vertices; auto with datatypes).
    assert (~ 0 <= fst x < 2 * n) by (now intros ?%in_range%Apart).
    generalize (Each _ (in_map snd _ _ X)) (vertex_cases (snd x)). lia.
  Qed.
  Lemma literal_count : 0 <= sum clauses size <= 3 * size clauses.
  Proof.
    generalize (sum_between clauses size 0 3). intros []; [|lia]. intros c C. split; [apply size_sign|].
    now apply (proj1 (formula_says _ _) Allowed).
  Qed.

  Lemma is_allowed : allowed VERTEX_COVER graph.
  Proof.
    pose proof some_variable. assert (2 * n <= vertices) by (pose proof literal_count; unfold vertices; lia).
    apply vertex_cover_says. split; [lia|].
    intros [a b] [(i & <- & ?%in_range)%in_map_iff|(c & (D & _ & Each)%corner_facts & In)%in_flat_map]%in_app_iff;
      [cbn [fst snd]; lia|].
    apply in_app_iff in In as [((x & <- & ?%Each)%in_map_iff &
      (y & <- & ?%Each)%in_map_iff & Apart)%in_pairs|(x & <- & ?%Each)%in_map_iff];
      try specialize (Apart D); cbn [fst snd]; lia.
  Qed.

  Lemma backward_works w : accepts VERTEX_COVER graph w -> accepts THREE_SAT (Build_Formula n clauses) (assignment n w).
  Proof.
    pose proof some_variable. intros (Picks & Few & Touches). unfold graph_edges in Touches.
    assert (forall c a b, In c all -> In (a, b) (clause_edges c) -> In a w \/ In b w) as InClause
      by (intros; apply Touches, in_app_iff; right; apply in_flat_map; eauto).
    set (pair i := taken w (2 * i) + taken w (2 * i + 1)). set (inside (c : list (Z * Z)) := sum (map fst c) (taken w)).
    assert (size w = sum (range n) pair + sum all inside) as Size.
    { rewrite <- (Z.mul_1_r (size w)), <- sum_const, (sum_taken _ _ _ Picks), (sum_ext _ _ (taken w)) by lia.
      now rewrite all_vertices, sum_app, sum_double, sum_flat by lia. }
    assert (forall i, In i (range n) -> 1 <= pair i) as Pairs.
    { intros i In%(in_map (fun i => (2 * i, 2 * i + 1))). specialize (Touches _ _ (in_or_app _ _ _ (or_introl In))).
      unfold pair. destruct (taken_cases w (2 * i)), (taken_cases w (2 * i + 1)); tauto || lia. }
    assert (forall c, In c all -> size c - 1 <= inside c) as Cliques.
    { intros c C. rewrite <- (size_map fst). apply clique. intros. apply (InClause c), in_app_iff; auto. }
    assert (0 <= sum all inside).
    { apply (Z.le_trans _ (sum all (fun _ => 0))); [rewrite sum_const; lia|]. apply sum_le. intros c _.
      generalize (sum_between (map fst c) _ 0 1 (fun p _ => taken_range w p)). unfold inside. lia. }
    pose proof (sum_le _ _ _ Pairs) as P. pose proof (sum_le _ _ _ Cliques). rewrite least_is in Few.
    assert (sum (range n) (fun _ => 1) = n) by (rewrite sum_const, size_range; lia).
    apply assignment_accepted; [easy | |].
    - intros i I%in_range. generalize (Pairs i I) (sum_gap _ _ _ i Pairs I). fold (pair i). lia.
    - rewrite <- (corner_literals clauses (2 * n)). intros ? (c & <- & C)%in_map_iff. apply NNPP. intros None.
      generalize (sum_gap _ _ _ c Cliques C). enough (inside c = size c) by lia.
      unfold inside. rewrite sum_map, (sum_ext _ _ (fun _ => 1)), sum_const; [lia|]. intros x X.
      destruct (taken_cases w (fst x)) as [|[]]; [easy|].
      destruct (InClause c (fst x) (vertex_of (snd x)) C); [apply in_app_iff; right; apply in_map_iff; eauto | easy |].
      destruct None. eauto using in_map.
  Qed.

  Section Forward.
    Context (t : list Z) (Accepted : accepts THREE_SAT (Build_Formula n clauses) t).
    Definition holds := map (fun i => if contains t (1 + i) then 1 + i else - (1 + i)) (range n).
    Definition true_corners (c : list (Z * Z)) := map fst (filter (fun x => contains holds (snd x)) c).
    Definition kept c := map fst (filter (fun x : Z * Z => negb (fst x =? hd 0 (true_corners c))) c).
    Definition cover := map vertex_of holds ++ flat_map kept all.

    Lemma left_out c : In c all -> exists x, In x c /\ In (snd x) holds /\
      hd_error (true_corners c) = Some (fst x) /\ hd 0 (true_corners c) = fst x.
    Proof.
      intros C%literals_of. destruct (proj2 (proj2 Accepted) _ C) as (l & L & True).
      pose proof (proj2 (proj2 (proj1 (formula_says _ _) Allowed) _ C) l L).
      assert (In l holds).
      { apply in_map_iff. exists (Z.abs l - 1). rewrite in_range. split; [|easy].
        destruct True as [[]|[]]; [replace (1 + _) with l by lia | replace (1 + _) with (- l) by lia];
          destruct (contains_spec t l), (contains_spec t (- l)); easy || lia. }
      apply in_map_iff in L as (y & <- & ?). unfold true_corners.
      generalize (filter_In (fun x : Z * Z => contains holds (snd x))). intros Members.
      destruct (filter _ c) as [|x] eqn:E; [specialize (Members y c) | specialize (Members x c); exists x];
        rewrite E, contains_says in Members; cbn in *; tauto.
    Qed.

    Lemma in_kept c x : In x c -> fst x <> hd 0 (true_corners c) -> In (fst x) (kept c).
    Proof. intros. now apply in_map, filter_In; rewrite negb_true_iff, Z.eqb_neq. Qed.

    Lemma forward_works : accepts VERTEX_COVER graph cover.
    Proof.
      pose proof some_variable. set (own i := vertex_of (if contains t (1 + i) then 1 + i else - (1 + i))).
      assert (forall i, In i (range n) -> own i = 2 * i \/ own i = 2 * i + 1) as Own.
      { intros i ?%in_range. unfold own. generalize (vertex_cases (1 + i)) (vertex_cases (- (1 + i))).
        destruct (contains t _); lia. }
      assert (map vertex_of holds = map own (range n)) as Owns by (unfold holds; now rewrite map_map). split; [|split].
      - enough (part cover (range vertices)) as [In D] by (split; [auto | now intros p ?%In%in_range]).
        unfold cover. rewrite all_vertices, Owns, range_double, <- flat_single by lia. apply part_app; apply part_flat.
        + intros i ?%Own. split; [intros p; cbn [In]; lia | now repeat constructor].
        + intros c _. unfold kept. generalize (hd 0 (true_corners c)). intros out. induction c as [|x c IH]; [easy|].
          cbn [filter]. destruct (negb _); [apply (part_app [_] [_]) | apply (part_app [] [_])]; try easy.
          split; [easy | constructor].
      - apply Z.max_le_iff. right. unfold cover.
        rewrite least_is, size_app, Owns, size_map, size_range, size_flat by lia.
        apply Z.add_le_mono_l, sum_le. intros c (x & (p & q & E)%in_split & _ & _ & Out)%left_out.
        unfold kept. rewrite Out, size_map, E, filter_app. cbn [filter]. rewrite Z.eqb_refl. cbn [negb].
        assert (forall f (l : list (Z * Z)), size (filter f l) <= size l) as Fewer
          by (induction l as [|a l]; cbn [filter]; [|destruct (f a)]; rewrite ?size_cons; lia).
        rewrite !size_app, size_cons, (Fewer _ p), (Fewer _ q). lia.
      - intros a b [(i & [= <- <-] & I)%in_map_iff|(c & C & Edge)%in_flat_map]%in_app_iff.
        { assert (In (own i) cover) by (unfold cover; rewrite Owns; auto using in_map with datatypes).
          destruct (Own i I) as [E|E]; rewrite E in *; auto. }
        assert (forall y, In y c -> fst y <> hd 0 (true_corners c) -> In (fst y) cover) as Kept
          by (intros; apply in_app_iff; right; apply in_flat_map; eauto using in_kept).
        destruct (left_out c C) as (x & X & Holds & _ & Out), (corner_facts c C) as [D _]. rewrite Out in Kept.
        apply in_app_iff in Edge as [((y & <- & Y)%in_map_iff &
          (z & <- & Z)%in_map_iff & Apart)%in_pairs|(y & [= <- <-] & Y)%in_map_iff];
          (destruct (Z.eq_dec (fst y) (fst x)) as [E|]; [right | auto]).
        + apply Kept; [easy|]. specialize (Apart D). congruence.
        + replace y with x; [apply in_app_iff; auto using in_map|]. clear - D X Y E.
          induction c as [|z c IH]; [easy|]. cbn [map] in D. apply NoDup_cons_iff in D as [New D].
          rewrite in_map_iff in New.
          destruct X as [->|], Y as [->|]; auto; destruct New; eauto.
    Qed.
  End Forward.
End Reduction.
