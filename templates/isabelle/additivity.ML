(* Computes what the runtime bound asks of one entry, or of one start symbol. *)

structure Additivity =
struct

fun condition_tac ctxt lemmas = SUBGOAL (fn (goal, i) =>
  let
    fun for_entry rules =
      map (fn rule => Replay.described ctxt (Unfolding.last_argument goal) RS rule) rules;
    fun polynomial () = for_entry @{thms model.polynomial_entry_rules};
    val rules =
      (case head_of (HOLogic.dest_Trueprop goal) of
        Const (\<^const_name>\<open>model.cheap_symbol\<close>,
          _) => @{thms model.cheap_symbol_rules}
      | Const (\<^const_name>\<open>model.additive_entry\<close>, _) =>
          for_entry @{thms model.additive_entry_rules(1)} @
            map (fn rule => rule RS @{thm model.additive_entry_rules(2)}) (polynomial ())
      | _ => polynomial ());
    fun attempt rule = SELECT_GOAL
      (resolve_tac ctxt [rule] 1 THEN REPEAT_DETERM1 (Replay.solve_tac ctxt lemmas [] 1)) i;
  in FIRST (map attempt rules) end);

end
