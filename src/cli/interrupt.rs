//! An interrupt waits while files are written, so that it leaves no temporary one.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::TERM_SIGNALS;
use signal_hook::{flag, low_level};

/// Whether a signal may end the process at once, and the last one that came.
static STATE: LazyLock<(Arc<AtomicBool>, Arc<AtomicUsize>)> = LazyLock::new(|| {
    let is_idle = Arc::new(AtomicBool::new(true));
    let pending = Arc::new(AtomicUsize::new(0));
    for signal in signals() {
        // Without its handlers, a signal still ends the process.
        _ = flag::register_conditional_default(signal, is_idle.clone());
        _ = flag::register_usize(signal, pending.clone(), signal as usize);
    }
    (is_idle, pending)
});

/// The signals that would end the process.
fn signals() -> Vec<i32> {
    let mut signals = TERM_SIGNALS.to_vec();
    #[cfg(unix)]
    signals.extend((!ignores_hangup()).then_some(signal_hook::consts::SIGHUP));
    signals
}

/// Under `nohup` it does, and a handler would undo that. Where the system does not tell, it is
/// known only that `nohup` takes the output off the terminal.
#[cfg(unix)]
fn ignores_hangup() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()) {
        Some(ignored) => ignored >> (signal_hook::consts::SIGHUP - 1) & 1 == 1,
        None => !std::io::IsTerminal::is_terminal(&std::io::stdout()),
    }
}

pub fn deferred<T>(write: impl FnOnce() -> T) -> T {
    /// How many threads are writing.
    static WRITERS: std::sync::Mutex<usize> = std::sync::Mutex::new(0);
    let count = |change: isize| {
        let ((is_idle, pending), Ok(mut writers)) = (&*STATE, WRITERS.lock()) else {
            return;
        };
        *writers = writers.saturating_add_signed(change);
        is_idle.store(*writers == 0, Ordering::SeqCst);
        if let (0, signal @ 1..) = (*writers, pending.load(Ordering::SeqCst)) {
            _ = low_level::emulate_default_handler(signal as i32);
        }
    };
    // After a signal, no further writer starts. The last of the others ends the process.
    while STATE.1.load(Ordering::SeqCst) != 0 {
        std::thread::park();
    }
    count(1);
    let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(write));
    count(-1);
    result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
