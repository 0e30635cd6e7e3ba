(** The exact model: entries that promise a size or leave it open, and the sizes of normal forms. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Typing Shapes Formulas.
Local Open Scope N_scope.

(** What an entry says of one component of its symbol's result. *)
Inductive promise := Exactly (e : formula) | AtMost (e : formula) | Unspecified.

(** The costs and the promises are about the components of the arguments, and the potentials about
    those of the result. There is at most one cost and one potential. *)
Record exact_entry := ExactEntry {
  symbol_of : term;
  is_constructor : bool;
  charges_of : list formula;
  promises_of : list promise;
  potentials_of : list formula }.

Definition Cost (e : formula) : list formula := e :: nil.
Definition NoCost : list formula := nil.
Definition Potential (e : formula) : list formula := e :: nil.
Definition NoPotential : list formula := nil.

Definition exact_constructor (f : term) (size : list promise) : exact_entry :=
  ExactEntry f true NoCost size NoPotential.

Definition exact_function (f : term) cost (size : list promise) potential : exact_entry :=
  ExactEntry f false cost size potential.

(** The key lists, for each sort, how each component of its size is ordered. *)
Record exact_interpretation :=
  InterpretExactly { exact_key : list (list ordering); exact_entries : list exact_entry }.

(** The component of a call that is stuck. *)
Definition stuck_at (given : list N) (p : promise) : N :=
  match p with Exactly e | AtMost e => value_at given e | Unspecified => 0 end.

Definition stuck_size (e : exact_entry) (given : list N) := map (stuck_at given) (promises_of e).
Definition cost_at (e : exact_entry) (given : list N) := map (value_at given) (charges_of e).
Definition potential_at (e : exact_entry) (size : list N) := map (value_at size) (potentials_of e).

Definition keeps (given : list N) (p : promise) (x : N) : Prop :=
  match p with
  | Exactly e => x = value_at given e
  | AtMost e => x <= value_at given e
  | Unspecified => True
  end.

Definition keeps_promises (e : exact_entry) (given size : list N) : Prop :=
  Forall2 (keeps given) (promises_of e) size.

Lemma stuck_keeps_promises e given : keeps_promises e given (stuck_size e given).
Proof.
  unfold keeps_promises, stuck_size.
  induction (promises_of e) as [| [] ? IH]; constructor; simpl; auto using N.le_refl.
Qed.

(** Whether both are the same symbol, or both the same variable. *)
Definition same_leaf (t u : term) : bool :=
  match t, u with
  | Sym m a, Sym n b | Var m a, Var n b => if m =? n then same_type a b else false
  | _, _ => false
  end.

Lemma same_type_eq a : forall b, same_type a b = true -> a = b.
Proof.
  induction a as [m | a1 IH1 a2 IH2]; intros [n | b1 b2]; try discriminate; simpl.
  - now intros ->%N.eqb_eq.
  - now intros [->%IH1 ->%IH2]%andb_prop.
Qed.

Lemma same_leaf_eq t u : same_leaf t u = true -> t = u.
Proof.
  destruct t as [m a | m a | | |], u as [n b | n b | | |]; try discriminate; simpl;
    destruct (N.eqb_spec m n) as [-> |]; try discriminate; now intros ->%same_type_eq.
Qed.

Fixpoint final_sort (a : type) : N := match a with Base sort => sort | _ --> b => final_sort b end.

Section Model.
  Variable J : exact_interpretation.

  Definition orderings (a : type) : list ordering :=
    nth (N.to_nat (final_sort a)) (exact_key J) nil.

  Fixpoint parameter_orderings (a : type) : list ordering :=
    match a with Base _ => nil | a --> b => orderings a ++ parameter_orderings b end.

  Definition zero_promise (o : ordering) : promise :=
    match o with Exact => Exactly 0 | Plain => AtMost 0 end.

  (** Whatever has no entry is a constructor of size 0. *)
  Definition blank_entry (f : term) : exact_entry :=
    exact_constructor f (map zero_promise (orderings (type_of f))).

  Definition entry_of (f : term) : exact_entry :=
    match f, find (fun e => same_leaf (symbol_of e) f) (exact_entries J) with
    | Sym _ _, Some e => e
    | _, _ => blank_entry f
    end.

  Lemma entry_of_cases (P : exact_entry -> Prop) f :
    Forall P (exact_entries J) -> P (blank_entry f) -> P (entry_of f).
  Proof.
    intros all blank. unfold entry_of.
    destruct f; try easy. destruct (find _ _) as [e |] eqn:found; [| exact blank].
    apply find_some in found as [listed _]. exact (proj1 (Forall_forall _ _) all e listed).
  Qed.

  Lemma symbol_of_entry f : symbol_of (entry_of f) = f.
  Proof.
    unfold entry_of. destruct f; try easy. destruct (find _ _) as [e |] eqn:found; [| easy].
    now apply find_some in found as [_ same%same_leaf_eq].
  Qed.

  (** The sizes of a term's arguments, one after another, if they are normal forms. *)
  Fixpoint argument_sizes (t : term) : list N :=
    match t with
    | s @ u => argument_sizes s ++ stuck_size (entry_of (head u)) (argument_sizes u)
    | _ => nil
    end.

  (** The size of a normal form. *)
  Definition normal_size (t : term) : list N := stuck_size (entry_of (head t)) (argument_sizes t).

  (** * What an entry may say *)

  Fixpoint promises_respect (given os : list ordering) (promises : list promise) : bool :=
    match os, promises with
    | nil, nil => true
    | o :: os, p :: promises =>
        match p, o with
        | Exactly e, Exact => respects_order given Exact e
        | Exactly _, Plain => false
        | AtMost e, _ => respects_order given Plain e
        | Unspecified, _ => true
        end && promises_respect given os promises
    | _, _ => false
    end.

  (** Nothing exact depends on an upper bound, and all else is monotone in upper bounds. *)
  Definition disciplined (e : exact_entry) : bool :=
    let a := type_of (symbol_of e) in
    promises_respect (parameter_orderings a) (orderings a) (promises_of e) &&
    (forallb (respects_order (parameter_orderings a) Plain) (charges_of e) &&
     forallb (respects_order (orderings a) Exact) (potentials_of e)).

  (** A call that is stuck is its own result, so its cost must cover its own potential. *)
  Definition affordable (e : exact_entry) : Prop :=
    match potentials_of e with
    | nil => True
    | _ => forall given, total (potential_at e (stuck_size e given)) <= total (cost_at e given)
    end.

  Definition sound_entry (e : exact_entry) : Prop := if disciplined e then affordable e else False.

  Hypothesis sound : Forall sound_entry (exact_entries J).

  Lemma entry_is_sound f : disciplined (entry_of f) = true /\ affordable (entry_of f).
  Proof.
    apply entry_of_cases.
    - revert sound. apply Forall_impl. intros e. unfold sound_entry. now case (disciplined e).
    - split; [| exact I]. unfold disciplined. cbn. rewrite Bool.andb_true_r.
      now induction (orderings (type_of f)) as [| []].
  Qed.

  Lemma stuck_call_affords f given :
    total (potential_at (entry_of f) (stuck_size (entry_of f) given)) <=
    total (cost_at (entry_of f) given).
  Proof.
    destruct (entry_is_sound f) as [_ affords]. revert affords. unfold affordable, potential_at.
    destruct (potentials_of _); [intros _; apply N.le_0_l | auto].
  Qed.

  Lemma orderings_of_head {binders t a} :
    typed binders t a -> orderings (type_of (head t)) = orderings a.
  Proof.
    induction 1 as [| | | | ? ? ? ? inner]; try easy. cbn. now rewrite (typed_type_of inner).
  Qed.

  Lemma normal_size_length {t a} : typed nil t a -> length (normal_size t) = length (orderings a).
  Proof.
    intros <-%orderings_of_head. destruct (entry_is_sound (head t)) as [[fits _]%andb_prop _].
    unfold normal_size, stuck_size. rewrite symbol_of_entry in fits.
    revert fits. generalize (promises_of (entry_of (head t))).
    induction (orderings (type_of (head t))) as [| o os IH]; intros [| p promises]; try easy.
    intros [_ rest%IH]%andb_prop. exact (f_equal S rest).
  Qed.
End Model.
