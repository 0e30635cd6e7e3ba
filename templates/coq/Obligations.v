(** A rule's obligation computes to the lemma that a certificate states for the rule. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Shapes Model Monotonicity.
From CbvCert Require Import Values Decrease Soundness Tactics.
Local Open Scope N_scope.

Fixpoint componentwise (k : nat) : space (numbers k) -> space (numbers k) -> list Prop :=
  match k with
  | O => fun _ _ => nil
  | S k => fun x y => (fst y <= fst x) :: componentwise k (snd x) (snd y)
  end.

Lemma componentwise_above k : forall x y, all_of (componentwise k x y) -> above (numbers k) x y.
Proof.
  induction k as [| k IH]; intros x y; [easy |]. intros [first rest]%all_of_cons. split; auto.
Qed.

(** The variables of [t] that are not yet in [found], last occurrence first. *)
Fixpoint variables (t : term) (found : list (N * type)) : list (N * type) :=
  match t with
  | Var x a => if existsb (fun v => fst v =? x) found then found else (x, a) :: found
  | s @ u => variables u (variables s found)
  | Lam _ body => variables body found
  | _ => found
  end.

Section Obligations.
  Variable J : interpretation.
  Variable s : strategy.
  Let K := key J.

  (** After the [earlier] claims: for all further arguments, the cost of each application and the
      final size are at least as large for [l] as for [r]. *)
  Fixpoint compared (a : type) (earlier : list Prop)
      : space (arguments K a) -> space (arguments K a) -> Prop :=
    match a with
    | Base sort => fun l r => all_of (earlier ++ componentwise (K sort) (fst l) (fst r))
    | a --> b => fun l r =>
        for_all (arguments K a) (fun x =>
          let left := call (arguments K a) (costs K b) (snd l) x in
          let right := call (arguments K a) (costs K b) (snd r) x in
          compared b (earlier ++ (fst right <= fst left) :: nil)
            (call _ _ (fst l) (fst x), snd left) (call _ _ (fst r) (fst x), snd right))
    end.

  Lemma compared_above a : forall earlier l r,
    monotone _ l -> compared a earlier l r -> all_of earlier /\ above (arguments K a) l r.
  Proof.
    induction a as [sort | a _ b IH]; intros earlier l r [size function] claims.
    - apply all_of_app in claims as [first rest].
      split; [exact first | split; [exact (componentwise_above _ _ _ rest) | exact I]].
    - assert (at_point : forall x, monotone (arguments K a) x ->
        all_of earlier /\
        above (sizes K b) (call _ _ (fst l) (fst x)) (call _ _ (fst r) (fst x)) /\
        above (costs K b)
          (call (arguments K a) (costs K b) (snd l) x)
            (call (arguments K a) (costs K b) (snd r) x)).
      { intros x mono. apply (for_all_elim _ _ claims) in mono as here. apply IH in here.
        - destruct here as [[first stage]%all_of_app [? ?]]. now repeat split.
        - split; [apply call_monotone; [exact size | apply mono] |].
          now apply (call_monotone (arguments K a) (costs K b)). }
      split; [apply (at_point _ (zero_monotone _)) | split].
      + apply (above_over (sizes K a) (sizes K b)). intros x y ? ? ?.
        eapply above_trans; [apply (call_above _ _ _ _ x y size); assumption |].
        apply (at_point (y, zero _)). split; [assumption | apply zero_monotone].
      + apply (above_over (arguments K a) (costs K b)). intros x y ? ? ?.
        eapply above_trans; [| now apply (at_point y)]. now apply call_above.
  Qed.

  Definition override {D : type -> Type} (x : N) (a : type) (value : D a) (y : N) (b : type)
      (default : D b) : D b :=
    if x =? y then cast D a b value default else default.

  Definition assign D x a (value : space (D a)) (rho : assignment D) : assignment D :=
    fun v b =>
      match v with
      | Free y => override (D := fun c => space (D c)) x a value y b (rho v b)
      | Index _ => rho v b
      end.

  Definition update (rho : valuation J) x a (value : space (arguments K a)) (cost : list N) :=
    Valuation J
      (assign _ x a (fst value) (size_of J rho))
      (assign _ x a (snd value) (cost_function_of J rho))
      (fun y b => override (D := fun _ => list N) x a cost y b (summands_of J rho y b))
      (fun _ _ => false).

  (** For all values of the listed variables. One that is exposed in [l] has no cost number. *)
  Fixpoint for_variables (l : term) (listed : list (N * type)) (rho : valuation J)
      (P : valuation J -> Prop) : Prop :=
    match listed with
    | nil => P rho
    | (x, a) :: rest =>
        for_all (arguments K a) (fun value =>
          if exposed x a l then for_variables l rest (update rho x a value nil) P
          else forall cost, for_variables l rest (update rho x a value (cost :: nil)) P)
    end.

  Definition agree (rho sigma : valuation J) : Prop :=
    waives_nothing J rho /\ forall v a, at_variable J rho v a = at_variable J sigma v a.

  Lemma update_agree rho sigma x a cost :
    agree rho sigma -> total cost = total (summands_of J sigma x a) ->
    agree (update rho x a (size_of J sigma (Free x) a, cost_function_of J sigma (Free x) a) cost)
      sigma.
  Proof.
    intros [_ same] number. split; [easy |]. intros [y | i] b; [| apply (same (Index i))].
    unfold at_variable, update, assign, override. cbn [size_of cost_function_of summands_of].
    destruct (N.eqb_spec x y) as [<- |]; [| apply (same (Free y))].
    destruct (type_eq a b) as [<- | different].
    - now rewrite !cast_same, number.
    - rewrite !cast_other by assumption. apply (same (Free x)).
  Qed.

  Lemma for_variables_elim l sigma P :
    monotone_valuation J sigma ->
    (forall x a, exposed x a l = true -> total (summands_of J sigma x a) = 0) ->
    forall listed rho, agree rho sigma -> for_variables l listed rho P ->
    exists tau, agree tau sigma /\ P tau.
  Proof.
    intros mono free. induction listed as [| [x a] rest IH]; intros rho same all; [eauto |].
    pose proof (for_all_elim _ _ all _ (argument_above K a _ _ (mono (Free x) a))) as here.
    cbv beta in here. destruct (exposed x a l) eqn:occurs.
    - refine (IH _ _ here). apply update_agree; [assumption | symmetry; auto].
    - refine (IH _ _ (here (total (summands_of J sigma x a)))). now apply update_agree.
  Qed.

  (** [rho] stands for the variables that the left-hand side does not have. *)
  Definition obligation (weighted : rule * N) : Prop :=
    forall rho : valuation J,
      let (r, w) := weighted in
      let rho := with_waived J (fun _ _ => false) rho in
      let a := type_of (lhs r) in
      match head (lhs r), has_type nil (lhs r) a, has_type nil (rhs r) a with
      | Sym _ _, true, true =>
          for_variables (lhs r) (rev_append (variables (lhs r) nil) nil) rho (fun rho =>
            let left := left_summands J s (lhs r) a rho in
            let right := summands J (rhs r) a rho in
            compared a (lowers w (total (fst left)) (total (fst right)) :: nil)
              (size J (lhs r) a (size_of J rho), snd left)
              (size J (rhs r) a (size_of J rho), snd right))
      | _, _, _ => False
      end.

  Lemma obligation_decreases r :
    Forall monotone_entry (entries J) -> obligation r -> rule_decreases J s r.
  Proof.
    destruct r as [r w]. intros mono met. unfold obligation in met.
    set (a := type_of (lhs r)) in met. cbv zeta in met.
    pose proof (met (zero_valuation J)) as well_formed.
    destruct (head (lhs r)) as [f b | | | |] eqn:symbol in well_formed; [| destruct well_formed ..].
    destruct (has_type nil (lhs r) a) eqn:left in well_formed; [| destruct well_formed].
    destruct (has_type nil (rhs r) a) eqn:right in well_formed; [| destruct well_formed].
    clear well_formed. rewrite symbol, left, right in met.
    exists a, f, b. repeat apply conj; auto using has_type_typed.
    intros sigma mono_sigma unwaived free.
    assert (agree (with_waived J (fun _ _ => false) sigma) sigma) as start by easy.
    destruct (for_variables_elim _ _ _ mono_sigma free _ _ start (met sigma))
      as (tau & [also_unwaived same] & claims).
    assert (monotone_valuation J tau /\ valuation_above J sigma tau /\ valuation_above J tau sigma)
      as (mono_tau & down & up).
    { repeat apply conj; intros v c; rewrite same; apply mono_sigma. }
    apply (greater_between K w a _ (left_tuple J s (lhs r) a tau) (interpret J (rhs r) a tau)).
    - apply left_tuple_above; try assumption. intros d t. rewrite unwaived. discriminate.
    - apply compared_above in claims as [lower%lowers_le [size function]].
      + repeat split; try assumption. exact (N.le_trans _ _ _ (N.le_add_r _ w) lower).
      + now apply (argument_above K a (left_tuple J s _ a tau) (left_tuple J s _ a tau)),
          left_tuple_above.
    - apply interpret_above; try assumption. intros d t. rewrite also_unwaived. discriminate.
  Qed.

  Theorem compatible_by_obligations {rules weighted used covered} :
    restriction s rules weighted used covered ->
    Forall monotone_entry (entries J) -> Forall obligation used -> values_free rules J ->
    compatible s rules used J.
  Proof.
    intros only mono met free. split; try assumption; [| exact (used_redex _ _ _ _ _ only)].
    revert met. apply Forall_impl. intros r. now apply obligation_decreases.
  Qed.
End Obligations.
