//! Rates typed and shown in the project's unit, and stored in the model's.

use std::sync::Arc;

use gwm::examples::Example;
use gwm::model::{Item, LengthUnit, Project, RateUnit};
use gwm::reports::tables::{Kind, Value, table};
use workbench::editor::guide::Topic;
use workbench::editor::{Attribute, Knob, Row, Scale};
use workbench::teach::Equations;
use workbench::wording::{self, Unit};

use super::guides::{answer, change};
use super::*;

const WELL: Row = Row::Item(Item::FlowVariable(0));
const MAXIMUM: Attribute = Attribute::Number(Knob::Maximum);
/// In ft³/d.
const LITRE_A_SECOND: f64 = 3051.18720736605;

fn example_in(id: &str, unit: RateUnit) -> Project {
    let mut project = Example::find(id).unwrap().project();
    project.management.rate_unit = unit;
    project
}

fn solve(project: &Project) -> Solution {
    Session::default().solve(project, &mut unobserved).unwrap()
}

fn maximum(editor: &Editor) -> f64 {
    editor.project().management.flow_variables[0].maximum
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-7 * expected.abs(), "{found} is not {expected}");
}

#[test]
fn the_usual_spellings_are_known_with_their_sizes() {
    let spellings = [
        ("L/s|l/sec|lps|LPS|litres per second|l s", 0.001),
        ("m3/d|m³/day|m^3/d|cubic meters per day|cmd|m3_d|m3/Day", 1.0 / 86_400.0),
        ("m3/h|m³/hr|cubic metres / hour", 1.0 / 3600.0),
        ("gpm|GPM|gal/min|gallons per minute", 6.309_019_64e-5),
        ("MGD|Mgal/d|million gallons per day", 0.043_812_636_4),
        ("ac-ft/yr|AFY|acre-feet a year|af/y|acre-ft per year", 1_233.481_837_5 / 31_557_600.0),
        ("cfs|ft3/s|cubic feet per second|cu. ft./sec", 0.028_316_846_6),
        ("ft3/d|ft³/day|cfd", 0.028_316_846_6 / 86_400.0),
    ];
    for (all, size) in spellings {
        for spelling in all.split('|') {
            let unit = RateUnit::parse(spelling).unwrap_or_else(|| panic!("{spelling}"));
            assert_near(unit.factor_in(LengthUnit::Meters, TimeUnit::Seconds).unwrap(), size);
        }
    }
    assert!(RateUnit::named().all(|unit| RateUnit::parse(unit.symbol().unwrap()) == Some(unit)));
    assert!(
        ["", "m", "m/d", "m3", "ft", "igpm", "/", "day"].iter().all(|text| RateUnit::parse(text).is_none())
    );
    assert_eq!(RateUnit::split_off("Yield (m³/d)"), Some(("Yield", RateUnit::CubicMetresPerDay)));
    assert_eq!(RateUnit::split_off("2e3gpm"), Some(("2e3", RateUnit::GallonsPerMinute)));
    assert_eq!(RateUnit::split_off("rate_lps"), Some(("rate", RateUnit::LitresPerSecond)));
    assert_eq!(RateUnit::split_off("Wells"), None);
}

#[test]
fn a_rate_reads_as_it_was_typed_in_every_unit_and_after_saving() {
    for unit in RateUnit::named() {
        let mut editor = Editor::new(example_in("dewater", unit));
        for text in ["12", "0.1", "1234.5678", "3e-7", "1e20"] {
            assert!(editor.type_cell(WELL, MAXIMUM, text));
            let reopened = Editor::new(read_project(&write_project(editor.project())).unwrap());
            assert_eq!(reopened.cell_view(WELL, MAXIMUM).text, text, "{unit:?}");
        }
        assert_eq!(maximum(&editor), 1e20, "no maximum is none in any unit");
    }
}

#[test]
fn any_rate_field_takes_a_unit_of_its_own_and_no_other_field_does() {
    for unit in [RateUnit::ModelUnits, RateUnit::GallonsPerMinute] {
        let mut editor = Editor::new(example_in("dewater", unit));
        assert!(editor.type_cell(WELL, MAXIMUM, "12 L/s"));
        assert_near(maximum(&editor), 12.0 * LITRE_A_SECOND);
        assert!(editor.type_cell(WELL, Attribute::ReferenceRate, "1,000 ft3/d"));
        assert_eq!(editor.project().management.flow_variables[0].reference_rate, 1000.0);
        editor.type_setting(Setting::MaximumRate, "2lps").unwrap();
        assert_near(editor.setting(Setting::MaximumRate), 2.0 * LITRE_A_SECOND);
        assert!(!editor.type_cell(Row::Item(Item::Limit(0)), Attribute::Number(Knob::Bound), "12 L/s"));
        assert!(!editor.type_cell(WELL, MAXIMUM, "12 buckets"));
    }
}

#[test]
fn a_table_goes_between_projects_by_the_unit_in_its_heading() {
    let mut from = Editor::new(example_in("dewater", RateUnit::LitresPerSecond));
    from.type_cell(WELL, MAXIMUM, "12");
    let csv = from.table_csv(TableKind::Wells);
    assert!(csv.contains("Maximum (L/s)") && csv.contains(",12,"), "{csv}");
    let mut to = Editor::new(example_in("dewater", RateUnit::AcreFeetPerYear));
    to.paste_block(TableKind::Wells, &Block { rows: 0..1, columns: 0..1 }, &csv);
    assert_eq!(maximum(&to), maximum(&from));
}

#[test]
fn a_slider_has_round_steps_in_the_unit_on_show() {
    let mut editor = Editor::new(example_in("dewater", RateUnit::LitresPerSecond));
    editor.type_cell(WELL, MAXIMUM, "10");
    let scale = Scale::around(editor.project(), Item::FlowVariable(0), Knob::Maximum).unwrap();
    assert_eq!((scale.highest, scale.step), (20.0, 0.1));
}

#[test]
fn prices_are_for_each_unit_on_show_and_the_answer_stays() {
    let projects = [RateUnit::ModelUnits, RateUnit::LitresPerSecond].map(|unit| example_in("supply", unit));
    let solutions = projects.each_ref().map(solve);
    assert_eq!(solutions[0].objective, solutions[1].objective);
    assert_eq!(
        gwm::reports::report(&projects[0], &solutions[0]),
        gwm::reports::report(&projects[1], &solutions[1])
    );
    let (row, result) = (solutions[0].constraints.iter().enumerate())
        .find(|(_, result)| result.shadow_price != 0.0 && Unit::of(&projects[0], result.item).is_rate())
        .unwrap();
    let shown = &table(Kind::Prices, &projects[1], &solutions[1]).rows[row];
    let [Value::Number(bound), Value::Number(price)] = shown[2..4] else { panic!("{shown:?}") };
    assert_near(bound * LITRE_A_SECOND, result.bound);
    assert_near(price / LITRE_A_SECOND, result.shadow_price);
    assert_eq!(shown[6..], ["L/s".into(), "$ per L/s".into()]);
    let sentence = wording::price_sentence(&projects[1], result);
    assert!(sentence.contains(&format!("${} per L/s, from", wording::number(price.abs()))), "{sentence}");
    let equations = Equations::of(&projects[1], &solutions[1]).unwrap();
    assert!(equations.constraints[row].text.ends_with(&wording::number(bound)));
}

#[test]
fn a_model_without_units_is_asked_for_them_first() {
    let mut project = example_in("dewater", RateUnit::ModelUnits);
    let flow = Arc::make_mut(&mut project.flow);
    (flow.grid.length_unit, flow.time_unit) = (LengthUnit::Undefined, TimeUnit::Undefined);
    let mut editor = Editor::new(project.clone());
    assert!(!editor.type_cell(WELL, MAXIMUM, "12 L/s"));
    assert!(editor.cell_view(WELL, MAXIMUM).rejection.unwrap().contains("not stated"));
    assert!(answer(&project, Topic::Units, &[], &[]).outcome.is_err());
    let answers = [
        ("The model's lengths are in", "meters"),
        ("The model's times are in", "days"),
        ("Rates in", "L/s: litres a second"),
    ];
    let stated = change(&project, Topic::Units, &[], &answers).project;
    assert_eq!(Unit::rate(&stated).amount(864.0), "10 L/s");
    assert_eq!(stated.management.flow_variables, project.management.flow_variables);
}
