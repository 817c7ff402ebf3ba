//! The results that are words and tables.

mod problems;
mod rates;
mod report;
mod sensitivity;
mod summary;
mod verdict;

pub use problems::{ProblemList, Problems, problem_count};
pub use rates::Rates;
pub use report::Report;
pub use sensitivity::Sensitivity;
pub use summary::Summary;
pub use verdict::Verdict;

use gwm::model::{Item, Management};
use gwm::ordered::Ordered;
use leptos::prelude::*;

use crate::edit::Workspace;

/// A variable or a constraint by its name, which outlasts its place in the project's lists.
#[derive(Clone, PartialEq)]
struct Key {
    is_constraint: bool,
    name: String,
}

impl Key {
    fn new(item: Item, name: &str) -> Self {
        Self { is_constraint: matches!(item, Item::Limit(_) | Item::Sum(_)), name: name.into() }
    }

    fn find(&self, management: &Management) -> Option<Item> {
        let matches = |(item, name)| (name == self.name).then_some(item);
        if self.is_constraint {
            management.constraints().find_map(matches)
        } else {
            management.variables().find_map(matches)
        }
    }
}

/// What is selected, by name.
fn selected_keys() -> Memo<Vec<Key>> {
    let workspace = Workspace::get();
    Memo::new(move |_| {
        let (project, mut selection) = (workspace.project.get(), workspace.selection.get());
        selection.order();
        let items = project.management.variables().chain(project.management.constraints());
        items
            .filter(|(item, _)| selection.binary_search(item).is_ok())
            .map(|(item, name)| Key::new(item, name))
            .collect()
    })
}

fn select(workspace: Workspace, keys: &[Key]) {
    let project = workspace.project.get_untracked();
    workspace.select(keys.iter().filter_map(|key| key.find(&project.management)).collect());
}

/// A name that selects its item on the map and in the tables.
fn name_button(workspace: Workspace, key: Key) -> impl IntoView {
    let name = key.name.clone();
    view! { <button class="link" on:click=move |_| select(workspace, std::slice::from_ref(&key))>{name}</button> }
}

fn empty(text: impl Into<String>) -> AnyView {
    view! { <p class="empty">{text.into()}</p> }.into_any()
}
