//! One pass over a deck's files, and all that it finds.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::panic::Location;

use super::binary::BinaryFile;
use super::decode::is_binary;
use super::file::Doubts;
use super::source::Finder;
use super::{FileSource, Record, Result, TextFile, decode, folder_of};
use crate::model::{Diagnostic, MAX_FILE_BYTES, MAX_VALUES, SourceLine, Tally};

/// Opens the files of one deck, and gathers what is wrong with them.
pub struct Input<'a> {
    source: &'a dyn FileSource,
    finder: Finder<'a>,
    missing: HashSet<String>,
    units: HashMap<i64, Unit>,
    reported: Tally<(String, &'static Location<'static>)>,
    doubts: Doubts,
    has_errors: bool,
    values_left: usize,
    findings: Findings,
}

#[derive(Clone, Debug, Default)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    /// Files that were needed and not found, as the deck writes them.
    pub missing: Vec<String>,
    /// Paths in the source.
    pub files_read: BTreeSet<String>,
}

/// A file that the name file gives a number. It is opened when first read, since it may be an output.
struct Unit {
    written: String,
    named_at: SourceLine,
    text: Option<TextFile>,
    binary: Option<BinaryFile>,
}

impl<'a> Input<'a> {
    /// Paths will be sought beside `entry`, the path of the deck's first file.
    pub fn new(source: &'a dyn FileSource, entry: &str) -> Self {
        Self {
            source,
            finder: Finder::new(source, folder_of(entry)),
            missing: HashSet::new(),
            units: HashMap::new(),
            reported: Tally::default(),
            doubts: Doubts::default(),
            has_errors: false,
            values_left: MAX_VALUES,
            findings: Findings::default(),
        }
    }

    /// From now on, paths that are not found beside the entry are sought beside `path` next.
    pub fn look_also_beside(&mut self, path: &str) {
        self.finder.second_folder = Some(folder_of(path).into());
    }

    /// The path of the file that the deck calls `written`, if there is just one. Nothing is recorded.
    pub fn locate(&self, written: &str) -> Option<String> {
        let [path] = self.finder.candidates(written).try_into().ok()?;
        Some(path)
    }

    /// The path of the file that the deck calls `written`, or else an error; a missing file is listed.
    pub fn find(&mut self, written: &str, named_at: &SourceLine) -> Result<String> {
        let message = match self.finder.candidates(written).as_slice() {
            [path] => return Ok(path.clone()),
            [] if let [path] = self.finder.miscoded(written).as_slice() => {
                let message = format!(
                    "the file `{written}` was not found, so `{path}` is read: the names differ only in letters that \
                     another code page may have changed"
                );
                self.report(Diagnostic::warning(message).at(named_at.clone()));
                return Ok(path.clone());
            }
            [] => {
                if self.missing.insert(written.into()) {
                    self.findings.missing.push(written.into());
                }
                format!("the file `{written}` was not found: add it, or correct its name")
            }
            [first, second, ..] => {
                format!("`{written}` could be `{first}` or `{second}`: remove one, or write the path in full")
            }
        };
        Err(Diagnostic::error(message).at(named_at.clone()))
    }

    /// The contents of a path in the source.
    pub fn read(&mut self, path: &str) -> Result<Cow<'a, [u8]>> {
        let fail = |why: String| {
            Diagnostic::error(format!("the file cannot be read: {why}")).at(TextFile::new(path, "").source())
        };
        let bytes = self.source.read(path).map_err(fail)?;
        if bytes.len() > MAX_FILE_BYTES {
            return Err(fail(format!("it is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)));
        }
        if !self.findings.files_read.insert(path.into()) {
            self.spend(bytes.len() / 8).map_err(|error| fail(error.message))?;
        }
        Ok(bytes)
    }

    /// Opens a path in the source.
    pub fn open_path(&mut self, path: &str) -> Result<TextFile> {
        let bytes = self.read(path)?;
        if is_binary(&bytes) {
            return Err(TextFile::new(path, "").error(
                "this file is binary, and the deck reads it as text: if it holds an array or a list, write (BINARY) \
                 as its format; otherwise check the file's name",
            ));
        }
        Ok(TextFile::sharing(path.into(), decode(&bytes), self.doubts.clone()))
    }

    /// Opens the file that the deck calls `written`.
    pub fn open(&mut self, written: &str, named_at: &SourceLine) -> Result<TextFile> {
        let path = self.find(written, named_at)?;
        self.open_path(&path)
    }

    pub(super) fn open_binary(&mut self, written: &str, named_at: &SourceLine) -> Result<BinaryFile> {
        let path = self.find(written, named_at)?;
        Ok(BinaryFile::new(&path, self.read(&path)?.into_owned()))
    }

    /// Lets arrays and lists be read from `unit`.
    pub fn declare_unit(&mut self, unit: i64, written: &str, named_at: SourceLine) {
        self.units.insert(unit, Unit { written: written.into(), named_at, text: None, binary: None });
    }

    /// The text file on `unit`, where it was left. `asking` is the line that refers to it.
    pub fn unit(&mut self, unit: i64, asking: &Record) -> Result<TextFile> {
        self.opened(unit, asking, |unit| &mut unit.text, Self::open)
    }

    pub(super) fn is_open_on(&self, unit: i64, file: &TextFile) -> bool {
        self.units
            .get(&unit)
            .and_then(|unit| unit.text.as_ref())
            .is_some_and(|open| open.name() == file.name())
    }

    pub(super) fn binary_unit(&mut self, unit: i64, asking: &Record) -> Result<BinaryFile> {
        self.opened(unit, asking, |unit| &mut unit.binary, Self::open_binary)
    }

    fn opened<F: Clone>(
        &mut self,
        number: i64,
        asking: &Record,
        slot: fn(&mut Unit) -> &mut Option<F>,
        open: fn(&mut Self, &str, &SourceLine) -> Result<F>,
    ) -> Result<F> {
        let unlisted =
            || asking.error(format!("unit {number} is not in the name file: add a DATA line for it"));
        let mut unit = self.units.remove(&number).ok_or_else(unlisted)?;
        let file = slot(&mut unit).take().map_or_else(|| open(self, &unit.written, &unit.named_at), Ok);
        *slot(&mut unit) = file.clone().ok();
        self.units.insert(number, unit);
        file
    }

    /// Accounts for `values` numbers that are about to be stored.
    pub fn spend(&mut self, values: usize) -> Result<()> {
        self.values_left = self.values_left.checked_sub(values).ok_or_else(|| {
            Diagnostic::error(format!("the deck expands to more than the limit of {MAX_VALUES} numbers"))
        })?;
        Ok(())
    }

    /// Faults are alike, and only ten of them are listed, if one line of code finds them in one file.
    #[track_caller]
    pub fn report(&mut self, diagnostic: Diagnostic) {
        if self.reported.kept().last() != Some(&diagnostic) {
            let file = diagnostic.source.as_ref().map(|source| source.file.clone()).unwrap_or_default();
            self.has_errors |= diagnostic.is_error();
            self.reported.add((file, Location::caller()), diagnostic);
        }
    }

    /// Reports a finding of validation, which has counted its own repeats.
    pub fn report_tallied(&mut self, diagnostic: Diagnostic) {
        self.has_errors |= diagnostic.is_error();
        self.reported.add_tallied(diagnostic);
    }

    /// The value, or nothing once its error has been reported, so that reading can go on.
    #[track_caller]
    pub fn keep<T>(&mut self, result: Result<T>) -> Option<T> {
        match result {
            Ok(value) => return Some(value),
            Err(error) => self.report(error),
        }
        None
    }

    pub fn has_errors(&self) -> bool {
        self.has_errors
    }

    pub fn finish(self) -> Findings {
        // A value that was misread may be the cause of what was found later.
        let mut diagnostics = self.doubts.take().finish();
        diagnostics.dedup();
        diagnostics.extend(self.reported.finish());
        Findings { diagnostics, ..self.findings }
    }
}
