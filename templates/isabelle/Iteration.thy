theory Iteration
  imports Laws
begin

section \<open>Bounded iteration on tuples, and the laws that a certificate cites\<close>

text \<open>A state is a number or a pair of states.\<close>

class state = represented +
  fixes maximum :: "'a \<Rightarrow> 'a \<Rightarrow> 'a"
  assumes represents_maximum: "represents u x \<Longrightarrow> represents v y \<Longrightarrow>
    represents (u \<union> v) (maximum x y)"
    and state_represented: "\<exists>u. represents u x"

instantiation nat :: state
begin

definition "maximum m (n :: nat) = max m n"

instance by standard (simp_all add: maximum_nat_def represents_nat_def number_union)

end

lemma monotonic_state [simp]: "monotonic (x :: 'a :: state)"
  by (simp add: monotonic_def state_represented)

instantiation prod :: (state, state) state
begin

definition "maximum x y = (maximum (fst x) (fst y), maximum (snd x) (snd y))"

instance
proof
  show "\<exists>u. represents u x" for x :: "'a \<times> 'b" unfolding monotonic_def[symmetric]
    by simp
qed (simp add: maximum_prod_def represents_prod_def represents_maximum)

end

context
  fixes x y z w :: "'a :: state"
begin

private lemmas each = represents_element_of[OF monotonic_state]
private lemmas same = represents_same[OF each each]
private lemmas both = represents_maximum[OF each each]

lemma state_trans: "dominates x y \<Longrightarrow> dominates y z \<Longrightarrow> dominates x z"
  unfolding represents_order[OF each each, symmetric] by (rule above_trans)

lemma maximum_above: "dominates (maximum x y) x" "dominates (maximum x y) y"
  unfolding represents_order[OF both each, symmetric]
  by (rule above_superset[OF above_union[OF same same] same], simp)+

lemma maximum_monotone: "dominates x y \<Longrightarrow> dominates z w \<Longrightarrow>
  dominates (maximum x z) (maximum y w)"
  unfolding represents_order[OF both both, symmetric]
  by (simp add: above_union represents_order[OF each each])

end

primrec iterate ::
  "nat \<Rightarrow> ('a :: state \<Rightarrow> 'a) \<Rightarrow> 'a \<Rightarrow> 'a" where
  "iterate 0 f a = a"
| "iterate (Suc n) f a = maximum (iterate n f a) (f (iterate n f a))"

lemma iterate_numeral [evaluation_rules]:
  "iterate (numeral k) f a = (let last = iterate (pred_numeral k) f a in maximum last (f last))"
  by (simp add: numeral_eq_Suc Let_def)

lemmas [evaluation_rules] = Let_def maximum_nat_def maximum_prod_def

lemma monotonic_maximum [monotonic_constants]: "monotonic maximum"
  by (rule monotonicI[of "lam (\<lambda>u. lam (\<lambda>v. u \<union> v))"])
    (simp add: represents_fun_def app_lam continuous_lam continuous_union continuous_id
      continuous_const represents_maximum)

lemma monotonic_iterate [monotonic_constants]:
  "monotonic (iterate :: _ \<Rightarrow> _ \<Rightarrow> 'a :: state \<Rightarrow> _)"
proof (rule monotonic_increasing)
  have start: "monotonic (\<lambda>(f :: 'a \<Rightarrow> 'a) (a :: 'a). a)" by monotonicity
  have round:
    "monotonic (\<lambda>f (a :: 'a). maximum (g f a) (f (g f a :: 'a)))" if "monotonic g" for g
    by monotonicity
  show "monotonic (iterate n :: _ \<Rightarrow> 'a \<Rightarrow> _)" for n
    by (induction n) (simp_all add: iterate.simps[abs_def] start round)
  show "dominates (iterate (Suc n)) (iterate n :: _ \<Rightarrow> 'a \<Rightarrow> _)" for n
    by (simp add: dominates_fun_def maximum_above)
qed

context
  fixes f :: "'a :: state \<Rightarrow> 'a" and a :: 'a
begin

lemma law_iter_start: "dominates (iterate n f a) a"
  by (induction n) (auto simp: dominates_refl intro: state_trans[OF maximum_above(1)])

lemma law_iter_zero: "dominates a (iterate 0 f a)"
  by (simp add: dominates_refl)

lemma law_iter_next: "dominates (maximum (iterate n f a) (f (iterate n f a))) (iterate (n + 1) f a)"
  by (simp add: dominates_refl)

lemma law_iter_last: "dominates (iterate (n + 1) f a) (f (iterate n f a))"
  by (simp add: maximum_above)

lemma law_iter_first: "dominates (iterate (n + 1) f a) (iterate n f (maximum a (f a)))"
proof -
  have "iterate (Suc n) f a = iterate n f (maximum a (f a))" by (induction n) simp_all
  then show ?thesis by (simp add: dominates_refl del: iterate.simps)
qed

lemma round_monotone:
  "monotonic f \<Longrightarrow> dominates x y \<Longrightarrow>
    dominates (maximum x (f x)) (maximum y (f y))"
  using dominates_app[of f f x y] by (simp add: maximum_monotone dominates_refl)

lemma law_iter_above:
  assumes "monotonic f" "dominates (bound 0) a"
    and keeps_up: "\<forall>i. dominates (bound (i + 1)) (maximum (bound i) (f (bound i)))"
  shows "dominates (bound n) (iterate n f a)"
proof (induction n)
  case (Suc n)
  show ?case using state_trans[OF keeps_up[rule_format] round_monotone[OF assms(1) Suc]]
    by simp
qed (simp add: assms)

lemma law_iter_below:
  assumes "monotonic f" "dominates a (bound 0)"
    and lags: "\<forall>i. dominates (maximum (bound i) (f (bound i))) (bound (i + 1))"
  shows "dominates (iterate n f a) (bound n)"
proof (induction n)
  case (Suc n)
  show ?case using state_trans[OF round_monotone[OF assms(1) Suc] lags[rule_format]]
    by simp
qed (simp add: assms)

end

text \<open>A certificate defines each component of an iteration as a curried function on numbers.
  These equations take a law on states apart into its components.\<close>

named_theorems componentwise

lemmas [componentwise] =
  dominates_prod_def dominates_nat_def maximum_prod_def maximum_nat_def fst_conv snd_conv
    all_conj_distrib

ML_file \<open>iteration.ML\<close>

method_setup by_iteration = \<open>
  Attrib.thm -- Attrib.thms
  >> (fn (law, facts) => fn ctxt => SIMPLE_METHOD' (Iteration.law_tac ctxt law facts))\<close>
  "show one component of an instance of a law of iteration"

end
