(** Bounded iteration of [a => max a (f a)] on tuples, and the laws that a certificate cites. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinNat List.
From CbvCert Require Import Shapes Laws Replay.
Local Open Scope N_scope.
Local Open Scope decrease_scope.

Fixpoint maximum (k : nat) : space (numbers k) -> space (numbers k) -> space (numbers k) :=
  match k with
  | O => fun _ _ => tt
  | S k => fun x y => (max (fst x) (fst y), maximum k (snd x) (snd y))
  end.

(** Counted from 0. *)
Fixpoint component (k j : nat) : space (numbers k) -> N :=
  match k with
  | O => fun _ => 0
  | S k => fun x => match j with O => fst x | S j => component k j (snd x) end
  end.

(** A function on [k] numbers, for each of [k] components. *)
Definition step_functions (k : nat) : shape := over (numbers k) (numbers k).

Definition advance k (f : space (step_functions k)) (x : space (numbers k)) : space (numbers k) :=
  maximum k x (call _ _ f x).

Definition iterate k f (n : N) (a : space (numbers k)) : space (numbers k) :=
  N.peano_rect (fun _ => space (numbers k)) a (fun _ => advance k f) n.

Definition iteration (k : nat) : shape :=
  Num ~> curried (step_functions k) (curried (numbers k) Num).

(** [iter k j n f1 .. fk a1 .. ak] is component [j], counted from 1, after [n] rounds. *)
Definition iter (k j : nat) : space (iteration k) :=
  fun n => curry _ _ (fun f => curry _ Num (fun a => component k (pred j) (iterate k f n a))).

Lemma component_maximum k : forall j x y,
  component k j (maximum k x y) = max (component k j x) (component k j y).
Proof. induction k; intros [| j]; simpl; auto. Qed.

Lemma component_above k : forall j x y, above _ x y -> component k j x >= component k j y.
Proof.
  induction k as [| k IH]; intros [| j] x y related; try easy; try apply IH; apply related.
Qed.

Lemma above_components k : forall x y,
  (forall j, (j < k)%nat -> component k j x >= component k j y) -> above (numbers k) x y.
Proof.
  induction k as [| k IH]; intros x y each; [exact I |]. split.
  - apply (each O), Nat.lt_0_succ.
  - apply IH. intros j less. exact (each (S j) (le_n_S _ _ less)).
Qed.

Lemma iterate_next k f n a : iterate k f (n + 1) a = advance k f (iterate k f n a).
Proof. rewrite N.add_1_r. unfold iterate. now rewrite N.peano_rect_succ. Qed.

Lemma advance_above k f g x y :
  above _ f g -> above _ x y -> above _ (advance k f x) (advance k g y).
Proof.
  intros functions related. apply above_components. intros j _. unfold advance.
  rewrite !component_maximum. apply law_max_monotone; apply component_above; [assumption |].
  apply call_above; auto using numbers_monotone.
Qed.

Lemma advance_grows k f x : above _ (advance k f x) x.
Proof.
  apply above_components. intros j _. unfold advance. rewrite component_maximum. apply law_max_left.
Qed.

Lemma iterate_above k f g n m a b :
  above _ f g -> n >= m -> above _ a b -> above _ (iterate k f n a) (iterate k g m b).
Proof.
  intros functions longer starts. rewrite <- (N.sub_add _ _ longer), N.add_comm. clear longer.
  induction (n - m) as [| d IH] using N.peano_ind.
  - rewrite N.add_0_r. induction m as [| m IH] using N.peano_ind; [exact starts |].
    rewrite <- N.add_1_r, !iterate_next. now apply advance_above.
  - rewrite <- N.add_1_r, N.add_assoc, iterate_next.
    exact (above_trans _ _ _ _ (advance_grows _ _ _) IH).
Qed.

Lemma iter_monotone k j : monotone (iteration k) (iter k j).
Proof.
  intros n m _ _ longer. apply above_curried. intros f g _ _ functions. unfold iter.
  rewrite !uncurry_curry. apply above_curried. intros a b _ _ starts. rewrite !uncurry_curry.
  now apply component_above, iterate_above.
Qed.

(** [P 0 -> .. -> P (k - 1) -> C]. *)
Fixpoint given (k : nat) (P : nat -> Prop) (C : Prop) : Prop :=
  match k with O => C | S k => given k P (P k -> C) end.

Lemma given_intro k (P : nat -> Prop) : forall C : Prop,
  ((forall j, (j < k)%nat -> P j) -> C) -> given k P C.
Proof.
  induction k as [| k IH]; intros C shown; [apply shown; inversion 1 |].
  apply IH. intros earlier last. apply shown. intros j less. inversion less; subst; auto.
Qed.

Section IterationLaws.
  Variables (k j : nat) (f : space (step_functions k)) (a : space (numbers k)).
  Local Notation selected := (component k (pred j)).

  Lemma law_iter_start n : selected (iterate k f n a) >= selected a.
  Proof.
    apply component_above. induction n as [| n IH] using N.peano_ind; [apply numbers_monotone |].
    rewrite <- N.add_1_r, iterate_next. exact (above_trans _ _ _ _ (advance_grows _ _ _) IH).
  Qed.

  Lemma law_iter_zero : selected a >= selected (iterate k f 0 a).
  Proof. apply N.le_refl. Qed.

  Lemma law_iter_next n :
    selected (advance k f (iterate k f n a)) >= selected (iterate k f (n + 1) a).
  Proof. now rewrite iterate_next. Qed.

  Lemma law_iter_last n :
    selected (iterate k f (n + 1) a) >= selected (call _ _ f (iterate k f n a)).
  Proof. rewrite iterate_next. unfold advance. rewrite component_maximum. apply law_max_right. Qed.

  Lemma law_iter_first n :
    selected (iterate k f (n + 1) a) >= selected (iterate k f n (advance k f a)).
  Proof.
    replace (iterate k f (n + 1) a) with (iterate k f n (advance k f a)); [apply N.le_refl |].
    induction n as [| n IH] using N.peano_ind; [reflexivity |].
    now rewrite <- N.add_1_r, (iterate_next _ _ (n + 1)), <- IH, iterate_next.
  Qed.

  Variables (n : N) (bounds : space (over Num (numbers k))).
  Hypothesis mono : monotone (step_functions k) f.
  Local Notation bound := (call Num (numbers k) bounds).

  Lemma law_iter_above :
    given k (fun l => component k l (bound 0) >= component k l a)
      (given k (fun l => forall i,
        component k l (bound (i + 1)) >= component k l (advance k f (bound i)))
        (selected (bound n) >= selected (iterate k f n a))).
  Proof.
    apply given_intro. intros start. apply given_intro. intros next. apply component_above.
    induction n as [| i IH] using N.peano_ind; [now apply above_components |].
    rewrite <- N.add_1_r, iterate_next. eapply above_trans;
      [| exact (advance_above _ _ _ _ _ mono IH)].
    apply above_components. auto.
  Qed.

  Lemma law_iter_below :
    given k (fun l => component k l a >= component k l (bound 0))
      (given k (fun l => forall i,
        component k l (advance k f (bound i)) >= component k l (bound (i + 1)))
        (selected (iterate k f n a) >= selected (bound n))).
  Proof.
    apply given_intro. intros start. apply given_intro. intros next. apply component_above.
    induction n as [| i IH] using N.peano_ind; [now apply above_components |].
    rewrite <- N.add_1_r, iterate_next. eapply above_trans;
      [exact (advance_above _ _ _ _ _ mono IH) |].
    apply above_components. auto.
  Qed.
End IterationLaws.

Strategy 1000 [iterate].
Ltac constant_monotone f ::= lazymatch f with iter ?k ?j => exact (iter_monotone k j) end.
