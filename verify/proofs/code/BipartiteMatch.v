(** reductions/set_cover_bipartite.py computes what BipartiteProof.v reasons about. *)

From Coq Require Import String.
From UpMCLP Require Import Timing NewGadgets BipartiteProof Labelled BipartitePython.

Lemma build_time : builds_quickly SET_COVER UP_MCLP build Timed.build.
Proof. polynomial_time. Qed.

Section Code.
  Context (n : Z) (m : nat) (members : nat -> list Z) (k : Z).
  Notation family := (Build_SetCover n (map members (below m)) k).
  Context (Allowed : allowed SET_COVER family).

  Definition pairs := flat_map (fun s => map (pair s) (members s)) (below m).
  Definition pair_at j := nth j pairs (O, 0).
  Definition numbered := {|
    elements := Z.to_nat n; sets := m; most_sets := Z.to_nat (Z.min k (Z.of_nat m));
    memberships := List.length pairs; set_of j := fst (pair_at j); element_of j := Z.to_nat (snd (pair_at j))
  |}.
  Notation I := (NewGadgets.bipartite numbered).
  Notation T := (bipartite_threshold numbered).
  Definition set_node (s : nat) := Label "s" (Some (Z.of_nat s)).
  Definition name (v : nat) := match v with
    | O => Label "root" None
    | 1%nat => Label "anchor" None
    | S (S u) => if (u <? m)%nat then set_node u else Label "x" (Some (Z.of_nat (u - m)))
    end.

  Lemma signs : 0 <= n /\ 0 <= k.
  Proof. now apply set_cover_says in Allowed. Qed.
  Lemma members_facts s : (s < m)%nat -> NoDup (members s) /\ forall x, In x (members s) -> 0 <= x < n.
  Proof. intros. now apply (proj1 (set_cover_says _ _ _) Allowed), in_map, in_below. Qed.
  Lemma in_pairs p : In p pairs <-> (fst p < m)%nat /\ In (snd p) (members (fst p)).
  Proof.
    unfold pairs. rewrite in_flat_map. split; [now intros (s & ?%in_below & (x & <- & ?)%in_map_iff)|].
    destruct p as [s x]. intros []. exists s. auto using in_map.
  Qed.
  Lemma pair_facts j : (j < List.length pairs)%nat -> (fst (pair_at j) < m)%nat /\ 0 <= snd (pair_at j) < n.
  Proof. intros [L In]%(nth_In _ (O, 0))%in_pairs. split; [easy | now apply (members_facts _ L)]. Qed.
  Lemma proper : proper_family numbered.
  Proof. intros j ?%pair_facts. cbn. lia. Qed.

  Lemma set_named s : (s < m)%nat -> name (2 + s) = set_node s.
  Proof. cbn [name Nat.add]. now intros ->%Nat.ltb_lt. Qed.
  Lemma element_named x : name (2 + m + x) = Label "x" (Some (Z.of_nat x)).
  Proof. cbn [name Nat.add]. rewrite (proj2 (Nat.ltb_ge _ _)) by lia. alike. Qed.
  Definition to_set s := Build_Edge (Label "root" None) (set_node s) 2 1 1.
  Definition to_element p := Build_Edge (set_node (fst p)) (Label "x" (Some (snd p))) 2 1 1.
  Lemma set_edge_is s : (s < m)%nat -> named_edge name I (S s) = to_set s.
  Proof.
    intros L. unfold named_edge, to_set. cbn [NewGadgets.bipartite numbered sets source target].
    now rewrite (proj2 (Nat.leb_le _ _) L), <- (set_named s L).
  Qed.
  Lemma member_edge_is j : (j < List.length pairs)%nat -> named_edge name I (S (m + j)) = to_element (pair_at j).
  Proof.
    intros ?%pair_facts. unfold named_edge, to_element.
    cbn [NewGadgets.bipartite numbered sets source target set_of element_of].
    rewrite (proj2 (Nat.leb_gt _ _)) by lia. replace (S (m + j) - S m)%nat with j by lia.
    now rewrite set_named, element_named, Z2Nat.id.
  Qed.

  Lemma is_drawn : drawn name I T.
  Proof.
    split; [| split; apply (formed proper) | | apply Nat2Z.is_nonneg].
    - intros [|[|v]] [|[|w]] _ _; cbn [name]; try destruct (Nat.ltb_spec v m); try destruct (Nat.ltb_spec w m);
        intros [=]; lia.
    - assert (NoDup pairs) as D.
      { apply distinct_flat; [easy | | now intros s t p _ _ (? & <- & _)%in_map_iff (? & [=] & _)%in_map_iff].
        intros s ?%in_below%members_facts. now apply distinct_map; [congruence|]. }
      intros e f. cbn [NewGadgets.bipartite numbered edges memberships sets source target set_of element_of]. intros.
      destruct (Nat.leb_spec e m), (Nat.leb_spec f m); [lia .. |].
      assert (e - S m < List.length pairs /\ f - S m < List.length pairs)%nat as [E F] by lia.
      destruct (pair_facts _ E) as (? & ? & _), (pair_facts _ F) as (_ & ? & _).
      split; [|intros [? _]; lia]. intros [A%Nat.add_cancel_l B%Nat.add_cancel_l%Z2Nat.inj]; try easy.
      pose proof (proj1 (NoDup_nth _ (O, 0)) D _ _ E F (injective_projections _ _ A B)). clear A B. lia.
  Qed.

  Lemma below_plus a b : below (a + b) = below a ++ map (Nat.add a) (below b).
  Proof.
    induction b; [now rewrite Nat.add_0_r, app_nil_r|].
    now rewrite Nat.add_succ_r, !below_last, IHb, map_app, app_assoc.
  Qed.

  Lemma build_is : build family = Some (named name I T).
  Proof.
    pose proof signs. unfold build. start.
    next (rewrite size_map, size_below; unfold range; rewrite Nat2Z.id, gather_after; now apply (gather_map set_node)).
    next each. next reflexivity. next (rewrite gather_after; now apply (gather_map to_set)).
    next (apply zip_maps).
    next (rewrite loop_after; apply (loop_appends (fun s => map to_element (map (pair s) (members s))))).
    { intros so_far s _. rewrite map_map. erewrite gather_map; [reflexivity | easy]. }
    set (labels := _ :: _ :: _). assert (labels = map name (below (nodes I))) as ->.
    { cbn [NewGadgets.bipartite nodes numbered sets elements]. unfold labels, range.
      rewrite !below_plus, !map_app, !map_map, app_nil_r, <- app_assoc. cbn [below seq map app].
      do 3 f_equal; apply map_ext_in.
      - intros s ?%in_below. now rewrite set_named.
      - intros. now rewrite element_named. }
    rewrite bind_last. apply (instance_made _ _ _ is_drawn). rewrite map_map, !size_map, !size_below. f_equal.
    - cbn [NewGadgets.bipartite edges numbered sets memberships]. unfold named_edges.
      rewrite below_first, below_plus, <- map_flat. cbn [map app]. rewrite !map_app, !map_map. fold pairs. do 2 f_equal.
      + apply map_ext_in. intros s ?%in_below. now rewrite set_edge_is.
      + rewrite (listed_out (O, 0) pairs) at 1. rewrite map_map. apply map_ext_in. intros j ?%in_below.
        now rewrite member_edge_is.
    - cbn [NewGadgets.bipartite budget numbered most_sets]. lia.
  Qed.

  Lemma forward_is M : covers numbered M ->
    forward family (map Z.of_nat M) = spelt name I (bipartite_forward numbered M) (O :: map S M).
  Proof.
    intros (_ & Range & _). unfold forward, spelt. start. next (rewrite gather_after; now apply (gather_map set_node)).
    next each. rewrite bind_last, app_nil_r. cbn [map]. do 3 f_equal. rewrite !map_map. apply map_ext_in. intros s In.
    cbn [bipartite_forward upgrade]. destruct (member_spec (S s) (O :: map S M)) as [|[]]; [|right; now apply in_map].
    f_equal. exact (f_equal (fun e => (Edge_source e, Edge_target e)) (eq_sym (set_edge_is s (Range s In)))).
  Qed.

  Lemma paid_in_python X s : names_edges (named name I T) X -> (s < m)%nat ->
    real (sum (Label "root" None :: map (fun x => Label "x" (Some x)) (members s)) (upgrade_between X (set_node s))) =
    paid_for numbered (read name I T X) s.
  Proof.
    intros Names L. set (on e := Q2R (upgrade_between X (Edge_source e) (Edge_target e))).
    rewrite paid_is, real_sum. cbn [total numbered sets memberships set_of]. rewrite total_map.
    change (upgrade (read name I T X)) with (fun e => on (named_edge name I e)). cbv beta. f_equal.
    - now rewrite set_edge_is, (either_way _ _ _ _ _ _ Names).
    - transitivity (total pairs (fun p => when (s = fst p) (on (to_element p)))).
      + assert (forall f l, total (flat_map (fun t => map (pair t) (members t)) l) f = total l (fun t => total
          (members t) (fun x => f (t, x))))
          as Flat by (induction l; cbn [flat_map total]; now rewrite ?total_app, ?total_map, ?IHl).
        unfold pairs. rewrite Flat. set (own := total _ _).
        rewrite (total_ext _ _ (fun t => when (t = s) own)), total_single; [apply in_below in L; now whens | easy |].
        intros t _. cbn [fst]. destruct (when_cases (t = s) own) as [[-> ->]|[? ->]];
          [apply total_ext | apply total_zero];
          intros; whens; easy || congruence.
      + rewrite (listed_out (O, 0) pairs) at 1. rewrite total_map. apply total_ext. intros j ?%in_below.
        now rewrite member_edge_is.
  Qed.

  Lemma backward_is X : names_edges (named name I T) X ->
    backward family X = Some (map Z.of_nat (bipartite_backward numbered (read name I T X))).
  Proof.
    intros Names. unfold backward. start. rewrite bind_last, enumerate_below, gather_after. apply gather_filter.
    intros s L%in_below. run. next each. next each.
    now rewrite sum_of_map, app_nil_r, paid_enough, <- (paid_in_python X s Names L).
  Qed.

  Lemma covers_in_python w : accepts SET_COVER family w <-> exists M, w = map Z.of_nat M /\ covers numbered M.
  Proof.
    pose proof signs. cbn [accepts SET_COVER listing]. rewrite size_map, size_below, picks_positions.
    unfold covers, entry.
    cbn [numbered sets most_sets elements memberships set_of element_of]. split.
    - intros ((M & -> & D & Range) & Few & All). exists M. do 3 (split; [easy|]). split.
      + rewrite size_map in Few. generalize (NoDup_incl_length (l' := below m) D ltac:(intros s ?%Range; auto)).
        rewrite below_size. unfold size in Few. lia.
      + intros x ?. destruct (All (Z.of_nat x)) as (? & (s & <- & S)%in_map_iff & In); [lia|].
        rewrite Nat2Z.id, nth_below in In by auto.
        destruct (In_nth pairs (s, Z.of_nat x) (O, 0)) as (j & ? & E); [apply in_pairs; auto|].
        exists j. unfold pair_at. rewrite E. cbn [fst snd]. now rewrite Nat2Z.id.
    - intros (M & -> & D & Range & Few & All). split; [eauto|]. split; [rewrite size_map; unfold size; lia|].
      intros x ?. destruct (All (Z.to_nat x)) as (j & J & ? & In); [lia|]. pose proof (pair_facts j J).
      exists (Z.of_nat (fst (pair_at j))). split; [now apply in_map|]. rewrite Nat2Z.id, nth_below by easy.
      replace x with (snd (pair_at j)) by lia. now apply in_pairs, nth_In.
  Qed.

  Lemma numbers_small : numbers_at_most (INR (nodes I) + 2) (as_real I).
  Proof.
    destruct (formed proper) as (_ & _ & ? & ? & Nodes & Edges).
    assert (INR (2 + most_sets numbered) <= INR (nodes I))%R as Few by (apply le_INR; cbn; lia).
    rewrite plus_INR in Few. cbn [INR] in Few.
    repeat apply conj; try lra; [intros v ?%Nodes | intros e ?%Edges]; lra.
  Qed.

  Lemma is_hard : hard_bipartite (named name I T).
  Proof.
    pose proof (it_agrees _ _ _ is_drawn) as Same. destruct (uniform_too Same) as (Weights & Costs & Bounds). split.
    - destruct (two_sides proper) as [side Across]. exists side. rewrite (same_edges _ _ Same). intros e E.
      destruct (same_edge _ _ Same e E) as (-> & -> & _). auto.
    - split; [apply Same|]. split; [apply Weights; constant|]. split; [apply Costs; constant|].
      split; [apply Bounds; constant|].
      rewrite (same_nodes _ _ Same). split; [apply (small_too Same), numbers_small | easy].
  Qed.

  Lemma back X : meets (as_real I) (IZR T) X -> accepts SET_COVER family (map Z.of_nat (bipartite_backward numbered X)).
  Proof.
    intros [F All]. apply covers_in_python. eexists. split; [easy|]. apply (BipartiteProof.backward proper); [easy|].
    now apply threshold_asks_for_all.
  Qed.
End Code.

Theorem proof : ReductionStatements.bipartite build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n l k]. rewrite (listed_out [] l). generalize (fun i => nth i l []) (List.length l).
  intros members m Allowed. pose proof (is_drawn _ _ _ _ Allowed) as Drawn. eexists. split; [now apply build_is|].
  split; [now apply named_allowed|]. split; [now apply is_hard|]. split; [|split].
  - intros w (M & -> & Covers)%covers_in_python; [|easy]. rewrite forward_is by easy.
    apply spelt_accepted; [easy | now apply BipartiteProof.forward|]. destruct Covers as (D & Range & _).
    split; [|split].
    + constructor; [now intros (? & ? & _)%in_map_iff | apply distinct_map; auto].
    + intros e [<-|(s & <- & ?%Range)%in_map_iff]; cbn in *; lia.
    + intros e ?. cbn [bipartite_forward upgrade]. now destruct (member_spec e (O :: map S M)).
  - intros X Accepted. eexists. split; [apply backward_is, Accepted; easy | now apply back, read_meets].
  - intros [Across _]. split; [intros (Y & _ & ?)%Across; eexists; eassumption|].
    intros (Y & Meets)%(named_yes _ _ _ Drawn). eexists. exact (back _ _ _ _ Allowed Y Meets).
Qed.
