//! Ctrl-C during a study ends the study and not the command. A second one ends the command.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use meshfront::{Monitor, Progress};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

/// Catches the first Ctrl-C, while it lives.
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    pub fn new() -> Self {
        let is_raised = Arc::new(AtomicBool::new(false));
        // If the signal cannot be caught, it ends the command as usual.
        let _ = flag::register_conditional_default(SIGINT, is_raised.clone())
            .and_then(|_| flag::register(SIGINT, is_raised.clone()));
        Self(is_raised)
    }

    pub fn flag(&self) -> &AtomicBool {
        &self.0
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::SeqCst)
    }
}

impl Drop for Interrupt {
    fn drop(&mut self) {
        self.0.store(true, Ordering::SeqCst);
    }
}

/// A monitor that cancels at Ctrl-C, while it lives.
pub struct Interruptible<'a> {
    monitor: &'a mut dyn Monitor,
    interrupt: Interrupt,
}

impl<'a> Interruptible<'a> {
    pub fn new(monitor: &'a mut dyn Monitor) -> Self {
        Self { monitor, interrupt: Interrupt::new() }
    }
}

impl Monitor for Interruptible<'_> {
    fn progress(&mut self, progress: Progress) -> ControlFlow<()> {
        if self.interrupt.is_raised() { ControlFlow::Break(()) } else { self.monitor.progress(progress) }
    }

    fn log(&mut self, message: &str) {
        self.monitor.log(message);
    }
}
