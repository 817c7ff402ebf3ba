//! The test of the plan on show, and the curve. Both go on while their view is closed.

use std::sync::Arc;
use std::time::Duration;

use gwm::model::Project;
use leptos::prelude::*;
use leptos::task::spawn_local;
use workbench::plot::chart::Figure;
use workbench::protocol::{Assignment, Round, have_one_curve};

use crate::edit::Workspace;
use crate::results::{Coordinator, Failure, Results, Solved};

/// An errand that takes longer shows its progress.
const SLOW: Duration = Duration::from_millis(250);

#[derive(Clone, Copy, Default)]
pub struct Errand {
    /// Present while it runs.
    pub fraction: RwSignal<Option<f64>>,
    pub is_slow: RwSignal<bool>,
    /// Why the last one failed.
    pub trouble: RwSignal<Option<String>>,
    turn: StoredValue<u64>,
}

impl Errand {
    fn run(
        self,
        by: &Coordinator,
        assignment: Assignment,
        project: Arc<Project>,
        finish: Box<dyn FnOnce(Round)>,
    ) {
        let turn = self.turn.get_value() + 1;
        self.turn.set_value(turn);
        self.trouble.set(None);
        self.fraction.set(Some(0.0));
        let is_current = move || self.turn.get_value() == turn;
        set_timeout(
            move || {
                if is_current() && self.fraction.read_untracked().is_some() {
                    self.is_slow.set(true);
                }
            },
            SLOW,
        );
        let answer =
            by.run(assignment, project, Box::new(move |done| self.fraction.set(Some(done.fraction))));
        spawn_local(async move {
            let answer = answer.await;
            if is_current() {
                match answer {
                    Ok(round) => finish(round),
                    Err(Failure::Failed(reason)) => self.trouble.set(Some(reason)),
                    Err(Failure::Cancelled) => {}
                }
                self.fraction.set(None);
                self.is_slow.set(false);
            }
        });
    }
}

crate::handle::handle!(Errands, ErrandParts);

pub struct ErrandParts {
    pub test: Errand,
    pub tracing: Errand,
    /// The last that was traced. It is this problem's if `is_traced`.
    pub curve: RwSignal<Option<Figure>>,
    pub is_traced: RwSignal<bool>,
    /// What each was last asked about, so that one that was cancelled stays so.
    tested: RwSignal<Option<Arc<Solved>>>,
    traced: RwSignal<Option<Arc<Project>>>,
    results: Results,
}

impl Errands {
    pub fn provide() {
        let (workspace, results) = (Workspace::get(), Results::get());
        let errands = Self::new(ErrandParts {
            test: Errand::default(),
            tracing: Errand::default(),
            curve: RwSignal::default(),
            is_traced: RwSignal::new(false),
            tested: RwSignal::default(),
            traced: RwSignal::default(),
            results,
        });
        Effect::new(move || {
            let (project, has_result) = (workspace.project.get(), results.solved.read().is_some());
            let traced = errands.traced.get_untracked();
            if traced.is_some_and(|traced| !has_result || !have_one_curve(&traced, &project)) {
                results.tracer().give_up();
                errands.traced.set(None);
                errands.is_traced.set(false);
                errands.tracing.trouble.set(None);
            }
            if !has_result {
                errands.curve.set(None);
                errands.tested.set(None);
            }
        });
        provide_context(errands);
    }

    /// The current solution, if it has a plan that is yet to be tested.
    pub fn untested(self) -> Option<Arc<Solved>> {
        self.results.current().filter(|solved| solved.awaits_test())
    }

    pub fn has_tried_test(self, solved: &Arc<Solved>) -> bool {
        self.tested.get().is_some_and(|tested| Arc::ptr_eq(&tested, solved))
    }

    pub fn has_tried_curve(self) -> bool {
        self.traced.read().is_some()
    }

    pub fn test(self) {
        let Some(solved) = untrack(|| self.untested()) else { return };
        self.tested.set(Some(solved.clone()));
        let (assignment, project) =
            (Assignment::Test(solved.solution.clone().into()), solved.project().clone());
        let finish = move |round| {
            if let Round::Tested(assessment) = round {
                self.results.assess(&solved, assessment);
            }
        };
        self.test.run(&self.results.coordinator(), assignment, project, Box::new(finish));
    }

    pub fn trace(self, project: Arc<Project>) {
        self.traced.set(Some(project.clone()));
        let finish = move |round| {
            if let Round::Traced(figure) = round {
                self.curve.set(Some(figure));
                self.is_traced.set(true);
            }
        };
        self.tracing.run(&self.results.tracer(), Assignment::Curve, project, Box::new(finish));
    }
}
