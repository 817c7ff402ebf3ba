//! A small deck to vary: one confined layer of two rows and three columns, and two steady periods.

use gwm::formats::Bundle;
use gwm::formats::modflow::{NameFile, read_model};
use gwm::formats::text::{Findings, Input};
use gwm::model::{Cell, Field, FlowModel};
use proptest::test_runner::{Config, RngSeed};

pub const DIS: &str =
    "1 2 3 2 4 2\n0\nCONSTANT 10\nCONSTANT 20\nCONSTANT 50\nCONSTANT 0\n1 1 1 SS\n1 1 1 SS\n";
pub const BAS: &str = "FREE\nINTERNAL 1 (FREE) 0\n-1 1 1\n1 1 1\n-999\nCONSTANT 40\n";
pub const BCF: &str = "0 -888 0 0 0 0\n0\nCONSTANT 1\nCONSTANT 500\n";

#[derive(Clone)]
pub struct Deck(pub Bundle);

impl Deck {
    pub fn empty() -> Self {
        Self(Bundle::default()).file("m.nam", "LIST 2 m.lst\n")
    }

    /// DIS is on unit 11, BAS6 on 12 and BCF6 on 13. Later packages take the next units.
    pub fn new() -> Self {
        Self::empty().package("DIS", DIS).package("BAS6", BAS).package("BCF6", BCF)
    }

    /// The same without FREE.
    pub fn fixed() -> Self {
        Self::new()
            .file("m.bas6", BAS.replacen("FREE", "", 1))
            .file("m.bcf6", BCF.replacen("0 -888 0 0 0 0\n0", "         0     -888.\n 0", 1))
    }

    pub fn file(mut self, path: &str, contents: impl AsRef<[u8]>) -> Self {
        self.0.files.insert(path.into(), contents.as_ref().into());
        self
    }

    pub fn text(&self, path: &str) -> String {
        String::from_utf8(self.0.files[path].clone()).unwrap()
    }

    pub fn replace(self, path: &str, old: &str, new: &str) -> Self {
        let text = self.text(path);
        assert!(text.contains(old), "{path} does not hold {old}");
        self.file(path, text.replacen(old, new, 1))
    }

    /// Adds a line to the name file.
    pub fn listing(self, line: &str) -> Self {
        let names = self.text("m.nam");
        self.file("m.nam", format!("{names}{line}\n"))
    }

    pub fn package(self, file_type: &str, text: &str) -> Self {
        let (unit, path) =
            (10 + self.text("m.nam").lines().count(), format!("m.{}", file_type.to_lowercase()));
        self.listing(&format!("{file_type} {unit} {path}")).file(&path, text)
    }

    pub fn read_from(&self, entry: &str) -> (Option<FlowModel>, Findings) {
        let mut input = Input::new(&self.0, entry);
        let file = input.open_path(entry).unwrap();
        let names = NameFile::read(&mut input, file);
        (read_model(&mut input, &names), input.finish())
    }

    #[track_caller]
    pub fn model(&self) -> FlowModel {
        let (model, findings) = self.read_from("m.nam");
        model.unwrap_or_else(|| panic!("{:#?}", findings.diagnostics))
    }

    /// Every diagnostic, as text.
    pub fn messages(&self) -> Vec<String> {
        self.read_from("m.nam").1.diagnostics.iter().map(ToString::to_string).collect()
    }

    #[track_caller]
    pub fn assert_refused(&self, words: &str) {
        assert!(self.read_from("m.nam").0.is_none(), "the deck was read");
        assert_mentions(&self.messages(), words);
    }
}

#[track_caller]
pub fn assert_mentions(messages: &[String], words: &str) {
    assert!(messages.iter().any(|message| message.contains(words)), "no `{words}` in {messages:#?}");
}

/// A cell of the first layer, as files number it.
pub fn cell(row: usize, column: usize) -> Cell {
    Cell::new(0, row - 1, column - 1)
}

pub fn values(field: &Field) -> Vec<f64> {
    field.iter(6).collect()
}

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2005), failure_persistence: None, ..Config::default() }
}
