//! A line on the terminal that says what is being worked on.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const TICK: Duration = Duration::from_millis(100);

/// The spinner that is being drawn, which other output must not run into.
static DRAWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn drawn() -> MutexGuard<'static, Option<ProgressBar>> {
    DRAWN.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn hidden_during<T>(output: impl FnOnce() -> T) -> T {
    let bar = drawn().clone();
    match bar {
        Some(bar) => bar.suspend(output),
        None => output(),
    }
}

/// It draws only on a terminal, and goes away when it is dropped.
pub struct Spinner(ProgressBar);

impl Spinner {
    pub fn start() -> Spinner {
        let style = ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}");
        let bar = ProgressBar::new_spinner()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        if !bar.is_hidden() {
            bar.enable_steady_tick(TICK);
            *drawn() = Some(bar.clone());
        }
        Spinner(bar)
    }

    pub fn is_drawn(&self) -> bool {
        !self.0.is_hidden()
    }

    /// Returns whether the message is a new one.
    pub fn show(&self, message: &str) -> bool {
        let is_new = self.0.message() != message;
        self.0.set_message(message.to_owned());
        is_new
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        *drawn() = None;
        self.0.finish_and_clear();
    }
}
