//! Outcomes that are worth keeping, and the asking for those that are missing.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, OnceLock};

use super::{Outcome, Pool, Runner, Task};
use crate::flow::Progress;
use crate::manage::Work;

/// SLP comes back to a plan only soon after it left it.
const RECENT_PLANS: usize = 3;

type ByRealization = BTreeMap<usize, Arc<Outcome>>;

pub(super) struct Store {
    pub runner: Runner,
    /// Those that tell the states at any rates.
    exact: ByRealization,
    /// The others, by their rates, the last used first.
    recent: VecDeque<(Vec<f64>, ByRealization)>,
    inputs: OnceLock<Vec<Vec<f64>>>,
    /// Of the tasks since it was last taken.
    pub work: Work,
}

impl Store {
    pub fn new(runner: Runner) -> Self {
        Self {
            runner,
            exact: BTreeMap::new(),
            recent: VecDeque::new(),
            inputs: OnceLock::new(),
            work: Work::default(),
        }
    }

    /// Those of each realization of the sample. A field's take long to find.
    pub fn inputs(&self) -> &[Vec<f64>] {
        let realizations = &self.runner.realizations;
        self.inputs.get_or_init(|| (0..realizations.count()).map(|own| realizations.inputs(own)).collect())
    }
}

/// A store, and where its tasks go.
pub(super) struct Supply<'a, 'p> {
    pub store: &'a mut Store,
    pub pool: Option<&'a mut (dyn Pool + 'p)>,
    /// Whether the pool gave what no task of this project could.
    pub is_misled: bool,
}

impl Supply<'_, '_> {
    /// For each of `realizations`, an outcome that tells its states at `rates`. None if that was cancelled.
    pub fn outcomes(
        &mut self,
        realizations: &[usize],
        rates: &[f64],
        wants_responses: bool,
        progress: Progress,
    ) -> Option<Vec<Arc<Outcome>>> {
        let Store { runner, exact, recent, work, .. } = &mut *self.store;
        let place = recent.iter().position(|(known, _)| known == rates);
        let entry = place.and_then(|place| recent.remove(place)).unwrap_or((rates.to_vec(), BTreeMap::new()));
        recent.push_front(entry);
        recent.truncate(RECENT_PLANS);
        let here = &mut recent[0].1;
        let suffices = |outcome: &Arc<Outcome>| {
            !wants_responses || outcome.trouble.is_some() || outcome.columns.len() == rates.len()
        };
        let is_missing = |realization: &&usize| {
            !exact.contains_key(realization) && !here.get(realization).is_some_and(suffices)
        };
        let task = |&realization: &usize| Task { realization, rates: rates.to_vec(), wants_responses };
        let tasks: Vec<Task> = realizations.iter().filter(is_missing).map(task).collect();
        if !tasks.is_empty() {
            let outcomes = match &mut self.pool {
                Some(pool) => pool.run(&tasks, progress),
                None => Pool::run(&mut &*runner, &tasks, progress),
            }?;
            let is_sound = |(outcome, task): (&Outcome, _)| outcome.answers(task, runner.state_count());
            if outcomes.len() != tasks.len() || !outcomes.iter().zip(&tasks).all(is_sound) {
                self.is_misled = true;
                return None;
            }
            for (outcome, task) in outcomes.into_iter().zip(tasks) {
                *work = work.plus(outcome.work);
                let kept = if outcome.is_exact() { &mut *exact } else { &mut *here };
                kept.insert(task.realization, Arc::new(outcome));
            }
        }
        realizations
            .iter()
            .map(|realization| exact.get(realization).or(here.get(realization)).cloned())
            .collect()
    }
}
