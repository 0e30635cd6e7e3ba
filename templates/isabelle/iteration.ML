(* Shows one component of an instance of a law of iteration. *)

structure Iteration =
struct

fun law_tac ctxt law facts =
  let
    val equations = map safe_mk_meta_eq
      (Named_Theorems.get ctxt \<^named_theorems>\<open>componentwise\<close>);
    val premise_tac =
      Monotonicity.tac ctxt ORELSE'
      (rewrite_goal_tac ctxt equations THEN'
        REPEAT_ALL_NEW (resolve_tac ctxt
          (@{thm conjI} :: map (rewrite_rule ctxt equations) facts)));
    fun conjuncts thm =
      maps conjuncts [thm RS @{thm conjunct1}, thm RS @{thm conjunct2}] handle THM _ => [thm];
    val conclusion = funpow (Thm.nprems_of law) (Monotonicity.discharge_first premise_tac) law;
  in
    rewrite_goal_tac ctxt equations THEN'
    resolve_tac ctxt (conjuncts (rewrite_rule ctxt equations conclusion))
  end;

end
