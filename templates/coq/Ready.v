(** Steps on terms with unknown parts: when such a term is ready to be an argument. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Matching Runs Towers.
Local Open Scope bool_scope.
Local Open Scope N_scope.

Definition is_among (t : term) : list term -> bool := existsb (same_term t).

Lemma is_among_in t terms : is_among t terms = true -> In t terms.
Proof. now intros (u & listed & ->%same_term_iff)%existsb_exists. Qed.

(** The two differ at a place where neither has a variable or an abstraction. *)
Fixpoint clashes (l t : term) : bool :=
  match l, t with
  | Sym _ _, Sym _ _ => negb (same_term l t)
  | Sym _ _, _ @ _ | _ @ _, Sym _ _ => true
  | l1 @ l2, t1 @ t2 => clashes l1 t1 || clashes l2 t2
  | _, _ => false
  end.

(** Stands for a part of which only the type, and that it is ready, is known. *)
Definition blank : term := Var 0 (Base 0).

Section Ready.
  Variable P : setting.
  Let rules := rules_of (weighted_of P).

  (** What a variable of the evidence stands for. *)
  Definition ready_at (t : term) (a : type) : Prop :=
    typed nil t a /\ evaluated (strategy_of P) rules t.

  (** A symbol heads each left-hand side. *)
  Definition rules_are_calls : Prop := forallb (fun r => is_headed (lhs r)) rules = true.

  Lemma lhs_is_headed r : rules_are_calls -> In r rules -> is_headed (lhs r) = true.
  Proof. intros all. now apply (proj1 (forallb_forall _ _) all). Qed.

  Lemma normal_unless_call t : rules_are_calls ->
    match t with Sym _ _ | _ @ _ => True | _ => normal_form rules t end.
  Proof.
    intros calls. destruct t; try exact I.
    all: inversion 1 as [r gamma listed _ equal | | |]; apply (lhs_is_headed r calls) in listed.
    all: destruct (call_instantiate gamma _ listed) as [same _].
    all: unfold is_headed in listed; now rewrite <- same, equal in listed.
  Qed.

  Lemma ready_lam a body b : rules_are_calls -> typed nil (Lam a body) b -> ready_at (Lam a body) b.
  Proof.
    intros calls. split; [assumption |].
    destruct strategy_of; [constructor | exact (normal_unless_call (Lam a body) calls)].
  Qed.

  Lemma ready_var x a : rules_are_calls -> strategy_of P = Innermost -> ready_at (Var x a) a.
  Proof.
    intros calls innermost. split; [constructor |]. rewrite innermost.
    exact (normal_unless_call (Var x a) calls).
  Qed.

  (** The first term is the second with blanks for some ready parts. *)
  Inductive outlines : term -> term -> type -> Prop :=
  | outline_blank t a : ready_at t a -> outlines blank t a
  | outline_sym f a : outlines (Sym f a) (Sym f a) a
  | outline_app k l s v a b :
      outlines k s (a --> b) -> outlines l v a -> outlines (k @ l) (s @ v) b.

  (** No rule keeps the call from being ready. *)
  Definition is_idle (call : term) : bool :=
    is_headed call &&
    forallb (fun r =>
      match strategy_of P with
      | CallByValue =>
          negb (same_term (head (lhs r)) (head call)) || Nat.ltb (arity call) (arity (lhs r))
      | Innermost => clashes (lhs r) call
      end) rules.

  (** The one criterion for all instances of an outline to be ready. *)
  Fixpoint is_ready (outline : term) : bool :=
    match outline with
    | Sym _ _ => is_idle outline
    | k @ l => is_ready k && is_ready l && is_idle outline
    | _ => true
    end.

  Lemma outline_call k t a : outlines k t a -> is_headed k = true ->
    head t = head k /\ arity t = arity k.
  Proof.
    induction 1 as [| | ? ? ? ? ? ? _ IH]; try easy. intros [? same]%IH. simpl.
    now rewrite same.
  Qed.

  Lemma clash_differs gamma k t a : outlines k t a ->
    forall l, clashes l k = true -> instantiate gamma l <> t.
  Proof.
    induction 1 as [| f a | k1 k2 s v a b _ IH1 _ IH2]; intros [g c | | | l1 l2 |];
      try discriminate.
    - intros clash equal%same_term_iff. cbn [clashes] in clash.
      change (same_term (Sym g c) (Sym f a) = true) in equal. now rewrite equal in clash.
    - intros [clash | clash]%Bool.orb_prop [= first second];
      [now apply (IH1 l1) | now apply (IH2 l2)].
  Qed.

  Lemma idle_evaluated k t a : outlines k t a -> is_idle k = true ->
    match t with
    | s @ v => evaluated (strategy_of P) rules s /\ evaluated (strategy_of P) rules v
    | _ => True
    end -> evaluated (strategy_of P) rules t.
  Proof.
    intros outline [call idle]%andb_prop parts. rewrite forallb_forall in idle.
    destruct (outline_call k t a outline call) as [same_head same_arity].
    unfold is_headed in call. rewrite <- same_head in call. destruct strategy_of; simpl in *.
    - constructor.
      + destruct t as [| | | s v |]; try discriminate; constructor; [| apply parts].
        destruct parts as [function _]. now destruct function.
      + intros r listed%idle defines%same_term_iff. rewrite <- same_head, defines in listed.
        rewrite same_arity. now apply Nat.ltb_lt.
    - intros redex. destruct redex as [r gamma listed%idle _ | | s v inside | s v inside].
      + now apply (clash_differs gamma _ _ _ outline _ listed).
      + discriminate call.
      + exact (proj1 parts inside).
      + exact (proj2 parts inside).
  Qed.

  Theorem outline_ready k t a : outlines k t a -> is_ready k = true -> ready_at t a.
  Proof.
    induction 1 as [| f a | k l s v a b function IHs argument IHv]; [easy | |].
    - intros idle. split; [constructor |]. now apply (idle_evaluated _ _ _ (outline_sym f a)).
    - intros [[[]%IHs []%IHv]%andb_prop idle]%andb_prop. split; [econstructor; eassumption |].
      now apply (idle_evaluated _ _ _ (outline_app _ _ _ _ _ _ function argument)).
  Qed.

  (** * Steps *)

  (** Each variable is listed with the term that it stands for. *)
  Fixpoint assigned (values : list (term * term)) (x : N) (a : type) : term :=
    match values with
    | nil => Var x a
    | (variable, t) :: rest => if term_eq variable (Var x a) then t else assigned rest x a
    end.

  Inductive all_typed : list (term * term) -> Prop :=
  | none_typed : all_typed nil
  | more_typed x a t rest : typed nil t a -> all_typed rest -> all_typed ((Var x a, t) :: rest).

  Lemma assigned_typed values : all_typed values -> forall x a, typed nil (assigned values x a) a.
  Proof.
    induction 1 as [| y b t rest typing _ IH]; intros x a; cbn [assigned]; [constructor |].
    now destruct term_eq as [[= _ <-] |].
  Qed.

  (** The weights with which the rule is listed. *)
  Definition weights_of (r : rule) : list N :=
    let is_same other := same_term (lhs other) (lhs r) && same_term (rhs other) (rhs r) in
    map snd (filter (fun entry => is_same (fst entry)) (weighted_of P)).

  Lemma weight_listed r w : existsb (N.eqb w) (weights_of r) = true -> In (r, w) (weighted_of P).
  Proof.
    intros (? & ([other ?] & <- & [listed same]%filter_In)%in_map_iff & ->%N.eqb_eq)%existsb_exists.
    apply andb_prop in same as [left%same_term_iff right%same_term_iff].
    destruct other, r. simpl in *. now subst.
  Qed.

  Lemma step_by_rule r w values redex result :
    instantiate (assigned values) (lhs r) = redex ->
    instantiate (assigned values) (rhs r) = result ->
    existsb (N.eqb w) (weights_of r) = true -> all_typed values ->
    call_on (fun v => exists a, ready_at v a) redex -> step_in P w redex result.
  Proof.
    intros <- <- listed%weight_listed typing call. apply on_rule; auto using assigned_typed.
    revert call. apply call_on_weaken. now intros v (a & _ & evaluated).
  Qed.

  (** [opens v d body result]: [result] is [body], with [v] for the variable bound at depth [d]. *)
  Definition opens (v : term) (d : nat) (body result : term) : Prop :=
    replace (opening_leaf v) d body = result.

  Lemma opens_closed v d t a : typed nil t a -> opens v d t t.
  Proof. intros typing. apply (open_closed v typing), Nat.le_0_l. Qed.

  Lemma opens_app v d s s' t t' : opens v d s s' -> opens v d t t' -> opens v d (s @ t) (s' @ t').
  Proof. now intros <- <-. Qed.

  Lemma opens_lam v d a t t' : opens v (S d) t t' -> opens v d (Lam a t) (Lam a t').
  Proof. now intros <-. Qed.

  Lemma step_by_beta a body v result :
    ready_at v a -> opens v 0 body result -> step_in P 1 (Lam a body @ v) result.
  Proof. intros [_ evaluated] <-. now apply on_beta. Qed.
End Ready.
