//! The drawer's tabs. A new panel is one more line in [`tabs`].

use gwm::editor::TableKind;
use leptos::prelude::*;

use crate::charts::{AquiferPanel, IterationsPanel, ResponsePanel};
use crate::edit::{EditTable, Workspace};
use crate::explore::{EXPLORE, ExplorePanel};
use crate::panels::{Problems, Report, Sensitivity, problem_count};

pub const PROBLEMS: &str = "Problems";

#[derive(Clone)]
pub struct Tab {
    pub title: &'static str,
    /// The table that it edits; none for a result.
    pub table: Option<TableKind>,
    /// Shown beside the title, unless it is 0.
    pub count: Signal<usize>,
    pub panel: ViewFn,
}

impl Tab {
    fn result(title: &'static str, panel: impl Into<ViewFn>) -> Self {
        Self { title, table: None, count: Signal::stored(0), panel: panel.into() }
    }

    fn table(kind: TableKind) -> Self {
        let project = Workspace::get().project;
        let counted = !matches!(kind, TableKind::Objective | TableKind::Method);
        let count = Memo::new(move |_| if counted { kind.row_count(&project.get()) } else { 0 }).into();
        Self { table: Some(kind), count, ..Self::result(kind.title(), move || view! { <EditTable kind /> }) }
    }
}

pub fn tabs() -> Vec<Tab> {
    let results = [
        Tab::result("Sensitivity", Sensitivity),
        Tab::result("Iterations", IterationsPanel),
        Tab::result("Section and budget", AquiferPanel),
        Tab::result("Response", ResponsePanel),
        Tab::result(EXPLORE, ExplorePanel),
        Tab::result("Report", Report),
        Tab { count: problem_count(), ..Tab::result(PROBLEMS, Problems) },
    ];
    TableKind::ALL.into_iter().map(Tab::table).chain(results).collect()
}
