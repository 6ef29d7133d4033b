(** How ties.py hands instances to Coq, and reads the results back. No proof depends on this. *)

From Coq Require Import Uint63.
From Coq Require Export List QArith ZArith.
From UpMCLP Require Export Problem Numbers Gadgets Greedy AlgorithmOne AlgorithmTwo Checker.
Export ListNotations.
Open Scope Z_scope.

(** Coq reads and prints a machine word far faster than a long numeral. So an integer travels as
    its digits in base 2^60, lowest first. The word 2d + 1 is a digit d with more to come. The word
    2(d + 2^60) is the last digit d, which may be negative. *)
Definition base : Z := 1152921504606846976.
Definition unpack : list int -> list Z :=
  fold_right (fun word later =>
    let w := to_Z word in
    match Z.odd w, later with
    | true, higher :: rest => Z.div2 w + Z.shiftl higher 60 :: rest
    | _, _ => Z.div2 w - base :: later
    end) [].
Fixpoint words (more : nat) (z : Z) : list int :=
  match more with
  | O => [of_Z (2 * (z + base))]
  | S fewer => of_Z (2 * Z.land z (base - 1) + 1) :: words fewer (Z.shiftr z 60)
  end.
Definition pack : list Z -> list int := flat_map (fun z => words (Z.to_nat (Z.log2 (Z.abs z) / 60)) z).

(** A field is a list of integers: the numerator and the denominator of each of its numbers. *)
Definition counts (l : list nat) : list Z := flat_map (fun n => [Z.of_nat n; 1]) l.
Definition wholes (l : list Z) : list Z := flat_map (fun z => [z; 1]) l.
Definition ratios (l : list Q) : list Z := flat_map (fun q => [Qnum q; Zpos (Qden q)]) l.

Definition index (l : list Z) : nat -> nat := let l := map Z.to_nat l in fun i => nth i l 0%nat.
Definition ratio_at (l : list Q) (i : nat) : Q := nth i l 0%Q.
Fixpoint quotients (l : list Z) : list Q :=
  match l with top :: bottom :: rest => Qmake top (Z.to_pos bottom) :: quotients rest | _ => [] end.

Definition network (from to : list Z) (l u c w R B : list Q) (p : Z) : instance Q := {|
  nodes := length w; edges := length l; source := index from; target := index to;
  len := ratio_at l; max_upgrade := ratio_at u; cost := ratio_at c; weight := ratio_at w;
  radius := ratio_at R 0; budget := ratio_at B 0; facilities := Z.to_nat p
|}.
Definition plan (places : list Z) (delta : list Q) : solution Q :=
  {| sites := map Z.to_nat places; upgrade := ratio_at delta |}.
Definition sack (g b : list Z) (K U : Z) : knapsack := {|
  items := length g; item_weight i := nth i g 0; item_value i := nth i b 0; capacity := K; goal := U
|}.

Definition gadget_fields (I : instance Z) (threshold : Z) (forward : solution Z) (backward : list nat) :=
  let each_edge {A} (f : nat -> A) := map f (below (edges I)) in
  [counts (each_edge (source I)); counts (each_edge (target I)); wholes (each_edge (len I));
   wholes (each_edge (max_upgrade I)); wholes (each_edge (cost I));
   wholes (map (weight I) (below (nodes I))); wholes [radius I]; wholes [budget I];
   counts [facilities I]; wholes [threshold];
   counts (sites forward); wholes (each_edge (upgrade forward)); counts backward].

Definition verdict_fields (I : instance Q) (X : solution Q) :=
  match check I X with
  | Some (reached, value) => [wholes [1]; counts reached; ratios [value]]
  | None => [wholes [0]; []; []]
  end.

Definition solution_fields (I : instance Q) (X : solution Q) :=
  [counts (sites X); ratios (map (upgrade X) (below (edges I))); last (verdict_fields I X) []].

Definition table_fields (I : instance Q) :=
  let row root := map (f I (hang I root) 0) (below (S (units (budget I)))) in
  match algorithm_two I with
  | Some (site, value) => [counts [site]; ratios [value]; ratios (row 0%nat); ratios (row (nodes I - 1)%nat)]
  | None => [[]; []; []; []]
  end.
