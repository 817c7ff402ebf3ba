use workbench::teach::Equations;

use crate::programs::with_wells;
use crate::{example, solve};

#[test]
fn a_limit_is_written_as_its_head_at_rest_plus_each_wells_effect() {
    let project = with_wells(&["Q1", "Q7"]);
    let equations = Equations::of(&project, &solve(&project)).unwrap();
    assert_eq!(equations.objective.text, "1,000 Q1 + 1,000 Q7");
    // At rest, column 13 of 30 lies 12/29 of the way from 80 ft to 60 ft.
    let first = &equations.constraints[0].text;
    assert!(first.starts_with("71.72 − ") && first.ends_with(" Q7 ≤ 50"), "{first}");
    assert_eq!(equations.constraints.iter().filter(|equation| equation.binding).count(), 2);
    assert_eq!(equations.bounds[0].text, "0 ≤ Q1 ≤ 20,000");
}

#[test]
fn binary_variables_are_written_with_their_ties() {
    let project = example("dewatermb");
    let equations = Equations::of(&project, &solve(&project)).unwrap();
    assert_eq!(equations.constraints[10].text, "BV1 + BV2 + BV3 + BV4 + BV5 + BV6 + BV7 ≥ 3");
    assert!(equations.objective.text.ends_with("+ … (2 more terms)"));
    for expected in ["BV1 ∈ {0, 1}", "Q1 − 20,000 BV1 ≤ 0", "Q1 − 100 BV1 ≥ 0"] {
        assert!(equations.bounds.iter().any(|equation| equation.text == expected), "{expected}");
    }
}
