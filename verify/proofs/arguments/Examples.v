(** The premises of each theorem can be met, so none of them is true for want of cases. *)

From UpMCLP Require Import Walks Statements.

(** Three nodes, and m edges of length 3 that can each be shortened by 1. *)
Definition small (m : nat) (from to : nat -> nat) (p : nat) : instance Z := {|
  nodes := 3; edges := m; source := from; target := to;
  len _ := 3%Z; max_upgrade _ := 1%Z; cost _ := 1%Z; weight _ := 1%Z;
  radius := 2%Z; budget := 1%Z; facilities := p
|}.

Lemma small_formed m from to p : (1 <= p <= 3)%nat ->
  (forall e, e < m -> from e < 3 /\ to e < 3)%nat -> well_formed (as_real (small m from to p)).
Proof. intros ? Ends. unfold well_formed. cbn. repeat split; intros; try lra; try lia; now apply Ends. Qed.

Lemma small_data m from to p : integer_data (as_real (small m from to p)).
Proof. repeat split; now eexists. Qed.

Lemma small_star p : (1 <= p <= 3)%nat -> uniform_star (as_real (small 2 (fun _ => 0%nat) S p)).
Proof.
  split; [apply small_formed; lia|]. split; [|constant]. split; [easy|]. split; auto.
Qed.

Lemma small_path : one_on_a_path (as_real (small 2 (fun e => e) S 1)).
Proof. split; [apply small_formed; lia|]. split; [|easy]. split; [easy|]. split; auto. Qed.

Theorem example_1 : Statements.example_1.
Proof. eexists. split; [apply (small_star 1); lia | easy]. Qed.

Theorem example_2 : Statements.example_2.
Proof. eexists. split; [apply (small_star 2); lia | easy]. Qed.

Theorem example_4 : Statements.example_4.
Proof. eexists. split; [apply small_path | easy]. Qed.

Theorem example_6 : Statements.example_6.
Proof.
  destruct (small_star 1) as (WF & [Count Star] & _); [lia|].
  eexists. split; [split; [exact WF|] | easy]. split; [|split; [easy | apply small_data]].
  split; [easy|]. intros a b A B. set (I := as_real _) in *.
  assert (exists d, walk I (fun _ => 0) a 0 d) as [d W].
  { destruct a; eexists; [constructor|]. eapply step; [constructor | apply joins_back, Star; lia]. }
  destruct b; eexists; [exact W|]. eapply step; [exact W | apply Star; lia].
Qed.

Theorem example_7 : Statements.example_7.
Proof.
  exists (as_real (small 3 (fun e => e) (fun e => if e =? 2 then 0 else S e)%nat 2)).
  split; [|split; [apply small_data | easy]].
  apply small_formed; [lia|]. intros e ?. destruct (Nat.eqb_spec e 2); lia.
Qed.
