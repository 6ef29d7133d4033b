(** Reductions compose. *)

From UpMCLP Require Export Running.

Section Maps.
  Context {X Y Z U V W : Type} (build : X -> option Y).
  Definition build_both (build' : Y -> option Z) x := do y <- build x; do z <- build' y; Some z.
  Definition forward_both (forward : X -> U -> option V) (forward' : Y -> V -> option W) x u :=
    do y <- build x; do v <- forward x u; do w <- forward' y v; Some w.
  Definition backward_both (backward : X -> V -> option U) (backward' : Y -> W -> option V) x w :=
    do y <- build x; do v <- backward' y w; do u <- backward x v; Some u.
End Maps.

Lemma composed {A B C P} {Q : _ -> _ -> Prop} (shape : _ -> Prop) {build forward backward build' forward' backward'} :
  reduces A B P build forward backward -> reduces B C Q build' forward' backward' ->
  (forall y z, Q y z -> shape z) ->
  reduces A C (fun _ => shape) (build_both build build')
    (forward_both build forward forward') (backward_both build backward backward').
Proof.
  unfold build_both, forward_both, backward_both.
  intros (k & K & First) (k' & K' & Second) Shape. exists ((2 + k) * k'). split; [nia|].
  intros x (y & -> & (z & Built & ? & ?%Shape & ? & Size' & F' & B')%Second & _ & ? & Size & F & G)%First.
  exists z. run. rewrite Built. repeat (split; [easy|]). split; [tauto|]. split; [|split].
  - pose proof (bits_sign A x). pose proof (bits_sign B y).
    rewrite Size', Z.pow_mul_r, Z.pow_add_r, Z.pow_2_r by lia. apply Z.pow_le_mono_l.
    assert (0 < (2 + bits A x) ^ k) by (apply Z.pow_pos_nonneg; lia).
    assert (4 <= (2 + bits A x) * (2 + bits A x)) by nia. nia.
  - intros u (v & -> & (w & E & ?)%F')%F. run. rewrite E. now exists w.
  - intros w (v & -> & (u & E & ?)%G)%B'. run. rewrite E. now exists u.
Qed.

Definition to_gadget {kind count a b c a' b' c' a'' b'' c''}
    (first : sat_subset_sum a b c) (second : subset_sum_knapsack a' b' c')
    (third : reduces KNAPSACK UP_MCLP (gadget kind count) a'' b'' c'') :=
  let shape := fun y : question UP_MCLP => kind (network y) in
  composed shape first (composed shape second third (fun _ _ G => proj1 G)) (fun _ _ G => G).

Definition to_bipartite {a b c a' b' c' a'' b'' c''}
    (first : sat_vertex_cover a b c) (second : vertex_cover_set_cover a' b' c') (third : bipartite a'' b'' c'') :=
  let shape : question UP_MCLP -> Prop := hard_bipartite in
  composed shape first (composed shape second third (fun _ _ G => G)) (fun _ _ G => G).
