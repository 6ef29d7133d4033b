(** problems/verifier.py accepts the certificates of Certificates.v, and no others. *)

From UpMCLP Require Import Timing Certificates VerifierPython.
Open Scope Z_scope.

Lemma verify_time : (forall x c, result (Timed.verify x c) = verify x c) /\
  forall n x c, fits n 1 x -> fits n 1 c -> runs n ample (Timed.verify x c) (fun _ => True).
Proof. split; intros; [agree | follow_and_check]. Qed.

Lemma all_of_map {A} (test : A -> bool) l : all_of (map test l) = forallb test l.
Proof. induction l; cbn; [easy | now f_equal]. Qed.
Lemma any_of_map {A} (test : A -> bool) l : any_of (map test l) = existsb test l.
Proof. induction l; cbn; [easy | now f_equal]. Qed.
Lemma pairs_differ {A} (l : list A) : (forall p, In p (pairs_of l) -> fst p <> snd p) <-> NoDup l.
Proof.
  induction l as [|a l IH]; cbn [pairs_of]; [now split; [constructor|]|].
  rewrite NoDup_cons_iff, <- IH. setoid_rewrite in_app_iff. split.
  - intros All. split; [|auto]. intros In. apply (All (a, a)); auto using in_map.
  - intros [? ?] p [(b & <- & ?)%in_map_iff|]; [cbn; congruence | auto].
Qed.
Lemma two_columns {A B} (a : A) (b : B) (pairs : list (A * B)) :
  pairs = map (fun i => (nth i (map fst pairs) a, nth i (map snd pairs) b)) (below (length pairs)).
Proof.
  rewrite (listed_out (a, b) pairs) at 1. apply map_ext. intros i.
  rewrite (map_nth fst _ (a, b)), (map_nth snd _ (a, b)). apply surjective_pairing.
Qed.

(** The tests of `are_walks`, on arrivals with their positions. *)
Definition follows (links : list (label * label * Z)) (later earlier : Z * (label * Z)) :=
  let a := snd earlier in let b := snd later in
  negb (fst later <=? fst earlier) &&
  (contains links (fst a, fst b, snd b - snd a) || contains links (fst b, fst a, snd b - snd a)).
Definition is_vouched (places : list label) links arrivals (entry : Z * (label * Z)) :=
  contains (map (fun site => (site, 0)) places) (snd entry) || existsb (follows links entry) (enumerate arrivals 0).

(** Step over a comprehension of pairs. Coq finds for itself what each turn computes. *)
Ltac each_pair := eapply gather_map; intros both _; rewrite (surjective_pairing both) at 1; run; reflexivity.

Lemma verify_is x c : exists answer, verify x c = Some answer /\ (answer = true <-> certifies x c).
Proof.
  destruct c as [[places upgrades] arrivals]. unfold verify, certifies. start. cbn [orb].
  destruct (same_spec (size upgrades) (size (Instance_edges x))) as [Count%Nat2Z.inj|Other]; cbn [negb].
  2: { exists false. split; [easy|]. split; [easy|]. intros [Count _]. destruct Other. now apply (f_equal Z.of_nat). }
  set (delta e := nth e upgrades 0). eexists. split.
  - next (rewrite (listed_out 0 upgrades), Count;
          rewrite (listed_out (edge x (length (Instance_edges x))) (Instance_edges x)) at 1;
          unfold edge at 1; rewrite nth_overflow by easy; apply (zip_maps (edge x) delta)).
    next (rewrite gather_after; each). fold (links x delta).
    next (next each_pair; next each; next each_pair; reflexivity).
    next (rewrite gather_after; each). next (rewrite gather_after; each).
    next (next each; next (apply (gather_map (is_vouched places (links x delta) arrivals)); intros (i & v & d) _;
      next (apply (gather_map (follows (links x delta) (i, (v, d)))); intros (j & ? & ?) _; reflexivity);
      rewrite any_of_map; reflexivity); reflexivity).
    apply bind_some with (sum (filter (is_near x arrivals) (below (nodes (network x)))) (demand x)); [|reflexivity].
    next (apply (gather_filter (fun a => snd a <=? Instance_radius x) fst); now intros []).
    rewrite (two_columns (Label String.EmptyString None) 0 (entries _)), gather_after.
    next (now apply (gather_filter (is_near x arrivals) (demand x))). now rewrite sum_of_map.
  - rewrite !all_of_map, sum_of_map. unfold is_vouched, follows. says.
    rewrite pairs_differ. setoid_rewrite <- Z.lt_nge.
    split; [intros (((([] & ?) & ?) & ?) & ?); split; [|split] | intros [_ []]; split; [split; [split; [split|]|]|]];
      easy.
Qed.

Theorem proof : np_membership verify Timed.verify.
Proof.
  destruct verify_time as [Same Runs]. split; [|split].
  - exists ample. intros x c _. destruct (verify_is x c) as (answer & Gives & _).
    split; [apply Same|]. split; [congruence|].
    apply N.lt_le_incl, Runs; [apply (size_fits UP_MCLP) | unfold fits; rewrite polynomial_first]; lia.
  - intros x c Allowed Accepts. destruct (verify_is x c) as (answer & Gives & Says).
    apply (certificate_is_right x Allowed c), Says. congruence.
  - destruct certificates_fit as [k Fit]. exists k. intros x Allowed (c & Certifies & ?)%(certificate_exists x Allowed).
    exists c. destruct (verify_is x c) as (answer & -> & Says). split; [f_equal; now apply Says|].
    apply (Fit _ x); [now apply (size_fits UP_MCLP) | easy | easy].
Qed.
