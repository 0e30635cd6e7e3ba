pub use super::Coq as Isabelle;
