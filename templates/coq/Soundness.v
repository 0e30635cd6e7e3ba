(** If each rule decreases and values are free, then each step lowers the cost number. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Typing Shapes Model Monotonicity Substitution Values.
Local Open Scope N_scope.

(** Whether a variable occurs outside every abstraction. Only then must it match a value. *)
Fixpoint exposed (x : N) (a : type) (t : term) : bool :=
  match t with
  | Var y b => if type_eq b a then y =? x else false
  | s @ u => exposed x a s || exposed x a u
  | _ => false
  end.

Section Soundness.
  Variable rules : list rule.
  Variable J : interpretation.
  Let K := key J.

  (** A strictly larger cost number, and a cost function and a size that are at least as large. *)
  Definition greater (a : type) (x y : space (tuples K a)) : Prop :=
    above _ x y /\ fst (snd y) < fst (snd x).

  Definition rule_decreases (r : rule) : Prop :=
    exists a f b,
      typed nil (lhs r) a /\ typed nil (rhs r) a /\ head (lhs r) = Sym f b /\
      forall rho,
        monotone_valuation J rho ->
        (forall x c, exposed x c (lhs r) = true -> total (summands_of J rho x c) = 0) ->
        greater a (interpret J (lhs r) a rho) (interpret J (rhs r) a rho).

  Record compatible : Prop := Compatible {
    entries_monotone : Forall monotone_entry (entries J);
    rules_decrease : Forall rule_decreases rules;
    values_are_free : values_free rules J }.

  Lemma exposed_in_value gamma x a t :
    value rules (instantiate gamma t) -> exposed x a t = true -> value rules (gamma x a).
  Proof.
    induction t as [| y b | | s IHs u IHu |]; simpl; try discriminate.
    - destruct (type_eq b a) as [-> |]; [| discriminate]. now intros is_value ->%N.eqb_eq.
    - intros [function argument]%value_parts [left | right]%Bool.orb_prop; auto.
  Qed.

  Lemma exposed_in_call gamma x a f b t : head t = Sym f b ->
    call_on_values rules (instantiate gamma t) -> exposed x a t = true -> value rules (gamma x a).
  Proof.
    induction t as [| | | s IH u _ |]; simpl; try discriminate.
    intros symbol on_values [left | right]%Bool.orb_prop; inversion on_values; subst;
      eauto using exposed_in_value.
  Qed.

  Hypothesis premises : compatible.
  Let mono := entries_monotone premises.

  Lemma value_tuple t a : typed nil t a -> value rules t -> fst (snd (tuple J t a)) = 0.
  Proof.
    intros. cbn. now rewrite (value_costs_nothing rules J (values_are_free premises)).
  Qed.

  Lemma greater_between a w x y z : above _ w x -> greater a x y -> above _ y z -> greater a w z.
  Proof.
    intros first [middle strict] last. split; [eauto using above_trans |].
    eapply N.le_lt_trans; [apply last |]. eapply N.lt_le_trans; [exact strict | apply first].
  Qed.

  Lemma rule_step_decreases r gamma a :
    In r rules -> (forall x b, typed nil (gamma x b) b) ->
    call_on_values rules (instantiate gamma (lhs r)) -> typed nil (instantiate gamma (lhs r)) a ->
    typed nil (instantiate gamma (rhs r)) a /\
    greater a (tuple J (instantiate gamma (lhs r)) a) (tuple J (instantiate gamma (rhs r)) a).
  Proof.
    intros listed images on_values typing.
    destruct (proj1 (Forall_forall _ _) (rules_decrease premises) r listed)
      as (c & f & b & left & right & symbol & decreases).
    assert (c = a) as ->.
    { rewrite <- (typed_type_of typing). symmetry.
      now apply (@typed_type_of nil), typed_instantiate. }
    split; [now apply typed_instantiate |].
    eapply greater_between; [| apply (decreases (valuation_of J gamma)) |].
    1, 4: now apply instantiate_level.
    - now apply valuation_of_monotone.
    - intros x d occurs. apply value_tuple; eauto using exposed_in_call.
  Qed.

  Lemma beta_step_decreases a b body v :
    typed (a :: nil) body b -> typed nil v a -> value rules v ->
    greater b (tuple J (Lam a body @ v) b) (tuple J (open v body) b).
  Proof.
    intros inner argument is_value. pose proof (value_tuple v a argument is_value) as free.
    destruct (open_level J mono v body a b argument inner free) as [_ [size [number function]]].
    unfold tuple at 1. rewrite interpret_app, (typed_type_of argument). fold (tuple J v a).
    unfold apply_tuple. rewrite interpret_beta, free. cbv zeta.
    apply N.lt_succ_r in number. rewrite <- N.add_1_l in number.
    split; [split; [| split] |]; [| now apply N.lt_le_incl | exact function | exact number].
    cbn [fst interpret Model.size]. rewrite call_abstract. exact size.
  Qed.

  Theorem step_decreases t u : step rules t u ->
    forall a, typed nil t a -> typed nil u a /\ greater a (tuple J t a) (tuple J u a).
  Proof.
    induction 1 as [| c body v is_value | s s' t _ IH | s t t' _ IH]; intros b typing.
    1: now apply rule_step_decreases.
    all: inversion typing as [| | | ? ? a ? function argument |]; subst.
    - inversion function; subst. eauto using typed_open, beta_step_decreases.
    - destruct (IH _ function) as [function' [larger strict]]. split; [econstructor; eauto |].
      unfold tuple. rewrite !interpret_app, (typed_type_of argument).
      pose proof (tuple_monotone J mono t a) as same.
      destruct (apply_tuple_above K a b _ _ _ _ larger same same same). split; auto.
    - destruct (IH _ argument) as [argument' [larger strict]]. split; [econstructor; eauto |].
      unfold tuple. rewrite !interpret_app, (typed_type_of argument), (typed_type_of argument').
      destruct (apply_tuple_above K a b _ _ _ _ (tuple_monotone J mono s (a --> b))
        (tuple_monotone J mono t a) (tuple_monotone J mono t' a) larger). split; auto.
  Qed.

  Theorem step_lowers_cost t u :
    well_typed t -> step rules t u -> well_typed u /\ cost J u < cost J t.
  Proof.
    intros [a typing] reduces. destruct (step_decreases t u reduces a typing) as [kept [_ strict]].
    split; [now exists a |]. unfold cost. now rewrite (typed_type_of typing), (typed_type_of kept).
  Qed.

  Theorem cost_bounds_steps t n u : well_typed t -> steps rules n t u -> n <= cost J t.
  Proof.
    intros typing reduction. induction reduction as [| n t u v first _ IH]; [apply N.le_0_l |].
    destruct (step_lowers_cost t u typing first) as [kept strict].
    apply N.le_succ_l. eauto using N.le_lt_trans.
  Qed.

  Theorem no_infinite_reduction t : well_typed t -> ~ has_infinite_reduction rules t.
  Proof.
    intros typing (reduct & <- & forever).
    assert (long : forall n i, exists u, steps rules n (reduct i) u).
    { induction n as [| n IH] using N.peano_ind; intros i; [eauto using steps_none |].
      destruct (IH (S i)) as [u rest]. eauto using steps_more. }
    destruct (long (N.succ (cost J (reduct O))) O) as [u reduction].
    exact (N.nle_succ_diag_l _ (cost_bounds_steps _ _ _ typing reduction)).
  Qed.
End Soundness.
