theory Reducibility
  imports Reductions
begin

section \<open>Rules of base type terminate on all well-typed terms, if each contractum does\<close>

text \<open>Such a term may hold abstractions, so this is Tait's argument for beta steps, which here
  never happen below an abstraction.\<close>

text \<open>Puts a term for each loose bound variable.\<close>

definition closing_leaf ::
  "(nat \<Rightarrow> term) \<Rightarrow> nat \<Rightarrow> term \<Rightarrow> term" where
  "closing_leaf env d v =
    (case v of Bound i _ \<Rightarrow> if i < d then v else env (i - d) | _ \<Rightarrow> v)"

lemma open_closing:
  assumes "\<forall>i. well_typed (env i)"
  shows "replace (opening_leaf v) d (replace (closing_leaf env) (Suc d) t) =
    replace (closing_leaf (case_nat v env)) d t"
proof (induction t arbitrary: d)
  case (Bound i a)
  have "replace (opening_leaf v) d (env j) = env j" for j
    using assms open_closed[of "[]" "env j" _ d v] by (auto simp: well_typed_def)
  moreover have "\<not> i < Suc d \<Longrightarrow> i - d = Suc (i - Suc d)" by simp
  ultimately show ?case by (auto simp: closing_leaf_def)
qed (simp_all, simp add: closing_leaf_def)

lemma closing_closed: "typed binders t a \<Longrightarrow>
  replace (closing_leaf env) (length binders) t = t"
  by (induction rule: typed.induct) (simp_all, simp_all add: closing_leaf_def)

lemma closing_keeps_types:
  "\<forall>i < length outer. typed [] (env i) (outer ! i) \<Longrightarrow>
    keeps_types (closing_leaf env) outer"
  unfolding keeps_types_def
proof (intro allI impI, goal_cases)
  case (1 binders v a)
  have "typed binders (env i) (outer ! i)" if "i < length outer" for i
    using 1(1) that by (blast intro: typed_closed)
  with 1(2, 3) show ?case by (cases v) (auto simp: closing_leaf_def typed_simps nth_append)
qed

text \<open>Every reduction from the term is finite.\<close>

inductive halts :: "weighted_relation \<Rightarrow> term \<Rightarrow> bool" for one_step where
  "(\<And>w u. one_step w t u \<Longrightarrow> halts one_step u) \<Longrightarrow>
    halts one_step t"

lemma halts_not_diverges: "halts one_step t \<Longrightarrow> \<not> diverges one_step t"
proof (induction rule: halts.induct)
  case (1 t)
  show ?case
  proof
    assume "diverges one_step t"
    then obtain reduct where "reduct 0 = t"
      "\<forall>i. \<exists>w. one_step w (reduct i) (reduct (Suc i))"
      by (auto simp: diverges_def)
    moreover from this have "diverges one_step (reduct (Suc 0))"
      unfolding diverges_def by (intro exI[of _ "\<lambda>i. reduct (Suc i)"]) simp
    ultimately show False using 1 by blast
  qed
qed

locale base_rules =
  fixes ready :: "term \<Rightarrow> bool" and used :: "(rule \<times> nat) list"
  assumes keeps_type: "step_on ready used w t u \<Longrightarrow> typed [] t a \<Longrightarrow>
    typed [] u a"
    and contractum_halts: "(r, w) \<in> set used \<Longrightarrow>
      \<forall>x b. typed [] (gamma x b) b \<Longrightarrow>
      call_on ready (instantiate gamma (lhs r)) \<Longrightarrow>
        typed [] (instantiate gamma (lhs r)) a \<Longrightarrow>
      (\<exists>base. a = Base base) \<and> halts (step_on ready used) (instantiate gamma (rhs r))"
begin

abbreviation "one_step \<equiv> step_on ready used"

text \<open>The term halts, and so it does on all computable arguments.\<close>

primrec computable :: "simple_type \<Rightarrow> term \<Rightarrow> bool" where
  "computable (Base base) t \<longleftrightarrow> typed [] t (Base base) \<and> halts one_step t"
| "computable (a \<rightarrow> b) t \<longleftrightarrow>
  typed [] t (a \<rightarrow> b) \<and> halts one_step t \<and>
    (\<forall>v. computable a v \<longrightarrow> computable b (t \<cdot> v))"

lemma computable_parts: "computable a t \<Longrightarrow> typed [] t a"
  "computable a t \<Longrightarrow> halts one_step t"
  by (cases a; simp)+

lemma computable_step: "one_step w t u \<Longrightarrow> computable a t \<Longrightarrow>
  computable a u"
  by (induction a arbitrary: t u) (simp; meson halts.cases keeps_type on_function)+

text \<open>The ways in which a well-typed term takes a step.\<close>

lemma step_cases:
  assumes "one_step w t u" "typed [] t a"
  obtains "computable a u"
  | c body v where "t = Lam c body \<cdot> v" "u = opened v body"
  | s s' v where "t = s \<cdot> v" "one_step w s s'" "u = s' \<cdot> v"
  | s v v' where "t = s \<cdot> v" "one_step w v v'" "u = s \<cdot> v'"
  using assms(1)
proof cases
  case (on_rule r gamma)
  with contractum_halts[of r w gamma a] assms(2) keeps_type[OF assms] that(1) show thesis by auto
qed (use that in blast)+

lemma computable_by_steps:
  "typed [] t a \<Longrightarrow> \<forall>c body. t \<noteq> Lam c body \<Longrightarrow>
    (\<And>w u. one_step w t u \<Longrightarrow> computable a u) \<Longrightarrow>
    computable a t"
proof (induction a arbitrary: t)
  case (Arrow a b)
  have "computable b (t \<cdot> v)" if "halts one_step v" "computable a v" for v
    using that
  proof (induction rule: halts.induct)
    case (1 v)
    have whole: "typed [] (t \<cdot> v) b" using Arrow.prems(1) computable_parts(1)[OF 1(3)] ..
    have "computable b u" if "one_step w (t \<cdot> v) u" for w u
      using that whole by (rule step_cases) (use 1 Arrow.prems(2, 3) computable_step in fastforce)+
    from Arrow.IH(2)[OF whole _ this] show ?case by simp
  qed
  moreover have "halts one_step t"
    by (rule halts.intros) (erule computable_parts(2)[OF Arrow.prems(3)])
  ultimately show ?case using Arrow.prems(1) by (simp add: computable_parts)
qed (auto intro: halts.intros)

lemma leaf_computable:
  assumes "typed [] t a" "t = Sym n a \<or> t = Var n a"
  shows "computable a t"
proof (rule computable_by_steps[OF assms(1)])
  show "computable a u" if "one_step w t u" for w u
    using that assms(1) by (rule step_cases) (use assms(2) in auto)
qed (use assms(2) in auto)

lemma abstraction_stands: "\<not> one_step w (Lam a body) u"
  by (auto elim!: step_on.cases) (metis call_on_simps(5))

lemma computable_abstraction:
  assumes typing: "typed [] (Lam a body) (a \<rightarrow> b)"
    and opens: "\<And>v. computable a v \<Longrightarrow> computable b (opened v body)"
  shows "computable (a \<rightarrow> b) (Lam a body)"
proof -
  have "computable b (Lam a body \<cdot> v)" if "halts one_step v" "computable a v" for v
    using that
  proof (induction rule: halts.induct)
    case (1 v)
    have whole: "typed [] (Lam a body \<cdot> v) b" using typing computable_parts(1)[OF 1(3)] ..
    have "computable b u" if "one_step w (Lam a body \<cdot> v) u" for w u
      using that whole
      by (rule step_cases) (use 1 opens abstraction_stands computable_step in fastforce)+
    with whole show ?case by (auto intro: computable_by_steps)
  qed
  moreover have "halts one_step (Lam a body)" by (rule halts.intros) (simp add: abstraction_stands)
  ultimately show ?thesis using typing by (simp add: computable_parts)
qed

lemma typed_computable:
  "typed binders t a \<Longrightarrow> \<forall>i. well_typed (env i) \<Longrightarrow>
    \<forall>i < length binders. computable (binders ! i) (env i) \<Longrightarrow>
    computable a (replace (closing_leaf env) 0 t)"
proof (induction arbitrary: env rule: typed.induct)
  case (typed_lam a binders body b)
  have "keeps_types (closing_leaf env) binders"
    using typed_lam.prems(2) by (simp add: closing_keeps_types computable_parts)
  from typed_replace[OF this, of "[]" "Lam a body" "a \<rightarrow> b"] typed_lam.hyps
  have "typed [] (Lam a (replace (closing_leaf env) (Suc 0) body)) (a \<rightarrow> b)"
    by (simp add: typed_simps)
  moreover have "computable b (opened v (replace (closing_leaf env) (Suc 0) body))"
    if "computable a v" for v
    unfolding opened_def open_closing[OF typed_lam.prems(1)]
    using that typed_lam.prems computable_parts(1)[OF that]
    by (intro typed_lam.IH) (auto simp: well_typed_def split: nat.split)
  ultimately show ?case unfolding replace.simps by (rule computable_abstraction)
next
  case (typed_sym binders f a)
  show ?case by (simp add: leaf_computable[where n = f] typed_simps)
next
  case (typed_var binders x a)
  show ?case by (simp add: closing_leaf_def leaf_computable[where n = x] typed_simps)
next
  case (typed_bound i binders a)
  then show ?case by (auto simp: closing_leaf_def)
qed simp

theorem well_typed_halts:
  assumes "well_typed t"
  shows "halts one_step t"
proof -
  from assms obtain a where typing: "typed [] t a" by (auto simp: well_typed_def)
  from typed_computable[OF typing, of "\<lambda>_. t"] closing_closed[OF typing] assms
  show ?thesis by (simp add: computable_parts)
qed

end

end
