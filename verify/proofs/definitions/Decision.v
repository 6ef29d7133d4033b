(** The seventeen decision problems, on the Python's own classes.

    Problem.v explains the basic notation. Further: [In x l] says that x is in the list l, and
    [NoDup l] that no member is repeated. [x :: l] puts x in front, and [++] joins lists.
    [fun '(Build_Formula variables clauses) => ...] takes a Formula, and names its two fields. *)

From Coq Require Import Rbase.
From UpMCLP Require Export Assumptions Costs.
Open Scope Z_scope.

Record problem := {
  question : Type;
  witness : Type;
  allowed : question -> Prop;               (* the questions that may be asked *)
  accepts : question -> witness -> Prop;    (* this witness shows that the answer is YES *)
  yes : question -> Prop;
  measure : Measured question;              (* the bits of a question, as Costs.v counts them *)
  counted : question -> Z                   (* its variables, vertices or elements, if it has any *)
}.

(** A problem whose witnesses are lists of integers. The answer is YES if there is a witness. *)
Definition listing {A} {measure : Measured A} (allowed : A -> Prop) (accepts : A -> list Z -> Prop) :=
  Build_problem A (list Z) allowed accepts (fun x => exists w, accepts x w) measure.
Definition none {A} (_ : A) := 0.

(** Different positions, each from 0 to count - 1, in any order. *)
Definition picks (count : Z) (chosen : list Z) := NoDup chosen /\ forall i, In i chosen -> 0 <= i < count.
(** The member at a position. [other] is never used for a position that was picked. *)
Definition entry {A} (other : A) (members : list A) (i : Z) := nth (Z.to_nat i) members other.

(** The literal 2 is true if the variable 2 is among the true ones, and -2 if it is not. *)
Definition is_true (true_ones : list Z) (literal : Z) :=
  0 < literal /\ In literal true_ones \/ literal < 0 /\ ~ In (- literal) true_ones.

Definition satisfies (variables : Z) (clauses : list (list Z)) (true_ones : list Z) :=
  NoDup true_ones /\ (forall x, In x true_ones -> 1 <= x <= variables) /\
  forall clause, In clause clauses -> exists literal, In literal clause /\ is_true true_ones literal.

Definition SAT := listing
  (fun x => valid_Cnf x = true)
  (fun '(Build_Cnf variables clauses) => satisfies variables clauses)
  Cnf_variables.

Definition THREE_SAT := listing
  (fun x => valid_Formula x = true)
  (fun '(Build_Formula variables clauses) => satisfies variables clauses)
  Formula_variables.

(** Each clause has three literals, of three different variables. *)
Definition EXACT_THREE_SAT := listing
  (fun x => valid_Formula x = true /\
     forall clause, In clause (Formula_clauses x) -> size clause = 3 /\ NoDup (map Z.abs clause))
  (fun '(Build_Formula variables clauses) => satisfies variables clauses)
  Formula_variables.

Definition SUBSET_SUM := listing
  (fun x => valid_SubsetSum x = true)
  (fun '(Build_SubsetSum numbers target) chosen =>
     picks (size numbers) chosen /\ sum chosen (entry 0 numbers) = target)
  none.

Definition PARTITION := listing
  (fun x => valid_Partition x = true)
  (fun '(Build_Partition numbers) half =>
     picks (size numbers) half /\ 2 * sum half (entry 0 numbers) = sum_of numbers)
  none.

(** With L lists. Here the order of a witness counts: its member b is a position in list b. *)
Definition K_SUM (L : Z) := listing
  (fun x => valid_KSum x = true /\ size (KSum_lists x) = L)
  (fun '(Build_KSum lists target) positions =>
     size positions = L /\ (forall b, 0 <= b < L -> 0 <= entry 0 positions b < size (entry [] lists b)) /\
     sum (range L) (fun b => entry 0 (entry [] lists b) (entry 0 positions b)) = target)
  none.

Definition VERTEX_COVER := listing
  (fun x => valid_VertexCover x = true)
  (fun '(Build_VertexCover vertices edges most) chosen =>
     picks vertices chosen /\ size chosen <= most /\
     forall a b, In (a, b) edges -> In a chosen \/ In b chosen)
  VertexCover_vertices.

(** An edge may name either end first. *)
Definition joined (edges : list (Z * Z)) (a b : Z) := In (a, b) edges \/ In (b, a) edges.

Definition INDEPENDENT_SET := listing
  (fun x => valid_IndependentSet x = true)
  (fun '(Build_IndependentSet vertices edges least) chosen =>
     picks vertices chosen /\ least <= size chosen /\
     forall a, In a chosen -> forall b, In b chosen -> ~ joined edges a b)
  IndependentSet_vertices.

Definition CLIQUE := listing
  (fun x => valid_Clique x = true)
  (fun '(Build_Clique vertices edges least) chosen =>
     picks vertices chosen /\ least <= size chosen /\
     forall a, In a chosen -> forall b, In b chosen -> a = b \/ joined edges a b)
  Clique_vertices.

Definition DOMINATING_SET := listing
  (fun x => valid_DominatingSet x = true)
  (fun '(Build_DominatingSet vertices edges most) chosen =>
     picks vertices chosen /\ size chosen <= most /\
     forall v, 0 <= v < vertices -> exists a, In a chosen /\ (a = v \/ joined edges a v))
  DominatingSet_vertices.

(** A witness is a dict. A vertex that it lacks has the colour -1, which is not allowed. *)
Definition colour (colours : dict Z Z) (v : Z) := match lookup colours v with Some c => c | None => -1 end.
Definition is_colouring '(Build_Graph vertices edges) (colours : dict Z Z) :=
  picks vertices (keys colours) /\ (forall v, 0 <= v < vertices -> 0 <= colour colours v < 3) /\
  forall e, In e edges -> colour colours (fst e) <> colour colours (snd e).
Definition THREE_COLOURING := {|
  allowed x := valid_Graph x = true;
  accepts := is_colouring;
  yes x := exists colours, is_colouring x colours;
  measure := graph_bits;
  counted := Graph_vertices
|}.

(** A tour lists each of 0, ..., count - 1 once. Its moves lead from each to the next, and from the
    last to the first. [combine] pairs the members of two lists. *)
Definition is_tour (count : Z) (tour : list Z) := picks count tour /\ size tour = count.
Definition moves (tour : list Z) := match tour with [] => [] | first :: rest => combine tour (rest ++ [first]) end.

Definition DIRECTED_HAMILTONIAN_CYCLE := listing
  (fun x => valid_Digraph x = true)
  (fun '(Build_Digraph vertices arcs) tour =>
     is_tour vertices tour /\ 2 <= vertices /\ forall move, In move (moves tour) -> In move arcs)
  Digraph_vertices.

Definition HAMILTONIAN_CYCLE := listing
  (fun x => valid_Graph x = true)
  (fun '(Build_Graph vertices edges) tour =>
     is_tour vertices tour /\ 3 <= vertices /\
     forall move, In move (moves tour) -> joined edges (fst move) (snd move))
  Graph_vertices.

Definition distance (rows : list (list Z)) (move : Z * Z) := entry 0 (entry [] rows (fst move)) (snd move).
Definition TSP := listing
  (fun x => valid_Tsp x = true)
  (fun '(Build_Tsp rows limit) tour => is_tour (size rows) tour /\ sum (moves tour) (distance rows) <= limit)
  none.

Definition SET_COVER := listing
  (fun x => valid_SetCover x = true)
  (fun '(Build_SetCover elements sets most) chosen =>
     picks (size sets) chosen /\ size chosen <= most /\
     forall x, 0 <= x < elements -> exists i, In i chosen /\ In x (entry [] sets i))
  SetCover_elements.

(** Positive integers, as in the paper. Unlike there, K may be 0, and an item heavier than K. *)
Definition KNAPSACK := listing
  (fun '(Build_Knapsack items capacity target) =>
     1 <= size items /\ 0 <= capacity /\ 1 <= target /\
     forall item, In item items -> 1 <= Item_weight item /\ 1 <= Item_value item)
  (fun '(Build_Knapsack items capacity target) packing =>
     let item := entry (Build_Item 0 0) items in
     picks (size items) packing /\ sum packing (fun i => Item_weight (item i)) <= capacity /\
     target <= sum packing (fun i => Item_value (item i)))
  none.

(** An Instance and a Solution as those of Problem.v. Nodes and edges are numbered in the order in
    which the Instance lists them. A label that is no node gets the first number that is none. *)
Fixpoint position (labels : list label) (x : label) : nat :=
  match labels with [] => O | y :: rest => if same x y then O else S (position rest x) end.
Definition node (x : Instance) := position (keys (Instance_weights x)).
Definition edge (x : Instance) (e : nat) :=
  let unused := Label String.EmptyString None in
  nth e (Instance_edges x) (Build_Edge unused unused 0 0 0).

Definition network (x : Instance) : instance R := {|
  nodes := length (entries (Instance_weights x));
  edges := length (Instance_edges x);
  source e := node x (Edge_source (edge x e));
  target e := node x (Edge_target (edge x e));
  len e := IZR (Edge_length (edge x e));
  max_upgrade e := IZR (Edge_max_upgrade (edge x e));
  cost e := IZR (Edge_cost (edge x e));
  weight v := IZR (nth v (map snd (entries (Instance_weights x))) 0);
  radius := IZR (Instance_radius x);
  budget := IZR (Instance_budget x);
  facilities := Z.to_nat (Instance_facilities x)
|}.
Definition plan (x : Instance) (X : Solution) : solution R := {|
  sites := map (node x) (Solution_facilities X);
  upgrade e := Q2R (upgrade_between X (Edge_source (edge x e)) (Edge_target (edge x e)))
|}.

(** The checker also asks that each upgrade names an edge, and that no edge is named twice. *)
Definition names_edges (x : Instance) (X : Solution) :=
  let named := keys (Solution_upgrades X) in
  forall a b, In (a, b) named -> In (a, b) (flat_map both_ways (Instance_edges x)) /\ ~ In (b, a) named.

(** A witness is a Python Solution, so its upgrades are fractions. But the answer is YES if any real
    upgrades will do. A reduction to this problem must therefore rule those out as well. *)
Definition UP_MCLP := {|
  allowed x := valid_Instance x = true /\ well_formed (network x) /\ strict (network x);
  accepts x X := names_edges x X /\ meets (network x) (IZR (Instance_threshold x)) (plan x X);
  yes x := exists X, meets (network x) (IZR (Instance_threshold x)) X;
  measure := instance_bits;
  counted := none
|}.
