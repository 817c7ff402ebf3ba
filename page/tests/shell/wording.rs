use gwm::examples::Example;
use gwm::manage::{ConstraintResult, ConstraintState, Range, RangeEnd, Relaxation, VariableResult};
use gwm::model::{Goal, Item, Project, Weighting};
use workbench::wording::*;

fn dewater(unit: &str) -> Project {
    let mut project = Example::find("dewater").unwrap().project();
    project.management.objective.unit = unit.into();
    project
}

fn ends(lower: Option<f64>, upper: Option<f64>) -> Range {
    let end = |value| RangeEnd { value, entering: None, leaving: None };
    Range { lower: lower.map(end), upper: upper.map(end) }
}

fn binding() -> ConstraintResult {
    ConstraintResult {
        item: Item::Limit(0),
        name: "b-01".into(),
        bound: 50.0,
        value: 50.0,
        simulated: Some(50.0),
        state: ConstraintState::Binding,
        shadow_price: -1552.3,
        range: Some(ends(Some(47.7), Some(50.3))),
    }
}

#[test]
fn numbers_keep_four_digits_or_the_whole_part() {
    for (value, text) in [
        (2_865_655.4, "2,865,655"),
        (-1077.39, "-1,077"),
        (47.7234, "47.72"),
        (999.99, "1,000"),
        (100.0, "100"),
        (0.00375, "0.00375"),
        (-0.0, "0"),
        (-2.8e-45, "-2.8e-45"),
        (1e30, "1e30"),
        (f64::NEG_INFINITY, "-∞"),
        (f64::NAN, "–"),
    ] {
        assert_eq!(number(value), text);
    }
}

#[test]
fn a_currency_goes_before_the_number_and_any_other_unit_after() {
    assert_eq!(amount(-1552.0, "$"), "-$1,552");
    assert_eq!(amount(50.0, "ft"), "50 ft");
    assert_eq!(amount(3.0, ""), "3");
}

#[test]
fn the_ends_of_a_narrow_range_read_differently() {
    assert_eq!(range(&ends(Some(49.9999), Some(50.0002)), &"ft".into()), "from 49.9999 ft to 50.0002 ft");
    assert_eq!(range(&ends(None, Some(5.0)), &"m".into()), "up to 5 m");
}

#[test]
fn the_objective_has_a_unit_only_where_one_follows() {
    let mut project = dewater("");
    assert_eq!(objective_unit(&project), "ft³");
    project.management.objective.weighting = Weighting::None;
    assert_eq!(objective_unit(&project), "ft³/d");
    project.management.flow_variables[0].cost = 0.02;
    assert_eq!(objective_unit(&project), "");
}

#[test]
fn a_price_is_told_as_a_gain_or_a_loss_for_the_goal() {
    let mut project = dewater("$");
    let sentence = price_sentence(&project, &binding());
    assert_eq!(sentence, "Binding: raising it saves $1,552 per ft, from 47.7 ft to 50.3 ft.");
    project.management.objective.goal = Goal::Maximize;
    assert!(price_sentence(&project, &binding()).contains("loses $1,552 per ft"));
}

#[test]
fn slack_and_broken_limits_say_by_how_much() {
    let sentence = |state, value| {
        price_sentence(&dewater("$"), &ConstraintResult { state, value, simulated: Some(value), ..binding() })
    };
    assert!(sentence(ConstraintState::Slack, 50.0).starts_with("Just met"));
    assert!(sentence(ConstraintState::Slack, 48.5).starts_with("Slack, with 1.5 ft to spare"));
    assert_eq!(sentence(ConstraintState::Broken, 50.25), "Broken by 0.25 ft in the simulation.");
}

#[test]
fn a_variable_says_what_moving_it_is_worth() {
    let unused = VariableResult {
        item: Item::FlowVariable(0),
        name: "Q1".into(),
        value: 0.0,
        coefficient: 1.0,
        reduced_cost: 2.5,
        maximum_price: 0.0,
        minimum_price: 0.0,
        coefficient_range: None,
        bound_range: None,
    };
    assert_eq!(variable_sentence(&dewater("$"), &unused), "Not used: using it costs $2.5 per ft³/d.");
    let range = Some(ends(Some(500.0), Some(1250.0)));
    let used = VariableResult { value: 9.0, coefficient: 1000.0, coefficient_range: range, ..unused.clone() };
    assert!(variable_sentence(&dewater("$"), &used).contains("unit cost can be from 0.5 to 1.25"));
    let full = VariableResult { value: 20_000.0, maximum_price: -4.0, ..unused };
    assert_eq!(variable_sentence(&dewater("$"), &full), "At its maximum: raising that saves $4 per ft³/d.");
}

#[test]
fn a_relaxation_names_both_bounds() {
    let change = Relaxation { item: Item::Limit(0), name: "b-01".into(), from: 50.0, to: 52.3 };
    assert_eq!(relaxation(&dewater(""), &change), "Raise b-01 from 50 ft to 52.3 ft");
}

#[test]
fn a_long_list_is_cut_short() {
    assert_eq!(list(&["a", "b", "c"], 3), "a, b and c");
    assert_eq!(list(&["a", "b", "c", "d"], 2), "a, b and 2 more");
}
