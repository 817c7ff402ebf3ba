//! Writing and then reading changes nothing.

use gwm::examples::EXAMPLES;
use gwm::formats::{export, read_project, write_project};
use gwm::model::*;
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::sample::{opened, project};

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1072), failure_persistence: None, ..Default::default() }
}

fn positive() -> impl Strategy<Value = f64> {
    (1.0..10.0_f64, -20..18).prop_map(|(digits, power)| digits * 10_f64.powi(power))
}

fn signed() -> impl Strategy<Value = f64> {
    (positive(), select(&[-1.0, 0.0, 1.0][..])).prop_map(|(size, sign)| size * sign)
}

/// Clear of the sample's constant heads.
fn cell() -> impl Strategy<Value = Cell> {
    (0..2_usize, 0..3_usize, 1..4_usize).prop_map(|(layer, row, column)| Cell::new(layer, row, column))
}

fn periods() -> impl Strategy<Value = Vec<usize>> {
    btree_set(0..12_usize, 1..12).prop_map(Vec::from_iter)
}

prop_compose! {
    fn well()(
        cells in btree_set(cell(), 1..4), share in positive(), periods in periods(), flags in any::<[bool; 2]>(),
        (one, other) in (positive(), positive()), cost in signed(),
    ) -> FlowVariable {
        let share = if cells.len() == 1 { 1.0 } else { share };
        let (minimum, maximum) = (one.min(other), one.max(other));
        FlowVariable {
bores: Vec::new(),
            name: String::new(),
            direction: if flags[0] { Direction::Withdrawal } else { Direction::Injection },
            cells: cells.into_iter().map(|cell| WellCell { cell, share }).collect(),
            available: flags[1],
            periods, minimum, maximum, cost, reference_rate: minimum, base_rate: Some(maximum), lift: None,
        }
    }
}

prop_compose! {
    fn external()(kind in 0..7_usize, periods in periods(), maximum in positive(), cost in signed()) -> ExternalVariable {
        use ExternalKind::*;
        let kind = [Import, Export, Head, Streamflow, Storage, Drain, General][kind];
        ExternalVariable { name: String::new(), kind, periods, minimum: 0.0, maximum, cost }
    }
}

prop_compose! {
    /// With the place of its kind in GWM's order.
    fn limit()(
        kind in 0..7_usize, higher in cell(), distance in positive(), reach in 0..2_usize, at_most in any::<bool>(),
        bound in signed(), period in 0..12_usize,
    ) -> (usize, Limit) {
        let (lower, reach) = (Cell { layer: 1 - higher.layer, ..higher }, ReachId { model: 0, segment: 0, reach });
        let measure = [
            Measure::Head { cell: higher },
            Measure::Drawdown { cell: higher },
            Measure::HeadDifference { higher, lower },
            Measure::Gradient { higher, lower, distance },
            Measure::Streamflow { reach },
            Measure::Depletion { reach },
            Measure::Leakage { reach },
        ][kind].clone();
        let relation = if at_most && measure.cells().len() < 2 { Relation::AtMost } else { Relation::AtLeast };
        (kind, Limit::new("", measure, relation, bound, period))
    }
}

prop_compose! {
    fn method()(
        kind in 0..5_usize, flags in any::<[bool; 4]>(), count in 2..100_000_usize, fraction in 1..100_u8,
        accepted_discrepancy in signed(),
    ) -> Method {
        let (fraction, name) = (f64::from(fraction) / 100.0, |wanted: bool, name: &str| wanted.then(|| name.to_owned()));
        let single = Method { perturbation: fraction, max_retries: count, accepted_discrepancy, ..Method::default() };
        let solving = Method { max_pivots: count, print_subproblems: flags[0], print_ranges: flags[1], ..single.clone() };
        let files = |saved, printed, method| Method {
            save_response_as: name(saved, "r.bin"), print_response_as: name(printed, "r.txt"), ..method
        };
        match kind {
            0 => files(flags[2], flags[3], solving),
            1 => Method { kind: MethodKind::Sequential, max_iterations: count, rate_tolerance: fraction, ..solving },
            2 => Method { kind: MethodKind::ResponseOnly, ..files(flags[2], !flags[2], single) },
            3 => Method { kind: MethodKind::WriteProgram, program_file: name(true, "p.mps"), ..single },
            _ => Method { kind: MethodKind::ForwardRun, ..Method::default() },
        }
    }
}

prop_compose! {
    fn problem()(
        stem in "[A-Za-z][-A-Za-z0-9_.<>/*]{0,6}", mut wells in vec(well(), 1..30), mut externals in vec(external(), 0..3),
        mut limits in vec(limit(), 0..12), method in method(), numbers in vec(signed(), 40), sums in 0..4_usize,
    ) -> Project {
        limits.sort_by_key(|(kind, _)| *kind);
        let mut limits: Vec<_> = limits.into_iter().map(|(_, limit)| limit).collect();
        let names = (wells.iter_mut().map(|well| &mut well.name))
            .chain(externals.iter_mut().map(|external| &mut external.name))
            .chain(limits.iter_mut().map(|limit| &mut limit.name));
        names.enumerate().for_each(|(number, name)| *name = format!("{stem}~{number}"));

        let mut project = project();
        let management = &mut project.management;
        management.binary_variables[0].members = wells.iter().map(|well| well.name.clone()).collect();
        (management.flow_variables, management.external_variables) = (wells, externals);
        (management.limits, management.method) = (limits, method);
        management.files.brief_echo = vec!["VARCON".into()];
        let term = |((_, name), &coefficient): ((Item, &str), &f64)| Term { variable: name.into(), coefficient };
        management.sums = (0..sums).map(|number| Sum {
            name: format!("sum:{number}"),
            terms: management.variables().skip(number).zip(&numbers).map(term).collect(),
            relation: [Relation::AtMost, Relation::AtLeast, Relation::Equal][number],
            bound: numbers[number],
            is_locked: false,
        }).collect();
        project
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn standard_files(project in problem()) {
        let files = export(&project).unwrap();
        let longest = files.files.values().flat_map(|bytes| bytes.split(|&byte| byte == b'\n')).map(<[u8]>::len).max();
        prop_assert!(longest < Some(200), "GWM reads 199 characters of a line");
        let read = opened(&files).project;
        prop_assert_eq!((read.name, read.description), (project.name, project.description));
        prop_assert_eq!(read.management, project.management);
    }

    #[test]
    fn project_file(mut project in problem(), description in any::<String>(), bound in proptest::num::f64::NORMAL) {
        (project.description, project.management.binary_variables[0].cost) = (description, bound);
        prop_assert_eq!(read_project(&write_project(&project)).unwrap(), project);
    }
}

#[test]
fn a_long_list_of_periods_is_continued() {
    let mut project = project();
    let flow = std::sync::Arc::make_mut(&mut project.flow);
    flow.periods.resize(400, flow.periods[1]);
    project.management.flow_variables[0].periods = (0..400).step_by(2).collect();
    let files = export(&project).unwrap();
    assert!(crate::sample::text(&files, "m.decvar").lines().all(|line| line.len() < 200));
    assert_eq!(opened(&files).project.management, project.management);
}

#[test]
fn the_examples() {
    for example in EXAMPLES {
        let project = opened(&example.files()).project;
        assert_eq!(opened(&export(&project).unwrap()).project.management, project.management);
    }
}
