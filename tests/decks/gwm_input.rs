//! What GWM's files mean, and the forms that they come in.

use gwm::formats::Bundle;
use gwm::model::*;

use crate::sample::{deck, edited, opened, project, text, with_file};

#[track_caller]
fn assert_same(variant: &Bundle) {
    assert_eq!(opened(variant).project.management, project().management);
}

fn method(soln: &str) -> Method {
    opened(&with_file(deck(), "m.soln", soln)).project.management.method
}

#[test]
fn decision_variables() {
    let Management { flow_variables, external_variables, binary_variables, .. } = project().management;
    let farm = FlowVariable {
        bores: Vec::new(),
        name: "Farm".into(),
        direction: Direction::Withdrawal,
        cells: vec![WellCell { cell: Cell::new(0, 1, 2), share: 1.0 }],
        periods: vec![1, 4, 5, 6, 11],
        available: true,
        minimum: 10.0,
        maximum: 500.0,
        reference_rate: 20.0,
        base_rate: Some(30.0),
        cost: 1.5,
        lift: None,
    };
    assert_eq!(flow_variables[0], farm);
    let pond = &flow_variables[1];
    assert_eq!((pond.direction, pond.available, pond.periods.len()), (Direction::Injection, false, 12));
    assert_eq!(pond.cells[1], WellCell { cell: Cell::new(1, 1, 3), share: 0.75 });
    let truck = &external_variables[0];
    assert_eq!(
        (truck.kind, &truck.periods[..], truck.maximum, truck.cost),
        (ExternalKind::Import, &[2][..], 50.0, -2.0)
    );
    assert_eq!(binary_variables[0].members, ["Farm", "Truck"]);
    assert_eq!(binary_variables[0].cost, -100.0);
}

#[test]
fn state_variables() {
    let states = project().management.state_variables;
    let included = Field::from_cells([0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 0, 1].map(|code| code > 0).to_vec());
    let drain = |tag| vec![DrainId { cell: Cell::new(0, 2, 2), tag: Some(tag) }];
    let expected = [
        Quantity::Head { cell: Cell::new(1, 2, 3), period: 11 },
        Quantity::Streamflow { reach: ReachId { model: 0, segment: 0, reach: 1 }, period: 4 },
        Quantity::Leakage { reach: ReachId { model: 0, segment: 0, reach: 0 }, period: 4 },
        Quantity::StorageChange { zone: None, first_period: 1, last_period: 11 },
        Quantity::StorageChange {
            zone: Some(vec![ZoneLayer { model: 0, layer: 1, included }]),
            first_period: 1,
            last_period: 2,
        },
        Quantity::DrainFlow { drains: drain(1), period: 3 },
        Quantity::DrainVolume { drains: drain(2), first_period: 1, last_period: 5 },
    ];
    assert_eq!(states[0].cost, 0.125);
    assert_eq!(states.into_iter().map(|state| state.quantity).collect::<Vec<_>>(), expected);
}

#[test]
fn constraints() {
    let Management { limits, sums, .. } = project().management;
    let reach = |reach| ReachId { model: 0, segment: 0, reach };
    let (west, middle, well) = (Cell::new(0, 1, 0), Cell::new(0, 1, 1), Cell::new(0, 1, 2));
    let expected = [
        (Measure::Head { cell: well }, Relation::AtLeast, 17.0, 11),
        (Measure::Drawdown { cell: Cell::new(1, 1, 2) }, Relation::AtMost, 2.5, 6),
        (Measure::HeadDifference { higher: west, lower: middle }, Relation::AtLeast, 0.01, 5),
        (Measure::Gradient { higher: west, lower: well, distance: 200.0 }, Relation::AtLeast, 0.0001, 4),
        (Measure::Streamflow { reach: reach(1) }, Relation::AtLeast, 4000.0, 6),
        (Measure::Depletion { reach: reach(1) }, Relation::AtMost, 300.0, 6),
        (Measure::Leakage { reach: reach(0) }, Relation::AtMost, 500.0, 6),
    ];
    let found: Vec<_> = limits
        .iter()
        .map(|limit| (limit.measure.clone(), limit.relation, limit.bound, limit.period))
        .collect();
    assert_eq!(found, expected);
    assert_eq!((sums[0].relation, sums[0].bound, sums[0].terms.len()), (Relation::AtLeast, 40.0, 2));
    assert_eq!(sums[1].terms, [Term { variable: "Flow".into(), coefficient: 1.0 }]);
}

#[test]
fn every_parameter_of_sequential_programming() {
    let expected = Method {
        kind: MethodKind::Sequential,
        max_iterations: 20,
        max_pivots: 1000,
        max_subproblems: 200,
        significant_digits: 2,
        max_retries: 7,
        perturbation_retry_factor: 0.4,
        base_retry_factor: 0.6,
        max_infeasible_iterations: 3,
        accepted_discrepancy: 0.25,
        iteration_detail: 2,
        print_subproblems: true,
        ..Method::default()
    };
    assert_eq!(project().management.method, expected);
}

#[test]
fn the_other_methods_and_their_files() {
    let files = |method: Method| [method.save_response_as, method.print_response_as, method.program_file];
    let linear = |handling: u8, names: &str| {
        method(&format!("LP\n{handling}\n90 80\n-0.1\n1 5 0.5\n0 0\n{names}\n0\n"))
    };
    let name = |name: &str| Some(name.to_owned());
    let plain = linear(2, "");
    assert_eq!((plain.max_pivots, plain.max_subproblems, plain.perturbation), (90, 80, -0.1));
    assert_eq!((plain.print_ranges, plain.accepted_discrepancy), (false, 0.0));
    assert_eq!(files(plain), [None, None, None]);
    assert_eq!(files(linear(1, "..\\out\\r.bin")), [name("r.bin"), None, None]);
    assert_eq!(files(linear(3, "r.txt")), [None, name("r.txt"), None]);
    assert_eq!(files(linear(4, "r.bin r.txt")), [name("r.bin"), name("r.txt"), None]);
    assert_eq!(files(method("NS\n0.1\n1 5 0.5\nr.bin\n0\n")), [name("r.bin"), None, None]);
    assert_eq!(files(method("ns\n0.1\n1 5 0.5 -1\nr.txt 3\n0\n")), [None, name("r.txt"), None]);
    assert_eq!(files(method("MPS\n0.1\n1 5 0.5\n/tmp/p.mps\n0\n")), [None, None, name("p.mps")]);
    assert_eq!(method("FR\n0\n").kind, MethodKind::ForwardRun);
}

#[test]
fn the_report_is_named_by_out_or_global_or_neither() {
    let files = |deck: Bundle| opened(&deck).project.management.files;
    let (no_out, global) =
        (("m.gwm", "OUT m.out\n", ""), ("m.nam", "LIST", "GLOBAL 9 C:\\runs\\m.glo\nLIST"));
    let expected = ManagementFiles {
        child_wells: Vec::new(),
        report: Some("m.out".into()),
        wells: Some("best.wel".into()),
        brief_echo: vec!["HEDCON".into()],
    };
    assert_eq!(files(deck()), expected);
    assert_eq!(files(edited(&[no_out, global])).report.as_deref(), Some("m.glo"));
    assert_eq!(files(edited(&[no_out])).report, None);
    assert_eq!(files(edited(&[("m.decvar", "1 18", "1 IPRN")])).wells, None);
}

#[test]
fn earlier_releases_leave_out_the_last_counts() {
    let early = edited(&[
        ("m.objfnc", "2 1 1 1", "2 1 1  NFVOBJ NEVOBJ NBVOBJ"),
        ("m.stavar", "1 2 2 2", "1 2 2 # three counts"),
        ("m.strmcon", "1 1 1\n", "1 1\n"),
        ("m.soln", " 0.25", ""),
    ]);
    let management = opened(&early).project.management;
    assert_eq!((management.state_variables.len(), management.state_variables[0].cost), (5, 0.0));
    assert_eq!((management.limits.len(), management.method.accepted_discrepancy), (6, 0.0));
}

#[test]
fn lists_continue_after_an_ampersand() {
    assert_same(&edited(&[
        ("m.decvar", "2:5-7:12", "2:5&\n   -7:&\n 12"),
        ("m.decvar", "Farm Truck", "Farm &\n  Truck"),
    ]));
    assert_same(&edited(&[("m.decvar", "2:5-7:12", "12:6-7:2:5-6")]));
}

#[test]
fn references_take_the_spelling_of_the_definition() {
    assert_same(&edited(&[
        ("m.decvar", "Farm Truck", "FARM truck"),
        ("m.objfnc", "Build", "bUILD"),
        ("m.varcon", "Pond", "POND"),
        ("m.sumcon", "Flow", "flow"),
        ("m.soln", "Farm", "farm"),
    ]));
}

#[test]
fn a_long_name_is_kept_and_may_be_referred_to_by_its_first_ten_characters() {
    let long = edited(&[("m.decvar", "Build", "BuildTheFarm"), ("m.objfnc", "Build", "BuildTheFa")]);
    let binary = &opened(&long).project.management.binary_variables[0];
    assert_eq!((binary.name.as_str(), binary.cost), ("BuildTheFarm", -100.0));
}

#[test]
fn commented_entries_and_stale_rows_are_not_read() {
    let variant = edited(&[
        ("m.gwm", "SUMCON", "#SUMCON old.sumcon\n\nsumcon"),
        ("m.hedcon", "Fall", "#Old 1 1 1 LE 5 1\nFall"),
        ("m.varcon", "Truck 0 50\n", "Truck 0 50\nGone 0 1\n"),
    ]);
    assert_same(&variant);
    let notes = opened(&variant).diagnostics;
    assert!(
        notes.iter().any(|note| note.to_string().starts_with("m.varcon, line 5: the file's counts")),
        "{notes:?}"
    );
}

#[test]
fn constraint_files_may_be_empty() {
    let empty = [("m.sumcon", "1\n0\n"), ("m.hedcon", "1\n0 0 0 0\n"), ("m.strmcon", "1\n0 0")];
    let deck = empty.into_iter().fold(deck(), |deck, (file, text)| with_file(deck, file, text));
    assert_eq!(opened(&deck).project.management.constraints().count(), 0);
}

#[test]
fn numbers_and_keywords_in_fortran_forms() {
    assert_same(&edited(&[
        ("m.varcon", "Farm 10 500 20", "Farm,1.d1,5.0E+0002,\t20. rates in m3/d"),
        ("m.varcon", "Pond 0 300 0", "Pond 0 3D2"),
        ("m.decvar", "W Y", "withdrawal yes"),
        ("m.hedcon", "1 1 1 1\nFloor 1 2 3 GE", "4*1\nFloor 1 2 3 ge"),
        ("m.objfnc", "MAX WSDV", "Maximize wsdv"),
    ]));
}

#[test]
fn text_as_windows_editors_save_it() {
    let encodings: [fn(String) -> Vec<u8>; 3] = [
        |text| format!("\u{feff}{}\x1a", text.trim_end().replace('\n', "\r\n")).into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| [b"# d\xe9bit\n", text.as_bytes()].concat(),
    ];
    let plain = deck();
    for encode in encodings {
        assert_same(&plain.files.keys().map(|file| (file, encode(text(&plain, file)))).collect());
    }
}

#[test]
fn the_layout_of_gwm_vi() {
    let layout =
        edited(&[("m.nam", "GWM 17 m.gwm\n", ""), ("m.gwm", "DECVAR", "NAM m.nam\nCONTROL run.ctl\nDECVAR")]);
    assert_eq!(opened(&layout).project, project());
}

#[test]
fn a_weighting_that_the_program_reads_differently_is_warned_of() {
    let found = opened(&edited(&[("m.objfnc", "WSDV", "USDV")]));
    assert_eq!(found.project.management.objective.weighting, Weighting::None);
    assert!(
        found
            .diagnostics
            .iter()
            .any(|warning| warning.to_string().starts_with("m.objfnc, line 2: as GWM's manual"))
    );
}
