//! The guide to the cost of energy.

use gwm::model::{Item, Lift, Project};
use workbench::editor::guide::{Standpoint, Topic, consult};
use workbench::teach::Formulation;

use super::guides::{answer, change};
use super::*;

fn lifts(project: &Project) -> Vec<Option<Lift>> {
    project.management.flow_variables.iter().map(|well| well.lift).collect()
}

fn paying() -> Editor {
    let mut editor = with_wells(fresh(), &[(3, 3), (5, 6)]);
    let answers = [("Tariff", "0.15"), ("Efficiency", "65%"), ("Delivery level", "120")];
    editor.apply(change(editor.project(), Topic::Energy, &[], &answers)).unwrap();
    editor
}

#[test]
fn energy_takes_the_place_of_volume_and_a_new_well_pays_too() {
    let mut editor = paying();
    editor.add_well(cell((7, 7)));
    let project = editor.project();
    assert_eq!(
        lifts(project),
        [Some(Lift { delivery_level: Some(120.0), efficiency: 0.65, radius: 0.5 }); 3]
    );
    assert!(project.management.flow_variables.iter().all(|well| well.cost == 0.0));
    assert_eq!((project.management.objective.tariff, &*project.management.objective.unit), (0.15, "$"));
    let solution = Session::default().solve(project, &mut unobserved).unwrap();
    assert!(Formulation::of(project, &solution).unwrap_err().contains("needs a linear objective"));
}

#[test]
fn selected_wells_get_a_level_of_their_own_and_keep_it_when_the_tariff_changes() {
    let standpoint = Standpoint { selection: vec![Item::FlowVariable(1)], ..Standpoint::default() };
    let answers = [("Wells", "Those selected"), ("Delivery level", "top")]
        .map(|(label, text)| (label.into(), text.into()));
    let own =
        consult(paying().project(), Topic::Energy, &[], standpoint, answers.into()).outcome.unwrap().unwrap();
    let dearer = change(&own.project, Topic::Energy, &[], &[("Tariff", "0.3")]).project;
    let levels: Vec<_> = lifts(&dearer).iter().map(|lift| lift.unwrap().delivery_level).collect();
    assert_eq!((levels, dearer.management.objective.tariff), (vec![Some(120.0), None], 0.3));
}

#[test]
fn it_guesses_no_tariff_or_fraction_and_can_be_taken_away() {
    let editor = with_wells(fresh(), &[(3, 3)]);
    assert!(answer(editor.project(), Topic::Energy, &[], &[]).outcome.is_err());
    assert!(answer(fresh().project(), Topic::Energy, &[], &[]).html().contains("no withdrawal well"));
    let fraction = [("Tariff", "0.1"), ("Efficiency", "0.7")];
    assert!(answer(editor.project(), Topic::Energy, &[], &fraction).html().contains("Expected a percentage"));
    let plain =
        change(paying().project(), Topic::Energy, &[], &[("Stop counting their energy", "true")]).project;
    assert!(write_project(&plain).contains("\"version\": 1"));
}
