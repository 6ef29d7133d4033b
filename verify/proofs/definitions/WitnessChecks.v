(** A checker that Coq can run, for each textbook problem. Tests compare the Python's with these.

    They need no reading: [witness_checks] in ReductionStatements.v says that each accepts exactly
    the witnesses that Decision.v does. *)

From UpMCLP Require Export Decision.

Definition are_picks (count : Z) (chosen : list Z) := all_different chosen && forallb (among count) chosen.

Definition check_Formula '(Build_Formula variables clauses) (true_ones : list Z) :=
  let holds literal :=
    (0 <? literal) && contains true_ones literal || (literal <? 0) && negb (contains true_ones (- literal)) in
  all_different true_ones && forallb (fun x => (1 <=? x) && (x <=? variables)) true_ones &&
  forallb (existsb holds) clauses.

Definition check_SubsetSum '(Build_SubsetSum numbers target) (chosen : list Z) :=
  are_picks (size numbers) chosen && (sum chosen (entry 0 numbers) =? target).

Definition check_KSum '(Build_KSum lists target) (positions : list Z) :=
  let all := range (size lists) in
  (size positions =? size lists) && forallb (fun b => among (size (entry [] lists b)) (entry 0 positions b)) all &&
  (sum all (fun b => entry 0 (entry [] lists b) (entry 0 positions b)) =? target).

Definition check_VertexCover '(Build_VertexCover vertices edges most) (chosen : list Z) :=
  are_picks vertices chosen && (size chosen <=? most) &&
  forallb (fun e => contains chosen (fst e) || contains chosen (snd e)) edges.

Definition check_SetCover '(Build_SetCover elements sets most) (chosen : list Z) :=
  are_picks (size sets) chosen && (size chosen <=? most) &&
  forallb (fun x => existsb (fun i => contains (entry [] sets i) x) chosen) (range elements).

Definition check_Knapsack '(Build_Knapsack items capacity target) (packing : list Z) :=
  let item := entry (Build_Item 0 0) items in
  are_picks (size items) packing && (sum packing (fun i => Item_weight (item i)) <=? capacity) &&
  (target <=? sum packing (fun i => Item_value (item i))).
