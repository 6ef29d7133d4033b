(** Graphs and tours, for the textbook reductions. *)

From Coq Require Import Permutation.
From UpMCLP Require Export Evaluating.

Definition proper (n : Z) (pairs : list (Z * Z)) :=
  0 <= n /\ forall a b, In (a, b) pairs -> 0 <= a < n /\ 0 <= b < n /\ a <> b.
Lemma proper_says n pairs : valid_pairs n pairs = true <-> proper n pairs.
Proof.
  unfold valid_pairs. says. apply and_iff_compat_l.
  split; [now intros All a b ?%All | now intros All [a b] ?%All].
Qed.
Lemma sized_says n pairs k : valid_pairs n pairs && (0 <=? k) = true <-> proper n pairs /\ 0 <= k.
Proof. apply and_says; [apply proper_says | apply Z.leb_le]. Qed.
Lemma joined_back edges a b : joined edges a b <-> joined edges b a.
Proof. apply or_comm. Qed.
Lemma joined_within {n edges} a b : proper n edges -> joined edges a b -> 0 <= a < n /\ 0 <= b < n /\ a <> b.
Proof. intros [_ All] [?%All|?%All]; lia. Qed.

Definition neighbours (edges : list (Z * Z)) (v : Z) :=
  map snd (filter (fun e => same (fst e) v) edges) ++ map fst (filter (fun e => same (snd e) v) edges) ++ [].
Lemma in_neighbours edges v u : In u (neighbours edges v) <-> joined edges v u.
Proof.
  unfold neighbours. rewrite app_nil_r, in_app_iff, !in_map_iff. split.
  - intros [([a b] & <- & [? <-%same_says]%filter_In)|([a b] & <- & [? <-%same_says]%filter_In)]; [left | right]; easy.
  - intros [E|E]; [left; exists (v, u) | right; exists (u, v)]; now rewrite filter_In, same_says.
Qed.
Lemma neighbour_spec edges v u : reflect (joined edges v u) (contains (neighbours edges v) u).
Proof. apply iff_reflect. now rewrite contains_says, in_neighbours. Qed.

(** The pairs (a, b) with a < b < n that pass a test. *)
Definition pairs_where n (p : Z -> Z -> bool) :=
  flat_map (fun b => map (fun a => (a, b)) (filter (p b) (range b))) (range n).
Lemma in_pairs_where n p a b : In (a, b) (pairs_where n p) <-> 0 <= a < b /\ b < n /\ p b a = true.
Proof.
  unfold pairs_where. split; [intros ?; open_members; now subst|]. intros (? & ? & ?).
  apply in_flat_map. exists b. split; [apply in_range; lia|]. apply (in_map (fun a => (a, b))), filter_In.
  now rewrite in_range.
Qed.

(** * Tours *)

Lemma tour_says n w : 0 <= n -> is_tour n w <-> NoDup w /\ forall v, In v w <-> 0 <= v < n.
Proof.
  intros N. pose proof (size_range n N) as Count. split.
  - intros [[D Within] Size]. split; [easy|]. split; [auto|]. rewrite <- in_range.
    apply no_fewer; [easy | now intros u ?%Within%in_range | lia].
  - intros [D All]. split; [split; [easy | apply All]|]. rewrite <- Count.
    apply Z.le_antisymm; apply no_more; auto; intros v; now rewrite in_range, All.
Qed.
Lemma tour_reversed n w : is_tour n w -> is_tour n (rev w).
Proof.
  intros [[D Within] <-]. split; [split; [now apply NoDup_rev | now intros v ?%in_rev%Within]|].
  unfold size. f_equal. symmetry. apply Permutation_length, Permutation_rev.
Qed.

(** From a, through the members of l, to b, each step is one that E allows. *)
Fixpoint leads (E : Z -> Z -> Prop) a l b := match l with [] => E a b | x :: rest => E a x /\ leads E x rest b end.
Definition goes_round (E : Z -> Z -> Prop) w := forall move, In move (moves w) -> E (fst move) (snd move).

Section Leads.
  Context (E : Z -> Z -> Prop).

  Lemma round_says a l : goes_round E (a :: l) <-> leads E a l a.
  Proof.
    unfold goes_round, moves. rewrite <- Forall_forall. generalize a at 2 4. revert a.
    induction l as [|x l IH]; intros a b; cbn [app combine leads]; rewrite Forall_cons_iff.
    - split; [easy | now split].
    - now rewrite <- IH.
  Qed.
  Lemma leads_through a l x m b : leads E a (l ++ x :: m) b <-> leads E a l x /\ leads E x m b.
  Proof. revert a. induction l; intros; cbn [app leads]; [easy|]. rewrite IHl. tauto. Qed.
  Lemma leads_back a l b : leads (fun u v => E v u) b l a -> leads E a (rev l) b.
  Proof. revert b. induction l; intros b; [easy|]. intros []. apply leads_through. auto. Qed.
  Lemma leads_by_blocks (stop : Z -> Z) between n rest b : 0 <= n ->
    (forall i, 0 <= i < n -> leads E (stop i) (between i) (stop (i + 1))) -> leads E (stop n) rest b ->
    leads E (stop 0) (flat_map (fun i => between i ++ [stop (i + 1)]) (range n) ++ rest) b.
  Proof.
    intros N. revert rest. pattern n. revert n N. apply upwards; [easy|]. intros n N IH rest Each Last.
    rewrite range_last, flat_map_app by easy. cbn [flat_map]. rewrite <- !app_assoc.
    apply IH; [intros; apply Each; lia|]. apply leads_through. split; [apply Each; lia | easy].
  Qed.

  Lemma round_turned l m : goes_round E (l ++ m) -> goes_round E (m ++ l).
  Proof.
    destruct l as [|a l], m as [|b m]; rewrite ?app_nil_r; try easy. cbn [app].
    now rewrite !round_says, !leads_through.
  Qed.
  Lemma round_back w : goes_round (fun u v => E v u) w -> goes_round E (rev w).
  Proof.
    destruct w as [|a l]; [easy|]. intros Round. apply (round_turned [a] (rev l)), round_says, leads_back.
    revert Round. unfold goes_round, moves. rewrite <- Forall_forall. generalize a at 2 4. revert a.
    induction l as [|x l IH]; intros a b; cbn [app combine leads]; intros [? ?]%Forall_cons_iff; auto.
  Qed.
End Leads.

Lemma leads_too (E F : Z -> Z -> Prop) l a b : (forall u v, E u v -> F u v) -> leads E a l b -> leads F a l b.
Proof. intros Allows. revert a. induction l; cbn [leads]; [auto | intros ? []; auto]. Qed.

Definition goes (w : list Z) a b := In (a, b) (moves w).
Lemma own_moves w : goes_round (goes w) w.
Proof. now intros []. Qed.
Lemma goes_back w a b : goes w a b -> goes (rev w) b a.
Proof.
  intros Move. rewrite <- (rev_involutive w) in Move.
  exact (round_back (fun u v => goes (rev w) v u) _ (own_moves _) _ Move).
Qed.

Lemma ends_of_moves w : map fst (moves w) = w /\ Permutation (map snd (moves w)) w.
Proof.
  destruct w as [|a l]; [easy|].
  assert (forall b, map fst (combine (b :: l) (l ++ [a])) = b :: l /\ map snd (combine (b :: l) (l ++ [a])) = l ++ [a])
    as Ends by (induction l as [|x l IH]; intros b; [easy|]; destruct (IH x); split; cbn in *; congruence).
  unfold moves. destruct (Ends a) as [-> ->]. split; [easy | symmetry; apply Permutation_cons_append].
Qed.
Lemma one_with_each {A B} (f : A -> B) l x y : NoDup (map f l) -> In x l -> In y l -> f x = f y -> x = y.
Proof.
  induction l; [easy|]. intros [Out D]%NoDup_cons_iff [->|X] [->|Y] Same; auto; destruct Out;
    [rewrite Same | rewrite <- Same]; now apply in_map.
Qed.

(** A tour leaves each vertex once, and enters it once. *)
Section Tour.
  Context {n : Z} {w : list Z} (Tour : is_tour n w).

  Lemma on_tour v : In v w <-> 0 <= v < n.
  Proof. apply tour_says; [|easy]. destruct Tour as [_ <-]. apply size_sign. Qed.
  Lemma size_moves : size (moves w) = n.
  Proof. rewrite <- (size_map fst), (proj1 (ends_of_moves w)). apply Tour. Qed.
  Lemma goes_within a b : goes w a b -> 0 <= a < n /\ 0 <= b < n.
  Proof.
    intros Move. destruct (ends_of_moves w) as [Left Right]. rewrite <- !on_tour. split.
    - rewrite <- Left. exact (in_map fst _ _ Move).
    - exact (Permutation_in _ Right (in_map snd _ _ Move)).
  Qed.
  Lemma leaves a : 0 <= a < n -> exists b, goes w a b.
  Proof. rewrite <- on_tour, <- (proj1 (ends_of_moves w)) at 1. intros ([] & <- & ?)%in_map_iff. eauto. Qed.
  Lemma enters b : 0 <= b < n -> exists a, goes w a b.
  Proof.
    intros ([] & <- & ?)%on_tour%(Permutation_in _ (Permutation_sym (proj2 (ends_of_moves w))))%in_map_iff. eauto.
  Qed.
  Lemma leaves_once {a b c} : goes w a b -> goes w a c -> b = c.
  Proof.
    intros B C. enough ((a, b) = (a, c)) by congruence. apply (one_with_each fst (moves w)); try easy.
    rewrite (proj1 (ends_of_moves w)). apply Tour.
  Qed.
  Lemma enters_once {a b c} : goes w a c -> goes w b c -> a = b.
  Proof.
    intros A B. enough ((a, c) = (b, c)) by congruence. apply (one_with_each snd (moves w)); try easy.
    apply (Permutation_NoDup (Permutation_sym (proj2 (ends_of_moves w)))), Tour.
  Qed.

  Context (Three : 3 <= n).

  (** Start the tour at a. Its second vertex and its last are different, so they cannot both be b. *)
  Lemma never_back {a b} : goes w a b -> goes w b a -> False.
  Proof.
    intros There Back. destruct (in_split a w) as (l & m & Split); [now apply on_tour, (goes_within a b)|].
    assert (leads (goes w) a (m ++ l) a) as Round.
    { apply round_says, (round_turned _ l (a :: m)). rewrite <- Split. apply own_moves. }
    destruct Tour as [[D _] Size]. rewrite Split in D, Size.
    apply NoDup_remove_1, (Permutation_NoDup (Permutation_app_comm _ _)) in D.
    assert (2 <= size (m ++ l)) as Long by (rewrite size_app, ?size_cons in *; lia).
    destruct (m ++ l) as [|x rest]; [easy|]. destruct rest as [|y rest _] using rev_ind; [easy|].
    destruct Round as [First [_ Last]%leads_through].
    rewrite (leaves_once First There), (enters_once Last Back) in D. apply NoDup_cons_iff in D as [[] _].
    auto with datatypes.
  Qed.

  (** A vertex with only two neighbours is crossed from one of them to the other. *)
  Lemma crossed v a b : 0 <= v < n -> (forall u, goes w v u \/ goes w u v -> u = a \/ u = b) ->
    goes w a v /\ goes w v b \/ goes w b v /\ goes w v a.
  Proof.
    intros V Only. destruct (leaves v V) as [x Out], (enters v V) as [y In].
    destruct (Only x) as [-> | ->], (Only y) as [-> | ->]; auto; destruct (never_back Out In).
  Qed.
End Tour.

(** The helper [steps] of reductions/numbering.py, as [evaluate] finds it. *)
Definition all_but_first (w : list Z) := map snd (filter (fun x => negb (fst x <=? 0)) (enumerate w 0)).
Lemma all_but_first_is w : all_but_first w = tl w.
Proof.
  destruct w as [|a l]; [easy|]. unfold all_but_first. cbn [enumerate filter fst Z.leb Z.compare negb tl].
  assert (0 < 0 + 1) as Later by easy. revert Later. generalize (0 + 1).
  induction l; intros i Later; [easy|]. cbn [enumerate filter fst]. rewrite (proj2 (Z.leb_gt _ _) Later).
  cbn [negb map snd]. rewrite IHl; [easy | lia].
Qed.
Lemma steps_are w : 1 <= size w ->
  size w = size (all_but_first w ++ [entry 0 w 0]) /\ combine w (all_but_first w ++ [entry 0 w 0]) = moves w.
Proof.
  rewrite all_but_first_is. destruct w; [easy|]. intros _. split; [|easy].
  cbn [tl]. rewrite size_app, !size_cons. change (size []) with 0. lia.
Qed.
