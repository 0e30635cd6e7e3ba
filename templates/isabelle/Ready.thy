theory Ready
  imports Runs Towers
begin

section \<open>Steps on terms with unknown parts: when such a term is ready to be an
  argument\<close>

abbreviation rules_in :: "setting \<Rightarrow> rule list" where
  "rules_in P \<equiv> rules_of (weighted_of P)"

text \<open>Marks a premise that is shown by unfolding definitions.\<close>

definition by_computation :: "bool \<Rightarrow> bool" where
  "by_computation claim \<longleftrightarrow> claim"

text \<open>What one pass over the rules finds out. A symbol heads each left-hand side, none of the
  constructors does, and the rules of the inspected symbols are among the listed ones.\<close>

definition fits_survey :: "term list \<Rightarrow> term list \<Rightarrow> rule list \<Rightarrow>
  rule \<Rightarrow> bool" where
  "fits_survey constructors inspected listed r \<longleftrightarrow> is_headed (lhs r) \<and>
    head (lhs r) \<notin> set constructors \<and>
      (head (lhs r) \<in> set inspected \<longrightarrow> r \<in> set listed)"

definition surveyed :: "setting \<Rightarrow> term list \<Rightarrow> term list \<Rightarrow>
  rule list \<Rightarrow> bool" where
  "surveyed P constructors inspected listed \<longleftrightarrow>
    (\<forall>r \<in> set (rules_in P). fits_survey constructors inspected listed r)"

lemma surveyedI:
  "P = Setting s weighted scale \<Longrightarrow> rules_of weighted = rules \<Longrightarrow>
    list_all (fits_survey constructors inspected listed) rules \<Longrightarrow>
    surveyed P constructors inspected listed"
  by (simp add: surveyed_def list_all_iff)

lemma fits_surveyI:
  "head (lhs r) \<equiv> f \<Longrightarrow>
    is_symbol f \<and> f \<notin> set constructors \<and> (f \<in> set inspected \<longrightarrow>
      r \<in> set listed) \<Longrightarrow>
    fits_survey constructors inspected listed r"
  by (simp add: fits_survey_def)

lemma lhs_is_headed: "surveyed P cs fs listed \<Longrightarrow>
  r \<in> set (rules_in P) \<Longrightarrow> is_headed (lhs r)"
  by (simp add: surveyed_def fits_survey_def)

text \<open>What a variable of the evidence stands for.\<close>

definition ready_at ::
  "setting \<Rightarrow> term \<Rightarrow> simple_type \<Rightarrow> bool" where
  "ready_at P t a \<longleftrightarrow> typed [] t a \<and>
    evaluated (strategy_of P) (rules_in P) t"

lemma normal_unless_call:
  assumes "surveyed P cs fs listed" "\<not> is_headed t" "arity t = 0"
  shows "normal_form (rules_in P) t"
  unfolding normal_form_def
proof
  assume "reducible (rules_in P) t"
  then show False by cases
    (use assms(2, 3) lhs_is_headed[OF assms(1)] in \<open>simp_all add: call_instantiate\<close>)
qed

lemma ready_lam:
  "surveyed P cs fs listed \<Longrightarrow> typed [] (Lam a body) b \<Longrightarrow>
    ready_at P (Lam a body) b"
  by (cases "strategy_of P") (simp_all add: ready_at_def value_lam normal_unless_call)

lemma ready_var:
  "surveyed P cs fs listed \<Longrightarrow>
    by_computation (strategy_of P = Innermost) \<Longrightarrow> ready_at P (Var x a) a"
  by (simp add: ready_at_def by_computation_def typed_var normal_unless_call)

text \<open>The two differ at a place where neither has a variable or an abstraction.\<close>

fun clashes :: "term \<Rightarrow> term \<Rightarrow> bool" where
  "clashes (Sym f a) (Sym g b) \<longleftrightarrow> f \<noteq> g"
| "clashes (Sym _ _) (_ \<cdot> _) \<longleftrightarrow> True"
| "clashes (_ \<cdot> _) (Sym _ _) \<longleftrightarrow> True"
| "clashes (l1 \<cdot> l2) (t1 \<cdot> t2) \<longleftrightarrow> clashes l1 t1 \<or> clashes l2 t2"
| "clashes _ _ \<longleftrightarrow> False"

lemma clash_differs: "clashes l t \<Longrightarrow> instantiate gamma l \<noteq> t"
  by (induction l t rule: clashes.induct) auto

text \<open>The rule does not keep the call from being ready.\<close>

fun spares :: "strategy \<Rightarrow> term \<Rightarrow> rule \<Rightarrow> bool" where
  "spares CallByValue c r \<longleftrightarrow> head (lhs r) \<noteq> head c \<or>
    arity c < arity (lhs r)"
| "spares Innermost c r \<longleftrightarrow> head (lhs r) \<noteq> head c \<or> clashes (lhs r) c"

text \<open>The one criterion for a call to be ready as soon as its parts are.\<close>

definition is_idle :: "setting \<Rightarrow> term \<Rightarrow> bool" where
  "is_idle P c \<longleftrightarrow> is_headed c \<and>
    (\<forall>r \<in> set (rules_in P). is_headed (lhs r) \<and> spares (strategy_of P) c r)"

definition is_constructed :: "setting \<Rightarrow> term \<Rightarrow> bool" where
  "is_constructed P t \<longleftrightarrow> is_headed t \<and>
    (\<forall>r \<in> set (rules_in P). is_headed (lhs r) \<and> head (lhs r) \<noteq> head t)"

lemma constructed_symbol:
  "f \<equiv> Sym n a \<Longrightarrow> surveyed P cs fs listed \<Longrightarrow>
    f \<in> set cs \<Longrightarrow> is_constructed P f"
  by (auto simp: is_constructed_def surveyed_def fits_survey_def)

lemma constructed_app: "is_constructed P s \<Longrightarrow> is_constructed P (s \<cdot> v)"
  by (simp add: is_constructed_def)

lemma idle_constructed: "is_constructed P t \<Longrightarrow> is_idle P t"
  by (cases "strategy_of P") (simp_all add: is_constructed_def is_idle_def)

lemma idle_inspected:
  "surveyed P cs fs listed \<Longrightarrow>
    by_computation (is_headed t \<and> head t \<in> set fs \<and>
      list_all (spares (strategy_of P) t) listed) \<Longrightarrow>
    is_idle P t"
  unfolding is_idle_def surveyed_def fits_survey_def by_computation_def list_all_iff
  by (cases "strategy_of P") (simp; metis)+

lemma idle_evaluated:
  assumes idle: "is_idle P t"
    and parts: "\<And>s v. t = s \<cdot> v \<Longrightarrow>
      evaluated (strategy_of P) (rules_in P) s \<and> evaluated (strategy_of P) (rules_in P) v"
  shows "evaluated (strategy_of P) (rules_in P) t"
proof (cases "strategy_of P")
  case CallByValue
  with assms have "call_on_values (rules_in P) t"
    by (cases t) (auto simp: is_idle_def call_simps call_sym elim: is_value.cases)
  with CallByValue idle show ?thesis by (auto simp: is_idle_def intro: value_call)
next
  case Innermost
  have "t \<noteq> instantiate gamma (lhs r)" if "r \<in> set (rules_in P)" for r gamma
    using that idle Innermost clash_differs call_instantiate by (simp add: is_idle_def) metis
  with Innermost parts idle have False if "reducible (rules_in P) t"
    using that by - (erule reducible.cases; simp add: normal_form_def is_idle_def; blast)
  with Innermost show ?thesis by (auto simp: normal_form_def)
qed

lemma ready_symbol: "f \<equiv> Sym n a \<Longrightarrow> is_idle P f \<Longrightarrow>
  ready_at P f a"
  unfolding ready_at_def by (auto intro: typed_sym idle_evaluated)

lemma ready_app:
  "ready_at P s (a \<rightarrow> b) \<Longrightarrow> ready_at P v a \<Longrightarrow>
    is_idle P (s \<cdot> v) \<Longrightarrow> ready_at P (s \<cdot> v) b"
  unfolding ready_at_def by (blast intro: typed_app idle_evaluated)

lemmas ready_tower = tower_keeps[where property = "\<lambda>t. ready_at P t a" for P a]

subsection \<open>Types\<close>

lemma typed_symbol: "f \<equiv> Sym n a \<Longrightarrow> typed binders f a"
  by (simp add: typed_sym)

lemma typed_index:
  "by_computation (i < length binders \<and> binders ! i = a) \<Longrightarrow>
    typed binders (Bound i a) a"
  by (simp add: by_computation_def typed_bound)

lemma typed_ready: "ready_at P t a \<Longrightarrow> typed binders t a"
  by (simp add: ready_at_def typed_closed)

lemmas typed_tower = tower_keeps[where property = "\<lambda>t. typed [] t a" for a,
  THEN typed_closed]

subsection \<open>Steps\<close>

text \<open>Each variable's number is listed with the term that it stands for, and its type.\<close>

fun assigned :: "(nat \<times> term \<times> simple_type) list \<Rightarrow> nat \<Rightarrow>
  simple_type \<Rightarrow> term" where
  "assigned [] x a = Var x a"
| "assigned ((y, t, b) # tail) x a = (if y = x \<and> b = a then t else assigned tail x a)"

inductive all_typed :: "(nat \<times> term \<times> simple_type) list \<Rightarrow> bool" where
  "all_typed []"
| "typed [] t a \<Longrightarrow> all_typed tail \<Longrightarrow> all_typed ((x, t, a) # tail)"

lemma assigned_typed: "all_typed values \<Longrightarrow> typed [] (assigned values x a) a"
  by (induction rule: all_typed.induct) (auto intro: typed_var)

definition on_ready :: "setting \<Rightarrow> term \<Rightarrow> bool" where
  "on_ready P = call_on (evaluated (strategy_of P) (rules_in P))"

lemma on_ready_symbol: "f \<equiv> Sym n a \<Longrightarrow> on_ready P f"
  and on_ready_app: "on_ready P s \<Longrightarrow> ready_at P v b \<Longrightarrow>
    on_ready P (s \<cdot> v)"
  by (simp_all add: on_ready_def ready_at_def call_on_simps)

lemma step_by_rule:
  assumes "(r, w) \<in> set (weighted_of P)" "all_typed values" "on_ready P redex"
    and "by_computation (instantiate (assigned values) (lhs r) = redex \<and>
      instantiate (assigned values) (rhs r) = contractum)"
  shows "step_in P w redex contractum"
  using assms assigned_typed[OF assms(2)]
  unfolding step_in_def weighted_step_def on_ready_def by_computation_def by (blast intro: on_rule)

lemma instantiate_binders:
  "instantiate gamma (Lam a body) = Lam a (instantiate gamma body)"
  "instantiate gamma (Bound i a) = Bound i a"
proof -
  have "replace (instance_leaf gamma) d body = replace (instance_leaf gamma) e body" for d e
    by (induction body arbitrary: d e) simp_all
  then show "instantiate gamma (Lam a body) = Lam a (instantiate gamma body)"
    by (simp add: instantiate_def)
qed (simp add: instantiate_def)

text \<open>The last term is the body, with v for the variable that is bound at this depth.\<close>

definition opens ::
  "term \<Rightarrow> nat \<Rightarrow> term \<Rightarrow> term \<Rightarrow> bool" where
  "opens v d body t \<longleftrightarrow> replace (opening_leaf v) d body = t"

lemma opens_closed: "typed [] t a \<Longrightarrow> opens v d t t"
proof -
  have "typed binders t a \<Longrightarrow> length binders \<le> d \<Longrightarrow>
    opens v d t t" for binders
    by (induction arbitrary: d rule: typed.induct) (auto simp: opens_def)
  then show "typed [] t a \<Longrightarrow> opens v d t t" by fastforce
qed

lemma opens_app: "opens v d s s' \<Longrightarrow> opens v d t t' \<Longrightarrow>
  opens v d (s \<cdot> t) (s' \<cdot> t')"
  and opens_lam: "opens v (Suc d) t t' \<Longrightarrow> opens v d (Lam a t) (Lam a t')"
  and opens_bound: "by_computation ((if i = d then v else Bound i a) = t) \<Longrightarrow>
    opens v d (Bound i a) t"
  by (simp_all add: opens_def by_computation_def)

lemma step_by_beta: "ready_at P v a \<Longrightarrow> opens v 0 body t \<Longrightarrow>
  step_in P 1 (Lam a body \<cdot> v) t"
  unfolding step_in_def weighted_step_def ready_at_def opens_def
  using on_beta[unfolded opened_def] by blast

end
