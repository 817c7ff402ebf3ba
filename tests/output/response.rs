use std::sync::Arc;

use gwm::formats::{read_response, write_response};
use gwm::model::{Management, MethodKind, ResponseMatrix, SavedResponse};
use gwm::reports::solution_files;

use crate::{assert_lines, dewater_with_drawdown, example, solve, text_file};

/// The numbers after the header, each between its record marks.
fn numbers(bytes: &[u8]) -> Vec<f64> {
    bytes[24..].chunks(16).map(|record| f64::from_le_bytes(record[4..12].try_into().unwrap())).collect()
}

fn assert_same(found: &ResponseMatrix, expected: &ResponseMatrix) {
    let flat =
        |m: &ResponseMatrix| [&m.base_rates[..], &m.base_values, &m.datums, &m.columns.concat()].concat();
    assert_eq!(flat(found).len(), flat(expected).len());
    assert!(flat(found).iter().zip(flat(expected)).all(|(a, b)| (a - b).abs() <= 1e-13 * b.abs()));
}

#[test]
fn the_binary_file_holds_heads_per_unit_of_inflow_in_gwms_order() {
    let project = dewater_with_drawdown();
    let bytes = write_response(&project.management, &solve(&project).response.unwrap());
    assert_eq!(bytes[..24], *[16_u32, 7, 0, 0, 0, 16].map(u32::to_le_bytes).as_flattened());
    let numbers = numbers(&bytes);
    assert_eq!(numbers.len(), 1 + 10 + 70);
    // The drawdown is first in the project and last in the file: its reference, its base, its response to Q1.
    for (index, expected) in [(0, 71.724_138), (10, 71.724_138), (11, 0.010_305_4), (20, 0.010_194_9)] {
        assert!((numbers[index] / expected - 1.0).abs() < 1e-5, "{index}: {}", numbers[index]);
    }
}

#[test]
fn a_saved_matrix_reads_back_with_or_without_record_marks() {
    for project in [dewater_with_drawdown(), example("seawater")] {
        let (management, matrix) = (&project.management, solve(&project).response.unwrap());
        let mut management = management.clone();
        management
            .flow_variables
            .iter_mut()
            .zip(&matrix.base_rates)
            .for_each(|(well, &rate)| well.base_rate = Some(rate));
        let marked = write_response(&management, &matrix);
        let plain: Vec<u8> = marked[4..20]
            .iter()
            .copied()
            .chain(numbers(&marked).iter().flat_map(|n| n.to_le_bytes()))
            .collect();
        assert_same(&read_response(&marked, &management).unwrap(), &matrix);
        assert_same(&read_response(&plain, &management).unwrap(), &matrix);
    }
}

#[test]
fn a_saved_matrix_gives_the_same_optimum_even_about_other_base_rates() {
    let mut project = dewater_with_drawdown();
    project.management.method.save_response_as = Some("saved".into());
    let solution = solve(&project);
    let saved =
        read_response(&solution_files(&project, &solution).files["saved"], &project.management).unwrap();
    project.management.flow_variables[2].base_rate = Some(500.0);
    let matrix = read_response(&write_response(&project.management, &saved), &project.management).unwrap();
    project.management.method.saved_response = Some(Arc::new(SavedResponse { file: "saved".into(), matrix }));
    assert!((solve(&project).objective.unwrap() - solution.objective.unwrap()).abs() < 1e-3);
}

#[test]
fn a_file_that_does_not_fit_is_refused_with_the_reason() {
    let project = example("dewater");
    let management = &project.management;
    let bytes = write_response(management, &solve(&project).response.unwrap());
    assert!((0..bytes.len()).all(|length| read_response(&bytes[..length], management).is_err()));
    let reason = |bytes: &[u8], management: &Management| read_response(bytes, management).unwrap_err();
    assert!(reason(b"  GWM CONSTRAINT RESPONSE MATRIX\n", management).contains("found text"));
    assert!(reason(&bytes, &example("dewatermb").management).contains("7 binary variables"));
    let mut fewer = management.clone();
    fewer.limits.pop();
    assert!(reason(&bytes, &fewer).contains("expected 72 numbers"));
    let mut damaged = bytes.clone();
    damaged[28..36].copy_from_slice(&f64::NAN.to_le_bytes());
    assert!(reason(&damaged, management).contains("not a finite number"));
}

#[test]
fn the_text_file_has_gwms_figures() {
    let mut project = example("dewater");
    project.management.method.kind = MethodKind::ResponseOnly;
    project.management.method.print_response_as = Some("matrix.txt".into());
    let text = text_file(&project, &solve(&project), "matrix.txt");
    assert_lines(
        &text,
        &["GWM CONSTRAINT RESPONSE MATRIX", "1 2 3 4 5", "6 7", "1 1.0194", "5.175", "2 1.0305"],
    );
}
