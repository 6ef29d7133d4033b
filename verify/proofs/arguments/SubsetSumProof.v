(** 3-SAT reduces to SUBSET SUM. *)

From UpMCLP Require Export Formulas.

Definition decimal (digit : Z -> Z) k := sum (range k) (fun j => digit j * 10 ^ (k - 1 - j)).

Lemma decimal_last digit k : 0 <= k -> decimal digit (k + 1) = 10 * decimal digit k + digit k.
Proof.
  intros. unfold decimal. rewrite range_last, sum_app, sum_cons, sum_nil, <- sum_scale by easy.
  replace (k + 1 - 1 - k) with 0 by lia. f_equal; [|lia]. apply sum_ext. intros j ?%in_range.
  replace (k + 1 - 1 - j) with (1 + (k - 1 - j)) by lia. rewrite Z.pow_add_r; lia.
Qed.

Lemma no_carry a b : forall k, 0 <= k -> (forall j, 0 <= j < k -> 0 <= a j < 10 /\ 0 <= b j < 10) ->
  forall h h', h * 10 ^ k + decimal a k = h' * 10 ^ k + decimal b k <-> h = h' /\ forall j, 0 <= j < k -> a j = b j.
Proof.
  refine (upwards _ _ _); [intros; cbn; split; [split; intros|]; lia|]. intros k K IH Digits h h'.
  specialize (IH ltac:(intros; apply Digits; lia) h h'). specialize (Digits k ltac:(lia)).
  rewrite !decimal_last, Z.pow_add_r, Z.pow_1_r, !Z.mul_assoc by lia. split.
  - intros E. destruct (proj1 IH) as [? Same]; [lia|]. split; [easy|]. intros j ?.
    destruct (Z.eq_dec j k); [subst; lia | apply Same; lia].
  - intros [? Same]. pose proof (Same k ltac:(lia)). pose proof (proj2 IH ltac:(split; [|intros; apply Same]; lia)).
    lia.
Qed.

(** Of the positions 2i and 2i + 1, those that a and b ask for. *)
Definition of_pairs (a b : Z -> bool) i := (if a i then [2 * i] else []) ++ (if b i then [2 * i + 1] else []).

Lemma in_pair a b i p : In p (of_pairs a b i) <-> p = 2 * i /\ a i = true \/ p = 2 * i + 1 /\ b i = true.
Proof. unfold of_pairs. destruct (a i), (b i); cbn [app In]; intuition congruence. Qed.

Lemma from_pairs a b k : let w := flat_map (of_pairs a b) (range k) in picks (2 * k) w /\
  forall i, 0 <= i < k -> taken w (2 * i) = Z.b2z (a i) /\ taken w (2 * i + 1) = Z.b2z (b i).
Proof.
  intros w. split; [split|].
  - apply distinct_flat; [easy | | intros x y z _ _ ?%in_pair ?%in_pair; lia].
    intros i _. unfold of_pairs. destruct (a i), (b i); repeat constructor; cbn [In]; lia.
  - intros p (i & ?%in_range & ?%in_pair)%in_flat_map. lia.
  - intros i ?%in_range. unfold taken, w. split; f_equal; apply eq_true_iff_eq; rewrite contains_says, in_flat_map.
    all: split; [intros (j & _ & [[]|[]]%in_pair); try lia; now replace i with j by lia|].
    all: exists i; rewrite in_pair; auto.
Qed.

Section Reduction.
  Context (n : Z) (clauses : list (list Z)) (Allowed : allowed THREE_SAT (Build_Formula n clauses)).
  Notation m := (size clauses).
  Notation clause := (entry [] clauses).

  Definition of_variable i := 10 ^ (m + (n - 1 - i)).
  Definition of_clause j := 10 ^ (m - 1 - j).
  Definition number i literal := of_variable i + sum (filter (fun j => contains (clause j) literal)
    (range m)) of_clause.
  Definition numbers :=
    flat_map (fun i => [number i (1 + i); number i (- (1 + i))]) (range n) ++
    flat_map (fun j => [of_clause j; 2 * of_clause j]) (range m).
  Definition goal := sum (range n) of_variable + 4 * sum (range m) of_clause.

  Lemma counts : 1 <= n /\ 0 <= m.
  Proof. split; [now apply formula_says in Allowed | apply size_sign]. Qed.
  Lemma clause_facts j : 0 <= j < m ->
    (NoDup (clause j) /\ size (clause j) <= 3) /\ forall l, In l (clause j) -> 0 <= Z.abs l - 1 < n.
  Proof. intros. apply formula_says in Allowed as [_ Each]. now apply Each, entry_in. Qed.

  Definition at_position p :=
    let i := p / 2 in if i <? n then number i (if p =? 2 * i then 1 + i else - (1 + i))
    else (if p =? 2 * i then 1 else 2) * of_clause (i - n).
  Lemma at_pair i : at_position (2 * i) = (if i <? n then number i (1 + i) else of_clause (i - n)) /\
    at_position (2 * i + 1) = (if i <? n then number i (- (1 + i)) else 2 * of_clause (i - n)).
  Proof.
    unfold at_position. replace (2 * i / 2) with i by (apply Z.div_unique with 0; lia).
    replace ((2 * i + 1) / 2) with i by (apply Z.div_unique with 1; lia).
    now rewrite Z.eqb_refl, (proj2 (Z.eqb_neq _ _)), Z.mul_1_l by lia.
  Qed.
  Lemma numbers_are : numbers = map at_position (range (2 * (n + m))).
  Proof.
    pose proof counts. rewrite range_double, map_flat, range_plus, flat_map_app, flat_after by lia.
    unfold numbers. f_equal; apply flat_alike; intros i ?%in_range; cbn [map];
      rewrite (proj1 (at_pair _)), (proj2 (at_pair _)).
    - now rewrite (proj2 (Z.ltb_lt _ _)).
    - now rewrite (proj2 (Z.ltb_ge _ _)), Z.add_simpl_l by lia.
  Qed.
  Lemma count_is : size numbers = 2 * (n + m).
  Proof. pose proof counts. rewrite numbers_are, size_map, size_range; lia. Qed.

  Section Chosen.
    Context (w : list Z) (Picks : picks (2 * (n + m)) w).
    Definition variable_column i := taken w (2 * i) + taken w (2 * i + 1).
    Definition clause_column j :=
      sum (clause j) (fun l => taken w (vertex_of l)) + taken w (2 * (n + j)) + 2 * taken w (2 * (n + j) + 1).

    Lemma in_clause j : 0 <= j < m -> sum (clause j) (fun l => taken w (vertex_of l)) =
      sum (range n) (fun i => taken w (2 * i) * taken (clause j) (1 + i) + taken w (2 * i + 1) * taken (clause j) (-
        (1 + i))).
    Proof.
      intros [[D _] Each]%clause_facts. rewrite <- (sum_part _ (flat_map (fun i => [1 + i; - (1 + i)]) (range n))),
        sum_flat.
      - apply sum_ext. intros i ?%in_range. rewrite !sum_cons, sum_nil.
        replace (vertex_of (1 + i)) with (2 * i) by (destruct (vertex_cases (1 + i)); lia).
        replace (vertex_of (- (1 + i))) with (2 * i + 1) by (destruct (vertex_cases (- (1 + i))); lia).
        unfold taken. ring.
      - easy.
      - apply distinct_flat; [easy | intros i ?%in_range; repeat constructor | intros x y z ?%in_range ?%in_range];
          cbn [In]; lia.
      - intros l ?%Each. apply in_flat_map. exists (Z.abs l - 1). rewrite in_range. cbn [In]. lia.
    Qed.

    Lemma scaled digit : decimal digit n * 10 ^ m = sum (range n) (fun i => digit i * of_variable i).
    Proof.
      pose proof counts. unfold decimal, of_variable. rewrite Z.mul_comm, <- sum_scale. apply sum_ext.
      intros i ?%in_range. rewrite Z.pow_add_r by lia. ring.
    Qed.

    Lemma in_columns : sum w (entry 0 numbers) = decimal variable_column n * 10 ^ m + decimal clause_column m.
    Proof.
      pose proof counts. rewrite (sum_ext _ _ at_position) by (intros p ?%Picks; now rewrite numbers_are, entry_range).
      rewrite (sum_taken _ _ _ Picks), sum_double, range_plus, sum_app, sum_map, scaled by lia.
      set (share i j := of_clause j * (taken w (2 * i) * taken (clause j) (1 + i) + taken w (2 * i + 1) * taken
        (clause j) (- (1 + i)))).
      rewrite (sum_ext _ _ (fun i => variable_column i * of_variable i + sum (range m) (share i))).
      - rewrite (sum_plus (range n)), sum_swap, <- Z.add_assoc, <- sum_plus. f_equal. apply sum_ext.
        intros j ?%in_range.
        unfold share, clause_column. rewrite sum_scale, <- in_clause, (proj1 (at_pair _)), (proj2 (at_pair _)) by easy.
        rewrite (proj2 (Z.ltb_ge _ _)), Z.add_simpl_l by lia. unfold of_clause. ring.
      - intros i ?%in_range. rewrite (proj1 (at_pair _)), (proj2 (at_pair _)), (proj2 (Z.ltb_lt _ _)) by easy.
        rewrite (sum_ext _ (share i) (fun j => taken w (2 * i) * (taken (clause j) (1 + i) * of_clause j) +
          taken w (2 * i + 1) * (taken (clause j) (- (1 + i)) * of_clause j))) by (intros; unfold share; ring).
        unfold number, variable_column. rewrite sum_plus, !sum_scale, !sum_filter. unfold taken. ring.
    Qed.

    Lemma hits_the_goal : sum w (entry 0 numbers) = goal <->
      (forall i, 0 <= i < n -> variable_column i = 1) /\ (forall j, 0 <= j < m -> clause_column j = 4).
    Proof.
      pose proof counts. replace goal with (decimal (fun _ => 1) n * 10 ^ m + decimal (fun _ => 4) m)
        by (rewrite scaled; unfold decimal; now rewrite !sum_scale, Z.mul_1_l).
      rewrite in_columns, no_carry; [apply and_iff_compat_r | easy |].
      - generalize (fun Digits => no_carry variable_column (fun _ => 1) n ltac:(lia) Digits 0 0).
        rewrite !Z.mul_0_l, !Z.add_0_l. intros ->; [tauto|]. intros i _. unfold variable_column.
        generalize (taken_range w (2 * i)) (taken_range w (2 * i + 1)). lia.
      - intros j [[_ ?] _]%clause_facts. unfold clause_column.
        generalize (taken_range w (2 * (n + j))) (taken_range w (2 * (n + j) + 1))
          (sum_between (clause j) _ 0 1 (fun l _ => taken_range w (vertex_of l))). lia.
    Qed.
  End Chosen.

  Lemma backward_works w : accepts SUBSET_SUM (Build_SubsetSum numbers goal) w ->
    accepts THREE_SAT (Build_Formula n clauses) (assignment n w).
  Proof.
    intros [Picks Sum]. rewrite count_is in Picks. apply (hits_the_goal w Picks) in Sum as [One Four].
    apply assignment_accepted; auto. intros c (j & ?%Four & <-)%(in_entry []). apply NNPP. intros None.
    unfold clause_column in *. rewrite (sum_ext _ _ (fun _ => 0)), sum_const in H.
    - generalize (taken_range w (2 * (n + j))) (taken_range w (2 * (n + j) + 1)). lia.
    - intros l ?. destruct (taken_cases w (vertex_of l)) as [[]|[]]; [destruct None; eauto | easy].
  Qed.

  Section Forward.
    Context (t : list Z) (Accepted : accepts THREE_SAT (Build_Formula n clauses) t).
    Definition holds l := Z.b2z (same (contains t (Z.abs l)) (negb (l <=? 0))).
    Definition missing j := 4 - sum (clause j) holds.
    Definition chosen := flat_map (of_pairs (fun i => if i <? n then contains t (i + 1) else negb (missing
      (i - n) =? 2))
      (fun i => if i <? n then negb (contains t (i + 1)) else negb (missing (i - n) =? 1))) (range (n + m)).

    Lemma missing_range j : 0 <= j < m -> missing j = 1 \/ missing j = 2 \/ missing j = 3.
    Proof.
      intros J. destruct (clause_facts j J) as [[_ ?] _]. unfold missing.
      assert (forall l, In l (clause j) -> 0 <= holds l <= 1) as Range by (intros; unfold holds; destruct (same _ _);
        easy).
      destruct (proj2 (proj2 Accepted) _ (entry_in [] _ _ J)) as (l & L & True).
      assert (holds l = 1).
      { unfold holds. destruct True as [[? T]|[? T]]; [rewrite Z.abs_eq by lia | rewrite Z.abs_neq by lia];
          destruct (contains_spec t l), (contains_spec t (- l)), (Z.leb_spec l 0); easy || lia. }
      generalize (sum_between _ _ _ _ Range) (sum_term _ holds l (fun x X => proj1 (Range x X)) L). lia.
    Qed.

    Lemma forward_works : accepts SUBSET_SUM (Build_SubsetSum numbers goal) chosen.
    Proof.
      pose proof counts. eassert (picks _ chosen /\ _) as [Picks Taken] by apply from_pairs. fold chosen in Taken.
      split; [now rewrite count_is|]. apply hits_the_goal; [easy|]. split.
      - intros i ?. unfold variable_column. destruct (Taken i) as [-> ->]; [lia|].
        rewrite (proj2 (Z.ltb_lt _ _)) by easy. now destruct (contains t _).
      - intros j J. unfold clause_column. destruct (Taken (n + j)) as [-> ->]; [lia|].
        rewrite (proj2 (Z.ltb_ge _ _)), Z.add_simpl_l, (sum_ext _ _ holds) by (try lia; shelve).
        replace (sum (clause j) holds) with (4 - missing j) by (unfold missing; lia).
        now destruct (missing_range j J) as [-> | [-> | ->]].
        Unshelve. intros l ?%(clause_facts j J). destruct (Taken (Z.abs l - 1)) as [Even Odd]; [lia|].
        rewrite (proj2 (Z.ltb_lt _ _)), Z.sub_add in Even, Odd by easy. unfold holds, vertex_of.
        destruct (Z.ltb_spec l 0), (Z.leb_spec l 0); try lia; cbn [Z.b2z]; rewrite ?Odd, ?Z.add_0_r, ?Even;
          now destruct (contains t _).
    Qed.
  End Forward.

  Lemma numbers_range E : 10 ^ (n + m) <= E -> forall z, In z (goal :: numbers) -> 1 <= z <= 4 * (n + m) * E.
  Proof.
    pose proof counts. intros Large.
    assert (forall k, 0 <= k <= n + m -> 1 <= 10 ^ k <= E) as Power.
    { intros. rewrite <- Large. change 1 with (10 ^ 0). split; apply Z.pow_le_mono_r; lia. }
    assert (forall i, In i (range n) -> 1 <= of_variable i <= E) as V by (intros i ?%in_range; apply Power; lia).
    assert (forall j, In j (range m) -> 1 <= of_clause j <= E) as C by (intros j ?%in_range; apply Power; lia).
    pose proof (Power 0 ltac:(lia)) as [_ ?]. assert (E <= n * E /\ 0 <= m * E) by nia.
    intros z [<-|[(i & ?%V & In)%in_flat_map|(j & ?%C & In)%in_flat_map]%in_app_iff].
    - generalize (sum_between _ _ _ _ V) (sum_between _ _ _ _ C). rewrite !size_range by lia. unfold goal. lia.
    - enough (forall l, 1 <= number i l <= 4 * (n + m) * E) by (destruct In as [<-|[<-|[]]]; auto).
      intros l. unfold number. rewrite sum_filter. set (f := fun _ => _ * _).
      generalize (sum_between (range m) f 0 E). rewrite size_range by lia. intros [];  [|lia].
      intros j ?%C. unfold f. destruct (contains _ _); cbn [Z.b2z]; lia.
    - destruct In as [<-|[<-|[]]]; lia.
  Qed.

  Lemma is_allowed : allowed SUBSET_SUM (Build_SubsetSum numbers goal).
  Proof.
    pose proof counts. pose proof (numbers_range _ (Z.le_refl _)) as Range. apply subset_sum_says.
    rewrite count_is. repeat split; [lia | intros | ]; apply Range; auto with datatypes.
  Qed.
End Reduction.
