theory Examples
  imports Reductions
begin

section \<open>The definitions are not vacuous: terms are typed, take steps, and get stuck\<close>

abbreviation "number \<equiv> Base 0"
abbreviation "sequence \<equiv> Base 1"

abbreviation "zero \<equiv> Sym 0 number"
abbreviation "s \<equiv> Sym 1 (number \<rightarrow> number)"
abbreviation "add \<equiv> Sym 2 (number \<rightarrow> number \<rightarrow> number)"
abbreviation "pred \<equiv> Sym 3 (number \<rightarrow> number)"
abbreviation "nil \<equiv> Sym 4 sequence"
abbreviation "cons \<equiv> Sym 5 (number \<rightarrow> sequence \<rightarrow> sequence)"
abbreviation "apply_all \<equiv>
  Sym 6 ((number \<rightarrow> number) \<rightarrow> sequence \<rightarrow> sequence)"

abbreviation "X \<equiv> Var 0 number"
abbreviation "Y \<equiv> Var 1 number"
abbreviation "F \<equiv> Var 2 (number \<rightarrow> number)"
abbreviation "Q \<equiv> Var 3 sequence"

abbreviation "add_zero \<equiv> add \<cdot> X \<cdot> zero \<leadsto> X"
abbreviation "add_succ \<equiv>
  add \<cdot> X \<cdot> (s \<cdot> Y) \<leadsto> s \<cdot> (add \<cdot> X \<cdot> Y)"
abbreviation "pred_succ \<equiv> pred \<cdot> (s \<cdot> X) \<leadsto> X"
abbreviation "map_nil \<equiv> apply_all \<cdot> F \<cdot> nil \<leadsto> nil"
abbreviation "map_cons \<equiv> apply_all \<cdot> F \<cdot> (cons \<cdot> X \<cdot> Q) \<leadsto>
  cons \<cdot> (F \<cdot> X) \<cdot> (apply_all \<cdot> F \<cdot> Q)"

definition "rules = [add_zero, add_succ, pred_succ, map_nil, map_cons]"

abbreviation "two \<equiv> s \<cdot> (s \<cdot> zero)"
abbreviation "three \<equiv> s \<cdot> two"

lemma rule_step:
  assumes "r \<in> set rules"
    "list_all2 (typed []) terms [number, number, number \<rightarrow> number, sequence]"
  defines "gamma \<equiv> \<lambda>i a. if i < length terms \<and>
    typed [] (terms ! i) a then terms ! i else Var i a"
  assumes "t = instantiate gamma (lhs r)" "u = instantiate gamma (rhs r)" "call_on_values rules t"
  shows "step rules t u"
  using assms(1, 6) unfolding assms(4, 5) by (intro step_rule) (simp_all add: gamma_def typed_var)

lemma value_iff:
  "is_value rules t \<longleftrightarrow>
    (\<exists>a body. t = Lam a body) \<or> call_on_values rules t \<and>
    (\<forall>r \<in> set rules. head (lhs r) = head t \<longrightarrow> arity t < arity (lhs r))"
  by (subst is_value.simps) auto

inductive_simps on_values: "call_on_values rules (t \<cdot> u)" "call_on_values rules (Sym f a)"

lemmas evaluation =
  value_iff on_values typed_simps instantiate_def arg_cong[OF rules_def, of set]

lemma sum_is_well_typed: "well_typed (add \<cdot> (add \<cdot> two \<cdot> three))"
  by (simp add: well_typed_def typed_simps)

lemma sum_takes_four_steps: "steps rules 4 (add \<cdot> (add \<cdot> two \<cdot> three))
  (add \<cdot> (s \<cdot> (s \<cdot> three)))"
proof -
  have succ:
    "step rules (add \<cdot> two \<cdot> (s \<cdot> y)) (s \<cdot> (add \<cdot> two \<cdot> y))"
    if "y \<in> {zero, s \<cdot> zero, two}" for y
    by (rule rule_step[of add_succ "[two, y, s, nil]"])
      (use that in \<open>auto simp: evaluation\<close>)
  have zero: "step rules (add \<cdot> two \<cdot> zero) two"
    by (rule rule_step[of add_zero "[two, zero, s, nil]"]) (simp_all add: evaluation)
  have "steps rules (Suc (Suc (Suc (Suc 0)))) (add \<cdot> (add \<cdot> two \<cdot> three))
    (add \<cdot> (s \<cdot> (s \<cdot> three)))"
    by (rule steps_more[OF step_argument[OF succ]], simp,
        rule steps_more[OF step_argument[OF step_argument[OF succ]]], simp,
        rule steps_more[OF step_argument[OF step_argument[OF step_argument[OF succ]]]], simp,
        rule steps_more[OF _ steps_none],
          intro step_argument[of _ _ _ add] step_argument[of _ _ _ s] zero)
  then show ?thesis by (simp add: numeral_eq_Suc)
qed

lemma beta_happens: "step rules (fn X (s \<cdot> X) \<cdot> zero) (s \<cdot> zero)"
  using step_beta[of rules zero number "s \<cdot> Bound 0 number"]
    by (simp add: fn_def opened_def evaluation)

lemma map_happens:
  "step rules (apply_all \<cdot> s \<cdot> (cons \<cdot> zero \<cdot> nil))
    (cons \<cdot> (s \<cdot> zero) \<cdot> (apply_all \<cdot> s \<cdot> nil))"
  by (rule rule_step[of map_cons "[zero, zero, s, nil]"]) (simp_all add: evaluation)

text \<open>The rule for zero matches, but the first argument is neither a value nor
  reducible.\<close>

lemma stuck_argument_blocks: "\<not> step rules (add \<cdot> (pred \<cdot> zero) \<cdot> zero) u"
proof -
  have "t \<notin> {add \<cdot> (pred \<cdot> zero) \<cdot> zero, add \<cdot> (pred \<cdot> zero),
    pred \<cdot> zero, add, pred, zero}"
    if "step rules t v" for t v
    using that
  proof (induction rule: step.induct)
    case (step_rule r gamma)
    have "\<not> call_on_values rules (add \<cdot> (pred \<cdot> zero) \<cdot> zero)"
      by (simp add: evaluation)
    with step_rule(3)
      have "instantiate gamma (lhs r) \<noteq> add \<cdot> (pred \<cdot> zero) \<cdot> zero"
      by metis
    with step_rule(1) show ?case by (auto simp: rules_def instantiate_def)
  qed auto
  then show ?thesis by blast
qed

lemma addition_is_basic: "basic rules (add \<cdot> zero \<cdot> zero)"
  by (auto simp: basic_def defined_def has_base_type_def evaluation intro!: call_on_data.intros)

subsection \<open>Innermost reduction, with weights\<close>

definition
  "weighted = [(add_zero, 3), (add_succ, 1), (pred_succ, 0), (map_nil, 1), (map_cons, 1 :: nat)]"

abbreviation "innermost \<equiv> weighted_step Innermost weighted"

lemma rules_are_listed: "rules_of weighted = rules"
  by (simp add: rules_of_def weighted_def rules_def)

lemma innermost_step:
  assumes "(r, w) \<in> set weighted" "typed [] v number"
  defines "gamma \<equiv> \<lambda>i a. if a = number then v else Var i a"
  assumes "t = instantiate gamma (lhs r)" "u = instantiate gamma (rhs r)"
    and "call_on (normal_form rules) t"
  shows "innermost w t u"
  using assms(1, 2, 6) unfolding assms(4, 5) weighted_step_def rules_are_listed
  by (intro on_rule) (simp_all add: gamma_def typed_var)

lemma normal_forms: "t \<in> {zero, pred, s, X, pred \<cdot> zero, s \<cdot> X,
  s \<cdot> zero} \<Longrightarrow> normal_form rules t"
proof -
  have "reducible rules t \<Longrightarrow>
    t \<notin> {zero, pred, s, X, pred \<cdot> zero, s \<cdot> X, s \<cdot> zero}"
    by (induction rule: reducible.induct) (auto simp: rules_def)
  then show "t \<in> {zero, pred, s, X, pred \<cdot> zero, s \<cdot> X,
    s \<cdot> zero} \<Longrightarrow> normal_form rules t"
    unfolding normal_form_def by blast
qed

lemmas innermost_evaluation =
  normal_forms call_on_simps typed_simps arg_cong[OF weighted_def, of set]

lemma stuck_argument_does_not_block:
  "innermost 3 (add \<cdot> (pred \<cdot> zero) \<cdot> zero) (pred \<cdot> zero)"
  by (rule innermost_step[of add_zero _ "pred \<cdot> zero"]) (simp_all add: innermost_evaluation)

text \<open>The rule for zero matches, but the only step is the one inside, which weighs 0.\<close>

lemma reducible_argument_blocks:
  "\<not> innermost 3 (add \<cdot> (pred \<cdot> (s \<cdot> zero)) \<cdot> zero) u"
proof -
  let ?redex = "pred \<cdot> (s \<cdot> zero)"
  have "innermost 0 ?redex zero"
    by (rule innermost_step[of pred_succ _ zero])
      (simp_all add: innermost_evaluation)
  then have "\<not> normal_form rules ?redex"
    using step_reducible rules_are_listed unfolding weighted_step_def normal_form_def by metis
  then have "w = 3 \<Longrightarrow> t \<notin> {add \<cdot> ?redex \<cdot> zero,
    add \<cdot> ?redex, ?redex, s \<cdot> zero, add, pred, s, zero}"
    if "step_on (normal_form rules) weighted w t v" for w t v
    by - (use that in \<open>induction rule: step_on.induct\<close>,
      auto simp: weighted_def call_on_simps)
  then show ?thesis by (auto simp: weighted_step_def rules_are_listed)
qed

lemma weights_add_up:
  "reduction innermost 3 (add \<cdot> (pred \<cdot> (s \<cdot> X)) \<cdot> zero) X"
proof -
  have "innermost 0 (pred \<cdot> (s \<cdot> X)) X"
    by (rule innermost_step[of pred_succ _ X]) (simp_all add: innermost_evaluation)
  then have "innermost 0 (add \<cdot> (pred \<cdot> (s \<cdot> X)) \<cdot> zero)
    (add \<cdot> X \<cdot> zero)"
    unfolding weighted_step_def by (rule on_function[OF on_argument])
  moreover have "innermost 3 (add \<cdot> X \<cdot> zero) X"
    by (rule innermost_step[of add_zero _ X]) (simp_all add: innermost_evaluation)
  ultimately show ?thesis using reduction_more[OF _ reduction_one] by fastforce
qed

lemma basic_term_with_variables: "open_basic rules (add \<cdot> X \<cdot> Y) \<and>
  term_size (add \<cdot> X \<cdot> Y) = 3"
  by (auto simp: open_basic_def defined_def has_base_type_def evaluation
      intro!: open_data_var open_data_sym)

end
