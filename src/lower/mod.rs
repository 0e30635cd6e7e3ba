//! Lower bounds and non-termination: the evidence, and its check.
