(** A verified comparison of two polynomials, coefficient by coefficient. *)

Local Set Warnings "-deprecated".
From Coq Require Import PeanoNat BinPos BinNat List.
Local Open Scope N_scope.

Inductive expression :=
| Literal (value : N)
| Atom (index : nat)
| Sum (a b : expression)
| Product (a b : expression)
| Raised (a : expression) (exponent : N).

(** [Horner p i q] is [p * atom i + q], where [p] has no atom before [i] and [q] none up to [i].
    Only completeness rests on that order. *)
Inductive polynomial := Constant (value : N) | Horner (p : polynomial) (i : nat) (q : polynomial).

Fixpoint add_polynomials (p : polynomial) : polynomial -> polynomial :=
  fix add_to_p q :=
    match p, q with
    | Constant c, Constant d => Constant (c + d)
    | Constant _, Horner q1 j q0 => Horner q1 j (add_to_p q0)
    | Horner p1 i p0, Constant _ => Horner p1 i (add_polynomials p0 q)
    | Horner p1 i p0, Horner q1 j q0 =>
        match Nat.compare i j with
        | Eq => Horner (add_polynomials p1 q1) i (add_polynomials p0 q0)
        | Lt => Horner p1 i (add_polynomials p0 q)
        | Gt => Horner q1 j (add_to_p q0)
        end
    end.

Fixpoint times_constant (c : N) (p : polynomial) : polynomial :=
  match p with
  | Constant d => Constant (c * d)
  | Horner p1 i p0 => Horner (times_constant c p1) i (times_constant c p0)
  end.

Fixpoint times_atom (i : nat) (p : polynomial) : polynomial :=
  match p with
  | Constant c => if c =? 0 then p else Horner p i (Constant 0)
  | Horner p1 j p0 =>
      if Nat.ltb j i then Horner (times_atom i p1) j (times_atom i p0) else Horner p i (Constant 0)
  end.

Fixpoint multiply (p q : polynomial) : polynomial :=
  match p with
  | Constant c => if c =? 0 then p else times_constant c q
  | Horner p1 i p0 => add_polynomials (times_atom i (multiply p1 q)) (multiply p0 q)
  end.

Fixpoint raise (p : polynomial) (k : positive) : polynomial :=
  match k with
  | xH => p
  | xO k => let half := raise p k in multiply half half
  | xI k => let half := raise p k in multiply p (multiply half half)
  end.

Fixpoint expand (e : expression) : polynomial :=
  match e with
  | Literal c => Constant c
  | Atom i => Horner (Constant 1) i (Constant 0)
  | Sum a b => add_polynomials (expand a) (expand b)
  | Product a b => multiply (expand a) (expand b)
  | Raised a k => match k with N0 => Constant 1 | Npos k => raise (expand a) k end
  end.

(** No coefficient of [p] is below that of [q]. *)
Fixpoint dominates (p q : polynomial) : bool :=
  match p, q with
  | Constant c, Constant d => d <=? c
  | Constant _, Horner _ _ _ => false
  | Horner _ _ p0, Constant _ => dominates p0 q
  | Horner p1 i p0, Horner q1 j q0 =>
      if Nat.eqb i j then dominates p1 q1 && dominates p0 q0 else dominates p0 q
  end.

Section Evaluation.
  Variable atoms : list N.

  Fixpoint denote (e : expression) : N :=
    match e with
    | Literal c => c
    | Atom i => nth i atoms 0
    | Sum a b => denote a + denote b
    | Product a b => denote a * denote b
    | Raised a k => denote a ^ k
    end.

  Fixpoint evaluate (p : polynomial) : N :=
    match p with
    | Constant c => c
    | Horner p1 i p0 => evaluate p1 * nth i atoms 0 + evaluate p0
    end.

  Lemma evaluate_add p : forall q, evaluate (add_polynomials p q) = evaluate p + evaluate q.
  Proof.
    induction p as [c | p1 IH1 i p0 IH0]; induction q as [d | q1 _ j q0 IH].
    - reflexivity.
    - simpl in *. now rewrite IH, N.add_shuffle3.
    - simpl. now rewrite IH0, N.add_assoc.
    - simpl in *. destruct (Nat.compare_spec i j) as [<- | _ | _]; simpl.
      + now rewrite IH1, IH0, N.mul_add_distr_r, N.add_shuffle1.
      + now rewrite IH0, N.add_assoc.
      + now rewrite IH, N.add_shuffle3.
  Qed.

  Lemma evaluate_times_constant c p : evaluate (times_constant c p) = c * evaluate p.
  Proof.
    induction p as [| p1 IH1 i p0 IH0]; [reflexivity |].
    simpl. now rewrite IH1, IH0, N.mul_add_distr_l, N.mul_assoc.
  Qed.

  Lemma evaluate_times_atom i p : evaluate (times_atom i p) = evaluate p * nth i atoms 0.
  Proof.
    induction p as [c | p1 IH1 j p0 IH0]; simpl.
    - destruct (N.eqb_spec c 0) as [-> |]; [reflexivity | apply N.add_0_r].
    - destruct (Nat.ltb j i); [| apply N.add_0_r].
      simpl. now rewrite IH1, IH0, N.mul_add_distr_r, N.mul_shuffle0.
  Qed.

  Lemma evaluate_multiply p q : evaluate (multiply p q) = evaluate p * evaluate q.
  Proof.
    induction p as [c | p1 IH1 i p0 IH0]; simpl.
    - destruct (N.eqb_spec c 0) as [-> |]; [reflexivity | apply evaluate_times_constant].
    - now rewrite evaluate_add, evaluate_times_atom, IH1, IH0, N.mul_add_distr_r, N.mul_shuffle0.
  Qed.

  Lemma evaluate_raise p k : evaluate (raise p k) = evaluate p ^ Npos k.
  Proof.
    induction k as [k IH | k IH |]; cbn [raise]; rewrite ?evaluate_multiply, ?IH.
    - rewrite <- N.pow_add_r, <- N.pow_succ_r'. simpl N.add. now rewrite Pos.add_diag.
    - rewrite <- N.pow_add_r. simpl N.add. now rewrite Pos.add_diag.
    - symmetry. apply N.pow_1_r.
  Qed.

  Lemma evaluate_expand e : evaluate (expand e) = denote e.
  Proof.
    induction e as [| i | a IHa b IHb | a IHa b IHb | a IH [| k]]; cbn [expand denote evaluate].
    - reflexivity.
    - now rewrite N.mul_1_l, N.add_0_r.
    - now rewrite evaluate_add, IHa, IHb.
    - now rewrite evaluate_multiply, IHa, IHb.
    - reflexivity.
    - now rewrite evaluate_raise, IH.
  Qed.

  Lemma dominates_above p : forall q, dominates p q = true -> evaluate q <= evaluate p.
  Proof.
    assert (skip : forall a b c, a <= c -> a <= b + c).
    { intros a b c. apply (N.add_le_mono 0 b a c), N.le_0_l. }
    induction p as [c | p1 IH1 i p0 IH0]; intros [d | q1 j q0]; cbn [dominates].
    - apply N.leb_le.
    - discriminate.
    - intros rest. now apply skip, IH0.
    - destruct (Nat.eqb_spec i j) as [<- |]; [| intros rest; now apply skip, IH0].
      intros [first rest]%andb_prop. apply N.add_le_mono; auto using N.mul_le_mono_r.
  Qed.

  Theorem coefficients_compare large small :
    dominates (expand large) (expand small) = true -> denote small <= denote large.
  Proof. rewrite <- !evaluate_expand. apply dominates_above. Qed.
End Evaluation.

(** Conversion must compare arithmetic as it is written, and not run it. Running a long sum of
    unknown numbers takes exponential time. *)
Strategy 1000 [N.add N.mul N.max N.min N.pred N.pow N.le N.lt].

(** The position of an atom in a list whose tail is still open. A new atom is put there. *)
Ltac position atom atoms :=
  lazymatch atoms with
  | atom :: _ => uconstr:(O)
  | _ :: ?rest => let i := position atom rest in uconstr:(S i)
  | _ =>
      let longer := open_constr:(@cons N atom _) in
      let _ := match goal with _ => unify atoms longer end in uconstr:(O)
  end.

Ltac close_atoms atoms :=
  lazymatch atoms with _ :: ?rest => close_atoms rest | _ => unify atoms (@nil N) end.

Ltac quote e atoms :=
  lazymatch e with
  | ?a + ?b => let a := quote a atoms in let b := quote b atoms in uconstr:(Sum a b)
  | ?a * ?b => let a := quote a atoms in let b := quote b atoms in uconstr:(Product a b)
  | ?a ^ ?k => let a := quote a atoms in uconstr:(Raised a k)
  | N0 => uconstr:(Literal e)
  | Npos _ => uconstr:(Literal e)
  | _ => let i := position e atoms in uconstr:(Atom i)
  end.

(** Shows an inequality in which no coefficient is smaller on the larger side. Whatever is not a
    sum, a product or a literal power counts as an atom. *)
Ltac by_coefficients :=
  lazymatch goal with
  | |- ?small <= ?large =>
      let atoms := open_constr:(@id (list N) _) in
      let atoms := lazymatch atoms with id ?open => open end in
      let small := quote small atoms in
      let large := quote large atoms in
      close_atoms atoms;
      let test := constr:(dominates (expand large) (expand small)) in
      lazymatch eval vm_compute in test with
      | true =>
          exact_no_check (coefficients_compare atoms large small (eq_refl true <: test = true))
      | false => fail "this inequality does not follow by comparing coefficients"
      end
  end.
