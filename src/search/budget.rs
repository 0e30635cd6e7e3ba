//! How long a piece of the search may run.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

#[derive(Clone)]
pub struct Budget {
    deadline: Instant,
    cancelled: Arc<AtomicBool>,
}

impl Budget {
    pub fn until(deadline: Instant) -> Budget {
        Budget { deadline, cancelled: Arc::default() }
    }

    /// A share of what is left. It ends when this one is cancelled.
    pub fn share(&self, fraction: f64) -> Budget {
        Budget {
            deadline: Instant::now() + self.left().mul_f64(fraction),
            cancelled: self.cancelled.clone(),
        }
    }

    pub fn left(&self) -> Duration {
        self.deadline.saturating_duration_since(Instant::now())
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_spent(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed) || Instant::now() >= self.deadline
    }
}

impl cadical::Callbacks for Budget {
    fn terminate(&mut self) -> bool {
        self.is_spent()
    }
}

/// Why an attempt gave nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Miss {
    /// More time would not help.
    Impossible,
    OutOfTime,
}

impl Miss {
    /// Of two ways that both missed.
    pub fn or(self, other: Miss) -> Miss {
        if self == Miss::Impossible { other } else { self }
    }
}
