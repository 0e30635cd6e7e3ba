theory Normalising
  imports Instances
begin

section \<open>A term reaches a normal form, or costs for ever\<close>

text \<open>That holds under innermost rewriting, if the rules of weight 0 cannot loop on their own.
  A
  ranking of the calls that they define shows that: it lists a symbol, a number of arguments, and
  the rank of such calls. All others have rank 0.\<close>

type_synonym ranking = "(term \<times> nat \<times> nat) list"

fun rank_of :: "ranking \<Rightarrow> term \<Rightarrow> nat \<Rightarrow> nat" where
  "rank_of [] _ _ = 0"
| "rank_of ((g, m, k) # tail) f n = (if g = f \<and> m = n then k else rank_of tail f n)"

abbreviation call_rank :: "ranking \<Rightarrow> term \<Rightarrow> nat" where
  "call_rank ranks t \<equiv> rank_of ranks (head t) (arity t)"

fun is_unranked :: "ranking \<Rightarrow> term \<Rightarrow> bool" where
  "is_unranked ranks (s \<cdot> v) \<longleftrightarrow>
    call_rank ranks (s \<cdot> v) = 0 \<and> is_unranked ranks s \<and> is_unranked ranks v"
| "is_unranked ranks t \<longleftrightarrow> call_rank ranks t = 0"

text \<open>Each call in the term is below the left-hand side: it has a lower rank, or it is smaller
  in
  every instance and its arguments take no free step.\<close>

primrec descends :: "ranking \<Rightarrow> term \<Rightarrow> term \<Rightarrow> bool" where
  "descends ranks l (Sym f a) \<longleftrightarrow> call_rank ranks (Sym f a) < call_rank ranks l"
| "descends ranks l (Var x a) \<longleftrightarrow> Var x a \<in> set (open_variables l)"
| "descends ranks l (Bound _ _) \<longleftrightarrow> False"
| "descends ranks l (Lam _ _) \<longleftrightarrow> True"
| "descends ranks l (s \<cdot> v) \<longleftrightarrow>
    descends ranks l s \<and> descends ranks l v \<and> is_headed s \<and>
      call_rank ranks s = 0 \<and>
    (call_rank ranks (s \<cdot> v) < call_rank ranks l \<or>
      call_rank ranks (s \<cdot> v) \<le> call_rank ranks l \<and>
      is_unranked ranks s \<and> is_unranked ranks v \<and> is_smaller (s \<cdot> v) l)"

fun is_ranked :: "ranking \<Rightarrow> rule \<times> nat \<Rightarrow> bool" where
  "is_ranked ranks (r, w) \<longleftrightarrow> keeps_type r \<and>
    (if w = 0 then 0 < call_rank ranks (lhs r) \<and> descends ranks (lhs r) (rhs r) else True)"

definition normalises :: "setting \<Rightarrow> bool" where
  "normalises P \<longleftrightarrow>
    (\<forall>t a. typed [] t a \<longrightarrow> reaches P t 0 (\<lambda>u. ready_at P u a))"

lemma normalisesD: "normalises P \<Longrightarrow> typed [] t a \<Longrightarrow>
  reaches P t 0 (\<lambda>u. ready_at P u a)"
  by (simp add: normalises_def)

locale ranked_setting =
  fixes P ranks constructors inspected listed
  assumes innermost: "strategy_of P = Innermost"
    and survey: "surveyed P constructors inspected listed"
    and ranked: "\<And>entry. entry \<in> set (weighted_of P) \<Longrightarrow>
      is_ranked ranks entry"
begin

abbreviation normal where "normal \<equiv> normal_form (rules_in P)"

definition parts_normal :: "term \<Rightarrow> bool" where
  "parts_normal t \<longleftrightarrow>
    (\<forall>s v. t = s \<cdot> v \<longrightarrow> normal s \<and> normal v)"

definition is_below :: "(term \<times> term) set" where
  "is_below = measures [call_rank ranks, nodes]"

text \<open>The term reaches one in the result, or else takes a step that costs something.\<close>

definition settles :: "term \<Rightarrow> (term \<Rightarrow> bool) \<Rightarrow> bool" where
  "settles t result \<longleftrightarrow>
    (\<exists>w u. reduction (step_in P) w t u \<and> (0 < w \<or> result u))"

lemma settles_here: "result t \<Longrightarrow> settles t result"
  unfolding settles_def by (blast intro: reduction_none)

lemma settles_after: "step_in P w t u \<Longrightarrow> 0 < w \<or>
  settles u result \<Longrightarrow> settles t result"
  unfolding settles_def by (metis add_gr_0 reduction_more reduction_none)

lemma settles_within:
  assumes "is_context C" "settles t inside" "\<And>u. inside u \<Longrightarrow>
    settles (C u) result"
  shows "settles (C t) result"
proof -
  from assms(2) obtain w u where "reduction (step_in P) w t u" and either: "0 < w \<or> inside u"
    by (auto simp: settles_def)
  then have first: "reduction (step_in P) w (C t) (C u)" using reduction_in_context assms(1) by
    blast
  from either assms(3)[of u] first reduction_trans[OF first] show ?thesis
    unfolding settles_def by (metis add_gr_0)
qed

lemma settles_parts:
  assumes "settles s first" "settles v second"
    and "\<And>s v. first s \<Longrightarrow> second v \<Longrightarrow>
      settles (s \<cdot> v) result"
  shows "settles (s \<cdot> v) result"
  by (rule settles_within[OF context_function[OF context_hole] assms(1)],
    rule settles_within[OF context_argument[OF context_hole] assms(2)], rule assms(3))

lemma normal_parts: "normal (s \<cdot> v) \<Longrightarrow> normal s \<and> normal v"
  by (rule evaluated_parts[of Innermost, unfolded evaluated.simps])

lemma call_on_normal: "is_headed t \<Longrightarrow> parts_normal t \<Longrightarrow>
  call_on normal t"
  by (induction t) (auto simp: parts_normal_def call_on_simps dest: normal_parts)

lemma variable_normal:
  assumes "x \<in> set (open_variables l)" "is_headed l" "parts_normal (instantiate gamma l)"
  shows "normal (instantiate gamma x)"
proof -
  have "x \<in> set (open_variables t) \<Longrightarrow>
    normal (instantiate gamma t) \<Longrightarrow> ?thesis" for t
    by (induction t) (auto dest: normal_parts)
  with assms show ?thesis by (cases l) (auto simp: parts_normal_def)
qed

text \<open>What a term whose parts are normal can do.\<close>

lemma root_cases:
  assumes parts: "parts_normal t"
  obtains (normal) "normal t"
  | (costly) w u where "step_in P w t u" "0 < w"
  | (free) r gamma where "step_in P 0 t (instantiate gamma (rhs r))" "t = instantiate gamma (lhs r)"
      "is_headed (lhs r)" "0 < call_rank ranks (lhs r)" "descends ranks (lhs r) (rhs r)"
proof (cases "reducible (rules_in P) t")
  case True
  then show thesis
  proof cases
    case (reducible_rule r gamma)
    then obtain w where entry: "(r, w) \<in> set (weighted_of P)" by (force simp: rules_of_def)
    have call: "is_headed (lhs r)" using lhs_is_headed[OF survey] reducible_rule by blast
    with reducible_rule parts entry have "step_in P w t (instantiate gamma (rhs r))"
      by (auto simp: step_in_def weighted_step_def innermost call_instantiate
        intro!: on_rule call_on_normal)
    with ranked[OF entry] call reducible_rule(1) costly free[of gamma r] show thesis
      by (cases "w = 0") auto
  next
    case (reducible_beta a body v)
    with parts have "step_in P 1 t (opened v body)"
      unfolding step_in_def weighted_step_def innermost by (simp only:, intro on_beta)
        (simp add: parts_normal_def)
    then show thesis by (rule costly) simp
  qed (use parts in \<open>auto simp: parts_normal_def normal_form_def\<close>)
qed (simp add: normal normal_form_def)

lemma unranked_settles:
  assumes "parts_normal t" "call_rank ranks t = 0"
  shows "settles t (\<lambda>u. normal u \<and> u = t)"
  using assms(1) by (cases rule: root_cases)
    (use assms(2) in \<open>auto simp: call_instantiate intro: settles_here settles_after\<close>)

text \<open>What is known of the normal form of a part of a right-hand side.\<close>

definition follows :: "(nat \<Rightarrow> simple_type \<Rightarrow> term) \<Rightarrow>
  term \<Rightarrow> term \<Rightarrow> bool" where
  "follows gamma t u \<longleftrightarrow> normal u \<and>
    (is_headed t \<longrightarrow> call_rank ranks t = 0 \<longrightarrow> head u = head t \<and>
      arity u = arity t) \<and>
    (is_unranked ranks t \<longrightarrow> u = instantiate gamma t)"

lemma call_follows:
  assumes "parts_normal c" "head c = head t" "arity c = arity t" "settles c normal"
    and "is_unranked ranks t \<Longrightarrow> c = instantiate gamma t"
  shows "settles c (follows gamma t)"
proof (cases "call_rank ranks t = 0")
  case True
  with assms unranked_settles[of c] show ?thesis unfolding settles_def follows_def by metis
next
  case False
  then have "\<not> is_unranked ranks t" by (cases t) simp_all
  with False assms(4) show ?thesis by (simp add: settles_def follows_def)
qed

lemma right_side_settles:
  assumes call: "is_headed l" and parts: "parts_normal (instantiate gamma l)"
    and lower: "\<And>d. (d, instantiate gamma l) \<in> is_below \<Longrightarrow>
      parts_normal d \<Longrightarrow> settles d normal"
  shows "descends ranks l t \<Longrightarrow> settles (instantiate gamma t) (follows gamma t)"
proof (induction t)
  case (Sym f a)
  then show ?case
    by (intro call_follows lower)
      (simp_all add: parts_normal_def is_below_def call_instantiate call)
next
  case (Var x a)
  then show ?case using variable_normal[OF _ call parts, of "Var x a"]
    by (intro settles_here) (simp add: follows_def)
next
  case (App s v)
  have "settles (s' \<cdot> v') (follows gamma (s \<cdot> v))"
    if "follows gamma s s'" "follows gamma v v'" for s' v'
  proof -
    have "(s' \<cdot> v', instantiate gamma l) \<in> is_below"
      using that App.prems smaller_instance[of "s \<cdot> v" l gamma]
      by (auto simp: follows_def is_below_def call_instantiate call simp del: nodes.simps)
    with that App.prems show ?thesis
      by (intro call_follows lower) (auto simp: follows_def parts_normal_def)
  qed
  with App show ?case by (auto intro: settles_parts)
next
  case (Lam a body)
  show ?case
    by (rule settles_here) (simp add: follows_def instantiate_binders normal_unless_call[OF survey])
qed simp

lemma call_settles: "parts_normal c \<Longrightarrow> settles c normal"
proof (induction c rule: wf_induct_rule[OF wf_measures[of "[call_rank ranks, nodes]"]])
  case (1 c)
  from \<open>parts_normal c\<close> show ?case
  proof (cases rule: root_cases)
    case (free r gamma)
    with 1 have "settles (instantiate gamma (rhs r)) (follows gamma (rhs r))"
      by (intro right_side_settles[of "lhs r"]) (unfold is_below_def, blast+)
    then have "settles (instantiate gamma (rhs r)) normal" unfolding settles_def follows_def by
      blast
    with free(1) show ?thesis by (blast intro: settles_after)
  qed (blast intro: settles_here settles_after)+
qed

lemma term_settles: "settles t normal"
proof (induction t)
  case (App s v)
  then show ?case by (rule settles_parts) (simp add: call_settles parts_normal_def)
qed (simp_all add: call_settles parts_normal_def)

theorem ranked_normalises: "normalises P"
proof -
  have "costs_for_ever P t"
    if "\<forall>w u. reduction (step_in P) w t u \<longrightarrow> \<not> normal u" for t
    using that
  proof (coinduction arbitrary: t)
    case (costs_for_ever t)
    with term_settles[of t] show ?case unfolding settles_def by (blast dest: reduction_trans)
  qed
  moreover have "reduction (step_in P) w t u \<Longrightarrow> typed [] t a \<Longrightarrow>
    typed [] u a" for w t u a
    by (erule reduction_typed) (auto dest: ranked)
  ultimately show ?thesis
    unfolding normalises_def reaches_def run_def ready_at_def innermost evaluated.simps by blast
qed

end

corollary normalising_by:
  assumes "P = Setting Innermost weighted scale" "surveyed P constructors inspected listed"
    and "list_all (is_ranked ranks) weighted"
  shows "normalises P"
  using assms
  by (intro ranked_setting.ranked_normalises[of P ranks constructors inspected listed])
    (simp add: ranked_setting_def list_all_iff del: is_ranked.simps)

end
