//! Output control, solvers, time series, and the packages that are skipped or refused.

use gwm::formats::modflow::write_model;
use gwm::model::{ArealTarget, CellSeries, Field, StepOutput, kind};

use crate::support::{Deck, assert_mentions, cell};

#[test]
fn output_control_reads_the_same_in_words_and_in_codes() {
    let words = "head print format 3\nHEAD SAVE UNIT 30\nCOMPACT BUDGET AUX\n\nperiod 2 step 1\n save head 1\n PRINT BUDGET\n";
    let codes = "3 0 30 0\n0 0 0 0\n0 0 1 0\n-1 1 1 0\n";
    for text in [words, codes] {
        let files =
            Deck::new().package("OC", text).listing("DATA(BINARY) 30 out\\run.hds REPLACE").model().files;
        assert_eq!(files.heads.as_deref(), Some("run.hds"));
        assert_eq!(files.output_control.list(0), []);
        assert_eq!(
            files.output_control.list(1),
            [StepOutput { save_heads: true, print_budget: true, ..StepOutput::default() }]
        );
    }
}

#[test]
fn faulty_output_control_is_a_warning() {
    let deck = Deck::new().package("OC", "PERIOD 1 STEP 1\nPRINT HEAD\nPLOT HEAD\n");
    assert!(deck.model().files.output_control.list(0)[0].print_heads);
    assert_mentions(&deck.messages(), "line 3: expected an output command");
}

#[test]
fn any_solver_file_is_accepted_and_gives_its_head_closure() {
    for (file_type, text, closure) in [
        ("PCG", "50 30 1\n1e-4 0.1 1 0 1 0 1\n", 1e-4),
        ("SIP", "50 5\n1 2e-4 0 0.001 1\n", 2e-4),
        ("SOR", "50\n1 3e-4 1\n", 3e-4),
        ("DE4", "50 0 0 0\n3 0 1 4e-4 1\n", 4e-4),
        ("GMG", "0.1 50 5e-4 100\n1 0 1\n0 0\n", 5e-4),
        ("PCGN", "50 20 0.1 6e-4\n", 6e-4),
        ("LMG", "3 2.2 5.4 0\n", 1e-6),
        ("PCG", "", 1e-6),
    ] {
        assert_eq!(Deck::new().package(file_type, text).model().head_closure, closure, "{file_type}");
    }
}

#[test]
fn a_water_tables_damping_is_read_from_any_solver_file_and_exported() {
    let water_table = Deck::new().replace("m.bcf6", "\n0\n", "\n1\n");
    for (file_type, text, steady, transient) in [
        ("PCG", "50 30 1\n1e-4 0.1 1 0 1 0 0.25\n", 0.25, 0.25),
        ("PCG", "50 30 1\n1e-4 0.1 1 0 1 0 -0.25 0.5\n", 0.25, 0.5),
        ("PCG", "50 30 1\n1e-4 0.1 1 0 1 0 0.25 0.5\n", 0.25, 0.25),
        ("PCG", "50 30 1\n1e-4 0.1 1 0 1 0 0\n", 1.0, 1.0),
        ("PCG", "50 30 1\n1e-4 0.1 1 0 1 0 and no damping\n", 1.0, 1.0),
        ("SIP", "50 5\n0.25 2e-4 0 0.001 1\n", 0.25, 0.25),
        ("SOR", "50\n1.6 3e-4 1\n", 1.0, 1.0),
        ("DE4", "50 0 0 0\n3 0 0.25 4e-4 1\n", 0.25, 0.25),
        ("GMG", "0.1 50 5e-4 100\n0.25 0 1\n0 0\n", 0.25, 0.25),
        ("PCGN", "50 20 0.1 6e-4\n0.99 0 0 0\n0 0.25 0.01 0.1 0\n", 0.25, 0.25),
    ] {
        let model = water_table.clone().package(file_type, text).model();
        assert_eq!((model.damping.steady, model.damping.transient), (steady, transient), "{text}");
        assert_eq!(Deck(write_model(&model, "m", &[]).unwrap()).model(), model);
        assert_eq!(Deck::new().package(file_type, text).model().damping.steady, 1.0);
    }
}

#[test]
fn a_loose_closure_is_tightened_on_export() {
    let model = Deck::new().package("SIP", "50 5\n1 0.01 0 0.001 1\n").model();
    let written = Deck(write_model(&model, "m", &[]).unwrap());
    assert!(written.text("m.pcg").lines().last().unwrap().starts_with("1e-7 "));
    assert_eq!(written.model(), model);
}

#[test]
fn packages_that_do_not_change_heads_are_noted_and_kept() {
    for file_type in ["HOB", "OBS", "DROB", "LMT6", "GAGE", "HYD"] {
        let deck = Deck::new().package(file_type, "any text\n");
        assert_mentions(&deck.messages(), &format!("{file_type} is skipped"));
        let written = Deck(write_model(&deck.model(), "m", &[]).unwrap());
        assert_eq!(written.model().files.carried[0].text, "any text\n");
    }
    assert_eq!(Deck::new().listing("HOB 30 absent.hob").model(), Deck::new().model());
    assert_mentions(
        &Deck::new().replace("m.bas6", "FREE", "CHTOCH,FREE,SHOWPROGRESS").messages(),
        "SHOWPROGRESS is skipped",
    );
}

#[test]
fn what_would_change_the_answer_is_refused_by_name() {
    for file_type in ["HUF2", "LAK", "UZF", "BFH2", "UPW", "NWT", "SUB", "SWI2", "DISU", "PES"] {
        let deck = Deck::new().package(file_type, "");
        deck.assert_refused(&format!("line 5: {file_type} ("));
        deck.assert_refused(") is not supported: ");
    }
    Deck::new().package("XYZ", "").assert_refused("found `XYZ`");
    Deck::new().package("LPF", "").assert_refused("BCF6 and LPF cannot be used together");
    Deck::new().package("DIS", "").assert_refused("DIS is listed twice");
    Deck::empty().assert_refused("expected a DIS line");
    Deck::empty().file("m.nam", "BEGIN PACKAGES\n DIS6 m.dis\nEND PACKAGES\n").assert_refused("MODFLOW 6");
    Deck::new()
        .replace("m.dis", "CONSTANT 50", "HDF5 1 -1 \"m.h5\" \"Arrays/top1\" 1 0 6")
        .assert_refused("native text");
    Deck::new().package("WEL", "1 0\n1\nGMS_HDF5_01 \"m.h5\" \"Well\" 1\n").assert_refused("native text");
}

#[test]
fn time_series_skip_their_auxiliary_values() {
    let text =
        "2 1 1 1 0 1 0\nCONC 0.5\n14 10 0\n0\n3\n14 -2 0\n1 1 2 0 5\n6\n14 1 0\n7 8\n14 1 0\n1 2 3 0 2*40\n";
    let series =
        Deck::new().package("FHB", text).model().boundaries.get::<kind::TimeSeries>().unwrap().clone();
    assert_eq!(series.times, [0.0, 30.0]);
    assert_eq!(series.flows, [CellSeries { cell: cell(1, 2), values: vec![-10.0, -12.0] }]);
    assert_eq!(series.heads, [CellSeries { cell: cell(2, 3), values: vec![40.0; 2] }]);
}

#[test]
fn evapotranspiration_keeps_the_arrays_that_a_period_does_not_give() {
    let text = "2 0 0 2\n0 0 0 0 0\nCONSTANT 45\nCONSTANT 0.01\nCONSTANT 5\nCONSTANT 1\nCONSTANT 0.3\nCONSTANT 0.6\n\
                -1 0 -1 -1 -1\nCONSTANT 0.02\n";
    let deck = Deck::new().package("ETS", text);
    let later =
        deck.model().boundaries.get::<kind::SegmentedEvapotranspiration>().unwrap().0.at(1).unwrap().clone();
    let fields =
        [later.surface, later.maximum_flux, later.extinction_depth, later.curve[0].flux_fraction.clone()];
    assert_eq!(fields, [45.0, 0.02, 5.0, 0.6].map(Field::Uniform));
    assert_eq!(later.target, ArealTarget::Layers(Field::Uniform(0)));
    deck.replace("m.ets", "CONSTANT 1\n", "CONSTANT 2\n").assert_refused("expected layers from 0 to 1");
}
