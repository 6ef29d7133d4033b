(** What the Python of the knapsack's three gadgets shares. *)

From UpMCLP Require Export Packings Labelled.

Definition item K i := Build_Item (item_weight K i) (item_value K i).
Definition sack K := Build_Knapsack (map (item K) (below (items K))) (capacity K) (goal K).

Lemma is_a_sack x : allowed KNAPSACK x -> exists K, positive_knapsack K /\ x = sack K.
Proof.
  destruct x as [l c g]. intros (? & ? & ? & Each). set (at_ i := nth i l (Build_Item 0 0)).
  exists (Build_knapsack (length l) (fun i => Item_weight (at_ i)) (fun i => Item_value (at_ i)) c g). split.
  - unfold size in *. split; [cbn; lia|]. do 2 (split; [easy|]). intros. now apply Each, nth_In.
  - unfold sack. f_equal. rewrite (listed_out (Build_Item 0 0) l) at 1. apply map_ext. intros i.
    unfold item, at_. cbn. now destruct (nth _ _ _).
Qed.

Lemma packs_in_python K w : accepts KNAPSACK (sack K) w <-> exists M, w = map Z.of_nat M /\ packs K M.
Proof.
  cbn [accepts KNAPSACK listing sack]. rewrite size_map, size_below, picks_positions.
  assert (forall M (f : Item -> Z), (forall i, In i M -> (i < items K)%nat) ->
    sum (map Z.of_nat M) (fun i => f (entry (Build_Item 0 0) (map (item K) (below (items K))) i)) = sum M (fun i => f
      (item K i))) as Sum.
  { intros M f Range. rewrite sum_map. apply sum_ext. intros i ?%Range. unfold entry. now rewrite Nat2Z.id, nth_below. }
  split; [intros ((M & -> & ? & ?) & Sums); rewrite !Sum in Sums by easy; now exists M|].
  intros (M & -> & ? & ? & Sums). rewrite !Sum by easy. split; [now exists M | exact Sums].
Qed.

Lemma item_at K i : (i < items K)%nat -> lookup (map (item K) (below (items K))) (Z.of_nat i) = Some (item K i).
Proof.
  intros. cbv [lookup list_lookup]. rewrite size_map, size_below, (proj2 (among_says _ _)), Nat2Z.id by lia.
  rewrite (nth_error_nth' _ (item K O)), nth_below; [easy .. | now rewrite map_size, below_size].
Qed.

Lemma heaviest_is K : positive_knapsack K -> maximum (map (item_weight K) (below (items K))) = Some (heaviest_item K).
Proof.
  intros (? & _ & _ & Each). specialize (Each O ltac:(lia)). unfold heaviest_item.
  destruct (items K); [lia|]. rewrite below_first. cbn [map maximum fold_right]. f_equal.
  induction (map _ _); cbn [fold_right]; lia.
Qed.

Lemma heavy_sign K : positive_knapsack K -> 0 <= heavy K /\ 0 <= goal K.
Proof. intros P. split; [apply le_IZR; pose proof (constants_positive P); lra | destruct P; lia]. Qed.

Ltac open_sack := start; cbn [sack Knapsack_items Knapsack_capacity Knapsack_target].
Ltac each_item f := rewrite gather_after; apply (gather_map f); intros; cbn [item Item_weight Item_value]; alike.
Ltac find_heavy K := apply bind_some with (heavy K);
  [next (each_item (item_value K)); rewrite sum_of_map; unfold heavy; alike | run].
Ltac find_heaviest K := next (each_item (item_weight K)); next (now apply heaviest_is).
Ltac pack_the_paid := rewrite bind_last, enumerate_below, gather_after; apply gather_filter; intros; run;
  cbn [item Item_weight]; rewrite paid_enough; apply keep_alike; cbn [read upgrade].

(** All that must be shown of a gadget, which [name] labels, and of its code. *)
Lemma gadget_reduces (kind : _ -> Prop) count build forward backward (I : knapsack -> instance Z) T X M name :
  (forall K, positive_knapsack K ->
    let J := network (named (name K) (I K) (T K)) in
    mirrors K (I K) (T K) (X K) (M K) /\ stays_small K (I K) (T K) /\ drawn (name K) (I K) (T K) /\
    (agree (as_real (I K)) J -> kind J) /\
    nodes (I K) = count (items K) /\
    build (sack K) = Some (named (name K) (I K) (T K)) /\
    (forall packing, packs K packing -> exists listed, lists (I K) (X K packing) listed /\
       forward (sack K) (map Z.of_nat packing) = spelt (name K) (I K) (X K packing) listed) /\
    (forall Y, feasible (as_real (I K)) (read (name K) (I K) (T K) Y) ->
       backward (sack K) Y = Some (map Z.of_nat (M K (read (name K) (I K) (T K) Y))))) ->
  keeps_answers KNAPSACK UP_MCLP (gadget kind count) build forward backward.
Proof.
  intros All. apply to_keep_answers. intros x (K & P & ->)%is_a_sack.
  destruct (All K P) as ((_ & _ & There & Back) & Small & Drawn & Kind & Counts & Built & Forward & Backward).
  pose proof (it_agrees _ _ _ Drawn) as Same. eexists. split; [exact Built|]. split; [now apply named_allowed|].
  assert (forall largest, (forall z, In z (knapsack_numbers (sack K)) -> z <= largest) ->
    knapsack_at_most largest K) as Largest.
  { cbn [knapsack_numbers sack]. rewrite !map_map. intros largest Each.
    split; [|split; [|intros i ?%in_below; split]]; apply Each; cbn [In]; rewrite in_app_iff, !in_map_iff; cbn;
      eauto 8. }
  split; [|split; [|split]].
  - unfold gadget. cbn [sack Knapsack_items]. rewrite map_size, below_size, (same_nodes _ _ Same).
    split; [auto|]. split; [apply Counts|]. intros largest []%Largest%Small. split; [now apply (small_too Same) | easy].
  - intros w (packing & -> & Packs)%packs_in_python. destruct (Forward _ Packs) as (listed & ? & ->).
    apply spelt_accepted; auto.
  - intros Y Meets%read_meets; [|easy]. eexists. split; [apply Backward, Meets | apply packs_in_python; eauto].
  - intros [Across _]. split; [intros (Y & _ & ?)%Across; eexists; eassumption|].
    intros (Y & ?%Back)%named_yes; [|easy]. eexists. apply packs_in_python. eauto.
Qed.
