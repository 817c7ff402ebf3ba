//! Parameters keep their names: they can be set, saved and exported.

use gwm::formats::{Bundle, export, export_warnings, open_bundle, read_project, write_project};
use gwm::model::{Field, FlowModel, ParameterKind, Project, kind};

use crate::support::{Deck, assert_mentions};

/// A parameter of every type but STR, which excludes SFR.
pub fn deck() -> Deck {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/decks/parameters")).unwrap();
    folder.map(Result::unwrap).fold(Deck(Bundle::default()), |deck, file| {
        deck.file(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap())
    })
}

fn decks() -> [Deck; 2] {
    [deck(), deck().replace("m.nam", "SFR 26 m.sfr", "STR 26 m.str")]
}

pub fn project(deck: &Deck) -> Project {
    open_bundle(&deck.0, None).unwrap().project
}

fn with_value(deck: &Deck, name: &str, value: f64) -> FlowModel {
    deck.clone().package("PVAL", &format!("1\n{name} {value}\n")).model()
}

fn set(model: &FlowModel, name: &str, value: f64) -> FlowModel {
    let mut model = model.clone();
    model.set_parameter(name, value).unwrap();
    model
}

fn exported(project: &Project) -> FlowModel {
    FlowModel::clone(&open_bundle(&export(project).unwrap(), None).unwrap().project.flow)
}

#[track_caller]
fn assert_same_values(found: &FlowModel, expected: &FlowModel, name: &str) {
    assert_eq!((&found.aquifer, &found.boundaries), (&expected.aquifer, &expected.boundaries), "{name}");
}

#[test]
fn to_set_a_parameter_is_to_read_the_deck_with_that_value() {
    let mut kinds = std::collections::HashSet::new();
    for deck in decks() {
        let model = deck.model();
        for parameter in &model.parameters {
            let (name, value) = (&parameter.name, 1.37 * parameter.value);
            let expected = with_value(&deck, name, value);
            assert_eq!(set(&model, &name.to_lowercase(), value), expected, "{name}");
            assert_eq!(
                expected.aquifer == model.aquifer && expected.boundaries == model.boundaries,
                name == "SPARE"
            );
            if parameter.kind != ParameterKind::VerticalRatio {
                let at_zero = with_value(&deck, name, 0.0);
                assert_eq!(set(&model, name, 0.0), at_zero, "{name}");
                assert_eq!(set(&at_zero, name, value), expected, "{name}");
            }
            kinds.insert(parameter.kind);
        }
    }
    assert_eq!(kinds.len(), 19);
}

#[test]
fn an_impossible_value_is_refused_and_changes_nothing() {
    let mut model = deck().model();
    for (name, value, words) in [
        ("hk_west", -1.0, "HK_WEST cannot be -1.0, which gives a negative conductivity"),
        ("sy", 1.5, "a specific yield above 1"),
        ("vani", 0.0, "a ratio of conductivities of 0"),
        ("riv_a", -3.0, "negative"),
        ("spare", f64::NAN, "is not a number"),
        ("hk_south", 1.0, "`hk_south` is not a parameter of the model, which has HK_WEST, HK_EAST"),
    ] {
        assert_mentions(&[model.set_parameter(name, value).unwrap_err()], words);
    }
    assert_eq!(model, deck().model());
    model.set_parameter("rain", -1e-3).unwrap();
}

#[test]
fn parameters_are_saved_and_a_damaged_one_is_refused() {
    for project in decks().iter().map(project) {
        let text = write_project(&project);
        assert_eq!(read_project(&text).unwrap(), project);
        let file: serde_json::Value = serde_json::from_str(&text).unwrap();
        assert_eq!(file["version"], 2);
        for (place, value) in [
            ("parameter_arrays", serde_json::json!([])),
            ("parameter_arrays/0", serde_json::json!({ "cells": [1.0, 2.0] })),
            ("parameters/0/members/0/from_period", 9.into()),
            ("parameters/0/name", "".into()),
        ] {
            let mut file = file.clone();
            *file.pointer_mut(&format!("/project/flow/{place}")).unwrap() = value;
            assert_mentions(&[read_project(&file.to_string()).unwrap_err()[0].to_string()], "a parameter");
        }
    }
}

#[test]
fn an_export_has_the_same_parameters() {
    for project in decks().iter().map(project) {
        let read = exported(&project);
        assert_same_values(&read, &project.flow, "as it was");
        assert_eq!(read.parameters.len(), project.flow.parameters.len());
        for parameter in &project.flow.parameters {
            let [found, expected] =
                [&read, &project.flow].map(|it| set(it, &parameter.name, 1.37 * parameter.value));
            assert_same_values(&found, &expected, &parameter.name);
        }
        assert!(export_warnings(&project).iter().all(|warning| !warning.message.contains("parameters")));
    }
}

#[test]
fn an_edited_value_is_left_alone_here_and_in_an_export() {
    let mut project = project(&deck());
    let flow = std::sync::Arc::make_mut(&mut project.flow);
    flow.aquifer.layers[0].horizontal.cells_mut(20)[0] = 99.0;
    flow.boundaries.get_mut::<kind::Recharge>().unwrap().changes[1].value.flux = Field::Uniform(0.001);
    flow.boundaries.get_mut::<kind::GeneralHeads>().unwrap().changes[0].value[0].conductance = 5.0;
    for model in [FlowModel::clone(&project.flow), exported(&project)] {
        assert_eq!(model.aquifer, project.flow.aquifer);
        let model = set(&set(&set(&model, "hk_west", 1.0), "base", 0.0), "ghb", 2.0);
        assert_eq!([0, 1].map(|place| model.aquifer.layers[0].horizontal.at(place)), [99.0, 1.0]);
        let recharge = model.boundaries.get::<kind::Recharge>().unwrap();
        assert_eq!([1, 3].map(|period| recharge.at(period).unwrap().flux.at(4)), [0.001, 0.0]);
        let heads = model.boundaries.get::<kind::GeneralHeads>().unwrap().list(1);
        assert_eq!([heads[0].conductance, heads[1].conductance], [5.0, 3.0]);
    }
}

#[test]
fn a_parameter_that_files_cannot_hold_is_named() {
    let mut project = project(&deck());
    let rivers = std::sync::Arc::make_mut(&mut project.flow).boundaries.get_mut::<kind::Rivers>().unwrap();
    rivers.set_from(2, rivers.list(0)[..2].to_vec());
    let table = gwm::formats::read_ensemble("t.csv", b"name,riv_a,riv_b\nx,1,2\n", &project.flow).unwrap();
    std::sync::Arc::make_mut(&mut project.uncertainty).table = Some(table);
    project.management.reliability = Some(0.9);
    let warnings: Vec<_> = export_warnings(&project).iter().map(ToString::to_string).collect();
    assert_mentions(&warnings, "left out of the table of realizations: RIV_A");
    assert_mentions(&warnings, "cannot hold a reliability");
    assert_eq!(export(&project).unwrap().files["m_realizations.csv"], b"real_name,riv_b\nx,2\n");
    assert_eq!(exported(&project).boundaries.get::<kind::Rivers>().unwrap().list(0).len(), 3);
}
