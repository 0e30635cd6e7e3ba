theory Obligations
  imports Unfolding Values Decrease Slots
begin

section \<open>A rule's obligation computes to the lemma that a certificate states for the
  rule\<close>

fun variables :: "term \<Rightarrow> term list" where
  "variables (Var x a) = [Var x a]"
| "variables (s \<cdot> u) = variables s @ variables u"
| "variables (Lam _ body) = variables body"
| "variables _ = []"

lemma typed_bound_rules:
  "typed (a # binders) (Bound 0 a) a"
  "typed binders (Bound i a) a \<Longrightarrow> typed (b # binders) (Bound (Suc i) a) a"
  by (simp_all add: typed_simps)

primrec ascending :: "nat \<Rightarrow> entry list \<Rightarrow> bool" where
  "ascending n [] \<longleftrightarrow> True"
| "ascending n (e # es) \<longleftrightarrow> n \<le> position (symbol e) \<and>
  ascending (Suc (position (symbol e))) es"

lemma ascending_find:
  "ascending n es \<Longrightarrow> e \<in> set es \<Longrightarrow>
    n \<le> position (symbol e) \<and> find (\<lambda>d. symbol d = symbol e) es = Some e"
  by (induction es arbitrary: n) fastforce+

context model
begin

subsection \<open>Entries\<close>

lemma lookup_entries:
  "ascending 0 entries \<Longrightarrow> list_all (\<lambda>e. lookup (symbol e) = e) entries"
  by (simp add: list_all_iff lookup_def ascending_find)

definition describes ::
  "entry \<Rightarrow> simple_type \<Rightarrow> slot list \<Rightarrow> slot list \<Rightarrow>
    bool" where
  "describes e a Ss Cs \<longleftrightarrow> type_of (symbol e) = a \<and> monotone_entry e \<and>
    has (sizes a) Ss (tuple_of (size_slots e)) \<and> has (costs a) Cs (entry_costs e)"

lemma describes_rule:
  assumes "e \<equiv> costly_entry f r free Ps Qs"
    and "computed (type_of f, sizes (type_of f), costs (type_of f)) (a, ss, cs)"
    and "padded 0 ss Qs Ss" "padded free cs Ps Cs"
  shows "describes e a Ss Cs"
  using assms(2-)
  by (auto simp: assms(1) describes_def monotone_entry_def padded_def computed_def Let_def
      entry_costs_def[abs_def] simp del: aboves.simps cong: if_cong)

lemma describes_monotone: "describes e a Ss Cs \<Longrightarrow> monotone_entry e"
  by (simp add: describes_def)

lemma free_as_value_rules:
  "computed (parameters (type_of f) < free) True \<Longrightarrow>
    free_as_value rules (costly_entry f None free Ps Qs)"
  "r \<in> set rules \<Longrightarrow>
    computed (head (lhs r) = f \<and> arity (lhs r) \<le> free) True \<Longrightarrow>
    free_as_value rules (costly_entry f (Some r) free Ps Qs)"
  by (simp_all add: free_as_value_def computed_def)

subsection \<open>Terms\<close>

definition sized ::
  "valuation \<Rightarrow> term \<Rightarrow> simple_type \<Rightarrow> slot list \<Rightarrow>
    bool" where
  "sized rho t a Ss \<longleftrightarrow> type_of t = a \<and> has (sizes a) Ss (size_of t rho)"

text \<open>If the first argument is set, all cost numbers of symbols and applications are
  waived.\<close>

definition means ::
  "bool \<Rightarrow> valuation \<Rightarrow> valuation \<Rightarrow> term \<Rightarrow>
    simple_type \<Rightarrow>
    slot list \<Rightarrow> slot list \<Rightarrow> bool" where
  "means free rho sigma t a Ss Cs \<longleftrightarrow>
    sized rho t a Ss \<and> has (costs a) Cs (costs_of (\<lambda>_ _. free) t rho sigma)"

lemma means_sized: "means free rho sigma t a Ss Cs \<Longrightarrow> sized rho t a Ss"
  by (simp add: means_def)

lemma means_symbol:
  "describes e a Ss Cs \<Longrightarrow> lookup (symbol e) = e \<Longrightarrow>
    computed (symbol e) (Sym f a) \<Longrightarrow>
    means False rho sigma (Sym f a) a Ss Cs"
  by (simp add: describes_def means_def sized_def computed_def)

lemma sized_variable:
  "sized rho (Var x b) c Ss \<Longrightarrow> sized (push a X rho) (Var x b) c Ss"
  "sized rho (Bound i b) c Ss \<Longrightarrow> sized (push a X rho) (Bound (Suc i) b) c Ss"
  "computed (sizes a) ss \<Longrightarrow> has ss Ss X \<Longrightarrow>
    sized (push a X rho) (Bound 0 a) a Ss"
  by (auto simp: sized_def computed_def)

lemma means_variable:
  "means free rho sigma (Var x b) c Ss Cs \<Longrightarrow>
    means free (push a X rho) (push a C sigma) (Var x b) c Ss Cs"
  "means free rho sigma (Bound i b) c Ss Cs \<Longrightarrow>
    means free (push a X rho) (push a C sigma) (Bound (Suc i) b) c Ss Cs"
  "computed (sizes a, cost_functions a) (ss, cs) \<Longrightarrow> has ss Ss X \<Longrightarrow>
    has cs Cs C \<Longrightarrow> means free (push a X rho)
    (push a (number 0 \<triangleright> C) sigma) (Bound 0 a) a Ss (\<langle>0 :: nat\<rangle> # Cs)"
  by (auto simp: means_def sized_def computed_def has_def represents_number)

lemma sized_application:
  "sized rho s (a \<rightarrow> b) Fs \<Longrightarrow> sized rho u a Ss \<Longrightarrow>
    calls Fs Ss Rs \<Longrightarrow> sized rho (s \<cdot> u) b Rs"
  by (simp add: sized_def calls_has)

lemma has_number: "has (s # ss) (\<langle>n\<rangle> # Ps) X \<longleftrightarrow>
  X 0 = number n \<and> has ss Ps (rest X)"
  by (auto simp: has_def represents_nat_def)

lemma calls_costs:
  "calls Gs Ss Hs \<Longrightarrow> calls Hs Cs Rs \<Longrightarrow>
    has (cost_functions (a \<rightarrow> b)) Gs G \<Longrightarrow>
    has (sizes a) Ss X \<Longrightarrow> has (cost_functions a) Cs C \<Longrightarrow>
      has (costs b) Rs (apply_costs a G X C)"
  unfolding apply_costs_def cost_functions.simps by (blast intro: calls_has)

lemma means_waived:
  "means False rho sigma (Var x a) b Ss Cs \<Longrightarrow> means True rho sigma (Var x a) b Ss Cs"
  "means False rho sigma (Sym f a) b Ss (\<langle>n :: nat\<rangle> # Cs) \<Longrightarrow>
    means True rho sigma (Sym f a) b Ss (\<langle>0 :: nat\<rangle> # Cs)"
  by (simp_all add: means_def has_number)

lemma means_stage:
  assumes "means free rho sigma s (a \<rightarrow> b) Fs (\<langle>m :: nat\<rangle> # Gs)"
    "means free rho sigma u a Ss (\<langle>n :: nat\<rangle> # Cs)"
    and "calls Fs Ss Rs" "calls Gs Ss Hs" "calls Hs Cs Ds"
  shows "sized rho (s \<cdot> u) b Rs"
    and "has (costs b) Ds (apply_costs a (rest (costs_of (\<lambda>_ _. free) s rho sigma))
        (size_of u rho) (rest (costs_of (\<lambda>_ _. free) u rho sigma)))"
  by (rule sized_application[OF assms(1, 2)[THEN means_sized] assms(3)])
    (use assms(1, 2) in \<open>intro calls_costs[OF assms(4, 5)];
      simp only: means_def sized_def has_number\<close>)

lemma means_application:
  assumes "means False rho sigma s (a \<rightarrow> b) Fs (\<langle>m\<rangle> # Gs)"
    "means False rho sigma u a Ss (\<langle>n\<rangle> # Cs)"
    and "calls Fs Ss Rs" "calls Gs Ss Hs" "calls Hs Cs (\<langle>k :: nat\<rangle> # Ds)"
  shows "means False rho sigma (s \<cdot> u) b Rs (\<langle>m + n + k\<rangle> # Ds)"
  using means_stage[OF assms] assms(1, 2)
  by (simp add: means_def has_number sized_def del: cost_functions.simps)

lemma means_waived_application:
  assumes "means True rho sigma s (a \<rightarrow> b) Fs (\<langle>m :: nat\<rangle> # Gs)"
    "means True rho sigma u a Ss (\<langle>n :: nat\<rangle> # Cs)"
    and "calls Fs Ss Rs" "calls Gs Ss Hs" "calls Hs Cs (\<langle>k :: nat\<rangle> # Ds)"
  shows "means True rho sigma (s \<cdot> u) b Rs (\<langle>0 :: nat\<rangle> # Ds)"
  using means_stage[OF assms] assms(1, 2)
  by (simp add: means_def has_number sized_def del: cost_functions.simps)

text \<open>Names for the bodies of an abstraction's functions, so that resolution can tell them
  apart.\<close>

definition "size_body a body rho X = size_of body (push a X rho)"
definition "cost_body free a body rho sigma X C =
  body_costs (\<lambda>_ _. free) a body rho sigma X C"
definition
  "cost_stages free a body rho sigma X =
    abstract (cost_functions a) (cost_body free a body rho sigma X)"

lemmas body_defs = size_body_def[abs_def] cost_body_def[abs_def] cost_stages_def[abs_def]

lemma has_body:
  "sized (push a X rho) body b Ss \<Longrightarrow> has (sizes b) Ss (size_body a body rho X)"
  "computed (cost_functions a) cs \<Longrightarrow>
    abstracts results cs (cost_body free a body rho sigma X) Cs \<Longrightarrow>
    has results Cs (cost_stages free a body rho sigma X)"
  "means free (push a X rho) (push a (number 0 \<triangleright> C) sigma) body b Ss
    (\<langle>n :: nat\<rangle> # Cs) \<Longrightarrow>
    has (costs b) (\<langle>1 + n\<rangle> # Cs) (cost_body free a body rho sigma X C)"
  by (simp_all add: body_defs means_def sized_def has_number computed_def abstracts_def
      continuous_bodies del: One_nat_def)

lemma sized_abstraction:
  "computed (sizes a, type_of body) (ss, b) \<Longrightarrow>
    abstracts (sizes b) ss (size_body a body rho) Ss \<Longrightarrow>
    sized rho (Lam a body) (a \<rightarrow> b) Ss"
  by (simp add: sized_def computed_def abstracts_def body_defs continuous_bodies has_def)

lemma means_abstraction:
  "sized rho (Lam a body) (a \<rightarrow> b) Ss \<Longrightarrow>
    computed (sizes a) ss \<Longrightarrow>
    abstracts (costs b) ss (cost_stages free a body rho sigma) Cs \<Longrightarrow>
    means free rho sigma (Lam a body) (a \<rightarrow> b) Ss (\<langle>0 :: nat\<rangle> # Cs)"
  by (simp add: means_def computed_def abstracts_def body_defs continuous_bodies has_def
      represents_number del: One_nat_def)

subsection \<open>Rules\<close>

text \<open>What a left-hand side claims.\<close>

definition claims where
  "claims s rho sigma l a Ss Cs \<longleftrightarrow>
    sized rho l a Ss \<and> has (costs a) Cs (left_costs s l rho sigma)"

lemma claims_rules:
  "means False rho sigma l a Ss Cs \<Longrightarrow> claims CallByValue rho sigma l a Ss Cs"
  "means False rho sigma (Sym f b) a Ss Cs \<Longrightarrow>
    claims Innermost rho sigma (Sym f b) a Ss Cs"
  by (simp_all add: claims_def means_def)

lemma claims_last_stage:
  assumes "means True rho sigma s (a \<rightarrow> b) Fs (\<langle>m :: nat\<rangle> # Gs)"
    "means True rho sigma u a Ss (\<langle>n :: nat\<rangle> # Cs)"
    and "calls Fs Ss Rs" "calls Gs Ss Hs" "calls Hs Cs Ds"
  shows "claims Innermost rho sigma (s \<cdot> u) b Rs Ds"
  using means_stage[OF assms] assms(2)
  by (simp add: claims_def means_def sized_def del: cost_functions.simps)

definition decreasing where
  "decreasing s w rho sigma l r a \<longleftrightarrow> greater w a (size_of l rho)
    (left_costs s l rho sigma) (size_of r rho) (costs_of unwaived r rho sigma)"

lemma decreasing_rule:
  assumes "claims s rho sigma l a Ls (\<langle>m\<rangle> # Cs)"
    "means False rho sigma r a Rs (\<langle>n :: nat\<rangle> # Ds)" "lowers w m n"
    and "computed (sizes a, cost_functions a) (ss, cs)" "covers cs Cs Ds" "covers ss Ls Rs"
  shows "decreasing s w rho sigma l r a"
  using assms
  by (auto simp: decreasing_def greater_def claims_def means_def sized_def has_number lowers_def)
    (auto simp: has_def covers_def computed_def)

text \<open>For all values of the listed variables. One that is exposed has no cost number.\<close>

definition for_variables where
  "for_variables s w listed rho sigma l r a \<longleftrightarrow>
    admissible l rho sigma \<longrightarrow> decreasing s w rho sigma l r a"

lemma for_variables_nil:
  "decreasing s w rho sigma l r a \<Longrightarrow> for_variables s w [] rho sigma l r a"
  by (simp add: for_variables_def)

definition for_cost :: "bool \<Rightarrow> (nat \<Rightarrow> bool) \<Rightarrow> bool" where
  "for_cost is_exposed P \<longleftrightarrow> (if is_exposed then P 0 else \<forall>n. P n)"

lemma for_cost_rules:
  "P 0 \<Longrightarrow> for_cost True P" "(\<And>n. P n) \<Longrightarrow> for_cost False P"
  by (auto simp: for_cost_def)

lemma for_variables_cons:
  assumes "computed (sizes a, cost_functions a, exposed (Var x a) l) (ss, cs, is_exposed)"
    and all: "for_all ss (\<lambda>Ss. for_all cs (\<lambda>Cs. for_cost is_exposed (\<lambda>n.
      means False rho sigma (Var x a) a Ss (\<langle>n\<rangle> # Cs) \<longrightarrow>
        for_variables s w listed rho sigma l r b)))"
  shows "for_variables s w (Var x a # listed) rho sigma l r b"
  unfolding for_variables_def
proof
  assume admissible: "admissible l rho sigma"
  then have size: "aboves (sizes a) (rho (Var x a)) (rho (Var x a))"
    and "aboves (costs a) (sigma (Var x a)) (sigma (Var x a))"
    unfolding admissible_def using valuation_aboveD(1)[of "\<lambda>a. costs a"]
      valuation_aboveD(1)[of sizes]
    by blast+
  moreover from this obtain n where n: "sigma (Var x a) 0 = number n" by auto
  moreover have "is_exposed \<Longrightarrow> n = 0"
    using admissible n assms(1) by (simp add: admissible_def computed_def)
  ultimately show "decreasing s w rho sigma l r b" using assms admissible
    by (auto simp: computed_def for_cost_def for_variables_def means_def sized_def has_number
        elim!: for_allE split: if_splits)
qed

lemma rule_decreases_rule:
  assumes "computed rule (l \<leadsto> r)"
    "computed (head l, remdups (variables l)) (Sym f b, listed)"
    and "typed [] l a" "typed [] r a"
    and "\<And>rho sigma. for_variables s w listed rho sigma l r a"
  shows "rule_decreases s (rule, w)"
  using assms by (auto simp: rule_decreases_def computed_def for_variables_def decreasing_def)

end

end
