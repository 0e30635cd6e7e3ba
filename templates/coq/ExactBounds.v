(** What follows from the premises of the exact model, under either strategy: the cost of a call on
    evaluated arguments, and termination. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Shapes Polynomials Laws.
From CbvCert Require Import ExactModel Outcomes ExactObligations ExactRules Reducibility.
Local Open Scope N_scope.

Record exactly_compatible (rules : list rule) used (J : exact_interpretation) : Prop := {
  used_are_rules : incl (rules_of used) rules;
  entries_sound : Forall (sound_entry J) (exact_entries J);
  obligations_met : Forall (exact_obligation J) used }.

Lemma exactly_compatible_by_obligations J {s rules weighted used covered} :
  restriction s rules weighted used covered -> Forall (sound_entry J) (exact_entries J) ->
  Forall (exact_obligation J) used -> exactly_compatible rules used J.
Proof. now intros []. Qed.

(** [t] has type [a], and as a normal form it has this size. *)
Definition has_exact_size (J : exact_interpretation) (t : term) (a : type) (size : list N) : Prop :=
  typed nil t a /\ normal_size J t = size.

(** [t] has type [a], and applies [f] to arguments that are [ready] and have the [given] sizes. *)
Inductive sized_call J (ready : term -> Prop) : term -> type -> term -> list N -> Prop :=
| sized_symbol f n a : f = Sym n a -> sized_call J ready f a f nil
| sized_argument t a b f given v size :
    sized_call J ready t (a --> b) f given -> has_exact_size J v a size -> ready v ->
    sized_call J ready (t @ v) b f (given ++ size).

Lemma sized_call_parts {J ready t a f given} : sized_call J ready t a f given ->
  typed nil t a /\ call_on ready t /\ head t = f /\ argument_sizes J t = given.
Proof.
  induction 1 as [? ? ? -> | ? ? ? ? ? ? ? _ (? & ? & ? & <-) [? <-]];
    repeat split; eauto using typed, call_on.
Qed.

Lemma size_of_call {J t a f given} :
  sized_call J any_term t a f given -> has_exact_size J t a (stuck_size (entry_of J f) given).
Proof. now intros (? & _ & <- & <-)%sized_call_parts. Qed.

Section Bounds.
  Context {rules used J} (premises : exactly_compatible rules used J).
  Let finished := normal_form (rules_of used).
  Let innermost := weighted_step Innermost used.
  Let sound := entries_sound _ _ _ premises.

  Lemma used_rules_decrease : Forall (decreases_exactly used J) used.
  Proof. apply (Forall_impl _ (obligation_decreases_exactly used J sound)), premises. Qed.

  Lemma redex_head r gamma : In r (rules_of used) -> exists f a,
    In r rules /\ head (lhs r) = Sym f a /\ head (instantiate gamma (lhs r)) = Sym f a /\
    arity (instantiate gamma (lhs r)) = arity (lhs r).
  Proof.
    intros listed. pose proof (used_are_rules _ _ _ premises r listed) as among.
    apply in_map_iff in listed as ([? w] & <- & listed).
    destruct (proj1 (Forall_forall _ _) used_rules_decrease _ listed)
      as (_ & f & a & _ & _ & ? & _).
    exists f, a. auto using head_instantiate.
  Qed.

  Lemma evaluated_is_finished s t : evaluated s rules t -> finished t.
  Proof.
    intros ready redex. induction redex as [r gamma listed images | a body u | |].
    3, 4: now apply evaluated_parts in ready as []; auto.
    - destruct (redex_head r gamma listed) as (f & a & among & symbol & same & count).
      destruct s; [| now apply ready; constructor].
      destruct ready as [| t _ partial]; [discriminate |].
      apply (Nat.lt_irrefl (arity t)). rewrite count at 2. apply partial; congruence.
    - destruct s; [| apply ready; constructor].
      now inversion ready as [| ? (? & ? & ?)%call_on_values_iff%call_on_head].
  Qed.

  Lemma step_is_innermost s :
    simulated (step_on (evaluated s rules) used) innermost any_term.
  Proof.
    intros w t u _ reduces. split; [exact I |]. revert reduces.
    apply step_on_weaken; [apply evaluated_is_finished | apply incl_refl].
  Qed.

  Lemma finished_call_bound s {n t u} : well_typed t -> call_on finished t ->
    reduction (step_on (evaluated s rules) used) n t u ->
    n <= total (cost_at (entry_of J (head t)) (argument_sizes J t)).
  Proof.
    intros typing ready reduces.
    apply (call_bounds_reduction used J sound used_rules_decrease (u := u) typing ready).
    exact (reduction_simulated _ _ _ (step_is_innermost s) _ _ _ reduces I).
  Qed.

  Theorem entry_bounds_reduction {s n t u a f given} :
    reduction (step_on (evaluated s rules) used) n t u ->
    sized_call J (evaluated s rules) t a f given -> n <= total (cost_at (entry_of J f) given).
  Proof.
    intros reduces (typing & ready & <- & <-)%sized_call_parts. revert reduces.
    apply finished_call_bound; [now exists a |].
    exact (call_on_weaken _ _ _ (evaluated_is_finished s) ready).
  Qed.

  (** * Termination *)

  Hypothesis positive : all_weigh used = true.

  Lemma bounded_halts bound : forall t,
    (forall n u, reduction innermost n t u -> n < bound) -> halts finished used t.
  Proof.
    assert (weighs : forall w t u, innermost w t u -> 1 <= w).
    { induction 1 as [r w ? listed | | |]; try easy.
      apply N.leb_le, (proj1 (forallb_forall _ _) positive _ listed). }
    induction bound as [| bound IH] using N.peano_ind; intros t bounded.
    - destruct (N.lt_irrefl 0). apply (bounded 0 t). constructor.
    - constructor. intros w u first. apply IH. intros n v rest. apply law_strict.
      pose proof (bounded _ _ (reduction_more _ _ _ _ _ _ first rest)) as small.
      apply N.lt_succ_r in small. by_sum (small +' weighs _ _ _ first).
  Qed.

  Theorem no_exact_divergence {s t} :
    well_typed t -> ~ diverges (step_on (evaluated s rules) used) t.
  Proof.
    intros typing endless. apply (halts_not_diverges finished used t).
    2: exact (diverges_simulated _ _ _ (step_is_innermost s) _ endless I).
    apply well_typed_halts; [exact (@step_keeps_type used J used_rules_decrease) | | exact typing].
    intros r w gamma a listed images ready typed_redex.
    split; [now apply (redex_has_base_type used J used_rules_decrease r w gamma) |].
    assert (halts finished used (instantiate gamma (lhs r))) as [later];
      [| eapply later, on_rule; eassumption].
    eapply bounded_halts. intros n u reduces. apply N.lt_succ_r.
    exact (call_bounds_reduction used J sound used_rules_decrease
      (ex_intro _ a typed_redex) ready reduces).
  Qed.
End Bounds.
