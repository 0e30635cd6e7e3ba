theory Reductions
  imports Strategies Typing
begin

section \<open>Facts about steps and reductions that need no model\<close>

lemma reduction_one: "one_step w t u \<Longrightarrow> reduction one_step w t u"
  using reduction_more[OF _ reduction_none] by fastforce

lemma reduction_trans:
  "reduction one_step m t u \<Longrightarrow> reduction one_step n u v \<Longrightarrow>
    reduction one_step (m + n) t v"
  by (induction rule: reduction.induct) (auto simp: add.assoc intro: reduction_more)

text \<open>Steps that keep an invariant, and are then steps of another relation.\<close>

definition simulated ::
  "weighted_relation \<Rightarrow> weighted_relation \<Rightarrow> (term \<Rightarrow>
    bool) \<Rightarrow> bool" where
  "simulated one_step other invariant \<longleftrightarrow>
    (\<forall>w t u. invariant t \<longrightarrow> one_step w t u \<longrightarrow>
      invariant u \<and> other w t u)"

lemma reduction_simulated:
  assumes "simulated one_step other invariant"
  shows "reduction one_step n t u \<Longrightarrow> invariant t \<Longrightarrow>
    reduction other n t u"
  by (induction rule: reduction.induct)
    (use assms in \<open>unfold simulated_def, blast intro: reduction.intros\<close>)+

lemma diverges_simulated:
  assumes "simulated one_step other invariant" "diverges one_step t" "invariant t"
  shows "diverges other t"
proof -
  from assms(2) obtain reduct where first: "reduct 0 = t"
    and forever: "\<And>i. \<exists>w. one_step w (reduct i) (reduct (Suc i))"
    by (auto simp: diverges_def)
  have "invariant (reduct i)" for i
    by (induction i) (use assms(1, 3) first forever in \<open>unfold simulated_def, blast\<close>)+
  with assms(1) first forever show ?thesis unfolding simulated_def diverges_def by blast
qed

subsection \<open>Values and normal forms\<close>

inductive_simps call_simps:
  "call_on_values rules (s \<cdot> v)" "call_on_values rules (Var x a)"
  "call_on_values rules (Bound i a)" "call_on_values rules (Lam a body)"

inductive_simps call_on_simps:
  "call_on ready (s \<cdot> v)" "call_on ready (Sym f a)" "call_on ready (Var x a)"
  "call_on ready (Bound i a)" "call_on ready (Lam a body)"

lemma instantiate_simps [simp]:
  "instantiate gamma (s \<cdot> u) = instantiate gamma s \<cdot> instantiate gamma u"
  "instantiate gamma (Var x a) = gamma x a"
  "instantiate gamma (Sym f a) = Sym f a"
  by (simp_all add: instantiate_def)

lemma call_on_head: "call_on ready t \<Longrightarrow> \<exists>f a. head t = Sym f a"
  by (induction rule: call_on.induct) auto

lemma call_on_weaken: "call_on ready t \<Longrightarrow> (\<And>v. ready v \<Longrightarrow>
  other v) \<Longrightarrow> call_on other t"
  by (induction rule: call_on.induct) (auto intro: call_on.intros)

lemma call_on_values_iff: "call_on_values rules t \<longleftrightarrow> call_on (is_value rules) t"
  by (induction t) (simp_all add: call_simps call_on_simps call_sym)

lemma value_parts: "is_value rules (s \<cdot> v) \<Longrightarrow>
  is_value rules s \<and> is_value rules v"
  by (erule is_value.cases) (auto simp: call_simps intro!: value_call)

lemma evaluated_parts: "evaluated s rules (t \<cdot> u) \<Longrightarrow>
  evaluated s rules t \<and> evaluated s rules u"
  by (cases s) (auto simp: normal_form_def dest: value_parts intro: reducible.intros)

lemma head_instantiate:
  "head t = Sym f a \<Longrightarrow>
    head (instantiate gamma t) = Sym f a \<and> arity (instantiate gamma t) = arity t"
  by (induction t) auto

fun is_symbol :: "term \<Rightarrow> bool" where
  "is_symbol (Sym _ _) \<longleftrightarrow> True"
| "is_symbol _ \<longleftrightarrow> False"

abbreviation is_headed :: "term \<Rightarrow> bool" where
  "is_headed t \<equiv> is_symbol (head t)"

lemma call_instantiate:
  "is_headed t \<Longrightarrow> head (instantiate gamma t) = head t \<and>
    arity (instantiate gamma t) = arity t"
  by (induction t) auto

lemma in_rules_of: "(r, w) \<in> set weighted \<Longrightarrow> r \<in> set (rules_of weighted)"
  by (force simp: rules_of_def)

lemma step_reducible: "step_on ready weighted w t u \<Longrightarrow>
  reducible (rules_of weighted) t"
  by (induction rule: step_on.induct) (auto intro: reducible.intros in_rules_of)

text \<open>A step stays one if more arguments are ready, and more rules are listed.\<close>

lemma step_on_weaken:
  assumes "\<And>v. ready v \<Longrightarrow> other v" "set weighted \<subseteq> set more"
  shows "step_on ready weighted w t u \<Longrightarrow> step_on other more w t u"
  by (induction rule: step_on.induct)
    (use assms in \<open>blast intro: step_on.intros call_on_weaken\<close>)+

subsection \<open>Rules that are left out\<close>

text \<open>From a covered term, the steps by all rules are steps by the used ones.\<close>

definition restriction where
  "restriction s rules weighted used covered \<longleftrightarrow>
    set (rules_of used) \<subseteq> set rules \<and>
    simulated (weighted_step s weighted) (step_on (evaluated s rules) used) covered"

lemma used_listed: "restriction s rules weighted used covered \<Longrightarrow>
  set (rules_of used) \<subseteq> set rules"
  by (simp add: restriction_def)

lemma used_redex:
  assumes "restriction s rules weighted used covered"
  shows "reducible (rules_of used) t \<Longrightarrow> reducible rules t"
  by (induction rule: reducible.induct)
    (use used_listed[OF assms] in \<open>auto intro: reducible.intros\<close>)

definition any_term :: "term \<Rightarrow> bool" where
  "any_term t \<longleftrightarrow> True"

lemma any_termI: "any_term t"
  by (simp add: any_term_def)

lemma nothing_left_out:
  "rules_of weighted = rules \<Longrightarrow> restriction s rules weighted weighted any_term"
  by (simp add: restriction_def simulated_def weighted_step_def any_term_def)

lemma reduction_by_used:
  "restriction s rules weighted used covered \<Longrightarrow>
    reduction (weighted_step s weighted) n t u \<Longrightarrow> covered t \<Longrightarrow>
    reduction (step_on (evaluated s rules) used) n t u"
  unfolding restriction_def by (blast intro: reduction_simulated)

lemma diverges_by_used:
  "restriction s rules weighted used covered \<Longrightarrow>
    diverges (weighted_step s weighted) t \<Longrightarrow> covered t \<Longrightarrow>
    diverges (step_on (evaluated s rules) used) t"
  unfolding restriction_def by (blast intro: diverges_simulated)

subsection \<open>Rules that all have a weight\<close>

definition all_weigh :: "(rule \<times> nat) list \<Rightarrow> bool" where
  "all_weigh weighted \<longleftrightarrow> list_all (\<lambda>r. 1 \<le> snd r) weighted"

text \<open>An infinite reduction then has prefixes of any cost.\<close>

lemma diverges_costly:
  assumes "all_weigh weighted" "diverges (step_on ready weighted) t"
  shows "\<exists>n u. least \<le> n \<and> reduction (step_on ready weighted) n t u"
proof -
  from assms(2) obtain reduct where "reduct 0 = t"
    and forever: "\<And>i. \<exists>w. step_on ready weighted w (reduct i) (reduct (Suc i))"
    by (auto simp: diverges_def)
  have weighs: "step_on ready weighted w t u \<Longrightarrow> 1 \<le> w" for w t u
    by (induction rule: step_on.induct)
      (use assms(1) in \<open>auto simp: all_weigh_def list_all_iff\<close>)
  have "\<exists>n. least \<le> n \<and>
    reduction (step_on ready weighted) n (reduct 0) (reduct least)"
  proof (induction least)
    case (Suc i)
    then obtain n w where "i \<le> n" "reduction (step_on ready weighted) n (reduct 0) (reduct i)"
      and last: "step_on ready weighted w (reduct i) (reduct (Suc i))" using forever by blast
    with weighs[OF last] show ?case
      by (intro exI[of _ "n + w"]) (auto intro: reduction_trans reduction_one)
  qed (blast intro: reduction_none)
  with \<open>reduct 0 = t\<close> show ?thesis by blast
qed

subsection \<open>Call-by-value without weights is the case where each rule weighs 1\<close>

definition unit_weights :: "rule list \<Rightarrow> (rule \<times> nat) list" where
  "unit_weights rules = map (\<lambda>r. (r, 1)) rules"

lemma rules_of_unit_weights: "rules_of (unit_weights rules) = rules"
  by (simp add: rules_of_def unit_weights_def comp_def)

lemma unit_weights_weigh: "all_weigh (unit_weights rules)"
  by (simp add: all_weigh_def unit_weights_def list_all_iff)

lemma step_weighted: "step rules t u \<Longrightarrow>
  weighted_step CallByValue (unit_weights rules) 1 t u"
  unfolding weighted_step_def rules_of_unit_weights evaluated.simps
  by (induction rule: step.induct; rule step_on.intros)
    (simp_all add: unit_weights_def call_on_values_iff)

lemma weighted_step_unit:
  "weighted_step CallByValue (unit_weights rules) w t u \<Longrightarrow>
    w = 1 \<and> step rules t u"
  unfolding weighted_step_def rules_of_unit_weights evaluated.simps
  by (induction rule: step_on.induct)
    (auto simp: unit_weights_def call_on_values_iff intro!: step_rule step_beta
      intro: step_function step_argument)

lemma steps_iff_reduction:
  "steps rules n t u \<longleftrightarrow>
    reduction (weighted_step CallByValue (unit_weights rules)) n t u"
proof
  show "reduction (weighted_step CallByValue (unit_weights rules)) n t u" if "steps rules n t u"
    using that reduction_more[where w = 1]
    by (induction rule: steps.induct) (fastforce intro: reduction_none dest: step_weighted)+
  show "steps rules n t u" if "reduction (weighted_step CallByValue (unit_weights rules)) n t u"
    using that
    by (induction rule: reduction.induct) (auto intro: steps.intros dest!: weighted_step_unit)
qed

lemma infinite_iff_diverges:
  "has_infinite_reduction rules t \<longleftrightarrow>
    diverges (weighted_step CallByValue (unit_weights rules)) t"
  unfolding has_infinite_reduction_def diverges_def by (metis step_weighted weighted_step_unit)

subsection \<open>Ground basic terms are among the open ones\<close>

lemma data_is_open_data:
  "call_on_data rules t \<Longrightarrow> call_on_open_data rules t \<and> term_size t = symbols t"
  by (induction rule: call_on_data.induct) (auto intro: call_on_open_data.intros)

lemma basic_is_open_basic:
  assumes "basic rules t"
  shows "open_basic rules t" and "term_size t = symbols t"
  using assms by (auto simp: basic_def open_basic_def dest: data_is_open_data)

lemma data_argument:
  assumes "typed [] (s \<cdot> d) b" "has_base_type d"
  obtains base where "typed [] s (Base base \<rightarrow> b)" "typed [] d (Base base)"
  using assms unfolding has_base_type_def typed_simps by (metis typed_type_of)

lemma open_data_head:
  "call_on_open_data rules t \<Longrightarrow> typed [] t b \<Longrightarrow>
    first_order b \<Longrightarrow>
    \<exists>f a. head t = Sym f a \<and> first_order a"
proof (induction arbitrary: b rule: call_on_open_data.induct)
  case (open_data_app s d)
  then show ?case by (elim data_argument) fastforce+
qed (fastforce simp: typed_simps)+

text \<open>An argument of a basic term.\<close>

definition data :: "rule list \<Rightarrow> term \<Rightarrow> nat \<Rightarrow> bool" where
  "data rules d base \<longleftrightarrow> typed [] d (Base base) \<and>
    ((\<exists>x. d = Var x (Base base)) \<or> call_on_open_data rules d \<and>
      \<not> defined rules d)"

text \<open>Induction over a well-typed call on data, one argument at a time.\<close>

lemma call_induction [consumes 2, case_names symbol applied]:
  assumes "call_on_open_data rules t" "typed [] t a" and symbol: "\<And>f a. P (Sym f a) a"
    and applied: "\<And>s d base b. typed [] s (Base base \<rightarrow> b) \<Longrightarrow>
      P s (Base base \<rightarrow> b) \<Longrightarrow>
      data rules d base \<Longrightarrow> (call_on_open_data rules d \<Longrightarrow>
        P d (Base base)) \<Longrightarrow> P (s \<cdot> d) b"
  shows "P t a"
  using assms(1, 2)
proof (induction arbitrary: a rule: call_on_open_data.induct)
  case (open_data_var s x base)
  then show ?case
    by (intro applied[of _ base]) (auto simp: typed_simps data_def elim: call_on_open_data.cases)
next
  case (open_data_app s d)
  then show ?case by (elim data_argument) (auto simp: data_def intro!: applied)
qed (auto simp: typed_simps intro: symbol)

lemma size_positive: "0 < term_size t"
  by (induction t) auto

end
