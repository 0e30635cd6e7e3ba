(** Rules that never fire, or that no basic term reaches, can be left out. This holds whichever
    model bounds the others. One computation checks the reasons for all rules. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Matching Occurrences.
Local Open Scope bool_scope.

(** * Sets of symbols with a quick test *)

Inductive trie := Leaf | Node (even : trie) (here : bool) (odd : trie).

Fixpoint member (p : positive) (t : trie) : bool :=
  match t, p with
  | Leaf, _ => false
  | Node _ here _, xH => here
  | Node even _ _, xO p => member p even
  | Node _ _ odd, xI p => member p odd
  end.

Fixpoint insert (p : positive) (t : trie) : trie :=
  let '(even, here, odd) :=
    match t with Node e h o => (e, h, o) | Leaf => (Leaf, false, Leaf) end in
  match p with
  | xH => Node even true odd
  | xO p => Node (insert p even) here odd
  | xI p => Node even here (insert p odd)
  end.

(** No proof looks into these two: the checks below hold for any sets. *)
Definition only_these (listed : list term) : symbol_set :=
  let add t f := match f with Sym f _ => insert (N.succ_pos f) t | _ => t end in
  let all := fold_left add listed Leaf in fun f => member (N.succ_pos f) all.

Definition all_but (listed : list term) : symbol_set :=
  let excluded := only_these listed in fun f => negb (excluded f).

(** * The reasons *)

(** A rule is named by its position. *)
Inductive role :=
| Used
(** An argument is never evaluated, because this rule applies to a part of it. *)
| BlockedBy (blocker : N)
| HeadNotReached
(** A guard keeps the symbol that this rule defines out of the arguments. *)
| ArgumentNotReached (defining : N).

Fixpoint used_of (roles : list role) (weighted : list (rule * N)) : list (rule * N) :=
  match roles, weighted with
  | Used :: roles, r :: rest => r :: used_of roles rest
  | _ :: roles, _ :: rest => used_of roles rest
  | _, _ => weighted
  end.

(** The test holds of a subterm that lies below no abstraction. *)
Fixpoint in_part (test : term -> bool) (t : term) : bool :=
  test t || match t with s @ u => in_part test s || in_part test u | _ => false end.

Fixpoint in_argument (test : term -> bool) (t : term) : bool :=
  match t with s @ u => in_argument test s || in_part test u | _ => false end.

Definition same_symbol (t u : term) : bool :=
  headed_in (fun _ => true) t && (if term_eq (head t) (head u) then true else false).

(** No instance of [t] is evaluated. *)
Definition blocks (s : strategy) (r : rule) (t : term) : bool :=
  match s with
  | CallByValue => same_symbol t (lhs r) && Nat.leb (arity (lhs r)) (arity t)
  | Innermost => matches (lhs r) t
  end.

Lemma blocks_evaluation s rules r gamma t : In r rules -> (forall x a, typed nil (gamma x a) a) ->
  blocks s r t = true -> ~ evaluated s rules (instantiate gamma t).
Proof.
  intros listed images. destruct s; simpl.
  - intros [[(f & a & symbol & _)%headed_in_elim same]%andb_prop enough%Nat.leb_le]%andb_prop.
    destruct (term_eq _ _) as [equal |]; [| discriminate].
    destruct (head_instantiate gamma t f a symbol) as [kept count].
    intros is_value. destruct is_value as [| u _ partial]; [discriminate |].
    apply Nat.le_ngt in enough. rewrite <- count in enough. apply enough, partial; congruence.
  - intros <-%matches_sound normal. apply normal. rewrite instantiate_twice.
    apply reducible_rule; auto using typed_instantiate, matcher_typed.
Qed.

Section Parts.
  Variables (gamma : N -> type -> term) (test : term -> bool) (P : term -> Prop).
  Hypothesis parts : forall s u, P (s @ u) -> P s /\ P u.
  Hypothesis excluded : forall t, test t = true -> ~ P (instantiate gamma t).

  Lemma in_part_excluded t : in_part test t = true -> ~ P (instantiate gamma t).
  Proof.
    induction t; intros [here | inner]%Bool.orb_prop; auto; try discriminate.
    intros []%parts. apply Bool.orb_prop in inner. tauto.
  Qed.
End Parts.

Section Usage.
  Variables (s : strategy) (rules : list rule).
  Variables (reached : symbol_set) (guards : list guard).

  (** What holds of each term that a basic one reduces to. *)
  Definition in_reach (t : term) : Prop :=
    within rules reached t /\ Forall (fun g => obeys rules g t) guards.

  Definition keeps_out (defining : rule) (l : term) (g : guard) : bool :=
    headed_in (guarded g) l && negb (headed_in (allowed g) (lhs defining)) &&
    in_argument (fun t => same_symbol t (lhs defining)) l.

  Definition fits_role (part : role) (r : rule) : bool :=
    let cited position test :=
      match nth_error rules (N.to_nat position) with Some r => test r | None => false end in
    headed_in (fun _ => true) (lhs r) &&
    match part with
    | Used => keeps_within reached r && forallb (fun g => keeps_guard g r) guards
    | BlockedBy blocker => cited blocker (fun b => in_argument (blocks s b) (lhs r))
    | HeadNotReached => negb (headed_in reached (lhs r))
    | ArgumentNotReached defining => cited defining (fun d => existsb (keeps_out d (lhs r)) guards)
    end.

  Fixpoint fit_roles (roles : list role) (weighted : list (rule * N)) : bool :=
    match roles, weighted with
    | part :: roles, (r, _) :: rest => fits_role part r && fit_roles roles rest
    | nil, nil => true
    | _, _ => false
    end.

  Lemma blocked_argument b gamma l : In b rules -> (forall x a, typed nil (gamma x a) a) ->
    in_argument (blocks s b) l = true -> ~ call_on (evaluated s rules) (instantiate gamma l).
  Proof.
    intros listed images. induction l as [| | | t IH u _ |]; try discriminate.
    intros [left | right]%Bool.orb_prop ready; inversion ready as [| ? ? function argument].
    - now apply IH.
    - revert argument.
      apply (in_part_excluded gamma (blocks s b)); [apply evaluated_parts | | easy].
      intros p. now apply blocks_evaluation.
  Qed.

  Lemma kept_out d g gamma l :
    In d rules -> keeps_out d l g = true -> ~ obeys rules g (instantiate gamma l).
  Proof.
    intros listed [[is_guarded outside]%andb_prop found]%andb_prop. revert is_guarded found.
    induction l as [| | | t IH u _ |]; try discriminate.
    intros is_guarded [left | right]%Bool.orb_prop (function & _ & _ & argument); [now apply IH |].
    refine (in_part_excluded gamma _ (within rules (allowed g)) (fun _ _ both => both) _ u right
      (argument (headed_instance gamma _ t is_guarded))).
    intros p [(f & a & symbol & _)%headed_in_elim same]%andb_prop inside.
    destruct (term_eq _ _) as [equal |]; [| discriminate].
    destruct (head_instantiate gamma p f a symbol) as [kept _].
    unfold headed_in in outside. rewrite <- equal, symbol in outside.
    rewrite (within_head _ _ _ f a inside kept) in outside; [discriminate |].
    exists d. now split; [| congruence].
  Qed.

  Lemma only_used_fire part r gamma :
    fits_role part r = true -> In r rules -> (forall x a, typed nil (gamma x a) a) ->
    call_on (evaluated s rules) (instantiate gamma (lhs r)) ->
    in_reach (instantiate gamma (lhs r)) -> part = Used.
  Proof.
    intros [symbol reason]%andb_prop listed images ready [inside obedient].
    destruct part; [reflexivity | exfalso ..].
    2: now rewrite (redex_head rules reached r gamma) in reason.
    all: destruct (nth_error _ _) as [cited |] eqn:found; [apply nth_error_In in found | easy].
    - now apply (blocked_argument cited gamma (lhs r)).
    - apply existsb_exists in reason as (g & is_guard & out).
      apply (kept_out _ _ gamma _ found out), (proj1 (Forall_forall _ _) obedient g is_guard).
  Qed.

  Lemma role_of roles : forall weighted r w, fit_roles roles weighted = true ->
    (In (r, w) weighted ->
     exists part, fits_role part r = true /\ (part = Used -> In (r, w) (used_of roles weighted))) /\
    (In (r, w) (used_of roles weighted) -> In (r, w) weighted /\ fits_role Used r = true).
  Proof.
    induction roles as [| part roles IH]; intros [| [first v] rest] r w; try easy.
    intros [here [onto into]%(IH rest r w)]%andb_prop. split.
    - intros [[= -> ->] | (own & fits & kept)%onto].
      + exists part. split; [assumption | intros ->; now left].
      + exists own. split; [assumption |]. destruct part; simpl; auto.
    - destruct part; simpl; [intros [[= -> ->] | ?] | ..]; tauto.
  Qed.

  Theorem restriction_by_roles roles {weighted used} :
    rules_of weighted = rules -> used_of roles weighted = used -> fit_roles roles weighted = true ->
    restriction s rules weighted used in_reach.
  Proof.
    intros all_rules <- checked. pose proof (fun r w => role_of roles weighted r w checked) as role.
    set (used := used_of roles weighted) in *.
    assert (fitting : forall r, In r (rules_of used) -> In r rules /\ fits_role Used r = true).
    { intros ? ([r w] & <- & [?%in_rules_of ?]%role)%in_map_iff. now rewrite <- all_rules. }
    assert (listed : incl (rules_of used) rules) by (intros r; apply fitting).
    split; [exact listed |].
    intros w t u covered reduces. unfold weighted_step in reduces. rewrite all_rules in reduces.
    assert (step_on (evaluated s rules) used w t u) as by_used.
    { assert (parts : forall p q, in_reach (p @ q) -> in_reach p /\ in_reach q).
      { intros p q [[? ?] all]. repeat split; try assumption; revert all; apply Forall_impl;
          now intros g (? & ? & _). }
      induction reduces as [r w gamma is_rule | | |]; constructor; try assumption.
      2, 3: apply parts in covered; tauto.
      destruct (proj1 (role r w) is_rule) as (part & fits & kept).
      apply kept, (only_used_fire part r gamma); try assumption.
      rewrite <- all_rules. exact (in_rules_of _ _ _ is_rule). }
    destruct covered as [inside obedient]. split; [split | exact by_used].
    - refine (step_within rules _ _ listed reached w t u _ by_used inside).
      now intros r [_ [_ []%andb_prop]%andb_prop]%fitting.
    - rewrite Forall_forall in *. intros g is_guard.
      refine (proj1 (step_obeys rules _ _ listed g w t u _ by_used (obedient g is_guard))).
      intros r [_ [_ [_ all]%andb_prop]%andb_prop]%fitting.
      exact (proj1 (forallb_forall _ _) all g is_guard).
  Qed.

  (** * The terms that are in reach *)

  Lemma basic_in_reach t : open_basic rules t -> headed_in reached t = true -> in_reach t.
  Proof.
    intros (on_data & _ & sort & typing) (f & a & symbol & member)%headed_in_elim. split.
    - apply data_within; [assumption | now rewrite symbol].
    - apply Forall_forall. intros g _. apply data_obeys; [assumption | now exists (Base sort)].
  Qed.

  Lemma head_twice t : head (head t) = head t.
  Proof. now induction t. Qed.

  Theorem start_in_reach start : forallb (headed_in reached) start = true ->
    forall t, open_basic rules t -> starts_with start t -> in_reach t.
  Proof.
    intros all t is_basic member%(proj1 (forallb_forall _ _) all).
    apply (basic_in_reach t is_basic). unfold headed_in in *. now rewrite head_twice in member.
  Qed.

  Theorem all_basic_in_reach :
    forallb (fun r => implb (first_order (type_of (head (lhs r)))) (headed_in reached (lhs r)))
      rules = true ->
    forall t, open_basic rules t -> in_reach t.
  Proof.
    intros all t is_basic. apply (basic_in_reach t is_basic).
    destruct is_basic as (on_data & (r & listed & same) & sort & typing).
    destruct (open_data_head rules t on_data _ typing eq_refl) as (f & a & symbol & order).
    apply (proj1 (forallb_forall _ _) all) in listed. unfold headed_in in *.
    rewrite same, symbol in *. simpl in listed. now rewrite order in listed.
  Qed.
End Usage.

(** If rules are left out only because they never fire, no term is out of reach. *)
Lemma all_in_reach rules t : in_reach rules (fun _ => true) nil t.
Proof. split; [| constructor]. now induction t. Qed.

(** Shows [b = true] by running [b], once, when the kernel checks the proof. *)
Ltac by_computation :=
  lazymatch goal with |- ?b = true => exact_no_check (eq_refl true <: b = true) end.

(** Checks the role of each rule. *)
Ltac by_roles roles listed :=
  refine (restriction_by_roles _ _ _ _ roles listed _ _); [reflexivity | by_computation].
