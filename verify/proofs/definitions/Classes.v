(** The Python classes that the reductions read and make, with whole numbers in their fields.

    [new_X] is the call X(...). It succeeds only if [valid_X] holds. Python then raises no error,
    and keeps the fields as they were given. Python's limits on size are left out. *)

From UpMCLP Require Export Python.

Definition checked {A} (valid : A -> bool) (x : A) := if valid x then Some x else None.
Fixpoint all_different {A} `{Equality A} (members : list A) :=
  match members with [] => true | x :: rest => negb (contains rest x) && all_different rest end.

(** problems/classic/ *)
Definition valid_clause variables (clause : list Z) :=
  all_different clause && forallb (fun literal => among variables (Z.abs literal - 1)) clause.
Record Cnf := { Cnf_variables : Z; Cnf_clauses : list (list Z) }.
Definition valid_Cnf '(Build_Cnf variables clauses) := (1 <=? variables) && forallb (valid_clause variables) clauses.
Definition new_Cnf variables clauses := checked valid_Cnf (Build_Cnf variables clauses).

Record Formula := { Formula_variables : Z; Formula_clauses : list (list Z) }.
Definition valid_Formula '(Build_Formula variables clauses) :=
  (1 <=? variables) && forallb (fun clause => all_different clause && (size clause <=? 3) &&
    forallb (fun literal => among variables (Z.abs literal - 1)) clause) clauses.
Definition new_Formula variables clauses := checked valid_Formula (Build_Formula variables clauses).

Record SubsetSum := { SubsetSum_numbers : list Z; SubsetSum_target : Z }.
Definition valid_SubsetSum '(Build_SubsetSum numbers target) :=
  (1 <=? size numbers) && forallb (fun x => 1 <=? x) numbers && (1 <=? target).
Definition new_SubsetSum numbers target := checked valid_SubsetSum (Build_SubsetSum numbers target).

Record Partition := { Partition_numbers : list Z }.
Definition valid_Partition '(Build_Partition numbers) := (1 <=? size numbers) && forallb (fun x => 1 <=? x) numbers.
Definition new_Partition numbers := checked valid_Partition (Build_Partition numbers).

Record KSum := { KSum_lists : list (list Z); KSum_target : Z }.
Definition valid_KSum '(Build_KSum lists target) := (1 <=? size lists) && (0 <=? target) &&
  forallb (fun entries => (1 <=? size entries) && forallb (fun x => 0 <=? x) entries) lists.
Definition new_KSum lists target := checked valid_KSum (Build_KSum lists target).

(** Here the vertices of a graph are always a count, and never a list of labels. *)
Definition valid_pairs vertices (pairs : list (Z * Z)) := (0 <=? vertices) &&
  forallb (fun e => among vertices (fst e) && among vertices (snd e) && negb (fst e =? snd e)) pairs.

Record Graph := { Graph_vertices : Z; Graph_edges : list (Z * Z) }.
Definition valid_Graph '(Build_Graph vertices edges) := valid_pairs vertices edges.
Definition new_Graph vertices edges := checked valid_Graph (Build_Graph vertices edges).

Record Digraph := { Digraph_vertices : Z; Digraph_arcs : list (Z * Z) }.
Definition valid_Digraph '(Build_Digraph vertices arcs) := valid_pairs vertices arcs.
Definition new_Digraph vertices arcs := checked valid_Digraph (Build_Digraph vertices arcs).

Record VertexCover :=
  { VertexCover_vertices : Z; VertexCover_edges : list (Z * Z); VertexCover_size : Z }.
Definition valid_VertexCover '(Build_VertexCover vertices edges k) := valid_pairs vertices edges && (0 <=? k).
Definition new_VertexCover vertices edges k := checked valid_VertexCover (Build_VertexCover vertices edges k).

Record IndependentSet :=
  { IndependentSet_vertices : Z; IndependentSet_edges : list (Z * Z); IndependentSet_size : Z }.
Definition valid_IndependentSet '(Build_IndependentSet vertices edges k) := valid_pairs vertices edges && (0 <=? k).
Definition new_IndependentSet vertices edges k := checked valid_IndependentSet (Build_IndependentSet vertices edges k).

Record Clique :=
  { Clique_vertices : Z; Clique_edges : list (Z * Z); Clique_size : Z }.
Definition valid_Clique '(Build_Clique vertices edges k) := valid_pairs vertices edges && (0 <=? k).
Definition new_Clique vertices edges k := checked valid_Clique (Build_Clique vertices edges k).

Record DominatingSet :=
  { DominatingSet_vertices : Z; DominatingSet_edges : list (Z * Z); DominatingSet_size : Z }.
Definition valid_DominatingSet '(Build_DominatingSet vertices edges k) := valid_pairs vertices edges && (0 <=? k).
Definition new_DominatingSet vertices edges k := checked valid_DominatingSet (Build_DominatingSet vertices edges k).

Record Tsp := { Tsp_distances : list (list Z); Tsp_limit : Z }.
Definition valid_Tsp '(Build_Tsp rows _) := (1 <=? size rows) && forallb (fun row => size row =? size rows) rows.
Definition new_Tsp rows limit := checked valid_Tsp (Build_Tsp rows limit).

Record SetCover := { SetCover_elements : Z; SetCover_sets : list (list Z); SetCover_size : Z }.
Definition valid_SetCover '(Build_SetCover elements sets most) :=
  (0 <=? elements) && (0 <=? most) &&
  forallb (fun members => all_different members && forallb (among elements) members) sets.
Definition new_SetCover elements sets most := checked valid_SetCover (Build_SetCover elements sets most).

(** problems/knapsack.py. The call gives the items as pairs. Here there is always a target. *)
Record Item := { Item_weight : Z; Item_value : Z }.
Record Knapsack := { Knapsack_items : list Item; Knapsack_capacity : Z; Knapsack_target : Z }.
Definition valid_Knapsack '(Build_Knapsack items capacity target) :=
  (1 <=? size items) && (0 <=? capacity) && (0 <=? target) &&
  forallb (fun item => (0 <=? Item_weight item) && (0 <=? Item_value item)) items.
Definition new_Knapsack pairs capacity target := checked valid_Knapsack
  (Build_Knapsack (map (fun '(weight, value) => Build_Item weight value) pairs) capacity target).

(** problems/network.py. Here there is always a threshold, and never a parallel edge. *)
Record Edge := {
  Edge_source : label; Edge_target : label; Edge_length : Z; Edge_max_upgrade : Z; Edge_cost : Z
}.
Definition valid_Edge '(Build_Edge _ _ length bound cost) :=
  (0 <=? bound) && (bound <=? length) && (1 <=? cost).
Definition new_Edge a b length bound cost := checked valid_Edge (Build_Edge a b length bound cost).
Definition both_ways e := [(Edge_source e, Edge_target e); (Edge_target e, Edge_source e)].

Record Instance := {
  Instance_weights : dict label Z; Instance_edges : list Edge; Instance_radius : Z;
  Instance_budget : Z; Instance_facilities : Z; Instance_threshold : Z
}.
Definition valid_Instance '(Build_Instance weights edges radius budget facilities threshold) :=
  all_different (keys weights) && forallb (fun entry => 0 <=? snd entry) (entries weights) &&
  all_different (flat_map both_ways edges) &&
  forallb (fun ends => contains (keys weights) (fst ends)) (flat_map both_ways edges) &&
  (0 <=? radius) && (0 <=? budget) && (0 <=? threshold) && among (length_of weights) (facilities - 1).
Definition new_Instance weights edges radius budget facilities threshold :=
  checked valid_Instance (Build_Instance weights edges radius budget facilities threshold).

(** `require_nodes(count)` refuses at once a network that would be beyond Python's limit on size.
    The function must go on to return a network of that many nodes, or more. So the call refuses
    only what would be refused anyway. *)
Definition with_nodes (count : Z) := checked (fun x => count <=? length_of (Instance_weights x)).

(** A reduction makes solutions with whole upgrades, but may be given any fractions. *)
Record Solution := { Solution_facilities : list label; Solution_upgrades : dict (label * label) Q }.
Definition new_Solution facilities (upgrades : dict (label * label) Z) := Some (Build_Solution
  facilities (Dict (map (fun '(ends, amount) => (ends, inject_Z amount)) (entries upgrades)))).

(** `solution.upgrade(a, b)`. *)
Definition upgrade_between (X : Solution) (a b : label) : Q :=
  match lookup (Solution_upgrades X) (a, b), lookup (Solution_upgrades X) (b, a) with
  | Some amount, _ | None, Some amount => amount
  | None, None => 0%Q
  end.
