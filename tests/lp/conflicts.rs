use gwm::lp::Sense::{AtLeast, AtMost, Equal};
use gwm::lp::{Conflict, Options, Program, Row, Status, conflict, least_relaxation};

use crate::programs::{INFINITY, column, general, row, siting, well_field, with_binaries};
use crate::solve;

fn is_feasible(program: &Program) -> bool {
    solve(program).status != Status::Infeasible
}

fn all_rows(program: &Program) -> Vec<usize> {
    (0..program.rows.len()).collect()
}

fn checked_conflict(program: &Program, candidates: &[usize]) -> Conflict {
    let found = conflict(program, candidates, Options::default()).unwrap();
    let without = |spared: Option<usize>| {
        let kept =
            |row: &usize| !candidates.contains(row) || (found.rows.contains(row) && spared != Some(*row));
        let rows = (0..program.rows.len()).filter(kept).map(|row| program.rows[row].clone()).collect();
        Program { rows, ..program.clone() }
    };
    assert!(!is_feasible(&without(None)));
    assert!(found.rows.iter().all(|&row| is_feasible(&without(Some(row)))));
    let mut relaxed = without(None);
    relaxed.columns.iter_mut().for_each(|column| column.binary = false);
    assert_eq!(found.needs_binaries, is_feasible(&relaxed));
    found
}

fn infeasible_programs() -> Vec<Program> {
    let linear = (0..300).map(|seed| general(seed, 12, false));
    let binary = (0..100).map(|seed| with_binaries(general(seed, 12, false)));
    let programs: Vec<Program> = linear.chain(binary).filter(|program| !is_feasible(program)).collect();
    assert!(programs.len() > 60);
    programs
}

#[test]
fn a_conflict_is_infeasible_and_feasible_without_any_member() {
    let mut blamed_bounds = 0;
    for mut program in infeasible_programs() {
        let found = checked_conflict(&program, &all_rows(&program));
        program.rows = found.rows.iter().map(|&row| program.rows[row].clone()).collect();
        if found.upper_bounds.is_empty() {
            program
                .columns
                .iter_mut()
                .filter(|column| !column.binary)
                .for_each(|column| column.upper = INFINITY);
            assert!(!is_feasible(&program));
        } else {
            found.upper_bounds.iter().for_each(|&column| program.columns[column].upper = INFINITY);
            assert!(is_feasible(&program));
            blamed_bounds += 1;
        }
    }
    assert!(blamed_bounds > 10);
}

#[test]
fn a_feasible_program_has_no_conflict_and_needs_no_relaxation() {
    let program = siting(1, 6, 6);
    assert_eq!(conflict(&program, &all_rows(&program), Options::default()), None);
    assert_eq!(least_relaxation(&program, &[(0, 1.0)], Options::default()), Some(Vec::new()));
}

#[test]
fn a_demand_too_great_for_hundreds_of_limits_is_named_with_a_few() {
    let mut program = well_field(0, 20, 300);
    program.rows.push(row(&[1.0; 20], AtLeast, 2e5));
    let found = checked_conflict(&program, &all_rows(&program));
    assert!(found.rows.contains(&300) && found.rows.len() <= 21);
}

#[test]
fn maximums_are_blamed_through_the_rows_that_switch_wells() {
    let mut program = siting(0, 4, 3);
    program.rows.push(row(&[1.0, 1.0, 1.0], AtLeast, 7e4));
    let found = checked_conflict(&program, &[0, 1, 2, 11]);
    assert_eq!(found, Conflict { rows: vec![11], upper_bounds: vec![0, 1, 2], needs_binaries: false });
}

#[test]
fn a_rate_between_off_and_its_minimum_is_blamed_on_the_binaries() {
    let mut program = siting(0, 4, 3);
    program.rows.extend([row(&[1.0], AtLeast, 100.0), row(&[1.0], AtMost, 200.0)]);
    let found = checked_conflict(&program, &[11, 12]);
    assert_eq!(found, Conflict { rows: vec![11, 12], upper_bounds: vec![], needs_binaries: true });
}

#[test]
fn the_relaxation_restores_feasibility_and_no_part_of_it_can_be_spared() {
    for mut program in infeasible_programs() {
        let given: Vec<Row> = program.rows.clone();
        let weights: Vec<(usize, f64)> = (0..given.len()).map(|row| (row, 1.0 + row as f64)).collect();
        let moves = least_relaxation(&program, &weights, Options::default()).unwrap();
        moves.iter().for_each(|&(row, rhs)| program.rows[row].rhs = rhs);
        assert!(is_feasible(&program));
        program.rows[moves[0].0].rhs = 0.99 * moves[0].1 + 0.01 * given[moves[0].0].rhs;
        assert!(!is_feasible(&program));
    }
}

#[test]
fn the_relaxation_moves_the_cheaper_row_and_only_those_allowed() {
    let rows = vec![row(&[1.0], AtMost, 2.0), row(&[2.0], Equal, 10.0)];
    let program = Program { columns: vec![column(1.0, 0.0, 9.0)], rows, ..Program::default() };
    let relax = |weights: &[(usize, f64)]| least_relaxation(&program, weights, Options::default());
    assert_eq!(relax(&[(0, 1.0), (1, 1.0)]), Some(vec![(0, 5.0)]));
    assert_eq!(relax(&[(0, 3.0), (1, 1.0)]), Some(vec![(1, 4.0)]));
    assert_eq!(relax(&[]), None);
}
