//! The state of one table on screen: cursor, selected block, scroll position and the cell being typed in.

use gwm::model::Item;
use leptos::html;
use leptos::prelude::*;
use workbench::editor::{Attribute, Block, CellView, Layout, Row, TableKind};

use workbench::wording;

use super::rate::RATE_WIDTH;
use crate::edit::Workspace;
use crate::measure::measured;

/// In rem.
pub const ROW_HEIGHT: f64 = 1.625;
pub const HEADER_HEIGHT: f64 = 2.25;
/// Rows kept in the page above and below the view.
const MARGIN_ROWS: usize = 8;
const MARGIN_COLUMNS: usize = 4;

/// A row and a column of the table.
pub type Place = (usize, usize);

#[derive(Clone, PartialEq)]
pub struct Typing {
    pub place: Place,
    /// The text to start from.
    pub text: String,
    /// Begun by a letter, which replaced the cell's text: arrows leave the cell, as in a spreadsheet.
    pub replacing: bool,
}

#[derive(Clone, Copy)]
pub struct Sheet {
    pub workspace: Workspace,
    pub kind: TableKind,
    pub element: NodeRef<html::Div>,
    pub rows: Memo<Vec<Row>>,
    pub layout: Memo<Layout>,
    /// Unused columns that stay on show: those that were added, or that the cursor has been in.
    kept_columns: RwSignal<Vec<usize>>,
    pub active: Memo<Place>,
    pub block: Memo<Block>,
    pub typing: RwSignal<Option<Typing>>,
    /// The active cell and the opposite corner of the block, perhaps beyond the last row.
    corners: RwSignal<[Place; 2]>,
    /// The first row in view, and how many fit.
    top_row: RwSignal<usize>,
    pub rows_per_page: Memo<usize>,
    /// The same of the Schedule's columns.
    left_column: RwSignal<usize>,
    columns_per_page: Memo<usize>,
}

fn pixels_per_rem() -> f64 {
    let size = || {
        window()
            .get_computed_style(&document().document_element()?)
            .ok()??
            .get_property_value("font-size")
            .ok()
    };
    size().and_then(|size| size.trim_end_matches("px").parse().ok()).unwrap_or(16.0)
}

impl Sheet {
    pub fn new(kind: TableKind) -> Self {
        let workspace = Workspace::get();
        let rows = Memo::new(move |_| {
            _ = workspace.options.get();
            workspace.read_cells(|editor| editor.rows(kind))
        });
        let home = [(0, usize::from(matches!(kind, TableKind::Method | TableKind::Schedule))); 2];
        let corners = RwSignal::new(home);
        let kept_columns = RwSignal::new(Vec::new());
        let layout = Memo::new(move |_| {
            let kept = kept_columns.get();
            workspace.read_cells(|editor| editor.layout(kind, &kept))
        });
        let inside = move || {
            let (count, last) = (rows.read().len(), layout.read().at_or_before(usize::MAX));
            // The Schedule loses columns with its periods.
            let [active, far] = corners.get().map(|(row, column): Place| {
                (row, if kind == TableKind::Schedule { column.min(last) } else { column })
            });
            match kind.owns_rows() && active.0 >= count {
                true => [(count, active.1); 2],
                false => [active, far].map(|(row, column): Place| (row.min(count.saturating_sub(1)), column)),
            }
        };
        let block = Memo::new(move |_| {
            let [a, b] = inside();
            Block { rows: a.0.min(b.0)..a.0.max(b.0) + 1, columns: a.1.min(b.1)..a.1.max(b.1) + 1 }
        });
        let element = NodeRef::new();
        let size = measured(element);
        let sheet = Self {
            workspace,
            kind,
            element,
            rows,
            layout,
            kept_columns,
            active: Memo::new(move |_| inside()[0]),
            block,
            typing: RwSignal::new(None),
            corners,
            top_row: RwSignal::new(0),
            left_column: RwSignal::new(0),
            columns_per_page: Memo::new(move |_| {
                (size.get().x / pixels_per_rem() / kind.column_at(1).width) as usize
            }),
            rows_per_page: Memo::new(move |_| {
                (((size.get().y / pixels_per_rem() - HEADER_HEIGHT) / ROW_HEIGHT) as usize).max(1)
            }),
        };
        Effect::new(move |earlier: Option<u64>| {
            let opened = workspace.opened.get();
            if earlier.is_some() {
                sheet.typing.set(None);
                corners.set(home);
                kept_columns.set(Vec::new());
                untrack(|| sheet.reveal_soon());
            }
            opened
        });
        Effect::new(move |_| {
            let selection = workspace.selection.get();
            untrack(|| sheet.follow_selection(&selection));
        });
        sheet
    }

    /// Brings the cursor to what was selected elsewhere.
    fn follow_selection(self, selection: &[Item]) {
        let place_of = |&item| {
            let whole = self.workspace.read(|editor| editor.whole_row(item));
            self.rows.read().iter().position(|&row| row == Row::Item(item) || row == whole)
        };
        if let Some(row) = selection.iter().find_map(place_of).filter(|_| selection != self.block_items()) {
            self.typing.set(None);
            self.corners.update(|corners| *corners = [(row, corners[0].1); 2]);
            self.reveal_soon();
        }
    }

    /// A new row's place exists only once the page has been updated.
    fn reveal_soon(self) {
        request_animation_frame(move || _ = self.active.try_get_untracked().map(|place| self.reveal(place)));
    }

    /// Whether the cursor is on the line below the last row, where a paste adds rows.
    pub fn is_below(self) -> bool {
        self.kind.owns_rows() && self.active.get().0 >= self.rows.read().len()
    }

    pub fn go_below(self, column: usize) {
        self.corners.set([(self.rows.read().len(), self.layout.read().at_or_before(column)); 2]);
        self.workspace.select(Vec::new());
        self.reveal_soon();
    }

    pub fn cell_id(self, (row, column): Place) -> String {
        format!("{}-{row}-{column}", self.kind.id())
    }

    pub fn address(self, (row, column): Place) -> Option<(Row, Attribute)> {
        Some((*self.rows.read().get(row)?, self.kind.attribute_at(column)))
    }

    pub fn view(self, place: Place) -> CellView {
        let view = |(row, attribute)| self.workspace.read_cells(|editor| editor.cell_view(row, attribute));
        self.address(place).map(view).unwrap_or_default()
    }

    pub fn block_items(self) -> Vec<Item> {
        let block = self.block.get();
        self.workspace.read(|editor| editor.block_items(self.kind, &block))
    }

    pub fn is_one_cell(self) -> bool {
        self.block.with(|block| block.rows.len() * block.columns.len() == 1)
    }

    pub fn is_schedule(self) -> bool {
        self.kind == TableKind::Schedule
    }

    /// What takes the text that is typed, if that is several cells: `3 rows`.
    pub fn cells_to_fill(self) -> Option<String> {
        let Block { rows, columns } = self.block.get();
        let count = rows.len() * columns.len();
        (count > 1 && (columns.len() == 1 || self.is_schedule()) && columns.start > 0)
            .then(|| wording::count(count, if self.is_schedule() { "cell" } else { "row" }))
    }

    /// The corner that Shift moves.
    pub fn far_corner(self) -> Place {
        self.corners.get()[1]
    }

    /// The rows near the view, and the active one, which holds the focus.
    pub fn mounted_rows(self) -> Vec<usize> {
        let (top, total) = (self.top_row.get(), self.rows.read().len());
        let near = top.saturating_sub(MARGIN_ROWS)..top + self.rows_per_page.get() + MARGIN_ROWS;
        let mut rows: Vec<usize> = near.chain([self.active.get().0]).filter(|&row| row < total).collect();
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    /// Of the Schedule, which may have hundreds, only the names, those near the view and the active one.
    pub fn mounted_columns(self) -> Vec<usize> {
        let mut columns = self.layout.read().shown().to_vec();
        if self.is_schedule() {
            let (left, active) = (self.left_column.get(), self.active.get().1);
            let near =
                left.saturating_sub(MARGIN_COLUMNS)..=left + self.columns_per_page.get() + MARGIN_COLUMNS;
            columns.retain(|column| near.contains(column) || [0, active].contains(column));
        }
        columns
    }

    /// Where a cell lies in its row, if those before it may be missing.
    pub fn grid_column(self, column: usize) -> String {
        if self.is_schedule() { format!("grid-column:{}", column + 1) } else { String::new() }
    }

    pub fn follow_scroll(self) {
        let Some(element) = self.element.get_untracked() else { return };
        let top = (f64::from(element.scroll_top()) / pixels_per_rem() / ROW_HEIGHT) as usize;
        if top != self.top_row.get_untracked() {
            self.top_row.set(top);
        }
        let left =
            (f64::from(element.scroll_left()) / pixels_per_rem() / self.kind.column_at(1).width) as usize;
        if left != self.left_column.get_untracked() {
            self.left_column.set(left);
        }
    }

    /// Moves the cursor, or with `extend` the far corner of the block.
    pub fn go_to(self, (row, column): Place, extend: bool) {
        let place =
            (row.min(self.rows.read().len().saturating_sub(1)), self.layout.read().at_or_before(column));
        self.select([if extend && !self.is_below() { self.active.get() } else { place }, place]);
        self.reveal(place);
    }

    pub fn select(self, corners: [Place; 2]) {
        self.corners.set(corners);
        match corners[1].1.checked_sub(1) {
            _ if !self.is_schedule() => corners.into_iter().for_each(|(_, column)| self.keep_column(column)),
            Some(period) if period < self.workspace.flow.read_untracked().periods.len() => {
                self.workspace.set_period(period)
            }
            _ => {}
        }
        let items = self.block_items();
        if !items.is_empty() {
            self.workspace.select(items);
        }
    }

    fn keep_column(self, column: usize) {
        if !self.kept_columns.read_untracked().contains(&column) {
            self.kept_columns.write().push(column);
        }
    }

    pub fn add_column(self, column: usize) {
        self.keep_column(column);
        self.select([(self.active.get().0, column); 2]);
        self.reveal_soon();
        self.focus();
    }

    pub fn shows_rates(self) -> bool {
        self.kind == TableKind::Wells
    }

    pub fn select_column(self, column: usize) {
        self.select([(0, column), (self.rows.read_untracked().len().saturating_sub(1), column)]);
        self.reveal((0, column));
    }

    /// Scrolls `place` out from under the headings, the first column and the rates, which all stay put.
    fn reveal(self, (row, column): Place) {
        let Some(element) = self.element.get_untracked() else { return };
        let rem = pixels_per_rem();
        let scrolled = |now: i32, view: i32, cover: f64, start: f64, size: f64| {
            (f64::from(now).max((start + size) * rem - f64::from(view))).min((start - cover) * rem).ceil()
                as i32
        };
        let top = HEADER_HEIGHT + row as f64 * ROW_HEIGHT;
        element.set_scroll_top(scrolled(
            element.scroll_top(),
            element.client_height(),
            HEADER_HEIGHT,
            top,
            ROW_HEIGHT,
        ));
        let left = self.layout.read_untracked().within(&(0..column)).iter().map(|column| column.width).sum();
        element.set_scroll_left(scrolled(
            element.scroll_left(),
            element.client_width(),
            self.kind.column_at(0).width,
            left,
            self.kind.column_at(column).width + if self.shows_rates() { RATE_WIDTH } else { 0.0 },
        ));
        self.follow_scroll();
    }

    pub fn focus(self) {
        if let Some(element) = self.element.get_untracked() {
            _ = element.focus();
        }
    }

    pub fn has_focus(self) -> bool {
        self.element
            .get_untracked()
            .is_some_and(|element| element.contains(document().active_element().as_deref()))
    }

    /// Starts typing in the active cell, with `letter` in place of its text if there is one.
    pub fn begin_typing(self, letter: Option<String>) {
        let place = self.active.get();
        let cell = self.view(place);
        if cell.is_editable() {
            self.reveal(place);
            self.typing.set(Some(Typing {
                place,
                replacing: letter.is_some(),
                text: letter.unwrap_or(cell.text),
            }));
        }
    }

    /// Ends typing and returns where it was, once only: leaving the field by a key also blurs it.
    pub fn stop_typing(self) -> Option<Place> {
        let place = self.typing.try_get_untracked()??.place;
        self.typing.set(None);
        Some(place)
    }

    /// Puts `text` in `place`, or in all of the block if it spans rows of one column. Returns whether it was accepted.
    pub fn enter(self, place: Place, text: &str) -> bool {
        let (Some((row, attribute)), block) = (self.address(place), self.block.get()) else { return false };
        let layout = self.layout.get();
        self.workspace.update(|editor| {
            let is_column = block.rows.len() > 1
                && block.columns == (place.1..place.1 + 1)
                && attribute != Attribute::Name;
            if is_column || self.is_schedule() && block.columns.len() > 1 && block.columns.contains(&place.1)
            {
                editor.fill_block(layout, &block, text);
                return false;
            }
            editor.type_cell(row, attribute, text)
        })
    }

    pub fn add_row(self) {
        self.workspace.update(|editor| editor.add_row(self.kind));
        self.focus();
    }

    pub fn delete_rows(self) {
        let (items, first) = (self.block_items(), self.block.get().rows.start);
        if !items.is_empty() {
            self.workspace.update(|editor| editor.delete(&items));
            let column = if self.rows.read().is_empty() { 0 } else { self.active.get().1 };
            self.go_to((first, column), false);
        }
        self.focus();
    }

    pub fn fill_down(self) {
        let (block, layout) = (self.block.get(), self.layout.get());
        self.workspace.update(|editor| editor.fill_down(layout, &block));
        self.focus();
    }
}
