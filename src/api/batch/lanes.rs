//! Scenarios side by side on this machine, as many as its cores and memory allow.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::{Row, Scenario};
use crate::api::what_if::observer;
use crate::api::{Operation, Project, Solver};
use crate::flow::{self, Simulator};
use crate::manage::Options;
use crate::model;
use crate::sparse::{Pattern, threads};

/// How often the caller is asked whether to go on.
const PATIENCE: Duration = Duration::from_millis(20);
/// As the main thread's, on which a single solve runs.
const STACK_BYTES: usize = 8 << 20;
/// The responses, the program and the simplex method each hold about one matrix.
const MATRICES: u64 = 4;

impl Solver {
    /// Gives each scenario's place and result to `done` as soon as it has one, on the caller's thread.
    #[doc(hidden)]
    pub fn solve_rows(
        &mut self,
        project: &Project,
        scenarios: &[&Scenario],
        done: &mut dyn FnMut(usize, Row),
        go_on: &mut dyn FnMut() -> bool,
    ) {
        let options = self.0.options();
        let lanes = lanes(&project.0, scenarios, options);
        if lanes <= 1 {
            for (index, scenario) in scenarios.iter().enumerate() {
                let row =
                    go_on().then(|| self.solve_row(project, &scenario.changes, &mut observer(&mut *go_on)));
                let Some(row) = row.flatten() else { return };
                done(index, row);
            }
            return;
        }
        let share = Options { memory_limit: options.memory_limit.map(|all| all / lanes as u64), ..options };
        let (next, is_stopped) = (AtomicUsize::new(0), AtomicBool::new(!go_on()));
        let goes_on = || !is_stopped.load(Ordering::Relaxed);
        let work = |rows: mpsc::Sender<(usize, Row)>| {
            let mut solver = Self::with_options(share);
            while goes_on() {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(scenario) = scenarios.get(index) else { return };
                if let Some(row) = solver.solve_row(project, &scenario.changes, &mut observer(goes_on)) {
                    rows.send((index, row)).ok();
                }
            }
        };
        thread::scope(|scope| {
            let (sender, rows) = mpsc::channel();
            let started = (0..lanes).filter(|_| {
                let sender = sender.clone();
                thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || work(sender)).is_ok()
            });
            if started.count() == 0 {
                work(sender.clone());
            }
            drop(sender);
            loop {
                match rows.recv_timeout(PATIENCE) {
                    Ok((index, row)) => done(index, row),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return,
                }
                if goes_on() && !go_on() {
                    is_stopped.store(true, Ordering::Relaxed);
                }
            }
        });
    }
}

/// Each lane's share of memory is all that one solve needs, so that it solves as it would alone.
fn lanes(project: &model::Project, scenarios: &[&Scenario], options: Options) -> usize {
    let most = threads().min(scenarios.len());
    // Realizations take all the cores themselves.
    let mut seen = HashSet::new();
    let changes =
        scenarios.iter().flat_map(|one| &one.changes).filter(|change| change.operation != Operation::Keep);
    let asks_for_reliability = project.management.reliability.is_some()
        || changes.filter(|change| seen.insert(&change.name)).any(|change| change.sets_reliability(project));
    if most <= 1 || asks_for_reliability || project.validate().iter().any(model::Diagnostic::is_error) {
        return 1;
    }
    let problem = &project.written_out().0.management;
    let matrix = 8 * problem.variables().count() as u64 * problem.constraints().count() as u64;
    let alone = flow::Options { memory_limit: options.memory_limit, ..flow::Options::default() };
    let Ok(flow) = Simulator::new(&project.flow, alone).map(|own| own.ordering().simulator_bytes) else {
        return 1;
    };
    most.min((Pattern::allowance(options.memory_limit) / (flow + MATRICES * matrix).max(1)) as usize)
}
