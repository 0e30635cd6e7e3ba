//! Ctrl-C, SIGTERM and SIGHUP, which all ask the work to end and clean up.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// How long a second signal still leaves for cleaning up. One cause often sends two at once, as
/// `timeout` and a closing terminal do.
const LAST_CHANCE: Duration = Duration::from_secs(3);
const INTERRUPTED_STATUS: i32 = 130;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// From now on, a signal asks the work to end, and a second one ends the process soon after.
pub fn catch() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // Without a handler, a signal ends the process at once, as it does by default.
        let _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::thread::sleep(LAST_CHANCE);
                std::process::exit(INTERRUPTED_STATUS);
            }
        });
    });
}

pub fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}
