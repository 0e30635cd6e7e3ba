theory Slots
  imports Model
begin

section \<open>Computing with tuples of HOL functions\<close>

text \<open>Each judgement has one rule for each form of its inputs, so resolution runs it as a
  program. Its last argument is the result.\<close>

primrec fits :: "slot list \<Rightarrow> tuple \<Rightarrow> bool" where
  "fits [] X \<longleftrightarrow> True"
| "fits (P # Ps) X \<longleftrightarrow> admits P (X 0) \<and> fits Ps (rest X)"

definition has :: "shape list \<Rightarrow> slot list \<Rightarrow> tuple \<Rightarrow> bool" where
  "has ss Ps X \<longleftrightarrow> length Ps = length ss \<and> fits Ps X"

lemma admits_slot [simp]: "admits \<langle>x\<rangle> u \<longleftrightarrow> represents u x"
  by (simp add: slot_def)

lemma has_nil: "has [] [] X"
  by (simp add: has_def)

lemma has_cons: "represents d x \<Longrightarrow> has ss Ps X \<Longrightarrow>
  has (s # ss) (\<langle>x\<rangle> # Ps) (d \<triangleright> X)"
  by (simp add: has_def)

text \<open>This one is run by the simplifier.\<close>

definition computed :: "'a \<Rightarrow> 'a \<Rightarrow> bool" where
  "computed x y \<longleftrightarrow> x = y"

lemma computedI: "x \<equiv> y \<Longrightarrow> computed x y"
  by (simp add: computed_def)

definition has_shape :: "'a :: represented itself \<Rightarrow> shape \<Rightarrow> bool" where
  "has_shape T s \<longleftrightarrow> shape_of TYPE('a) = s"

lemma has_shape_rules:
  "has_shape TYPE(nat) Number"
  "has_shape TYPE('a :: represented) a \<Longrightarrow>
    has_shape TYPE('b :: represented) b \<Longrightarrow>
    has_shape TYPE('a \<Rightarrow> 'b) (Fn a b)"
  by (simp_all add: has_shape_def)

lemma monotonic_some: "monotonic (SOME x. monotonic x)"
  using represents_some[OF above_empty] monotonicI by (metis someI)

subsection \<open>Application\<close>

definition applies ::
  "slot list \<Rightarrow> slot \<Rightarrow> slot list \<Rightarrow> bool" where
  "applies Fs P Rs \<longleftrightarrow> length Rs = length Fs \<and>
    (\<forall>F d. fits Fs F \<longrightarrow> admits P d \<longrightarrow>
      fits Rs (\<lambda>j. app (F j) d))"

lemma applies_rules:
  "applies [] P []"
  "applies Fs \<langle>x\<rangle> Rs \<Longrightarrow>
    applies (\<langle>f\<rangle> # Fs) \<langle>x\<rangle> (\<langle>f x\<rangle> # Rs)"
  by (auto simp: applies_def represents_app)

inductive calls :: "slot list \<Rightarrow> slot list \<Rightarrow> slot list \<Rightarrow> bool"
  where
  "calls Fs [] Fs"
| "applies Fs P Gs \<Longrightarrow> calls Gs Ps Rs \<Longrightarrow> calls Fs (P # Ps) Rs"

lemma calls_has:
  "calls Fs Ps Rs \<Longrightarrow> has (over ss results) Fs F \<Longrightarrow>
    has ss Ps X \<Longrightarrow> has results Rs (call ss F X)"
proof (induction arbitrary: ss F X rule: calls.induct)
  case (2 Fs P Gs Ps Rs)
  then obtain s later where "ss = s # later" by (auto simp: has_def Suc_length_conv)
  with 2(1, 4, 5) 2(3)[of later "\<lambda>j. app (F j) (X 0)" "rest X"] show ?case
    by (simp add: has_def applies_def)
qed (simp add: has_def)

subsection \<open>Abstraction\<close>

definition lambdas ::
  "('a :: represented \<Rightarrow> slot list) \<Rightarrow> slot list \<Rightarrow> bool" where
  "lambdas Q Rs \<longleftrightarrow> (\<forall>x. length (Q x) = length Rs) \<and>
    (\<forall>F. (\<forall>d x. represents d x \<longrightarrow>
      fits (Q x) (\<lambda>j. app (F j) d)) \<longrightarrow> fits Rs F)"

lemma lambdas_rules:
  "lambdas (\<lambda>x. []) []"
  "lambdas Q Rs \<Longrightarrow>
    lambdas (\<lambda>x. \<langle>f x\<rangle> # Q x) (\<langle>f\<rangle> # Rs)"
  by (auto simp: lambdas_def represents_fun_def)

definition abstracts ::
  "shape list \<Rightarrow> shape list \<Rightarrow> (tuple \<Rightarrow> tuple) \<Rightarrow>
    slot list \<Rightarrow> bool" where
  "abstracts results ss F Rs \<longleftrightarrow> continuous_map F \<longrightarrow>
    has results Rs (abstract ss F)"

lemma abstracts_nil: "has results Rs (F zeros) \<Longrightarrow> abstracts results [] F Rs"
  by (simp add: abstracts_def)

lemma abstracts_cons:
  assumes "has_shape TYPE('a :: represented) s"
    and inner: "\<And>d x :: 'a. represents d x \<Longrightarrow>
      abstracts results ss (\<lambda>X. F (d \<triangleright> X)) (Q x)"
    and "lambdas Q Rs"
  shows "abstracts results (s # ss) F Rs"
  unfolding abstracts_def
proof
  assume "continuous_map F"
  then have "has results (Q x) (\<lambda>j. app (abstract (s # ss) F j) d)" if "represents d x"
    for d x
    using inner[OF that]
    by (simp add: abstracts_def app_abstract continuous_map_prepend del: abstract.simps)
  moreover obtain x :: 'a where "represents {} x" using represents_some[OF above_empty] ..
  ultimately show "has results Rs (abstract (s # ss) F)"
    using \<open>lambdas Q Rs\<close> unfolding has_def lambdas_def by metis
qed

subsection \<open>Quantification and comparison\<close>

definition for_all ::
  "shape list \<Rightarrow> (slot list \<Rightarrow> bool) \<Rightarrow> bool" where
  "for_all ss Q \<longleftrightarrow>
    (\<forall>X. aboves ss X X \<longrightarrow> (\<exists>Ps. has ss Ps X \<and> Q Ps))"

lemma for_all_nil: "Q [] \<Longrightarrow> for_all [] Q"
  by (simp add: for_all_def has_def)

lemma for_all_cons:
  assumes "has_shape TYPE('a :: represented) s"
    and inner: "\<And>x :: 'a. monotonic x \<Longrightarrow>
      for_all ss (\<lambda>Ps. Q (\<langle>x\<rangle> # Ps))"
  shows "for_all (s # ss) Q"
  unfolding for_all_def
proof (intro allI impI)
  fix X
  assume X: "aboves (s # ss) X X"
  with assms(1) obtain x :: 'a where x: "represents (X 0) x"
    by (auto simp: has_shape_def dest: represents_some)
  from inner[OF monotonicI[OF x]] X obtain Ps where "has ss Ps (rest X)"
    "Q (\<langle>x\<rangle> # Ps)"
    by (auto simp: for_all_def)
  with x show "\<exists>Ps. has (s # ss) Ps X \<and> Q Ps"
    by (intro exI[of _ "\<langle>x\<rangle> # Ps"]) (simp add: has_def)
qed

lemma for_allE:
  assumes "for_all ss Q" "aboves ss X X"
  obtains Ps where "has ss Ps X" "Q Ps"
  using assms by (auto simp: for_all_def)

definition covers ::
  "shape list \<Rightarrow> slot list \<Rightarrow> slot list \<Rightarrow> bool" where
  "covers ss Ls Rs \<longleftrightarrow>
    (\<forall>X Y. fits Ls X \<longrightarrow> fits Rs Y \<longrightarrow> aboves ss X Y)"

lemma covers_rules:
  "covers [] [] []"
  "has_shape TYPE('a :: represented) s \<Longrightarrow> dominates f g \<Longrightarrow>
    covers ss Ls Rs \<Longrightarrow>
    covers (s # ss) (\<langle>f :: 'a\<rangle> # Ls) (\<langle>g\<rangle> # Rs)"
  by (auto simp: covers_def has_shape_def represents_order)

lemma dominates_rules:
  "n \<le> m \<Longrightarrow> dominates m (n :: nat)"
  "(\<And>x. monotonic x \<Longrightarrow> dominates (f x) (g x)) \<Longrightarrow> dominates f g"
  by (simp_all add: dominates_nat_def dominates_fun_def)

subsection \<open>The tuples of an entry\<close>

lemma represents_zero:
  "represents {} (0 :: nat)"
  "represents {} z \<Longrightarrow> represents {} (\<lambda>_ :: 'a :: represented. z)"
  by (simp_all add: represents_nat_def number_zero represents_fun_def)

text \<open>The slots, after the given number of zeros, have these shapes and are monotone.\<close>

definition padded ::
  "nat \<Rightarrow> shape list \<Rightarrow> slot list \<Rightarrow> slot list \<Rightarrow> bool"
  where
  "padded free ss Ps Rs \<longleftrightarrow> (let X = \<lambda>j. if j < free then {}
      else tuple_of Ps (j - free) in has ss Rs X \<and> aboves ss X X)"

lemma padded_nil: "padded 0 [] [] []"
  by (simp add: padded_def has_def)

lemma padded_slot:
  assumes "has_shape TYPE('a :: represented) s" "monotonic (x :: 'a)" "padded 0 ss Ps Rs"
  shows "padded 0 (s # ss) (\<langle>x\<rangle> # Ps) (\<langle>x\<rangle> # Rs)"
proof -
  have "represents (Eps (admits \<langle>x\<rangle>)) x"
    using represents_element_of[OF assms(2)] by (simp add: slot_def element_of_def)
  with assms show ?thesis by (auto simp: padded_def has_def has_shape_def represents_same Let_def)
qed

lemma padded_zero:
  assumes "computed (0 < free, free - 1) (True, later)"
    and "has_shape TYPE('a :: represented) s" "represents {} (z :: 'a)" "padded later ss Ps Rs"
  shows "padded free (s # ss) Ps (\<langle>z\<rangle> # Rs)"
proof -
  have "free = Suc later" using assms(1) by (auto simp: computed_def)
  with assms(3, 4) show ?thesis by (simp add: padded_def has_def above_empty Let_def cong: if_cong)
qed

end
