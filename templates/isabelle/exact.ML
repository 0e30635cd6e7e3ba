(* Computes the conditions of the exact model for a certificate's interpretation. *)

structure Exact =
struct

fun with_equations equations ctxt = fold Simplifier.add_simp equations ctxt;

val flattening =
  simpset_of (with_equations @{thms exact_flattening} (put_simpset HOL_basic_ss \<^context>));

val computation = put_simpset flattening \<^context>
  |> with_equations @{thms exact_equations}
  |> fold Simplifier.add_cong
    @{thms exact_waiting if_weak_cong let_weak_cong option.case_cong_weak}
  |> simpset_of;

(* The computation, with the certificate's key and the entry of each symbol. *)
structure Computation = Theory_Data
(
  type T = simpset;
  val empty = computation;
  val merge = Simplifier.merge_ss;
);

fun is_entry (Const (_, \<^Type>\<open>exact_entry\<close>)) = true
  | is_entry _ = false;

(* The definitions that a term leads to. *)
fun definitions ctxt term =
  let
    val entries = fold_aterms (fn atom => is_entry atom ? insert (op =) atom) term []
      |> map (Unfolding.definition_of ctxt o Unfolding.constant_name);
    val bodies = map (Thm.term_of o Thm.rhs_of) entries;
    (* One walk over all of them, since the simplifier warns of an equation that it gets twice. *)
    val together = Term.list_comb (term, bodies);
  in entries @ Unfolding.definitions ctxt together end;

fun computing ctxt term =
  put_simpset (Computation.get (Proof_Context.theory_of ctxt)) ctxt
  |> with_equations (definitions ctxt term);

fun compute_tac ctxt = SUBGOAL (fn (goal, i) => simp_tac (computing ctxt goal) i);

fun tabulate interpretation_def entries_def thy =
  let
    val ctxt = Proof_Context.init_global thy;
    val [key, entries] =
      map (fn field => safe_mk_meta_eq (interpretation_def RS field)) @{thms interpretation_fields};
    val listing = safe_mk_meta_eq entries_def;
    val unfolding = computing ctxt (Thm.prop_of listing);
    val found = (Thm.transitive entries listing RS @{thm entries_are_found})
      |> rule_by_tactic ctxt (simp_tac unfolding 1 THEN simp_tac ctxt 1);
    val lookups = map (Conv.fconv_rule (HOLogic.Trueprop_conv
      (Conv.arg1_conv (Conv.arg_conv (Simplifier.rewrite unfolding)) then_conv
        Conv.arg_conv (Simplifier.rewrite unfolding)))) (Unfolding.elements found);
    val extended = with_equations (key :: lookups) (put_simpset computation ctxt);
  in Computation.put (simpset_of extended) thy end;

fun computes_tac ctxt lemmas =
  let
    val lemmas = map (Simplifier.full_simplify (put_simpset flattening ctxt)) lemmas;
    val missing_tac = SUBGOAL (fn (goal, _) =>
      error ("No lemma states " ^ Syntax.string_of_term ctxt goal));
  in
    compute_tac ctxt THEN_ALL_NEW
      (TRY o REPEAT_ALL_NEW (match_tac ctxt @{thms allI conjI}) THEN_ALL_NEW
        (DETERM o resolve_tac ctxt lemmas ORELSE' missing_tac))
  end;

fun body_of ctxt constant =
  Thm.term_of (Thm.rhs_of (Unfolding.definition_of ctxt (Unfolding.constant_name constant)));

(* The symbol of a rule or an entry, as a certificate writes it: its first term constant. *)
fun first_symbol ctxt constant =
  fold_aterms (fn atom as Const (_, \<^Type>\<open>term\<close>) =>
      (fn NONE => SOME atom | found => found)
    | _ => I) (body_of ctxt constant) NONE |> the;

fun defined_tac ctxt = SUBGOAL (fn (goal, i) =>
  let
    val _ $ (_ $ (_ $ rules) $ _) = goal;
    val members = Termtab.dest_list (Unfolding.member_table ctxt rules);
    val defining = Termtab.make_list (map (apfst (first_symbol ctxt)) members);
    fun entry_tac (_, entry) =
      (case Termtab.lookup_list defining (first_symbol ctxt entry) of
        [] => resolve_tac ctxt @{thms function_defined_rules(1)}
      | member :: _ => resolve_tac ctxt [member RS @{thm function_defined_rules(2)}])
      THEN' SELECT_GOAL (SOLVED' (compute_tac ctxt) 1);
  in Unfolding.each_tac ctxt entry_tac i end);

(* The rule leaves a sized call, and then an equation about the entry of its head. *)
fun call_tac ctxt rule =
  let
    val symbol_tac = SUBGOAL (fn (goal, i) =>
      (case HOLogic.dest_Trueprop goal of
        \<^Const_>\<open>sized_call for _ _ \<open>Const (name, _)\<close> _ _ _\<close> =>
          let val equation = HOLogic.mk_obj_eq (Unfolding.definition_of ctxt name)
          in resolve_tac ctxt [equation RS @{thm sized_symbol}] i end
      | _ => no_tac));
    val facts = Assumption.all_prems_of ctxt @ @{thms sized_argument any_termI};
    val step_tac = symbol_tac ORELSE' resolve_tac ctxt facts;
  in
    SELECT_GOAL (resolve_tac ctxt [rule] 1 THEN REPEAT_DETERM (step_tac 1) THEN compute_tac ctxt 1)
  end;

fun size_tac ctxt = call_tac ctxt @{thm size_of_call};

fun cost_tac ctxt (premises, reduces) =
  call_tac ctxt (@{thm exactly_compatible.entry_bounds_reduction} OF [premises, reduces]);

end
