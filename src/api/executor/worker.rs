//! The far end of an executor.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::{Mutex, OnceLock, PoisonError};

use super::message::{Answer, Model, Request, digest};
use crate::api::what_if::observer;
use crate::api::{Error, ErrorKind, Project, Solver};
use crate::manage::Options;
use crate::manage::ensemble::Runner;

/// Does the tasks of one model, on any number of threads at once. Keep it for as long as [`Job::key`](super::Job::key)
/// stays the same: its realizations share their ordering.
pub struct Worker {
    key: String,
    project: Project,
    options: Options,
    runner: OnceLock<Result<Runner, Error>>,
    /// Those of scenarios that are done, for their factors.
    idle_solvers: Mutex<Vec<Solver>>,
}

impl Worker {
    /// From a [`Job::model`](super::Job::model) that this release of the library made.
    pub fn new(model: &[u8]) -> Result<Self, Error> {
        let opened = Model::from_bytes(model).map_err(foreign)?;
        Ok(Self {
            key: digest(model),
            options: opened.options(),
            project: Project(opened.project),
            runner: OnceLock::new(),
            idle_solvers: Mutex::default(),
        })
    }

    /// A realization or scenario that fails is a result like any other. It is an error if the task is of another
    /// model or release, or the model does not fit in this machine.
    pub fn run(&self, task: &[u8]) -> Result<Vec<u8>, Error> {
        Ok(self.run_while(task, || true)?.expect("nothing cancels it"))
    }

    /// As [`run`](Self::run), but asks `go_on` often, and gives none once that says no.
    pub fn run_while(&self, task: &[u8], mut go_on: impl FnMut() -> bool) -> Result<Option<Vec<u8>>, Error> {
        match Request::from_bytes(task, &self.key).map_err(foreign)? {
            Request::Realization(realization) => {
                let start = || Runner::new(&self.project.0, self.options).map_err(self.project.blame());
                let runner = self.runner.get_or_init(start).as_ref().map_err(Error::clone)?;
                let progress =
                    &mut |_| if go_on() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
                Ok(runner.run(&realization, progress).map(|outcome| outcome.to_reply(task)))
            }
            Request::Scenario(changes) => {
                let idle = || self.idle_solvers.lock().unwrap_or_else(PoisonError::into_inner);
                let kept = idle().pop();
                let mut solver = kept.unwrap_or_else(|| Solver::with_options(self.options));
                let row = solver.solve_row(&self.project, &changes, &mut observer(go_on));
                idle().push(solver);
                Ok(row.map(|row| row.to_reply(task)))
            }
        }
    }
}

fn foreign(cause: String) -> Error {
    Error::of_kind(ErrorKind::Executor, cause)
}

impl fmt::Debug for Worker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Worker").field("key", &self.key).finish_non_exhaustive()
    }
}
