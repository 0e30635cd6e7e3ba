(** A rule that meets its obligation in the exact model decreases. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Shapes Polynomials Laws Tactics.
From CbvCert Require Import Formulas ExactModel Outcomes ExactObligations.
Local Open Scope N_scope.

Section Instance.
  Variable used : list (rule * N).
  Variable J : exact_interpretation.
  Hypothesis sound : Forall (sound_entry J) (exact_entries J).
  Variable gamma : N -> type -> term.
  Hypothesis images : forall x a, typed nil (gamma x a) a.
  Let finished := normal_form (rules_of used).
  Let instance := instantiate gamma.

  (** Each bound variable stands for a normal form of that size. *)
  Definition describes (rho : bindings) : Prop := forall v size,
    bound_to rho v = Some size -> finished (instance v) /\ size = normal_size J (instance v).

  Lemma variable_size_length v :
    is_free v = true -> length (normal_size J (instance v)) = length (orderings J (type_of v)).
  Proof. destruct v; try discriminate. intros _. apply (normal_size_length J sound), images. Qed.

  Lemma finished_call t a :
    is_call t a = true -> finished (instance t) -> call_on finished (instance t).
  Proof.
    revert a. induction t as [| | | s IH u _ |]; try discriminate; [constructor |].
    intros a [_ [function _]%andb_prop]%andb_prop []%(evaluated_parts Innermost).
    constructor; eauto.
  Qed.

  Lemma for_patterns_elim t : forall a rho P,
    is_call t a = true -> call_on finished (instance t) -> describes rho ->
    for_patterns J t rho P ->
    exists sigma, describes sigma /\ P sigma (argument_sizes J (instance t)).
  Proof.
    induction t as [| | | s IHs u IHu |]; try discriminate; [eauto |].
    intros a rho P [_ [function argument]%andb_prop]%andb_prop ready described all.
    inversion ready as [| ? ? ready_s ready_u]; subst.
    destruct (IHs _ _ _ function ready_s described all) as (sigma & known & rest).
    change (argument_sizes J (instance (s @ u)))
      with (argument_sizes J (instance s) ++ normal_size J (instance u)).
    destruct (is_free u) eqn:free.
    - destruct (bound_to sigma u) as [size |] eqn:found.
      + destruct (known _ _ found) as [_ <-]. eauto.
      + eexists. split; [| exact (for_sizes_elim _ _ _ rest (variable_size_length u free))].
        intros v size. cbn [bound_to]. destruct (same_leaf u v) eqn:same; [| apply known].
        apply same_leaf_eq in same as <-. now intros [= <-].
    - destruct (IHu _ _ _ argument (finished_call _ _ argument ready_u) known rest)
      as (tau & ? & ?).
      exists tau. unfold normal_size, instance. now rewrite (call_instance gamma argument).
  Qed.

  Variable rho : bindings.
  Hypothesis described : describes rho.

  (** The walk over a term has a case for each of its [outcomes], which it accounts for. *)
  Let complete (walk : _ -> Prop) os (outcomes : N -> N -> list N -> Prop) : Prop :=
    forall P before after size, walk P -> outcomes before after size ->
    exists spent stored large,
      P spent stored large /\ stands_for os large size /\
      before + total stored <= after + total spent.

  (** The orderings of the components that the arguments of [t] give. *)
  Fixpoint given_orderings (t : term) : list ordering :=
    match t with s @ u => given_orderings s ++ orderings J (type_of u) | _ => nil end.

  Lemma call_orderings t : forall a, is_call t a = true ->
    parameter_orderings J (type_of (head t)) = given_orderings t ++ parameter_orderings J a.
  Proof.
    induction t as [f b | | | s IH u _ |]; try discriminate; intros a.
    - now intros ->%same_type_eq.
    - intros [_ [same%IH _]%andb_prop]%andb_prop. cbn [given_orderings]. now rewrite <- app_assoc.
  Qed.

  Lemma call_disciplined t a : is_base a = true -> is_call t a = true ->
    let e := entry_of J (head t) in
    promises_respect (given_orderings t) (orderings J a) (promises_of e) = true /\
    forallb (respects_order (given_orderings t) Plain) (charges_of e) = true /\
    forallb (respects_order (orderings J a) Exact) (potentials_of e) = true.
  Proof.
    intros base call. destruct (entry_is_sound J sound (head t)) as [kept _].
    unfold disciplined in kept. destruct a; [| discriminate].
    rewrite symbol_of_entry, (call_orderings _ _ call), app_nil_r,
      (orderings_of_head J (proj1 (call_typed _ _ call))) in kept.
    now apply andb_prop in kept as [? []%andb_prop].
  Qed.

  Lemma for_result_elim t arguments :
    is_base (type_of t) = true -> (is_free t || is_call t (type_of t))%bool = true ->
    (is_call t (type_of t) = true ->
     complete arguments (given_orderings t) (argument_outcomes used J (instance t))) ->
    complete (for_result J arguments rho t) (orderings J (type_of t)) (outcome used J (instance t)).
  Proof.
    intros base call inner P before after size. unfold for_result. destruct (is_free t) eqn:free.
    - destruct (bound_to rho t) as [large |] eqn:found; [| easy].
      destruct (described _ _ found) as [normal ->].
      intros claim [enough ->]%(finished_outcome used J normal). eexists _, _, _.
      split; [exact claim |].
      split; [now apply stands_for_refl, variable_size_length | now apply N.add_le_mono_r].
    - intros all (middle & given & first & kept & paid)%(outcome_returns used J sound).
      unfold instance in kept, paid. rewrite (call_instance gamma call) in kept, paid.
      destruct (inner call _ _ _ _ all first) as (spent & stored & large & results & related & fed).
      destruct (call_disciplined t _ base call) as (promises & costs & potentials).
      destruct (for_results_elim related _ _ kept _ _ promises results) as (result & above & claim).
      eexists _, _, _. split; [exact claim |]. split; [exact above |].
      apply (costs_covered related) in costs. unfold potential_at, cost_at in *.
      rewrite !total_app, (potentials_covered above _ potentials). by_sum (fed +' paid +' costs).
  Qed.

  Lemma for_arguments_elim t : forall a, is_call t a = true ->
    complete (for_arguments J rho t) (given_orderings t) (argument_outcomes used J (instance t)).
  Proof.
    induction t as [f b | | | s IHs u IHu |]; try discriminate;
      intros a call P before after given all.
    - intros [enough ->]. exists nil, nil, nil. repeat split; try now constructor.
      + exact all.
      + now apply N.add_le_mono_r.
    - apply andb_prop in call as [base [function argument]%andb_prop].
      intros (middle & earlier & last & first & second & ->).
      destruct (IHs _ function _ _ _ _ all first) as (? & ? & ? & rest & related & fed).
      destruct (for_result_elim u _ base argument (IHu _) _ _ _ _ rest second)
        as (? & ? & ? & claim & above & paid).
      eexists _, _, _. split; [exact claim |]. split; [exact (stands_for_app related above) |].
      rewrite !total_app. by_sum (fed +' paid).
  Qed.

  (** Each variable of the right-hand side is bound, or else the walk would have failed. *)
  Lemma right_side_over_finished t : forall a P, is_call t a = true -> for_arguments J rho t P ->
    over_finished used (instance t) /\ exists spent stored given, P spent stored given.
  Proof.
    assert (some : forall given os promises P,
      for_results given os promises P -> exists size, P size).
    { induction os as [| o os IH]; intros [| p promises] P all; eauto.
      destruct p, o; try specialize (all 0); destruct (IH _ _ all); eauto. }
    induction t as [f b | | | s IHs u IHu |]; try discriminate; intros a P call all.
    - split; [exact I | eauto].
    - apply andb_prop in call as [_ [function argument]%andb_prop].
      destruct (IHs _ _ function all) as (calls & ? & ? & ? & rest). unfold for_result in rest.
      destruct (is_free u).
      + destruct (bound_to rho u) eqn:found; [| easy]. split; [| eauto].
        split; [exact calls | left; apply (described _ _ found)].
      + destruct (IHu _ _ argument rest) as (inner & ? & ? & ? & []%some). split; [| eauto].
        split; [exact calls | now right].
  Qed.
End Instance.

Theorem obligation_decreases_exactly used J : Forall (sound_entry J) (exact_entries J) ->
  forall r, exact_obligation J r -> decreases_exactly used J r.
Proof.
  intros sound [r w] met. unfold exact_obligation in met.
  destruct (_ && _)%bool eqn:checked in met; [| easy].
  apply andb_prop in checked as [base [left right]%andb_prop].
  destruct (call_typed _ _ left) as (typed_left & f & a & symbol).
  assert (typed_right : typed nil (rhs r) (type_of (rhs r))).
  { apply Bool.orb_prop in right as [| []%call_typed]; [| assumption].
    now destruct (rhs r); try constructor. }
  exists (final_sort (type_of (rhs r))), f, a.
  replace (Base _) with (type_of (rhs r)) by now destruct (type_of (rhs r)).
  repeat (split; [assumption |]). intros gamma images ready.
  destruct (for_patterns_elim used J sound gamma images _ _ nil _ left ready ltac:(easy) met)
    as (rho & described & all).
  split.
  - unfold for_result in all. destruct (is_free (rhs r)).
    + destruct (bound_to rho (rhs r)) eqn:found; [| easy]. left. apply (described _ _ found).
    + right. eapply right_side_over_finished; eassumption.
  - intros before after size shown.
    destruct (for_result_elim used J sound gamma images rho described _ _ base right
      (for_arguments_elim used J sound gamma images rho described _ _) _ _ _ _ all shown)
      as (spent & stored & large & [lower%lowers_le claims]%all_of_cons & above & paid).
    destruct (call_disciplined J sound _ _ base left) as (promises & _ & potentials).
    unfold returns. rewrite (call_instance gamma left).
    split; [exact (promised_kept _ _ above _ promises claims) |].
    unfold potential_at in *. rewrite !total_app, (potentials_covered above _ potentials) in lower.
    by_sum (lower +' paid).
Qed.
