//! The check of evidence for lower bounds.
