(** Whether a term is reducible can be decided, by matching each rule against each subterm. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Strategies Typing.

Definition term_eq (t u : term) : {t = u} + {t <> u}.
Proof. decide equality; first [apply type_eq | apply N.eq_dec | apply Nat.eq_dec]. Defined.

Definition same_term (s t : term) : bool := if term_eq s t then true else false.

Lemma same_term_iff s t : same_term s t = true <-> s = t.
Proof. unfold same_term. now destruct term_eq. Qed.

(** The subterm of [t] at the place where the variable first occurs in [pattern]. *)
Fixpoint image (x : N) (a : type) (pattern t : term) : option term :=
  match pattern, t with
  | Var _ _, _ => if term_eq pattern (Var x a) then Some t else None
  | s @ u, s' @ u' => match image x a s s' with None => image x a u u' | found => found end
  | Lam _ body, Lam _ body' => image x a body body'
  | _, _ => None
  end.

(** The only substitution that can turn [pattern] into [t]. *)
Definition matcher (pattern t : term) (x : N) (a : type) : term :=
  match image x a pattern t with
  | Some u => if has_type nil u a then u else Var x a
  | None => Var x a
  end.

Definition matches (pattern t : term) : bool :=
  if term_eq (instantiate (matcher pattern t) pattern) t then true else false.

Lemma matcher_typed pattern t x a : typed nil (matcher pattern t x a) a.
Proof.
  unfold matcher. destruct (image _ _ _ _) as [u |]; [| constructor].
  destruct (has_type nil u a) eqn:checked; [now apply has_type_typed | constructor].
Qed.

Lemma matches_sound pattern t :
  matches pattern t = true -> instantiate (matcher pattern t) pattern = t.
Proof. unfold matches. now destruct (term_eq _ t). Qed.

Lemma instance_of_lam gamma a body :
  instantiate gamma (Lam a body) = Lam a (instantiate gamma body).
Proof.
  unfold instantiate. cbn [replace]. f_equal. generalize 1, 0.
  induction body; intros; simpl; f_equal; auto.
Qed.

Lemma instance_of_app gamma t u :
  instantiate gamma (t @ u) = instantiate gamma t @ instantiate gamma u.
Proof. reflexivity. Qed.

Lemma instantiate_twice gamma delta t :
  instantiate gamma (instantiate delta t) =
  instantiate (fun x a => instantiate gamma (delta x a)) t.
Proof. induction t; rewrite ?instance_of_lam, ?instance_of_app; now try congruence. Qed.

Section Instance.
  Variable gamma : N -> type -> term.
  Let image_in x a pattern d := image x a pattern (replace (instance_leaf gamma) d pattern).

  Lemma image_of_instance x a pattern :
    forall d u, image_in x a pattern d = Some u -> u = gamma x a.
  Proof.
    unfold image_in.
    induction pattern as [| y b | | s IHs v IHv | b body IH]; intros d u; cbn [image replace];
      try discriminate; [| | apply IH].
    - destruct (term_eq _ _) as [[= -> ->] |]; now intros [= <-].
    - destruct (image x a s _) eqn:found; [intros [= <-] |]; eauto.
  Qed.

  Lemma same_instance delta pattern : forall d,
    (forall x a, image_in x a pattern d <> None -> delta x a = gamma x a) ->
    replace (instance_leaf delta) d pattern = replace (instance_leaf gamma) d pattern.
  Proof.
    unfold image_in.
    induction pattern as [| y b | | s IHs v IHv | b body IH]; intros d same;
      cbn [image replace] in *; try reflexivity.
    - apply same. now destruct (term_eq _ _).
    - f_equal; [apply IHs | apply IHv]; intros x a found; apply same; now destruct (image x a s _).
    - f_equal. now apply IH.
  Qed.

  Lemma matches_complete pattern :
    (forall x a, typed nil (gamma x a) a) -> matches pattern (instantiate gamma pattern) = true.
  Proof.
    intros images. unfold matches. destruct (term_eq _ _) as [| []]; [reflexivity |].
    apply same_instance. intros x a. unfold matcher.
    change (image x a pattern _) with (image_in x a pattern 0).
    destruct (image_in x a pattern 0) as [u |] eqn:found; [| easy].
    now rewrite (image_of_instance _ _ _ _ _ found), typed_has_type.
  Qed.
End Instance.

Definition is_redex (rules : list rule) (t : term) : bool :=
  match t with Lam _ _ @ _ => true | _ => existsb (fun r => matches (lhs r) t) rules end.

Fixpoint has_redex (rules : list rule) (t : term) : bool :=
  is_redex rules t || match t with s @ u => has_redex rules s || has_redex rules u | _ => false end.

Lemma is_redex_reducible rules t : is_redex rules t = true -> reducible rules t.
Proof.
  assert (existsb (fun r => matches (lhs r) t) rules = true -> reducible rules t) as by_rule.
  { intros (r & listed & <-%matches_sound)%existsb_exists.
    auto using reducible_rule, matcher_typed. }
  destruct t as [| | | [] |]; try exact by_rule. constructor.
Qed.

Theorem has_redex_iff rules t : has_redex rules t = true <-> reducible rules t.
Proof.
  split.
  - induction t as [| | | s IHs u IHu |]; intros [here | inner]%Bool.orb_prop;
      try discriminate; auto using is_redex_reducible.
    apply Bool.orb_prop in inner as []; auto using reducible.
  - induction 1 as [r gamma listed images | | s u _ IH | s u _ IH].
    2: reflexivity.
    2, 3: cbn [has_redex]; now rewrite IH, ?Bool.orb_true_r.
    assert (found : existsb (fun r' => matches (lhs r') (instantiate gamma (lhs r))) rules = true).
    { apply existsb_exists. eauto using matches_complete. }
    destruct (instantiate gamma (lhs r)) as [| | | [] |]; cbn [has_redex is_redex];
      now rewrite ?found.
Qed.
