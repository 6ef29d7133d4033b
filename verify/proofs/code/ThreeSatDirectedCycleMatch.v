(** reductions/three_sat_directed_cycle.py computes what DirectedCycleProof.v reasons about. *)

From UpMCLP Require Import Timing DirectedCycleProof ThreeSatDirectedCyclePython.

Lemma build_time : builds_quickly THREE_SAT DIRECTED_HAMILTONIAN_CYCLE build Timed.build.
Proof. polynomial_time. Qed.

Section Code.
  Context n clauses (Allowed : allowed THREE_SAT (Build_Formula n clauses)).
  Notation source := (Build_Formula n clauses).

  (** What `rows_of` and `with_hubs` give. *)
  Definition rows := map (fun x => filter (fun o => same (Z.abs (snd o)) x) (occurrences clauses))
    (range_from 1 (n + 1)).
  Definition with_hubs := combine (starts (size clauses) (map row_length rows)) rows.

  Lemma rows_are : rows = map (row clauses) (range n).
  Proof. unfold rows. now rewrite from_one, map_map. Qed.
  Lemma last_hub_is : size clauses + sum_of (map row_length rows) = hub clauses n.
  Proof. now rewrite rows_are, map_map, sum_of_map. Qed.
  Lemma with_hubs_is : with_hubs = map (fun x => (hub clauses x, row clauses x)) (range n).
  Proof.
    pose proof (has_a_variable Allowed). unfold with_hubs. rewrite rows_are, map_map, starts_are by lia.
    apply combine_maps.
  Qed.
  Ltac one_hub_each := cbn [app]; now rewrite size_starts, size_map.

  Lemma build_is : build source = Some (digraph n clauses).
  Proof.
    unfold build. evaluate; [one_hub_each|]. apply made; [now apply is_allowed|].
    unfold digraph, all_arcs. rewrite <- last_hub_is.
    now rewrite <- (flat_after (fun x => (hub clauses x, row clauses x)) (fun p => arcs_of (fst p) (snd p))),
      <- with_hubs_is.
  Qed.

  Lemma forward_is t : accepts THREE_SAT source t -> forward source t = Some (cycle n clauses t).
  Proof.
    intros Accepted. unfold forward. evaluate; [now apply (has_a_true_literal Allowed Accepted) | one_hub_each |].
    unfold cycle. f_equal; [|now rewrite <- last_hub_is].
    change (combine _ _) with with_hubs. rewrite with_hubs_is, enumerate_range, flat_after. apply flat_alike.
    intros x _.
    unfold crossing. cbn [fst snd]. destruct (contains t (1 + x)); now rewrite app_nil_r.
  Qed.

  Lemma backward_is w : accepts DIRECTED_HAMILTONIAN_CYCLE (digraph n clauses) w ->
    backward source w = Some (assignment n clauses w).
  Proof.
    intros ([_ Size] & ? & _). destruct (steps_are w) as [Sizes Steps]; [lia|].
    unfold backward. evaluate; [lia | exact Sizes | one_hub_each |]. unfold assignment. rewrite <- Steps.
    change (enumerate _ 1) with (enumerate with_hubs 1). rewrite with_hubs_is, enumerate_range, from_one.
    generalize (range n). induction l as [|x l IH]; [easy|]. cbn [map filter fst snd]. rewrite Z.add_simpl_l, <- IH.
    unfold all_but_first. now destruct (contains _ _).
  Qed.
End Code.

Theorem proof : three_sat_directed_cycle build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n clauses] Allowed. eexists. split; [now apply build_is|].
  split; [now apply is_allowed|]. split; [easy|]. split; [|split; [|easy]].
  - intros w ?. eexists. split; [now apply forward_is | now apply forward_works].
  - intros w ?. eexists. split; [now apply backward_is | now apply backward_works].
Qed.
