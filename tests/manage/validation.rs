use gwm::manage::{Session, unobserved};
use gwm::model::*;

use crate::support::*;

type Fault = (fn(&mut Management), &'static str);

#[test]
fn each_fault_is_refused_with_its_place_and_cause() {
    let faults: [Fault; 14] = [
        (|m| m.flow_variables[0].cells[0].cell = gwm::model::Cell::new(0, 20, 0), "well Q1: layer 1, row 21"),
        (|m| m.flow_variables[0].cells.clear(), "well Q1: it needs a cell"),
        (|m| m.flow_variables[0].periods = vec![1], "from 1 to 1, found 2"),
        (|m| m.flow_variables[0].periods = vec![0, 0], "each once"),
        (|m| m.flow_variables[0].maximum = 50.0, "at least the minimum of 100"),
        (|m| m.flow_variables[0].maximum = 1e30, "real maximum"),
        (|m| m.flow_variables[0].cost = f64::NAN, "the cost must be a number"),
        (|m| m.flow_variables[1].name = "Q1".into(), "another variable has this name"),
        (|m| m.binary_variables[0].members[0] = "BV2".into(), "found \"BV2\""),
        (|m| m.sums[0].terms[0].variable = "Q9".into(), "no variable named \"Q9\""),
        (|m| m.limits[0].period = usize::MAX, "limit b-01: expected a stress period"),
        (
            |m| {
                m.limits[0].measure = Measure::Depletion { reach: ReachId { model: 0, segment: 0, reach: 0 } }
            },
            "the model has none",
        ),
        (|m| m.method.perturbation = 0.0, "DELTA"),
        (|m| m.method.max_subproblems = 0, "BBITMAX"),
    ];
    let project = example("dewatermb");
    for (fault, expected) in faults {
        let errors = Session::default().solve(&changed(&project, fault), &mut unobserved).unwrap_err();
        let named = |error: &Diagnostic| {
            error.is_error() && error.subject.is_some() && error.message.contains(expected)
        };
        assert!(errors.iter().any(named), "no {expected:?} in {errors:?}");
    }
}

#[test]
fn a_problem_past_the_stated_size_is_refused_before_its_matrix_is_made() {
    let project = changed(&example("dewater"), |management| {
        management.flow_variables = vec![management.flow_variables[0].clone(); 10_001];
        management.limits = vec![management.limits[0].clone(); 10_000];
    });
    let errors = Session::default().solve(&project, &mut unobserved).unwrap_err();
    assert!(errors[0].message.contains("100010000 coefficients"), "{errors:?}");
}

#[test]
fn all_faults_are_found_in_one_pass() {
    let project = changed(&example("supply"), |management| {
        management.limits[0].measure =
            Measure::Depletion { reach: ReachId { model: 0, segment: 7, reach: 0 } };
        management.external_variables[0].minimum = -1.0;
        management.method.base_retry_factor = 1.5;
    });
    assert_eq!(project.validate().iter().filter(|found| found.is_error()).count(), 3);
}
