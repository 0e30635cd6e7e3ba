(** Terms, values and weak call-by-value reduction, after Kop and Vale.

    A reader has to trust this file, and [Strategies] if a theorem mentions it, but no other file
    of the library. It holds no proofs. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.

(** Simple types. Sorts are numbered. *)
Inductive type := Base (sort : N) | Arrow (argument result : type).

(** A symbol or a free variable is a number with a type. A bound variable counts the abstractions
    between itself and its binder, so terms that are equal modulo alpha are equal. *)
Inductive term :=
| Sym (number : N) (a : type)
| Var (number : N) (a : type)
| Bound (index : nat) (a : type)
| App (function argument : term)
| Lam (a : type) (body : term).

Record rule := Rule { lhs : term; rhs : term }.

Notation "a --> b" := (Arrow a b) (at level 55, right associativity).
Notation "s @ t" := (App s t) (at level 40, left associativity).
Notation "l ==> r" := (Rule l r) (at level 70, no associativity).

(** [typed binders t a]: below abstractions of the given types, [t] has type [a]. *)
Inductive typed (binders : list type) : term -> type -> Prop :=
| typed_sym f a : typed binders (Sym f a) a
| typed_var x a : typed binders (Var x a) a
| typed_bound i a : nth_error binders i = Some a -> typed binders (Bound i a) a
| typed_app s t a b : typed binders s (a --> b) -> typed binders t a -> typed binders (s @ t) b
| typed_lam t a b : typed (a :: binders) t b -> typed binders (Lam a t) (a --> b).

Definition well_typed (t : term) : Prop := exists a, typed nil t a.

(** Replaces each variable [v] that lies below [d] abstractions by [leaf d v]. *)
Fixpoint replace (leaf : nat -> term -> term) (d : nat) (t : term) : term :=
  match t with
  | Sym _ _ => t
  | Var _ _ | Bound _ _ => leaf d t
  | s @ u => replace leaf d s @ replace leaf d u
  | Lam a body => Lam a (replace leaf (S d) body)
  end.

(** Substitution for the free variables. *)
Definition instantiate (gamma : N -> type -> term) : term -> term :=
  replace (fun _ v => match v with Var x a => gamma x a | _ => v end) 0.

(** The body of an abstraction, with [u] for the variable that it binds. *)
Definition open (u : term) : term -> term :=
  replace (fun d v => match v with Bound i _ => if Nat.eqb i d then u else v | _ => v end) 0.

Fixpoint same_type (a b : type) : bool :=
  match a, b with
  | Base m, Base n => N.eqb m n
  | a1 --> a2, b1 --> b2 => same_type a1 b1 && same_type a2 b2
  | _, _ => false
  end.

(** [fn x body] is the abstraction of [body] over the variable [x]. Rules are written with it. *)
Definition fn (x body : term) : term :=
  match x with
  | Var n a =>
      let is_x v := match v with Var m b => (N.eqb m n && same_type b a)%bool | _ => false end in
      Lam a (replace (fun d v => if is_x v then Bound d a else v) 0 body)
  | _ => body
  end.

(** The [f] and the [n] of [f @ t1 @ .. @ tn]. *)
Fixpoint head (t : term) : term := match t with s @ _ => head s | _ => t end.
Fixpoint arity (t : term) : nat := match t with s @ _ => S (arity s) | _ => 0 end.

(** The number of occurrences of symbols. *)
Fixpoint symbols (t : term) : N :=
  match t with
  | Sym _ _ => 1%N
  | Var _ _ | Bound _ _ => 0%N
  | s @ u => (symbols s + symbols u)%N
  | Lam _ body => symbols body
  end.

Section Reduction.
  Variable rules : list rule.

  (** A value is an abstraction, or a symbol applied to fewer values than any of its rules takes. *)
  Inductive value : term -> Prop :=
  | value_lam a body : value (Lam a body)
  | value_call t :
      call_on_values t ->
      (forall r, In r rules -> head (lhs r) = head t -> arity t < arity (lhs r)) ->
      value t
  with call_on_values : term -> Prop :=
  | call_sym f a : call_on_values (Sym f a)
  | call_app s v : call_on_values s -> value v -> call_on_values (s @ v).

  (** One step. A substitution keeps types, and its terms have no loose bound variable, so it
      captures nothing. No step happens below an abstraction. *)
  Inductive step : term -> term -> Prop :=
  | step_rule r gamma :
      In r rules ->
      (forall x a, typed nil (gamma x a) a) ->
      call_on_values (instantiate gamma (lhs r)) ->
      step (instantiate gamma (lhs r)) (instantiate gamma (rhs r))
  | step_beta a body v : value v -> step (Lam a body @ v) (open v body)
  | step_function s s' t : step s s' -> step (s @ t) (s' @ t)
  | step_argument s t t' : step t t' -> step (s @ t) (s @ t').

  (** [steps n t u]: [t] reduces to [u] in exactly [n] steps. *)
  Inductive steps : N -> term -> term -> Prop :=
  | steps_none t : steps 0%N t t
  | steps_more n t u v : step t u -> steps n u v -> steps (N.succ n) t v.

  Definition has_infinite_reduction (t : term) : Prop :=
    exists reduct : nat -> term, reduct 0 = t /\ forall i, step (reduct i) (reduct (S i)).

  (** A rule defines the symbol at the head of [t]. Other symbols are constructors. *)
  Definition defined (t : term) : Prop := exists r, In r rules /\ head (lhs r) = head t.

  Definition has_base_type (t : term) : Prop := exists sort, typed nil t (Base sort).

  (** A symbol applied to data: to constructors applied to data, of base type. *)
  Inductive call_on_data : term -> Prop :=
  | data_sym f a : call_on_data (Sym f a)
  | data_app s d :
      call_on_data s -> call_on_data d -> ~ defined d -> has_base_type d -> call_on_data (s @ d).

  Definition basic (t : term) : Prop := call_on_data t /\ defined t /\ has_base_type t.
End Reduction.
