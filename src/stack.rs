//! Room for recursion on the deepest input that the limits admit.

/// Only the pages that are used take memory.
pub const SIZE: usize = 1 << 30;

/// Runs `work` on a large stack; on this one, if it is large.
pub fn deep<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(SIZE / 2, SIZE, work)
}
