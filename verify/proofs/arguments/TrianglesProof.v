(** The chain of triangles. *)

From UpMCLP Require Import Packings NewGadgets.

Lemma thirds_spec i j : (j < 3)%nat -> thirds (3 * i + j) = (i, j).
Proof.
  intros. induction i as [|i IH]; [destruct j as [|[|[|]]]; easy || lia|].
  replace (3 * S i + j)%nat with (S (S (S (3 * i + j)))) by lia. cbn [thirds]. now rewrite IH.
Qed.

Lemma total_triples n f : total (below (3 * n + 2)) f =
  total (below n) (fun i => f (3 * i + 0)%nat + f (3 * i + 1)%nat + f (3 * i + 2)%nat) +
  f (3 * n + 0)%nat + f (3 * n + 1)%nat.
Proof.
  induction n as [|n IH]; [cbn; lra|].
  replace (3 * S n + 2)%nat with (S (S (S (3 * n + 2)))) by lia. rewrite !total_last, IH.
  replace (3 * S n + 0)%nat with (S (3 * n + 2)) by lia.
  replace (3 * S n + 1)%nat with (S (S (3 * n + 2))) by lia. lra.
Qed.

Section Triangles.
  Context {K : knapsack} (P : positive_knapsack K).
  Notation I := (as_real (triangles K)).
  Notation n := (items K).
  Notation g i := (IZR (item_weight K i)).
  Notation b i := (IZR (item_value K i)).
  Notation U := (IZR (goal K)).

  Definition direct i := total (below i) (fun j => b j + 2).

  Lemma radius_is : radius I = direct n + 1.
  Proof.
    change (radius I) with (IZR (triangles_radius K)). unfold triangles_radius. from_integers.
    f_equal. apply total_ext. intros. now from_integers.
  Qed.

  Lemma direct_range i : (i <= n)%nat -> 0 <= direct i <= direct n.
  Proof.
    intros. assert (forall j, In j (below n) -> 0 <= b j + 2) as Sign
      by (intros j ?%in_below%(item_positive P); lra).
    split; [apply total_nonneg | apply total_incl; auto]; intros j ?%in_below; auto.
  Qed.

  Definition edge_is e from to l u :=
    source I e = from /\ target I e = to /\ len I e = l /\ max_upgrade I e = u.

  Ltac read_edge :=
    unfold edge_is; fields; cbn [triangles source target len max_upgrade radius];
    unfold triangle_edge; rewrite thirds_spec by lia.

  Lemma item_edges i : (i < n)%nat ->
    edge_is (3 * i + 0) (2 * i + 1)%nat (2 * i + 3)%nat (b i + 2) 0 /\
    edge_is (3 * i + 1) (2 * i + 1)%nat (2 * i + 2)%nat 1 0 /\
    edge_is (3 * i + 2) (2 * i + 2)%nat (2 * i + 3)%nat (g i + b i + 1) (g i + b i).
  Proof. intros L%Nat.ltb_lt. split; [|split]; read_edge; rewrite L; now from_integers. Qed.

  Lemma end_edges : edge_is (3 * n + 0) 1%nat 0%nat (radius I) 0 /\
    edge_is (3 * n + 1) (2 * n + 1)%nat (2 * n + 2)%nat (U + 1) 0.
  Proof. split; read_edge; rewrite Nat.ltb_irrefl; now from_integers. Qed.

  Lemma edge_kinds e : (e < edges I)%nat -> (e = 3 * n + 0 \/ e = 3 * n + 1 \/
    exists i, i < n /\ (e = 3 * i + 0 \/ e = 3 * i + 1 \/ e = 3 * i + 2))%nat.
  Proof.
    change (edges I) with (3 * n + 2)%nat. intros. pose proof (Nat.div_mod_eq e 3).
    pose proof (Nat.mod_upper_bound e 3). destruct (Nat.lt_ge_cases (e / 3) n); [|lia].
    right. right. exists (e / 3)%nat. lia.
  Qed.

  (** One goal for each of the five kinds of edge, with its ends and numbers written out. *)
  Ltac each_edge E :=
    let i := fresh "i" in let Item := fresh "Item" in
    destruct (edge_kinds _ E) as [->|[->|(i & Item & [->|[->| ->]])]];
    [ destruct (proj1 end_edges) as (-> & -> & -> & ->)
    | destruct (proj2 end_edges) as (-> & -> & -> & ->)
    | destruct (proj1 (item_edges i Item)) as (-> & -> & -> & ->); pose proof (item_positive P i Item)
    | destruct (proj1 (proj2 (item_edges i Item))) as (-> & -> & -> & ->); pose proof (item_positive P i Item)
    | destruct (proj2 (proj2 (item_edges i Item))) as (-> & -> & -> & ->); pose proof (item_positive P i Item) ].

  Lemma edge_joins e from to l u : edge_is e from to l u -> (e < 3 * n + 2)%nat -> joins I e from to.
  Proof. intros (? & ? & _). split; auto. Qed.

  Lemma radius_positive : 1 <= radius I.
  Proof. rewrite radius_is. pose proof (direct_range n (le_n _)). lra. Qed.

  Lemma budget_is : budget I = IZR (capacity K) + U.
  Proof. apply plus_IZR. Qed.

  Lemma formed : well_formed I /\ strict I.
  Proof.
    pose proof radius_positive. pose proof (knapsack_signs P).
    assert (forall e, (e < edges I)%nat -> (source I e < 2 * n + 3 /\ target I e < 2 * n + 3)%nat /\
      0 <= max_upgrade I e < len I e) as Edges by (intros e E; each_edge E; (split; [lia|lra])).
    split; repeat apply conj; rewrite ?budget_is; try lra; try (cbn; lia).
    - intros e ([? ?] & ?)%Edges. change (cost I e) with 1. repeat split; auto; lra.
    - intros. cbn. lra.
    - apply Edges.
  Qed.

  Lemma threshold_asks_for_all X : IZR (triangles_threshold K) <= covered_weight I X <->
    forall v, (v < 2 * n + 3)%nat -> covered I X v.
  Proof. unfold triangles_threshold. rewrite <- INR_IZR_INZ. now apply (covers_everything I X). Qed.

  Lemma spend_is delta : bounded I delta -> spend I delta = total (below n) (fun i => delta (3 * i + 2)%nat).
  Proof.
    intros B. assert (forall e from to l, edge_is e from to l 0 -> (e < 3 * n + 2)%nat -> delta e = 0) as Fixed
      by (intros e ? ? ? (_ & _ & _ & ?) ?%B; lra).
    unfold spend. change (edges I) with (3 * n + 2)%nat. change (cost I) with (fun _ : nat => 1). cbv beta.
    rewrite total_triples, (Fixed _ _ _ _ (proj1 end_edges)), (Fixed _ _ _ _ (proj2 end_edges)) by lia.
    rewrite Rmult_0_r, !Rplus_0_r. apply total_ext. intros i Item%in_below.
    destruct (item_edges i Item) as (Direct & Short & _).
    rewrite (Fixed _ _ _ _ Direct), (Fixed _ _ _ _ Short) by lia. lra.
  Qed.

  Section Forward.
    Context (M : list nat) (Packs : packs K M).
    Notation X := (real_solution (triangles_forward K M)).
    Notation got i := (IZR (gained K M i)).

    Lemma got_step i : (i < n)%nat -> 0 <= got (S i) - got i <= when (In i M) (b i).
    Proof.
      intros Item. apply P in Item. rewrite <- minus_IZR. unfold gained.
      set (value j := if member j M then item_value K j else 0%Z).
      replace (sum (below (S i)) value) with (sum (below i) value + value i)%Z
        by (apply eq_IZR; from_integers; now rewrite total_last).
      unfold value at 2 5. destruct (member_spec i M); whens; try tauto; split; apply IZR_le; lia.
    Qed.

    Lemma got_ends : got 0 = 0 /\ got n = U.
    Proof.
      unfold gained. split; f_equal; [destruct P; cbn; lia|]. apply Z.min_l, le_IZR.
      apply packs_in_reals in Packs as (D & L & _ & Worth). eapply Rle_trans; [exact Worth|].
      rewrite sum_in_reals, <- (total_part M (below n)); auto; [|intros i ?%L; auto].
      apply total_le. intros i _. destruct (member_spec i M); whens; lra || tauto.
    Qed.

    Lemma upgrades_are i : upgrade X (3 * i + 0) = 0 /\ upgrade X (3 * i + 1) = 0 /\
      upgrade X (3 * i + 2) = when (In i M) (g i + got (S i) - got i).
    Proof.
      fields. cbn [triangles_forward upgrade]. rewrite !thirds_spec by lia. repeat split.
      destruct (member_spec i M); whens; from_integers; easy.
    Qed.

    Lemma forward_bounded : bounded I (upgrade X).
    Proof.
      intros e E. enough ((source I e = source I e /\ target I e = target I e /\ len I e = len I e) /\
        0 <= upgrade X e <= max_upgrade I e) by easy.
      each_edge E; (split; [easy|]); rewrite ?(proj1 (upgrades_are _)), ?(proj1 (proj2 (upgrades_are _))); try lra.
      rewrite (proj2 (proj2 (upgrades_are _))). generalize (got_step i Item). whens; lra || tauto.
    Qed.

    Lemma along_the_chain i : (i <= n)%nat ->
      walk I (upgrade X) 1 (2 * i + 1) (direct i - got i) /\ 0 <= got i.
    Proof.
      induction i as [|i IH]; intros Item.
      - rewrite (proj1 got_ends). split; [|lra]. replace (direct 0 - 0) with 0 by (cbn; lra). constructor.
      - destruct IH as [W ?]; [lia|]. pose proof (got_step i Item) as Step. split; [|lra].
        destruct (item_edges i Item) as (Direct & Short & Long), (upgrades_are i) as (U0 & U1 & U2).
        replace (2 * S i + 1)%nat with (2 * i + 3)%nat by lia. unfold direct. rewrite total_last. fold (direct i).
        destruct (classic (In i M)).
        + eapply walk_on; [eapply step; [exact W|] | apply (edge_joins _ _ _ _ _ Long); lia |].
          * apply (edge_joins _ _ _ _ _ Short). lia.
          * destruct Short as (_ & _ & -> & _), Long as (_ & _ & -> & _). rewrite U1, U2. whens; lra || easy.
        + eapply walk_on; [exact W | apply (edge_joins _ _ _ _ _ Direct); lia |].
          destruct Direct as (_ & _ & -> & _). rewrite U0. revert Step. whens; [easy|lra].
    Qed.

    Lemma forward : meets I (IZR (triangles_threshold K)) X.
    Proof.
      split; [repeat apply conj|].
      - repeat constructor. easy.
      - easy.
      - intros s [<-|[]]. cbn. lia.
      - exact forward_bounded.
      - rewrite (spend_is _ forward_bounded), budget_is.
        apply Rle_trans with (total (below n) (fun i => when (In i M) (g i) + (got (S i) - got i))).
        + apply total_le. intros i Item%in_below. rewrite (proj2 (proj2 (upgrades_are _))).
          pose proof (got_step i Item). whens; lra || tauto.
        + assert (forall k, total (below k) (fun i => got (S i) - got i) = got k - got 0) as Telescope
            by (induction k; [cbn [below seq total] | rewrite total_last]; lra).
          pose proof got_ends. destruct (proj1 (packs_in_reals M) Packs) as (D & L & Fits & _).
          rewrite total_plus, Telescope, total_part; auto; [lra | intros i ?%L; auto].
      - apply threshold_asks_for_all. intros v V. exists 1%nat. pose proof radius_is.
        destruct (parity v) as [i [-> | ->]]; [destruct i as [|i]|].
        + eexists. repeat split; [now left | eapply step; [constructor|] |].
          * apply (edge_joins _ _ _ _ _ (proj1 end_edges)). lia.
          * destruct end_edges as [(_ & _ & -> & _) _]. rewrite (proj1 (upgrades_are _)). lra.
        + destruct (along_the_chain i) as [W ?]; [lia|]. replace (2 * S i)%nat with (2 * i + 2)%nat by lia.
          exists (direct i - got i + (len I (3 * i + 1) - upgrade X (3 * i + 1))). split; [now left|].
          assert (i < n \/ i = n)%nat as [Item| ->] by lia.
          * destruct (item_edges i Item) as (_ & Short & _). pose proof (direct_range i ltac:(lia)).
            split; [eapply step; [exact W | apply (edge_joins _ _ _ _ _ Short); lia]|].
            destruct Short as (_ & _ & -> & _). rewrite (proj1 (proj2 (upgrades_are _))). lra.
          * destruct end_edges as [_ Far]. pose proof got_ends.
            split; [eapply step; [exact W | apply (edge_joins _ _ _ _ _ Far); lia]|].
            destruct Far as (_ & _ & -> & _). rewrite (proj1 (proj2 (upgrades_are _))). lra.
        + destruct (along_the_chain i) as [W ?]; [lia|]. pose proof (direct_range i ltac:(lia)).
          rewrite Nat.add_1_r in W. eexists. repeat split; [now left | exact W | lra].
    Qed.
  End Forward.

  Section Backward.
    Context (X : solution R) (F : feasible I X).
    Notation paid i := (upgrade X (3 * i + 2)).
    Definition saved i := when (g i <= paid i) (paid i - g i).
    Definition place i := total (below i) (fun j => b j + 2 - saved j).

    (** Each node's position along the chain, with the anchor on the negative side. *)
    Definition height v := match v with
      | O => - radius I
      | S v => place (Nat.div2 v) + if Nat.even v then 0 else if (Nat.div2 v <? n)%nat then 1 else U + 1
      end.

    Lemma heights i : height (2 * i + 1) = place i /\ height (2 * i + 3) = place i + (b i + 2 - saved i) /\
      height (2 * i + 2) = place i + if (i <? n)%nat then 1 else U + 1.
    Proof.
      replace (2 * i + 1)%nat with (S (2 * i)) by lia. replace (2 * i + 2)%nat with (S (S (2 * i))) by lia.
      replace (2 * i + 3)%nat with (S (2 * S i)) by lia. unfold height. halves.
      unfold place. rewrite total_last. repeat split; lra.
    Qed.

    Lemma enough_saved : (forall v, (v < 2 * n + 3)%nat -> covered I X v) -> U <= total (below n) saved.
    Proof.
      intros All. destruct (one_site _ _ F eq_refl) as (site & One & _).
      assert (forall v, (v < 2 * n + 3)%nat -> - radius I <= height v - height site <= radius I) as Near.
      { intros v (s & d & S & W & ?)%All. rewrite One in S. destruct S as [<-|[]].
        apply (walk_heights _ _ height) in W; [lra|]. intros e E.
        pose proof radius_positive. pose proof (knapsack_signs P). generalize (feasible_bounded F e E).
        each_edge E.
        - cbn [height Nat.even Nat.div2 place below seq total]. lra.
        - destruct (heights n) as (-> & _ & ->). rewrite Nat.ltb_irrefl. lra.
        - pose proof (feasible_bounded F (3 * i + 2)%nat ltac:(cbn [as_real triangles edges]; lia)) as Long.
          destruct (item_edges i Item) as (_ & _ & _ & _ & _ & Bound). rewrite Bound in Long.
          destruct (heights i) as (-> & -> & _). unfold saved. whens; lra.
        - destruct (heights i) as (-> & _ & ->). rewrite (proj2 (Nat.ltb_lt _ _) Item). lra.
        - destruct (heights i) as (_ & -> & ->). rewrite (proj2 (Nat.ltb_lt _ _) Item). unfold saved. whens; lra. }
      generalize (Near 0%nat ltac:(lia)) (Near (2 * n + 2)%nat ltac:(lia)).
      destruct (heights n) as (_ & _ & ->). rewrite Nat.ltb_irrefl. cbn [height]. unfold place.
      rewrite total_minus, radius_is. unfold direct. lra.
    Qed.
  End Backward.

  Lemma backward X : meets I (IZR (triangles_threshold K)) X -> packs K (triangles_backward K X).
  Proof.
    intros [F All]. rewrite threshold_asks_for_all in All. apply (enough_saved X F) in All.
    assert (forall i, In i (below n) -> 0 <= upgrade X (3 * i + 2) <= g i + b i) as Range.
    { intros i Item%in_below. destruct (item_edges i Item) as (_ & _ & _ & _ & _ & <-).
      apply F. cbn [as_real triangles edges]. lia. }
    apply packs_in_reals. unfold triangles_backward. rewrite !total_filter. repeat split.
    - now apply NoDup_filter.
    - now intros i [?%in_below _]%filter_In.
    - apply Rle_trans with (total (below n) (fun i => upgrade X (3 * i + 2) - saved X i)).
      + apply total_le. intros i ?%Range. unfold saved. cbn [at_most whole reals].
        destruct (Rle_dec _ _); whens; lra.
      + rewrite total_minus, <- (spend_is _ (feasible_bounded F)). pose proof budget_is.
        assert (spend I (upgrade X) <= budget I) by apply F. lra.
    - eapply Rle_trans; [exact All|]. apply total_le. intros i ?%Range. unfold saved.
      cbn [at_most whole reals]. destruct (Rle_dec _ _); whens; lra.
  Qed.

  Lemma small : stays_small K (triangles K) (triangles_threshold K).
  Proof.
    intros largest L%(constants_small P) limit. pose proof (knapsack_signs P).
    assert (IZR largest <= INR n * IZR largest /\ INR n <= INR n * IZR largest) by (split; nra).
    assert (4 * (INR n * IZR largest) + 4 * IZR largest <= limit) by (unfold limit; nra).
    assert (radius I = IZR (heavy K) + 2 * INR n).
    { rewrite radius_is. unfold direct, heavy. from_integers. rewrite total_plus, total_const, below_size. lra. }
    repeat apply conj; rewrite ?budget_is; try lra.
    - intros. cbn. lra.
    - intros e E. change (cost I e) with 1.
      enough ((source I e = source I e /\ target I e = target I e /\ max_upgrade I e = max_upgrade I e) /\
        len I e <= limit) by (split; [easy|lra]).
      each_edge E; (split; [easy|]); try pose proof (item_facts P i Item); lra.
    - unfold triangles_threshold. rewrite <- INR_IZR_INZ, plus_INR, mult_INR. cbn [INR]. lra.
  Qed.
End Triangles.

Theorem triangles_mirrors K : positive_knapsack K ->
  mirrors K (triangles K) (triangles_threshold K) (triangles_forward K) (triangles_backward K).
Proof.
  intros P. split; [|split; [|split]]; [apply (formed P) .. | apply (forward P) | apply (backward P)].
Qed.
