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

(** Lowest terms. A whole number has them already, and Coq is slow to find that out. *)
Definition lowest (x : Q) : Q := match Qden x with 1%positive => x | _ => Qred x end.
Lemma real_lowest x : Q2R (lowest x) = Q2R x.
Proof. unfold lowest. destruct (Qden x); try easy; apply Qeq_eqR, Qred_correct. Qed.

#[export, refine] Instance fractions : Numbers Q := {
  real := Q2R; whole := inject_Z;
  add x y := lowest (x + y); sub x y := lowest (x - y); mul x y := lowest (x * y);
  at_most := Qle_bool; floor := Qfloor
}.
Proof.
  - exact real_inject.
  - intros. rewrite real_lowest. apply Q2R_plus.
  - intros. rewrite real_lowest. apply Q2R_minus.
  - intros. rewrite real_lowest. apply Q2R_mult.
  - intros x y. rewrite Qle_bool_iff. split; [apply Qle_Rle | apply Rle_Qle].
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
