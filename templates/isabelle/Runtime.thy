theory Runtime
  imports Obligations
begin

section \<open>From the cost number to a polynomial in the number of symbols of a basic term\<close>

fun first_order :: "simple_type \<Rightarrow> bool" where
  "first_order (Base _) \<longleftrightarrow> True"
| "first_order (Base _ \<rightarrow> b) \<longleftrightarrow> first_order b"
| "first_order _ \<longleftrightarrow> False"

text \<open>Where the flags say so, a component and the next count as their maximum.\<close>

fun joined :: "bool list \<Rightarrow> nat list \<Rightarrow> nat list" where
  "joined (True # joins) (x # y # ys) = joined joins (max x y # ys)"
| "joined (False # joins) (x # xs) = x # joined joins xs"
| "joined _ xs = xs"

lemma joined_small:
  "sum_list (joined joins xs) \<le> v \<Longrightarrow> \<forall>x \<in> set xs. x \<le> v"
  by (induction joins xs rule: joined.induct) (auto dest: member_le_sum_list)

lemma joined_zero: "\<forall>x \<in> set xs. x = 0 \<Longrightarrow> sum_list (joined joins xs) = 0"
  by (induction joins xs rule: joined.induct) auto

primrec components :: "shape list \<Rightarrow> tuple \<Rightarrow> nat list" where
  "components [] X = []"
| "components (_ # ss) X = number_of (X 0) # components ss (rest X)"

lemma components_zeros: "\<forall>x \<in> set (components ss zeros). x = 0"
  using number_of_number[of 0] by (induction ss) (simp_all add: number_zero)

lemma filled_above:
  assumes "aboves (replicate k Number) X X"
    and "\<forall>x \<in> set (components (replicate k Number) X). x \<le> v"
  shows "aboves (replicate k Number) (\<lambda>_. number v) X"
  using assms by (induction k arbitrary: X) auto

text \<open>The flags of a sort, from those of all sorts.\<close>

fun joins_of :: "bool list list \<Rightarrow> simple_type \<Rightarrow> bool list" where
  "joins_of joins (Base base) = (if base < length joins then joins ! base else [])"
| "joins_of _ _ = []"

lemma filled_monotone: "aboves (replicate k Number) (\<lambda>_. number v) (\<lambda>_. number v)"
  by (simp add: aboves_nth)

context model
begin

definition norm :: "bool list list \<Rightarrow> simple_type \<Rightarrow> tuple \<Rightarrow> nat"
  where "norm joins a X = sum_list (joined (joins_of joins a) (components (sizes a) X))"

text \<open>The norm of the result is at most the allowance and the norms of the arguments.\<close>

primrec additive ::
  "_ \<Rightarrow> simple_type \<Rightarrow> nat \<Rightarrow> tuple \<Rightarrow> bool" where
  "additive joins (Base base) allowance X \<longleftrightarrow>
    norm joins (Base base) X \<le> allowance"
| "additive joins (a \<rightarrow> b) allowance F \<longleftrightarrow>
  (\<forall>X. aboves (sizes a) X X \<longrightarrow>
    additive joins b (allowance + norm joins a X) (call (sizes a) F X))"

text \<open>The cost of all stages, when every component of every argument is v.\<close>

primrec cost_at :: "nat \<Rightarrow> simple_type \<Rightarrow> tuple \<Rightarrow> nat" where
  "cost_at v (Base _) C = number_of (C 0)"
| "cost_at v (a \<rightarrow> b) C =
  number_of (C 0) + cost_at v b (apply_costs a (rest C) (\<lambda>_. number v) zeros)"

text \<open>A first-order constructor is additive, and a first-order defined symbol is cheap
  enough.\<close>

definition polynomial_entry :: "_ \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> nat
  \<Rightarrow> entry \<Rightarrow> bool" where
  "polynomial_entry joins increment factor degree e \<longleftrightarrow>
    (let a = type_of (symbol e) in first_order a \<longrightarrow>
    (least_rule e = None \<longrightarrow> additive joins a increment (tuple_of (size_slots e)))
      \<and>
    (\<forall>n. cost_at (increment * n) a (entry_costs e) \<le> factor * (n + 1) ^ degree))"

lemma call_zeros: "call ss zeros X = zeros"
  by (simp add: call_empty fun_eq_iff)

lemma zeros_additive: "additive joins a allowance zeros"
  by (induction a arbitrary: allowance)
    (simp_all only: additive.simps norm_def joined_zero[OF components_zeros] call_zeros, simp_all)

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

inductive adds :: "bool list \<Rightarrow> slot list \<Rightarrow> nat \<Rightarrow> nat
  \<Rightarrow> bool" where
  "adds joins [] amount amount"
| "adds joins (\<langle>max x y :: nat\<rangle> # Ps) earlier amount \<Longrightarrow>
    adds (True # joins) (\<langle>x\<rangle> # \<langle>y\<rangle> # Ps) earlier amount"
| "adds joins Ps (earlier + x) amount \<Longrightarrow>
  adds (False # joins) (\<langle>x\<rangle> # Ps) earlier amount"
| "adds [] Ps (earlier + x) amount \<Longrightarrow>
  adds [] (\<langle>x\<rangle> # Ps) earlier amount"

lemma adds_joined:
  assumes "adds joins Ps earlier amount" "has ss Ps X"
  shows "amount = earlier + sum_list (joined joins (components ss X))"
  using assms
proof (induction arbitrary: ss X rule: adds.induct)
  case (1 joins)
  then show ?case by (cases joins) (auto simp: has_def)
next
  case (2 joins x y Ps)
  then obtain s t later where "ss = s # t # later" by (cases ss; cases "tl ss") (auto simp: has_def)
  with 2(3) 2(2)[of "s # later" "number (max x y) \<triangleright> rest (rest X)"] show ?case
    by (simp add: has_number)
next
  case (3 joins Ps earlier x)
  then obtain s later where "ss = s # later" by (auto simp: has_def Suc_length_conv)
  with 3(3) 3(2)[of later "rest X"] show ?case by (simp add: has_number)
next
  case (4 Ps earlier x)
  then obtain s later where "ss = s # later" by (auto simp: has_def Suc_length_conv)
  with 4(3) 4(2)[of later "rest X"] show ?case by (simp add: has_number)
qed

definition additive_slots ::
  "_ \<Rightarrow> simple_type \<Rightarrow> nat \<Rightarrow> slot list \<Rightarrow> bool" where
  "additive_slots joins a allowance Ss \<longleftrightarrow>
    (\<forall>X. has (sizes a) Ss X \<longrightarrow> additive joins a allowance X)"

inductive additive_after for joins own b allowance Fs Ps where
  "adds own Ps allowance more \<Longrightarrow> calls Fs Ps Rs \<Longrightarrow>
    additive_slots joins b more Rs \<Longrightarrow>
    additive_after joins own b allowance Fs Ps"

lemma additive_after_call:
  assumes "additive_after joins (joins_of joins a) b allowance Fs Ps"
    and "has (over (sizes a) (sizes b)) Fs F" "has (sizes a) Ps X"
  shows "additive joins b (allowance + norm joins a X) (call (sizes a) F X)"
  using assms unfolding norm_def
  by (elim additive_after.cases) (metis additive_slots_def adds_joined calls_has)

lemma additive_slots_rules:
  "computed (joins_of joins (Base base)) own \<Longrightarrow>
    adds own Ss 0 amount \<Longrightarrow> amount \<le> allowance \<Longrightarrow>
    additive_slots joins (Base base) allowance Ss"
  "computed (sizes a, joins_of joins a) (ss, own) \<Longrightarrow>
    for_all ss (additive_after joins own b allowance Fs) \<Longrightarrow>
      additive_slots joins (a \<rightarrow> b) allowance Fs"
  by (force simp: additive_slots_def computed_def norm_def simp del: joins_of.simps dest:
    adds_joined)
    (auto simp: additive_slots_def computed_def elim!: for_allE intro: additive_after_call)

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
    polynomial_entry joins increment factor degree e"
    and "computed (least_rule e = None \<and> parameters a < free_stages e) True \<Longrightarrow>
      additive_slots joins a increment Ss \<Longrightarrow>
        polynomial_entry joins increment factor degree e"
    and "computed (least_rule e = None) False \<Longrightarrow>
      (\<And>n. slots_cost (increment * n) a Cs (amount n)) \<Longrightarrow>
      (\<And>n. amount n \<le> factor * (n + 1) ^ degree) \<Longrightarrow>
        polynomial_entry joins increment factor degree e"
  using assms nothing_paid[of a "entry_costs e"]
  by (auto simp: polynomial_entry_def describes_def computed_def additive_slots_def slots_cost_def
      entry_costs_def)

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
  fixes joins :: "bool list list" and increment factor degree :: nat
  assumes polynomial_entries: "list_all (polynomial_entry joins increment factor degree) entries"
begin

lemma lookup_polynomial: "polynomial_entry joins increment factor degree (lookup f)"
proof (cases f rule: lookup_cases)
  case 1
  then show ?thesis
    by (simp add: polynomial_entry_def Let_def nothing_paid)
      (simp add: constructor_entry_def zeros_additive)
qed (use polynomial_entries in \<open>simp add: list_all_iff\<close>)

lemma data_additive:
  "call_on_data rules t \<Longrightarrow> \<not> defined rules t \<Longrightarrow>
    typed [] t a \<Longrightarrow> first_order a \<Longrightarrow>
    \<exists>allowance \<le> increment * symbols t. additive joins a allowance (closed_size t)"
proof (induction arbitrary: a rule: call_on_data.induct)
  case (data_sym f c)
  then have "least_rule (lookup (Sym f c)) = None"
    using lookup_free[OF values_are_free, of "Sym f c"]
    by (auto simp: free_as_value_def defined_def split: option.splits)
  with data_sym lookup_polynomial[of "Sym f c"] show ?case
    by (auto simp: polynomial_entry_def typed_simps)
next
  case (data_app s d)
  obtain base where s: "typed [] s (Base base \<rightarrow> a)" and d: "typed [] d (Base base)"
    using data_argument[OF data_app.prems(2) data_app.hyps(4)] .
  let ?size = "norm joins (Base base) (closed_size d)"
  obtain allowance where "allowance \<le> increment * symbols s"
    and "additive joins (Base base \<rightarrow> a) allowance (closed_size s)"
    using data_app.IH(1)[OF _ s] data_app.prems by (auto simp: defined_def simp del: additive.simps)
  moreover have "?size \<le> increment * symbols d" using data_app.IH(2)[OF data_app.hyps(3) d]
    by auto
  ultimately show ?case using closed_size_monotone[OF d]
    by (intro exI[of _ "allowance + ?size"]) (simp add: typed_type_of[OF d] distrib_left)
qed

lemma call_costs:
  "call_on_data rules t \<Longrightarrow> typed [] t a \<Longrightarrow>
    first_order a \<Longrightarrow> symbols t \<le> n \<Longrightarrow>
    cost_at (increment * n) a (closed_costs t) \<le> factor * (n + 1) ^ degree"
proof (induction arbitrary: a rule: call_on_data.induct)
  case (data_sym f c)
  with lookup_polynomial[of "Sym f c"] show ?case by (auto simp: polynomial_entry_def typed_simps)
next
  case (data_app s d)
  obtain base where s: "typed [] s (Base base \<rightarrow> a)" and d: "typed [] d (Base base)"
    using data_argument[OF data_app.prems(1) data_app.hyps(4)] .
  let ?v = "increment * n" and ?stage = "apply_costs (Base base) (rest (closed_costs s))"
  have "increment * symbols d \<le> ?v" using data_app.prems(3) by simp
  moreover have "norm joins (Base base) (closed_size d) \<le> increment * symbols d"
    using data_additive[OF data_app.hyps(2, 3) d] by auto
  ultimately have "norm joins (Base base) (closed_size d) \<le> ?v" by linarith
  then have "aboves (sizes (Base base)) (\<lambda>_. number ?v) (closed_size d)"
    using closed_size_monotone[OF d] unfolding norm_def sizes.simps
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
