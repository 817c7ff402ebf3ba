use std::sync::Arc;

use gwm::manage::Candidate;
use gwm::model::{Cell, Field, Project};
use workbench::editor::Editor;
use workbench::teach::{Comparison, Snapshot};

use crate::{example, solve};

fn compare(before: &Project, after: &Project) -> Comparison {
    let [old, new] = [before, after].map(|project| {
        let solution = solve(project);
        Snapshot::new(&solution, solution.run.as_ref().map(|run| Arc::new(run.simulation())))
    });
    Comparison::new((before, &old), (after, &new), 0)
}

#[test]
fn raising_a_binding_limit_raises_its_head_by_as_much() {
    let before = example("dewater");
    let mut after = before.clone();
    after.management.limits[0].bound = 52.0;
    let comparison = compare(&before, &after);
    assert_eq!(comparison.changes, ["b-01: limit from 50 to 52."]);
    assert!((comparison.head_difference.unwrap()[5 * 30 + 12] - 2.0).abs() < 1e-9);
    // Two feet at the published shadow price, over 1,000 days.
    assert!((comparison.rates.iter().map(|rate| rate.change()).sum::<f64>() + 54.546).abs() < 1e-3);
    assert_eq!(comparison.rates.len(), 4);
}

#[test]
fn every_kind_of_change_is_told() {
    let before = example("dewater");
    let mut after = before.clone();
    let cell = &mut after.management.flow_variables[0].cells[0].cell;
    *cell = cell.moved_to(cell.row() + 1, cell.column());
    after.management.flow_variables[1].name = "New".into();
    Arc::make_mut(&mut after.flow).aquifer.layers[0].horizontal = Field::Uniform(60.0);
    let told =
        ["Q1: changed its cells, periods or use.", "Added New.", "Removed Q2.", "Changed conductivity."];
    assert_eq!(compare(&before, &after).changes, told);
    assert!(compare(&before, &before).changes.is_empty());
}

#[test]
fn other_grids_have_no_head_difference() {
    assert_eq!(compare(&example("dewater"), &example("seawater")).head_difference, None);
}

#[test]
fn going_back_to_a_scenario_is_one_undo_step() {
    let (mut editor, mut kept) = (Editor::new(example("dewater")), example("seawater"));
    kept.management.method.kind = gwm::model::MethodKind::Linear;
    editor.adopt("Go back", &kept);
    assert_eq!((&editor.project().flow, &editor.project().management), (&kept.flow, &kept.management));
    editor.undo();
    assert_eq!(**editor.project(), example("dewater"));
}

#[test]
fn a_candidate_is_added_as_it_was_priced() {
    let project = example("supply");
    let (candidate, mut editor) =
        (Candidate { periods: vec![1, 4], ..Candidate::typical(&project) }, Editor::new(project));
    editor.add_candidate(Cell::new(0, 8, 9), &candidate);
    let well = editor.project().management.flow_variables.last().unwrap();
    assert_eq!((&well.periods, well.cost, well.maximum), (&candidate.periods, candidate.cost, 50_000.0));
}

#[test]
fn a_change_in_a_child_is_named_and_its_heads_are_compared() {
    let (mut editor, cell) = (Editor::new(crate::grids::refined()), crate::grids::in_grid(1, 0, 4, 4));
    editor.add_well(cell);
    let mut before = Project::clone(editor.project());
    before.management.objective.goal = gwm::model::Goal::Maximize;
    let mut after = before.clone();
    Arc::make_mut(&mut after.flow).children[0].flow.aquifer.layers[0].horizontal = Field::Uniform(7.0);
    let comparison = compare(&before, &after);
    assert_eq!(comparison.changes, ["Changed conductivity."]);
    assert!(comparison.head_difference.unwrap()[before.flow.index(cell)] < 0.0);
}
