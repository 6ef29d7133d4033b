(** The conclusion of Theorem 3. *)

From UpMCLP Require Import NPComplete VerifierMatch ChainStarMatch.

Theorem proof : np_complete_star VerifierPython.verify VerifierPython.Timed.verify
  ChainStarPython.build ChainStarPython.Timed.build ChainStarPython.forward ChainStarPython.backward.
Proof. exact (complete_on _ VerifierMatch.proof ChainStarMatch.proof). Qed.
