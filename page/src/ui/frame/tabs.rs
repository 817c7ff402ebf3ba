//! The drawer's places and their tabs. A new panel is one more line in [`tabs`].

use leptos::prelude::*;
use workbench::editor::TableKind;

use crate::charts::{AquiferPanel, IterationsPanel, ResponsePanel};
use crate::edit::{EditTable, Workspace};
use crate::explore::{ExplorePanel, VIEWS};
use crate::panels::{Problems, Report, Sensitivity, problem_count};

pub const PROBLEMS: &str = "Problems";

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
    pub panel: ViewFn,
}

impl Tab {
    fn new(place: Place, title: &'static str, panel: impl Into<ViewFn>) -> Self {
        Self { title, place, table: None, count: Signal::stored(0), is_optional: false, panel: panel.into() }
    }

    fn table(kind: TableKind) -> Self {
        let project = Workspace::get().project;
        let counted = !matches!(kind, TableKind::Objective | TableKind::Method);
        Self {
            table: Some(kind),
            count: Memo::new(move |_| if counted { kind.row_count(&project.get()) } else { 0 }).into(),
            is_optional: counted && kind != TableKind::Wells,
            ..Self::new(Place::Problem, kind.title(), move || view! { <EditTable kind /> })
        }
    }

    pub fn is_unused(&self) -> bool {
        self.is_optional && self.count.get() == 0
    }
}

pub fn tabs() -> Vec<Tab> {
    let others = [
        Tab { count: problem_count(), ..Tab::new(Place::Problem, PROBLEMS, Problems) },
        Tab::new(Place::Results, "Sensitivity", Sensitivity),
        Tab::new(Place::Results, "Iterations", IterationsPanel),
        Tab::new(Place::Results, "Section and budget", AquiferPanel),
        Tab::new(Place::Results, "Response", ResponsePanel),
        Tab::new(Place::Results, "Report", Report),
    ];
    let questions =
        VIEWS.map(|view| Tab::new(Place::Explore, view.0, move || view! { <ExplorePanel view /> }));
    TableKind::ALL.into_iter().map(Tab::table).chain(others).chain(questions).collect()
}
