//! The results on show, and the way to the worker that computes them.

mod ask;
mod coordinator;
mod link;
mod plan;
mod solver;

use std::sync::Arc;

use gwm::flow::Simulation;
use gwm::lp::{Node, Standing};
use gwm::manage::Stage;
use gwm::manage::ensemble::Assessment;
use gwm::model::{Diagnostic, FlowModel, Project};
use leptos::prelude::*;

use crate::edit::Workspace;
pub use coordinator::Coordinator;
pub use link::{Failure, Link};
pub use plan::{Iterate, Plan, Posed, Solved, Source};
pub use solver::Solving;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    pub stage: Stage,
    pub fraction: f64,
}

/// Why the last solve gave no solution.
#[derive(Clone, Debug, PartialEq)]
pub enum Halt {
    Cancelled,
    Unusable(Vec<Diagnostic>),
    Failed(String),
}

/// The one thing that the toolbar, the map, the rates and the charts all show.
#[derive(Clone)]
pub enum OnShow {
    Solution,
    /// A place in [`Results::iterations`].
    Iteration(usize),
    /// Until the next solve ends: an estimate, the newest iteration, or a what-if.
    Plan(Arc<Plan>),
}

crate::handle::handle!(Results, ResultsParts);

pub struct ResultsParts {
    /// The last finished solve of this project, current or not.
    pub solved: RwSignal<Option<Arc<Solved>>>,
    /// The project has changed since `solved`, or a later solve was halted.
    pub stale: Signal<bool>,
    /// Stale, and not about to be replaced: the signal to dim by, since it does not flicker in a live drag.
    pub outdated: Signal<bool>,
    /// What `on_show` stands for.
    /// Its heads always fit the grid, layers and periods of the project being edited.
    pub plan: Signal<Option<Arc<Plan>>>,
    pub on_show: RwSignal<OnShow>,
    /// The simulation at the reference rates, for drawdown and depletion. It fits as `plan` does.
    pub reference: Signal<Option<Arc<Simulation>>>,
    /// Of the running solve, or else the last one.
    pub iterations: RwSignal<Vec<Arc<Iterate>>>,
    /// Of the running branch and bound, or else the last one.
    pub nodes: RwSignal<Vec<Node>>,
    /// Of the running branch and bound, once it has been at work for a moment.
    pub standing: RwSignal<Option<Standing>>,
    /// The values of the running solve's best plan so far.
    best: StoredValue<Option<Vec<f64>>>,
    /// Present while a solve runs.
    pub progress: RwSignal<Option<Progress>>,
    /// The running solve has taken long enough to show its progress.
    pub slow: RwSignal<bool>,
    pub halt: RwSignal<Option<Halt>>,
    /// A lesson wants its answer first. Nothing is solved meanwhile, so no view can give it away.
    pub hidden: RwSignal<bool>,
    workspace: Workspace,
    link: StoredValue<Link, LocalStorage>,
    annex: StoredValue<Link, LocalStorage>,
    /// Of tests and reliable plans, and of the curve, which must not keep those waiting.
    coordinators: StoredValue<[Coordinator; 2], LocalStorage>,
}

impl Results {
    pub fn provide(workspace: Workspace) -> Self {
        let solved = RwSignal::new(None::<Arc<Solved>>);
        let on_show = RwSignal::new(OnShow::Solution);
        let iterations = RwSignal::new(Vec::<Arc<Iterate>>::new());
        let progress = RwSignal::new(None);
        let (slow, halt) = (RwSignal::new(false), RwSignal::new(None));

        let stale = Memo::new(move |_| {
            let changed = |solved: Arc<Solved>| !Arc::ptr_eq(solved.project(), &workspace.project.get());
            solved.get().is_some_and(|solved| changed(solved) || halt.with(Option::is_some))
        });
        let outdated = Memo::new(move |_| stale.get() && (slow.get() || progress.with(Option::is_none)));
        let solution = shared(move || solved.get().map(|solved| Arc::new(Plan::of_solution(&solved))));
        let shown = shared(move || match on_show.get() {
            OnShow::Solution => None,
            OnShow::Iteration(index) => {
                let step = iterations.with(|steps| steps.get(index).cloned())?;
                Some(Arc::new(Plan::of_step(&step, Source::Iteration(step.iteration.number))))
            }
            OnShow::Plan(plan) => Some(plan),
        });
        let fits = move |flow: &FlowModel| shape(flow) == shape(&workspace.flow.get());
        let plan = shared(move || {
            let plan = shown.get().or_else(|| solution.get());
            plan.filter(|plan| fits(&plan.project().flow))
        });
        let reference =
            shared(move || solved.get().filter(|solved| fits(&solved.project().flow))?.reference.clone());

        let results = Self::new(ResultsParts {
            solved,
            stale: stale.into(),
            outdated: outdated.into(),
            plan,
            on_show,
            reference,
            iterations,
            nodes: RwSignal::default(),
            standing: RwSignal::default(),
            best: StoredValue::default(),
            progress,
            slow,
            halt,
            hidden: RwSignal::new(false),
            workspace,
            link: StoredValue::new_local(Link::started()),
            annex: StoredValue::new_local(Link::to_annex()),
            coordinators: StoredValue::new_local(Default::default()),
        });
        // Fetched unasked once there is a result, so that it is ready, and a new release cannot take it away.
        Effect::new(move |was_asked: Option<bool>| {
            let is_due = was_asked != Some(true) && solved.read().is_some();
            if is_due {
                leptos::task::spawn_local(async { _ = link::load_annex().await });
            }
            is_due || was_asked == Some(true)
        });
        provide_context(results);
        results
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// The solution, unless it is stale.
    pub fn current(self) -> Option<Arc<Solved>> {
        self.solved.get().filter(|_| !self.stale.get())
    }

    pub fn coordinator(self) -> Coordinator {
        self.coordinators.read_value()[0].clone()
    }

    pub fn tracer(self) -> Coordinator {
        self.coordinators.read_value()[1].clone()
    }

    /// Whether the last solve, current or not, was for a reliability.
    pub fn is_reliable(self) -> bool {
        self.solved.get().is_some_and(|solved| solved.is_reliable())
    }

    /// Makes the test of `tested` a part of the result, unless there is a newer result.
    pub fn assess(self, tested: &Arc<Solved>, assessment: Arc<Assessment>) {
        if self.solved.get_untracked().is_some_and(|solved| Arc::ptr_eq(&solved, tested)) {
            let mut solved = Solved::clone(tested);
            solved.solution.assessment = Some(assessment);
            self.solved.set(Some(Arc::new(solved)));
        }
    }

    /// The project whose wells and limits the plan on show is drawn with. A what-if has its own; any other
    /// plan follows the one being edited, so that a well moves as it is dragged.
    pub fn shown_project(self) -> Arc<Project> {
        match self.plan.get() {
            Some(plan) if matches!(plan.source, Source::Other(_)) && !self.workspace.dragging.get() => {
                plan.project().clone()
            }
            _ => self.workspace.project.get(),
        }
    }

    /// Names the plan on show, unless it is the solution.
    pub fn plan_name(self) -> Option<String> {
        match self.plan.get()?.source {
            Source::Solution => None,
            Source::Other(label) => Some(label.into()),
            Source::Estimate => Some("Estimate".into()),
            Source::Iteration(number) => Some(format!("Iteration {number}")),
        }
    }

    /// Why the results are not those of the problem as the user gave it.
    pub fn doubt(self) -> Option<String> {
        if self.rest_on_stand_ins() {
            return Some("Stand-in values".into());
        }
        (self.outdated.get() && self.plan_name().is_none()).then(|| "Out of date".into())
    }

    /// Whether some cell is still to correct, so that the project holds a value there that nobody meant.
    pub fn rest_on_stand_ins(self) -> bool {
        !self.workspace.pending.read().is_empty()
    }

    /// Whether results may be saved or kept, where nothing would mark their stand-ins. If not, it says why.
    pub fn may_leave(self) -> bool {
        let is_refused = untrack(|| self.rest_on_stand_ins());
        if is_refused {
            let advice =
                "Correct the cells listed under Problems first: this result rests on stand-ins for them.";
            self.workspace.notify(advice, false);
        }
        !is_refused
    }

    /// The place of the iteration that the user has stepped to.
    pub fn shown_iteration(self) -> Option<usize> {
        if let OnShow::Iteration(index) = *self.on_show.read() { Some(index) } else { None }
    }

    fn leave_iteration(self) {
        if matches!(*self.on_show.read_untracked(), OnShow::Iteration(_)) {
            self.on_show.set(OnShow::Solution);
        }
    }

    fn withdraw_plan(self) {
        if matches!(*self.on_show.read_untracked(), OnShow::Plan(_)) {
            self.on_show.set(OnShow::Solution);
        }
    }

    fn clear(self) {
        self.coordinators.get_value().iter().for_each(Coordinator::close);
        self.solved.set(None);
        self.on_show.set(OnShow::Solution);
        self.iterations.set(Vec::new());
        self.nodes.set(Vec::new());
        self.halt.set(None);
    }
}

/// What must be equal for one model's heads to be drawn on another.
fn shape(flow: &FlowModel) -> Vec<(bool, [usize; 4])> {
    let sizes = |own: &FlowModel| [own.layers(), own.grid.rows(), own.grid.columns(), own.periods.len()];
    flow.models().map(|own| (own.grid.lattice().is_some(), sizes(own))).collect()
}

/// A memo that compares by address, so that large values cost nothing to compare.
pub fn shared<T: Send + Sync + 'static>(
    compute: impl Fn() -> Option<Arc<T>> + Send + Sync + 'static,
) -> Signal<Option<Arc<T>>> {
    Memo::new_with_compare(
        move |_| compute(),
        |old, new| {
            old.map(|old| old.as_ref().map(Arc::as_ptr)) != new.map(|new| new.as_ref().map(Arc::as_ptr))
        },
    )
    .into()
}
