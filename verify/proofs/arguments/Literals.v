(** The helpers of reductions/literals.py, and what the reductions from formulas need of them. *)

From UpMCLP Require Export Evaluating.

Definition holds (t : list Z) l := if negb (l <=? 0) then contains t l else negb (contains t (- l)).
Definition occurrences (clauses : list (list Z)) :=
  flat_map (fun c => map (fun l : Z => (fst c, l)) (snd c)) (enumerate clauses 0).
Definition first_true t (clause : list Z) := hd 0 (filter (holds t) clause).
Definition true_occurrences clauses t := map (fun c => (fst c, first_true t (snd c))) (enumerate clauses 0).

Lemma holds_if t l : is_true t l -> holds t l = true.
Proof.
  unfold holds. intros [[? ?%contains_says]|[? Out]]; destruct (Z.leb_spec l 0); try (easy || lia).
  now destruct (contains_spec t (- l)).
Qed.
Lemma holds_only_if t l : l <> 0 -> holds t l = true -> is_true t l.
Proof.
  unfold holds, is_true. destruct (Z.leb_spec l 0); cbn [negb]; intros ?.
  - destruct (contains_spec t (- l)); [easy|]. right. split; [lia | easy].
  - intros ?%contains_says. now left.
Qed.
Lemma not_both t l : is_true t l -> ~ is_true t (- l).
Proof. unfold is_true. rewrite Z.opp_involutive. intros [[]|[]] [[]|[]]; tauto || lia. Qed.

Lemma in_occurrences clauses o :
  In o (occurrences clauses) <-> 0 <= fst o < size clauses /\ In (snd o) (entry [] clauses (fst o)).
Proof.
  unfold occurrences. rewrite (enumerate_out []), flat_after, in_flat_map. cbn [fst snd Z.add]. split.
  - now intros (j & ?%in_range & (l & <- & ?)%in_map_iff).
  - destruct o as [j l]. intros [?%in_range ?]. exists j. auto using in_map.
Qed.
Lemma in_true_occurrences clauses t o : In o (true_occurrences clauses t) <->
  0 <= fst o < size clauses /\ snd o = first_true t (entry [] clauses (fst o)).
Proof.
  unfold true_occurrences. rewrite (enumerate_out []), map_map, in_map_iff. cbn [fst snd Z.add]. split.
  - now intros (j & <- & ?%in_range).
  - destruct o as [j l]. cbn [fst snd]. intros [?%in_range ->]. now exists j.
Qed.

Section Formula.
  Context {n : Z} {clauses : list (list Z)} (Allowed : allowed THREE_SAT (Build_Formula n clauses)).

  Lemma has_a_variable : 1 <= n.
  Proof. now apply formula_says in Allowed. Qed.
  Lemma literal_within c l : In c clauses -> In l c -> 1 <= Z.abs l <= n.
  Proof. intros [_ Each]%(proj1 (formula_says _ _) Allowed) ?%Each. lia. Qed.
  Lemma occurrence_within o : In o (occurrences clauses) -> 0 <= fst o < size clauses /\ 1 <= Z.abs (snd o) <= n.
  Proof. intros [J L]%in_occurrences. split; [easy | exact (literal_within _ _ (entry_in _ _ _ J) L)]. Qed.
  Lemma occurrences_differ : NoDup (occurrences clauses).
  Proof.
    unfold occurrences. rewrite (enumerate_out []), flat_after. cbn [fst snd Z.add]. apply distinct_flat; [easy | |].
    - intros j [[? _] _]%in_range%(entry_in [])%(proj1 (formula_says _ _) Allowed).
      now apply distinct_map; [congruence|].
    - now intros i j o _ _ (? & <- & _)%in_map_iff (? & [=] & _)%in_map_iff.
  Qed.

  (** The variables that pass a test satisfy the formula, if each clause has a literal that agrees. *)
  Lemma satisfied_by (p : Z -> bool) :
    (forall j, 0 <= j < size clauses ->
       exists l, In l (entry [] clauses j) /\ (0 < l -> p l = true) /\ (l < 0 -> p (- l) <> true)) ->
    satisfies n clauses (filter p (range_from 1 (n + 1))).
  Proof.
    intros Each. split; [apply NoDup_filter, distinct_map; [lia | easy]|].
    split; [intros x ?; open_members; lia|]. intros c C. destruct (in_entry [] _ _ C) as (j & J & E).
    destruct (Each j J) as (l & L & Positive & Negative). rewrite E in L. exists l. split; [easy|].
    pose proof (literal_within c l C L). unfold is_true. rewrite !filter_In, !in_range_from.
    destruct (Z.lt_ge_cases 0 l); [left; repeat split; auto; lia | right; split; [lia|]].
    intros [_ ?]. apply Negative; [lia | easy].
  Qed.

  Context {t : list Z} (Satisfies : satisfies n clauses t).

  Lemma first_true_facts c : In c clauses ->
    filter (holds t) c <> [] /\ In (first_true t c) c /\ is_true t (first_true t c).
  Proof.
    intros C. destruct (proj2 (proj2 Satisfies) c C) as (l & L & True%holds_if).
    destruct (first_kept 0 _ _ _ L True) as (? & First & ?). do 2 (split; [easy|]).
    pose proof (literal_within _ _ C First). apply holds_only_if; [unfold first_true; lia | easy].
  Qed.
  Lemma has_a_true_literal c : In c (enumerate clauses 0) -> filter (holds t) (snd c) <> [].
  Proof. intros [? <-]%(in_enumerate []). apply first_true_facts, entry_in. lia. Qed.
  Lemma true_occurrence o : In o (true_occurrences clauses t) -> In o (occurrences clauses) /\ is_true t (snd o).
  Proof.
    rewrite in_occurrences. intros [J ->]%in_true_occurrences.
    now destruct (first_true_facts _ (entry_in [] _ _ J)).
  Qed.
End Formula.
