//! Checks, finds and certifies complexity bounds for call-by-value higher-order rewriting.

mod certificate;
mod diagnostic;
mod export;
mod input;
mod model;
mod system;
mod witness;
