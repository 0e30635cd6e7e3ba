(** Values are free: their cost number is 0. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat Nnat List.
From CbvCert Require Import Syntax Strategies Typing Reductions Shapes Model Monotonicity.

Section Values.
  Variable rules : list rule.
  Variable J : interpretation.

  (** The symbol [f] is free at all its stages, or at those before the rule that it names. *)
  Definition free_as_value (f : N) (a : type) (m : meaning (key J) a) : Prop :=
    match least_rule m with
    | None => parameters a < free_stages m
    | Some _ => exists r, In r rules /\ head (lhs r) = Sym f a /\ arity (lhs r) <= free_stages m
    end.

  Definition values_free : Prop := forall f a, free_as_value f a (lookup J f a).

  Definition check_entry (f : N) (e : entry (key J)) : bool :=
    let m := entry_meaning e in
    match least_rule m with
    | None => Nat.ltb (parameters (entry_type e)) (free_stages m)
    | Some position =>
        match nth_error rules (N.to_nat position) with
        | Some r =>
            match head (lhs r) with
            | Sym g a =>
                if type_eq a (entry_type e)
                then N.eqb g f && Nat.leb (arity (lhs r)) (free_stages m)
                else false
            | _ => false
            end
        | None => false
        end
    end.

  Fixpoint check_entries (f : N) (table : list (entry (key J))) : bool :=
    match table with
    | nil => true
    | e :: rest => check_entry f e && check_entries (N.succ f) rest
    end.

  Lemma check_entry_sound f e : check_entry f e = true -> free_as_value f _ (entry_meaning e).
  Proof.
    unfold check_entry, free_as_value. destruct (least_rule _); [| apply Nat.ltb_lt].
    destruct (nth_error _ _) as [r |] eqn:found; [| discriminate].
    destruct (head (lhs r)) as [g a | | | |] eqn:symbol; try discriminate.
    destruct (type_eq _ _) as [-> |]; [| discriminate].
    intros [->%N.eqb_eq less%Nat.leb_le]%andb_prop. exists r. eauto using nth_error_In.
  Qed.

  Lemma check_entries_sound table : forall first i e,
    check_entries first table = true -> nth_error table i = Some e ->
    check_entry (first + N.of_nat i) e = true.
  Proof.
    induction table as [| d rest IH]; intros first [| i] e checked found; try discriminate;
      apply andb_prop in checked as [here later].
    - injection found as <-. now rewrite N.add_0_r.
    - rewrite Nat2N.inj_succ, <- N.add_succ_comm. now apply IH.
  Qed.

  Lemma values_free_by_check : check_entries 0 (entries J) = true -> values_free.
  Proof.
    intros checked f a. apply (lookup_cases J (free_as_value f)); [apply Nat.lt_succ_diag_r |].
    intros e found. apply check_entry_sound. rewrite <- (N2Nat.id f).
    exact (check_entries_sound _ _ _ _ checked found).
  Qed.

  Lemma call_head t : call_on_values rules t -> exists f a, head t = Sym f a.
  Proof. induction 1; simpl; eauto. Qed.

  Hypothesis free : values_free.

  Lemma partial_at_free_stage t a f b : typed nil t a -> head t = Sym f b ->
    (forall r, In r rules -> head (lhs r) = head t -> arity t < arity (lhs r)) ->
    at_free_stage J t = true.
  Proof.
    intros typing symbol partial. unfold at_free_stage. rewrite symbol. apply Nat.ltb_lt.
    specialize (free f b). unfold free_as_value in free. destruct (least_rule _).
    - destruct free as (r & listed & defines & early).
      eapply Nat.lt_le_trans; [apply partial; [exact listed | congruence] | exact early].
    - eapply Nat.le_lt_trans; [| exact free].
      pose proof (typed_arity typing) as count. rewrite symbol in count. simpl in count.
      rewrite <- count. apply Nat.le_add_r.
  Qed.

  Lemma value_at_free_stage t a f b :
    typed nil t a -> value rules t -> head t = Sym f b -> at_free_stage J t = true.
  Proof.
    intros typing is_value symbol. apply (partial_at_free_stage t a f b typing symbol).
    now destruct is_value.
  Qed.

  Theorem value_costs_nothing t : forall a rho,
    typed nil t a -> value rules t -> fst (summands J t a rho) = nil.
  Proof.
    induction t as [f b | x b | i b | s IHs v IHv | b body _]; intros a rho typing is_value;
      [.. | reflexivity].
    2, 3: inversion is_value as [| ? on_values]; inversion on_values.
    - cbn [summands fst]. rewrite (value_at_free_stage _ a f b) by easy. now case (waived _ _ _ _).
    - inversion is_value as [| ? (f & b & symbol)%call_head]; subst.
      inversion typing as [| | | ? ? c ? function argument |]; subst.
      destruct (value_parts _ _ _ is_value). cbn [summands fst]. case (waived _ _ _ _); [easy |].
      now rewrite (value_at_free_stage _ a f b), (typed_type_of argument), IHs, IHv.
  Qed.

  (** Nor does data cost anything, though a variable in it is no value. *)
  Theorem data_costs_nothing t : call_on_open_data rules t -> forall a,
    typed nil t a -> ~ defined rules t -> fst (summands J t a (zero_valuation J)) = nil.
  Proof.
    assert (constructor_free : forall t a, call_on_open_data rules t ->
      typed nil t a -> ~ defined rules t -> at_free_stage J t = true).
    { intros u a on_data typing undefined.
      assert (exists f b, head u = Sym f b) as (f & b & symbol)
        by (clear - on_data; induction on_data; simpl; eauto).
      apply (partial_at_free_stage u a f b typing symbol).
      intros r listed same. destruct undefined. now exists r. }
    induction 1 as [f b | s x sort on_s IHs | s d on_s IHs on_d IHd]; intros a typing undefined;
      cbn [summands fst]; rewrite (constructor_free _ a) by (assumption || now constructor).
    1: reflexivity.
    all: inversion typing as [| | | ? ? c ? function argument |]; subst.
    all: now rewrite (typed_type_of argument), IHs, ?IHd.
  Qed.
End Values.
