(** A checker that Coq can run, for each textbook problem. Tests compare the Python's with these.

    They need no reading: [witness_checks] in ReductionStatements.v says that each accepts exactly
    the witnesses that Decision.v does. Each is named after its problem's printed name. *)

From UpMCLP Require Export Decision.

Definition are_picks (count : Z) (chosen : list Z) := all_different chosen && forallb (among count) chosen.
Definition are_joined (edges : list (Z * Z)) (a b : Z) := contains edges (a, b) || contains edges (b, a).
Definition visits_all (count : Z) (tour : list Z) := are_picks count tour && (size tour =? count).

Definition all_satisfied (variables : Z) (clauses : list (list Z)) (true_ones : list Z) :=
  let holds literal :=
    (0 <? literal) && contains true_ones literal || (literal <? 0) && negb (contains true_ones (- literal)) in
  all_different true_ones && forallb (fun x => (1 <=? x) && (x <=? variables)) true_ones &&
  forallb (existsb holds) clauses.
Definition check_sat '(Build_Cnf variables clauses) := all_satisfied variables clauses.
Definition check_3_sat '(Build_Formula variables clauses) := all_satisfied variables clauses.
Definition check_exact_3_sat := check_3_sat.

Definition check_subset_sum '(Build_SubsetSum numbers target) (chosen : list Z) :=
  are_picks (size numbers) chosen && (sum chosen (entry 0 numbers) =? target).

Definition check_k_sum '(Build_KSum lists target) (positions : list Z) :=
  let all := range (size lists) in
  (size positions =? size lists) && forallb (fun b => among (size (entry [] lists b)) (entry 0 positions b)) all &&
  (sum all (fun b => entry 0 (entry [] lists b) (entry 0 positions b)) =? target).

Definition check_vertex_cover '(Build_VertexCover vertices edges most) (chosen : list Z) :=
  are_picks vertices chosen && (size chosen <=? most) &&
  forallb (fun e => contains chosen (fst e) || contains chosen (snd e)) edges.

Definition check_set_cover '(Build_SetCover elements sets most) (chosen : list Z) :=
  are_picks (size sets) chosen && (size chosen <=? most) &&
  forallb (fun x => existsb (fun i => contains (entry [] sets i) x) chosen) (range elements).

Definition check_knapsack '(Build_Knapsack items capacity target) (packing : list Z) :=
  let item := entry (Build_Item 0 0) items in
  are_picks (size items) packing && (sum packing (fun i => Item_weight (item i)) <=? capacity) &&
  (target <=? sum packing (fun i => Item_value (item i))).

Definition check_partition '(Build_Partition numbers) (half : list Z) :=
  are_picks (size numbers) half && (2 * sum half (entry 0 numbers) =? sum_of numbers).

Definition check_independent_set '(Build_IndependentSet vertices edges least) (chosen : list Z) :=
  are_picks vertices chosen && (least <=? size chosen) &&
  forallb (fun a => forallb (fun b => negb (are_joined edges a b)) chosen) chosen.

Definition check_clique '(Build_Clique vertices edges least) (chosen : list Z) :=
  are_picks vertices chosen && (least <=? size chosen) &&
  forallb (fun a => forallb (fun b => (a =? b) || are_joined edges a b) chosen) chosen.

Definition check_dominating_set '(Build_DominatingSet vertices edges most) (chosen : list Z) :=
  are_picks vertices chosen && (size chosen <=? most) &&
  forallb (fun v => existsb (fun a => (a =? v) || are_joined edges a v) chosen) (range vertices).

Definition check_3_colouring '(Build_Graph vertices edges) (colours : dict Z Z) :=
  are_picks vertices (keys colours) && forallb (fun v => among 3 (colour colours v)) (range vertices) &&
  forallb (fun e => negb (colour colours (fst e) =? colour colours (snd e))) edges.

Definition check_directed_hamiltonian_cycle '(Build_Digraph vertices arcs) (tour : list Z) :=
  visits_all vertices tour && (2 <=? vertices) && forallb (contains arcs) (moves tour).

Definition check_hamiltonian_cycle '(Build_Graph vertices edges) (tour : list Z) :=
  visits_all vertices tour && (3 <=? vertices) &&
  forallb (fun move => are_joined edges (fst move) (snd move)) (moves tour).

Definition check_tsp '(Build_Tsp rows limit) (tour : list Z) :=
  visits_all (size rows) tour && (sum (moves tour) (distance rows) <=? limit).
