(** reductions/knapsack_path_normalised.py computes what NormalisedProof.v reasons about. *)

From Coq Require Import String.
From UpMCLP Require Import Timing NormalisedProof Knapsacks PathMatch PathNormalisedPython.

Lemma build_time : builds_quickly KNAPSACK UP_MCLP build Timed.build.
Proof. polynomial_time. Qed.

Section Code.
  Context K (P : positive_knapsack K).
  Notation I := (normalised (Gadgets.path K)).
  Notation T := (path_threshold K).

  Lemma still_drawn : drawn name I T.
  Proof. destruct (is_drawn K P). split; [easy | apply (still_formed P) | easy ..]. Qed.

  Lemma build_is : build (sack K) = Some (named name I T).
  Proof.
    unfold build. autounfold with code. next (exact (PathMatch.build_is K P)). rewrite bind_last. start.
    cbn [named Instance_edges]. next (unfold named_edges; rewrite gather_after; apply (gather_map (named_edge name I))).
    - intros e E%in_below. rewrite bind_last. now next (apply (edge_made _ _ _ still_drawn e)).
    - rewrite bind_last. apply made; [apply (is_valid _ _ _ still_drawn) | easy].
  Qed.

  Lemma forward_is M : packs K M ->
    forward (sack K) (map Z.of_nat M) = spelt name I (path_forward K M) (map (fun i => 2 * i)%nat M).
  Proof. exact (PathMatch.forward_is K M). Qed.

  Lemma site_is X v x : feasible (as_real I) (read name I T X) -> x = name v ->
    contains (Solution_facilities X) x = member v (sites (read name I T X)).
  Proof.
    intros (_ & _ & Inside & _) ->. cbn [read sites] in *.
    assert (forall x, In x (Solution_facilities X) -> x = name (node (named name I T) x)) as Named.
    { intros x Site%(in_map (node (named name I T)))%Inside. unfold node in *. rewrite labels_are in *.
      rewrite <- (nth_below name (nodes I) _ x) by easy. clear.
      induction (map name _) as [|y l IH]; [easy|]. cbn [position]. now destruct (same_spec x y). }
    apply eq_true_iff_eq. rewrite contains_says, <- (reflect_iff _ _ (member_spec _ _)), in_map_iff. split.
    - intros In. exists (name v). split; [|easy]. apply Named in In as [=]. lia.
    - intros (x & <- & In). now rewrite <- Named.
  Qed.

  Lemma backward_is X : feasible (as_real I) (read name I T X) ->
    backward (sack K) X = Some (map Z.of_nat (covered_items K (read name I T X))).
  Proof.
    intros F. unfold backward. open_sack. find_heaviest K. rewrite bind_last, enumerate_below, gather_after.
    apply gather_filter. intros i _. run. apply keep_alike; [|easy]. cbn [item Item_weight].
    rewrite (site_is X (S (2 * i))), (site_is X (2 * i)), (site_is X (2 * S i)), !paid_enough
      by (easy || unfold name; alike).
    assert (forall a b c d e b' e', b = b' -> e = e' -> c = c ->
      negb (Z.b2z a + Z.b2z c * Z.b2z b + Z.b2z d * Z.b2z e <=? 0) = a || c && b' || d && e') as Same
      by (now intros [] [] [] [] [] ? ? <- <-).
    apply Same; cbn [read upgrade normalised Gadgets.path source target]; unfold name; alike.
  Qed.

  Lemma is_within : within_section_2 (sack K) (network (named name I T)).
  Proof.
    pose proof (it_agrees _ _ _ still_drawn) as Same. intros e E. rewrite (same_edges _ _ Same) in E.
    destruct (same_edge _ _ Same e E) as (_ & _ & -> & -> & ->), (same_limits _ _ Same) as (-> & -> & _).
    fields. cbn [normalised Gadgets.path len max_upgrade cost radius budget real integers].
    rewrite <- minus_IZR, <- mult_IZR. split; [apply IZR_le; lia|]. intros Light. apply IZR_le.
    cbn [sack Knapsack_items Knapsack_capacity] in Light. unfold heaviest_item. rewrite Z.mul_1_l. clear E Same.
    induction (below (items K)) as [|i l IH]; [apply P|]. cbn [map fold_right] in *.
    apply Z.max_lub; [apply (Light (item K i)) | apply IH]; auto with datatypes.
  Qed.
End Code.

Lemma as_a_path : keeps_answers KNAPSACK UP_MCLP (gadget hard_path (fun n => 2 * n)%nat) build forward backward.
Proof.
  apply (gadget_reduces _ _ _ _ _ (fun K => normalised (Gadgets.path K)) path_threshold path_forward
    (fun K => covered_items K) (fun _ => name)).
  intros K P J. split; [now apply normalised_mirrors|]. split; [now apply still_small|].
  split; [now apply still_drawn|].
  split; [now apply (is_hard K P (len (normalised (Gadgets.path K))))|].
  split; [cbn [normalised Gadgets.path nodes edges]; lia|]. split; [now apply build_is|].
  split; [|now apply backward_is].
  intros M Packs. eexists. split; [exact (is_listed K M Packs) | now apply forward_is].
Qed.

Theorem proof : ReductionStatements.path_normalised build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  intros x Allowed. destruct (as_a_path x Allowed) as (y & Built & ? & ? & Rest).
  exists y. do 2 (split; [assumption|]). split; [|exact Rest].
  split; [assumption|]. destruct (is_a_sack x Allowed) as (K & P & ->). rewrite (build_is K P) in Built.
  injection Built as <-. now apply is_within.
Qed.
