(** What it costs to run translated code. There is one price:

        each expression that Python evaluates costs the square of its value's size in bits.

    That goes for every part of an expression too, down to its variables. So a * b costs the squares
    of the lengths of a, of b and of their product, and range(n) that of the whole list.

    Nothing else is charged, for nothing else takes longer, up to a constant factor. No operation of
    Python.v or Classes.v needs more than quadratic time in the size of what it reads and makes. A
    loop has no more turns than its list has bits.

    [N] is 0, 1, 2, ... again. Python.v explains [Class] and [Instance]. *)

From Coq Require String.
From UpMCLP Require Export Classes.
Local Open Scope N_scope.

(** The size of a value. An integer takes its binary digits, and one more bit for its sign. A letter
    takes 8 bits. Whatever has parts takes the bits of them all, and 1 for each joint. *)
Class Measured A := { bits : A -> N }.
#[export] Instance integer_bits : Measured Z := { bits z := 1 + N.size (Z.abs_N z) }.
#[export] Instance truth_bits : Measured bool := { bits _ := 1 }.
#[export] Instance label_bits : Measured label := { bits '(Label letters number) :=
  8 * N.of_nat (String.length letters) + match number with Some z => bits z | None => 0 end }.
#[export] Instance pair_bits A B `{Measured A} `{Measured B} : Measured (A * B) :=
  { bits x := 1 + bits (fst x) + bits (snd x) }.
#[export] Instance list_bits A `{Measured A} : Measured (list A) :=
  { bits := fold_right (fun x rest => 1 + bits x + rest) 1 }.
#[export] Instance dict_bits K V `{Measured K} `{Measured V} : Measured (dict K V) :=
  { bits d := bits (entries d) }.

(** An object takes the bits of its fields. *)
#[export] Instance cnf_bits : Measured Cnf := { bits '(Build_Cnf a b) := bits (a, b) }.
#[export] Instance formula_bits : Measured Formula := { bits '(Build_Formula a b) := bits (a, b) }.
#[export] Instance subset_sum_bits : Measured SubsetSum := { bits '(Build_SubsetSum a b) := bits (a, b) }.
#[export] Instance k_sum_bits : Measured KSum := { bits '(Build_KSum a b) := bits (a, b) }.
#[export] Instance cover_bits : Measured VertexCover := { bits '(Build_VertexCover a b c) := bits (a, b, c) }.
#[export] Instance independent_bits : Measured IndependentSet :=
  { bits '(Build_IndependentSet a b c) := bits (a, b, c) }.
#[export] Instance clique_bits : Measured Clique := { bits '(Build_Clique a b c) := bits (a, b, c) }.
#[export] Instance dominating_bits : Measured DominatingSet := { bits '(Build_DominatingSet a b c) := bits (a, b, c) }.
#[export] Instance graph_bits : Measured Graph := { bits '(Build_Graph a b) := bits (a, b) }.
#[export] Instance digraph_bits : Measured Digraph := { bits '(Build_Digraph a b) := bits (a, b) }.
#[export] Instance tsp_bits : Measured Tsp := { bits '(Build_Tsp a b) := bits (a, b) }.
#[export] Instance partition_bits : Measured Partition := { bits '(Build_Partition a) := bits a }.
#[export] Instance family_bits : Measured SetCover := { bits '(Build_SetCover a b c) := bits (a, b, c) }.
#[export] Instance item_bits : Measured Item := { bits '(Build_Item a b) := bits (a, b) }.
#[export] Instance knapsack_bits : Measured Knapsack := { bits '(Build_Knapsack a b c) := bits (a, b, c) }.
#[export] Instance edge_bits : Measured Edge := { bits '(Build_Edge a b c d e) := bits (a, b, c, d, e) }.
#[export] Instance instance_bits : Measured Instance :=
  { bits '(Build_Instance a b c d e f) := bits (a, b, c, d, e, f) }.

Definition price {A} `{Measured A} (value : A) : N := bits value * bits value.

(** A run of some code: what it gives, as in Python.v, and the steps that it took. *)
Record timed A := Run { result : option A; steps : N }.
Arguments Run {A}. Arguments result {A}. Arguments steps {A}.

(** The words of Python.v once more. Now they add up the steps. *)
Module Counting.
  Definition bind {A B} (first : timed A) (rest : A -> timed B) : timed B :=
    match result first with
    | Some x => let later := rest x in Run (result later) (steps first + steps later)
    | None => Run None (steps first)
    end.

  Definition charge {A} (amount : N) (rest : timed A) := Run (result rest) (amount + steps rest).
  (** An operation is not charged a second time: its operands and its result have a [pay] each. *)
  Definition free {A} (outcome : option A) := Run outcome 0.
  Definition give {A} (value : A) := free (Some value).
  Definition failed {A} : timed A := free None.

  Declare Scope counting.
  Open Scope counting.
  Notation "'do' x <- code ; rest" := (bind code (fun x => rest))
    (at level 200, x name, code at level 100, rest at level 200) : counting.
  Notation "'pay' x <- value ; rest" := (let x := value in charge (price x) rest)
    (at level 200, x name, value at level 100, rest at level 200, only parsing) : counting.
  Notation "'attempt' x <- operation ; rest" := (bind (free operation) (fun x => rest))
    (at level 200, x name, operation at level 100, rest at level 200) : counting.

  Fixpoint loop {A State} (members : list A) (state : State) (body : State -> A -> timed State) :=
    match members with [] => give state | x :: rest => do next <- body state x; loop rest next body end.
  Fixpoint gather {A B} (members : list A) (turn : A -> timed (list B)) : timed (list B) :=
    match members with
    | [] => give []
    | x :: rest => do here <- turn x; do later <- gather rest turn; give (here ++ later)
    end.
  Definition map_over {A B} (members : list A) (f : A -> timed B) :=
    gather members (fun x => do y <- f x; give [y]).
End Counting.
