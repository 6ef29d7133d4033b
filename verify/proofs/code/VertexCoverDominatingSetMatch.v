(** reductions/vertex_cover_dominating_set.py is a reduction. *)

From UpMCLP Require Import Timing Graphs VertexCoverDominatingSetPython.

Lemma build_time : builds_quickly VERTEX_COVER DOMINATING_SET build Timed.build.
Proof. polynomial_time. Qed.

Section Code.
  Context n edges k (Allowed : allowed VERTEX_COVER (Build_VertexCover n edges k)).
  Notation source := (Build_VertexCover n edges k).

  Definition isolated := filter (fun v => size (neighbours edges v) =? 0) (range n).
  Definition with_ears :=
    flat_map (fun e => [(fst (snd e), snd (snd e)); (fst e, fst (snd e)); (fst e, snd (snd e))]) (enumerate edges n).
  Notation built := (Build_DominatingSet (n + size edges) with_ears (k + size isolated)).

  Definition dominating (cover : list Z) := cover ++ filter (fun v => negb (contains cover v)) isolated ++ [].
  Definition ends (w : list Z) := map (fun e => fst (snd e)) (filter (fun e => contains w (fst e)) (enumerate edges n)).
  Definition cover w := filter (fun v => (contains w v || contains (ends w) v) && negb (contains isolated v)) (range n).

  (** The vertex [ear] belongs to the edge (a, b). *)
  Definition is_ear ear a b := n <= ear < n + size edges /\ entry (0, 0) edges (ear - n) = (a, b).
  Lemma ear_says ear a b : In (ear, (a, b)) (enumerate edges n) <-> is_ear ear a b.
  Proof. apply in_enumerate. Qed.
  Lemma edge_of_ear ear a b : is_ear ear a b -> In (a, b) edges.
  Proof. intros [? <-]. apply entry_in. lia. Qed.
  Lemma ear_of_edge a b : In (a, b) edges -> exists ear, is_ear ear a b.
  Proof. intros (e & ? & ?)%(in_entry (0, 0)). exists (n + e). split; [lia | now rewrite Z.add_simpl_l]. Qed.
  Lemma source_facts : proper n edges /\ 0 <= k.
  Proof. now apply sized_says. Qed.
  Lemma ends_within ear a b : is_ear ear a b -> 0 <= a < n /\ 0 <= b < n /\ a <> b.
  Proof. intros ?%edge_of_ear. now apply source_facts. Qed.

  Lemma in_with_ears u v : In (u, v) with_ears <->
    exists ear a b, is_ear ear a b /\ (u = a /\ v = b \/ u = ear /\ (v = a \/ v = b)).
  Proof.
    unfold with_ears. rewrite in_flat_map. split.
    - intros ([ear [a b]] & ?%ear_says & Edge). exists ear, a, b. split; [easy|]. cbn [fst snd] in Edge.
      open_members; auto.
    - intros (ear & a & b & ?%ear_says & Which). exists (ear, (a, b)). split; [easy|].
      destruct Which as [[-> ->]|[-> [-> | ->]]]; cbn; auto.
  Qed.
  Lemma in_isolated v : In v isolated <-> 0 <= v < n /\ forall u, ~ joined edges v u.
  Proof.
    unfold isolated. rewrite filter_In, in_range. apply and_iff_compat_l. setoid_rewrite <- in_neighbours.
    destruct (neighbours edges v) as [|u l]; [now split; auto|]. split; [easy|]. intros None. destruct (None u).
    now left.
  Qed.

  Lemma is_allowed : allowed DOMINATING_SET built.
  Proof.
    destruct source_facts as [[? _] ?]. generalize (size_sign edges) (size_sign isolated). intros. apply sized_says.
    split; [|lia]. split; [lia|]. intros u v (ear & a & b & Ear & ?)%in_with_ears.
    generalize (ends_within _ _ _ Ear) (proj1 Ear). lia.
  Qed.

  Lemma build_is : build source = Some built.
  Proof. unfold build. evaluate. now apply made; [exact is_allowed|]. Qed.
  Lemma forward_is w : forward source w = Some (dominating w).
  Proof. unfold forward. evaluate. Qed.
  Lemma backward_is w : backward source w = Some (cover w).
  Proof. unfold backward. evaluate. Qed.

  Lemma forward_works w : accepts VERTEX_COVER source w -> accepts DOMINATING_SET built (dominating w).
  Proof.
    intros ([D Within] & Few & Touches). pose proof (size_sign edges).
    assert (forall v, In v (dominating w) <-> In v w \/ In v isolated) as Members.
    { intros v. unfold dominating. rewrite app_nil_r, in_app_iff, filter_In. destruct (contains_spec w v); cbn; tauto. }
    assert (NoDup (dominating w)) as Different.
    { unfold dominating. rewrite app_nil_r. apply distinct_app. split; [easy|]. split; [now do 2 apply NoDup_filter|].
      intros v In%contains_says [_ Out]%filter_In. now rewrite In in Out. }
    split; [split; [easy|] | split].
    - intros v [?%Within|[? _]%in_isolated]%Members; lia.
    - enough (size (dominating w) <= size (w ++ isolated)) by (rewrite size_app in *; lia).
      apply no_more; [easy|]. intros v ?%Members. now apply in_or_app.
    - (* Each vertex of a triangle with an ear is dominated by the end that is in the cover. *)
      assert (forall v ear a b, is_ear ear a b -> v = ear \/ v = a \/ v = b ->
        exists u, In u (dominating w) /\ (u = v \/ joined with_ears u v)) as Triangle.
      { intros v ear a b Ear Which.
        assert (In (a, b) with_ears /\ In (ear, a) with_ears /\ In (ear, b) with_ears) as (? & ? & ?)
          by (repeat split; apply in_with_ears; exists ear, a, b; auto).
        destruct (Touches a b (edge_of_ear _ _ _ Ear)); [exists a | exists b]; rewrite Members; unfold joined;
          destruct Which as [->|[->| ->]]; auto. }
      intros v V. destruct (Z.lt_ge_cases v n).
      + destruct (neighbours edges v) as [|u l] eqn:Near.
        * exists v. rewrite Members. split; [right | now left]. apply filter_In. now rewrite in_range, Near.
        * assert (joined edges v u) as [[ear Ear]%ear_of_edge|[ear Ear]%ear_of_edge]
            by (apply in_neighbours; rewrite Near; now left); apply (Triangle _ _ _ _ Ear); auto.
      + destruct (entry (0, 0) edges (v - n)) as [a b] eqn:Ends. apply (Triangle v v a b); [easy | auto].
  Qed.

  Lemma in_cover w v : In v (cover w) <-> 0 <= v < n /\ (In v w \/ In v (ends w)) /\ ~ In v isolated.
  Proof. unfold cover. rewrite filter_In, in_range. apply and_iff_compat_l. read_test. Qed.

  Lemma backward_works w : accepts DOMINATING_SET built w -> accepts VERTEX_COVER source (cover w).
  Proof.
    intros (_ & Few & Dominates). destruct source_facts as [[N _] _]. pose proof (size_sign edges).
    split; [apply picks_kept|]. split.
    - (* Each vertex of the cover, and each isolated one, stands for a chosen vertex of its own. *)
      set (stand_in v := if v <? n then v else fst (entry (0, 0) edges (v - n))).
      assert (forall v, v < n -> In v w -> In v (map stand_in w)) as Itself.
      { intros v Old%Z.ltb_lt ?. apply in_map_iff. exists v. unfold stand_in. now rewrite Old. }
      enough (size (cover w ++ isolated) <= size (map stand_in w)) by (rewrite size_app, size_map in *; lia).
      apply no_more; [apply distinct_app; repeat split; try apply picks_kept; now intros v ?%in_cover|].
      intros v [(? & [?|End] & _)%in_cover|[? Alone]%in_isolated]%in_app_or.
      + now apply Itself.
      + apply in_map_iff in End as ([ear [a b]] & <- & [[? Ends]%ear_says ?%contains_says]%filter_In).
        apply in_map_iff. exists ear. unfold stand_in. cbn [fst snd] in *.
        now rewrite (proj2 (Z.ltb_ge _ _)), Ends by lia.
      + destruct (Dominates v) as (u & U & [->|Edge]); [lia | now apply Itself |]. exfalso.
        assert (exists ear a b, is_ear ear a b /\ (v = a \/ v = b)) as (ear & a & b & ?%edge_of_ear & [->| ->]).
        { destruct Edge as [Edge|Edge]; apply in_with_ears in Edge as (ear & a & b & Ear & ?); exists ear, a, b;
            (split; [easy|]); destruct Ear as [? _]; lia. }
        * apply (Alone b). now left.
        * apply (Alone a). now right.
    - intros a b Edge. destruct (ear_of_edge a b Edge) as [ear Ear]. pose proof (ends_within _ _ _ Ear).
      assert (~ In a isolated /\ ~ In b isolated) as []
        by (split; intros [_ Alone]%in_isolated; [apply (Alone b); now left | apply (Alone a); now right]).
      rewrite !in_cover. destruct (Dominates ear) as (u & U & Near); [destruct Ear; lia|].
      assert (u = ear \/ u = a \/ u = b) as [->|[->| ->]];
        [| | left; split; [easy | auto] | right; split; [easy | auto]].
      + destruct Near as [|[Near|Near]]; [auto | ..]; apply in_with_ears in Near as (other & c & d & Other & Which);
          pose proof (ends_within _ _ _ Other); destruct Ear as [? Ends], Other as [_ Ends']; [lia|].
        assert (other = ear) as -> by lia. rewrite Ends in Ends'. injection Ends' as <- <-. lia.
      + left. split; [easy|]. split; [right | easy]. apply in_map_iff. exists (ear, (a, b)).
        now rewrite filter_In, ear_says, contains_says.
  Qed.
End Code.

Theorem proof : vertex_cover_dominating_set build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n edges k] Allowed. eexists. split; [now apply build_is|].
  split; [now apply is_allowed|]. split; [easy|]. split; [|split; [|easy]].
  - intros w ?. eexists. split; [now apply forward_is | now apply forward_works].
  - intros w ?. eexists. split; [now apply backward_is | now apply backward_works].
Qed.
