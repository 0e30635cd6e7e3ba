(** Innermost reduction, rules with weights, and basic terms with variables.

    A reader has to trust this file, beside [Syntax], if a theorem mentions one of its names.
    It holds no proofs. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax.

(** * Steps *)

(** The term holds a redex that lies below no abstraction. *)
Inductive reducible (rules : list rule) : term -> Prop :=
| reducible_rule r gamma :
    In r rules -> (forall x a, typed nil (gamma x a) a) ->
    reducible rules (instantiate gamma (lhs r))
| reducible_beta a body u : reducible rules (Lam a body @ u)
| reducible_function s u : reducible rules s -> reducible rules (s @ u)
| reducible_argument s u : reducible rules u -> reducible rules (s @ u).

Definition normal_form (rules : list rule) (t : term) : Prop := ~ reducible rules t.

Inductive strategy := CallByValue | Innermost.

(** What an argument must be before the call around it may take a step. *)
Definition evaluated (s : strategy) (rules : list rule) : term -> Prop :=
  match s with CallByValue => value rules | Innermost => normal_form rules end.

(** A symbol applied to arguments that are [ready]. *)
Inductive call_on (ready : term -> Prop) : term -> Prop :=
| call_on_sym f a : call_on ready (Sym f a)
| call_on_app s v : call_on ready s -> ready v -> call_on ready (s @ v).

(** [step_on ready weighted w t u]: one step of weight [w], at a redex whose arguments are [ready].
    Each rule is listed with its weight, and a beta step weighs 1. *)
Inductive step_on (ready : term -> Prop) (weighted : list (rule * N)) : N -> term -> term -> Prop :=
| on_rule r w gamma :
    In (r, w) weighted ->
    (forall x a, typed nil (gamma x a) a) ->
    call_on ready (instantiate gamma (lhs r)) ->
    step_on ready weighted w (instantiate gamma (lhs r)) (instantiate gamma (rhs r))
| on_beta a body v : ready v -> step_on ready weighted 1%N (Lam a body @ v) (open v body)
| on_function w s s' t : step_on ready weighted w s s' -> step_on ready weighted w (s @ t) (s' @ t)
| on_argument w s t t' : step_on ready weighted w t t' -> step_on ready weighted w (s @ t) (s @ t').

Definition rules_of (weighted : list (rule * N)) : list rule := map fst weighted.

(** One step of a strategy. All rules decide what is evaluated, those of weight 0 too. *)
Definition weighted_step (s : strategy) (weighted : list (rule * N)) : N -> term -> term -> Prop :=
  step_on (evaluated s (rules_of weighted)) weighted.

(** * Reductions, over any relation of weighted steps *)

(** [reduction one_step n t u]: [t] reduces to [u] by steps whose weights add up to [n]. *)
Inductive reduction (one_step : N -> term -> term -> Prop) : N -> term -> term -> Prop :=
| reduction_none t : reduction one_step 0%N t t
| reduction_more w n t u v :
    one_step w t u -> reduction one_step n u v -> reduction one_step (w + n)%N t v.

(** Some reduction from [t] has infinitely many steps, whatever they weigh. *)
Definition diverges (one_step : N -> term -> term -> Prop) (t : term) : Prop :=
  exists reduct : nat -> term,
    reduct 0 = t /\ forall i, exists w, one_step w (reduct i) (reduct (S i)).

(** * The terms that runtime complexity is about *)

(** As [call_on_data], but a variable of base type counts as data. *)
Inductive call_on_open_data (rules : list rule) : term -> Prop :=
| open_data_sym f a : call_on_open_data rules (Sym f a)
| open_data_var s x sort :
    call_on_open_data rules s -> call_on_open_data rules (s @ Var x (Base sort))
| open_data_app s d :
    call_on_open_data rules s -> call_on_open_data rules d -> ~ defined rules d ->
    has_base_type d -> call_on_open_data rules (s @ d).

(** A basic term that may hold variables. *)
Definition open_basic (rules : list rule) (t : term) : Prop :=
  call_on_open_data rules t /\ defined rules t /\ has_base_type t.

(** The number of occurrences of symbols and variables. *)
Fixpoint term_size (t : term) : N :=
  match t with
  | s @ u => (term_size s + term_size u)%N
  | Lam _ body => term_size body
  | _ => 1%N
  end.

(** One of the [start] symbols heads the term. *)
Definition starts_with (start : list term) (t : term) : Prop := In (head t) start.

(** Every symbol of the term is [declared]. A lower bound is shown on such terms. *)
Fixpoint built_from (declared : list term) (t : term) : Prop :=
  match t with
  | Sym _ _ => In t declared
  | Var _ _ | Bound _ _ => True
  | s @ u => built_from declared s /\ built_from declared u
  | Lam _ body => built_from declared body
  end.
