(** reductions/subset_sum_knapsack.py is a reduction. *)

From UpMCLP Require Import Timing SubsetSumKnapsackPython.

Lemma build_time : builds_quickly SUBSET_SUM KNAPSACK build Timed.build.
Proof. polynomial_time. Qed.

Definition sack numbers t := Build_Knapsack (map (fun x => Build_Item x x) numbers) t t.

Lemma build_is numbers t : allowed SUBSET_SUM (Build_SubsetSum numbers t) ->
  build (Build_SubsetSum numbers t) = Some (sack numbers t).
Proof.
  intros [[? Positive] ?]%subset_sum_says. unfold build. start. next each. rewrite bind_last.
  apply made; [|now rewrite map_map]. unfold valid_Knapsack, sack. eapply by_test; [read_test|]. rewrite size_map.
  split; [lia|]. intros item (x & <- & ?%Positive)%in_map_iff. cbn. lia.
Qed.

Lemma forward_is x w : forward x w = Some w.
Proof. unfold forward. now start. Qed.

Lemma backward_is x w : backward x w = Some w.
Proof. unfold backward. now start. Qed.

Lemma same_witnesses numbers t w : accepts KNAPSACK (sack numbers t) w <->
  accepts SUBSET_SUM (Build_SubsetSum numbers t) w.
Proof.
  cbn [accepts KNAPSACK SUBSET_SUM listing sack]. rewrite size_map.
  assert (forall i, entry (Build_Item 0 0) (map (fun x => Build_Item x x) numbers) i = Build_Item (entry 0 numbers i)
    (entry 0 numbers i))
    as Item by (intros; apply (map_nth (fun x => Build_Item x x))).
  rewrite (sum_ext w (fun _ => Item_weight _) (entry 0 numbers)), (sum_ext w (fun _ => Item_value _) (entry 0 numbers))
    by (intros; now rewrite Item). intuition lia.
Qed.

Theorem proof : subset_sum_knapsack build Timed.build forward backward.
Proof.
  split; [|exact build_time].
  apply to_keep_answers. intros [numbers t] Allowed. eexists. split; [now apply build_is|].
  apply subset_sum_says in Allowed as [[? Positive] ?]. split; [|split; [easy|split; [|split; [|easy]]]].
  - cbn. rewrite size_map. do 3 (split; [lia|]). now intros item (x & <- & ?%Positive)%in_map_iff.
  - intros w ?. exists w. now rewrite forward_is, same_witnesses.
  - intros w ?. exists w. now rewrite backward_is, <- same_witnesses.
Qed.
