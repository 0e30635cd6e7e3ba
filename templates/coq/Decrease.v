(** What it means that a rule decreases, under either strategy. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Strategies Typing Shapes Model Monotonicity.
Local Open Scope N_scope.

(** Whether a variable occurs outside every abstraction. Only then is its image evaluated. *)
Fixpoint exposed (x : N) (a : type) (t : term) : bool :=
  match t with
  | Var y b => if type_eq b a then y =? x else false
  | s @ u => exposed x a s || exposed x a u
  | _ => false
  end.

Section Decrease.
  Variable J : interpretation.
  Variable s : strategy.
  Let K := key J.

  (** What a left-hand side may claim. Under innermost reduction a call inside it may be stuck,
      and then has no cost to spend, so only the last stage of its head counts. *)
  Definition left_summands (l : term) (b : type) (rho : valuation J)
      : list N * space (cost_functions K b) :=
    match s, l with
    | Innermost, f @ u =>
        let a := type_of u in
        let inner := with_waived J (fun _ _ => true) rho in
        let result :=
          call (arguments K a) (costs K b) (snd (summands J f (a --> b) inner))
            (size J u a (size_of J rho), snd (summands J u a inner)) in
        (unless (at_free_stage J l) (fst result), snd result)
    | _, _ => summands J l b rho
    end.

  Definition left_tuple (l : term) (b : type) (rho : valuation J) : space (tuples K b) :=
    (size J l b (size_of J rho),
     (total (fst (left_summands l b rho)), snd (left_summands l b rho))).

  Definition waives_nothing (rho : valuation J) : Prop := forall d t, waived J rho d t = false.

  Definition rule_decreases (weighted : rule * N) : Prop :=
    let (r, w) := weighted in
    exists a f b,
      typed nil (lhs r) a /\ typed nil (rhs r) a /\ head (lhs r) = Sym f b /\
      forall rho,
        monotone_valuation J rho -> waives_nothing rho ->
        (forall x c, exposed x c (lhs r) = true -> total (summands_of J rho x c) = 0) ->
        greater K w a (left_tuple (lhs r) a rho) (interpret J (rhs r) a rho).

  Lemma left_tuple_eq l b rho :
    left_tuple l b rho =
    match s, l with
    | Innermost, f @ u =>
        let inner t a :=
          discount K true a (interpret J t a (with_waived J (fun _ _ => true) rho)) in
        apply_tuple K (type_of u) b (inner f _) (inner u _)
    | _, _ => interpret J l b rho
    end.
  Proof.
    unfold left_tuple, left_summands. destruct s, l; try reflexivity.
    cbn [fst snd]. rewrite total_unless; [reflexivity | apply free_stage_costs_nothing].
  Qed.

  Hypothesis mono : Forall monotone_entry (entries J).
  Variables rho sigma : valuation J.
  Hypothesis (mono_rho : monotone_valuation J rho) (mono_sigma : monotone_valuation J sigma).
  Hypothesis related : valuation_above J rho sigma.

  Lemma left_tuple_above l b :
    waives_less J rho sigma -> above _ (left_tuple l b rho) (left_tuple l b sigma).
  Proof.
    intros less. rewrite !left_tuple_eq.
    destruct s, l; try exact (interpret_above J mono _ _ _ _ mono_rho mono_sigma related less).
    apply apply_tuple_above; apply (discount_above K _ true true _ _ (fun same => same));
      apply (interpret_above J mono); first [assumption | exact (fun _ _ same => same)].
  Qed.

  (** A redex has what its left-hand side claims, whichever of its subterms are waived. *)
  Lemma left_tuple_below l b f c : head l = Sym f c ->
    waived J rho 0 l = false -> (s = CallByValue -> waives_less J rho sigma) ->
    above _ (interpret J l b rho) (left_tuple l b sigma).
  Proof.
    intros symbol paid less. rewrite left_tuple_eq. destruct s; [apply interpret_above; auto |].
    destruct l as [g a | | | t u |]; try discriminate.
    - rewrite !interpret_sym, paid. apply discount_above; [easy |].
      pose proof (interpret_monotone J mono (Sym g a) b rho mono_rho) as same.
      now rewrite interpret_sym, paid in same.
    - rewrite interpret_app, paid. apply apply_tuple_above.
      1, 4: apply (discount_above K _ false true _ _ (fun _ => eq_refl)), (interpret_above J mono);
        first [assumption | exact (fun _ _ _ => eq_refl)].
      2: apply discount_above; [easy |].
      all: now apply interpret_monotone.
  Qed.
End Decrease.
