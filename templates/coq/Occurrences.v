(** Which defined symbols occur in a term, and inside which calls. Steps by suitable rules keep
    both within limits. Nothing here depends on a model. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions.
Local Open Scope bool_scope.

(** A set of symbols, by their numbers. *)
Definition symbol_set := N -> bool.

Definition headed_in (set : symbol_set) (t : term) : bool :=
  match head t with Sym f _ => set f | _ => false end.

Fixpoint occurs (t : term) (x : N) (a : type) : bool :=
  match t with
  | Var y b => if type_eq b a then N.eqb y x else false
  | s @ u => occurs s x a || occurs u x a
  | Lam _ body => occurs body x a
  | _ => false
  end.

(** Each symbol is in the set, and each free variable is [known]. *)
Fixpoint made_of (set : symbol_set) (known : N -> type -> bool) (t : term) : bool :=
  match t with
  | Sym f _ => set f
  | Var x a => known x a
  | Bound _ _ => true
  | s @ u => made_of set known s && made_of set known u
  | Lam _ body => made_of set known body
  end.

(** A rule whose head is in the set brings in no symbol from outside it. *)
Definition keeps_within (set : symbol_set) (r : rule) : bool :=
  headed_in (fun _ => true) (lhs r) &&
  (if headed_in set (lhs r) then made_of set (occurs (lhs r)) (rhs r) else true).

(** The arguments of a [guarded] symbol hold no defined symbols but the [allowed] ones. *)
Record guard := Guard { guarded : symbol_set; allowed : symbol_set }.

(** A symbol that is still to get an argument. *)
Definition is_operator (t : term) : bool :=
  match head t, type_of t with Sym _ _, _ --> _ => true | _, _ => false end.

(** An instance of the right-hand side [t] obeys the guard, if that of the left side [l] does. *)
Fixpoint built_to_obey (g : guard) (l t : term) : bool :=
  match t with
  | Var x a => occurs l x a
  | s @ u =>
      built_to_obey g l s && built_to_obey g l u && is_operator s &&
      (if headed_in (guarded g) s
       then made_of (allowed g) (fun x a => headed_in (guarded g) l && occurs l x a) u
       else true)
  | Lam _ _ => false
  | _ => true
  end.

Definition keeps_guard (g : guard) (r : rule) : bool :=
  keeps_within (allowed g) r && negb (is_operator (lhs r)) && built_to_obey g (lhs r) (rhs r).

Lemma headed_in_elim set t : headed_in set t = true -> exists f a, head t = Sym f a /\ set f = true.
Proof. unfold headed_in. destruct (head t); try discriminate. eauto. Qed.

Lemma instance_spine gamma t f a : head t = Sym f a ->
  head (instantiate gamma t) = head t /\ type_of (instantiate gamma t) = type_of t.
Proof.
  induction t as [| | | s IH u _ |]; try discriminate; [easy |].
  intros [symbol type]%IH. split; [exact symbol |].
  unfold instantiate in *. simpl. now rewrite type.
Qed.

Section Occurrences.
  Variable rules : list rule.

  (** Each defined symbol of the term is in the set. *)
  Fixpoint within (set : symbol_set) (t : term) : Prop :=
    match t with
    | Sym f _ => defined rules t -> set f = true
    | s @ u => within set s /\ within set u
    | Lam _ body => within set body
    | _ => True
    end.

  (** The term is first order, and the guard holds at each of its calls. *)
  Fixpoint obeys (g : guard) (t : term) : Prop :=
    match t with
    | s @ u =>
        obeys g s /\ obeys g u /\ is_operator s = true /\
        (headed_in (guarded g) s = true -> within (allowed g) u)
    | Lam _ _ => False
    | _ => True
    end.

  Lemma within_head set t f a : within set t -> head t = Sym f a -> defined rules t -> set f = true.
  Proof.
    induction t as [| | | s IH u _ |]; try discriminate; [now intros ? [= <- <-] |].
    intros [function _]. now apply IH.
  Qed.

  Lemma within_open set v body : within set v ->
    forall d, within set body -> within set (replace (opening_leaf v) d body).
  Proof.
    intros argument. induction body as [| | i a | |]; intros d; simpl; intuition.
    now destruct (Nat.eqb i d).
  Qed.

  Section Instance.
    Variable gamma : N -> type -> term.
    Let instance := replace (instance_leaf gamma).

    Lemma within_image set x a t : forall d,
      occurs t x a = true -> within set (instance d t) -> within set (gamma x a).
    Proof.
      induction t as [| y b | | s IHs u IHu | c body IH]; intros d; cbn [occurs];
        try discriminate; [| | apply IH].
      - destruct (type_eq b a) as [-> |]; [now intros ->%N.eqb_eq | discriminate].
      - intros [left | right]%Bool.orb_prop []; eauto.
    Qed.

    Lemma within_instance set known t :
      (forall x a, known x a = true -> within set (gamma x a)) ->
      forall d, made_of set known t = true -> within set (instance d t).
    Proof.
      intros images.
      induction t as [| x a | | s IHs u IHu |]; intros d; simpl;
        [auto | apply images | easy | | auto].
      intros []%andb_prop. auto.
    Qed.

    Lemma obeys_image g x a t :
      occurs t x a = true -> obeys g (instance 0 t) -> obeys g (gamma x a).
    Proof.
      induction t as [| y b | | s IHs u IHu |]; cbn [occurs]; try easy.
      - destruct (type_eq b a) as [-> |]; [now intros ->%N.eqb_eq | discriminate].
      - intros [left | right]%Bool.orb_prop (? & ? & _); auto.
    Qed.

    Lemma headed_instance set t : headed_in set t = true -> headed_in set (instance 0 t) = true.
    Proof.
      intros (f & a & symbol & member)%headed_in_elim. unfold headed_in.
      now rewrite (proj1 (instance_spine gamma t f a symbol) : head (instance 0 t) = _), symbol.
    Qed.

    Lemma guarded_image g x a t : headed_in (guarded g) t = true -> occurs t x a = true ->
      obeys g (instance 0 t) -> within (allowed g) (gamma x a).
    Proof.
      induction t as [| | | s IH u _ |]; try discriminate.
      intros is_guarded [left | right]%Bool.orb_prop (function & _ & _ & argument); [auto |].
      now apply (within_image _ x a u 0 right), argument, (headed_instance _ s).
    Qed.

    Lemma obeys_instance g l t :
      obeys g (instance 0 l) -> built_to_obey g l t = true -> obeys g (instance 0 t).
    Proof.
      intros redex. induction t as [| x a | | s IHs u IHu |]; try easy.
      - intros known. exact (obeys_image g x a l known redex).
      - intros [[[? ?]%andb_prop operator]%andb_prop argument]%andb_prop.
        assert (head (instance 0 s) = head s /\ type_of (instance 0 s) = type_of s) as [same type].
        { unfold is_operator in operator. destruct (head s) eqn:symbol in operator; try easy.
          exact (instance_spine gamma s _ _ symbol). }
        cbn [instance replace obeys]. fold instance. unfold is_operator, headed_in at 1.
        rewrite same, type. repeat split; auto.
        intros is_guarded. rewrite (is_guarded : headed_in _ s = true) in argument.
        revert argument. apply within_instance. intros x a []%andb_prop. eauto using guarded_image.
    Qed.
  End Instance.

  Lemma redex_head set r gamma : In r rules -> headed_in (fun _ => true) (lhs r) = true ->
    within set (instantiate gamma (lhs r)) -> headed_in set (lhs r) = true.
  Proof.
    intros listed (f & a & symbol & _)%headed_in_elim inside. unfold headed_in. rewrite symbol.
    destruct (instance_spine gamma _ f a symbol) as [same _].
    apply (within_head set _ f a inside); [congruence | now exists r].
  Qed.

  Variables (ready : term -> Prop) (used : list (rule * N)).
  Hypothesis listed : incl (rules_of used) rules.

  Theorem step_within set w t u : (forall r, In r (rules_of used) -> keeps_within set r = true) ->
    step_on ready used w t u -> within set t -> within set u.
  Proof.
    intros closed. induction 1 as [r w gamma is_used%in_rules_of | | |]; simpl; try tauto.
    - intros inside. destruct (andb_prop _ _ (closed r is_used)) as [symbol right].
      rewrite (redex_head set r gamma) in right by auto. revert right. apply within_instance.
      intros x a known. exact (within_image gamma set x a _ _ known inside).
    - intros []. now apply within_open.
  Qed.

  Theorem step_obeys g w t u : (forall r, In r (rules_of used) -> keeps_guard g r = true) ->
    step_on ready used w t u -> obeys g t ->
    obeys g u /\ (is_operator t = true -> head u = head t /\ type_of u = type_of t).
  Proof.
    intros kept.
    induction 1 as [r w gamma is_used%in_rules_of | | w s s' t _ IH | w s t t' inner IH].
    - intros redex.
      destruct (andb_prop _ _ (kept r is_used)) as [[[symbol _]%andb_prop base]%andb_prop built].
      split; [now apply (obeys_instance gamma g (lhs r)) |].
      destruct (headed_in_elim _ _ symbol) as (f & a & [same type]%(instance_spine gamma) & _).
      unfold is_operator in *. rewrite same, type. intros operator. now rewrite operator in base.
    - now intros [].
    - intros ([function spine]%IH & argument & operator & inside).
      destruct (spine operator) as [same type]. unfold is_operator, headed_in in *.
      cbn [obeys head type_of]. unfold is_operator, headed_in. now rewrite same, type.
    - intros (function & [argument _]%IH & operator & inside). repeat split; try assumption.
      intros is_guarded. refine (step_within _ w t t' _ inner (inside is_guarded)).
      now intros r [[]%andb_prop]%kept%andb_prop.
  Qed.

  Lemma constructor_within set d : ~ defined rules d -> call_on_open_data rules d ->
    within set (head d).
  Proof. induction 2; simpl; auto. Qed.

  Lemma data_within set d : call_on_open_data rules d -> within set (head d) -> within set d.
  Proof.
    induction 1 as [| | s d _ IHs on_d IHd undefined]; simpl; auto using constructor_within.
  Qed.

  Lemma data_obeys g t : call_on_open_data rules t -> well_typed t -> obeys g t.
  Proof.
    assert (operator : forall s u b,
      call_on_open_data rules s -> typed nil (s @ u) b -> is_operator s = true /\ well_typed s).
    { intros s u b on_s typing. inversion typing as [| | | ? ? a ? function |]; subst.
      split; [| now exists (a --> b)]. unfold is_operator. rewrite (typed_type_of function).
      clear - on_s. now induction on_s. }
    induction 1 as [| s x sort on_s IHs | s d on_s IHs on_d IHd undefined [sort base]];
      intros [b typing]; [exact I | ..]; destruct (operator _ _ _ on_s typing); simpl; auto.
    repeat split; [auto | apply IHd; now exists (Base sort) | assumption |].
    intros _. apply data_within; [assumption | now apply constructor_within].
  Qed.
End Occurrences.
