theory Specialisation
  imports FunctionValues Unfolding
begin

section \<open>A bound on the runtime of the rules' instances is one on that of the rules\<close>

text \<open>From a basic term, each step by a rule is a step by one of its instances for the
  closures.\<close>

definition instantiated ::
  "(nat \<Rightarrow> simple_type \<Rightarrow> term) \<Rightarrow> rule \<Rightarrow> rule" where
  "instantiated gamma r = instantiate gamma (lhs r) \<leadsto> instantiate gamma (rhs r)"

definition generalises :: "rule \<Rightarrow> rule \<Rightarrow> bool" where
  "generalises general r \<longleftrightarrow>
    matches (lhs general \<cdot> rhs general) (lhs r \<cdot> rhs r)"

text \<open>Puts p for the variable v. Its variables get odd numbers, and all others even
  ones.\<close>

definition fill_in ::
  "term \<Rightarrow> term \<Rightarrow> nat \<Rightarrow> simple_type \<Rightarrow> term" where
  "fill_in v p x a =
    (if v = Var x a then instantiate (\<lambda>y. Var (2 * y + 1)) p else Var (2 * x) a)"

text \<open>The variables that are an argument of some application.\<close>

fun passed_variables :: "term \<Rightarrow> term list" where
  "passed_variables (s \<cdot> u) =
    passed_variables s @ (case u of Var _ _ \<Rightarrow> [u] | _ \<Rightarrow> passed_variables u)"
| "passed_variables (Lam _ body) = passed_variables body"
| "passed_variables _ = []"

text \<open>However closures fill the function variables of the rule, one of the cases generalises
  it. The fuel has an element for each variable that may be filled.\<close>

primrec has_case ::
  "term list \<Rightarrow> term list \<Rightarrow> rule list \<Rightarrow> rule \<Rightarrow> bool"
  where
  "has_case closures [] cases r \<longleftrightarrow> list_ex (\<lambda>c. generalises c r) cases"
| "has_case closures (_ # fuel) cases r \<longleftrightarrow>
    (case find (\<lambda>v. tracked closures (type_of v)) (passed_variables (lhs r)) of
      None \<Rightarrow> list_ex (\<lambda>c. generalises c r) cases
    | Some v \<Rightarrow> list_all (\<lambda>p. type_of p = type_of v \<longrightarrow>
      has_case closures fuel cases (instantiated (fill_in v p) r)) closures)"

definition is_case ::
  "rule list \<Rightarrow> term list \<Rightarrow> rule \<Rightarrow> rule \<Rightarrow> bool" where
  "is_case rules closures r c \<longleftrightarrow> matches (lhs r) (lhs c) \<and>
    typed [] (rhs c) (type_of (lhs c)) \<and> builds_closures rules closures (lhs c) (rhs c)"

definition splits_into ::
  "rule list \<Rightarrow> term list \<Rightarrow> rule \<Rightarrow> rule list \<Rightarrow> bool"
  where
  "splits_into rules closures r cases \<longleftrightarrow> is_headed (lhs r) \<and>
    has_case closures (passed_variables (lhs r)) cases r \<and>
    list_all (is_case rules closures r) cases \<and> cases \<noteq> []"

text \<open>The rows hold the cases of each rule, in the rules' order.\<close>

definition weighted_cases :: "(rule \<times> nat) list \<Rightarrow> rule list list \<Rightarrow>
  (rule \<times> nat) list" where
  "weighted_cases weighted rows =
    concat (map (\<lambda>((r, w), cases). map (\<lambda>c. (c, w)) cases) (zip weighted rows))"

definition is_specialisation ::
  "(rule \<times> nat) list \<Rightarrow> term list \<Rightarrow> rule list list \<Rightarrow> bool"
  where
  "is_specialisation weighted closures rows \<longleftrightarrow>
    list_all (\<lambda>p. case type_of p of Base _ \<Rightarrow> False | _ \<Rightarrow> True)
      closures \<and>
    list_all2 (\<lambda>(r, _). splits_into (rules_of weighted) closures r) weighted rows"

lemma passed_is_closure:
  assumes images: "\<forall>x a. typed [] (gamma x a) a" and "tracked closures (type_of v)"
  shows "v \<in> set (passed_variables t) \<Longrightarrow>
    passes_closures rules closures (instantiate gamma t) \<Longrightarrow>
    \<exists>x a. v = Var x a \<and> is_closure rules closures (gamma x a)"
proof (induction t)
  case (App s u)
  with assms(2) typed_type_of[OF images[rule_format]] show ?case by (cases u) auto
qed (simp_all add: instance_of_lam)

lemma fill_in_instance:
  assumes "gamma x a = instantiate delta p"
  shows "instantiated (\<lambda>y. (if odd y then delta else gamma) (y div 2))
    (instantiated (fill_in (Var x a) p) r) = instantiated gamma r"
proof -
  have "(\<lambda>y b. instantiate (\<lambda>y. (if odd y then delta else gamma) (y div 2))
    (fill_in (Var x a) p y b)) = gamma"
    using assms by (intro ext) (auto simp: fill_in_def instantiate_twice)
  then show ?thesis by (simp only: instantiated_def rule.sel instantiate_twice)
qed

lemma generalises_sound:
  assumes "list_ex (\<lambda>c. generalises c r) cases"
    and images: "\<forall>x a. typed [] (gamma x a) a"
  shows "\<exists>c \<in> set cases. \<exists>delta. (\<forall>x a. typed [] (delta x a) a) \<and>
    instantiated delta c = instantiated gamma r"
  using assms(1) unfolding list_ex_iff generalises_def
  by (elim bexE matches_instance[OF _ images]) (force simp: instantiated_def)

lemma has_case_sound:
  "has_case closures fuel cases r \<Longrightarrow>
    \<forall>x a. typed [] (gamma x a) a \<Longrightarrow>
    passes_closures rules closures (lhs (instantiated gamma r)) \<Longrightarrow>
    \<exists>c \<in> set cases. \<exists>delta. (\<forall>x a. typed [] (delta x a) a) \<and>
    instantiated delta c = instantiated gamma r"
proof (induction fuel arbitrary: r gamma)
  case (Cons _ fuel)
  show ?case
  proof (cases "find (\<lambda>v. tracked closures (type_of v)) (passed_variables (lhs r))")
    case (Some v)
    then have "tracked closures (type_of v)" "v \<in> set (passed_variables (lhs r))"
      by (auto simp: find_Some_iff)
    from passed_is_closure[OF Cons.prems(2) this, of rules] Cons.prems(3) obtain x a p delta
      where v: "v = Var x a" and "p \<in> set closures"
        and inner: "\<forall>x a. typed [] (delta x a) a"
        and image: "gamma x a = instantiate delta p"
      by (auto simp: instantiated_def is_closure_def)
    moreover have "type_of p = a"
      using type_of_instance[OF inner, of p] image Cons.prems(2) by (metis typed_type_of)
    ultimately have "has_case closures fuel cases (instantiated (fill_in (Var x a) p) r)"
      using Cons.prems(1) Some by (simp add: list_all_iff)
    from Cons.IH[OF this, of "\<lambda>y. (if odd y then delta else gamma) (y div 2)"] show ?thesis
      unfolding fill_in_instance[of gamma x a, OF image] using Cons.prems(2, 3) inner by simp
  qed (use Cons.prems in \<open>simp add: generalises_sound\<close>)
qed (simp add: generalises_sound)

context
  fixes weighted closures rows
  assumes checked: "is_specialisation weighted closures rows"
begin

lemma cases_of:
  assumes "(r, w) \<in> set weighted"
  obtains cases where "splits_into (rules_of weighted) closures r cases"
    "\<forall>c \<in> set cases. (c, w) \<in> set (weighted_cases weighted rows)"
proof -
  from assms checked obtain cases where "((r, w), cases) \<in> set (zip weighted rows)"
    by (auto simp: is_specialisation_def list_all2_iff elim: in_set_impl_in_set_zip1)
  with checked show ?thesis
    by (intro that[of cases]) (force simp: is_specialisation_def list_all2_iff weighted_cases_def)+
qed

lemma rules_are_headed: "headed_rules (rules_of weighted)"
  by (auto simp: rules_of_def splits_into_def elim!: cases_of)

lemma origin_of:
  assumes "c \<in> set (rules_of (weighted_cases weighted rows))"
  obtains r where "r \<in> set (rules_of weighted)" "matches (lhs r) (lhs c)"
proof -
  from assms obtain r w cases where row: "((r, w), cases) \<in> set (zip weighted rows)"
    and "c \<in> set cases"
    by (auto simp: rules_of_def weighted_cases_def)
  with checked have "matches (lhs r) (lhs c)"
    by (fastforce simp: is_specialisation_def list_all2_iff splits_into_def list_all_iff
      is_case_def)
  with row show ?thesis by (blast intro: that in_rules_of dest: set_zip_leftD)
qed

lemma case_head:
  "r \<in> set (rules_of weighted) \<Longrightarrow> matches (lhs r) l \<Longrightarrow>
    head l = head (lhs r) \<and> arity l = arity (lhs r)"
  by (metis rules_are_headed matches_sound call_instantiate)

lemma same_defined: "defined (rules_of (weighted_cases weighted rows)) t \<longleftrightarrow>
  defined (rules_of weighted) t"
proof
  assume "defined (rules_of weighted) t"
  then obtain r w where listed: "(r, w) \<in> set weighted" and same: "head (lhs r) = head t"
    by (auto simp: defined_def rules_of_def)
  from listed obtain c where "matches (lhs r) (lhs c)"
    "(c, w) \<in> set (weighted_cases weighted rows)"
    by (rule cases_of) (auto simp: splits_into_def is_case_def neq_Nil_conv)
  with listed same show "defined (rules_of (weighted_cases weighted rows)) t"
    unfolding defined_def by (metis in_rules_of case_head)
qed (unfold defined_def, metis origin_of case_head)

lemma still_evaluated:
  assumes "evaluated s (rules_of weighted) t"
  shows "evaluated s (rules_of (weighted_cases weighted rows)) t"
proof -
  let ?cases = "rules_of (weighted_cases weighted rows)"
  have "(is_value (rules_of weighted) t \<longrightarrow> is_value ?cases t) \<and>
    (call_on_values (rules_of weighted) t \<longrightarrow> call_on_values ?cases t)"
  proof (induction rule: is_value_call_on_values.induct)
    case (value_call t)
    then show ?case by (intro is_value_call_on_values.value_call) (metis origin_of case_head)+
  qed (blast intro: is_value_call_on_values.intros)+
  moreover have "reducible ?cases t \<Longrightarrow> reducible (rules_of weighted) t"
  proof (induction rule: reducible.induct)
    case (reducible_rule c gamma)
    then show ?case by (elim origin_of matches_instance) (auto intro: reducible.intros)
  qed (blast intro: reducible.intros)+
  ultimately show ?thesis using assms by (cases s) (auto simp: normal_form_def)
qed

lemma step_by_cases:
  "step_on (evaluated s (rules_of weighted)) weighted w t u \<Longrightarrow>
    typed [] t a \<Longrightarrow> passes_closures (rules_of weighted) closures t \<Longrightarrow>
    typed [] u a \<and> passes_closures (rules_of weighted) closures u \<and>
    weighted_step s (weighted_cases weighted rows) w t u"
  unfolding weighted_step_def
proof (induction arbitrary: a rule: step_on.induct)
  case (on_rule r w gamma)
  from on_rule(1) obtain cases where splits: "splits_into (rules_of weighted) closures r cases"
    and listed: "\<forall>c \<in> set cases. (c, w) \<in> set (weighted_cases weighted rows)"
      by (rule cases_of)
  with on_rule has_case_sound[of closures "passed_variables (lhs r)" cases r gamma
    "rules_of weighted"]
  obtain c delta where member: "c \<in> set cases"
    and images: "\<forall>x a. typed [] (delta x a) a"
    and left: "instantiate gamma (lhs r) = instantiate delta (lhs c)"
    and right: "instantiate gamma (rhs r) = instantiate delta (rhs c)"
    by (force simp: splits_into_def instantiated_def)
  note ready = on_rule(3)[unfolded left]
  from splits member have fits: "is_case (rules_of weighted) closures r c"
    by (simp add: splits_into_def list_all_iff)
  have same_type: "type_of (lhs c) = a"
    using typed_type_of[OF on_rule(4)] by (simp add: left type_of_instance[OF images])
  have "call_on (normal_form (rules_of weighted)) (instantiate delta (lhs c))"
    using ready by (rule call_on_weaken) (rule evaluated_normal[OF rules_are_headed])
  note keeps = builds_closures_sound[OF rules_are_headed images this on_rule(5)[unfolded left]]
  have "call_on (evaluated s (rules_of (weighted_cases weighted rows))) (instantiate delta (lhs c))"
    using ready by (rule call_on_weaken) (rule still_evaluated)
  note steps = step_on.on_rule[OF listed[rule_format, OF member] images this]
  show ?case using fits same_type keeps steps
    by (simp add: left right is_case_def typed_instantiate[OF images])
next
  case (on_beta v c body)
  then have "typed [] v c" "typed [c] body a" by (auto simp: typed_simps)
  with on_beta show ?case using open_passes[of v c "rules_of weighted" closures "[]" body a]
    by (intro conjI typed_opened step_on.on_beta still_evaluated) (auto simp: opened_def)
next
  case (on_function w f f' t)
  then show ?case by (simp add: typed_simps) (blast intro: step_on.on_function)
next
  case (on_argument w t t' f)
  then obtain c where "typed [] f (c \<rightarrow> a)" and before: "typed [] t c"
    by (auto simp: typed_simps)
  moreover have "\<not> tracked closures c" using on_argument before
    by (auto simp: is_closure_def normal_form_def typed_type_of dest: step_reducible)
  ultimately show ?case using on_argument.IH[OF before] on_argument.prems(2)
    by (auto simp: typed_type_of intro: typed_app step_on.on_argument)
qed

theorem reduction_by_cases:
  assumes "open_basic (rules_of weighted) t" "reduction (weighted_step s weighted) n t u"
  shows "reduction (weighted_step s (weighted_cases weighted rows)) n t u"
proof (rule reduction_simulated[OF _ assms(2)])
  let ?kept = "\<lambda>t. well_typed t \<and> passes_closures (rules_of weighted) closures t"
  show "simulated (weighted_step s weighted) (weighted_step s (weighted_cases weighted rows)) ?kept"
    unfolding simulated_def well_typed_def weighted_step_def[of s weighted]
    by (blast dest: step_by_cases)
  have "\<not> tracked closures (Base base)" for base
    using checked by (force simp: is_specialisation_def tracked_def list_all_iff list_ex_iff)
  with assms(1) show "?kept t"
    by (auto simp: open_basic_def has_base_type_def well_typed_def intro: data_passes)
qed

theorem open_basic_by_cases:
  "open_basic (rules_of weighted) t \<Longrightarrow>
    open_basic (rules_of (weighted_cases weighted rows)) t"
proof -
  have "call_on_open_data (rules_of weighted) t \<Longrightarrow>
    call_on_open_data (rules_of (weighted_cases weighted rows)) t"
    by (induction rule: call_on_open_data.induct)
      (simp_all add: call_on_open_data.intros same_defined)
  then show "open_basic (rules_of weighted) t \<Longrightarrow> ?thesis"
    by (simp add: open_basic_def same_defined)
qed

theorem basic_by_cases:
  "basic (rules_of weighted) t \<Longrightarrow> basic (rules_of (weighted_cases weighted rows)) t"
proof -
  have "call_on_data (rules_of weighted) t \<Longrightarrow>
    call_on_data (rules_of (weighted_cases weighted rows)) t"
    by (induction rule: call_on_data.induct) (simp_all add: call_on_data.intros same_defined)
  then show "basic (rules_of weighted) t \<Longrightarrow> ?thesis"
    by (simp add: basic_def same_defined)
qed

end

text \<open>What a certificate needs of the cases, to carry their runtime bound over to the
  rules.\<close>

locale specialises =
  fixes rules weighted cases weighted'
  assumes keeps_basic: "basic rules t \<Longrightarrow> basic cases t"
    and keeps_open_basic: "open_basic rules t \<Longrightarrow> open_basic cases t"
    and keeps_reduction: "open_basic rules t \<Longrightarrow>
      reduction (weighted_step s weighted) n t u \<Longrightarrow>
      reduction (weighted_step s weighted') n t u"

lemmas keeps_basic = specialises.keeps_basic
  and keeps_open_basic = specialises.keeps_open_basic
  and keeps_reduction = specialises.keeps_reduction

lemma keeps_steps:
  assumes "specialises rules weighted cases weighted'"
    and "weighted = unit_weights rules" "weighted' = unit_weights cases"
  shows "basic rules t \<Longrightarrow> steps rules n t u \<Longrightarrow> steps cases n t u"
  using keeps_reduction[OF assms(1) basic_is_open_basic(1)]
  by (simp add: assms(2, 3) steps_iff_reduction)

theorem specialises_by_check:
  assumes "rules_of weighted = rules" "weighted_cases weighted rows = weighted'"
    "rules_of weighted' = cases" and checked: "is_specialisation weighted closures rows"
  shows "specialises rules weighted cases weighted'"
  unfolding specialises_def assms(1-3)[symmetric]
  using basic_by_cases[OF checked] open_basic_by_cases[OF checked] reduction_by_cases[OF checked]
  by blast

lemmas instance_equations = is_specialisation_def weighted_cases_def splits_into_def is_case_def
  generalises_def instantiated_def fill_in_def tracked_def is_partial_def
  matches_def matcher_def rules_of_def unit_weights_def typed_simps instance_of_lam
  instance_of_bound Let_def fn_def

method_setup by_instances = \<open>Scan.succeed (fn ctxt => SIMPLE_METHOD' (Unfolding.compute_tac
  ctxt @{thms instance_equations}))\<close>
  "check the instances of the rules by computation"

end
