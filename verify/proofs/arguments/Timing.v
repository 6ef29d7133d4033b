(** The tactic [polynomial_time], which proves that translated code takes polynomially many steps.

    It runs the code on unknown values, and bounds the size of each value by the rules of Sizes.v.
    It needs no invariant from its user. Each variable that a loop changes must gain at most
    polynomially many bits in a turn. That gain may depend on other variables, but not on the
    variable itself: Coq then finds that a degree would have to contain itself, and stops. So a loop
    may add to a number, but not square it.

    The length of a range and an exponent must be [few]. If the tactic cannot see why one is, give
    it a hint in the database [few], as code/KSumMatch.v does. *)

From UpMCLP Require Export Sizes.
Local Open Scope N_scope.
Create HintDb few.

(** The code takes fewer steps than a polynomial of degree c, and any result that it has meets Q. *)
Definition runs (n c : N) {A} (code : timed A) (Q : A -> Prop) :=
  steps code < polynomial c n /\ forall v, result code = Some v -> Q v.

(** If each turn of a loop relates its states by [turn], then polynomially many relate them by [all]. *)
Definition adds_up (n k : N) {State} (turn all : State -> State -> Prop) :=
  exists after : N -> State -> State -> Prop,
    (forall s, after 0 s s) /\
    (forall i start a b, after i start a -> turn a b -> after (i + 1) start b) /\
    (forall i start a, i <= polynomial k n -> after i start a -> all start a).

Section Rules.
  Context (n : N).
  Notation runs := (runs n).
  Import Counting.

  Lemma runs_free {A} c (outcome : option A) (Q : A -> Prop) :
    (forall v, outcome = Some v -> Q v) -> runs c (free outcome) Q.
  Proof. split; [|easy]. pose proof (polynomial_sign n c). cbn [steps free]. lia. Qed.
  Lemma runs_give {A} c (v : A) (Q : A -> Prop) : Q v -> runs c (give v) Q.
  Proof. intros. apply runs_free. now intros ? [= <-]. Qed.
  Lemma runs_none {A} c (Q : A -> Prop) : runs c (free None) Q.
  Proof. now apply runs_free. Qed.
  Lemma runs_guarded {A} c (test : bool) (v : A) (Q : A -> Prop) :
    Q v -> runs c (free (if test then Some v else None)) Q.
  Proof. destruct test; [apply runs_give | intros _; apply runs_none]. Qed.
  Lemma runs_append_to {A} c rows i (x : A) (Q : _ -> Prop) :
    Q (appended rows i x) -> runs c (free (append_to rows i x)) Q.
  Proof. apply runs_guarded. Qed.
  Lemma runs_lookup {A} c (l : list A) i (Q : A -> Prop) : (forall x, In x l -> Q x) -> runs c (free (lookup l i)) Q.
  Proof.
    intros Each. apply runs_free. cbv [lookup list_lookup]. destruct (among _ _); [eauto using nth_error_In | easy].
  Qed.
  Lemma runs_dict_lookup {K V} `{Equality K} c (d : dict K V) (key : K) (Q : V -> Prop) :
    (forall entry, In entry (entries d) -> let '(_, v) := entry in Q v) -> runs c (free (lookup d key)) Q.
  Proof.
    intros Each. apply runs_free. cbv [lookup dict_lookup]. destruct (find _ _) as [[k v]|] eqn:Found; [|easy].
    intros ? [= <-]. now apply find_some, proj1, Each in Found.
  Qed.
  Lemma runs_first {A} c (l : list A) (Q : A -> Prop) : (forall x, In x l -> Q x) -> runs c (free (hd_error l)) Q.
  Proof. destruct l; intros Each; [apply runs_none | apply runs_give, Each; now left]. Qed.
  Lemma runs_maximum c l (Q : Z -> Prop) : (forall x, In x l -> Q x) -> runs c (free (maximum l)) Q.
  Proof.
    destruct l as [|x l]; intros Each; [apply runs_none | apply runs_give].
    induction l; cbn [fold_right]; [|apply Z.max_case; [|apply IHl; intros]]; apply Each; cbn in *; tauto.
  Qed.

  Lemma two_halves c a b : a < polynomial (N.pred c) n -> b < polynomial (N.pred c) n -> a + b < polynomial c n.
  Proof.
    destruct (N.eq_dec c 0) as [->|]; [change (polynomial _ n) with 1; lia|].
    generalize (polynomial_more n 1 (N.pred c)). replace (1 + N.pred c) with c by lia. change (2 ^ 1) with 2. lia.
  Qed.
  Lemma runs_bind {A B} less c (first : timed A) (rest : A -> timed B) Q (Later : A -> Prop) :
    less = N.pred c -> (forall v, Later v -> runs less (rest v) Q) -> runs less first Later ->
    runs c (bind first rest) Q.
  Proof.
    intros -> Next [First Rest]. unfold bind. destruct (result first) as [v|].
    - destruct (Next v (Rest v eq_refl)). split; [now apply two_halves | easy].
    - split; [|easy]. pose proof (polynomial_up n _ _ (N.le_pred_l c)). cbn [steps]. lia.
  Qed.
  Lemma runs_summed_up {B} less k c (first : timed Z) (rest : Z -> timed B) Q :
    less = N.pred c -> runs less first (fits n k) -> (forall v, fits n k v -> runs less (rest v) Q) ->
    runs c (bind first rest) Q.
  Proof. intros. now apply (runs_bind less _ _ _ _ (fits n k)). Qed.

  (** Payments that come in a row are taken together, which makes the proof far shorter. A row is code
      with a hole for what follows it. This one takes fewer steps than a polynomial of degree k. *)
  Definition costs {A} (k : N) (row : timed A -> timed A) :=
    forall rest, result (row rest) = result rest /\ steps (row rest) < polynomial k n + steps rest.
  Lemma empty_row A : costs 0 (fun rest : timed A => rest).
  Proof. split; [easy | change (polynomial 0 n) with 1; lia]. Qed.
  Lemma longer_row {A B} `{Measured B} {j k} {v : B} {row : timed A -> timed A} :
    fits n j v -> costs k row -> costs (both (j + j) k) (fun rest => charge (price v) (row rest)).
  Proof.
    intros Fits Row rest. destruct (Row rest). split; [easy|]. cbn [steps charge]. unfold price.
    generalize (polynomial_both n (j + j) k) (N.mul_le_mono _ _ _ _ Fits Fits). rewrite polynomial_times. lia.
  Qed.
  Lemma runs_row {A k} {row : timed A -> timed A} (Row : costs k row) less c rest Q :
    less = N.pred c -> (k <=? less) = true -> runs less rest Q -> runs c (row rest) Q.
  Proof.
    intros -> ?%N.leb_le%(polynomial_up n) [Rest ?]. destruct (Row rest) as [Result Steps].
    split; [|now rewrite Result]. apply (N.le_lt_trans _ (polynomial k n - 1 + steps rest)); [lia|].
    pose proof (polynomial_sign n k). apply two_halves; lia.
  Qed.

  (** So many turns, each of so many steps. *)
  Lemma many_turns c k turns total : turns <= polynomial k n -> total <= turns * (polynomial (c - k) n - 1) ->
    total < polynomial c n.
  Proof.
    intros Turns Total. generalize (polynomial_sign n c) (polynomial_sign n k) (polynomial_sign n (c - k)).
    destruct (N.le_ge_cases c k).
    - replace (c - k) with 0 in * by lia. change (polynomial 0 n) with 1 in *. lia.
    - replace (polynomial c n) with (polynomial (k + (c - k)) n) by (f_equal; lia). rewrite polynomial_times. nia.
  Qed.

  Lemma adds_up_unit k : adds_up n k (fun _ _ : unit => True) (fun _ _ => True).
  Proof. now exists (fun _ _ _ => True). Qed.
  Lemma adds_up_more {State A} `{Measured A} k gain (turn all : State -> State -> Prop) : adds_up n k turn all ->
    adds_up n k (fun a b : State * A => turn (fst a) (fst b) /\ gains n gain (snd a) (snd b))
      (fun a b => all (fst a) (fst b) /\ gains n (k + gain) (snd a) (snd b)).
  Proof.
    intros (after & Start & Turn & All). unfold gains. rewrite polynomial_times.
    exists (fun i a b => after i (fst a) (fst b) /\ bits (snd b) <= bits (snd a) + i * polynomial gain n).
    split; [split; [auto | lia]|]. split; [intros ? ? ? ? [] []; split; [eauto | lia]|].
    intros ? ? ? ? []. split; [eauto | nia].
  Qed.

  Lemma runs_loop {A State} k c (l : list A) (start : State) body turn all (Q : State -> Prop) :
    few n k (size l) -> adds_up n k turn all ->
    (forall s x, In x l -> all start s -> runs (c - k) (body s x) (turn s)) ->
    (forall s, result (loop l start body) = Some s -> all start s -> Q s) ->
    runs c (loop l start body) Q.
  Proof.
    intros Count (after & Start & Turn & All) Body End.
    enough (forall later i s, incl later l -> i + Z.abs_N (size later) <= polynomial k n -> after i start s ->
      steps (loop later s body) <= Z.abs_N (size later) * (polynomial (c - k) n - 1) /\
      forall last, result (loop later s body) = Some last -> all start last) as From.
    { destruct (From l 0 start (incl_refl l) Count (Start _)). split; [now apply (many_turns _ _ _ _ Count) | auto]. }
    induction later as [|x later IH]; intros i s Part Enough After;
      (assert (all start s) as Now by (apply (All i); [lia | easy])).
    - split; [apply N.le_0_l | now intros ? [= <-]].
    - apply incl_cons_inv in Part as [In Part]. rewrite count_cons in *. destruct (Body s x In Now) as [Steps Next].
      cbn [loop]. unfold bind. destruct (result (body s x)) as [next|]; cbn [steps result]; [|split; [nia | easy]].
      destruct (IH (i + 1) next Part); [lia | eauto |]. split; [nia | easy].
  Qed.

  Lemma gather_each {A B} c (turn : A -> timed (list B)) (P : B -> Prop) l :
    (forall x, In x l -> runs c (turn x) (Forall P)) -> forall v, result (gather l turn) = Some v -> Forall P v.
  Proof.
    induction l as [|x l IH]; intros Each v; [now intros [= <-]|]. destruct (Each x) as [_ Here]; [now left|].
    cbn [gather]. unfold bind. destruct (result (turn x)); [|easy]. destruct (result (gather l turn)); [|easy].
    intros [= <-]. apply Forall_app. auto with datatypes.
  Qed.
  Lemma runs_gather {A B} `{Measured B} k each c (l : list A) (turn : A -> timed (list B)) (Q : _ -> Prop) :
    few n k (size l) -> (forall x, In x l -> runs (c - k) (turn x) (fits n each)) ->
    (forall v, result (gather l turn) = Some v -> fits n (both (k + each) 0) v -> Q v) ->
    runs c (gather l turn) Q.
  Proof.
    intros Count Each End.
    enough (steps (gather l turn) <= Z.abs_N (size l) * (polynomial (c - k) n - 1) /\
      forall v, result (gather l turn) = Some v -> bits v <= 1 + Z.abs_N (size l) * polynomial each n) as [Steps Size].
    { split; [now apply (many_turns _ _ _ _ Count)|]. intros v Gives. apply (End v Gives).
      generalize (Size v Gives) (polynomial_both n (k + each) 0) (N.mul_le_mono_r _ _ (polynomial each n) Count).
      unfold fits. rewrite polynomial_times. lia. }
    clear Count End. induction l as [|x l IH]; [split; [easy | now intros ? [= <-]]|].
    destruct (Each x) as [Steps Here]; [now left|]. destruct IH as [Later Size]; [auto with datatypes|].
    rewrite count_cons. cbn [gather]. unfold bind, fits in *.
    destruct (result (turn x)) as [here|]; [destruct (result (gather l turn)) as [later|]|];
      cbn [steps result give free]; (split; [lia|]); [|easy ..].
    intros ? [= <-]. generalize (Here _ eq_refl) (Size _ eq_refl) (bits_app here later). lia.
  Qed.

  (** The two readings of the code give the same result. *)
  Lemma row_agrees {A} (row : timed A -> timed A) rest plain :
    (forall r, result (row r) = result r) -> result rest = plain -> result (row rest) = plain.
  Proof. now intros ->. Qed.
  Lemma bind_agrees {A B} (first : timed A) (rest : A -> timed B) first' rest' :
    result first = first' -> (forall v, result (rest v) = rest' v) ->
    result (bind first rest) = Python.bind first' rest'.
  Proof. intros <- Rest. unfold bind. now destruct (result first); cbn. Qed.
  Lemma loop_agrees {A State} (body : State -> A -> timed State) body' l :
    (forall s x, result (body s x) = body' s x) ->
    forall s, result (loop l s body) = Python.loop l s body'.
  Proof. induction l; intros; [easy | apply bind_agrees; auto]. Qed.
  Lemma gather_agrees {A B} (turn : A -> timed (list B)) turn' l : (forall x, result (turn x) = turn' x) ->
    result (gather l turn) = Python.gather l turn'.
  Proof. induction l; intros; [easy|]. do 2 (apply bind_agrees; [auto | intro]). easy. Qed.
End Rules.

(** A row of payments, with a hole for the code that follows it; and that code. *)
Ltac row_of code :=
  let rec around code r := lazymatch code with
    | @Counting.charge ?A ?amount ?rest => let inner := around rest r in uconstr:(@Counting.charge A amount inner)
    | _ => r
    end in
  let T := type of code in constr:(fun r : T => ltac:(let row := around code r in exact row)).
Ltac after_row code := lazymatch code with Counting.charge _ ?rest => after_row rest | _ => code end.

Ltac agree := cbv beta iota zeta; repeat lazymatch goal with
  | |- result (Counting.charge ?amount ?later) = ?plain =>
      let row := row_of (Counting.charge amount later) in let rest := after_row later in
      change_no_check (result (row rest) = plain); refine (row_agrees row rest plain (fun _ => eq_refl) _)
  | |- result (Counting.bind _ _) = _ => simple apply @bind_agrees; [|intro]; cbv beta iota zeta
  | |- result (Counting.loop _ _ _) = _ => simple apply @loop_agrees; intros ? ?; cbv beta iota zeta
  | |- result (Counting.gather _ _) = _ => simple apply @gather_agrees; intro; cbv beta iota zeta
  | |- result (Counting.give _) = _ => reflexivity
  | |- result (Counting.free _) = _ => reflexivity
  | |- result Counting.failed = _ => reflexivity
  | |- result (match ?x with _ => _ end) = _ => case x; intros; cbv beta iota zeta
  | |- result (match ?x with _ => _ end _) = _ => case x; intros; cbv beta iota zeta
  | |- result ?call = ?plain =>
      let call := eval red in call in let plain := eval red in plain in
      change (result call = plain); cbv beta iota zeta
  end.

(** Each step uses up a little of this degree. It is far more than any code needs, and so the proofs
    say nothing of the true degree. *)
Definition ample : N := 1000000000.

(** Several branches of the code may have to keep to one degree, which is not known beforehand. It
    stays open, as the maximum of what the branches so far have needed and an unknown rest. *)
Ltac make_room := lazymatch goal with
  | |- _ <= N.max _ _ => apply N.max_le_iff; right; make_room
  | |- _ <= ample => apply N.leb_le; shelve
  | |- _ => refine (N.le_max_l _ _) || fail "a value in a loop may grow by a factor in each turn"
  end.
Ltac close degree := lazymatch degree with
  | N.max _ ?rest => close rest
  | _ => tryif is_evar degree then unify degree 0 else idtac
  end.

(** The fact that an operation is [made_of] its operands. *)
Ltac parts_of v := lazymatch v with
  | (?a + ?b)%Z => constr:(made_by_adding a b)
  | (?a - ?b)%Z => constr:(made_by_subtracting a b)
  | (?a * ?b)%Z => constr:(made_by_multiplying a b)
  | (- ?a)%Z => constr:(made_by_negating a)
  | Z.abs ?a => constr:(made_by_abs a)
  | Z.min ?a ?b => constr:(made_by_min a b)
  | Z.max ?a ?b => constr:(made_by_max a b)
  | Label ?letters (Some ?a) => constr:(made_by_labelling letters a)
  | (?a, ?b) => constr:(made_by_pairing a b)
  | ?x :: ?l => constr:(made_by_prefixing x l)
  | ?l ++ ?m => constr:(made_by_joining l m)
  | sum_of ?l => constr:(made_by_summing l)
  | sorted ?l => constr:(made_by_sorting l)
  | rev ?l => constr:(made_by_reversing l)
  | combine ?l ?m => constr:(made_by_zipping l m)
  | appended ?rows ?i ?x => constr:(made_by_appending rows i x)
  | store ?d ?key ?value => constr:(made_by_storing d key value)
  | dict_of ?pairs => constr:(made_by_collecting pairs)
  | map _ ?pairs => constr:(made_by_packing pairs)
  end.

(** An object is as large as the tuple of its fields. *)
Ltac tuple_of object := lazymatch object with
  | ?start ?part =>
      match start with
      | _ => let _ := match goal with _ => is_constructor start end in part
      | _ => let others := tuple_of start in constr:((others, part))
      end
  end.
Ltac field_inside object := generalize object; clear; intros [];
  lazymatch goal with |- bits ?part <= bits ?object =>
    let part := eval hnf in part in let parts := tuple_of object in change (bits part <= bits parts)
  end; rewrite !bits_pair; lia.

Ltac open_state s := lazymatch type of s with
  | unit => destruct s
  | _ => destruct s as [s ?]; open_state s
  end.
Ltac close_gains All :=
  let rec each facts := try lazymatch facts with ?others /\ gains _ (_ + ?gain) _ _ => close gain; each others end in
  cbv beta in All; let facts := type of All in each facts.
Ltac open_gains All := cbn [fst snd] in All; decompose [and] All; clear All.

(** A degree is a formula in earlier ones. Unless it is worked out, it can double in length with each step. *)
Ltac work_out Known := lazymatch type of Known with @fits ?n ?A ?measure ?k ?v =>
  tryif has_evar k then idtac else let k := eval vm_compute in k in change (@fits n A measure k v) in Known
  end.

Ltac is_a_branching_call code := lazymatch code with
  | Counting.bind _ _ => fail
  | _ _ => let body := eval red in code in lazymatch body with context [if _ then _ else _] => idtac end
  end.

(** Coq checks a row again for each payment in it, so a long one is taken in parts of this length. *)
Ltac longest_row := constr:(8%nat).
Ltac after_part room code := lazymatch room with
  | S ?less => lazymatch code with Counting.charge _ ?rest => after_part less rest | _ => code end
  | O => code
  end.

(** What such a part [costs], once each of its values is known to fit. *)
Ltac cost_of n room code :=
  let nothing _ := lazymatch type of code with timed ?A => constr:(empty_row n A) end in
  lazymatch room with
  | S ?less => lazymatch code with
      | Counting.charge (@price ?B ?measure ?v) ?rest =>
          let Row := cost_of n less rest in
          lazymatch type of Row with @costs _ ?A ?k ?row => lazymatch goal with Known : fits _ ?j v |- _ =>
            constr:(@longer_row n A B measure j k v row Known Row)
          end end
      | _ => nothing tt
      end
  | O => nothing tt
  end.

(** These prove goals of [fits], [few] and [runs], and find the degree as they go. *)
Ltac bound_bits := lazymatch goal with |- @fits ?n ?A _ ?k ?v =>
  lazymatch goal with
  | Known : fits _ _ v |- _ => exact Known
  | Gain : gains _ _ _ v |- _ => eapply fits_after; [exact Gain | bound_bits]
  | Member : In v ?l |- _ => eapply (fits_member _ _ v l Member); bound_bits
  | _ => lazymatch A with bool => apply fits_truth | _ => bound_bits_of n k v end
  end end

with bound_bits_of n k v := lazymatch v with
  | Z0 => apply fits_constant
  | Zpos _ => apply fits_constant
  | Zneg _ => apply fits_constant
  | Label _ None => apply fits_constant
  | [] => apply fits_constant
  | length_of _ => eapply fits_few; bound_value
  | Z.b2z _ => eapply fits_few; bound_value
  | (_ ^ _)%Z => eapply fits_power; [bound_bits | bound_value]
  | range _ => eapply fits_range; bound_value
  | range_from _ _ => eapply fits_range_from; bound_value
  | enumerate _ _ => eapply fits_enumerate; bound_bits
  | pairs_of _ => eapply fits_pairs_of; bound_bits
  | from_keys _ _ => eapply fits_from_keys; bound_bits
  | entries _ => eapply fits_entries; bound_bits
  | _ => match v with
      | _ => let parts := parts_of v in eapply (fits_made n parts); bound_bits
      | _ => let parts := tuple_of v in change (fits n k parts); bound_bits
      | _ ?object => eapply (fits_inside n object); [bound_bits | field_inside object]
      | _ => fail 1 "no polynomial is known to bound the length of" v
      end
  end

with bound_value := lazymatch goal with |- few ?n _ ?z =>
  lazymatch goal with
  | Known : few _ _ z |- _ => exact Known
  | _ => first [bound_value_of n z | solve [eauto 1 with few nocore] | fail 1 "no polynomial is known to bound" z]
  end end

with bound_value_of n z :=
  let by_parts a b := eapply (few_below_sum n _ _ a b); [bound_value | bound_value | clear; lia] in
  lazymatch z with
  | Z0 => apply few_constant
  | Zpos _ => apply few_constant
  | Zneg _ => apply few_constant
  | Z.b2z _ => apply few_truth
  | size _ => eapply few_members; bound_bits
  | @length_of (list _) _ ?l => eapply (few_members n _ l); bound_bits
  | length_of ?d => eapply (few_members n _ (entries d)); bound_bits
  | (?a + ?b)%Z => by_parts a b
  | (?a - ?b)%Z => by_parts a b
  | Z.min ?a ?b => by_parts a b
  | Z.max ?a ?b => by_parts a b
  | (- ?a)%Z => by_parts a 0%Z
  | Z.abs ?a => by_parts a 0%Z
  | (_ * _)%Z => eapply few_product; bound_value
  | sum_of _ => eapply few_sum; [bound_value | bound_members]
  | _ => lazymatch goal with
      | Member : In (z, _) (enumerate _ _) |- _ => eapply (few_position _ _ _ _ _ _ _ Member); bound_value
      | Member : In z ?l |- _ => refine (proj1 (Forall_forall _ l) _ z Member); bound_members
      end
  end

with bound_members := lazymatch goal with
  | |- Forall _ (range _) => eapply few_in_range; bound_value
  | |- Forall _ (range_from _ _) => eapply few_in_range_from; bound_value
  | |- Forall _ (rev _) => apply Forall_rev; bound_members
  | Gives : result (Counting.gather _ _) = Some ?l |- Forall (few ?n ?k) ?l =>
      (* Run the comprehension again, now to see what its members are. *)
      refine (gather_each n ample _ _ _ _ l Gives); intros ? ?; follow; close k
  end

with follow := cbv beta iota zeta; lazymatch goal with
  | |- runs ?n ?c ?code ?Q => lazymatch code with
      | Counting.charge _ _ =>
          bound_each n code;
          let less := eval vm_compute in (N.pred c) in let room := longest_row in
          let Row := cost_of n room code in let rest := after_part room code in
          lazymatch type of Row with costs _ _ ?row => change_no_check (runs n c (row rest) Q) end;
          refine (runs_row n Row less c rest Q eq_refl _ _); [shelve | follow]
      | Counting.bind ?start ?rest =>
          let less := eval vm_compute in (N.pred c) in
          first
            [ (* To follow the rest once for each branch of a call is slow. The size of its result may be enough. *)
              is_a_branching_call start; simple eapply (runs_summed_up n less);
              [ exact eq_refl | follow
              | lazymatch goal with |- forall _, fits _ ?k _ -> _ => close k end;
                let Known := fresh in intros ? Known; work_out Known; follow ]
            | (* The rest gets a name, or each step of the start would hold a copy of it. *)
              let Later := fresh "Later" in pose (Later := fun v => runs n less (rest v) Q);
              refine (runs_bind n less c _ rest Q Later eq_refl (fun _ later => later) _); follow ]
      | Counting.give _ => simple apply runs_give; follow
      | Counting.free ?operation =>
          lazymatch operation with
          | None => apply runs_none
          | append_to _ _ _ => apply runs_append_to
          | @lookup (list _) _ _ _ _ _ => apply runs_lookup; intros ? ?
          | lookup _ _ => apply runs_dict_lookup; intros ? ?
          | hd_error _ => apply runs_first; intros ? ?
          | maximum _ => apply runs_maximum; intros ? ?
          | _ => apply runs_guarded
          end; follow
      | Counting.gather _ _ => simple eapply runs_gather;
          [ bound_value
          | intros ? ?; follow
          | lazymatch goal with |- context [both (_ + ?each) 0] => close each end; intros ? ? ?; follow ]
      | Counting.loop _ _ _ => let s := fresh "state" in let All := fresh "Gains" in simple eapply runs_loop;
          [ bound_value
          | repeat first [apply adds_up_unit | eapply adds_up_more]
          | intros s ? ? All; open_state s; open_gains All; follow
          | intros s ? All; close_gains All; open_state s; open_gains All; follow ]
      | match ?x with _ => _ end => take_apart n x; follow
      | _ => let body := eval red in code in change (runs n c body Q); follow
      end
  | |- fits _ _ _ => eapply fits_up; [bound_bits | make_room]
  | |- few _ _ _ => eapply few_up; [bound_value | make_room]
  | |- gains _ _ _ _ => cbn [fst snd]; eapply gains_up; [first [bound_gain | eapply gains_anew; bound_bits] | make_room]
  | |- Forall _ _ => constructor; follow
  | |- _ /\ _ => split; follow
  | |- True => exact I
  | |- ?Later _ => cbv delta [Later]; clear Later; follow
  end

with bound_each n code := lazymatch code with
  | Counting.charge (price ?v) ?rest =>
      lazymatch goal with
      | _ : fits _ _ v |- _ => idtac
      | _ => let Known := fresh in eassert (fits n _ v) as Known by bound_bits; work_out Known
      end;
      bound_each n rest
  | _ => idtac
  end

with take_apart n x := lazymatch type of x with
  | bool => case x
  | _ => let Known := fresh in eassert (fits n _ x) as Known by bound_bits; destruct x; apply fits_parts in Known as []
  end

with bound_gain := lazymatch goal with |- gains ?n _ ?earlier ?v =>
  tryif constr_eq earlier v then apply gains_nothing else lazymatch goal with
  | Gain : gains _ _ _ v |- _ => eapply gains_twice; [exact Gain | bound_gain]
  | _ => let parts := parts_of v in
      first
        [ eapply (gains_left n parts); [bound_gain | bound_bits]
        | eapply (gains_right n parts); [bound_gain | bound_bits] ]
  end end.

(** The checks that each price is within the degree come last, when all degrees are known. *)
Ltac follow_and_check := unshelve follow; reflexivity.

Lemma size_fits A x n : size_of A x <= n -> @fits n _ (measure A) 1 x /\ few n 1 (counted A x).
Proof. unfold fits, few, size_of. rewrite polynomial_first. lia. Qed.

(** The code may depend on a [constant] as if it were part of the input. *)
Lemma to_build_quickly (constant : N) A B build timed_build :
  (forall x, result (timed_build x) = build x) ->
  (forall n x, allowed A x -> constant <= n -> @fits n _ (measure A) 1 x -> few n 1 (counted A x) ->
     runs n ample (timed_build x) (fun y => @fits n _ (measure B) ample y /\ few n ample (counted B y))) ->
  builds_quickly A B build timed_build.
Proof.
  intros Same Runs. set (j := both 1 (N.size constant)). exists (both j j * both ample ample). intros x Allowed.
  set (n := size_of A x + constant). destruct (size_fits A x n) as [Fits Few]; [lia|].
  destruct (Runs n x Allowed ltac:(lia) Fits Few) as [Steps Result].
  assert (polynomial (both ample ample) n <= polynomial (both j j * both ample ample) (size_of A x)) as Inside.
  { apply polynomial_inside. generalize (polynomial_both (size_of A x) 1 (N.size constant))
      (polynomial_constant (size_of A x) constant). rewrite polynomial_first. fold j. lia. }
  pose proof (polynomial_both n ample ample). split; [easy|]. split; [lia|]. rewrite <- Same. intros y []%Result.
  unfold fits, few in *. unfold size_of at 1. lia.
Qed.

Ltac polynomial_time_given constant :=
  lazymatch goal with |- builds_quickly ?A ?B _ _ =>
    let input := eval cbn in (counted A) in let output := eval cbn in (counted B) in
    let count := eval red in output in
    apply (to_build_quickly constant); [intro; agree|];
    let n := fresh "n" in let x := fresh "x" in let Few := fresh "Few" in
    intros n x ? ? ? Few; cbn in x; change (few n 1 (input x)) in Few;
    change (counted B) with count; follow_and_check
  end.
Ltac polynomial_time := polynomial_time_given 0.
