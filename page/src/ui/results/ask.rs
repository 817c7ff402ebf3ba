//! Questions to the worker other than a solve.

use std::sync::Arc;

use gwm::model::Project;
use leptos::prelude::*;
use leptos::task::spawn_local;
use workbench::protocol::{Assignment, Outcome, Question, Round, Simulated, SolveAside};

use super::link::{Failure, Link, load_annex};
use super::{Coordinator, Results};

pub(super) const ANNEX_MISSING: &str = "This part of the page could not be loaded. Check the connection and try again, or reload: your work is kept.";

impl Link {
    /// An error is a sentence for the user.
    pub async fn inquire<Q: Question>(
        &self,
        project: Option<Arc<Project>>,
        question: Q,
    ) -> Result<Q::Answer, String> {
        if Q::IN_ANNEX && load_annex().await.is_err() {
            return Err(ANNEX_MISSING.into());
        }
        self.ask(question, project, drop).await.map_err(Failure::sentence)
    }
}

impl Failure {
    fn sentence(self) -> String {
        match self {
            Self::Cancelled => "Cancelled.".into(),
            Self::Failed(reason) => reason,
        }
    }
}

impl Results {
    /// Asks about the project as it is now. An error is a sentence for the user.
    pub async fn ask<Q: Question>(self, question: Q) -> Result<Q::Answer, String> {
        self.ask_about(Some(self.workspace.project.get_untracked()), question).await
    }

    /// Asks about another project, or about none.
    pub async fn ask_about<Q: Question>(
        self,
        project: Option<Arc<Project>>,
        question: Q,
    ) -> Result<Q::Answer, String> {
        // A worker of its own does not wait for a long solve, and gives its memory back when it ends.
        let link = match (Q::IN_ANNEX, Q::STANDS_ALONE) {
            _ if Q::OF_SOLUTION && untrack(|| self.is_reliable()) => self.coordinator().link(),
            (false, false) => self.link.get_value(),
            (false, true) => Link::default(),
            (true, false) => self.annex.get_value(),
            (true, true) => Link::to_annex(),
        };
        link.inquire(project, question).await
    }

    /// Solves a project that is not the one being edited, at its own reliability.
    pub async fn solve_aside(self, project: Arc<Project>) -> Result<Simulated, String> {
        if project.management.reliability.is_none() {
            return self.ask_about(Some(project), SolveAside).await;
        }
        let round = Coordinator::default().run(Assignment::Solve, project, Box::new(drop)).await;
        match round.map_err(Failure::sentence)? {
            Round::Solved(Outcome::Finished(finished)) => {
                Ok(Simulated { solution: finished.solution.into(), simulation: finished.simulation })
            }
            _ => Err("That problem cannot be solved as it is.".into()),
        }
    }

    /// The annex that stays at work between questions.
    pub fn annex(self) -> Link {
        self.annex.get_value()
    }

    /// The answer to `question`, asked again whenever its signals or the solution change. At most one is
    /// under way, and the old answer stays until the new one is in.
    pub fn watch<Q: Question>(
        self,
        question: impl Fn() -> Option<Q> + 'static,
    ) -> Signal<Option<Result<Q::Answer, String>>>
    where
        Q::Answer: Send + Sync,
    {
        self.follow(move || question().filter(|_| self.solved.with(Option::is_some)))
    }

    /// As [`Self::watch`], for a question that needs no solution.
    pub fn follow<Q: Question>(
        self,
        question: impl Fn() -> Option<Q> + 'static,
    ) -> Signal<Option<Result<Q::Answer, String>>>
    where
        Q::Answer: Send + Sync,
    {
        self.follow_about(move || Some((None, question()?)))
    }

    /// As [`Self::follow`], where each question may name a project other than the one being edited.
    pub fn follow_about<Q: Question>(
        self,
        question: impl Fn() -> Option<(Option<Arc<Project>>, Q)> + 'static,
    ) -> Signal<Option<Result<Q::Answer, String>>>
    where
        Q::Answer: Send + Sync,
    {
        let answer = RwSignal::new(None);
        // None: nothing new to ask. Some(None): the answer is no longer wanted.
        let next = StoredValue::new_local(None::<Option<(Option<Arc<Project>>, Q)>>);
        let asking = StoredValue::new(false);
        Effect::new(move || {
            next.set_value(Some(question()));
            if asking.try_update_value(|asking| std::mem::replace(asking, true)) != Some(false) {
                return;
            }
            // The panel may be closed while this waits, hence `try_`.
            spawn_local(async move {
                while let Some(question) = next.try_update_value(Option::take).flatten() {
                    let reply = match question {
                        Some((project, question)) => {
                            let project = project.unwrap_or_else(|| self.workspace.project.get_untracked());
                            Some(self.ask_about(Some(project), question).await)
                        }
                        None => None,
                    };
                    answer.try_set(reply);
                }
                asking.try_set_value(false);
            });
        });
        answer.into()
    }
}
