(** Families of basic terms: that they are basic, built from the signature, and small. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Strategies Matching Runs Towers Ready.
Local Open Scope N_scope.

Section Data.
  Variable P : setting.
  Let rules := rules_of (weighted_of P).

  Definition is_defined (t : term) : bool :=
    existsb (fun r => same_term (head (lhs r)) (head t)) rules.

  Lemma is_defined_iff t : is_defined t = true <-> defined rules t.
  Proof.
    unfold is_defined. rewrite existsb_exists.
    split; intros (r & listed & same%same_term_iff); now exists r.
  Qed.

  (** A symbol on data. Only innermost rewriting counts a variable as data. *)
  Definition on_data (t : term) (a : type) : Prop :=
    typed nil t a /\ call_on_open_data rules t /\
    (strategy_of P = CallByValue -> call_on_data rules t).

  Definition is_data (d : term) (a : type) : Prop :=
    forall s b, on_data s (a --> b) -> on_data (s @ d) b.

  Lemma on_data_sym f a : on_data (Sym f a) a.
  Proof. repeat constructor. Qed.

  Lemma on_data_app s d a b : on_data s (a --> b) -> is_data d a -> on_data (s @ d) b.
  Proof. auto. Qed.

  Lemma data_constructor d sort : on_data d (Base sort) -> is_defined d = false ->
    is_data d (Base sort).
  Proof.
    intros (typed_d & open_d & ground_d) undefined s b (typed_s & open_s & ground_s).
    assert (~ defined rules d) by now rewrite <- is_defined_iff, undefined.
    assert (has_base_type d) by now exists sort.
    split; [eauto using typed_app |]. split; constructor; auto.
  Qed.

  Lemma data_var x sort : strategy_of P = Innermost -> is_data (Var x (Base sort)) (Base sort).
  Proof.
    intros innermost s b (typed_s & open_s & _). split; [eauto using typed |].
    split; [now constructor | now rewrite innermost].
  Qed.

  Lemma shown_open_basic t sort : on_data t (Base sort) -> is_defined t = true ->
    open_basic rules t.
  Proof.
    intros (typing & data & _) ?%is_defined_iff. repeat split; try assumption.
    now exists sort.
  Qed.

  Lemma shown_basic t sort :
    strategy_of P = CallByValue -> on_data t (Base sort) -> is_defined t = true -> basic rules t.
  Proof.
    intros by_value (typing & _ & data) ?%is_defined_iff. repeat split; auto.
    now exists sort.
  Qed.
End Data.

(** * Sizes *)

Lemma symbols_below_size t : symbols t <= term_size t.
Proof. induction t; simpl; auto using N.add_le_mono; easy. Qed.

Lemma size_app s t m n : term_size s <= m -> term_size t <= n -> term_size (s @ t) <= m + n.
Proof. apply N.add_le_mono. Qed.

Lemma size_tower k layer height base m :
  (forall hole, term_size (layer hole) <= k + term_size hole) -> term_size base <= m ->
  term_size (tower_of layer height base) <= height * k + m.
Proof.
  intros each first. induction height as [| n IH] using N.peano_ind; [exact first |].
  rewrite tower_succ, N.mul_succ_l, N.add_shuffle0, (N.add_comm _ k).
  apply (N.le_trans _ _ _ (each _)), N.add_le_mono_l, IH.
Qed.
