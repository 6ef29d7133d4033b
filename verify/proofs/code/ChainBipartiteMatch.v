(** `compose` joins the three steps from 3-SAT to the bipartite gadget as Chains.v does. *)

From UpMCLP Require Import SatVertexCoverMatch VertexCoverSetCoverMatch BipartiteMatch Chains ChainBipartitePython.

Lemma build_is : build = build_both SatVertexCoverPython.build
  (build_both VertexCoverSetCoverPython.build BipartitePython.build).
Proof. reflexivity. Qed.

Lemma build_time : Timed.build = timed_both SatVertexCoverPython.Timed.build
  (timed_both VertexCoverSetCoverPython.Timed.build BipartitePython.Timed.build).
Proof. reflexivity. Qed.

Lemma forward_is : forward = forward_both SatVertexCoverPython.build SatVertexCoverPython.forward
  (forward_both VertexCoverSetCoverPython.build VertexCoverSetCoverPython.forward BipartitePython.forward).
Proof. reflexivity. Qed.

Lemma backward_is : backward = backward_both SatVertexCoverPython.build SatVertexCoverPython.backward
  (backward_both VertexCoverSetCoverPython.build VertexCoverSetCoverPython.backward BipartitePython.backward).
Proof. reflexivity. Qed.

Theorem proof : chain_bipartite build Timed.build forward backward.
Proof.
  rewrite build_is, build_time, forward_is, backward_is.
  exact (to_bipartite SatVertexCoverMatch.proof VertexCoverSetCoverMatch.proof BipartiteMatch.proof).
Qed.
