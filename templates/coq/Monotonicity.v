(** The interpretation of terms is compositional, as the paper defines it, and monotone. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Typing Shapes Model.
Local Open Scope N_scope.

Definition monotone_meaning {K a} (m : meaning K a) : Prop :=
  monotone _ (paid_costs m) /\ monotone _ (size_functions m).

Definition monotone_entry {K} (e : entry K) : Prop := monotone_meaning (entry_meaning e).

Lemma coerce_above D a b x y : above (D a) x y -> above (D b) (coerce D a b x) (coerce D a b y).
Proof.
  unfold coerce. destruct (type_eq a b) as [<- | different].
  - now rewrite !cast_same.
  - rewrite !cast_other by assumption. intros _. apply zero_monotone.
Qed.

Section Tuples.
  Variable K : N -> nat.

  Lemma pad_above free : forall a p q,
    above (paid K free a) p q -> above (costs K a) (pad K free a p) (pad K free a q).
  Proof.
    induction free as [| free IH]; intros a p q related; [exact related |].
    destruct a as [sort | a b]; split; try apply N.le_refl; [exact I |].
    apply (abstract_above (arguments K a) (costs K b)). intros x y ? ? ?.
    now apply IH, call_above.
  Qed.

  Lemma argument_above a (x y : space (tuples K a)) :
    above _ x y -> above (arguments K a) (fst x, snd (snd x)) (fst y, snd (snd y)).
  Proof. intros [size [_ function]]. now split. Qed.

  Lemma discount_above a free also_free x y : (free = true -> also_free = true) ->
    above _ x y -> above _ (discount K free a x) (discount K also_free a y).
  Proof.
    intros implied related.
    destruct also_free; [| destruct free; [now specialize (implied eq_refl) | easy]].
    destruct free; repeat split; apply related || apply N.le_0_l.
  Qed.

  (** The cost number is larger by at least [w], and nothing else is smaller. *)
  Definition greater (w : N) (a : type) (x y : space (tuples K a)) : Prop :=
    above _ x y /\ fst (snd y) + w <= fst (snd x).

  Lemma greater_zero a x y : above _ x y -> greater 0 a x y.
  Proof. intros related. split; [| rewrite N.add_0_r]; apply related. Qed.

  Lemma greater_between w a v x y z :
    above _ v x -> greater w a x y -> above _ y z -> greater w a v z.
  Proof.
    intros first [middle margin] last. split; [eauto using above_trans |].
    eapply N.le_trans; [apply N.add_le_mono_r, last |].
    eapply N.le_trans; [exact margin | apply first].
  Qed.

  (** The cost number of the function part and of the argument is passed on whole. *)
  Lemma apply_tuple_greater v w a b f g x y :
    greater v _ f g -> monotone _ x -> monotone _ y -> greater w _ x y ->
    greater (v + w) b (apply_tuple K a b f x) (apply_tuple K a b g y).
  Proof.
    intros [[size [number function]] by_v] mono_x mono_y [related by_w].
    destruct (call_above (arguments K a) (costs K b) _ _ _ _ function
      (argument_above _ _ _ mono_x) (argument_above _ _ _ mono_y) (argument_above _ _ _ related))
      as [stage rest].
    split; [split; [| split] |].
    - apply call_above; [exact size | apply mono_x | apply mono_y | apply related].
    - repeat apply N.add_le_mono; [exact number | apply related | exact stage].
    - exact rest.
    - cbn [apply_tuple fst snd]. rewrite N.add_shuffle0, N.add_shuffle1.
      apply N.add_le_mono; [apply N.add_le_mono |]; assumption.
  Qed.

  Lemma apply_tuple_above a b f g x y :
    above _ f g -> monotone _ x -> monotone _ y -> above _ x y ->
    above _ (apply_tuple K a b f x) (apply_tuple K a b g y).
  Proof. intros. apply (apply_tuple_greater 0 0); auto using greater_zero. Qed.

  (** The next [n] applications of a cost function cost 0. *)
  Fixpoint free_for (n : nat) (a : type) : space (cost_functions K a) -> Prop :=
    match n, a with
    | S n, a --> b => fun f => forall x,
        let result := call (arguments K a) (costs K b) f x in
        fst result = 0 /\ free_for n b (snd result)
    | _, _ => fun _ => True
    end.

  Lemma zero_free_for n : forall a, free_for n a (zero _).
  Proof.
    induction n as [| n IH]; intros [sort | a b]; try exact I.
    intros x. cbv zeta. rewrite (call_zero (arguments K a) (costs K b)). split; [easy | apply IH].
  Qed.

  Lemma pad_free_for n : forall a p,
    fst (pad K (S n) a p) = 0 /\ free_for n a (snd (pad K (S n) a p)).
  Proof.
    induction n as [| n IH]; intros [sort | a b] p; split; try easy.
    intros x. cbv zeta. change (snd (pad K (S (S n)) (a --> b) p)) with
      (abstract (arguments K a) (costs K b) (fun x => pad K (S n) b (call _ _ p x))).
    rewrite call_abstract. apply IH.
  Qed.
End Tuples.

Section Terms.
  Variable J : interpretation.
  Let K := key J.

  Definition symbol_costs (f : N) (a b : type) : space (costs K b) :=
    coerce (costs K) a b (pad K _ a (paid_costs (lookup J f a))).

  Lemma symbol_free_for f a b n : free_stages (lookup J f a) = S n ->
    fst (symbol_costs f a b) = 0 /\ free_for K n b (snd (symbol_costs f a b)).
  Proof.
    unfold symbol_costs, coerce. destruct (type_eq a b) as [<- | different].
    - rewrite cast_same. destruct (lookup J f a) as [? free cost ?]. simpl. intros ->.
      apply pad_free_for.
    - rewrite cast_other by assumption. split; [reflexivity | apply zero_free_for].
  Qed.

  Lemma spine_free_for f a rho t : forall b n,
    head t = Sym f a -> free_stages (lookup J f a) = (S (arity t) + n)%nat ->
    free_for K n b (snd (summands J t b rho)).
  Proof.
    induction t as [| | | s IH u _ |]; intros b n is_symbol stages; try discriminate.
    - injection is_symbol as -> ->. now apply symbol_free_for.
    - apply (IH (type_of u --> b) (S n) is_symbol). now rewrite <- plus_n_Sm.
  Qed.

  Lemma at_free_stage_elim t : at_free_stage J t = true ->
    exists f a n, head t = Sym f a /\ free_stages (lookup J f a) = (S (arity t) + n)%nat.
  Proof.
    unfold at_free_stage. destruct (head t) as [f a | | | |]; try discriminate.
    intros less%Nat.ltb_lt. exists f, a, (free_stages (lookup J f a) - S (arity t))%nat.
    now rewrite Nat.add_comm, Nat.sub_add.
  Qed.

  Lemma total_unless free summand :
    (free = true -> summand = 0) -> total (unless free summand) = summand.
  Proof. destruct free; simpl; intros is_zero; [now rewrite is_zero | reflexivity]. Qed.

  Lemma interpret_sym f a b rho :
    interpret J (Sym f a) b rho =
    discount K (waived J rho 0 (Sym f a)) b
      (coerce (sizes K) a b (size_functions (lookup J f a)), symbol_costs f a b).
  Proof.
    unfold interpret. cbn [summands size fst snd]. fold K (symbol_costs f a b).
    destruct (waived _ _ _ _); [reflexivity |]. cbn [discount].
    rewrite total_unless; [f_equal; symmetry; apply surjective_pairing |].
    intros (g & c & n & [= <- <-] & stages)%at_free_stage_elim.
    now apply (symbol_free_for f a b n).
  Qed.

  Lemma free_stage_costs_nothing s u b rho x : at_free_stage J (s @ u) = true ->
    fst (call (arguments K (type_of u)) (costs K b) (snd (summands J s (_ --> b) rho)) x) = 0.
  Proof.
    intros (f & a & n & is_symbol & stages)%at_free_stage_elim.
    apply (spine_free_for f a rho s (type_of u --> b) (S n) is_symbol). now rewrite <- plus_n_Sm.
  Qed.

  Lemma interpret_app s u b rho :
    interpret J (s @ u) b rho =
    discount K (waived J rho 0 (s @ u)) b
      (apply_tuple K (type_of u) b (interpret J s _ rho) (interpret J u _ rho)).
  Proof.
    unfold interpret, apply_tuple. cbn [summands size fst snd].
    destruct (waived _ _ _ _); [reflexivity |].
    rewrite !total_app, total_unless, N.add_assoc; [reflexivity | apply free_stage_costs_nothing].
  Qed.

  (** Applying an abstraction costs one step more than its body. *)
  Lemma interpret_beta c body a b rho x :
    call (arguments K a) (costs K b) (snd (snd (interpret J (Lam c body) (a --> b) rho))) x =
    let result := snd (interpret J body b (extend J a x rho)) in (1 + fst result, snd result).
  Proof.
    unfold interpret. cbn [summands fst snd]. now rewrite call_abstract, total_cons.
  Qed.

  Lemma interpret_lam_above c d t u a b rho sigma :
    (forall x y, monotone _ x -> monotone _ y -> above _ x y ->
       above _ (interpret J t b (extend J a x rho)) (interpret J u b (extend J a y sigma))) ->
    above _ (interpret J (Lam c t) (a --> b) rho) (interpret J (Lam d u) (a --> b) sigma).
  Proof.
    intros bodies. split; [| split].
    - apply (abstract_above (sizes K a) (sizes K b)). intros x y ? ? ?.
      apply (bodies (x, zero _) (y, zero _)); split; assumption || apply zero_monotone.
    - apply N.le_refl.
    - apply (above_over (arguments K a) (costs K b)). intros x y mono_x mono_y related.
      rewrite !interpret_beta. destruct (bodies x y mono_x mono_y related) as [_ [number function]].
      split; [exact (proj1 (N.add_le_mono_l _ _ 1) number) | exact function].
  Qed.

  (** The tuple that a valuation gives to a variable. *)
  Definition at_variable (rho : valuation J) (v : variable) (a : type) : space (tuples K a) :=
    (size_of J rho v a,
     (match v with Free x => total (summands_of J rho x a) | Index _ => 0 end,
      cost_function_of J rho v a)).

  Definition valuation_above (rho sigma : valuation J) : Prop :=
    forall v a, above _ (at_variable rho v a) (at_variable sigma v a).

  Definition monotone_valuation (rho : valuation J) : Prop := valuation_above rho rho.

  Definition waives_less (rho sigma : valuation J) : Prop :=
    forall d t, waived J rho d t = true -> waived J sigma d t = true.

  Lemma zero_valuation_monotone : monotone_valuation (zero_valuation J).
  Proof. intros [x | i] a; apply (zero_monotone (tuples K a)). Qed.

  Lemma extend_above a x y rho sigma :
    above _ x y -> valuation_above rho sigma ->
    valuation_above (extend J a x rho) (extend J a y sigma).
  Proof.
    intros [size function] related [z | [| i]] b.
    - apply (related (Free z)).
    - split; [| split]; [now apply coerce_above | apply N.le_refl | now apply coerce_above].
    - apply (related (Index i)).
  Qed.

  (** What holds of each entry and of the blank one holds of each symbol. *)
  Lemma lookup_cases (P : forall a, meaning K a -> Prop) f a :
    P a (free_meaning K a (zero _)) ->
    (forall e, nth_error (entries J) (N.to_nat f) = Some e -> P _ (entry_meaning e)) ->
    P a (lookup J f a).
  Proof.
    intros blank listed. unfold lookup. destruct (nth_error _ _) as [e |]; [| exact blank].
    destruct (type_eq (entry_type e) a) as [<- | different].
    - rewrite cast_same. now apply listed.
    - now rewrite cast_other.
  Qed.

  Hypothesis monotone_entries : Forall monotone_entry (entries J).

  Lemma lookup_monotone f a : monotone_meaning (lookup J f a).
  Proof.
    apply (lookup_cases (@monotone_meaning K)).
    - split; apply zero_monotone.
    - intros e listed%nth_error_In. now apply (proj1 (Forall_forall _ _) monotone_entries).
  Qed.

  Theorem interpret_above t : forall b rho sigma,
    monotone_valuation rho -> monotone_valuation sigma -> valuation_above rho sigma ->
    waives_less rho sigma -> above _ (interpret J t b rho) (interpret J t b sigma).
  Proof.
    induction t as [f a | x a | i a | s IHs u IHu | c body IH];
      intros b rho sigma mono_rho mono_sigma related less.
    - rewrite !interpret_sym. apply discount_above; [apply less |].
      destruct (lookup_monotone f a) as [cost size].
      split; apply coerce_above; [exact size | now apply pad_above].
    - apply (related (Free x)).
    - apply (related (Index i)).
    - rewrite !interpret_app. apply discount_above; [apply less |].
      apply apply_tuple_above; [apply IHs | apply IHu ..]; easy.
    - destruct b as [sort | a b]; [apply (zero_monotone (tuples K (Base sort))) |].
      apply interpret_lam_above. intros x y ? ? ?. apply IH; try now apply extend_above.
      intros d. apply less.
  Qed.

  Lemma interpret_monotone t b rho : monotone_valuation rho -> monotone _ (interpret J t b rho).
  Proof. intros. now apply interpret_above. Qed.
End Terms.
