//! Realizations and scenarios on other machines. Only bytes travel, so any transport will do.

mod message;
mod worker;

use std::ops::ControlFlow;

use message::Answer;
pub(super) use message::{Request, Shipment, digest};
pub use worker::Worker;

use super::{Error, ErrorKind, Project, Solver};
use crate::flow::Progress;
use crate::manage::Options;
use crate::manage::ensemble::{Outcome, Pool, Task};
use crate::model::{self, Diagnostic};

/// Has tasks done somewhere: see [`Solver::set_executor`].
///
/// ```
/// use gwm::{Executor, Job, Worker};
///
/// struct OneByOne;
///
/// impl Executor for OneByOne {
///     fn run(
///         &mut self,
///         job: &Job,
///         _go_on: &mut dyn FnMut() -> bool,
///     ) -> Result<Vec<Vec<u8>>, Box<dyn std::error::Error + Send + Sync>> {
///         let worker = Worker::new(job.model)?;
///         Ok(job.tasks.iter().map(|task| worker.run(task)).collect::<Result<_, _>>()?)
///     }
/// }
/// ```
pub trait Executor: Send + Sync {
    /// What [`Worker::run`] gives for each of the job's tasks, in their order. A task may be done twice.
    ///
    /// While it waits it should ask `go_on` often. Once that says no, it may return anything: the solver's call is
    /// cancelled. Otherwise an error ends that call with [`ErrorKind::Executor`], and counts against no realization.
    fn run(
        &mut self,
        job: &Job,
        go_on: &mut dyn FnMut() -> bool,
    ) -> Result<Vec<Vec<u8>>, Box<dyn std::error::Error + Send + Sync>>;
}

/// Tasks that do not depend on each other. One call of the solver may bring many jobs, all of one model.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Job<'a> {
    /// Letters and digits that name `model`, so that it need travel only once, and its [`Worker`] can be kept.
    pub key: &'a str,
    /// For [`Worker::new`].
    pub model: &'a [u8],
    pub tasks: &'a [Vec<u8>],
}

impl Solver {
    /// Sends realizations and scenarios to `executor`, or without one to this machine's threads.
    pub fn set_executor(&mut self, executor: Option<Box<dyn Executor>>) {
        if let Some(last) = self.1.remote.take() {
            self.1.shipped = last.shipment;
        }
        self.1.remote = executor.map(|executor| Remote { executor, shipment: self.1.shipped.take() });
    }
}

/// Why a call that may use an executor has no result.
#[doc(hidden)]
#[derive(Debug)]
pub enum Setback {
    Input(Vec<Diagnostic>),
    Executor(String),
}

impl From<Vec<Diagnostic>> for Setback {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self::Input(diagnostics)
    }
}

impl From<Setback> for Vec<Diagnostic> {
    fn from(fault: Setback) -> Self {
        match fault {
            Setback::Input(diagnostics) => diagnostics,
            Setback::Executor(cause) => vec![Diagnostic::error(cause)],
        }
    }
}

impl Setback {
    pub(super) fn into_error(self, project: &Project) -> Error {
        match self {
            Self::Input(diagnostics) => project.blame()(diagnostics),
            Self::Executor(cause) => Error::of_kind(ErrorKind::Executor, cause),
        }
    }
}

/// An executor, and the model that it was last given.
pub(super) struct Remote {
    executor: Box<dyn Executor>,
    shipment: Option<Shipment>,
}

impl Remote {
    pub fn pool<'a>(&'a mut self, project: &'a model::Project, options: Options) -> RemotePool<'a> {
        RemotePool { remote: self, project, options, fault: None }
    }

    /// One answer for each request, which must all be of one kind. None if it was cancelled.
    pub fn ask<T: Answer>(
        &mut self,
        project: &model::Project,
        options: Options,
        requests: &[Request],
        go_on: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Vec<T>>, Setback> {
        let Some(first) = requests.first() else { return Ok(Some(Vec::new())) };
        if !go_on() {
            return Ok(None);
        }
        self.shipment.take_if(|shipment| !shipment.serves(project, options, first));
        let shipment = self.shipment.get_or_insert_with(|| Shipment::new(project, options));
        let tasks: Vec<_> = requests.iter().map(|request| request.to_bytes(&shipment.key)).collect();
        let (job, mut is_cancelled) =
            (Job { key: &shipment.key, model: &shipment.bytes, tasks: &tasks }, false);
        let replies = self.executor.run(&job, &mut || {
            is_cancelled = is_cancelled || !go_on();
            !is_cancelled
        });
        if is_cancelled {
            return Ok(None);
        }
        let failed = |cause: String| Setback::Executor(format!("the executor failed: {cause}"));
        let replies = replies.map_err(|error| failed(error.to_string()))?;
        if replies.len() != tasks.len() {
            return Err(failed(format!("it gave {} results for {} tasks", replies.len(), tasks.len())));
        }
        let answers = tasks.iter().zip(&replies).map(|(task, reply)| T::from_reply(reply, task));
        answers.collect::<Result<_, _>>().map(Some).map_err(failed)
    }
}

/// The engine knows only that it was cancelled, so a failure is kept here.
pub(super) struct RemotePool<'a> {
    remote: &'a mut Remote,
    project: &'a model::Project,
    options: Options,
    pub fault: Option<Setback>,
}

impl Pool for RemotePool<'_> {
    fn run(&mut self, tasks: &[Task], progress: Progress) -> Option<Vec<Outcome>> {
        if self.fault.is_some() {
            return None;
        }
        let requests: Vec<_> = tasks.iter().cloned().map(Request::Realization).collect();
        let go_on = &mut || progress(0.0) == ControlFlow::Continue(());
        let outcomes = self.remote.ask(self.project, self.options, &requests, go_on);
        outcomes.map_err(|fault| self.fault = Some(fault)).ok()?
    }
}
