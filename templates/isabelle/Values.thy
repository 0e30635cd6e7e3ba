theory Values
  imports Reductions Monotonicity
begin

section \<open>Values are free: their cost number is 0\<close>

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

lemma partial_at_free_stage:
  assumes "values_free rules" "typed [] t a"
    and "\<forall>r \<in> set rules. head (lhs r) = head t \<longrightarrow>
      arity t < arity (lhs r)"
  shows "arity t < free_stages (lookup (head t))"
  using lookup_free[OF assms(1), of "head t"] typed_arity[OF assms(2)] assms(3)
  by (auto simp: free_as_value_def split: option.splits)

text \<open>A symbol at its free stages costs nothing, on arguments that cost nothing.\<close>

lemma free_stages_cost_nothing:
  "call_on (\<lambda>v. costs_of unwaived v rho sigma 0 = {}) t \<Longrightarrow>
    arity t + j < free_stages (lookup (head t)) \<Longrightarrow>
      costs_of unwaived t rho sigma j = {}"
proof (induction arbitrary: j rule: call_on.induct)
  case (call_on_app s v)
  then show ?case using call_on_app.IH[of 0] call_on_app.IH[of "Suc j"] add_numbers[of 0 0]
    by (cases j) (simp_all add: apply_costs_def call_empty number_zero)
qed (simp add: entry_costs_def)

theorem value_costs_nothing:
  assumes free: "values_free rules" and "typed [] t a" "is_value rules t"
  shows "costs_of unwaived t rho sigma 0 = number 0"
proof -
  let ?costless = "\<lambda>v. costs_of unwaived v rho sigma 0 = {}"
  have costless: "?costless t" if "typed [] t a" "is_value rules t"
    and "call_on_values rules t \<longrightarrow> call_on ?costless t" for t a
    using that(2, 3) partial_at_free_stage[OF free that(1)]
    by (cases rule: is_value.cases) (simp_all add: number_zero free_stages_cost_nothing)
  have "typed [] t a \<Longrightarrow> call_on_values rules t \<longrightarrow>
    call_on ?costless t" for t a
    by (induction t arbitrary: a)
      (simp_all add: call_simps call_on_simps typed_simps, metis costless)
  with costless[OF assms(2, 3)] assms(2) show ?thesis by (simp add: number_zero)
qed

text \<open>Nor does data cost anything, though a variable in it is no value.\<close>

theorem data_costs_nothing:
  assumes free: "values_free rules"
    and "call_on_open_data rules t" "typed [] t a" "\<not> defined rules t"
  shows "closed_costs t 0 = number 0"
proof -
  let ?costless = "\<lambda>v. closed_costs v 0 = {}"
  have costless: "?costless t" if "typed [] t a" "\<not> defined rules t" "call_on ?costless t" for
    t a
    using that partial_at_free_stage[OF free that(1)]
    by (intro free_stages_cost_nothing) (auto simp: defined_def)
  have "call_on_open_data rules t \<Longrightarrow> typed [] t a \<Longrightarrow>
    call_on ?costless t" for t a
    by (induction arbitrary: a rule: call_on_open_data.induct)
      (simp_all add: call_on_simps typed_simps, (metis costless)+)
  with costless assms show ?thesis by (simp add: number_zero)
qed

end

end
