(** What is proved of the reductions' Python. Complexity.v says what [reduces] means.

    Each statement here still lacks its last four arguments. At every check, those are
    translations of what the Python `Reduction` calls: [build], the same [build] with its steps
    counted, [forward] and [backward]. *)

From Coq Require Import Rbase.
From UpMCLP Require Export Complexity WitnessChecks.
Open Scope nat_scope.

(** The textbook reductions. All but the last promise nothing further of what they build. *)
Definition plainly_reduces A B := reduces A B (fun _ _ => True).
Definition sat_three_sat := plainly_reduces SAT THREE_SAT.
Definition three_sat_exact := plainly_reduces THREE_SAT EXACT_THREE_SAT.
Definition three_sat_independent_set := plainly_reduces THREE_SAT INDEPENDENT_SET.
Definition independent_set_clique := plainly_reduces INDEPENDENT_SET CLIQUE.
Definition three_sat_colouring := plainly_reduces THREE_SAT THREE_COLOURING.
Definition three_sat_directed_cycle := plainly_reduces THREE_SAT DIRECTED_HAMILTONIAN_CYCLE.
Definition directed_undirected_cycle := plainly_reduces DIRECTED_HAMILTONIAN_CYCLE HAMILTONIAN_CYCLE.
Definition cycle_tsp := plainly_reduces HAMILTONIAN_CYCLE TSP.
Definition sat_subset_sum := plainly_reduces THREE_SAT SUBSET_SUM.
Definition subset_sum_partition := plainly_reduces SUBSET_SUM PARTITION.
Definition subset_sum_knapsack := plainly_reduces SUBSET_SUM KNAPSACK.
Definition sat_vertex_cover := plainly_reduces THREE_SAT VERTEX_COVER.
Definition vertex_cover_set_cover := plainly_reduces VERTEX_COVER SET_COVER.
Definition vertex_cover_dominating_set := plainly_reduces VERTEX_COVER DOMINATING_SET.

(** Plain maximal covering: nothing can be upgraded. Every weight and length is 1, as is the radius. *)
Definition plain_covering (y : Instance) :=
  Instance_budget y = 0%Z /\ Instance_radius y = 1%Z /\
  (forall e, In e (Instance_edges y) -> Edge_max_upgrade e = 0%Z /\ Edge_length e = 1%Z) /\
  (forall node, In node (entries (Instance_weights y)) -> snd node = 1%Z).
Definition dominating_set_up_mclp := reduces DOMINATING_SET UP_MCLP (fun _ => plain_covering).

(** The kinds of network that are hard. Assumptions.v has the shapes. *)
Definition hard_star I :=
  is_star I /\ facilities I = 1 /\ uniform (edges I) (cost I) /\ uniform (edges I) (max_upgrade I).
Definition hard_path I :=
  is_path I /\ nodes I = 2 * facilities I /\
  uniform (edges I) (cost I) /\ uniform (edges I) (max_upgrade I).
Definition hard_triangles I :=
  is_chain_of_triangles I /\ facilities I = 1 /\
  uniform (nodes I) (weight I) /\ uniform (edges I) (cost I).
(** No number is above the count of nodes plus 2, whatever k is. So this hardness is strong. *)
Definition hard_bipartite (y : Instance) := let I := network y in
  is_bipartite I /\ facilities I = 1 /\
  uniform (nodes I) (weight I) /\ uniform (edges I) (cost I) /\ uniform (edges I) (max_upgrade I) /\
  numbers_at_most (INR (nodes I) + 2) I /\ Instance_threshold y = Z.of_nat (nodes I).

Definition knapsack_numbers '(Build_Knapsack items capacity target) :=
  capacity :: target :: map Item_weight items ++ map Item_value items.

(** For a knapsack of n items, the gadget is of that kind and has [count n] nodes. Its numbers are at
    most (n + 2)^2 times the knapsack's largest. *)
Definition gadget (kind : instance R -> Prop) (count : nat -> nat) (x : Knapsack) (y : Instance) :=
  let n := length (Knapsack_items x) in
  kind (network y) /\ nodes (network y) = count n /\
  forall largest, (forall z, In z (knapsack_numbers x) -> z <= largest)%Z ->
    let limit := ((INR n + 2) * (INR n + 2) * IZR largest)%R in
    numbers_at_most limit (network y) /\ (IZR (Instance_threshold y) <= limit)%R.

(** The paper's Theorems 3 and 5, and this project's two hardness results. *)
Definition star := reduces KNAPSACK UP_MCLP (gadget hard_star (fun n => n + 1)).
Definition path := reduces KNAPSACK UP_MCLP (gadget hard_path (fun n => 2 * n)).
Definition triangles := reduces KNAPSACK UP_MCLP (gadget hard_triangles (fun n => 2 * n + 3)).
Definition bipartite := reduces SET_COVER UP_MCLP (fun _ => hard_bipartite).

(** Theorem 5 again, within what Section 2 assumes: l_e - u_e <= R; and c_e u_e <= B, provided that
    no item is heavier than K, as the paper has it. *)
Definition within_section_2 (x : Knapsack) (I : instance R) := forall e, e < edges I ->
  (len I e - max_upgrade I e <= radius I)%R /\
  ((forall item, In item (Knapsack_items x) -> Item_weight item <= Knapsack_capacity x)%Z ->
   (cost I e * max_upgrade I e <= budget I)%R).
Definition path_normalised := reduces KNAPSACK UP_MCLP
  (fun x y => gadget hard_path (fun n => 2 * n) x y /\ within_section_2 x (network y)).

(** The length of a list counts as a number too. *)
Definition k_sum_numbers '(Build_KSum lists target) := target :: flat_map (fun one => size one :: one) lists.

(** This project's tree for k-SUM. The number L of lists is fixed first, so the degree of the
    polynomial may depend on it. The count of nodes and the limit on the numbers say how L matters. *)
Definition hard_tree (x : KSum) (y : Instance) :=
  let I := network y in let lists := KSum_lists x in let L := size lists in
  is_tree I /\ facilities I = 1 /\ uniform (nodes I) (weight I) /\
  (Z.of_nat (nodes I) = 2 + 2 * sum (range L) (fun b => size (entry [] lists b) * (3 + 2 ^ b)))%Z /\
  forall largest, (forall z, In z (k_sum_numbers x) -> z <= largest)%Z ->
    numbers_at_most (IZR (40 * 2 ^ L * L ^ 4 * largest ^ 2)) I.
Definition k_sum (build : KSum -> option Instance) (timed_build : KSum -> timed Instance)
    (forward : KSum -> list Z -> option Solution) (backward : KSum -> Solution -> option (list Z)) :=
  forall L, reduces (K_SUM L) UP_MCLP hard_tree build timed_build forward backward.

(** The four chains, as `compose` makes them. *)
Definition chain_star := reduces THREE_SAT UP_MCLP (fun _ y => hard_star (network y)).
Definition chain_path := reduces THREE_SAT UP_MCLP (fun _ y => hard_path (network y)).
Definition chain_triangles := reduces THREE_SAT UP_MCLP (fun _ y => hard_triangles (network y)).
Definition chain_bipartite := reduces THREE_SAT UP_MCLP (fun _ => hard_bipartite).

(** No statement is true for want of cases: each source has allowed questions with both answers. *)
Definition has_both (A : problem) :=
  (exists x, allowed A x /\ yes A x) /\ (exists x, allowed A x /\ ~ yes A x).
Definition both_answers :=
  has_both THREE_SAT /\ has_both SUBSET_SUM /\ has_both KNAPSACK /\
  has_both VERTEX_COVER /\ has_both SET_COVER /\ has_both (K_SUM 2) /\
  has_both SAT /\ has_both INDEPENDENT_SET /\ has_both DOMINATING_SET /\
  has_both DIRECTED_HAMILTONIAN_CYCLE /\ has_both HAMILTONIAN_CYCLE.

(** The checkers that are run beside the Python's judge every witness as Decision.v does. *)
Definition decides (A : problem) (check : question A -> witness A -> bool) :=
  forall x w, allowed A x -> check x w = true <-> accepts A x w.
Definition witness_checks :=
  decides THREE_SAT check_3_sat /\ decides SUBSET_SUM check_subset_sum /\ decides KNAPSACK check_knapsack /\
  decides VERTEX_COVER check_vertex_cover /\ decides SET_COVER check_set_cover /\
  decides SAT check_sat /\ decides EXACT_THREE_SAT check_exact_3_sat /\ decides PARTITION check_partition /\
  decides INDEPENDENT_SET check_independent_set /\ decides CLIQUE check_clique /\
  decides DOMINATING_SET check_dominating_set /\ decides THREE_COLOURING check_3_colouring /\
  decides DIRECTED_HAMILTONIAN_CYCLE check_directed_hamiltonian_cycle /\
  decides HAMILTONIAN_CYCLE check_hamiltonian_cycle /\ decides TSP check_tsp /\
  forall L, decides (K_SUM L) check_k_sum.

(** The classes of Classes.v pass their numbers through four Python functions, which are translated too.
    Each returns a valid integer as it is, in polynomial time. The [name] is for a message. *)
Definition is_quick {A} `{Measured A} (timed_check : A -> timed Z) :=
  exists k, forall x, (steps (timed_check x) <= polynomial k (bits x))%N.
Definition keeps (valid : Z -> Prop) (check : Z -> label -> option Z) (timed_check : Z -> label -> timed Z) :=
  (forall z name, valid z -> check z name = Some z) /\ is_quick (fun '(z, name) => timed_check z name).
Definition number_checks exact timed_exact non_negative timed_non_negative whole timed_whole
    (at_least : Z -> Z -> label -> option Z) (timed_at_least : Z -> Z -> label -> timed Z) :=
  keeps (fun _ => True) exact timed_exact /\
  keeps (fun z => 0 <= z)%Z non_negative timed_non_negative /\
  keeps (fun z => 0 <= z)%Z whole timed_whole /\
  (forall z least name, (0 <= least <= z)%Z -> at_least z least name = Some z) /\
  is_quick (fun '(z, least, name) => timed_at_least z least name).
