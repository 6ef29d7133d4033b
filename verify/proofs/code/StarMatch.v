(** reductions/knapsack_star.py computes what StarProof.v reasons about. *)

From Coq Require Import String.
From UpMCLP Require Import Timing StarProof Knapsacks StarPython.

Lemma build_time : builds_quickly KNAPSACK UP_MCLP build Timed.build.
Proof. polynomial_time. Qed.

Definition name (v : nat) := Label "v" (Some (Z.of_nat v)).

Section Code.
  Context K (P : positive_knapsack K).
  Notation I := (Gadgets.star K).
  Local Ltac look := unfold named_edge, ends, name;
    cbn [Gadgets.star source target len max_upgrade cost weight item Item_weight Item_value]; alike.

  Lemma is_drawn : drawn name I (star_threshold K).
  Proof.
    split; [intros v w _ _ [=]; lia | apply (formed P) | intros e f _ _; cbn; lia |].
    pose proof (heavy_sign K P). unfold star_threshold. lia.
  Qed.

  Lemma build_is : build (sack K) = Some (named name I (star_threshold K)).
  Proof.
    unfold build. open_sack. find_heavy K. find_heaviest K.
    next (rewrite enumerate_below, loop_after;
          apply (loop_steps (fun i => (tt, dict_of (named_nodes name I (S i)), named_edges name I i)))); [easy | |].
    - intros i ?. run. next (apply (edge_made _ _ _ is_drawn i); [easy | look]).
      now rewrite next_node, next_edge by look.
    - rewrite bind_last. apply (instance_made _ _ _ is_drawn). unfold star_threshold.
      cbn [Gadgets.star radius budget]. alike.
  Qed.

  Lemma forward_is M : packs K M -> forward (sack K) (map Z.of_nat M) = spelt name I (star_forward K M) M.
  Proof.
    intros (_ & Range & _). unfold forward. open_sack.
    next (rewrite gather_after; apply (gather_map (fun e => (ends name I e, upgrade (star_forward K M) e)))); [|easy].
    intros i In. next (now apply item_at, Range). cbn [star_forward upgrade]. destruct (member_spec i M); [look | easy].
  Qed.

  Lemma backward_is X : backward (sack K) X = Some (map Z.of_nat (star_backward K (read name I (star_threshold K) X))).
  Proof. unfold backward. open_sack. pack_the_paid; look. Qed.
End Code.

Theorem proof : ReductionStatements.star build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply (gadget_reduces _ _ _ _ _ Gadgets.star star_threshold star_forward (fun K => star_backward K) (fun _ => name)).
  intros K P J. split; [now apply star_mirrors|]. split; [now apply small|]. split; [now apply is_drawn|].
  split; [|split; [cbn; lia|split; [now apply build_is|split; [|intros; apply backward_is]]]].
  - intros Same. destruct (uniform_too Same) as (_ & Costs & Bounds), (@shape K) as [Count Joins].
    split; [|split; [apply Same | split; [apply Costs | apply Bounds]; constant]].
    unfold is_star. rewrite (same_nodes _ _ Same), (same_edges _ _ Same). auto using (joins_too Same).
  - intros M Packs. exists M. split; [|now apply forward_is]. do 2 (split; [apply Packs|]).
    intros e ?. cbn. now destruct (member_spec e M).
Qed.
