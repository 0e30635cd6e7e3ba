theory Families
  imports Ready
begin

section \<open>Families of basic terms: that they are basic, built from the signature, and
  small\<close>

text \<open>A symbol on data. Only innermost rewriting counts a variable as data.\<close>

definition on_data ::
  "setting \<Rightarrow> term \<Rightarrow> simple_type \<Rightarrow> bool" where
  "on_data P t a \<longleftrightarrow> typed [] t a \<and> call_on_open_data (rules_in P) t \<and>
    (strategy_of P = CallByValue \<longrightarrow> call_on_data (rules_in P) t)"

definition is_data ::
  "setting \<Rightarrow> term \<Rightarrow> simple_type \<Rightarrow> bool" where
  "is_data P d a \<longleftrightarrow>
    (\<forall>s b. on_data P s (a \<rightarrow> b) \<longrightarrow> on_data P (s \<cdot> d) b)"

fun is_sort :: "simple_type \<Rightarrow> bool" where
  "is_sort (Base _) \<longleftrightarrow> True"
| "is_sort _ \<longleftrightarrow> False"

lemma on_data_symbol: "f \<equiv> Sym n a \<Longrightarrow> on_data P f a"
  by (simp add: on_data_def typed_sym open_data_sym data_sym)

lemma on_data_app: "on_data P s (a \<rightarrow> b) \<Longrightarrow>
  is_data P d a \<Longrightarrow> on_data P (s \<cdot> d) b"
  by (simp add: is_data_def)

lemma data_constructor:
  assumes "on_data P d a" "is_constructed P d" "by_computation (is_sort a)"
  shows "is_data P d a"
proof -
  from assms have "has_base_type d" "\<not> defined (rules_in P) d"
    by (cases a; auto simp: on_data_def by_computation_def has_base_type_def)
      (use assms(2) in \<open>auto simp: is_constructed_def defined_def\<close>)
  with assms(1) show ?thesis
    unfolding is_data_def on_data_def by (blast intro: typed_app open_data_app data_app)
qed

lemma data_var: "by_computation (strategy_of P = Innermost \<and> is_sort a) \<Longrightarrow>
  is_data P (Var x a) a"
  by (cases a)
    (auto simp: is_data_def on_data_def by_computation_def intro: typed.intros open_data_var)

lemmas data_tower = tower_keeps[where property = "\<lambda>t. is_data P t a" for P a]

lemma shown_open_basic:
  assumes "P = Setting s weighted scale" "rules_of weighted = rules"
    and "(r, w) \<in> set (weighted_of P)" "on_data P t a"
    and "by_computation (is_sort a \<and> head (lhs r) = head t)"
  shows "open_basic rules t"
  using assms in_rules_of[OF assms(3)]
  by (cases a)
    (auto simp: open_basic_def on_data_def by_computation_def defined_def has_base_type_def)

lemma shown_basic:
  assumes "P = Setting CallByValue weighted scale" "rules_of weighted = rules"
    and "(r, w) \<in> set (weighted_of P)" "on_data P t a"
    and "by_computation (is_sort a \<and> head (lhs r) = head t)"
  shows "basic rules t"
  using assms shown_open_basic[OF assms] by (simp add: basic_def open_basic_def on_data_def)

lemma starts_symbol: "f \<equiv> Sym n a \<Longrightarrow> f \<in> set start \<Longrightarrow>
  starts_with start f"
  and starts_app: "starts_with start s \<Longrightarrow> starts_with start (s \<cdot> t)"
  by (simp_all add: starts_with_def)

lemma built_symbol: "f \<equiv> Sym n a \<Longrightarrow> f \<in> set declared \<Longrightarrow>
  built_from declared f"
  by simp

lemma built_rules:
  "built_from declared s \<Longrightarrow> built_from declared t \<Longrightarrow>
    built_from declared (s \<cdot> t)"
  "built_from declared t \<Longrightarrow> built_from declared (Lam a t)"
  "built_from declared (Var x a)" "built_from declared (Bound i a)"
  by simp_all

lemmas built_tower = tower_keeps[where property = "built_from declared" for declared]

lemma well_typedI: "typed [] t a \<Longrightarrow> well_typed t"
  by (auto simp: well_typed_def)

subsection \<open>Sizes\<close>

lemma symbols_below_size: "term_size t \<le> n \<Longrightarrow> symbols t \<le> n"
  by (rule order_trans[rotated], assumption, induction t) simp_all

definition size_at_most :: "term \<Rightarrow> nat \<Rightarrow> bool" where
  "size_at_most t n \<longleftrightarrow> term_size t \<le> n"

lemma size_claimed: "size_at_most t m \<Longrightarrow> m \<le> n \<Longrightarrow>
  term_size t \<le> n"
  and size_symbol: "f \<equiv> Sym i a \<Longrightarrow> size_at_most f 1"
  and size_var: "size_at_most (Var x a) 1"
  and size_app: "size_at_most s m \<Longrightarrow> size_at_most t n \<Longrightarrow>
    size_at_most (s \<cdot> t) (m + n)"
  by (simp_all add: size_at_most_def)

lemma size_tower:
  assumes "by_computation (\<forall>hole. term_size (layer hole) = k + term_size hole)"
    "size_at_most base m"
  shows "size_at_most (tower_of layer n base) (n * k + m)"
  using assms by (induction n) (simp_all add: size_at_most_def by_computation_def tower_of_def)

end
