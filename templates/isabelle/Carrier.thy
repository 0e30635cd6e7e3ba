theory Carrier
  imports Main
begin

section \<open>One type that holds numbers, pairs and functions of every order\<close>

text \<open>HOL has no family of types that is indexed by a simple type, so the model lives in a
  graph model. An element is a set of facts about itself, and a larger element has more of
  them.\<close>

datatype token = Exceeds nat | Left token | Right token | Maps "token list" token

type_synonym element = "token set"

definition number :: "nat \<Rightarrow> element" where
  "number n = Exceeds ` {..<n}"

lemma number_subset [simp]: "number m \<subseteq> number n \<longleftrightarrow> m \<le> n"
  by (simp add: number_def inj_image_subset_iff inj_def)

lemma number_inject [simp]: "number m = number n \<longleftrightarrow> m = n"
  by (simp add: set_eq_subset order_eq_iff[of m])

lemma number_zero: "number 0 = {}"
  by (simp add: number_def)

lemma number_union: "number m \<union> number n = number (max m n)"
  by (auto simp: number_def less_max_iff_disj)

definition number_of :: "element \<Rightarrow> nat" where
  "number_of u = card u"

lemma number_of_number [simp]: "number_of (number n) = n"
  by (simp add: number_of_def number_def card_image inj_on_def)

definition pair :: "element \<Rightarrow> element \<Rightarrow> element" where
  "pair u v = Left ` u \<union> Right ` v"

lemma pair_parts [simp]: "Left -` pair u v = u" "Right -` pair u v = v"
  by (auto simp: pair_def)

definition app :: "element \<Rightarrow> element \<Rightarrow> element" where
  "app f x = {b. \<exists>given. Maps given b \<in> f \<and> set given \<subseteq> x}"

definition lam :: "(element \<Rightarrow> element) \<Rightarrow> element" where
  "lam F = {Maps given b | given b. b \<in> F (set given)}"

lemma app_empty [simp]: "app {} x = {}"
  by (simp add: app_def)

lemma app_union: "app (f \<union> g) x = app f x \<union> app g x"
  by (auto simp: app_def)

lemma app_subset:
  "f \<subseteq> g \<Longrightarrow> x \<subseteq> y \<Longrightarrow> app f x \<subseteq> app g y"
  unfolding app_def by blast

subsection \<open>Continuous functions are elements\<close>

definition continuous :: "(element \<Rightarrow> element) \<Rightarrow> bool" where
  "continuous F \<longleftrightarrow> (\<forall>x b. b \<in> F x \<longleftrightarrow>
    (\<exists>given. set given \<subseteq> x \<and> b \<in> F (set given)))"

lemma continuous_iff: "continuous F \<Longrightarrow> b \<in> F x \<longleftrightarrow>
  (\<exists>given. set given \<subseteq> x \<and> b \<in> F (set given))"
  unfolding continuous_def by (elim allE)

lemma app_lam: "continuous F \<Longrightarrow> app (lam F) x = F x"
  using continuous_iff[of F _ x] by (auto simp: app_def lam_def)

lemma continuousI:
  assumes "\<And>x y. x \<subseteq> y \<Longrightarrow> F x \<subseteq> F y"
    and "\<And>x b. b \<in> F x \<Longrightarrow> \<exists>given. set given \<subseteq> x \<and>
      b \<in> F (set given)"
  shows "continuous F"
  unfolding continuous_def by (intro allI iffI, erule assms(2)) (use assms(1) in blast)

lemma continuous_subset:
  "continuous F \<Longrightarrow> x \<subseteq> y \<Longrightarrow> F x \<subseteq> F y"
  using continuous_iff[of F _ x] continuous_iff[of F _ y] by blast

lemma continuous_finite:
  assumes "continuous F"
  shows "set bs \<subseteq> F x \<Longrightarrow> \<exists>given. set given \<subseteq> x \<and>
    set bs \<subseteq> F (set given)"
proof (induction bs)
  case Nil
  show ?case by (rule exI[of _ "[]"]) simp
next
  case (Cons b bs)
  then obtain one rest where
    "set one \<subseteq> x" "b \<in> F (set one)" "set rest \<subseteq> x"
      "set bs \<subseteq> F (set rest)"
    using continuous_iff[OF assms, of b x] by auto
  moreover have "F (set one) \<subseteq> F (set (one @ rest))"
    "F (set rest) \<subseteq> F (set (one @ rest))"
    by (simp_all add: continuous_subset[OF assms])
  ultimately show ?case by (intro exI[of _ "one @ rest"]) auto
qed

lemma continuous_const: "continuous (\<lambda>x. c)"
  by (rule continuousI) (auto intro: exI[of _ "[]"])

lemma continuous_id: "continuous (\<lambda>x. x)"
proof (rule continuousI)
  show "b \<in> x \<Longrightarrow> \<exists>given. set given \<subseteq> x \<and>
    b \<in> set given" for b :: token and x
    by (rule exI[of _ "[b]"]) simp
qed

lemma continuous_app:
  assumes F: "continuous F" and G: "continuous G"
  shows "continuous (\<lambda>x. app (F x) (G x))"
proof (rule continuousI)
  show "x \<subseteq> y \<Longrightarrow> app (F x) (G x) \<subseteq> app (F y) (G y)" for x y
    by (intro app_subset continuous_subset[OF F] continuous_subset[OF G])
next
  fix x b
  assume "b \<in> app (F x) (G x)"
  then obtain needed where "set [Maps needed b] \<subseteq> F x" "set needed \<subseteq> G x"
    by (auto simp: app_def)
  then obtain one two where "set one \<subseteq> x" "set two \<subseteq> x"
    and "set [Maps needed b] \<subseteq> F (set one)" "set needed \<subseteq> G (set two)"
    using continuous_finite[OF F] continuous_finite[OF G] by meson
  moreover have "F (set one) \<subseteq> F (set (one @ two))"
    "G (set two) \<subseteq> G (set (one @ two))"
    by (simp_all add: continuous_subset[OF F] continuous_subset[OF G])
  ultimately show "\<exists>given. set given \<subseteq> x \<and>
    b \<in> app (F (set given)) (G (set given))"
    by (intro exI[of _ "one @ two"]) (auto simp: app_def intro!: exI[of _ needed])
qed

lemma continuous_lam:
  assumes "\<And>y. continuous (\<lambda>x. F x y)"
  shows "continuous (\<lambda>x. lam (F x))"
proof (rule continuousI)
  show "x \<subseteq> y \<Longrightarrow> lam (F x) \<subseteq> lam (F y)" for x y
    using continuous_subset[OF assms] unfolding lam_def by blast
  show "b \<in> lam (F x) \<Longrightarrow> \<exists>given. set given \<subseteq> x \<and>
    b \<in> lam (F (set given))" for x b
    using continuous_finite[OF assms, of "[_]"] unfolding lam_def by fastforce
qed

lemma continuous_union:
  assumes "continuous F" "continuous G"
  shows "continuous (\<lambda>x. F x \<union> G x)"
  unfolding continuous_def
  by (intro allI, subst Un_iff, subst (1) continuous_iff[OF assms(1)],
    subst (1) continuous_iff[OF assms(2)])
    blast

lemma continuous_image:
  assumes "continuous F"
  shows "continuous (\<lambda>x. c ` F x)"
proof (rule continuousI)
  show "x \<subseteq> y \<Longrightarrow> c ` F x \<subseteq> c ` F y" for x y
    by (intro image_mono continuous_subset[OF assms])
  show "b \<in> c ` F x \<Longrightarrow> \<exists>given. set given \<subseteq> x \<and>
    b \<in> c ` F (set given)" for b x
    using continuous_iff[OF assms, of _ x] by blast
qed

lemma continuous_vimage: "continuous (\<lambda>x. c -` x)"
proof (rule continuousI)
  show "b \<in> c -` x \<Longrightarrow> \<exists>given. set given \<subseteq> x \<and>
    b \<in> c -` set given" for b x
    by (rule exI[of _ "[c b]"]) simp
qed auto

lemma continuous_pair: "continuous F \<Longrightarrow> continuous G \<Longrightarrow>
  continuous (\<lambda>x. pair (F x) (G x))"
  unfolding pair_def by (intro continuous_union continuous_image)

text \<open>The function on numbers whose value at n collects F 0 to F n.\<close>

definition table :: "(nat \<Rightarrow> element) \<Rightarrow> element" where
  "table F = {Maps (map Exceeds [0..<i]) b | i b. b \<in> F i}"

lemma app_table: "app (table F) (number n) = (\<Union>i \<le> n. F i)"
proof -
  have "set (map Exceeds [0..<i]) = number i" for i by (auto simp: number_def)
  then show ?thesis unfolding app_def table_def by (auto simp del: set_map) (metis number_subset)
qed

definition add_elements ::
  "element \<Rightarrow> element \<Rightarrow> element" (infixl "\<oplus>" 65) where
  "u \<oplus> v = app (app (table (\<lambda>i. table (\<lambda>j. number (i + j)))) u) v"

lemma add_numbers [simp]: "number m \<oplus> number n = number (m + n)"
proof -
  have "app (\<Union>i \<le> m. F i) x = (\<Union>i \<le> m. app (F i) x)" for F x
    by (auto simp: app_def)
  then have "number m \<oplus> number n = (\<Union>i \<le> m. \<Union>j \<le> n. number (i + j))"
    by (simp add: add_elements_def app_table)
  also have "\<dots> = number (m + n)" by (intro antisym UN_least) (simp, blast)
  finally show ?thesis .
qed

lemma continuous_add: "continuous F \<Longrightarrow> continuous G \<Longrightarrow>
  continuous (\<lambda>x. F x \<oplus> G x)"
  unfolding add_elements_def by (intro continuous_app continuous_const)

end
