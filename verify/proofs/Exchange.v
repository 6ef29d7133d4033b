(** How exchange.py hands instances to Coq, and reads the results back. No proof depends on this. *)

From Coq Require Import Ascii String Uint63.
From Coq Require Export List QArith ZArith.
From UpMCLP Require Export Problem Numbers WitnessChecks Greedy AlgorithmOne AlgorithmTwo Checker.
Export ListNotations.
Open Scope Z_scope.

(** Coq reads and prints a machine word far faster than a long numeral. So an integer travels as
    its digits in base 2^60, lowest first. The word 2d + 1 is a digit d with more to come. The last
    digit d may be negative: its word is 4d, or else 2 - 4d. *)
Definition base : Z := 1152921504606846976.
Definition unpack : list int -> list Z :=
  fold_right (fun word later =>
    let w := to_Z word in
    match Z.odd w, later with
    | true, higher :: rest => Z.div2 w + Z.shiftl higher 60 :: rest
    | _, _ => (if Z.testbit w 1 then - Z.shiftr w 2 else Z.shiftr w 2) :: later
    end) [].
Fixpoint words (more : nat) (z : Z) : list int :=
  match more with
  | O => [of_Z (if z <? 0 then 2 - 4 * z else 4 * z)]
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

(** Any value of translated code, as integers. Whatever has parts starts with their count. *)
Class Shown A := shown : A -> list Z.
Definition parts (each : list (list Z)) := size each :: concat each.
#[export] Instance show_integer : Shown Z := fun z => [z].
#[export] Instance show_truth : Shown bool := fun b => [Z.b2z b].
#[export] Instance show_fraction : Shown Q := fun q => [Qnum q; Zpos (Qden q)].
#[export] Instance show_list A `{Shown A} : Shown (list A) := fun l => parts (map shown l).
#[export] Instance show_pair A B `{Shown A} `{Shown B} : Shown (A * B) := fun '(a, b) => parts [shown a; shown b].
#[export] Instance show_option A `{Shown A} : Shown (option A) :=
  fun x => shown (match x with Some x => [x] | None => [] end).
#[export] Instance show_dict K V `{Shown K} `{Shown V} : Shown (dict K V) := fun d => shown (entries d).
#[export] Instance show_label : Shown label := fun '(Label letters number) =>
  shown (map (fun c => Z.of_N (N_of_ascii c)) (list_ascii_of_string letters), number).
#[export] Instance show_item : Shown Item := fun '(Build_Item a b) => parts [shown a; shown b].
#[export] Instance show_knapsack : Shown Knapsack := fun '(Build_Knapsack a b c) => parts [shown a; shown b; shown c].
#[export] Instance show_formula : Shown Formula := fun '(Build_Formula a b) => parts [shown a; shown b].
#[export] Instance show_subset_sum : Shown SubsetSum := fun '(Build_SubsetSum a b) => parts [shown a; shown b].
#[export] Instance show_k_sum : Shown KSum := fun '(Build_KSum a b) => parts [shown a; shown b].
#[export] Instance show_cover : Shown VertexCover :=
  fun '(Build_VertexCover a b c) => parts [shown a; shown b; shown c].
#[export] Instance show_independent : Shown IndependentSet :=
  fun '(Build_IndependentSet a b c) => parts [shown a; shown b; shown c].
#[export] Instance show_clique : Shown Clique := fun '(Build_Clique a b c) => parts [shown a; shown b; shown c].
#[export] Instance show_dominating : Shown DominatingSet :=
  fun '(Build_DominatingSet a b c) => parts [shown a; shown b; shown c].
#[export] Instance show_graph : Shown Graph := fun '(Build_Graph a b) => parts [shown a; shown b].
#[export] Instance show_digraph : Shown Digraph := fun '(Build_Digraph a b) => parts [shown a; shown b].
#[export] Instance show_tsp : Shown Tsp := fun '(Build_Tsp a b) => parts [shown a; shown b].
#[export] Instance show_partition : Shown Partition := fun '(Build_Partition a) => parts [shown a].
#[export] Instance show_cnf : Shown Cnf := fun '(Build_Cnf a b) => parts [shown a; shown b].
#[export] Instance show_family : Shown SetCover := fun '(Build_SetCover a b c) => parts [shown a; shown b; shown c].
#[export] Instance show_solution : Shown Solution := fun '(Build_Solution a b) => parts [shown a; shown b].
#[export] Instance show_edge : Shown Edge := fun '(Build_Edge a b c d e) =>
  parts [shown a; shown b; shown c; shown d; shown e].
#[export] Instance show_instance : Shown Instance := fun '(Build_Instance a b c d e g) =>
  parts [shown a; shown b; shown c; shown d; shown e; shown g].
