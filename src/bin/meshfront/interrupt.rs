//! Ctrl-C during a study ends the study and not the command. A second one ends the command.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use meshfront::{Monitor, Progress};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

/// A monitor that cancels at Ctrl-C, while it lives.
pub struct Interruptible<'a> {
    monitor: &'a mut dyn Monitor,
    is_raised: Arc<AtomicBool>,
}

impl<'a> Interruptible<'a> {
    pub fn new(monitor: &'a mut dyn Monitor) -> Self {
        let is_raised = Arc::new(AtomicBool::new(false));
        // If the signal cannot be caught, it ends the command as usual.
        let _ = flag::register_conditional_default(SIGINT, is_raised.clone())
            .and_then(|_| flag::register(SIGINT, is_raised.clone()));
        Self { monitor, is_raised }
    }
}

impl Drop for Interruptible<'_> {
    fn drop(&mut self) {
        self.is_raised.store(true, Ordering::SeqCst);
    }
}

impl Monitor for Interruptible<'_> {
    fn progress(&mut self, progress: Progress) -> ControlFlow<()> {
        if self.is_raised.load(Ordering::SeqCst) { ControlFlow::Break(()) } else { self.monitor.progress(progress) }
    }

    fn log(&mut self, message: &str) {
        self.monitor.log(message);
    }
}
