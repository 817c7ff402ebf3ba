//! Seeded sessions of arbitrary edits.

use gwm::examples::Example;
use gwm::model::{Cell, Grid, LayerKind};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use workbench::editor::{
    Block, Editor, LimitKind, Paint, Pointer, Shape, Structure, TableKind, Tool, new_project,
};
use workbench::plan::{Level, Point};

pub const TEXTS: [&str; 17] = [
    "",
    "1",
    "2",
    "3",
    "-1",
    "1e308",
    "1-2",
    "Q*",
    "é",
    "grad",
    "leak",
    "storage",
    "drain f",
    "level",
    "Q1",
    "90 to 10",
    "1 2 3 1; 1 3 3 1",
];

pub fn gesture(editor: &mut Editor, random: &mut Pcg64) {
    let paints =
        [Paint::Active, Paint::ConstantHead, Paint::Recharge, Paint::Drain, Paint::Evapotranspiration];
    let limit = Tool::Limit(*LimitKind::ALL.choose(random).unwrap());
    let tools = [
        Tool::Select,
        Tool::Stream,
        Tool::Stream,
        Tool::Well,
        limit,
        Tool::Paint(*paints.choose(random).unwrap()),
    ];
    editor.set_tool(*tools.choose(random).unwrap());
    editor.options.shape = *[Shape::Brush, Shape::Line].choose(random).unwrap();
    editor.options.every_period = random.random();
    let plan = editor.plan().clone();
    let mut pointer = || Pointer {
        cell: match plan.rulings().count() {
            1 => Cell::new(0, random.random_range(0..16), random.random_range(0..16)),
            _ => plan
                .nearest_cell(Point::new(random.random_range(0.0..800.0), random.random_range(0.0..600.0))),
        },
        hit: None,
        extend: random.random_bool(0.2),
        erase: random.random_bool(0.15),
    };
    editor.pointer_down(pointer());
    editor.pointer_move(pointer());
    editor.preview();
    editor.pointer_up(pointer());
}

pub fn restructure(editor: &mut Editor, random: &mut Pcg64) {
    let flow = editor.project().flow.clone();
    let [rows, columns] = [(); 2].map(|()| vec![50.0; random.random_range(1..24)]);
    let structure = match random.random_range(0..3) {
        0 => Structure::Grid(Grid::rectangular(columns, rows, flow.grid.length_unit)),
        1 => Structure::Layers(vec![LayerKind::Confined; random.random_range(1..4)]),
        _ => Structure::Periods(vec![flow.periods[0]; random.random_range(1..4)], flow.time_unit),
    };
    let may_be_refused = match structure {
        Structure::Grid(_) => flow.grid.lattice().is_none() || !flow.children.is_empty(),
        Structure::Layers(_) => !flow.children.is_empty(),
        Structure::Periods(..) => false,
    };
    let outcome = editor.restructure(structure);
    assert!(outcome.is_ok() || may_be_refused, "{outcome:?}");
    let layer = random.random_range(0..2);
    editor.set_level(Level { layer, sublayer: editor.revision() as usize % 2 });
    editor.set_period(random.random_range(0..3));
}

fn use_table(editor: &mut Editor, random: &mut Pcg64) {
    let kind = *TableKind::ALL.choose(random).unwrap();
    let (row, column) = (
        random.random_range(0..=kind.row_count(editor.project())),
        random.random_range(0..kind.columns().len()),
    );
    let items = Vec::from_iter(kind.rows(editor.project()).get(row).and_then(|row| row.item()));
    match random.random_range(0..8) {
        0 => editor.delete(&items),
        1 => editor.repeat_over_periods(&items),
        _ => editor.paste_block(
            kind,
            &Block { rows: row..row + 1, columns: column..column + 1 },
            TEXTS.choose(random).unwrap(),
        ),
    }
    editor.table_csv(kind);
    let cell = Block { rows: row % 8..row % 8 + 1, columns: column..column + 1 };
    editor.paste_block(TableKind::Schedule, &cell, TEXTS.choose(random).unwrap());
    editor.table_csv(TableKind::Schedule);
}

#[test]
fn the_flow_model_stays_valid_and_undo_leads_all_the_way_back() {
    for seed in 0..32 {
        let mut random = Pcg64::seed_from_u64(seed);
        let start = match seed {
            24..28 => super::support::polygons(),
            28.. => super::support::refined(),
            _ if seed % 4 == 0 => Example::find("supply").unwrap().project(),
            _ => new_project(),
        };
        let mut editor = Editor::new(start.clone());
        for step in 0..120 {
            [gesture, use_table, restructure][usize::from(step % 2 == 1) + usize::from(step % 20 == 19)](
                &mut editor,
                &mut random,
            );
            // A tool's own work never needs the last line of defence.
            let said = super::remarks(&mut editor);
            assert!(!said.contains("With this change"), "seed {seed}, step {step}: {said}");
        }
        while editor.undo_label().is_some() {
            editor.undo();
        }
        assert_eq!(**editor.project(), start, "seed {seed}");
    }
}
