(* Shows that an expression is monotonic, by following its syntax. *)

structure Monotonicity =
struct

(* One rule for each subgoal in turn, so that earlier ones can instantiate later ones. *)
fun follow_tac tac i state =
  let
    val before_solving = Thm.nprems_of state;
    fun is_solved later = Thm.nprems_of later < before_solving;
  in DETERM (REPEAT_DETERM (COND is_solved no_tac (tac i))) state |> Seq.filter is_solved end;

fun discharge_first tac thm =
  (case SINGLE (follow_tac tac 1) thm of
    SOME result => result
  | NONE => raise THM ("cannot discharge the first premise", 1, [thm]));

fun subject_of thm =
  (case Thm.prop_of thm of
    \<^Const_>\<open>Trueprop for \<^Const_>\<open>monotonic _ for f\<close>\<close> => SOME f
  | _ => NONE);

(* A theorem "represents u t". The list has one for each enclosing binder. *)
fun represent ctxt facts binders ct =
  let
    val t = Thm.term_of ct;
    fun is_bound a = AList.defined (op aconv) binders a;
    fun part f = represent ctxt facts binders (f ct);
    fun atom () =
      let
        val thy = Proof_Context.theory_of ctxt;
        fun fits thm =
          (case subject_of thm of SOME f => Pattern.matches thy (f, t) | NONE => false);
        val rule =
          Thm.instantiate' [SOME (Thm.ctyp_of_cterm ct)] [SOME ct] @{thm represents_element_of};
      in
        (case find_first fits facts of
          SOME fact => fact RS rule
        | NONE => error ("Not known to be monotonic: " ^ Syntax.string_of_term ctxt t))
      end;
    fun abstraction () =
      let
        val ((x, body), ctxt') = Variable.dest_abs_cterm ct ctxt;
        val ([name], ctxt'') = Variable.variant_fixes ["d"] ctxt';
        val d = Thm.cterm_of ctxt'' (Free (name, \<^typ>\<open>element\<close>));
        val given =
          \<^instantiate>\<open>'a = \<open>Thm.ctyp_of_cterm x\<close> and d and x
            in cprop \<open>represents d x\<close>
              for x :: \<open>'a :: represented\<close>\<close>;
        val inner = represent ctxt'' facts ((Thm.term_of x, Thm.assume given) :: binders) body;
      in
        (fold Thm.forall_intr [x, d] (Thm.implies_intr given inner) COMP @{thm represents_lam})
        |> discharge_first
            (resolve_tac ctxt @{thms continuous_const continuous_id continuous_app continuous_lam})
      end;
  in
    if fastype_of t = \<^typ>\<open>nat\<close> andalso not (exists_subterm is_bound t)
    then Thm.instantiate' [] [SOME ct] @{thm represents_number}
    else
      (case t of
        Abs _ => abstraction ()
      | \<^Const_>\<open>power _ for _ _\<close> =>
          Thm.instantiate' [] [SOME (Thm.dest_arg ct)]
            (part Thm.dest_arg1 RS @{thm represents_power})
      | _ $ _ => @{thm represents_app} OF [part Thm.dest_fun, part Thm.dest_arg]
      | _ => (case AList.lookup (op aconv) binders t of SOME given => given | NONE => atom ()))
  end;

(* "monotonic f", where the functions that f mentions are monotonic by assumption. *)
fun prove ctxt f =
  let
    val constants = Named_Theorems.get ctxt \<^named_theorems>\<open>monotonic_constants\<close>;
    val facts = Assumption.all_prems_of ctxt @ constants;
  in represent ctxt facts [] f RS @{thm monotonicI} end;

fun tac ctxt = CSUBGOAL (fn (goal, i) =>
  (case Thm.term_of goal of
    \<^Const_>\<open>Trueprop for \<^Const_>\<open>monotonic _ for _\<close>\<close> =>
      resolve_tac ctxt [prove ctxt (Thm.dest_arg (Thm.dest_arg goal))] i
  | _ => no_tac));

end
