theory Runs
  imports Reductions
begin

section \<open>Runs: reductions that cost at least so much, put together step by step\<close>

text \<open>A system and its strategy. Costs are multiplied by the scale, so that half a square
  needs no
  division.\<close>

datatype setting =
  Setting (strategy_of: strategy) (weighted_of: "(rule \<times> nat) list") (scale_of: nat)

definition step_in :: "setting \<Rightarrow> weighted_relation" where
  "step_in P = weighted_step (strategy_of P) (weighted_of P)"

text \<open>The result of a run of which only the cost matters.\<close>

definition any_result :: "term \<Rightarrow> bool" where
  "any_result t \<longleftrightarrow> True"

text \<open>A term with one hole, which lies below no abstraction.\<close>

inductive is_context :: "(term \<Rightarrow> term) \<Rightarrow> bool" where
  context_hole: "is_context (\<lambda>hole. hole)"
| context_function: "is_context C \<Longrightarrow> is_context (\<lambda>hole. C hole \<cdot> t)"
| context_argument: "is_context C \<Longrightarrow> is_context (\<lambda>hole. s \<cdot> C hole)"

lemma context_compose:
  "is_context C \<Longrightarrow> is_context D \<Longrightarrow>
    is_context (\<lambda>hole. C (D hole))"
  by (induction rule: is_context.induct) (auto intro: is_context.intros)

lemma step_in_context:
  "is_context C \<Longrightarrow> step_in P w t u \<Longrightarrow> step_in P w (C t) (C u)"
  unfolding step_in_def weighted_step_def
  by (induction rule: is_context.induct) (auto intro: on_function on_argument)

lemma reduction_in_context:
  "reduction (step_in P) n t u \<Longrightarrow> is_context C \<Longrightarrow>
    reduction (step_in P) n (C t) (C u)"
  by (induction rule: reduction.induct) (blast intro: reduction.intros step_in_context)+

text \<open>The term goes on costing for ever.\<close>

coinductive costs_for_ever :: "setting \<Rightarrow> term \<Rightarrow> bool" for P where
  "reduction (step_in P) w t u \<Longrightarrow> 0 < w \<Longrightarrow>
    costs_for_ever P u \<Longrightarrow>
    costs_for_ever P t"

lemma for_ever_after:
  "costs_for_ever P u \<Longrightarrow> reduction (step_in P) w t u \<Longrightarrow>
    costs_for_ever P t"
  by (erule costs_for_ever.cases) (auto intro: costs_for_ever.intros[OF reduction_trans])

lemma for_ever_in_context:
  assumes "is_context C"
  shows "costs_for_ever P t \<Longrightarrow> costs_for_ever P (C t)"
  by (coinduction arbitrary: t) (blast elim: costs_for_ever.cases intro: reduction_in_context assms)

lemma for_ever_costs:
  "costs_for_ever P t \<Longrightarrow> \<exists>w u. reduction (step_in P) w t u \<and> n \<le> w"
proof (induction n arbitrary: t)
  case (Suc n)
  from Suc.prems obtain v next_term where "reduction (step_in P) v t next_term" "0 < v"
    and "costs_for_ever P next_term" by (blast elim: costs_for_ever.cases)
  moreover from Suc.IH[OF this(3)] obtain w u where "reduction (step_in P) w next_term u"
    "n \<le> w"
    by blast
  ultimately show ?case by (intro exI[of _ "v + w"] exI[of _ u]) (auto intro: reduction_trans)
qed (blast intro: reduction_none)

text \<open>The term reaches one in the result, and then the cost with what is paid already is at
  least
  the goal; or else it goes on costing for ever.\<close>

definition run :: "setting \<Rightarrow> nat \<Rightarrow> (term \<Rightarrow> bool) \<Rightarrow>
  term \<Rightarrow> nat \<Rightarrow> bool" where
  "run P goal result t so_far \<longleftrightarrow> costs_for_ever P t \<or>
    (\<exists>w u. reduction (step_in P) w t u \<and> goal \<le> so_far + scale_of P * w \<and>
      result u)"

text \<open>What a lemma of the evidence says.\<close>

definition reaches :: "setting \<Rightarrow> term \<Rightarrow> nat \<Rightarrow>
  (term \<Rightarrow> bool) \<Rightarrow> bool" where
  "reaches P t price result \<longleftrightarrow> run P price result t 0"

lemma run_done: "goal \<le> so_far \<Longrightarrow> result t \<Longrightarrow>
  run P goal result t so_far"
  unfolding run_def by (intro disjI2 exI[of _ 0] exI[of _ t]) (simp add: reduction_none)

lemma run_after:
  assumes first: "reduction (step_in P) w t u" and "later \<le> so_far + scale_of P * w"
    and "run P goal result u later"
  shows "run P goal result t so_far"
proof -
  have "goal \<le> later + scale_of P * v \<Longrightarrow>
    goal \<le> so_far + scale_of P * (w + v)" for v
    using assms(2) by (simp add: add_mult_distrib2)
  with assms(3) for_ever_after[OF _ first] reduction_trans[OF first] show ?thesis
    unfolding run_def by blast
qed

lemma run_step:
  "is_context C \<Longrightarrow> step_in P w redex contractum \<Longrightarrow>
    run P goal result (C contractum) (so_far + scale_of P * w) \<Longrightarrow>
    run P goal result (C redex) so_far"
  by (blast intro: run_after[OF reduction_one order_refl] step_in_context)

lemma run_within:
  assumes C: "is_context C" and "run P price inside t spent"
    and continue: "\<And>u. inside u \<Longrightarrow> run P goal result (C u) (so_far + price)"
  shows "run P goal result (C t) (so_far + spent)"
proof (cases "costs_for_ever P t")
  case True
  then show ?thesis by (simp add: run_def for_ever_in_context[OF C])
next
  case False
  with assms(2) obtain w u where first: "reduction (step_in P) w t u"
    and "price \<le> spent + scale_of P * w" "inside u" by (auto simp: run_def)
  then show ?thesis by (intro run_after[OF reduction_in_context[OF first C] _ continue]) simp_all
qed

lemma run_lemma:
  "is_context C \<Longrightarrow> reaches P t price inside \<Longrightarrow>
    t = redex \<Longrightarrow>
    (\<And>u. inside u \<Longrightarrow> run P goal result (C u) (so_far + price)) \<Longrightarrow>
    run P goal result (C redex) so_far"
  using run_within[where spent = 0] by (simp add: reaches_def)

lemma run_same: "t = u \<Longrightarrow> run P goal result u so_far \<Longrightarrow>
  run P goal result t so_far"
  by simp

theorem reaches_costs:
  assumes "reaches P t price result" "0 < scale_of P" "scale_of P * n \<le> price"
  shows "\<exists>w u. reduction (step_in P) w t u \<and> n \<le> w"
proof -
  have "price \<le> 0 + scale_of P * w \<Longrightarrow> n \<le> w" for w
    using assms(2) order_trans[OF assms(3), of "scale_of P * w"] by simp
  with assms(1) for_ever_costs show ?thesis unfolding reaches_def run_def by blast
qed

corollary reaches_more:
  assumes "P = Setting s weighted scale" "reaches P t price result"
    and "1 \<le> scale" "scale * middle \<le> price" "n \<le> middle"
  shows "\<exists>w u. reduction (weighted_step s weighted) w t u \<and> n \<le> w"
  using reaches_costs[OF assms(2), of middle] assms(1, 3-) by (fastforce simp: step_in_def)

subsection \<open>Loops\<close>

text \<open>A part of the term is in the loop.\<close>

inductive has_part :: "(term \<Rightarrow> bool) \<Rightarrow> term \<Rightarrow> bool"
  for loop where
  part_at: "is_context C \<Longrightarrow> loop part \<Longrightarrow> has_part loop (C part)"

lemma part_in_context: "has_part loop u \<Longrightarrow> is_context C \<Longrightarrow>
  has_part loop (C u)"
  by (erule has_part.cases) (auto intro: part_at[OF context_compose])

text \<open>As reaches, in at least one step.\<close>

definition advances :: "setting \<Rightarrow> term \<Rightarrow> nat \<Rightarrow>
  (term \<Rightarrow> bool) \<Rightarrow> bool" where
  "advances P t price result \<longleftrightarrow>
    (\<exists>w u. step_in P w t u \<and> run P price result u (scale_of P * w))"

lemma first_step:
  "is_context C \<Longrightarrow> step_in P w redex contractum \<Longrightarrow>
    run P price result (C contractum) (scale_of P * w) \<Longrightarrow>
      advances P (C redex) price result"
  unfolding advances_def by (blast intro: step_in_context)

definition loops ::
  "setting \<Rightarrow> (term \<Rightarrow> bool) \<Rightarrow> nat \<Rightarrow> bool" where
  "loops P loop price \<longleftrightarrow>
    (\<forall>t. loop t \<longrightarrow> advances P t price (has_part loop))"

lemma loopsI:
  "loop \<equiv> unfolded \<Longrightarrow> (\<And>t. unfolded t \<Longrightarrow>
    advances P t price (has_part loop)) \<Longrightarrow> loops P loop price"
  by (simp add: loops_def)

lemma next_round:
  assumes "loops P loop price" "has_part loop t" "goal \<le> so_far + price"
  obtains w u where "step_in P w t u" "run P goal (has_part loop) u (so_far + scale_of P * w)"
proof -
  from assms(2) obtain C part where C: "is_context C" and "loop part" and t: "t = C part"
    by (blast elim: has_part.cases)
  with assms(1) obtain w u where step: "step_in P w part u"
    and rest: "run P price (has_part loop) u (scale_of P * w)"
    unfolding loops_def advances_def by blast
  have "run P goal (has_part loop) (C u) (so_far + scale_of P * w)"
    using assms(3) by (intro run_within[OF C rest] run_done part_in_context[OF _ C])
  with step_in_context[OF C step] show thesis by (rule that[unfolded t])
qed

lemma loop_costs:
  assumes "loops P loop 1" "reaches P t 0 (has_part loop)"
  shows "reaches P t n (has_part loop)"
proof (induction n)
  case (Suc n)
  have "run P (Suc n) (has_part loop) u (0 + n)" if "has_part loop u" for u
    by (rule next_round[OF assms(1) that, of "Suc n" n]) (auto intro: run_step[OF context_hole])
  then show ?case using run_lemma[OF context_hole Suc refl] by (simp add: reaches_def)
qed (rule assms)

theorem loop_is_costly:
  assumes "P = Setting s weighted scale" "loops P loop 1" "reaches P t 0 (has_part loop)"
    and "1 \<le> scale"
  shows "\<exists>w u. reduction (weighted_step s weighted) w t u \<and> n \<le> w"
  by (rule reaches_more[OF assms(1) loop_costs[OF assms(2, 3)] assms(4) order_refl order_refl])

lemma live_steps:
  assumes "loops P loop price" "run P 0 (has_part loop) t 0"
  shows "\<exists>u. (\<exists>w. step_in P w t u) \<and> run P 0 (has_part loop) u 0"
proof (cases "costs_for_ever P t")
  case True
  then obtain w u where "reduction (step_in P) w t u" "0 < w" "costs_for_ever P u"
    by (blast elim: costs_for_ever.cases)
  then show ?thesis by (cases rule: reduction.cases) (auto simp: run_def intro: for_ever_after)
next
  case False
  with assms(2) obtain w u where "reduction (step_in P) w t u" and arrived: "has_part loop u"
    by (auto simp: run_def)
  then show ?thesis
  proof (cases rule: reduction.cases)
    case reduction_none
    then show ?thesis by - (rule next_round[OF assms(1) arrived le0]; auto simp: run_def)
  qed (use arrived in \<open>auto simp: run_def\<close>)
qed

theorem loop_diverges:
  assumes "P = Setting s weighted scale" "loops P loop price" "reaches P t 0 (has_part loop)"
  shows "diverges (weighted_step s weighted) t"
proof -
  from live_steps[OF assms(2)]
    obtain after where after: "\<And>t. run P 0 (has_part loop) t 0 \<Longrightarrow>
      (\<exists>w. step_in P w t (after t)) \<and> run P 0 (has_part loop) (after t) 0" by metis
  have "run P 0 (has_part loop) ((after ^^ i) t) 0" for i
    using assms(3) after by (induction i) (simp_all add: reaches_def)
  with after have "diverges (step_in P) t"
    unfolding diverges_def by (intro exI[of _ "\<lambda>i. (after ^^ i) t"]) simp
  then show ?thesis by (simp add: assms(1) step_in_def)
qed

end
