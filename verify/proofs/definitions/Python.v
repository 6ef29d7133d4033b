(** What the subset of Python means. translate.py writes these words; read the two together.

    An int is a [Z], and a Fraction a [Q]. A list, a range, and a tuple of like things are each a
    [list]; a tuple of two unlike things is a pair. A step that can fail gives [Some] result, or
    [None]. So a theorem that some code gives [Some] also says that it raises no exception.

    [match] tells cases apart: a list is either empty, [[]], or [x :: rest]. A [Class] is an
    operation that several kinds of value have, and an [Instance] gives it for one kind. *)

From Coq Require Import String.
From Coq Require Export Bool List QArith ZArith.
From UpMCLP Require Export Problem Numbers.
Export ListNotations.
Open Scope Z_scope.
Create HintDb code.

(** [do x <- step; rest]: take the step, and go on with its result x, unless it failed. *)
Definition bind {A B} (step : option A) (rest : A -> option B) : option B :=
  match step with Some x => rest x | None => None end.
Notation "'do' x <- step ; rest" := (bind step (fun x => rest))
  (at level 200, x name, step at level 100, rest at level 200).

(** The other words of a translation. They differ from the above only once steps are counted, in
    Costs.v. [attempt] takes one operation that can fail, and [pay] names a value. *)
Notation "'attempt' x <- operation ; rest" := (do x <- operation; rest)
  (at level 200, x name, operation at level 100, rest at level 200, only parsing).
Notation "'pay' x <- value ; rest" := (let x := value in rest)
  (at level 200, x name, value at level 100, rest at level 200, only parsing).
Notation give := Some (only parsing).
Notation failed := None (only parsing).

(** A `for` statement. The state holds the variables that the body changes. *)
Fixpoint loop {A State} (members : list A) (state : State) (body : State -> A -> option State) :=
  match members with [] => Some state | x :: rest => do next <- body state x; loop rest next body end.

(** A comprehension. Each turn gives one member of the result, or none. *)
Fixpoint gather {A B} (members : list A) (turn : A -> option (list B)) : option (list B) :=
  match members with
  | [] => Some []
  | x :: rest => do here <- turn x; do later <- gather rest turn; Some (here ++ later)
  end.
Definition map_over {A B} (members : list A) (f : A -> option B) :=
  gather members (fun x => do y <- f x; Some [y]).

(** `x is None`. The value None is not modelled: to evaluate it counts as failing. *)
Definition is_none {A} (x : A) := false.

(** A string of letters, perhaps with a number after them: "v12" is [Label "v" (Some 12)].
    Python writes that as `label("v", 12)`. *)
Inductive label := Label (letters : string) (number : option Z).

(** `==`, and `in`. *)
Class Equality A := same : A -> A -> bool.
#[export] Instance same_integer : Equality Z := Z.eqb.
#[export] Instance same_truth : Equality bool := Bool.eqb.
#[export] Instance same_label : Equality label := fun '(Label a m) '(Label b n) =>
  String.eqb a b && match m, n with Some m, Some n => m =? n | None, None => true | _, _ => false end.
#[export] Instance same_pair A B `{Equality A} `{Equality B} : Equality (A * B) :=
  fun x y => same (fst x) (fst y) && same (snd x) (snd y).
Definition contains {A} `{Equality A} (members : list A) (x : A) := existsb (same x) members.

(** A dict keeps its keys in the order in which they first came. *)
Record dict K V := Dict { entries : list (K * V) }.
Arguments Dict {K V}. Arguments entries {K V}.
Definition keys {K V} (d : dict K V) := map fst (entries d).
Fixpoint stored {K V} `{Equality K} (pairs : list (K * V)) (key : K) (value : V) :=
  match pairs with
  | [] => [(key, value)]
  | (k, v) :: rest => if same key k then (k, value) :: rest else (k, v) :: stored rest key value
  end.
Definition store {K V} `{Equality K} (d : dict K V) (key : K) (value : V) := Dict (stored (entries d) key value).
Definition dict_of {K V} `{Equality K} (pairs : list (K * V)) :=
  fold_left (fun d '(key, value) => store d key value) pairs (Dict []).
Definition from_keys {K V} `{Equality K} (keys : list K) (value : V) :=
  dict_of (map (fun key => (key, value)) keys).

(** `len(x)`, and `x[key]`. An index from the end is not modelled. *)
Definition size {A} (members : list A) := Z.of_nat (length members).
Class Sized A := length_of : A -> Z.
#[export] Instance list_length A : Sized (list A) := size.
#[export] Instance dict_length K V : Sized (dict K V) := fun d => size (entries d).

Definition among (count i : Z) := (0 <=? i) && (i <? count).
Class Indexed A K V := lookup : A -> K -> option V.
#[export] Instance list_lookup A : Indexed (list A) Z A := fun members i =>
  if among (size members) i then nth_error members (Z.to_nat i) else None.
#[export] Instance dict_lookup K V `{Equality K} : Indexed (dict K V) K V := fun d key =>
  option_map snd (find (fun entry => same key (fst entry)) (entries d)).

(** Python's own functions. [pairs_of x] is `itertools.combinations(x, 2)`. *)
Definition power (base exponent : Z) := if 0 <=? exponent then Some (base ^ exponent) else None.
Definition range (stop : Z) := map Z.of_nat (below (Z.to_nat stop)).
Definition range_from (start stop : Z) := map (Z.add start) (range (stop - start)).
Definition sum_of {T} `{Numbers T} (members : list T) := sum members (fun x => x).
Definition all_of (tests : list bool) := forallb (fun test => test) tests.
Definition any_of (tests : list bool) := existsb (fun test => test) tests.
Definition sorted (members : list Z) := sort_by (fun x => x) members.
Definition maximum (members : list Z) :=
  match members with [] => None | x :: rest => Some (fold_right Z.max x rest) end.
Definition zip {A B} (a : list A) (b : list B) := if size a =? size b then Some (combine a b) else None.
Fixpoint enumerate {A} (members : list A) (start : Z) :=
  match members with [] => [] | x :: rest => (start, x) :: enumerate rest (start + 1) end.
Fixpoint pairs_of {A} (members : list A) :=
  match members with [] => [] | x :: rest => map (pair x) rest ++ pairs_of rest end.

(** `rows[i].append(x)`. *)
Definition append_to {A} (rows : list (list A)) (i : Z) (x : A) :=
  if among (size rows) i
  then Some (map (fun '(j, row) => if j =? i then row ++ [x] else row) (enumerate rows 0))
  else None.
