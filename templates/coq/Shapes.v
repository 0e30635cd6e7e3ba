(** The spaces of the model: naturals, tuples and functions, with their order.

    A function on tuples is kept as a tuple of curried functions, one for each component of its
    result. That is why an obligation computes to a statement about plain numbers and functions. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
Local Open Scope N_scope.

Inductive shape := Unit | Num | Pair (a b : shape) | Fn (a b : shape).

Notation "a ~> b" := (Fn a b) (at level 55, right associativity).
Notation "<< >>" := tt (only parsing).
Notation "<< x ; .. ; y >>" := (pair x .. (pair y tt) ..) (only parsing).

Fixpoint space (s : shape) : Type :=
  match s with
  | Unit => unit
  | Num => N
  | Pair a b => space a * space b
  | a ~> b => space a -> space b
  end.

(** [above s x y] is [x >= y]. Functions are compared on monotone arguments. *)
Fixpoint above (s : shape) : space s -> space s -> Prop :=
  match s with
  | Unit => fun _ _ => True
  | Num => fun x y => y <= x
  | Pair a b => fun x y => above a (fst x) (fst y) /\ above b (snd x) (snd y)
  | a ~> b => fun f g =>
      forall x y, above a x x -> above a y y -> above a x y -> above b (f x) (g y)
  end.

(** Larger arguments give larger results. *)
Definition monotone (s : shape) (x : space s) : Prop := above s x x.

Lemma above_trans s : forall x y z, above s x y -> above s y z -> above s x z.
Proof.
  induction s as [| | a IHa b IHb | a _ b IHb]; simpl; intros x y z first second.
  - exact I.
  - exact (N.le_trans _ _ _ second first).
  - destruct first, second. split; eauto.
  - intros u v ? ? ?. apply IHb with (y v); auto.
Qed.

Fixpoint zero (s : shape) : space s :=
  match s with
  | Unit => tt
  | Num => 0
  | Pair a b => (zero a, zero b)
  | _ ~> b => fun _ => zero b
  end.

Lemma zero_monotone s : monotone s (zero s).
Proof. unfold monotone. induction s; simpl; auto using N.le_refl. Qed.

(** [forall x, monotone s x -> P x], with a quantifier for each number and each function. *)
Fixpoint for_all (s : shape) : (space s -> Prop) -> Prop :=
  match s with
  | Unit => fun P => P tt
  | Num => fun P => forall x, P x
  | Pair a b => fun P => for_all a (fun x => for_all b (fun y => P (x, y)))
  | a ~> b => fun P => forall f, monotone (a ~> b) f -> P f
  end.

Lemma for_all_elim s : forall P, for_all s P -> forall x, monotone s x -> P x.
Proof.
  induction s as [| | a IHa b IHb |]; simpl; intros P all x mono; auto.
  - now destruct x.
  - destruct x as [x y], mono as [mono_x mono_y]. exact (IHb _ (IHa _ all x mono_x) y mono_y).
Qed.

(** * Currying *)

(** Functions from the numbers and functions in [a], one after another, to [r]. *)
Fixpoint curried (a r : shape) : shape :=
  match a with
  | Unit => r
  | Pair a1 a2 => curried a1 (curried a2 r)
  | _ => a ~> r
  end.

Fixpoint curry (a r : shape) : (space a -> space r) -> space (curried a r) :=
  match a with
  | Unit => fun f => f tt
  | Pair a1 a2 => fun f => curry a1 _ (fun x => curry a2 r (fun y => f (x, y)))
  | _ => fun f => f
  end.

Fixpoint uncurry (a r : shape) : space (curried a r) -> space a -> space r :=
  match a with
  | Unit => fun f _ => f
  | Pair a1 a2 => fun f x => uncurry a2 r (uncurry a1 _ f (fst x)) (snd x)
  | _ => fun f => f
  end.

Lemma uncurry_curry a : forall r f x, uncurry a r (curry a r f) x = f x.
Proof.
  induction a as [| | a1 IH1 a2 IH2 |]; simpl; intros r f x; try reflexivity.
  - now destruct x.
  - rewrite IH1, IH2. now destruct x.
Qed.

Lemma above_curried a : forall r f g,
  above (curried a r) f g <-> above (a ~> r) (uncurry a r f) (uncurry a r g).
Proof.
  induction a as [| | a1 IH1 a2 IH2 |]; intros r f g; try reflexivity.
  - simpl. split; [auto | intros all; exact (all tt tt I I I)].
  - cbn [curried]. rewrite IH1. split.
    + intros all x y [] [] []. apply IH2; auto.
    + intros all x1 y1 ? ? ?. apply IH2. intros x2 y2 ? ? ?.
      apply (all (x1, x2) (y1, y2)); now split.
Qed.

(** Functions from [a] to [b], with a curried function for each number and function in [b]. *)
Fixpoint over (a b : shape) : shape :=
  match b with
  | Unit => Unit
  | Pair b1 b2 => Pair (over a b1) (over a b2)
  | _ => curried a b
  end.

Fixpoint abstract (a b : shape) : (space a -> space b) -> space (over a b) :=
  match b with
  | Unit => fun _ => tt
  | Pair b1 b2 =>
      fun f => (abstract a b1 (fun x => fst (f x)), abstract a b2 (fun x => snd (f x)))
  | Num => curry a Num
  | b1 ~> b2 => curry a (b1 ~> b2)
  end.

Fixpoint call (a b : shape) : space (over a b) -> space a -> space b :=
  match b with
  | Unit => fun _ _ => tt
  | Pair b1 b2 => fun f x => (call a b1 (fst f) x, call a b2 (snd f) x)
  | Num => uncurry a Num
  | b1 ~> b2 => uncurry a (b1 ~> b2)
  end.

Lemma call_abstract a b : forall f x, call a b (abstract a b f) x = f x.
Proof.
  induction b as [| | b1 IH1 b2 IH2 |]; intros f x.
  - now destruct (f x).
  - apply (uncurry_curry a Num).
  - simpl. rewrite IH1, IH2. now destruct (f x).
  - apply (uncurry_curry a (_ ~> _)).
Qed.

Lemma above_over a b : forall f g,
  above (over a b) f g <-> above (a ~> b) (call a b f) (call a b g).
Proof.
  induction b as [| | b1 IH1 b2 IH2 |]; intros f g; [| apply above_curried | | apply above_curried].
  - now simpl.
  - cbn [over above]. rewrite IH1, IH2. simpl. split.
    + intros [first second]; auto.
    + intros both. split; intros; now apply both.
Qed.

Lemma call_above a b f g x y :
  above (over a b) f g -> monotone a x -> monotone a y -> above a x y ->
  above b (call a b f x) (call a b g y).
Proof. intros functions. now apply above_over. Qed.

Lemma call_monotone a b f x : monotone (over a b) f -> monotone a x -> monotone b (call a b f x).
Proof. intros. now apply call_above. Qed.

Lemma abstract_above a b f g :
  above (a ~> b) f g -> above (over a b) (abstract a b f) (abstract a b g).
Proof. intros all. apply above_over. intros x y. rewrite !call_abstract. apply all. Qed.

Lemma uncurry_zero a : forall r x, uncurry a r (zero (curried a r)) x = zero r.
Proof.
  induction a as [| | a1 IH1 a2 IH2 |]; simpl; intros r x; try reflexivity. now rewrite IH1, IH2.
Qed.

Lemma call_zero a b x : call a b (zero (over a b)) x = zero b.
Proof.
  induction b as [| | b1 IH1 b2 IH2 |]; try apply uncurry_zero; [reflexivity |].
  simpl. now rewrite IH1, IH2.
Qed.

(** * Tuples of numbers *)

Fixpoint numbers (k : nat) : shape := match k with O => Unit | S k => Pair Num (numbers k) end.

Fixpoint components (k : nat) : space (numbers k) -> list N :=
  match k with
  | O => fun _ => nil
  | S k => fun x => fst x :: components k (snd x)
  end.

Lemma numbers_monotone k : forall x, monotone (numbers k) x.
Proof. unfold monotone. induction k; simpl; auto using N.le_refl. Qed.

(** [(a + b) + c], with no 0 at either end. *)
Definition total (summands : list N) : N :=
  match summands with nil => 0 | first :: rest => fold_left N.add rest first end.

Lemma fold_total summands : forall start, fold_left N.add summands start = start + total summands.
Proof.
  induction summands as [| x rest IH]; intros start; simpl.
  - now rewrite N.add_0_r.
  - now rewrite !IH, N.add_assoc.
Qed.

Lemma total_cons x summands : total (x :: summands) = x + total summands.
Proof. apply fold_total. Qed.

Lemma total_app first second : total (first ++ second) = total first + total second.
Proof.
  induction first as [| x first IH]; [reflexivity |].
  cbn [app]. now rewrite !total_cons, IH, N.add_assoc.
Qed.
