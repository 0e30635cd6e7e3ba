(** A rule's obligation in the exact model computes to the lemma that a certificate states. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Shapes Polynomials Laws Tactics.
From CbvCert Require Import Formulas ExactModel Outcomes.
Local Open Scope N_scope.

(** * First-order terms *)

Definition is_base (a : type) : bool := match a with Base _ => true | _ => false end.
Definition is_free (t : term) : bool := match t with Var _ _ => true | _ => false end.

(** [t] has type [a], and applies a symbol to variables and such calls, of base type. *)
Fixpoint is_call (t : term) (a : type) : bool :=
  match t with
  | Sym _ b => same_type b a
  | s @ u =>
      let b := type_of u in is_base b && (is_call s (b --> a) && (is_free u || is_call u b))
  | _ => false
  end.

Lemma call_typed t : forall a, is_call t a = true -> typed nil t a /\ exists f b, head t = Sym f b.
Proof.
  induction t as [f b | | | s IHs u IHu |]; try discriminate; intros a.
  - intros ->%same_type_eq. split; [constructor | now exists f, a].
  - intros [_ [[function symbol]%IHs argument]%andb_prop]%andb_prop. split; [| exact symbol].
    apply (typed_app _ _ _ _ _ function).
    apply Bool.orb_prop in argument as [| []%IHu]; [| assumption]. now destruct u; try constructor.
Qed.

Lemma call_instance {t a} gamma : is_call t a = true -> head (instantiate gamma t) = head t.
Proof. intros (_ & f & b & symbol)%call_typed. rewrite symbol. now apply head_instantiate. Qed.

(** * Quantifiers *)

(** For all sizes with these components, with a quantifier for each. *)
Fixpoint for_sizes (os : list ordering) (P : list N -> Prop) : Prop :=
  match os with nil => P nil | _ :: os => forall x, for_sizes os (fun xs => P (x :: xs)) end.

Lemma for_sizes_elim os : forall P xs, for_sizes os P -> length xs = length os -> P xs.
Proof.
  induction os as [| o os IH]; intros P [| x xs] all same; try easy.
  exact (IH _ xs (all x) (eq_add_S _ _ same)).
Qed.

(** For all results that keep the promises. A plain component is as large as it may be. *)
Fixpoint for_results given (os : list ordering) promises (P : list N -> Prop) : Prop :=
  match os, promises with
  | o :: os, p :: promises =>
      let next x := for_results given os promises (fun xs => P (x :: xs)) in
      match p, o with
      | Unspecified, _ => forall open, next open
      | AtMost e, Exact => forall open, next (min open (value_at given e))
      | AtMost e, Plain | Exactly e, _ => next (value_at given e)
      end
  | _, _ => P nil
  end.

Lemma for_results_elim {inputs large given} : stands_for inputs large given ->
  forall promises size, Forall2 (keeps given) promises size ->
  forall os P, promises_respect inputs os promises = true -> for_results large os promises P ->
  exists result, stands_for os result size /\ P result.
Proof.
  intros related. induction 1 as [| p x promises size kept _ IH]; intros [| o os] P; try easy.
  - exists nil. now split; [constructor |].
  - intros [respected rest]%andb_prop all.
    assert (exists y,
      stands_for_number o y x /\ for_results large os promises (fun ys => P (y :: ys)))
      as (y & first & later).
    { destruct p as [e | e |], o; try discriminate; cbn in kept, all.
      - exists (value_at large e). now split; [rewrite kept; apply (respects_exact related) |].
      - eexists. split; [| exact (all x)].
        apply N.min_l, (N.le_trans _ _ _ kept), (respects_plain related), respected.
      - eexists. split; [| exact all].
        apply (N.le_trans _ _ _ kept), (respects_plain related), respected.
      - now exists x.
      - exists x. now split; [apply N.le_refl |]. }
    destruct (IH os _ rest later) as (ys & ? & ?). exists (y :: ys). now split; [constructor |].
Qed.

(** What the promises ask of the size of the right-hand side. An equation is two inequalities. *)
Fixpoint promised (given : list N) (promises : list promise) (size : list N) : list Prop :=
  match promises, size with
  | p :: promises, x :: size =>
      let rest := promised given promises size in
      match p with
      | Exactly e => (x <= value_at given e) :: (value_at given e <= x) :: rest
      | AtMost e => (x <= value_at given e) :: rest
      | Unspecified => rest
      end
  | _, _ => nil
  end.

Lemma promised_kept inputs given {os result size} : stands_for os result size -> forall promises,
  promises_respect inputs os promises = true -> all_of (promised given promises result) ->
  Forall2 (keeps given) promises size.
Proof.
  induction 1 as [| o y x os result size first _ IH]; intros [| p promises]; try easy.
  intros [respected rest]%andb_prop. cbn [promised].
  destruct p, o; try discriminate; cbn in first; subst; rewrite ?all_of_cons; intros claims;
    (constructor; [cbn | now apply IH]); try easy.
  - now apply N.le_antisymm.
  - now apply (N.le_trans _ _ _ first).
Qed.

Lemma costs_covered {os xs ys} : stands_for os xs ys -> forall es,
  forallb (respects_order os Plain) es = true ->
  total (map (value_at ys) es) <= total (map (value_at xs) es).
Proof.
  intros related. induction es as [| e es IH]; [easy |]. intros [first rest]%andb_prop.
  cbn [map]. rewrite !total_cons. apply N.add_le_mono; [now apply (respects_plain related) | auto].
Qed.

Lemma potentials_covered {os xs ys} : stands_for os xs ys -> forall es,
  forallb (respects_order os Exact) es = true -> map (value_at xs) es = map (value_at ys) es.
Proof.
  intros related es all. apply map_ext_in. intros e listed.
  now apply (respects_exact related), (proj1 (forallb_forall _ _) all).
Qed.

(** The size of each variable of a rule. *)
Definition bindings := list (term * list N).

Fixpoint bound_to (rho : bindings) (v : term) : option (list N) :=
  match rho with
  | nil => None
  | (x, size) :: rho => if same_leaf x v then Some size else bound_to rho v
  end.

Section Obligations.
  Variable J : exact_interpretation.

  (** For all sizes of the variables in the arguments of [t], with the sizes of those arguments. *)
  Fixpoint for_patterns (t : term) (rho : bindings) (P : bindings -> list N -> Prop) : Prop :=
    match t with
    | s @ u => for_patterns s rho (fun rho given =>
        if is_free u then
          match bound_to rho u with
          | Some size => P rho (given ++ size)
          | None =>
              for_sizes (orderings J (type_of u)) (fun size => P ((u, size) :: rho) (given ++ size))
          end
        else for_patterns u rho (fun rho inner =>
          P rho (given ++ stuck_size (entry_of J (head u)) inner)))
    | _ => P rho nil
    end.

  (** A claim about the costs of some calls, the potentials that they leave, and sizes. *)
  Let claim := list N -> list N -> list N -> Prop.

  Definition for_result (arguments : claim -> Prop) (rho : bindings) (t : term) (P : claim) :=
    if is_free t then match bound_to rho t with Some size => P nil nil size | None => False end
    else arguments (fun spent stored given =>
      let e := entry_of J (head t) in
      for_results given (orderings J (type_of t)) (promises_of e) (fun size =>
        P (spent ++ cost_at e given) (stored ++ potential_at e size) size)).

  (** For all results of the calls in the arguments of [t]. *)
  Fixpoint for_arguments (rho : bindings) (t : term) (P : claim) : Prop :=
    match t with
    | s @ u => for_arguments rho s (fun spent stored given =>
        for_result (for_arguments rho u) rho u (fun more_spent more_stored size =>
          P (spent ++ more_spent) (stored ++ more_stored) (given ++ size)))
    | _ => P nil nil nil
    end.

  Definition exact_obligation (weighted : rule * N) : Prop :=
    let (r, w) := weighted in
    let a := type_of (rhs r) in
    let e := entry_of J (head (lhs r)) in
    if (is_base a && (is_call (lhs r) a && (is_free (rhs r) || is_call (rhs r) a)))%bool then
      for_patterns (lhs r) nil (fun rho given =>
        for_result (for_arguments rho (rhs r)) rho (rhs r) (fun spent stored size =>
          let available := total (cost_at e given ++ stored) in
          let needed := total (spent ++ potential_at e size) in
          all_of (lowers w available needed :: promised given (promises_of e) size)))
    else False.
End Obligations.
