(** Under innermost rewriting a term either reaches a normal form or costs for ever, if the rules of
    weight 0 cannot loop on their own. A ranking of the calls that they define shows that. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Matching Runs Ready Instances.
Local Open Scope bool_scope.
Local Open Scope N_scope.

Definition normalises (P : setting) : Type :=
  forall t a, typed nil t a -> reaches P t 0 (fun u => ready_at P u a).

Section Ranking.
  (** A symbol, a number of arguments, and the rank of such calls. All others have rank 0. *)
  Variable ranks : list (term * nat * N).

  Definition rank_of (symbol : term) (arguments : nat) : N :=
    match find (fun '(f, n, _) => same_term f symbol && Nat.eqb n arguments)%bool ranks with
    | Some (_, _, rank) => rank
    | None => 0
    end.

  Definition rank (t : term) : N := rank_of (head t) (arity t).

  Fixpoint is_unranked (t : term) : bool :=
    (rank t =? 0) && match t with s @ v => is_unranked s && is_unranked v | _ => true end.

  (** The call is smaller than [l] in every instance, and its arguments take no free step. *)
  Definition shrinks (l s v : term) : bool :=
    (rank (s @ v) <=? rank l) && is_unranked s && is_unranked v && is_smaller (s @ v) l.

  (** Each call in [t] is below the left-hand side [l]. *)
  Fixpoint descends (l t : term) : bool :=
    match t with
    | Sym _ _ => rank t <? rank l
    | Var _ _ => is_among t (open_variables l)
    | Bound _ _ => false
    | Lam _ _ => true
    | s @ v =>
        descends l s && descends l v && is_headed s && (rank s =? 0)
        && ((rank t <? rank l) || shrinks l s v)
    end.

  Definition is_ranked (entry : rule * N) : bool :=
    let (r, w) := entry in (0 <? w) || ((0 <? rank (lhs r)) && descends (lhs r) (rhs r)).

  Definition is_below (d c : term) : Prop :=
    rank d < rank c \/ (rank d <= rank c /\ nodes d < nodes c).

  Lemma below_well_founded : well_founded is_below.
  Proof.
    enough (all : forall k n c, rank c <= k -> nodes c = n -> Acc is_below c)
      by (intros c; now apply (all (rank c) (nodes c))).
    induction k as [k IHk] using (well_founded_ind N.lt_wf_0).
    induction n as [n IHn] using (well_founded_ind N.lt_wf_0).
    intros c bounded <-. constructor. intros d [lower | [not_higher smaller]].
    - now apply (IHk (rank d) (N.lt_le_trans _ _ _ lower bounded) (nodes d)).
    - now apply (IHn _ smaller d (N.le_trans _ _ _ not_higher bounded)).
  Qed.

  Lemma rank_instantiate gamma t : is_headed t = true -> rank (instantiate gamma t) = rank t.
  Proof. intros call. unfold rank. now destruct (call_instantiate gamma t call) as [-> ->]. Qed.

  Variable P : setting.
  Hypothesis innermost : strategy_of P = Innermost.
  Hypothesis calls : rules_are_calls P.
  Hypothesis ranked : forallb is_ranked (weighted_of P) = true.
  Let normal := normal_form (rules_of (weighted_of P)).

  (** [t] reaches a term in [result], or else takes a step that costs something. *)
  Inductive settles (t : term) (result : term -> Prop) : Type :=
  | settles_at w u : path P w t u -> result u -> settles t result
  | settles_costly w u : path P w t u -> 0 < w -> settles t result.

  Lemma settles_here t (result : term -> Prop) : result t -> settles t result.
  Proof. apply (settles_at t result 0 t), path_none. Qed.

  Lemma settles_within C t (inner result : term -> Prop) :
    is_context C -> settles t inner -> (forall u, inner u -> settles (C u) result) ->
    settles (C t) result.
  Proof.
    intros context [w u first arrived | w u first positive] continue.
    - apply (path_in_context P C _ _ _ context) in first.
      destruct (continue u arrived); eauto using settles, path_trans, N.add_pos_r.
    - eauto using settles, path_in_context.
  Qed.

  Lemma settles_parts s v (first second result : term -> Prop) :
    settles s first -> settles v second ->
    (forall s' v', first s' -> second v' -> settles (s' @ v') result) -> settles (s @ v) result.
  Proof.
    intros function argument continue.
    apply (settles_within _ _ _ _ (context_function _ v context_hole) function). intros s' done.
    apply (settles_within _ _ _ _ (context_argument s' _ context_hole) argument). auto.
  Qed.

  Definition parts_normal (t : term) : Prop :=
    match t with s @ v => normal s /\ normal v | _ => True end.

  Lemma normal_parts t : normal t -> parts_normal t.
  Proof. destruct t; try easy. apply (evaluated_parts Innermost). Qed.

  Lemma call_on_normal t : is_headed t = true -> parts_normal t -> call_on normal t.
  Proof.
    induction t; try discriminate; constructor; simpl in *;
    intuition auto using normal_parts.
  Qed.

  Lemma variable_normal gamma x l :
    In x (open_variables l) -> is_headed l = true -> parts_normal (instantiate gamma l) ->
    normal (instantiate gamma x).
  Proof.
    assert (inside : forall t, In x (open_variables t) ->
              normal (instantiate gamma t) -> normal (instantiate gamma x)).
    { induction t as [| | | s IHs v IHv |]; try easy; [now intros [<- | []] |].
      intros [? | ?]%in_app_or []%normal_parts; auto. }
    destruct l as [| | | s v |]; try easy. intros [? | ?]%in_app_or _ []; eauto.
  Qed.

  (** What a term whose parts are normal can do. *)
  Inductive at_root (t : term) : Type :=
  | root_normal : normal t -> at_root t
  | root_costly w u : step_in P w t u -> 0 < w -> at_root t
  | root_free r gamma :
      step_in P 0 t (instantiate gamma (rhs r)) -> t = instantiate gamma (lhs r) ->
      is_headed (lhs r) = true -> 0 < rank (lhs r) -> descends (lhs r) (rhs r) = true -> at_root t.

  Lemma root_cases t : parts_normal t -> at_root t.
  Proof.
    intros parts. destruct (find_redex (weighted_of P) t) as [r w gamma listed typing -> | no_rule].
    - pose proof (lhs_is_headed P r calls (in_rules_of _ _ _ listed)) as call.
      assert (step : step_in P w (instantiate gamma (lhs r)) (instantiate gamma (rhs r))).
      { apply on_rule; try assumption. rewrite innermost. apply call_on_normal; [| exact parts].
        unfold is_headed. now destruct (call_instantiate gamma _ call) as [-> _]. }
      pose proof (proj1 (forallb_forall _ _) ranked _ listed) as checked.
      destruct w; [| now apply (root_costly _ _ _ step)].
      apply andb_prop in checked as [positive%N.ltb_lt descending]. now apply (root_free _ r gamma).
    - assert (unless_beta : (forall a body v, t <> Lam a body @ v) -> at_root t).
      { intros no_beta. apply root_normal. intros redex.
        destruct redex as [r gamma listed typing | a body v | s v inside | s v inside].
        - apply in_map_iff in listed as ([r' w] & <- & listed).
          exact (no_rule r' w gamma listed typing eq_refl).
        - exact (no_beta a body v eq_refl).
        - exact (proj1 parts inside).
        - exact (proj2 parts inside). }
      destruct t as [| | | [| | | | a body] v |]; try (apply unless_beta; discriminate).
      apply (root_costly _ 1 (open v body)); [| reflexivity].
      apply on_beta. rewrite innermost. apply parts.
  Qed.

  Lemma unranked_settles t : parts_normal t -> rank t = 0 -> settles t (fun u => normal u /\ u = t).
  Proof.
    intros [done | w u step positive | r gamma _ -> call positive _]%root_cases unranked.
    - now apply settles_here.
    - eauto using settles, path_one.
    - rewrite rank_instantiate in unranked by exact call. now rewrite unranked in positive.
  Qed.

  Section RightSide.
    Variables (gamma : N -> type -> term) (l : term).
    Hypothesis call : is_headed l = true.
    Hypothesis arguments_normal : parts_normal (instantiate gamma l).
    Hypothesis lower_calls_settle :
      forall d, is_below d (instantiate gamma l) -> parts_normal d -> settles d normal.

    (** What is known of the normal form [u] of a part [t] of the right-hand side. *)
    Definition follows (t u : term) : Prop :=
      normal u /\ (is_headed t = true -> rank t = 0 -> head u = head t /\ arity u = arity t)
      /\ (is_unranked t = true -> u = instantiate gamma t).

    Lemma call_follows t c :
      parts_normal c -> head c = head t -> arity c = arity t ->
      (is_unranked t = true -> c = instantiate gamma t) -> is_below c (instantiate gamma l) ->
      settles c (follows t).
    Proof.
      intros parts same_head same_arity unchanged below.
      assert (same_rank : rank c = rank t) by (unfold rank; now rewrite same_head, same_arity).
      destruct (N.eq_dec (rank t) 0) as [unranked | positive].
      - rewrite <- same_rank in unranked.
        apply (settles_within _ _ _ _ context_hole (unranked_settles c parts unranked)).
        intros u [done ->]. now apply settles_here.
      - apply (settles_within _ _ _ _ context_hole (lower_calls_settle c below parts)).
        intros u done. apply settles_here. split; [exact done |]. split; [easy |].
        destruct t; now intros [?%N.eqb_eq _]%andb_prop.
    Qed.

    Lemma right_side_settles t : descends l t = true -> settles (instantiate gamma t) (follows t).
    Proof.
      induction t as [f a | x a | | s IHs v IHv | a body _]; cbn [descends]; try discriminate.
      - intros lower%N.ltb_lt. apply call_follows; try easy. left.
        now rewrite (rank_instantiate _ l).
      - intros listed%is_among_in. apply settles_here. split; [| easy].
        now apply (variable_normal _ _ l).
      - intros [[parts plain%N.eqb_eq]%andb_prop lower]%andb_prop.
        apply andb_prop in parts as [[in_s in_v]%andb_prop headed].
        apply (settles_parts _ _ _ _ _ (IHs in_s) (IHv in_v)).
        intros s' v' (s_normal & s_call & s_same) (v_normal & _ & v_same).
        destruct (s_call headed plain) as [same_head same_arity].
        apply call_follows; [easy | exact same_head | exact (f_equal S same_arity) | |].
        + intros [_ [->%s_same ->%v_same]%andb_prop]%andb_prop. reflexivity.
        + unfold is_below. rewrite (rank_instantiate _ l call).
          replace (rank (s' @ v')) with (rank (s @ v)) by (unfold rank; simpl; congruence).
          apply Bool.orb_prop in lower as [?%N.ltb_lt | shrinking]; [now left | right].
          apply andb_prop in shrinking as [[[?%N.leb_le same]%andb_prop also]%andb_prop smaller].
          rewrite (s_same same), (v_same also).
          split; [assumption | exact (smaller_instance gamma _ _ smaller)].
      - intros _. apply settles_here. split; [| easy]. exact (normal_unless_call P (Lam _ _) calls).
    Qed.
  End RightSide.

  Lemma call_settles c : parts_normal c -> settles c normal.
  Proof.
    induction c as [c IH] using (well_founded_induction_type below_well_founded). intros parts.
    destruct (root_cases c parts) as [done | w u step positive | r gamma step -> call _ descending].
    - now apply settles_here.
    - eauto using settles, path_one.
    - apply path_one in step.
      destruct (right_side_settles gamma _ call parts IH _ descending)
        as [w u rest [done _] | w u rest].
      + exact (settles_at _ _ _ _ (path_trans P _ _ _ _ _ step rest) done).
      + now apply (settles_costly _ _ _ _ (path_trans P _ _ _ _ _ step rest)).
  Qed.

  Lemma term_settles t : settles t normal.
  Proof.
    induction t as [| | | s IHs v IHv |]; try now apply call_settles.
    apply (settles_parts _ _ _ _ _ IHs IHv). intros. now apply call_settles.
  Qed.

  Theorem ranked_normalises : forallb keeps_type (rules_of (weighted_of P)) = true -> normalises P.
  Proof.
    intros typing. red. cofix again. intros t a typed_t.
    destruct (term_settles t) as [w u steps done | w u steps positive].
    all: pose proof (path_typed P typing _ _ _ _ steps typed_t) as typed_u.
    - apply (run_arrives P _ _ _ _ w u steps (N.le_0_l _)).
      split; [exact typed_u | now rewrite innermost].
    - exact (run_goes_on P _ _ _ _ w u 0 steps positive (N.le_0_l _) (again u a typed_u)).
  Qed.
End Ranking.

(** Its premises can all be computed. *)
Corollary normalising_by ranks P :
  strategy_of P = Innermost ->
  forallb (fun r => is_headed (lhs r)) (rules_of (weighted_of P)) = true ->
  forallb (is_ranked ranks) (weighted_of P) = true ->
  forallb keeps_type (rules_of (weighted_of P)) = true -> normalises P.
Proof. apply ranked_normalises. Qed.
