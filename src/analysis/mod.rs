//! From a bare system to its best upper and lower bound.
