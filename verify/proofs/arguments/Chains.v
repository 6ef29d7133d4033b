(** Reductions compose. *)

From UpMCLP Require Export Timing.

Section Maps.
  Context {X Y Z U V W : Type} (build : X -> option Y).
  Definition build_both (build' : Y -> option Z) x := do y <- build x; do z <- build' y; Some z.
  Definition forward_both (forward : X -> U -> option V) (forward' : Y -> V -> option W) x u :=
    do y <- build x; do v <- forward x u; do w <- forward' y v; Some w.
  Definition backward_both (backward : X -> V -> option U) (backward' : Y -> W -> option V) x w :=
    do y <- build x; do v <- backward' y w; do u <- backward x v; Some u.
End Maps.

Module Both.
  Import Counting.
  Definition timed_both {X Y Z} `{Measured X} `{Measured Y} `{Measured Z}
      (first : X -> timed Y) (second : Y -> timed Z) x :=
    pay x <- x; do y <- first x; pay y <- y; do z <- second y; pay z <- z; give z.
End Both.
Notation timed_both := Both.timed_both.

Lemma answers_composed {A B C P} {Q : _ -> _ -> Prop} (shape : _ -> Prop)
    {build forward backward build' forward' backward'} :
  keeps_answers A B P build forward backward -> keeps_answers B C Q build' forward' backward' ->
  (forall y z, Q y z -> shape z) ->
  keeps_answers A C (fun _ => shape) (build_both build build')
    (forward_both build forward forward') (backward_both build backward backward').
Proof.
  unfold build_both, forward_both, backward_both. intros First Second Shape.
  intros x (y & -> & (z & Built & ? & ?%Shape & ? & F' & B')%Second & _ & ? & F & G)%First.
  exists z. run. rewrite Built. repeat (split; [easy|]). split; [tauto|]. split.
  - intros u (v & -> & (w & E & ?)%F')%F. run. rewrite E. now exists w.
  - intros w (v & -> & (u & E & ?)%G)%B'. run. rewrite E. now exists u.
Qed.

Lemma times_composed {A B C build timed_build build' timed_build'} :
  (forall x, allowed A x -> exists y, build x = Some y /\ allowed B y) ->
  builds_quickly A B build timed_build -> builds_quickly B C build' timed_build' ->
  builds_quickly A C (build_both build build')
    (@timed_both _ _ _ (measure A) (measure B) (measure C) timed_build timed_build').
Proof.
  intros Returns [j First] [k Second]. set (most := N.max 1 (N.max j (both j j * k))). exists (3 + (most + most))%N.
  intros x Allowed. destruct (First x Allowed) as (Same & Steps & Size), (Returns x Allowed) as (y & Built & Next).
  destruct (Second y Next) as (Same' & Steps' & Size'). specialize (Size y Built).
  set (n := size_of A x) in *. pose proof (polynomial_inside n _ j k Size).
  assert (polynomial 1 n <= polynomial most n /\ polynomial j n <= polynomial most n /\
    polynomial (both j j * k) n <= polynomial most n)%N as (One & ? & ?) by (repeat split; apply polynomial_up; lia).
  rewrite polynomial_first in One. pose proof (polynomial_more n 3 (most + most)) as Room.
  change (2 ^ 3)%N with 8%N in Room.
  rewrite (polynomial_times n most most) in Room. set (M := polynomial most n) in *. assert (M <= M * M)%N by nia.
  assert (forall D v, size_of D v <= M -> @price _ (measure D) v <= M * M)%N as Price
    by (unfold size_of; intros; apply N.mul_le_mono; lia).
  generalize (Price A x ltac:(fold n; lia)) (Price B y ltac:(lia)).
  unfold Both.timed_both, build_both, Counting.bind. cbn [result steps Counting.charge]. rewrite Same, Built.
  cbn [result steps Counting.charge bind]. rewrite Same'. destruct (build' y) as [z|];
    cbn [result steps Counting.charge Counting.give Counting.free bind]; [|repeat split; [lia | easy]].
  specialize (Size' z eq_refl). pose proof (Price C z ltac:(lia)). repeat split; [|intros ? [= <-]]; lia.
Qed.

Lemma composed {A B C P} {Q : _ -> _ -> Prop} (shape : _ -> Prop) {a b c d a' b' c' d'} :
  reduces A B P a b c d -> reduces B C Q a' b' c' d' -> (forall y z, Q y z -> shape z) ->
  reduces A C (fun _ => shape) (build_both a a') (@timed_both _ _ _ (measure A) (measure B) (measure C) b b')
    (forward_both a c c') (backward_both a d d').
Proof.
  intros [First ?] [] ?. split; [now apply (answers_composed (Q := Q) shape First) | apply times_composed; try easy].
  intros x (y & ? & ? & _)%First. now exists y.
Qed.

Definition to_gadget {kind count a b c d a' b' c' d' a'' b'' c'' d''}
    (first : sat_subset_sum a b c d) (second : subset_sum_knapsack a' b' c' d')
    (third : reduces KNAPSACK UP_MCLP (gadget kind count) a'' b'' c'' d'') :=
  let shape := fun y : question UP_MCLP => kind (network y) in
  composed shape first (composed shape second third (fun _ _ G => proj1 G)) (fun _ _ G => G).

Definition to_bipartite {a b c d a' b' c' d' a'' b'' c'' d''}
    (first : sat_vertex_cover a b c d) (second : vertex_cover_set_cover a' b' c' d')
    (third : bipartite a'' b'' c'' d'') :=
  let shape : question UP_MCLP -> Prop := hard_bipartite in
  composed shape first (composed shape second third (fun _ _ G => G)) (fun _ _ G => G).
