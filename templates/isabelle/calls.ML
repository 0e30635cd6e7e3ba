(* Computes the size and the cost of a call, from what is given of its arguments. *)

structure Calls =
struct

(* The assumptions and the given rules come first. What they leave is a judgement of the model. *)
fun follow_tac ctxt lemmas rules = Monotonicity.follow_tac
  (resolve_tac ctxt (Assumption.all_prems_of ctxt @ rules) ORELSE' Replay.solve_tac ctxt lemmas []);

fun size_tac ctxt =
  SELECT_GOAL (resolve_tac ctxt @{thms model.size_at_named_type} 1 THEN REPEAT_DETERM1
    (follow_tac ctxt [] @{thms model.size_of_application model.size_of_symbol} 1));

fun stages_tac ctxt premises reduces =
  let
    val rules = @{thms model.data_has_no_costs} @
      map (fn rule => premises RS rule)
        @{thms compatible.application_affords compatible.symbol_affords};
    val bound = @{thm compatible.stages_bound_reduction} OF [premises, reduces];
  in
    SELECT_GOAL (resolve_tac ctxt [bound] 1 THEN
      REPEAT_DETERM1 (follow_tac ctxt @{thms le_refl} rules 1))
  end;

(* The theorem has the form "well_typed t ==> .. ==> n <= cost t". *)
fun bound_for term ctxt theorem =
  let
    val \<^Const_>\<open>Trueprop for \<^Const_>\<open>less_eq _
      for _ \<^Const_>\<open>model.cost for key entries _\<close>\<close>\<close> =
        Thm.concl_of theorem;
    val instances = map (apsnd (Thm.cterm_of ctxt))
      [(("K", 0), key), (("entries", 0), entries), (("t", 0), term)];
    val shown = Replay.discharge_all ctxt
      (infer_instantiate ctxt instances @{thm model.cost_of_term});
    val arithmetic = Named_Theorems.get ctxt \<^named_theorems>\<open>evaluation_rules\<close>;
    val to_number = Simplifier.rewrite (fold Simplifier.add_simp arithmetic ctxt)
      then_conv Simplifier.rewrite
        (fold Simplifier.add_simp @{thms as_numerals} (put_simpset HOL_basic_ss ctxt));
    val equation = (shown RS @{thm conjunct2})
      |> Conv.fconv_rule (HOLogic.Trueprop_conv (Conv.arg_conv to_number));
  in ((shown RS @{thm conjunct1}) RS theorem) RS (equation RSN (2, @{thm ord_le_eq_trans})) end;

end
