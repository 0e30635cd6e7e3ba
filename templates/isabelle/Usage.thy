theory Usage
  imports Unfolding Matching Occurrences
begin

section \<open>Rules that never fire, or that no basic term reaches, can be left out\<close>

text \<open>This holds whichever model bounds the others.\<close>

subsection \<open>Sets of symbols with a quick test\<close>

definition marked :: "(term \<times> bool) list \<Rightarrow> symbol_set" where
  "marked flags f \<longleftrightarrow> list_all (\<lambda>p. position (fst p) = f \<longrightarrow>
    snd p) flags"

primrec increasing :: "nat \<Rightarrow> (term \<times> bool) list \<Rightarrow> bool" where
  "increasing n [] \<longleftrightarrow> True"
| "increasing n (p # ps) \<longleftrightarrow>
  n \<le> position (fst p) \<and> increasing (Suc (position (fst p))) ps"

text \<open>One pass over the table gives an equation for each symbol.\<close>

lemma marked_equations:
  assumes "S \<equiv> marked flags" "increasing 0 flags"
  shows "list_all (\<lambda>p. S (position (fst p)) = snd p) flags"
proof -
  have "increasing n ps \<Longrightarrow>
    p \<in> set ps \<Longrightarrow> n \<le> position (fst p) \<and>
    (\<forall>q \<in> set ps. position (fst q) = position (fst p) \<longrightarrow> q = p)"
    for n p ps
    by (induction ps arbitrary: n p) fastforce+
  from this[OF assms(2)] show ?thesis unfolding assms(1) marked_def list_all_iff by metis
qed

subsection \<open>The reasons\<close>

text \<open>A rule is blocked by one that applies to a part of an argument, which is thus never
  evaluated. An argument is not reached if a guard keeps out the symbol that the cited rule
  defines.\<close>

datatype role = Used | BlockedBy rule | HeadNotReached | ArgumentNotReached rule

text \<open>The test holds of a subterm that lies below no abstraction.\<close>

fun in_part :: "(term \<Rightarrow> bool) \<Rightarrow> term \<Rightarrow> bool" where
  "in_part test (s \<cdot> u) \<longleftrightarrow>
    test (s \<cdot> u) \<or> in_part test s \<or> in_part test u"
| "in_part test t \<longleftrightarrow> test t"

fun in_argument :: "(term \<Rightarrow> bool) \<Rightarrow> term \<Rightarrow> bool" where
  "in_argument test (s \<cdot> u) \<longleftrightarrow> in_argument test s \<or> in_part test u"
| "in_argument test _ \<longleftrightarrow> False"

definition same_symbol :: "term \<Rightarrow> term \<Rightarrow> bool" where
  "same_symbol u t \<longleftrightarrow> headed_in (\<lambda>_. True) t \<and> head t = head u"

text \<open>No instance of the term is evaluated.\<close>

primrec blocks :: "strategy \<Rightarrow> rule \<Rightarrow> term \<Rightarrow> bool" where
  "blocks CallByValue r t \<longleftrightarrow>
    same_symbol (lhs r) t \<and> arity (lhs r) \<le> arity t"
| "blocks Innermost r t \<longleftrightarrow> matches (lhs r) t"

lemma blocks_evaluation:
  assumes "r \<in> set rules" and images: "\<forall>x a. typed [] (gamma x a) a" and "blocks s r t"
  shows "\<not> evaluated s rules (instantiate gamma t)"
proof (cases s)
  case CallByValue
  with assms(3) obtain f a where "head t = Sym f a" "head (lhs r) = Sym f a"
    "arity (lhs r) \<le> arity t" by (auto simp: same_symbol_def headed_in_elim)
  with assms(1) head_instantiate[OF this(1), of gamma] show ?thesis
    by (auto simp: CallByValue elim!: is_value.cases)
next
  case Innermost
  have "reducible rules (instantiate gamma (instantiate (matcher (lhs r) t) (lhs r)))"
    unfolding instantiate_twice
    by (intro reducible_rule assms(1) allI typed_instantiate[OF images] matcher_typed)
  with assms(3) show ?thesis by (simp add: Innermost matches_def normal_form_def)
qed

lemma in_part_excluded:
  assumes parts: "\<And>s u. P (s \<cdot> u) \<Longrightarrow> P s \<and> P u"
    and excluded: "\<And>t. test t \<Longrightarrow> \<not> P (instantiate gamma t)"
  shows "in_part test t \<Longrightarrow> \<not> P (instantiate gamma t)"
proof (induction t)
  case (App s u)
  then show ?case
    using excluded[of "s \<cdot> u"] parts[of "instantiate gamma s" "instantiate gamma u"]
    by (simp only: in_part.simps instantiate_simps) blast
qed (simp_all only: in_part.simps excluded not_False_eq_True)

lemma blocked_argument:
  assumes "b \<in> set rules" "\<forall>x a. typed [] (gamma x a) a"
  shows "in_argument (blocks s b) l \<Longrightarrow>
    \<not> call_on (evaluated s rules) (instantiate gamma l)"
  using in_part_excluded[of "evaluated s rules" "blocks s b",
      OF evaluated_parts blocks_evaluation[OF assms]]
  by (induction l) (auto simp: call_on_simps)

definition keeps_out :: "rule \<Rightarrow> term \<Rightarrow> guard \<Rightarrow> bool" where
  "keeps_out defining l g \<longleftrightarrow> headed_in (guarded g) l \<and>
    \<not> headed_in (allowed g) (lhs defining) \<and> in_argument (same_symbol (lhs defining)) l"

lemma kept_out:
  assumes "d \<in> set rules" "keeps_out d l g"
  shows "\<not> obeys rules g (instantiate gamma l)"
proof -
  have outside: "\<not> within rules (allowed g) (instantiate gamma t)"
    if "same_symbol (lhs d) t" for t
  proof -
    from that obtain f a where symbol: "head t = Sym f a" and defining: "head (lhs d) = Sym f a"
      by (metis same_symbol_def headed_in_elim)
    with assms(2) have "\<not> allowed g f" by (simp add: keeps_out_def headed_in_def)
    with assms(1) defining within_head[of rules "allowed g" "instantiate gamma t" f a] show ?thesis
      by (auto simp: defined_def head_instantiate[OF symbol])
  qed
  have "in_part (same_symbol (lhs d)) t \<Longrightarrow>
    \<not> within rules (allowed g) (instantiate gamma t)" for t
    by (rule in_part_excluded[where P = "within rules (allowed g)"
        and test = "same_symbol (lhs d)"])
      (simp_all add: outside)
  then have "headed_in (guarded g) l \<Longrightarrow>
    in_argument (same_symbol (lhs d)) l \<Longrightarrow> ?thesis"
    by (induction l) (auto simp: headed_instance)
  with assms(2) show ?thesis by (simp add: keeps_out_def)
qed

text \<open>What holds of each term that a basic one reduces to.\<close>

definition in_reach :: "rule list \<Rightarrow> symbol_set \<Rightarrow> guard list \<Rightarrow>
  term \<Rightarrow> bool" where
  "in_reach rules reached guards t \<longleftrightarrow>
    within rules reached t \<and> list_all (\<lambda>g. obeys rules g t) guards"

primrec fits_role where
  "fits_role s reached guards r Used \<longleftrightarrow>
    keeps_within reached r \<and> list_all (\<lambda>g. keeps_guard g r) guards"
| "fits_role s reached guards r (BlockedBy b) \<longleftrightarrow>
  in_argument (blocks s b) (lhs r)"
| "fits_role s reached guards r HeadNotReached \<longleftrightarrow>
    headed_in (\<lambda>_. True) (lhs r) \<and> \<not> headed_in reached (lhs r)"
| "fits_role s reached guards r (ArgumentNotReached d) \<longleftrightarrow>
  list_ex (keeps_out d (lhs r)) guards"

text \<open>Each rule has its role, and the last list holds those that are used.\<close>

inductive fit_roles for s rules reached guards where
  "fit_roles s rules reached guards [] [] []"
| "fits_role s reached guards r Used \<Longrightarrow>
  fit_roles s rules reached guards roles ws us \<Longrightarrow>
    fit_roles s rules reached guards (Used # roles) ((r, w) # ws) ((r, w) # us)"
| "fits_role s reached guards r HeadNotReached \<Longrightarrow>
  fit_roles s rules reached guards roles ws us \<Longrightarrow>
    fit_roles s rules reached guards (HeadNotReached # roles) ((r, w) # ws) us"
| "b \<in> set rules \<Longrightarrow> fits_role s reached guards r (BlockedBy b) \<Longrightarrow>
    fit_roles s rules reached guards roles ws us \<Longrightarrow>
    fit_roles s rules reached guards (BlockedBy b # roles) ((r, w) # ws) us"
| "d \<in> set rules \<Longrightarrow>
    fits_role s reached guards r (ArgumentNotReached d) \<Longrightarrow>
    fit_roles s rules reached guards roles ws us \<Longrightarrow>
    fit_roles s rules reached guards (ArgumentNotReached d # roles) ((r, w) # ws) us"

lemma used_fit:
  "fit_roles s rules reached guards roles weighted used \<Longrightarrow>
    (r, w) \<in> set used \<Longrightarrow>
    (r, w) \<in> set weighted \<and> fits_role s reached guards r Used"
  by (induction rule: fit_roles.induct) (auto simp del: fits_role.simps)

lemma only_used_fire:
  assumes "r \<in> set rules" and images: "\<forall>x a. typed [] (gamma x a) a"
    and ready: "call_on (evaluated s rules) (instantiate gamma (lhs r))"
    and reach: "in_reach rules reached guards (instantiate gamma (lhs r))"
  shows "fit_roles s rules reached guards roles weighted used \<Longrightarrow>
    (r, w) \<in> set weighted \<Longrightarrow>
    (r, w) \<in> set used"
proof -
  have "\<not> fits_role s reached guards r HeadNotReached"
    using reach redex_head[OF assms(1)] by (auto simp: in_reach_def)
  moreover have "\<not> fits_role s reached guards r (BlockedBy b)" if "b \<in> set rules" for b
    using blocked_argument[OF that images] ready by auto
  moreover have "\<not> fits_role s reached guards r (ArgumentNotReached d)" if "d \<in> set rules"
    for d
    using kept_out[OF that] reach by (auto simp: in_reach_def list_all_iff list_ex_iff)
  ultimately show "(r, w) \<in> set used"
    if "fit_roles s rules reached guards roles weighted used" "(r, w) \<in> set weighted"
    by - (use that in \<open>induction rule: fit_roles.induct\<close>,
      auto simp del: fits_role.simps)
qed

theorem restriction_by_roles:
  assumes all_rules: "rules_of weighted = rules"
    and checked: "fit_roles s rules reached guards roles weighted used"
  shows "restriction s rules weighted used (in_reach rules reached guards)"
proof -
  let ?covered = "in_reach rules reached guards" and ?step = "step_on (evaluated s rules)"
  have fitting: "r \<in> set rules \<and> keeps_within reached r \<and>
    (\<forall>g \<in> set guards. keeps_guard g r)"
    if "(r, w) \<in> set used" for r w
    using used_fit[OF checked that] in_rules_of[of r w weighted]
    by (simp add: all_rules list_all_iff)
  have parts: "?covered (p \<cdot> q) \<Longrightarrow> ?covered p \<and> ?covered q" for p q
    by (auto simp: in_reach_def list_all_iff)
  have by_used: "?step weighted w t u \<Longrightarrow> ?covered t \<Longrightarrow>
    ?step used w t u" for w t u
  proof (induction rule: step_on.induct)
    case (on_rule r w gamma)
    from in_rules_of[OF on_rule(1), unfolded all_rules] on_rule show ?case
      by (intro step_on.on_rule only_used_fire[OF _ _ _ _ checked, of r gamma])
  qed (blast intro: step_on.intros dest: parts)+
  have "?covered u" if step: "?step used w t u" and "?covered t" for w t u
    using that(2) fitting step_within[OF _ step, of rules reached] step_obeys[OF _ step, of rules]
    unfolding in_reach_def list_all_iff by meson
  moreover have "set (rules_of used) \<subseteq> set rules" using fitting
    by (force simp: rules_of_def)
  ultimately show ?thesis using by_used
    unfolding restriction_def simulated_def weighted_step_def all_rules by blast
qed

subsection \<open>The terms that are in reach\<close>

text \<open>If rules are left out only because they never fire, no term is out of reach.\<close>

lemma all_in_reach: "in_reach rules (\<lambda>_. True) [] t"
  by (simp add: in_reach_def) (induction t; simp)

lemma basic_in_reach: "open_basic rules t \<Longrightarrow> headed_in reached t \<Longrightarrow>
  in_reach rules reached guards t"
  unfolding open_basic_def has_base_type_def in_reach_def list_all_iff headed_in_elim
  by (metis data_obeys data_within within.simps(1))

theorem start_in_reach:
  assumes "list_all (headed_in reached) start" "open_basic rules t" "starts_with start t"
  shows "in_reach rules reached guards t"
proof (rule basic_in_reach[OF assms(2)])
  have "head (head t) = head t" by (induction t) simp_all
  with assms(1, 3) show "headed_in reached t"
    unfolding list_all_iff starts_with_def headed_in_def by metis
qed

definition may_start :: "symbol_set \<Rightarrow> rule \<Rightarrow> bool" where
  "may_start reached r \<longleftrightarrow> first_order (type_of (head (lhs r))) \<longrightarrow>
    headed_in reached (lhs r)"

theorem all_basic_in_reach:
  assumes "list_all (may_start reached) rules" "open_basic rules t"
  shows "in_reach rules reached guards t"
proof (rule basic_in_reach[OF assms(2)])
  from assms(2) obtain f a where "head t = Sym f a" "first_order a"
    using open_data_head by (fastforce simp: open_basic_def has_base_type_def)
  with assms show "headed_in reached t"
    by (auto simp: list_all_iff may_start_def open_basic_def defined_def headed_in_def)
qed

ML_file \<open>usage.ML\<close>

method_setup by_roles =
  \<open>Attrib.thms >> (fn sets => fn ctxt => SIMPLE_METHOD' (Usage.roles_tac ctxt sets))\<close>
  "check the role of each rule, given the definitions of the sets of symbols"

method_setup by_reach =
  \<open>Attrib.thms >> (fn sets => fn ctxt => SIMPLE_METHOD' (Usage.reach_tac ctxt sets))\<close>
  "check that the heads of basic terms are reached, given the definition of that set"

end
