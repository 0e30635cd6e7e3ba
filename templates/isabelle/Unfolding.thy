theory Unfolding
  imports Reductions
begin

section \<open>What every certificate needs, whichever bounds it proves\<close>

lemma list_all_rules:
  "list_all P []" "P x \<Longrightarrow> list_all P xs \<Longrightarrow> list_all P (x # xs)"
  by simp_all

lemma list_all_parts:
  "list_all P (x # xs) \<Longrightarrow> P x" "list_all P (x # xs) \<Longrightarrow> list_all P xs"
  by simp_all

lemma list_all_members: "xs \<equiv> ys \<Longrightarrow> list_all (\<lambda>x. x \<in> set xs) ys"
  by (simp add: list_all_iff)

lemma steps_weighted:
  "weighted = unit_weights rules \<Longrightarrow> steps rules n t u \<Longrightarrow>
    reduction (weighted_step CallByValue weighted) n t u"
  by (simp add: steps_iff_reduction)

lemma infinite_weighted:
  "weighted = unit_weights rules \<Longrightarrow> has_infinite_reduction rules t \<Longrightarrow>
    diverges (weighted_step CallByValue weighted) t"
  by (simp add: infinite_iff_diverges)

text \<open>The number of a symbol.\<close>

fun position :: "term \<Rightarrow> nat" where
  "position (Sym f _) = f"
| "position _ = 0"

text \<open>The cost falls from m to n by the weight, as a certificate writes that.\<close>

definition lowers :: "nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> bool" where
  "lowers w m n \<longleftrightarrow> n + w \<le> m"

lemma lowers_rules:
  "n \<le> m \<Longrightarrow> lowers 0 m n" "n < m \<Longrightarrow> lowers 1 m n"
  "n + numeral k \<le> m \<Longrightarrow> lowers (numeral k) m n"
  by (simp_all add: lowers_def)

lemma all_weigh_rules:
  "all_weigh []" "all_weigh ((r, 1) # rest) = all_weigh rest"
  "all_weigh ((r, numeral k) # rest) = all_weigh rest"
  by (simp_all add: all_weigh_def Suc_le_eq)

ML_file \<open>unfolding.ML\<close>

method_setup unfold_lists = \<open>Scan.succeed (SIMPLE_METHOD' o Unfolding.listing_tac)\<close>
  "show a fact about the lists of rules, without looking into a rule"

method_setup by_theorems =
  \<open>Attrib.thms >> (fn theorems => fn ctxt =>
    SIMPLE_METHOD' (Unfolding.claims_tac ctxt theorems))\<close>
  "show a conjunction of claims, each of which is one of the theorems"

method_setup all_shown =
  \<open>Attrib.thms >> (fn lemmas => fn ctxt =>
    SIMPLE_METHOD' (Unfolding.all_shown_tac ctxt lemmas))\<close>
  "show a property throughout a list, from a lemma for each element"

end
