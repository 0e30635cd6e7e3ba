theory ExactBounds
  imports ExactRules Reducibility
begin

section \<open>The cost of a call on evaluated arguments,
  and termination, under either strategy\<close>

text \<open>The term has the type, and as a normal form it has this size.\<close>

definition has_exact_size ::
  "exact_interpretation \<Rightarrow> term \<Rightarrow> simple_type \<Rightarrow>
  nat list \<Rightarrow> bool" where
  "has_exact_size J t a result \<longleftrightarrow> typed [] t a \<and> normal_size J t = result"

text \<open>The term has the type, and applies f to arguments that are ready
  and have the given sizes.\<close>

inductive sized_call for J :: exact_interpretation and ready :: "term \<Rightarrow> bool" where
  sized_symbol: "f = Sym n a \<Longrightarrow> sized_call J ready f a f []"
| sized_argument: "sized_call J ready t (a \<rightarrow> b) f given \<Longrightarrow>
  has_exact_size J v a result \<Longrightarrow>
    ready v \<Longrightarrow> sized_call J ready (t \<cdot> v) b f (given @ result)"

lemma sized_call_parts: "sized_call J ready t a f given \<Longrightarrow>
  typed [] t a \<and> call_on ready t \<and> head t = f \<and> argument_sizes J t = given"
  by (induction rule: sized_call.induct) (auto simp: has_exact_size_def typed_simps call_on_simps)

lemma size_of_call:
  "sized_call J any_term t a f given \<Longrightarrow>
    stuck_size (entry_of J f) given = result \<Longrightarrow>
    has_exact_size J t a result"
  by (auto simp: has_exact_size_def dest: sized_call_parts)

locale exactly_compatible = outcomes +
  fixes rules :: "rule list"
  assumes used_are_rules: "set (rules_of used) \<subseteq> set rules"
    and obligations_met: "list_all (exact_obligation J) used"
begin

sublocale decreasing_rules
  using obligations_met
  by unfold_locales (meson list_all_iff obligation_decreases_exactly)

lemma redex_head:
  assumes "r \<in> set (rules_of used)"
  obtains f a where "r \<in> set rules" "head (lhs r) = Sym f a"
    "head (instantiate gamma (lhs r)) = Sym f a" "arity (instantiate gamma (lhs r)) = arity (lhs r)"
proof -
  from assms obtain w where "(r, w) \<in> set used" by (auto simp: rules_of_def)
  from used_rules_decrease[OF this] obtain f a where "head (lhs r) = Sym f a"
    unfolding decreases_exactly_def by blast
  with that assms used_are_rules head_instantiate show thesis by blast
qed

lemma evaluated_is_finished:
  assumes "evaluated s rules t"
  shows "finished t"
proof -
  have "\<not> evaluated s rules t" if "reducible (rules_of used) t"
    using that
  proof (induction rule: reducible.induct)
    case (reducible_rule r gamma)
    from this(1) show ?case
      by (rule redex_head[where gamma = gamma], cases s)
        (use reducible_rule(2) in \<open>auto simp: normal_form_def intro: reducible.intros
          elim!: is_value.cases\<close>)
  next
    case (reducible_beta a body u)
    show ?case
      by (cases s) (auto simp: normal_form_def call_simps intro: reducible.intros
        elim!: is_value.cases)
  qed (blast dest: evaluated_parts)+
  with assms show ?thesis by (auto simp: normal_form_def)
qed

lemma step_is_innermost: "simulated (step_on (evaluated s rules) used) innermost_step any_term"
  unfolding simulated_def
  by (blast intro: any_termI step_on_weaken[of "evaluated s rules" finished used]
    evaluated_is_finished)

lemma finished_call_bound:
  "well_typed t \<Longrightarrow> call_on finished t \<Longrightarrow>
    reduction (step_on (evaluated s rules) used) n t u \<Longrightarrow>
    n \<le> entry_cost (entry_of J (head t)) (argument_sizes J t)"
  by (blast intro: call_bounds_reduction reduction_simulated[OF step_is_innermost] any_termI)

theorem entry_bounds_reduction:
  assumes "reduction (step_on (evaluated s rules) used) n t u"
    and "sized_call J (evaluated s rules) t a f given"
    and "entry_cost (entry_of J f) given = bound"
  shows "n \<le> bound"
  using sized_call_parts[OF assms(2)] assms(3) finished_call_bound[OF _ _ assms(1)]
    call_on_weaken[of "evaluated s rules" t finished, OF _ evaluated_is_finished]
  by (auto simp: well_typed_def)

subsection \<open>Termination\<close>

lemma bounded_halts:
  assumes "all_weigh used"
  shows "\<forall>n u. reduction innermost_step n t u \<longrightarrow> n < bound \<Longrightarrow>
    halts innermost_step t"
proof (induction bound arbitrary: t)
  case (Suc bound)
  have weighs: "innermost_step w t u \<Longrightarrow> 1 \<le> w" for w t u
    by (induction rule: step_on.induct)
      (use assms in \<open>auto simp: all_weigh_def list_all_iff\<close>)
  have "n < bound" if "innermost_step w t u" "reduction innermost_step n u v" for w u n v
    using Suc.prems reduction_more[OF that] weighs[OF that(1)] by fastforce
  with Suc.IH show ?case by (blast intro: halts.intros)
qed (blast intro: reduction_none)

theorem no_exact_divergence:
  assumes "all_weigh used" "well_typed t"
  shows "\<not> diverges (step_on (evaluated s rules) used) t"
proof -
  have "base_rules finished used"
  proof (unfold_locales, goal_cases)
    case (2 r w gamma a)
    then have "well_typed (instantiate gamma (lhs r))" by (auto simp: well_typed_def)
    from call_bounds_reduction[OF this 2(3)] have "halts innermost_step (instantiate gamma (lhs r))"
      by (blast intro: bounded_halts[OF assms(1)] le_imp_less_Suc)
    with on_rule[OF 2(1-3)] redex_has_base_type[OF 2(1, 2, 4)] show ?case by (metis halts.cases)
  qed (rule step_keeps_type)
  from halts_not_diverges[OF base_rules.well_typed_halts[OF this assms(2)]] show ?thesis
    by (blast intro: diverges_simulated[OF step_is_innermost] any_termI)
qed

end

lemma exactly_compatible_by_obligations:
  assumes "J = InterpretExactly key entries" "restriction s rules weighted used covered"
    and "list_all (sound_entry J) entries" "list_all (exact_obligation J) used"
  shows "exactly_compatible J used rules"
  using assms by unfold_locales (simp_all add: restriction_def)

end
