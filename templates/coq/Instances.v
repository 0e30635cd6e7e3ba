(** Instances of rules: how to find one, its type, and its size. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Runs Ready.
Local Open Scope bool_scope.
Local Open Scope N_scope.

(** * Whether a term is a redex can be decided *)

Lemma typed_has_type binders t a : typed binders t a -> has_type binders t a = true.
Proof.
  induction 1 as [? ? a | ? ? a | ? i a found | ? s t a b _ IHs typing IHt | ? t a b _ IH]; simpl.
  4: now rewrite (typed_type_of typing), IHs.
  all: rewrite ?found; now destruct (type_eq a a).
Qed.

(** What [t] has at the first place where [l] has the variable [x]. *)
Fixpoint counterpart (x l t : term) : option term :=
  match l, t with
  | Var _ _, _ => if term_eq x l then Some t else None
  | l1 @ l2, t1 @ t2 =>
      match counterpart x l1 t1 with Some u => Some u | None => counterpart x l2 t2 end
  | Lam _ inner, Lam _ body => counterpart x inner body
  | _, _ => None
  end.

Fixpoint occurs (x l : term) : bool :=
  match l with
  | Var _ _ => same_term x l
  | l1 @ l2 => occurs x l1 || occurs x l2
  | Lam _ inner => occurs x inner
  | _ => false
  end.

Lemma instantiate_lam gamma a body :
  instantiate gamma (Lam a body) = Lam a (instantiate gamma body).
Proof.
  unfold instantiate. simpl. f_equal. generalize 1%nat, 0%nat.
  induction body; intros; simpl; f_equal; auto.
Qed.

Lemma instantiate_app gamma s t :
  instantiate gamma (s @ t) = instantiate gamma s @ instantiate gamma t.
Proof. reflexivity. Qed.

Lemma counterpart_instance gamma x a l :
  counterpart (Var x a) l (instantiate gamma l) =
  if occurs (Var x a) l then Some (gamma x a) else None.
Proof.
  induction l as [| y b | | l1 IH1 l2 IH2 | b inner IH]; try reflexivity.
  - cbn [counterpart occurs]. unfold same_term. now destruct term_eq as [[= -> ->] |].
  - rewrite instantiate_app. cbn [counterpart occurs]. rewrite IH1, IH2. now destruct (occurs _ l1).
  - now rewrite instantiate_lam.
Qed.

Lemma instantiate_agree gamma delta l :
  (forall x a, occurs (Var x a) l = true -> gamma x a = delta x a) ->
  instantiate gamma l = instantiate delta l.
Proof.
  induction l as [| x a | | l1 IH1 l2 IH2 | a inner IH]; intros agree; try reflexivity.
  - now apply agree, same_term_iff.
  - rewrite !instantiate_app, IH1, IH2; auto using Bool.orb_true_intro.
    all: intros; apply agree, Bool.orb_true_intro; auto.
  - now rewrite !instantiate_lam, IH.
Qed.

(** The only substitution that can turn [l] into [t]. *)
Definition matcher (l t : term) (x : N) (a : type) : term :=
  match counterpart (Var x a) l t with
  | Some u => if has_type nil u a then u else Var x a
  | None => Var x a
  end.

Lemma matcher_typed l t x a : typed nil (matcher l t x a) a.
Proof.
  unfold matcher. destruct counterpart as [u |]; [| constructor].
  destruct has_type eqn:checked; [now apply has_type_typed | constructor].
Qed.

Lemma matcher_finds gamma l : (forall x a, typed nil (gamma x a) a) ->
  instantiate (matcher l (instantiate gamma l)) l = instantiate gamma l.
Proof.
  intros typing. apply instantiate_agree. intros x a present. unfold matcher.
  now rewrite counterpart_instance, present, typed_has_type.
Qed.

Inductive redex_or_not (weighted : list (rule * N)) (t : term) : Type :=
| is_redex r w gamma :
    In (r, w) weighted -> (forall x a, typed nil (gamma x a) a) -> t = instantiate gamma (lhs r) ->
    redex_or_not weighted t
| no_redex :
    (forall r w gamma, In (r, w) weighted -> (forall x a, typed nil (gamma x a) a) ->
       t <> instantiate gamma (lhs r)) ->
    redex_or_not weighted t.

Lemma find_redex weighted t : redex_or_not weighted t.
Proof.
  induction weighted as [| [r w] rest [r' w' gamma listed typing equal | none]].
  - now apply no_redex.
  - apply (is_redex _ _ r' w' gamma); simpl; auto.
  - destruct (term_eq t (instantiate (matcher (lhs r) t) (lhs r))) as [equal | different].
    + apply (is_redex _ _ r w (matcher (lhs r) t)); simpl; auto using matcher_typed.
    + apply no_redex. intros r' w' gamma [[= <- <-] | listed] typing; [| now apply (none r' w')].
      intros ->. now rewrite matcher_finds in different.
Qed.

(** * Steps keep types *)

Definition keeps_type (r : rule) : bool :=
  let a := type_of (lhs r) in has_type nil (lhs r) a && has_type nil (rhs r) a.

Lemma path_typed P : forallb keeps_type (rules_of (weighted_of P)) = true ->
  forall n t u a, path P n t u -> typed nil t a -> typed nil u a.
Proof.
  intros checked n t u a steps. induction steps as [| w n t u v step _ IH]; [easy |].
  intros typing. apply IH. clear IH. revert a typing.
  induction step as [r w gamma listed%in_rules_of images _ | b body x _ | |]; intros a typing.
  3, 4: inversion typing; subst; eauto using typed_app.
  - apply (proj1 (forallb_forall _ _) checked), andb_prop in listed
      as [left%has_type_typed right%has_type_typed].
    apply (typed_instantiate gamma _ _ images) in left, right.
    now rewrite <- (typed_type_of typing), (typed_type_of left).
  - inversion typing as [| | | ? ? ? ? function |]. inversion function. subst.
    eauto using typed_open.
Qed.

(** * Sizes, outside abstractions *)

Fixpoint nodes (t : term) : N := N.succ (match t with s @ v => nodes s + nodes v | _ => 0 end).

Fixpoint variables (t : term) : list term :=
  match t with Var _ _ => t :: nil | s @ v => variables s ++ variables v | _ => nil end.

Fixpoint without (x : term) (terms : list term) : list term :=
  match terms with nil => nil | t :: rest => if term_eq x t then rest else t :: without x rest end.

(** Each term is among the others at least as often. *)
Fixpoint is_included (terms others : list term) : bool :=
  match terms with
  | nil => true
  | x :: rest => is_among x others && is_included rest (without x others)
  end.

Definition is_smaller (t l : term) : bool :=
  (nodes t <? nodes l) && is_included (variables t) (variables l).

Section Growth.
  Variable gamma : N -> type -> term.

  (** The nodes that the substitution adds for these variables. *)
  Fixpoint growth (terms : list term) : N :=
    match terms with nil => 0 | x :: rest => N.pred (nodes (instantiate gamma x)) + growth rest end.

  Lemma growth_app first second : growth (first ++ second) = growth first + growth second.
  Proof. induction first as [| x rest IH]; simpl; [easy | now rewrite IH, N.add_assoc]. Qed.

  Lemma nodes_instantiate t : nodes (instantiate gamma t) = nodes t + growth (variables t).
  Proof.
    induction t as [| x a | | s IHs v IHv |]; try reflexivity.
    - cbn [variables growth]. rewrite N.add_0_r, N.add_1_l.
      destruct (instantiate gamma (Var x a)); cbn [nodes]; now rewrite N.pred_succ.
    - rewrite instantiate_app. cbn [nodes variables].
      now rewrite IHs, IHv, growth_app, N.add_succ_l, N.add_shuffle1.
  Qed.

  Lemma growth_without x terms : In x terms -> growth terms = growth (x :: without x terms).
  Proof.
    induction terms as [| t rest IH]; [easy |]. intros listed. cbn [without].
    destruct (term_eq x t) as [-> |]; [reflexivity |]. destruct listed as [-> | listed]; [easy |].
    cbn [growth] in *. now rewrite IH, N.add_shuffle3.
  Qed.

  Lemma growth_included terms : forall others,
    is_included terms others = true -> growth terms <= growth others.
  Proof.
    induction terms as [| x rest IH]; intros others; [intros _; apply N.le_0_l |].
    intros [listed%is_among_in remaining%IH]%andb_prop. rewrite (growth_without x others listed).
    now apply N.add_le_mono_l.
  Qed.

  Lemma smaller_instance t l :
    is_smaller t l = true -> nodes (instantiate gamma t) < nodes (instantiate gamma l).
  Proof.
    intros [fewer%N.ltb_lt included%growth_included]%andb_prop. rewrite !nodes_instantiate.
    now apply N.add_lt_le_mono.
  Qed.
End Growth.
