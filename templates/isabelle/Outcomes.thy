theory Outcomes
  imports Reductions ExactModel
begin

section \<open>Soundness of the exact model\<close>

text \<open>A call that is not finished may return anything that keeps its promises, so a term has
  many outcomes. Whatever outcome a term has after a step, it had before, with the step's weight on
  top. The argument is for innermost steps, since call-by-value steps are among them.\<close>

locale outcomes = exact_model +
  fixes used :: "(rule \<times> nat) list"
begin

abbreviation "finished \<equiv> normal_form (rules_of used)"
abbreviation "innermost_step \<equiv> step_on finished used"

text \<open>The head of the term may return this result. If the amount after is still to be paid
  then, it accounts for the amount before: its cost comes on top, less the potential that it leaves
  in its result.\<close>

definition returns :: "term \<Rightarrow> nat list \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow>
  nat list \<Rightarrow> bool" where
  "returns t given before after result \<longleftrightarrow> (let e = entry_of J (head t) in
    keeps_promises e given result \<and>
    before + entry_potential e result \<le> after + entry_cost e given)"

text \<open>The term is left as it stands, or its arguments have their outcomes
  and then its head returns.\<close>

definition outcome_from where
  "outcome_from arguments t before after result \<longleftrightarrow>
    before \<le> after \<and> result = normal_size J t \<or>
    \<not> finished t \<and>
    (\<exists>middle given. arguments before middle given \<and>
      returns t given middle after result)"

fun argument_outcomes ::
  "term \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat list \<Rightarrow> bool" where
  "argument_outcomes (s \<cdot> u) = (\<lambda>before after given. \<exists>middle earlier final.
    argument_outcomes s before middle earlier \<and>
    outcome_from (argument_outcomes u) u middle after final \<and> given = earlier @ final)"
| "argument_outcomes _ = (\<lambda>before after given. before \<le> after \<and> given = [])"

abbreviation "outcome t \<equiv> outcome_from (argument_outcomes t) t"

text \<open>Symbols applied to such terms and to normal forms. No beta step is possible in
  it.\<close>

fun over_finished :: "term \<Rightarrow> bool" where
  "over_finished (Sym _ _) \<longleftrightarrow> True"
| "over_finished (s \<cdot> u) \<longleftrightarrow>
  over_finished s \<and> (finished u \<or> over_finished u)"
| "over_finished _ \<longleftrightarrow> False"

definition decreases_exactly :: "rule \<Rightarrow> nat \<Rightarrow> bool" where
  "decreases_exactly r w \<longleftrightarrow>
    (\<exists>base. typed [] (lhs r) (Base base) \<and> typed [] (rhs r) (Base base)) \<and>
    (\<exists>f a. head (lhs r) = Sym f a) \<and>
    (\<forall>gamma. let l = instantiate gamma (lhs r); u = instantiate gamma (rhs r) in
      (\<forall>x b. typed [] (gamma x b) b) \<longrightarrow> call_on finished l \<longrightarrow>
      (finished u \<or> over_finished u) \<and>
      (\<forall>before after result. outcome u before after result \<longrightarrow>
        returns l (argument_sizes J l) (before + w) after result))"

lemma arguments_as_they_stand:
  "before \<le> after \<Longrightarrow> argument_outcomes t before after (argument_sizes J t)"
  by (induction t) (auto simp: outcome_from_def)

text \<open>To be left as it stands is one of the ways to return.\<close>

lemma outcome_returns:
  assumes "outcome t before after result"
  obtains middle given
  where "argument_outcomes t before middle given" "returns t given middle after result"
proof -
  have "returns t (argument_sizes J t) after after (normal_size J t)"
    by (simp add: returns_def Let_def stuck_keeps_promises stuck_call_affords)
  with assms that arguments_as_they_stand show thesis unfolding outcome_from_def by blast
qed

lemma finished_outcome:
  "finished t \<Longrightarrow> outcome t before after result \<longleftrightarrow>
    before \<le> after \<and> result = normal_size J t"
  by (simp add: outcome_from_def)

lemma finished_arguments:
  "call_on finished t \<Longrightarrow> argument_outcomes t before after given \<Longrightarrow>
    before \<le> after \<and> given = argument_sizes J t"
  by (induction arbitrary: after given rule: call_on.induct) (fastforce simp: finished_outcome)+

lemma arguments_shifted:
  "argument_outcomes t before after given \<Longrightarrow>
    argument_outcomes t (before + w) (after + w) given"
proof (induction t arbitrary: before after given)
  case (App s u)
  have "returns u xs (middle + w) (after + w) final = returns u xs middle after final"
    for xs middle final by (auto simp: returns_def Let_def)
  then have "outcome u (middle + w) (after + w) final" if "outcome u middle after final"
    for middle final using that App.IH(2) unfolding outcome_from_def by (meson add_le_mono1)
  with App.IH(1) App.prems show ?case by simp blast
qed simp_all

lemma step_not_finished: "innermost_step w t u \<Longrightarrow> \<not> finished t"
  by (auto simp: normal_form_def[of _ t] dest: step_reducible)

text \<open>After a step of weight w from t to u, t has each outcome of u, with w on top.\<close>

definition accounts_for ::
  "(nat \<Rightarrow> nat \<Rightarrow> nat list \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow>
    (nat \<Rightarrow> nat \<Rightarrow> nat list \<Rightarrow> bool) \<Rightarrow> bool" where
  "accounts_for earlier w later \<longleftrightarrow>
    (\<forall>before after result. later before after result \<longrightarrow>
      earlier (before + w) after result)"

lemma inner_step_outcome:
  assumes "innermost_step w t u" "head u = head t"
    and "accounts_for (argument_outcomes t) w (argument_outcomes u)"
  shows "accounts_for (outcome t) w (outcome u)"
proof -
  have "returns u = returns t" using assms(2) by (simp add: returns_def fun_eq_iff)
  with assms(3) step_not_finished[OF assms(1)] show ?thesis
    unfolding accounts_for_def outcome_from_def[of _ t] by (metis outcome_returns)
qed

end

locale decreasing_rules = outcomes +
  assumes used_rules_decrease: "(r, w) \<in> set used \<Longrightarrow> decreases_exactly r w"
begin

lemma redex_has_base_type:
  assumes "(r, w) \<in> set used" "\<forall>x b. typed [] (gamma x b) b"
    "typed [] (instantiate gamma (lhs r)) a"
  shows "typed [] (instantiate gamma (rhs r)) a \<and> (\<exists>base. a = Base base)"
  using used_rules_decrease[OF assms(1)] typed_instantiate[OF assms(2)] assms(3)
  unfolding decreases_exactly_def by (metis typed_type_of)

lemma step_keeps_type: "innermost_step w t u \<Longrightarrow> typed [] t a \<Longrightarrow>
  typed [] u a"
  by (induction arbitrary: a rule: step_on.induct)
    (fastforce simp: typed_simps dest: redex_has_base_type intro: typed_opened)+

theorem step_outcome:
  "innermost_step w t u \<Longrightarrow> typed [] t a \<Longrightarrow>
    over_finished t \<Longrightarrow>
    (finished u \<or> over_finished u) \<and> accounts_for (outcome t) w (outcome u) \<and>
    ((\<exists>base. a = Base base) \<or> over_finished u \<and> head u = head t \<and>
      accounts_for (argument_outcomes t) w (argument_outcomes u))"
proof (induction arbitrary: a rule: step_on.induct)
  case (on_rule r w gamma)
  let ?l = "instantiate gamma (lhs r)" and ?u = "instantiate gamma (rhs r)"
  from used_rules_decrease[OF on_rule(1)] on_rule(2, 3)
  have "finished ?u \<or> over_finished ?u"
    and "accounts_for (returns ?l (argument_sizes J ?l)) w (outcome ?u)"
    unfolding decreases_exactly_def accounts_for_def Let_def by blast+
  with step_not_finished[OF step_on.on_rule[OF on_rule(1-3)]]
    redex_has_base_type[OF on_rule(1, 2, 4)]
    arguments_as_they_stand[OF order_refl, of ?l]
  show ?case unfolding accounts_for_def outcome_from_def[of _ ?l] by blast
next
  case (on_function w s s' t)
  then have shape: "over_finished (s' \<cdot> t)" "head (s' \<cdot> t) = head (s \<cdot> t)"
    and "accounts_for (argument_outcomes s) w (argument_outcomes s')"
    by (fastforce simp: typed_simps)+
  then have "accounts_for (argument_outcomes (s \<cdot> t)) w (argument_outcomes (s' \<cdot> t))"
    by (simp add: accounts_for_def) blast
  with shape inner_step_outcome[OF step_on.on_function[OF on_function(1)]] show ?case by blast
next
  case (on_argument w t t' s)
  with step_not_finished[OF on_argument(1)] have shape: "over_finished (s \<cdot> t')"
    and "accounts_for (outcome t) w (outcome t')"
    by (fastforce simp: typed_simps)+
  then have "accounts_for (argument_outcomes (s \<cdot> t)) w (argument_outcomes (s \<cdot> t'))"
    by (simp add: accounts_for_def) (blast intro: arguments_shifted)
  with shape inner_step_outcome[OF step_on.on_argument[OF on_argument(1)]] show ?case
    by (metis head.simps(1))
qed simp

lemma reduction_outcome:
  "reduction innermost_step n t u \<Longrightarrow> typed [] t a \<Longrightarrow>
    finished t \<or> over_finished t \<Longrightarrow>
    \<exists>result. outcome t n 0 result"
proof (induction rule: reduction.induct)
  case (reduction_more w t u n v)
  with step_not_finished have "over_finished t" by blast
  with reduction_more step_outcome[of w t u a] step_keeps_type[of w t u a] show ?case
    unfolding accounts_for_def by (metis add.commute)
qed (auto simp: outcome_from_def)

theorem call_bounds_reduction:
  assumes "well_typed t" "call_on finished t" "reduction innermost_step n t u"
  shows "n \<le> entry_cost (entry_of J (head t)) (argument_sizes J t)"
proof -
  from assms(2) have "over_finished t" by (induction rule: call_on.induct) auto
  with assms(1, 3) obtain result where "outcome t n 0 result"
    unfolding well_typed_def by (blast dest: reduction_outcome)
  then show ?thesis
    by (rule outcome_returns) (auto simp: returns_def Let_def
      dest!: finished_arguments[OF assms(2)])
qed

end

end
