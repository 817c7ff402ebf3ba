//! The contexts that every part of the page shares, and where each part goes.

use leptos::prelude::*;

use crate::dialog::{DialogHost, Dialogs};
use crate::edit::{Inspector, ToolPanel, Workspace};
use crate::explore;
use crate::files::{DropZone, Opener};
use crate::frame::{Drawer, DrawerPane, FocusLayout, Notices, PaneBar, Toolbar, listen_for_shortcuts};
use crate::learn::{Class, Course, LessonCard};
use crate::map::{MapPane, MapState};
use crate::panels::{Rates, Summary, Verdict};
use crate::results::{Results, Solving};
use crate::saving::Autosave;
use crate::theme::Theme;

#[component]
pub fn App() -> impl IntoView {
    Theme::provide();
    Dialogs::provide();
    let workspace = Workspace::provide(workbench::editor::new_project());
    Solving::provide(Results::provide(workspace));
    MapState::provide();
    Drawer::provide();
    let layout = FocusLayout::provide();
    Course::provide();
    Autosave::provide();
    explore::provide();
    Class::provide();
    crate::algorithms::provide();
    let opener = Opener::provide();
    let drawer = Drawer::get();
    listen_for_shortcuts();
    Effect::new(move || document().set_title(&format!("{} – GWM", workspace.project.read().name)));

    view! {
        <div class="app" class:focus=move || layout.is_on() class:starting=move || !opener.started.get()>
            <Toolbar />
            <main class="app-main" class:steered=move || drawer.steers_map() class:paired=move || drawer.shares_with_map() data-pane=move || drawer.pane.get().title()>
                <section class="app-tools" aria-label="Tools">
                    <LessonCard />
                    <ToolPanel />
                </section>
                <div class="app-map">
                    <MapPane />
                </div>
                <section class="app-side" aria-label="Selection and plan" tabindex="0">
                    // The verdict comes and goes during a drag, so it must not be above the inspector's sliders.
                    <div>
                        <Summary />
                        <Inspector />
                    </div>
                    <div>
                        <Verdict />
                        {explore::invitation()}
                        <Rates />
                    </div>
                </section>
                <DrawerPane />
            </main>
            <PaneBar />
        </div>
        <DropZone />
        <DialogHost />
        <Notices />
    }
}
