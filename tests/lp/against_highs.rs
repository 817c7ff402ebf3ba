use gwm::lp::{Program, Status};
use serde::Deserialize;

use crate::programs::{general, rescaled, siting, well_field, with_binaries, with_redundant_rows};
use crate::python::python;
use crate::{assert_proved, is_close, solve};

#[derive(Deserialize)]
struct Answer {
    status: Status,
    objective: Option<f64>,
}

/// `LP_SEEDS=50` tries fifty times as many programs.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("LP_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}

/// HiGHS solves each program as it is; we solve it also in disguises that leave its optimum alone.
fn assert_agreement(programs: Vec<Program>, statuses: &[Status]) {
    let answers: Vec<Answer> = python("highs.py", &programs);
    assert_eq!(answers.len(), programs.len());
    for status in statuses {
        assert!(answers.iter().any(|answer| answer.status == *status), "no program is {status:?}");
    }
    for (seed, (program, answer)) in programs.iter().zip(answers).enumerate() {
        let disguises = [
            ("plain", program.clone()),
            ("badly scaled", rescaled(program.clone(), seed as u64, 5.0)),
            ("redundant", with_redundant_rows(program.clone())),
        ];
        for (disguise, disguised) in disguises {
            let case = format!("seed {seed}, {disguise}");
            let outcome = solve(&disguised);
            assert_eq!(outcome.status, answer.status, "{case}");
            if let Some(expected) = answer.objective {
                let optimum = outcome.optimum.unwrap();
                assert!(
                    is_close(optimum.objective, expected, 1e-7),
                    "{case}: {} {expected}",
                    optimum.objective
                );
                if disguise != "badly scaled" {
                    assert_proved(&disguised, &optimum, &case);
                }
            }
        }
    }
}

const EVERY_STATUS: &[Status] = &[Status::Optimal, Status::Infeasible, Status::Unbounded];

#[test]
fn general_programs() {
    assert_agreement(seeds(300).map(|seed| general(seed, 14, false)).collect(), EVERY_STATUS);
}

#[test]
fn degenerate_programs() {
    assert_agreement(seeds(100).map(|seed| general(seed, 40, true)).collect(), EVERY_STATUS);
}

#[test]
fn mixed_binary_programs() {
    assert_agreement(seeds(150).map(|seed| with_binaries(general(seed, 14, false))).collect(), EVERY_STATUS);
}

#[test]
fn dense_responses_that_fade_to_nothing() {
    assert_agreement(seeds(12).map(|seed| well_field(seed, 30, 50)).collect(), &[Status::Optimal]);
}

#[test]
fn wells_with_costs_to_build() {
    assert_agreement(seeds(6).map(|seed| siting(seed, 10, 15)).collect(), &[Status::Optimal]);
}
