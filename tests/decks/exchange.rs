//! Decks that GWM-2005 runs or reads otherwise, and zips from other systems.

use gwm::formats::{Bundle, export, export_warnings, open_bundle, zip};
use gwm::manage::{Options, ResponseMethod, Session, Status, unobserved};
use gwm::model::{Item, Subject};

use crate::sample::{assert_one_error, edited, opened, project, text};
use crate::shell::{Shell, assert_holds, dewater};

fn messages(deck: &Bundle) -> String {
    opened(deck).diagnostics.iter().map(|found| format!("{found}\n")).collect()
}

#[test]
fn a_sum_is_exported_with_its_wells_first() {
    let deck = edited(&[("m.sumcon", "Keep 1 LE 9000\nFlow 1\n", "Keep 2 LE 9000\nFlow 1\nFarm 2\n")]);
    assert_holds(&messages(&deck), &["line 8: in `Keep` a well follows a state variable"]);
    let exported = export(&opened(&deck).project).unwrap();
    let terms = opened(&exported).project.management.sums.remove(1).terms;
    assert_eq!(
        terms.iter().map(|term| (&*term.variable, term.coefficient)).collect::<Vec<_>>(),
        [("Farm", 2.0), ("Flow", 1.0)]
    );
    assert!(!messages(&exported).contains("a well follows"));
}

#[test]
fn export_warns_of_storage_after_other_state_variables() {
    let shell = Shell::with(&crate::sample::deck());
    assert_holds(&shell.expect(0, &["convert", "deck", "out.zip"]).stderr, &["wrong storage changes"]);
    assert_eq!(export_warnings(&opened(&dewater(&[])).project), []);
}

#[test]
fn a_share_may_be_negative_unless_the_shares_cancel() {
    let deck = edited(&[("m.decvar", "0.25 1 2 4\n0.75", "-1 1 2 4\n2")]);
    assert_eq!(opened(&deck).project.management.flow_variables[1].cells[0].share, -1.0);
    assert_holds(&messages(&deck), &["layer 1, row 2, column 4 has the other sign"]);
    assert_one_error(&edited(&[("m.decvar", "0.25 1 2 4", "-0.75 1 2 4")]), &["Pond", "add up to 0"]);
}

#[test]
fn retry_factors_of_0_and_1_are_accepted() {
    let method = opened(&edited(&[("m.soln", "2 7 0.4 0.6", "2 7 1 0")])).project.management.method;
    assert_eq!((method.perturbation_retry_factor, method.base_retry_factor), (1.0, 0.0));

    // No step gives this many digits, so every well would be tried again.
    for factor in [0.0, 1.0] {
        let mut project = opened(&dewater(&[])).project;
        (project.management.method.significant_digits, project.management.method.max_retries) = (50, 100_000);
        project.management.method.perturbation_retry_factor = factor;
        let mut session =
            Session::new(Options { response: ResponseMethod::Perturbation, ..Options::default() });
        assert_eq!(session.solve(&project, &mut unobserved).unwrap().status, Status::NotConverged);
    }
}

#[test]
fn a_cost_in_a_period_of_no_length_is_a_warning_unless_it_is_not_weighted() {
    let edits = [
        ("m.dis", "1 1 1 SS", "0 1 1 SS"),
        ("m.decvar", "2:5-7:12", "1"),
        ("m.decvar", "IM 3", "IM 1"),
        ("m.objfnc", "WSDV", "USDV"),
    ];
    let weighted = messages(&edited(&edits[..3]));
    assert_holds(
        &weighted,
        &["well Farm: its cost is multiplied by the length", "external variable Truck: its cost"],
    );
    assert!(!messages(&edited(&edits)).contains("counts for nothing"));

    let unweighted = opened(&edited(&edits)).project;
    assert_holds(&text(&export(&unweighted).unwrap(), "m.objfnc"), &["USDV", "Farm       1.5"]);
    assert_holds(&export_warnings(&unweighted)[0].message, &["length 0"]);
}

#[test]
fn thousands_marks_and_short_lists_are_named_in_gwms_files() {
    assert_one_error(&edited(&[("m.varcon", "Pond 0 300 0", "Pond\t0\t1,250,500\t0")]), &["line 3", "comma"]);
    assert_one_error(&edited(&[("m.soln", "20 1000 200", "20 1,000 200")]), &["LPITMAX", "comma"]);
    assert_one_error(&edited(&[("m.varcon", "Truck 0 50\n", "")]), &["3 of 3", "fewer"]);
    assert_holds(&crate::sample::errors(&edited(&[("m.sumcon", "Need 2", "Need 3")]))[0], &["fewer terms"]);
}

#[test]
fn like_warnings_are_listed_for_ten_wells_and_counted_for_the_rest() {
    let mut project = project();
    let wells = &mut project.management.flow_variables;
    let like = wells[0].clone();
    wells.extend(
        (0..40).map(|number| gwm::model::FlowVariable { name: format!("W{number}"), ..like.clone() }),
    );
    let found: Vec<_> =
        project.validate().into_iter().filter(|found| found.message.contains("is ignored")).collect();
    assert_eq!((found.len(), found[9].subject), (10, Some(Subject::Item(Item::FlowVariable(11)))));
    assert_holds(&found[9].message, &["(and 30 more like it)"]);
}

/// DEWATER as a zip, whose HEDCON file is `written` in the deck and `stored` in the zip.
fn zipped(written: &[u8], stored: &[u8]) -> Bundle {
    let replaced = |bytes: &[u8], old: &[u8], new: &[u8]| {
        let (mut rest, mut result) = (bytes, Vec::new());
        while let Some(place) = rest.windows(old.len()).position(|window| window == old) {
            result.extend([&rest[..place], new].concat());
            rest = &rest[place + old.len()..];
        }
        [&result, rest].concat()
    };
    let (mut deck, stand_in) = (dewater(&[]), "~".repeat(stored.len()) + ".hedcon");
    let limits = deck.files.remove("dewater.hedcon").unwrap();
    deck.files.insert(stand_in.clone(), limits);
    let listing = deck.files.get_mut("dewater.gwm").unwrap();
    *listing = replaced(listing, b"dewater.hedcon", &[written, b".hedcon"].concat());
    let bytes = replaced(&zip(&deck).unwrap(), stand_in.as_bytes(), &[stored, b".hedcon"].concat());
    Bundle::from_iter([("deck.zip", bytes)])
}

#[test]
fn names_are_found_in_the_zips_of_macos_and_windows() {
    let cases: [(&[u8], &[u8], usize); 5] = [
        ("süd".as_bytes(), "su\u{308}d".as_bytes(), 0),
        (b"S\xdcD", "su\u{308}d".as_bytes(), 0),
        (b"br\xf8nd", b"br\x9bnd", 0),
        ("süd".as_bytes(), b"s\x81d", 0),
        // Code pages 1250 and 852, which nothing tells from 1252 and 850.
        (b"\xf8eka", b"\xfdeka", 1),
    ];
    for (written, stored, warnings) in cases {
        let found = open_bundle(&zipped(written, stored), None).unwrap();
        assert_eq!(
            (found.project.management.limits.len(), found.diagnostics.len()),
            (10, warnings),
            "{stored:?}"
        );
    }
    assert!(open_bundle(&zipped("süd".as_bytes(), b"sud"), None).is_err());
}
