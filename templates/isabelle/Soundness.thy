theory Soundness
  imports Substitution Values Decrease
begin

section \<open>If each rule decreases and values are free,
  then each step lowers the cost by its weight\<close>

text \<open>One argument serves both strategies. They differ only in why an evaluated term costs
  nothing: a value is free by a premise, and the cost number of a normal form is waived.\<close>

lemma exposed_evaluated:
  "evaluated s rules (instantiate gamma t) \<Longrightarrow> exposed (Var x a) t \<Longrightarrow>
    evaluated s rules (gamma x a)"
  by (induction t) (auto dest: evaluated_parts)

lemma exposed_in_call:
  "head t = Sym f b \<Longrightarrow>
    call_on (evaluated s rules) (instantiate gamma t) \<Longrightarrow>
    exposed (Var x a) t \<Longrightarrow> evaluated s rules (gamma x a)"
  by (induction t) (auto simp: call_on_simps intro: exposed_evaluated)

text \<open>A term with a loose bound variable is never settled, since opening it may give a
  redex.\<close>

definition settled :: "strategy \<Rightarrow> rule list \<Rightarrow> term \<Rightarrow> bool" where
  "settled s rules t \<longleftrightarrow> s = Innermost \<and> well_typed t \<and>
    normal_form rules t"

lemma settled_open: "settled s rules t \<Longrightarrow>
  settled s rules (replace (opening_leaf u) d t)"
  by (auto simp: settled_def well_typed_def open_closed)

text \<open>All rules say what is evaluated, and the used ones take the steps.\<close>

locale compatible = monotone_model +
  fixes s :: strategy and rules :: "rule list" and used :: "(rule \<times> nat) list"
  assumes rules_decrease: "list_all (rule_decreases s) used"
    and values_are_free: "values_free rules"
    and used_are_instances: "reducible (rules_of used) t \<Longrightarrow> reducible rules t"
begin

abbreviation one_step :: weighted_relation where
  "one_step \<equiv> step_on (evaluated s rules) used"

abbreviation actual :: "term \<Rightarrow> tuple" where
  "actual \<equiv> settled_costs (settled s rules)"

abbreviation decreases where
  "decreases w a t u \<equiv> greater w a (closed_size t) (actual t) (closed_size u) (actual u)"

lemmas actual_monotone = closed_costs_monotone[where settled = "settled s rules"]

lemma step_not_settled: "one_step w t u \<Longrightarrow> \<not> settled s rules t"
  by (auto simp: settled_def normal_form_def dest: step_reducible used_are_instances)

lemma evaluated_costs_nothing:
  assumes "typed [] t a" "evaluated s rules t"
  shows "actual t 0 = number 0"
proof (cases s)
  case CallByValue
  with assms show ?thesis
    by (simp add: settled_def[abs_def] value_costs_nothing[OF values_are_free])
next
  case Innermost
  with assms have "settled s rules t" by (auto simp: settled_def well_typed_def)
  then show ?thesis by (cases t) (simp_all add: number_zero)
qed

lemma rule_step_decreases:
  assumes listed: "(r, w) \<in> set used" and images: "\<forall>x b. typed [] (gamma x b) b"
    and call: "call_on (evaluated s rules) (instantiate gamma (lhs r))"
    and typing: "typed [] (instantiate gamma (lhs r)) a"
  shows "typed [] (instantiate gamma (rhs r)) a \<and>
    decreases w a (instantiate gamma (lhs r)) (instantiate gamma (rhs r))"
proof -
  let ?rho = "valuation_of closed_size gamma" and ?sigma = "valuation_of actual gamma"
    and ?waived = "\<lambda>d u. settled s rules (replace (instance_leaf gamma) d u)"
  from listed rules_decrease have "rule_decreases s (r, w)" unfolding list_all_iff by blast
  then obtain c f b where l: "typed [] (lhs r) c" and r: "typed [] (rhs r) c"
    and symbol: "head (lhs r) = Sym f b"
      and smaller: "admissible (lhs r) ?rho ?sigma \<Longrightarrow>
        greater w c (size_of (lhs r) ?rho) (left_costs s (lhs r) ?rho ?sigma) (size_of (rhs r) ?rho)
        (costs_of unwaived (rhs r) ?rho ?sigma)"
    unfolding rule_decreases_def by blast
  have admissible: "admissible (lhs r) ?rho ?sigma"
    using closed_size_monotone[OF images[rule_format]] actual_monotone[OF images[rule_format]]
      evaluated_costs_nothing[OF images[rule_format] exposed_in_call[OF symbol call]]
    by (simp add: admissible_def valuation_above_def valuation_of_def split: term.split
        del: aboves.simps)
  then have monotone: "sizes_above ?rho ?rho" "costs_above ?sigma ?sigma"
    by (simp_all add: admissible_def)
  have "aboves (costs c) (costs_of ?waived (lhs r) ?rho ?sigma) (left_costs s (lhs r) ?rho ?sigma)"
    using step_not_settled[OF on_rule[OF listed images call]]
    by (intro left_costs_below[OF l symbol _ _ monotone])
      (simp_all add: instantiate_def settled_def)
  moreover note smaller[OF admissible]
  moreover have "aboves (costs c) (costs_of unwaived (rhs r) ?rho ?sigma)
      (costs_of ?waived (rhs r) ?rho ?sigma)"
    by (rule costs_above[OF r _ monotone(1, 1, 1, 2, 2, 2)]) simp
  ultimately have "decreases w c (instantiate gamma (lhs r)) (instantiate gamma (rhs r))"
    by (simp only: instantiate_meaning[OF images l] instantiate_meaning[OF images r]
        greater_between)
  moreover have "c = a" using typed_type_of typing typed_instantiate[OF images l] by metis
  ultimately show ?thesis using typed_instantiate[OF images r] by simp
qed

lemma beta_step_decreases:
  assumes body: "typed [a] body b" and v: "typed [] v a" "evaluated s rules v"
  shows "decreases 1 b (Lam a body \<cdot> v) (opened v body)"
proof -
  let ?X = "trim (sizes a) (closed_size v)"
  let ?C = "number 0 \<triangleright> trim (cost_functions a) (rest (actual v))"
  let ?zero = "\<lambda>_ :: term. zeros"
  note free = evaluated_costs_nothing[OF v]
  note monotone = closed_size_monotone[OF v(1)] actual_monotone[OF v(1)]
  note meaning = opened_meaning[OF v(1) body, of "settled s rules"]
  have "aboves (sizes b) (size_of body (push a ?X ?zero)) (closed_size (opened v body))"
    using monotone by (simp add: meaning size_above[OF body] push_above)
  moreover have "aboves (costs b) (costs_of (\<lambda>_.
      settled s rules) body (push a ?X ?zero) (push a ?C ?zero)) (actual (opened v body))"
    unfolding meaning[THEN conjunct2] using monotone free
    by (intro costs_above[OF body] push_above) (simp_all add: settled_open)
  ultimately show ?thesis using step_not_settled[OF on_beta, OF v(2), of a body]
    by (auto simp: greater_def typed_type_of[OF v(1)] apply_costs_def call_abstract free
        continuous_bodies simp del: One_nat_def)
qed

lemma application_decreases:
  assumes "typed [] t a" "typed [] u a" "\<not> settled s rules (f \<cdot> t)"
    and larger: "decreases v (a \<rightarrow> b) f g" "decreases w a t u"
  shows "decreases (v + w) b (f \<cdot> t) (g \<cdot> u)"
proof -
  note monotone = assms(1, 2)[THEN closed_size_monotone] assms(1, 2)[THEN actual_monotone]
  note parts = larger[unfolded greater_def]
  have "aboves (costs b) (apply_costs a (rest (actual f)) (closed_size t) (rest (actual t)))
    (apply_costs a (rest (actual g)) (closed_size u) (rest (actual u)))"
    using parts monotone by (intro apply_costs_above) simp_all
  moreover have "aboves (sizes b) (closed_size (f \<cdot> t)) (closed_size (g \<cdot> u))"
    using parts monotone by (simp add: assms(1, 2)[THEN typed_type_of] call_above)
  ultimately show ?thesis using parts assms(3)
    by (auto simp: greater_def discount_def assms(1, 2)[THEN typed_type_of] simp
      del: sizes.simps cost_functions.simps)
qed

lemma decreases_itself: "typed [] t a \<Longrightarrow> decreases 0 a t t"
  by (intro greater_zero closed_size_monotone actual_monotone)

theorem step_decreases:
  "one_step w t u \<Longrightarrow> typed [] t a \<Longrightarrow>
    typed [] u a \<and> decreases w a t u"
proof (induction arbitrary: a rule: step_on.induct)
  case (on_rule r w gamma)
  then show ?case by (rule rule_step_decreases)
next
  case (on_beta v c body)
  then have "typed [c] body a" "typed [] v c" by (auto simp: typed_simps)
  with on_beta.hyps show ?case by (intro conjI typed_opened beta_step_decreases)
next
  case (on_function w f g t)
  then obtain c where "typed [] f (c \<rightarrow> a)" and t: "typed [] t c"
    by (auto simp: typed_simps)
  with on_function.IH have "typed [] g (c \<rightarrow> a)" "decreases w (c \<rightarrow> a) f g" by
    blast+
  with application_decreases[OF t t step_not_settled _ decreases_itself[OF t],
      OF step_on.on_function[OF on_function.hyps]]
  show ?case using typed_app[OF _ t] by simp
next
  case (on_argument w t u f)
  then obtain c where f: "typed [] f (c \<rightarrow> a)" and t: "typed [] t c"
    by (auto simp: typed_simps)
  with on_argument.IH have u: "typed [] u c" and "decreases w c t u" by blast+
  with application_decreases[OF t u step_not_settled decreases_itself[OF f],
      OF step_on.on_argument[OF on_argument.hyps]]
  show ?case using typed_app[OF f u] by simp
qed

theorem actual_cost_bounds_reduction:
  "reduction one_step n t u \<Longrightarrow> typed [] t a \<Longrightarrow>
    n \<le> number_of (actual t 0)"
proof (induction rule: reduction.induct)
  case (reduction_more w t u n v)
  with step_decreases[of w t u a] show ?case unfolding greater_def by linarith
qed simp

lemma actual_below: "typed [] t a \<Longrightarrow> aboves (costs a) (closed_costs t) (actual t)"
  by (rule costs_above) simp_all

theorem cost_bounds_reduction:
  assumes "well_typed t" "reduction one_step n t u"
  shows "n \<le> cost t"
  using assms actual_cost_bounds_reduction actual_below
  by (fastforce simp: well_typed_def cost_def)

theorem no_divergence:
  assumes "all_weigh used" "well_typed t"
  shows "\<not> diverges one_step t"
  using diverges_costly[OF assms(1), of _ t "Suc (cost t)"] cost_bounds_reduction[OF assms(2)]
  by (meson le_trans not_less_eq_eq)

end

end
