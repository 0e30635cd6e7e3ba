theory Shapes
  imports Carrier
begin

section \<open>The spaces of the model: naturals, tuples and functions, with their order\<close>

datatype shape = Number | Both shape shape | Fn shape shape

text \<open>Functions are compared on monotone arguments. An element that is above itself is
  monotone.\<close>

primrec above :: "shape \<Rightarrow> element \<Rightarrow> element \<Rightarrow> bool" where
  "above Number u v \<longleftrightarrow>
    (\<exists>m n. u = number m \<and> v = number n \<and> n \<le> m)"
| "above (Both a b) u v \<longleftrightarrow> above a (Left -` u) (Left -` v) \<and>
  above b (Right -` u) (Right -` v)"
| "above (Fn a b) f g \<longleftrightarrow>
    (\<forall>x y. above a x x \<longrightarrow> above a y y \<longrightarrow>
      above a x y \<longrightarrow> above b (app f x) (app g y))"

lemma above_trans: "above s u v \<Longrightarrow> above s v w \<Longrightarrow> above s u w"
proof (induction s arbitrary: u v w)
  case (Fn a b)
  then show ?case by (simp only: above.simps) meson
next
  case (Both a b)
  then show ?case by (simp only: above.simps) meson
qed auto

lemma above_empty: "above s {} {}"
proof (induction s)
  case Number
  have "above Number (number 0) (number 0)" by simp
  then show ?case by (simp only: number_zero)
qed simp_all

lemma above_superset: "above s u u \<Longrightarrow> above s v v \<Longrightarrow>
  v \<subseteq> u \<Longrightarrow> above s u v"
proof (induction s arbitrary: u v)
  case (Fn a b)
  have "above b (app u y) (app v y)" if "above a y y" for y
    using Fn.prems that by - (rule Fn.IH(2), simp_all add: app_subset)
  with Fn.prems show ?case by (simp only: above.simps) (meson above_trans)
next
  case (Both a b)
  from Both.prems show ?case
    using Both.IH(1)[of "Left -` u" "Left -` v"] Both.IH(2)[of "Right -` u" "Right -` v"]
    by (simp add: vimage_mono)
qed auto

lemma above_union: "above s u u' \<Longrightarrow> above s v v' \<Longrightarrow>
  above s (u \<union> v) (u' \<union> v')"
  by (induction s arbitrary: u v u' v') (auto simp: number_union app_union)

subsection \<open>Tuples\<close>

text \<open>A function on tuples is kept as a tuple of curried functions, one for each component of
  its result. That is why an obligation computes to a statement about plain numbers and functions. A
  list of shapes says which components count.\<close>

type_synonym tuple = "nat \<Rightarrow> element"

abbreviation zeros :: tuple where
  "zeros \<equiv> \<lambda>_. {}"

abbreviation rest :: "tuple \<Rightarrow> tuple" where
  "rest X \<equiv> \<lambda>j. X (Suc j)"

primrec prepend ::
  "element \<Rightarrow> tuple \<Rightarrow> tuple" (infixr "\<triangleright>" 60) where
  "(x \<triangleright> X) 0 = x"
| "(x \<triangleright> X) (Suc j) = X j"

primrec aboves :: "shape list \<Rightarrow> tuple \<Rightarrow> tuple \<Rightarrow> bool" where
  "aboves [] X Y \<longleftrightarrow> True"
| "aboves (s # ss) X Y \<longleftrightarrow> above s (X 0) (Y 0) \<and> aboves ss (rest X) (rest Y)"

lemma aboves_nth:
  "aboves ss X Y \<longleftrightarrow> (\<forall>j < length ss. above (ss ! j) (X j) (Y j))"
  by (induction ss arbitrary: X Y) (simp_all add: All_less_Suc2)

lemma aboves_trans: "aboves ss X Y \<Longrightarrow> aboves ss Y Z \<Longrightarrow> aboves ss X Z"
  unfolding aboves_nth by (meson above_trans)

lemma aboves_zeros [simp]: "aboves ss zeros zeros"
  by (simp add: aboves_nth above_empty)

abbreviation curried :: "shape list \<Rightarrow> shape \<Rightarrow> shape" where
  "curried \<equiv> foldr Fn"

abbreviation over :: "shape list \<Rightarrow> shape list \<Rightarrow> shape list" where
  "over ss results \<equiv> map (curried ss) results"

primrec call :: "shape list \<Rightarrow> tuple \<Rightarrow> tuple \<Rightarrow> tuple" where
  "call [] F X = F"
| "call (_ # ss) F X = call ss (\<lambda>j. app (F j) (X 0)) (rest X)"

primrec abstract :: "shape list \<Rightarrow> (tuple \<Rightarrow> tuple) \<Rightarrow> tuple" where
  "abstract [] F = F zeros"
| "abstract (_ # ss) F =
  (\<lambda>j. lam (\<lambda>x. abstract ss (\<lambda>X. F (x \<triangleright> X)) j))"

primrec trim :: "shape list \<Rightarrow> tuple \<Rightarrow> tuple" where
  "trim [] X = zeros"
| "trim (_ # ss) X = X 0 \<triangleright> trim ss (rest X)"

lemma aboves_trim [simp]:
  "aboves ss (trim ss X) Y \<longleftrightarrow> aboves ss X Y"
    "aboves ss X (trim ss Y) \<longleftrightarrow> aboves ss X Y"
  by (induction ss arbitrary: X Y) simp_all

lemma call_empty: "F j = {} \<Longrightarrow> call ss F X j = {}"
  by (induction ss arbitrary: F X) simp_all

lemma aboves_over:
  "aboves (over ss results) F G \<longleftrightarrow>
    (\<forall>X Y. aboves ss X X \<longrightarrow> aboves ss Y Y \<longrightarrow>
      aboves ss X Y \<longrightarrow> aboves results (call ss F X) (call ss G Y))"
proof (induction ss arbitrary: F G)
  case (Cons s ss)
  have "aboves (over (s # ss) results) F G \<longleftrightarrow>
    (\<forall>x y. above s x x \<longrightarrow> above s y y \<longrightarrow>
    above s x y \<longrightarrow>
      aboves (over ss results) (\<lambda>j. app (F j) x) (\<lambda>j. app (G j) y))"
    by (auto simp: aboves_nth)
  also have "\<dots> \<longleftrightarrow> (\<forall>X Y. aboves (s # ss) X X \<longrightarrow>
    aboves (s # ss) Y Y \<longrightarrow> aboves (s # ss) X Y \<longrightarrow>
      aboves results (call (s # ss) F X) (call (s # ss) G Y))"
    unfolding Cons.IH
  proof (rule iffI, simp, intro allI impI, goal_cases)
    case (1 x y X Y)
    then show ?case using 1(1)[rule_format, of "x \<triangleright> X" "y \<triangleright> Y"]
      by simp
  qed
  finally show ?case .
qed (auto simp: id_def)

lemma call_above:
  "aboves (over ss results) F G \<Longrightarrow> aboves ss X X \<Longrightarrow>
    aboves ss Y Y \<Longrightarrow> aboves ss X Y \<Longrightarrow>
    aboves results (call ss F X) (call ss G Y)"
  by (simp add: aboves_over)

subsection \<open>Continuity\<close>

definition continuous_tuple :: "(element \<Rightarrow> tuple) \<Rightarrow> bool" where
  "continuous_tuple G \<longleftrightarrow> (\<forall>j. continuous (\<lambda>x. G x j))"

lemma continuous_tuple_const: "continuous_tuple (\<lambda>x. X)"
  by (simp add: continuous_tuple_def continuous_const)

lemma continuous_component: "continuous_tuple G \<Longrightarrow> continuous (\<lambda>x. G x j)"
  by (simp add: continuous_tuple_def)

lemma continuous_rest:
  "continuous_tuple G \<Longrightarrow> continuous_tuple (\<lambda>x. rest (G x))"
  by (simp add: continuous_tuple_def)

lemma continuous_prepend:
  "continuous F \<Longrightarrow> continuous_tuple G \<Longrightarrow>
    continuous_tuple (\<lambda>x. F x \<triangleright> G x)"
  unfolding continuous_tuple_def by (intro allI, case_tac j) simp_all

lemma continuous_call:
  "continuous_tuple F \<Longrightarrow> continuous_tuple G \<Longrightarrow>
    continuous_tuple (\<lambda>x. call ss (F x) (G x))"
proof (induction ss arbitrary: F G)
  case (Cons s ss)
  have "continuous_tuple (\<lambda>x j. app (F x j) (G x 0))"
    using Cons.prems by (simp add: continuous_tuple_def continuous_app)
  then show ?case using Cons.IH continuous_rest[OF Cons.prems(2)] by simp
qed simp

lemma continuous_abstract:
  "(\<And>X. continuous_tuple (\<lambda>x. F x X)) \<Longrightarrow>
    continuous_tuple (\<lambda>x. abstract ss (F x))"
proof (induction ss arbitrary: F)
  case (Cons s ss)
  have "continuous_tuple (\<lambda>x. abstract ss (\<lambda>X. F x (y \<triangleright> X)))" for y
    by (intro Cons)
  then show ?case by (simp add: continuous_tuple_def continuous_lam)
qed simp

definition continuous_map :: "(tuple \<Rightarrow> tuple) \<Rightarrow> bool" where
  "continuous_map F \<longleftrightarrow>
    (\<forall>G. continuous_tuple G \<longrightarrow> continuous_tuple (\<lambda>x. F (G x)))"

lemma continuous_map_prepend:
  "continuous_map F \<Longrightarrow> continuous_map (\<lambda>X. F (x \<triangleright> X))"
  by (simp add: continuous_map_def continuous_prepend continuous_const)

lemma app_abstract:
  assumes "continuous_map F"
  shows "app (abstract (s # ss) F j) x = abstract ss (\<lambda>X. F (x \<triangleright> X)) j"
proof -
  have "continuous_tuple (\<lambda>x. abstract ss (\<lambda>X. F (x \<triangleright> X)))"
    using assms unfolding continuous_map_def
    by (simp add: continuous_abstract continuous_prepend continuous_id continuous_tuple_const)
  from app_lam[OF continuous_component[OF this]] show ?thesis by simp
qed

lemma call_abstract: "continuous_map F \<Longrightarrow> call ss (abstract ss F) X = F (trim ss X)"
  by (induction ss arbitrary: F X)
    (simp_all add: app_abstract continuous_map_prepend del: abstract.simps(2))

lemma abstract_above:
  assumes "continuous_map F" "continuous_map G"
    and "\<And>X Y. aboves ss X X \<Longrightarrow> aboves ss Y Y \<Longrightarrow>
      aboves ss X Y \<Longrightarrow> aboves results (F X) (G Y)"
  shows "aboves (over ss results) (abstract ss F) (abstract ss G)"
  using assms by (simp add: aboves_over call_abstract)

end
