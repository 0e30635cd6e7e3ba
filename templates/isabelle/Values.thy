theory Values
  imports Monotonicity
begin

section \<open>Values are free: their cost number is 0\<close>

inductive_simps call_simps:
  "call_on_values rules (s \<cdot> v)" "call_on_values rules (Var x a)"
    "call_on_values rules (Bound i a)"
  "call_on_values rules (Lam a body)"

lemma value_parts:
  "is_value rules (s \<cdot> v) \<Longrightarrow> is_value rules s \<and> is_value rules v"
  by (erule is_value.cases) (auto simp: call_simps intro!: value_call)

context model
begin

text \<open>The symbol is free at all its stages, or at those before the rule that it names.\<close>

definition free_as_value :: "rule list \<Rightarrow> entry \<Rightarrow> bool" where
  "free_as_value rules e \<longleftrightarrow> (case least_rule e of
      None \<Rightarrow> parameters (type_of (symbol e)) < free_stages e
    | Some r \<Rightarrow> r \<in> set rules \<and> head (lhs r) = symbol e \<and>
      arity (lhs r) \<le> free_stages e)"

definition values_free :: "rule list \<Rightarrow> bool" where
  "values_free rules \<longleftrightarrow> list_all (free_as_value rules) entries"

lemma symbol_lookup [simp]: "symbol (lookup f) = f"
  by (cases f rule: lookup_cases) (simp_all add: constructor_entry_def)

lemma lookup_free: "values_free rules \<Longrightarrow> free_as_value rules (lookup f)"
  by (cases f rule: lookup_cases)
    (simp add: free_as_value_def constructor_entry_def, simp add: values_free_def list_all_iff)

lemma value_at_free_stage:
  assumes "values_free rules" "typed [] t a" "is_value rules t" "call_on_values rules t"
  shows "arity t < free_stages (lookup (head t))"
proof -
  have "\<forall>r \<in> set rules. head (lhs r) = head t \<longrightarrow> arity t < arity (lhs r)"
    using assms(3, 4) by (cases rule: is_value.cases) (auto simp: call_simps)
  with lookup_free[OF assms(1), of "head t"] typed_arity[OF assms(2)] show ?thesis
    by (auto simp: free_as_value_def split: option.splits)
qed

lemma free_stages_cost_nothing:
  assumes free: "values_free rules"
  shows "typed [] t a \<Longrightarrow> is_value rules t \<Longrightarrow>
    j = 0 \<or> call_on_values rules t \<and>
      arity t + j < free_stages (lookup (head t)) \<Longrightarrow>
    costs_of t rho sigma j = {}"
proof (induction t arbitrary: a j)
  case (Sym f b)
  then show ?case using value_at_free_stage[OF free Sym.prems(1, 2) call_sym]
    by (auto simp: entry_costs_def)
next
  case (App s v)
  from App.prems(2) have call: "call_on_values rules (s \<cdot> v)" by (cases rule: is_value.cases)
  from App.prems obtain c where s: "typed [] s (c \<rightarrow> a)" "is_value rules s"
    and v: "typed [] v c" "is_value rules v" by (auto simp: typed_simps dest: value_parts)
  have "costs_of s rho sigma (Suc j) = {}"
    using App.prems(3) call value_at_free_stage[OF free App.prems(1, 2) call]
    by (intro App.IH(1)[OF s]) (auto simp: call_simps)
  then show ?case using App.IH(1)[OF s, of 0] App.IH(2)[OF v, of 0] add_numbers[of 0 0]
    by (cases j) (simp_all add: apply_costs_def call_empty number_zero)
qed (auto simp: call_simps number_zero elim: is_value.cases)

theorem value_costs_nothing:
  "values_free rules \<Longrightarrow> typed [] t a \<Longrightarrow>
    is_value rules t \<Longrightarrow> costs_of t rho sigma 0 = number 0"
  by (simp add: free_stages_cost_nothing number_zero)

end

end
