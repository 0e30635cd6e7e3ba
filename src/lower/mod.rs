//! Lower bounds and non-termination: the evidence, and its check.

mod account;
mod check;
mod count;
mod evidence;
mod family;
mod fault;
pub mod matching;
mod pattern;
mod position;
mod ready;
mod run;
pub mod search;
mod show;
mod typing;
mod verified;
mod weak;

pub use account::Remark;
pub use check::check;
pub use count::{Cost, Count, CountError, Factor, NumberId};
pub use evidence::{
    Action, Evidence, Family, Lemma, LemmaId, Loop, Position, Proof, Scope, Start, Step,
};
pub use fault::{Cause, Fault};
pub use matching::Instance;
pub use pattern::{Pattern, Tower};
pub use position::show_position;
pub use ready::Rules;
pub use show::Printer;
pub use verified::{
    Arrival, Bound, Case, Move, Reason, Run, Verified, VerifiedFamily, VerifiedLemma, VerifiedLoop,
};
pub use weak::{Ranks, can_normalise};
