//! Works through a list, some items at a time.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use meshfront::{Error, ErrorKind, Result};

use crate::interrupt::Interrupt;
use crate::progress::Bar;

/// Shows progress, and hears Ctrl-C.
pub struct Watch {
    pub bar: Bar,
    pub interrupt: Interrupt,
}

impl Watch {
    pub fn check(&self) -> Result<()> {
        if self.interrupt.is_raised() {
            Err(Error::new(ErrorKind::NoMesh, "the batch was interrupted"))
        } else {
            Ok(())
        }
    }
}

/// `finish` runs on the calling thread. After Ctrl-C, `work` is told to stop, and further items are left out.
pub fn work_through<T: Sync, R: Send>(
    items: &[T],
    at_once: usize,
    (stage, watch): (&'static str, &mut Watch),
    work: impl Fn(&T, &AtomicBool) -> R + Sync,
    mut finish: impl FnMut(&T, R, &mut Bar),
) {
    let (next, stop, (sender, results)) = (&AtomicUsize::new(0), watch.interrupt.flag(), channel());
    let (work, mut done) = (&work, 0);
    std::thread::scope(|scope| {
        for sender in vec![sender; at_once.min(items.len())] {
            scope.spawn(move || {
                let take = || items.get(next.fetch_add(1, Ordering::SeqCst)).filter(|_| !stop.load(Ordering::SeqCst));
                std::iter::from_fn(take).try_for_each(|item| sender.send((item, work(item, stop))))
            });
        }
        while done < items.len() {
            watch.bar.show(stage, done, items.len());
            match results.recv_timeout(Duration::from_millis(100)) {
                Ok((item, result)) => {
                    finish(item, result, &mut watch.bar);
                    done += 1;
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
    });
}
