(* Replays the steps of a witness that need more than one law. *)

structure Laws =
struct

fun sides_of goal =
  let val claim = Thm.dest_arg goal in (Thm.dest_arg claim, Thm.dest_arg1 claim) end;

(* Isabelle's normaliser leaves some trivial powers as they are, so those go first. *)
fun expand ctxt =
  let
    val normalise = Semiring_Normalizer.semiring_normalize_conv ctxt;
    val trivial = map mk_meta_eq @{thms power_0 power_one_right power_zero_numeral power_one};
    fun powers ct =
      (case Thm.term_of ct of
        \<^Const_>\<open>plus _ for _ _\<close> => Conv.binop_conv powers ct
      | \<^Const_>\<open>times _ for _ _\<close> => Conv.binop_conv powers ct
      | \<^Const_>\<open>power _ for _ _\<close> =>
          (Conv.arg1_conv (powers then_conv normalise) then_conv
            Conv.try_conv (Conv.rewrs_conv trivial)) ct
      | _ => Conv.all_conv ct);
  in powers then_conv normalise end;

(* Both sides are expanded to sums of monomials. Whatever is no ring operation is an atom. *)
fun identity_tac ctxt =
  CONVERSION (Thm.eta_conversion then_conv HOLogic.Trueprop_conv (Conv.binop_conv (expand ctxt)))
  THEN' resolve_tac ctxt @{thms refl};

fun sum_tac ctxt weighted remainder =
  let
    fun read text =
      Syntax.parse_term ctxt text |> Type.constraint \<^typ>\<open>nat\<close>
      |> Syntax.check_term ctxt |> Thm.cterm_of ctxt;
    fun with_last text thm = Thm.instantiate' [] [SOME (read text)] thm;
    fun summand (NONE, fact) = fact
      | summand (SOME weight, fact) = with_last weight (fact RS @{thm fact_weighted});
    val total =
      fold (fn item => fn sum => @{thm fact_sum} OF [sum, summand item]) weighted @{thm le0[of 0]};
    val rule = Thm.instantiate' [] [NONE, NONE, SOME (read remainder)] (total RS @{thm law_sum});
  in resolve_tac ctxt [rule] THEN' identity_tac ctxt end;

(* The goal compares two calls of one function, and there is a fact for each pair of arguments. *)
fun monotone_tac ctxt facts = CSUBGOAL (fn (goal, i) =>
  let
    val ((function, larger), (_, smaller)) = apply2 Drule.strip_comb (sides_of goal);
    fun compared ((large, small), fact) =
      if Thm.typ_of_cterm large = \<^typ>\<open>nat\<close> then fact RS @{thm congruent_numbers(1)}
      else
        (@{thm congruent_functions} OF map (Monotonicity.prove ctxt) [large, small])
        |> Monotonicity.discharge_first (rewrite_goal_tac ctxt @{thms pointwise[THEN eq_reflection]}
            THEN' resolve_tac ctxt [fact]);
    val calls =
      fold (fn pair => fn earlier => @{thm law_monotone} OF [earlier, compared pair])
        (larger ~~ smaller ~~ facts) (Monotonicity.prove ctxt function RS @{thm congruent_same});
  in resolve_tac ctxt [calls RS @{thm congruent_numbers(2)}] i end);

end
