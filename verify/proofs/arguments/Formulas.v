(** What the two reductions from 3-SAT share. Both give x_(i+1) the position 2i, and "not" 2i + 1. *)

From UpMCLP Require Export Running.

Definition vertex_of (literal : Z) := 2 * (Z.abs literal - 1) + Z.b2z (literal <? 0).
Definition taken (chosen : list Z) (p : Z) := Z.b2z (contains chosen p).
Definition assignment n (chosen : list Z) :=
  map (fun i => i + 1) (filter (fun i => contains chosen (2 * i)) (range n)).

Lemma vertex_cases l : l < 0 /\ vertex_of l = 2 * (- l - 1) + 1 \/ 0 <= l /\ vertex_of l = 2 * (l - 1).
Proof. unfold vertex_of. destruct (Z.ltb_spec l 0); cbn [Z.b2z]; lia. Qed.
Lemma taken_cases w p : In p w /\ taken w p = 1 \/ ~ In p w /\ taken w p = 0.
Proof. unfold taken. destruct (contains_spec w p); auto. Qed.
Lemma taken_range w p : 0 <= taken w p <= 1.
Proof. destruct (taken_cases w p); lia. Qed.

Lemma sum_taken n w (f : Z -> Z) : picks n w -> sum w f = sum (range n) (fun p => taken w p * f p).
Proof. intros [D In]. symmetry. apply sum_part; auto. now intros p ?%In%in_range. Qed.
Lemma sum_double n (f : Z -> Z) : 0 <= n -> sum (range (2 * n)) f = sum (range n) (fun i => f (2 * i) + f (2 * i + 1)).
Proof. intros. rewrite range_double, sum_flat by easy. apply sum_ext. intros. rewrite !sum_cons, sum_nil. lia. Qed.

Lemma assignment_accepted n clauses w : allowed THREE_SAT (Build_Formula n clauses) ->
  (forall i, 0 <= i < n -> taken w (2 * i) + taken w (2 * i + 1) = 1) ->
  (forall c, In c clauses -> exists l, In l c /\ In (vertex_of l) w) ->
  accepts THREE_SAT (Build_Formula n clauses) (assignment n w).
Proof.
  intros [N Valid]%formula_says One Some.
  assert (forall x, In x (assignment n w) <-> 1 <= x <= n /\ In (2 * (x - 1)) w) as Members.
  { intros x. unfold assignment. rewrite in_map_iff. split.
    - intros (i & <- & [?%in_range ?%contains_says]%filter_In). rewrite Z.add_simpl_r. split; [lia | easy].
    - exists (x - 1). rewrite filter_In, in_range, contains_says. repeat split; tauto || lia. }
  split; [apply distinct_map; [lia | now apply NoDup_filter]|]. split; [now intros x ?%Members|].
  intros c C. destruct (Some c C) as (l & L & In). exists l. split; [easy|]. apply (Valid c C) in L.
  unfold is_true. rewrite !Members. destruct (vertex_cases l) as [[? E]|[? E]]; rewrite E in In.
  - right. split; [easy|]. intros [_ ?]. specialize (One (- l - 1) ltac:(lia)).
    destruct (taken_cases w (2 * (- l - 1))), (taken_cases w (2 * (- l - 1) + 1)); tauto || lia.
  - left. repeat split; easy || lia.
Qed.
