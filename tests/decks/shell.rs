//! Runs the `gwm` command in a folder of its own.

use std::path::{Path, PathBuf};
use std::process::Command;

use gwm::examples::Example;
use gwm::formats::Bundle;
use serde_json::Value;
use tempfile::TempDir;

pub struct Shell(TempDir);

pub struct Ran {
    pub stdout: String,
    pub stderr: String,
}

pub fn example(id: &str) -> String {
    format!("{}/examples/{id}", env!("CARGO_MANIFEST_DIR"))
}

/// DEWATER after some edits, each to the file with an extension.
pub fn dewater(edits: &[(&str, &str, &str)]) -> Bundle {
    edits.iter().fold(Example::find("dewater").unwrap().files(), |deck, (extension, old, new)| {
        crate::sample::edit(deck, &[(&format!("dewater.{extension}"), old, new)])
    })
}

/// DEWATER's least volume, which is in proportion to its transmissivity.
pub const DEWATER_OPTIMUM: f64 = 2_865_654.992_823;

/// The same, with the parameters WEST and EAST for the conductivity of its halves. Both are 0.5.
pub fn dewater_in_halves() -> Bundle {
    let mut deck = dewater(&[("nam", "BCF6  13  dewater.bcf", "LPF 13 dewater.lpf\nZONE 16 dewater.zon")]);
    let properties = "0 -888 2\n0\n0\n1\n0\n0\n\
                      West HK 0.5 1\n1 NONE halves 1\nEast HK 0.5 1\n1 NONE halves 2\n0\nCONSTANT 1\n";
    let zones = format!("1\nhalves\nINTERNAL 1 (FREE) 0\n{}", "15*1 15*2\n".repeat(20));
    deck.files.insert("dewater.lpf".into(), properties.into());
    deck.files.insert("dewater.zon".into(), zones.into());
    deck
}

impl Shell {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With `deck` in the folder `deck`.
    pub fn with(deck: &Bundle) -> Self {
        let shell = Self::new();
        std::fs::create_dir(shell.path("deck")).unwrap();
        for (name, contents) in &deck.files {
            std::fs::write(shell.path("deck").join(name), contents).unwrap();
        }
        shell
    }

    pub fn path(&self, relative: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(relative)
    }

    pub fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = std::fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn read(&self, file: &str) -> Vec<u8> {
        std::fs::read(self.path(file)).unwrap()
    }

    pub fn write(&self, file: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(file), contents).unwrap();
    }

    pub fn text(&self, file: &str) -> String {
        String::from_utf8(self.read(file)).unwrap()
    }

    /// One of the parts that a workbook is zipped from.
    pub fn workbook_part(&self, file: &str, part: &str) -> String {
        let mut book = zip::ZipArchive::new(std::io::Cursor::new(self.read(file))).unwrap();
        std::io::read_to_string(book.by_name(part).unwrap()).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_gwm"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    /// Runs the command, which must exit with `code`.
    #[track_caller]
    pub fn expect(&self, code: i32, arguments: &[&str]) -> Ran {
        let output = self.command(arguments).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(code), "{arguments:?}\n{stdout}{stderr}");
        Ran { stdout, stderr }
    }

    #[track_caller]
    pub fn json(&self, code: i32, arguments: &[&str]) -> Value {
        serde_json::from_str(&self.expect(code, &[arguments, &["--json"]].concat()).stdout).unwrap()
    }
}

/// The member of a JSON list that has `name`.
#[track_caller]
pub fn named<'a>(list: &'a Value, name: &str) -> &'a Value {
    list.as_array().unwrap().iter().find(|member| member["name"] == name).unwrap()
}

#[track_caller]
pub fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    let is_near = found.as_f64().is_some_and(|found| (found - expected).abs() <= tolerance * expected.abs());
    assert!(is_near, "{found}, expected {expected}");
}

#[track_caller]
pub fn assert_holds(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{parts:?} in\n{text}");
}
