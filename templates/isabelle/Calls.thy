theory Calls
  imports Replay
begin

section \<open>The cost of one symbol on evaluated arguments,
  in terms of their sizes and cost functions\<close>

context model
begin

text \<open>The term has the type, and the interpretation gives it this size.\<close>

definition has_size ::
  "term \<Rightarrow> simple_type \<Rightarrow> slot list \<Rightarrow> bool" where
  "has_size t a Ss \<longleftrightarrow> typed [] t a \<and> has (sizes a) Ss (closed_size t)"

text \<open>The interpretation gives the term these cost functions, one for each further
  argument.\<close>

definition has_costs ::
  "term \<Rightarrow> simple_type \<Rightarrow> slot list \<Rightarrow> bool" where
  "has_costs t a Cs \<longleftrightarrow> has (cost_functions a) Cs (rest (closed_costs t))"

lemma data_has_no_costs: "computed (cost_functions a) [] \<Longrightarrow> has_costs t a []"
  by (simp add: computed_def has_costs_def has_nil)

lemma size_of_symbol:
  "computed f (Sym n a) \<Longrightarrow> sized (\<lambda>_. zeros) (Sym n a) a Ss \<Longrightarrow>
    has_size f a Ss"
  by (simp add: computed_def has_size_def sized_def typed_sym)

lemma size_of_application:
  "has_size t (a \<rightarrow> b) Fs \<Longrightarrow> has_size u named Ss \<Longrightarrow>
    computed named a \<Longrightarrow>
    calls Fs Ss Rs \<Longrightarrow> has_size (t \<cdot> u) b Rs"
  by (auto simp: has_size_def computed_def typed_type_of calls_has intro: typed_app)

lemma size_at_named_type: "computed named a \<Longrightarrow> has_size t a Ss \<Longrightarrow>
  has_size t named Ss"
  by (simp add: computed_def)

lemma cost_of_term:
  "computed t unfolded \<Longrightarrow> typed [] unfolded a \<Longrightarrow>
    means False (\<lambda>_. zeros) (\<lambda>_. zeros) unfolded a Ss
    (\<langle>m\<rangle> # Cs) \<Longrightarrow> well_typed t \<and> cost t = m"
  by (auto simp: computed_def well_typed_def means_def has_number cost_def)

text \<open>The term costs no more than the slots say, now and on further arguments.\<close>

definition affords where
  "affords s rules t a Cs \<longleftrightarrow> typed [] t a \<and>
    (\<exists>C. has (costs a) Cs C \<and> aboves (costs a) C (settled_costs (settled s rules) t))"

end

context compatible
begin

lemma symbol_affords:
  "computed f (Sym n a) \<Longrightarrow>
    means False (\<lambda>_. zeros) (\<lambda>_. zeros) (Sym n a) a Ss Cs \<Longrightarrow>
    affords s rules f a Cs"
  unfolding computed_def means_def affords_def using actual_below typed_sym by blast

lemma application_affords:
  assumes "affords s rules t (a \<rightarrow> b) (\<langle>m\<rangle> # Gs)" "evaluated s rules v"
    and "has_size v named Ss" "computed named a" "has_costs v named Cs"
    and "calls Gs Ss Hs" "calls Hs Cs (\<langle>k :: nat\<rangle> # Ds)"
  shows "affords s rules (t \<cdot> v) b (\<langle>m + k\<rangle> # Ds)"
proof -
  from assms(1) obtain C where t: "typed [] t (a \<rightarrow> b)"
    and C: "has (costs (a \<rightarrow> b)) (\<langle>m\<rangle> # Gs) C"
    and below: "aboves (costs (a \<rightarrow> b)) C (actual t)" unfolding affords_def by blast
  from assms(3, 4) have v: "typed [] v a" by (simp add: has_size_def computed_def)
  let ?stage = "apply_costs a (rest C) (closed_size v) (rest (closed_costs v))"
  have slots: "has (costs b) (\<langle>k\<rangle> # Ds) ?stage"
    using C assms(3-5) by (intro calls_costs[OF assms(6, 7)])
      (simp_all only: has_size_def has_costs_def computed_def has_number)
  have "aboves (costs b) ?stage (apply_costs a (rest (actual t)) (closed_size v) (rest (actual v)))"
    using below closed_size_monotone[OF v] closed_costs_monotone[OF v] actual_below[OF v]
    by (intro apply_costs_above) simp_all
  with slots C below evaluated_costs_nothing[OF v assms(2)] typed_app[OF t v] show ?thesis
    unfolding affords_def
    by (intro conjI exI[of _ "charge (number m) ?stage"])
      (auto simp: has_number discount_def typed_type_of[OF v] simp del: cost_functions.simps)
qed

theorem stages_bound_reduction:
  assumes "reduction one_step n t u" "affords s rules t a (\<langle>m\<rangle> # Cs)"
    "m \<le> bound"
  shows "n \<le> bound"
  using assms(2, 3) actual_cost_bounds_reduction[OF assms(1), of a]
  by (auto simp: affords_def has_number)

end

text \<open>The simplifier leaves small results in unary.\<close>

lemmas as_numerals = One_nat_def[symmetric] Suc_1 Suc_numeral add_num_simps

ML_file \<open>calls.ML\<close>

method_setup size_from_entry =
  \<open>Scan.succeed (SIMPLE_METHOD' o Calls.size_tac)\<close>
  "compute the size of a constructor on arguments whose sizes are given"

method_setup by_stages =
  \<open>Attrib.thm -- Attrib.thm >> (fn (premises, reduces) => fn ctxt =>
    SIMPLE_METHOD' (Calls.stages_tac ctxt premises reduces))\<close>
  "bound a reduction from a call by the stages of its head"

attribute_setup bound_for =
  \<open>Args.term >> (fn term => Thm.rule_attribute [] (Calls.bound_for term o
    Context.proof_of))\<close>
  "turn derivation_bound into a number for one term without variables"

end
