(** The arithmetic that the algorithms use.

    Coq cannot compute with reals. So each algorithm is written once, for any kind of number
    that stands for reals and whose operations are exact. A theorem about it then holds for the
    reals themselves, and also for the fractions on which it is run beside the Python. *)

From Coq Require Import List Lra QArith Qreals Qround Rbase R_Ifp.
From UpMCLP Require Import Problem.
Import ListNotations.
Open Scope R_scope.

Class Numbers (T : Type) := {
  real : T -> R;               (* the real that a number stands for *)
  whole : Z -> T;
  add : T -> T -> T;
  sub : T -> T -> T;
  mul : T -> T -> T;
  at_most : T -> T -> bool;
  floor : T -> Z;
  real_whole z : real (whole z) = IZR z;
  real_add x y : real (add x y) = real x + real y;
  real_sub x y : real (sub x y) = real x - real y;
  real_mul x y : real (mul x y) = real x * real y;
  real_at_most x y : at_most x y = true <-> real x <= real y;
  real_floor x : IZR (floor x) <= real x < IZR (floor x) + 1
}.

#[export, refine] Instance reals : Numbers R := {
  real x := x; whole := IZR; add := Rplus; sub := Rminus; mul := Rmult;
  at_most x y := if Rle_dec x y then true else false; floor := Int_part
}.
Proof.
  1-4: reflexivity.
  - intros x y. destruct (Rle_dec x y); split; easy.
  - intros x. pose proof (base_Int_part x). lra.
Defined.

#[export, refine] Instance integers : Numbers Z := {
  real := IZR; whole z := z; add := Z.add; sub := Z.sub; mul := Z.mul;
  at_most := Z.leb; floor z := z
}.
Proof.
  - reflexivity.
  - exact plus_IZR.
  - exact minus_IZR.
  - exact mult_IZR.
  - intros x y. rewrite Z.leb_le. split; [apply IZR_le | apply le_IZR].
  - intros x. lra.
Defined.

Lemma real_inject z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. cbn. lra. Qed.

(** Most fractions that are met are whole. Coq is far quicker if it treats those as integers. *)
Definition if_whole {A} (on_integers : Z -> Z -> A) (otherwise : Q -> Q -> A) (x y : Q) : A :=
  match Qden x, Qden y with
  | 1%positive, 1%positive => on_integers (Qnum x) (Qnum y)
  | _, _ => otherwise x y
  end.
Lemma if_whole_cases {A} (P : A -> Prop) on_integers otherwise x y :
  (forall a b, Q2R x = IZR a -> Q2R y = IZR b -> P (on_integers a b)) -> P (otherwise x y) ->
  P (if_whole on_integers otherwise x y).
Proof. destruct x as [a []], y as [b []]; intros Whole ?; try easy. apply Whole; apply real_inject. Qed.

(** An operation whose result is put in lowest terms. *)
Definition exactly (on_integers : Z -> Z -> Z) (on_fractions : Q -> Q -> Q) :=
  if_whole (fun a b => inject_Z (on_integers a b)) (fun x y => Qred (on_fractions x y)).
Lemma real_exactly on_integers on_fractions (on_reals : R -> R -> R) :
  (forall a b, IZR (on_integers a b) = on_reals (IZR a) (IZR b)) ->
  (forall x y, Q2R (on_fractions x y) = on_reals (Q2R x) (Q2R y)) ->
  forall x y, Q2R (exactly on_integers on_fractions x y) = on_reals (Q2R x) (Q2R y).
Proof.
  intros Integers Fractions x y. unfold exactly. apply if_whole_cases.
  - intros a b -> ->. now rewrite real_inject.
  - rewrite <- Fractions. apply Qeq_eqR, Qred_correct.
Qed.

#[export, refine] Instance fractions : Numbers Q := {
  real := Q2R; whole := inject_Z;
  add := exactly Z.add Qplus; sub := exactly Z.sub Qminus; mul := exactly Z.mul Qmult;
  at_most := if_whole Z.leb Qle_bool; floor := Qfloor
}.
Proof.
  - exact real_inject.
  - exact (real_exactly _ _ Rplus plus_IZR Q2R_plus).
  - exact (real_exactly _ _ Rminus minus_IZR Q2R_minus).
  - exact (real_exactly _ _ Rmult mult_IZR Q2R_mult).
  - intros x y. apply if_whole_cases.
    + intros a b -> ->. exact (real_at_most (Numbers := integers) a b).
    + rewrite Qle_bool_iff. split; [apply Qle_Rle | apply Rle_Qle].
  - intros x. rewrite <- plus_IZR, <- !real_inject.
    split; [apply Qle_Rle, Qfloor_le | apply Qlt_Rlt, Qlt_floor].
Defined.

Section Derived.
  Context {T} `{Numbers T}.

  (** The same instance and the same solution, with their numbers read as reals. *)
  Definition as_real (I : instance T) : instance R := {|
    nodes := nodes I; edges := edges I; source := source I; target := target I;
    len e := real (len I e); max_upgrade e := real (max_upgrade I e); cost e := real (cost I e);
    weight v := real (weight I v); radius := real (radius I); budget := real (budget I);
    facilities := facilities I
  |}.
  Definition real_solution (S : solution T) : solution R :=
    {| sites := sites S; upgrade e := real (upgrade S e) |}.

  Definition zero : T := whole 0.
  Definition larger (x y : T) : T := if at_most x y then y else x.
  Definition smaller (x y : T) : T := if at_most x y then x else y.

  Fixpoint sum {A} (members : list A) (f : A -> T) : T :=
    match members with [] => zero | x :: rest => add (f x) (sum rest f) end.

  (** Sort by increasing key. Ties keep their order. *)
  Fixpoint insert {A} (key : A -> T) (x : A) (sorted : list A) : list A :=
    match sorted with
    | [] => [x]
    | y :: rest => if at_most (key x) (key y) then x :: sorted else y :: insert key x rest
    end.
  Definition sort_by {A} (key : A -> T) (members : list A) := fold_right (insert key) [] members.

  (** The first member with the greatest key, and that key; [None] if there is no member. *)
  Fixpoint best {A} (key : A -> T) (members : list A) : option (A * T) :=
    match members with
    | [] => None
    | x :: rest =>
        let score := key x in
        match best key rest with
        | Some (y, rival) => if at_most rival score then Some (x, score) else Some (y, rival)
        | None => Some (x, score)
        end
    end.
End Derived.

Definition member (x : nat) (members : list nat) : bool := existsb (Nat.eqb x) members.
