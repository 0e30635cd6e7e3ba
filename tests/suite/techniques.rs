//! Each technique of the search for upper bounds.
