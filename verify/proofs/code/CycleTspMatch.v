(** reductions/cycle_tsp.py is a reduction. *)

From UpMCLP Require Import Timing Graphs CycleTspPython.

Lemma build_time : builds_quickly HAMILTONIAN_CYCLE TSP build Timed.build.
Proof. polynomial_time. Qed.

Definition fixed_no := Build_Tsp [[0; 1]; [1; 0]] 1.
Lemma has_no_tour w : ~ accepts TSP fixed_no w.
Proof.
  intros [[[D Within] Size] Short]. destruct w as [|a [|b [|c w]]]; try easy.
  - assert (0 <= a < 2 /\ 0 <= b < 2) by (split; apply Within; cbn; auto).
    assert (a <> b) by (intros ->; apply NoDup_cons_iff in D as [[] _]; now left).
    assert (a = 0 /\ b = 1 \/ a = 1 /\ b = 0) as [[-> ->]|[-> ->]] by lia; now apply Short.
  - rewrite !size_cons in Size. change (size []) with 0 in Size. pose proof (size_sign w). lia.
Qed.

Section Code.
  Context n edges (Allowed : allowed HAMILTONIAN_CYCLE (Build_Graph n edges)).
  Notation source := (Build_Graph n edges).

  Definition between a b := if b =? a then 0 else if contains (neighbours edges a) b then 1 else 2.
  Definition table := map (fun a => map (between a) (range n)) (range n).
  Definition built := if 3 <=? n then Build_Tsp table n else fixed_no.

  Lemma size_table : 3 <= n -> size table = n.
  Proof. intros. unfold table. rewrite size_map, size_range; lia. Qed.

  Lemma is_allowed : allowed TSP built.
  Proof.
    unfold built. destruct (Z.leb_spec 3 n); [|easy]. eapply by_test; [unfold valid_Tsp; read_test|].
    rewrite size_table by easy. split; [lia|]. intros row (a & <- & _)%in_map_iff. rewrite size_map, size_range; lia.
  Qed.

  Lemma build_is : build source = Some built.
  Proof.
    generalize is_allowed. unfold build, built. start. destruct (3 <=? n); cbn [negb]; intros Valid; evaluate;
      now apply made.
  Qed.
  Lemma forward_is w : forward source w = Some w.
  Proof. unfold forward. evaluate. Qed.
  Lemma backward_is w : backward source w = Some w.
  Proof. unfold backward. evaluate. Qed.

  Lemma length_of_move w move : is_tour n w -> 3 <= n -> In move (moves w) ->
    joined edges (fst move) (snd move) /\ distance table move = 1 \/
    ~ joined edges (fst move) (snd move) /\ distance table move = 2.
  Proof.
    destruct move as [a b]. intros Tour Three Move. destruct (goes_within Tour a b Move).
    unfold distance, table, between. cbn [fst snd]. rewrite !entry_range by easy.
    destruct (Z.eqb_spec b a) as [->|]; [destruct (never_back Tour Three Move Move)|].
    destruct (neighbour_spec edges a b); auto.
  Qed.

  Lemma forward_works w : accepts HAMILTONIAN_CYCLE source w -> accepts TSP built w.
  Proof.
    intros (Tour & Three & Edges). unfold built. rewrite (proj2 (Z.leb_le _ _) Three).
    split; [now rewrite size_table|]. rewrite (sum_ext _ _ (fun _ => 1)), sum_const, (size_moves Tour); [lia|].
    intros move Move. destruct (length_of_move w move Tour Three Move) as [[]|[[] _]]; auto.
  Qed.

  Lemma backward_works w : accepts TSP built w -> accepts HAMILTONIAN_CYCLE source w.
  Proof.
    unfold built. destruct (Z.leb_spec 3 n) as [Three|]; [|now intros ?%has_no_tour].
    intros [Tour Short]. rewrite size_table in Tour by easy. do 2 (split; [easy|]). intros move Move.
    destruct (length_of_move w move Tour Three Move) as [[]|[_ Long]]; [easy|].
    (* No move is shorter than 1, so one of length 2 puts the tour beyond n. *)
    enough (distance table move - 1 <= sum (moves w) (distance table) - sum (moves w) (fun _ => 1)) as Gap
      by (rewrite sum_const, (size_moves Tour) in Gap; lia).
    apply (sum_gap _ (fun _ => 1)); [|easy]. intros other [[_ ->]|[_ ->]]%(length_of_move w); easy.
  Qed.
End Code.

Theorem proof : cycle_tsp build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [n edges] Allowed. eexists. split; [now apply build_is|].
  split; [now apply is_allowed|]. split; [easy|]. split; [|split; [|easy]].
  - intros w ?. eexists. split; [now apply forward_is | now apply forward_works].
  - intros w ?. eexists. split; [now apply backward_is | now apply backward_works].
Qed.
