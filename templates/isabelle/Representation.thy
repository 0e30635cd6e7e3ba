theory Representation
  imports Shapes
begin

section \<open>Elements that stand for HOL's own numbers and functions\<close>

text \<open>A certificate speaks of ordinary functions. It calls one monotonic if an element
  represents it: such a function is monotone, and each that an interpretation can write is of this
  kind.\<close>

class represented =
  fixes shape_of :: "'a itself \<Rightarrow> shape"
    and represents :: "element \<Rightarrow> 'a \<Rightarrow> bool"
    and dominates :: "'a \<Rightarrow> 'a \<Rightarrow> bool"
  assumes represents_some: "above (shape_of TYPE('a)) u u \<Longrightarrow>
    \<exists>x. represents u x"
    and represents_order:
      "represents u x \<Longrightarrow> represents v y \<Longrightarrow>
        above (shape_of TYPE('a)) u v \<longleftrightarrow> dominates x y"
    and represents_level: "represents u x \<Longrightarrow>
      above (shape_of TYPE('a)) u v \<Longrightarrow>
        above (shape_of TYPE('a)) v u \<Longrightarrow> represents v x"
    and dominates_refl: "dominates x x"
begin

definition monotonic :: "'a \<Rightarrow> bool" where
  "monotonic x \<longleftrightarrow> (\<exists>u. represents u x)"

definition element_of :: "'a \<Rightarrow> element" where
  "element_of x = (SOME u. represents u x)"

lemma represents_element_of: "monotonic x \<Longrightarrow> represents (element_of x) x"
  unfolding monotonic_def element_of_def by (rule someI_ex)

lemma monotonicI: "represents u x \<Longrightarrow> monotonic x"
  by (auto simp: monotonic_def)

lemma represents_same:
  "represents u x \<Longrightarrow> represents v x \<Longrightarrow> above (shape_of TYPE('a)) u v"
  using represents_order dominates_refl by blast

lemma represents_union:
  assumes u: "represents u x" and v: "represents v y" and "dominates x y"
  shows "represents (u \<union> v) x"
proof (rule represents_level[OF u])
  have uu: "above (shape_of TYPE('a)) u u" and vv: "above (shape_of TYPE('a)) v v"
    by (rule represents_same[OF u u], rule represents_same[OF v v])
  show "above (shape_of TYPE('a)) u (u \<union> v)"
    using above_union[OF uu, of u v] represents_order[OF u v] \<open>dominates x y\<close> by simp
  show "above (shape_of TYPE('a)) (u \<union> v) u"
    by (rule above_superset[OF above_union[OF uu vv] uu]) simp
qed

end

instantiation nat :: represented
begin

definition [simp]: "shape_of (_ :: nat itself) = Number"
definition "represents u n \<longleftrightarrow> u = number n"
definition "dominates m (n :: nat) \<longleftrightarrow> m \<ge> n"

instance by standard (simp_all add: represents_nat_def dominates_nat_def, force+)

end

instantiation prod :: (represented, represented) represented
begin

definition [simp]:
  "shape_of (_ :: ('a \<times> 'b) itself) = Both (shape_of TYPE('a)) (shape_of TYPE('b))"
definition "represents u x \<longleftrightarrow> represents (Left -` u) (fst x) \<and>
  represents (Right -` u) (snd x)"
definition
  "dominates x y \<longleftrightarrow> dominates (fst x) (fst y) \<and> dominates (snd x) (snd y)"

instance
proof (standard, goal_cases)
  case (1 u)
  then show ?case by (simp add: represents_prod_def represents_some)
next
  case (2 u x v y)
  then show ?case
    using represents_order[of _ "fst x" _ "fst y"] represents_order[of _ "snd x" _ "snd y"]
    by (simp add: represents_prod_def dominates_prod_def)
next
  case (3 u x v)
  then show ?case by (simp add: represents_prod_def) (meson represents_level)
qed (simp add: dominates_prod_def dominates_refl)

end

text \<open>A union of two arguments stands for the larger one, so no such function can
  decrease.\<close>

lemma represented_function_above:
  fixes f :: "'a :: represented \<Rightarrow> 'b :: represented"
  assumes f: "\<And>d x. represents d x \<Longrightarrow> represents (app u d) (f x)"
  shows "above (Fn (shape_of TYPE('a)) (shape_of TYPE('b))) u u"
  unfolding above.simps
proof (intro allI impI)
  fix d e
  assume "above (shape_of TYPE('a)) d d" "above (shape_of TYPE('a)) e e"
    and larger: "above (shape_of TYPE('a)) d e"
  then obtain x y :: 'a where x: "represents d x" and y: "represents e y"
    by (meson represents_some)
  have both: "represents (d \<union> e) x"
    using larger unfolding represents_order[OF x y] by (rule represents_union[OF x y])
  have "above (shape_of TYPE('b)) (app u d) (app u (d \<union> e))"
    by (rule represents_same[OF f[OF x] f[OF both]])
  moreover have "above (shape_of TYPE('b)) (app u (d \<union> e)) (app u e)"
    using represents_same[OF f[OF both] f[OF both]] represents_same[OF f[OF y] f[OF y]]
    by (rule above_superset) (simp add: app_subset)
  ultimately show "above (shape_of TYPE('b)) (app u d) (app u e)" by (rule above_trans)
qed

instantiation "fun" :: (represented, represented) represented
begin

definition [simp]:
  "shape_of (_ :: ('a \<Rightarrow> 'b) itself) = Fn (shape_of TYPE('a)) (shape_of TYPE('b))"
definition "represents u f \<longleftrightarrow>
  (\<forall>d x. represents d x \<longrightarrow> represents (app u d) (f x))"
definition "dominates f g \<longleftrightarrow>
  (\<forall>x. monotonic x \<longrightarrow> dominates (f x) (g x))"

instance
proof
  let ?a = "shape_of TYPE('a)" and ?b = "shape_of TYPE('b)"
    and ?s = "shape_of TYPE('a \<Rightarrow> 'b)"
  fix u v and f g :: "'a \<Rightarrow> 'b"
  have applied: "above ?b (app u d) (app v e)"
    if "above ?s u v" "represents d x" "represents e x" for u v d e and x :: 'a
    using that(1) represents_same[OF that(2, 2)] represents_same[OF that(3, 3)]
      represents_same[OF that(2, 3)] by simp
  show "dominates f f" by (simp add: dominates_fun_def dominates_refl)
  show "represents u f \<Longrightarrow> above ?s u v \<Longrightarrow>
    above ?s v u \<Longrightarrow> represents v f"
    unfolding represents_fun_def by (meson applied represents_level)
  show "\<exists>f :: 'a \<Rightarrow> 'b. represents u f" if u: "above ?s u u"
  proof -
    have "\<exists>y :: 'b. \<forall>d. represents d x \<longrightarrow> represents (app u d) y"
      for x :: 'a
      by (meson applied[OF u] represents_level represents_some)
    then show ?thesis unfolding represents_fun_def by metis
  qed
  assume "represents u f" "represents v g"
  then have u: "\<And>d x. represents d x \<Longrightarrow> represents (app u d) (f x)"
    and v: "\<And>d x. represents d x \<Longrightarrow> represents (app v d) (g x)"
    by (simp_all add: represents_fun_def)
  show "above ?s u v \<longleftrightarrow> dominates f g"
  proof
    show "above ?s u v \<Longrightarrow> dominates f g"
      unfolding dominates_fun_def monotonic_def by (meson applied represents_order u v)
    assume "dominates f g"
    then have "above ?b (app u e) (app v e)" if "above ?a e e" for e
      using represents_some[OF that] unfolding dominates_fun_def
      by (meson monotonicI represents_order u v)
    moreover have "above (Fn ?a ?b) u u" by (rule represented_function_above[of u f]) (rule u)
    ultimately show "above ?s u v"
      by (simp only: shape_of_fun_def above.simps) (meson above_trans)
  qed
qed

end

subsection \<open>Rules that follow the syntax of an expression\<close>

lemma represents_number: "represents (number n) n"
  by (simp add: represents_nat_def)

lemma represents_app:
  "represents u f \<Longrightarrow> represents d x \<Longrightarrow> represents (app u d) (f x)"
  by (simp add: represents_fun_def)

lemma represents_lam:
  "(\<And>d x. represents d x \<Longrightarrow> represents (F d) (f x)) \<Longrightarrow>
    continuous F \<Longrightarrow> represents (lam F) f"
  by (simp add: represents_fun_def app_lam)

lemma monotonic_number [simp]: "monotonic (n :: nat)"
  by (rule monotonicI[OF represents_number])

lemma monotonic_app: "monotonic f \<Longrightarrow> monotonic x \<Longrightarrow> monotonic (f x)"
  unfolding monotonic_def by (blast intro: represents_app)

lemma monotonic_pair [simp]:
  "monotonic p \<longleftrightarrow> monotonic (fst p) \<and> monotonic (snd p)"
  unfolding monotonic_def represents_prod_def by (metis pair_parts)

lemma dominates_app:
  assumes "monotonic f" "monotonic g" "dominates f g" "monotonic x" "monotonic y" "dominates x y"
  shows "dominates (f x) (g y)"
proof -
  note f = represents_element_of[OF assms(1)] and g = represents_element_of[OF assms(2)]
    and x = represents_element_of[OF assms(4)] and y = represents_element_of[OF assms(5)]
  show ?thesis
    using assms(3, 6) represents_same[OF x x] represents_same[OF y y]
    unfolding represents_order[OF f g, symmetric] represents_order[OF x y, symmetric]
      represents_order[OF represents_app[OF f x] represents_app[OF g y], symmetric]
    by simp
qed

lemma monotonic_increasing:
  assumes each: "\<And>n. monotonic (f n)" and increasing: "\<And>n. dominates (f (Suc n)) (f n)"
  shows "monotonic f"
proof (rule monotonicI)
  have "represents (\<Union>i \<le> n. element_of (f i)) (f n)" for n
    by (induction n)
      (auto simp: atMost_Suc intro: represents_union represents_element_of each increasing)
  then show "represents (table (\<lambda>n. element_of (f n))) f"
    by (simp add: represents_fun_def represents_nat_def app_table)
qed

lemma monotonic_binary:
  fixes f :: "nat \<Rightarrow> nat \<Rightarrow> nat"
  assumes "\<And>m n. f m n \<le> f (Suc m) n" "\<And>m n. f m n \<le> f m (Suc n)"
  shows "monotonic f"
  by (rule monotonic_increasing, rule monotonic_increasing)
    (simp_all add: assms dominates_fun_def dominates_nat_def)

named_theorems monotonic_constants

lemma monotonic_arithmetic [monotonic_constants]:
  "monotonic ((+) :: nat \<Rightarrow> _)" "monotonic ((*) :: nat \<Rightarrow> _)"
  "monotonic (max :: nat \<Rightarrow> _)" "monotonic (min :: nat \<Rightarrow> _)"
  by (rule monotonic_binary; simp)+

lemma represents_power:
  assumes "represents d (x :: nat)"
  shows "represents (app (element_of (\<lambda>x :: nat. x ^ k)) d) (x ^ k)"
proof -
  have "monotonic (\<lambda>x :: nat. x ^ k)"
    by (rule monotonic_increasing) (simp_all add: dominates_nat_def power_mono)
  from represents_app[OF represents_element_of[OF this] assms] show ?thesis .
qed

lemma monotonic_fst [monotonic_constants]: "monotonic fst"
  by (rule monotonicI[of "lam (\<lambda>u. Left -` u)"])
    (simp add: represents_fun_def represents_prod_def app_lam continuous_vimage)

lemma monotonic_snd [monotonic_constants]: "monotonic snd"
  by (rule monotonicI[of "lam (\<lambda>u. Right -` u)"])
    (simp add: represents_fun_def represents_prod_def app_lam continuous_vimage)

lemma monotonic_Pair [monotonic_constants]: "monotonic Pair"
  by (rule monotonicI[of "lam (\<lambda>u. lam (pair u))"])
    (simp add: represents_fun_def represents_prod_def app_lam continuous_lam continuous_pair
      continuous_id continuous_const)

ML_file \<open>monotonicity.ML\<close>

method_setup monotonicity = \<open>Scan.succeed (SIMPLE_METHOD' o Monotonicity.tac)\<close>
  "show that an expression is monotonic, by following its syntax"

end
