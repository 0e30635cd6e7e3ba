(** The tactics that a certificate of the exact model uses. None searches. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Strategies Reductions Tactics ExactModel ExactBounds.

(** Applies a law. No function is an argument here, so nothing is left to show. *)
Tactic Notation "by_law" uconstr(instance) := refine instance.

(** Puts the components of [given], from [position] on, for the variables of [lemma]. *)
Ltac at_components given position lemma :=
  lazymatch type of lemma with
  | forall _ : N, _ => at_components given (S position) (lemma (nth position given 0%N))
  | _ => computes_to lemma
  end.

(** The goal is about any list of components, and [lemma] has a variable for each. *)
Tactic Notation "computes_to_instance" constr(lemma) :=
  let given := fresh in intro given; at_components given O lemma.

Ltac by_defining_rules := vm_cast_no_check (eq_refl true).

(** That [t] is a [sized_call], from the hypotheses on its arguments. *)
Ltac sized_from_arguments J ready t :=
  lazymatch t with
  | ?s @ ?v =>
      let function := sized_from_arguments J ready s in
      let is_ready := lazymatch goal with given : ready v |- _ => given | _ => constr:(I) end in
      lazymatch goal with
      | sized : has_exact_size _ v _ _ |- _ =>
          constr:(sized_argument J ready _ _ _ _ _ _ _ function sized is_ready)
      end
  | _ => lazymatch eval hnf in t with Sym ?f ?a => constr:(sized_symbol J ready t f a eq_refl) end
  end.

(** Shows the size equation of a constructor. The kernel computes the size at [Qed]. *)
Ltac by_exact_size :=
  intros;
  lazymatch goal with
  | |- has_exact_size ?J ?t _ _ =>
      let call := sized_from_arguments J any_term t in computes_to (size_of_call call)
  end.

(** Shows that the reduction [reduces] costs at most what the entry of its head says. *)
Tactic Notation "by_exact_cost" constr(premises) constr(reduces) :=
  lazymatch type of premises with
  | exactly_compatible _ _ ?J =>
      lazymatch type of reduces with
      | reduction (step_on ?ready _) _ ?t _ =>
          let call := sized_from_arguments J ready t in
          computes_to (entry_bounds_reduction premises reduces call)
      end
  end.
