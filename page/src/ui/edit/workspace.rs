//! The editor behind signals. Every change of the project goes through [`Workspace::update`].

use std::sync::Arc;
use std::time::Duration;

use gwm::model::{Cell, Diagnostic, FlowModel, Item, Project};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;
use workbench::editor::{Editor, PendingCells, Pointer, Preview, Tool, ToolOptions};
use workbench::plan::{Level, Plan};
use workbench::wording::Unit;

const MOST_NOTICES: usize = 4;
/// A notice that passes stays for this long, and for each of its characters a little longer.
const NOTICE_TIME: Duration = Duration::from_secs(5);
const READING_TIME: Duration = Duration::from_millis(50);

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub id: u64,
    pub text: String,
    pub is_error: bool,
}

crate::handle::handle!(Workspace, WorkspaceParts);

/// Each signal fires only when its own value changes.
pub struct WorkspaceParts {
    editor: RwSignal<Editor>,
    notice_list: RwSignal<Vec<Notice>>,
    notice_count: StoredValue<u64>,
    open_count: RwSignal<u64>,
    pub project: Signal<Arc<Project>>,
    pub flow: Signal<Arc<FlowModel>>,
    pub rate_unit: Signal<Unit>,
    /// Cells whose text is not the project's value. Whatever shows or saves the project must say so.
    pub pending: Signal<Arc<PendingCells>>,
    /// Grows with each change of the project.
    pub revision: Signal<u64>,
    /// Grows each time that a project is opened.
    pub opened: Signal<u64>,
    pub selection: Signal<Vec<Item>>,
    /// The cell last clicked with the select tool.
    pub cell: Signal<Option<Cell>>,
    /// Of the first grid.
    pub layer: Signal<usize>,
    pub level: Signal<Level>,
    pub plan: Signal<Arc<Plan>>,
    pub period: Signal<usize>,
    pub tool: Signal<Tool>,
    pub options: Signal<ToolOptions>,
    pub hint: Signal<String>,
    pub preview: Signal<Preview>,
    /// A gesture or a slider's drag is under way.
    pub dragging: Signal<bool>,
    pub undo_label: Signal<Option<String>>,
    pub redo_label: Signal<Option<String>>,
    pub notices: Signal<Vec<Notice>>,
}

fn part<T: PartialEq + Send + Sync + 'static>(editor: RwSignal<Editor>, read: fn(&Editor) -> T) -> Signal<T> {
    Memo::new(move |_| editor.with(read)).into()
}

/// As [`part`], for values that are too large to compare.
fn shared<T: Send + Sync + 'static>(editor: RwSignal<Editor>, read: fn(&Editor) -> Arc<T>) -> Signal<Arc<T>> {
    Memo::new_with_compare(
        move |_| editor.with(read),
        |old, new| old.map(Arc::as_ptr) != new.map(Arc::as_ptr),
    )
    .into()
}

/// Takes the focus from the field being typed in, which commits its text, and returns the field.
pub fn leave_field() -> Option<HtmlInputElement> {
    let field: HtmlInputElement = document().active_element()?.dyn_into().ok()?;
    _ = field.blur();
    Some(field)
}

impl Workspace {
    pub fn provide(project: Project) -> Self {
        let editor = RwSignal::new(Editor::new(project));
        let (notice_list, open_count) = (RwSignal::new(Vec::new()), RwSignal::new(0));
        let workspace = Self::new(WorkspaceParts {
            editor,
            notice_list,
            notice_count: StoredValue::new(0),
            open_count,
            project: shared(editor, |editor| editor.project().clone()),
            flow: shared(editor, |editor| editor.project().flow.clone()),
            rate_unit: part(editor, |editor| Unit::rate(editor.project())),
            pending: shared(editor, |editor| editor.pending().clone()),
            revision: part(editor, Editor::revision),
            opened: open_count.into(),
            selection: part(editor, |editor| editor.selection().to_vec()),
            cell: part(editor, Editor::selected_cell),
            layer: part(editor, Editor::layer),
            level: part(editor, |editor| editor.plan().level),
            plan: shared(editor, |editor| editor.plan().clone()),
            period: part(editor, Editor::period),
            tool: part(editor, Editor::tool),
            options: part(editor, |editor| editor.options.clone()),
            hint: part(editor, Editor::hint),
            preview: part(editor, Editor::preview),
            dragging: part(editor, Editor::is_dragging),
            undo_label: part(editor, |editor| editor.undo_label().map(str::to_owned)),
            redo_label: part(editor, |editor| editor.redo_label().map(str::to_owned)),
            notices: notice_list.into(),
        });
        provide_context(workspace);
        workspace
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Gives the editor a command, and shows what it has to say.
    pub fn update<T>(self, command: impl FnOnce(&mut Editor) -> T) -> T {
        let (outcome, remarks) = {
            let mut editor = self.editor.write();
            (command(&mut editor), editor.take_remarks())
        };
        for remark in remarks {
            self.show_briefly(remark.text, remark.is_refusal);
        }
        outcome
    }

    /// Asks the editor without subscribing to it.
    pub fn read<T>(self, question: impl FnOnce(&Editor) -> T) -> T {
        self.editor.with_untracked(question)
    }

    /// Asks the editor about table cells, again whenever they may have changed.
    pub(super) fn read_cells<T>(self, question: impl FnOnce(&Editor) -> T) -> T {
        _ = (self.revision.get(), self.pending.get());
        self.read(question)
    }

    /// An error for each pending cell, again whenever they may have changed.
    pub fn pending_problems(self) -> Vec<Diagnostic> {
        self.read_cells(|editor| editor.pending().diagnostics(editor.project()))
    }

    pub fn open(self, project: Project) {
        self.update(|editor| editor.open(project));
        self.open_count.update(|count| *count += 1);
    }

    pub fn undo(self) {
        self.update(Editor::undo);
    }

    pub fn redo(self) {
        self.update(Editor::redo);
    }

    pub fn select(self, items: Vec<Item>) {
        self.update(|editor| editor.select(items));
    }

    pub fn select_cell(self, cell: Option<Cell>) {
        self.update(|editor| editor.select_cell(cell));
    }

    pub fn set_layer(self, layer: usize) {
        self.update(|editor| editor.set_layer(layer));
    }

    pub fn set_level(self, level: Level) {
        self.update(|editor| editor.set_level(level));
    }

    pub fn set_period(self, period: usize) {
        self.update(|editor| editor.set_period(period));
    }

    pub fn set_tool(self, tool: Tool) {
        self.update(|editor| editor.set_tool(tool));
    }

    pub fn delete_selection(self) {
        self.update(Editor::delete_selection);
    }

    /// Returns whether the tool takes the drag; if not, the map may pan.
    pub fn pointer_down(self, pointer: Pointer) -> bool {
        // The press may take away the field being typed in before the browser would have it commit.
        leave_field();
        self.update(|editor| editor.pointer_down(pointer))
    }

    pub fn pointer_move(self, pointer: Pointer) {
        self.update(|editor| editor.pointer_move(pointer));
    }

    pub fn pointer_up(self, pointer: Pointer) {
        self.update(|editor| editor.pointer_up(pointer));
    }

    pub fn pointer_cancel(self) {
        self.update(Editor::pointer_cancel);
    }

    /// An error stays until it is dismissed.
    pub fn notify(self, text: impl Into<String>, is_error: bool) {
        if is_error {
            self.show(text.into(), true);
        } else {
            self.show_briefly(text.into(), false);
        }
    }

    pub fn dismiss(self, id: u64) {
        self.notice_list.update(|notices| notices.retain(|notice| notice.id != id));
    }

    fn show_briefly(self, text: String, is_error: bool) {
        let time = NOTICE_TIME + READING_TIME * text.len() as u32;
        let id = self.show(text, is_error);
        set_timeout(move || self.dismiss(id), time);
    }

    fn show(self, text: String, is_error: bool) -> u64 {
        self.notice_count.update_value(|count| *count += 1);
        let id = self.notice_count.get_value();
        self.notice_list.update(|notices| {
            notices.retain(|notice| notice.text != text);
            notices.push(Notice { id, text, is_error });
            notices.drain(..notices.len().saturating_sub(MOST_NOTICES));
        });
        id
    }
}
