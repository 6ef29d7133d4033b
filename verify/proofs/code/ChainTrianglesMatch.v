(** `compose` joins the three steps from 3-SAT to the triangles gadget as Chains.v does. *)

From UpMCLP Require Import SatSubsetSumMatch SubsetSumKnapsackMatch TrianglesMatch Chains ChainTrianglesPython.

Lemma build_is : build = build_both SatSubsetSumPython.build
  (build_both SubsetSumKnapsackPython.build TrianglesPython.build).
Proof. reflexivity. Qed.

Lemma build_time : Timed.build = timed_both SatSubsetSumPython.Timed.build
  (timed_both SubsetSumKnapsackPython.Timed.build TrianglesPython.Timed.build).
Proof. reflexivity. Qed.

Lemma forward_is : forward = forward_both SatSubsetSumPython.build SatSubsetSumPython.forward
  (forward_both SubsetSumKnapsackPython.build SubsetSumKnapsackPython.forward TrianglesPython.forward).
Proof. reflexivity. Qed.

Lemma backward_is : backward = backward_both SatSubsetSumPython.build SatSubsetSumPython.backward
  (backward_both SubsetSumKnapsackPython.build SubsetSumKnapsackPython.backward TrianglesPython.backward).
Proof. reflexivity. Qed.

Theorem proof : chain_triangles build Timed.build forward backward.
Proof.
  rewrite build_is, build_time, forward_is, backward_is.
  exact (to_gadget SatSubsetSumMatch.proof SubsetSumKnapsackMatch.proof TrianglesMatch.proof).
Qed.
