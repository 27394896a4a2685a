//! A panic is a fault of ours. It fails one figure or problem, and the others go on.

use std::panic::{AssertUnwindSafe, catch_unwind};

/// Leaves it to [`contained`] to tell of panics, unless a backtrace is asked for.
pub fn silence() {
    if std::env::var_os("RUST_BACKTRACE").is_none_or(|value| value == "0") {
        std::panic::set_hook(Box::new(|_| ()));
    }
}

/// The result of some work, or a message if it panics.
pub fn contained<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let cause = formatted.or(panic.downcast_ref::<&str>().copied());
        format!(
            "outlabel failed by a fault of its own: {}\n  help: please report this with the input; \
             RUST_BACKTRACE=1 shows the place",
            cause.unwrap_or("no cause is known")
        )
    })
}

#[cfg(test)]
mod tests {
    use super::contained;

    #[test]
    fn a_panic_becomes_a_message() {
        let empty: Vec<usize> = Vec::new();
        let message = contained(|| empty[contained(|| 3).unwrap()]).unwrap_err();
        assert!(message.contains("the index is 3"), "{message}");
    }
}
