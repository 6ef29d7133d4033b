(** reductions/independent_set_clique.py is a reduction. *)

From UpMCLP Require Import Timing Graphs IndependentSetCliquePython.

Lemma build_time : builds_quickly INDEPENDENT_SET CLIQUE build Timed.build.
Proof. polynomial_time. Qed.

Section Code.
  Context n edges k (Allowed : allowed INDEPENDENT_SET (Build_IndependentSet n edges k)).
  Notation source := (Build_IndependentSet n edges k).

  Definition complement := pairs_where n (fun b a => negb (contains (neighbours edges b) a)).
  Notation built := (Build_Clique n complement k).

  Lemma joined_in_complement a b : 0 <= a < n -> 0 <= b < n -> joined complement a b <-> a <> b /\ ~ joined edges a b.
  Proof.
    intros. unfold joined at 1, complement. rewrite !in_pairs_where. pose proof (joined_back edges a b).
    destruct (neighbour_spec edges a b), (neighbour_spec edges b a); try tauto; cbn [negb].
    - split; [now intros [|] | easy].
    - split; [intros ?; split; [lia | easy] | intros [? _]; lia].
  Qed.

  Lemma is_allowed : allowed CLIQUE built.
  Proof.
    apply sized_says in Allowed as [[? _] ?]. apply sized_says. split; [|easy]. split; [easy|].
    intros a b ?%in_pairs_where. lia.
  Qed.

  Lemma build_is : build source = Some built.
  Proof. unfold build. evaluate. now apply made; [exact is_allowed|]. Qed.
  Lemma forward_is w : forward source w = Some w.
  Proof. unfold forward. evaluate. Qed.
  Lemma backward_is w : backward source w = Some w.
  Proof. unfold backward. evaluate. Qed.

  Lemma forward_works w : accepts INDEPENDENT_SET source w -> accepts CLIQUE built w.
  Proof.
    intros (Picks & Many & Apart). do 2 (split; [easy|]). intros a A b B.
    destruct (Z.eq_dec a b); [now left | right]. apply joined_in_complement; try now apply Picks. auto.
  Qed.
  Lemma backward_works w : accepts CLIQUE built w -> accepts INDEPENDENT_SET source w.
  Proof.
    apply sized_says in Allowed as [Proper _]. intros (Picks & Many & Near). do 2 (split; [easy|]). intros a A b B Edge.
    destruct (joined_within a b Proper Edge) as (? & ? & ?). now destruct (Near a A b B) as [|?%joined_in_complement].
  Qed.
End Code.

Theorem proof : independent_set_clique build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n edges k] Allowed. eexists. split; [now apply build_is|].
  split; [now apply is_allowed|]. split; [easy|]. split; [|split; [|easy]].
  - intros w ?. eexists. split; [now apply forward_is | now apply forward_works].
  - intros w ?. eexists. split; [now apply backward_is | now apply backward_works].
Qed.
