(** Runs: reductions that cost at least so much, put together step by step.

    They live in [Type], so that an infinite reduction can be read off a loop without an axiom of
    choice. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Strategies Reductions.
Local Open Scope N_scope.

(** A system and its strategy. Costs are multiplied by [scale], so that they need no division. *)
Record setting :=
  Setting { strategy_of : strategy; weighted_of : list (rule * N); scale_of : N }.

Definition step_in (P : setting) := weighted_step (strategy_of P) (weighted_of P).

(** The result of a run of which only the cost matters. *)
Definition any_result (_ : term) : Type := unit.

(** A term with one hole, which lies below no abstraction. *)
Inductive is_context : (term -> term) -> Prop :=
| context_hole : is_context (fun hole => hole)
| context_function C t : is_context C -> is_context (fun hole => C hole @ t)
| context_argument s C : is_context C -> is_context (fun hole => s @ C hole).

Lemma context_compose C D : is_context C -> is_context D -> is_context (fun hole => C (D hole)).
Proof.
  induction 1 as [| C t _ IH | s C _ IH]; intros inner; [exact inner | |].
  - exact (context_function _ t (IH inner)).
  - exact (context_argument s _ (IH inner)).
Qed.

Section Runs.
  Variable P : setting.
  Let scale := scale_of P.

  Lemma step_in_context C w t u : is_context C -> step_in P w t u -> step_in P w (C t) (C u).
  Proof.
    induction 1; intros inner; [exact inner | apply on_function | apply on_argument];
    now apply IHis_context.
  Qed.

  (** A reduction whose terms can be read off. *)
  Inductive path : N -> term -> term -> Type :=
  | path_none t : path 0 t t
  | path_more w n t u v : step_in P w t u -> path n u v -> path (w + n) t v.

  Lemma path_one w t u : step_in P w t u -> path w t u.
  Proof. intros only. rewrite <- (N.add_0_r w). eauto using path. Qed.

  Lemma path_trans m n t u v : path m t u -> path n u v -> path (m + n) t v.
  Proof.
    induction 1; intros rest; [exact rest |]. rewrite <- N.add_assoc. eauto using path_more.
  Qed.

  Lemma path_in_context C n t u : is_context C -> path n t u -> path n (C t) (C u).
  Proof. induction 2; eauto using path, step_in_context. Qed.

  Lemma path_reduction n t u : path n t u -> reduction (step_in P) n t u.
  Proof. induction 1; eauto using reduction. Qed.

  (** [run goal result t paid]: [t] reaches a term in [result], and then the cost with what is
      [paid] already is at least [goal]; or else [t] goes on costing for ever. *)
  CoInductive run (goal : N) (result : term -> Type) (t : term) (paid : N) : Type :=
  | run_arrives w u : path w t u -> goal <= paid + scale * w -> result u -> run goal result t paid
  | run_goes_on w u later :
      path w t u -> 0 < w -> later <= paid + scale * w -> run goal result u later ->
      run goal result t paid.

  (** What a lemma of the evidence says. *)
  Definition reaches (t : term) (cost : N) (result : term -> Type) : Type := run cost result t 0.

  Lemma run_done goal (result : term -> Type) t paid :
    goal <= paid -> result t -> run goal result t paid.
  Proof.
    intros enough. apply (run_arrives _ _ _ _ 0 t (path_none t)). now rewrite N.mul_0_r, N.add_0_r.
  Qed.

  Lemma paid_in_turn a b c v w :
    b <= a + scale * v -> c <= b + scale * w -> c <= a + scale * (v + w).
  Proof.
    intros first second. rewrite N.mul_add_distr_l, N.add_assoc.
    apply (N.le_trans _ _ _ second), N.add_le_mono_r, first.
  Qed.

  Lemma run_after goal result w t u paid later :
    path w t u -> later <= paid + scale * w -> run goal result u later -> run goal result t paid.
  Proof.
    intros first enough [v end_ rest total arrived | v next last rest positive total goes_on].
    - apply (run_arrives _ _ _ _ (w + v) end_); eauto using path_trans, paid_in_turn.
    - apply (run_goes_on _ _ _ _ (w + v) next last);
        eauto using path_trans, paid_in_turn, N.add_pos_r.
  Qed.

  Lemma run_step C w l r goal result paid :
    is_context C -> step_in P w l r -> run goal result (C r) (paid + scale * w) ->
    run goal result (C l) paid.
  Proof.
    intros context step. eapply run_after; [| reflexivity].
    now apply path_one, step_in_context.
  Qed.

  Lemma run_within C cost (inner : term -> Type) goal result paid :
    is_context C -> (forall u, inner u -> run goal result (C u) (paid + cost)) ->
    forall t spent, run cost inner t spent -> run goal result (C t) (paid + spent).
  Proof.
    intros context continue.
    assert (shifted : forall a b c, a <= b + c -> paid + a <= paid + b + c).
    { intros a b c. rewrite <- N.add_assoc. apply N.add_le_mono_l. }
    cofix again. intros t spent [w u first enough arrived | w u later first positive enough rest].
    - exact (run_after _ _ _ _ _ _ _ (path_in_context C _ _ _ context first)
               (shifted _ _ _ enough) (continue u arrived)).
    - exact (run_goes_on _ _ _ _ _ _ _ (path_in_context C _ _ _ context first) positive
               (shifted _ _ _ enough) (again u later rest)).
  Qed.

  Lemma run_lemma C t cost inner goal result paid :
    is_context C -> reaches t cost inner ->
    (forall u, inner u -> run goal result (C u) (paid + cost)) -> run goal result (C t) paid.
  Proof.
    intros context lemma continue. rewrite <- (N.add_0_r paid). now apply (run_within C cost inner).
  Qed.

  Lemma run_lemma_at C t redex cost inner goal result paid :
    is_context C -> reaches t cost inner -> t = redex ->
    (forall u, inner u -> run goal result (C u) (paid + cost)) -> run goal result (C redex) paid.
  Proof. intros context lemma <-. now apply run_lemma. Qed.

  Lemma run_same goal result t u paid : t = u -> run goal result u paid -> run goal result t paid.
  Proof. now intros ->. Qed.

  (** A run that goes on for ever passes every [limit]. *)
  Lemma run_costs goal result limit : forall t paid, run goal result t paid ->
    exists w u, reduction (step_in P) w t u /\ (limit <= w \/ goal <= paid + scale * w).
  Proof.
    induction limit as [| limit IH] using N.peano_ind; intros t paid whole.
    - exists 0, t. split; [constructor | now left].
    - destruct whole as [w u first enough _ | w u later first positive enough rest].
      + exists w, u. auto using path_reduction.
      + destruct (IH u later rest) as (v & last & second & either). exists (w + v), last.
        split; [eauto using reduction_trans, path_reduction |].
        destruct either as [passed | total]; [left | right; eauto using paid_in_turn].
        apply N.le_succ_l. exact (N.add_lt_le_mono 0 w limit v positive passed).
  Qed.

  Hypothesis scaled : 0 < scale.

  Theorem reaches_costs t cost result n : reaches t cost result -> scale * n <= cost ->
    exists w u, reduction (step_in P) w t u /\ n <= w.
  Proof.
    intros whole enough. destruct (run_costs _ _ n _ _ whole) as (w & u & steps & [passed | total]).
    all: exists w, u; split; try assumption.
    apply (N.mul_le_mono_pos_l _ _ scale scaled), (N.le_trans _ _ _ enough total).
  Qed.

  Corollary reaches_more t cost result middle n :
    reaches t cost result -> scale * middle <= cost -> n <= middle ->
    exists w u, reduction (step_in P) w t u /\ n <= w.
  Proof.
    intros whole enough below. apply (reaches_costs _ _ _ n whole).
    exact (N.le_trans _ _ _ (N.mul_le_mono_l _ _ scale below) enough).
  Qed.

  (** * Loops *)

  (** A part of [u] is in [loop]. *)
  Inductive has_part (loop : term -> Type) : term -> Type :=
  | part_at C t : is_context C -> loop t -> has_part loop (C t).

  Lemma part_in_context loop C u : is_context C -> has_part loop u -> has_part loop (C u).
  Proof.
    intros outer [D t inner looping].
    exact (part_at loop (fun hole => C (D hole)) t (context_compose C D outer inner) looping).
  Qed.

  (** As [reaches], in at least one step. *)
  Inductive advances (t : term) (cost : N) (result : term -> Type) : Type :=
  | advances_by w u : step_in P w t u -> run cost result u (scale * w) -> advances t cost result.

  Lemma first_step C w l r cost result :
    is_context C -> step_in P w l r -> run cost result (C r) (scale * w) ->
    advances (C l) cost result.
  Proof. eauto using advances, step_in_context. Qed.

  Variable loop : term -> Type.
  Variable round_cost : N.
  Hypothesis round : forall t, loop t -> advances t round_cost (has_part loop).

  Lemma loop_costs t : 1 <= round_cost -> reaches t 0 (has_part loop) ->
    forall n, reaches t n (has_part loop).
  Proof.
    intros costly entry. induction n as [| n IH] using N.peano_rect; [exact entry |].
    apply (run_lemma _ _ _ _ _ _ _ context_hole IH). intros u [C inner context looping].
    destruct (round inner looping) as [w next step rest].
    apply (run_step C w inner next _ _ _ context step).
    apply (run_within C round_cost (has_part loop)); [exact context | | exact rest].
    intros last again. apply run_done; [| now apply part_in_context].
    rewrite <- N.add_1_r. now apply N.add_le_mono_l.
  Qed.

  Theorem loop_is_costly t : 1 <= round_cost -> reaches t 0 (has_part loop) ->
    forall n, exists w u, reduction (step_in P) w t u /\ n <= w.
  Proof.
    intros costly entry n.
    now apply (reaches_costs _ _ _ n (loop_costs t costly entry (scale * n))).
  Qed.

  Definition is_live (t : term) : Type := {paid & run 0 (has_part loop) t paid}.

  Lemma live_steps t : is_live t -> {u & (exists w, step_in P w t u) & is_live u}.
  Proof.
    intros [paid [w u first _ arrived | w u later first positive _ rest]].
    - destruct first as [t | w n t next u step second].
      + destruct arrived as [C inner context looping].
        destruct (round inner looping) as [w next step rest].
        exists (C next); [eauto using step_in_context |]. exists (0 + scale * w).
        apply (run_within C round_cost (has_part loop)); [exact context | | exact rest].
        intros last again. apply run_done; [apply N.le_0_l | now apply part_in_context].
      + exists next; [eauto |]. exists 0.
        exact (run_arrives _ _ _ _ _ _ second (N.le_0_l _) arrived).
    - destruct first as [t | w n t next u step second]; [now apply N.lt_irrefl in positive |].
      exists next; [eauto |]. exists later.
      exact (run_after _ _ _ _ _ _ _ second (N.le_add_r _ _) rest).
  Qed.

  Theorem loop_diverges t : reaches t 0 (has_part loop) -> diverges (step_in P) t.
  Proof.
    intros entry.
    pose (next := fun state : sigT is_live =>
      let (u, _, live) := live_steps (projT1 state) (projT2 state) in existT is_live u live).
    pose (first := existT is_live t (existT _ 0 entry)).
    pose (state := nat_rect (fun _ => sigT is_live) first (fun _ => next)).
    exists (fun i => projT1 (state i)). split; [reflexivity |]. intros i.
    change (state (S i)) with (next (state i)). unfold next. now destruct live_steps.
  Qed.
End Runs.
