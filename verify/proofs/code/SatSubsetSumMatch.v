(** reductions/sat_subset_sum.py computes what SubsetSumProof.v reasons about. *)

From UpMCLP Require Import Timing SubsetSumProof SatSubsetSumPython.

Lemma build_time : builds_quickly THREE_SAT SUBSET_SUM build Timed.build.
Proof. polynomial_time. Qed.

Section Code.
  Context (n : Z) (clauses : list (list Z)) (Allowed : allowed THREE_SAT (Build_Formula n clauses)).
  Notation m := (size clauses).

  Lemma build_is : build (Build_Formula n clauses) = Some (Build_SubsetSum (numbers n clauses) (goal n clauses)).
  Proof.
    pose proof (counts _ _ Allowed). unfold build. start.
    next (rewrite range_reversed, gather_after by lia; apply (gather_map (of_variable n clauses))).
    { intros i ?%in_range. rewrite power_some by lia. run. unfold of_variable. alike. }
    next (rewrite range_reversed, gather_after by lia; apply (gather_map (of_clause clauses))).
    { intros j ?%in_range. now rewrite power_some by lia. }
    apply bind_some with (map (fun j => (of_clause clauses j, entry [] clauses j)) (range m)).
    { now rewrite <- zip_maps, <- entries_out. }
    next (rewrite enumerate_range, loop_after;
          apply (loop_appends (fun i => [number n clauses i (1 + i); number n clauses i (- (1 + i))]))).
    { intros so_far i _. next (apply (loop_appends (fun l => [number n clauses i l]))); [|easy].
      intros ? l _. next (rewrite gather_after; apply (gather_filter (fun j => contains (entry [] clauses j) l)
        (of_clause clauses))); [easy|].
      rewrite sum_of_map. unfold number. alike. }
    next (rewrite loop_after; apply (loop_appends (fun j => [of_clause clauses j; 2 * of_clause clauses j]))).
    { intros. alike. }
    rewrite bind_last, !sum_of_map. apply made; [exact (is_allowed _ _ Allowed) | unfold goal; alike].
  Qed.

  Lemma forward_is t : accepts THREE_SAT (Build_Formula n clauses) t ->
    forward (Build_Formula n clauses) t = Some (chosen n clauses t).
  Proof.
    pose proof (counts _ _ Allowed). intros Accepted. unfold forward, chosen. start. next each.
    rewrite range_plus, flat_map_app, flat_after by lia. set (pair := of_pairs _ _).
    next (rewrite (enumerate_out []), loop_after; apply (loop_appends (fun j => pair (n + j)))).
    - intros so_far j J%in_range. next (apply (gather_map (holds t))); [easy|].
      unfold pair, of_pairs. rewrite (proj2 (Z.ltb_ge _ _)), Z.add_simpl_l, sum_of_map, Z.add_0_l by lia.
      fold (missing clauses t j). destruct (missing_range _ _ Allowed t Accepted j J) as [-> | [-> | ->]];
        next reflexivity; cbn [Z.eqb Pos.eqb negb app]; alike.
    - do 2 f_equal. rewrite <- flat_single. apply flat_alike. intros i ?%in_range. unfold pair, of_pairs.
      rewrite (proj2 (Z.ltb_lt _ _)) by easy. rewrite ?(Z.add_comm 1 i).
      destruct (contains t _); cbn [negb Z.b2z app]; alike.
  Qed.

  Lemma backward_is w : backward (Build_Formula n clauses) w = Some (assignment n w).
  Proof. unfold backward. start. rewrite bind_last. apply gather_filter. intros. apply keep_alike; alike. Qed.
End Code.

Theorem proof : sat_subset_sum build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n clauses] Allowed. eexists. split; [now apply build_is|].
  split; [now apply is_allowed|]. split; [easy|]. split; [|split; [|easy]].
  - intros t ?. eexists. split; [now apply forward_is | now apply forward_works].
  - intros w ?. eexists. split; [apply backward_is | now apply backward_works].
Qed.
