//! The bar across the top.

use gwm::examples::{EXAMPLES, Example};
use leptos::prelude::*;
use workbench::editor::guide::Topic;
use workbench::protocol::Deliverable;

use super::FocusLayout;
use super::about::About;
use super::focus_layout::{FocusButton, FocusViews};
use super::menu::{Menu, MenuItem};
use super::status::StatusLine;
use crate::dialog::Dialogs;
use crate::edit::Workspace;
use crate::files::{Opener, Origin, export_deck, pick_files, pick_folder, save_project, share_project};
use crate::guide::Guides;
use crate::hand_over::hand_over;
use crate::icon::{self, Icon};
use crate::learn::LessonList;
use crate::results::{Results, Solving};
use crate::saving::{Autosave, SaveState, SavedWork};
use crate::theme::Theme;

#[component]
pub fn Toolbar() -> impl IntoView {
    let (workspace, theme, dialogs) = (Workspace::get(), Theme::get(), Dialogs::get());
    let layout = FocusLayout::get();
    view! {
        <header class="toolbar">
            <ProjectName />
            <FileButtons />
            <Show when=move || layout.is_on()><FocusViews /></Show>
            <div class="toolbar-group toolbar-history">
                <HistoryButton name="Undo" icon=icon::UNDO step=workspace.undo_label on:click=move |_| workspace.undo() />
                <HistoryButton name="Redo" icon=icon::REDO step=workspace.redo_label on:click=move |_| workspace.redo() />
            </div>
            <div class="toolbar-group toolbar-solve">
                <SolveButtons />
                <StatusLine />
            </div>
            <div class="toolbar-group toolbar-end">
                <FocusButton />
                <button
                    class="button quiet"
                    aria-label=move || if theme.dark.get() { "Light theme" } else { "Dark theme" }
                    title="Light or dark"
                    on:click=move |_| theme.toggle()
                >
                    {move || view! { <Icon path=if theme.dark.get() { icon::SUN } else { icon::MOON } /> }}
                </button>
                <button
                    class="button quiet"
                    aria-label="About"
                    title="About and shortcuts"
                    on:click=move |_| dialogs.show("About GWM", || view! { <About /> })
                >
                    <Icon path=icon::INFO />
                </button>
            </div>
        </header>
    }
}

#[component]
fn ProjectName() -> impl IntoView {
    let (workspace, autosave) = (Workspace::get(), Autosave::get());
    let name = Memo::new(move |_| workspace.project.read().name.clone());
    let rename = move |event| {
        workspace.update(|editor| editor.rename_project(&event_target_value(&event)));
        event_target::<web_sys::HtmlInputElement>(&event).set_value(&name.get_untracked());
    };
    let saved = move || match autosave.state.get() {
        SaveState::Untouched => "Unchanged",
        SaveState::Saving => "Saving…",
        SaveState::Saved => "Saved in this browser",
        SaveState::Failed => "Not saved",
    };
    view! {
        <div class="toolbar-project">
            <h1 class="brand" title="GWM: groundwater management">
                <Icon path=icon::DROP />
                <span class="visually-hidden">"GWM"</span>
            </h1>
            <input aria-label="Project name" spellcheck="false" prop:value=name on:change=rename />
            <span data-testid="save-state" class:failed=move || autosave.state.get() == SaveState::Failed>{saved}</span>
        </div>
    }
}

#[component]
fn FileButtons() -> impl IntoView {
    let (workspace, results, opener, dialogs) =
        (Workspace::get(), Results::get(), Opener::get(), Dialogs::get());
    let new =
        move |_| opener.open_project(workbench::editor::new_project(), Origin::Template { fragment: None });
    let example = move |example: &'static Example| {
        view! { <MenuItem title=example.title tag=example.id detail=example.summary act=move || opener.open_example(example.id) /> }
    };
    let guides = Guides::get();
    let saved_work = move || dialogs.show("Saved work", || view! { <SavedWork /> });
    view! {
        <div class="toolbar-group toolbar-files">
            <ToolbarButton label="New" icon=icon::NEW hint="Start a new model" on:click=new />
            <Menu label="Examples" icon=icon::STACK>{EXAMPLES.iter().map(example).collect_view()}</Menu>
            <ToolbarButton label="Learn" icon=icon::CAP hint="Lessons and assignments" on:click=move |_| dialogs.show("Lessons", LessonList) />
            <Menu label="Open" icon=icon::FOLDER>
                <MenuItem title="Files…" detail="GWM or MODFLOW files, a zip or a project. Or drop them on the page." act=pick_files />
                <MenuItem title="Folder…" detail="A model's folder, with its subfolders." act=pick_folder />
                <MenuItem title="Site data…" detail="A site plan, a list of wells, shapefiles, GeoJSON or rasters, for this model or a new one." act=pick_files />
                <MenuItem title="Pasted table…" detail="Wells or limits from a spreadsheet, by their coordinates." act=move || guides.show(Topic::PastedTable) />
                <MenuItem title="Saved work…" detail="What you have opened or edited in this browser." act=saved_work />
            </Menu>
            <ToolbarButton label="Save" icon=icon::SAVE hint="Save the project as one file" on:click=move |_| save_project(workspace) />
            <ToolbarButton
                label="Export"
                icon=icon::EXPORT
                hint="Export the standard MODFLOW and GWM files as a zip"
                attr:data-testid="export-deck"
                on:click=move |_| export_deck(workspace, results, dialogs)
            />
            <Menu label="Memo and GIS layers" icon=icon::NEW>
                <MenuItem title="Memo" detail="The plan on show, with its map, as a page to print for a client." act=move || hand_over(workspace, results, Deliverable::Memo) />
                <MenuItem title="GIS layers" detail="Wells, limits and contours as GeoJSON; heads and drawdown as GeoTIFF." act=move || hand_over(workspace, results, Deliverable::Layers) />
            </Menu>
            <ToolbarButton label="Share" icon=icon::LINK hint="A link that holds this project" on:click=move |_| share_project(workspace, results, dialogs) />
        </div>
    }
}

/// On a narrow screen only its icon shows.
#[component]
fn ToolbarButton(label: &'static str, icon: &'static str, hint: &'static str) -> impl IntoView {
    view! {
        <button class="button quiet" title=hint>
            <Icon path=icon />
            <span class="toolbar-label">{label}</span>
        </button>
    }
}

#[component]
fn HistoryButton(name: &'static str, icon: &'static str, step: Signal<Option<String>>) -> impl IntoView {
    let title = move || step.get().map_or(name.into(), |step| format!("{name}: {step}"));
    view! {
        <button class="button quiet" aria-label=name title=title disabled=move || step.with(Option::is_none)>
            <Icon path=icon />
        </button>
    }
}

#[component]
fn SolveButtons() -> impl IntoView {
    let (solver, slow) = (Solving::get(), Results::get().slow);
    let slow = Memo::new(move |_| slow.get());
    view! {
        <button
            class="button solve"
            class:primary=move || !slow.get()
            on:click=move |_| if slow.get_untracked() { solver.cancel() } else { solver.solve() }
        >
            {move || view! { <Icon path=if slow.get() { icon::STOP } else { icon::PLAY } /> }}
            {move || if slow.get() { "Cancel" } else { "Solve" }}
        </button>
        <label class="check" title="Solve again after every change">
            <input type="checkbox" prop:checked=solver.live on:change=move |event| solver.live.set(event_target_checked(&event)) />
            "Live"
        </label>
    }
}
