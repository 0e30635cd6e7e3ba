(** The definitions are not vacuous: terms are well typed, take steps, and get stuck. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Strategies Typing Matching.

Module Example.
  Definition number := Base 0.
  Definition sequence := Base 1.

  Definition zero := Sym 0 number.
  Definition s := Sym 1 (number --> number).
  Definition add := Sym 2 (number --> number --> number).
  Definition pred := Sym 3 (number --> number).
  Definition empty := Sym 4 sequence.
  Definition push := Sym 5 (number --> sequence --> sequence).
  Definition map := Sym 6 ((number --> number) --> sequence --> sequence).

  Definition x := Var 0 number.
  Definition y := Var 1 number.
  Definition F := Var 2 (number --> number).
  Definition xs := Var 3 sequence.

  Definition add_zero := add @ x @ zero ==> x.
  Definition add_succ := add @ x @ (s @ y) ==> s @ (add @ x @ y).
  Definition pred_succ := pred @ (s @ x) ==> x.
  Definition map_empty := map @ F @ empty ==> empty.
  Definition map_push := map @ F @ (push @ x @ xs) ==> push @ (F @ x) @ (map @ F @ xs).
  Definition rules := add_zero :: add_succ :: pred_succ :: map_empty :: map_push :: nil.

  Fixpoint numeral (n : nat) : term := match n with O => zero | S n => s @ numeral n end.

  (** The substitution that maps variable [i] to the term at position [i], if the types agree. *)
  Definition images (terms : list term) (i : N) (a : type) : term :=
    let t := nth (N.to_nat i) terms zero in if has_type nil t a then t else Var i a.

  Lemma images_typed terms i a : typed nil (images terms i a) a.
  Proof.
    unfold images. destruct (has_type _ _ _) eqn:checked; [now apply has_type_typed | constructor].
  Qed.

  (** Shows that a concrete term is a value, or a call on values. *)
  Ltac on_values :=
    repeat first [apply value_lam | apply call_sym | apply call_app | apply value_call];
    intros r listed; repeat destruct listed as [<- | listed]; easy || (intros _; cbv; auto).

  Ltac rule_step r terms :=
    apply (step_rule rules r (images terms)); [simpl; tauto | apply images_typed | on_values].

  Definition sum := add @ (add @ numeral 2 @ numeral 3).

  Example sum_is_well_typed : well_typed sum.
  Proof. exists (number --> number). now apply has_type_typed. Qed.

  Example sum_takes_four_steps : steps rules 4 sum (add @ numeral 5).
  Proof.
    apply (steps_more _ 3 _ (add @ (s @ (add @ numeral 2 @ numeral 2)))).
    { apply step_argument. rule_step add_succ (numeral 2 :: numeral 2 :: nil). }
    apply (steps_more _ 2 _ (add @ (s @ (s @ (add @ numeral 2 @ numeral 1))))).
    { do 2 apply step_argument. rule_step add_succ (numeral 2 :: numeral 1 :: nil). }
    apply (steps_more _ 1 _ (add @ (s @ (s @ (s @ (add @ numeral 2 @ zero)))))).
    { do 3 apply step_argument. rule_step add_succ (numeral 2 :: zero :: nil). }
    apply (steps_more _ 0 _ (add @ numeral 5)); [| constructor].
    do 4 apply step_argument. rule_step add_zero (numeral 2 :: nil).
  Qed.

  Example beta_happens : step rules (fn x (s @ x) @ zero) (s @ zero).
  Proof. apply (step_beta rules number (s @ Bound 0 number) zero). on_values. Qed.

  Example map_happens :
    step rules (map @ s @ (push @ zero @ empty)) (push @ (s @ zero) @ (map @ s @ empty)).
  Proof. rule_step map_push (zero :: zero :: s :: empty :: nil). Qed.

  Lemma stuck_is_no_value : ~ value rules (pred @ zero).
  Proof.
    inversion 1 as [| ? _ partial]. apply (PeanoNat.Nat.lt_irrefl 1), (partial pred_succ); simpl;
      auto.
  Qed.

  (** [add_zero] matches, but its first argument is neither a value nor reducible. *)
  Example stuck_argument_blocks : forall u, ~ step rules (add @ (pred @ zero) @ zero) u.
  Proof.
    assert (blocked : forall t u, step rules t u ->
      ~ In t (add @ (pred @ zero) @ zero :: add @ (pred @ zero) :: pred @ zero ::
              add :: pred :: zero :: nil)).
    { induction 1 as [r gamma listed _ on_values | | ? ? ? _ IH | ? ? ? _ IH]; intros part;
        repeat destruct part as [part | part]; try easy.
      all: try (injection part as <- <-; apply IH; simpl; tauto).
      all: repeat destruct listed as [<- | listed]; try easy.
      rewrite <- part in on_values. inversion on_values as [| ? ? inner]. inversion inner.
      now apply stuck_is_no_value. }
    intros u reduces. apply (blocked _ _ reduces). now left.
  Qed.

  Example addition_is_basic : basic rules (add @ zero @ zero).
  Proof.
    assert (~ defined rules zero).
    { intros (r & listed & same). now repeat destruct listed as [<- | listed]. }
    assert (has_base_type zero) by (exists 0%N; constructor).
    repeat split.
    - repeat constructor; assumption.
    - exists add_zero. simpl. auto.
    - exists 0%N. now apply has_type_typed.
  Qed.

  (** * Innermost reduction, with weights *)

  Definition weighted :=
    (add_zero, 3%N) :: (add_succ, 1%N) :: (pred_succ, 0%N) :: (map_empty, 1%N) ::
    (map_push, 1%N) :: nil.
  Notation innermost := (weighted_step Innermost weighted).

  Ltac innermost_step r w terms :=
    apply (on_rule _ weighted r w (images terms)); [simpl; tauto | apply images_typed |];
    repeat first [apply call_on_sym | apply call_on_app]; now intros ?%has_redex_iff.

  Example stuck_argument_does_not_block : innermost 3 (add @ (pred @ zero) @ zero) (pred @ zero).
  Proof. innermost_step add_zero 3%N (pred @ zero :: nil). Qed.

  (** [add_zero] matches, but the only step is the one inside, which weighs 0. *)
  Example reducible_argument_blocks :
    forall u, ~ innermost 3 (add @ (pred @ (s @ zero)) @ zero) u.
  Proof.
    assert (blocked : forall w t u, innermost w t u -> w = 3%N ->
      ~ In t (add @ (pred @ (s @ zero)) @ zero :: add @ (pred @ (s @ zero)) :: pred @ (s @ zero) ::
              s @ zero :: add :: pred :: s :: zero :: nil)).
    { induction 1 as [r w gamma listed _ ready | | ? ? ? ? _ IH | ? ? ? ? _ IH]; intros three part;
        repeat destruct part as [part | part]; try easy.
      all: try (injection part as <- <-; apply IH; simpl; tauto).
      all: repeat destruct listed as [[= <- <-] | listed]; try easy.
      rewrite <- part in ready. inversion ready as [| ? ? inner].
      inversion inner as [| ? ? _ normal]. now apply normal, has_redex_iff. }
    intros u reduces. apply (blocked _ _ _ reduces eq_refl). now left.
  Qed.

  Example weights_add_up : reduction innermost 3 (add @ (pred @ (s @ x)) @ zero) x.
  Proof.
    apply (reduction_more _ 0 3 _ (add @ x @ zero)).
    { apply on_function, on_argument. innermost_step pred_succ 0%N (x :: nil). }
    apply (reduction_more _ 3 0 _ x); [| constructor]. innermost_step add_zero 3%N (x :: nil).
  Qed.

  Example basic_term_with_variables :
    open_basic rules (add @ x @ y) /\ term_size (add @ x @ y) = 3%N.
  Proof.
    repeat split; [repeat constructor | exists add_zero; simpl; auto |].
    exists 0%N. now apply has_type_typed.
  Qed.
End Example.
