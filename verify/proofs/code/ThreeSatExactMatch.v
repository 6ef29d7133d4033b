(** reductions/three_sat_exact.py is a reduction. *)

From UpMCLP Require Import Timing Literals ThreeSatExactPython.

Lemma build_time : builds_quickly THREE_SAT EXACT_THREE_SAT build Timed.build.
Proof. polynomial_time. Qed.

Definition always_true (c : list Z) := any_of (map (fun l => contains c (- l)) c).
Lemma always_true_says c : always_true c = true <-> exists l, In l c /\ In (- l) c.
Proof.
  unfold always_true, any_of. rewrite existsb_exists. split.
  - intros (? & (l & <- & ?)%in_map_iff & ?%contains_says). eauto.
  - intros (l & L & ?%contains_says). exists (contains c (- l)).
    now split; [apply (in_map (fun l => contains c (- l)))|].
Qed.

Definition all_false p q r :=
  [[-p; q; r]; [p; -q; r]; [p; q; -r]; [-p; -q; r]; [-p; q; -r]; [p; -q; -r]; [-p; -q; -r]].

Section Code.
  Context n clauses (Allowed : allowed THREE_SAT (Build_Formula n clauses)).
  Notation source := (Build_Formula n clauses).
  Notation p := (n + 1).

  Definition filled_up (c : list Z) := c ++ map (fun i => p + i) (range (3 - size c)) ++ [].
  Definition exact_clauses :=
    map filled_up (filter (fun c => negb (always_true c)) clauses) ++ all_false p (p + 1) (p + 2).
  Notation built := (Build_Formula (n + 3) exact_clauses).

  Lemma of_the_seven c : In c (all_false p (p + 1) (p + 2)) -> map Z.abs c = [p; p + 1; p + 2] /\ exists l,
    In l c /\ l < 0.
  Proof.
    pose proof (has_a_variable Allowed). assert (Z.abs p = p /\ Z.abs (p + 1) = p + 1 /\ Z.abs (p + 2) = p + 2)
      as (P & Q & R) by lia.
    assert (-p < 0 /\ -(p + 1) < 0 /\ -(p + 2) < 0) as (? & ? & ?) by lia.
    unfold all_false. intros ?. open_members; subst c; cbn [map In]; rewrite ?Z.abs_opp, P, Q, R; eauto 7.
  Qed.

  Lemma is_exact c : In c exact_clauses ->
    size c = 3 /\ NoDup (map Z.abs c) /\ forall x, In x (map Z.abs c) -> 1 <= x <= n + 3.
  Proof.
    pose proof (has_a_variable Allowed).
    intros [(old & <- & [C Kept]%filter_In)%in_map_iff|[Variables _]%of_the_seven]%in_app_or.
    - destruct (proj2 (proj1 (formula_says _ _) Allowed) old C) as [[D Short] Within]. pose proof (size_sign old).
      unfold filled_up. rewrite app_nil_r, size_app, size_map, size_range, map_app by lia. split; [lia|]. split.
      + apply distinct_app. split; [|split].
        * apply distinct_on; [|easy]. intros a b A B ?. assert (a = b \/ b = - a) as [| ->] by lia; [easy|].
          rewrite (proj2 (always_true_says old)) in Kept; [easy | eauto].
        * rewrite map_map. apply distinct_on; [|easy]. intros i j ?%in_range ?%in_range. lia.
        * intros x (l & <- & ?%Within)%in_map_iff ?. open_members. lia.
      + intros x [(l & <- & ?%Within)%in_map_iff|?]%in_app_or; open_members; lia.
    - rewrite <- (size_map Z.abs), Variables. split; [easy|]. split; [|intros; open_members; lia].
      repeat constructor; intros ?; open_members; lia.
  Qed.

  Lemma is_allowed : allowed EXACT_THREE_SAT built.
  Proof.
    pose proof (has_a_variable Allowed). split; [|now intros c ?%is_exact]. apply formula_says. split; [lia|].
    intros c (? & ?%NoDup_map_inv & Within)%is_exact. split; [split; [easy | lia]|].
    intros l ?%(in_map Z.abs)%Within. lia.
  Qed.

  Lemma build_is : build source = Some built.
  Proof. unfold build. evaluate. now apply made; [apply is_allowed|]. Qed.
  Lemma forward_is w : forward source w = Some w.
  Proof. unfold forward. evaluate. Qed.
  Lemma backward_is w : backward source w = Some w.
  Proof. unfold backward. evaluate. Qed.

  Lemma forward_works t : accepts THREE_SAT source t -> accepts EXACT_THREE_SAT built t.
  Proof.
    intros (D & Within & Each). split; [easy|]. split; [intros x ?%Within; lia|].
    intros c [(old & <- & [(l & ? & ?)%Each _]%filter_In)%in_map_iff|(Variables & l & L & ?)%of_the_seven]%in_app_or.
    - exists l. unfold filled_up. auto with datatypes.
    - exists l. split; [easy|]. right. split; [easy|]. intros ?%Within.
      apply (in_map Z.abs) in L. rewrite Variables in L. open_members; lia.
  Qed.

  (** If some new variable is true, then the clause that denies just the true ones is false. *)
  Lemma new_are_false t x : accepts EXACT_THREE_SAT built t -> In x t -> x <= n.
  Proof.
    pose proof (has_a_variable Allowed). intros (_ & Within & Each) X.
    set (denied y := if contains t y then - y else y).
    destruct (Z.le_gt_cases x n); [easy|]. pose proof (Within x X). apply contains_says in X.
    destruct (Each [denied p; denied (p + 1); denied (p + 2)]) as (l & L & True).
    - apply in_or_app. right. unfold denied, all_false.
      assert (x = p \/ x = p + 1 \/ x = p + 2) as Which by lia. clear - X Which.
      destruct (contains t p) eqn:P, (contains t (p + 1)) eqn:Q, (contains t (p + 2)) eqn:R; cbn [In]; auto 8.
      destruct Which as [|[|]]; congruence.
    - assert (exists y, 0 < y /\ denied y = l) as (y & ? & <-) by (open_members; eexists; (split; [|exact L]); lia).
      unfold denied, is_true in True. destruct (contains_spec t y); rewrite ?Z.opp_involutive in True;
        destruct True as [[]|[]]; easy || lia.
  Qed.

  Lemma backward_works t : accepts EXACT_THREE_SAT built t -> accepts THREE_SAT source t.
  Proof.
    intros Accepted. pose proof (fun x => new_are_false t x Accepted) as Old. destruct Accepted as (D & Within & Each).
    split; [easy|]. split; [intros x X; generalize (Within x X) (Old x X); lia|]. intros c C.
    destruct (always_true c) eqn:Always.
    - apply always_true_says in Always as (l & L & Opposite). pose proof (literal_within Allowed c l C L).
      destruct (holds t l) eqn:Holds; [exists l | exists (- l)]; (split; [easy|]); (apply holds_only_if; [lia|]);
        [easy|].
      unfold holds in *. rewrite Z.opp_involutive.
      destruct (Z.leb_spec l 0), (Z.leb_spec (- l) 0); try lia; cbn [negb] in *;
        [now apply negb_false_iff | now rewrite Holds].
    - destruct (Each (filled_up c)) as (l & L & True);
        [apply in_or_app; left; apply in_map, filter_In; now rewrite Always|].
      exists l. split; [|easy]. pose proof (has_a_variable Allowed). unfold filled_up in L. open_members; [easy|].
      destruct True as [[_ ?%Old]|[]]; lia.
  Qed.
End Code.

Theorem proof : three_sat_exact build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n clauses] Allowed. eexists. split; [now apply build_is|].
  split; [now apply is_allowed|]. split; [easy|]. split; [|split; [|easy]].
  - intros w ?. eexists. split; [now apply forward_is | now apply forward_works].
  - intros w ?. eexists. split; [now apply backward_is | now apply backward_works].
Qed.
