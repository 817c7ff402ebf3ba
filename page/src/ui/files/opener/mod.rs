//! Opens a project from wherever it comes. The latest request wins, and a failed one changes nothing.

mod lessons;

use gwm::examples::EXAMPLES;
use gwm::lessons::{Handout, Lesson};
use gwm::model::{Diagnostic, Project};
use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsValue;
use workbench::protocol::{Open, OpenExample, OpenLink, Opening, Question, Restore, UnpackLesson};
use workbench::teach::{Bookmark, LessonSource};

use super::gather::{self, Given, Handful};
use super::hosted;
use super::trouble::{ChooseDeck, Unusable};
use crate::dialog::Dialogs;
use crate::edit::Workspace;
use crate::explore::Attempt;
use crate::guide::Guides;
use crate::learn::{Class, Course};
use crate::results::{Results, Solving};
use crate::saving::{Autosave, Entry};

#[derive(Clone)]
pub enum Origin {
    /// Nothing is lost if it is not saved before its first edit. The fragment, if any, opens it again.
    Template {
        fragment: Option<String>,
    },
    Lesson {
        bookmark: Bookmark,
        handout: Handout,
        /// It is saved at once, since no link would bring it back as it is.
        is_work: bool,
        fragment: Option<String>,
    },
    /// An assignment to make.
    Draft(Box<Lesson>),
    Files,
    Saved(Entry),
}

/// The files that did not open yet, in the order in which they were given.
type Pending = Vec<Handful>;

crate::handle::handle!(Opener, OpenerParts);

pub struct OpenerParts {
    /// The first project is open, or has failed to open.
    pub started: RwSignal<bool>,
    pub busy: RwSignal<bool>,
    /// Warnings and notes on the files of the open project.
    pub notes: RwSignal<Vec<Diagnostic>>,
    pending: StoredValue<Pending, LocalStorage>,
    turn: StoredValue<u64>,
    workspace: Workspace,
    results: Results,
    solver: Solving,
    dialogs: Dialogs,
    autosave: Autosave,
    course: Course,
    class: Class,
    guides: Guides,
    attempt: Attempt,
}

impl Opener {
    pub fn provide() -> Self {
        let opener = Self::new(OpenerParts {
            started: RwSignal::new(false),
            busy: RwSignal::new(false),
            notes: RwSignal::default(),
            pending: StoredValue::new_local(Pending::default()),
            turn: StoredValue::new(0),
            workspace: Workspace::get(),
            results: Results::get(),
            solver: Solving::get(),
            dialogs: Dialogs::get(),
            autosave: Autosave::get(),
            course: Course::get(),
            class: Class::get(),
            guides: Guides::get(),
            attempt: expect_context(),
        });
        provide_context(opener);
        opener.run(move |turn| opener.start(turn));
        window_event_listener(ev::hashchange, move |_| {
            if fragment().is_empty() {
                // Back from a link leads to what was open before it.
                opener.run(move |turn| opener.start(turn));
            } else {
                opener.run(move |turn| opener.follow_link(turn));
            }
        });
        // Once there is work to find, a reload must find it and not the link's project.
        Effect::new(move || {
            if opener.autosave.has_work.get() && !opener.busy.get() {
                set_fragment(None);
            }
        });
        opener
    }

    pub fn get() -> Self {
        expect_context()
    }

    pub fn open_project(self, project: Project, origin: Origin) {
        self.run(move |turn| async move {
            self.accept(turn, project, Vec::new(), origin);
            Ok(())
        });
    }

    pub fn open_example(self, id: &'static str) {
        self.run(move |turn| self.load_example(turn, id.into(), true));
    }

    pub fn open_saved(self, entry: Entry) {
        self.run(move |turn| self.load_saved(turn, entry.id));
    }

    /// While a dialog asks for more files, these join the earlier ones.
    pub(super) fn open_files(self, given: impl Future<Output = Result<Vec<Given>, String>> + 'static) {
        let mut pending = if self.is_asking() { self.pending.get_value() } else { Pending::new() };
        self.run(move |turn| async move {
            pending.push(Handful { files: given.await?, chosen: None });
            let opening = self.read(&pending).await?;
            self.conclude(turn, opening, pending, Origin::Files).await
        });
    }

    pub(super) fn choose(self, entry: String) {
        let mut pending = self.pending.get_value();
        if let Some(last) = pending.last_mut() {
            last.chosen = Some(entry);
        }
        self.run(move |turn| async move {
            let opening = self.read(&pending).await?;
            self.conclude(turn, opening, pending, Origin::Files).await
        });
    }

    fn is_turn(self, turn: u64) -> bool {
        self.turn.get_value() == turn
    }

    /// The first turn was asked for by no dialog, so one that is open is the user's next move.
    fn close_dialog(self, turn: u64) {
        if turn > 1 {
            self.dialogs.close();
        }
    }

    fn is_asking(self) -> bool {
        self.dialogs.is_open() && document().get_element_by_id(super::trouble::ASKING).is_some()
    }

    fn run<F: Future<Output = Result<(), String>> + 'static>(self, task: impl FnOnce(u64) -> F) {
        *self.turn.write_value() += 1;
        let turn = self.turn.get_value();
        self.busy.set(true);
        let task = Box::pin(task(turn));
        self.see_through(turn, task);
    }

    fn see_through(self, turn: u64, task: std::pin::Pin<Box<dyn Future<Output = Result<(), String>>>>) {
        spawn_local(async move {
            let outcome = task.await;
            if !self.is_turn(turn) {
                return;
            }
            if let Err(reason) = outcome {
                self.close_dialog(turn);
                self.workspace.notify(reason, true);
            }
            self.busy.set(false);
            self.started.set(true);
        });
    }

    /// The link's project, else the last work, else the first example.
    async fn start(self, turn: u64) -> Result<(), String> {
        let succeeded =
            |outcome: Result<(), String>| outcome.map_err(|why| self.workspace.notify(why, true)).is_ok();
        if !fragment().is_empty() && succeeded(self.follow_link(turn).await) {
            return Ok(());
        }
        if let Some(id) = self.autosave.last_work().await
            && succeeded(self.load_saved(turn, id).await)
        {
            return Ok(());
        }
        self.load_example(turn, EXAMPLES.first().map_or("", |example| example.id).into(), false).await
    }

    async fn follow_link(self, turn: u64) -> Result<(), String> {
        match fragment().split_once('=') {
            Some(("example", id)) => self.load_example(turn, id.to_lowercase(), true).await,
            Some(("lesson", id)) => {
                self.load_lesson(turn, LessonSource::BuiltIn(id.to_lowercase()), None).await
            }
            Some(("assignment", packed)) => {
                let text = self.results.ask_about(None, UnpackLesson(packed.into())).await?;
                self.load_lesson(turn, LessonSource::Text(text), Some(fragment())).await
            }
            Some(("open", path)) => {
                let pending = vec![Handful { files: vec![hosted::fetched(path).await?], chosen: None }];
                let opening = self.read(&pending).await?;
                self.conclude(turn, opening, pending, Origin::Template { fragment: Some(fragment()) }).await
            }
            Some(("project", packed)) => {
                self.load(turn, OpenLink(packed.into()), Origin::Template { fragment: Some(fragment()) })
                    .await
            }
            _ => Err("This link is not one that the page knows.".into()),
        }
    }

    async fn load_example(self, turn: u64, id: String, show_link: bool) -> Result<(), String> {
        let origin = Origin::Template { fragment: show_link.then(|| format!("example={id}")) };
        self.load(turn, OpenExample { id }, origin).await
    }

    async fn load_saved(self, turn: u64, id: String) -> Result<(), String> {
        let (entry, text) = self.autosave.read(&id).await?;
        self.load(turn, Restore { text }, Origin::Saved(entry)).await
    }

    async fn load(
        self,
        turn: u64,
        question: impl Question<Answer = Opening>,
        origin: Origin,
    ) -> Result<(), String> {
        let opening = self.results.ask_about(None, question).await?;
        self.conclude(turn, opening, Pending::default(), origin).await
    }

    async fn read(self, pending: &[Handful]) -> Result<Opening, String> {
        let contents = gather::read(pending).await?;
        let question = Open { batches: contents.batches, for_marking: self.class.is_showing() };
        let mut opening = self.results.ask_about(None, question).await?;
        if let Opening::Opened { diagnostics, .. } | Opening::Unusable { diagnostics, .. } = &mut opening {
            diagnostics.extend(contents.left_out.into_iter().map(Diagnostic::warning));
        }
        Ok(opening)
    }

    async fn conclude(
        self,
        turn: u64,
        opening: Opening,
        pending: Pending,
        origin: Origin,
    ) -> Result<(), String> {
        if !self.is_turn(turn) {
            return Ok(());
        }
        self.pending.set_value(pending);
        match opening {
            Opening::Opened { project, diagnostics, ensembles } => {
                if self.accept(turn, *project, diagnostics, origin) && !ensembles.is_empty() {
                    self.guides.show_files(ensembles);
                }
            }
            Opening::Ambiguous { entries } => {
                self.dialogs.show("Which model?", move || view! { <ChooseDeck entries=entries.clone() /> });
            }
            Opening::Unusable { diagnostics, missing } => {
                let title = if missing.is_empty() {
                    "These files cannot be opened"
                } else {
                    "Some files are missing"
                };
                self.dialogs.show(title, move || {
                    view! { <Unusable problems=diagnostics.clone() missing=missing.clone() /> }
                });
            }
            Opening::Lesson(text) => {
                let fragment = if let Origin::Template { fragment } = origin { fragment } else { None };
                Box::pin(self.load_lesson(turn, LessonSource::Text(text), fragment)).await?;
            }
            Opening::Class { lesson, files } => self.class.add(lesson, files),
            Opening::SiteData(files) => self.guides.show_files(files),
        }
        Ok(())
    }

    /// Returns whether it was opened.
    fn accept(self, turn: u64, project: Project, notes: Vec<Diagnostic>, origin: Origin) -> bool {
        if !self.is_turn(turn) || !self.autosave.may_leave() {
            return false;
        }
        self.close_dialog(turn);
        self.switch_to(project, notes, origin);
        true
    }

    /// Opens what a dialog has made, and leaves the dialog open. Returns whether the user let it.
    pub fn open_made(self, project: Project) -> bool {
        let may_leave = self.autosave.may_leave();
        if may_leave {
            self.switch_to(project, Vec::new(), Origin::Files);
        }
        may_leave
    }

    fn switch_to(self, project: Project, notes: Vec<Diagnostic>, origin: Origin) {
        self.pending.set_value(Pending::default());
        self.notes.set(notes);
        self.workspace.open(project);
        if let Origin::Saved(entry) = &origin {
            self.workspace.update(|editor| editor.restore_pending(&entry.pending_cells));
        }
        self.attempt.start_over();
        self.course.open(&origin);
        self.solver.start_over();
        self.autosave.begin(&origin);
        let link = match origin {
            Origin::Template { fragment } | Origin::Lesson { fragment, .. } => fragment,
            Origin::Files | Origin::Saved(_) | Origin::Draft(_) => None,
        };
        set_fragment(link.as_deref());
    }
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default().trim_start_matches('#').to_owned()
}

fn set_fragment(fragment: Option<&str>) {
    let address = window().location().href().unwrap_or_default();
    let page = address.split('#').next().unwrap_or_default();
    let wanted = fragment.map_or(page.to_owned(), |fragment| format!("{page}#{fragment}"));
    if let Some(history) = window().history().ok().filter(|_| wanted != address) {
        _ = history.replace_state_with_url(&JsValue::NULL, "", Some(&wanted));
    }
}
