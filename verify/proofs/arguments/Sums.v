(** Sums, lists, sorting, and the tactics that turn an algorithm's arithmetic into the reals'. *)

From Coq Require Export Bool Classical_Prop Lia List Lra Permutation Rbase Rbasic_fun Sorted ZArith.
From UpMCLP Require Export Problem Assumptions Numbers.
Export ListNotations.
Open Scope R_scope.

Lemma when_cases P x : P /\ when P x = x \/ ~ P /\ when P x = 0.
Proof. unfold when. destruct (ClassicalDedekindReals.sig_not_dec P); [left; split; [apply NNPP|]|right]; auto. Qed.

Ltac whens :=
  repeat match goal with |- context [when ?P ?x] =>
    let E := fresh in destruct (when_cases P x) as [[? E]|[? E]]; rewrite E; clear E end.

Lemma in_below x n : In x (below n) <-> (x < n)%nat.
Proof. unfold below. rewrite in_seq. lia. Qed.
Lemma below_distinct n : NoDup (below n).
Proof. apply seq_NoDup. Qed.
Lemma below_size n : length (below n) = n.
Proof. unfold below. generalize 0%nat. induction n; cbn; auto. Qed.
Lemma below_first n : below (S n) = 0%nat :: map S (below n).
Proof. unfold below. cbn. now rewrite seq_shift. Qed.
Lemma below_last n : below (S n) = below n ++ [n].
Proof. apply seq_S. Qed.
Lemma map_size {A B} (g : A -> B) l : length (map g l) = length l.
Proof. induction l; cbn; auto. Qed.
Lemma app_size {A} (l m : list A) : length (l ++ m) = (length l + length m)%nat.
Proof. induction l; cbn; auto. Qed.
#[export] Hint Resolve below_distinct : core.
#[export] Hint Extern 1 (In _ (below _)) => apply in_below; first [assumption | lia] : core.

Lemma member_spec x l : reflect (In x l) (member x l).
Proof.
  apply iff_reflect. unfold member. rewrite existsb_exists. split.
  - exists x. now rewrite Nat.eqb_refl.
  - intros (y & ? & E). apply Nat.eqb_eq in E. now subst.
Qed.

Lemma distinct_map {A B} (g : A -> B) l :
  (forall x y, g x = g y -> x = y) -> NoDup l -> NoDup (map g l).
Proof.
  intros G. induction 1; cbn; constructor; auto.
  rewrite in_map_iff. intros (y & E & ?). apply G in E. now subst.
Qed.

Lemma distinct_app {A} (l m : list A) :
  NoDup (l ++ m) <-> NoDup l /\ NoDup m /\ forall x, In x l -> ~ In x m.
Proof.
  induction l as [|a l IH]; cbn.
  - split; [repeat split; auto; constructor | tauto].
  - rewrite !NoDup_cons_iff, IH, in_app_iff. split.
    + intros (? & ? & ? & D). repeat split; auto. intros x [<-|?]; auto.
    + intros ((? & ?) & ? & D). pose proof (D a). repeat split; auto. tauto.
Qed.

Section Totals.
  Context {A : Type}.
  Implicit Types (l m : list A) (f g : A -> R).

  Lemma total_app l m f : total (l ++ m) f = total l f + total m f.
  Proof. induction l; cbn; lra. Qed.
  Lemma total_le l f g : (forall x, In x l -> f x <= g x) -> total l f <= total l g.
  Proof. induction l; cbn; intros H; [lra | apply Rplus_le_compat; auto]. Qed.
  Lemma total_ext l f g : (forall x, In x l -> f x = g x) -> total l f = total l g.
  Proof. induction l; cbn; intros H; [lra | f_equal; auto]. Qed.
  Lemma total_plus l f g : total l (fun x => f x + g x) = total l f + total l g.
  Proof. induction l; cbn; lra. Qed.
  Lemma total_minus l f g : total l (fun x => f x - g x) = total l f - total l g.
  Proof. induction l; cbn; lra. Qed.
  Lemma total_scale l k f : total l (fun x => k * f x) = k * total l f.
  Proof. induction l; cbn; lra. Qed.
  Lemma total_const l k : total l (fun _ => k) = INR (length l) * k.
  Proof. induction l; cbn [total length]; rewrite ?S_INR; cbn [INR]; lra. Qed.
  Lemma total_zero l f : (forall x, In x l -> f x = 0) -> total l f = 0.
  Proof. intros H. rewrite (total_ext _ _ _ H), total_const. lra. Qed.
  Lemma total_nonneg l f : (forall x, In x l -> 0 <= f x) -> 0 <= total l f.
  Proof. intros H. apply total_le in H. rewrite total_const in H. lra. Qed.
  Lemma total_perm l m f : Permutation l m -> total l f = total m f.
  Proof. induction 1; cbn; lra. Qed.
  Lemma total_filter p l f : total (filter p l) f = total l (fun x => if p x then f x else 0).
  Proof. induction l as [|a l]; cbn; [|destruct (p a); cbn]; lra. Qed.

  Lemma total_single l a k : NoDup l -> total l (fun x => when (x = a) k) = when (In a l) k.
  Proof.
    induction 1 as [|x l ? ? IH]; cbn; [|rewrite IH]; whens; subst; try lra; try tauto.
  Qed.

  Lemma total_part l m f : NoDup l -> NoDup m -> incl l m ->
    total m (fun x => when (In x l) (f x)) = total l f.
  Proof.
    intros L M. induction L as [|a l ? ? IH]; intros Sub.
    - apply total_zero. intros. whens; easy.
    - apply incl_cons_inv in Sub as [? Sub]. cbn [total]. rewrite <- IH by auto.
      transitivity (total m (fun x => when (x = a) (f a) + when (In x l) (f x))).
      + apply total_ext. intros. cbn. whens; subst; try lra; try tauto. intuition congruence.
      + rewrite total_plus, total_single by auto. whens; tauto.
  Qed.

  Lemma total_incl l m f : NoDup l -> NoDup m -> incl l m -> (forall x, In x m -> 0 <= f x) ->
    total l f <= total m f.
  Proof.
    intros L M Sub F. rewrite <- (total_part l m) by auto. apply total_le. intros. whens; auto; lra.
  Qed.

  Lemma total_term l a f : In a l -> (forall x, In x l -> 0 <= f x) -> f a <= total l f.
  Proof.
    intros (p & q & ->)%in_split F. rewrite total_app. cbn.
    assert (0 <= total p f /\ 0 <= total q f); [|lra].
    split; apply total_nonneg; intros; apply F, in_app_iff; cbn; auto.
  Qed.
End Totals.

Lemma total_map {A B} (g : A -> B) l f : total (map g l) f = total l (fun x => f (g x)).
Proof. induction l; cbn; lra. Qed.

Lemma total_swap {A B} (l : list A) (m : list B) f :
  total l (fun x => total m (f x)) = total m (fun y => total l (fun x => f x y)).
Proof. induction l; cbn; [now rewrite total_zero | rewrite total_plus; lra]. Qed.

Lemma total_first n f : total (below (S n)) f = f 0%nat + total (below n) (fun i => f (S i)).
Proof. rewrite below_first. cbn. now rewrite total_map. Qed.
Lemma total_last n f : total (below (S n)) f = total (below n) f + f n.
Proof. rewrite below_last, total_app. cbn. lra. Qed.

Lemma total_pairs n f :
  total (below (2 * n)) f = total (below n) (fun i => f (2 * i)%nat + f (S (2 * i))).
Proof.
  induction n; [easy|]. replace (2 * S n)%nat with (S (S (2 * n))) by lia. rewrite !total_last. lra.
Qed.

Lemma total_count l n k : NoDup l -> (forall x, In x l -> (x < n)%nat) ->
  total (below n) (fun x => when (In x l) k) = INR (length l) * k.
Proof. intros ? L. rewrite (total_part l _ (fun _ => k)), total_const; auto. intros x ?%L. auto. Qed.

Section Arithmetic.
  Context {T} `{Numbers T}.

  Lemma at_most_spec x y : reflect (real x <= real y) (at_most x y).
  Proof. apply iff_reflect. symmetry. apply real_at_most. Qed.
  Lemma real_zero : real zero = 0.
  Proof. apply real_whole. Qed.
  Lemma real_larger x y : real (larger x y) = Rmax (real x) (real y).
  Proof. unfold larger, Rmax. destruct (at_most_spec x y), (Rle_dec _ _); lra. Qed.
  Lemma real_smaller x y : real (smaller x y) = Rmin (real x) (real y).
  Proof. unfold smaller, Rmin. destruct (at_most_spec x y), (Rle_dec _ _); lra. Qed.
  Lemma real_sum {A} (l : list A) f : real (sum l f) = total l (fun x => real (f x)).
  Proof. induction l; cbn; [apply real_zero | rewrite real_add; lra]. Qed.

  Definition increasing {A} (key : A -> T) :=
    StronglySorted (fun x y => real (key x) <= real (key y)).

  Lemma insert_perm {A} (key : A -> T) x l : Permutation (insert key x l) (x :: l).
  Proof.
    induction l as [|y l IH]; cbn; auto. destruct (at_most _ _); auto. rewrite IH. constructor.
  Qed.
  Lemma sort_perm {A} (key : A -> T) l : Permutation (sort_by key l) l.
  Proof. induction l; cbn; auto. rewrite insert_perm. auto. Qed.
  Lemma sort_in {A} (key : A -> T) l x : In x (sort_by key l) <-> In x l.
  Proof. now rewrite sort_perm. Qed.
  Lemma sort_distinct {A} (key : A -> T) l : NoDup l -> NoDup (sort_by key l).
  Proof. now rewrite sort_perm. Qed.

  Lemma sort_increasing {A} (key : A -> T) l : increasing key (sort_by key l).
  Proof.
    induction l as [|x l IH]; cbn; [constructor|]. fold (sort_by key l).
    induction IH as [|y m ? ? F]; cbn; [repeat constructor|].
    destruct (at_most_spec (key x) (key y)).
    - constructor; constructor; auto. eapply Forall_impl; [|exact F]. cbn. intros. lra.
    - constructor; auto. rewrite insert_perm. constructor; auto. lra.
  Qed.

  Lemma best_spec {A} (key : A -> T) l :
    match best key l with
    | None => l = []
    | Some (x, score) => In x l /\ score = key x /\ forall y, In y l -> real (key y) <= real score
    end.
  Proof.
    induction l as [|x l IH]; cbn; auto. destruct (best key l) as [[y rival]|].
    - destruct IH as (? & ? & M). destruct (at_most_spec rival (key x));
        repeat split; auto; intros z [<-|?%M]; lra.
    - subst. repeat split; auto. intros z [<-|[]]. lra.
  Qed.
End Arithmetic.

Lemma sum_in_reals {A} (l : list A) f : IZR (sum l f) = total l (fun x => IZR (f x)).
Proof. exact (real_sum l f). Qed.

(** Read the fields of an instance, and move [real] inside each operation. *)
Ltac fields :=
  cbn [as_real real_solution nodes edges source target len max_upgrade cost weight radius budget
       facilities sites upgrade] in *.
Ltac push lemma found :=
  match goal with
  | |- ?G => found G; rewrite lemma
  | H : ?G |- _ => found G; rewrite lemma in H
  end.
Ltac to_reals := repeat first
  [ push @real_add ltac:(fun G => match G with context [real (add _ _)] => idtac end)
  | push @real_sub ltac:(fun G => match G with context [real (sub _ _)] => idtac end)
  | push @real_mul ltac:(fun G => match G with context [real (mul _ _)] => idtac end)
  | push @real_zero ltac:(fun G => match G with context [real zero] => idtac end)
  | push @real_whole ltac:(fun G => match G with context [real (whole _)] => idtac end)
  | push @real_larger ltac:(fun G => match G with context [real (larger _ _)] => idtac end)
  | push @real_smaller ltac:(fun G => match G with context [real (smaller _ _)] => idtac end)
  | push @real_sum ltac:(fun G => match G with context [real (sum _ _)] => idtac end) ].
Lemma from_nat n : IZR (Z.of_nat n) = INR n.
Proof. symmetry. apply INR_IZR_INZ. Qed.
Ltac from_integers := cbn [real integers] in *; repeat first
  [ push plus_IZR ltac:(fun G => match G with context [IZR (_ + _)] => idtac end)
  | push minus_IZR ltac:(fun G => match G with context [IZR (_ - _)] => idtac end)
  | push mult_IZR ltac:(fun G => match G with context [IZR (_ * _)] => idtac end)
  | push @sum_in_reals ltac:(fun G => match G with context [IZR (sum _ _)] => idtac end)
  | push from_nat ltac:(fun G => match G with context [IZR (Z.of_nat _)] => idtac end) ].
Ltac constant := eexists; intros; cbn; reflexivity.
