theory Differences
  imports Laws
begin

section \<open>Truncated differences and comparisons, and the laws that a certificate cites\<close>

text \<open>The difference, or 0 if b is larger.\<close>

definition monus :: "nat \<Rightarrow> nat \<Rightarrow> nat" where
  "monus a b = a - b"

definition is_less :: "nat \<Rightarrow> nat \<Rightarrow> nat" where
  "is_less a b = (if a < b then 1 else 0)"

lemma law_monus_above: "monus a b + b \<ge> a" by (simp add: monus_def)
lemma law_monus_below: "a \<ge> monus a b" by (simp add: monus_def)
lemma law_monus_exact: "a \<ge> b \<Longrightarrow> a \<ge> monus a b + b" by (simp add: monus_def)
lemma law_monus_zero: "b \<ge> a \<Longrightarrow> 0 \<ge> monus a b" by (simp add: monus_def)

lemma law_less_true: "b \<ge> a + 1 \<Longrightarrow> is_less a b \<ge> 1"
  by (simp add: is_less_def)
lemma law_less_false: "a \<ge> b \<Longrightarrow> 0 \<ge> is_less a b" by (simp add: is_less_def)
lemma law_less_one: "1 \<ge> is_less a b" by (simp add: is_less_def)

lemma is_less_monotone: "b \<ge> c \<Longrightarrow> is_less a b \<ge> is_less a c"
  by (simp add: is_less_def)

end
