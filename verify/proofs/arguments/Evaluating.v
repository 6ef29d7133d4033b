(** The tactic [evaluate], which turns translated code into the plain list that it computes.

    A comprehension becomes [map] and [filter], and a loop that only adds to a list becomes
    [flat_map]. What could fail is left as a goal, such as that an index is within its list. *)

From UpMCLP Require Export Running.

(** * Members of lists *)

Lemma in_range_from i a b : In i (range_from a b) <-> a <= i < b.
Proof.
  unfold range_from. rewrite in_map_iff. split; [intros (? & <- & ?%in_range); lia|].
  exists (i - a). rewrite in_range. lia.
Qed.
Lemma from_one n : range_from 1 (n + 1) = map (Z.add 1) (range n).
Proof. unfold range_from. now rewrite Z.add_simpl_r. Qed.
Lemma in_enumerate {A} (other : A) l start p :
  In p (enumerate l start) <-> start <= fst p < start + size l /\ entry other l (fst p - start) = snd p.
Proof.
  rewrite (enumerate_out other), in_map_iff. split.
  - intros (i & <- & ?%in_range). cbn [fst snd]. rewrite Z.add_simpl_l. split; [lia | easy].
  - destruct p as [i x]. cbn [fst snd]. intros [? <-]. exists (i - start). rewrite in_range. split; [f_equal|]; lia.
Qed.
Lemma entries_differ {A} (other : A) l i j : NoDup l -> 0 <= i < size l -> 0 <= j < size l ->
  entry other l i = entry other l j -> i = j.
Proof. unfold size, entry. intros D ? ? E. apply (proj1 (NoDup_nth l other) D) in E; lia. Qed.
Lemma first_kept {A} (other : A) p l x : In x l -> p x = true ->
  filter p l <> [] /\ In (hd other (filter p l)) l /\ p (hd other (filter p l)) = true.
Proof.
  intros L P. assert (In x (filter p l)) as Kept by now apply filter_In.
  rewrite <- filter_In. destruct (filter p l); [easy|]. split; [easy | now left].
Qed.
Lemma combine_maps {A B C} (f : A -> B) (g : A -> C) l : combine (map f l) (map g l) = map (fun x => (f x, g x)) l.
Proof. induction l; cbn; congruence. Qed.

(** Different things that all lie in a list are no more than it has; and if as many, they are all. *)
Lemma no_more {A} (l m : list A) : NoDup l -> incl l m -> size l <= size m.
Proof. intros D Part. apply inj_le. now apply NoDup_incl_length. Qed.
Lemma no_fewer {A} (l m : list A) : NoDup l -> incl l m -> size m <= size l -> incl m l.
Proof. unfold size. intros D Part ?. apply NoDup_length_incl; [easy | lia | easy]. Qed.
Lemma picks_kept p n : picks n (filter p (range n)).
Proof. split; [now apply NoDup_filter | now intros v [?%in_range _]%filter_In]. Qed.

(** Take apart each hypothesis that says that something is in a list. *)
Ltac open_members := repeat lazymatch goal with
  | H : In _ [] |- _ => destruct H
  | H : In _ (_ :: _) |- _ => destruct H as [H|H]
  | H : In _ (_ ++ _) |- _ => apply in_app_or in H as [H|H]
  | H : In _ (map _ _) |- _ => apply in_map_iff in H as (? & ? & H)
  | H : In _ (flat_map _ _) |- _ => apply in_flat_map in H as (? & ? & H)
  | H : In _ (filter _ _) |- _ => apply filter_In in H as [H ?]
  | H : In _ (range _) |- _ => apply in_range in H
  | H : In _ (range_from _ _) |- _ => apply in_range_from in H
  | H : (_, _) = (_, _) |- _ => apply pair_equal_spec in H as [? ?]
  end.

(** * Blocks of numbers that follow each other *)

Fixpoint starts (first : Z) (lengths : list Z) :=
  match lengths with [] => [] | here :: rest => first :: starts (first + here) rest end.

Section Blocks.
  Context (first : Z) (width : Z -> Z).
  Definition block_start i := first + sum (range i) width.

  Lemma first_block : block_start 0 = first.
  Proof. apply Z.add_0_r. Qed.
  Lemma next_block i : 0 <= i -> block_start (i + 1) = block_start i + width i.
  Proof. intros. unfold block_start. rewrite range_last, sum_app, sum_cons, sum_nil by easy. lia. Qed.
  Lemma starts_are n : 0 <= n -> starts first (map width (range n)) = map block_start (range n).
  Proof.
    assert (forall l x a, starts a (l ++ [x]) = starts a l ++ [a + sum_of l]) as Last.
    { unfold sum_of. induction l; intros; cbn [app starts]; rewrite ?IHl, ?sum_cons, ?sum_nil; alike. }
    revert n. apply upwards; [easy|]. intros n N IH. rewrite range_last, !map_app by easy. cbn [map].
    now rewrite Last, IH, sum_of_map.
  Qed.

  Context (Widths : forall i, 0 <= width i).
  Lemma later_block i j : 0 <= i <= j -> block_start i <= block_start j.
  Proof.
    intros ?. replace j with (i + (j - i)) by lia. unfold block_start. rewrite range_plus, sum_app by lia.
    generalize (sum_le (map (Z.add i) (range (j - i))) (fun _ => 0) width (fun x _ => Widths x)). rewrite sum_const.
    lia.
  Qed.
  Lemma block_within i n : 0 <= i < n -> first <= block_start i /\ block_start i + width i <= block_start n.
  Proof. intros. rewrite <- next_block, <- first_block at 1 by lia. split; apply later_block; lia. Qed.
  Lemma same_block i j v : 0 <= i -> 0 <= j ->
    block_start i <= v < block_start i + width i -> block_start j <= v < block_start j + width j -> i = j.
  Proof. intros. generalize (block_within i j) (block_within j i). lia. Qed.
  Lemma some_block v n : 0 <= n -> first <= v < block_start n ->
    exists i, 0 <= i < n /\ block_start i <= v < block_start i + width i.
  Proof.
    intros N. pattern n. revert n N. apply upwards; [rewrite first_block; lia|]. intros n N IH.
    rewrite next_block by easy. intros ?. destruct (Z.lt_ge_cases v (block_start n)); [|exists n; lia].
    destruct IH as (i & ?); [lia | exists i; lia].
  Qed.
End Blocks.

(** * The rules of [evaluate] *)

Section Rules.
  Context {A B : Type}.

  Lemma by_parts {C} (x : A * B) (f : A -> B -> C) result :
    f (fst x) (snd x) = result -> (let '(a, b) := x in f a b) = result.
  Proof. now destruct x. Qed.
  Lemma by_cases (test : bool) yes no (a b : A) :
    (test = true -> yes = Some a) -> (test = false -> no = Some b) ->
    (if test then yes else no) = Some (if test then a else b).
  Proof. destruct test; auto. Qed.
  Lemma by_turns (g : A -> list B) l turn result :
    (forall x, In x l -> turn x = Some (g x)) -> flat_map g l = result -> gather l turn = Some result.
  Proof. intros E <-. induction l; cbn; [easy|]. now rewrite E, IHl by auto with datatypes. Qed.
  Lemma flat_filter (p : A -> bool) (g : A -> B) l : flat_map (fun x => if p x then [g x] else []) l =
    map g (filter p l).
  Proof. induction l as [|a l IH]; cbn; [easy|]. rewrite IH. now destruct (p a). Qed.
  Lemma same_pairs (l : list (A * B)) : map (fun x => (fst x, snd x)) l = l.
  Proof. induction l as [|[]]; cbn; congruence. Qed.
  Lemma zip_some (l : list A) (m : list B) : size l = size m -> zip l m = Some (combine l m).
  Proof. unfold zip. now intros ->%Z.eqb_eq. Qed.
End Rules.

Lemma lookup_some (l : list Z) i : 0 <= i < size l -> lookup l i = Some (entry 0 l i).
Proof.
  intros Within. cbv [lookup list_lookup]. rewrite (proj2 (among_says _ _) Within).
  apply nth_error_nth'. unfold size in Within. lia.
Qed.
Lemma first_some (l : list Z) : l <> [] -> hd_error l = Some (hd 0 l).
Proof. now destruct l. Qed.
Lemma colour_some (colours : dict Z Z) v : 0 <= colour colours v -> lookup colours v = Some (colour colours v).
Proof. unfold colour. destruct (lookup colours v); [easy | lia]. Qed.
Lemma starts_loop lengths first found body :
  (forall first found x, body (tt, first, found) x = Some (tt, first + x, found ++ [first])) ->
  loop lengths (tt, first, found) body = Some (tt, first + sum_of lengths, found ++ starts first lengths).
Proof.
  intros E. unfold sum_of. revert first found.
  induction lengths; intros; cbn [loop starts]; [now rewrite Z.add_0_r, app_nil_r|].
  rewrite E. run. now rewrite IHlengths, sum_cons, Z.add_assoc, <- app_assoc.
Qed.
Lemma size_starts lengths first : size (starts first lengths) = size lengths.
Proof. revert first. induction lengths; intros; [easy|]. cbn [starts]. now rewrite !size_cons, IHlengths. Qed.
Lemma with_result {A} (code : option A) x y : code = Some x -> x = y -> code = Some y.
Proof. congruence. Qed.

(** The usual name for what the turns of a comprehension give together. *)
Ltac name_the_list := cbv beta; lazymatch goal with
  | |- flat_map (fun x => [@?g x]) ?l = _ => exact (flat_single g l)
  | |- flat_map (fun x => if @?p x then [x] else []) ?l = _ =>
      exact (eq_trans (flat_filter p (fun x => x) l) (map_id _))
  | |- flat_map (fun x => if @?p x then [(fst x, snd x)] else []) ?l = _ =>
      exact (eq_trans (flat_filter p _ l) (same_pairs _))
  | |- flat_map (fun x => if @?p x then [@?g x] else []) ?l = _ => exact (flat_filter p g l)
  end.

(** The goal is [code = Some ?result], where the result is still to be found. *)
Ltac find_result := cbv beta iota zeta; lazymatch goal with
  | |- Some (tt, _) = Some (tt, ?earlier ++ _) => rewrite <- ?(app_assoc earlier); reflexivity
  | |- Some _ = _ => reflexivity
  | |- bind _ _ = _ => eapply bind_some; [find_result | find_result]
  | |- (let '(a, b) := ?x in @?f a b) = ?result => refine (by_parts x f result _); find_result
  | |- (if _ then _ else _) = _ => eapply by_cases; intro; find_result
  | |- gather _ _ = _ => eapply by_turns; [intros ? ?; find_result | name_the_list]
  | |- loop _ (tt, _) _ = _ => eapply loop_appends; intros ? ? ?; find_result
  | |- loop _ (tt, _, _) _ = _ => apply starts_loop; reflexivity
  | |- @lookup (dict _ _) _ _ _ _ _ = _ => apply colour_some
  | |- lookup _ _ = _ => apply lookup_some
  | |- hd_error _ = _ => apply first_some
  | |- zip _ _ = _ => apply zip_some
  | |- new_Edge _ _ _ _ _ = _ => eapply made; [|reflexivity]; reflexivity
  | |- new_Solution _ _ = _ => reflexivity
  end.

(** The goal is [code = Some result]. If the code ends by making an instance, that step is left. If
    not, it is left to show that what it has found is the result, unless that is evident. *)
Ltac up_to_the_end := cbv beta iota zeta; lazymatch goal with
  | |- bind _ (fun x => Some x) = _ => rewrite bind_last; up_to_the_end
  | |- bind _ _ = _ => eapply bind_some; [find_result | up_to_the_end]
  | |- _ => try (eapply with_result; [find_result | try reflexivity])
  end.
Ltac evaluate := start; up_to_the_end.
