(** Interpreting commutes with substituting. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Syntax Typing Shapes Model Monotonicity.

(** Equality of functions would need an axiom; the order in both directions does as well. *)
Definition level (s : shape) (x y : space s) : Prop := above s x y /\ above s y x.

Section Substitution.
  Variable J : interpretation.
  Hypothesis monotone_entries : Forall monotone_entry (entries J).
  Let K := key J.

  (** The subterms whose cost number counts as 0. *)
  Variable settled : term -> bool.

  Definition settling : valuation J := with_waived J (fun _ => settled) (zero_valuation J).

  (** The tuple of a term whose variables count as 0. *)
  Definition tuple (t : term) (a : type) : space (tuples K a) := interpret J t a settling.

  Lemma settling_monotone : monotone_valuation J settling.
  Proof. exact (zero_valuation_monotone J). Qed.

  Lemma tuple_monotone t a : monotone _ (tuple t a).
  Proof. now apply interpret_monotone, settling_monotone. Qed.

  Lemma argument_larger t b rho a x y :
    monotone_valuation J rho -> monotone _ x -> monotone _ y -> above _ x y ->
    above _ (interpret J t b (extend J a x rho)) (interpret J t b (extend J a y rho)).
  Proof.
    intros mono mono_x mono_y larger.
    refine (interpret_above J monotone_entries t b _ _ _ _ _ _);
      [.. | exact (fun _ _ same => same)].
    - exact (extend_above J a x x rho rho mono_x mono).
    - exact (extend_above J a y y rho rho mono_y mono).
    - exact (extend_above J a x y rho rho larger mono).
  Qed.

  (** [sigma] waives a term just where [rho] waives the result of replacing its variables. *)
  Definition waive_alike leaf (d : nat) (rho sigma : valuation J) : Prop :=
    forall i t, waived J rho i (replace leaf (d + i) t) = waived J sigma i t.

  Lemma level_of_equal t a rho x :
    monotone_valuation J rho -> interpret J t a rho = x -> level _ (interpret J t a rho) x.
  Proof. intros mono <-. split; now apply interpret_monotone. Qed.

  (** A term and the result of replacing its variables are level, under any two valuations that
      an [invariant] relates, if that holds of each variable. *)
  Lemma replace_level leaf outer (invariant : nat -> valuation J -> valuation J -> Prop) :
    keeps_types leaf outer ->
    (forall d a x rho sigma,
       invariant d rho sigma -> invariant (S d) (extend J a x rho) (extend J a x sigma)) ->
    (forall binders v a rho sigma,
       is_variable v -> typed (binders ++ outer) v a -> monotone_valuation J rho ->
       invariant (length binders) rho sigma ->
       level _ (interpret J (leaf (length binders) v) a rho) (interpret J v a sigma)) ->
    forall t binders a rho sigma,
      typed (binders ++ outer) t a -> monotone_valuation J rho -> monotone_valuation J sigma ->
      invariant (length binders) rho sigma -> waive_alike leaf (length binders) rho sigma ->
      level _ (interpret J (replace leaf (length binders) t) a rho) (interpret J t a sigma).
  Proof.
    intros keeps extends leaves.
    induction t as [f c | | | s IHs u IHu | c body IH];
      intros binders b rho sigma typing mono_rho mono_sigma related alike; cbn [replace].
    2, 3: apply leaves; first [exact I | assumption].
    - apply level_of_equal; [assumption |]. now rewrite !interpret_sym, <- alike.
    - inversion typing as [| | | ? ? a ? function argument |]; subst.
      rewrite !interpret_app, <- alike, Nat.add_0_r, (typed_type_of argument).
      rewrite (typed_type_of (typed_replace _ _ keeps _ _ _ argument)).
      destruct (IHs _ _ rho sigma function), (IHu _ _ rho sigma argument); try assumption.
      split; (apply discount_above; [easy |]); apply apply_tuple_above; try assumption;
        now apply interpret_monotone.
    - inversion typing as [| | | | ? ? d inner]; subst.
      assert (bodies : forall y, monotone _ y ->
        level _ (interpret J (replace leaf (S (length binders)) body) d (extend J c y rho))
          (interpret J body d (extend J c y sigma))).
      { intros y mono. apply (IH (c :: binders)); try now apply extend_above.
        - assumption.
        - now apply extends.
        - intros i t. cbn [length]. rewrite Nat.add_succ_comm. apply (alike (S i)). }
      split; apply interpret_lam_above; intros x y mono_x mono_y larger.
      + exact (above_trans _ _ _ _ (argument_larger _ d rho c x y mono_rho mono_x mono_y larger)
          (proj1 (bodies y mono_y))).
      + exact (above_trans _ _ _ _ (argument_larger _ d sigma c x y mono_sigma mono_x mono_y larger)
          (proj2 (bodies y mono_y))).
  Qed.

  Definition agree_on_free (rho sigma : valuation J) : Prop :=
    forall x a, at_variable J rho (Free x) a = at_variable J sigma (Free x) a.

  Definition agree_below (d : nat) (rho sigma : valuation J) : Prop :=
    forall i a, i < d -> at_variable J rho (Index i) a = at_variable J sigma (Index i) a.

  Lemma agree_below_extend d a x rho sigma :
    agree_below d rho sigma -> agree_below (S d) (extend J a x rho) (extend J a x sigma).
  Proof. intros agree [| i] b less; [reflexivity |]. now apply (agree i), Nat.succ_lt_mono. Qed.

  Lemma agree_below_zero rho sigma : agree_below 0 rho sigma.
  Proof. intros i a less. inversion less. Qed.

  Lemma bound_level binders i a rho sigma :
    nth_error binders i = Some a -> monotone_valuation J rho ->
    agree_below (length binders) rho sigma ->
    level _ (interpret J (Bound i a) a rho) (interpret J (Bound i a) a sigma).
  Proof.
    intros found mono agree. apply level_of_equal; [assumption |].
    apply agree, nth_error_Some. now rewrite found.
  Qed.

  Lemma replace_nothing t : forall d, replace (fun _ v => v) d t = t.
  Proof. induction t; simpl; congruence. Qed.

  (** Only the free variables matter to a well-typed term. *)
  Lemma closed_level t a rho sigma :
    typed nil t a -> monotone_valuation J rho -> monotone_valuation J sigma ->
    agree_on_free rho sigma -> (forall d u, waived J rho d u = waived J sigma d u) ->
    level _ (interpret J t a rho) (interpret J t a sigma).
  Proof.
    intros typing mono_rho mono_sigma agree alike.
    replace (interpret J t a rho) with (interpret J (replace (fun _ v => v) 0 t) a rho)
      by now rewrite replace_nothing.
    apply (replace_level (fun _ v => v) nil
      (fun d rho sigma => agree_on_free rho sigma /\ agree_below d rho sigma))
      with (binders := nil); auto using agree_below_zero.
    - intros binders v b _. now rewrite app_nil_r.
    - intros d b x ? ? [free bound]. split; [exact free | now apply agree_below_extend].
    - intros binders v b ? ? variable leaf mono [free bound]. rewrite app_nil_r in leaf.
      destruct leaf; try contradiction; [| now apply (bound_level binders)].
      apply level_of_equal; [assumption | apply free].
    - intros i u. now rewrite replace_nothing.
  Qed.

  Definition like_settling (rho : valuation J) : Prop :=
    agree_on_free rho settling /\ forall d t, waived J rho d t = settled t.

  Lemma like_settling_extend a x rho : like_settling rho -> like_settling (extend J a x rho).
  Proof. intros [free alike]. split; [exact free | intros d; apply alike]. Qed.

  Lemma like_settling_level t a rho : typed nil t a -> monotone_valuation J rho ->
    like_settling rho -> level _ (interpret J t a rho) (tuple t a).
  Proof. intros typing mono []. apply closed_level; auto using settling_monotone. Qed.

  (** The valuation that gives each variable the tuple of its image. *)
  Definition valuation_of (gamma : N -> type -> term) : valuation J :=
    let image v a := match v with Free x => tuple (gamma x a) a | Index _ => zero _ end in
    Valuation J (fun v a => fst (image v a)) (fun v a => snd (snd (image v a)))
      (fun x a => fst (snd (tuple (gamma x a) a)) :: nil)
      (fun d t => settled (replace (instance_leaf gamma) d t)).

  Lemma valuation_of_monotone gamma : monotone_valuation J (valuation_of gamma).
  Proof. intros [x | i] a; [apply tuple_monotone | apply (zero_monotone (tuples K a))]. Qed.

  Theorem instantiate_level gamma t a :
    (forall x b, typed nil (gamma x b) b) -> typed nil t a ->
    level _ (tuple (instantiate gamma t) a) (interpret J t a (valuation_of gamma)).
  Proof.
    intros images typing.
    apply (replace_level _ nil
      (fun d rho sigma =>
         like_settling rho /\ agree_on_free sigma (valuation_of gamma) /\ agree_below d rho sigma)
      (instantiate_keeps_types _ images)) with (binders := nil);
      auto using settling_monotone, valuation_of_monotone.
    - intros d b x rho sigma (? & ? & ?). auto using like_settling_extend, agree_below_extend.
    - intros binders v b rho sigma variable leaf mono (target & source & bound).
      rewrite app_nil_r in leaf.
      destruct leaf as [| x b | | |]; try contradiction; [| now apply (bound_level binders)].
      change (interpret J (Var x b) b sigma) with (at_variable J sigma (Free x) b).
      rewrite source. now apply (like_settling_level (gamma x b)).
    - repeat split.
    - intros i v. reflexivity.
  Qed.

  Theorem open_level u body a b :
    typed nil u a -> typed (a :: nil) body b -> fst (snd (tuple u a)) = 0%N ->
    level _ (tuple (open u body) b)
      (interpret J body b
         (with_waived J (fun d t => settled (replace (opening_leaf u) d t))
            (extend J a (fst (tuple u a), snd (snd (tuple u a))) settling))).
  Proof.
    intros closed typing free.
    apply (replace_level _ (a :: nil)
      (fun d rho sigma => like_settling rho /\ agree_on_free rho sigma /\
         agree_below d rho sigma /\ at_variable J sigma (Index d) a = tuple u a)
      (open_keeps_types _ _ closed)) with (binders := nil); auto using settling_monotone.
    - intros d c x rho sigma (? & ? & ? & ?). auto using like_settling_extend, agree_below_extend.
    - intros binders v c rho sigma variable leaf mono (target & source & bound & opened).
      destruct leaf as [| x c | i c found | |]; try contradiction.
      + apply level_of_equal; [assumption | apply source].
      + apply nth_error_snoc in found.
        destruct (Nat.eqb_spec i (length binders)) as [-> |]; [| now apply (bound_level binders)].
        subst c. change (interpret J (Bound ?d a) a sigma) with (at_variable J sigma (Index d) a).
        rewrite opened. now apply like_settling_level.
    - refine (extend_above J a _ _ settling settling _ settling_monotone).
      apply argument_above, tuple_monotone.
    - repeat split; [apply agree_below_zero |].
      unfold at_variable. cbn [with_waived extend size_of cost_function_of push fst snd].
      unfold coerce. rewrite !cast_same, <- free. reflexivity.
    - intros i v. reflexivity.
  Qed.
End Substitution.
