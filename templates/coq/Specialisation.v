(** From a basic term, each step by a rule is a step by one of its instances for the closures.
    So a bound on the runtime of the instances is one on that of the rules. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Matching FunctionValues.
Local Open Scope bool_scope.

Definition instantiated (gamma : N -> type -> term) (r : rule) : rule :=
  instantiate gamma (lhs r) ==> instantiate gamma (rhs r).

Definition generalises (general r : rule) : bool :=
  matches (lhs general @ rhs general) (lhs r @ rhs r).

(** Puts [p] for the variable [v]. Its variables get odd numbers, and all others even ones. *)
Definition fill_in (v p : term) (x : N) (a : type) : term :=
  if same_term v (Var x a) then instantiate (fun y => Var (N.succ_double y)) p
  else Var (N.double x) a.

(** The variables that are an argument of some application. *)
Fixpoint passed_variables (t : term) : list term :=
  match t with
  | s @ u => passed_variables s ++ match u with Var _ _ => u :: nil | _ => passed_variables u end
  | Lam _ body => passed_variables body
  | _ => nil
  end.

Section Specialisation.
  Variables (weighted : list (rule * N)) (closures : list term).
  Let rules := rules_of weighted.

  (** However closures fill the function variables of [r], one of the [cases] generalises it. *)
  Fixpoint has_case (fuel : nat) (cases : list rule) (r : rule) : bool :=
    match fuel, find (fun v => tracked closures (type_of v)) (passed_variables (lhs r)) with
    | S fuel, Some v =>
        forallb (fun p =>
          if type_eq (type_of p) (type_of v)
          then has_case fuel cases (instantiated (fill_in v p) r) else true) closures
    | _, _ => existsb (fun case => generalises case r) cases
    end.

  Definition is_case (r case : rule) : bool :=
    let a := type_of (lhs case) in
    matches (lhs r) (lhs case) && has_type nil (lhs case) a && has_type nil (rhs case) a &&
    builds_closures rules closures (lhs case) (rhs case).

  Definition splits_into (r : rule) (cases : list rule) : bool :=
    is_headed (lhs r) && has_case (length (passed_variables (lhs r))) cases r &&
    forallb (is_case r) cases && match cases with nil => false | _ => true end.

  (** [table] has the cases of each rule, in the rules' order. *)
  Variable table : list (list rule).

  Definition weighted_cases : list (rule * N) :=
    flat_map (fun row => map (fun case => (case,
      snd (fst row))) (snd row)) (combine weighted table).

  Definition is_specialisation : bool :=
    Nat.eqb (length weighted) (length table) &&
    forallb (fun p => match type_of p with Base _ => false | _ => true end) closures &&
    forallb (fun row => splits_into (fst (fst row)) (snd row)) (combine weighted table).

  Lemma passed_is_closure gamma v t : (forall x a, typed nil (gamma x a) a) ->
    In v (passed_variables t) -> tracked closures (type_of v) = true ->
    passes_closures rules closures (instantiate gamma t) ->
    exists x a, v = Var x a /\ is_closure rules closures (gamma x a).
  Proof.
    intros images. induction t as [| | | s IHs u IHu | a body IH]; try contradiction.
    - intros [| inner]%in_app_or is_tracked (? & ? & closure); [auto |].
      destruct u as [| x a | | |]; auto. destruct inner as [<- | []]. exists x, a.
      split; [reflexivity |]. apply closure. simpl. now rewrite (typed_type_of (images x a)).
    - now rewrite instance_of_lam.
  Qed.

  Lemma generalises_sound case r gamma :
    generalises case r = true -> (forall x a, typed nil (gamma x a) a) ->
    exists delta,
      (forall x a, typed nil (delta x a) a) /\ instantiated delta case = instantiated gamma r.
  Proof.
    intros same%matches_sound images. rewrite instance_of_app in same. injection same as left right.
    eexists (fun x a => instantiate gamma (matcher (lhs case @ rhs case) (lhs r @ rhs r) x a)).
    split; [auto using typed_instantiate, matcher_typed |].
    unfold instantiated. now rewrite <- !instantiate_twice, left, right.
  Qed.

  Lemma instance_ext gamma delta t :
    (forall x a, gamma x a = delta x a) -> instantiate gamma t = instantiate delta t.
  Proof.
    intros same. induction t; rewrite ?instance_of_lam, ?instance_of_app; try congruence.
    all: reflexivity || apply same.
  Qed.

  Lemma fill_in_instance gamma delta x a p r : gamma x a = instantiate delta p ->
    let both y := if N.odd y then delta (N.div2 y) else gamma (N.div2 y) in
    instantiated both (instantiated (fill_in (Var x a) p) r) = instantiated gamma r.
  Proof.
    intros image both. unfold instantiated. cbn [lhs rhs]. rewrite !instantiate_twice.
    f_equal; apply instance_ext; intros y b; unfold fill_in.
    all: destruct (same_term _ _) eqn:same; [| now destruct y].
    all: apply same_term_iff in same as [= <- <-]; rewrite instantiate_twice, image.
    all: now apply instance_ext; intros [|].
  Qed.

  Lemma has_case_sound cases fuel : forall r gamma,
    has_case fuel cases r = true -> (forall x a, typed nil (gamma x a) a) ->
    passes_closures rules closures (lhs (instantiated gamma r)) ->
    exists case delta, In case cases /\
      (forall x a, typed nil (delta x a) a) /\ instantiated delta case = instantiated gamma r.
  Proof.
    induction fuel as [| fuel IH]; intros r gamma; cbn [has_case].
    2: destruct (find _ _) as [v |] eqn:found.
    1, 3: intros (case & listed & general)%existsb_exists images _;
      destruct (generalises_sound _ _ _ general images) as [delta]; now exists case, delta.
    intros all images passing. apply find_some in found as [passed is_tracked].
    destruct (passed_is_closure gamma v _ images passed is_tracked passing)
      as (x & a & -> & _ & _ & p & delta & listed & inner & image).
    apply (proj1 (forallb_forall _ _) all) in listed. destruct (type_eq _ _) as [_ | []].
    - rewrite <- (fill_in_instance gamma delta x a p r image) in *. apply IH; try assumption.
      intros y b. now destruct (N.odd y).
    - rewrite <- (type_of_instance delta p inner), <- image. exact (typed_type_of (images x a)).
  Qed.

  Hypothesis checked : is_specialisation = true.

  Lemma cases_of r w : In (r, w) weighted ->
    exists cases, splits_into r cases = true /\ forall case, In case cases -> In (case,
      w) weighted_cases.
  Proof.
    apply andb_prop in checked as [[same%Nat.eqb_eq _]%andb_prop all]. intros listed.
    assert (exists cases, In (r, w, cases) (combine weighted table)) as [cases row].
    { clear - same listed. revert table same. induction weighted as [| first rest IH]; [easy |].
      intros [| cases more] [= same]. destruct listed as [-> | later]; [exists cases; now left |].
      destruct (IH later more same) as [own]. exists own. now right. }
    exists cases. split; [exact (proj1 (forallb_forall _ _) all _ row) |].
    intros case member. apply in_flat_map. exists (r, w, cases).
    split; [assumption | now apply (in_map (fun case => (case, w)))].
  Qed.

  Lemma rules_are_headed r : In r rules -> is_headed (lhs r) = true.
  Proof.
    intros ([? w] & <- & (cases & splits & _)%cases_of)%in_map_iff.
    now apply andb_prop in splits as [[[]%andb_prop _]%andb_prop _].
  Qed.

  Lemma origin_of case : In case (rules_of weighted_cases) ->
    exists r gamma,
      In r rules /\ (forall x a, typed nil (gamma x a) a) /\ lhs case = instantiate gamma (lhs r).
  Proof.
    apply andb_prop in checked as [_ all].
    intros (? & <- & ([[r w] cases] & row & (own & <- & member)%in_map_iff)%in_flat_map)%in_map_iff.
    pose proof (proj1 (forallb_forall _ _) all _ row) as [[_ fit]%andb_prop _]%andb_prop.
    apply (proj1 (forallb_forall _ _) fit), andb_prop in member
      as [[[same%matches_sound _]%andb_prop _]%andb_prop _].
    exists r, (matcher (lhs r) (lhs own)).
    split; [exact (in_rules_of _ _ _ (in_combine_l _ _ _ _ row)) | auto using matcher_typed].
  Qed.

  Lemma case_head case : In case (rules_of weighted_cases) ->
    exists r, In r rules /\ head (lhs case) = head (lhs r) /\ arity (lhs case) = arity (lhs r).
  Proof.
    intros (r & gamma & listed & _ & ->)%origin_of. exists r.
    auto using call_instantiate, rules_are_headed.
  Qed.

  Lemma same_defined t : defined rules t <-> defined (rules_of weighted_cases) t.
  Proof.
    split.
    - intros (r & listed & same). pose proof (rules_are_headed r listed) as symbol.
      apply in_map_iff in listed as ([? w] & <- & ([| case] & splits & all)%cases_of);
        apply andb_prop in splits as [[_ fit]%andb_prop some]; [discriminate |].
      apply andb_prop in fit
        as [[[[instance%matches_sound _]%andb_prop _]%andb_prop _]%andb_prop _].
      exists case. split; [apply (in_rules_of _ _ w), all; now left |].
      rewrite <- instance, <- same. now apply call_instantiate.
    - intros (case & (r & listed & own & _)%case_head & same). exists r. now split; [| congruence].
  Qed.

  Lemma still_evaluated s t : evaluated s rules t -> evaluated s (rules_of weighted_cases) t.
  Proof.
    destruct s; simpl.
    - induction t as [| | | t IHt u IHu |]; intros is_value; [.. | constructor].
      all: inversion is_value as [| ? on_values partial]; inversion on_values; subst; constructor.
      2, 4: intros case (r & listed & -> & ->)%case_head; auto.
      + constructor.
      + destruct (value_parts _ _ _ is_value) as [function%IHt ?%IHu].
        inversion function; subst; [easy | now constructor].
    - intros normal redex. apply normal. clear normal.
      induction redex as [case gamma (r & delta & ? & ? & ->)%origin_of | | |]; auto using
        reducible.
      rewrite instantiate_twice. auto using reducible_rule, typed_instantiate.
  Qed.

  Lemma step_by_cases s w t u : weighted_step s weighted w t u ->
    forall a, typed nil t a -> passes_closures rules closures t ->
    typed nil u a /\ passes_closures rules closures u /\ weighted_step s weighted_cases w t u.
  Proof.
    induction 1 as [r w gamma listed images ready | b body v | w f f' t _ IH | w f t t' inner IH];
      intros a typing passing.
    2-4: inversion typing as [| | | ? ? c ? function argument |]; subst;
      destruct passing as (in_function & in_argument & closure).
    - destruct (cases_of r w listed) as (cases & splits & all).
      apply andb_prop in splits as [[[_ covered]%andb_prop fit]%andb_prop _].
      destruct (has_case_sound _ _ r gamma covered images passing)
        as (case & delta & member & inner & [= left right]).
      rewrite <- left, <- right in *.
      pose proof (proj1 (forallb_forall _ _) fit _ member)
        as [[[_ typed_left]%andb_prop typed_right%has_type_typed]%andb_prop builds]%andb_prop.
      split; [| split].
      + rewrite <- (typed_type_of typing), type_of_instance; auto using typed_instantiate.
      + apply (builds_closures_sound rules closures rules_are_headed delta (lhs case)); try
        assumption.
        exact (call_on_weaken _ _ _ (evaluated_normal rules rules_are_headed s) ready).
      + apply on_rule; auto. exact (call_on_weaken _ _ _ (still_evaluated s) ready).
    - inversion function; subst. split; [eauto using typed_open | split].
      + eapply (open_passes rules closures v c argument in_argument body nil); eassumption.
      + now apply on_beta, still_evaluated.
    - destruct (IH _ function in_function) as (? & ? & ?).
      split; [econstructor; eassumption | split; [easy | now apply on_function]].
    - destruct (IH _ argument in_argument) as (kept & ? & ?).
      split; [econstructor; eassumption | split; [| now apply on_argument]].
      split; [assumption | split; [assumption |]].
      rewrite (typed_type_of kept), <- (typed_type_of argument). intros [[] _]%closure.
      exact (step_reducible _ _ _ _ _ _ (in_rules_of weighted) inner).
  Qed.

  Theorem reduction_by_cases s t n u : open_basic rules t ->
    reduction (weighted_step s weighted) n t u -> reduction (weighted_step s weighted_cases) n t u.
  Proof.
    intros (on_data & _ & sort & typing) reduces.
    apply (reduction_simulated _ _
      (fun t => typed nil t (Base sort) /\ passes_closures rules closures t)) with (2 := reduces).
    - intros w v v' [before passing] one.
    now destruct (step_by_cases _ _ _ _ one _ before) as (? & ? & ?).
    - split; [assumption |]. apply data_passes; [| assumption]. intros base.
      apply andb_prop in checked as [[_ functions]%andb_prop _].
      apply Bool.not_true_is_false. intros (p & listed & same)%existsb_exists.
      apply (proj1 (forallb_forall _ _) functions) in listed.
      destruct (type_eq _ _) as [is_base |]; [now rewrite is_base in listed | discriminate].
  Qed.

  Theorem open_basic_by_cases t : open_basic rules t -> open_basic (rules_of weighted_cases) t.
  Proof.
    intros (on_data & is_defined%same_defined & base). repeat split; try assumption.
    clear is_defined base. induction on_data; constructor; now rewrite <- ?same_defined.
  Qed.

  Theorem basic_by_cases t : basic rules t -> basic (rules_of weighted_cases) t.
  Proof.
    intros (on_data & is_defined%same_defined & base). repeat split; try assumption.
    clear is_defined base. induction on_data; constructor; now rewrite <- ?same_defined.
  Qed.
End Specialisation.

(** What a certificate needs of the [cases], to carry their runtime bound over to the [rules]. *)
Record specialises (rules : list rule) (weighted : list (rule * N))
    (cases : list rule) (weighted' : list (rule * N)) : Prop := {
  keeps_basic : forall t, basic rules t -> basic cases t;
  keeps_open_basic : forall t, open_basic rules t -> open_basic cases t;
  keeps_reduction : forall s t n u, open_basic rules t ->
    reduction (weighted_step s weighted) n t u -> reduction (weighted_step s weighted') n t u }.

Arguments keeps_basic {rules weighted cases weighted'} _ {t}.
Arguments keeps_open_basic {rules weighted cases weighted'} _ {t}.
Arguments keeps_reduction {rules weighted cases weighted'} _ {s t n u}.

Lemma keeps_steps {rules cases t n u} :
  specialises rules (unit_weights rules) cases (unit_weights cases) ->
  basic rules t -> steps rules n t u -> steps cases n t u.
Proof.
  intros covered [is_basic _]%basic_is_open_basic. rewrite !steps_iff_reduction.
  exact (keeps_reduction covered is_basic).
Qed.

Theorem specialises_by_check closures table {rules weighted cases weighted'} :
  rules_of weighted = rules -> weighted_cases weighted table = weighted' ->
  rules_of weighted' = cases -> is_specialisation weighted closures table = true ->
  specialises rules weighted cases weighted'.
Proof.
  intros <- <- <- checked.
  split; eauto using basic_by_cases, open_basic_by_cases, reduction_by_cases.
Qed.
