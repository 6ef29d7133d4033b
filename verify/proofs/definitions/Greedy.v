(** The greedy of Theorems 1 and 2, for a star whose edge e leads to the satellite e + 1. *)

From Coq Require Import List.
From UpMCLP Require Import Problem Numbers.
Import ListNotations.

Section Greedy.
  Context {T} `{Numbers T} (I : instance T).

  (** The upgrade that brings a satellite within R of the centre, and its price. *)
  Definition gap e := larger zero (sub (len I e) (radius I)).
  Definition gap_price e := mul (cost I e) (gap e).

  (** Buy from the front of the queue, until the next one is too dear. *)
  Fixpoint buy_in_turn (queue : list nat) (money : T) : list nat :=
    match queue with
    | [] => []
    | e :: rest =>
        if at_most (gap_price e) money then e :: buy_in_turn rest (sub money (gap_price e)) else []
    end.

  Definition reachable := filter (fun e => at_most (gap e) (max_upgrade I e)) (below (edges I)).
  Definition bought := buy_in_turn (sort_by gap_price reachable) (budget I).

  (** Further facilities go to uncovered satellites first, and then to any others. *)
  Definition greedy : solution T :=
    let chosen := bought in
    let far := filter (fun e => negb (member e chosen)) (below (edges I)) in
    let near := filter (fun e => member e chosen) (below (edges I)) in
    {| sites := O :: map S (firstn (facilities I - 1) (far ++ near));
       upgrade e := if member e chosen then gap e else zero |}.
End Greedy.
