(** Soundness of the exact model: if each rule decreases, a call costs no more than its entry says.

    A call that is not finished may return anything that keeps its promises, so a term has many
    outcomes. Whatever outcome a term has after a step, it had before, with the step's weight on
    top. The argument is for innermost steps, since call-by-value steps are among them. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Shapes Polynomials Laws ExactModel.
Local Open Scope N_scope.

Section Outcomes.
  Variable used : list (rule * N).
  Variable J : exact_interpretation.
  Let finished := normal_form (rules_of used).
  Let one_step := weighted_step Innermost used.

  (** The head of [t] may return [size]. If [after] is still to be paid then, it accounts for
      [before]: its cost comes on top, less the potential that it leaves in its result. *)
  Definition returns (t : term) (given : list N) (before after : N) (size : list N) : Prop :=
    let e := entry_of J (head t) in
    keeps_promises e given size /\
    before + total (potential_at e size) <= after + total (cost_at e given).

  (** [t] is left as it stands, or its arguments have their outcomes and then its head returns. *)
  Definition outcome_from (arguments : N -> N -> list N -> Prop) t before after size : Prop :=
    before <= after /\ size = normal_size J t \/
    ~ finished t /\
    exists middle given, arguments before middle given /\ returns t given middle after size.

  Fixpoint argument_outcomes (t : term) (before after : N) (given : list N) : Prop :=
    match t with
    | s @ u => exists middle earlier last,
        argument_outcomes s before middle earlier /\
        outcome_from (argument_outcomes u) u middle after last /\ given = earlier ++ last
    | _ => before <= after /\ given = nil
    end.

  Definition outcome (t : term) := outcome_from (argument_outcomes t) t.

  (** Symbols applied to such terms and to normal forms. No beta step is possible in it. *)
  Fixpoint over_finished (t : term) : Prop :=
    match t with
    | Sym _ _ => True
    | s @ u => over_finished s /\ (finished u \/ over_finished u)
    | _ => False
    end.

  Definition decreases_exactly (weighted : rule * N) : Prop :=
    let (r, w) := weighted in
    exists sort f a,
      typed nil (lhs r) (Base sort) /\ typed nil (rhs r) (Base sort) /\ head (lhs r) = Sym f a /\
      forall gamma, (forall x b, typed nil (gamma x b) b) ->
        let (l, r) := (instantiate gamma (lhs r), instantiate gamma (rhs r)) in
        call_on finished l ->
        (finished r \/ over_finished r) /\
        forall before after size,
          outcome r before after size -> returns l (argument_sizes J l) (before + w) after size.

  Hypothesis sound : Forall (sound_entry J) (exact_entries J).

  Lemma arguments_as_they_stand t : forall before after,
    before <= after -> argument_outcomes t before after (argument_sizes J t).
  Proof.
    induction t as [| | | s IH u _ |]; try easy. intros before after enough.
    exists after, (argument_sizes J s), (normal_size J u). repeat split; [auto |].
    left. now split; [apply N.le_refl |].
  Qed.

  (** To be left as it stands is one of the ways to return. *)
  Lemma outcome_returns {t before after size} : outcome t before after size ->
    exists middle given,
      argument_outcomes t before middle given /\ returns t given middle after size.
  Proof.
    intros [[enough ->] | [_ called]]; [| exact called].
    exists after, (argument_sizes J t). split; [now apply arguments_as_they_stand |].
    split; [apply stuck_keeps_promises | now apply N.add_le_mono_l, stuck_call_affords].
  Qed.

  Lemma finished_outcome {t before after size} :
    finished t -> outcome t before after size -> before <= after /\ size = normal_size J t.
  Proof. now intros normal [| []]. Qed.

  Lemma finished_arguments t : call_on finished t -> forall before after given,
    argument_outcomes t before after given -> before <= after /\ given = argument_sizes J t.
  Proof.
    induction 1 as [| s v _ IH normal]; [easy |].
    intros before after ? (middle & ? & ? & [first ->]%IH & last & ->).
    destruct (finished_outcome normal last) as [second ->].
    now split; [apply (N.le_trans _ _ _ first) |].
  Qed.

  Lemma arguments_shifted w t : forall before after given,
    argument_outcomes t before after given -> argument_outcomes t (before + w) (after + w) given.
  Proof.
    induction t as [| | | s IHs u IHu |]; intros before after given.
    1-3, 5: intros [enough ->]; now split; [apply N.add_le_mono_r |].
    intros (middle & earlier & last & first%IHs & second & ->).
    exists (middle + w), earlier, last. repeat split; [exact first |].
    destruct second as [[enough ->] | (open & inner & xs & arguments%IHu & kept & paid)].
    - left. now split; [apply N.add_le_mono_r |].
    - right. split; [exact open |]. exists (inner + w), xs. repeat split; try assumption.
      by_sum paid.
  Qed.

  Hypothesis decreasing : Forall decreases_exactly used.

  Lemma step_not_finished {w t u} : one_step w t u -> ~ finished t.
  Proof. intros redex%(step_reducible _ _ _ _ _ _ (in_rules_of used)) normal. now apply normal. Qed.

  (** After a step of weight [w] from [t] to [u], [t] has each outcome of [u], with [w] on top. *)
  Let accounts_for (outcomes : term -> N -> N -> list N -> Prop) w t u :=
    forall before after size, outcomes u before after size -> outcomes t (before + w) after size.

  Lemma inner_step_outcome w t u : one_step w t u -> head u = head t ->
    accounts_for argument_outcomes w t u -> accounts_for outcome w t u.
  Proof.
    intros reduces same inner before after size (middle & given & first & last)%outcome_returns.
    right. split; [exact (step_not_finished reduces) |]. exists middle, given.
    unfold returns in *. rewrite <- same. auto.
  Qed.

  Lemma redex_has_base_type r w gamma a : In (r, w) used -> (forall x b, typed nil (gamma x b) b) ->
    typed nil (instantiate gamma (lhs r)) a ->
    typed nil (instantiate gamma (rhs r)) a /\ exists sort, a = Base sort.
  Proof.
    intros listed images <-%typed_type_of.
    destruct (proj1 (Forall_forall _ _) decreasing _ listed) as (sort & _ & _ & left & right & _).
    rewrite (typed_type_of (typed_instantiate _ _ _ images left)). eauto using typed_instantiate.
  Qed.

  Lemma step_keeps_type {w t u} : one_step w t u -> forall a, typed nil t a -> typed nil u a.
  Proof.
    induction 1 as [r w gamma listed images _ | | |]; intros b typing.
    1: now apply (redex_has_base_type r w).
    all: inversion typing as [| | | ? ? ? ? function argument |]; subst; eauto using typed_app.
    inversion function; subst. eauto using typed_open.
  Qed.

  Theorem step_outcome {w t u} : one_step w t u -> forall a, typed nil t a -> over_finished t ->
    (finished u \/ over_finished u) /\ accounts_for outcome w t u /\
    ((exists sort, a = Base sort) \/
     over_finished u /\ head u = head t /\ accounts_for argument_outcomes w t u).
  Proof.
    assert (inside : forall w t u (P : Prop), one_step w t u ->
      over_finished u -> head u = head t -> accounts_for argument_outcomes w t u ->
      (finished u \/ over_finished u) /\ accounts_for outcome w t u /\
      (P \/ over_finished u /\ head u = head t /\ accounts_for argument_outcomes w t u))
      by auto 7 using inner_step_outcome.
    induction 1 as [r w gamma listed images ready | | w s s' t inner IH | w s t t' inner IH];
      intros b typing calls; [| now destruct calls | |].
    2, 3: inversion typing as [| | | ? ? a ? function argument |]; subst.
    - destruct (proj1 (Forall_forall _ _) decreasing _ listed) as (_ & _ & _ & _ & _ & _ & met).
      destruct (met gamma images ready) as [shape lowers]. split; [exact shape |].
      split; [| left; now apply (redex_has_base_type r w gamma)].
      intros before after size returned%lowers. right.
      split; [eapply step_not_finished, on_rule; eassumption |].
      eexists _, _. split; [apply arguments_as_they_stand, N.le_refl | exact returned].
    - destruct calls as [calls last], (IH _ function calls)
      as (_ & _ & [[? [=]] | (? & ? & first)]).
      apply inside; [now constructor | easy | assumption |].
      intros before after given (middle & earlier & xs & ?%first & ?).
      now exists middle, earlier, xs.
    - destruct calls as [first [normal | calls]]; [now destruct (step_not_finished inner) |].
      destruct (IH _ argument calls) as (shape & last & _).
      apply inside; [now constructor | easy | reflexivity |].
      intros before after given (middle & earlier & xs & ?%(arguments_shifted w) & ?%last & ?).
      now exists (middle + w), earlier, xs.
  Qed.

  Lemma reduction_outcome n t u a : reduction one_step n t u -> typed nil t a ->
    finished t \/ over_finished t -> exists size, outcome t n 0 size.
  Proof.
    induction 1 as [t | w n t u v first _ IH]; intros typing shape.
    - exists (normal_size J t). now left.
    - destruct shape as [normal | calls]; [now destruct (step_not_finished first) |].
      destruct (step_outcome first a typing calls) as (shape & earlier & _).
      destruct (IH (step_keeps_type first a typing) shape) as [size later].
      exists size. rewrite N.add_comm. auto.
  Qed.

  Theorem call_bounds_reduction {n t u} : well_typed t -> call_on finished t ->
    reduction one_step n t u -> n <= total (cost_at (entry_of J (head t)) (argument_sizes J t)).
  Proof.
    intros [a typing] ready reduces.
    assert (calls : over_finished t) by (clear - ready; induction ready; simpl; auto).
    destruct (reduction_outcome n t u a reduces typing (or_intror calls)) as [size shown].
    destruct (outcome_returns shown) as (middle & given & arguments & _ & paid).
    destruct (finished_arguments t ready _ _ _ arguments) as [enough ->]. by_sum (enough +' paid).
  Qed.
End Outcomes.
