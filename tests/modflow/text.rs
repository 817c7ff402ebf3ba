//! Encodings, separators, numbers, and what a diagnostic says.

use gwm::formats::text::{decode, format_number, format_to_fit, parse_real};
use gwm::model::SourceLine;
use proptest::prelude::*;

use crate::support::{Deck, assert_mentions, seeded};

fn with_wells() -> Deck {
    Deck::new().package("WEL", "2 0\n2\n1 1 2 -150.5\n1 2 3 25\n-1\n")
}

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn files_read_the_same_however_they_were_saved() {
    type Save = fn(&str) -> Vec<u8>;
    let ways: [(&str, Save); 14] = [
        ("CRLF", |text| text.replace('\n', "\r\n").into()),
        ("CR", |text| text.replace('\n', "\r").into()),
        ("tabs", |text| text.replace(' ', "\t").into()),
        ("commas", |text| text.replace(' ', ",").into()),
        ("commas and spaces", |text| text.replace(' ', ", ").into()),
        ("byte-order mark", |text| format!("\u{feff}{text}").into()),
        ("UTF-16 LE", |text| utf_16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
        ("UTF-16 BE without a mark", |text| utf_16(text, u16::to_be_bytes)),
        ("Windows-1252", |text| [b"# d\xe9bit, m\xb3/d\n", text.as_bytes()].concat()),
        ("Ctrl-Z", |text| format!("{}\x1a", text.trim_end()).into()),
        ("no final newline", |text| text.trim_end().into()),
        ("lower case", |text| text.to_lowercase().into()),
        ("comments", |text| text.replace('\n', " # 1 2 3\n# more\n").into()),
        ("remarks", |text| text.replace('\n', "   what this is\n").into()),
    ];
    for (way, save) in ways {
        let clean = with_wells();
        let saved =
            clean.0.files.keys().fold(clean.clone(), |deck, path| deck.file(path, save(&clean.text(path))));
        assert_eq!(saved.read_from("m.nam").0, Some(clean.model()), "{way}: {:?}", saved.messages());
    }
}

#[test]
fn letters_beyond_ascii_survive_each_encoding() {
    assert_eq!(decode(b"\x80 d\xe9bit \x96 \x93m\xb3\x94 \x9f"), "€ débit – “m³” Ÿ");
    assert_eq!(decode(&utf_16("\u{feff}€ 💧", u16::to_be_bytes)), "€ 💧");
    assert_eq!(decode(b"\xff\xfea\0\0\xd8"), "a\u{fffd}");
}

#[test]
fn stale_rows_after_the_count_is_met_are_not_read() {
    let stale = with_wells().replace("m.wel", "-1\n", "-1\n1 9 9 old\n");
    assert_eq!(stale.model(), with_wells().model());
}

#[test]
fn numbers_take_fortran_s_forms() {
    for (word, value) in [
        ("5.0d4", 5e4),
        ("1.", 1.0),
        ("9.63E-001", 0.963),
        ("1.0E+0002", 100.0),
        ("+.5", 0.5),
        ("2.5-3", 2.5e-3),
    ] {
        assert_eq!(parse_real(word), Some(value), "{word}");
    }
    for word in ["", ".", "-", "e5", "1e", "1.2.3", "nan", "inf", "1e999", "1d99999999999", "1O0"] {
        assert_eq!(parse_real(word), None, "{word}");
    }
}

#[test]
fn a_decimal_comma_is_refused_by_name() {
    with_wells()
        .replace("m.wel", "-150.5", "-150,5")
        .assert_refused("`-150,5`, which looks like a decimal comma");
    for array in [
        "CONSTANT 40,5",
        "INTERNAL 1 (FREE) 0\n1,5 2,5E1 3\n4 5 6",
        "INTERNAL 1 (3F5.0) 0\n    1    2  3,5\n",
    ] {
        Deck::new().replace("m.bas6", "CONSTANT 40", array).assert_refused("decimal comma");
    }
    Deck::fixed()
        .package("WEL", "1\n1\n         1         1         2    -150,5\n-1\n")
        .assert_refused("decimal comma");
}

#[test]
fn a_diagnostic_marks_the_word_at_fault() {
    let (_, findings) = with_wells().replace("m.wel", "1 2 3 25", "1 2 4 25").read_from("m.nam");
    let [error] = &findings.diagnostics[..] else { panic!("{findings:?}") };
    assert_eq!(error.message, "expected a column from 1 to 3, found `4`");
    let source = SourceLine { file: "m.wel".into(), line: 4, text: "1 2 4 25".into(), span: Some(4..5) };
    assert_eq!(error.source.as_deref(), Some(&source));
}

#[test]
fn one_pass_finds_the_faults_of_every_file_and_row() {
    let deck = with_wells()
        .replace("m.dis", "CONSTANT 20", "CONSTANT wide")
        .replace("m.dis", "1 1 1 SS", "1 1 1 XX")
        .replace("m.bas6", "-1 1 1\n1 1 1", "-1 1x 1\n1 1 1.5")
        .replace("m.bcf6", "CONSTANT 500\n", "")
        .replace("m.wel", "-150.5", "much")
        .replace("m.wel", "1 2 3", "2 2 3");
    let messages = deck.messages();
    let places = [
        "m.dis, line 4",
        "m.dis, line 7",
        "m.bas6, line 3",
        "m.bas6, line 4",
        "m.bcf6, line 3",
        "m.wel, line 3",
        "m.wel, line 4",
    ];
    assert_eq!(messages.len(), places.len(), "{messages:#?}");
    places.iter().for_each(|place| assert_mentions(&messages, place));
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn written_numbers_are_exact_or_fill_their_width(value in prop::num::f64::NORMAL | prop::num::f64::ZERO) {
        prop_assert!(format_number(value).len() <= 30);
        prop_assert_eq!(parse_real(&format_number(value)), Some(value));
        let fitted = format_to_fit(value, 9);
        prop_assert!(fitted.len() <= 9, "{}", fitted);
        prop_assert!((parse_real(&fitted).unwrap() - value).abs() <= 5e-3 * value.abs());
    }
}
