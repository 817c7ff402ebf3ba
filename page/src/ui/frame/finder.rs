//! Finds any view, command, example, lesson, well or limit by its name.

use std::sync::Arc;

use gwm::examples::EXAMPLES;
use gwm::model::Item;
use leptos::prelude::*;
use web_sys::KeyboardEvent;
use workbench::editor::guide::Topic;
use workbench::protocol::Deliverable;
use workbench::teach::{LESSONS, LessonSource};

use super::{Drawer, FocusLayout, Pane, focus};
use crate::dialog::Dialogs;
use crate::edit::Workspace;
use crate::explore::{RELIABILITY, USUAL_RELIABILITY};
use crate::files::{Opener, export_deck, pick_files, save_project, share_project};
use crate::guide::Guides;
use crate::hand_over::hand_over;
use crate::icon::{self, Icon};
use crate::learn::{Class, open_maker};
use crate::results::{Results, Solving};
use crate::save_table::save_workbook;
use crate::saving::SavedWork;

const MOST_SHOWN: usize = 8;

#[derive(Clone)]
struct Choice {
    name: String,
    kind: &'static str,
    act: Arc<dyn Fn() + Send + Sync>,
}

impl Choice {
    fn new(name: &str, kind: &'static str, act: impl Fn() + Send + Sync + 'static) -> Self {
        Self { name: name.into(), kind, act: Arc::new(act) }
    }
}

pub fn open_finder(dialogs: Dialogs) {
    dialogs.show("Find", Finder);
}

#[component]
pub fn FindButton() -> impl IntoView {
    let dialogs = Dialogs::get();
    view! {
        <button class="button quiet small find-button" aria-label="Find" title="Find anything by name (Ctrl+K)" on:click=move |_| open_finder(dialogs)>
            <Icon path=icon::SEARCH />
        </button>
    }
}

fn choices() -> Vec<Choice> {
    let (workspace, results, solver) = (Workspace::get(), Results::get(), Solving::get());
    let (drawer, dialogs, opener) = (Drawer::get(), Dialogs::get(), Opener::get());
    let (layout, class) = (FocusLayout::get(), Class::get());
    let mut all = Vec::new();
    for tab in drawer.tabs() {
        all.push(Choice::new(tab.title, tab.place.title(), move || drawer.show(tab.title)));
    }
    all.extend([
        Choice::new("Map", "View", move || drawer.pane.set(Pane::Map)),
        Choice::new(layout.command(), "For a lesson or a projector", move || layout.toggle()),
        Choice::new("Solve", "Command", move || solver.solve()),
        Choice::new("Test this plan", "How sure is it?", move || drawer.show(RELIABILITY)),
        Choice::new("Optimize for a reliability", "Command", move || {
            let asked = workspace.project.read().management.reliability;
            workspace.update(|editor| editor.set_reliability(asked.or(Some(USUAL_RELIABILITY))));
            drawer.show(RELIABILITY);
        }),
        Choice::new("Open files", "Command", pick_files),
        Choice::new("Saved work", "Command", move || dialogs.show("Saved work", SavedWork)),
        Choice::new("Save the project", "Command", move || save_project(workspace)),
        Choice::new("Save the results as a workbook", "Command", move || save_workbook(workspace, results)),
        Choice::new("Save the memo", "A report for a client, to print or keep as PDF", move || {
            hand_over(workspace, results, Deliverable::Memo)
        }),
        Choice::new("Save layers for a GIS", "GeoJSON and GeoTIFF", move || {
            hand_over(workspace, results, Deliverable::Layers)
        }),
        Choice::new("Export MODFLOW and GWM files", "Command", move || {
            export_deck(workspace, results, dialogs)
        }),
        Choice::new("Share a link", "Command", move || share_project(workspace, results, dialogs)),
        Choice::new("Make an assignment", "For teachers", move || open_maker(dialogs)),
        Choice::new("Mark hand-ins", "For teachers", move || class.show()),
    ]);
    let guides = Guides::get();
    for &topic in Topic::NAMED {
        all.push(Choice::new(topic.title(), "Command", move || guides.show(topic)));
    }
    for example in EXAMPLES.iter() {
        let name = format!("{} ({})", example.title, example.id.to_uppercase());
        all.push(Choice::new(&name, "Example", move || opener.open_example(example.id)));
    }
    for &(id, title, _) in LESSONS {
        all.push(Choice::new(title, "Lesson", move || opener.open_lesson(LessonSource::BuiltIn(id.into()))));
    }
    let project = workspace.project.get_untracked();
    for well in project.management.wells().into_iter().filter(|well| well.has_schedule()) {
        let whole =
            move || workspace.select(well.variables.iter().map(|&index| Item::FlowVariable(index)).collect());
        all.push(Choice::new(&well.name, "In this project", whole));
    }
    for (item, name) in project.management.variables().chain(project.management.constraints()) {
        all.push(Choice::new(name, "In this project", move || workspace.select(vec![item])));
    }
    all
}

#[component]
fn Finder() -> impl IntoView {
    let (dialogs, all) = (Dialogs::get(), StoredValue::new(choices()));
    let (typed, at) = (RwSignal::new(String::new()), RwSignal::new(0));
    let found = Memo::new(move |_| {
        let (all, typed) = (all.read_value(), typed.get().to_lowercase());
        let mut found = Vec::new();
        // Names that start as typed come first.
        for starts in [true, false] {
            let fits = |&index: &usize| {
                let name = all[index].name.to_lowercase();
                let text = format!("{name} {}", all[index].kind.to_lowercase());
                name.starts_with(typed.trim()) == starts
                    && typed.split_whitespace().all(|word| text.contains(word))
            };
            found.extend((0..all.len()).filter(fits).take(MOST_SHOWN - found.len()));
        }
        found
    });
    let choose = move |index: usize| {
        let act = all.read_value()[index].act.clone();
        dialogs.close();
        untrack(|| act());
    };
    let on_key = move |event: KeyboardEvent| {
        let count = found.read().len().max(1);
        match event.key().as_str() {
            "ArrowDown" => at.set((at.get() + 1) % count),
            "ArrowUp" => at.set((at.get() + count - 1) % count),
            "Enter" => found.get().get(at.get()).into_iter().for_each(|&index| choose(index)),
            _ => return,
        }
        event.prevent_default();
    };
    let row = move |(place, index): (usize, usize)| {
        let Choice { name, kind, .. } = all.read_value()[index].clone();
        view! {
            <button class="choice" aria-current=move || (at.get() == place).to_string() on:click=move |_| choose(index)>
                <strong>{name}" "<small>{kind}</small></strong>
            </button>
        }
    };
    request_animation_frame(|| focus("#finder"));
    view! {
        <input
            id="finder"
            aria-label="Name to find"
            placeholder="A view, a command, a well or a limit"
            autocomplete="off"
            autofocus
            on:input=move |event| {
                typed.set(event_target_value(&event));
                at.set(0);
            }
            on:keydown=on_key
        />
        <div class="finder-list" data-testid="found">{move || found.get().into_iter().enumerate().map(row).collect_view()}</div>
        <p class="hint" role="status">{move || found.read().is_empty().then_some("Nothing has that name.")}</p>
    }
}
