//! Exact sizes and potentials.
