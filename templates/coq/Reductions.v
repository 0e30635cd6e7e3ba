(** Facts about steps and reductions that need no model. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Strategies Typing.
Local Open Scope N_scope.

Section AnySteps.
  Variable one_step : N -> term -> term -> Prop.

  Lemma reduction_one w t u : one_step w t u -> reduction one_step w t u.
  Proof. intros only. rewrite <- (N.add_0_r w). eauto using reduction. Qed.

  Lemma reduction_trans m n t u v :
    reduction one_step m t u -> reduction one_step n u v -> reduction one_step (m + n) t v.
  Proof.
    induction 1; intros rest; [exact rest |]. rewrite <- N.add_assoc. eauto using reduction_more.
  Qed.

  (** Steps that keep an invariant, and are then steps of another relation. *)
  Variable other : N -> term -> term -> Prop.
  Variable invariant : term -> Prop.

  Definition simulated : Prop :=
    forall w t u, invariant t -> one_step w t u -> invariant u /\ other w t u.

  Hypothesis simulation : simulated.

  Lemma reduction_simulated n t u :
    reduction one_step n t u -> invariant t -> reduction other n t u.
  Proof.
    induction 1 as [| w n t u v first _ IH]; intros holds; [constructor |].
    destruct (simulation w t u holds first). eauto using reduction_more.
  Qed.

  Lemma diverges_simulated t : diverges one_step t -> invariant t -> diverges other t.
  Proof.
    intros (reduct & <- & forever) holds. exists reduct. split; [reflexivity |].
    assert (always : forall i, invariant (reduct i)).
    { induction i as [| i IH]; [exact holds |]. destruct (forever i) as [w next].
      apply (simulation w _ _ IH next). }
    intros i. destruct (forever i) as [w next]. exists w. apply (simulation w _ _ (always i) next).
  Qed.
End AnySteps.

(** * Values and normal forms *)

Lemma call_on_head ready t : call_on ready t -> exists f a, head t = Sym f a.
Proof. induction 1; simpl; eauto. Qed.

Lemma call_on_weaken (ready other : term -> Prop) t :
  (forall v, ready v -> other v) -> call_on ready t -> call_on other t.
Proof. induction 2; constructor; auto. Qed.

Lemma call_on_values_iff rules t : call_on_values rules t <-> call_on (value rules) t.
Proof. split; induction 1; now constructor. Qed.

Lemma value_parts rules s v : value rules (s @ v) -> value rules s /\ value rules v.
Proof.
  inversion 1 as [| ? on_values partial]. inversion on_values. split; [| assumption].
  constructor; [assumption |]. intros r listed same. now apply Nat.lt_succ_l, partial.
Qed.

Lemma evaluated_parts s rules t u :
  evaluated s rules (t @ u) -> evaluated s rules t /\ evaluated s rules u.
Proof.
  destruct s; [apply value_parts |].
  intros normal. split; intros redex; apply normal; auto using reducible.
Qed.

Lemma head_instantiate gamma t f a : head t = Sym f a ->
  head (instantiate gamma t) = Sym f a /\ arity (instantiate gamma t) = arity t.
Proof.
  induction t as [| | | s IH u _ |]; try discriminate; [easy |].
  intros [symbol count]%IH. split; [exact symbol | exact (f_equal S count)].
Qed.

Definition is_headed (t : term) : bool := match head t with Sym _ _ => true | _ => false end.

Lemma call_instantiate gamma t : is_headed t = true ->
  head (instantiate gamma t) = head t /\ arity (instantiate gamma t) = arity t.
Proof.
  unfold is_headed. destruct (head t) eqn:symbol; try discriminate.
  auto using head_instantiate.
Qed.

Lemma step_reducible ready weighted rules w t u :
  (forall r w, In (r, w) weighted -> In r rules) ->
  step_on ready weighted w t u -> reducible rules t.
Proof. induction 2; eauto using reducible. Qed.

Lemma in_rules_of weighted r w : In (r, w) weighted -> In r (rules_of weighted).
Proof. apply (in_map fst). Qed.

(** A step stays one if more arguments are ready, and more rules are listed. *)
Lemma step_on_weaken (ready other : term -> Prop) weighted more w t u :
  (forall v, ready v -> other v) -> incl weighted more ->
  step_on ready weighted w t u -> step_on other more w t u.
Proof. induction 3; constructor; eauto using call_on_weaken. Qed.

(** * Rules that are left out *)

(** From a [covered] term, the steps by all rules are steps by the [used] ones. *)
Record restriction (s : strategy) (rules : list rule) (weighted used : list (rule * N))
    (covered : term -> Prop) : Prop := Restriction {
  used_listed : incl (rules_of used) rules;
  used_step : simulated (weighted_step s weighted) (step_on (evaluated s rules) used) covered }.

Lemma used_redex s rules weighted used covered : restriction s rules weighted used covered ->
  forall t, reducible (rules_of used) t -> reducible rules t.
Proof. intros [listed _]. induction 1; auto using reducible. Qed.

Definition any_term (t : term) : Prop := True.

Lemma nothing_left_out s {rules weighted} :
  rules_of weighted = rules -> restriction s rules weighted weighted any_term.
Proof. now intros <-. Qed.

Section Restricted.
  Context {s rules weighted used covered} (only : restriction s rules weighted used covered).

  Lemma reduction_by_used {n t u} : reduction (weighted_step s weighted) n t u -> covered t ->
    reduction (step_on (evaluated s rules) used) n t u.
  Proof. apply reduction_simulated, only. Qed.

  Lemma diverges_by_used {t} : diverges (weighted_step s weighted) t -> covered t ->
    diverges (step_on (evaluated s rules) used) t.
  Proof. apply diverges_simulated, only. Qed.
End Restricted.

(** * Rules that all have a weight *)

Definition all_weigh (weighted : list (rule * N)) : bool := forallb (fun r => 1 <=? snd r) weighted.

(** An infinite reduction then has prefixes of any cost. *)
Lemma diverges_costly ready weighted : all_weigh weighted = true -> forall t,
  diverges (step_on ready weighted) t ->
  forall least, exists n u, least <= n /\ reduction (step_on ready weighted) n t u.
Proof.
  intros positive t (reduct & <- & forever) least. generalize O.
  assert (weighs : forall w t u, step_on ready weighted w t u -> 1 <= w).
  { induction 1 as [r w ? listed | | |]; try easy.
    apply N.leb_le, (proj1 (forallb_forall _ _) positive _ listed). }
  induction least as [| least IH] using N.peano_ind; intros i.
  - exists 0, (reduct i). now split; [| constructor].
  - destruct (forever i) as [w first], (IH (S i)) as (n & u & long & rest). exists (w + n), u.
    rewrite <- N.add_1_l. eauto using N.add_le_mono, reduction_more.
Qed.

(** * Call-by-value without weights is the case where each rule weighs 1 *)

Definition unit_weights (rules : list rule) : list (rule * N) := map (fun r => (r, 1)) rules.

Lemma rules_of_unit_weights rules : rules_of (unit_weights rules) = rules.
Proof. unfold rules_of, unit_weights. rewrite map_map. apply map_id. Qed.

Section UnitWeights.
  Variable rules : list rule.
  Let by_value := weighted_step CallByValue (unit_weights rules).

  Lemma step_weighted t u : step rules t u -> by_value 1 t u.
  Proof.
    unfold by_value, weighted_step. rewrite rules_of_unit_weights.
    induction 1; constructor; try assumption.
    - now apply (in_map (fun r => (r, 1))).
    - now apply call_on_values_iff.
  Qed.

  Lemma weighted_step_unit w t u : by_value w t u -> w = 1 /\ step rules t u.
  Proof.
    unfold by_value, weighted_step. rewrite rules_of_unit_weights.
    induction 1 as [r w gamma listed ? ready%call_on_values_iff | | ? ? ? ? _ [] | ? ? ? ? _ []].
    1: apply in_map_iff in listed as (? & [= -> <-] & ?).
    all: split; auto using step.
  Qed.

  Lemma steps_iff_reduction n t u : steps rules n t u <-> reduction by_value n t u.
  Proof.
    split.
    - induction 1 as [| n t u v first%step_weighted]; [constructor |].
      rewrite <- N.add_1_l. eauto using reduction_more.
    - induction 1 as [| w n t u v [-> first]%weighted_step_unit]; [constructor |].
      rewrite N.add_1_l. eauto using steps_more.
  Qed.

  Lemma infinite_iff_diverges t : has_infinite_reduction rules t <-> diverges by_value t.
  Proof.
    split; intros (reduct & first & forever); exists reduct; (split; [exact first |]); intros i.
    - exists 1. apply step_weighted, forever.
    - now destruct (forever i) as [w []%weighted_step_unit].
  Qed.
End UnitWeights.

Definition steps_weighted {rules n t u} := proj1 (steps_iff_reduction rules n t u).
Definition infinite_weighted {rules t} := proj1 (infinite_iff_diverges rules t).

(** * Ground basic terms are among the open ones *)

Lemma data_is_open_data rules t :
  call_on_data rules t -> call_on_open_data rules t /\ term_size t = symbols t.
Proof.
  induction 1 as [| s d _ [? in_s] _ [? in_d]]; split; try now constructor.
  simpl. now rewrite in_s, in_d.
Qed.

Lemma basic_is_open_basic rules t : basic rules t -> open_basic rules t /\ term_size t = symbols t.
Proof. now intros [[]%data_is_open_data []]. Qed.

Lemma data_argument s d b : typed nil (s @ d) b -> has_base_type d ->
  exists sort, type_of d = Base sort /\ typed nil s (Base sort --> b) /\ typed nil d (Base sort).
Proof.
  intros typing [sort base]. inversion typing as [| | | ? ? a ? function argument |]; subst.
  exists sort. rewrite <- (typed_type_of base) at 1 2. now rewrite (typed_type_of argument).
Qed.

Lemma open_data_head rules t : call_on_open_data rules t -> forall b,
  typed nil t b -> first_order b = true -> exists f a, head t = Sym f a /\ first_order a = true.
Proof.
  induction 1 as [f a | s x sort _ IH | s d _ IH _ _ _ base]; intros b typing order.
  - inversion typing; subst. now exists f, b.
  - destruct (data_argument _ _ _ typing) as (? & _ & function & _);
      [| exact (IH _ function order)].
    exists sort. constructor.
  - destruct (data_argument _ _ _ typing base) as (? & _ & function & _).
    exact (IH _ function order).
Qed.

Section Data.
  Variable rules : list rule.

  (** An argument of a basic term. *)
  Inductive data (sort : N) : term -> Prop :=
  | data_variable x : data sort (Var x (Base sort))
  | data_call d :
      call_on_open_data rules d -> ~ defined rules d -> typed nil d (Base sort) -> data sort d.

  (** Induction over a well-typed call on data, one argument at a time. *)
  Lemma call_induction (P : term -> type -> Prop) :
    (forall f a, P (Sym f a) a) ->
    (forall s d sort b, P s (Base sort --> b) -> data sort d -> type_of d = Base sort ->
       (call_on_open_data rules d -> P d (Base sort)) -> P (s @ d) b) ->
    forall t, call_on_open_data rules t -> forall a, typed nil t a -> P t a.
  Proof.
    intros symbol applied.
    induction 1 as [f c | s x sort _ IHs | s d _ IHs on_d IHd undefined base]; intros a typing.
    - now inversion typing; subst.
    - inversion typing as [| | | ? ? c ? function argument |]; inversion argument; subst.
      apply (applied _ _ sort); auto using data. inversion 1.
    - destruct (data_argument _ _ _ typing base) as (sort & type & function & argument).
      apply (applied _ _ sort); auto using data.
  Qed.
End Data.

Lemma size_positive t : exists more, term_size t = 1 + more.
Proof.
  induction t as [| | | s [more same] d _ |]; try assumption; try now exists 0.
  exists (more + term_size d). cbn [term_size]. now rewrite same, N.add_assoc.
Qed.
