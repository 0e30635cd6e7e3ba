(** The function arguments in a reduction from a basic term are instances of a few closures. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Matching Occurrences.
Local Open Scope bool_scope.

Lemma type_of_instance gamma t :
  (forall x a, typed nil (gamma x a) a) -> type_of (instantiate gamma t) = type_of t.
Proof.
  intros images. induction t as [| x a | | s IH u _ | a body IH]; try reflexivity.
  - exact (typed_type_of (images x a)).
  - rewrite instance_of_app. simpl. now rewrite IH.
  - rewrite instance_of_lam. simpl. now rewrite IH.
Qed.

(** Whether [v] is a part of an argument of [t], outside every abstraction. *)
Fixpoint in_open_argument (v t : term) : bool :=
  match t with
  | s @ u => in_open_argument v s || same_term v u || in_open_argument v u
  | _ => false
  end.

Section FunctionValues.
  Variables (rules : list rule) (closures : list term).
  Hypothesis headed : forall r, In r rules -> is_headed (lhs r) = true.

  (** * Function values are normal forms *)

  Lemma abstraction_normal a body : normal_form rules (Lam a body).
  Proof.
    inversion 1 as [r gamma listed _ same | | |]. apply headed in listed.
    destruct (call_instantiate gamma _ listed) as [kept _].
    unfold is_headed in listed. now rewrite <- kept, same in listed.
  Qed.

  Lemma partial_call_normal t : is_headed t = true ->
    (forall r, In r rules -> head (lhs r) = head t -> arity t < arity (lhs r)) ->
    (forall s u, t = s @ u -> normal_form rules s /\ normal_form rules u) -> normal_form rules t.
  Proof.
    intros symbol partial parts redex.
    destruct redex as [r gamma listed _ | | s u inner | s u inner]; [| discriminate | |].
    2, 3: now destruct (parts s u eq_refl).
    destruct (call_instantiate gamma _ (headed r listed)) as [kept count].
    apply (Nat.lt_irrefl (arity (lhs r))). rewrite <- count at 1. auto.
  Qed.

  Lemma evaluated_normal s t : evaluated s rules t -> normal_form rules t.
  Proof.
    destruct s; [| trivial]. simpl.
    induction t as [| | | t IHt u IHu | a body _]; intros is_value; [.. | apply abstraction_normal].
    all: inversion is_value as [| ? (f & b & symbol)%call_on_values_iff%call_on_head partial].
    all: apply partial_call_normal; [unfold is_headed; now rewrite symbol | assumption |].
    all: try discriminate.
    intros ? ? [= <- <-]. destruct (value_parts _ _ _ is_value). auto.
  Qed.

  (** * The invariant *)

  Definition tracked (a : type) : bool :=
    existsb (fun p => if type_eq (type_of p) a then true else false) closures.

  Definition is_closure (u : term) : Prop :=
    normal_form rules u /\ well_typed u /\
    exists p delta, In p closures /\ (forall x a, typed nil (delta x a) a) /\
      u = instantiate delta p.

  (** Each argument that has the type of a closure is one. *)
  Fixpoint passes_closures (t : term) : Prop :=
    match t with
    | s @ u =>
        passes_closures s /\ passes_closures u /\ (tracked (type_of u) = true -> is_closure u)
    | Lam _ body => passes_closures body
    | _ => True
    end.

  (** * A right side keeps it *)

  (** Every instance is a normal form, if those of the arguments of [l] are. *)
  Fixpoint stays_normal (l t : term) : bool :=
    let partial := is_headed t && forallb (fun r =>
      negb (same_term (head (lhs r)) (head t)) || Nat.ltb (arity t) (arity (lhs r))) rules in
    match t with
    | Lam _ _ => true
    | Var _ _ => in_open_argument t l
    | s @ u => partial && stays_normal l s && stays_normal l u
    | _ => partial
    end.

  Fixpoint builds_closures (l t : term) : bool :=
    match t with
    | s @ u =>
        builds_closures l s && builds_closures l u &&
        if tracked (type_of u)
        then stays_normal l u && has_type nil u (type_of u) &&
          existsb (fun p => matches p u) closures
        else true
    | Lam _ body => builds_closures l body
    | Var x a => occurs l x a
    | _ => true
    end.

  Section Step.
    Variables (gamma : N -> type -> term) (l : term).
    Hypothesis images : forall x a, typed nil (gamma x a) a.
    Hypothesis on_normal_forms : call_on (normal_form rules) (instantiate gamma l).
    Hypothesis passing : passes_closures (instantiate gamma l).

    Lemma open_argument_normal v t : in_open_argument v t = true ->
      call_on (normal_form rules) (instantiate gamma t) \/
        normal_form rules (instantiate gamma t) ->
      normal_form rules (instantiate gamma v).
    Proof.
      induction t as [| | | s IHs u IHu |]; try discriminate. intros found ready.
      assert ((call_on (normal_form rules) (instantiate gamma s) \/
               normal_form rules (instantiate gamma s)) /\ normal_form rules (instantiate gamma u))
        as [function argument].
      { destruct ready as [ready | []%(evaluated_parts Innermost)]; [inversion ready |]; auto. }
      apply Bool.orb_prop in found as [[| ->%same_term_iff]%Bool.orb_prop |]; auto.
    Qed.

    Lemma stays_normal_sound t : stays_normal l t = true -> normal_form rules (instantiate gamma t).
    Proof.
      assert (partial : forall t, is_headed t && forallb (fun r =>
          negb (same_term (head (lhs r)) (head t)) || Nat.ltb (arity t) (arity (lhs r))) rules =
            true ->
        (forall s u, instantiate gamma t = s @ u -> normal_form rules s /\ normal_form rules u) ->
        normal_form rules (instantiate gamma t)).
      { clear t. intros t [symbol few]%andb_prop.
        destruct (call_instantiate gamma t symbol) as [kept count].
        apply partial_call_normal; [unfold is_headed; now rewrite kept |].
        rewrite kept, count. intros r listed%(proj1 (forallb_forall _ _) few) same%same_term_iff.
        rewrite same in listed. now apply Nat.ltb_lt. }
      induction t as [| | | s IHs u IHu |]; intros checked.
      - now apply partial.
      - eauto using open_argument_normal.
      - discriminate.
      - apply andb_prop in checked as [[few function]%andb_prop argument].
        apply (partial _ few). intros ? ? [= <- <-]. split; [now apply IHs | now apply IHu].
      - apply abstraction_normal.
    Qed.

    Lemma occurrence_passes x a t : occurs t x a = true ->
      passes_closures (instantiate gamma t) -> passes_closures (gamma x a).
    Proof.
      induction t as [| y b | | s IHs u IHu | b body IH]; try discriminate.
      - simpl. destruct (type_eq b a) as [-> |]; [now intros ->%N.eqb_eq | discriminate].
      - intros []%Bool.orb_prop (? & ? & _); auto.
      - now rewrite instance_of_lam.
    Qed.

    Lemma builds_closures_sound t :
      builds_closures l t = true -> passes_closures (instantiate gamma t).
    Proof.
      induction t as [| | | s IHs u IHu | a body IH]; try easy.
      - intros found. exact (occurrence_passes _ _ l found passing).
      - intros [[function argument]%andb_prop closure]%andb_prop.
        rewrite instance_of_app. split; [auto | split; [auto |]].
        rewrite type_of_instance by assumption. intros is_tracked. rewrite is_tracked in closure.
        apply andb_prop in closure as [[normal typing%has_type_typed]%andb_prop found].
        apply existsb_exists in found as (p & listed & same%matches_sound).
        split; [now apply stays_normal_sound | split; [eexists; eauto using typed_instantiate |]].
        exists p, (fun x a => instantiate gamma (matcher p u x a)).
        rewrite <- instantiate_twice, same. auto using typed_instantiate, matcher_typed.
      - now rewrite instance_of_lam.
    Qed.
  End Step.

  (** * So does a beta step *)

  Lemma open_passes v a : typed nil v a -> passes_closures v -> forall t binders b,
    typed (binders ++ a :: nil) t b -> passes_closures t ->
    passes_closures (replace (opening_leaf v) (length binders) t).
  Proof.
    intros closed argument.
    induction t as [| | i c | s IHs u IHu | c body IH]; intros binders b typing passing;
      try exact I.
    - simpl. now destruct (Nat.eqb i _).
    - inversion typing as [| | | ? ? c ? function inner |]; subst.
      destruct passing as (? & ? & closure). split; [eauto | split; [eauto |]].
      rewrite (typed_type_of (typed_replace _ _ (open_keeps_types _ _ closed) _ _ _ inner)).
      rewrite <- (typed_type_of inner). intros known%closure.
      destruct (proj1 (proj2 known)) as [d whole].
      now rewrite (open_closed v whole) by apply Nat.le_0_l.
    - inversion typing; subst. eapply (IH (c :: binders)); eassumption.
  Qed.

  (** * A basic term holds no function *)

  Lemma data_passes t : (forall sort, tracked (Base sort) = false) ->
    call_on_open_data rules t -> passes_closures t.
  Proof.
    intros functions. induction 1 as [| | s d _ ? _ ? _ [sort base]]; [exact I | |].
    all: cbn [passes_closures]; rewrite ?(typed_type_of base); cbn [type_of]; now rewrite functions.
  Qed.
End FunctionValues.
