//! `analyse`, from a bare system to its bounds.
