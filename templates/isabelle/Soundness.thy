theory Soundness
  imports Substitution Values
begin

section \<open>If each rule decreases and values are free, then each step lowers the cost
  number\<close>

text \<open>Whether a variable occurs outside every abstraction. Only then must it match a
  value.\<close>

fun exposed :: "term \<Rightarrow> term \<Rightarrow> bool" where
  "exposed v (Var x a) \<longleftrightarrow> v = Var x a"
| "exposed v (s \<cdot> u) \<longleftrightarrow> exposed v s \<or> exposed v u"
| "exposed v _ \<longleftrightarrow> False"

lemma instantiate_simps [simp]:
  "instantiate gamma (s \<cdot> u) = instantiate gamma s \<cdot> instantiate gamma u"
  "instantiate gamma (Var x a) = gamma x a"
  by (simp_all add: instantiate_def)

lemma exposed_in_value:
  "is_value rules (instantiate gamma t) \<Longrightarrow> exposed (Var x a) t \<Longrightarrow>
    is_value rules (gamma x a)"
  by (induction t) (auto dest: value_parts)

lemma exposed_in_call:
  "head t = Sym f b \<Longrightarrow> call_on_values rules (instantiate gamma t) \<Longrightarrow>
    exposed (Var x a) t \<Longrightarrow>
    is_value rules (gamma x a)"
  by (induction t) (auto simp: call_simps intro: exposed_in_value)

context model
begin

text \<open>A strictly larger cost number, and cost functions and a size that are at least as
  large.\<close>

definition greater ::
  "simple_type \<Rightarrow> tuple \<Rightarrow> tuple \<Rightarrow> tuple \<Rightarrow>
    tuple \<Rightarrow> bool" where
  "greater a X C Y D \<longleftrightarrow>
    aboves (sizes a) X Y \<and> aboves (costs a) C D \<and> number_of (D 0) < number_of (C 0)"

text \<open>Monotone valuations, in which the variables that must match values are free.\<close>

definition admissible ::
  "term \<Rightarrow> valuation \<Rightarrow> valuation \<Rightarrow> bool" where
  "admissible l rho sigma \<longleftrightarrow>
    valuation_above sizes rho rho \<and> valuation_above (\<lambda>a. costs a) sigma sigma \<and>
    (\<forall>x a. exposed (Var x a) l \<longrightarrow> sigma (Var x a) 0 = number 0)"

definition rule_decreases :: "rule \<Rightarrow> bool" where
  "rule_decreases r \<longleftrightarrow> (\<exists>a f b.
    typed [] (lhs r) a \<and> typed [] (rhs r) a \<and> head (lhs r) = Sym f b \<and>
    (\<forall>rho sigma. admissible (lhs r) rho sigma \<longrightarrow>
      greater a (size_of (lhs r) rho) (costs_of (lhs r) rho sigma)
        (size_of (rhs r) rho) (costs_of (rhs r) rho sigma)))"

end

locale compatible = monotone_model +
  fixes rules :: "rule list"
  assumes rules_decrease: "list_all rule_decreases rules" and values_are_free: "values_free rules"
begin

abbreviation decreases ::
  "simple_type \<Rightarrow> term \<Rightarrow> term \<Rightarrow> bool" where
  "decreases a t u \<equiv>
    greater a (closed_size t) (closed_costs t) (closed_size u) (closed_costs u)"

lemma rule_step_decreases:
  assumes "r \<in> set rules" and images: "\<forall>x b. typed [] (gamma x b) b"
    and call: "call_on_values rules (instantiate gamma (lhs r))"
    and typing: "typed [] (instantiate gamma (lhs r)) a"
  shows "typed [] (instantiate gamma (rhs r)) a \<and>
    decreases a (instantiate gamma (lhs r)) (instantiate gamma (rhs r))"
proof -
  let ?rho = "valuation_of closed_size gamma" and ?sigma = "valuation_of closed_costs gamma"
  from assms(1) rules_decrease obtain c f b where l: "typed [] (lhs r) c"
    and r: "typed [] (rhs r) c"
    and "head (lhs r) = Sym f b" and smaller: "admissible (lhs r) ?rho ?sigma \<Longrightarrow>
      greater c (size_of (lhs r) ?rho) (costs_of (lhs r) ?rho ?sigma)
        (size_of (rhs r) ?rho) (costs_of (rhs r) ?rho ?sigma)"
    unfolding list_all_iff rule_decreases_def by blast
  then have "admissible (lhs r) ?rho ?sigma"
    using closed_size_monotone[OF images[rule_format]] closed_costs_monotone[OF images[rule_format]]
      value_costs_nothing[OF values_are_free images[rule_format] exposed_in_call[OF _ call]]
    by (simp add: admissible_def valuation_above_def valuation_of_def split: term.split
        del: aboves.simps)
  moreover have "c = a" using typed_type_of typing typed_instantiate[OF images l] by metis
  ultimately show ?thesis using smaller typed_instantiate[OF images r]
    by (simp add: instantiate_meaning[OF images l] instantiate_meaning[OF images r])
qed

lemma beta_step_decreases:
  assumes body: "typed [a] body b" and v: "typed [] v a" "is_value rules v"
  shows "decreases b (Lam a body \<cdot> v) (opened v body)"
proof -
  let ?X = "trim (sizes a) (closed_size v)"
  let ?C = "number 0 \<triangleright> trim (cost_functions a) (rest (closed_costs v))"
  let ?zero = "\<lambda>_ :: term. zeros"
  note free = value_costs_nothing[OF values_are_free v]
  note monotone = closed_size_monotone[OF v(1)] closed_costs_monotone[OF v(1)]
  have "aboves (sizes b) (size_of body (push a ?X ?zero)) (closed_size (opened v body))"
    using monotone by (simp add: opened_meaning[OF v(1) body] size_above[OF body] push_above)
  moreover have "aboves (costs b)
      (costs_of body (push a ?X ?zero) (push a ?C ?zero)) (closed_costs (opened v body))"
    unfolding opened_meaning[OF v(1) body, THEN conjunct2] using monotone free
    by (intro costs_above[OF body] push_above) simp_all
  ultimately show ?thesis
    by (auto simp: greater_def typed_type_of[OF v(1)] apply_costs_def call_abstract free
        continuous_bodies simp del: One_nat_def)
qed

lemma application_decreases:
  assumes "typed [] u a" "typed [] u' a"
    and sizes: "aboves (sizes (a \<rightarrow> b)) (closed_size s) (closed_size s')"
      "aboves (sizes a) (closed_size u) (closed_size u')"
    and costs: "aboves (costs (a \<rightarrow> b)) (closed_costs s) (closed_costs s')"
      "aboves (costs a) (closed_costs u) (closed_costs u')"
    and "cost s' < cost s \<or> cost u' < cost u"
  shows "decreases b (s \<cdot> u) (s' \<cdot> u')"
proof -
  note monotone = assms(1, 2)[THEN closed_size_monotone] assms(1, 2)[THEN closed_costs_monotone]
  have "aboves (costs b)
      (apply_costs a (rest (closed_costs s)) (closed_size u) (rest (closed_costs u)))
      (apply_costs a (rest (closed_costs s')) (closed_size u') (rest (closed_costs u')))"
    using sizes costs monotone by (intro apply_costs_above) simp_all
  moreover have "aboves (sizes b) (closed_size (s \<cdot> u)) (closed_size (s' \<cdot> u'))"
    using sizes monotone by (simp add: assms(1, 2)[THEN typed_type_of] call_above)
  ultimately show ?thesis using costs[unfolded aboves.simps, THEN conjunct1] assms(7)
    by (auto simp: greater_def cost_def assms(1, 2)[THEN typed_type_of])
qed

theorem step_decreases: "step rules t u \<Longrightarrow> typed [] t a \<Longrightarrow>
  typed [] u a \<and> decreases a t u"
proof (induction arbitrary: a rule: step.induct)
  case (step_rule r gamma)
  then show ?case by (rule rule_step_decreases)
next
  case (step_beta v c body)
  then have "typed [c] body a" "typed [] v c" by (auto simp: typed_simps)
  with step_beta.hyps show ?case by (intro conjI typed_opened beta_step_decreases)
next
  case (step_function s s' t)
  then obtain c where "typed [] s (c \<rightarrow> a)" and t: "typed [] t c"
    by (auto simp: typed_simps)
  with step_function.IH have s': "typed [] s' (c \<rightarrow> a)"
    and "decreases (c \<rightarrow> a) s s'" by blast+
  then show ?case unfolding greater_def[of "c \<rightarrow> a"]
    by (intro conjI typed_app[OF s' t] application_decreases[OF t t]
        closed_size_monotone[OF t] closed_costs_monotone[OF t]) (simp_all add: cost_def)
next
  case (step_argument t t' s)
  then obtain c where s: "typed [] s (c \<rightarrow> a)" and t: "typed [] t c"
    by (auto simp: typed_simps)
  with step_argument.IH have t': "typed [] t' c" and "decreases c t t'" by blast+
  then show ?case unfolding greater_def[of c]
    by (intro conjI typed_app[OF s t'] application_decreases[OF t t']
        closed_size_monotone[OF s] closed_costs_monotone[OF s]) (simp_all add: cost_def)
qed

theorem step_lowers_cost: "well_typed t \<Longrightarrow> step rules t u \<Longrightarrow>
  well_typed u \<and> cost u < cost t"
  using step_decreases[of t u] unfolding well_typed_def cost_def greater_def by blast

theorem cost_bounds_steps:
  assumes "well_typed t" "steps rules n t u"
  shows "n \<le> cost t"
  using assms(2, 1) by (induction rule: steps.induct) (fastforce dest: step_lowers_cost)+

theorem no_infinite_reduction:
  assumes "well_typed t"
  shows "\<not> has_infinite_reduction rules t"
proof
  assume "has_infinite_reduction rules t"
  then obtain reduct where "reduct 0 = t" and "\<And>i. step rules (reduct i) (reduct (Suc i))"
    by (auto simp: has_infinite_reduction_def)
  then have "well_typed (reduct i) \<and> cost (reduct i) + i \<le> cost t" for i
    using assms by (induction i) (fastforce dest: step_lowers_cost)+
  from this[of "Suc (cost t)"] show False by simp
qed

end

end
