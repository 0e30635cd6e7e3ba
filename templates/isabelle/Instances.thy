theory Instances
  imports Ready
begin

section \<open>Instances of rules: their types and their sizes\<close>

subsection \<open>Steps keep types\<close>

primrec is_typable :: "simple_type list \<Rightarrow> term \<Rightarrow> bool" where
  "is_typable _ (Sym _ _) \<longleftrightarrow> True"
| "is_typable _ (Var _ _) \<longleftrightarrow> True"
| "is_typable binders (Bound i a) \<longleftrightarrow> i < length binders \<and> binders ! i = a"
| "is_typable binders (s \<cdot> u) \<longleftrightarrow> is_typable binders s \<and>
  is_typable binders u \<and>
    type_of s = type_of u \<rightarrow> result_type (type_of s)"
| "is_typable binders (Lam a body) \<longleftrightarrow> is_typable (a # binders) body"

lemma typable_typed: "is_typable binders t \<Longrightarrow> typed binders t (type_of t)"
  by (induction t arbitrary: binders) (simp_all add: typed_simps, metis)

definition keeps_type :: "rule \<Rightarrow> bool" where
  "keeps_type r \<longleftrightarrow> is_typable [] (lhs r) \<and> is_typable [] (rhs r) \<and>
    type_of (lhs r) = type_of (rhs r)"

lemma step_typed:
  assumes kept: "\<And>r w. (r, w) \<in> set weighted \<Longrightarrow> keeps_type r"
  shows "step_on ready weighted w t u \<Longrightarrow> typed [] t a \<Longrightarrow> typed [] u a"
proof (induction arbitrary: a rule: step_on.induct)
  case (on_rule r w gamma)
  with kept[of r w] typable_typed typed_instantiate typed_type_of show ?case
    unfolding keeps_type_def by metis
qed (auto simp: typed_simps intro: typed_opened)

lemma reduction_typed:
  "reduction (step_in P) w t u \<Longrightarrow>
    (\<And>r w. (r, w) \<in> set (weighted_of P) \<Longrightarrow> keeps_type r) \<Longrightarrow>
    typed [] t a \<Longrightarrow> typed [] u a"
  unfolding step_in_def weighted_step_def
  by (induction rule: reduction.induct) (blast intro: step_typed)+

subsection \<open>Sizes, outside abstractions\<close>

fun nodes :: "term \<Rightarrow> nat" where
  "nodes (s \<cdot> v) = Suc (nodes s + nodes v)"
| "nodes _ = 1"

fun open_variables :: "term \<Rightarrow> term list" where
  "open_variables (Var x a) = [Var x a]"
| "open_variables (s \<cdot> v) = open_variables s @ open_variables v"
| "open_variables _ = []"

text \<open>Each term is among the others at least as often.\<close>

primrec is_included :: "term list \<Rightarrow> term list \<Rightarrow> bool" where
  "is_included [] _ \<longleftrightarrow> True"
| "is_included (x # tail) others \<longleftrightarrow> x \<in> set others \<and>
  is_included tail (remove1 x others)"

definition is_smaller :: "term \<Rightarrow> term \<Rightarrow> bool" where
  "is_smaller t l \<longleftrightarrow> nodes t < nodes l \<and>
    is_included (open_variables t) (open_variables l)"

lemma nodes_instantiate:
  "nodes (instantiate gamma t) = nodes t +
    (\<Sum>x \<leftarrow> open_variables t. nodes (instantiate gamma x) - 1)"
proof (induction t)
  case (Var x a)
  show ?case by (cases "gamma x a") simp_all
qed (simp_all add: instantiate_binders)

lemma sum_included:
  "is_included terms others \<Longrightarrow>
    (\<Sum>x \<leftarrow> terms. f x) \<le> (\<Sum>x \<leftarrow> others. f x :: nat)"
  by (induction terms arbitrary: others) (auto simp: sum_list_map_remove1)

lemma smaller_instance: "is_smaller t l \<Longrightarrow>
  nodes (instantiate gamma t) < nodes (instantiate gamma l)"
  unfolding is_smaller_def nodes_instantiate[of gamma t] nodes_instantiate[of gamma l]
  by (blast intro: add_less_le_mono sum_included)

end
