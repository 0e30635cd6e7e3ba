theory Released
  imports Map_Certificate
begin

text \<open>The theorems of certs/map.toml, stated as the first release states them.\<close>

theorem derivation_bound:
  fixes t n u
  assumes "well_typed t" and "steps rules n t u"
  shows "n \<le> cost t"
  using assms by (rule Map_Certificate.derivation_bound)

theorem terminating:
  fixes t
  assumes "well_typed t"
  shows "\<not> has_infinite_reduction rules t"
  using assms by (rule Map_Certificate.terminating)

theorem runtime_bound:
  fixes t n u
  assumes "basic rules t" and "steps rules n t u"
  shows "n \<le> 1 * (symbols t + 1) ^ 1"
  using assms by (rule Map_Certificate.runtime_bound)

end
