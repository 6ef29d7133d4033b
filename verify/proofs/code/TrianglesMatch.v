(** reductions/knapsack_triangles.py computes what TrianglesProof.v reasons about. *)

From Coq Require Import String.
From UpMCLP Require Import Timing NewGadgets TrianglesProof Knapsacks TrianglesPython.

Lemma build_time : builds_quickly KNAPSACK UP_MCLP build Timed.build.
Proof. polynomial_time. Qed.

Lemma in_order n M : NoDup M -> (forall i, In i M -> (i < n)%nat) ->
  sorted (map Z.of_nat M) = map Z.of_nat (filter (fun i => member i M) (below n)).
Proof.
  intros D Range. set (l := sorted _). set (m := map _ (filter _ _)).
  assert (increasing (fun x : Z => x) l) as L by apply sort_increasing.
  assert (increasing (fun x : Z => x) m) as S.
  { unfold m, below. clear. generalize O. induction n; intros a; cbn; [constructor|].
    destruct (member a M); [constructor|]; try apply IHn.
    apply Forall_forall. intros x (i & <- & [?%in_seq _]%filter_In)%in_map_iff. apply IZR_le. lia. }
  assert (Permutation l m) as Same.
  { unfold l, sorted. rewrite sort_perm. apply Permutation_map, NoDup_Permutation; auto using NoDup_filter.
    intros i. rewrite filter_In, in_below. destruct (member_spec i M); intuition (auto; easy). }
  clearbody l m. revert m S Same. induction L as [|x l _ IH Least]; intros m S Same;
    [now apply Permutation_nil in Same|].
  destruct S as [|y m S Least']; [now apply Permutation_sym, Permutation_nil in Same|]. rewrite Forall_forall in *.
  assert (x = y) as ->; [|f_equal; eauto using Permutation_cons_inv].
  destruct (Permutation_in x Same (in_eq _ _)) as [|?%Least'%le_IZR]; [easy|].
  destruct (Permutation_in y (Permutation_sym Same) (in_eq _ _)) as [|?%Least%le_IZR]; lia.
Qed.

Section Code.
  Context K (P : positive_knapsack K).
  Notation I := (NewGadgets.triangles K).
  Notation n := (items K).

  Definition name (v : nat) :=
    if (v =? 0)%nat then Label "a" None else if (v =? 2 * n + 2)%nat then Label "z" None
    else Label (if Nat.even v then "t" else "v") (Some (Z.of_nat (Nat.div2 v))).

  Lemma joint_is i v : v = (2 * i + 1)%nat -> name v = Label "v" (Some (Z.of_nat i)).
  Proof. intros ->. unfold name. rewrite !(proj2 (Nat.eqb_neq _ _)), Nat.add_1_r by lia. now halves. Qed.
  Lemma tip_is i : (i < n)%nat -> name (2 * i + 2) = Label "t" (Some (Z.of_nat (S i))).
  Proof.
    intros. unfold name. rewrite !(proj2 (Nat.eqb_neq _ _)) by lia.
    replace (2 * i + 2)%nat with (2 * S i)%nat by lia. now halves.
  Qed.
  Lemma far_is : name (2 * n + 2) = Label "z" None.
  Proof. unfold name. now rewrite Nat.eqb_refl, (proj2 (Nat.eqb_neq _ _)) by lia. Qed.

  Local Ltac look i := unfold named_edge, ends;
    cbn [NewGadgets.triangles edges source target len max_upgrade cost item Item_weight Item_value];
    unfold triangle_edge; rewrite ?thirds_spec, ?Nat.ltb_irrefl, ?(proj2 (Nat.ltb_lt i n)) by lia;
    rewrite ?far_is, ?tip_is, ?(joint_is i (2 * i + 1)), ?(joint_is (S i) (2 * i + 3)), ?(joint_is 0 1) by lia; alike.

  Lemma edge_ends e : (e < edges I)%nat -> (e = 3 * n /\ source I e = 1 /\ target I e = 0 \/ exists i,
    e = 3 * i /\ source I e = 2 * i + 1 /\ target I e = 2 * i + 3 \/
    e = 3 * i + 1 /\ source I e = 2 * i + 1 /\ target I e = 2 * i + 2 \/
    e = 3 * i + 2 /\ source I e = 2 * i + 2 /\ target I e = 2 * i + 3)%nat.
  Proof.
    intros [->|[->|(i & ? & [->|[->| ->]])]]%(@edge_kinds K); [left | right; exists n | right; exists i ..];
      cbn [NewGadgets.triangles source target]; unfold triangle_edge;
      rewrite thirds_spec, ?Nat.ltb_irrefl, ?(proj2 (Nat.ltb_lt i n)) by lia; lia.
  Qed.

  Lemma is_drawn : drawn name I (triangles_threshold K).
  Proof.
    split; [| apply (formed P) | | apply Nat2Z.is_nonneg].
    - intros v w _ _. unfold name.
      destruct (Nat.eqb_spec v 0), (Nat.eqb_spec w 0), (Nat.eqb_spec v (2 * items K + 2)), (Nat.eqb_spec w
        (2 * items K + 2)); try easy; try lia.
      destruct (parity v) as [i [-> | ->]], (parity w) as [j [-> | ->]]; halves; intros [=]; lia.
    - intros e f [|[]]%edge_ends [|[]]%edge_ends; lia.
  Qed.

  Lemma build_is : build (sack K) = Some (named name I (triangles_threshold K)).
  Proof.
    unfold build. open_sack. rewrite size_map, size_below.
    next (rewrite enumerate_below, loop_after;
          apply (loop_steps (fun i => (tt, map name (below (2 * i + 2)), named_edges name I (3 * i + 0))))); [| |].
    - cbn [Nat.mul Nat.add below seq map]. now rewrite (joint_is 0 1).
    - intros i ?. run. next (apply (edge_made _ _ _ is_drawn (3 * i + 0)); look i).
      next (apply (edge_made _ _ _ is_drawn (3 * i + 1)); look i).
      next (apply (edge_made _ _ _ is_drawn (3 * i + 2)); look i).
      do 2 f_equal.
      + replace (2 * S i + 2)%nat with (S (S (2 * i + 2))) by lia. rewrite !below_last, !map_app, <- app_assoc.
        cbn [map app].
        rewrite tip_is, (joint_is (S i)) by lia. alike.
      + replace (3 * S i + 0)%nat with (S (S (S (3 * i + 0)))) by lia. rewrite <- !next_edge. alike.
    - next (each_item (fun i => item_value K i + 2)). rewrite sum_of_map, ?(Z.add_comm 1 (sum _ _)).
      fold (triangles_radius K).
      next (apply (edge_made _ _ _ is_drawn (3 * n + 0)); look (items K)).
      next (apply (edge_made _ _ _ is_drawn (3 * n + 1)); look (items K)).
      replace (map _ (_ ++ [Label "z" None])) with (named_nodes name I (nodes I)).
      2: { cbn [NewGadgets.triangles nodes]. unfold named_nodes. replace (2 * n + 3)%nat with (S (2 * n + 2)) by lia.
           rewrite below_last, !map_app, map_map. cbn [map]. now rewrite far_is. }
      rewrite bind_last. apply (instance_made _ _ _ is_drawn). f_equal; try (cbn [NewGadgets.triangles budget]; lia).
      + cbn [NewGadgets.triangles edges]. replace (3 * n + 2)%nat with (S (S (3 * n + 0))) by lia.
        rewrite <- !next_edge. alike.
      + rewrite (nodes_listed _ _ _ is_drawn). cbv [length_of dict_length entries named_nodes].
        now rewrite size_map, size_below.
  Qed.

  Definition detours M count := map (fun i => 3 * i + 2)%nat (filter (fun i => member i M) (below count)).

  Lemma forward_is M : packs K M -> forward (sack K) (map Z.of_nat M) = spelt name I (triangles_forward K M)
    (detours M n).
  Proof.
    intros (D & Range & _). unfold forward, spelt. open_sack.
    set (entry e := (ends name I e, upgrade (triangles_forward K M) e)).
    next (rewrite (in_order n), loop_after, loop_filter by easy;
          apply (loop_steps (fun i => (tt, goal K - gained K M i, dict_of (map entry (detours M i)))))).
    - do 2 f_equal. unfold gained. cbn. destruct P. lia.
    - intros i L. unfold detours. rewrite below_last, filter_app, !map_app. cbn [filter].
      assert (gained K M (S i) = gained K M i + if member i M then Z.min (item_value K i)
        (goal K - gained K M i) else 0) as Gain.
      { unfold gained. rewrite below_last, sum_app, sum_cons, sum_nil. apply P in L. destruct (member i M); lia. }
      destruct (member i M) eqn:Member; [|rewrite app_nil_r; alike]. do 2 next (now apply item_at).
      rewrite dict_last. cbn [map]. unfold entry at 3. cbn [triangles_forward upgrade].
      rewrite thirds_spec, Member by lia. look i.
    - rewrite bind_last. cbn [triangles_forward sites map]. now rewrite (joint_is 0 1).
  Qed.

  Lemma backward_is X :
    backward (sack K) X = Some (map Z.of_nat (triangles_backward K (read name I (triangles_threshold K) X))).
  Proof. unfold backward. open_sack. pack_the_paid; rewrite in_below in *; look x. Qed.

  Lemma lists_detours M : packs K M -> lists I (triangles_forward K M) (detours M n).
  Proof.
    intros (_ & Range & _). split; [apply distinct_map; [lia | now apply NoDup_filter]|]. split.
    - intros e (i & <- & [?%in_below _]%filter_In)%in_map_iff. cbn [NewGadgets.triangles edges]. lia.
    - intros e. rewrite (Nat.div_mod_eq e 3). generalize (e / 3)%nat (e mod 3)%nat (Nat.mod_upper_bound e 3).
      intros i j ? Out.
      cbn [triangles_forward upgrade]. rewrite thirds_spec by lia. destruct j as [|[|[|]]]; try easy.
      destruct (member i M) eqn:Member; [|easy]. destruct Out. apply (in_map (fun i => 3 * i + 2)%nat), filter_In.
      split; [|easy]. apply in_below, Range. now destruct (member_spec i M).
  Qed.

  Lemma shape J : agree (as_real I) J -> is_chain_of_triangles J.
  Proof.
    intros Same. exists n. do 2 (split; [apply Same|]).
    split; [|split; [|intros i L; destruct (item_edges i L) as (? & ? & ?); split; [|split]]]; try destruct
      (@end_edges K);
      apply (joins_too Same); [rewrite (plus_n_O (3 * _)) | | rewrite (plus_n_O (3 * _)) | |];
      (eapply edge_joins; [eassumption | lia]).
  Qed.
End Code.

Theorem proof : ReductionStatements.triangles build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply (gadget_reduces _ _ _ _ _ NewGadgets.triangles triangles_threshold triangles_forward
    (fun K => triangles_backward K) name).
  intros K P J. split; [now apply triangles_mirrors|]. split; [now apply small|]. split; [now apply is_drawn|].
  split; [|split; [cbn [NewGadgets.triangles nodes edges]; lia|split; [now apply build_is|split;
    [|intros; apply backward_is]]]].
  - intros Same. destruct (uniform_too Same) as (Weights & Costs & _).
    split; [now apply (shape K)|]. split; [apply Same | split; [apply Weights | apply Costs]; constant].
  - eauto using lists_detours, forward_is.
Qed.
