(** A checker that Coq can run. Statements.v says that it agrees with Problem.v. *)

From Coq Require Import Arith Bool List.
From UpMCLP Require Import Problem Numbers.
Import ListNotations.
Local Open Scope nat_scope.

(** An edge, with the end that was reached first and the end that it leads to. *)
Record link := { parent : nat; via : nat; child : nat }.

Section Checker.
  Context {T} `{Numbers T} (I : instance T).

  (** Each edge, both ways round. *)
  Definition all_links : list link :=
    flat_map (fun e =>
      let a := source I e in let b := target I e in
      [{| parent := a; via := e; child := b |}; {| parent := b; via := e; child := a |}]) (below (edges I)).

  (** Row v lists the known distances of node v. Coq finds a row far faster than it searches. *)
  Fixpoint file_under (v : nat) (d : T) (rows : list (list T)) : list (list T) :=
    match v with O => (d :: hd [] rows) :: tl rows | S u => hd [] rows :: file_under u d (tl rows) end.
  Definition by_node := fold_right (fun '(v, d) => file_under v d) [].

  (** The links from a node whose distance is known to one whose distance is not. *)
  Definition frontier (delta : nat -> T) (known : list (nat * T)) : list (link * T) :=
    let rows := by_node known in
    flat_map (fun l =>
      match nth (child l) rows [] with
      | [] => map (fun d => (l, add d (sub (len I (via l)) (delta (via l))))) (nth (parent l) rows [])
      | _ => []
      end) all_links.

  (** Dijkstra's method: the links that it takes, in order, with the distances that they give. *)
  Fixpoint search (delta : nat -> T) (rounds : nat) (known : list (nat * T)) : list (link * T) :=
    match rounds, best (fun '(_, d) => sub zero d) (frontier delta known) with
    | S fewer, Some ((l, d), _) => (l, d) :: search delta fewer ((child l, d) :: known)
    | _, _ => []
    end.

  Definition distances (S : solution T) : list (nat * T) :=
    let start := map (fun site => (site, zero)) (sites S) in
    map (fun '(l, d) => (child l, d)) (search (upgrade S) (nodes I) start) ++ start.

  Fixpoint distinct (members : list nat) : bool :=
    match members with [] => true | x :: rest => negb (member x rest) && distinct rest end.

  Definition valid (S : solution T) : bool :=
    distinct (sites S) && (length (sites S) =? facilities I) &&
    forallb (fun site => site <? nodes I) (sites S) &&
    forallb (fun e => at_most zero (upgrade S e) && at_most (upgrade S e) (max_upgrade I e))
      (below (edges I)) &&
    at_most (sum (below (edges I)) (fun e => mul (cost I e) (upgrade S e))) (budget I).

  (** The covered nodes and their weight; or [None] if the solution is not feasible. *)
  Definition check (S : solution T) : option (list nat * T) :=
    if valid S then
      let near := map fst (filter (fun '(_, d) => at_most d (radius I)) (distances S)) in
      let reached := filter (fun v => member v near) (below (nodes I)) in
      Some (reached, sum reached (weight I))
    else None.
End Checker.
