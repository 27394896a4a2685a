//! A sign of life on a terminal, for work that takes a while.

use std::io::IsTerminal;
use std::sync::LazyLock;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Quicker work shows nothing.
const PATIENCE: Duration = Duration::from_millis(700);
const TICK: Duration = Duration::from_millis(100);

/// `work` starts with a `stage`, and is given a way to tell the next.
pub fn shown<T>(mut stage: &'static str, work: impl FnOnce(&dyn Fn(&'static str)) -> T) -> T {
    static IS_WATCHED: LazyLock<bool> = LazyLock::new(|| std::io::stderr().is_terminal());
    if !*IS_WATCHED {
        return work(&|_| ());
    }
    let (stages, told) = mpsc::channel();
    let spin = move || {
        let spinner = ProgressBar::new_spinner();
        if let Ok(style) = ProgressStyle::with_template("{spinner} {msg} {elapsed}") {
            spinner.set_style(style);
        }
        loop {
            match told.recv_timeout(TICK) {
                Ok(next) => stage = next,
                Err(RecvTimeoutError::Timeout) if spinner.elapsed() > PATIENCE => {
                    spinner.set_message(stage)
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break spinner.finish_and_clear(),
            }
            if spinner.elapsed() > PATIENCE {
                spinner.tick();
            }
        }
    };
    std::thread::scope(|scope| {
        _ = std::thread::Builder::new().spawn_scoped(scope, spin);
        work(&move |stage| _ = stages.send(stage))
    })
}
