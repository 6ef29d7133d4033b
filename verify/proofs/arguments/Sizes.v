(** How large the value of an expression is, given how large its parts are.

    Throughout, n is the size of the input, and a bound is a degree k of [polynomial k n]. Timing.v
    chains these facts together. *)

From UpMCLP Require Export Running.
Local Open Scope N_scope.

(** A value is no larger than two others together, but for a few bits. Most operations are so. *)
Definition made_of {A B C} `{Measured A} `{Measured B} `{Measured C} (a : A) (b : B) (v : C) :=
  bits v <= bits a + bits b + 6.
(** A degree that is enough for the sum of two polynomials and those few bits. *)
Definition both (j k : N) := 3 + N.max j k.
(** One that is enough for a list, if j bounds its length and k each member. *)
Definition listed (j k : N) := both (j + both k 0) 0.

Section Polynomials.
  Context (n : N).

  Lemma polynomial_sign k : 1 <= polynomial k n.
  Proof. pose proof (N.pow_nonzero (2 + n) k). unfold polynomial. lia. Qed.
  Lemma polynomial_up j k : j <= k -> polynomial j n <= polynomial k n.
  Proof. apply N.pow_le_mono_r. lia. Qed.
  Lemma polynomial_times j k : polynomial (j + k) n = polynomial j n * polynomial k n.
  Proof. apply N.pow_add_r. Qed.
  Lemma polynomial_first : polynomial 1 n = 2 + n.
  Proof. apply N.pow_1_r. Qed.
  Lemma polynomial_least k : 2 ^ k <= polynomial k n.
  Proof. apply N.pow_le_mono_l. lia. Qed.
  Lemma polynomial_more j k : 2 ^ j * polynomial k n <= polynomial (j + k) n.
  Proof. rewrite polynomial_times. apply N.mul_le_mono_r, polynomial_least. Qed.
  Lemma polynomial_both j k : polynomial j n + polynomial k n + 6 <= polynomial (both j k) n.
  Proof.
    generalize (polynomial_more 3 (N.max j k)) (polynomial_sign j)
      (polynomial_up _ _ (N.le_max_l j k)) (polynomial_up _ _ (N.le_max_r j k)).
    unfold both. change (2 ^ 3) with 8. lia.
  Qed.
  Lemma polynomial_constant c : c <= polynomial (N.size c) n.
  Proof. rewrite <- polynomial_least. apply N.lt_le_incl, N.size_gt. Qed.
  (** A polynomial of a polynomial is one. *)
  Lemma polynomial_inside m j k : m <= polynomial j n -> polynomial k m <= polynomial (both j j * k) n.
  Proof.
    intros. unfold polynomial at 2. rewrite N.pow_mul_r. apply N.pow_le_mono_l.
    pose proof (polynomial_both j j). unfold polynomial in *. lia.
  Qed.
End Polynomials.

(** Integers. *)
Lemma digits_at_most m k : m < 2 ^ k -> N.size m <= k.
Proof.
  intros. destruct (N.eq_0_gt_0_cases m) as [->|]; [apply N.le_0_l|].
  rewrite N.size_log2 by lia. now apply N.le_succ_l, N.log2_lt_pow2.
Qed.
Lemma bits_up (a b : Z) : Z.abs_N a <= Z.abs_N b -> bits a <= bits b.
Proof. intros. apply N.add_le_mono_l, digits_at_most. pose proof (N.size_gt (Z.abs_N b)). lia. Qed.
Lemma bits_by_value (z : Z) : bits z <= 1 + Z.abs_N z.
Proof. now apply N.add_le_mono_l, digits_at_most, N.pow_gt_lin_r. Qed.
Lemma bits_below_product (a b v : Z) :
  Z.abs_N v < (Z.abs_N a + 1) * (Z.abs_N b + 1) -> 1 + bits v <= bits a + bits b.
Proof.
  intros Below. cbv [bits integer_bits].
  enough (N.size (Z.abs_N v) <= N.size (Z.abs_N a) + N.size (Z.abs_N b)) by lia.
  apply digits_at_most, (N.lt_le_trans _ _ _ Below). rewrite N.pow_add_r.
  apply N.mul_le_mono; rewrite N.add_1_r; apply N.le_succ_l, N.size_gt.
Qed.
Lemma bits_below_sum (a b v : Z) : Z.abs_N v <= Z.abs_N a + Z.abs_N b -> 1 + bits v <= bits a + bits b.
Proof. intros. apply bits_below_product. lia. Qed.
Lemma bits_of_product (a b : Z) : 1 + bits (a * b)%Z <= bits a + bits b.
Proof. apply bits_below_product. rewrite Zabs2N.inj_mul. lia. Qed.
Lemma bits_of_power (base exponent : Z) : bits (base ^ exponent)%Z <= 2 + bits base * Z.abs_N exponent.
Proof.
  destruct (Z.neg_nonneg_cases exponent) as [?|Sign]; [rewrite Z.pow_neg_r by easy; change (bits 0%Z) with 1; lia|].
  revert exponent Sign. apply upwards; [change (bits (base ^ 0)%Z) with 2; lia|]. intros e ? IH.
  rewrite Z.pow_add_r, Z.pow_1_r by lia. replace (Z.abs_N (e + 1)) with (Z.abs_N e + 1) by lia.
  pose proof (bits_of_product (base ^ e) base). lia.
Qed.

(** Lists and dicts. *)
Section Lists.
  Context {A : Type} `{Measured A}.
  Implicit Types l m : list A.

  Lemma bits_nil : bits (@nil A) = 1.
  Proof. easy. Qed.
  Lemma bits_cons x l : bits (x :: l) = 1 + bits x + bits l.
  Proof. easy. Qed.
  Lemma bits_app l m : 1 + bits (l ++ m) = bits l + bits m.
  Proof. induction l; cbn [app]; rewrite ?bits_nil, ?bits_cons; lia. Qed.
  Lemma bits_last l x : bits (l ++ [x]) = 1 + bits l + bits x.
  Proof. generalize (bits_app l [x]). change (bits [x]) with (1 + bits x + 1). lia. Qed.
  Lemma bits_of_member x l : In x l -> bits x <= bits l.
  Proof. induction l; [easy|]. rewrite bits_cons. intros [->|?%IHl]; lia. Qed.
  Lemma bits_permuted l m : Permutation l m -> bits l = bits m.
  Proof. induction 1; rewrite ?bits_cons; lia. Qed.
  Lemma count_cons x l : Z.abs_N (size (x :: l)) = 1 + Z.abs_N (size l).
  Proof. pose proof (size_sign l). rewrite size_cons. lia. Qed.
  Lemma count_below_bits l : 1 + Z.abs_N (size l) <= bits l.
  Proof. induction l; [easy|]. rewrite bits_cons, count_cons. lia. Qed.
  Lemma bits_of_members l most : (forall x, In x l -> bits x <= most) -> bits l <= 1 + Z.abs_N (size l) * (1 + most).
  Proof.
    induction l as [|x l IH]; [easy|]. intros Each. rewrite bits_cons, count_cons.
    generalize (Each x (or_introl eq_refl)) (IH (fun y Y => Each y (or_intror Y))). lia.
  Qed.
End Lists.

Lemma bits_pair {A B} `{Measured A} `{Measured B} (a : A) (b : B) : bits (a, b) = 1 + bits a + bits b.
Proof. easy. Qed.
Lemma bits_of_sum (l : list Z) : bits (sum_of l) <= bits l.
Proof.
  induction l as [|x l]; [easy|]. change (sum_of (x :: l)) with (x + sum_of l)%Z. rewrite bits_cons.
  pose proof (bits_below_sum x (sum_of l) (x + sum_of l)). lia.
Qed.
Lemma bits_of_zip {A B} `{Measured A} `{Measured B} (a : list A) : forall b : list B,
  bits (combine a b) <= bits a + bits b.
Proof.
  induction a as [|x a IH]; intros [|y b]; cbn [combine];
    rewrite ?(@bits_nil (A * B)), ?(@bits_nil A), ?(@bits_nil B); [lia .. |].
  rewrite (bits_cons x), (bits_cons y), bits_cons, bits_pair. specialize (IH b). lia.
Qed.
Lemma in_enumerate {A} (l : list A) start i x : In (i, x) (enumerate l start) -> (0 <= i - start < size l)%Z /\ In x l.
Proof.
  intros In. rewrite (enumerate_out x) in In. apply in_map_iff in In as (j & [= <- E] & ?%in_range).
  split; [lia|]. rewrite <- E. now apply entry_in.
Qed.
Lemma size_enumerate {A} (l : list A) start : size (enumerate l start) = size l.
Proof. revert start. induction l; intros; cbn [enumerate]; [easy | now rewrite !size_cons, IHl]. Qed.
Lemma in_pairs_of {A} (l : list A) a b : In (a, b) (pairs_of l) -> In a l /\ In b l.
Proof. induction l; cbn; [easy|]. intros [(? & [= <- <-] & ?)%in_map_iff|[]%IHl]%in_app_iff; auto. Qed.
Lemma size_pairs_of {A} (l : list A) : (size (pairs_of l) <= size l * size l)%Z.
Proof. induction l; [easy|]. cbn [pairs_of]. rewrite size_app, size_map, size_cons. pose proof (size_sign l). lia. Qed.

(** What `rows[i].append(x)` leaves. *)
Definition appended {A} (rows : list (list A)) (i : Z) (x : A) :=
  map (fun '(j, row) => if (j =? i)%Z then row ++ [x] else row) (enumerate rows 0).
Lemma bits_appended {A} `{Measured A} rows i (x : A) : bits (appended rows i x) <= bits rows + bits x + 1.
Proof.
  unfold appended. set (f := fun '(j, row) => _).
  enough (forall start, bits (map f (enumerate rows start)) <= bits rows + if (i <? start)%Z then 0 else bits x + 1)
    as From by (specialize (From 0%Z); destruct (i <? 0)%Z; lia).
  induction rows as [|row rows IH]; intros start; cbn [enumerate map]; [lia|]. rewrite !bits_cons.
  generalize (IH (start + 1)%Z) (bits_last row x). unfold f.
  destruct (Z.eqb_spec start i), (Z.ltb_spec i start), (Z.ltb_spec i (start + 1)); lia.
Qed.

Section Dicts.
  Context {K V : Type} `{Equality K} `{Measured K} `{Measured V}.

  Lemma bits_stored (pairs : list (K * V)) key value :
    bits (stored pairs key value) <= bits pairs + bits (key, value) + 1.
  Proof.
    induction pairs as [|[k v] pairs IH]; cbn [stored]; [|destruct (same key k)];
      rewrite ?bits_cons, ?bits_pair in *; lia.
  Qed.
  Lemma bits_dict_of (pairs : list (K * V)) : bits (dict_of pairs) <= bits pairs.
  Proof.
    induction pairs as [|[k v] pairs IH] using rev_ind; [easy|]. unfold dict_of. rewrite fold_left_app.
    generalize (bits_stored (entries (dict_of pairs)) k v) (bits_last pairs (k, v)).
    change (bits (dict_of pairs)) with (bits (entries (dict_of pairs))) in IH.
    change (bits (fold_left _ _ _)) with (bits (stored (entries (dict_of pairs)) k v)). lia.
  Qed.
End Dicts.

(** The operations that are [made_of] their operands. One with a single operand has [true] for the other. *)
Section Operations.
  Implicit Types a b : Z.
  Local Ltac by_sum a b := unfold made_of;
    match goal with |- bits ?v <= _ => pose proof (bits_below_sum a b v); change (bits 0%Z) with 1 in *; lia end.

  Lemma made_by_adding a b : made_of a b (a + b)%Z.
  Proof. by_sum a b. Qed.
  Lemma made_by_subtracting a b : made_of a b (a - b)%Z.
  Proof. by_sum a b. Qed.
  Lemma made_by_min a b : made_of a b (Z.min a b).
  Proof. by_sum a b. Qed.
  Lemma made_by_max a b : made_of a b (Z.max a b).
  Proof. by_sum a b. Qed.
  Lemma made_by_negating a : made_of a true (- a)%Z.
  Proof. by_sum a 0%Z. Qed.
  Lemma made_by_abs a : made_of a true (Z.abs a).
  Proof. by_sum a 0%Z. Qed.
  Lemma made_by_multiplying a b : made_of a b (a * b)%Z.
  Proof. pose proof (bits_of_product a b). unfold made_of. lia. Qed.
  Lemma made_by_summing (l : list Z) : made_of l true (sum_of l).
  Proof. pose proof (bits_of_sum l). unfold made_of. lia. Qed.
  Lemma made_by_sorting l : made_of l true (sorted l).
  Proof. unfold made_of, sorted. rewrite (bits_permuted _ _ (sort_perm _ l)). lia. Qed.
  Lemma made_by_labelling letters a : made_of (Label letters None) a (Label letters (Some a)).
  Proof. cbv [made_of bits label_bits]. lia. Qed.
  Lemma made_by_packing (pairs : list (Z * Z)) :
    made_of pairs true (map (fun '(weight, value) => Build_Item weight value) pairs).
  Proof.
    unfold made_of. induction pairs as [|[a b] pairs]; [easy|]. cbn [map]. rewrite !bits_cons.
    change (bits (Build_Item a b)) with (bits (a, b)). lia.
  Qed.

  Context {A B : Type} `{Measured A} `{Measured B}.
  Lemma made_by_pairing (x : A) (y : B) : made_of x y (x, y).
  Proof. unfold made_of. rewrite bits_pair. lia. Qed.
  Lemma made_by_prefixing (x : A) l : made_of x l (x :: l).
  Proof. unfold made_of. rewrite bits_cons. lia. Qed.
  Lemma made_by_joining (l m : list A) : made_of l m (l ++ m).
  Proof. pose proof (bits_app l m). unfold made_of. lia. Qed.
  Lemma made_by_reversing (l : list A) : made_of l true (rev l).
  Proof. unfold made_of. rewrite <- (bits_permuted _ _ (Permutation_rev l)). lia. Qed.
  Lemma made_by_zipping (l : list A) (m : list B) : made_of l m (combine l m).
  Proof. pose proof (bits_of_zip l m). unfold made_of. lia. Qed.
  Lemma made_by_appending rows i (x : A) : made_of rows x (appended rows i x).
  Proof. pose proof (bits_appended rows i x). unfold made_of. lia. Qed.
  Lemma made_by_storing `{Equality A} (d : dict A B) key value : made_of d (key, value) (store d key value).
  Proof. apply (N.le_trans _ _ _ (bits_stored (entries d) key value)), N.add_le_mono_l. easy. Qed.
  Lemma made_by_collecting `{Equality A} (pairs : list (A * B)) : made_of pairs true (dict_of pairs).
  Proof. pose proof (bits_dict_of pairs). unfold made_of. lia. Qed.
End Operations.

(** The rules that Timing.v applies. Each gives a degree, from the degrees in its premises. *)
Section Rules.
  Context (n : N).

  (** A value has polynomially many bits. *)
  Definition fits {A} `{Measured A} (k : N) (v : A) := bits v <= polynomial k n.
  (** An integer is itself polynomial, as the length of a range or an exponent must be. *)
  Definition few (k : N) (z : Z) := Z.abs_N z <= polynomial k n.
  (** A value has polynomially many bits more than an earlier one. *)
  Definition gains {A} `{Measured A} (k : N) (earlier v : A) := bits v <= bits earlier + polynomial k n.

  Local Ltac compare j k := unfold fits, few, gains, made_of; generalize (polynomial_both n j k); lia.

  Lemma few_constant z : few (N.size (Z.abs_N z)) z.
  Proof. apply polynomial_constant. Qed.
  Lemma few_truth t : few 0 (Z.b2z t).
  Proof. now destruct t. Qed.
  Lemma few_product j k a b : few j a -> few k b -> few (j + k) (a * b).
  Proof. unfold few. rewrite polynomial_times, Zabs2N.inj_mul. apply N.mul_le_mono. Qed.
  Lemma few_below_sum j k a b v : few j a -> few k b -> (Z.abs v <= Z.abs a + Z.abs b)%Z -> few (both j k) v.
  Proof. compare j k. Qed.
  Lemma few_below k a v : few k a -> (Z.abs v <= Z.abs a)%Z -> few k v.
  Proof. compare k k. Qed.
  Lemma few_up j k z : few j z -> j <= k -> few k z.
  Proof. intros ? ?%(polynomial_up n). unfold few in *. lia. Qed.
  Lemma few_sum j k l : few j (size l) -> Forall (few k) l -> few (j + k) (sum_of l).
  Proof.
    unfold few. rewrite polynomial_times. intros Count Each.
    enough (Z.abs_N (sum_of l) <= Z.abs_N (size l) * polynomial k n) by nia. clear Count.
    induction Each as [|x l]; [easy|].
    change (sum_of (x :: l)) with (x + sum_of l)%Z. rewrite count_cons. lia.
  Qed.
  Lemma fits_few k z : few k z -> fits (both k k) z.
  Proof. generalize (bits_by_value z). compare k k. Qed.
  Lemma fits_truth (t : bool) : fits 0 t.
  Proof. easy. Qed.
  Lemma fits_power j k (base exponent : Z) : fits j base -> few k exponent -> fits (both (j + k) 0) (base ^ exponent)%Z.
  Proof.
    intros Base Exponent. generalize (bits_of_power base exponent) (N.mul_le_mono _ _ _ _ Base Exponent).
    rewrite <- polynomial_times. compare (j + k) 0.
  Qed.

  Section AnyValue.
    Context {A : Type} `{Measured A}.

    Lemma fits_constant (v : A) : fits (N.size (bits v)) v.
    Proof. apply polynomial_constant. Qed.
    Lemma fits_up j k (v : A) : fits j v -> j <= k -> fits k v.
    Proof. intros ? ?%(polynomial_up n). unfold fits in *. lia. Qed.
    Lemma fits_member k (x : A) l : In x l -> fits k l -> fits k x.
    Proof. intros ?%bits_of_member. compare k k. Qed.
    Lemma few_members k (l : list A) : fits k l -> few k (size l).
    Proof. generalize (count_below_bits l). compare k k. Qed.
    Lemma fits_list j k (l : list A) : few j (size l) -> (forall x, In x l -> fits k x) -> fits (listed j k) l.
    Proof.
      intros Count Each%bits_of_members. assert (1 + polynomial k n <= polynomial (both k 0) n) as One by compare k 0.
      generalize Each (N.mul_le_mono _ _ _ _ Count One). rewrite <- polynomial_times. unfold listed.
      compare (j + both k 0) 0.
    Qed.

    Lemma gains_nothing (v : A) : gains 0 v v.
    Proof. compare 0 0. Qed.
    Lemma gains_anew k (earlier v : A) : fits k v -> gains k earlier v.
    Proof. compare k k. Qed.
    Lemma gains_twice j k (a b c : A) : gains k b c -> gains j a b -> gains (both j k) a c.
    Proof. compare j k. Qed.
    Lemma gains_up j k (earlier v : A) : gains j earlier v -> j <= k -> gains k earlier v.
    Proof. intros ? ?%(polynomial_up n). unfold gains in *. lia. Qed.
    Lemma fits_after j k (earlier v : A) : gains k earlier v -> fits j earlier -> fits (both j k) v.
    Proof. compare j k. Qed.

    Context {B C : Type} `{Measured B} `{Measured C}.
    Lemma fits_made {j k} {b : B} {c : C} {v : A} : made_of b c v -> fits j b -> fits k c -> fits (both j k) v.
    Proof. compare j k. Qed.
    Lemma fits_inside {k} (whole : B) {v : A} : fits k whole -> bits v <= bits whole -> fits k v.
    Proof. compare k k. Qed.
    Lemma gains_left {j k} {earlier a v : A} {b : B} :
      made_of a b v -> gains j earlier a -> fits k b -> gains (both j k) earlier v.
    Proof. compare j k. Qed.
    Lemma gains_right {j k} {earlier a v : A} {b : B} :
      made_of b a v -> gains j earlier a -> fits k b -> gains (both j k) earlier v.
    Proof. compare j k. Qed.
    Lemma fits_parts k (a : A) (b : B) : fits k (a, b) -> fits k a /\ fits k b.
    Proof. unfold fits. rewrite bits_pair. lia. Qed.
  End AnyValue.

  (** The operations whose results are larger than their operands by a factor. *)
  Lemma few_in_range k stop : few k stop -> Forall (few k) (range stop).
  Proof. intros Stop. apply Forall_forall. intros i ?%in_range. apply (few_below _ _ _ Stop). lia. Qed.
  Lemma few_in_range_from j k start stop : few j start -> few k stop -> Forall (few (both j k)) (range_from start stop).
  Proof.
    intros Start Stop. apply Forall_forall. intros z (i & <- & ?%in_range)%in_map_iff.
    apply (few_below_sum _ _ _ _ _ Start Stop). lia.
  Qed.
  Lemma few_position {A} j k (l : list A) start i x :
    In (i, x) (enumerate l start) -> few j start -> few k (size l) -> few (both j k) i.
  Proof. intros [? _]%in_enumerate Start Count. apply (few_below_sum _ _ _ _ _ Start Count). lia. Qed.
  Lemma count_range stop : size (range stop) = Z.max 0 stop.
  Proof. unfold range. rewrite size_map, size_below. lia. Qed.

  Lemma fits_range k stop : few k stop -> fits (listed k (both k k)) (range stop).
  Proof.
    intros Stop. apply fits_list; [rewrite count_range; apply (few_below _ _ _ Stop); lia|].
    intros i In. apply fits_few. revert i In. now apply Forall_forall, few_in_range.
  Qed.
  Lemma fits_range_from j k start stop : few j start -> few k stop ->
    fits (let most := both j k in listed most (both most most)) (range_from start stop).
  Proof.
    intros Start Stop. apply fits_list.
    - unfold range_from. rewrite size_map, count_range. apply (few_below_sum _ _ _ _ _ Start Stop). lia.
    - intros i In. apply fits_few. revert i In. now apply Forall_forall, few_in_range_from.
  Qed.

  Context {A B : Type} `{Measured A} `{Measured B}.
  Lemma fits_enumerate j k (l : list A) start : fits j start -> fits k l ->
    fits (listed k (both (both j (both k k)) k)) (enumerate l start).
  Proof.
    intros Start List. pose proof (few_members _ _ List) as Count. apply fits_list; [now rewrite size_enumerate|].
    intros [i x] [? In]%in_enumerate. apply (fits_made (made_by_pairing i x)); [|now apply (fits_member _ _ _ In)].
    replace i with (start + (i - start))%Z by lia. apply (fits_made (made_by_adding _ _) Start), fits_few.
    apply (few_below _ _ _ Count). lia.
  Qed.
  Lemma fits_pairs_of k (l : list A) : fits k l -> fits (listed (k + k) (both k k)) (pairs_of l).
  Proof.
    intros List. pose proof (few_members _ _ List) as Count. apply fits_list.
    - apply (few_below _ _ _ (few_product _ _ _ _ Count Count)).
      generalize (size_pairs_of l) (size_sign (pairs_of l)). lia.
    - intros [a b] []%in_pairs_of. apply (fits_made (made_by_pairing a b)); now apply (fits_member _ _ l).
  Qed.
  Lemma fits_from_keys `{Equality A} j k (l : list A) (value : B) : fits j l -> fits k value ->
    fits (both (listed j (both j k)) 0) (from_keys l value).
  Proof.
    intros List Value. apply (fits_made (made_by_collecting _)); [|apply fits_truth].
    apply fits_list; [rewrite size_map; now apply few_members|]. intros ? (key & <- & In)%in_map_iff.
    apply (fits_made (made_by_pairing _ _)); [now apply (fits_member _ _ _ In) | easy].
  Qed.
  Lemma fits_entries k (d : dict A B) : fits k d -> fits k (entries d).
  Proof. easy. Qed.
End Rules.
