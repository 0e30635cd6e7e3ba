theory Occurrences
  imports Reductions
begin

section \<open>Which defined symbols occur in a term, and inside which calls\<close>

text \<open>Steps by suitable rules keep both within limits. Nothing here depends on a
  model.\<close>

text \<open>A set of symbols, by their numbers.\<close>

type_synonym symbol_set = "nat \<Rightarrow> bool"

definition headed_in :: "symbol_set \<Rightarrow> term \<Rightarrow> bool" where
  "headed_in S t \<longleftrightarrow>
    (case head t of Sym f _ \<Rightarrow> S f | _ \<Rightarrow> False)"

fun occurs :: "term \<Rightarrow> nat \<Rightarrow> simple_type \<Rightarrow> bool" where
  "occurs (Var y b) x a \<longleftrightarrow> y = x \<and> b = a"
| "occurs (s \<cdot> u) x a \<longleftrightarrow> occurs s x a \<or> occurs u x a"
| "occurs (Lam _ body) x a \<longleftrightarrow> occurs body x a"
| "occurs _ x a \<longleftrightarrow> False"

text \<open>Each symbol is in the set, and each free variable is known.\<close>

primrec made_of :: "symbol_set \<Rightarrow> (nat \<Rightarrow> simple_type \<Rightarrow>
  bool) \<Rightarrow> term \<Rightarrow> bool" where
  "made_of S known (Sym f _) \<longleftrightarrow> S f"
| "made_of S known (Var x a) \<longleftrightarrow> known x a"
| "made_of S known (Bound _ _) \<longleftrightarrow> True"
| "made_of S known (s \<cdot> u) \<longleftrightarrow> made_of S known s \<and> made_of S known u"
| "made_of S known (Lam _ body) \<longleftrightarrow> made_of S known body"

text \<open>A rule whose head is in the set brings in no symbol from outside it.\<close>

definition keeps_within :: "symbol_set \<Rightarrow> rule \<Rightarrow> bool" where
  "keeps_within S r \<longleftrightarrow> headed_in (\<lambda>_. True) (lhs r) \<and>
    (if headed_in S (lhs r) then made_of S (occurs (lhs r)) (rhs r) else True)"

text \<open>The arguments of a guarded symbol hold no defined symbols but the allowed ones.\<close>

datatype guard = Guard (guarded: symbol_set) (allowed: symbol_set)

text \<open>A symbol that is still to get an argument.\<close>

definition is_operator :: "term \<Rightarrow> bool" where
  "is_operator t \<longleftrightarrow> headed_in (\<lambda>_. True) t \<and>
    parameters (type_of t) \<noteq> 0"

text \<open>An instance of a right-hand side obeys the guard, if that of the left side l
  does.\<close>

fun built_to_obey :: "guard \<Rightarrow> term \<Rightarrow> term \<Rightarrow> bool" where
  "built_to_obey g l (Var x a) \<longleftrightarrow> occurs l x a"
| "built_to_obey g l (s \<cdot> u) \<longleftrightarrow>
    built_to_obey g l s \<and> built_to_obey g l u \<and> is_operator s \<and>
    (if headed_in (guarded g) s
      then made_of (allowed g) (\<lambda>x a. headed_in (guarded g) l \<and>
        occurs l x a) u else True)"
| "built_to_obey g l (Lam _ _) \<longleftrightarrow> False"
| "built_to_obey g l _ \<longleftrightarrow> True"

definition keeps_guard :: "guard \<Rightarrow> rule \<Rightarrow> bool" where
  "keeps_guard g r \<longleftrightarrow>
    keeps_within (allowed g) r \<and> \<not> is_operator (lhs r) \<and>
      built_to_obey g (lhs r) (rhs r)"

text \<open>Each defined symbol of the term is in the set.\<close>

fun within :: "rule list \<Rightarrow> symbol_set \<Rightarrow> term \<Rightarrow> bool" where
  "within rules S (Sym f a) \<longleftrightarrow> (defined rules (Sym f a) \<longrightarrow> S f)"
| "within rules S (s \<cdot> u) \<longleftrightarrow> within rules S s \<and> within rules S u"
| "within rules S (Lam _ body) \<longleftrightarrow> within rules S body"
| "within rules S _ \<longleftrightarrow> True"

text \<open>The term is first order, and the guard holds at each of its calls.\<close>

fun obeys :: "rule list \<Rightarrow> guard \<Rightarrow> term \<Rightarrow> bool" where
  "obeys rules g (s \<cdot> u) \<longleftrightarrow>
    obeys rules g s \<and> obeys rules g u \<and> is_operator s \<and>
    (headed_in (guarded g) s \<longrightarrow> within rules (allowed g) u)"
| "obeys rules g (Lam _ _) \<longleftrightarrow> False"
| "obeys rules g _ \<longleftrightarrow> True"

lemma headed_in_elim: "headed_in S t \<longleftrightarrow>
  (\<exists>f a. head t = Sym f a \<and> S f)"
  by (simp add: headed_in_def split: term.split)

lemma headed_in_function [simp]: "headed_in S (s \<cdot> u) \<longleftrightarrow> headed_in S s"
  by (simp add: headed_in_def)

lemma instance_spine:
  "head t = Sym f a \<Longrightarrow>
    head (instantiate gamma t) = head t \<and> type_of (instantiate gamma t) = type_of t"
  by (induction t) auto

lemma headed_instance:
  assumes "headed_in T t"
  shows "headed_in S (instantiate gamma t) \<longleftrightarrow> headed_in S t"
    and "is_operator (instantiate gamma t) \<longleftrightarrow> is_operator t"
  using assms by (auto simp: headed_in_elim is_operator_def instance_spine)

lemma within_head: "within rules S t \<Longrightarrow> head t = Sym f a \<Longrightarrow>
  defined rules t \<Longrightarrow> S f"
  by (induction t) (auto simp: defined_def)

lemma within_open:
  "within rules S v \<Longrightarrow> within rules S body \<Longrightarrow>
    within rules S (replace (opening_leaf v) d body)"
  by (induction body arbitrary: d) auto

lemma within_image:
  "occurs t x a \<Longrightarrow>
    within rules S (replace (instance_leaf gamma) d t) \<Longrightarrow> within rules S (gamma x a)"
  by (induction t arbitrary: d) auto

lemma within_instance:
  "made_of S known t \<Longrightarrow> (\<And>x a. known x a \<Longrightarrow>
    within rules S (gamma x a)) \<Longrightarrow>
    within rules S (replace (instance_leaf gamma) d t)"
  by (induction t arbitrary: d) auto

lemma obeys_image:
  "occurs t x a \<Longrightarrow> obeys rules g (instantiate gamma t) \<Longrightarrow>
    obeys rules g (gamma x a)"
  by (induction t) (auto simp: instantiate_def)

lemma guarded_image:
  "headed_in (guarded g) t \<Longrightarrow> occurs t x a \<Longrightarrow>
    obeys rules g (instantiate gamma t) \<Longrightarrow>
    within rules (allowed g) (gamma x a)"
proof (induction t)
  case (App s u)
  then show ?case using within_image[of u x a rules "allowed g" gamma 0, folded instantiate_def]
    by (auto simp: headed_instance)
qed (simp_all add: headed_in_def)

lemma obeys_instance:
  assumes redex: "obeys rules g (instantiate gamma l)"
  shows "built_to_obey g l t \<Longrightarrow> obeys rules g (instantiate gamma t)"
proof (induction t)
  case (App s u)
  then have "headed_in (\<lambda>_. True) s" by (simp add: is_operator_def)
  moreover have "within rules (allowed g) (instantiate gamma u)" if "headed_in (guarded g) s"
    using App.prems that guarded_image[OF _ _ redex] unfolding instantiate_def
    by (intro within_instance[where known = "\<lambda>x a. headed_in (guarded g) l \<and>
      occurs l x a"]) auto
  ultimately show ?case using App by (simp add: headed_instance)
next
  case (Bound i a)
  show ?case by (simp add: instantiate_def)
qed (simp_all add: obeys_image[OF _ redex])

lemma redex_head:
  assumes "r \<in> set rules" "headed_in (\<lambda>_. True) (lhs r)"
    and "within rules S (instantiate gamma (lhs r))"
  shows "headed_in S (lhs r)"
  using assms(1, 2) within_head[OF assms(3)]
  by (fastforce simp: headed_in_elim defined_def instance_spine)

theorem step_within:
  assumes closed: "\<And>r w. (r, w) \<in> set used \<Longrightarrow>
    r \<in> set rules \<and> keeps_within S r"
  shows "step_on ready used w t u \<Longrightarrow> within rules S t \<Longrightarrow>
    within rules S u"
proof (induction rule: step_on.induct)
  case (on_rule r w gamma)
  with closed[OF on_rule(1)] have "made_of S (occurs (lhs r)) (rhs r)"
    using redex_head[OF _ _ on_rule.prems] by (simp add: keeps_within_def)
  with on_rule.prems show ?case unfolding instantiate_def
    by (elim within_instance) (rule within_image)
qed (simp_all add: opened_def within_open)

theorem step_obeys:
  assumes kept: "\<And>r w. (r, w) \<in> set used \<Longrightarrow>
    r \<in> set rules \<and> keeps_guard g r"
  shows "step_on ready used w t u \<Longrightarrow>
    obeys rules g t \<Longrightarrow> obeys rules g u \<and>
    (is_operator t \<longrightarrow> head u = head t \<and> type_of u = type_of t)"
proof (induction rule: step_on.induct)
  case (on_rule r w gamma)
  from kept[OF on_rule(1)] show ?case
    by (simp add: keeps_guard_def keeps_within_def obeys_instance[OF on_rule.prems]
        headed_instance[of "\<lambda>_. True"])
next
  case (on_function w s s' t)
  then show ?case by (simp add: is_operator_def headed_in_def)
next
  case (on_argument w t t' s)
  have "within rules (allowed g) t \<Longrightarrow> within rules (allowed g) t'"
    by (rule step_within[OF _ on_argument.hyps])
      (use kept in \<open>simp_all add: keeps_guard_def\<close>)
  with on_argument show ?case by auto
qed simp

lemma constructor_within: "call_on_open_data rules d \<Longrightarrow>
  \<not> defined rules d \<Longrightarrow> within rules S (head d)"
  by (induction rule: call_on_open_data.induct) (auto simp: defined_def)

lemma data_within: "call_on_open_data rules d \<Longrightarrow>
  within rules S (head d) \<Longrightarrow> within rules S d"
  by (induction rule: call_on_open_data.induct) (auto simp: constructor_within)

lemma data_obeys: "call_on_open_data rules t \<Longrightarrow> typed [] t b \<Longrightarrow>
  obeys rules g t"
proof -
  have symbol: "call_on_open_data rules s \<Longrightarrow> headed_in (\<lambda>_. True) s" for s
    by (induction rule: call_on_open_data.induct) (simp_all add: headed_in_def)
  show "call_on_open_data rules t \<Longrightarrow> typed [] t b \<Longrightarrow> obeys rules g t"
    by (induction arbitrary: b rule: call_on_open_data.induct)
      (auto simp: typed_simps is_operator_def symbol typed_type_of data_within constructor_within)
qed

end
