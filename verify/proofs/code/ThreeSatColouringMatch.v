(** reductions/three_sat_colouring.py is a reduction. The vertices 0, 1 and 2 are FALSE, TRUE and BASE. *)

From UpMCLP Require Import Timing Literals Graphs ThreeSatColouringPython.

Lemma build_time : builds_quickly THREE_SAT THREE_COLOURING build Timed.build.
Proof. polynomial_time. Qed.

Definition vertex_of l := 3 + (2 * (Z.abs l - 1) + Z.b2z (negb (0 <=? l))).
Definition input (c : list Z) i := if negb (size c <=? i) then vertex_of (entry 0 c i) else 0.
Definition triangle (a b c : Z) := [(a, b); (b, c); (c, a)].
Definition gate (a b first : Z) := (a, first) :: (b, first + 1) :: triangle first (first + 1) (first + 2).
Definition gates c first :=
  gate (input c 0) (input c 1) first ++ gate (first + 2) (input c 2) (first + 3) ++ [(first + 5, 0)].

Definition input_is_true t (c : list Z) i := if negb (size c <=? i) then holds t (entry 0 c i) else false.
Definition gate_colours (a b : bool) := if a then [0; 2; 1] else if b then [2; 0; 1] else [1; 2; 0].
Definition clause_colours t c := let true_at := input_is_true t c in
  gate_colours (true_at 0) (true_at 1) ++ gate_colours (true_at 0 || true_at 1) (true_at 2) ++ [].

Lemma vertex_cases x : 0 < x -> vertex_of x = 3 + (2 * (x - 1) + 0) /\ vertex_of (- x) = 3 + (2 * (x - 1) + 1).
Proof. intros. unfold vertex_of. destruct (Z.leb_spec 0 x), (Z.leb_spec 0 (- x)); cbn [negb Z.b2z]; lia. Qed.
Lemma either_sign l n : 1 <= Z.abs l <= n -> exists x, 1 <= x <= n /\ (l = x \/ l = - x).
Proof. exists (Z.abs l). lia. Qed.

(** * Lists of colours *)

Lemma entry_left (l m : list Z) i : 0 <= i < size l -> entry 0 (l ++ m) i = entry 0 l i.
Proof. unfold size. intros. apply app_nth1. lia. Qed.
Lemma entry_right (l m : list Z) first i : size l = first -> 0 <= i -> entry 0 (l ++ m) (first + i) = entry 0 m i.
Proof. unfold size, entry. intros <- ?. rewrite app_nth2 by lia. f_equal. lia. Qed.

Section EvenBlocks.
  Context (block : Z -> list Z) (width : Z) (Widths : forall j, size (block j) = width).

  Lemma size_blocks n : 0 <= n -> size (flat_map block (range n)) = width * n.
  Proof. intros. rewrite size_flat, (sum_ext _ _ (fun _ => width)), sum_const, size_range; auto. lia. Qed.
  Lemma entry_in_block n j i : 0 <= j < n -> 0 <= i < width ->
    entry 0 (flat_map block (range n)) (width * j + i) = entry 0 (block j) i.
  Proof.
    intros. replace n with (j + 1 + (n - j - 1)) by lia. rewrite range_plus, range_last, !flat_map_app, <- app_assoc
      by lia.
    rewrite entry_right by (try apply size_blocks; lia). cbn [flat_map]. rewrite <- app_assoc. apply entry_left.
    now rewrite Widths.
  Qed.
End EvenBlocks.

Lemma as_a_dict (l : list Z) : let colours := dict_of (enumerate l 0) in
  keys colours = range (size l) /\ forall v, 0 <= v < size l -> colour colours v = entry 0 l v.
Proof.
  assert (map fst (enumerate l 0) = range (size l)) as Keys by (rewrite (enumerate_out 0), map_map; apply map_id).
  rewrite dict_plain by now rewrite Keys. split; [easy|]. intros v V. unfold colour.
  generalize (lookup_cases (Dict (enumerate l 0)) v). destruct (lookup _ v).
  - intros [_ Is]%(in_enumerate 0). cbn [fst snd] in Is. now rewrite Z.sub_0_r in Is.
  - intros []. unfold keys. cbn [entries]. now rewrite Keys, in_range.
Qed.

(** * Gates *)

Definition all_differ (paint : Z -> Z) (edges : list (Z * Z)) := Forall (fun e => paint (fst e) <> paint (snd e)) edges.
Ltac each_edge := unfold all_differ; rewrite Forall_fold_right; cbn [gates gate triangle app fold_right fst snd].

Lemma false_inputs paint a b first : 0 <= paint a < 3 -> (forall i, 0 <= i < 3 -> 0 <= paint (first + i) < 3) ->
  all_differ paint (gate a b first) -> paint a = paint b -> paint (first + 2) = paint a.
Proof.
  intros ? Corners. generalize (Corners 0 ltac:(easy)) (Corners 1 ltac:(easy)) (Corners 2 ltac:(easy)).
  rewrite Z.add_0_r. clear Corners. unfold gate, triangle. each_edge. intros ? ? ? (? & ? & ? & ? & ? & _). lia.
Qed.

Section Code.
  Context n clauses (Allowed : allowed THREE_SAT (Build_Formula n clauses)).
  Notation source := (Build_Formula n clauses).
  Notation m := (size clauses).
  Notation clause := (entry [] clauses).
  Notation first j := (3 + 2 * n + 6 * j).

  Definition all_edges :=
    (triangle 0 1 2 ++ flat_map (fun x => triangle (vertex_of x) (vertex_of (- x)) 2) (range_from 1 (n + 1))) ++
    flat_map (fun c => gates (snd c) (first (fst c))) (enumerate clauses 0).
  Notation built := (Build_Graph (first m) all_edges).

  Definition colours t :=
    ([0; 1; 2] ++ flat_map (fun x => if contains t x then [1; 0] else [0; 1]) (range_from 1 (n + 1))) ++
    flat_map (clause_colours t) clauses.
  Definition assignment w := filter (fun x => colour w (vertex_of x) =? colour w 1) (range_from 1 (n + 1)).

  Lemma every_edge (P : Z * Z -> Prop) : Forall P all_edges <->
    (Forall P (triangle 0 1 2) /\ forall x, 1 <= x < n + 1 -> Forall P (triangle (vertex_of x) (vertex_of (- x)) 2)) /\
    forall j, 0 <= j < m -> Forall P (gates (clause j) (first j)).
  Proof.
    unfold all_edges. rewrite (enumerate_out []), flat_after, !Forall_app, !Forall_flat_map.
    rewrite (Forall_forall _ (range _)), (Forall_forall _ (range_from _ _)).
    now setoid_rewrite in_range; setoid_rewrite in_range_from.
  Qed.
  Lemma vertex_within l : 1 <= Z.abs l <= n -> 3 <= vertex_of l < 3 + 2 * n.
  Proof. intros (x & ? & [-> | ->])%either_sign; destruct (vertex_cases x); lia. Qed.
  Lemma input_cases j i : 0 <= j < m -> 0 <= i ->
    size (clause j) <= i /\ input (clause j) i = 0 \/
    i < size (clause j) /\ input (clause j) i = vertex_of (entry 0 (clause j) i) /\
      1 <= Z.abs (entry 0 (clause j) i) <= n.
  Proof.
    intros J ?. unfold input. destruct (Z.leb_spec (size (clause j)) i); [now left | right]. do 2 (split; [easy|]).
    apply (literal_within Allowed (clause j)); now apply entry_in.
  Qed.
  Lemma input_within j i : 0 <= j < m -> 0 <= i -> 0 <= input (clause j) i < 3 + 2 * n.
  Proof.
    pose proof (has_a_variable Allowed). intros J [[_ ->]|(_ & -> & ?%vertex_within)]%(input_cases j i J); lia.
  Qed.

  Lemma is_proper : Forall (fun e => 0 <= fst e < first m /\ 0 <= snd e < first m /\ fst e <> snd e) all_edges.
  Proof.
    pose proof (has_a_variable Allowed). pose proof (size_sign clauses). apply every_edge. split; [split|].
    - repeat (constructor; [cbn [fst snd]; lia|]). constructor.
    - intros x ?. destruct (vertex_cases x) as [-> ->]; [lia|]. repeat (constructor; [cbn [fst snd]; lia|]).
      constructor.
    - intros j J. generalize (input_within j 0 J ltac:(easy)) (input_within j 1 J ltac:(easy))
        (input_within j 2 J ltac:(easy)).
      intros. repeat (constructor; [cbn [fst snd]; lia|]). constructor.
  Qed.
  Lemma is_allowed : allowed THREE_COLOURING built.
  Proof.
    apply proper_says. split; [generalize (has_a_variable Allowed) (size_sign clauses); lia|].
    intros a b. apply (proj1 (Forall_forall _ _) is_proper (a, b)).
  Qed.

  Ltac index_is_within := lazymatch goal with Test : negb (size _ <=? _) = true |- _ =>
    apply negb_true_iff, Z.leb_gt in Test; now split end.

  Lemma build_is : build source = Some built.
  Proof. unfold build. evaluate; [index_is_within ..|]. now apply made; [exact is_allowed|]. Qed.
  Lemma forward_is t : forward source t = Some (dict_of (enumerate (colours t) 0)).
  Proof. unfold forward. evaluate; index_is_within. Qed.
  Lemma backward_is w : accepts THREE_COLOURING built w -> backward source w = Some (assignment w).
  Proof.
    intros (_ & Coloured & _). pose proof (size_sign clauses). unfold backward.
    evaluate; apply Coloured; open_members; [|lia].
    lazymatch goal with _ : 1 <= ?x < n + 1 |- _ => fold (vertex_of x); generalize (vertex_within x) end. lia.
  Qed.

  Section Forward.
    Context (t : list Z).
    Notation paint := (entry 0 (colours t)).
    Let literal_colours i := if contains t (1 + i) then [1; 0] else [0; 1].

    Lemma colours_in_blocks : colours t =
      ([0; 1; 2] ++ flat_map literal_colours (range n)) ++ flat_map (fun j => clause_colours t (clause j)) (range m).
    Proof.
      unfold colours. rewrite from_one, flat_after. rewrite (entries_out [] clauses) at 1. now rewrite flat_after.
    Qed.
    Lemma two_each i : size (literal_colours i) = 2.
    Proof. unfold literal_colours. now destruct (contains t _). Qed.
    Lemma six_each j : size (clause_colours t (clause j)) = 6.
    Proof. unfold clause_colours. now destruct (input_is_true t _ 0), (input_is_true t _ 1), (input_is_true t _ 2). Qed.
    Lemma before_the_gates : size ([0; 1; 2] ++ flat_map literal_colours (range n)) = 3 + 2 * n.
    Proof. pose proof (has_a_variable Allowed). rewrite size_app, (size_blocks _ _ two_each); [easy | lia]. Qed.
    Lemma size_colours : size (colours t) = first m.
    Proof.
      now rewrite colours_in_blocks, size_app, before_the_gates, (size_blocks _ _ six_each) by apply size_sign.
    Qed.

    Lemma literal_painted l : 1 <= Z.abs l <= n -> paint (vertex_of l) = Z.b2z (holds t l).
    Proof.
      intros L. rewrite colours_in_blocks, entry_left by (rewrite before_the_gates; apply vertex_within in L; lia).
      apply either_sign in L as (x & ? & Sign). destruct (vertex_cases x) as [Own Opposite]; [lia|]. unfold holds.
      destruct Sign as [-> | ->]; rewrite ?Own, ?Opposite, entry_right, (entry_in_block _ _ two_each) by (easy || lia);
        unfold literal_colours; rewrite Zplus_minus, ?Z.opp_involutive.
      - rewrite (proj2 (Z.leb_gt _ _)) by lia. now destruct (contains t x).
      - rewrite (proj2 (Z.leb_le _ _)) by lia. now destruct (contains t x).
    Qed.
    Lemma input_painted j i : 0 <= j < m -> 0 <= i -> paint (input (clause j) i) = Z.b2z (input_is_true t (clause j) i).
    Proof.
      unfold input_is_true. intros J [[->%Z.leb_le ->]|(->%Z.leb_gt & -> & ?)]%(input_cases j i J); [easy|].
      now apply literal_painted.
    Qed.
    Lemma corner_painted j i : 0 <= j < m -> 0 <= i < 6 ->
      paint (first j + i) = entry 0 (clause_colours t (clause j)) i.
    Proof.
      intros. rewrite colours_in_blocks, <- (Z.add_assoc _ (6 * j)), (entry_right _ _ _ _ before_the_gates) by lia.
      now apply (entry_in_block _ _ six_each).
    Qed.

    Lemma all_are_colours c : In c (colours t) -> 0 <= c < 3.
    Proof.
      assert (forall a b, In c (gate_colours a b) -> 0 <= c < 3) as Gate
        by (intros [] [] In; cbn [gate_colours] in In; open_members; now subst).
      unfold colours, clause_colours. intros In. open_members; try (now subst); eauto.
      destruct (contains t _); open_members; now subst.
    Qed.

    Context (Accepted : accepts THREE_SAT source t).

    Lemma some_input_is_true j : 0 <= j < m -> let true_at := input_is_true t (clause j) in
      true_at 0 = true \/ true_at 1 = true \/ true_at 2 = true.
    Proof.
      intros C%(entry_in []) true_at.
      destruct (proj2 (proj2 Accepted) _ C) as (l & (i & I & <-)%(in_entry 0) & ?%holds_if).
      assert (true_at i = true) by (unfold true_at, input_is_true; now rewrite (proj2 (Z.leb_gt _ _))).
      apply (proj1 (formula_says _ _) Allowed) in C as [[_ Short] _].
      assert (i = 0 \/ i = 1 \/ i = 2) as [->|[->| ->]] by lia; auto.
    Qed.

    Lemma painted_well : all_differ paint all_edges.
    Proof.
      apply every_edge. split; [split|].
      - now repeat constructor.
      - intros x ?. unfold triangle. each_edge. rewrite !literal_painted by lia. change (paint 2) with 2. unfold holds.
        rewrite (proj2 (Z.leb_gt x 0)), (proj2 (Z.leb_le (- x) 0)), Z.opp_involutive by lia.
        now destruct (contains t x).
      - intros j J. generalize (some_input_is_true j J) (corner_painted j 0 J ltac:(easy)). rewrite Z.add_0_r.
        intros Some Start.
        unfold gates, gate, triangle. apply Forall_fold_right. cbn [app fold_right fst snd].
        rewrite <- !(Z.add_assoc (first j)), Start, !corner_painted, !input_painted by easy.
        change (paint 0) with 0. unfold clause_colours. revert Some. cbv zeta. clear.
        destruct (input_is_true t _ 0), (input_is_true t _ 1), (input_is_true t _ 2); intros Some;
          [cbv; repeat split; discriminate .. | now destruct Some as [|[|]]].
    Qed.

    Lemma forward_works : accepts THREE_COLOURING built (dict_of (enumerate (colours t) 0)).
    Proof.
      destruct (as_a_dict (colours t)) as [Keys Colours]. rewrite size_colours in *. split; [|split].
      - rewrite Keys. split; [easy | now intros v ?%in_range].
      - intros v V. rewrite Colours by easy. apply all_are_colours, entry_in. now rewrite size_colours.
      - intros e E. destruct (proj1 (Forall_forall _ _) is_proper e E) as (? & ? & _). rewrite !Colours by easy.
        exact (proj1 (Forall_forall _ _) painted_well e E).
    Qed.
  End Forward.

  Lemma backward_works w : accepts THREE_COLOURING built w -> accepts THREE_SAT source (assignment w).
  Proof.
    intros (_ & Coloured & [[Palette Literals] Gates]%Forall_forall%every_edge).
    pose proof (has_a_variable Allowed). apply (satisfied_by Allowed). intros j J.
    (* Some input does not have the colour of FALSE, or else the last output would. *)
    assert (exists i, 0 <= i /\ colour w (input (clause j) i) <> colour w 0) as (i & I & NotFalse).
    { destruct (Z.eq_dec (colour w (input (clause j) 0)) (colour w 0)) as [A|]; [|now exists 0].
      destruct (Z.eq_dec (colour w (input (clause j) 1)) (colour w 0)) as [B|]; [|now exists 1].
      destruct (Z.eq_dec (colour w (input (clause j) 2)) (colour w 0)) as [C|]; [|now exists 2].
      specialize (Gates j J). apply Forall_app in Gates as [One [Two [Last _]%Forall_cons_iff]%Forall_app].
      assert (0 <= colour w 0 < 3) by (apply Coloured; lia).
      apply false_inputs in One; [|congruence | intros; apply Coloured; lia | congruence].
      apply false_inputs in Two; [|congruence | intros; apply Coloured; lia | congruence].
      replace (first j + 3 + 2) with (first j + 5) in Two by lia. destruct Last. cbn [fst snd]. congruence. }
    destruct (input_cases j i J I) as [[_ False]|(? & Is & L)]; [congruence|]. rewrite Is in NotFalse.
    exists (entry 0 (clause j) i). split; [now apply entry_in|]. revert NotFalse L. generalize (entry 0 (clause j) i).
    intros l NotFalse L. rewrite !Z.eqb_eq.
    assert (colour w (vertex_of l) <> colour w 2 /\ colour w (vertex_of (- l)) <> colour w (vertex_of l))
      as [NotBase Opposite].
    { apply either_sign in L as (x & ? & Sign). generalize (Literals x ltac:(lia)). unfold triangle. each_edge.
      intros (? & ? & ? & _). destruct Sign as [-> | ->]; rewrite ?Z.opp_involutive; auto. }
    enough (colour w (vertex_of l) = colour w 1) by (split; congruence). apply vertex_within in L.
    revert Palette. unfold triangle. each_edge. intros (? & ? & ? & _).
    generalize (Coloured 0 ltac:(lia)) (Coloured 1 ltac:(lia)) (Coloured 2 ltac:(lia))
      (Coloured (vertex_of l) ltac:(lia)).
    clear Coloured Gates Literals Opposite Is. lia.
  Qed.
End Code.

Theorem proof : three_sat_colouring build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n clauses] Allowed. eexists. split; [now apply build_is|].
  split; [now apply is_allowed|]. split; [easy|]. split; [|split; [|easy]].
  - intros w ?. eexists. split; [now apply forward_is | now apply forward_works].
  - intros w ?. eexists. split; [now apply backward_is | now apply backward_works].
Qed.
