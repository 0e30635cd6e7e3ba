theory Substitution
  imports Monotonicity
begin

section \<open>Interpreting commutes with substituting\<close>

context model
begin

text \<open>A term and the result of replacing its variables have the same meaning, under any
  valuations that an invariant relates, if that holds of each variable.\<close>

lemma replace_meaning:
  assumes keeps: "keeps_types leaf outer"
    and extends:
      "\<And>d a X C rho sigma rho' sigma'. invariant d rho sigma rho' sigma' \<Longrightarrow>
        invariant (Suc d) (push a X rho) (push a C sigma) (push a X rho') (push a C sigma')"
    and leaves: "\<And>binders v a rho sigma rho' sigma'. is_variable v \<Longrightarrow>
      typed (binders @ outer) v a \<Longrightarrow>
      invariant (length binders) rho sigma rho' sigma' \<Longrightarrow>
      size_of (leaf (length binders) v) rho = rho' v \<and>
      costs_of (\<lambda>_. settled) (leaf (length binders) v) rho sigma = sigma' v"
  shows "typed (binders @ outer) t a \<Longrightarrow>
    invariant (length binders) rho sigma rho' sigma' \<Longrightarrow>
    size_of (replace leaf (length binders) t) rho = size_of t rho' \<and>
    costs_of (\<lambda>_. settled) (replace leaf (length binders) t) rho sigma =
      costs_of (\<lambda>i u. settled (replace leaf (length binders + i) u)) t rho' sigma'"
proof (induction t arbitrary: binders a rho sigma rho' sigma')
  case (App s u)
  then obtain c where s: "typed (binders @ outer) s (c \<rightarrow> a)"
    and u: "typed (binders @ outer) u c"
    by (auto simp: typed_simps)
  show ?case
    using App.IH(1)[OF s App.prems(2)] App.IH(2)[OF u App.prems(2)]
    by (simp add: typed_type_of[OF u] typed_type_of[OF typed_replace[OF keeps u]])
next
  case (Lam c body)
  then obtain b where "typed ((c # binders) @ outer) body b" by (auto simp: typed_simps)
  from Lam.IH[OF this, simplified, OF extends[OF Lam.prems(2)]] show ?case by simp
qed (simp_all add: leaves)

definition agree :: "nat \<Rightarrow> valuation \<Rightarrow> valuation \<Rightarrow> bool" where
  "agree d rho rho' \<longleftrightarrow>
    (\<forall>i < d. \<forall>a. rho (Bound i a) = rho' (Bound i a))"

lemma agree_zero [simp]: "agree 0 rho rho'"
  by (simp add: agree_def)

lemma agree_push [simp]:
  "agree (Suc d) (push a X rho) (push a X rho') \<longleftrightarrow> agree d rho rho'"
  by (simp add: agree_def All_less_Suc2)

abbreviation on_free ::
  "valuation \<Rightarrow> nat \<Rightarrow> simple_type \<Rightarrow> tuple" where
  "on_free rho \<equiv> \<lambda>x a. rho (Var x a)"

text \<open>Only the free variables matter to a well-typed term.\<close>

lemma closed_meaning:
  assumes "typed [] t a" "on_free rho = on_free rho'" "on_free sigma = on_free sigma'"
  shows "size_of t rho = size_of t rho' \<and>
    costs_of (\<lambda>_. settled) t rho sigma = costs_of (\<lambda>_. settled) t rho' sigma'"
proof -
  let ?invariant = "\<lambda>d rho sigma rho' sigma'. agree d rho rho' \<and>
    agree d sigma sigma' \<and>
    on_free rho = on_free rho' \<and> on_free sigma = on_free sigma'"
  have "replace (\<lambda>_ v. v) d t = t" for d t by (induction t arbitrary: d) simp_all
  moreover have "size_of (replace (\<lambda>_ v. v) (length ([] :: simple_type list)) t) rho =
    size_of t rho' \<and> costs_of (\<lambda>_. settled) (replace (\<lambda>_ v.
      v) (length ([] :: simple_type list)) t) rho sigma = costs_of (\<lambda>i u.
      settled (replace (\<lambda>_ v. v) (length ([] :: simple_type list) + i) u)) t rho' sigma'"
  proof (rule replace_meaning[where invariant = ?invariant and outer = "[]"], goal_cases)
    case (3 binders v)
    then show ?case by (cases v) (auto simp: typed_simps agree_def fun_eq_iff)
  qed (use assms in \<open>simp_all add: keeps_types_def\<close>)
  ultimately show ?thesis by simp
qed

end

context monotone_model
begin

lemma closed_at_zero:
  assumes "typed [] t a" "on_free rho = (\<lambda>_ _. zeros)"
    "on_free sigma = (\<lambda>_ _. zeros)"
  shows "size_of t rho = closed_size t \<and>
    costs_of (\<lambda>_. settled) t rho sigma = settled_costs settled t"
  using assms by (intro closed_meaning) simp_all

text \<open>The valuation that gives each variable the meaning of its image.\<close>

definition valuation_of ::
  "(term \<Rightarrow> tuple) \<Rightarrow> (nat \<Rightarrow> simple_type \<Rightarrow>
    term) \<Rightarrow> valuation" where
  "valuation_of meaning gamma v =
    (case v of Var x a \<Rightarrow> meaning (gamma x a) | _ \<Rightarrow> zeros)"

lemmas closed_replace_meaning =
  replace_meaning[where binders = "[]", unfolded list.size(3) add_0 append_Nil]

theorem instantiate_meaning:
  fixes settled
  assumes images: "\<forall>x b. typed [] (gamma x b) b" and "typed [] t a"
  defines "rho \<equiv> valuation_of closed_size gamma"
    and "sigma \<equiv> valuation_of (settled_costs settled) gamma"
  shows "closed_size (instantiate gamma t) = size_of t rho \<and>
    settled_costs settled (instantiate gamma t) =
      costs_of (\<lambda>d u. settled (replace (instance_leaf gamma) d u)) t rho sigma"
proof -
  let ?invariant = "\<lambda>d r s r' s'. agree d r r' \<and> agree d s s' \<and>
    on_free r = (\<lambda>_ _. zeros) \<and> on_free s = (\<lambda>_ _. zeros) \<and>
    on_free r' = on_free rho \<and> on_free s' = on_free sigma"
  show ?thesis unfolding instantiate_def
  proof (rule closed_replace_meaning[OF instantiate_keeps_types[OF images], of ?invariant],
    goal_cases)
    case (2 binders v a r s r' s')
    then show ?case using closed_at_zero[OF images[rule_format], of r s]
      by (cases v) (auto simp: typed_simps agree_def fun_eq_iff[of "on_free _"] fun_eq_iff[of
        "\<lambda>a. _ (Var _ a)"] rho_def sigma_def valuation_of_def)
  qed (use assms in simp_all)
qed

theorem opened_meaning:
  fixes settled
  assumes u: "typed [] u a" and "typed [a] body b"
  defines "rho \<equiv> push a (closed_size u) (\<lambda>_. zeros)"
    and "sigma \<equiv> push a (settled_costs settled u) (\<lambda>_. zeros)"
  shows "closed_size (opened u body) = size_of body rho \<and>
    settled_costs settled (opened u body) =
      costs_of (\<lambda>d t. settled (replace (opening_leaf u) d t)) body rho sigma"
proof -
  let ?invariant = "\<lambda>d r s r' s'. agree d r r' \<and> agree d s s' \<and>
    on_free r = (\<lambda>_ _. zeros) \<and> on_free s = (\<lambda>_ _. zeros) \<and>
    on_free r' = (\<lambda>_ _. zeros) \<and> on_free s' = (\<lambda>_ _. zeros) \<and>
    r' (Bound d a) = closed_size u \<and> s' (Bound d a) = settled_costs settled u"
  show ?thesis unfolding opened_def
  proof (rule closed_replace_meaning[OF opened_keeps_types[OF u], of ?invariant], goal_cases)
    case (2 binders v c r s r' s')
    then show ?case using closed_at_zero[OF u, of r s]
      by (cases v) (auto simp: typed_simps agree_def fun_eq_iff[of "on_free _"]
        fun_eq_iff[of "\<lambda>a. _ (Var _ a)"])
  qed (use assms in simp_all)
qed

end

end
