(** This project's two hardness results. Read Statements.v first. *)

From Coq Require Import List Rbase.
From UpMCLP Require Import Problem Assumptions Numbers Gadgets NewGadgets Statements.
Open Scope R_scope.

(** KNAPSACK reduces to one facility on a chain of triangles with uniform weights and costs. *)
Definition triangles_are_hard : Prop := forall K, positive_knapsack K ->
  let I := as_real (triangles K) in
  mirrors K (triangles K) (triangles_threshold K) (triangles_forward K) (triangles_backward K) /\
  nodes I = (2 * items K + 3)%nat /\ facilities I = 1%nat /\
  uniform (nodes I) (weight I) /\ uniform (edges I) (cost I) /\
  stays_small K (triangles K) (triangles_threshold K).

Definition is_bipartite (I : instance R) : Prop :=
  exists side : nat -> bool, forall e, (e < edges I)%nat -> side (source I e) <> side (target I e).

(** SET COVER reduces to one facility on a bipartite graph with everything uniform. No number is
    above k + 4, apart from the threshold, which is the number of nodes. So the hardness is strong. *)
Definition bipartite_is_hard : Prop := forall C, proper_family C ->
  let I := as_real (bipartite C) in
  let threshold := IZR (bipartite_threshold C) in
  well_formed I /\ strict I /\
  (forall M, covers C M -> meets I threshold (real_solution (bipartite_forward C M))) /\
  (forall X, meets I threshold X -> covers C (bipartite_backward C X)) /\
  is_bipartite I /\ facilities I = 1%nat /\ threshold = INR (nodes I) /\
  uniform (nodes I) (weight I) /\ uniform (edges I) (cost I) /\ uniform (edges I) (max_upgrade I) /\
  numbers_at_most (INR (most_sets C) + 4) I.

Definition bipartite_example : Prop :=
  (exists C M, proper_family C /\ covers C M /\ elements C = 1%nat) /\
  (exists C, proper_family C /\ forall M, ~ covers C M).
