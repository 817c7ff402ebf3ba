//! Depletion of river and drain cells.

use std::sync::Arc;

use gwm::formats::open_bundle;
use gwm::manage::{Session, unobserved};
use gwm::model::*;
use gwm::reports::deck;

use crate::areas::block;
use crate::support::*;

/// DEWATER's aquifer, with a river down column 10 and drains down column 22, and the greatest yield of its wells.
fn valley(bed_bottom: f64, cells: impl Iterator<Item = Cell>, bound: f64) -> Project {
    let mut project = example("dewater");
    let rivers =
        block(0..20, 9..10).map(|cell| River { cell, stage: 64.0, conductance: 40.0, bottom: bed_bottom });
    let drains =
        block(4..16, 21..22).map(|cell| Drain { cell, elevation: 60.0, conductance: 30.0, tag: None });
    let boundaries = &mut Arc::make_mut(&mut project.flow).boundaries;
    boundaries.set::<kind::Rivers>(Schedule::always(rivers.collect()));
    boundaries.set::<kind::Drains>(Schedule::always(drains.collect()));
    changed(&project, |management| {
        (management.objective.goal, management.method.kind) = (Goal::Maximize, MethodKind::Sequential);
        management.flow_variables.iter_mut().for_each(|well| well.maximum = 400.0);
        management.limits = vec![limit(
            "take",
            Measure::BoundaryDepletion { cells: cell_set(cells) },
            Relation::AtMost,
            bound,
        )];
    })
}

fn depletion(project: &Project, rates: &[f64]) -> f64 {
    Session::default().evaluate(project, rates, &mut unobserved).unwrap().constraints[0].simulated.unwrap()
}

#[test]
fn it_is_what_the_rivers_gain_by_darcys_law() {
    let project = valley(63.0, block(5..15, 9..10), 0.0);
    let leakage = |rates: &[f64]| {
        let run = Session::default().simulate(&project, rates, &mut unobserved).unwrap();
        let heads: Vec<f64> =
            block(5..15, 9..10).map(|cell| run.hydrograph(cell).last().unwrap().1).collect();
        let perched = heads.iter().filter(|&&head| head < 63.0).count();
        (heads.iter().map(|head| 40.0 * (64.0 - head.max(63.0))).sum::<f64>(), perched)
    };
    let ((pumped, perched), (at_rest, _)) = (leakage(&[400.0; 7]), leakage(&[0.0; 7]));
    assert!(perched > 0);
    assert_near(depletion(&project, &[400.0; 7]), pumped - at_rest, 1e-9);
}

#[test]
fn its_responses_are_finite_differences() {
    let (project, rates) = (valley(63.0, block(0..20, 9..10).chain(block(4..16, 21..22)), 0.0), [60.0; 7]);
    let response = Session::default().linearize(&project, &rates, &mut unobserved).unwrap().response.unwrap();
    for well in 0..7 {
        let [less, more] = [-0.5, 0.5].map(|step| {
            let mut rates = rates;
            rates[well] += step;
            depletion(&project, &rates)
        });
        assert!(more - less > 0.3);
        assert_near(response.columns[well][0], more - less, 1e-6);
    }
}

#[test]
fn the_export_has_the_same_optimum_and_says_when() {
    for (cells, warnings) in [(block(4..16, 21..22), 1), (block(5..15, 9..10), 2)] {
        let mut project = valley(40.0, cells, 0.0);
        project.management.limits[0].bound = 0.2 * depletion(&project, &[400.0; 7]);
        assert!(solve(&project).constraints[0].shadow_price > 0.0);
        let deck = deck(&project).unwrap();
        assert_eq!(deck.warnings.len(), warnings, "{:?}", deck.warnings);
        assert_near(optimum(&open_bundle(&deck.files, None).unwrap().project), optimum(&project), 1e-5);
    }
}

#[test]
fn a_cell_without_a_river_or_drain_is_refused() {
    let errors = valley(40.0, block(3..4, 3..4), 1.0).validate();
    assert!(
        errors[0].is_error() && errors[0].message.contains("row 4, column 4 has no river or drain"),
        "{errors:?}"
    );
}
