//! The drawer's tabs. A new panel is one more line in [`tabs`].

use gwm::editor::TableKind;
use leptos::prelude::*;

use crate::charts::{AquiferPanel, IterationsPanel, ResponsePanel};
use crate::edit::{EditTable, Workspace};
use crate::panels::{Problems, Report, Sensitivity, problem_count};

pub const PROBLEMS: &str = "problems";

#[derive(Clone)]
pub struct Tab {
    pub id: &'static str,
    pub title: &'static str,
    /// The table that it edits; none for a result.
    pub table: Option<TableKind>,
    /// Shown beside the title, unless it is 0.
    pub count: Signal<usize>,
    pub panel: ViewFn,
}

impl Tab {
    fn result(id: &'static str, title: &'static str, panel: impl Into<ViewFn>) -> Self {
        Self { id, title, table: None, count: Signal::stored(0), panel: panel.into() }
    }

    fn table(kind: TableKind) -> Self {
        let project = Workspace::get().project;
        let counted = !matches!(kind, TableKind::Objective | TableKind::Method);
        let count = Memo::new(move |_| if counted { kind.row_count(&project.get()) } else { 0 }).into();
        Self {
            table: Some(kind),
            count,
            ..Self::result(kind.id(), kind.title(), move || view! { <EditTable kind /> })
        }
    }
}

pub fn tabs() -> Vec<Tab> {
    let results = [
        Tab::result("sensitivity", "Sensitivity", Sensitivity),
        Tab::result("iterations", "Iterations", IterationsPanel),
        Tab::result("aquifer", "Section and budget", AquiferPanel),
        Tab::result("response", "Response", ResponsePanel),
        Tab::result("report", "Report", Report),
        Tab { count: problem_count(), ..Tab::result(PROBLEMS, "Problems", Problems) },
    ];
    TableKind::ALL.into_iter().map(Tab::table).chain(results).collect()
}
