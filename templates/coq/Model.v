(** The cost-size interpretation of types, symbols and terms. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Typing Shapes.
Local Open Scope N_scope.

Section Types.
  (** The interpretation key: the number of components in each sort's size. *)
  Variable K : N -> nat.

  Fixpoint sizes (a : type) : shape :=
    match a with
    | Base sort => numbers (K sort)
    | a --> b => over (sizes a) (sizes b)
    end.

  Fixpoint cost_functions (a : type) : shape :=
    match a with
    | Base _ => Unit
    | a --> b => over (Pair (sizes a) (cost_functions a)) (Pair Num (cost_functions b))
    end.

  (** What a cost function is told of its argument. *)
  Definition arguments (a : type) : shape := Pair (sizes a) (cost_functions a).
  (** A cost number and a cost function. *)
  Definition costs (a : type) : shape := Pair Num (cost_functions a).
  Definition tuples (a : type) : shape := Pair (sizes a) (costs a).

  (** The costs of a symbol from its stage [free] on; stage [i] is its application to [i] values. *)
  Fixpoint paid (free : nat) (a : type) : shape :=
    match free, a with
    | O, _ => costs a
    | S free, a --> b => over (arguments a) (paid free b)
    | S _, Base _ => Unit
    end.

  (** Fills in 0 for the earlier stages. *)
  Fixpoint pad (free : nat) (a : type) : space (paid free a) -> space (costs a) :=
    match free, a with
    | O, _ => fun p => p
    | S free, a --> b =>
        fun p => (0, abstract (arguments a) (costs b) (fun x => pad free b (call _ _ p x)))
    | S _, Base _ => fun _ => (0, tt)
    end.

  (** The interpretation of one symbol of type [a]. *)
  Record meaning (a : type) := Meaning {
    (** The position of one of its rules of least arity, if it has a rule. *)
    least_rule : option N;
    free_stages : nat;
    paid_costs : space (paid free_stages a);
    size_functions : space (sizes a) }.

  Record entry := Entry { entry_type : type; entry_meaning : meaning entry_type }.

  Definition free_meaning (a : type) (size : space (sizes a)) : meaning a :=
    Meaning a None (S (parameters a)) (zero _) size.

  (** The entry of a constructor, which costs nothing. *)
  Definition constructor_entry (f : term) size : entry := Entry _ (free_meaning (type_of f) size).

  Definition costly_entry (f : term) (m : meaning (type_of f)) : entry := Entry _ m.

  Definition apply_tuple (a b : type) (f : space (tuples (a --> b))) (x : space (tuples a))
      : space (tuples b) :=
    let result := call (arguments a) (costs b) (snd (snd f)) (fst x, snd (snd x)) in
    (call _ _ (fst f) (fst x), (fst (snd f) + fst (snd x) + fst result, snd result)).

  (** The same tuple, but with the cost number 0 if [free] says so. *)
  Definition discount (free : bool) (a : type) (x : space (tuples a)) : space (tuples a) :=
    if free then (fst x, (0, snd (snd x))) else x.
End Types.

Arguments Meaning K a &.
Arguments free_stages {K a}.
Arguments paid_costs {K a}.
Arguments size_functions {K a}.
Arguments least_rule {K a}.
Arguments entry_type {K}.
Arguments entry_meaning {K}.

(** The entry at position [i] is for symbol number [i]. *)
Record interpretation := Interpret { key : N -> nat; entries : list (entry key) }.

Inductive variable := Free (number : N) | Index (index : nat).

Definition assignment (D : type -> shape) := variable -> forall a, space (D a).

Definition coerce (D : type -> shape) (a b : type) (x : space (D a)) : space (D b) :=
  cast (fun c => space (D c)) a b x (zero _).

(** The assignment below an abstraction whose variable has the value [x]. *)
Definition push D (a : type) (x : space (D a)) (rho : assignment D) : assignment D :=
  fun v b =>
    match v with
    | Index O => coerce D a b x
    | Index (S i) => rho (Index i) b
    | Free _ => rho v b
    end.

Section Terms.
  Variable J : interpretation.
  Let K := key J.

  (** A symbol that has no entry is a constructor of size 0. *)
  Definition lookup (f : N) (a : type) : meaning K a :=
    let blank := free_meaning K a (zero _) in
    match nth_error (entries J) (N.to_nat f) with
    | Some e => cast (meaning K) (entry_type e) a (entry_meaning e) blank
    | None => blank
    end.

  (** The size of [t] at type [b]. It never looks at a cost. *)
  Fixpoint size (t : term) (b : type) (rho : assignment (sizes K)) : space (sizes K b) :=
    match t with
    | Sym f a => coerce (sizes K) a b (size_functions (lookup f a))
    | Var x _ => rho (Free x) b
    | Bound i _ => rho (Index i) b
    | s @ u => let a := type_of u in call _ _ (size s (a --> b) rho) (size u a rho)
    | Lam _ body =>
        match b with
        | a --> c => abstract _ _ (fun x => size body c (push _ a x rho))
        | Base _ => zero _
        end
    end.

  Record valuation := Valuation {
    size_of : assignment (sizes K);
    cost_function_of : assignment (cost_functions K);
    (** The summands of a free variable's cost number. A bound variable stands for a value. *)
    summands_of : N -> type -> list N;
    (** Whether the cost number of a subterm counts as 0, below so many further abstractions.
        Under innermost reduction, that of a normal form does. *)
    waived : nat -> term -> bool }.

  Definition with_waived (waiver : nat -> term -> bool) (rho : valuation) : valuation :=
    Valuation (size_of rho) (cost_function_of rho) (summands_of rho) waiver.

  Definition extend (a : type) (x : space (arguments K a)) (rho : valuation) : valuation :=
    Valuation
      (push _ a (fst x) (size_of rho)) (push _ a (snd x) (cost_function_of rho)) (summands_of rho)
      (fun d => waived rho (S d)).

  (** Whether [t] applies a symbol at one of its free stages. *)
  Definition at_free_stage (t : term) : bool :=
    match head t with Sym f a => Nat.ltb (arity t) (free_stages (lookup f a)) | _ => false end.

  Definition unless (free : bool) (summand : N) : list N := if free then nil else summand :: nil.

  (** The summands of the cost number of [t] at type [b], and its cost function. Summands that
      are 0 by construction are left out, which keeps obligations readable. *)
  Fixpoint summands (t : term) (b : type) (rho : valuation)
      : list N * space (cost_functions K b) :=
    match t with
    | Sym f a =>
        let cost := coerce (costs K) a b (pad K _ a (paid_costs (lookup f a))) in
        (if waived rho 0 t then nil else unless (at_free_stage t) (fst cost), snd cost)
    | Var x _ => (summands_of rho x b, cost_function_of rho (Free x) b)
    | Bound i _ => (nil, cost_function_of rho (Index i) b)
    | s @ u =>
        let a := type_of u in
        let function := summands s (a --> b) rho in
        let argument := summands u a rho in
        let result :=
          call (arguments K a) (costs K b) (snd function) (size u a (size_of rho), snd argument) in
        (if waived rho 0 t then nil
         else fst function ++ fst argument ++ unless (at_free_stage t) (fst result),
         snd result)
    | Lam _ body =>
        (nil,
         match b return space (cost_functions K b) with
         | a --> c =>
             abstract (arguments K a) (costs K c) (fun x =>
               let result := summands body c (extend a x rho) in
               (total (1 :: fst result), snd result))
         | Base _ => tt
         end)
    end.

  (** The cost-size tuple of [t] at type [b]. *)
  Definition interpret (t : term) (b : type) (rho : valuation) : space (tuples K b) :=
    (size t b (size_of rho), (total (fst (summands t b rho)), snd (summands t b rho))).

  Definition zero_valuation : valuation :=
    Valuation (fun _ _ => zero _) (fun _ _ => zero _) (fun _ _ => nil) (fun _ _ => false).

  (** The cost number of a term. Its free variables, if it has any, count as 0. *)
  Definition cost (t : term) : N := fst (snd (interpret t (type_of t) zero_valuation)).
End Terms.
