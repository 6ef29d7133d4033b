(** reductions/sat_vertex_cover.py computes what VertexCoverProof.v reasons about. *)

From UpMCLP Require Import Timing VertexCoverProof SatVertexCoverPython.

Lemma build_time : builds_quickly THREE_SAT VERTEX_COVER build Timed.build.
Proof. polynomial_time. Qed.

Lemma numbering clauses first so_far body :
  (forall first so_far c, body (tt, first, so_far) c = Some (tt, first + size c, so_far ++ [enumerate c first])) ->
  loop clauses (tt, first, so_far) body = Some (tt, first + sum clauses size, so_far ++ corners clauses first).
Proof.
  intros E. revert first so_far. induction clauses; intros; cbn [loop corners]; [now rewrite Z.add_0_r, app_nil_r|].
  rewrite E. run. now rewrite IHclauses, sum_cons, Z.add_assoc, <- app_assoc.
Qed.
Ltac number_the_corners n clauses :=
  apply bind_some with (corners clauses (2 * n)); [next (apply numbering; intros; alike); cbn [app]; alike|].
Ltac vertex l := unfold vertex_of; destruct (Z.leb_spec 0 l), (Z.ltb_spec l 0); cbn [negb Z.b2z]; alike.

Section Code.
  Context (n : Z) (clauses : list (list Z)) (Allowed : allowed THREE_SAT (Build_Formula n clauses)).

  Lemma build_is : build (Build_Formula n clauses) = Some (graph n clauses).
  Proof.
    unfold build. start. unfold range_from. replace (_ - 1) with n by lia.
    next (rewrite gather_after; apply (gather_map (fun i => (2 * i, 2 * i + 1)))).
    { intros i ?%in_range. run. destruct (Z.leb_spec 0 (1 + i)), (Z.leb_spec 0 (- (1 + i))); cbn [negb Z.b2z]; alike. }
    number_the_corners n clauses. next (apply (loop_appends clause_edges)).
    { intros so_far c _. next (apply (gather_map fst)); [now intros []|].
      next (apply (gather_map (fun x => (fst x, vertex_of (snd x))))); [intros [a l] _; run; vertex l|].
      now rewrite <- app_assoc. }
    do 2 next each. rewrite bind_last, !sum_of_map. apply made; [exact (is_allowed _ _ Allowed)|].
    unfold graph, vertices, least. alike.
  Qed.

  Lemma forward_is t : accepts THREE_SAT (Build_Formula n clauses) t ->
    forward (Build_Formula n clauses) t = Some (cover n clauses t).
  Proof.
    intros Accepted. unfold forward. start. unfold range_from. replace (_ - 1) with n by lia.
    apply bind_some with (holds n t).
    { rewrite gather_after. apply gather_map. intros i _. now destruct (contains t _). }
    next (apply (gather_map vertex_of)); [intros l _; run; vertex l|].
    number_the_corners n clauses. next (apply (loop_appends (kept n t))); [|easy].
    intros so_far c (x & _ & _ & First & Out)%(left_out _ _ Allowed t Accepted).
    next (apply (gather_filter (fun x => contains (holds n t) (snd x)) fst)); [now intros []|].
    next (exact First). unfold kept. rewrite Out.
    next (apply (gather_filter (fun y => negb (fst y =? fst x)) fst)); [now intros [] | easy].
  Qed.

  Lemma backward_is w : backward (Build_Formula n clauses) w = Some (assignment n w).
  Proof.
    unfold backward. start. unfold range_from. replace (_ - 1) with n by lia. rewrite bind_last, gather_after.
    apply gather_filter. intros i ?%in_range. run. rewrite (proj2 (Z.leb_le 0 _)) by lia. cbn [negb Z.b2z].
    match goal with |- context [contains w ?p] => replace p with (2 * i) by lia end. destruct (contains w _); alike.
  Qed.
End Code.

Theorem proof : sat_vertex_cover build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n clauses] Allowed. eexists. split; [now apply build_is|].
  split; [now apply is_allowed|]. split; [easy|]. split; [|split; [|easy]].
  - intros t ?. eexists. split; [now apply forward_is | now apply forward_works].
  - intros w ?. eexists. split; [apply backward_is | now apply backward_works].
Qed.
