(** reductions/vertex_cover_set_cover.py is a reduction. *)

From UpMCLP Require Import Timing VertexCoverSetCoverPython.

Lemma build_time : builds_quickly VERTEX_COVER SET_COVER build Timed.build.
Proof. polynomial_time. Qed.

Lemma append_to_row {A} (row : Z -> list A) n a x : 0 <= a < n ->
  append_to (map row (range n)) a x = Some (map (fun v => if v =? a then row v ++ [x] else row v) (range n)).
Proof.
  intros. unfold append_to. rewrite size_map, size_range, (proj2 (among_says _ _)) by lia.
  now rewrite enumerate_range, map_map.
Qed.

Section Code.
  Context n edges k (Allowed : allowed VERTEX_COVER (Build_VertexCover n edges k)).
  Notation m := (size edges).
  Notation ends := (entry (0, 0) edges).

  Definition touching count v := filter (fun e => (v =? fst (ends e)) || (v =? snd (ends e))) (range count).
  Definition family := Build_SetCover m (map (touching m) (range n)) k.

  Lemma in_touching v e : In e (touching m v) <-> 0 <= e < m /\ (v = fst (ends e) \/ v = snd (ends e)).
  Proof. unfold touching. now rewrite filter_In, in_range, orb_true_iff, !Z.eqb_eq. Qed.

  Lemma is_allowed : allowed SET_COVER family.
  Proof.
    apply vertex_cover_says in Allowed. apply set_cover_says. split; [now split; [apply size_sign|]|].
    intros s (v & <- & _)%in_map_iff. split; [now apply NoDup_filter | now intros e ?%in_touching].
  Qed.

  Lemma build_is : build (Build_VertexCover n edges k) = Some family.
  Proof.
    destruct (proj1 (vertex_cover_says _ _ _) Allowed) as [? Each]. unfold build. start. next each.
    next (rewrite (enumerate_out (0, 0)), loop_after; apply (loop_range (fun e => (tt, map (touching e) (range n))))).
    - apply size_sign.
    - easy.
    - intros e E. specialize (Each _ (entry_in (0, 0) _ _ E)). unfold touching at 2.
      destruct (ends e) as [a b] eqn:Ends. cbn [fst snd] in Each. do 2 next (now apply append_to_row).
      do 2 f_equal. apply map_ext. intros v. rewrite range_last, filter_app by easy. cbn [filter]. rewrite Ends. run.
      destruct (Z.eqb_spec v a), (Z.eqb_spec v b); cbn [orb]; rewrite ?app_nil_r; alike.
    - rewrite bind_last. apply made; [exact is_allowed | unfold family; alike].
  Qed.

  Lemma forward_is x w : forward x w = Some w.
  Proof. unfold forward. now start. Qed.

  Lemma backward_is x w : backward x w = Some w.
  Proof. unfold backward. now start. Qed.

  Lemma same_witnesses w : accepts SET_COVER family w <-> accepts VERTEX_COVER (Build_VertexCover n edges k) w.
  Proof.
    apply vertex_cover_says in Allowed. cbn [accepts SET_COVER VERTEX_COVER listing family].
    rewrite size_map, size_range by easy. split; intros (Picks & ? & All); do 2 (split; [easy|]).
    - intros a b (e & (v & V & In)%All & Ends)%(in_entry (0, 0)). rewrite entry_range in In by now apply Picks.
      apply in_touching in In. rewrite Ends in In. destruct In as [_ [->| ->]]; auto.
    - intros e E. pose proof (entry_in (0, 0) _ _ E) as In. destruct (ends e) as [a b] eqn:Ends.
      destruct (All a b In) as [V|V]; eexists; (split; [exact V|]);
        rewrite entry_range, in_touching, Ends by (now apply Picks); auto.
  Qed.
End Code.

Theorem proof : vertex_cover_set_cover build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n edges k] Allowed. eexists. split; [now apply build_is|].
  split; [now apply is_allowed|]. split; [easy|]. split; [|split; [|easy]].
  - intros w ?. exists w. now rewrite forward_is, same_witnesses.
  - intros w ?. exists w. now rewrite backward_is, <- same_witnesses.
Qed.
