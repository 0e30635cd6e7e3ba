theory Runtime
  imports Obligations Norms
begin

section \<open>From the cost number to a polynomial in the number of symbols of a basic term\<close>

fun first_order :: "simple_type \<Rightarrow> bool" where
  "first_order (Base _) \<longleftrightarrow> True"
| "first_order (Base _ \<rightarrow> b) \<longleftrightarrow> first_order b"
| "first_order _ \<longleftrightarrow> False"

lemma filled_above:
  assumes "aboves (replicate k Number) X X"
    and "\<forall>x \<in> set (components (replicate k Number) X). x \<le> v"
  shows "aboves (replicate k Number) (\<lambda>_. number v) X"
  using assms by (induction k arbitrary: X) auto

lemma filled_monotone: "aboves (replicate k Number) (\<lambda>_. number v) (\<lambda>_. number v)"
  by (simp add: aboves_nth)

text \<open>No component of data with n symbols is larger. It is linear if no component is
  fast.\<close>

fun largest :: "flags \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat" where
  "largest [] increment n = increment * n"
| "largest (_ # _) increment n = (increment * n) ^ 2"

context model
begin

text \<open>The norm of the result is at most the allowance and the norms of the given
  arguments.\<close>

primrec additive ::
  "norm \<Rightarrow> norm \<Rightarrow> simple_type \<Rightarrow> nat \<Rightarrow>
    tuple \<Rightarrow> bool" where
  "additive given result (Base base) allowance X \<longleftrightarrow>
    result (Base base) (components (sizes (Base base)) X) \<le> allowance"
| "additive given result (a \<rightarrow> b) allowance F \<longleftrightarrow>
  (\<forall>X. aboves (sizes a) X X \<longrightarrow>
    additive given result b (allowance + given a (components (sizes a) X)) (call (sizes a) F X))"

text \<open>The cost of all stages, when every component of every argument is v.\<close>

primrec cost_at :: "nat \<Rightarrow> simple_type \<Rightarrow> tuple \<Rightarrow> nat" where
  "cost_at v (Base _) C = number_of (C 0)"
| "cost_at v (a \<rightarrow> b) C =
  number_of (C 0) + cost_at v b (apply_costs a (rest C) (\<lambda>_. number v) zeros)"

text \<open>A first-order constructor is additive, and a first-order defined symbol is cheap
  enough.\<close>

definition polynomial_entry ::
  "flags \<Rightarrow> flags \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow>
    entry \<Rightarrow> bool" where
  "polynomial_entry joins fast increment factor degree e \<longleftrightarrow>
    (let a = type_of (symbol e); X = tuple_of (size_slots e) in first_order a \<longrightarrow>
      (least_rule e = None \<longrightarrow>
        additive (slow joins fast) (slow joins fast) a increment X \<and>
        (fast \<noteq> [] \<longrightarrow>
          additive (feeding joins fast increment) (whole joins) a increment X)) \<and>
      (\<forall>n. cost_at (largest fast increment n) a (entry_costs e) \<le>
        factor * (n + 1) ^ degree))"

lemma call_zeros: "call ss zeros X = zeros"
  by (simp add: call_empty fun_eq_iff)

lemma zeros_additive:
  "(\<And>a ss. result a (components ss zeros) = 0) \<Longrightarrow>
    additive given result a allowance zeros"
  by (induction a arbitrary: allowance) (simp_all add: call_zeros)

lemma nothing_paid: "\<forall>j \<le> parameters a. C j = {} \<Longrightarrow> cost_at v a C = 0"
  using number_of_number[of 0]
  by (induction a arbitrary: C) (simp_all add: number_zero apply_costs_def call_empty)

lemma cost_at_above: "first_order a \<Longrightarrow> aboves (costs a) C D \<Longrightarrow>
  cost_at v a D \<le> cost_at v a C"
proof (induction a arbitrary: C D rule: first_order.induct)
  case (2 base b)
  then have "aboves (costs b) (apply_costs (Base base) (rest C) (\<lambda>_. number v) zeros)
      (apply_costs (Base base) (rest D) (\<lambda>_. number v) zeros)"
    by (intro apply_costs_above) (simp_all add: filled_monotone)
  with 2 show ?case by (fastforce intro!: add_mono)
qed auto

lemma cost_at_charge:
  "C 0 = number m \<Longrightarrow> cost_at v a (charge (number n) C) = n + cost_at v a C"
  by (cases a) simp_all

subsection \<open>Rules that compute a symbol's condition\<close>

inductive numbers :: "slot list \<Rightarrow> nat list \<Rightarrow> bool" where
  "numbers [] []"
| "numbers Ps xs \<Longrightarrow> numbers (\<langle>x\<rangle> # Ps) (x # xs)"

lemma numbers_components:
  "numbers Ps xs \<Longrightarrow> has ss Ps X \<Longrightarrow> components ss X = xs"
proof (induction arbitrary: ss X rule: numbers.induct)
  case (2 Ps xs x)
  then obtain s later where "ss = s # later" by (auto simp: has_def Suc_length_conv)
  with 2(3) 2(2)[of later "rest X"] show ?case by (simp add: has_number)
qed (simp add: has_def)

definition additive_slots where
  "additive_slots given result a allowance Ss \<longleftrightarrow>
    (\<forall>X. has (sizes a) Ss X \<longrightarrow> additive given result a allowance X)"

inductive additive_after for given result a b allowance Fs Ps where
  "numbers Ps xs \<Longrightarrow> calls Fs Ps Rs \<Longrightarrow>
    additive_slots given result b (allowance + given a xs) Rs \<Longrightarrow>
    additive_after given result a b allowance Fs Ps"

lemma additive_after_call:
  assumes "additive_after given result a b allowance Fs Ps"
    and "has (over (sizes a) (sizes b)) Fs F" "has (sizes a) Ps X"
  shows "additive given result b (allowance + given a (components (sizes a) X))
    (call (sizes a) F X)"
  using assms by (elim additive_after.cases) (metis additive_slots_def numbers_components calls_has)

lemma additive_slots_rules:
  "numbers Ss xs \<Longrightarrow> result (Base base) xs \<le> allowance \<Longrightarrow>
    additive_slots given result (Base base) allowance Ss"
  "computed (sizes a) ss \<Longrightarrow>
    for_all ss (additive_after given result a b allowance Fs) \<Longrightarrow>
    additive_slots given result (a \<rightarrow> b) allowance Fs"
  by (auto simp: additive_slots_def computed_def numbers_components elim!: for_allE
      intro: additive_after_call)

inductive fills :: "shape list \<Rightarrow> nat \<Rightarrow> slot list \<Rightarrow> bool" where
  "fills [] v []"
| "fills ss v Ps \<Longrightarrow> fills (s # ss) v (\<langle>v\<rangle> # Ps)"

lemma fills_has: "fills ss v Ps \<Longrightarrow> has ss Ps (\<lambda>_. number v)"
  by (induction rule: fills.induct) (simp_all add: has_def represents_number)

definition slots_cost ::
  "nat \<Rightarrow> simple_type \<Rightarrow> slot list \<Rightarrow> nat \<Rightarrow> bool" where
  "slots_cost v a Cs amount \<longleftrightarrow>
    (\<forall>C. has (costs a) Cs C \<longrightarrow> cost_at v a C = amount)"

lemma slots_cost_rules:
  "slots_cost v (Base base) [\<langle>n\<rangle>] n"
  "computed (sizes (Base base)) ss \<Longrightarrow> fills ss v Ps \<Longrightarrow>
    calls Gs Ps Cs \<Longrightarrow> slots_cost v b Cs later \<Longrightarrow>
    slots_cost v (Base base \<rightarrow> b) (\<langle>n\<rangle> # Gs) (n + later)"
  using calls_costs[OF _ calls.intros(1), of Gs Ps Cs "Base base" b]
  by (auto simp: slots_cost_def has_number computed_def has_nil dest!: fills_has)

lemma polynomial_entry_rules:
  assumes "describes e a Ss Cs"
  shows "computed (first_order a) False \<Longrightarrow>
    polynomial_entry joins fast increment factor degree e"
    and "computed (least_rule e = None \<and> parameters a < free_stages e \<and> fast = []) True
      \<Longrightarrow>
      additive_slots (slow joins fast) (slow joins fast) a increment Ss \<Longrightarrow>
      polynomial_entry joins fast increment factor degree e"
    and "computed (least_rule e = None \<and> parameters a < free_stages e) True \<Longrightarrow>
      additive_slots (slow joins fast) (slow joins fast) a increment Ss \<Longrightarrow>
      additive_slots (feeding joins fast increment) (whole joins) a increment Ss \<Longrightarrow>
      polynomial_entry joins fast increment factor degree e"
    and "computed (least_rule e = None) False \<Longrightarrow>
      (\<And>n. slots_cost (largest fast increment n) a Cs (amount n)) \<Longrightarrow>
      (\<And>n. amount n \<le> factor * (n + 1) ^ degree) \<Longrightarrow>
      polynomial_entry joins fast increment factor degree e"
  using assms nothing_paid[of a "entry_costs e"]
  by (auto simp: polynomial_entry_def describes_def computed_def additive_slots_def slots_cost_def
      entry_costs_def Let_def)

end

subsection \<open>The bound\<close>

lemma data_argument:
  assumes "typed [] (s \<cdot> d) b" "has_base_type d"
  obtains base where "typed [] s (Base base \<rightarrow> b)" "typed [] d (Base base)"
  using assms unfolding has_base_type_def typed_simps by (metis typed_type_of)

lemma data_on_values: "call_on_data rules t \<Longrightarrow> call_on_values rules t"
  by (induction rule: call_on_data.induct)
    (auto simp: defined_def intro!: call_sym call_app value_call)

locale polynomial = compatible +
  fixes joins fast :: flags and increment factor degree :: nat
  assumes polynomial_entries: "list_all (polynomial_entry joins fast increment factor degree)
    entries"
begin

lemma lookup_polynomial: "polynomial_entry joins fast increment factor degree (lookup f)"
proof (cases f rule: lookup_cases)
  case 1
  then show ?thesis
    by (simp add: polynomial_entry_def Let_def nothing_paid)
      (simp add: constructor_entry_def zeros_additive norms_zero)
qed (use polynomial_entries in \<open>simp add: list_all_iff\<close>)

lemma constructor_additive:
  assumes "\<not> defined rules (Sym f a)" "first_order a"
  shows "additive (slow joins fast) (slow joins fast) a increment (closed_size (Sym f a))"
    and "fast \<noteq> [] \<Longrightarrow>
      additive (feeding joins fast increment) (whole joins) a increment (closed_size (Sym f a))"
  using assms lookup_free[OF values_are_free, of "Sym f a"] lookup_polynomial[of "Sym f a"]
  by (auto simp: polynomial_entry_def Let_def free_as_value_def defined_def split: option.splits)

definition data :: "term \<Rightarrow> nat \<Rightarrow> bool" where
  "data d base \<longleftrightarrow> call_on_data rules d \<and> \<not> defined rules d \<and>
    typed [] d (Base base)"

abbreviation measured :: "norm \<Rightarrow> term \<Rightarrow> nat \<Rightarrow> nat" where
  "measured by_norm d base \<equiv> by_norm (Base base)
    (components (sizes (Base base)) (closed_size d))"

text \<open>The norm of data is at most the growth of its symbols, if that keeps up with each
  argument.\<close>

lemma data_growth:
  assumes constructors: "\<And>f a. \<not> defined rules (Sym f a) \<Longrightarrow>
    first_order a \<Longrightarrow>
      additive given result a increment (closed_size (Sym f a))"
    and start: "increment \<le> growth 1"
    and keeps_up: "\<And>n d base. 0 < n \<Longrightarrow> data d base \<Longrightarrow>
      measured result d base \<le> growth (symbols d) \<Longrightarrow>
      growth n + measured given d base \<le> growth (n + symbols d)"
    and "data d base"
  shows "measured result d base \<le> growth (symbols d)"
proof -
  have "0 < symbols t \<and>
      (\<exists>allowance \<le> growth (symbols t). additive given result a allowance
        (closed_size t))"
    if "call_on_data rules t" "\<not> defined rules t" "typed [] t a" "first_order a" for t a
    using that
  proof (induction arbitrary: a rule: call_on_data.induct)
    case (data_sym f c)
    then show ?case using constructors start by (auto simp: typed_simps)
  next
    case (data_app s d)
    obtain base where s: "typed [] s (Base base \<rightarrow> a)" and d: "typed [] d (Base base)"
      using data_argument[OF data_app.prems(2) data_app.hyps(4)] .
    obtain allowance where "0 < symbols s" "allowance \<le> growth (symbols s)"
      and "additive given result (Base base \<rightarrow> a) allowance (closed_size s)"
      using data_app.IH(1)[OF _ s] data_app.prems
        by (auto simp: defined_def simp del: additive.simps)
    moreover have "growth (symbols s) + measured given d base \<le> growth (symbols s + symbols d)"
      using \<open>0 < symbols s\<close> data_app.IH(2)[OF data_app.hyps(3) d] data_app.hyps d
      by (intro keeps_up) (auto simp: data_def)
    ultimately show ?case using closed_size_monotone[OF d]
      by (intro conjI exI[of _ "allowance + measured given d base"])
        (simp_all add: typed_type_of[OF d])
  qed
  from this[of d "Base base"] \<open>data d base\<close> show ?thesis by (auto simp: data_def)
qed

lemma data_slow:
  "data d base \<Longrightarrow> measured (slow joins fast) d base \<le> increment * symbols d"
  by (rule data_growth[where given = "slow joins fast" and growth = "(*) increment"])
    (erule (1) constructor_additive, simp_all add: distrib_left)

lemma data_fast:
  assumes "fast \<noteq> []" "data d base"
  shows "measured (whole joins) d base \<le> (increment * symbols d) ^ 2"
proof (rule data_growth[where given = "feeding joins fast increment"
      and growth = "\<lambda>n. (increment * n) ^ 2"], goal_cases)
  case (1 f a)
  then show ?case using assms(1) by (rule constructor_additive)
next
  case (3 n d base)
  have "increment * measured (slow joins fast) d base \<le> increment * (increment * symbols d)"
    using data_slow[OF 3(2)] by (rule mult_le_mono2)
  moreover have "(increment * n) ^ 2 + ((increment * symbols d) ^ 2 +
      increment * (increment * symbols d)) \<le> (increment * (n + symbols d)) ^ 2"
    using 3(1) by (cases n) (simp_all add: power2_eq_square algebra_simps)
  ultimately show ?case using 3(3) unfolding feeding_def by linarith
qed (simp_all add: assms power2_eq_square)

lemma data_small:
  assumes "data d base" "symbols d \<le> n"
  shows "measured (whole joins) d base \<le> largest fast increment n"
proof -
  have linear: "increment * symbols d \<le> increment * n" using assms(2) by simp
  show ?thesis
    using le_trans[OF data_slow[OF assms(1)] linear]
      le_trans[OF data_fast[OF _ assms(1)] power_mono[OF linear le0]]
    by (cases fast) (simp_all add: slow_def)
qed

lemma call_costs:
  "call_on_data rules t \<Longrightarrow> typed [] t a \<Longrightarrow>
    first_order a \<Longrightarrow> symbols t \<le> n \<Longrightarrow>
    cost_at (largest fast increment n) a (closed_costs t) \<le> factor * (n + 1) ^ degree"
proof (induction arbitrary: a rule: call_on_data.induct)
  case (data_sym f c)
  with lookup_polynomial[of "Sym f c"] show ?case
    by (auto simp: polynomial_entry_def Let_def typed_simps)
next
  case (data_app s d)
  obtain base where s: "typed [] s (Base base \<rightarrow> a)" and d: "typed [] d (Base base)"
    using data_argument[OF data_app.prems(1) data_app.hyps(4)] .
  let ?v = "largest fast increment n" and ?stage = "apply_costs (Base base) (rest (closed_costs s))"
  have "measured (whole joins) d base \<le> ?v"
    using data_app.hyps data_app.prems(3) d by (intro data_small) (simp_all add: data_def)
  then have "aboves (sizes (Base base)) (\<lambda>_. number ?v) (closed_size d)"
    using closed_size_monotone[OF d] unfolding whole_def sizes.simps
    by (blast intro: filled_above dest: joined_small)
  then have larger:
    "aboves (costs a) (?stage (\<lambda>_. number ?v) zeros)
      (?stage (closed_size d) (rest (closed_costs d)))"
    using closed_costs_monotone[OF s] closed_size_monotone[OF d]
    by (intro apply_costs_above) (simp_all add: filled_monotone)
  have "is_value rules d"
    using data_app.hyps(2, 3) by (auto simp: defined_def intro!: value_call data_on_values)
  note free = value_costs_nothing[OF values_are_free d this]
  have "cost_at ?v a (closed_costs (s \<cdot> d)) \<le> cost_at ?v (Base base \<rightarrow> a)
    (closed_costs s)"
    using closed_costs_monotone[OF s] larger cost_at_above[OF data_app.prems(2) larger]
      cost_at_charge[of "?stage (closed_size d) (rest (closed_costs d))"]
    by (auto simp: free typed_type_of[OF d] simp del: add_numbers)
      (auto simp del: cost_functions.simps)
  also have "\<dots> \<le> factor * (n + 1) ^ degree" using data_app.prems
    by (intro data_app.IH(1) s) simp_all
  finally show ?case .
qed

theorem polynomial_bounds_steps:
  assumes "basic rules t" "steps rules n t u"
  shows "n \<le> factor * (symbols t + 1) ^ degree"
proof -
  from assms(1) obtain base where "call_on_data rules t" and t: "typed [] t (Base base)"
    by (auto simp: basic_def has_base_type_def)
  from call_costs[OF this _ order_refl] have "cost t \<le> factor * (symbols t + 1) ^ degree"
    by (simp add: cost_def)
  moreover have "n \<le> cost t" using t assms(2) by (intro cost_bounds_steps)
    (auto simp: well_typed_def)
  ultimately show ?thesis by (rule le_trans[rotated])
qed

end

end
