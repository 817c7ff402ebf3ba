//! Refined grids. The expected heads, flows and optimum are GWM-2005 1.5.2's, tightly closed.

use std::sync::Arc;

use gwm::formats::{Bundle, export, export_warnings, read_project, write_project, zip};
use gwm::model::*;
use serde_json::json;

use crate::refined_sample::{deck, edited};
use crate::sample::{assert_one_error, edit, opened, text, with_file};
use crate::shell::{Shell, assert_holds, assert_near, named};

const OPTIMUM: f64 = 76_733.39;

fn project() -> Project {
    opened(&deck()).project
}

fn optimum(deck: &Bundle) -> f64 {
    Shell::with(deck).json(0, &["solve", "deck"])["objective"].as_f64().unwrap()
}

/// `exchange` is what the parent gets from its children, and gives them.
#[track_caller]
fn assert_simulates(deck: &Bundle, heads: [f64; 10], exchange: [f64; 2]) {
    let found = Shell::with(deck).json(0, &["simulate", "deck"]);
    let last = &found["periods"][1];
    for (index, head) in [22, 8, 53, 74, 108, 131, 140, 155, 156, 187].into_iter().zip(heads) {
        assert_near(&last["heads"][index], head, 1e-8);
    }
    assert!(last["heads"][20].is_null() && last["heads"].as_array().unwrap().len() == 188);
    let term = named(&last["grid_budgets"][0], "other_grids");
    assert_near(&term["inflow"], exchange[0], 2e-6);
    assert_near(&term["outflow"], exchange[1], 2e-6);
}

#[test]
fn heads_are_modflows_with_a_water_table_and_a_stream() {
    let heads = [
        40.5888777, 40.5674915, 40.5603626, 40.3334172, 40.3510221, 40.4591441, 40.3317451, 40.4375399,
        40.54603, 40.5406126,
    ];
    assert_simulates(&deck(), heads, [216.3944, 54.4781]);
}

#[test]
fn heads_are_modflows_when_confined() {
    let confined = edited(&[
        ("p.lpf", "\n1 0\n", "\n0 0\n"),
        ("p.lpf", "CONSTANT 0.1\n", ""),
        ("west.lpf", "\n1 0\n", "\n0 0\n"),
        ("west.lpf", "CONSTANT 0.1\n", ""),
        ("east.bcf", "\n1 0\n", "\n0 0\n"),
        ("east.bcf", "CONSTANT 10\n", "CONSTANT 400\n"),
        ("p.nam", "SFR", "#"),
        ("west.nam", "SFR", "#"),
        ("p.gwm", "STRMCON", "#"),
    ]);
    let heads = [
        40.266938, 40.3336933, 40.3322639, 40.1696898, 40.1788356, 40.2356196, 40.1619972, 40.2289908,
        40.3118739, 40.3119817,
    ];
    assert_simulates(&confined, heads, [110.6987, 42.6987]);
}

#[test]
fn the_optimum_is_gwms_and_every_output_says_which_grid() {
    let shell = Shell::with(&edited(&[
        ("east.nam", "GWM", "OC 38 east.oc\nDATA(BINARY) 39 east.cbc\nDATA(BINARY) 40 east.hds\nGWM"),
        ("east.bcf", "0 -888", "39 -888"),
    ]));
    std::fs::write(
        shell.path("deck/east.oc"),
        "HEAD SAVE UNIT 40\nPERIOD 2 STEP 1\nSAVE HEAD\nSAVE BUDGET\n",
    )
    .unwrap();
    let found = shell.json(0, &["solve", "deck/m.lgr", "--export", "plan.csv"]);
    assert_near(&found["objective"], OPTIMUM, 1e-7);
    for (name, rate, grid) in [("Outer", 908.5611, 1), ("West", 654.8632, 2), ("East", 467.6163, 3)] {
        assert_near(&named(&found["variables"], name)["value"], rate, 1e-6);
        assert_eq!(named(&found["variables"], name)["grids"], json!([grid]));
    }
    let written = |name| String::from_utf8_lossy(&shell.read(name)).into_owned();
    assert_holds(&written("plan.csv"), &["periods,grid", ",2,5,2,,,2,2"]);
    assert_holds(&written("m.out"), &["CHILD GRIDS", "WITHDRAWAL     2     5     2    1.0000   GRID 2"]);
    assert_holds(&written("p.lst"), &["GHOST-NODE FLUX", "ALL GRIDS TOGETHER", "-999.0000"]);
    assert_holds(&written("west.lst"), &["6 ROWS", "GHOST-NODE HEAD", "STREAM LISTING"]);
    assert!(written("west.wel").contains("West") && !written("west.wel").contains("East"));
    assert!(written("east.cbc").contains("GHOST-NODE HEAD") && !written("east.cbc").contains("STREAM"));
    assert_eq!(shell.read("east.hds").len(), 2 * (44 + 4 * 16));
    assert_holds(
        &shell.expect(0, &["check", "deck"]).stdout,
        &["0 warnings", "grid 3 (east): 2 layers, 4 rows"],
    );
    let map = shell.json(0, &["map", "deck", "--limit", "Floor"]);
    assert_eq!(map["shape"]["children"][1]["covers"], json!([[1, 4, 7], [2, 5, 8]]));
    let values = map["values"].as_array().unwrap();
    let deepest = (0..values.len())
        .filter_map(|index| Some((values[index].as_f64()?, index)))
        .min_by(|a, b| a.0.total_cmp(&b.0));
    assert_eq!(project().flow.cell(deepest.unwrap().1), Cell { model: 2, ..Cell::new(1, 1, 2) });
}

#[test]
fn the_control_file_is_found_in_a_zip_and_its_grids_in_folders() {
    assert_eq!(opened(&Bundle::from_iter([("all.zip", zip(&deck()).unwrap())])).project, project());
    // Each child's folder holds a file of one name, which only its place tells apart.
    let mut spread = edited(&[
        ("m.lgr", "west.nam", r"West\west"),
        ("m.lgr", "east.nam", "east side/east.nam"),
        ("west.nam", "west.dis", "grid.dis"),
        ("east.nam", "east.dis", "grid.dis"),
    ]);
    for (old, new) in [
        ("west.nam", "west/west.nam"),
        ("west.dis", "west/grid.dis"),
        ("east.nam", "east side/east.nam"),
        ("east.dis", "east side/grid.dis"),
    ] {
        let contents = spread.files.remove(old).unwrap();
        spread.files.insert(new.into(), contents);
    }
    assert_eq!(opened(&spread).project, project());
}

#[test]
fn an_export_and_a_project_file_hold_it_all() {
    let (project, stored) = (project(), write_project(&project()));
    assert!(stored.contains("\"version\": 2"));
    assert_eq!(read_project(&stored).unwrap(), project);
    let files = export(&project).unwrap();
    assert_eq!(opened(&files).project, project);
    // MODFLOW has one set of unit numbers for all grids.
    let name_files = ["m.nam", "west.nam", "east.nam"].map(|name| text(&files, name)).concat();
    let mut units: Vec<_> = name_files
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.split_whitespace().nth(1))
        .collect();
    units.sort();
    assert!(units.windows(2).all(|pair| pair[0] != pair[1]), "{name_files}");
}

#[test]
fn the_stored_form_of_children_and_of_tables_stays_as_it_is() {
    let edits = [
        ("p.sfr", "4 3 0", "TABFILES 1 2\n4 3 0"),
        ("p.sfr", "-1 0 0", "1 2 18\n-1 0 0"),
        ("p.nam", "GWM", "DATA 18 p.tab\nGWM"),
    ];
    let project = opened(&with_file(edited(&edits), "p.tab", "0 900\n31 700\n")).project;
    let stored = include_str!("version-2/refined.gwm.json");
    assert_eq!((read_project(stored).unwrap(), stored), (project.clone(), &*write_project(&project)));
    assert_eq!(opened(&export(&project).unwrap()).project, project);
}

#[test]
fn a_gradient_between_grids_is_exported_as_a_sum_of_heads() {
    let mut project = project();
    let (higher, lower) = (Cell { model: 2, ..Cell::new(1, 1, 2) }, Cell::new(1, 5, 4));
    let measure = Measure::Gradient { higher, lower, distance: 300.0 };
    project.management.limits.push(Limit {
        name: "Slope".into(),
        measure,
        relation: Relation::AtLeast,
        bound: 0.002,
        period: 1,
        is_locked: false,
    });
    let direct = optimum(&Bundle::from_iter([("m.gwm.json", write_project(&project))]));
    assert!(direct < OPTIMUM - 10.0 && (optimum(&export(&project).unwrap()) / direct - 1.0).abs() < 1e-7);
    project.management.flow_variables[0].cells.push(WellCell { cell: higher, share: 1.0 });
    assert!(export(&project).unwrap_err()[0].message.contains("`Outer` has cells in several grids"));
}

#[test]
fn a_storage_variable_of_one_name_joins_the_zones_of_its_grids() {
    let deck = edited(&[
        (
            "east.stavar",
            "1 0 0 0\nLevel 1 3 3 2\n",
            "1 0 1 0\nLevel 1 3 3 2\nTaken 2 2 ZONE\n1\n2\nCONSTANT 1\n",
        ),
        ("p.gwm", "HEDCON", "STAVAR p.stavar\nHEDCON"),
    ]);
    let deck = with_file(deck, "p.stavar", "1\n0 0 1 0\nTaken 2 2 ALL\n");
    let project = opened(&deck).project;
    let Quantity::StorageChange { zone: Some(zone), .. } = &project.management.state_variables[0].quantity
    else {
        panic!("{:?}", project.management.state_variables)
    };
    assert_eq!(
        zone.iter().map(|part| (part.model, part.layer)).collect::<Vec<_>>(),
        [(0, 0), (0, 1), (2, 1)]
    );
    assert_eq!(opened(&export(&project).unwrap()).project.management, project.management);
    assert!(export_warnings(&project).iter().any(|warning| warning.message.contains("once for each grid")));
    assert_one_error(
        &edit(deck, &[("p.stavar", "2 2", "1 2")]),
        &["east.stavar, line 4", "other stress periods"],
    );
}

#[test]
fn a_child_that_does_not_fit_is_an_error_at_its_line() {
    for (file, old, new, parts) in [
        ("m.lgr", "2 5 8", "2 5 10", ["m.lgr, line 24", "columns 7 to 10 of a parent that has 9"]),
        ("m.lgr", "2 5 8", "2 6 8", ["m.lgr, line 24", "has 4 rows, and needs 2 (NCPP) for each of the 3"]),
        ("m.lgr", "2\n1 1\n", "2\n1 2\n", ["grid 3 (east) has 2 layers", "takes 3 (NCPPL)"]),
        ("m.lgr", "1 4 7\n2 5 8", "1 4 3\n2 5 4", ["m.lgr, line 24", "overlaps grid 2 (west)"]),
        (
            "east.dis",
            "CONSTANT 50",
            "CONSTANT 60",
            ["m.lgr, line 24", "add up to 120 in the parent's column 7"],
        ),
        (
            "west.dis",
            "30 2 1.5",
            "31 2 1.5",
            ["m.lgr, line 14", "differs from its parent in stress period 2"],
        ),
        (
            "west.bas",
            "59 1 1 59",
            "1 1 1 59",
            ["m.lgr, line 9", "layer 1, row 2, column 1 of west meets the parent"],
        ),
        ("east.bas", "58 1 1 58", "58 58 1 58", ["m.lgr, line 19", "is not on the child's edge"]),
        ("east.bcf", "CONSTANT 600", "CONSTANT -600", ["in grid 3 (east)", "negative"]),
        ("p.decvar", "1 2 6 5", "1 2 4 7", ["p.decvar, line 3", "covered by the finer grid east"]),
        ("east.hedcon", "2 2 3", "2 5 3", ["east.hedcon, line 3", "a row from 1 to 4"]),
        ("west.sfr", "0.03 1 1", "0.03 3 1", ["west.sfr, line 7", "found segment 1 of grid 3"]),
        ("west.sfr", "0.03 1 1", "0.03 1 3", ["between grids form a loop", "stress period 1"]),
        ("west.gwm", "HEDCON", "OBJFNC p.objfnc\nHEDCON", ["west.gwm, line 3", "only the parent's"]),
        ("p.nam", "GWM", "#", ["west.nam, line 8", "its parent has none"]),
        ("m.lgr", "east.nam", "north.nam", ["m.lgr, line 17", "`north.nam` was not found"]),
    ] {
        let mut deck = edited(&[(file, old, new)]);
        if new == "north.nam" {
            deck.files.remove(old);
        }
        assert_one_error(&deck, &parts);
    }
}

#[test]
fn what_would_change_heads_and_is_not_supported_is_refused_by_name() {
    for (old, new, part) in [
        ("900 0", "1 0", "one-way coupling"),
        ("CHILDONLY", "PARENTANDCHILD", "PARENTANDCHILD"),
        ("0 59", "0 -59", "MODFLOW-LGR 1"),
        ("1 2 3", "2 2 3", "NPLBEG"),
    ] {
        assert_one_error(&edited(&[("m.lgr", old, new)]), &["m.lgr, line", part]);
    }
    let transient = ["p.dis", "west.dis", "east.dis"].map(|file| (file, "SS", "TR"));
    assert_one_error(&edit(edited(&transient), &[("m.lgr", "0 59", "1 59")]), &["m.lgr, line 9", "ISHFLG"]);
}

#[test]
fn a_child_that_starts_from_its_parent_needs_no_heads_of_its_own() {
    let deck = edited(&[("m.lgr", "0 59", "1 59"), ("west.bas", "-999\nCONSTANT 40", "-999\nCONSTANT 0")]);
    assert_eq!(opened(&deck).project, project());
}

#[test]
fn doubts_and_modflows_differences_are_warnings() {
    let warnings = |change: fn(&mut FlowModel)| {
        let mut flow = Arc::unwrap_or_clone(project().flow);
        change(&mut flow);
        flow.validate().iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n")
    };
    assert_eq!(warnings(|_| {}), "");
    assert_holds(
        &warnings(|flow| flow.children[1].flow.boundaries.remove::<kind::Recharge>()),
        &["grid 3 (east) has no recharge"],
    );
    let inactive = |flow: &mut FlowModel| {
        flow.children[1].flow.aquifer.layers[1].status.cells_mut(16)[0] = CellStatus::Inactive
    };
    assert_holds(&warnings(inactive), &["inactive cell on its edge, at layer 2, row 1, column 1"]);
    let mixed = edited(&[
        ("p.lpf", "0.7 1", "0.7 -1"),
        ("p.lpf", "CONSTANT 15\n", "CONSTANT 15\nINTERNAL 1 (FREE) -1\n2 8*1\n9*1\n9*1\n9*1\n9*1\n9*1\n"),
    ]);
    let found = opened(&mixed);
    assert_holds(&found.diagnostics[0].to_string(), &["p.lpf", "wrong layer's HANI"]);
    let again = opened(&export(&found.project).unwrap());
    assert_eq!((again.project, again.diagnostics), (found.project, Vec::new()));
}
