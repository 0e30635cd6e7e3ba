(** Truncated differences and comparisons, and the laws about them that a certificate cites. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat.
From CbvCert Require Import Laws.
Local Open Scope N_scope.
Local Open Scope decrease_scope.

(** [a - b], or 0 if [b] is larger. *)
Definition monus (a b : N) : N := a - b.

(** 1 if [a < b], and else 0. *)
Definition is_less (a b : N) : N := if a <? b then 1 else 0.

Lemma law_monus_above {a b} : monus a b + b >= a.
Proof. apply N.sub_add_le. Qed.

Lemma law_monus_below {a b} : a >= monus a b.
Proof. apply N.le_sub_l. Qed.

Lemma law_monus_exact {a b} : a >= b -> a >= monus a b + b.
Proof. intros larger. unfold monus. now rewrite N.sub_add. Qed.

Lemma law_monus_zero {a b} : b >= a -> 0 >= monus a b.
Proof. intros smaller%N.sub_0_le. unfold monus. now rewrite smaller. Qed.

Lemma law_less_true {a b} : b >= a + 1 -> is_less a b >= 1.
Proof. intros less%law_strict%N.ltb_lt. unfold is_less. now rewrite less. Qed.

Lemma law_less_false {a b} : a >= b -> 0 >= is_less a b.
Proof. intros not_less%N.ltb_ge. unfold is_less. now rewrite not_less. Qed.

Lemma law_less_one {a b} : 1 >= is_less a b.
Proof. unfold is_less. now case (a <? b). Qed.

Lemma is_less_monotone a {b c} : b >= c -> is_less a b >= is_less a c.
Proof.
  intros larger. unfold is_less at 1. destruct (N.ltb_spec a c) as [less | _]; [| apply N.le_0_l].
  apply law_less_true, (law_chain larger). rewrite N.add_1_r. now apply N.le_succ_l.
Qed.

(** Conversion must compare these as they are written, and not run them. *)
Strategy 1000 [monus is_less].
