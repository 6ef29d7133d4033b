(** Facts about Python.v, and the tactics that run translated code on unknown values. *)

From UpMCLP Require Export Sums ReductionStatements.
Open Scope Z_scope.

(** This lets [rewrite] replace a term of a sum by a larger one. *)
#[export] Instance add_keeps_order : Morphisms.Proper (Morphisms.respectful Z.le
  (Morphisms.respectful Z.le Z.le)) Z.add.
Proof. intros ? ? ? ? ? ?. lia. Qed.

Section IntegerSums.
  Context {A : Type}.
  Implicit Types (l m : list A) (f g : A -> Z).

  Lemma sum_nil f : sum [] f = 0.
  Proof. easy. Qed.
  Lemma sum_cons x l f : sum (x :: l) f = f x + sum l f.
  Proof. easy. Qed.
  Lemma size_cons x l : size (x :: l) = 1 + size l.
  Proof. unfold size. cbn [length]. lia. Qed.
  Lemma size_app l m : size (l ++ m) = size l + size m.
  Proof. unfold size. rewrite app_size. lia. Qed.
  Lemma size_sign l : 0 <= size l.
  Proof. apply Nat2Z.is_nonneg. Qed.
  Local Ltac along l := induction l; cbn [app]; rewrite ?sum_cons, ?sum_nil; try lia.
  Lemma sum_app l m f : sum (l ++ m) f = sum l f + sum m f.
  Proof. along l. Qed.
  Lemma sum_plus l f g : sum l (fun x => f x + g x) = sum l f + sum l g.
  Proof. along l. Qed.
  Lemma sum_scale l k f : sum l (fun x => k * f x) = k * sum l f.
  Proof. along l. Qed.
  Lemma sum_const l (k : Z) : sum l (fun _ => k) = size l * k.
  Proof. along l; [easy|]. rewrite size_cons. lia. Qed.
  Lemma sum_le l f g : (forall x, In x l -> f x <= g x) -> sum l f <= sum l g.
  Proof. along l. intros L. apply Z.add_le_mono; auto with datatypes. Qed.
  Lemma sum_ext l f g : (forall x, In x l -> f x = g x) -> sum l f = sum l g.
  Proof. intros E. apply Z.le_antisymm; apply sum_le; intros x ->%E; lia. Qed.
  Lemma sum_between l f low high : (forall x, In x l -> low <= f x <= high) ->
    size l * low <= sum l f <= size l * high.
  Proof. intros B. rewrite <- !sum_const. split; apply sum_le; apply B. Qed.
  Lemma sum_filter p l f : sum (filter p l) f = sum l (fun x => Z.b2z (p x) * f x).
  Proof.
    induction l as [|a l]; [easy|]. cbn [filter]. rewrite sum_cons.
    destruct (p a); cbn [Z.b2z]; rewrite ?sum_cons; lia.
  Qed.

  (** If no term of one sum is above the other's, then neither is any shortfall above the total one. *)
  Lemma sum_gap l f g a : (forall x, In x l -> f x <= g x) -> In a l -> g a - f a <= sum l g - sum l f.
  Proof.
    intros L (p & q & ->)%in_split. rewrite !sum_app, !sum_cons.
    assert (sum p f <= sum p g /\ sum q f <= sum q g); [|lia]. split; apply sum_le; auto with datatypes.
  Qed.
  Lemma sum_term l f a : (forall x, In x l -> 0 <= f x) -> In a l -> f a <= sum l f.
  Proof. intros L In. generalize (sum_gap l (fun _ => 0) f a L In). rewrite sum_const. lia. Qed.

  Lemma filter_all l : filter (fun _ => true) l = l.
  Proof. induction l; cbn; congruence. Qed.
End IntegerSums.

Section Maps.
  Context {A B : Type}.
  Implicit Types (l : list A).

  Lemma size_map (g : A -> B) l : size (map g l) = size l.
  Proof. unfold size. now rewrite map_size. Qed.
  Lemma sum_map (g : A -> B) l (f : B -> Z) : sum (map g l) f = sum l (fun x => f (g x)).
  Proof. induction l; [easy|]. cbn [map]. rewrite !sum_cons. lia. Qed.
  Lemma sum_flat (g : A -> list B) l (f : B -> Z) : sum (flat_map g l) f = sum l (fun x => sum (g x) f).
  Proof. induction l; [easy|]. cbn [flat_map]. rewrite sum_app, sum_cons. lia. Qed.
  Lemma size_flat (g : A -> list B) l : size (flat_map g l) = sum l (fun x => size (g x)).
  Proof. induction l; [easy|]. cbn [flat_map]. rewrite size_app, sum_cons. lia. Qed.
  Lemma sum_swap l (m : list B) (f : A -> B -> Z) :
    sum l (fun x => sum m (f x)) = sum m (fun y => sum l (fun x => f x y)).
  Proof.
    induction l; [rewrite sum_const with (k := 0); cbn; lia|].
    now rewrite sum_cons, IHl, <- sum_plus.
  Qed.
  Lemma flat_alike (f g : A -> list B) l : (forall x, In x l -> f x = g x) -> flat_map f l = flat_map g l.
  Proof. intros E. rewrite !flat_map_concat_map. f_equal. now apply map_ext_in. Qed.
  Lemma flat_after {C} (g : A -> B) (f : B -> list C) l : flat_map f (map g l) = flat_map (fun x => f (g x)) l.
  Proof. now rewrite !flat_map_concat_map, map_map. Qed.
  Lemma flat_single (g : A -> B) l : flat_map (fun x => [g x]) l = map g l.
  Proof. induction l; cbn; congruence. Qed.
  Lemma map_flat {C} (g : A -> list B) (f : B -> C) l : map f (flat_map g l) = flat_map (fun x => map f (g x)) l.
  Proof. induction l; cbn; [easy|]. now rewrite map_app, IHl. Qed.
  Lemma distinct_on (g : A -> B) l :
    (forall x y, In x l -> In y l -> g x = g y -> x = y) -> NoDup l -> NoDup (map g l).
  Proof.
    intros G. induction 1; cbn; constructor; auto with datatypes.
    intros (y & E & ?)%in_map_iff. apply G in E; subst; auto with datatypes.
  Qed.
  Lemma distinct_flat (g : A -> list B) l : NoDup l -> (forall x, In x l -> NoDup (g x)) ->
    (forall x y z, In x l -> In y l -> In z (g x) -> In z (g y) -> x = y) -> NoDup (flat_map g l).
  Proof.
    induction 1 as [|x l Out]; intros Each Apart; cbn; [constructor|].
    apply distinct_app. repeat split; [auto with datatypes | apply IHNoDup; eauto with datatypes |].
    intros z ? (y & ? & ?)%in_flat_map. apply Out. rewrite (Apart x y z); auto with datatypes.
  Qed.
End Maps.

Lemma in_range i n : In i (range n) <-> 0 <= i < n.
Proof.
  unfold range. rewrite in_map_iff. split; [intros (? & <- & ?%in_below); lia|].
  exists (Z.to_nat i). rewrite in_below. lia.
Qed.
Lemma range_distinct n : NoDup (range n).
Proof. apply distinct_map; [lia | auto]. Qed.
#[export] Hint Resolve range_distinct : core.
Lemma size_below n : size (below n) = Z.of_nat n.
Proof. unfold size. now rewrite below_size. Qed.
Lemma size_range n : 0 <= n -> size (range n) = n.
Proof. unfold range. rewrite size_map, size_below. lia. Qed.
Lemma range_last n : 0 <= n -> range (n + 1) = range n ++ [n].
Proof.
  intros. unfold range. replace (Z.to_nat (n + 1)) with (S (Z.to_nat n)) by lia.
  rewrite below_last, map_app. cbn. now rewrite Z2Nat.id.
Qed.
Lemma upwards (P : Z -> Prop) : P 0 -> (forall n, 0 <= n -> P n -> P (n + 1)) -> forall n, 0 <= n -> P n.
Proof. apply natlike_ind. Qed.
Lemma range_plus a b : 0 <= a -> 0 <= b -> range (a + b) = range a ++ map (Z.add a) (range b).
Proof.
  intros A. revert b. apply upwards; [now rewrite Z.add_0_r, app_nil_r|]. intros b B IH.
  now rewrite Z.add_assoc, !range_last, IH, map_app, app_assoc by lia.
Qed.
Lemma range_double n : 0 <= n -> range (2 * n) = flat_map (fun i => [2 * i; 2 * i + 1]) (range n).
Proof.
  revert n. apply upwards; [easy|]. intros n N IH. replace (2 * (n + 1)) with (2 * n + 1 + 1) by lia.
  now rewrite !range_last, flat_map_app, IH, <- app_assoc by lia.
Qed.
Lemma range_reversed n : 0 <= n -> rev (range n) = map (fun i => n - 1 - i) (range n).
Proof.
  revert n. apply upwards; [easy|]. intros n N IH. rewrite range_last at 1 by lia.
  rewrite rev_app_distr, IH, (Z.add_comm n 1), range_plus, map_app, map_map by lia.
  change (range 1) with [0]. cbn [rev app map]. f_equal; [|apply map_ext]; lia.
Qed.

Lemma nth_below {A} (f : nat -> A) n i other : (i < n)%nat -> nth i (map f (below n)) other = f i.
Proof.
  intros. rewrite (nth_indep _ _ (f O)), map_nth by now rewrite map_size, below_size.
  unfold below. now rewrite seq_nth.
Qed.
Lemma listed_out {A} (other : A) l : l = map (fun i => nth i l other) (below (length l)).
Proof. induction l; [easy|]. cbn [length]. rewrite below_first. cbn. rewrite map_map. now f_equal. Qed.
Lemma entries_out {A} (other : A) l : l = map (entry other l) (range (size l)).
Proof.
  unfold range, size, entry. rewrite Nat2Z.id, map_map. rewrite (listed_out other l) at 1.
  apply map_ext. intros. now rewrite Nat2Z.id.
Qed.
Lemma entry_range {A} (g : Z -> A) other n i : 0 <= i < n -> entry other (map g (range n)) i = g i.
Proof. intros. unfold entry, range. rewrite map_map, nth_below by lia. f_equal. lia. Qed.
Lemma entry_in {A} (other : A) l i : 0 <= i < size l -> In (entry other l i) l.
Proof. unfold size. intros. apply nth_In. lia. Qed.
Lemma in_entry {A} (other : A) l x : In x l -> exists i, 0 <= i < size l /\ entry other l i = x.
Proof. rewrite (entries_out other l) at 1. intros (i & ? & ?%in_range)%in_map_iff. eauto. Qed.
Lemma enumerate_below {A} (f : nat -> A) n start :
  enumerate (map f (below n)) start = map (fun i => (start + Z.of_nat i, f i)) (below n).
Proof.
  revert f start. induction n; intros; [easy|]. rewrite below_first. cbn [map enumerate].
  rewrite !map_map, IHn. f_equal; [|apply map_ext; intros]; f_equal; lia.
Qed.
Lemma enumerate_range {A} (f : Z -> A) n start :
  enumerate (map f (range n)) start = map (fun i => (start + i, f i)) (range n).
Proof. unfold range. now rewrite !map_map, enumerate_below. Qed.
Lemma enumerate_out {A} (other : A) l start :
  enumerate l start = map (fun i => (start + i, entry other l i)) (range (size l)).
Proof. now rewrite <- enumerate_range, <- entries_out. Qed.

(** [same] is equality. *)
Class Exact A `{Equality A} := same_spec : forall x y : A, reflect (x = y) (same x y).
#[export] Instance exact_integer : Exact Z := Z.eqb_spec.
#[export] Instance exact_label : Exact label.
Proof.
  intros [a m] [b n]. cbv [same same_label]. destruct (String.eqb_spec a b), m as [m|], n as [n|];
    try destruct (Z.eqb_spec m n); constructor; congruence.
Qed.
#[export] Instance exact_pair A B `{Exact A} `{Exact B} : Exact (A * B).
Proof.
  intros [a b] [c d]. change (same (a, b) (c, d)) with (same a c && same b d).
  destruct (same_spec a c), (same_spec b d); constructor; congruence.
Qed.

Section Equal.
  Context {A : Type} `{Exact A}.
  Implicit Types l : list A.

  Lemma contains_spec l x : reflect (In x l) (contains l x).
  Proof.
    induction l as [|a l IH]; cbn; [now constructor|]. fold (contains l x).
    destruct (same_spec x a), IH; constructor; intuition congruence.
  Qed.
  Lemma contains_says l x : contains l x = true <-> In x l.
  Proof. symmetry. apply reflect_iff, contains_spec. Qed.
  Lemma different_says l : all_different l = true <-> NoDup l.
  Proof.
    induction l as [|a l IH]; cbn; [split; constructor|]. rewrite NoDup_cons_iff, <- IH.
    destruct (contains_spec l a); cbn; intuition congruence.
  Qed.
  Lemma sum_part l m (f : A -> Z) : NoDup l -> NoDup m -> incl l m ->
    sum m (fun x => Z.b2z (contains l x) * f x) = sum l f.
  Proof.
    intros. rewrite <- sum_filter. apply eq_IZR. rewrite !sum_in_reals.
    apply total_perm, NoDup_Permutation; auto using NoDup_filter.
    intros x. rewrite filter_In, contains_says. intuition.
  Qed.
  Lemma dict_last {V} (pairs : list (A * V)) k v : store (dict_of pairs) k v = dict_of (pairs ++ [(k, v)]).
  Proof. unfold dict_of. now rewrite fold_left_app. Qed.
  Lemma dict_plain {V} (pairs : list (A * V)) : NoDup (map fst pairs) -> dict_of pairs = Dict pairs.
  Proof.
    induction pairs as [|[k v] pairs IH] using rev_ind; [easy|]. rewrite map_app.
    intros (D & _ & New)%distinct_app. rewrite <- dict_last, IH by easy. unfold store.
    assert (~ In k (map fst pairs)) as Fresh by (intros In; apply (New k In); now left).
    f_equal. cbn [entries]. clear IH D New. induction pairs as [|[a w] pairs IH]; [easy|]. cbn in *.
    destruct (same_spec k a); [subst; tauto | rewrite IH; tauto].
  Qed.
  Lemma lookup_cases {V} (d : dict A V) k :
    match lookup d k with Some v => In (k, v) (entries d) | None => ~ In k (keys d) end.
  Proof.
    cbv [lookup dict_lookup keys]. induction (entries d) as [|[a v] l IH]; cbn; [easy|].
    destruct (same_spec k a); [subst; now left|]. destruct (option_map _ _); intuition congruence.
  Qed.
End Equal.

(** [says] turns a goal [b = true <-> _] into one about what the test b says. *)
Lemma and_says a b P Q : (a = true <-> P) -> (b = true <-> Q) -> (a && b = true <-> P /\ Q).
Proof. rewrite andb_true_iff. tauto. Qed.
Lemma or_says a b P Q : (a = true <-> P) -> (b = true <-> Q) -> (a || b = true <-> P \/ Q).
Proof. rewrite orb_true_iff. tauto. Qed.
Lemma not_says a P : (a = true <-> P) -> (negb a = true <-> ~ P).
Proof. destruct a; cbn; intuition congruence. Qed.
Lemma all_says {A} p (P : A -> Prop) l : (forall x, p x = true <-> P x) ->
  (forallb p l = true <-> forall x, In x l -> P x).
Proof. intros E. rewrite forallb_forall. split; intros All x ?%All%E; easy. Qed.
Lemma some_says {A} p (P : A -> Prop) l : (forall x, p x = true <-> P x) ->
  (existsb p l = true <-> exists x, In x l /\ P x).
Proof. intros E. rewrite existsb_exists. split; intros (x & ? & ?%E); eauto. Qed.
Lemma same_says {A} `{Exact A} (x y : A) : same x y = true <-> x = y.
Proof. symmetry. apply reflect_iff, same_spec. Qed.
Lemma among_says n i : among n i = true <-> 0 <= i < n.
Proof. apply and_says; [apply Z.leb_le | apply Z.ltb_lt]. Qed.
Ltac read_test := cbv beta; lazymatch goal with
  | |- _ && _ = true <-> _ => eapply and_says; read_test
  | |- _ || _ = true <-> _ => eapply or_says; read_test
  | |- existsb _ _ = true <-> _ => eapply some_says; intro; read_test
  | |- same _ _ = true <-> _ => apply same_says
  | |- (_ <? _) = true <-> _ => apply Z.ltb_lt
  | |- negb _ = true <-> _ => eapply not_says; read_test
  | |- forallb _ _ = true <-> _ => eapply all_says; intro; read_test
  | |- among _ _ = true <-> _ => apply among_says
  | |- all_different _ = true <-> _ => apply different_says
  | |- contains _ _ = true <-> _ => apply contains_says
  | |- (_ <=? _) = true <-> _ => apply Z.leb_le
  | |- (_ =? _) = true <-> _ => apply Z.eqb_eq
  end.
Lemma by_test b P : (b = true <-> P) -> P -> b = true.
Proof. tauto. Qed.
Ltac says := eapply iff_trans; [read_test | cbv beta].

Lemma formula_says n clauses : valid_Formula (Build_Formula n clauses) = true <->
  1 <= n /\ forall c, In c clauses -> (NoDup c /\ size c <= 3) /\ forall l, In l c -> 0 <= Z.abs l - 1 < n.
Proof. unfold valid_Formula. now says. Qed.
Lemma subset_sum_says numbers t : valid_SubsetSum (Build_SubsetSum numbers t) = true <->
  (1 <= size numbers /\ forall x, In x numbers -> 1 <= x) /\ 1 <= t.
Proof. unfold valid_SubsetSum. now says. Qed.
Lemma k_sum_says l t : valid_KSum (Build_KSum l t) = true <->
  (1 <= size l /\ 0 <= t) /\ forall one, In one l -> 1 <= size one /\ forall x, In x one -> 0 <= x.
Proof. unfold valid_KSum. now says. Qed.
Lemma vertex_cover_says n edges k : valid_VertexCover (Build_VertexCover n edges k) = true <->
  (0 <= n /\ 0 <= k) /\ forall e, In e edges -> (0 <= fst e < n /\ 0 <= snd e < n) /\ fst e <> snd e.
Proof. unfold valid_VertexCover, valid_pairs. says. tauto. Qed.
Lemma set_cover_says n sets k : valid_SetCover (Build_SetCover n sets k) = true <->
  (0 <= n /\ 0 <= k) /\ forall s, In s sets -> NoDup s /\ forall x, In x s -> 0 <= x < n.
Proof. unfold valid_SetCover. now says. Qed.
Lemma made {A} valid (x y : A) : valid y = true -> x = y -> checked valid x = Some y.
Proof. intros V ->. unfold checked. now rewrite V. Qed.

Lemma bind_some {A B} step (rest : A -> option B) x result :
  step = Some x -> rest x = result -> bind step rest = result.
Proof. now intros ->. Qed.
Lemma bind_last {A} (step : option A) : bind step (fun x => Some x) = step.
Proof. now destruct step. Qed.
Lemma gather_filter {A B} p (g : A -> B) l turn :
  (forall x, In x l -> turn x = if p x : bool then Some [g x] else Some []) ->
  gather l turn = Some (map g (filter p l)).
Proof.
  induction l as [|a l IH]; intros E; cbn; [easy|]. rewrite E, IH by auto with datatypes. now destruct (p a).
Qed.
Lemma gather_map {A B} (g : A -> B) l turn : (forall x, In x l -> turn x = Some [g x]) ->
  gather l turn = Some (map g l).
Proof. intros. now rewrite (gather_filter (fun _ => true) g), filter_all. Qed.
Lemma gather_after {A B C} (f : A -> B) l (turn : B -> option (list C)) :
  gather (map f l) turn = gather l (fun x => turn (f x)).
Proof. induction l; cbn; [easy|]. now rewrite IHl. Qed.
Lemma loop_after {A B State} (f : A -> B) l (s : State) body :
  loop (map f l) s body = loop l s (fun s x => body s (f x)).
Proof. revert s. induction l; intros; cbn; [easy|]. now destruct (body s _); cbn. Qed.
Lemma loop_app {A State} (l m : list A) (s : State) body :
  loop (l ++ m) s body = do next <- loop l s body; loop m next body.
Proof. revert s. induction l; intros; cbn; [easy|]. now destruct (body s _); cbn. Qed.
Lemma loop_filter {A State} p (l : list A) (s : State) body :
  loop (filter p l) s body = loop l s (fun s x => if p x then body s x else Some s).
Proof.
  revert s. induction l as [|a l]; intros; cbn; [easy|].
  destruct (p a); cbn; [now destruct (body s _); cbn | easy].
Qed.
(** [after i] is the state after i turns. *)
Lemma loop_steps {State} (after : nat -> State) n start body : start = after O ->
  (forall i, (i < n)%nat -> body (after i) i = Some (after (S i))) -> loop (below n) start body = Some (after n).
Proof.
  intros -> E. induction n; [easy|]. rewrite below_last, loop_app, IHn by auto. cbn. now rewrite E by auto.
Qed.
Lemma loop_range {State} (after : Z -> State) n start body : 0 <= n -> start = after 0 ->
  (forall i, 0 <= i < n -> body (after i) i = Some (after (i + 1))) -> loop (range n) start body = Some (after n).
Proof.
  intros N Start E. unfold range. rewrite loop_after, (loop_steps (fun i => after (Z.of_nat i))), Z2Nat.id; auto.
  intros. rewrite E by lia. do 2 f_equal. lia.
Qed.
Lemma loop_appends {A B} (g : A -> list B) l start body :
  (forall so_far x, In x l -> body (tt, so_far) x = Some (tt, so_far ++ g x)) ->
  loop l (tt, start) body = Some (tt, start ++ flat_map g l).
Proof.
  revert start. induction l; intros start E; cbn; [now rewrite app_nil_r|].
  rewrite E by now left. cbn. now rewrite IHl, app_assoc by auto with datatypes.
Qed.
Lemma zip_maps {A B C} (f : A -> B) (g : A -> C) l : zip (map f l) (map g l) = Some (map (fun x => (f x, g x)) l).
Proof. unfold zip. rewrite !size_map, Z.eqb_refl. f_equal. induction l; cbn [map combine]; congruence. Qed.
Lemma power_some base exponent : 0 <= exponent -> power base exponent = Some (base ^ exponent).
Proof. unfold power. now intros ->%Z.leb_le. Qed.
Lemma sum_of_map {A T} `{Numbers T} (f : A -> T) l : sum_of (map f l) = sum l f.
Proof. unfold sum_of. induction l; cbn; congruence. Qed.

(** [run] does every step that cannot fail. [next] does the following one, by the given tactic. *)
Ltac run :=
  unfold map_over, from_keys;
  cbn [bind is_none fst snd length_of list_length whole at_most integers Item_weight Item_value
    Formula_variables Formula_clauses SubsetSum_numbers SubsetSum_target KSum_lists KSum_target
    VertexCover_vertices VertexCover_edges VertexCover_size SetCover_elements SetCover_sets SetCover_size
    Cnf_variables Cnf_clauses Graph_vertices Graph_edges Digraph_vertices Digraph_arcs
    IndependentSet_vertices IndependentSet_edges IndependentSet_size
    DominatingSet_vertices DominatingSet_edges DominatingSet_size Solution_facilities
    Knapsack_items Knapsack_capacity Knapsack_target];
  change (@length_of (list ?A) _) with (@size A).
Ltac start := repeat autounfold with code; run.
Tactic Notation "next" tactic3(how) := eapply bind_some; [how | run].
Ltac each := eapply gather_map; intros; run; reflexivity.
Ltac alike := repeat first [reflexivity | lia | progress f_equal].

Lemma keep_alike {A} (a b : bool) (x y : A) : a = b -> x = y ->
  (if a then Some [x] else Some []) = (if b then Some [y] else Some []).
Proof. now intros -> ->. Qed.

Definition carries {V W} (from : V -> Prop) (to : W -> Prop) (f : V -> option W) :=
  forall v, from v -> exists w, f v = Some w /\ to w.

Lemma to_keep_answers A B (promise : _ -> _ -> Prop) build forward backward :
  (forall x, allowed A x -> exists y, build x = Some y /\ allowed B y /\ promise x y /\
     carries (accepts A x) (accepts B y) (forward x) /\ carries (accepts B y) (accepts A x) (backward x) /\
     ((exists w, accepts A x w) <-> (exists w, accepts B y w) -> yes A x <-> yes B y)) ->
  keeps_answers A B promise build forward backward.
Proof.
  intros All x (y & ? & ? & ? & F & G & Yes)%All. exists y. repeat (split; [assumption|]). split; [|auto]. apply Yes.
  split; [intros (? & (? & _ & ?)%F) | intros (? & (? & _ & ?)%G)]; eauto.
Qed.
