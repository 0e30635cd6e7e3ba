(* Takes the steps of a run. Each tactic works on the first goal. *)

structure Run_Tactics =
struct

val conclusion = Side_Conditions.conclusion;
val definition = Side_Conditions.definition;
val instance = Side_Conditions.instance;

(* Shows the first goal by this rule, whose premises are side conditions. *)
fun closing_tac ctxt rule = Side_Conditions.after_tac ctxt (resolve_tac ctxt [rule] 1);

fun side_tac ctxt = Side_Conditions.after_tac ctxt all_tac;

(* Equal terms *)

(* Shows that a term is equal to its canonical form. Where a tower's layer or base changes too, the
   hints have a pair of their canonical forms. *)
fun same_tac ctxt hints = SUBGOAL (fn (goal, i) =>
  let
    fun in_parts rule count =
      resolve_tac ctxt [rule] i THEN EVERY (replicate count (same_tac ctxt hints));
    val restack_tac = closing_tac ctxt @{thm restacked};
    fun hint_tac (layer, base) =
      in_parts (instance ctxt [("new_layer", layer), ("new_base", base)] @{thm same_tower}) 2
      THEN restack_tac;
  in
    resolve_tac ctxt @{thms refl} i ORELSE
    (case fst (HOLogic.dest_eq (conclusion goal)) of
      \<^Const_>\<open>App for _ _\<close> => in_parts @{thm same_app} 2
    | \<^Const_>\<open>Lam for _ _\<close> => in_parts @{thm same_lam} 1
    | _ => DETERM (FIRST (restack_tac :: map hint_tac hints)))
  end) 1;

(* Positions *)

fun count_arguments \<^Const_>\<open>App for s _\<close> = 1 + count_arguments s
  | count_arguments _ = 0;

(* The context, with a loose variable for its hole, and the part of a term at a position. *)
fun descend [] t = (Bound 0, t)
  | descend (position as index :: rest) (t as \<^Const_>\<open>App for s v\<close>) =
      if index = count_arguments t then
        descend rest v |>> (fn inner => \<^Const>\<open>App for s inner\<close>)
      else
        descend (if index = 0 then rest else position) s
        |>> (fn inner => \<^Const>\<open>App for inner v\<close>)
  | descend _ _ = error "The term has no such position";

fun locate position t =
  descend position t |>> (fn body => Abs ("hole", \<^Type>\<open>term\<close>, body));

(* Calls the tactic with the setting, and with the context and the part of the current term. *)
fun at_position position tac = SUBGOAL (fn (goal, _) =>
  (case conclusion goal of
    \<^Const_>\<open>run for setting _ _ t _\<close> => tac setting (locate position t)
  | \<^Const_>\<open>advances for setting t _ _\<close> => tac setting (locate position t)
  | _ => no_tac)) 1;

(* Steps *)

fun take_step_tac ctxt (context, redex) position next step =
  let val values = [("C", context), ("redex", redex), ("contractum", snd (locate position next))] in
    resolve_tac ctxt (map (instance ctxt values) @{thms run_step first_step}) 1 THEN
    side_tac ctxt THEN closing_tac ctxt step
  end;

(* The variables of a left-hand side, each with the part of the term at its place. *)
fun match_variables (\<^Const_>\<open>term.Var for x _\<close>, t) = AList.default (op =) (x, t)
  | match_variables (\<^Const_>\<open>App for k l\<close>, \<^Const_>\<open>App for s t\<close>) =
      match_variables (k, s) #> match_variables (l, t)
  | match_variables (\<^Const_>\<open>Lam for _ l\<close>, \<^Const_>\<open>Lam for _ t\<close>) =
      match_variables (l, t)
  | match_variables _ = I;

fun rule_tac ctxt rule position next = at_position position (fn setting => fn place =>
  let
    val value_of = Thm.term_of o Thm.rhs_of;
    val left = value_of (Side_Conditions.compute ctxt \<^Const>\<open>lhs for rule\<close>);
    (* The types are left open, for the proof that the values are well typed. *)
    fun entry (index, (x, value)) =
      HOLogic.mk_tuple [x, value, Var (("value_type", index), \<^Type>\<open>simple_type\<close>)];
    val values = map_index entry (match_variables (left, snd place) [])
      |> HOLogic.mk_list \<^typ>\<open>nat \<times> term \<times> simple_type\<close>;
    val weighted = HOLogic.dest_list (value_of (Side_Conditions.weighted_rules ctxt setting));
    val weight = the (AList.lookup (op =) (map HOLogic.dest_prod weighted) rule);
    val step = instance ctxt [("r", rule), ("w", weight), ("values", values)] @{thm step_by_rule};
  in take_step_tac ctxt place position next step end);

fun beta_tac ctxt position next =
  at_position position (fn _ => fn place =>
    take_step_tac ctxt place position next @{thm step_by_beta});

(* Takes apart what is known of a result, and puts it in where it is a pattern. *)
fun result_tac ctxt =
  REPEAT_DETERM (eresolve_tac ctxt @{thms exE conjE} 1) THEN
  TRY (hyp_subst_tac_thin true ctxt 1) THEN prune_params_tac ctxt;

(* The lemma's term is the redex, unless the certificate spells it in another way. *)
fun lemma_tac ctxt lemma spelling position hints =
  at_position position (fn _ => fn (context, redex) =>
    let val values = [("C", context), ("redex", redex), ("t", the_default redex spelling)] in
      resolve_tac ctxt [instance ctxt values @{thm run_lemma}] 1 THEN side_tac ctxt THEN
      closing_tac ctxt lemma THEN same_tac ctxt hints THEN result_tac ctxt
    end);

fun write_tac ctxt next hints =
  resolve_tac ctxt [instance ctxt [("u", next)] @{thm run_same}] 1 THEN same_tac ctxt hints;

(* The ends of a run *)

fun round_tac ctxt = SUBGOAL (fn (goal, i) =>
  let val \<^Const_>\<open>loops for _ loop _\<close> = conclusion goal
  in resolve_tac ctxt [definition ctxt loop RS @{thm loopsI}] i THEN result_tac ctxt end) 1;

fun done_tac ctxt = resolve_tac ctxt @{thms run_done} 1 THEN side_tac ctxt;

fun loop_tac ctxt position = SUBGOAL (fn (goal, i) =>
  let
    val \<^Const_>\<open>has_part for loop t\<close> = conclusion goal;
    val (context, part) = locate position t;
  in
    resolve_tac ctxt [instance ctxt [("C", context), ("part", part)] @{thm part_at}] i THEN
    side_tac ctxt THEN rewrite_goal_tac ctxt [definition ctxt loop] i
  end) 1;

fun witness_tac ctxt witnesses hints =
  let fun choose_tac value = resolve_tac ctxt [instance ctxt [("x", value)] @{thm exI}] 1 in
    EVERY (map choose_tac witnesses) THEN
    REPEAT_DETERM (resolve_tac ctxt @{thms conjI} 1 THEN side_tac ctxt) THEN
    resolve_tac ctxt @{thms sym} 1 THEN same_tac ctxt hints
  end;

(* The syntax of the methods' arguments *)

fun keyword word = Scan.lift (Args.$$$ word -- Args.colon);

val position: int list context_parser =
  keyword "at" |-- Scan.lift (Args.bracks (Parse.list Parse.nat));
val next_term: term context_parser = keyword "to" |-- Args.term;
val terms: term list context_parser = Scan.repeat (Scan.unless (keyword "hints") Args.term);
val hints: (term * term) list context_parser =
  Scan.optional (keyword "hints" |-- Scan.repeat (Args.term -- Args.term)) [];

end
