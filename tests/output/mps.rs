use std::collections::BTreeMap;

use gwm::lp::{Column, Program, Row, Sense};
use gwm::model::{Goal, MethodKind};
use gwm::reports::mps;
use serde::Deserialize;

use crate::python::python;
use crate::{example, solve, text_file};

/// Names that MPS cannot hold, every kind of bound, and a constant. The optimum is 115, at (4, -1, 1, -1, 0, -2, 2, 0, 0).
fn awkward_program() -> Program {
    let column =
        |name: &str, cost, lower, upper, binary| Column { name: name.into(), cost, lower, upper, binary };
    let row = |name: &str, terms: &[(usize, f64)], sense, rhs| Row {
        name: name.into(),
        terms: terms.to_vec(),
        sense,
        rhs,
        is_rounded: false,
    };
    Program {
        families: Vec::new(),
        maximize: true,
        constant: 100.0,
        columns: vec![
            column("north well", 2.0, 0.0, f64::INFINITY, false),
            column("north_well", -1.0, f64::NEG_INFINITY, f64::INFINITY, false),
            column("RHS", 5.0, 0.0, 1.0, true),
            column("*é", -1.0, -1.0, 3.0, false),
            column("", 3.0, 0.0, 1.0, true),
            column("constant", 1.0, f64::NEG_INFINITY, -2.0, false),
            column("-", 1.0, 2.0, 2.0, false),
            column(&"long".repeat(80), -1.0, 0.0, 1e30, false),
            column("1e5", 9.0, 0.0, 0.0, true),
        ],
        rows: vec![
            row("obj", &[(0, 0.5), (0, 0.5)], Sense::AtMost, 4.0),
            row("twice", &[(1, 3.0)], Sense::Equal, -3.0),
            row("twice", &[(2, -1.0), (4, -1.0)], Sense::AtLeast, -1.5),
        ],
    }
}

/// The minimum that a solver finds, and its columns' values in order.
#[derive(Debug, Deserialize)]
struct Answer {
    objective: f64,
    values: Vec<f64>,
}

#[test]
fn highs_glpk_and_cbc_read_our_files_and_find_our_plans() {
    let mut cases = vec![(
        mps("two words", &awkward_program()),
        -115.0,
        vec![4.0, -1.0, 1.0, -1.0, 0.0, -2.0, 2.0, 0.0, 0.0],
    )];
    for id in ["dewater", "dewatermb", "seawater"] {
        let mut project = example(id);
        project.management.method.kind = MethodKind::Linear;
        let solution = solve(&project);
        let sign = if project.management.objective.goal == Goal::Maximize { -1.0 } else { 1.0 };
        project.management.method.kind = MethodKind::WriteProgram;
        project.management.method.program_file = Some("out.mps".into());
        let plan = solution.variables.iter().map(|variable| variable.value).collect();
        cases.push((
            text_file(&project, &solve(&project), "out.mps"),
            sign * solution.objective.unwrap(),
            plan,
        ));
    }
    for (text, minimum, plan) in cases {
        let answers: BTreeMap<String, Answer> = python("mps_readers.py", &text);
        assert_eq!(answers.keys().collect::<Vec<_>>(), ["CBC", "GLPK", "HiGHS"]);
        let largest = plan.iter().copied().fold(1.0, f64::max);
        for (solver, answer) in answers {
            let has_plan = answer.values.len() >= plan.len()
                && answer
                    .values
                    .iter()
                    .zip(&plan)
                    .all(|(found, ours)| (found - ours).abs() <= 1e-6 * largest);
            let has_minimum = (answer.objective - minimum).abs() <= 1e-9 * minimum.abs();
            assert!(has_plan && has_minimum, "{solver}: {answer:?} is not {minimum} at {plan:?}:\n{text}");
        }
    }
}
