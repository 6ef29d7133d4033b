(** Algorithm 1, for a path whose edge e lies between the nodes e and e + 1.

    Two steps are mended: k may be 0 in step 6, and step 7 counts the site's own weight.
    [seq a k] is the list of the k numbers from a on. *)

From Coq Require Import List ZArith.
From UpMCLP Require Import Problem Numbers.
Import ListNotations.
Local Open Scope nat_scope.

Section AlgorithmOne.
  Context {T} `{Numbers T} (I : instance T).

  (** By how much a route, which is a list of edges, is longer than R. *)
  Definition excess (route : list nat) := larger zero (sub (sum route (len I)) (radius I)).

  (** Upgrade each edge in turn as far as it goes, until nothing is missing. *)
  Fixpoint fill (route : list nat) (missing : T) : nat -> T :=
    match route with
    | [] => fun _ => zero
    | e :: rest =>
        let amount := smaller missing (max_upgrade I e) in
        let later := fill rest (sub missing amount) in
        fun x => if x =? e then amount else later x
    end.

  (** The proof of Theorem 4 takes the cheapest edges first. *)
  Definition cheapest (route : list nat) := fill (sort_by (cost I) route) (excess route).
  Definition route_price (route : list nat) :=
    let delta := cheapest route in sum route (fun e => mul (cost I e) (delta e)).

  (** Step 3: the pairs (q, B_q), for each q up to [most] that the bounds let a route reach. *)
  Definition reach_costs (route : nat -> list nat) (most : nat) : list (nat * T) :=
    map (fun q => (q, route_price (route q)))
      (filter (fun q => at_most (excess (route q)) (sum (route q) (max_upgrade I)))
         (below (S most))).

  (** Steps 4 to 6: for each q, from the last down to 0, the largest k that the rest pays for. *)
  Definition splits (site : nat) : list (nat * nat * nat) :=
    let rights := reach_costs (fun k => seq site k) (edges I - site) in
    flat_map (fun '(q, left_cost) =>
      let paid := filter (fun '(_, price) => at_most price (sub (budget I) left_cost)) rights in
      match best (fun '(k, _) => whole (Z.of_nat k)) paid with
      | Some ((k, _), _) => [(site, q, k)]
      | None => []
      end) (rev (reach_costs (fun q => seq (site - q) q) site)).

  (** Step 7. *)
  Definition split_weight '((site, q, k) : nat * nat * nat) :=
    sum (seq (site - q) (q + 1 + k)) (weight I).

  Definition algorithm_one : solution T :=
    match best split_weight (flat_map splits (below (nodes I))) with
    | Some ((site, q, k), _) =>
        let on_left := cheapest (seq (site - q) q) in
        let on_right := cheapest (seq site k) in
        {| sites := [site]; upgrade e := add (on_left e) (on_right e) |}
    | None => {| sites := []; upgrade _ := zero |}
    end.
End AlgorithmOne.
