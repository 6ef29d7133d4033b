(** reductions/directed_undirected_cycle.py is a reduction. *)

From UpMCLP Require Import Timing Graphs DirectedUndirectedCyclePython.

Lemma build_time : builds_quickly DIRECTED_HAMILTONIAN_CYCLE HAMILTONIAN_CYCLE build Timed.build.
Proof. polynomial_time. Qed.

Section Code.
  Context n arcs (Allowed : allowed DIRECTED_HAMILTONIAN_CYCLE (Build_Digraph n arcs)).
  Notation source := (Build_Digraph n arcs).

  (** The middle of v is v itself. Its entry is n + v, and its exit 2n + v. *)
  Definition tripled := flat_map (fun v => [(n + v, v); (v, 2 * n + v)]) (range n) ++
    map (fun arc => (2 * n + fst arc, n + snd arc)) arcs.
  Notation built := (Build_Graph (3 * n) tripled).
  Definition longer (w : list Z) := flat_map (fun v => [n + v; v; 2 * n + v]) w.
  Definition middles (w : list Z) := filter (fun v => negb (n <=? v)) w.
  Definition shorter w := if contains (moves w) (0, 2 * n + 0) then middles w else middles (rev w).

  Lemma is_proper : proper n arcs.
  Proof. now apply proper_says. Qed.
  Lemma in_tripled u v : In (u, v) tripled <->
    0 <= v < n /\ u = n + v \/ 0 <= u < n /\ v = 2 * n + u \/ In (u - 2 * n, v - n) arcs.
  Proof.
    unfold tripled. split.
    - intros Edge. open_members; subst; auto. rewrite !Z.add_simpl_l, <- surjective_pairing. auto.
    - rewrite in_app_iff, in_flat_map, in_map_iff.
      intros [[? ->]|[[? ->]|?]]; [left; exists v | left; exists u | right; exists (u - 2 * n, v - n)];
        rewrite ?in_range; cbn [In fst snd]; auto. split; [f_equal; lia | easy].
  Qed.
  Lemma edge_cases u v : In (u, v) tripled ->
    0 <= v < n /\ u = n + v \/ 0 <= u < n /\ v = 2 * n + u \/ 2 * n <= u < 3 * n /\ n <= v < 2 * n.
  Proof. intros [|[|?%is_proper]]%in_tripled; lia. Qed.

  Lemma is_allowed : allowed HAMILTONIAN_CYCLE built.
  Proof. apply proper_says. destruct is_proper as [? _]. split; [lia|]. intros u v ?%edge_cases. lia. Qed.

  Lemma build_is : build source = Some built.
  Proof. unfold build. evaluate. now apply made; [exact is_allowed|]. Qed.
  Lemma forward_is w : forward source w = Some (longer w).
  Proof. unfold forward. evaluate. Qed.
  Lemma backward_is w : accepts HAMILTONIAN_CYCLE built w -> backward source w = Some (shorter w).
  Proof.
    intros ([_ Size] & ? & _). destruct (steps_are w) as [Sizes Steps]; [lia|].
    unfold backward. evaluate; [lia | exact Sizes |]. unfold shorter. now rewrite <- Steps.
  Qed.

  Lemma forward_works w : accepts DIRECTED_HAMILTONIAN_CYCLE source w -> accepts HAMILTONIAN_CYCLE built (longer w).
  Proof.
    intros ([[D Within] Size] & ? & Arcs). split; [split; [split|] | split; [lia|]].
    - apply distinct_flat; [easy | |].
      + intros v _. repeat constructor; intros ?; open_members; lia.
      + intros a b v ?%Within ?%Within ? ?. open_members; lia.
    - intros u (v & ?%Within & ?)%in_flat_map. open_members; lia.
    - unfold longer. rewrite size_flat, (sum_ext _ _ (fun _ => 3)), sum_const by easy. lia.
    - destruct w as [|first rest]; [easy|]. apply (round_says (joined tripled)).
      assert (leads (fun a b => In (a, b) arcs) first rest first) as Leads by (apply round_says; intros []; apply Arcs).
      fold (longer rest). cbn [app].
      enough (forall a b, leads (fun a b => In (a, b) arcs) a rest b ->
        leads (joined tripled) (n + a) (a :: 2 * n + a :: longer rest) (n + b)) by auto.
      assert (forall a b, In (a, b) arcs -> leads (joined tripled) (n + a) [a; 2 * n + a] (n + b)) as Step.
      { intros a b Arc. destruct (proj2 is_proper a b Arc).
        repeat split; left; apply in_tripled; rewrite ?Z.add_simpl_l; auto. }
      clear - Step. induction rest as [|v rest IH]; [exact Step|]. intros a b [].
      apply (leads_through _ _ [a; 2 * n + a]). auto.
  Qed.

  Section Backward.
    Context w (Accepted : accepts HAMILTONIAN_CYCLE built w).
    Let Tour : is_tour (3 * n) w := proj1 Accepted.
    Let Three : 3 <= 3 * n := proj1 (proj2 Accepted).

    Lemma is_an_edge u v : goes w u v -> joined tripled u v.
    Proof. apply (proj2 (proj2 Accepted) (u, v)). Qed.
    Lemma path_crossed v : 0 <= v < n ->
      goes w (n + v) v /\ goes w v (2 * n + v) \/ goes w (2 * n + v) v /\ goes w v (n + v).
    Proof.
      intros ?. apply (crossed Tour Three); [lia|].
      intros u [Edge%is_an_edge|Edge%is_an_edge]; destruct Edge as [?%edge_cases|?%edge_cases]; lia.
    Qed.

    Definition onward v := 0 <= v < n /\ goes w v (2 * n + v).

    (** After an onward path comes an arc, and then another onward path. *)
    Lemma after_exit v u : onward v -> goes w (2 * n + v) u -> In (v, u - n) arcs /\ onward (u - n).
    Proof.
      intros [V Onward] Next. assert (u <> v) by (intros ->; exact (never_back Tour Three Onward Next)).
      assert (In (v, u - n) arcs) as Arc.
      { destruct (is_an_edge _ _ Next) as [[|[|Arc]]%in_tripled|?%edge_cases]; try lia.
        now rewrite Z.add_simpl_l in Arc. }
      destruct (proj2 is_proper _ _ Arc) as (_ & U & _). split; [easy|]. split; [easy|].
      destruct (path_crossed _ U) as [[]|[_ Back]]; [easy|]. rewrite Zplus_minus in Back.
      pose proof (enters_once Tour Next Back). lia.
    Qed.

    (** The tour is at z, and the last middle that it met was v. *)
    Definition since v z := onward v /\ (z = v \/ z = 2 * n + v \/ In (v, z - n) arcs /\ onward (z - n)).
    Lemma one_move v z u : since v z -> goes w z u -> if n <=? u then since v u else In (v, u) arcs /\ since u u.
    Proof.
      intros [Onward Where] Move. pose proof Onward as [V Exit]. destruct Where as [->|[->|[Arc Next]]].
      - rewrite (leaves_once Tour Move Exit), (proj2 (Z.leb_le _ _)) by lia. split; auto.
      - pose proof (after_exit v u Onward Move) as Next. rewrite (proj2 (Z.leb_le _ _)); [split; auto|].
        destruct Next as (_ & ? & _). lia.
      - pose proof Next as [U Later]. destruct (path_crossed _ U) as [[Enter _]|[_ Back]].
        + rewrite Zplus_minus in Enter. rewrite (leaves_once Tour Move Enter), (proj2 (Z.leb_gt _ _)) by lia.
          split; [|split]; auto.
        + pose proof (leaves_once Tour Later Back). lia.
    Qed.

    Lemma middles_accepted : goes w 0 (2 * n + 0) -> accepts DIRECTED_HAMILTONIAN_CYCLE source (middles w).
    Proof.
      intros First. assert (onward 0) as Onward by (split; [lia | easy]). split; [|split].
      - apply tour_says; [lia|]. split; [apply NoDup_filter, Tour|]. intros v. unfold middles.
        rewrite filter_In, (on_tour Tour), negb_true_iff, Z.leb_gt. lia.
      - destruct (leaves Tour (2 * n + 0)) as (u & [?%is_proper _]%(after_exit _ _ Onward)); lia.
      - enough (goes_round (fun a b => In (a, b) arcs) (middles w)) as Round by (intros [a b]; apply (Round (a, b))).
        destruct (in_split 0 w) as (l & m & Split); [apply (on_tour Tour); lia|].
        assert (leads (goes w) 0 (m ++ l) 0) as Round.
        { apply round_says, (round_turned _ l (0 :: m)). rewrite <- Split. apply own_moves. }
        assert ((n <=? 0) = false) as Middle by (apply Z.leb_gt; lia).
        unfold middles. rewrite Split, filter_app. apply round_turned. rewrite <- filter_app.
        cbn [app filter]. rewrite Middle. apply round_says.
        enough (forall rest v z, since v z -> leads (goes w) z rest 0 -> leads (fun a b => In (a, b) arcs) v
          (middles rest) 0)
          as Along by (apply (Along _ 0 0); [split|]; auto).
        induction rest as [|u rest IH]; intros v z Since.
        + intros Last%(one_move v z 0 Since). now rewrite Middle in Last.
        + intros [Move%(one_move v z u Since) Later]. cbn [middles filter]. destruct (n <=? u); cbn [negb leads].
          * now apply (IH v u).
          * split; [easy | now apply (IH u u)].
    Qed.
  End Backward.

  Lemma backward_works w : accepts HAMILTONIAN_CYCLE built w -> accepts DIRECTED_HAMILTONIAN_CYCLE source (shorter w).
  Proof.
    intros Accepted. unfold shorter. destruct (contains_spec (moves w) (0, 2 * n + 0)); [now apply middles_accepted|].
    pose proof Accepted as (Tour & ? & Edges). apply middles_accepted.
    - split; [now apply tour_reversed|]. split; [easy|]. apply (round_back (joined tripled)).
      intros move ?%Edges. now apply joined_back.
    - apply goes_back. destruct (path_crossed w Accepted 0) as [[]|[]]; easy || lia.
  Qed.
End Code.

Theorem proof : directed_undirected_cycle build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n arcs] Allowed. eexists. split; [now apply build_is|].
  split; [now apply is_allowed|]. split; [easy|]. split; [|split; [|easy]].
  - intros w ?. eexists. split; [now apply forward_is | now apply forward_works].
  - intros w ?. eexists. split; [now apply backward_is | now apply backward_works].
Qed.
