theory Typing
  imports Syntax
begin

section \<open>Type inference, and that reduction keeps types\<close>

fun result_type :: "simple_type \<Rightarrow> simple_type" where
  "result_type (_ \<rightarrow> b) = b"
| "result_type a = a"

primrec type_of :: "term \<Rightarrow> simple_type" where
  "type_of (Sym _ a) = a"
| "type_of (Var _ a) = a"
| "type_of (Bound _ a) = a"
| "type_of (s \<cdot> _) = result_type (type_of s)"
| "type_of (Lam a body) = a \<rightarrow> type_of body"

lemma typed_type_of: "typed binders t a \<Longrightarrow> type_of t = a"
  by (induction rule: typed.induct) auto

inductive_simps typed_simps:
  "typed binders (Sym f a) b" "typed binders (Var x a) b" "typed binders (Bound i a) b"
  "typed binders (s \<cdot> u) b" "typed binders (Lam a body) b"

lemma typed_weaken: "typed binders t a \<Longrightarrow> typed (binders @ outer) t a"
  by (induction rule: typed.induct) (auto simp: typed_simps nth_append)

lemma typed_closed: "typed [] t a \<Longrightarrow> typed binders t a"
  using typed_weaken by fastforce

fun is_variable :: "term \<Rightarrow> bool" where
  "is_variable (Var _ _) = True"
| "is_variable (Bound _ _) = True"
| "is_variable _ = False"

text \<open>The replacement keeps the types of variables, and does away with the outer
  binders.\<close>

definition keeps_types ::
  "(nat \<Rightarrow> term \<Rightarrow> term) \<Rightarrow> simple_type list \<Rightarrow> bool"
  where
  "keeps_types leaf outer \<longleftrightarrow>
    (\<forall>binders v a. is_variable v \<longrightarrow>
      typed (binders @ outer) v a \<longrightarrow> typed binders (leaf (length binders) v) a)"

lemma typed_replace:
  assumes keeps: "keeps_types leaf outer"
  shows "typed (binders @ outer) t a \<Longrightarrow>
    typed binders (replace leaf (length binders) t) a"
proof (induction t arbitrary: binders a)
  case (Lam c body)
  then show ?case using Lam.IH[of "c # binders"] by (auto simp: typed_simps)
next
  case (App s u)
  then show ?case by (simp add: typed_simps) blast
next
  case (Sym f c)
  then show ?case by (simp add: typed_simps)
qed (simp_all add: keeps[unfolded keeps_types_def])

abbreviation instance_leaf ::
  "(nat \<Rightarrow> simple_type \<Rightarrow> term) \<Rightarrow> nat \<Rightarrow>
    term \<Rightarrow> term" where
  "instance_leaf gamma \<equiv> \<lambda>_ v. case v of
    Var x a \<Rightarrow> gamma x a | _ \<Rightarrow> v"

abbreviation opening_leaf :: "term \<Rightarrow> nat \<Rightarrow> term \<Rightarrow> term" where
  "opening_leaf u \<equiv> \<lambda>d v. case v of Bound i _ \<Rightarrow>
    if i = d then u else v | _ \<Rightarrow> v"

lemma instantiate_keeps_types:
  "\<forall>x a. typed [] (gamma x a) a \<Longrightarrow> keeps_types (instance_leaf gamma) []"
  by (auto simp: keeps_types_def typed_simps split: term.split intro: typed_closed)

lemma opened_keeps_types: "typed [] u a \<Longrightarrow> keeps_types (opening_leaf u) [a]"
  by (auto simp: keeps_types_def typed_simps nth_append split: term.split intro: typed_closed)

lemma typed_instantiate:
  "\<forall>x b. typed [] (gamma x b) b \<Longrightarrow> typed [] t a \<Longrightarrow>
    typed [] (instantiate gamma t) a"
  using typed_replace[OF instantiate_keeps_types, of gamma "[]"] by (simp add: instantiate_def)

lemma typed_opened:
  "typed [] u a \<Longrightarrow> typed [a] body b \<Longrightarrow> typed [] (opened u body) b"
  using typed_replace[OF opened_keeps_types, of u a "[]"] by (simp add: opened_def)

text \<open>Opening changes only a variable that is bound outside the term.\<close>

lemma open_closed: "typed binders t a \<Longrightarrow> length binders \<le> d \<Longrightarrow>
  replace (opening_leaf u) d t = t"
  by (induction arbitrary: d rule: typed.induct) auto

fun first_order :: "simple_type \<Rightarrow> bool" where
  "first_order (Base _) \<longleftrightarrow> True"
| "first_order (Base _ \<rightarrow> b) \<longleftrightarrow> first_order b"
| "first_order _ \<longleftrightarrow> False"

text \<open>The number of arguments that a type takes.\<close>

primrec parameters :: "simple_type \<Rightarrow> nat" where
  "parameters (Base _) = 0"
| "parameters (_ \<rightarrow> b) = Suc (parameters b)"

lemma typed_arity:
  "typed binders t a \<Longrightarrow> arity t + parameters a = parameters (type_of (head t))"
  by (induction rule: typed.induct) (auto simp: typed_type_of)

end
