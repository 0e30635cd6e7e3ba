theory Monotonicity
  imports Model
begin

section \<open>The interpretation of terms is continuous and monotone\<close>

definition continuous_valuation :: "(element \<Rightarrow> valuation) \<Rightarrow> bool" where
  "continuous_valuation R \<longleftrightarrow> (\<forall>v. continuous_tuple (\<lambda>x. R x v))"

lemma continuous_valuation_const: "continuous_valuation (\<lambda>x. rho)"
  by (simp add: continuous_valuation_def continuous_tuple_const)

lemma continuous_push:
  assumes "continuous_tuple G" "continuous_valuation R"
  shows "continuous_valuation (\<lambda>x. push a (G x) (R x))"
  unfolding continuous_valuation_def
proof
  show "continuous_tuple (\<lambda>x. push a (G x) (R x) v)" for v
  proof (cases v)
    case (Bound i b)
    with assms show ?thesis
      by (cases i; cases "a = b") (simp_all add: continuous_valuation_def continuous_tuple_const)
  qed (use assms in \<open>simp_all add: push_def continuous_valuation_def\<close>)
qed

lemma continuous_charge:
  assumes "continuous F" "continuous_tuple G"
  shows "continuous_tuple (\<lambda>x. charge (F x) (G x))"
  using continuous_add[OF assms(1) continuous_component[OF assms(2)]] continuous_rest[OF assms(2)]
  by (rule continuous_prepend)

lemma continuous_discount:
  "continuous_tuple G \<Longrightarrow> continuous_tuple (\<lambda>x. discount free (G x))"
  by (cases free) (simp_all add: continuous_prepend continuous_const continuous_rest)

lemma discount_above:
  "(free \<Longrightarrow> also_free) \<Longrightarrow> aboves (Number # ss) C D \<Longrightarrow>
    aboves (Number # ss) (discount free C) (discount also_free D)"
  by (auto simp: discount_def)

definition valuation_above ::
  "(simple_type \<Rightarrow> shape list) \<Rightarrow> valuation \<Rightarrow>
    valuation \<Rightarrow> bool" where
  "valuation_above shapes rho rho' \<longleftrightarrow>
    (\<forall>v. aboves (shapes (type_of v)) (rho v) (rho' v))"

lemma valuation_aboveD:
  assumes "valuation_above shapes rho rho'"
  shows "aboves (shapes a) (rho (Var x a)) (rho' (Var x a))"
    and "aboves (shapes a) (rho (Bound i a)) (rho' (Bound i a))"
  using assms[unfolded valuation_above_def, rule_format, of "Var x a"]
    assms[unfolded valuation_above_def, rule_format, of "Bound i a"]
  by simp_all

lemma push_above:
  assumes "aboves (shapes a) X Y" "valuation_above shapes rho rho'"
  shows "valuation_above shapes (push a X rho) (push a Y rho')"
  using assms unfolding valuation_above_def
  by (auto simp: push_def split: term.split nat.split) (metis type_of.simps)+

lemma zero_valuation_above [simp]: "valuation_above shapes (\<lambda>_. zeros) (\<lambda>_. zeros)"
  by (simp add: valuation_above_def)

lemma charge_above:
  "above Number m n \<Longrightarrow> aboves (Number # ss) C D \<Longrightarrow>
    aboves (Number # ss) (charge m C) (charge n D)"
  by auto

lemma add_above: "above Number m n \<Longrightarrow> above Number m' n' \<Longrightarrow>
  above Number (m \<oplus> m') (n \<oplus> n')"
  by auto

context model
begin

lemma continuous_size_of:
  "continuous_valuation R \<Longrightarrow> continuous_tuple (\<lambda>x. size_of t (R x))"
proof (induction t arbitrary: R)
  case (Lam a body)
  then show ?case by (simp add: continuous_abstract continuous_push continuous_tuple_const)
qed (simp_all add: continuous_call continuous_tuple_const continuous_valuation_def)

lemma continuous_costs_of:
  "continuous_valuation R \<Longrightarrow> continuous_valuation S \<Longrightarrow>
    continuous_tuple (\<lambda>x. costs_of waived t (R x) (S x))"
proof (induction t arbitrary: waived R S)
  case (App s u)
  note IH = App.IH[OF App.prems]
  note components = IH[THEN continuous_component] and later = IH[THEN continuous_rest]
  show ?case unfolding costs_of.simps apply_costs_def
    by (rule continuous_discount, rule continuous_charge[OF continuous_add[OF components]])
      (intro continuous_call later continuous_size_of App.prems)
next
  case (Lam a body)
  have "continuous_tuple (\<lambda>x. costs_of waived body (push a X (R x)) (push a C (S x)))" for
    waived X C
    using Lam by (simp add: continuous_push continuous_tuple_const)
  note charged = continuous_charge[OF continuous_const this]
  show ?case unfolding costs_of.simps
    by (rule continuous_prepend[OF continuous_const], intro continuous_abstract charged)
qed (simp_all add: continuous_tuple_const continuous_valuation_def)

abbreviation body_costs ::
  "waiver \<Rightarrow> _ \<Rightarrow> term \<Rightarrow> valuation \<Rightarrow>
    valuation \<Rightarrow>
    tuple \<Rightarrow> tuple \<Rightarrow> tuple" where
  "body_costs waived a body rho sigma X C \<equiv> charge (number 1)
    (costs_of waived body (push a X rho) (push a (number 0 \<triangleright> C) sigma))"

lemma continuous_bodies:
  "continuous_map (\<lambda>X. size_of body (push a X rho))"
  "continuous_map (body_costs waived a body rho sigma X)"
  "continuous_map (\<lambda>X. abstract ss (body_costs waived a body rho sigma X))"
  unfolding continuous_map_def
  by (intro allI impI continuous_abstract;
      (rule continuous_charge[OF continuous_const continuous_costs_of] continuous_size_of);
      simp add: continuous_push continuous_valuation_const continuous_tuple_const
        continuous_prepend continuous_const)+

lemma apply_costs_above:
  assumes "aboves (cost_functions (a \<rightarrow> b)) F G"
    and "aboves (sizes a) X X" "aboves (sizes a) Y Y" "aboves (sizes a) X Y"
    and "aboves (cost_functions a) C C" "aboves (cost_functions a) D D"
    and "aboves (cost_functions a) C D"
  shows "aboves (costs b) (apply_costs a F X C) (apply_costs a G Y D)"
  using assms unfolding apply_costs_def cost_functions.simps by (intro call_above)

definition monotone_entry :: "entry \<Rightarrow> bool" where
  "monotone_entry e \<longleftrightarrow>
    aboves (sizes (type_of (symbol e))) (tuple_of (size_slots e)) (tuple_of (size_slots e)) \<and>
    aboves (costs (type_of (symbol e))) (entry_costs e) (entry_costs e)"

lemma lookup_cases:
  obtains "lookup f = constructor_entry f []" | "lookup f \<in> set entries" "symbol (lookup f) = f"
  by (cases "find (\<lambda>e. symbol e = f) entries") (auto simp: lookup_def find_Some_iff)

lemma blank_costs [simp]: "entry_costs (constructor_entry f slots) = zeros"
  by (simp add: entry_costs_def constructor_entry_def fun_eq_iff)

abbreviation closed_size :: "term \<Rightarrow> tuple" where
  "closed_size t \<equiv> size_of t (\<lambda>_. zeros)"

text \<open>The costs of a term whose variables and settled subterms count as 0.\<close>

abbreviation settled_costs ::
  "(term \<Rightarrow> bool) \<Rightarrow> term \<Rightarrow> tuple" where
  "settled_costs settled t \<equiv>
    costs_of (\<lambda>_. settled) t (\<lambda>_. zeros) (\<lambda>_. zeros)"

abbreviation closed_costs :: "term \<Rightarrow> tuple" where
  "closed_costs \<equiv> settled_costs (\<lambda>_. False)"

end

locale monotone_model = model +
  assumes entries_monotone: "list_all monotone_entry entries"
begin

lemma lookup_monotone:
  "aboves
    (sizes (type_of f)) (tuple_of (size_slots (lookup f))) (tuple_of (size_slots (lookup f))) \<and>
    aboves (costs (type_of f)) (entry_costs (lookup f)) (entry_costs (lookup f))"
proof (cases f rule: lookup_cases)
  case 1
  then show ?thesis by (simp del: aboves.simps) (simp add: constructor_entry_def)
qed (metis entries_monotone list_all_iff monotone_entry_def)

abbreviation sizes_above :: "valuation \<Rightarrow> valuation \<Rightarrow> bool" where
  "sizes_above \<equiv> valuation_above sizes"

abbreviation costs_above :: "valuation \<Rightarrow> valuation \<Rightarrow> bool" where
  "costs_above \<equiv> valuation_above (\<lambda>a. costs a)"

theorem size_above:
  "typed binders t a \<Longrightarrow> sizes_above rho rho \<Longrightarrow>
    sizes_above rho' rho' \<Longrightarrow> sizes_above rho rho' \<Longrightarrow>
    aboves (sizes a) (size_of t rho) (size_of t rho')"
proof (induction arbitrary: rho rho' rule: typed.induct)
  case (typed_sym binders f a)
  show ?case using lookup_monotone[of "Sym f a"] by simp
next
  case (typed_app binders s a b t)
  then show ?case by (simp add: typed_type_of call_above)
next
  case (typed_lam a binders t b)
  then show ?case by (simp add: abstract_above continuous_bodies push_above)
qed (simp_all add: valuation_aboveD)

theorem costs_above:
  "typed binders t a \<Longrightarrow> (\<And>d u. waived d u \<Longrightarrow>
    waived' d u) \<Longrightarrow>
    sizes_above rho rho \<Longrightarrow> sizes_above rho' rho' \<Longrightarrow>
    sizes_above rho rho' \<Longrightarrow> costs_above sigma sigma \<Longrightarrow>
    costs_above sigma' sigma' \<Longrightarrow> costs_above sigma sigma' \<Longrightarrow>
    aboves (costs a) (costs_of waived t rho sigma) (costs_of waived' t rho' sigma')"
proof (induction arbitrary: waived waived' rho rho' sigma sigma' rule: typed.induct)
  case (typed_sym binders f a)
  show ?case unfolding costs_of.simps using lookup_monotone[of "Sym f a"]
    by (intro discount_above typed_sym.prems(1)) simp_all
next
  case (typed_app binders s a b t)
  let ?left = "\<lambda>t. costs_of waived t rho sigma" and ?right =
    "\<lambda>t. costs_of waived' t rho' sigma'"
  have parts: "aboves (costs (a \<rightarrow> b)) (?left s) (?right s)"
    "aboves (costs a) (?left t) (?right t)"
    by (rule typed_app.IH; fact typed_app.prems | erule typed_app.prems)+
  have same: "aboves (costs a) (?left t) (?left t)" "aboves (costs a) (?right t) (?right t)"
    by (rule typed_app.IH(2); (assumption | rule typed_app.prems(2-)))+
  note halves = parts[unfolded aboves.simps] same[unfolded aboves.simps]
  have "aboves (costs b) (apply_costs a (rest (?left s)) (size_of t rho) (rest (?left t)))
      (apply_costs a (rest (?right s)) (size_of t rho') (rest (?right t)))"
    by (intro apply_costs_above size_above[OF typed_app.hyps(2)] halves[THEN conjunct2]
        typed_app.prems(2-))
  note charged = charge_above[OF add_above[OF halves(1, 2)[THEN conjunct1]] this]
  show ?case unfolding costs_of.simps typed_type_of[OF typed_app.hyps(2)]
    by (rule discount_above[OF _ charged]) (rule typed_app.prems(1))
next
  case (typed_lam a binders t b)
  let ?left = "body_costs (\<lambda>d. waived (Suc d)) a t rho sigma"
    and ?right = "body_costs (\<lambda>d. waived' (Suc d)) a t rho' sigma'"
  have bodies: "aboves (costs b) (?left X C) (?right Y D)"
    if "aboves (sizes a) X X" "aboves (sizes a) Y Y" "aboves (sizes a) X Y"
      "aboves (cost_functions a) C C" "aboves (cost_functions a) D D"
      "aboves (cost_functions a) C D"
    for X Y C D
    by (rule charge_above, simp, rule typed_lam.IH, erule typed_lam.prems(1))
      (intro push_above typed_lam.prems(2-); simp add: that)+
  have "aboves (cost_functions (a \<rightarrow> b))
      (abstract (sizes a) (\<lambda>X. abstract (cost_functions a) (?left X)))
      (abstract (sizes a) (\<lambda>X. abstract (cost_functions a) (?right X)))"
    unfolding cost_functions.simps
    by (intro abstract_above continuous_bodies bodies)
  then show ?case by simp
qed (simp_all only: costs_of.simps valuation_aboveD[where shapes = "\<lambda>a. costs a"])

lemma closed_size_monotone:
  "typed binders t a \<Longrightarrow> aboves (sizes a) (closed_size t) (closed_size t)"
  by (simp add: size_above)

lemma closed_costs_monotone:
  "typed binders t a \<Longrightarrow>
    aboves (costs a) (settled_costs settled t) (settled_costs settled t)"
  by (rule costs_above) simp_all

end

end
