//! What export refuses, and what it restates for the USGS program.

use gwm::formats::{export, file_stem};
use gwm::model::{Item, Management, Subject, Weighting};

use crate::sample::{opened, project, text};

fn refusals(change: impl FnOnce(&mut Management)) -> Vec<(Option<Subject>, String)> {
    let mut project = project();
    change(&mut project.management);
    export(&project).unwrap_err().into_iter().map(|error| (error.subject, error.message)).collect()
}

#[track_caller]
fn assert_refused(item: Item, cause: &str, change: impl FnOnce(&mut Management)) {
    let found = refusals(change);
    let is_expected =
        |(subject, message): &(_, String)| *subject == Some(Subject::Item(item)) && message.contains(cause);
    assert!(found.iter().any(is_expected), "{found:#?}");
}

#[test]
fn names_that_gwm_cannot_hold() {
    let cases = [
        ("ElevenChars", "too long"),
        ("éééééé", "too long"),
        ("a b", "space"),
        ("a,b", "commas"),
        ("#1", "start"),
    ];
    for (name, cause) in cases {
        assert_refused(Item::Limit(2), cause, |management| management.limits[2].name = name.into());
    }
    assert_refused(Item::StateVariable(2), "has a #", |management| {
        management.state_variables[2].name = "S#1".into()
    });
}

#[test]
fn constraints_may_share_a_name_only_between_files() {
    assert_refused(Item::Limit(1), "another", |management| management.limits[1].name = "Floor".into());
    let mut project = project();
    project.management.limits[4].name = "Floor".into();
    assert!(export(&project).is_ok());
}

#[test]
fn contents_that_gwm_refuses() {
    assert_refused(Item::Sum(0), "no terms", |management| management.sums[0].terms.clear());
    assert_refused(Item::Sum(0), "twice", |management| management.sums[0].terms[1].variable = "Farm".into());
    assert_refused(Item::BinaryVariable(0), "switches no", |management| {
        management.binary_variables[0].members.clear()
    });
    assert_refused(Item::FlowVariable(1), "too large", |management| {
        management.flow_variables[1].maximum = 1e39
    });
}

#[test]
fn limits_without_a_well_are_refused_and_a_flow_model_alone_is_not() {
    let found = refusals(|management| {
        *management = Management { limits: management.limits.clone(), ..Default::default() }
    });
    assert!(found.iter().any(|(_, message)| message.contains("at least one managed well")), "{found:?}");

    let mut flow_only = project();
    flow_only.management = Management::default();
    let files = export(&flow_only).unwrap();
    assert!(!files.files.contains_key("m.gwm"));
    assert_eq!(opened(&files).project.management, Management::default());
}

#[test]
fn an_output_may_not_be_named_as_an_exported_file() {
    let found = refusals(|management| management.files.report = Some("M.SOLN".into()));
    assert!(found[0].1.contains("would replace"), "{found:?}");
}

#[test]
fn unweighted_rates_are_restated_per_unit_of_time() {
    let mut project = project();
    project.management.objective.weighting = Weighting::None;
    let files = export(&project).unwrap();
    assert!(text(&files, "m.objfnc").contains("MAX WSDV"));
    let read = opened(&files).project.management;
    let costs = [read.flow_variables[0].cost, read.external_variables[0].cost, read.state_variables[0].cost];
    assert_eq!(costs, [1.5 / 50.0, -2.0 / 10.0, 0.125 / 10.0]);
    assert_eq!(read.binary_variables[0].cost, -100.0);
}

#[test]
fn a_project_name_cannot_lead_out_of_the_folder() {
    let stems = ["../../etc/x", "My aquifer (v2)", "", "..", "井戸", "drain.rate"].map(file_stem);
    assert_eq!(stems, ["etc_x", "My_aquifer_v2", "model", "model", "model", "drain.rate"]);
}
