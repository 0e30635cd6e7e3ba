(** Instances of rules: how to find one, its type, and its size. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Matching Runs Ready.
Local Open Scope bool_scope.
Local Open Scope N_scope.

(** * Whether a term is a redex can be decided *)

Inductive redex_or_not (weighted : list (rule * N)) (t : term) : Type :=
| is_instance r w gamma :
    In (r, w) weighted -> (forall x a, typed nil (gamma x a) a) -> t = instantiate gamma (lhs r) ->
    redex_or_not weighted t
| no_instance :
    (forall r w gamma, In (r, w) weighted -> (forall x a, typed nil (gamma x a) a) ->
       t <> instantiate gamma (lhs r)) ->
    redex_or_not weighted t.

Lemma find_redex weighted t : redex_or_not weighted t.
Proof.
  induction weighted as [| [r w] rest [r' w' gamma listed typing equal | none]].
  - now apply no_instance.
  - apply (is_instance _ _ r' w' gamma); simpl; auto.
  - destruct (matches (lhs r) t) eqn:matched.
    + apply matches_sound in matched.
      apply (is_instance _ _ r w (matcher (lhs r) t)); simpl; auto using matcher_typed.
    + apply no_instance. intros r' w' gamma [[= <- <-] | listed] typing; [| now apply (none r' w')].
      intros ->. now rewrite matches_complete in matched.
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

Fixpoint open_variables (t : term) : list term :=
  match t with Var _ _ => t :: nil | s @ v => open_variables s ++ open_variables v | _ => nil end.

Fixpoint without (x : term) (terms : list term) : list term :=
  match terms with nil => nil | t :: rest => if term_eq x t then rest else t :: without x rest end.

(** Each term is among the others at least as often. *)
Fixpoint is_included (terms others : list term) : bool :=
  match terms with
  | nil => true
  | x :: rest => is_among x others && is_included rest (without x others)
  end.

Definition is_smaller (t l : term) : bool :=
  (nodes t <? nodes l) && is_included (open_variables t) (open_variables l).

Section Added.
  Variable gamma : N -> type -> term.

  (** The nodes that the substitution adds for these variables. *)
  Fixpoint added_nodes (terms : list term) : N :=
    match terms with
    | nil => 0
    | x :: rest => N.pred (nodes (instantiate gamma x)) + added_nodes rest
    end.

  Lemma added_app first second :
    added_nodes (first ++ second) = added_nodes first + added_nodes second.
  Proof. induction first as [| x rest IH]; simpl; [easy | now rewrite IH, N.add_assoc]. Qed.

  Lemma nodes_instantiate t :
    nodes (instantiate gamma t) = nodes t + added_nodes (open_variables t).
  Proof.
    induction t as [| x a | | s IHs v IHv |]; try reflexivity.
    - cbn [open_variables added_nodes]. rewrite N.add_0_r, N.add_1_l.
      destruct (instantiate gamma (Var x a)); cbn [nodes]; now rewrite N.pred_succ.
    - change (instantiate gamma (s @ v)) with (instantiate gamma s @ instantiate gamma v).
      cbn [nodes open_variables].
      now rewrite IHs, IHv, added_app, N.add_succ_l, N.add_shuffle1.
  Qed.

  Lemma added_without x terms :
    In x terms -> added_nodes terms = added_nodes (x :: without x terms).
  Proof.
    induction terms as [| t rest IH]; [easy |]. intros listed. cbn [without].
    destruct (term_eq x t) as [-> |]; [reflexivity |]. destruct listed as [-> | listed]; [easy |].
    cbn [added_nodes] in *. now rewrite IH, N.add_shuffle3.
  Qed.

  Lemma added_included terms : forall others,
    is_included terms others = true -> added_nodes terms <= added_nodes others.
  Proof.
    induction terms as [| x rest IH]; intros others; [intros _; apply N.le_0_l |].
    intros [listed%is_among_in remaining%IH]%andb_prop. rewrite (added_without x others listed).
    now apply N.add_le_mono_l.
  Qed.

  Lemma smaller_instance t l :
    is_smaller t l = true -> nodes (instantiate gamma t) < nodes (instantiate gamma l).
  Proof.
    intros [fewer%N.ltb_lt included%added_included]%andb_prop. rewrite !nodes_instantiate.
    now apply N.add_lt_le_mono.
  Qed.
End Added.
