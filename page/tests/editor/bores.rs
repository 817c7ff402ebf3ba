//! Wells with a screen, a radius and a limit on their own level.

use std::f64::consts::TAU;

use gwm::formats::{export, open_bundle};
use gwm::model::{Goal, Item, Measure, MethodKind, Objective, Openings};
use workbench::editor::{Editor, Input, TableKind, Tool};

use crate::*;

const WELLS: TableKind = TableKind::Wells;
const LIMITS: TableKind = TableKind::HeadLimits;

/// Q1 has a bore and limits on its level; Q2 has neither.
fn bored(editor: Editor) -> Editor {
    let mut editor = with_wells(editor, &[(10, 15), (5, 20)]);
    assert!(type_in(&mut editor, WELLS, 0, "Radius", "0.5"));
    editor.limit_levels(0);
    editor
}

fn bores_of_limits(editor: &Editor) -> Vec<String> {
    (0..problem(editor).limits.len()).map(|row| shown(editor, LIMITS, row, "In well").text).collect()
}

#[test]
fn a_radius_screens_the_wells_cell_and_says_what_follows() {
    let mut editor = with_wells(fresh(), &[(10, 15)]);
    assert!(type_in(&mut editor, WELLS, 0, "Radius", "0.5"));
    let (said, screen) = (remarks(&mut editor), shown(&editor, WELLS, 0, "Screen").text);
    let aquifer = &editor.project().flow.aquifer;
    assert_eq!(screen, format!("{} to {}", aquifer.top.at(0), aquifer.layers[0].bottom.at(0)));
    assert!(said.contains(&screen) && said.contains("sequential"), "{said}");
    assert_eq!((problem(&editor).method.kind, errors(&editor)), (MethodKind::Sequential, vec![]));
    assert_eq!(shown(&editor, WELLS, 0, "Layer").input, Input::ReadOnly);
}

#[test]
fn a_screen_alone_leaves_the_radius_pending() {
    let mut editor = with_wells(fresh(), &[(10, 15)]);
    assert!(type_in(&mut editor, WELLS, 0, "Screen", "5 20; 40 to 30"));
    assert_eq!(shown(&editor, WELLS, 0, "Screen").text, "40 to 30; 20 to 5");
    assert!(shown(&reloaded(&editor), WELLS, 0, "Radius").is_stand_in);
    assert!(type_in(&mut editor, WELLS, 0, "Radius", "0.4") && editor.pending().is_empty());
}

#[test]
fn a_bore_that_could_not_work_is_refused_with_the_reason() {
    for (heading, text, reason) in [
        ("Radius", "30", "must be under 19.8"),
        ("Radius", "-1", "more than 0"),
        ("Screen", "40", "top and bottom"),
        ("Screen", "40 to 20; 30 to 10", "overlap"),
        ("Screen", "-5000 to -6000", "no active cell"),
        ("Column", "1", "no active cell"),
    ] {
        let mut editor = bored(fresh());
        let before = problem(&editor).clone();
        assert!(!type_in(&mut editor, WELLS, 0, heading, text));
        let found = shown(&editor, WELLS, 0, heading).rejection.unwrap();
        assert!(found.contains(reason) && *problem(&editor) == before, "{text}: {found}");
    }
}

#[test]
fn the_greatest_yield_leaves_the_well_at_its_limit_and_its_cell_higher_by_thiems_loss() {
    let mut editor = bored(fresh());
    editor.delete(&[Item::FlowVariable(1)]);
    editor.set_objective(Objective { goal: Goal::Maximize, ..Objective::default() });
    assert!(type_in(&mut editor, WELLS, 0, "Maximum", "1e7"));
    let (solution, flow) = (solve(&editor), &editor.project().flow);
    let (state, site) = (solution.run.as_ref().unwrap().state(0, 0), cell((10, 15)));
    let limit = problem(&editor).limits[0].bound;
    assert!((state.bores[0].head - limit).abs() < 1e-6, "{:?}", state.bores);
    let layer = &flow.aquifer.layers[0];
    let thickness =
        if flow.aquifer.takes_transmissivity(0) { 1.0 } else { flow.aquifer.top.at(0) - layer.bottom.at(0) };
    let loss = solution.variables[0].value * (flow.equivalent_radius(site) / 0.5).ln()
        / (TAU * layer.horizontal.at(0) * thickness);
    assert!((state.heads[flow.index(site)] - limit - loss).abs() < 1e-6 && loss > 1.0, "{loss}");
    let exported = open_bundle(&export(editor.project()).unwrap(), None).unwrap().project;
    assert_eq!(exported.management.flow_variables, problem(&editor).flow_variables);
}

#[test]
fn a_limit_on_the_level_follows_its_well_and_goes_with_it() {
    let mut editor = bored(transient(2));
    assert_eq!(bores_of_limits(&editor), ["Q1", "Q1"]);
    editor.limit_levels(0);
    assert!(remarks(&mut editor).contains("limited already"));

    assert!(type_in(&mut editor, WELLS, 0, "Name", "North"));
    editor.set_tool(Tool::Select);
    editor.select(vec![Item::FlowVariable(0)]);
    drag(&mut editor, &[(10, 15), (12, 16)]);
    let openings = &problem(&editor).flow_variables[0].bores[0].bore.openings;
    assert!(matches!(openings, Openings::Screens { site, .. } if *site == cell((12, 16))), "{openings:?}");
    assert_eq!((bores_of_limits(&editor), errors(&editor)), (vec!["North".to_owned(); 2], vec![]));

    assert!(type_in(&mut editor, WELLS, 0, "Radius", ""));
    let said = remarks(&mut editor);
    assert!(said.contains("limits wl1.1 and wl1.2") && problem(&editor).limits.is_empty(), "{said}");
    editor.undo();
    editor.delete(&[Item::FlowVariable(0)]);
    assert!(remarks(&mut editor).contains("limits wl1.1 and wl1.2") && problem(&editor).limits.is_empty());
}

#[test]
fn a_well_that_is_split_among_periods_has_a_bore_and_its_limit_in_each() {
    let mut editor = bored(transient(3));
    editor.repeat_over_periods(&[Item::FlowVariable(0)]);
    assert_eq!(
        (bores_of_limits(&editor), errors(&editor)),
        (["Q1", "Q1.2", "Q1.3"].map(String::from).into(), vec![])
    );
    editor.take_remarks();
    editor.repeat_over_periods(&[Item::FlowVariable(0), Item::Limit(0)]);
    assert!(remarks(&mut editor).contains("already"));
}

#[test]
fn a_limit_changes_between_a_cell_and_a_well() {
    let mut editor = bored(fresh());
    assert!(type_in(&mut editor, LIMITS, 0, "Measure", "head"));
    assert_eq!(problem(&editor).limits[0].measure, Measure::Head { cell: cell((10, 15)) });
    assert!(type_in(&mut editor, LIMITS, 0, "Measure", "level in well"));
    assert!(!type_in(&mut editor, LIMITS, 0, "In well", "Q2"));
    assert!(shown(&editor, LIMITS, 0, "In well").rejection.unwrap().contains("Give Q2 a radius first"));
    assert!(
        type_in(&mut editor, WELLS, 1, "Radius", "1") && type_in(&mut editor, LIMITS, 0, "In well", "q2")
    );
    assert_eq!((bores_of_limits(&editor), errors(&editor)), (vec!["Q2".to_owned()], vec![]));
}
