(** From the cost number to a polynomial in the number of symbols of a basic term. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Typing Shapes Model Monotonicity Substitution Values Soundness.
From CbvCert Require Import Norms Polynomials.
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

Lemma filled_above v k : forall x,
  Forall (fun y => y <= v) (components k x) -> above (numbers k) (filled v _) x.
Proof. induction k as [| k IH]; intros x; [easy |]. inversion 1. split; [easy | now apply IH]. Qed.

Section Runtime.
  Variable J : interpretation.
  (** If no component is fast, sizes grow linearly, and otherwise quadratically. *)
  Variables joins fast : flags.
  Variables increment factor degree : N.
  Let K := key J.

  (** The norm of the result is at most [increment] and the norms of the given arguments. *)
  Fixpoint additive (given result : norm) (a : type) (earlier : list N)
      : space (sizes K a) -> Prop :=
    match a with
    | Base sort =>
        fun x => total (result sort (components (K sort) x)) <= total (increment :: earlier)
    | a --> b =>
        match a with
        | Base sort => fun f => for_all (numbers (K sort)) (fun x =>
            additive given result b (earlier ++ given sort (components _ x))
              (call (numbers (K sort)) _ f x))
        | _ => fun _ => True
        end
    end.

  Let additive_slow a := additive (slow joins fast) (slow joins fast) a nil.
  Let additive_fast a := additive (feeding joins fast increment) (whole joins) a nil.

  (** No component of data with [n] symbols is larger. *)
  Definition largest (n : N) : N :=
    match fast with nil => increment * n | _ => (increment * n) ^ 2 end.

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
      | None =>
          match fast with
          | nil => additive_slow a (size_functions m)
          | _ => additive_slow a (size_functions m) /\ additive_fast a (size_functions m)
          end
      | Some _ => forall n,
          total (paid_at (largest n) _ a (paid_costs m)) <= factor * (n + 1) ^ degree
      end
    else True.

  Definition polynomial_entry (e : entry K) : Prop := polynomial_meaning _ (entry_meaning e).

  Lemma for_all_intro s : forall P : space s -> Prop, (forall x, P x) -> for_all s P.
  Proof. induction s; simpl; auto. Qed.

  Lemma zero_additive given result : (forall sort k, total (result sort (repeat 0 k)) = 0) ->
    forall a earlier, additive given result a earlier (zero _).
  Proof.
    intros vanishes. induction a as [sort | [sort | ? ?] _ b IH]; intros earlier; [| | exact I].
    - cbn [additive sizes]. rewrite components_zero, vanishes. apply N.le_0_l.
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
    - assert (additive_slow a (zero _) /\ additive_fast a (zero _)) as [? ?].
      { split; apply zero_additive; intros; unfold slow; rewrite ?masked_zero; apply joined_zero. }
      unfold polynomial_meaning. destruct (first_order a); [| exact I]. simpl. now case fast.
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

  Lemma constructor_additive f a : ~ defined rules (Sym f a) -> first_order a = true ->
    let size := fst (tuple J (Sym f a) a) in
    additive_slow a size /\ (fast <> nil -> additive_fast a size).
  Proof.
    intros undefined order. pose proof (lookup_polynomial f a) as met.
    pose proof (values_are_free _ _ premises f a) as free.
    unfold polynomial_meaning in met. unfold free_as_value in free. rewrite symbol_tuple.
    rewrite order in met. fold K in free. destruct (least_rule _).
    - destruct free as (r & ? & ? & _), undefined. now exists r.
    - revert met. case fast; now try intros ? ? [].
  Qed.

  Let data (d : term) (sort : N) : Prop :=
    call_on_data rules d /\ ~ defined rules d /\ typed nil d (Base sort).
  Let measured (by_norm : norm) (d : term) (sort : N) : N :=
    total (by_norm sort (components (K sort) (fst (tuple J d (Base sort))))).

  Lemma call_has_symbols t : call_on_data rules t -> exists more, symbols t = 1 + more.
  Proof.
    induction 1 as [| s d _ [more same]]; [now exists 0 |].
    exists (more + symbols d). cbn [symbols]. now rewrite same, N.add_assoc.
  Qed.

  (** The norm of data is at most [growth] of its symbols, if that keeps up with each argument. *)
  Lemma data_growth given result (growth : N -> N) :
    (forall f a, ~ defined rules (Sym f a) -> first_order a = true ->
       additive given result a nil (fst (tuple J (Sym f a) a))) ->
    increment <= growth 1 ->
    (forall n d sort, data d sort -> measured result d sort <= growth (symbols d) ->
       growth (1 + n) + measured given d sort <= growth (1 + n + symbols d)) ->
    forall d sort, data d sort -> measured result d sort <= growth (symbols d).
  Proof.
    intros constructors start keeps_up.
    assert (calls : forall t, call_on_data rules t -> forall a,
      ~ defined rules t -> typed nil t a -> first_order a = true ->
      exists earlier, additive given result a earlier (fst (tuple J t a)) /\
        total (increment :: earlier) <= growth (symbols t)).
    { induction 1 as [f c | s d on_s IHs on_d IHd is_data base]; intros a undefined typing order.
      - inversion typing; subst. exists nil. auto.
      - destruct (data_argument _ _ _ typing base) as (sort & type & function & argument).
        destruct (IHs _ undefined function order) as (earlier & rest & small_s).
        destruct (IHd _ is_data argument eq_refl) as (inner & last & small_d).
        exists (earlier ++ given sort (components _ (fst (tuple J d (Base sort))))). split.
        + unfold tuple at 2. rewrite interpret_app, type.
          exact (for_all_elim _ _ rest _ (numbers_monotone _ _)).
        + rewrite app_comm_cons, total_app. cbn [symbols].
          destruct (call_has_symbols s on_s) as [n count]. rewrite count in *.
          eapply N.le_trans; [apply N.add_le_mono_r, small_s |].
          apply keeps_up; [now repeat split | exact (N.le_trans _ _ _ last small_d)]. }
    intros d sort (on_data & undefined & typing).
    destruct (calls d on_data _ undefined typing eq_refl) as (earlier & last & small).
    exact (N.le_trans _ _ _ last small).
  Qed.

  Lemma data_slow : forall d sort,
    data d sort -> measured (slow joins fast) d sort <= increment * symbols d.
  Proof.
    apply (data_growth (slow joins fast) _ (N.mul increment)).
    - intros. now apply constructor_additive.
    - now rewrite N.mul_1_r.
    - intros n d sort _ small. rewrite (N.mul_add_distr_l _ (1 + n)). now apply N.add_le_mono_l.
  Qed.

  Lemma data_fast : fast <> nil -> forall d sort,
    data d sort -> measured (whole joins) d sort <= (increment * symbols d) ^ 2.
  Proof.
    intros has_fast.
    apply (data_growth (feeding joins fast increment) _ (fun n => (increment * n) ^ 2)).
    - intros. now apply constructor_additive.
    - generalize increment. intros c. destruct c as [| c _] using N.peano_ind; [easy |].
      rewrite <- N.add_1_r. by_coefficients.
    - intros n d sort is_data small. unfold measured, feeding. rewrite total_app.
      eapply N.le_trans.
      + apply N.add_le_mono_l, N.add_le_mono; [exact small |].
        apply N.mul_le_mono_l, (data_slow d sort is_data).
      + by_coefficients.
  Qed.

  Lemma data_small d sort n :
    data d sort -> symbols d <= n -> measured (whole joins) d sort <= largest n.
  Proof.
    intros is_data small%(N.mul_le_mono_l _ _ increment).
    generalize (data_slow d sort is_data) (fun has => data_fast has d sort is_data).
    unfold largest. case fast.
    - intros linear _. unfold measured, slow in linear.
      destruct (N.to_nat sort) in linear; exact (N.le_trans _ _ _ linear small).
    - intros ? ? _ quadratic. eapply N.le_trans; [now apply quadratic | now apply N.pow_le_mono_l].
  Qed.

  Lemma call_costs n t : call_on_data rules t -> forall a,
    typed nil t a -> first_order a = true -> symbols t <= n ->
    total (costs_at (largest n) a (snd (tuple J t a))) <= factor * (n + 1) ^ degree.
  Proof.
    induction 1 as [f c | s d _ IH on_data _ is_data base]; intros a typing order small.
    - inversion typing; subst. rewrite symbol_tuple. cbn [snd]. rewrite total_paid.
      pose proof (lookup_polynomial f a) as met.
      pose proof (values_are_free _ _ premises f a) as free.
      unfold polynomial_meaning in met. unfold free_as_value in free.
      rewrite order in met. fold K in free. destruct (least_rule _); [apply met |].
      rewrite nothing_paid; [apply N.le_0_l | exact free].
    - destruct (data_argument _ _ _ typing base) as (sort & type & function & argument).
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
        * split; [eapply filled_above, joined_small | exact I].
          apply (data_small d sort n); [now repeat split | exact in_d].
      + constructor; [now apply data_on_values |].
        intros r listed same. destruct is_data. now exists r.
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
