//! The coordinator's pool. It has an outcome already, or finds it itself, or breaks off to have it dealt out.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::ControlFlow;

use gwm::flow::Progress;
use gwm::manage::ensemble::{Outcome, Pool, Task};
use gwm::manage::{self, Stage};
use gwm::model::{Diagnostic, Project};
use serde_bytes::ByteBuf;

use super::{Deal, KeptRunner};
use crate::protocol::solve::REPORT_MILLISECONDS;
use crate::protocol::{Event, Host, decode, encode};

/// What it takes to start helpers and give them the model, and to deal to those that have it.
const COLD_MILLISECONDS: f64 = 200.0;
const WARM_MILLISECONDS: f64 = 20.0;
/// Tasks are timed for this long before they are judged. The first are slow, while the browser compiles.
const TRIAL_MILLISECONDS: f64 = 30.0;
/// A batch is long enough to be worth its messages, and short enough to show progress.
const BATCH_MILLISECONDS: f64 = 100.0;
/// Two coordinators may be alive, of the plans and of the curve.
const COORDINATORS: u64 = 2;

/// What is known of the assignment under way.
#[derive(Default)]
pub(super) struct Ledger {
    pub began: f64,
    /// By encoded task.
    outcomes: HashMap<Vec<u8>, Outcome>,
    /// A task of the last deal that has not been asked for again.
    unclaimed: Option<Vec<u8>>,
    /// How many tasks were timed here, and their milliseconds: those without responses, and those with.
    timed: [(usize, f64); 2],
    /// The milliseconds that helpers would have saved on the tasks that were done here.
    forgone: f64,
    has_helpers: bool,
}

impl Ledger {
    pub fn begin(&mut self, now: f64) {
        *self = Self { began: now, has_helpers: self.has_helpers, ..Self::default() };
    }

    pub fn enter(&mut self, batches: Vec<ByteBuf>) -> Result<(), String> {
        for batch in batches {
            for (task, outcome) in decode::<Vec<(Task, Outcome)>>(&batch)?.0 {
                self.outcomes.insert(encode(&task), outcome);
            }
        }
        Ok(())
    }
}

/// Tells the page of progress, and of nothing else: every round would repeat the iterations.
pub(super) struct Reporter<'a> {
    host: &'a mut dyn Host,
    reported: f64,
    /// The part of the assignment that is being done.
    pub span: [f64; 2],
}

impl<'a> Reporter<'a> {
    pub fn new(host: &'a mut dyn Host) -> Self {
        Self { reported: host.now(), host, span: [0.0, 1.0] }
    }

    pub fn pass(&mut self, event: &manage::Event) -> ControlFlow<()> {
        let (stage, fraction) = match *event {
            manage::Event::Progress { stage, fraction } => (stage, fraction),
            _ => (Stage::Optimizing, 0.0),
        };
        let now = self.host.now();
        if now - self.reported >= REPORT_MILLISECONDS {
            self.reported = now;
            self.host.report(Event::Progress { stage, fraction: self.overall(fraction) });
        }
        ControlFlow::Continue(())
    }

    fn overall(&self, fraction: f64) -> f64 {
        self.span[0] + fraction * (self.span[1] - self.span[0])
    }
}

pub(super) struct Relay<'a, 'b> {
    project: &'a Project,
    runner: &'a mut KeptRunner,
    ledger: &'a mut Ledger,
    reporter: &'a RefCell<Reporter<'b>>,
    cores: usize,
    /// When this round began, put off by the time of its tasks. The next round would repeat the rest.
    began: f64,
    ending: Option<Result<Deal, Vec<Diagnostic>>>,
}

impl<'a, 'b> Relay<'a, 'b> {
    pub fn new(
        project: &'a Project,
        runner: &'a mut KeptRunner,
        ledger: &'a mut Ledger,
        reporter: &'a RefCell<Reporter<'b>>,
        cores: usize,
    ) -> Self {
        let began = reporter.borrow().host.now();
        Self { project, runner, ledger, reporter, cores, began, ending: None }
    }

    /// Why it broke off, if it did. If not, what it was used for is finished.
    pub fn end(&mut self) -> Result<Option<Deal>, Vec<Diagnostic>> {
        if self.ending.is_none() {
            (self.ledger.outcomes, self.ledger.unclaimed) = (HashMap::new(), None);
            self.began = self.now();
        }
        self.ending.take().transpose()
    }

    fn now(&self) -> f64 {
        self.reporter.borrow().host.now()
    }

    /// Each is taken to need as much memory as this worker, which has done such tasks itself.
    fn helpers(&self) -> usize {
        let own = self.reporter.borrow().host.memory().max(1);
        let fitting = self.runner.options.memory_limit.map_or(u64::MAX, |limit| limit / own);
        fitting.saturating_sub(COORDINATORS).min(self.cores as u64) as usize
    }

    /// The deal of `rest`, if that is quicker than doing them here.
    fn deal(&mut self, rest: &[&Task], fraction: f64) -> Option<Deal> {
        let wants_responses = rest[0].wants_responses;
        let (count, spent) = self.ledger.timed[usize::from(wants_responses)];
        let helpers = self.helpers().min(rest.len());
        // An engine that did not ask again for what was dealt would never finish by dealing.
        if spent < TRIAL_MILLISECONDS || helpers < 2 || self.ledger.unclaimed.is_some() {
            return None;
        }
        let each = spent / count as f64;
        let saving = each * (1.0 - 1.0 / helpers as f64);
        let all = saving * rest.len() as f64;
        let is_worth_starting = self.ledger.has_helpers || self.ledger.forgone + all > COLD_MILLISECONDS;
        if !is_worth_starting || all <= WARM_MILLISECONDS + (self.now() - self.began) {
            self.ledger.forgone += saving;
            return None;
        }
        (self.ledger.has_helpers, self.ledger.unclaimed) = (true, Some(encode(rest[0])));
        let size = ((BATCH_MILLISECONDS / each) as usize).min(rest.len() / (4 * helpers)).max(1);
        let reporter = self.reporter.borrow();
        Some(Deal {
            batches: rest.chunks(size).map(|batch| encode(&batch).into()).collect(),
            helpers,
            stage: if wants_responses { Stage::Responses } else { Stage::Simulating },
            span: [fraction, 1.0].map(|fraction| reporter.overall(fraction)),
        })
    }

    fn run_here(&mut self, task: &Task, progress: Progress) -> Option<()> {
        let now = || self.reporter.borrow().host.now();
        let arrived = now();
        let runner =
            self.runner.serving(self.project).map_err(|errors| self.ending = Some(Err(errors))).ok()?;
        let started = now();
        self.ledger.outcomes.insert(encode(task), runner.run(task, progress)?);
        let (ended, (count, spent)) = (now(), &mut self.ledger.timed[usize::from(task.wants_responses)]);
        (*count, *spent) = (*count + 1, *spent + ended - started);
        self.began += ended - arrived;
        Some(())
    }
}

impl Pool for Relay<'_, '_> {
    fn run(&mut self, tasks: &[Task], progress: Progress) -> Option<Vec<Outcome>> {
        if self.ending.is_some() {
            return None;
        }
        let keys: Vec<Vec<u8>> = tasks.iter().map(encode).collect();
        self.ledger.unclaimed.take_if(|key| keys.contains(key));
        let is_missing = |(_, key): &(&Task, &Vec<u8>)| !self.ledger.outcomes.contains_key(*key);
        let missing: Vec<&Task> = tasks.iter().zip(&keys).filter(is_missing).map(|(task, _)| task).collect();
        for (place, task) in missing.iter().enumerate() {
            let done = (tasks.len() - missing.len() + place) as f64;
            let fraction = |part: f64| (done + part) / tasks.len() as f64;
            if let Some(deal) = self.deal(&missing[place..], fraction(0.0)) {
                self.ending = Some(Ok(deal));
                return None;
            }
            self.run_here(task, &mut |part| progress(fraction(part)))?;
        }
        keys.iter().map(|key| self.ledger.outcomes.get(key).cloned()).collect()
    }
}
