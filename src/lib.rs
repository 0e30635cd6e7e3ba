//! Checks, finds and certifies complexity bounds for call-by-value higher-order rewriting.

mod certificate;
mod check;
mod complexity;
mod diagnostic;
mod export;
mod input;
mod model;
mod obligation;
mod refute;
mod system;
mod witness;
