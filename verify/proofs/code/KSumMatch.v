(** reductions/k_sum_tree.py computes what KSumProof.v reasons about. *)

From Coq Require Import String.
From UpMCLP Require Import Timing KSumProof KSumPython.

Lemma lookup_entry {A} (other : A) l i : 0 <= i < size l -> lookup l i = Some (entry other l i).
Proof.
  intros In. cbv [lookup list_lookup]. rewrite (proj2 (among_says _ _) In). apply nth_error_nth'. unfold size in In.
  lia.
Qed.
Lemma first_match {A} (p : A -> bool) other l x : In x l -> p x = true ->
  let y := hd other (filter p l) in hd_error (filter p l) = Some y /\ In y l /\ p y = true.
Proof.
  intros In Yes y. rewrite <- filter_In. pose proof (proj2 (filter_In p x l) (conj In Yes)).
  subst y. destruct (filter p l); [easy|]. split; [easy | now left].
Qed.
Lemma ordered_app {A} (P : A -> A -> Prop) l m : StronglySorted P l -> StronglySorted P m ->
  (forall x y, In x l -> In y m -> P x y) -> StronglySorted P (l ++ m).
Proof.
  induction 1; intros ? Across; [easy|]. cbn. constructor; [auto with datatypes|].
  apply Forall_app. split; [easy|]. apply Forall_forall. auto with datatypes.
Qed.
Lemma ordered_entries {A} (P : A -> A -> Prop) other l : StronglySorted P l ->
  forall j k, 0 <= j < k -> k < size l -> P (entry other l j) (entry other l k).
Proof.
  intros Sorted j k ? ?. assert (Z.to_nat j < Z.to_nat k < List.length l)%nat as E by (unfold size in *; lia).
  unfold entry. revert E. generalize (Z.to_nat j) (Z.to_nat k). clear - Sorted.
  induction Sorted as [|x l ? IH First]; intros [|j] [|k] ?; cbn in *; try lia; [|apply IH; lia].
  apply (proj1 (Forall_forall _ _) First), nth_In. lia.
Qed.

Section Code.
  Context (l : list (list Z)) (t : Z).
  Notation problem := (Build_KSum l t).
  Notation L := (size l).
  Notation entries b := (entry [] l b).
  Context (Valid : valid_KSum problem = true).

  Definition of_list b := map (pair b) (sorted (entries b)).
  Definition pairs := flat_map of_list (range L).
  Definition top (one : list Z) := match maximum one with Some x => x | None => 0 end.
  Definition row_at k := fst (entry (0, 0) pairs k).
  Definition value_at k := snd (entry (0, 0) pairs k).
  Definition K := {|
    lists := L; stops := size pairs; wanted := t; reach := Z.max 1 (Z.max t (sum l top)); row := row_at; value :=
      value_at;
    rise k := if k =? 0 then value_at k else if row_at (k - 1) =? row_at k then value_at k - value_at (k - 1) else
      value_at k
  |}.
  Notation n := (size pairs).
  Local Ltac open_K := cbn [K lists stops wanted row value] in *.

  Lemma signs : (1 <= L /\ 0 <= t) /\ forall one, In one l -> 1 <= size one /\ forall x, In x one -> 0 <= x.
  Proof. apply (k_sum_says l t), Valid. Qed.
  Lemma top_is one : In one l -> maximum one = Some (top one) /\ In (top one) one /\ forall x, In x one -> x <= top one.
  Proof.
    intros [Full _]%signs. destruct one as [|y one]; [easy|]. split; [easy|]. clear Full. cbn [top maximum].
    induction one as [|w one [In Most]]; cbn [fold_right List.In] in *; [intuition lia|].
    split; [destruct (Z.max_spec w (fold_right Z.max y one)) as [[_ ->]|[_ ->]]; tauto|].
    intros x ?. specialize (Most x). intuition lia.
  Qed.

  Lemma in_pairs b x : In (b, x) pairs <-> 0 <= b < L /\ In x (entries b).
  Proof.
    unfold pairs, of_list, sorted. rewrite in_flat_map. split.
    - now intros (? & ?%in_range & (? & [= -> ->] & ?%sort_in)%in_map_iff).
    - intros []. exists b. split; [now apply in_range | now apply in_map, sort_in].
  Qed.
  Lemma pair_at k : entry (0, 0) pairs k = (row_at k, value_at k).
  Proof. apply surjective_pairing. Qed.
  Lemma stop_facts k : 0 <= k < n -> 0 <= row_at k < L /\ In (value_at k) (entries (row_at k)).
  Proof. intros. apply in_pairs. rewrite <- pair_at. now apply entry_in. Qed.
  Lemma over_pairs (f : Z -> Z) : sum (range n) (fun k => f (row_at k)) = sum (range L) (fun b =>
    size (entries b) * f b).
  Proof.
    unfold row_at. rewrite <- (sum_map (entry (0, 0) pairs) _ (fun p => f (fst p))), <- entries_out. unfold pairs.
    rewrite sum_flat.
    apply sum_ext. intros b _. unfold of_list. rewrite sum_map. cbn [fst]. rewrite sum_const. unfold size, sorted.
    now rewrite sort_perm.
  Qed.

  Lemma count_pairs : n = sum l size.
  Proof.
    rewrite <- (Z.mul_1_r n), <- (size_range n), <- sum_const, (over_pairs (fun _ => 1)) by apply size_sign.
    symmetry. rewrite (entries_out [] l) at 1. rewrite sum_map. apply sum_ext. lia.
  Qed.

  Lemma pairs_ordered j k : 0 <= j < k -> k < n -> row_at j < row_at k \/ row_at j = row_at k /\
    value_at j <= value_at k.
  Proof.
    apply (ordered_entries (fun p q => fst p < fst q \/ fst p = fst q /\ snd p <= snd q)). unfold pairs.
    generalize L (size_sign l). refine (upwards _ _ _); [constructor|]. intros m ? IH.
    rewrite range_last, flat_map_app by easy. cbn [flat_map]. rewrite app_nil_r. apply ordered_app; [easy | |].
    - unfold of_list, sorted. induction (sort_increasing (fun x : Z => x) (entries m)) as [|x rest _ ? First];
        constructor; [easy|].
      apply Forall_map. revert First. apply Forall_impl. intros y ?%le_IZR. now right.
    - intros p q (b & ?%in_range & (x & <- & _)%in_map_iff)%in_flat_map (y & <- & _)%in_map_iff. now left.
  Qed.

  Lemma telescope k : 0 <= k -> k < n -> sum (range (k + 1)) (fun j =>
    Z.b2z (row_at j =? row_at k) * rise K j) = value_at k.
  Proof.
    revert k. refine (upwards _ _ _); [intros _ | intros k ? IH ?]; rewrite sum_last, Z.eqb_refl by lia.
    - change (range 0) with (@nil Z). rewrite sum_nil. cbn [K rise Z.eqb Z.b2z]. lia.
    - cbn [K rise]. rewrite Z.add_simpl_r, (proj2 (Z.eqb_neq (k + 1) 0)) by lia.
      destruct (Z.eqb_spec (row_at k) (row_at (k + 1))) as [<-|]; cbn [K rise Z.b2z] in *; [rewrite IH; lia|].
      rewrite sum_zero; [lia|]. intros j ?%in_range. generalize (pairs_ordered j k) (pairs_ordered k (k + 1)).
      destruct (Z.eq_dec j k) as [->|]; intros; rewrite (proj2 (Z.eqb_neq (row_at _) (row_at (k + 1)))) by lia; easy.
  Qed.

  Lemma is_laid_out : laid_out K.
  Proof.
    destruct signs as [? Lists]. pose proof (size_sign pairs).
    assert (forall k, 0 <= k < n -> 0 <= row_at k < L /\ 0 <= rise K k) as Each.
    { intros k In. destruct (stop_facts k In) as [Row ?%Lists]; [|now apply entry_in].
      generalize (pairs_ordered (k - 1) k). cbn [K rise]. tests; lia. }
    split; open_K; [cbn [K reach]; lia | exact Each | | intros; now apply telescope |].
    - intros j k. generalize (pairs_ordered j k). destruct (Z.eq_dec j k) as [->|]; lia.
    - transitivity (sum l top); [|cbn [K reach]; lia]. rewrite (entries_out [] l) at 1. rewrite sum_map.
      rewrite (sum_ext _ _ (fun k => sum (range L) (fun b => Z.b2z (row_at k =? b) * rise K k))), sum_swap
        by (intros k ?%in_range%Each; now rewrite sum_pick).
      apply sum_le. intros b In%in_range%(entry_in []). destruct (top_is _ In) as (_ & ?%Lists & Most); [|easy].
      enough (forall m, 0 <= m -> m <= n -> sum (range m) (fun k =>
        Z.b2z (row_at k =? b) * rise K k) <= top (entries b)) by auto with zarith.
      refine (upwards _ _ _); [easy|]. intros m ? IH ?. destruct (Z.eq_dec (row_at m) b) as [<-|Other%Z.eqb_neq].
      + rewrite telescope by lia. apply Most, stop_facts. lia.
      + rewrite sum_last, Other by easy. cbn [Z.b2z]. lia.
  Qed.
  Let Grown := is_grown K is_laid_out.

  Lemma spine_made body : (forall so_far b, body (tt, so_far) (b, entries b) = Some (tt, so_far ++ of_list b)) ->
    loop (enumerate l 0) (tt, []) body = Some (tt, pairs).
  Proof. intros Each. rewrite (enumerate_out []), loop_after. apply (loop_appends of_list). intros. apply Each. Qed.
  Lemma numbered_pairs : enumerate pairs 0 = map (fun k => (k, (row_at k, value_at k))) (range n).
  Proof. rewrite (enumerate_out (0, 0)). apply map_ext. intros. now rewrite pair_at. Qed.

  Local Ltac find_spine := apply bind_some with pairs;
    [next (apply spine_made; intros; run; next each; reflexivity); reflexivity | run].
  Local Ltac find_reach := apply bind_some with (reach K);
    [next (apply (gather_map top); intros ? [-> _]%top_is; reflexivity); rewrite sum_of_map;
      cbn [maximum fold_right bind K reach]; alike | run].
  Local Ltac find_step k := apply bind_some with (rise K k);
    [rewrite (lookup_entry (0, 0) pairs k), pair_at by lia; cbn [bind K rise same same_integer];
     change (same k 0) with (k =? 0); destruct (Z.eqb_spec k 0); [easy|]; rewrite (lookup_entry (0, 0)), pair_at
       by lia; cbn [bind];
     change (same ?x ?y) with (x =? y); now destruct (_ =? _) | run].
  Local Ltac look := unfold edge_above, ends_above; cbn [tree root parent length_above bound_above cost_above label_of
    its_radius
    its_budget its_threshold]; unfold hub_bound, toll, spine_cost, fork_cost, C; open_K.

  Lemma has_its_nodes count : count = 2 * (1 + sum_of (map (fun k => 3 + 2 ^ row_at k) (range n))) ->
    with_nodes count (in_python (tree K)) = Some (in_python (tree K)).
  Proof.
    intros ->. apply made; [apply Z.leb_le | easy]. rewrite sum_of_map. change (1 + sum _ _) with (N K).
    change (length_of _) with (Z.of_nat (nodes (network (in_python (tree K))))).
    destruct (tree_shape _ Grown) as (_ & _ & _ & ->). rewrite Nat2Z.inj_succ. fold (size (others (tree K))).
    rewrite (size_others K is_laid_out). lia.
  Qed.

  Lemma build_is : build problem = Some (in_python (tree K)).
  Proof.
    pose proof (size_sign l). pose proof (size_sign pairs). unfold build. start. find_spine. find_reach.
    next (rewrite (entries_out (0, 0) pairs) at 1; rewrite gather_after; apply (gather_map (fun k => 3 + 2 ^ row_at k));
          intros k ?%in_range%stop_facts; rewrite pair_at, power_some by lia; run; alike).
    apply bind_some with (in_python (tree K)); [|rewrite bind_last; now apply has_its_nodes].
    next (apply (gather_map (toll K)); intros b ?%in_range; rewrite power_some by lia; run; look; alike).
    rewrite !sum_of_map. change (1 + sum (range n) _) with (N K). change (2 * _ + n) with (Radius K).
    next (rewrite numbered_pairs, loop_after;
          apply (loop_range (fun k => (tt, map (edge_above (tree K)) (flat_map (branch K) (range k)),
            spine_length K (k - 1))))); [easy | easy | |].
    - intros k In. destruct (stop_facts k In) as [? _], (inner_nodes K k In) as (J & F & Hu). run. find_step k.
      rewrite !power_some by lia. run.
      assert (spine_length K (k - 1) + (rise K k + 1) = spine_length K k) as Longer
        by (unfold spine_length; now rewrite Z.sub_add, sum_last).
      next (apply (above_made _ Grown _ _ J); look; alike). next (apply (above_made _ Grown _ _ F); look; alike).
      next (apply (above_made _ Grown _ _ Hu); look; alike).
      next each.
      next (rewrite gather_after; apply (gather_map (fun j => edge_above (tree K) (Leaf (k * 2 ^ L + j))))).
      + intros j Each. next (apply (above_made _ Grown (Leaf (k * 2 ^ L + j)))); [| |easy].
        * apply in_app_iff. left. apply in_flat_map. exists k. split; [now apply in_range|]. do 3 right.
          apply in_map_iff. exists j. split; [reflexivity | exact Each].
        * apply in_range in Each. look. rewrite (leaf_of K is_laid_out k j In Each : (k * 2 ^ L + j) / 2 ^ L = k).
          alike.
      + rewrite Z.add_simpl_r, range_last, flat_map_app, map_app, <- !app_assoc by easy. cbn [flat_map branch map app].
        unfold leaves. rewrite app_nil_r, map_map. alike.
    - next (apply (gather_map (fun i => edge_above (tree K) (Anchor i)))).
      { intros i In. next (apply (above_made _ Grown (Anchor i)));
          [apply in_app_iff; right; now apply in_map | easy ..]. }
      rewrite <- (map_map Anchor), <- map_app. next each. rewrite power_some by easy. run. rewrite bind_last.
      apply (tree_made _ Grown). rewrite app_nil_r. cbn [map]. rewrite !map_map. f_equal. look. lia.
  Qed.

  Lemma forward_is w : accepts (K_SUM L) problem w ->
    exists Y, forward problem w = Some Y /\ accepts UP_MCLP (in_python (tree K)) Y.
  Proof.
    intros (Count & Inside & Sum). pose proof (size_sign l). pose proof (size_sign pairs).
    set (picked b := entry 0 (entries b) (entry 0 w b)) in *. set (is b k := same (row_at k, value_at k) (b, picked b)).
    set (c b := hd 0 (filter (is b) (range n))).
    assert (forall b, 0 <= b < L -> hd_error (filter (is b) (range n)) = Some (c b) /\ 0 <= c b < n /\
      row_at (c b) = b /\ value_at (c b) = picked b) as Found.
    { intros b In. destruct (in_entry (0, 0) pairs (b, picked b)) as (k & Stop%in_range & E); [apply in_pairs; split;
        [|apply entry_in]; auto|].
      destruct (first_match (is b) 0 _ _ Stop) as (? & ?%in_range & Same); unfold is in *;
        [rewrite <- pair_at, E; now destruct (same_spec (b, picked b) (b, picked b))|].
      apply (reflect_iff _ _ (same_spec _ _)), pair_equal_spec in Same. easy. }
    destruct (forward_holds K is_laid_out c) as (Y & Made & Accepted); [now intros b ?%Found | |].
    { rewrite <- Sum at 1. apply sum_ext. now intros b ?%in_range%Found. }
    exists Y. split; [|easy]. rewrite <- Made. clear Y Made Accepted. unfold forward. start. find_spine. find_reach.
    next (rewrite (entries_out [] l) at 1; rewrite (entries_out 0 w) at 1; rewrite Count; apply zip_maps).
    next (rewrite gather_after; apply (gather_map picked); intros b ?%in_range; now rewrite (lookup_entry 0) by auto).
    next (rewrite enumerate_range, gather_after; apply (gather_map c); intros b In%in_range).
    { next (rewrite numbered_pairs, gather_after; now apply (gather_filter (is b) (fun k => k))).
      now rewrite map_id, (proj1 (Found b In)). }
    next (rewrite numbered_pairs, loop_after; apply (loop_range (fun k => (tt,
      dict_of (map (fun v => (ends_above (tree K) v, planned K c v)) (flat_map (touched K c) (range k))),
        shortened K c (k - 1)))));
      [easy | easy | | apply bind_last].
    intros k In. destruct (stop_facts k In) as [? _]. run.
    rewrite !(lookup_entry 0 (map c _)), entry_range, !power_some by (rewrite ?size_map, ?size_range; lia). run.
    unfold shortened. rewrite Z.add_simpl_r, Z.sub_add, sum_last, range_last, flat_map_app, map_app by easy.
    cbn [flat_map]. rewrite app_nil_r. set (new := touched K c k). unfold touched in new. subst new. open_K.
    change (same k ?x) with (k =? x).
    destruct (k <=? c (row_at k)) eqn:Before; [find_step k; find_step k|]; destruct (k =? c (row_at k)) eqn:Here;
      [| | lia |];
      rewrite ?dict_last, <- ?app_assoc; cbn [app map planned Z.b2z]; unfold shortened, taken;
        rewrite ?sum_last, ?app_nil_r by easy;
      unfold on_spine; look; rewrite ?Before, ?Here; cbn [Z.b2z]; alike.
  Qed.

  Lemma positions_of c (is : Z -> Z -> bool) : choice K c -> sum (range L) (fun b => value_at (c b)) = t ->
    (forall b x, 0 <= b < L -> is b x = true <-> x = value_at (c b)) ->
    let found b := filter (fun i => is b (entry 0 (entries b) i)) (range (size (entries b))) in
    (forall b, 0 <= b < L -> hd_error (found b) = Some (hd 0 (found b))) /\
    accepts (K_SUM L) problem (map (fun b => hd 0 (found b)) (range L)).
  Proof.
    intros Choice Sum Only found. pose proof (size_sign l).
    assert (forall b, 0 <= b < L -> hd_error (found b) = Some (hd 0 (found b)) /\
      0 <= hd 0 (found b) < size (entries b) /\ entry 0 (entries b) (hd 0 (found b)) = value_at (c b)) as Found.
    { intros b In. destruct (Choice b In) as [[_ Among]%stop_facts Row]. open_K. rewrite Row in Among.
      apply (in_entry 0) in Among as (i & Position%in_range & E).
      destruct (first_match (fun i => is b (entry 0 (entries b) i)) 0 _ _ Position) as (? & ?%in_range & ?%Only);
        [now apply Only | easy ..]. }
    split; [apply Found|]. split; [now rewrite size_map, size_range|].
    split; [intros b In; rewrite entry_range by easy; now apply Found|].
    rewrite <- Sum. apply sum_ext. intros b In%in_range. rewrite entry_range by easy. now apply Found.
  Qed.

  Lemma backward_is Y : accepts UP_MCLP (in_python (tree K)) Y ->
    exists w, backward problem Y = Some w /\ accepts (K_SUM L) problem w.
  Proof.
    intros Solves%(accepted_solves _ Grown). pose proof (size_sign l).
    destruct (backward_holds K is_laid_out _ (proj1 (proj1 Solves)) Solves) as (c & Choice & Sum & Paid).
    set (is_paid k := negb (at_most (upgrade_between Y (label_of (tree K) (Fork k)) (label_of (tree K) (Hub k))) (whole
      0))).
    set (paid := map (fun k => (row_at k, value_at k)) (filter is_paid (range n))).
    assert (forall b x, 0 <= b < L -> contains paid (b, x) = true <-> x = value_at (c b)) as Only.
    { assert (forall k, 0 <= k < n -> is_paid k = true <-> k = c (row_at k)) as Is.
      { intros k In. rewrite <- (Paid k In). unfold is_paid.
        rewrite negb_true_iff, <- not_true_iff_false, real_at_most, real_whole. cbn [real fractions tree parent]. lra. }
      intros b x [Stop Row]%Choice. open_K. rewrite contains_says. unfold paid. rewrite in_map_iff. split.
      - intros (k & [= <- <-] & [?%in_range <-%Is]%filter_In); easy.
      - intros ->. exists (c b). split; [now rewrite Row|]. apply filter_In.
        split; [now apply in_range | apply Is; now rewrite ?Row]. }
    destruct (positions_of c (fun b x => contains paid (b, x)) Choice Sum Only) as [Found Accepted].
    eexists. split; [|exact Accepted]. unfold backward. start. find_spine.
    apply bind_some with paid; [rewrite numbered_pairs, gather_after; now apply gather_filter | run].
    rewrite bind_last, (enumerate_out []), gather_after. apply gather_map. intros b In%in_range. cbn [Z.add].
    next (rewrite (enumerate_out 0), gather_after;
          now apply (gather_filter (fun i => contains paid (b, entry 0 (entries b) i)) (fun i => i))).
    now rewrite map_id, (Found b In).
  Qed.

  Lemma yes_comes_back : yes UP_MCLP (in_python (tree K)) -> yes (K_SUM L) problem.
  Proof.
    intros [delta Solves]%(yes_solves _ Grown).
    destruct (backward_holds K is_laid_out _ (proj1 (proj1 Solves)) Solves) as (c & Choice & Sum & _).
    eexists. apply (positions_of c (fun b x => x =? value_at (c b)) Choice Sum). intros. apply Z.eqb_eq.
  Qed.

  Lemma is_small E : (forall z, In z (k_sum_numbers problem) -> z <= E) -> let limit :=
    40 * 2 ^ L * L ^ 4 * E ^ 2 in
    numbers_at_most (IZR limit) (network (in_python (tree K))).
  Proof.
    intros Most. destruct signs as [? Lists]. assert (t <= E) by (apply Most; now left).
    assert (forall one, In one l -> 1 <= size one <= E /\ top one <= E) as Each.
    { intros one In. destruct (top_is _ In) as (_ & ? & _).
      split; [split; [now apply Lists|]|]; apply Most; right; apply in_flat_map; exists one; cbn [List.In]; auto. }
    assert (1 <= E) by (destruct (Each (entries 0)); [apply entry_in|]; lia). assert (E <= L * E) by nia.
    assert (sum l top <= L * E) by (rewrite <- sum_const; apply sum_le; apply Each).
    assert (n <= L * E) by (rewrite count_pairs, <- sum_const; apply sum_le; apply Each).
    pose proof is_laid_out as Laid.
    generalize (spine_signs K Laid) (tolls_are K Laid) (spare_small K Laid) (N_large K Laid) (budget_large K Laid).
    assert (1 <= C K <= 3 * (L * E)) by (unfold C; cbn [K reach]; lia). open_K. intros ? Tolls ? ? ?.
    set (limit := 40 * _ * _ * _).
    assert (2 ^ 1 <= 2 ^ L) by (apply Z.pow_le_mono_r; lia). set (Y := L * E) in *. set (P := 2 ^ L) in *.
    assert (limit = 40 * (L * (Y * Y) * (L * P))) as -> by (unfold limit, Y; ring).
    assert (L * C K * C K <= 9 * (L * (Y * Y))) by (assert (C K * C K <= 9 * (Y * Y)); nia).
    assert (P <= L * P /\ Y <= L * (Y * Y)) as [] by (assert (Y <= Y * Y); nia).
    assert (B K <= 18 * (L * (Y * Y) * (L * P))).
    { unfold B. open_K. rewrite Tolls. set (Q := L * P) in *. set (G := L * C K * C K) in *.
      set (F := L * (Y * Y)) in *.
      assert (G * Q <= 9 * F * Q) by (apply Z.mul_le_mono_nonneg_r; lia).
      assert (F * 1 <= F * Q) by (apply Z.mul_le_mono_nonneg_l; lia). lia. }
    assert (Y * P <= L * (Y * Y) * (L * P)) by (apply Z.mul_le_mono_nonneg; lia).
    assert (n * P <= Y * P /\ Y * 1 <= Y * P /\ 1 * P <= Y * P) by (repeat split; apply Z.mul_le_mono_nonneg; lia).
    apply (tree_within _ Grown); [.. | intros v ?%(numbers K Laid)]; rewrite ?(size_others K Laid);
      cbn [tree its_radius its_budget its_threshold]; unfold Radius in *; open_K; fold P; lia.
  Qed.

  Lemma is_hard : hard_tree problem (in_python (tree K)).
  Proof.
    destruct (tree_shape _ Grown) as (? & ? & ? & Nodes). do 3 (split; [assumption|]). split; [|apply is_small].
    cbn [KSum_lists]. rewrite Nodes, Nat2Z.inj_succ, <- (over_pairs (fun b => 3 + 2 ^ b)).
    fold (size (others (tree K))). rewrite (size_others K is_laid_out). unfold N. open_K. lia.
  Qed.
End Code.

(** Each pair of the spine names one of the lists. So 2 to that power is at most 2 to their number. *)
Lemma few_in_spine {n L x body spine b a} : allowed (K_SUM L) x -> (Z.abs_N (2 ^ L) <= n)%N ->
  result (Counting.loop (enumerate (KSum_lists x) 0) (tt, []) body) = Some (tt, spine) -> In (b, a) spine ->
  (forall so_far b one, result (body (tt, so_far) (b, one)) =
     do new <- gather (sorted one) (fun a => Some [(b, a)]); Some (tt, so_far ++ new)) ->
  few n 1 b /\ few n 1 (2 ^ b).
Proof.
  intros [_ Lists] Constant Made In Body. rewrite <- Lists in Constant.
  rewrite (loop_agrees _ _ _ (fun _ _ => eq_refl)), spine_made in Made by (intros; rewrite Body; now next each).
  injection Made as <-. apply in_pairs in In as [? _]. unfold few. rewrite polynomial_first.
  assert (b < 2 ^ b <= 2 ^ size (KSum_lists x)) by (split; [apply Z.pow_gt_lin_r | apply Z.pow_le_mono_r]; lia). lia.
Qed.

#[local] Hint Extern 0 (few ?n _ ?z) =>
  let b := lazymatch z with 2 ^ ?b => b | _ => z end in
  let Member := lazymatch goal with
    | Member : In (b, _) _ |- _ => Member
    | Member : In (_, (b, _)) (enumerate _ _) |- _ => constr:(proj2 (in_enumerate _ _ _ _ Member))
    end in
  lazymatch type of Member with In _ ?spine => lazymatch goal with
  | Allowed : allowed _ _, Constant : (_ <= n)%N, Made : result (Counting.loop _ _ _) = Some (tt, spine) |- _ =>
      let Both := fresh in
      assert (few n 1 b /\ few n 1 (2 ^ b)) as Both
        by (apply (few_in_spine Allowed Constant Made Member); intros; cbv beta iota; agree);
      first [exact (proj1 Both) | exact (proj2 Both)]
  end end : few.

Lemma build_time L : builds_quickly (K_SUM L) UP_MCLP build Timed.build.
Proof. polynomial_time_given (Z.abs_N (2 ^ L)). Qed.

Theorem proof : ReductionStatements.k_sum build Timed.build forward backward.
Proof.
  intros L. split; [|apply build_time]. intros [l t] [Valid <-].
  exists (in_python (tree (K l t))). split; [now apply build_is|].
  split; [now apply tree_allowed, is_grown, is_laid_out|].
  split; [now apply is_hard|]. split.
  - split; [|now apply yes_comes_back].
    intros (w & (Y & _ & _ & ?)%(forward_is l t Valid)). eexists. eassumption.
  - split; [now apply forward_is | now apply backward_is].
Qed.
