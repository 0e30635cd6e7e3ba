//! Results go to stdout and everything else to stderr. A reader that has gone away is no error.

use std::io::{ErrorKind, Write};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::diagnostic::{Diagnostic, Source};

static OUTPUT_FAILED: AtomicBool = AtomicBool::new(false);
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub fn print(text: &str) {
    let mut stdout = std::io::stdout().lock();
    if let Err(error) = stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush())
        && error.kind() != ErrorKind::BrokenPipe
        && !OUTPUT_FAILED.swap(true, Ordering::Relaxed)
    {
        self::error(&format!("cannot write the output: {error}"));
    }
}

pub fn println(line: impl std::fmt::Display) {
    print(&format!("{line}\n"));
}

pub fn output_failed() -> bool {
    OUTPUT_FAILED.load(Ordering::Relaxed)
}

pub fn remark(line: &str) {
    // There is nowhere left to report a failure.
    let _ = writeln!(anstream::stderr().lock(), "{line}");
}

pub fn error(message: &str) {
    remark(&format!("error: {message}"));
}

pub fn diagnostics(source: &Source, diagnostics: &[Diagnostic]) {
    let colour = anstream::AutoStream::choice(&std::io::stderr()) != anstream::ColorChoice::Never;
    for diagnostic in diagnostics {
        let gap = if diagnostic.labels.is_empty() { "" } else { "\n" };
        remark(&(diagnostic.render(source, colour) + gap));
    }
}

/// From now on, Ctrl-C asks the work to end, and a second one ends the process.
pub fn catch_interrupt() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // Without a handler, Ctrl-C ends the process at once, as it does by default.
        let _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(130);
            }
        });
    });
}

pub fn interrupted() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}
