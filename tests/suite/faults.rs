//! Inputs that could be read as a different system.
