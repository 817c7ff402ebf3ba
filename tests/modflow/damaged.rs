//! Truncated, mutated and oversized decks end in an error or a sound model, quickly.

use gwm::formats::modflow::write_model;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::random;
use crate::support::{Deck, seeded};

const WORDS: [&str; 18] = [
    "",
    "-1",
    "0",
    "2",
    "999999999",
    "-9223372036854775808",
    "1e308",
    "nan",
    "99999999999*1",
    "é",
    "'",
    "\n",
    "#",
    "EXTERNAL 11",
    "OPEN/CLOSE m.nam",
    "(BINARY)",
    "(9999999I1)",
    "PARAMETER 2",
];

/// A random deck, the path of one of its files, and that file's text.
fn sample(seed: u64, file: Index) -> (Deck, String, String) {
    let deck = Deck(write_model(&random::model(seed), "m", &[]).unwrap());
    let path = deck.0.files.keys().nth(file.index(deck.0.files.len())).unwrap().clone();
    let text = deck.text(&path);
    (deck, path, text)
}

/// Whether the deck gave a model. If that is valid, it must also survive export.
fn is_read(deck: &Deck) -> bool {
    let (model, findings) = deck.read_from("m.nam");
    assert_eq!(model.is_none(), findings.diagnostics.iter().any(|found| found.is_error()));
    for source in findings.diagnostics.iter().filter_map(|found| found.source.as_ref()) {
        assert!(source.span.clone().is_none_or(|span| source.text.get(span).is_some()), "{source:?}");
    }
    let Some(model) = model else { return false };
    if !model.validate().iter().any(|found| found.is_error()) {
        Deck(write_model(&model, "m", &[]).unwrap()).model();
    }
    true
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_package_without_its_last_lines_is_an_error(seed: u64, file: Index, cut: Index) {
        let (deck, path, text) = sample(seed, file);
        let lines: Vec<_> = text.split_inclusive('\n').collect();
        let may_be_short = ["nam", "oc", "pcg", "hfb"].iter().any(|extension| path.ends_with(extension));
        prop_assert!(!is_read(&deck.file(&path, lines[..cut.index(lines.len())].concat())) || may_be_short);
    }

    #[test]
    fn a_changed_word_never_panics(seed: u64, file: Index, place: Index, word in select(&WORDS[..])) {
        let (deck, path, text) = sample(seed, file);
        let mut words: Vec<_> = text.split_inclusive([' ', '\n']).collect();
        let (index, word) = (place.index(words.len()), format!("{word} "));
        words[index] = &word;
        is_read(&deck.file(&path, words.concat()));
    }

    #[test]
    fn changed_bytes_never_panic(seed: u64, file: Index, changes: [(Index, u8); 3]) {
        let (deck, path, text) = sample(seed, file);
        let mut bytes = text.into_bytes();
        changes.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
        is_read(&deck.file(&path, bytes));
    }
}

#[test]
fn sizes_past_the_limits_are_refused_before_anything_is_allocated() {
    let sized = |header| Deck::new().replace("m.dis", "1 2 3 2", header);
    sized("100 10000 1000 2").assert_refused("past the limit of 20000000 cells");
    sized("1 1000000000 1 2").assert_refused("(NROW) from 1 to 20000000");
    sized("1 2 3 1000000000").assert_refused("(NPER) from 1 to 50000");
    Deck::new().replace("m.dis", "1 1 1 SS", "1 1000000 1 SS").assert_refused("limit of 1000000 time steps");
}

#[test]
fn a_count_that_the_file_does_not_bear_out_costs_nothing() {
    for (file_type, text) in [
        ("WEL", "1 0\n4000000000\n1 1 1 5\n"),
        ("WEL", "PARAMETER 4000000000 1\n1 0\nA Q 1 0 INSTANCES 4000000000\n"),
        ("SFR", "4000000000 4000000000 0 0 1 1 0 0\n"),
        ("ZONE", "4000000000\n"),
        ("FHB", "400000000 1 0 0 0 0 0\n14 1 0\n0 1\n"),
    ] {
        Deck::new().package(file_type, text).assert_refused("found the end of the");
    }
    let endless = "4000000000 1 0 0 0 0 0\n14 1 0\n4000000000*0\n";
    Deck::new().package("FHB", endless).assert_refused("the deck expands to more than the limit");
}

#[test]
fn one_file_s_faults_do_not_bury_the_others() {
    let messages = Deck::new()
        .package("WEL", &format!("1 0\n500\n{}-1\n", "1 9 9 5\n".repeat(500)))
        .package("RIV", "")
        .messages();
    assert_eq!(messages.len(), 11);
    assert!(messages[9].ends_with("(and 490 more like it)") && messages[10].starts_with("m.riv"));
}
