//! Shows progress on standard error: as a bar on a terminal, and elsewhere as one line for each stage.

use std::ops::ControlFlow;
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use meshfront::{Monitor, Progress};

use crate::terminal::note;

pub struct Bar {
    bar: ProgressBar,
    stages: Vec<&'static str>,
    /// When the present stage began, and at which step, since a stored study begins in the middle.
    start: (Instant, usize),
    /// When its last step was seen, and which.
    latest: (Instant, usize),
}

/// Empty until a step shows the pace.
fn time_left(seconds_per_step: f64, steps: usize, since_last: f64) -> String {
    // A late step must not run the clock down to nothing.
    let seconds = (seconds_per_step * steps as f64 - since_last.min(0.9 * seconds_per_step)).ceil();
    match seconds {
        0.0..100.0 => format!("{seconds} s left"),
        100.0..f64::INFINITY => format!("{} min left", (seconds / 60.0).round()),
        _ => String::new(),
    }
}

impl Bar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{msg:26} {wide_bar} {pos}/{len} {prefix:>12}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let start = (Instant::now(), 0);
        Self { bar: ProgressBar::new(1).with_style(style), stages: Vec::new(), start, latest: start }
    }

    pub fn show(&mut self, stage: &'static str, done: usize, total: usize) {
        if self.bar.is_hidden() && !self.stages.contains(&stage) {
            self.stages.push(stage);
            note(stage);
        }
        if self.bar.message() != stage || done < self.latest.1 {
            [self.start, self.latest] = [(Instant::now(), done); 2];
            self.bar.set_message(stage);
        } else if done > self.latest.1 {
            self.latest = (Instant::now(), done);
        }
        let pace = (self.latest.0 - self.start.0).as_secs_f64() / (done - self.start.1) as f64;
        self.bar.set_prefix(time_left(pace, total.saturating_sub(done), self.latest.0.elapsed().as_secs_f64()));
        self.bar.set_length(total as u64);
        self.bar.set_position(done as u64);
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

impl Monitor for Bar {
    fn progress(&mut self, Progress { stage, done, total, .. }: Progress) -> ControlFlow<()> {
        self.show(stage, done, total);
        ControlFlow::Continue(())
    }

    fn log(&mut self, message: &str) {
        self.bar.suspend(|| note(message));
    }
}

#[cfg(test)]
mod tests {
    use super::time_left;

    #[test]
    fn the_time_left_counts_down_but_waits_for_a_late_step() {
        let texts = [(2.0, 10, 0.0), (2.0, 10, 1.0), (2.0, 10, 60.0), (30.0, 10, 0.0), (f64::NAN, 10, 1.0)];
        let texts = texts.map(|(pace, steps, since)| time_left(pace, steps, since));
        assert_eq!(texts, ["20 s left", "19 s left", "19 s left", "5 min left", ""]);
    }
}
