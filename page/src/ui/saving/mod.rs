//! Saves the project in the browser as it changes. Each opened project gets a record of its own.

mod browser;
mod list;
pub mod scenario_store;
mod store;

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use gwm::lessons::{Lesson, key_of_normalized};
use gwm::model::Project;
use js_sys::Date;
use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;
use workbench::editor::PendingCells;
use workbench::protocol::WriteProject;
use workbench::teach::commons::Game;
use workbench::teach::{Bookmark, Seat, drafting};
use workbench::wording;

use crate::edit::Workspace;
use crate::files::Origin;
use crate::learn::Course;
use crate::results::Results;
pub use list::SavedWork;
pub use store::Entry;
use store::Trouble;

/// In session storage, which is the tab's own: the record that this tab works on.
const TAB_KEY: &str = "gwm.work";
/// After a write, the next waits this many times as long as the project took to encode.
const PATIENCE: f64 = 10.0;
const LARGE_CELLS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SaveState {
    /// An example or a new model that has not been edited.
    Untouched,
    Saving,
    Saved,
    Failed,
}

/// What a record holds.
#[derive(Clone)]
struct Work {
    project: Arc<Project>,
    pending: Arc<PendingCells>,
    bookmark: Option<Arc<Bookmark>>,
    game: Arc<Game>,
    draft: Option<Arc<Lesson>>,
}

impl Work {
    fn of(autosave: Autosave) -> Self {
        let AutosaveParts { workspace, course, game, .. } = *autosave;
        Self {
            project: workspace.project.get_untracked(),
            pending: workspace.pending.get_untracked(),
            bookmark: course.bookmark.get_untracked(),
            game: game.get_untracked(),
            draft: course.draft.get_untracked(),
        }
    }

    fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.project, &other.project)
            && Arc::ptr_eq(&self.pending, &other.pending)
            && self.bookmark == other.bookmark
            && self.game == other.game
            && self.draft == other.draft
    }
}

/// One opened project's record. It finishes its writes even if another project has been opened.
#[derive(Default)]
struct Record {
    entry: Option<Entry>,
    /// The latest work that was written, queued, or needs no saving.
    seen: Option<Work>,
    queued: Option<Work>,
    writing: bool,
}

type Shared = Rc<RefCell<Record>>;

crate::handle::handle!(Autosave, AutosaveParts);

pub struct AutosaveParts {
    pub state: RwSignal<SaveState>,
    /// The open project is the user's own: opened from files, or edited.
    pub has_work: Signal<bool>,
    /// The game of the commons that is played on the open project.
    pub game: RwSignal<Arc<Game>>,
    record: StoredValue<Shared, LocalStorage>,
    /// The trouble that the user has been told of, until a write succeeds.
    reported: StoredValue<Option<Trouble>>,
    workspace: Workspace,
    course: Course,
    results: Results,
}

impl Autosave {
    pub fn provide() {
        let (workspace, course) = (Workspace::get(), Course::get());
        let state = RwSignal::new(SaveState::Untouched);
        let autosave = Self::new(AutosaveParts {
            state,
            has_work: Memo::new(move |_| state.get() != SaveState::Untouched).into(),
            game: RwSignal::default(),
            record: StoredValue::new_local(Shared::default()),
            reported: StoredValue::new(None),
            workspace,
            course,
            results: Results::get(),
        });
        autosave.record.get_value().borrow_mut().seen = Some(Work::of(autosave));
        provide_context(autosave);
        Effect::new(move || {
            workspace.project.with(|_| ());
            workspace.pending.with(|_| ());
            course.bookmark.track();
            course.draft.track();
            autosave.game.track();
            if !workspace.dragging.get() {
                autosave.save_changes();
            }
        });
        browser::listen_for_deletions(move |id| {
            if autosave.open_id() == Some(id) {
                workspace
                    .notify("Another tab deleted this work. It is open here, so it was saved again.", false);
                autosave.save_again();
            }
        });
        window_event_listener(ev::beforeunload, move |event| {
            if matches!(state.get_untracked(), SaveState::Saving | SaveState::Failed) {
                event.prevent_default();
            }
        });
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Starts the record of the project that has just been opened.
    pub fn begin(self, origin: &Origin) {
        let game = if let Origin::Saved(entry) = origin { &entry.game } else { "" };
        self.game.set(Arc::new(Game::from_text(game)));
        let seen = Some(Work::of(self));
        let (record, state) = match origin {
            Origin::Template { .. } | Origin::Lesson { is_work: false, .. } => {
                (Record { seen, ..Record::default() }, SaveState::Untouched)
            }
            Origin::Files | Origin::Lesson { .. } | Origin::Draft(_) => {
                (Record::default(), SaveState::Saving)
            }
            Origin::Saved(entry) => {
                remember(&entry.id);
                (Record { entry: Some(entry.clone()), seen, ..Record::default() }, SaveState::Saved)
            }
        };
        self.record.set_value(Rc::new(RefCell::new(record)));
        self.state.set(state);
        self.save_changes();
    }

    /// Whether the open project may be replaced. The user decides if it could not be saved.
    pub fn may_leave(self) -> bool {
        let question = "This browser could not keep the open project. Unless you have saved it as a file, it will \
                        be lost. Open the other one?";
        self.state.get_untracked() != SaveState::Failed || window().confirm_with_message(question) == Ok(true)
    }

    /// The id of this tab's work, or else of the newest.
    pub async fn last_work(self) -> Option<String> {
        let entries = store::list().await.inspect_err(|&trouble| self.report(trouble)).ok()?;
        let own = tab_storage().and_then(|storage| storage.get_item(TAB_KEY).ok()?);
        let entry = entries.iter().find(|entry| Some(&entry.id) == own.as_ref()).or(entries.first())?;
        Some(entry.id.clone())
    }

    /// The record in which this student last worked on this lesson. One that was left counts last.
    pub async fn work_of(self, seat: &Seat) -> Option<(Entry, Bookmark)> {
        let student_key =
            |name: &str| key_of_normalized(&String::from(js_sys::JsString::from(name).normalize("NFKC")));
        let student = student_key(&seat.student);
        let entries = store::list().await.ok()?.into_iter();
        let marked = entries
            .filter_map(|entry| Bookmark::from_text(&entry.bookmark).map(|bookmark| (entry, bookmark)));
        let own = marked.filter(|(_, bookmark)| {
            bookmark.lesson == seat.lesson && student_key(&bookmark.student) == student
        });
        own.min_by_key(|(_, bookmark)| bookmark.is_closed)
    }

    pub async fn read(self, id: &str) -> Result<(Entry, String), String> {
        store::read(id)
            .await
            .map_err(message)?
            .ok_or_else(|| "That work is no longer in this browser.".into())
    }

    fn open_id(self) -> Option<String> {
        self.record.get_value().borrow().entry.as_ref().map(|entry| entry.id.clone())
    }

    fn save_changes(self) {
        let work = Work::of(self);
        let shared = self.record.get_value();
        let mut record = shared.borrow_mut();
        let is_preview = work.bookmark.as_ref().is_some_and(|bookmark| bookmark.is_preview);
        if is_preview || record.seen.as_ref().is_some_and(|seen| seen.is(&work)) {
            return;
        }
        (record.seen, record.queued) = (Some(work.clone()), Some(work));
        if self.state.get_untracked() != SaveState::Failed {
            self.state.set(SaveState::Saving);
        }
        if !std::mem::replace(&mut record.writing, true) {
            spawn_local(self.write_next(shared.clone()));
        }
    }

    /// Tries again after space has been freed.
    fn retry(self) {
        if self.state.get_untracked() == SaveState::Failed {
            self.save_again();
        }
    }

    fn save_again(self) {
        self.record.get_value().borrow_mut().seen = None;
        self.save_changes();
    }

    /// The trouble is over.
    fn withdraw_report(self) {
        let Some(text) = self.reported.write_value().take().map(message) else { return };
        let notices = self.workspace.notices.get_untracked();
        notices
            .iter()
            .filter(|notice| notice.text == text)
            .for_each(|notice| self.workspace.dismiss(notice.id));
    }

    async fn write_next(self, record: Shared) {
        let Some(Work { project, pending, bookmark, game, draft }) = record.borrow_mut().queued.take() else {
            record.borrow_mut().writing = false;
            return;
        };
        let started = Date::now();
        let text = self.encode(&project).await;
        let pause = Duration::from_millis(((Date::now() - started) * PATIENCE).clamp(0.0, 10_000.0) as u64);
        let student =
            bookmark.as_ref().map(|bookmark| bookmark.student.clone()).filter(|name| !name.is_empty());
        let draft_title = draft.as_ref().map(|draft| draft.title.clone());
        let mut entry = Entry {
            pending_cells: pending.to_text(),
            bookmark: bookmark.map(|bookmark| bookmark.to_text()).unwrap_or_default(),
            game: game.to_text(),
            draft: draft.map(|draft| drafting::to_text(&draft)).unwrap_or_default(),
            ..describe(&project, record.borrow().entry.as_ref())
        };
        let last_edit = self
            .workspace
            .undo_label
            .get_untracked()
            .filter(|_| Rc::ptr_eq(&record, &self.record.get_value()));
        entry.summary.extend(student.map(|name| format!(" · {name}")));
        entry.summary.extend(draft_title.map(|title| format!(" · draft of “{title}”")));
        entry.summary.extend(last_edit.map(|edit| format!(" · last edit: {edit}")));
        let id = entry.id.clone();
        let state = match store::write(entry, &text).await {
            Ok(written) => {
                if written.id != id {
                    let text =
                        "Another tab has changed this project too. Both versions are under Open, Saved work.";
                    self.workspace.notify(text, false);
                }
                self.withdraw_report();
                if written.revision == 1 {
                    spawn_local(browser::ask_to_keep());
                }
                record.borrow_mut().entry = Some(written);
                if record.borrow().queued.is_some() { SaveState::Saving } else { SaveState::Saved }
            }
            Err(trouble) => {
                self.report(trouble);
                SaveState::Failed
            }
        };
        if Rc::ptr_eq(&record, &self.record.get_value()) {
            self.open_id().inspect(|id| remember(id));
            self.state.set(state);
        }
        self.write_later(record, pause);
    }

    /// A large project is left to a worker, so that the page does not stall.
    async fn encode(self, project: &Arc<Project>) -> String {
        if (workbench::plan::total_cells(&project.flow) > LARGE_CELLS || !project.site.is_empty())
            && let Ok(text) = self.results.ask_about(Some(project.clone()), WriteProject).await
        {
            return text;
        }
        gwm::formats::write_project(project)
    }

    fn write_later(self, record: Shared, pause: Duration) {
        set_timeout(move || spawn_local(self.write_next(record)), pause);
    }

    fn report(self, trouble: Trouble) {
        if self.reported.write_value().replace(trouble) != Some(trouble) {
            self.workspace.notify(message(trouble), true);
        }
    }
}

fn message(trouble: Trouble) -> String {
    match trouble {
        Trouble::Full => {
            "This browser's storage is full, so changes are not being kept. Use Save to keep them in a file, or \
             delete old work under Open, Saved work."
        }
        Trouble::Blocked => "This browser's storage is blocked, so work is not being kept. Use Save to keep it in a file.",
    }
    .into()
}

fn describe(project: &Project, earlier: Option<&Entry>) -> Entry {
    let (flow, management) = (&project.flow, &project.management);
    Entry {
        id: earlier.map_or_else(store::new_id, |entry| entry.id.clone()),
        revision: earlier.map_or(0, |entry| entry.revision),
        name: project.name.clone(),
        summary: format!(
            "{} × {} cells, {}, {}",
            flow.layers(),
            match flow.grid.lattice() {
                Some(_) => format!("{} × {}", flow.grid.rows(), flow.grid.columns()),
                None => flow.grid.columns().to_string(),
            },
            wording::count(management.wells().len(), "well"),
            wording::count(management.limits.len(), "limit"),
        ),
        saved_at: Date::now(),
        is_scenario: false,
        pending_cells: String::new(),
        bookmark: String::new(),
        game: String::new(),
        draft: String::new(),
    }
}

fn tab_storage() -> Option<web_sys::Storage> {
    window().session_storage().ok().flatten()
}

/// Without session storage, a reload finds the newest work instead.
fn remember(id: &str) {
    if let Some(storage) = tab_storage() {
        _ = storage.set_item(TAB_KEY, id);
    }
}
