//! The search for lower bounds.
