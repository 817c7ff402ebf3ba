//! Ends a solve at its time limit, or at Ctrl+C, with the best plan so far.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use gwm::lp;
use gwm::manage::{Event, Solution, Stage, Status};
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::table::figure;

pub struct Stopper {
    started: Instant,
    time_limit: Option<Duration>,
    interrupted: Arc<AtomicBool>,
    /// Whether Ctrl+C ends the process. Absent until there is a plan to lose.
    is_fatal: Option<Arc<AtomicBool>>,
}

impl Stopper {
    pub fn start(time_limit: Option<Duration>) -> Self {
        Self { started: Instant::now(), time_limit, interrupted: Arc::default(), is_fatal: None }
    }

    /// A plan in hand is still simulated and explained.
    pub fn stops_at(&mut self, event: &Event) -> bool {
        if matches!(event, Event::Search(lp::Event::Best(..)) | Event::Iteration(..)) {
            self.catch_one_interrupt();
        }
        match event {
            Event::Estimate(_) | Event::Iteration(..) => false,
            Event::Progress { stage: Stage::Checking | Stage::Explaining, .. } => false,
            _ => self.is_due(),
        }
    }

    pub fn is_due(&self) -> bool {
        self.interrupted.load(Ordering::Relaxed) || self.passed_limit().is_some()
    }

    pub fn cause(&self) -> &'static str {
        if self.passed_limit().is_some() { "the time limit was reached" } else { "it was cancelled" }
    }

    pub fn catch_one_interrupt(&mut self) {
        if self.is_fatal.is_none() {
            // Where no handler can be had, Ctrl+C ends the process as usual.
            self.register().ok();
        }
    }

    fn register(&mut self) -> io::Result<()> {
        let is_fatal = self.is_fatal.insert(Arc::default());
        flag::register_conditional_default(SIGINT, is_fatal.clone())?;
        flag::register(SIGINT, is_fatal.clone())?;
        flag::register(SIGINT, self.interrupted.clone()).map(|_| ())
    }

    fn passed_limit(&self) -> Option<Duration> {
        self.time_limit.filter(|&limit| self.started.elapsed() >= limit)
    }

    /// The engine knows only that it was cancelled; a time limit is a limit like those on iterations.
    pub fn explain(&self, solution: &mut Solution) {
        if let Some(limit) = self.passed_limit().filter(|_| solution.status == Status::Cancelled) {
            let reason =
                format!("The time limit of {} s was reached (--time-limit).", figure(limit.as_secs_f64()));
            solution.end_early(Status::NotConverged, &reason);
        }
    }

    pub fn finish(self) {
        self.is_fatal.inspect(|is_fatal| is_fatal.store(true, Ordering::Relaxed));
    }
}
