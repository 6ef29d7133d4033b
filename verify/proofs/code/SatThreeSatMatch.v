(** reductions/sat_three_sat.py is a reduction. *)

From UpMCLP Require Import Timing Literals SatThreeSatPython.

Lemma build_time : builds_quickly SAT THREE_SAT build Timed.build.
Proof. polynomial_time. Qed.

Definition pieces (c : list Z) (y : Z) := let k := size c in
  if k <=? 3 then [c] else
    [entry 0 c 0; entry 0 c 1; y] :: map (fun i => [- (y + i); entry 0 c (i + 2); y + i + 1]) (range (k - 4)) ++
    [[- (y + k - 4); entry 0 c (k - 2); entry 0 c (k - 1)]].

Lemma positive_true t x : 0 < x -> is_true t x <-> In x t.
Proof. unfold is_true. intros. split; [intros [[]|[]]; easy || lia | auto]. Qed.
Lemma negative_true t x : 0 < x -> is_true t (- x) <-> ~ In x t.
Proof.
  unfold is_true. rewrite Z.opp_involutive. intros. split; [intros [[]|[]]; easy || lia | right; split; [lia | easy]].
Qed.
Definition satisfied t (c : list Z) := exists l, In l c /\ is_true t l.
Lemma of_three t a b c : satisfied t [a; b; c] <-> is_true t a \/ is_true t b \/ is_true t c.
Proof.
  split; [intros (l & ? & ?); open_members; subst; auto | intros [|[|]]; eexists; split; try eassumption; cbn; auto].
Qed.

(** One clause c of literals from 1 to n, whose links are y, y + 1, ... *)
Section Clause.
  Context n c y (Different : NoDup c) (Within : forall l, In l c -> 1 <= Z.abs l <= n) (New : 0 <= n < y).
  Notation k := (size c).

  Lemma pieces_valid piece : In piece (pieces c y) ->
    (NoDup piece /\ size piece <= 3) /\ forall l, In l piece -> 1 <= Z.abs l < y + Z.max 0 (k - 3).
  Proof.
    assert (forall i, 0 <= i < k -> 1 <= Z.abs (entry 0 c i) <= n) as Entries by auto using entry_in.
    assert (forall a b d most, a <> b /\ a <> d /\ b <> d /\ 1 <= Z.abs a < most /\ 1 <= Z.abs b < most /\
      1 <= Z.abs d < most ->
      (NoDup [a; b; d] /\ size [a; b; d] <= 3) /\ forall l, In l [a; b; d] -> 1 <= Z.abs l < most) as Three.
    { intros a b d most (? & ? & ? & ? & ? & ?). split; [split; [|easy] | intros; open_members; now subst].
      repeat constructor; intros ?; open_members; congruence. }
    unfold pieces. destruct (Z.leb_spec k 3); intros Piece.
    - destruct Piece as [<-|[]]. split; [easy|]. intros l ?%Within. lia.
    - rewrite Z.max_r by lia. destruct Piece as [<-|[(i & <- & ?%in_range)%in_map_iff|[<-|[]]]%in_app_or]; apply Three.
      + generalize (Entries 0) (Entries 1) (entries_differ 0 c 0 1 Different). lia.
      + generalize (Entries (i + 2)). lia.
      + generalize (Entries (k - 2)) (Entries (k - 1)) (entries_differ 0 c (k - 2) (k - 1) Different). lia.
  Qed.

  Lemma pieces_satisfied t place : 0 <= place < k -> is_true t (entry 0 c place) ->
    (forall i, 0 <= i < k - 3 -> In (y + i) t <-> i + 2 <= place) ->
    forall piece, In piece (pieces c y) -> satisfied t piece.
  Proof.
    intros Place True Links piece. unfold pieces. destruct (Z.leb_spec k 3).
    { intros [<-|[]]. exists (entry 0 c place). auto using entry_in. }
    intros [<-|[(i & <- & ?%in_range)%in_map_iff|[<-|[]]]%in_app_or]; apply of_three.
    - assert (place = 0 \/ place = 1 \/ 2 <= place) as [->|[->|]] by lia; auto.
      do 2 right. rewrite positive_true, <- (Z.add_0_r y), Links; lia.
    - destruct (Z.lt_total place (i + 2)) as [|[->|]]; [left | auto | do 2 right].
      + rewrite negative_true, Links; lia.
      + rewrite positive_true, <- Z.add_assoc, Links; lia.
    - assert (place = k - 2 \/ place = k - 1 \/ place < k - 2) as [->|[->|]] by lia; auto.
      left. rewrite negative_true, <- Z.add_sub_assoc, Links; lia.
  Qed.

  (** Until a true literal is met, each link must be true. But the last one cannot be. *)
  Lemma clause_satisfied t : (forall piece, In piece (pieces c y) -> satisfied t piece) -> satisfied t c.
  Proof.
    unfold pieces. destruct (Z.leb_spec k 3); intros Each; [apply Each; now left|].
    assert (forall i, is_true t (entry 0 c i) -> 0 <= i < k -> satisfied t c) as Found
      by (intros i ? ?; exists (entry 0 c i); auto using entry_in).
    assert (forall i, 0 <= i -> i <= k - 4 -> satisfied t c \/ is_true t (y + i)) as Links.
    { apply (upwards (fun i => i <= k - 4 -> satisfied t c \/ is_true t (y + i))).
      - rewrite Z.add_0_r. intros _. destruct (proj1 (of_three _ _ _ _) (Each _ (in_eq _ _))) as [True|[True|]];
          [left; apply (Found _ True); lia .. | now right].
      - intros i ? IH ?. destruct IH as [|Link]; [lia | now left |]. rewrite Z.add_assoc.
        assert (satisfied t [- (y + i); entry 0 c (i + 2); y + i + 1]) as [|[True|]]%of_three.
        { apply Each. right. apply in_or_app. left. apply in_map_iff. exists i. rewrite in_range. split; [easy | lia]. }
        + now destruct (not_both _ _ Link).
        + left. apply (Found _ True). lia.
        + now right. }
    destruct (Links (k - 4)) as [|Link]; [lia .. | easy |]. rewrite Z.add_sub_assoc in Link.
    destruct (proj1 (of_three _ _ _ _) (Each _ (or_intror (in_elt _ _ _)))) as [|[True|True]];
      [now destruct (not_both _ _ Link) | apply (Found _ True); lia ..].
  Qed.
End Clause.

Section Code.
  Context (n m : Z) (clause : Z -> list Z) (Count : 0 <= m).
  Notation source := (Build_Cnf n (map clause (range m))).
  Context (Allowed : allowed SAT source).

  Definition link_count j := Z.max 0 (size (clause j) - 3).
  Notation first_link := (block_start (n + 1) link_count).
  Notation built := (Build_Formula (first_link m - 1) (flat_map (fun j => pieces (clause j) (first_link j)) (range m))).

  Definition place t (c : list Z) := hd 0 (filter (fun i => holds t (entry 0 c i)) (range (size c))).
  Definition links t := flat_map (fun j => map (fun i => first_link j + i)
    (filter (fun i => i + 2 <=? place t (clause j)) (range (size (clause j) - 3)))) (range m).

  Lemma count_is j : link_count j = Z.max 0 (size (clause j) - 3).
  Proof. easy. Qed.
  Lemma counts_sign j : 0 <= link_count j.
  Proof. apply Z.le_max_l. Qed.
  Lemma source_facts : 1 <= n /\
    forall j, 0 <= j < m -> NoDup (clause j) /\ forall l, In l (clause j) -> 1 <= Z.abs l <= n.
  Proof.
    eassert (valid_Cnf source = true <-> _) as Says by (unfold valid_Cnf, valid_clause; read_test).
    apply Says in Allowed as [? Each]. split; [easy|]. intros j [? Within]%in_range%(in_map clause)%Each.
    split; [easy|]. intros l ?%Within. lia.
  Qed.
  Lemma links_within j : 0 <= j < m -> 0 <= n < first_link j /\ first_link j + link_count j <= first_link m.
  Proof. generalize (block_within (n + 1) _ counts_sign j m) (proj1 source_facts). lia. Qed.
  Lemma more_variables : n <= first_link m - 1.
  Proof. generalize (later_block (n + 1) _ counts_sign 0 m). rewrite first_block. lia. Qed.

  Lemma is_allowed : allowed THREE_SAT built.
  Proof.
    destruct source_facts as [? Each]. pose proof more_variables. apply formula_says. split; [lia|].
    intros piece (j & J%in_range & Piece)%in_flat_map. destruct (Each j J) as [D Within], (links_within j J) as [New ?].
    destruct (pieces_valid _ _ _ D Within New _ Piece) as [? Literals]. split; [easy|].
    intros l Literal%Literals. fold (link_count j) in Literal. lia.
  Qed.

  Ltac in_blocks := rewrite ?map_map; fold link_count; cbn [app]; rewrite ?(starts_are _ _ _ Count), ?combine_maps,
    ?flat_after.

  Ltac index_is_within := lazymatch goal with Long : (size _ <=? 3) = false |- _ => apply Z.leb_gt in Long end;
    open_members; lia.

  Lemma build_is : build source = Some built.
  Proof.
    unfold build. evaluate; [cbn [app]; now rewrite size_starts, !size_map | index_is_within .. |].
    apply made; [exact is_allowed|]. in_blocks. rewrite sum_of_map. f_equal. unfold block_start. lia.
  Qed.

  Lemma place_facts t j : accepts SAT source t -> 0 <= j < m ->
    filter (fun i => holds t (entry 0 (clause j) i)) (range (size (clause j))) <> [] /\
    0 <= place t (clause j) < size (clause j) /\ is_true t (entry 0 (clause j) (place t (clause j))).
  Proof.
    intros (_ & _ & Each) J. destruct (Each (clause j)) as (l & L & True%holds_if); [now apply in_map, in_range|].
    destruct (in_entry 0 _ _ L) as (i & I%in_range & <-).
    destruct (first_kept 0 (fun i => holds t (entry 0 (clause j) i)) _ _ I True) as (? & First%in_range & ?).
    do 2 (split; [easy|]). apply holds_only_if; [|easy].
    apply (entry_in 0), (proj2 source_facts j J) in First. unfold place. lia.
  Qed.

  Lemma forward_is t : accepts SAT source t -> forward source t = Some (t ++ links t).
  Proof.
    intros Accepted. unfold forward. evaluate.
    - cbn [app]. now rewrite size_starts, !size_map.
    - now apply in_range.
    - lazymatch goal with Member : In ?x (combine _ _) |- _ => destruct x; apply in_combine_l in Member end.
      open_members. subst. now apply place_facts.
    - in_blocks. now rewrite app_nil_r.
  Qed.

  Lemma backward_is t : backward source t = Some (filter (fun x => x <=? n) t).
  Proof. unfold backward. evaluate. Qed.

  Lemma in_links t x : In x (links t) <->
    exists j, 0 <= j < m /\ first_link j <= x < first_link j + link_count j /\
      x - first_link j + 2 <= place t (clause j).
  Proof.
    unfold links. rewrite in_flat_map.
    split; intros (j & J%in_range & X); exists j; (split; [easy|]); pose proof (count_is j).
    - apply in_map_iff in X as (i & <- & [?%in_range ?%Z.leb_le]%filter_In). lia.
    - apply in_map_iff. exists (x - first_link j). rewrite filter_In, in_range, Z.leb_le. lia.
  Qed.

  Lemma forward_works t : accepts SAT source t -> accepts THREE_SAT built (t ++ links t).
  Proof.
    intros Accepted. pose proof Accepted as (D & Within & _). pose proof more_variables.
    assert (forall x, In x (links t) -> 0 <= n < x /\ x < first_link m) as New
      by (intros x (j & ?%links_within & ? & _)%in_links; lia).
    split; [|split].
    - apply distinct_app. split; [easy|]. split; [|intros x ?%Within ?%New; lia]. apply distinct_flat; [easy | |].
      + intros j _. apply distinct_map; [lia | now apply NoDup_filter].
      + intros i j x ? ? ? ?. open_members. generalize (count_is i) (count_is j). intros.
        apply (same_block (n + 1) _ counts_sign i j x); lia.
    - intros x [?%Within|?%New]%in_app_or; lia.
    - intros piece (j & J%in_range & Piece)%in_flat_map. destruct (place_facts t j Accepted J) as (_ & Place & True).
      destruct (links_within j J) as [Later _]. revert piece Piece. apply (pieces_satisfied n _ _ Later _ _ Place).
      + apply (entry_in 0), (proj2 source_facts j J) in Place.
        destruct True as [[]|[]]; [left | right]; (split; [easy|]); [auto with datatypes|].
        intros [|?%New]%in_app_or; [easy | lia].
      + intros i I. assert (i < link_count j) by (unfold link_count; lia). rewrite in_app_iff, in_links. split.
        * intros [?%Within|(other & ? & Block & ?)]; [lia|].
          replace other with j in * by (apply (same_block (n + 1) _ counts_sign _ _ (first_link j + i)); lia). lia.
        * right. exists j. lia.
  Qed.

  Lemma backward_works t : accepts THREE_SAT built t -> accepts SAT source (filter (fun x => x <=? n) t).
  Proof.
    intros (D & Within & Each). split; [now apply NoDup_filter|].
    split; [now intros x [?%Within ?%Z.leb_le]%filter_In|]. intros c (j & <- & J)%in_map_iff.
    destruct (clause_satisfied (clause j) (first_link j) t) as (l & L & True).
    { intros piece ?. apply Each, in_flat_map. eauto. }
    exists l. split; [easy|]. apply (proj2 source_facts j (proj1 (in_range _ _) J)) in L.
    unfold is_true. rewrite !filter_In, !Z.leb_le. destruct True as [[]|[]]; [left | right]; repeat split; easy || lia.
  Qed.
End Code.

Theorem proof : sat_three_sat build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n clauses]. rewrite (entries_out [] clauses).
  generalize (size clauses) (entry [] clauses) (size_sign clauses). intros m clause Count Allowed.
  eexists. split; [now apply build_is|]. split; [now apply is_allowed|]. split; [easy|]. split; [|split; [|easy]].
  - intros w ?. eexists. split; [now apply forward_is | now apply forward_works].
  - intros w ?. eexists. split; [now apply backward_is | now apply backward_works].
Qed.
