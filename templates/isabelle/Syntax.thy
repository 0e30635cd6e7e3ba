theory Syntax
  imports Main
begin

section \<open>Terms, values and weak call-by-value reduction, after Kop and Vale\<close>

text \<open>A reader has to trust this theory, and Strategies if a theorem mentions it, but no other
  theory of the library. It holds no proofs.\<close>

text \<open>Simple types. Sorts are numbered.\<close>

datatype simple_type = Base nat | Arrow simple_type simple_type (infixr "\<rightarrow>" 70)

text \<open>A symbol or a free variable is a number with a type. A bound variable counts the
  abstractions between itself and its binder, so terms that are equal modulo alpha are
  equal.\<close>

datatype "term" =
    Sym nat simple_type
  | Var nat simple_type
  | Bound nat simple_type
  | App "term" "term" (infixl "\<cdot>" 75)
  | Lam simple_type "term"

datatype rule = Rule (lhs: "term") (rhs: "term") (infix "\<leadsto>" 60)

text \<open>Below abstractions of the given types, the term has the type.\<close>

inductive typed ::
  "simple_type list \<Rightarrow> term \<Rightarrow> simple_type \<Rightarrow> bool" where
  typed_sym: "typed binders (Sym f a) a"
| typed_var: "typed binders (Var x a) a"
| typed_bound: "i < length binders \<Longrightarrow> binders ! i = a \<Longrightarrow>
    typed binders (Bound i a) a"
| typed_app: "typed binders s (a \<rightarrow> b) \<Longrightarrow>
    typed binders t a \<Longrightarrow> typed binders (s \<cdot> t) b"
| typed_lam: "typed (a # binders) t b \<Longrightarrow> typed binders (Lam a t) (a \<rightarrow> b)"

definition well_typed :: "term \<Rightarrow> bool" where
  "well_typed t \<longleftrightarrow> (\<exists>a. typed [] t a)"

text \<open>Replaces each variable v that lies below d abstractions by leaf d v.\<close>

primrec replace ::
  "(nat \<Rightarrow> term \<Rightarrow> term) \<Rightarrow> nat \<Rightarrow> term \<Rightarrow>
    term" where
  "replace leaf d (Sym f a) = Sym f a"
| "replace leaf d (Var x a) = leaf d (Var x a)"
| "replace leaf d (Bound i a) = leaf d (Bound i a)"
| "replace leaf d (s \<cdot> u) = replace leaf d s \<cdot> replace leaf d u"
| "replace leaf d (Lam a body) = Lam a (replace leaf (Suc d) body)"

text \<open>Substitution for the free variables.\<close>

definition instantiate ::
  "(nat \<Rightarrow> simple_type \<Rightarrow> term) \<Rightarrow> term \<Rightarrow> term" where
  "instantiate gamma =
    replace (\<lambda>_ v. case v of Var x a \<Rightarrow> gamma x a | _ \<Rightarrow> v) 0"

text \<open>The body of an abstraction, with u for the variable that it binds.\<close>

definition opened :: "term \<Rightarrow> term \<Rightarrow> term" where
  "opened u = replace
    (\<lambda>d v. case v of Bound i _ \<Rightarrow> if i = d then u else v | _ \<Rightarrow> v) 0"

text \<open>The abstraction of a body over a variable. Rules are written with it.\<close>

definition fn :: "term \<Rightarrow> term \<Rightarrow> term" where
  "fn x body = (case x of
      Var _ a \<Rightarrow> Lam a (replace (\<lambda>d v. if v = x then Bound d a else v) 0 body)
    | _ \<Rightarrow> body)"

text \<open>The symbol or variable that is applied, and the number of its arguments.\<close>

fun head :: "term \<Rightarrow> term" where
  "head (s \<cdot> _) = head s"
| "head t = t"

fun arity :: "term \<Rightarrow> nat" where
  "arity (s \<cdot> _) = Suc (arity s)"
| "arity _ = 0"

text \<open>The number of occurrences of symbols.\<close>

fun symbols :: "term \<Rightarrow> nat" where
  "symbols (Sym _ _) = 1"
| "symbols (s \<cdot> u) = symbols s + symbols u"
| "symbols (Lam _ body) = symbols body"
| "symbols _ = 0"

text \<open>A value is an abstraction, or a symbol applied to fewer values than any of its rules
  takes.\<close>

inductive is_value :: "rule list \<Rightarrow> term \<Rightarrow> bool"
  and call_on_values :: "rule list \<Rightarrow> term \<Rightarrow> bool"
  for rules where
  value_lam: "is_value rules (Lam a body)"
| value_call: "call_on_values rules t \<Longrightarrow>
    \<forall>r \<in> set rules. head (lhs r) = head t \<longrightarrow> arity t < arity (lhs r)
    \<Longrightarrow> is_value rules t"
| call_sym: "call_on_values rules (Sym f a)"
| call_app: "call_on_values rules s \<Longrightarrow> is_value rules v \<Longrightarrow>
    call_on_values rules (s \<cdot> v)"

text \<open>One step. A substitution keeps types, and its terms have no loose bound variable, so it
  captures nothing. No step happens below an abstraction.\<close>

inductive step ::
  "rule list \<Rightarrow> term \<Rightarrow> term \<Rightarrow> bool" for rules where
  step_rule: "r \<in> set rules \<Longrightarrow>
    \<forall>x a. typed [] (gamma x a) a \<Longrightarrow>
    call_on_values rules (instantiate gamma (lhs r)) \<Longrightarrow>
    step rules (instantiate gamma (lhs r)) (instantiate gamma (rhs r))"
| step_beta: "is_value rules v \<Longrightarrow> step rules (Lam a body \<cdot> v) (opened v body)"
| step_function: "step rules s s' \<Longrightarrow> step rules (s \<cdot> t) (s' \<cdot> t)"
| step_argument: "step rules t t' \<Longrightarrow> step rules (s \<cdot> t) (s \<cdot> t')"

text \<open>A reduction of exactly n steps.\<close>

inductive steps ::
  "rule list \<Rightarrow> nat \<Rightarrow> term \<Rightarrow> term \<Rightarrow> bool"
  for rules where
  steps_none: "steps rules 0 t t"
| steps_more: "step rules t u \<Longrightarrow> steps rules n u v \<Longrightarrow>
    steps rules (Suc n) t v"

definition has_infinite_reduction :: "rule list \<Rightarrow> term \<Rightarrow> bool" where
  "has_infinite_reduction rules t \<longleftrightarrow>
    (\<exists>reduct. reduct 0 = t \<and> (\<forall>i. step rules (reduct i) (reduct (Suc i))))"

text \<open>A rule defines the symbol at the head of the term. Other symbols are
  constructors.\<close>

definition defined :: "rule list \<Rightarrow> term \<Rightarrow> bool" where
  "defined rules t \<longleftrightarrow> (\<exists>r \<in> set rules. head (lhs r) = head t)"

definition has_base_type :: "term \<Rightarrow> bool" where
  "has_base_type t \<longleftrightarrow> (\<exists>sort. typed [] t (Base sort))"

text \<open>A symbol applied to data: to constructors applied to data, of base type.\<close>

inductive call_on_data :: "rule list \<Rightarrow> term \<Rightarrow> bool" for rules where
  data_sym: "call_on_data rules (Sym f a)"
| data_app: "call_on_data rules s \<Longrightarrow> call_on_data rules d \<Longrightarrow>
    \<not> defined rules d \<Longrightarrow> has_base_type d \<Longrightarrow>
    call_on_data rules (s \<cdot> d)"

definition basic :: "rule list \<Rightarrow> term \<Rightarrow> bool" where
  "basic rules t \<longleftrightarrow>
    call_on_data rules t \<and> defined rules t \<and> has_base_type t"

end
