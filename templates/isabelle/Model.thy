theory Model
  imports Typing Representation
begin

section \<open>The cost-size interpretation of types, symbols and terms\<close>

text \<open>An entry's components have different HOL types. A slot holds any of them, by saying
  which elements represent it.\<close>

datatype slot = Slot (slot_shape: shape) (admits: "element \<Rightarrow> bool")

definition slot :: "'a :: represented \<Rightarrow> slot" ("\<langle>_\<rangle>") where
  "\<langle>x\<rangle> = Slot (shape_of TYPE('a)) (\<lambda>u. represents u x)"

primrec tuple_of :: "slot list \<Rightarrow> tuple" where
  "tuple_of [] = zeros"
| "tuple_of (s # slots) = Eps (admits s) \<triangleright> tuple_of slots"

text \<open>Stage i of a symbol is its application to i values. An entry lists the costs from its
  first stage that is not free, and names one of the symbol's rules of least arity, if it has a
  rule.\<close>

datatype entry = costly_entry
  (symbol: "term") (least_rule: "rule option") (free_stages: nat) (paid: "slot list")
  (size_slots: "slot list")
  ("_ \<lparr>least'_rule: _, free'_stages: _, paid'_costs: _, size'_functions: _\<rparr>"
    [1000, 0, 0, 0, 0] 900)

definition constructor_entry :: "term \<Rightarrow> slot list \<Rightarrow> entry" where
  "constructor_entry f = costly_entry f None (Suc (parameters (type_of f))) []"

text \<open>The interpretation key gives the number of components in each sort's size.\<close>

definition dimensions :: "nat list \<Rightarrow> nat \<Rightarrow> nat" where
  "dimensions listed base = (if base < length listed then listed ! base else 0)"

text \<open>A valuation gives a tuple to each variable.\<close>

type_synonym valuation = "term \<Rightarrow> tuple"

definition push ::
  "simple_type \<Rightarrow> tuple \<Rightarrow> valuation \<Rightarrow> valuation" where
  "push a X rho v = (case v of
      Bound 0 b \<Rightarrow> if a = b then X else zeros
    | Bound (Suc i) b \<Rightarrow> rho (Bound i b)
    | _ \<Rightarrow> rho v)"

lemma push_simps [simp]:
  "push a X rho (Bound 0 b) = (if a = b then X else zeros)"
  "push a X rho (Bound (Suc i) b) = rho (Bound i b)"
  "push a X rho (Var x b) = rho (Var x b)"
  by (simp_all add: push_def)

abbreviation charge :: "element \<Rightarrow> tuple \<Rightarrow> tuple" where
  "charge n C \<equiv> n \<oplus> C 0 \<triangleright> rest C"

text \<open>The same costs, but with the number 0 if they are free.\<close>

definition discount :: "bool \<Rightarrow> tuple \<Rightarrow> tuple" where
  "discount free C = (if free then number 0 \<triangleright> rest C else C)"

lemma discount_simps [simp]:
  "discount False C = C" "discount True C = number 0 \<triangleright> rest C"
  "discount free C (Suc j) = C (Suc j)"
  by (simp_all add: discount_def)

text \<open>Whether the cost number of a subterm counts as 0, below so many abstractions. Under
  innermost reduction, that of a normal form does.\<close>

type_synonym waiver = "nat \<Rightarrow> term \<Rightarrow> bool"

abbreviation unwaived :: waiver where
  "unwaived \<equiv> \<lambda>_ _. False"

locale model =
  fixes K :: "nat \<Rightarrow> nat" and entries :: "entry list"
begin

primrec sizes :: "simple_type \<Rightarrow> shape list" where
  "sizes (Base base) = replicate (K base) Number"
| "sizes (a \<rightarrow> b) = over (sizes a) (sizes b)"

primrec cost_functions :: "simple_type \<Rightarrow> shape list" where
  "cost_functions (Base _) = []"
| "cost_functions (a \<rightarrow> b) =
    over (sizes a) (over (cost_functions a) (Number # cost_functions b))"

text \<open>A cost number and the cost functions.\<close>

abbreviation costs :: "simple_type \<Rightarrow> shape list" where
  "costs a \<equiv> Number # cost_functions a"

text \<open>A symbol that has no entry is a constructor of size 0.\<close>

definition lookup :: "term \<Rightarrow> entry" where
  "lookup f = (case find (\<lambda>e. symbol e = f) entries of
    Some e \<Rightarrow> e | None \<Rightarrow> constructor_entry f [])"

definition entry_costs :: "entry \<Rightarrow> tuple" where
  "entry_costs e j = (if j < free_stages e then {} else tuple_of (paid e) (j - free_stages e))"

text \<open>The size of a term never looks at a cost.\<close>

primrec size_of :: "term \<Rightarrow> valuation \<Rightarrow> tuple" where
  "size_of (Sym f a) rho = tuple_of (size_slots (lookup (Sym f a)))"
| "size_of (Var x a) rho = rho (Var x a)"
| "size_of (Bound i a) rho = rho (Bound i a)"
| "size_of (s \<cdot> u) rho = call (sizes (type_of u)) (size_of s rho) (size_of u rho)"
| "size_of (Lam a body) rho = abstract (sizes a) (\<lambda>X. size_of body (push a X rho))"

text \<open>The costs of applying cost functions F to an argument with size X and cost functions
  C.\<close>

definition apply_costs ::
  "simple_type \<Rightarrow> tuple \<Rightarrow> tuple \<Rightarrow> tuple \<Rightarrow> tuple"
  where
  "apply_costs a F X C = call (cost_functions a) (call (sizes a) F X) C"

text \<open>The first valuation is for sizes and the second for costs. A bound variable stands for a
  value, and applying an abstraction costs one step more than its body.\<close>

primrec costs_of :: "waiver \<Rightarrow> term \<Rightarrow> valuation \<Rightarrow>
  valuation \<Rightarrow> tuple" where
  "costs_of waived (Sym f a) rho sigma =
    discount (waived 0 (Sym f a)) (entry_costs (lookup (Sym f a)))"
| "costs_of waived (Var x a) rho sigma = sigma (Var x a)"
| "costs_of waived (Bound i a) rho sigma = sigma (Bound i a)"
| "costs_of waived (s \<cdot> u) rho sigma = discount (waived 0 (s \<cdot> u))
    (charge (costs_of waived s rho sigma 0 \<oplus> costs_of waived u rho sigma 0)
      (apply_costs (type_of u) (rest (costs_of waived s rho sigma))
        (size_of u rho) (rest (costs_of waived u rho sigma))))"
| "costs_of waived (Lam a body) rho sigma =
    number 0 \<triangleright> abstract (sizes a) (\<lambda>X. abstract (cost_functions a)
      (\<lambda>C.
      charge (number 1) (costs_of (\<lambda>d. waived (Suc d)) body (push a X rho)
        (push a (number 0 \<triangleright> C) sigma))))"

text \<open>The cost number of a term. Its free variables, if it has any, count as 0.\<close>

definition cost :: "term \<Rightarrow> nat" where
  "cost t = number_of (costs_of unwaived t (\<lambda>_. zeros) (\<lambda>_. zeros) 0)"

end

end
