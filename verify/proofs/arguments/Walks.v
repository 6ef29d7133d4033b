(** What holds of walks and of coverage on every network. *)

From UpMCLP Require Export Sums.

Definition bounded (I : instance R) (delta : nat -> R) : Prop :=
  forall e, (e < edges I)%nat -> 0 <= delta e <= max_upgrade I e.

Lemma joins_back I e a b : joins I e a b -> joins I e b a.
Proof. unfold joins. tauto. Qed.

Lemma joins_ends I e a b a' b' :
  joins I e a b -> joins I e a' b' -> a = a' /\ b = b' \/ a = b' /\ b = a'.
Proof. unfold joins. lia. Qed.

Lemma walk_on I delta a b c e d d' :
  walk I delta a b d -> joins I e b c -> d' = d + (len I e - delta e) -> walk I delta a c d'.
Proof. intros ? ? ->. econstructor; eauto. Qed.

(** If no edge climbs more than its length, then no walk does. *)
Lemma walk_climbs I delta (height : nat -> R) :
  (forall e a b, joins I e a b -> height b <= height a + (len I e - delta e)) ->
  forall a b d, walk I delta a b d -> height b <= height a + d.
Proof. intros E a b d. induction 1 as [|b c e d _ ? J%E]; lra. Qed.

Lemma one_site I S : feasible I S -> facilities I = 1%nat ->
  exists site, sites S = [site] /\ (site < nodes I)%nat.
Proof.
  intros (_ & L & B & _) P. rewrite P in L. destruct (sites S) as [|s [|]]; try easy.
  exists s. cbn in B. auto.
Qed.

Section WellFormed.
  Context {I : instance R} (WF : well_formed I).

  Lemma joins_nodes e a b : joins I e a b -> (a < nodes I /\ b < nodes I)%nat.
  Proof. intros [E ?]. apply WF in E. lia. Qed.
  Lemma weight_nonneg v : (v < nodes I)%nat -> 0 <= weight I v.
  Proof. apply WF. Qed.
  Lemma cost_positive e : (e < edges I)%nat -> 0 < cost I e.
  Proof. apply WF. Qed.

  Lemma some_solution : exists X, feasible I X.
  Proof.
    exists {| sites := below (facilities I); upgrade _ := 0 |}.
    destruct WF as (Edges & _ & _ & ? & ?). repeat apply conj; fields; auto.
    - apply below_size.
    - intros s ?%in_below. lia.
    - intros e ?%Edges. lra.
    - unfold spend. rewrite total_zero; auto. intros. lra.
  Qed.

  Lemma site_covered S v : In v (sites S) -> covered I S v.
  Proof. exists v, 0. repeat split; [auto | constructor | apply WF]. Qed.

  Lemma covers_at_least S l : NoDup l ->
    (forall v, In v l -> (v < nodes I)%nat /\ covered I S v) ->
    total l (weight I) <= covered_weight I S.
  Proof.
    intros D C. rewrite <- (total_part l (below (nodes I))); auto.
    - apply total_le. intros v ?%in_below%weight_nonneg. pose proof (C v). whens; try lra. tauto.
    - intros v [? _]%C. auto.
  Qed.

  Context {delta : nat -> R} (B : bounded I delta).

  Lemma new_length_nonneg e : (e < edges I)%nat -> 0 <= len I e - delta e.
  Proof. intros E. pose proof (B e E). apply WF in E. lra. Qed.

  Lemma walk_nonneg a b d : walk I delta a b d -> 0 <= d.
  Proof. induction 1 as [|b c e d _ ? [?%new_length_nonneg _]]; lra. Qed.

  (** A walk into a set of nodes enters it over an edge that is no longer than the walk. *)
  Lemma walk_enters (inside : nat -> Prop) a b d : walk I delta a b d -> ~ inside a -> inside b ->
    exists e x y, joins I e x y /\ ~ inside x /\ inside y /\ len I e - delta e <= d.
  Proof.
    induction 1 as [|b c e d W IH J]; intros Out In; [tauto|].
    pose proof (walk_nonneg _ _ _ W). pose proof (new_length_nonneg e (proj1 J)).
    destruct (classic (inside b)).
    - destruct IH as (e' & x & y & ? & ? & ? & ?); auto. exists e', x, y. do 3 (split; auto). lra.
    - exists e, b, c. do 3 (split; auto). lra.
  Qed.

  Lemma spend_part l : NoDup l -> (forall e, In e l -> (e < edges I)%nat) ->
    total l (fun e => cost I e * delta e) <= spend I delta.
  Proof.
    intros D L. apply total_incl; auto.
    - intros e ?%L. auto.
    - intros e E%in_below. pose proof (cost_positive e E). apply B in E. nra.
  Qed.

  (** On a star, a walk that leaves or reaches a satellite is no shorter than its edge. *)
  Lemma star_walk a b d e : is_star I -> walk I delta a b d -> a <> b -> a = S e \/ b = S e ->
    len I e - delta e <= d.
  Proof.
    intros [_ Star] W ? [-> | ->].
    - destruct (walk_enters (fun v => v <> S e) _ _ _ W) as (e' & x & y & J & ? & ? & ?); auto.
      pose proof (joins_ends _ _ _ _ _ _ J (Star _ (proj1 J))). now replace e with e' by lia.
    - destruct (walk_enters (fun v => v = S e) _ _ _ W) as (e' & x & y & J & ? & ? & ?); auto.
      pose proof (joins_ends _ _ _ _ _ _ J (Star _ (proj1 J))). now replace e with e' by lia.
  Qed.
End WellFormed.

Lemma feasible_bounded {I S} : feasible I S -> bounded I (upgrade S).
Proof. intros F. exact (proj1 (proj2 (proj2 (proj2 F)))). Qed.

(** With unit weights, a threshold of n asks for every node. *)
Lemma covers_everything I X : (forall v, weight I v = 1) ->
  INR (nodes I) <= covered_weight I X <-> forall v, (v < nodes I)%nat -> covered I X v.
Proof.
  intros One. unfold covered_weight.
  replace (INR (nodes I)) with (total (below (nodes I)) (fun _ => 1))
    by (rewrite total_const, below_size; lra).
  split.
  - intros All v V%in_below.
    apply (total_term _ _ (fun v => 1 - when (covered I X v) (weight I v))) in V.
    + rewrite total_minus, One in V. revert V. whens; [easy|lra].
    + intros u _. rewrite One. whens; lra.
  - intros All. apply total_le. intros v ?%in_below%All. rewrite One. whens; [lra|easy].
Qed.

(** If no edge climbs or falls more than its length, then no walk does. *)
Lemma walk_heights I delta (height : nat -> R) :
  (forall e, (e < edges I)%nat ->
     - (len I e - delta e) <= height (target I e) - height (source I e) <= len I e - delta e) ->
  forall a b d, walk I delta a b d -> - d <= height b - height a <= d.
Proof. intros E a b d. induction 1 as [|b c e d _ ? [?%E [[<- <-]|[<- <-]]]]; lra. Qed.
