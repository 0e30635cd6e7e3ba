theory Strategies
  imports Syntax
begin

section \<open>Innermost reduction, rules with weights, and basic terms with variables\<close>

text \<open>A reader has to trust this theory, beside Syntax, if a theorem mentions one of its
  names. It holds no proofs.\<close>

subsection \<open>Steps\<close>

text \<open>The term holds a redex that lies below no abstraction.\<close>

inductive reducible :: "rule list \<Rightarrow> term \<Rightarrow> bool" for rules where
  reducible_rule: "r \<in> set rules \<Longrightarrow>
    \<forall>x a. typed [] (gamma x a) a \<Longrightarrow>
    reducible rules (instantiate gamma (lhs r))"
| reducible_beta: "reducible rules (Lam a body \<cdot> u)"
| reducible_function: "reducible rules s \<Longrightarrow> reducible rules (s \<cdot> u)"
| reducible_argument: "reducible rules u \<Longrightarrow> reducible rules (s \<cdot> u)"

definition normal_form :: "rule list \<Rightarrow> term \<Rightarrow> bool" where
  "normal_form rules t \<longleftrightarrow> \<not> reducible rules t"

datatype strategy = CallByValue | Innermost

text \<open>What an argument must be before the call around it may take a step.\<close>

primrec evaluated ::
  "strategy \<Rightarrow> rule list \<Rightarrow> term \<Rightarrow> bool" where
  "evaluated CallByValue rules = is_value rules"
| "evaluated Innermost rules = normal_form rules"

text \<open>A symbol applied to arguments that are ready.\<close>

inductive call_on :: "(term \<Rightarrow> bool) \<Rightarrow> term \<Rightarrow> bool" for ready
  where
  call_on_sym: "call_on ready (Sym f a)"
| call_on_app: "call_on ready s \<Longrightarrow> ready v \<Longrightarrow>
    call_on ready (s \<cdot> v)"

text \<open>A relation of weighted steps takes the weight, then the terms before and after.\<close>

type_synonym weighted_relation = "nat \<Rightarrow> term \<Rightarrow> term \<Rightarrow> bool"

text \<open>One step, at a redex whose arguments are ready. Each rule is listed with its weight, and
  a beta step weighs 1.\<close>

inductive step_on ::
  "(term \<Rightarrow> bool) \<Rightarrow> (rule \<times> nat) list \<Rightarrow> weighted_relation"
  for ready weighted where
  on_rule: "(r, w) \<in> set weighted \<Longrightarrow>
    \<forall>x a. typed [] (gamma x a) a \<Longrightarrow>
    call_on ready (instantiate gamma (lhs r)) \<Longrightarrow>
    step_on ready weighted w (instantiate gamma (lhs r)) (instantiate gamma (rhs r))"
| on_beta: "ready v \<Longrightarrow>
    step_on ready weighted 1 (Lam a body \<cdot> v) (opened v body)"
| on_function: "step_on ready weighted w s s' \<Longrightarrow>
    step_on ready weighted w (s \<cdot> t) (s' \<cdot> t)"
| on_argument: "step_on ready weighted w t t' \<Longrightarrow>
    step_on ready weighted w (s \<cdot> t) (s \<cdot> t')"

definition rules_of :: "(rule \<times> nat) list \<Rightarrow> rule list" where
  "rules_of weighted = map fst weighted"

text \<open>One step of a strategy. All rules decide what is evaluated, those of weight 0
  too.\<close>

definition weighted_step ::
  "strategy \<Rightarrow> (rule \<times> nat) list \<Rightarrow> weighted_relation" where
  "weighted_step s weighted = step_on (evaluated s (rules_of weighted)) weighted"

subsection \<open>Reductions, over any relation of weighted steps\<close>

text \<open>A reduction by steps whose weights add up to n.\<close>

inductive reduction :: "weighted_relation \<Rightarrow> weighted_relation" for one_step where
  reduction_none: "reduction one_step 0 t t"
| reduction_more: "one_step w t u \<Longrightarrow> reduction one_step n u v \<Longrightarrow>
    reduction one_step (w + n) t v"

text \<open>Some reduction from the term has infinitely many steps, whatever they weigh.\<close>

definition diverges :: "weighted_relation \<Rightarrow> term \<Rightarrow> bool" where
  "diverges one_step t \<longleftrightarrow> (\<exists>reduct.
    reduct 0 = t \<and> (\<forall>i. \<exists>w. one_step w (reduct i) (reduct (Suc i))))"

subsection \<open>The terms that runtime complexity is about\<close>

text \<open>A symbol applied to data, where a variable of base type counts as data.\<close>

inductive call_on_open_data :: "rule list \<Rightarrow> term \<Rightarrow> bool" for rules where
  open_data_sym: "call_on_open_data rules (Sym f a)"
| open_data_var: "call_on_open_data rules s \<Longrightarrow>
    call_on_open_data rules (s \<cdot> Var x (Base base))"
| open_data_app: "call_on_open_data rules s \<Longrightarrow>
    call_on_open_data rules d \<Longrightarrow> \<not> defined rules d \<Longrightarrow>
    has_base_type d \<Longrightarrow> call_on_open_data rules (s \<cdot> d)"

text \<open>A basic term that may hold variables.\<close>

definition open_basic :: "rule list \<Rightarrow> term \<Rightarrow> bool" where
  "open_basic rules t \<longleftrightarrow>
    call_on_open_data rules t \<and> defined rules t \<and> has_base_type t"

text \<open>The number of occurrences of symbols and variables.\<close>

fun term_size :: "term \<Rightarrow> nat" where
  "term_size (s \<cdot> u) = term_size s + term_size u"
| "term_size (Lam _ body) = term_size body"
| "term_size _ = 1"

text \<open>One of the start symbols heads the term.\<close>

definition starts_with :: "term list \<Rightarrow> term \<Rightarrow> bool" where
  "starts_with start t \<longleftrightarrow> head t \<in> set start"

text \<open>Every symbol of the term is declared. A lower bound is shown on such terms.\<close>

fun built_from :: "term list \<Rightarrow> term \<Rightarrow> bool" where
  "built_from declared (Sym f a) \<longleftrightarrow> Sym f a \<in> set declared"
| "built_from declared (s \<cdot> u) \<longleftrightarrow>
    built_from declared s \<and> built_from declared u"
| "built_from declared (Lam _ body) \<longleftrightarrow> built_from declared body"
| "built_from declared _ \<longleftrightarrow> True"

end
