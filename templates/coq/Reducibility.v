(** Rules of base type terminate on all well-typed terms, if each contractum does.

    Such a term may hold abstractions, so this is Tait's argument for beta steps, which here never
    happen below an abstraction. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions.

(** Puts [env i] for the loose bound variable [i]. *)
Definition closing_leaf (env : nat -> term) (d : nat) (v : term) : term :=
  match v with Bound i _ => if i <? d then v else env (i - d) | _ => v end.

Definition extended (v : term) (env : nat -> term) (i : nat) : term :=
  match i with O => v | S i => env i end.

Lemma open_closing v env t : (forall i, well_typed (env i)) -> forall d,
  replace (opening_leaf v) d (replace (closing_leaf env) (S d) t) =
  replace (closing_leaf (extended v env)) d t.
Proof.
  intros closed. induction t as [| | i a | s IHs u IHu | a body IH]; intros d; cbn [replace];
    try reflexivity; [| now rewrite IHs, IHu | now rewrite IH].
  unfold closing_leaf. destruct (Nat.ltb_spec i (S d)) as [near | far].
  - cbn [replace]. destruct (Nat.eqb_spec i d) as [-> | other].
    + now rewrite Nat.ltb_irrefl, Nat.sub_diag.
    + now rewrite (proj2 (Nat.ltb_lt i d)) by now apply Nat.le_neq; split; [apply le_S_n |].
  - rewrite (proj2 (Nat.ltb_ge i d)) by now apply Nat.lt_le_incl.
    destruct i as [| i]; [inversion far |]. rewrite (Nat.sub_succ_l d i) by now apply le_S_n.
    destruct (closed (S i - S d)) as [b typing]. exact (open_closed v typing d (Nat.le_0_l d)).
Qed.

Lemma closing_closed env {binders t a} :
  typed binders t a -> replace (closing_leaf env) (length binders) t = t.
Proof.
  induction 1 as [| | binders i a found | ? ? ? ? ? _ IHs _ IHt | ? ? ? ? _ IH]; cbn [replace];
    try reflexivity; [| now rewrite IHs, IHt | now f_equal].
  unfold closing_leaf. rewrite (proj2 (Nat.ltb_lt _ _)); [easy |]. apply nth_error_Some. congruence.
Qed.

Lemma closing_keeps_types env outer :
  (forall i a, nth_error outer i = Some a -> typed nil (env i) a) ->
  keeps_types (closing_leaf env) outer.
Proof.
  intros images binders v a variable typing.
  destruct typing as [| | i a found | |]; try contradiction; [constructor |].
  unfold closing_leaf. destruct (Nat.ltb_spec i (length binders)).
  - rewrite nth_error_app1 in found by assumption. now constructor.
  - rewrite nth_error_app2 in found by assumption. now apply typed_closed, images.
Qed.

Section Reducibility.
  Variable ready : term -> Prop.
  Variable used : list (rule * N).
  Let one_step := step_on ready used.

  (** Every reduction from the term is finite. *)
  Inductive halts (t : term) : Prop := Halts : (forall w u, one_step w t u -> halts u) -> halts t.

  Lemma halts_not_diverges t : halts t -> ~ diverges one_step t.
  Proof.
    induction 1 as [t _ IH]. intros (reduct & <- & forever). destruct (forever 0) as [w first].
    apply (IH w _ first). now exists (fun i => reduct (S i)).
  Qed.

  Hypothesis keeps_type : forall w t u, one_step w t u -> forall a, typed nil t a -> typed nil u a.
  Hypothesis contractum_halts : forall r w gamma a,
    In (r, w) used -> (forall x b, typed nil (gamma x b) b) ->
    call_on ready (instantiate gamma (lhs r)) -> typed nil (instantiate gamma (lhs r)) a ->
    (exists sort, a = Base sort) /\ halts (instantiate gamma (rhs r)).

  (** The term halts, and so it does on all computable arguments. *)
  Fixpoint computable (a : type) (t : term) : Prop :=
    typed nil t a /\ halts t /\
    match a with Base _ => True | a --> b => forall v, computable a v -> computable b (t @ v) end.

  Lemma computable_parts {a t} : computable a t -> typed nil t a /\ halts t.
  Proof. now destruct a; intros (? & ? & _). Qed.

  Lemma computable_step a : forall w t u, one_step w t u -> computable a t -> computable a u.
  Proof.
    induction a as [| a _ b IH]; intros w t u reduces (typing & [later] & applied);
      (split; [eauto | split; [eauto |]]); [exact I |].
    intros v given. apply (IH w (t @ v)); [now constructor | auto].
  Qed.

  Definition is_abstraction (t : term) : Prop := match t with Lam _ _ => True | _ => False end.

  (** The ways in which a well-typed term takes a step. *)
  Lemma step_cases {w t u a} : one_step w t u -> typed nil t a ->
    computable a u \/
    match t with
    | s @ v =>
        (exists c body, s = Lam c body /\ u = open v body) \/
        (exists s', one_step w s s' /\ u = s' @ v) \/ (exists v', one_step w v v' /\ u = s @ v')
    | _ => False
    end.
  Proof.
    intros reduces typing. pose proof (keeps_type _ _ _ reduces a typing) as kept.
    destruct reduces as [r w gamma listed images on_ready | | |]; eauto 7.
    left. now destruct (contractum_halts r w gamma a listed images on_ready typing) as [[? ->] ?].
  Qed.

  Lemma computable_by_steps a : forall t, typed nil t a -> ~ is_abstraction t ->
    (forall w u, one_step w t u -> computable a u) -> computable a t.
  Proof.
    induction a as [| a _ b IH]; intros t typing neutral later; (split; [exact typing | split]).
    1, 3: constructor; intros w u reduces; apply (computable_parts (later w u reduces)).
    1: exact I.
    intros v given. induction (proj2 (computable_parts given)) as [v _ IHv].
    pose proof (typed_app _ _ _ _ _ typing (proj1 (computable_parts given))) as whole.
    apply IH; [exact whole | easy |]. intros w u reduces.
    destruct (step_cases reduces whole) as [| [(? & ? & -> & _) | [(? & ? & ->) | (? & ? & ->)]]].
    - assumption.
    - now destruct neutral.
    - now eapply later; [eassumption |].
    - eauto using computable_step.
  Qed.

  Lemma abstraction_stands a body w u : ~ one_step w (Lam a body) u.
  Proof.
    remember (Lam a body) as t eqn:same. destruct 1 as [? ? ? _ _ [] | | |]; discriminate.
  Qed.

  Lemma computable_abstraction a b body : typed nil (Lam a body) (a --> b) ->
    (forall v, computable a v -> computable b (open v body)) -> computable (a --> b) (Lam a body).
  Proof.
    intros typing opened. pose proof (abstraction_stands a body) as stands.
    split; [exact typing | split]; [constructor; now intros w u []%stands |].
    intros v given. induction (proj2 (computable_parts given)) as [v _ IHv].
    pose proof (typed_app _ _ _ _ _ typing (proj1 (computable_parts given))) as whole.
    apply computable_by_steps; [exact whole | easy |]. intros w u reduces.
    destruct (step_cases reduces whole)
      as [| [(? & ? & [= <- <-] & ->) | [(? & []%stands & _) | (? & ? & ->)]]];
      eauto using computable_step.
  Qed.

  Lemma typed_computable {binders t a} : typed binders t a -> forall env,
    (forall i, well_typed (env i)) ->
    (forall i b, nth_error binders i = Some b -> computable b (env i)) ->
    computable a (replace (closing_leaf env) 0 t).
  Proof.
    induction 1 as [| | binders i a found | ? ? ? ? ? _ IHs _ IHt | binders body a b inner IH];
      intros env closed images; cbn [replace].
    1, 2: apply computable_by_steps; [constructor | easy |]; intros w u reduces;
      now destruct (step_cases (a := a) reduces) as [| []]; [constructor |].
    - cbn. rewrite Nat.sub_0_r. auto.
    - apply (IHs env); auto.
    - apply computable_abstraction.
      + apply (typed_replace (closing_leaf env) binders) with (t := Lam a body) (binders := nil).
        * apply closing_keeps_types. now intros i c []%images%computable_parts.
        * now constructor.
      + intros v given. unfold open. rewrite open_closing by assumption. apply IH.
        * intros [| i]; [exists a; apply (computable_parts given) | apply closed].
        * intros [| i] c; [now intros [= <-] | apply images].
  Qed.

  Theorem well_typed_halts t : well_typed t -> halts t.
  Proof.
    intros [a typing]. rewrite <- (closing_closed (fun _ => t) typing).
    apply (@computable_parts a), (typed_computable typing); [now exists a | now intros []].
  Qed.
End Reducibility.
