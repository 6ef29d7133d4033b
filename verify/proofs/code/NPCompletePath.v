(** The conclusion of Theorem 5. *)

From UpMCLP Require Import NPComplete VerifierMatch ChainPathMatch.

Theorem proof : np_complete_path VerifierPython.verify VerifierPython.Timed.verify
  ChainPathPython.build ChainPathPython.Timed.build ChainPathPython.forward ChainPathPython.backward.
Proof. exact (complete_on _ VerifierMatch.proof ChainPathMatch.proof). Qed.
