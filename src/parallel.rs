//! Work on a few threads, with results that do not depend on how many there are.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::ScopedJoinHandle;

/// One figure has no work for more, and `build` draws several figures at once.
const MOST_THREADS: usize = 4;
/// Drawings may nest deeply, and a thread's default stack is smaller than the main one's.
const STACK: usize = 16 << 20;

/// `work` for each of the `items`, in their order. It is shared out from `least` items on.
pub(crate) fn map<T: Sync, R: Send>(
    items: &[T],
    least: usize,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    if items.len() < least {
        return items.iter().map(work).collect();
    }
    let next = AtomicUsize::new(0);
    let worker = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indices
            .map_while(|index| Some((index, work(items.get(index)?))))
            .collect::<Vec<_>>()
    };
    let threads = threads().min(items.len());
    let mut results = std::thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        let helpers: Vec<_> = (1..threads)
            .flat_map(|_| {
                std::thread::Builder::new()
                    .stack_size(STACK)
                    .spawn_scoped(scope, worker)
            })
            .collect();
        let mut results = worker();
        results.extend(helpers.into_iter().flat_map(joined));
        results
    });
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// The same for `work` that changes its item.
#[cfg(feature = "figure")]
pub(crate) fn map_mut<T: Send, R: Send>(
    items: &mut [T],
    least: usize,
    work: impl Fn(&mut T) -> R + Sync,
) -> Vec<R> {
    use std::sync::{Mutex, PoisonError};
    let items: Vec<Mutex<&mut T>> = items.iter_mut().map(Mutex::new).collect();
    map(&items, least, |item| {
        work(&mut item.lock().unwrap_or_else(PoisonError::into_inner))
    })
}

/// Two pieces of work side by side, where there is a core for each.
pub(crate) fn both<A, B: Send>(first: impl FnOnce() -> A, second: impl Fn() -> B + Sync) -> (A, B) {
    std::thread::scope(|scope| {
        let helper = (threads() > 1)
            .then(|| {
                std::thread::Builder::new()
                    .stack_size(STACK)
                    .spawn_scoped(scope, &second)
                    .ok()
            })
            .flatten();
        (first(), helper.map_or_else(&second, joined))
    })
}

fn threads() -> usize {
    static THREADS: OnceLock<usize> = OnceLock::new();
    *THREADS.get_or_init(|| {
        std::thread::available_parallelism()
            .map_or(1, usize::from)
            .min(MOST_THREADS)
    })
}

fn joined<T>(helper: ScopedJoinHandle<T>) -> T {
    helper
        .join()
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}
