use gwm::lp::{Options, Program, Search, Status};
use serde::Deserialize;

use crate::programs::{general, rescaled, siting, well_field, with_binaries, with_redundant_rows};
use crate::python::python;
use crate::site_programs::{knapsacks, plants, similar_sites, well_sites};
use crate::{SEARCHES, assert_proved, is_close, seeds, solve_with};

#[derive(Deserialize)]
struct Answer {
    status: Status,
    objective: Option<f64>,
}

/// HiGHS solves each program as it is; we solve it also in disguises that leave its optimum alone.
fn assert_agreement(programs: Vec<Program>, searches: &[Search], statuses: &[Status]) {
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
        for (&(disguise, ref disguised), &search) in
            disguises.iter().flat_map(|one| searches.iter().map(move |search| (one, search)))
        {
            let case = format!("seed {seed}, {disguise}, {search:?}");
            let outcome = solve_with(disguised, Options { max_pivots: 20_000, search, ..Options::default() });
            assert_eq!(outcome.status, answer.status, "{case}");
            if let Some(expected) = answer.objective {
                let optimum = outcome.optimum.unwrap();
                assert!(
                    is_close(optimum.objective, expected, 1e-7),
                    "{case}: {} {expected}",
                    optimum.objective
                );
                if disguise != "badly scaled" {
                    assert_proved(disguised, &optimum, &case);
                }
            }
        }
    }
}

const ANY_SEARCH: &[Search] = &[Search::Automatic];
const CUTS: &[Search] = &[Search::BranchAndCut];
const EVERY_STATUS: &[Status] = &[Status::Optimal, Status::Infeasible, Status::Unbounded];

#[test]
fn general_programs() {
    assert_agreement(seeds(300).map(|seed| general(seed, 14, false)).collect(), ANY_SEARCH, EVERY_STATUS);
}

#[test]
fn degenerate_programs() {
    assert_agreement(seeds(100).map(|seed| general(seed, 40, true)).collect(), ANY_SEARCH, EVERY_STATUS);
}

#[test]
fn mixed_binary_programs() {
    assert_agreement(
        seeds(150).map(|seed| with_binaries(general(seed, 14, false))).collect(),
        &SEARCHES,
        EVERY_STATUS,
    );
}

#[test]
fn dense_responses_that_fade_to_nothing() {
    assert_agreement(
        seeds(12).map(|seed| well_field(seed, 30, 50)).collect(),
        ANY_SEARCH,
        &[Status::Optimal],
    );
}

#[test]
fn wells_with_costs_to_build() {
    assert_agreement(seeds(6).map(|seed| siting(seed, 10, 15)).collect(), &SEARCHES, &[Status::Optimal]);
}

#[test]
fn larger_and_degenerate_mixed_binary_programs() {
    let programs = seeds(150).map(|seed| with_binaries(general(seed, 36, seed % 2 == 0)));
    assert_agreement(programs.collect(), CUTS, &[Status::Optimal, Status::Infeasible]);
}

#[test]
fn well_fields_with_every_kind_of_tie_and_sum() {
    let programs = seeds(80).map(|seed| well_sites(seed, 8 + seed as usize % 13));
    assert_agreement(programs.collect(), CUTS, &[Status::Optimal, Status::Infeasible]);
}

#[test]
fn sites_that_dominate_each_other() {
    assert_agreement(seeds(40).map(|seed| similar_sites(seed, 12)).collect(), CUTS, &[Status::Optimal]);
}

#[test]
fn knapsacks_with_costs_in_whole_steps() {
    assert_agreement(seeds(24).map(|seed| knapsacks(seed, 20)).collect(), CUTS, &[Status::Optimal]);
}

#[test]
fn sites_that_switch_several_columns() {
    assert_agreement(seeds(16).map(|seed| plants(seed, 12, 6)).collect(), CUTS, &[Status::Optimal]);
}
