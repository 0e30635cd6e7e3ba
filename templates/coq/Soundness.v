(** If each rule decreases and values are free, then each step lowers the cost by its weight.

    One argument serves both strategies. They differ only in why an evaluated term costs nothing:
    a value is free by a premise, and the cost number of a normal form is waived. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Matching Shapes Model Monotonicity.
From CbvCert Require Import Substitution Values Decrease.
Local Open Scope N_scope.

Section Soundness.
  Variable s : strategy.
  (** All [rules] say what is evaluated, and the [used] ones take the steps. *)
  Variable rules : list rule.
  Variable used : list (rule * N).
  Variable J : interpretation.
  Let K := key J.
  Let one_step := step_on (evaluated s rules) used.

  Record compatible : Prop := Compatible {
    entries_monotone : Forall monotone_entry (entries J);
    rules_decrease : Forall (rule_decreases J s) used;
    values_are_free : values_free rules J;
    used_are_instances : forall t, reducible (rules_of used) t -> reducible rules t }.

  (** A term with a loose bound variable is never settled, since opening it may give a redex. *)
  Definition settled (t : term) : bool :=
    match s with
    | CallByValue => false
    | Innermost => has_type nil t (type_of t) && negb (has_redex rules t)
    end.

  Let actual := tuple J settled.

  Lemma settled_open u d t : settled t = true -> settled (replace (opening_leaf u) d t) = true.
  Proof.
    intros waived. assert (typed nil t (type_of t)) as closed.
    { unfold settled in waived. destruct s; [easy |].
      now apply has_type_typed, (andb_prop _ _ waived). }
    now rewrite (open_closed u closed d (Nat.le_0_l d)).
  Qed.

  Lemma exposed_evaluated gamma x a t : evaluated s rules (instantiate gamma t) ->
    exposed x a t = true -> evaluated s rules (gamma x a).
  Proof.
    induction t as [| y b | | f IHf u IHu |]; simpl; try discriminate.
    - destruct (type_eq b a) as [-> |]; [| discriminate]. now intros ready ->%N.eqb_eq.
    - intros [function argument]%evaluated_parts [left | right]%Bool.orb_prop; auto.
  Qed.

  Lemma exposed_in_call gamma x a f b t : head t = Sym f b ->
    call_on (evaluated s rules) (instantiate gamma t) -> exposed x a t = true ->
    evaluated s rules (gamma x a).
  Proof.
    induction t as [| | | g IH u _ |]; simpl; try discriminate.
    intros symbol ready [left | right]%Bool.orb_prop;
      inversion_clear ready as [| ? ? earlier last].
    - exact (IH symbol earlier left).
    - exact (exposed_evaluated gamma x a u last right).
  Qed.

  Hypothesis premises : compatible.
  Let mono := entries_monotone premises.

  Lemma step_not_settled w t u : one_step w t u -> settled t = false.
  Proof.
    intros redex%(step_reducible _ _ _ _ _ _ (in_rules_of used))%(used_are_instances premises).
    unfold settled. rewrite (proj2 (has_redex_iff _ _) redex), Bool.andb_false_r. now case s.
  Qed.

  Lemma evaluated_costs_nothing t a :
    typed nil t a -> evaluated s rules t -> fst (snd (actual t a)) = 0.
  Proof.
    intros typing. unfold actual, settled. destruct s; intros ready.
    - cbn. now rewrite (value_costs_nothing rules J (values_are_free premises)).
    - assert (has_type nil t (type_of t) && negb (has_redex rules t) = true)%bool as waived.
      { rewrite (typed_type_of typing), (typed_has_type typing).
        now apply Bool.negb_true_iff, Bool.not_true_is_false; intros ?%has_redex_iff. }
      destruct t; try reflexivity; unfold tuple, interpret;
        cbn [summands fst snd Model.waived settling with_waived]; now rewrite waived.
  Qed.

  Lemma rule_step_decreases r w gamma a :
    In (r, w) used -> (forall x b, typed nil (gamma x b) b) ->
    call_on (evaluated s rules) (instantiate gamma (lhs r)) ->
    typed nil (instantiate gamma (lhs r)) a ->
    typed nil (instantiate gamma (rhs r)) a /\
    greater K w a (actual (instantiate gamma (lhs r)) a) (actual (instantiate gamma (rhs r)) a).
  Proof.
    intros listed images ready typing.
    destruct (proj1 (Forall_forall _ _) (rules_decrease premises) _ listed)
      as (c & f & b & left & right & symbol & decreases).
    assert (c = a) as ->.
    { rewrite <- (typed_type_of typing). symmetry.
      now apply (@typed_type_of nil), typed_instantiate. }
    split; [now apply typed_instantiate |].
    pose proof (valuation_of_monotone J mono settled gamma) as mono_images.
    set (rho := valuation_of J settled gamma) in mono_images.
    eapply greater_between; [| apply (decreases (with_waived J (fun _ _ => false) rho)) |].
    - refine (above_trans _ _ _ _ (proj1 (instantiate_level J mono _ gamma _ a images left)) _).
      apply left_tuple_below with f b; try assumption.
      + eapply step_not_settled, on_rule; eassumption.
      + intros by_value d t. cbn. unfold settled. now rewrite by_value.
    - exact mono_images.
    - intros d t. reflexivity.
    - intros x d occurs. apply evaluated_costs_nothing; eauto using exposed_in_call.
    - refine (above_trans _ _ _ _ _ (proj2 (instantiate_level J mono _ gamma _ a images right))).
      apply (interpret_above J mono); [exact mono_images .. | discriminate].
  Qed.

  Lemma beta_step_decreases a b body v :
    typed (a :: nil) body b -> typed nil v a -> evaluated s rules v ->
    greater K 1 b (actual (Lam a body @ v) b) (actual (open v body) b).
  Proof.
    intros inner argument ready. pose proof (evaluated_costs_nothing v a argument ready) as free.
    set (rho := extend J a (fst (actual v a), snd (snd (actual v a))) (settling J settled)).
    assert (monotone_valuation J rho) as mono_rho.
    { apply extend_above; [now apply argument_above, tuple_monotone | apply settling_monotone]. }
    assert (above _ (interpret J body b rho) (actual (open v body) b)) as [size [number function]].
    { eapply above_trans; [| now apply (open_level J mono settled v body a)].
      apply interpret_above; try assumption. exact (settled_open v). }
    unfold actual at 1, tuple. rewrite interpret_app, (typed_type_of argument).
    cbn [waived settling with_waived].
    rewrite (step_not_settled _ _ _ (on_beta _ _ a body v ready)).
    change (interpret J v a _) with (actual v a).
    unfold discount, apply_tuple. rewrite interpret_beta, free. cbv zeta. fold rho.
    apply (N.add_le_mono_l _ _ 1) in number. rewrite (N.add_comm 1) in number.
    split; [split; [| split] |]; [| | exact function | exact number].
    - cbn [fst interpret Model.size]. rewrite call_abstract. exact size.
    - exact (N.le_trans _ _ _ (N.le_add_r _ 1) number).
  Qed.

  Lemma application_decreases v w a b f g t u : typed nil t a -> typed nil u a ->
    settled (f @ t) = false ->
    greater K v _ (actual f (a --> b)) (actual g _) -> greater K w a (actual t a) (actual u a) ->
    greater K (v + w) b (actual (f @ t) b) (actual (g @ u) b).
  Proof.
    intros before after paid functions arguments. unfold actual, tuple.
    rewrite !interpret_app, (typed_type_of before), (typed_type_of after).
    cbn [waived settling with_waived]. rewrite paid.
    pose proof (tuple_monotone J mono settled) as same.
    eapply greater_between;
      [| exact (apply_tuple_greater K v w a b _ _ _ _ functions (same _ _) (same _ _) arguments) |].
    2: apply (discount_above K b false); [easy |].
    all: apply apply_tuple_above; apply same.
  Qed.

  Theorem step_decreases w t u : one_step w t u ->
    forall a, typed nil t a -> typed nil u a /\ greater K w a (actual t a) (actual u a).
  Proof.
    pose proof (fun t a => greater_zero K a _ _ (tuple_monotone J mono settled t a)) as same.
    induction 1 as [| c body v ready | w f g t inner IH | w f t u inner IH]; intros b typing.
    1: now apply rule_step_decreases.
    all: inversion typing as [| | | ? ? a ? function argument |]; subst.
    - inversion function; subst. eauto using typed_open, beta_step_decreases.
    - destruct (IH _ function). split; [econstructor; eauto |]. rewrite <- (N.add_0_r w).
      apply (application_decreases w 0 a); try assumption; [| apply same].
      exact (step_not_settled _ _ _ (on_function _ _ _ _ _ t inner)).
    - destruct (IH _ argument). split; [econstructor; eauto |].
      apply (application_decreases 0 w a); try assumption; [| apply same].
      exact (step_not_settled _ _ _ (on_argument _ _ _ f _ _ inner)).
  Qed.

  Theorem actual_cost_bounds_reduction n t u a :
    reduction one_step n t u -> typed nil t a -> n <= fst (snd (actual t a)).
  Proof.
    induction 1 as [| w n t u v first _ IH]; intros typing; [apply N.le_0_l |].
    destruct (step_decreases w t u first a typing) as [kept [_ lower]].
    eapply N.le_trans; [| exact lower]. rewrite N.add_comm. now apply N.add_le_mono_r, IH.
  Qed.

  Lemma actual_below t a : above _ (interpret J t a (zero_valuation J)) (actual t a).
  Proof.
    apply (interpret_above J mono); [exact (zero_valuation_monotone J) .. | discriminate].
  Qed.

  Theorem cost_bounds_reduction t n u : well_typed t -> reduction one_step n t u -> n <= cost J t.
  Proof.
    intros [a typing] reduces. unfold cost. rewrite (typed_type_of typing).
    eapply N.le_trans; [eapply actual_cost_bounds_reduction; eassumption | apply actual_below].
  Qed.

  Theorem no_divergence t : all_weigh used = true -> well_typed t -> ~ diverges one_step t.
  Proof.
    intros positive typing endless.
    destruct (diverges_costly _ _ positive t endless (N.succ (cost J t)))
      as (n & u & long & reduces).
    apply (N.nle_succ_diag_l (cost J t)). eauto using N.le_trans, cost_bounds_reduction.
  Qed.
End Soundness.

Arguments cost_bounds_reduction {s rules used J} premises {t n u}.
Arguments no_divergence {s rules used J} premises {t}.
