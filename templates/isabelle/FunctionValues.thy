theory FunctionValues
  imports Matching Occurrences
begin

section \<open>The function arguments in a reduction from a basic term are instances of a few
  closures\<close>

lemma type_of_instance:
  "\<forall>x a. typed [] (gamma x a) a \<Longrightarrow> type_of (instantiate gamma t) = type_of t"
  by (induction t) (auto simp: instance_of_lam instance_of_bound intro: typed_type_of)

lemma matches_instance:
  assumes "matches p t" "\<forall>x a. typed [] (gamma x a) a"
  obtains delta where "\<forall>x a. typed [] (delta x a) a"
    "instantiate gamma t = instantiate delta p"
proof
  show "instantiate gamma t = instantiate (\<lambda>x a. instantiate gamma (matcher p t x a)) p"
    by (simp add: matches_sound[OF assms(1)] flip: instantiate_twice)
qed (simp add: assms(2) typed_instantiate matcher_typed)

text \<open>Whether the first term is a part of an argument of the second,
  outside every abstraction.\<close>

fun in_open_argument :: "term \<Rightarrow> term \<Rightarrow> bool" where
  "in_open_argument v (s \<cdot> u) \<longleftrightarrow> in_open_argument v s \<or> v = u \<or>
    in_open_argument v u"
| "in_open_argument v _ \<longleftrightarrow> False"

subsection \<open>Function values are normal forms\<close>

abbreviation headed_rules :: "rule list \<Rightarrow> bool" where
  "headed_rules rules \<equiv> \<forall>r \<in> set rules. is_headed (lhs r)"

definition is_partial :: "rule list \<Rightarrow> term \<Rightarrow> bool" where
  "is_partial rules t \<longleftrightarrow> is_headed t \<and>
    list_all (\<lambda>r. head (lhs r) = head t \<longrightarrow> arity t < arity (lhs r)) rules"

lemma abstraction_normal:
  assumes "headed_rules rules"
  shows "normal_form rules (Lam a body)"
proof -
  have "instantiate gamma l \<noteq> Lam a body" if "is_headed l" for gamma l
    using that by (cases l) auto
  with assms show ?thesis by (auto simp: normal_form_def elim!: reducible.cases) metis
qed

lemma partial_call_normal:
  assumes "headed_rules rules" "is_partial rules t"
    and parts: "\<And>s u. t = s \<cdot> u \<Longrightarrow> normal_form rules s \<and>
      normal_form rules u"
  shows "normal_form rules t"
  unfolding normal_form_def
proof
  assume "reducible rules t"
  then show False
  proof cases
    case (reducible_rule r gamma)
    with assms(1, 2) call_instantiate[of "lhs r" gamma] show False
      by (auto simp: is_partial_def list_all_iff)
  qed (use assms(2) parts in \<open>auto simp: is_partial_def normal_form_def\<close>)
qed

lemma evaluated_normal:
  assumes headed: "headed_rules rules" and "evaluated s rules t"
  shows "normal_form rules t"
proof -
  have partial: "is_partial rules v" if "is_value rules v" "\<forall>a body. v \<noteq> Lam a body"
    for v
    using that
      by cases (auto simp: is_partial_def list_all_iff call_on_values_iff dest!: call_on_head)
  have "is_value rules t \<Longrightarrow> normal_form rules t"
  proof (induction t)
    case (App f u)
    with value_parts[OF App.prems] show ?case by (intro partial_call_normal headed partial) auto
  next
    case Lam
    from headed show ?case by (rule abstraction_normal)
  qed (intro partial_call_normal headed partial; simp)+
  with assms(2) show ?thesis by (cases s) auto
qed

subsection \<open>The invariant\<close>

definition tracked :: "term list \<Rightarrow> simple_type \<Rightarrow> bool" where
  "tracked closures a \<longleftrightarrow> list_ex (\<lambda>p. type_of p = a) closures"

definition is_closure :: "rule list \<Rightarrow> term list \<Rightarrow> term \<Rightarrow> bool"
  where
  "is_closure rules closures u \<longleftrightarrow> normal_form rules u \<and> well_typed u \<and>
    (\<exists>p \<in> set closures. \<exists>delta. (\<forall>x a. typed [] (delta x a) a) \<and>
    u = instantiate delta p)"

text \<open>Each argument that has the type of a closure is one.\<close>

fun passes_closures :: "rule list \<Rightarrow> term list \<Rightarrow> term \<Rightarrow> bool"
  where
  "passes_closures rules closures (s \<cdot> u) \<longleftrightarrow>
    passes_closures rules closures s \<and> passes_closures rules closures u \<and>
    (tracked closures (type_of u) \<longrightarrow> is_closure rules closures u)"
| "passes_closures rules closures (Lam _ body) \<longleftrightarrow>
  passes_closures rules closures body"
| "passes_closures rules closures _ \<longleftrightarrow> True"

subsection \<open>A right side keeps it\<close>

text \<open>Every instance is a normal form, if those of the arguments of the left side l
  are.\<close>

fun stays_normal :: "rule list \<Rightarrow> term \<Rightarrow> term \<Rightarrow> bool" where
  "stays_normal rules l (Lam _ _) \<longleftrightarrow> True"
| "stays_normal rules l (Var x a) \<longleftrightarrow> in_open_argument (Var x a) l"
| "stays_normal rules l (s \<cdot> u) \<longleftrightarrow> is_partial rules (s \<cdot> u) \<and>
  stays_normal rules l s \<and> stays_normal rules l u"
| "stays_normal rules l t \<longleftrightarrow> is_partial rules t"

fun builds_closures ::
  "rule list \<Rightarrow> term list \<Rightarrow> term \<Rightarrow> term \<Rightarrow> bool" where
  "builds_closures rules closures l (s \<cdot> u) \<longleftrightarrow>
    builds_closures rules closures l s \<and> builds_closures rules closures l u \<and>
    (tracked closures (type_of u) \<longrightarrow> stays_normal rules l u \<and>
    typed [] u (type_of u) \<and> list_ex (\<lambda>p. matches p u) closures)"
| "builds_closures rules closures l (Lam _ body) \<longleftrightarrow>
  builds_closures rules closures l body"
| "builds_closures rules closures l (Var x a) \<longleftrightarrow> occurs l x a"
| "builds_closures rules closures l _ \<longleftrightarrow> True"

lemma open_argument_normal:
  "in_open_argument v t \<Longrightarrow> call_on (normal_form rules) (instantiate gamma t) \<or>
    normal_form rules (instantiate gamma t) \<Longrightarrow>
    normal_form rules (instantiate gamma v)"
  by (induction t)
    (auto simp: call_on_simps normal_form_def intro: reducible_function reducible_argument)

lemma stays_normal_sound:
  assumes headed: "headed_rules rules"
    and ready: "call_on (normal_form rules) (instantiate gamma l)"
  shows "stays_normal rules l t \<Longrightarrow> normal_form rules (instantiate gamma t)"
proof (induction t)
  case (Var x a)
  with ready show ?case using open_argument_normal[of "Var x a" l] by simp
next
  case (App s u)
  then have "is_partial rules (instantiate gamma (s \<cdot> u))"
    using call_instantiate[of "s \<cdot> u" gamma] by (auto simp: is_partial_def)
  with headed show ?case by (rule partial_call_normal) (use App in auto)
next
  case Lam
  from headed show ?case by (simp add: instance_of_lam abstraction_normal)
qed (auto simp: instance_of_bound intro: partial_call_normal[OF headed])

lemma occurrence_passes:
  "occurs t x a \<Longrightarrow>
    passes_closures rules closures (instantiate gamma t) \<Longrightarrow>
    passes_closures rules closures (gamma x a)"
  by (induction t) (auto simp: instance_of_lam)

lemma builds_closures_sound:
  assumes headed: "headed_rules rules" and images: "\<forall>x a. typed [] (gamma x a) a"
    and ready: "call_on (normal_form rules) (instantiate gamma l)"
    and passing: "passes_closures rules closures (instantiate gamma l)"
  shows "builds_closures rules closures l t \<Longrightarrow>
    passes_closures rules closures (instantiate gamma t)"
proof (induction t)
  case (Var x a)
  then show ?case using occurrence_passes[OF _ passing, of x a] by simp
next
  case (App s u)
  have "is_closure rules closures (instantiate gamma u)" if "tracked closures (type_of u)"
  proof -
    from that App.prems obtain p where "p \<in> set closures" "matches p u" "stays_normal rules l u"
      "typed [] u (type_of u)"
      by (auto simp: list_ex_iff)
    with stays_normal_sound[OF headed ready] typed_instantiate[OF images] show ?thesis
      unfolding is_closure_def well_typed_def by (elim matches_instance[OF _ images]) blast
  qed
  with App show ?case by (simp add: type_of_instance[OF images])
qed (simp_all add: instance_of_lam instance_of_bound)

subsection \<open>So does a beta step\<close>

lemma opened_closed:
  "typed binders t a \<Longrightarrow> length binders \<le> d \<Longrightarrow>
    replace (opening_leaf u) d t = t"
  by (induction arbitrary: d rule: typed.induct) auto

lemma open_passes:
  assumes closed: "typed [] v a" and argument: "passes_closures rules closures v"
  shows "typed (binders @ [a]) t b \<Longrightarrow>
    passes_closures rules closures t \<Longrightarrow>
    passes_closures rules closures (replace (opening_leaf v) (length binders) t)"
proof (induction t arbitrary: binders b)
  case (App s u)
  then obtain c where left: "typed (binders @ [a]) s (c \<rightarrow> b)"
    and right: "typed (binders @ [a]) u c"
    by (auto simp: typed_simps)
  have "type_of (replace (opening_leaf v) (length binders) u) = type_of u"
    using typed_replace[OF opened_keeps_types[OF closed] right] right by (simp add: typed_type_of)
  moreover have "replace (opening_leaf v) (length binders) u = u" if "is_closure rules closures u"
    using that by (auto simp: is_closure_def well_typed_def intro: opened_closed)
  ultimately show ?case using App.IH(1)[OF left] App.IH(2)[OF right] App.prems(2) by auto
next
  case (Lam c body)
  then show ?case using Lam.IH[of "c # binders"] by (auto simp: typed_simps)
qed (simp_all add: argument)

subsection \<open>A basic term holds no function\<close>

lemma data_passes:
  assumes "\<And>base. \<not> tracked closures (Base base)"
  shows "call_on_open_data rules t \<Longrightarrow> passes_closures rules closures t"
  by (induction rule: call_on_open_data.induct) (auto simp: assms has_base_type_def typed_type_of)

end
