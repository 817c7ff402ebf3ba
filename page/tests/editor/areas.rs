use gwm::manage::{AreaResult, ConstraintState, Solution};
use gwm::model::{AreaKind, Cell, Grid, Item, LayerKind, Limit, Measure, Relation};
use workbench::editor::{Editor, LimitKind, Paint, Pointer, Setting, Shape, Structure, TableKind, Tool};
use workbench::plot::{Level, Outcome, Plan, markers, patches};
use workbench::teach::{Equations, Formulation};

use super::{
    Spot, cell, drag, errors, fresh, problem, reloaded, remarks, shown, solve, take_up, transient, type_in,
    with_wells,
};

/// With a limit of `kind` over rows 6 to 9 and columns 11 to 15.
fn with_area(mut editor: Editor, kind: LimitKind) -> Editor {
    editor.set_tool(Tool::Limit(kind));
    editor.options.set_over_area(true);
    drag(&mut editor, &[(6, 11), (9, 15)]);
    editor
}

fn cells(editor: &Editor) -> Vec<Cell> {
    problem(editor).limits[0].measure.cells()
}

fn drag_with(editor: &mut Editor, pressed: Pointer, to: Spot) {
    assert!(editor.pointer_down(pressed));
    editor.pointer_up(Pointer { cell: cell(to), ..pressed });
}

#[test]
fn a_shape_makes_one_limit_and_one_row() {
    let mut editor = with_area(fresh(), LimitKind::Head);
    assert_eq!((problem(&editor).limits.len(), editor.selection()), (1, &[Item::Limit(0)][..]));
    assert_eq!(shown(&editor, TableKind::HeadLimits, 0, "Covers").text, "20 cells");
    assert!(!shown(&editor, TableKind::HeadLimits, 0, "Row").is_editable());
    assert!(type_in(&mut editor, TableKind::HeadLimits, 0, "Measure", "gradient"));
    let limit = &problem(&editor).limits[0];
    assert_eq!(limit.measure, Measure::area(AreaKind::InwardGradient, cells(&editor)));
    assert_eq!((limit.relation, errors(&editor)), (Relation::AtLeast, Vec::new()));
    assert_eq!(reloaded(&editor).project(), editor.project());

    // The constant heads of column 1 are left out.
    editor.options.shape = Shape::Line;
    drag(&mut editor, &[(15, 1), (15, 6)]);
    assert_eq!(problem(&editor).limits[1].measure.cells(), [2, 3, 4, 5, 6].map(|column| cell((15, column))));
}

#[test]
fn cells_are_added_and_erased_in_every_period() {
    let mut editor = with_area(transient(2), LimitKind::Drawdown);
    let sizes = |editor: &Editor| {
        problem(editor).limits.iter().map(|limit| limit.measure.cells().len()).collect::<Vec<_>>()
    };
    drag_with(&mut editor, Pointer { extend: true, ..Pointer::at(cell((9, 15))) }, (10, 16));
    assert_eq!(sizes(&editor), [23, 23]);
    drag_with(&mut editor, Pointer { erase: true, ..Pointer::at(cell((2, 2))) }, (7, 12));
    assert_eq!(sizes(&editor), [19, 19]);
    editor.options.over_area = false;
    drag_with(&mut editor, Pointer { erase: true, ..Pointer::at(cell((8, 13))) }, (8, 13));
    assert_eq!(sizes(&editor), [19, 19], "the tool for points leaves areas alone");
    editor.options.over_area = true;
    drag_with(&mut editor, Pointer { erase: true, ..Pointer::at(cell((2, 2))) }, (15, 20));
    assert!(sizes(&editor).is_empty());
}

#[test]
fn it_moves_whole_by_its_symbol_and_stays_in_the_grid() {
    let mut editor = with_area(fresh(), LimitKind::Head);
    editor.set_tool(Tool::Select);
    assert!(!editor.pointer_down(Pointer::at(cell((7, 12)))), "the map pans");
    let symbol = Pointer { hit: Some(Item::Limit(0)), ..Pointer::at(cell((8, 13))) };
    editor.pointer_down(symbol);
    editor.pointer_move(Pointer::at(cell((5, 14))));
    editor.pointer_up(Pointer::at(cell((1, 14))));
    assert_eq!((cells(&editor).len(), cells(&editor)[0]), (20, cell((3, 12))));
}

#[test]
fn it_loses_only_the_cells_that_the_model_loses() {
    let mut editor = with_area(fresh(), LimitKind::Head);
    editor.set_tool(Tool::Paint(Paint::Active));
    drag_with(&mut editor, Pointer { erase: true, ..Pointer::at(cell((6, 11))) }, (6, 12));
    assert_eq!((cells(&editor).len(), errors(&editor)), (18, Vec::new()));
    assert!(remarks(&mut editor).contains("Left with only the cells that are active: limit h1."));

    let unit = editor.project().flow.grid.length_unit;
    editor.restructure(Structure::Grid(Grid::rectangular(vec![100.0; 30], vec![100.0; 7], unit))).unwrap();
    assert_eq!(cells(&editor).len(), 8);
    assert!(remarks(&mut editor).contains("Left with only the cells inside the grid: limit h1."));

    editor.restructure(Structure::Layers(vec![LayerKind::Confined; 2])).unwrap();
    assert!(type_in(&mut editor, TableKind::HeadLimits, 0, "Layer", "2"));
    assert!(cells(&editor).iter().all(|cell| cell.layer == 1));
    editor.restructure(Structure::Layers(vec![LayerKind::Confined])).unwrap();
    assert!(problem(&editor).limits.is_empty());
}

#[test]
fn depletion_goes_on_a_river_by_the_cell_or_the_reach() {
    let mut editor = with_wells(fresh(), &[(10, 10)]);
    editor.set_tool(Tool::Paint(Paint::River));
    drag(&mut editor, &[(3, 20), (17, 20)]);
    editor.set_tool(Tool::Limit(LimitKind::Depletion));
    drag(&mut editor, &[(5, 5)]);
    assert!(remarks(&mut editor).contains("a stream, a river or a drain"));
    drag(&mut editor, &[(4, 20)]);
    drag(&mut editor, &[(8, 20), (19, 20)]);
    let covers = [0, 1].map(|row| shown(&editor, TableKind::StreamLimits, row, "Covers").text);
    assert_eq!(covers, ["1 river or drain cell", "10 river or drain cells"]);
    assert_eq!((errors(&editor), solve(&editor).constraints.len()), (Vec::new(), 2));
    drag(&mut editor, &[(4, 20), (6, 22)]);
    assert_eq!(cells(&editor), [cell((6, 20))], "it keeps to the river");
}

#[test]
fn a_lock_is_a_column_once_it_is_used() {
    let mut editor = with_area(fresh(), LimitKind::Head);
    let columns = |editor: &Editor| editor.layout(TableKind::HeadLimits, &[]).shown().len();
    let before = columns(&editor);
    editor.set_locked(Item::Limit(0), true);
    assert_eq!((columns(&editor), editor.undo_label()), (before + 1, Some("Lock h1")));
    assert!(type_in(&mut editor, TableKind::HeadLimits, 0, "Locked", "no"));
    assert_eq!((columns(&editor), problem(&editor).limits[0].is_locked), (before, false));
}

struct Solved(Solution);

impl Outcome for Solved {
    fn rate(&self, _: &str) -> Option<f64> {
        None
    }

    fn standing(&self, _: &Limit) -> Option<(ConstraintState, f64)> {
        self.0.constraints.first().map(|result| (result.state, result.shadow_price))
    }

    fn in_conflict(&self, _: &str) -> bool {
        false
    }

    fn area(&self, _: &Limit) -> Option<&AreaResult> {
        self.0.area(0)
    }
}

#[test]
fn the_map_and_the_algorithms_show_the_cells_that_bind() {
    let mut editor = with_wells(fresh(), &[(5, 10), (11, 17)]);
    take_up(&mut editor, Tool::Limit(LimitKind::Drawdown), &[(Setting::Bound(LimitKind::Drawdown), "0.5")]);
    editor.options.relations.insert(LimitKind::Drawdown, Relation::AtLeast);
    let editor = with_area(editor, LimitKind::Drawdown);
    let (project, solved) = (editor.project(), Solved(solve(&editor)));
    let (plan, area) = (Plan::new(&project.flow, Level::default()), &solved.0.areas[0]);
    let lit: Vec<_> = area.tight.iter().map(|member| plan.ring(member.measure.cells()[0])).collect();
    assert!(!lit.is_empty());
    assert_eq!(patches(project, &solved, &plan, 0).binding, lit);
    let symbols = markers(project, &solved, Level::default(), 0);
    let own: Vec<_> =
        symbols.iter().filter(|marker| marker.name == "dd1").map(|marker| marker.cell).collect();
    assert_eq!(own, area.worst.measure.cells());

    let formulation = Formulation::of(project, &solved.0).unwrap();
    assert_eq!(
        (formulation.constraint_count, formulation.units.len(), solved.0.row_prices().len()),
        (20, 22, 20)
    );
    assert_eq!(Equations::of(project, &solved.0).unwrap().constraints[0].label, "dd1 (worst of 20)");
}
