theory Decrease
  imports Strategies Monotonicity
begin

section \<open>What it means that a rule decreases, under either strategy\<close>

text \<open>Whether a variable occurs outside every abstraction. Only then is its image
  evaluated.\<close>

fun exposed :: "term \<Rightarrow> term \<Rightarrow> bool" where
  "exposed v (Var x a) \<longleftrightarrow> v = Var x a"
| "exposed v (s \<cdot> u) \<longleftrightarrow> exposed v s \<or> exposed v u"
| "exposed v _ \<longleftrightarrow> False"

context model
begin

text \<open>The cost number is larger by at least w, and nothing else is smaller.\<close>

definition greater where
  "greater w a X C Y D \<longleftrightarrow>
    aboves (sizes a) X Y \<and> aboves (costs a) C D \<and>
      number_of (D 0) + w \<le> number_of (C 0)"

lemma greater_zero:
  "aboves (sizes a) X Y \<Longrightarrow> aboves (costs a) C D \<Longrightarrow>
    greater 0 a X C Y D"
  by (auto simp: greater_def)

lemma greater_between:
  assumes "aboves (costs a) B C" "greater w a X C Y D" "aboves (costs a) D E"
  shows "greater w a X B Y E"
proof -
  have "aboves (costs a) B E" using assms unfolding greater_def by (meson aboves_trans)
  with assms show ?thesis by (auto simp: greater_def)
qed

text \<open>What a left-hand side may claim. Under innermost reduction a call inside it may be
  stuck, and then has no cost to spend, so only the last stage of its head counts.\<close>

fun left_costs :: "strategy \<Rightarrow> term \<Rightarrow> valuation \<Rightarrow>
  valuation \<Rightarrow> tuple" where
  "left_costs Innermost (f \<cdot> u) rho sigma =
    apply_costs (type_of u) (rest (costs_of (\<lambda>_ _. True) f rho sigma))
      (size_of u rho) (rest (costs_of (\<lambda>_ _. True) u rho sigma))"
| "left_costs _ l rho sigma = costs_of unwaived l rho sigma"

text \<open>Monotone valuations, in which the variables whose images are evaluated are free.\<close>

definition admissible ::
  "term \<Rightarrow> valuation \<Rightarrow> valuation \<Rightarrow> bool" where
  "admissible l rho sigma \<longleftrightarrow>
    valuation_above sizes rho rho \<and> valuation_above (\<lambda>a. costs a) sigma sigma \<and>
    (\<forall>x a. exposed (Var x a) l \<longrightarrow> sigma (Var x a) 0 = number 0)"

fun rule_decreases :: "strategy \<Rightarrow> rule \<times> nat \<Rightarrow> bool" where
  "rule_decreases s (r, w) \<longleftrightarrow>
    (\<exists>a f b. typed [] (lhs r) a \<and> typed [] (rhs r) a \<and> head (lhs r) =
      Sym f b \<and> (\<forall>rho sigma. admissible (lhs r) rho sigma \<longrightarrow>
      greater w a (size_of (lhs r) rho) (left_costs s (lhs r) rho sigma) (size_of (rhs r) rho)
      (costs_of unwaived (rhs r) rho sigma)))"

lemmas rule_decreases_def [simp del] = rule_decreases.simps

end

text \<open>A redex has what its left-hand side claims, whichever of its subterms are
  waived.\<close>

lemma (in monotone_model) left_costs_below:
  assumes typing: "typed [] l b" and "head l = Sym f c" "\<not> waived 0 l"
    and "s = CallByValue \<Longrightarrow> waived = unwaived"
    and monotone: "sizes_above rho rho" "costs_above sigma sigma"
  shows "aboves (costs b) (costs_of waived l rho sigma) (left_costs s l rho sigma)"
proof (cases "s = Innermost \<and> (\<exists>t u. l = t \<cdot> u)")
  case True
  with typing obtain t u a where l: "s = Innermost" "l = t \<cdot> u"
    and t: "typed [] t (a \<rightarrow> b)" and u: "typed [] u a" by (auto simp: typed_simps)
  note below = costs_above[OF _ _ monotone(1, 1, 1, 2, 2, 2), unfolded aboves.simps]
  have "aboves (costs b) (apply_costs a (rest (costs_of waived t rho sigma)) (size_of u rho)
      (rest (costs_of waived u rho sigma))) (left_costs s l rho sigma)"
    unfolding l left_costs.simps typed_type_of[OF u]
    by (intro apply_costs_above size_above[OF u] monotone below[OF t, THEN conjunct2]
        below[OF u, THEN conjunct2] TrueI)
  with below[OF t, of waived waived] below[OF u, of waived waived] assms(3) show ?thesis
    by (auto simp: l typed_type_of[OF u] simp del: cost_functions.simps left_costs.simps)
next
  case False
  with assms(2-4) have "costs_of waived l rho sigma = costs_of unwaived l rho sigma"
    "left_costs s l rho sigma = costs_of unwaived l rho sigma"
    by (cases s; cases l; simp)+
  then show ?thesis by (simp only:) (rule costs_above[OF typing _ monotone(1, 1, 1, 2, 2, 2)])
qed

end
