(** The cost of one symbol on evaluated arguments, in terms of their sizes and cost functions. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Strategies Typing Shapes Model Monotonicity Substitution.
From CbvCert Require Import Soundness.
Local Open Scope N_scope.

Section Measures.
  Variable J : interpretation.
  Let K := key J.

  (** [t] has type [a], and the interpretation gives it this size. *)
  Definition has_size (t : term) (a : type) (x : space (sizes K a)) : Prop :=
    typed nil t a /\ size J t a (size_of J (zero_valuation J)) = x.

  (** The interpretation gives [t] these cost functions, one for each further argument. *)
  Definition has_costs (t : term) (a : type) (c : space (cost_functions K a)) : Prop :=
    snd (summands J t a (zero_valuation J)) = c.

  Lemma size_of_symbol f a :
    has_size (Sym f a) a (size J (Sym f a) a (size_of J (zero_valuation J))).
  Proof. split; constructor. Qed.

  Lemma size_of_application t a b f u x :
    has_size t (a --> b) f -> has_size u a x -> has_size (t @ u) b (call _ _ f x).
  Proof.
    intros [function <-] [argument <-]. split; [econstructor; eassumption |].
    cbn [size]. now rewrite (typed_type_of argument).
  Qed.

  Lemma data_has_no_costs t sort : has_costs t (Base sort) tt.
  Proof. unfold has_costs. now destruct (snd _). Qed.
End Measures.

(** Drops up to [free] zeros at the front. *)
Fixpoint after_zeros (free : nat) (stages : list N) : list N :=
  match free, stages with S free, 0 :: rest => after_zeros free rest | _, _ => stages end.

Lemma total_after_zeros free : forall stages, total (after_zeros free stages) = total stages.
Proof.
  induction free as [| free IH]; intros [| [|] rest]; try reflexivity.
  cbn [after_zeros]. now rewrite IH, total_cons.
Qed.

Section Calls.
  Context {s rules used J} (premises : compatible s rules used J).
  Let K := key J.
  Let mono := entries_monotone _ _ _ _ premises.
  Let actual := tuple J (settled s rules).

  (** [t] costs at most the [earlier] stages and the number in [c], and then goes on as [c] says. *)
  Definition affords (t : term) (a : type) (earlier : list N) (c : space (costs K a)) : Prop :=
    typed nil t a /\ above (costs K a) (total earlier + fst c, snd c) (snd (actual t a)).

  Lemma symbol_affords f a : affords (Sym f a) a nil (symbol_costs J f a a).
  Proof.
    split; [constructor |]. destruct (actual_below _ _ _ _ premises (Sym f a) a) as [_ below].
    rewrite interpret_sym in below. exact below.
  Qed.

  Lemma application_affords t a b earlier c v x d :
    affords t (a --> b) earlier c -> evaluated s rules v -> has_size J v a x -> has_costs J v a d ->
    affords (t @ v) b (earlier ++ fst c :: nil) (call (arguments K a) (costs K b) (snd c) (x, d)).
  Proof.
    unfold has_size, has_costs. intros so_far ready [argument sized] charged. subst x d.
    destruct so_far as [function [number later]]. split; [econstructor; eassumption |].
    pose proof (tuple_monotone J mono (settled s rules)) as same.
    pose proof (interpret_monotone J mono v a _ (zero_valuation_monotone J)) as given.
    destruct (call_above (arguments K a) (costs K b) _ _ _ _ later (argument_above K a _ _ given)
      (argument_above K a _ _ (same v a))
      (argument_above K a _ _ (actual_below _ _ _ _ premises v a))) as [stage rest].
    unfold actual, tuple. rewrite interpret_app, (typed_type_of argument).
    destruct (waived _ _ _ _); (split; [| exact rest]); [apply N.le_0_l |].
    apply N.add_le_mono; [| exact stage]. rewrite total_app, <- (N.add_0_r (_ + total _)).
    apply N.add_le_mono; [exact number |].
    now apply N.eq_le_incl, (evaluated_costs_nothing _ _ _ _ premises v a).
  Qed.

  Theorem stages_bound_reduction free t a earlier c n u :
    affords t a earlier c -> reduction (step_on (evaluated s rules) used) n t u ->
    n <= total (after_zeros free (earlier ++ fst c :: nil)).
  Proof.
    intros [typing [number _]] reduces. rewrite total_after_zeros, total_app.
    eapply N.le_trans; [| exact number].
    exact (actual_cost_bounds_reduction _ _ _ _ premises n t u a reduces typing).
  Qed.
End Calls.

(** The size of a call, from the hypotheses on its arguments. *)
Ltac size_from_arguments J t :=
  lazymatch t with
  | ?s @ ?v =>
      let function := size_from_arguments J s in
      lazymatch type of function with
      | has_size _ _ ?whole ?f =>
          lazymatch eval hnf in whole with
          | _ --> ?b =>
              lazymatch goal with
              | given : has_size _ v ?a ?x |- _ =>
                  constr:(size_of_application J s a b f v x function given)
              end
          end
      end
  | _ => lazymatch eval hnf in t with Sym ?f ?a => constr:(size_of_symbol J f a) end
  end.

(** Shows the size equation of a constructor. The kernel computes the size at [Qed]. *)
Ltac size_from_entry :=
  intros;
  lazymatch goal with
  | |- has_size ?J ?t _ _ => let shown := size_from_arguments J t in exact_no_check shown
  end.

(** The stages of a call, from the hypotheses on its arguments. *)
Ltac stages_from_arguments premises t :=
  lazymatch t with
  | ?s @ ?v =>
      let function := stages_from_arguments premises s in
      lazymatch type of function with
      | affords _ ?whole ?earlier ?c =>
          lazymatch eval hnf in whole with
          | _ --> ?b =>
              let ready := lazymatch goal with ready : evaluated _ _ v |- _ => ready end in
              lazymatch goal with
              | sized : has_size _ v ?a ?x, charged : has_costs _ v _ ?d |- _ =>
                  constr:(application_affords premises s a b earlier c v x d
                    function ready sized charged)
              | sized : has_size ?J v ?a ?x |- _ =>
                  lazymatch eval hnf in a with
                  | Base ?sort =>
                      constr:(application_affords premises s a b earlier c v x tt
                        function ready sized (data_has_no_costs J v sort))
                  end
              end
          end
      end
  | _ => lazymatch eval hnf in t with Sym ?f ?a => constr:(symbol_affords premises f a) end
  end.

(** Shows that the reduction [reduces] costs at most the stages of its head after the [free] ones.
    The kernel computes their sum at [Qed]. *)
Tactic Notation "by_stages" constr(premises) constr(free) constr(reduces) :=
  lazymatch type of reduces with
  | reduction _ ?n ?t ?u =>
      let stages := stages_from_arguments premises t in
      lazymatch type of stages with
      | affords _ ?a ?earlier ?c =>
          exact_no_check
            (stages_bound_reduction premises (N.to_nat free) t a earlier c n u stages reduces)
      end
  end.

Ltac with_cost_computed theorem t :=
  let typing := constr:(ex_intro (typed nil t) _ (has_type_typed t nil (type_of t) eq_refl)) in
  lazymatch type of (fun n u => theorem t n u typing) with
  | forall n u, @?reduces n u -> n <= ?cost =>
      let number := eval vm_compute in cost in
      let claim := eval cbv beta in (forall n u, reduces n u -> n <= number) in
      exact ((fun n u => theorem t n u typing) <: claim)
  end.

(** [bound_for derivation_bound t] is that theorem for the term [t], with its cost as a number. *)
Notation bound_for theorem t := ltac:(with_cost_computed theorem t) (only parsing).
