(** From the cost number to a polynomial in the number of symbols of a basic term. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Typing Shapes Model Monotonicity Substitution Values Soundness.
Local Open Scope N_scope.

Fixpoint first_order (a : type) : bool :=
  match a with Base _ => true | Base _ --> b => first_order b | _ => false end.

(** The element that is [v] everywhere. *)
Fixpoint filled (v : N) (s : shape) : space s :=
  match s with
  | Unit => tt
  | Num => v
  | Pair a b => (filled v a, filled v b)
  | _ ~> b => fun _ => filled v b
  end.

Lemma filled_monotone v s : monotone s (filled v s).
Proof. unfold monotone. induction s; simpl; auto using N.le_refl. Qed.

(** Where [joins] says so, a component and the next count as their maximum. *)
Fixpoint joined (joins : list bool) (l : list N) : list N :=
  match joins, l with
  | true :: joins, x :: y :: rest => joined joins (N.max x y :: rest)
  | false :: joins, x :: rest => x :: joined joins rest
  | _, _ => l
  end.

Lemma total_small v x rest : total (x :: rest) <= v -> x <= v /\ total rest <= v.
Proof.
  rewrite total_cons. split; (eapply N.le_trans; [| eassumption]); [| rewrite N.add_comm];
    apply N.le_add_r.
Qed.

Lemma joined_small v joins : forall l, total (joined joins l) <= v -> Forall (fun x => x <= v) l.
Proof.
  assert (plain : forall l, total l <= v -> Forall (fun x => x <= v) l).
  { induction l; [constructor |]. intros []%total_small. auto. }
  induction joins as [| [] joins IH]; intros l; [apply plain | |].
  - destruct l as [| x [| y rest]]; try apply plain. intros small%IH.
    inversion small as [| ? ? both]. apply N.max_lub_iff in both as []. auto.
  - destruct l; [apply plain |]. intros []%total_small. auto.
Qed.

Lemma joined_zero joins : forall k, total (joined joins (components k (zero _))) = 0.
Proof.
  assert (plain : forall k, total (components k (zero _)) = 0).
  { induction k; [reflexivity |]. cbn [components]. now rewrite total_cons. }
  induction joins as [| [] joins IH]; intros k; [apply plain | |].
  - destruct k as [| [| k]]; try reflexivity. apply (IH (S k)).
  - destruct k as [| k]; [reflexivity |]. cbn [components joined]. rewrite total_cons. apply IH.
Qed.

Lemma filled_above v k : forall x,
  Forall (fun y => y <= v) (components k x) -> above (numbers k) (filled v _) x.
Proof. induction k as [| k IH]; intros x; [easy |]. inversion 1. split; [easy | now apply IH]. Qed.

Section Runtime.
  Variable J : interpretation.
  (** For each sort, the components that are joined. *)
  Variable joins : list (list bool).
  Variables increment factor degree : N.
  Let K := key J.

  (** The summands of the norm of a size. *)
  Definition norm (sort : N) (x : space (numbers (K sort))) : list N :=
    joined (nth (N.to_nat sort) joins nil) (components (K sort) x).

  (** The norm of the result is at most [increment] and the norms of the arguments. *)
  Fixpoint additive (a : type) (earlier : list N) : space (sizes K a) -> Prop :=
    match a with
    | Base sort => fun x => total (norm sort x) <= total (increment :: earlier)
    | a --> b =>
        match a with
        | Base sort => fun f => for_all (numbers (K sort)) (fun x =>
            additive b (earlier ++ norm sort x) (call (numbers (K sort)) _ f x))
        | _ => fun _ => True
        end
    end.

  (** The cost of each stage, when every component of every argument is [v]. *)
  Fixpoint costs_at (v : N) (a : type) : space (costs K a) -> list N :=
    match a with
    | Base _ => fun c => fst c :: nil
    | a --> b => fun c =>
        fst c :: costs_at v b (call (arguments K a) (costs K b) (snd c) (filled v _))
    end.

  Fixpoint paid_at (v : N) (free : nat) (a : type) : space (paid K free a) -> list N :=
    match free, a with
    | O, _ => costs_at v a
    | S free, a --> b => fun p => paid_at v free b (call (arguments K a) _ p (filled v _))
    | S _, Base _ => fun _ => nil
    end.

  (** A first-order constructor is additive, and a first-order defined symbol is cheap enough. *)
  Definition polynomial_meaning (a : type) (m : meaning K a) : Prop :=
    if first_order a then
      match least_rule m with
      | None => additive a nil (size_functions m)
      | Some _ => forall n,
          total (paid_at (increment * n) _ a (paid_costs m)) <= factor * (n + 1) ^ degree
      end
    else True.

  Definition polynomial_entry (e : entry K) : Prop := polynomial_meaning _ (entry_meaning e).

  Lemma for_all_intro s : forall P : space s -> Prop, (forall x, P x) -> for_all s P.
  Proof. induction s; simpl; auto. Qed.

  Lemma zero_additive a : forall earlier, additive a earlier (zero _).
  Proof.
    induction a as [sort | [sort | ? ?] _ b IH]; intros earlier; [| | exact I].
    - cbn [additive sizes]. unfold norm. rewrite joined_zero. apply N.le_0_l.
    - apply for_all_intro. intros x. rewrite (call_zero (numbers (K sort)) (sizes K b)). apply IH.
  Qed.

  Lemma total_paid v free : forall a p,
    total (costs_at v a (pad K free a p)) = total (paid_at v free a p).
  Proof.
    induction free as [| free IH]; intros [sort | a b] p; try reflexivity.
    cbn [pad costs_at paid_at fst snd]. rewrite total_cons, call_abstract. apply IH.
  Qed.

  Lemma nothing_paid v a : forall free p, (parameters a < free)%nat -> paid_at v free a p = nil.
  Proof.
    induction a as [| a _ b IH]; intros [| free] p less; try now inversion less.
    now apply IH, Nat.succ_lt_mono.
  Qed.

  Lemma costs_at_above v a : forall c d,
    above (costs K a) c d -> total (costs_at v a d) <= total (costs_at v a c).
  Proof.
    induction a as [| a _ b IH]; intros c d [number function]; [exact number |].
    cbn [costs_at]. rewrite !total_cons. apply N.add_le_mono; [exact number |].
    apply IH, (call_above (arguments K a) (costs K b)); [exact function | apply filled_monotone ..].
  Qed.

  Lemma costs_at_add v a extra (c : space (costs K a)) :
    total (costs_at v a (extra + fst c, snd c)) = extra + total (costs_at v a c).
  Proof. destruct a; cbn [costs_at fst snd]; now rewrite !total_cons, N.add_assoc. Qed.

  Variable rules : list rule.
  Hypothesis premises : compatible rules J.
  Hypothesis polynomial_entries : Forall polynomial_entry (entries J).

  Lemma lookup_polynomial f a : polynomial_meaning a (lookup J f a).
  Proof.
    apply (lookup_cases J polynomial_meaning).
    - unfold polynomial_meaning. destruct (first_order a); [apply zero_additive | exact I].
    - intros e listed%nth_error_In. now apply (proj1 (Forall_forall _ _) polynomial_entries).
  Qed.

  Lemma symbol_tuple f a :
    tuple J (Sym f a) a = (size_functions (lookup J f a), pad K _ a (paid_costs (lookup J f a))).
  Proof.
    unfold tuple. rewrite interpret_sym. unfold symbol_costs, coerce. now rewrite !cast_same.
  Qed.

  Lemma data_argument s d b : typed nil (s @ d) b -> has_base_type d ->
    exists sort, type_of d = Base sort /\ typed nil s (Base sort --> b) /\ typed nil d (Base sort).
  Proof.
    intros typing [sort base]. inversion typing as [| | | ? ? a ? function argument |]; subst.
    exists sort. rewrite <- (typed_type_of base) at 1 2. now rewrite (typed_type_of argument).
  Qed.

  Lemma data_on_values t : call_on_data rules t -> call_on_values rules t.
  Proof.
    induction 1 as [| s d _ IHs _ IHd undefined]; constructor; [assumption |].
    constructor; [assumption |]. intros r listed same. destruct undefined. now exists r.
  Qed.

  Lemma data_additive t : call_on_data rules t -> forall a,
    ~ defined rules t -> typed nil t a -> first_order a = true ->
    exists earlier,
      additive a earlier (fst (tuple J t a)) /\
      total (increment :: earlier) <= increment * symbols t.
  Proof.
    induction 1 as [f c | s d _ IHs _ IHd data base]; intros a undefined typing order.
    - inversion typing; subst. exists nil. split; [| now rewrite N.mul_1_r].
      pose proof (lookup_polynomial f a) as met.
      pose proof (values_are_free _ _ premises f a) as free.
      unfold polynomial_meaning in met. unfold free_as_value in free. rewrite symbol_tuple.
      rewrite order in met. fold K in free. destruct (least_rule _); [| exact met].
      destruct free as (r & ? & ? & _), undefined. now exists r.
    - destruct (data_argument _ _ _ typing base) as (sort & type & function & argument).
      destruct (IHs _ undefined function order) as (earlier & rest & small_s).
      destruct (IHd _ data argument eq_refl) as (inner & last & small_d).
      exists (earlier ++ norm sort (fst (tuple J d (Base sort)))). split.
      + unfold tuple at 2. rewrite interpret_app, type.
        exact (for_all_elim _ _ rest _ (numbers_monotone _ _)).
      + rewrite app_comm_cons, total_app. cbn [symbols]. rewrite N.mul_add_distr_l.
        apply N.add_le_mono; [exact small_s | exact (N.le_trans _ _ _ last small_d)].
  Qed.

  Lemma call_costs n t : call_on_data rules t -> forall a,
    typed nil t a -> first_order a = true -> symbols t <= n ->
    total (costs_at (increment * n) a (snd (tuple J t a))) <= factor * (n + 1) ^ degree.
  Proof.
    induction 1 as [f c | s d _ IH on_data _ data base]; intros a typing order small.
    - inversion typing; subst. rewrite symbol_tuple. cbn [snd]. rewrite total_paid.
      pose proof (lookup_polynomial f a) as met.
      pose proof (values_are_free _ _ premises f a) as free.
      unfold polynomial_meaning in met. unfold free_as_value in free.
      rewrite order in met. fold K in free. destruct (least_rule _); [apply met |].
      rewrite nothing_paid; [apply N.le_0_l | exact free].
    - destruct (data_argument _ _ _ typing base) as (sort & type & function & argument).
      destruct (data_additive d on_data _ data argument eq_refl) as (inner & last & small_d).
      assert (symbols s <= n /\ symbols d <= n) as [in_s in_d].
      { split; (eapply N.le_trans; [| exact small]); simpl; [| rewrite N.add_comm];
          apply N.le_add_r. }
      eapply N.le_trans; [| exact (IH _ function order in_s)].
      unfold tuple at 1. rewrite interpret_app, type. fold (tuple J d (Base sort)).
      unfold apply_tuple. cbn [snd costs_at]. rewrite costs_at_add, total_cons.
      rewrite (value_tuple rules J premises d), N.add_0_r; [| assumption |].
      + apply N.add_le_mono_l, costs_at_above, (call_above (arguments K (Base sort)) (costs K a)).
        * apply (tuple_monotone J (entries_monotone _ _ premises) s (Base sort --> a)).
        * apply filled_monotone.
        * split; [apply numbers_monotone | exact I].
        * split; [eapply filled_above, joined_small | exact I]. apply (N.le_trans _ _ _ last).
          apply (N.le_trans _ _ _ small_d). now apply N.mul_le_mono_l.
      + constructor; [now apply data_on_values |].
        intros r listed same. destruct data. now exists r.
  Qed.

  Theorem polynomial_bounds_steps t n u :
    basic rules t -> steps rules n t u -> n <= factor * (symbols t + 1) ^ degree.
  Proof.
    intros (on_data & _ & sort & typing) reduction.
    apply (N.le_trans _ (cost J t)).
    - apply (cost_bounds_steps rules J premises t n u); [now exists (Base sort) | assumption].
    - unfold cost. rewrite (typed_type_of typing).
      exact (call_costs _ t on_data _ typing eq_refl (N.le_refl _)).
  Qed.
End Runtime.
