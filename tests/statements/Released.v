(** The theorems of certs/map.toml, stated as the first release states them. *)

Local Set Warnings "-deprecated".
From Coq Require Import BinNat List.
From CbvCert Require Import Syntax Model map.
Local Open Scope N_scope.

Theorem derivation_bound :
  forall t n u, well_typed t -> steps System.rules n t u -> n <= cost J t.
Proof. exact map.derivation_bound. Qed.

Theorem terminating : forall t, well_typed t -> ~ has_infinite_reduction System.rules t.
Proof. exact map.terminating. Qed.

Theorem runtime_bound :
  forall t n u, basic System.rules t -> steps System.rules n t u ->
  n <= 1 * (symbols t + 1) ^ 1.
Proof. exact map.runtime_bound. Qed.
