(** reductions/knapsack_path.py computes what PathProof.v reasons about. *)

From Coq Require Import String.
From UpMCLP Require Import Timing PathProof Knapsacks PathPython.

Lemma build_time : builds_quickly KNAPSACK UP_MCLP build Timed.build.
Proof. polynomial_time. Qed.

Definition name (v : nat) := Label "v" (Some (Z.of_nat v + 1)).

Section Code.
  Context K (P : positive_knapsack K).
  Notation I := (Gadgets.path K).
  Local Ltac look := unfold named_edge, ends, name;
    cbn [Gadgets.path edges source target len max_upgrade cost weight item Item_weight Item_value]; halves; alike.

  Lemma is_drawn : drawn name I (path_threshold K).
  Proof.
    split; [intros v w _ _ [=]; lia | apply (formed P) | intros e f _ _; cbn; lia |].
    pose proof (heavy_sign K P). unfold path_threshold. nia.
  Qed.

  Lemma build_is : build (sack K) = Some (named name I (path_threshold K)).
  Proof.
    unfold build. open_sack. find_heavy K. find_heaviest K.
    next (rewrite enumerate_below, loop_after;
          apply (loop_steps (fun i => (tt, dict_of (named_nodes name I (2 * i)), named_edges name I (2 * i - 1)))));
            [easy | |].
    - intros i ?. run. replace (2 * S i - 1)%nat with (S (2 * i)) by lia.
      replace (2 * S i)%nat with (S (S (2 * i))) by lia.
      rewrite !next_node by look. destruct i as [|j]; [|rewrite (proj2 (Z.leb_gt _ _)) by lia]; cbn [negb].
      + next (apply (edge_made _ _ _ is_drawn (2 * 0)); look). easy.
      + replace (2 * S j - 1)%nat with (S (2 * j)) by lia. next (apply (edge_made _ _ _ is_drawn (S (2 * j))); look).
        next (apply (edge_made _ _ _ is_drawn (2 * S j)); look).
        rewrite next_edge. replace (S (S (2 * j))) with (2 * S j)%nat by lia. now rewrite next_edge.
    - rewrite size_map, size_below. apply bind_some with (path_threshold K).
      + apply bind_some with (Z.of_nat (items K) * heavy K); [find_heavy K | run; unfold path_threshold]; alike.
      + rewrite bind_last. apply (instance_made _ _ _ is_drawn). cbn [Gadgets.path radius budget]. alike.
  Qed.

  Lemma forward_is M : packs K M ->
    forward (sack K) (map Z.of_nat M) = spelt name I (path_forward K M) (map (fun i => 2 * i)%nat M).
  Proof.
    intros (_ & Range & _). unfold forward, spelt. open_sack. cbn [path_forward sites upgrade]. rewrite !map_map.
    next (rewrite size_map, size_below; unfold range; rewrite Nat2Z.id; each_item (fun i => name (2 * i)); look).
    rewrite gather_after. erewrite gather_map; [run; apply bind_last|]. intros i In. next (now apply item_at, Range).
    destruct (member_spec (2 * i) (map (fun i => 2 * i)%nat M)) as [|[]]; [look | now apply (in_map
      (fun i => 2 * i)%nat)].
  Qed.

  Lemma backward_is X : backward (sack K) X = Some (map Z.of_nat (path_backward K (read name I (path_threshold K) X))).
  Proof. unfold backward. open_sack. pack_the_paid; look. Qed.

  Lemma is_listed M : packs K M -> lists I (path_forward K M) (map (fun i => 2 * i)%nat M).
  Proof.
    intros Packs. split; [apply doubles_distinct, Packs|]. split.
    - intros e (i & <- & ?%Packs)%in_map_iff. cbn [Gadgets.path edges]. lia.
    - intros e ?. cbn [path_forward upgrade]. now destruct (member_spec e (map (fun i => 2 * i)%nat M)).
  Qed.

  (** The lengths do not matter for this. *)
  Lemma is_hard lengths J : agree (as_real (Build_instance Z (nodes I) (edges I) (source I) (target I) lengths
    (max_upgrade I) (cost I) (weight I) (radius I) (budget I) (facilities I))) J -> hard_path J.
  Proof.
    intros Same. destruct (uniform_too Same) as (_ & Costs & Bounds), (shape P) as [Count Joins].
    split; [|split; [|split; [apply Costs | apply Bounds]; constant]].
    - unfold is_path. rewrite (same_nodes _ _ Same), (same_edges _ _ Same). split; [easy|]. intros e E.
      apply (joins_too Same), (Joins e E).
    - now rewrite (same_nodes _ _ Same), (proj2 (proj2 (same_limits _ _ Same))).
  Qed.
End Code.

Theorem proof : ReductionStatements.path build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply (gadget_reduces _ _ _ _ _ Gadgets.path path_threshold path_forward (fun K => path_backward K) (fun _ => name)).
  intros K P J. split; [now apply path_mirrors|]. split; [now apply small|]. split; [now apply is_drawn|].
  split; [now apply (is_hard K P (len (Gadgets.path K)))|]. split; [cbn [Gadgets.path nodes edges]; lia|].
  split; [now apply build_is|]. split; [|intros; apply backward_is].
  intros M Packs. eexists. split; [now apply is_listed | now apply forward_is].
Qed.
