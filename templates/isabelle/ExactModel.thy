theory ExactModel
  imports Typing Formulas
begin

section \<open>The exact model: entries that promise a size or leave it open\<close>

text \<open>What an entry says of one component of its symbol's result.\<close>

datatype (plugins only:) promise = Exactly formula | AtMost formula | Unspecified

text \<open>The costs and the promises are about the components of the arguments,
  and the potentials about those of the result. There is at most one cost and one potential.\<close>

datatype (plugins only:) exact_entry = ExactEntry
  (symbol_of: "term") (is_constructor: bool) (charges_of: "formula list")
  (promises_of: "promise list") (potentials_of: "formula list")

definition Cost :: "formula \<Rightarrow> formula list" where "Cost e = [e]"
definition NoCost :: "formula list" where "NoCost = []"
definition Potential :: "formula \<Rightarrow> formula list" where "Potential e = [e]"
definition NoPotential :: "formula list" where "NoPotential = []"

definition exact_constructor :: "term \<Rightarrow> promise list \<Rightarrow> exact_entry" where
  "exact_constructor f promises = ExactEntry f True [] promises []"

definition exact_function where
  "exact_function f costs promises potentials = ExactEntry f False costs promises potentials"

text \<open>The key lists, for each sort, how each component of its size is ordered.\<close>

datatype (plugins only:) exact_interpretation =
  InterpretExactly (exact_key: "component_order list list") (exact_entries: "exact_entry list")

text \<open>The component of a call that is stuck.\<close>

primrec stuck_at :: "nat list \<Rightarrow> promise \<Rightarrow> nat" where
  "stuck_at given (Exactly e) = value_at given e"
| "stuck_at given (AtMost e) = value_at given e"
| "stuck_at given Unspecified = 0"

definition "stuck_size e given = map (stuck_at given) (promises_of e)"
definition "entry_cost e given = sum_list (map (value_at given) (charges_of e))"
definition "entry_potential e result = sum_list (map (value_at result) (potentials_of e))"

primrec keeps :: "nat list \<Rightarrow> promise \<Rightarrow> nat \<Rightarrow> bool" where
  "keeps given (Exactly e) x \<longleftrightarrow> x = value_at given e"
| "keeps given (AtMost e) x \<longleftrightarrow> x \<le> value_at given e"
| "keeps given Unspecified x \<longleftrightarrow> True"

abbreviation "keeps_promises e given \<equiv> list_all2 (keeps given) (promises_of e)"

lemma stuck_keeps_promises: "keeps_promises e given (stuck_size e given)"
proof -
  have "keeps given p (stuck_at given p)" for p by (cases p) simp_all
  then show ?thesis by (simp add: stuck_size_def list_all2_map2 list_all2_same)
qed

primrec final_sort :: "simple_type \<Rightarrow> nat" where
  "final_sort (Base base) = base"
| "final_sort (_ \<rightarrow> b) = final_sort b"

definition orderings ::
  "exact_interpretation \<Rightarrow> simple_type \<Rightarrow> component_order list" where
  "orderings J a = item [] (exact_key J) (final_sort a)"

primrec parameter_orderings where
  "parameter_orderings J (Base _) = []"
| "parameter_orderings J (a \<rightarrow> b) = orderings J a @ parameter_orderings J b"

primrec zero_promise :: "component_order \<Rightarrow> promise" where
  "zero_promise Exact = Exactly (Numeral 0)"
| "zero_promise Plain = AtMost (Numeral 0)"

text \<open>Whatever has no entry is a constructor of size 0.\<close>

definition blank_entry :: "exact_interpretation \<Rightarrow> term \<Rightarrow> exact_entry" where
  "blank_entry J f = exact_constructor f (map zero_promise (orderings J (type_of f)))"

definition entry_of :: "exact_interpretation \<Rightarrow> term \<Rightarrow> exact_entry" where
  "entry_of J f = (case (f, find (\<lambda>e. symbol_of e = f) (exact_entries J)) of
    (Sym _ _, Some e) \<Rightarrow> e | _ \<Rightarrow> blank_entry J f)"

lemma entry_of_cases:
  "entry_of J f \<in> set (exact_entries J) \<or> entry_of J f = blank_entry J f"
  by (auto simp: entry_of_def find_Some_iff split: term.split option.split)

lemma symbol_of_entry [simp]: "symbol_of (entry_of J f) = f"
  by (auto simp: entry_of_def find_Some_iff blank_entry_def exact_constructor_def
      split: term.split option.split)

text \<open>The sizes of a term's arguments, one after another, if they are normal forms.\<close>

fun argument_sizes :: "exact_interpretation \<Rightarrow> term \<Rightarrow> nat list" where
  "argument_sizes J (s \<cdot> u) =
    argument_sizes J s @ stuck_size (entry_of J (head u)) (argument_sizes J u)"
| "argument_sizes J _ = []"

text \<open>The size of a normal form.\<close>

abbreviation normal_size :: "exact_interpretation \<Rightarrow> term \<Rightarrow> nat list" where
  "normal_size J t \<equiv> stuck_size (entry_of J (head t)) (argument_sizes J t)"

subsection \<open>What an entry may say\<close>

primrec promise_respects where
  "promise_respects given c (Exactly e) \<longleftrightarrow>
    c = Exact \<and> respects_order given Exact e"
| "promise_respects given c (AtMost e) \<longleftrightarrow> respects_order given Plain e"
| "promise_respects given c Unspecified \<longleftrightarrow> True"

text \<open>Nothing exact depends on an upper bound,
  and all else is monotone in upper bounds.\<close>

definition disciplined :: "exact_interpretation \<Rightarrow> exact_entry \<Rightarrow> bool" where
  "disciplined J e \<longleftrightarrow>
    (let a = type_of (symbol_of e); given = parameter_orderings J a in
      list_all2 (promise_respects given) (orderings J a) (promises_of e) \<and>
      list_all (respects_order given Plain) (charges_of e) \<and>
      list_all (respects_order (orderings J a) Exact) (potentials_of e))"

text \<open>A call that is stuck is its own result, so its cost must cover its own
  potential.\<close>

definition affordable :: "exact_entry \<Rightarrow> bool" where
  "affordable e \<longleftrightarrow> (if potentials_of e = [] then True
    else \<forall>given. entry_potential e (stuck_size e given) \<le> entry_cost e given)"

definition sound_entry :: "exact_interpretation \<Rightarrow> exact_entry \<Rightarrow> bool" where
  "sound_entry J e \<longleftrightarrow> disciplined J e \<and> affordable e"

lemma orderings_of_head: "typed binders t a \<Longrightarrow>
  orderings J (type_of (head t)) = orderings J a"
  by (induction rule: typed.induct) (auto simp: orderings_def typed_type_of)

locale exact_model =
  fixes J :: exact_interpretation
  assumes entries_sound: "list_all (sound_entry J) (exact_entries J)"
begin

lemma entry_is_sound: "disciplined J (entry_of J f)" "affordable (entry_of J f)"
proof -
  have "promise_respects given c (zero_promise c)" for given c by (cases c) simp_all
  then have "sound_entry J (blank_entry J f)"
    by (simp add: sound_entry_def disciplined_def affordable_def blank_entry_def
        exact_constructor_def list_all2_map2 list_all2_same)
  with entry_of_cases[of J f] entries_sound
  show "disciplined J (entry_of J f)" "affordable (entry_of J f)"
    by (auto simp: list_all_iff sound_entry_def)
qed

lemma stuck_call_affords:
  "entry_potential (entry_of J f) (stuck_size (entry_of J f) given) \<le>
    entry_cost (entry_of J f) given"
  using entry_is_sound(2)[of f] by (auto simp: affordable_def entry_potential_def split: if_splits)

lemma normal_size_length: "typed [] t a \<Longrightarrow>
  length (normal_size J t) = length (orderings J a)"
  using entry_is_sound(1)[of "head t"]
  by (auto simp: disciplined_def Let_def stuck_size_def orderings_of_head dest: list_all2_lengthD)

end

end
