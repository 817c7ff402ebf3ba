use gwm::formats::output::mps;
use gwm::lp::{Column, Program, Row, Sense};
use gwm::model::MethodKind;
use serde_json::Value;

use crate::python::python;
use crate::{example, solve, text_file};

/// Names that MPS cannot hold, every kind of bound, and a constant. The optimum is 115, at (4, -1, 1, -1, 0).
fn awkward_program() -> Program {
    let column =
        |name: &str, cost, lower, upper, binary| Column { name: name.into(), cost, lower, upper, binary };
    let row = |name: &str, terms: &[(usize, f64)], sense, rhs| Row {
        name: name.into(),
        terms: terms.to_vec(),
        sense,
        rhs,
    };
    Program {
        maximize: true,
        constant: 100.0,
        columns: vec![
            column("north well", 2.0, 0.0, f64::INFINITY, false),
            column("north_well", -1.0, f64::NEG_INFINITY, f64::INFINITY, false),
            column("RHS", 5.0, 0.0, 1.0, true),
            column("*é", -1.0, -1.0, 3.0, false),
            column("", 3.0, 0.0, 1.0, true),
        ],
        rows: vec![
            row("obj", &[(0, 1.0)], Sense::AtMost, 4.0),
            row("twice", &[(1, 3.0)], Sense::Equal, -3.0),
            row("twice", &[(2, -1.0), (4, -1.0)], Sense::AtLeast, -1.5),
        ],
    }
}

#[test]
fn highs_reads_our_files_and_finds_our_optima() {
    let mut cases = vec![(mps("two words", &awkward_program()), 115.0)];
    for id in ["dewater", "dewatermb", "seawater"] {
        let mut project = example(id);
        project.management.method.kind = MethodKind::Linear;
        let objective = solve(&project).objective.unwrap();
        project.management.method.kind = MethodKind::WriteProgram;
        project.management.method.program_file = Some("out.mps".into());
        cases.push((text_file(&project, &solve(&project), "out.mps"), objective));
    }
    let answers: Vec<Value> = python("highs.py", &cases.iter().map(|case| &case.0).collect::<Vec<_>>());
    assert_eq!(answers.len(), cases.len());
    for ((text, expected), answer) in cases.iter().zip(answers) {
        let found = answer["objective"].as_f64().unwrap_or(f64::NAN);
        assert!((found - expected).abs() <= 1e-9 * expected, "{answer} is not {expected}:\n{text}");
    }
}
