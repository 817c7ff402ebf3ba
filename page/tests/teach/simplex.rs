use gwm::examples::EXAMPLES;
use gwm::lp::{Program, Sense, Status};
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use workbench::teach::Formulation;
use workbench::teach::simplex::{Ending, Rule, Stop, Walk};

use crate::programs::*;
use crate::{example, solve};

#[track_caller]
fn assert_ends_as_the_engine(walk: &Walk, program: &Program, what: &str) -> Status {
    let outcome = by_engine(program);
    let status = match walk.tableau.ending().unwrap_or_else(|| panic!("{what}: no ending")) {
        Ending::Optimal => Status::Optimal,
        Ending::Infeasible => Status::Infeasible,
        Ending::Unbounded(_) => Status::Unbounded,
    };
    assert_eq!(status, outcome.status, "{what}");
    if let Some(optimum) = outcome.optimum {
        assert_near(walk.tableau.objective.value, optimum.objective, what);
        let own = &walk.tableau.formulation.program;
        let cost: f64 =
            own.columns.iter().zip(walk.tableau.plan()).map(|(column, value)| column.cost * value).sum();
        assert_near(own.constant + cost, optimum.objective, what);
    }
    status
}

#[test]
fn every_rule_ends_as_the_engine_does_on_random_programs_in_any_units() {
    let (mut verdicts, mut degenerate, mut flips) = (Vec::new(), 0, 0);
    for seed in 0..2000 {
        let program = random_program(seed);
        for posed in [plain(program.clone()), plain(in_odd_units(program.clone(), seed))] {
            for rule in Rule::ALL {
                let walk = Walk::by_rule(posed.clone(), rule);
                verdicts.push(assert_ends_as_the_engine(&walk, &program, &format!("seed {seed}, {rule:?}")));
                degenerate += walk.pivots.iter().filter(|pivot| pivot.change == 0.0).count();
                flips += walk.pivots.iter().filter(|pivot| pivot.stop == Stop::OwnBound).count();
            }
        }
    }
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(verdicts.iter().filter(|&&own| own == status).count() > 500, "{status:?}");
    }
    assert!(degenerate > 1000 && flips > 1000);
}

#[test]
fn any_allowed_picks_end_there_too_and_every_other_pick_is_refused() {
    for seed in 0..500 {
        let (program, random) = (random_program(seed), &mut Pcg64::seed_from_u64(seed));
        let mut walk = Walk::new(plain(in_odd_units(program.clone(), seed)), Rule::default());
        while walk.tableau.ending().is_none() {
            let improving = walk.tableau.improving();
            for column in 0..program.columns.len() {
                assert_eq!(walk.enter(column).is_ok(), improving.contains(&column));
            }
            let column = *improving.choose(random).unwrap();
            walk.enter(column).unwrap();
            let (_, first) = walk.tableau.ratio_test(column).unwrap();
            let all = (0..program.rows.len()).map(Stop::Row).chain([Stop::OwnBound]);
            all.filter(|stop| !first.contains(stop)).for_each(|stop| assert!(walk.leave(stop).is_err()));
            let broken = walk.tableau.broken_rows().count();
            walk.leave(*first.choose(random).unwrap()).unwrap();
            assert!(walk.tableau.broken_rows().count() <= broken, "seed {seed}");
        }
        assert_ends_as_the_engine(&walk, &program, &format!("seed {seed}"));
    }
}

#[test]
fn every_rule_solves_the_examples_with_fractions_allowed() {
    for built_in in EXAMPLES {
        let formulation = formulate(&built_in.project());
        let mut relaxed = formulation.program.clone();
        relaxed.columns.iter_mut().for_each(|column| column.binary = false);
        for rule in Rule::ALL {
            let walk = Walk::by_rule(formulation.clone(), rule);
            assert_eq!(assert_ends_as_the_engine(&walk, &relaxed, built_in.id), Status::Optimal);
        }
    }
}

#[test]
fn stepping_back_and_forwards_repeats_the_students_own_pivots() {
    let mut walk = Walk::new(formulate(&example("dewater")), Rule::Bland);
    let mut plans = vec![walk.tableau.plan()];
    for _ in 0..4 {
        walk.enter(*walk.tableau.improving().last().unwrap()).unwrap();
        walk.forward().unwrap();
        plans.push(walk.tableau.plan());
    }
    for plan in plans.iter().rev().skip(1) {
        walk.back();
        assert_eq!(&walk.tableau.plan(), plan);
    }
    for plan in &plans[1..] {
        walk.forward().unwrap();
        assert_eq!(&walk.tableau.plan(), plan);
    }
    walk.finish_phase().unwrap();
    assert!(walk.tableau.shortfall.is_none() && walk.pivots.last().unwrap().is_in_phase_one);
}

/// Beale's example of 1955.
#[test]
fn the_largest_coefficient_cycles_and_blands_rule_takes_over() {
    let program = Program {
        columns: [-0.75, 150.0, -0.02, 6.0].map(|cost| column("x", cost, f64::INFINITY)).into(),
        rows: vec![
            row("a", &[0.25, -60.0, -0.04, 9.0], Sense::AtMost, 0.0),
            row("b", &[0.5, -90.0, -0.02, 3.0], Sense::AtMost, 0.0),
            row("c", &[0.0, 0.0, 1.0, 0.0], Sense::AtMost, 1.0),
        ],
        ..Program::default()
    };
    let mut walk = Walk::new(plain(program.clone()), Rule::LargestCoefficient);
    (0..6).for_each(|_| walk.forward().unwrap());
    assert!(walk.story().starts_with("A degenerate pivot") && walk.story().contains("cycled"));
    walk.finish_phase().unwrap();
    assert_near(walk.tableau.objective.value, -0.05, "Beale");
    assert!(!Walk::by_rule(plain(program), Rule::Bland).has_cycled());
}

#[test]
fn wrong_picks_and_endings_are_explained() {
    let mut program = Program {
        maximize: true,
        columns: vec![column("x", 3.0, 9.0), column("y", -2.0, f64::INFINITY)],
        rows: vec![
            row("near", &[2.0, 1.0], Sense::AtMost, 8.0),
            row("far", &[1.0, 0.0], Sense::AtMost, 6.0),
            row("away", &[-1.0, 1.0], Sense::AtMost, 5.0),
        ],
        ..Program::default()
    };
    let mut walk = Walk::new(plain(program.clone()), Rule::default());
    assert_eq!(
        walk.enter(1).unwrap_err(),
        "y can only rise, and each unit of that lowers the objective by 2: the wrong way."
    );
    walk.enter(0).unwrap();
    assert!(walk.leave(Stop::Row(1)).unwrap_err().contains("moved by 6. But near would break sooner, at 4."));
    assert!(walk.leave(Stop::Row(2)).unwrap_err().contains("moves away from its bound"));
    walk.leave(Stop::Row(0)).unwrap();
    assert_eq!(walk.story(), "x rose by 4, until near was just met. Its slack left the basis.");
    assert_eq!(walk.prompt(), "Optimal: no column raises the objective, which is 12.");

    let ending = |program: &Program| Walk::by_rule(plain(program.clone()), Rule::default()).prompt();
    program.rows = vec![row("much", &[1.0, 0.0], Sense::AtLeast, 10.0)];
    assert!(
        ending(&program).starts_with("Infeasible: no column lowers the shortfall, so much cannot be met")
    );
    (program.rows[0].rhs, program.columns[1].cost) = (0.0, 1.0);
    assert!(ending(&program).starts_with("Unbounded: y raises the objective"));
}

#[test]
fn a_program_too_large_to_follow_says_so() {
    let mut project = example("dewater");
    let limit = project.management.limits[0].clone();
    let copy = |index| gwm::model::Limit { name: format!("copy{index}"), ..limit.clone() };
    project.management.limits.extend((0..111).map(copy));
    let refusal = Formulation::of(&project, &solve(&project)).unwrap_err();
    assert!(refusal.starts_with("With 7 variables and 121 rows, this problem is too large"), "{refusal}");
}
