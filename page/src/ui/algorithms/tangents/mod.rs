//! Tangents: sequential linear programming, a stage at a time, and from several starts.

mod starts;
mod steps;

use std::collections::HashMap;

use gwm::model::Project;
use leptos::prelude::*;
use workbench::teach::tangents::{Region, Stage};

use crate::edit::{Workspace, segmented};
use crate::explore::empty;
use crate::results::Results;

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Steps,
    Starts,
}

/// The student's way from a start, which outlasts a look at other tabs.
#[derive(Clone, Copy)]
pub struct Walk {
    part: RwSignal<Part>,
    /// The plans so far, each with the radius of its step. Empty before the base rates have been left.
    earlier: RwSignal<Vec<(Vec<f64>, f64)>>,
    /// The present plan; none for the project's base rates.
    values: RwSignal<Option<Vec<f64>>>,
    radius: RwSignal<f64>,
    stage: RwSignal<Stage>,
    /// The student's own start, by the wells' names.
    own_start: RwSignal<HashMap<String, f64>>,
}

impl Walk {
    pub fn provide() {
        let walk = Self {
            part: RwSignal::new(Part::Steps),
            earlier: RwSignal::default(),
            values: RwSignal::default(),
            radius: RwSignal::new(1.0),
            stage: RwSignal::new(Stage::Linearized),
            own_start: RwSignal::default(),
        };
        let (opened, project) = (Workspace::get().opened, Workspace::get().project);
        Effect::new(move || {
            opened.track();
            walk.part.set(Part::Steps);
            walk.radius.set(1.0);
            walk.own_start.set(HashMap::new());
        });
        // The plans so far were those of another problem.
        Effect::new(move || {
            project.track();
            walk.start_at(None);
        });
        provide_context(walk);
    }

    fn start_at(self, values: Option<Vec<f64>>) {
        self.earlier.set(Vec::new());
        self.values.set(values);
        self.stage.set(Stage::Linearized);
    }

    fn switch(self) -> AnyView {
        let parts = [(Part::Steps, "Steps"), (Part::Starts, "Starts")];
        segmented("Tangents", &parts, move || self.part.get(), move |part| self.part.set(part))
    }
}

fn region(project: &Project, results: Results, radius: f64) -> Region {
    let solved = results.solved.get();
    let optimum = solved.iter().flat_map(|solved| &solved.solution.variables).map(|variable| variable.value);
    Region::new(project, &optimum.collect::<Vec<_>>(), radius)
}

pub fn view() -> AnyView {
    let (workspace, results, walk) = (Workspace::get(), Results::get(), expect_context::<Walk>());
    let lack = Memo::new(move |_| {
        let management = &workspace.project.get().management;
        if management.flow_variables.is_empty() || management.limits.is_empty() {
            Some("Add a well and a limit, and this shows how the one acts on the other.")
        } else {
            results.solved.read().is_none().then_some("The tangents show here once the problem is solved.")
        }
    });
    let part = Memo::new(move |_| walk.part.get());
    (move || match (lack.get(), part.get()) {
        (Some(why), _) => empty(why),
        (None, Part::Steps) => untrack(|| steps::view(walk)),
        (None, Part::Starts) => untrack(|| starts::view(walk)),
    })
    .into_any()
}
