(* Checks the reason for each rule by itself, so that the time grows with the size of the system. *)

structure Usage =
struct

open Unfolding;

val computation = simpset_of (fold Simplifier.add_simp
  @{thms Let_def fn_def headed_in_def keeps_within_def keeps_guard_def is_operator_def
    same_symbol_def keeps_out_def may_start_def matches_def matcher_def typed_simps} \<^context>);

fun computing ctxt equations term =
  fold Simplifier.add_simp (definitions ctxt term) (put_simpset equations ctxt);

(* Whether each symbol is in the set that the definition marks. *)
fun memberships ctxt definition =
  let
    val equation = safe_mk_meta_eq definition;
    val all = equation RS @{thm marked_equations};
    val unfolding = computing ctxt computation (Thm.prop_of equation);
  in
    rule_by_tactic ctxt (simp_tac unfolding 1) all |> elements |> map (simplify unfolding)
  end;

fun decide_tac ctxt sets =
  let
    val equations = simpset_of
      (fold Simplifier.add_simp (maps (memberships ctxt) sets) (put_simpset computation ctxt));
  in
    SUBGOAL (fn (goal, i) => SOLVED' (simp_tac (computing ctxt equations goal)) i)
  end;

fun reach_tac ctxt sets = let val decide = decide_tac ctxt sets in each_tac ctxt (K decide) end;

fun roles_tac ctxt sets = SUBGOAL (fn (goal, i) =>
  let
    val \<^Const_>\<open>Trueprop for \<^Const_>\<open>fit_roles _
      for _ rules _ _ roles weighted used\<close>\<close> = goal;
    val members = member_table ctxt rules;
    val decide = decide_tac ctxt sets;
    val step_tac = SUBGOAL (fn (goal, i) =>
      (case HOLogic.dest_Trueprop goal of
        \<^Const_>\<open>Set.member _ for rule _\<close> =>
          resolve_tac ctxt (Termtab.lookup_list members rule) i
      | \<^Const_>\<open>fits_role for _ _ _ _ _\<close> => decide i
      | _ => resolve_tac ctxt @{thms fit_roles.intros} i));
  in
    SELECT_GOAL (rewrite_goal_tac ctxt (map (listing ctxt) [roles, weighted, used]) 1 THEN
      REPEAT_DETERM (step_tac 1)) i
  end);

end
