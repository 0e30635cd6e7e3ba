theory RunTactics
  imports Families Unfolding
begin

section \<open>The methods that replay a lower bound\<close>

text \<open>Each follows the shape of a term, and none searches. A position lists arguments, counted
  from
  1, and a 0 in it drops the last argument of a call.\<close>

text \<open>A certificate puts here what it has shown about all its rules.\<close>

named_theorems rule_facts

lemma setting_parts:
  assumes "P \<equiv> Setting s weighted scale"
  shows "strategy_of P = s" "weighted_of P = weighted" "scale_of P = scale"
  by (simp_all add: assms)

lemma listed_rule: "x \<in> set (y # xs) \<longleftrightarrow> y = x \<or> x \<in> set xs"
  by auto

lemma by_computationI: "claim \<Longrightarrow> by_computation claim"
  and any_resultI: "any_result t"
  by (simp_all add: by_computation_def any_result_def)

lemmas computation_rules = fn_def Let_def instantiate_binders

ML_file \<open>side_conditions.ML\<close>
ML_file \<open>run_tactics.ML\<close>

method_setup side_conditions =
  \<open>Scan.succeed (SIMPLE_METHOD o Side_Conditions.leading_tac)\<close>
  "show the first goals, as far as they are side conditions of a run"

method_setup by_survey = \<open>Scan.succeed (SIMPLE_METHOD' o Side_Conditions.survey_tac)\<close>
  "hold each rule against the lists of a survey"

method_setup each_by_computation =
  \<open>Attrib.thms >> (fn rules => fn ctxt =>
    SIMPLE_METHOD' (Side_Conditions.each_tac ctxt rules))\<close>
  "show a property throughout a list, by unfolding definitions"

method_setup by_rule =
  \<open>Args.term -- Run_Tactics.position -- Run_Tactics.next_term
    >> (fn ((rule, position), next) => fn ctxt =>
      SIMPLE_METHOD (Run_Tactics.rule_tac ctxt rule position next))\<close>
  "take a step by a rule"

method_setup by_beta =
  \<open>Run_Tactics.position -- Run_Tactics.next_term >> (fn (position, next) => fn ctxt =>
    SIMPLE_METHOD (Run_Tactics.beta_tac ctxt position next))\<close>
  "take a beta step"

method_setup by_lemma =
  \<open>Attrib.thm -- Args.term -- Run_Tactics.position -- Run_Tactics.hints
    >> (fn (((lemma, instance), position), hints) => fn ctxt =>
      SIMPLE_METHOD (Run_Tactics.lemma_tac ctxt lemma (SOME instance) position hints))\<close>
  "use an instance of a lemma"

method_setup by_normalising =
  \<open>Attrib.thm -- Run_Tactics.position >> (fn (fact, position) => fn ctxt =>
    SIMPLE_METHOD (Run_Tactics.lemma_tac ctxt fact NONE position []))\<close>
  "replace a part of the term by its normal form"

method_setup write_as =
  \<open>Args.term -- Run_Tactics.hints >> (fn (next, hints) => fn ctxt =>
    SIMPLE_METHOD (Run_Tactics.write_tac ctxt next hints))\<close>
  "write the current term in another way"

method_setup enough_paid = \<open>Scan.succeed (SIMPLE_METHOD o Run_Tactics.done_tac)\<close>
  "end a run, and leave to show that its last term is as claimed"

method_setup loops =
  \<open>Run_Tactics.position >> (fn position => fn ctxt =>
    SIMPLE_METHOD (Run_Tactics.loop_tac ctxt position))\<close>
  "leave to show that the part at this position is one of the loop"

method_setup each_round = \<open>Scan.succeed (SIMPLE_METHOD o Run_Tactics.round_tac)\<close>
  "start a run at any term of the loop"

method_setup same_term =
  \<open>Run_Tactics.terms -- Run_Tactics.hints >> (fn (witnesses, hints) => fn ctxt =>
    SIMPLE_METHOD (Run_Tactics.witness_tac ctxt witnesses hints))\<close>
  "show that the last term is the claimed one, for these numbers and variables"

end
