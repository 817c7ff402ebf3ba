//! The drawer's places and their tabs. A new panel is one more line in [`tabs`].

use leptos::prelude::*;
use workbench::editor::TableKind;

use super::Drawer;
use crate::algorithms::ALGORITHMS;
use crate::charts::{AquiferPanel, IterationsPanel, OverTimePanel, ResponsePanel};
use crate::edit::{EditTable, Workspace};
use crate::explore::{ExplorePanel, VIEWS};
use crate::panels::{Problems, Report, Sensitivity, problem_count};

pub const PROBLEMS: &str = "Problems";
/// Of the window, in percent.
const ALGORITHM_HEIGHT: f64 = 45.0;
const SCHEDULE_HEIGHT: f64 = 38.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Problem,
    Results,
    Explore,
}

impl Place {
    pub const ALL: [Self; 3] = [Self::Problem, Self::Results, Self::Explore];

    pub fn title(self) -> &'static str {
        match self {
            Self::Problem => "Problem",
            Self::Results => "Results",
            Self::Explore => "Explore",
        }
    }
}

#[derive(Clone)]
pub struct Tab {
    pub title: &'static str,
    pub place: Place,
    /// The table that it edits, if it edits one.
    pub table: Option<TableKind>,
    /// Shown beside the title, unless it is 0.
    pub count: Signal<usize>,
    /// While its count is 0, it takes no room.
    pub is_optional: bool,
    /// It takes no room then either.
    is_pointless: Signal<bool>,
    /// What a menu says of it while it waits there.
    pub purpose: &'static str,
    pub panel: ViewFn,
}

impl Tab {
    fn new(place: Place, title: &'static str, panel: impl Into<ViewFn>) -> Self {
        Self {
            title,
            place,
            table: None,
            count: Signal::stored(0),
            is_optional: false,
            is_pointless: Signal::stored(false),
            purpose: "",
            panel: panel.into(),
        }
    }

    fn table(kind: TableKind) -> Self {
        let project = Workspace::get().project;
        let counted = !matches!(kind, TableKind::Objective | TableKind::Method | TableKind::Schedule);
        let count = move |_: Option<&usize>| match kind {
            TableKind::Wells => project.get().management.wells().len(),
            _ if counted => kind.row_count(&project.get()),
            _ => 0,
        };
        Self {
            table: Some(kind),
            count: Memo::new(count).into(),
            is_optional: counted && kind != TableKind::Wells,
            purpose: purpose(kind),
            ..Self::new(Place::Problem, kind.title(), move || view! { <EditTable kind /> })
        }
    }

    fn for_several_periods(self) -> Self {
        let flow = Workspace::get().flow;
        Self { is_pointless: Signal::derive(move || flow.get().periods.len() == 1), ..self }
    }

    pub fn is_unused(&self) -> bool {
        self.is_optional && self.count.get() == 0 || self.is_pointless.get()
    }
}

fn purpose(kind: TableKind) -> &'static str {
    match kind {
        TableKind::External => "Imports and other amounts that do not act on the aquifer",
        TableKind::Binary => "Sites that are built or not, at a fixed cost",
        TableKind::States => "Heads and flows to use in the objective or in sums",
        TableKind::HeadLimits => "Limits on heads, drawdowns and gradients",
        TableKind::StreamLimits => "Limits on streamflow and depletion",
        TableKind::Sums => "Demands, and other limits on several variables together",
        TableKind::Schedule => "Rates by month or year, a demand for each, and annual caps",
        TableKind::Wells | TableKind::Objective | TableKind::Method => "",
    }
}

pub fn tabs() -> Vec<Tab> {
    let others = [
        Tab { count: problem_count(), ..Tab::new(Place::Problem, PROBLEMS, Problems) },
        Tab::new(Place::Results, "Sensitivity", Sensitivity),
        Tab::new(Place::Results, "Over time", OverTimePanel).for_several_periods(),
        Tab::new(Place::Results, "Iterations", IterationsPanel),
        Tab::new(Place::Results, "Section and budget", AquiferPanel),
        Tab::new(Place::Results, "Response", ResponsePanel),
        Tab::new(Place::Results, "Report", Report),
    ];
    let questions =
        VIEWS.map(|view| Tab::new(Place::Explore, view.0, move || view! { <ExplorePanel view /> }));
    let algorithms = ALGORITHMS.iter().map(|&(view, purpose)| {
        let panel = move || {
            Drawer::get().make_room(ALGORITHM_HEIGHT);
            view! { <ExplorePanel view /> }
        };
        Tab { is_optional: true, purpose, ..Tab::new(Place::Explore, view.0, panel) }
    });
    let mut tables = Vec::from(TableKind::ALL.map(Tab::table));
    let schedule = || {
        Drawer::get().make_room(SCHEDULE_HEIGHT);
        view! { <EditTable kind=TableKind::Schedule /> }
    };
    tables.insert(1, Tab { panel: schedule.into(), ..Tab::table(TableKind::Schedule).for_several_periods() });
    tables.into_iter().chain(others).chain(questions).chain(algorithms).collect()
}
