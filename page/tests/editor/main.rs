//! The editor, driven as the page drives it.

mod areas;
mod bores;
mod commands;
mod effects;
mod energy;
mod grids;
mod guides;
mod painting;
mod parameters;
mod pasting;
mod pending;
mod placing;
mod positions;
mod random;
mod refining;
mod schedules;
mod site_data;
mod site_tables;
mod starters;
mod streams;
mod structure;
#[path = "../support/grids.rs"]
mod support;
mod tables;
mod uncertainty;
mod units;
mod walk;

use gwm::formats::{read_project, write_project};
use gwm::manage::{Options, Session, Solution, unobserved};
use gwm::model::{Cell, Diagnostic, Management, StressPeriod, TimeUnit};
use workbench::editor::{Block, CellView, Editor, Pointer, Setting, Structure, TableKind, Tool, new_project};

/// A row and a column, counted from 1 as people do.
type Spot = (usize, usize);

fn cell((row, column): Spot) -> Cell {
    Cell::new(0, row - 1, column - 1)
}

fn fresh() -> Editor {
    Editor::new(new_project())
}

fn transient(count: usize) -> Editor {
    let mut editor = fresh();
    let period = StressPeriod { length: 90.0, steps: 2, step_multiplier: 1.0, steady: false };
    editor.restructure(Structure::Periods(vec![period; count], TimeUnit::Days)).unwrap();
    editor
}

fn take_up(editor: &mut Editor, tool: Tool, settings: &[(Setting, &str)]) {
    editor.set_tool(tool);
    for &(setting, text) in settings {
        editor.type_setting(setting, text).unwrap();
    }
}

/// Presses at the first spot, passes the others and releases at the last.
fn drag(editor: &mut Editor, spots: &[Spot]) {
    let pointers: Vec<Pointer> = spots.iter().map(|&spot| Pointer::at(cell(spot))).collect();
    editor.pointer_down(pointers[0]);
    pointers.iter().for_each(|&pointer| editor.pointer_move(pointer));
    editor.pointer_up(pointers[pointers.len() - 1]);
}

fn with_wells(mut editor: Editor, spots: &[Spot]) -> Editor {
    spots.iter().for_each(|&spot| editor.add_well(cell(spot)));
    editor
}

fn problem(editor: &Editor) -> &Management {
    &editor.project().management
}

fn remarks(editor: &mut Editor) -> String {
    editor.take_remarks().into_iter().map(|remark| remark.text).collect::<Vec<_>>().join(" ")
}

fn column(kind: TableKind, heading: &str) -> usize {
    kind.columns().iter().position(|column| column.heading == heading).expect("a heading of this table")
}

fn corner(kind: TableKind, row: usize, heading: &str) -> Block {
    Block { rows: row..row + 1, columns: column(kind, heading)..column(kind, heading) + 1 }
}

/// The editor that the page opens from what it has stored.
fn reloaded(editor: &Editor) -> Editor {
    let mut reopened = Editor::new(read_project(&write_project(editor.project())).unwrap());
    reopened.restore_pending(&editor.pending().to_text());
    reopened
}

fn shown(editor: &Editor, kind: TableKind, row: usize, heading: &str) -> CellView {
    editor.cell_view(kind.rows(editor.project())[row], kind.columns()[column(kind, heading)].attribute)
}

fn type_in(editor: &mut Editor, kind: TableKind, row: usize, heading: &str, text: &str) -> bool {
    editor.type_cell(kind.rows(editor.project())[row], kind.columns()[column(kind, heading)].attribute, text)
}

fn errors(editor: &Editor) -> Vec<Diagnostic> {
    editor.project().validate().into_iter().filter(Diagnostic::is_error).collect()
}

fn solve(editor: &Editor) -> Solution {
    Session::new(Options::default()).solve(editor.project(), &mut unobserved).unwrap()
}
