//! The editor's state, and the one way in which its project changes.

use std::mem;
use std::sync::{Arc, OnceLock};

use gwm::model::{Cell, Item, Project};

use super::draft::Draft;
use super::gesture::{Pointer, Stroke};
use super::history::{History, Snapshot};
use super::schedule::Timetable;
use super::{Checked, PendingCells, Tool, ToolOptions, item_cells, item_name};
use crate::plan::{Level, Plan};

/// Something to tell the person editing.
#[derive(Clone, Debug, PartialEq)]
pub struct Remark {
    pub text: String,
    /// The command was not carried out.
    pub is_refusal: bool,
}

/// An edit that is still being dragged.
struct LiveEdit {
    label: String,
    before: Snapshot,
    remarks: Vec<String>,
}

pub struct Editor {
    pub(super) project: Arc<Project>,
    pub(super) selection: Vec<Item>,
    pub(super) cell: Option<Cell>,
    /// It holds the level on show.
    pub(super) plan: Arc<Plan>,
    pub(super) period: usize,
    pub(super) tool: Tool,
    pub options: ToolOptions,
    pub(super) stroke: Option<Stroke>,
    pub(super) hover: Option<Pointer>,
    pub(super) pending: Arc<PendingCells>,
    timetable: OnceLock<Timetable>,
    revision: u64,
    history: History,
    live: Option<LiveEdit>,
    remarks: Vec<Remark>,
}

impl Editor {
    /// The project's flow model must be valid, and edits keep it so. Its management problem may be unfinished.
    pub fn new(project: Project) -> Self {
        Self {
            plan: Arc::new(Plan::new(&project.flow, Level::default())),
            project: Arc::new(project),
            selection: Vec::new(),
            cell: None,
            period: 0,
            tool: Tool::Select,
            options: ToolOptions::default(),
            stroke: None,
            hover: None,
            pending: Arc::default(),
            timetable: OnceLock::new(),
            revision: 0,
            history: History::default(),
            live: None,
            remarks: Vec::new(),
        }
    }

    /// Starts afresh on another project.
    pub fn open(&mut self, project: Project) {
        *self = Self { revision: self.revision + 1, ..Self::new(project) };
    }

    pub fn project(&self) -> &Arc<Project> {
        &self.project
    }

    pub fn timetable(&self) -> &Timetable {
        self.timetable.get_or_init(|| Timetable::of(&self.project))
    }

    /// While there are any, the project is not what its tables show, and results and files must say so.
    pub fn pending(&self) -> &Arc<PendingCells> {
        &self.pending
    }

    /// Takes up the cells that were stored beside the project just opened, as [`PendingCells::to_text`].
    pub fn restore_pending(&mut self, text: &str) {
        match PendingCells::from_text(text, &self.project) {
            Some(pending) => self.pending = Arc::new(pending),
            None => self.refuse(
                "This project had cells to correct, whose marks cannot be read. Check its tables.".to_owned(),
            ),
        }
    }

    /// How many rows of the tables undo and redo hold copies of.
    pub fn rows_in_history(&self) -> usize {
        self.history.rows()
    }

    /// Grows with each change of the project.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn selection(&self) -> &[Item] {
        &self.selection
    }

    pub fn selected_cell(&self) -> Option<Cell> {
        self.cell
    }

    /// Of the first grid.
    pub fn layer(&self) -> usize {
        self.plan.level.layer
    }

    /// The same allocation until the grid or the level changes.
    pub fn plan(&self) -> &Arc<Plan> {
        &self.plan
    }

    pub fn period(&self) -> usize {
        self.period
    }

    pub fn tool(&self) -> Tool {
        self.tool
    }

    pub fn is_dragging(&self) -> bool {
        self.stroke.is_some() || self.live.is_some()
    }

    pub fn take_remarks(&mut self) -> Vec<Remark> {
        mem::take(&mut self.remarks)
    }

    pub fn set_layer(&mut self, layer: usize) {
        self.set_level(Level::top_of(layer));
    }

    pub fn set_level(&mut self, level: Level) {
        self.pointer_cancel();
        self.show_level(level);
    }

    fn show_level(&mut self, level: Level) {
        let plan = self.plan.renewed(&self.project.flow, level.within(&self.project.flow));
        if plan != *self.plan {
            self.plan = Arc::new(plan);
        }
    }

    pub fn set_period(&mut self, period: usize) {
        self.pointer_cancel();
        self.period = period.min(self.project.flow.periods.len() - 1);
    }

    pub fn set_tool(&mut self, tool: Tool) {
        self.pointer_cancel();
        self.tool = tool;
        self.options.erasing = false;
    }

    /// Selects `items`, and turns to the layer and period where the first can be seen.
    pub fn select(&mut self, mut items: Vec<Item>) {
        items.retain(|&item| item_name(&self.project, item).is_some());
        self.selection = items;
        let Some(&first) = self.selection.first() else { return };
        let cells = item_cells(&self.project, first);
        if let Some(&cell) = cells.first()
            && !cells.iter().any(|&cell| self.plan.level.shows(&self.project.flow, cell))
        {
            self.show_level(Level::of(&self.project.flow, cell));
        }
        if let Item::Limit(index) = first {
            self.period = self.project.management.limits[index].period;
        }
        self.keep_view_inside();
    }

    pub fn toggle(&mut self, item: Item) {
        let (whole, was_selected) = (self.with_whole_wells(&[item]), self.selection.contains(&item));
        self.selection.retain(|selected| !whole.contains(selected));
        if !was_selected && item_name(&self.project, item).is_some() {
            self.selection.extend(whole);
        }
    }

    /// Selects a cell in place of any wells and limits.
    pub fn select_cell(&mut self, cell: Option<Cell>) {
        self.selection.clear();
        self.cell = cell.filter(|&cell| self.project.flow.contains(cell));
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.history.past.back().map(|step| step.label.as_str())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.history.future.last().map(|step| step.label.as_str())
    }

    pub fn undo(&mut self) {
        self.finish_drag();
        if let Some(step) = self.history.past.pop_back() {
            let (state, back) = step.take_from(&self.snapshot());
            self.history.future.push(back);
            self.replace(state);
        }
    }

    pub fn redo(&mut self) {
        self.finish_drag();
        if let Some(step) = self.history.future.pop() {
            let (state, back) = step.take_from(&self.snapshot());
            self.history.past.push_back(back);
            self.replace(state);
        }
    }

    /// Applies `change` as one undo step; nothing happens if it fails or changes nothing.
    pub(super) fn edit<T>(
        &mut self,
        label: &str,
        change: impl FnOnce(&mut Draft) -> Checked<T>,
    ) -> Checked<T> {
        self.finish_drag();
        let before = self.snapshot();
        let mut draft = Draft::of(&before, &self.plan);
        let outcome = change(&mut draft)?;
        let (mut after, remarks) = draft.finish(&before)?;
        if after.differs_from(&before) {
            self.history.record(label, &before, &after);
            if has_fewer_items(&after.project, &before.project) {
                after.selection.clear();
            }
            self.replace(after);
        }
        self.tell(remarks);
        Ok(outcome)
    }

    /// As [`Self::edit`], with a refusal turned into a remark.
    pub(super) fn command<T>(
        &mut self,
        label: &str,
        change: impl FnOnce(&mut Draft) -> Checked<T>,
    ) -> Option<T> {
        self.edit(label, change).map_err(|reason| self.refuse(reason)).ok()
    }

    pub(super) fn refuse(&mut self, reason: String) {
        self.remarks.push(Remark { text: reason, is_refusal: true });
    }

    /// Applies `change` to the project as it was when the drag named `label` began. A refusal leaves the
    /// drag's last state standing.
    pub(super) fn drag(&mut self, label: &str, change: impl FnOnce(&mut Draft) -> Checked) {
        if self.live.as_ref().is_some_and(|live| live.label != label) {
            self.finish_drag();
        }
        let mut live = self.live.take().unwrap_or_else(|| LiveEdit {
            label: label.to_owned(),
            before: self.snapshot(),
            remarks: Vec::new(),
        });
        let mut draft = Draft::of(&live.before, &self.plan);
        if let Ok((after, remarks)) = change(&mut draft).and_then(|()| draft.finish(&live.before)) {
            live.remarks = remarks;
            if after.project.management != self.project.management || after.pending != self.pending {
                self.replace(Snapshot { selection: self.selection.clone(), ..after });
            }
        }
        self.live = Some(live);
    }

    /// Makes the drag under way one undo step.
    pub(super) fn finish_drag(&mut self) {
        self.stroke = None;
        let Some(live) = self.live.take() else { return };
        let now = self.snapshot();
        if now.differs_from(&live.before) {
            self.history.record(&live.label, &live.before, &now);
            self.tell(live.remarks);
        }
    }

    pub(super) fn abandon_drag(&mut self) {
        if let Some(live) = self.live.take() {
            self.replace(live.before);
        }
    }

    pub(super) fn snapshot(&self) -> Snapshot {
        Snapshot {
            project: self.project.clone(),
            pending: self.pending.clone(),
            selection: self.selection.clone(),
        }
    }

    fn replace(&mut self, state: Snapshot) {
        if !Arc::ptr_eq(&state.project, &self.project) {
            self.revision += 1;
            self.timetable.take();
        }
        (self.project, self.pending, self.selection) = (state.project, state.pending, state.selection);
        self.keep_view_inside();
    }

    fn keep_view_inside(&mut self) {
        self.show_level(self.plan.level);
        let flow = &self.project.flow;
        self.period = self.period.min(flow.periods.len() - 1);
        self.cell = self.cell.filter(|&cell| flow.contains(cell));
        self.hover = self.hover.filter(|pointer| flow.contains(pointer.cell));
    }

    fn tell(&mut self, remarks: Vec<String>) {
        if !remarks.is_empty() {
            self.remarks.push(Remark { text: remarks.join("\n"), is_refusal: false });
        }
    }
}

/// Items are known by their place in a list, so a shorter list invalidates the selection.
pub(super) fn has_fewer_items(after: &Project, before: &Project) -> bool {
    let counts = |project: &Project| {
        let problem = &project.management;
        [
            problem.flow_variables.len(),
            problem.external_variables.len(),
            problem.binary_variables.len(),
            problem.state_variables.len(),
            problem.limits.len(),
            problem.sums.len(),
        ]
    };
    counts(after).into_iter().zip(counts(before)).any(|(after, before)| after < before)
}
