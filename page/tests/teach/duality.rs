use gwm::examples::EXAMPLES;
use gwm::lp::Status;
use gwm::model::Project;
use workbench::teach::Formulation;
use workbench::teach::duality::{Duality, Subject};

use crate::programs::*;
use crate::{example, solve};

fn of_project(project: &Project) -> (Duality, f64) {
    let solution = solve(project);
    let values: Vec<f64> = solution.variables.iter().map(|variable| variable.value).collect();
    let prices: Vec<f64> = solution.constraints.iter().map(|constraint| constraint.shadow_price).collect();
    let formulation = Formulation::of(project, &solution).unwrap();
    (Duality::of(&formulation, Some((&values, &prices))), solution.objective.unwrap())
}

#[track_caller]
fn assert_strong_duality(duality: &Duality, objective: f64, what: &str) {
    assert!(duality.is_proof(), "{what}");
    for side in [&duality.primal, &duality.dual] {
        assert_near(side.objective().unwrap(), objective, what);
        // Each program as it is written has that optimum, whatever the prices were.
        assert_near(by_engine(&side.program).optimum.expect(what).objective, objective, what);
        for (column, value) in side.program.columns.iter().zip(side.values.as_ref().unwrap()) {
            assert!(column.lower <= *value && *value <= column.upper, "{what}: {}", column.name);
        }
    }
}

#[test]
fn the_examples_prices_solve_their_duals() {
    for built_in in EXAMPLES {
        let (duality, objective) = of_project(&built_in.project());
        assert_strong_duality(&duality, objective, built_in.id);
    }
}

#[test]
fn random_programs_and_their_duals_agree() {
    let mut optimal = 0;
    let linear = (0..1500).map(|seed| (seed, plain(random_program(seed))));
    for (seed, formulation) in linear.chain((0..300).map(|seed| (seed, random_sites(seed)))) {
        let outcome = by_engine(&formulation.program);
        if let Some(optimum) = outcome.optimum {
            let duality = Duality::of(&formulation, Some((&optimum.values, &optimum.duals)));
            assert_strong_duality(&duality, optimum.objective, &format!("seed {seed}"));
            optimal += 1;
        } else if formulation.binaries().next().is_none() {
            let dual = by_engine(&Duality::of(&formulation, None).dual.program).status;
            assert!(
                dual == Status::Infeasible
                    || (dual, outcome.status) == (Status::Unbounded, Status::Infeasible)
            );
        }
    }
    assert!(optimal > 800);
}

#[test]
fn wrong_prices_prove_nothing() {
    let formulation = formulate(&example("dewater"));
    let mut optimum = by_engine(&formulation.program).optimum.unwrap();
    optimum.duals[0] *= 1.01;
    assert!(!Duality::of(&formulation, Some((&optimum.values, &optimum.duals))).is_proof());
}

#[test]
fn a_pair_is_written_out_with_its_tight_side() {
    let (duality, _) = of_project(&example("dewater"));
    let pairs: Vec<_> = (0..duality.pair_count()).map(|index| duality.pair(index, false)).collect();
    let named = |name: &str| pairs.iter().find(|pair| pair.name == name).unwrap();
    assert_eq!(pairs.len(), 10 + 7 + 7);
    assert_eq!(named("b-01").dual.text, "y(b-01) ≤ 0");
    assert!(named("b-01").primal.is_tight() && !named("b-01").dual.is_tight());
    assert!(named("Q3").dual.text.ends_with("(8 more terms) ≤ 1,000") && !named("Q3").dual.is_tight());
    assert!(named("Q3").sentence().unwrap().contains("must not be used"));
    assert_eq!(named("max Q1").subject, Subject::Variable("Q1".into()));
    assert!(duality.pair(17, true).dual.text.ends_with("y(b-10) + y(max Q1) ≤ 1,000"));
}
