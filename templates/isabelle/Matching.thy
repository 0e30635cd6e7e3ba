theory Matching
  imports Reductions
begin

section \<open>Whether a term is an instance of a pattern,
  in a form that the simplifier computes\<close>

text \<open>The subterm at the place where the variable first occurs in the pattern.\<close>

fun image_of :: "term \<Rightarrow> term \<Rightarrow> term \<Rightarrow> term option" where
  "image_of v (s \<cdot> u) (s' \<cdot> u') =
    (case image_of v s s' of None \<Rightarrow> image_of v u u' | Some found \<Rightarrow>
      Some found)"
| "image_of v (Var x a) t = (if v = Var x a then Some t else None)"
| "image_of v (Lam _ body) (Lam _ body') = image_of v body body'"
| "image_of v _ _ = None"

definition matcher ::
  "term \<Rightarrow> term \<Rightarrow> nat \<Rightarrow> simple_type \<Rightarrow> term" where
  "matcher pattern t x a = (case image_of (Var x a) pattern t of
      Some u \<Rightarrow> if typed [] u a then u else Var x a
    | None \<Rightarrow> Var x a)"

definition matches :: "term \<Rightarrow> term \<Rightarrow> bool" where
  "matches pattern t \<longleftrightarrow> instantiate (matcher pattern t) pattern = t"

lemma matcher_typed: "typed [] (matcher pattern t x a) a"
  by (simp add: matcher_def typed_var split: option.split)

lemma matches_sound: "matches p t \<Longrightarrow> instantiate (matcher p t) p = t"
  by (simp add: matches_def)

lemma instantiate_any_depth: "replace (instance_leaf gamma) d t = instantiate gamma t"
proof -
  have "replace (instance_leaf gamma) d t = replace (instance_leaf gamma) e t" for e
    by (induction t arbitrary: d e) auto
  then show ?thesis unfolding instantiate_def .
qed

lemma instance_of_lam: "instantiate gamma (Lam a body) = Lam a (instantiate gamma body)"
  using instantiate_any_depth[of gamma 1 body] by (simp add: instantiate_def)

lemma instance_of_bound: "instantiate gamma (Bound i a) = Bound i a"
  by (simp add: instantiate_def)

lemma instantiate_twice:
  "instantiate gamma (instantiate delta t) =
    instantiate (\<lambda>x a. instantiate gamma (delta x a)) t"
  by (induction t) (simp_all add: instance_of_lam instance_of_bound)

end
