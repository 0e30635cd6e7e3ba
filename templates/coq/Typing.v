(** Type inference, and that reduction keeps types. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List Eqdep_dec.
From CbvCert Require Import Syntax.

Definition type_eq (a b : type) : {a = b} + {a <> b}.
Proof. decide equality. apply N.eq_dec. Defined.

(** [x] if the two types are equal, and else [default]. *)
Definition cast (D : type -> Type) (a b : type) (x : D a) (default : D b) : D b :=
  match type_eq a b with
  | left equal => match equal with eq_refl => x end
  | right _ => default
  end.

Lemma cast_same D a x default : cast D a a x default = x.
Proof.
  unfold cast. destruct (type_eq a a) as [equal | different]; [| contradiction].
  now rewrite (UIP_dec type_eq equal eq_refl).
Qed.

Lemma cast_other D a b x default : a <> b -> cast D a b x default = default.
Proof. unfold cast. now destruct (type_eq a b). Qed.

(** The type of a term, if it has one. *)
Fixpoint type_of (t : term) : type :=
  match t with
  | Sym _ a | Var _ a | Bound _ a => a
  | s @ _ => match type_of s with _ --> b => b | a => a end
  | Lam a body => a --> type_of body
  end.

Lemma typed_type_of {binders t a} : typed binders t a -> type_of t = a.
Proof.
  induction 1 as [| | | ? ? ? ? ? _ IH | ? ? ? ? _ IH]; simpl; now try rewrite IH.
Qed.

Fixpoint has_type (binders : list type) (t : term) (b : type) : bool :=
  match t, b with
  | (Sym _ a | Var _ a), _ => if type_eq a b then true else false
  | Bound i a, _ =>
      match nth_error binders i with
      | Some c => if type_eq a b then if type_eq c b then true else false else false
      | None => false
      end
  | s @ u, _ => let a := type_of u in has_type binders s (a --> b) && has_type binders u a
  | Lam a body, c --> d => if type_eq a c then has_type (a :: binders) body d else false
  | Lam _ _, Base _ => false
  end.

Lemma has_type_typed t : forall binders b, has_type binders t b = true -> typed binders t b.
Proof.
  induction t as [f a | x a | i a | s IHs u IHu | a body IH]; simpl; intros binders b checked.
  - destruct (type_eq a b) as [-> |]; [constructor | discriminate].
  - destruct (type_eq a b) as [-> |]; [constructor | discriminate].
  - destruct (nth_error binders i) as [c |] eqn:found; [| discriminate].
    destruct (type_eq a b) as [-> |], (type_eq c b) as [-> |]; now try constructor.
  - apply andb_prop in checked as [function argument]. econstructor; eauto.
  - destruct b as [| c d]; [discriminate |].
    destruct (type_eq a c) as [-> |]; [constructor; auto | discriminate].
Qed.

Lemma typed_has_type {binders t a} : typed binders t a -> has_type binders t a = true.
Proof.
  assert (same : forall b (yes no : bool), (if type_eq b b then yes else no) = yes).
  { intros b. now destruct (type_eq b b). }
  induction 1 as [| | ? ? ? found | ? ? ? ? ? _ function argument IH |]; cbn [has_type].
  3: rewrite found.
  4: now rewrite (typed_type_of argument), function.
  all: now rewrite !same.
Qed.

Lemma typed_weaken {binders t a} outer : typed binders t a -> typed (binders ++ outer) t a.
Proof.
  induction 1 as [| | binders i a found | |]; econstructor; eauto.
  rewrite nth_error_app1; [assumption |]. apply nth_error_Some. now rewrite found.
Qed.

Lemma typed_closed {t a} binders : typed nil t a -> typed binders t a.
Proof. apply (@typed_weaken nil). Qed.

Definition is_variable (t : term) : Prop :=
  match t with Var _ _ | Bound _ _ => True | _ => False end.

(** [leaf] keeps the types of variables, and does away with the [outer] binders. *)
Definition keeps_types (leaf : nat -> term -> term) (outer : list type) : Prop :=
  forall binders v a,
    is_variable v -> typed (binders ++ outer) v a -> typed binders (leaf (length binders) v) a.

Lemma typed_replace leaf outer : keeps_types leaf outer ->
  forall t binders a,
    typed (binders ++ outer) t a -> typed binders (replace leaf (length binders) t) a.
Proof.
  intros keeps. induction t as [| | | s IHs u IHu | c body IH]; intros binders b typing; simpl.
  2, 3: now apply keeps.
  all: inversion typing; subst; econstructor.
  - now apply IHs; eassumption.
  - now apply IHu.
  - now apply (IH (c :: binders)).
Qed.

(** What [instantiate] and [open] put for a variable. *)
Notation instance_leaf gamma := (fun (_ : nat) v => match v with Var x a => gamma x a | _ => v end).
Notation opening_leaf u :=
  (fun d v => match v with Bound i _ => if Nat.eqb i d then u else v | _ => v end).

Lemma instantiate_keeps_types gamma :
  (forall x a, typed nil (gamma x a) a) -> keeps_types (instance_leaf gamma) nil.
Proof.
  intros images binders v a _. rewrite app_nil_r. intros typing.
  destruct v; try assumption. inversion typing; subst. apply typed_closed, images.
Qed.

Lemma nth_error_snoc {A} (l : list A) x i y : nth_error (l ++ x :: nil) i = Some y ->
  if Nat.eqb i (length l) then x = y else nth_error l i = Some y.
Proof.
  revert i. induction l as [| z l IH]; intros [| i]; simpl; try congruence.
  - now destruct i.
  - apply IH.
Qed.

Lemma open_keeps_types u a : typed nil u a -> keeps_types (opening_leaf u) (a :: nil).
Proof.
  intros closed binders v b variable typing.
  destruct typing as [| | i b found | |]; try contradiction; [constructor |].
  apply nth_error_snoc in found. destruct (Nat.eqb i (length binders)).
  - subst. now apply typed_closed.
  - now constructor.
Qed.

Lemma typed_instantiate gamma t a :
  (forall x b, typed nil (gamma x b) b) -> typed nil t a -> typed nil (instantiate gamma t) a.
Proof. intros images. apply (typed_replace _ nil (instantiate_keeps_types _ images) t nil). Qed.

Lemma typed_open u body a b :
  typed nil u a -> typed (a :: nil) body b -> typed nil (open u body) b.
Proof. intros closed. apply (typed_replace _ _ (open_keeps_types _ _ closed) body nil). Qed.

(** Opening changes only a variable that is bound outside the term. *)
Lemma open_closed u {binders t a} :
  typed binders t a -> forall d, length binders <= d -> replace (opening_leaf u) d t = t.
Proof.
  induction 1 as [| | binders i a found | ? ? ? ? ? _ IHs _ IHt | ? ? ? ? _ IH]; intros d deep;
    cbn [replace]; try reflexivity.
  - destruct (Nat.eqb_spec i d) as [-> |]; [| reflexivity].
    apply nth_error_None in deep. congruence.
  - now rewrite IHs, IHt.
  - now rewrite IH by now apply le_n_S.
Qed.

Fixpoint first_order (a : type) : bool :=
  match a with Base _ => true | Base _ --> b => first_order b | _ => false end.

(** The number of arguments that a type takes. *)
Fixpoint parameters (a : type) : nat := match a with Base _ => 0 | _ --> b => S (parameters b) end.

Lemma typed_arity {binders t a} :
  typed binders t a -> (arity t + parameters a)%nat = parameters (type_of (head t)).
Proof.
  induction 1 as [| | | ? s ? ? ? _ IH | ? ? ? ? typing]; simpl; try reflexivity.
  - rewrite <- IH. apply plus_n_Sm.
  - now rewrite (typed_type_of typing).
Qed.
