//! The name file, which lists a deck's files with their types and unit numbers.

use crate::formats::text::{Input, Record, Result, TextFile, base_name};
use crate::model::SourceLine;

/// Starts the comment that lists a kept file.
pub(super) const KEPT_MARK: &str = "#KEPT";

pub struct NameFile {
    pub file: TextFile,
    pub entries: Vec<NameEntry>,
    /// Files that an export of ours kept without putting them to use.
    pub(super) kept: Vec<NameEntry>,
}

#[derive(Clone)]
pub struct NameEntry {
    /// In capitals.
    pub file_type: String,
    pub unit: i64,
    /// As written.
    pub path: String,
    /// The line, at its path.
    pub record: Record,
}

impl NameEntry {
    pub fn source(&self) -> SourceLine {
        self.record.source()
    }

    /// Opens the file on its unit, which its own arrays may refer to.
    pub(super) fn open(&self, input: &mut Input) -> Result<TextFile> {
        input.declare_unit(self.unit, &self.path, self.source());
        input.unit(self.unit, &self.record)
    }

    fn read(input: &Input, mut record: Record) -> Result<Self> {
        let file_type = record.word("a file type")?.to_ascii_uppercase();
        let unit = record.integer(&format!("the unit number of {file_type}"))?;
        let rest = without_status(record.rest()).to_owned();
        let mut path = record.word(&format!("the name of the {file_type} file"))?;
        // MODFLOW wants quotes around a name with spaces; some writers leave them out.
        if rest != path
            && rest.starts_with(&path)
            && input.locate(&path).is_none()
            && input.locate(&rest).is_some()
        {
            path = rest;
        }
        Ok(Self { file_type, unit, path, record })
    }
}

fn without_status(text: &str) -> &str {
    match text.rsplit_once([' ', '\t']) {
        Some((path, last)) if ["OLD", "REPLACE", "UNKNOWN"].contains(&&*last.to_ascii_uppercase()) => {
            path.trim_end()
        }
        _ => text,
    }
}

impl NameFile {
    /// Reads the entries and declares their units to `input`, which also gets the errors.
    pub fn read(input: &mut Input, file: TextFile) -> Self {
        let mut names = Self { file, entries: Vec::new(), kept: Vec::new() };
        if is_modflow_6(&names.file) {
            input.report(names.file.error(
                "MODFLOW 6 input is not supported: write the model for MODFLOW-2005, \
                 as FloPy and ModelMuse can",
            ));
            return names;
        }
        let mut units = std::collections::HashSet::new();
        while let Some(mut record) = names.file.next_line() {
            if record.is_finished() {
                if record.field(KEPT_MARK.len()) == KEPT_MARK {
                    names.kept.extend(NameEntry::read(input, record).ok());
                }
                continue;
            }
            let entry = NameEntry::read(input, record);
            let Some(entry) = input.keep(entry) else { continue };
            if units.insert(entry.unit) {
                input.declare_unit(entry.unit, &entry.path, entry.source());
            } else if entry.unit != 0 {
                input.report(
                    entry.record.warning(format!("unit {} is given to an earlier file too", entry.unit)),
                );
            }
            names.entries.push(entry);
        }
        names
    }

    /// The first entry of a type, which is given in capitals.
    pub fn entry(&self, file_type: &str) -> Option<&NameEntry> {
        self.entries.iter().find(|entry| entry.file_type == file_type)
    }

    /// The base name of the output on `unit`.
    pub(super) fn output_name(&self, unit: i64) -> Option<String> {
        let entry = self.unit(unit).filter(|entry| unit > 0 && entry.file_type.starts_with("DATA"))?;
        Some(base_name(&entry.path).into())
    }

    pub fn unit(&self, unit: i64) -> Option<&NameEntry> {
        self.entries.iter().find(|entry| entry.unit == unit)
    }
}

/// Whether `text` is a name file, of any MODFLOW. Its first few thousand bytes are enough.
pub fn is_name_file(text: &str) -> bool {
    let file = TextFile::new("", text);
    let lists_package = |mut record: Record| {
        ["LIST", "BAS6", "BAS", "DIS", "DISU"].iter().any(|file_type| record.take_keyword(file_type))
            && record.integer("").is_ok()
            && record.next_word().is_some()
    };
    let starts_with_entry = file.peek_record().is_some_and(|record| !record.has_number());
    is_modflow_6(&file)
        || starts_with_entry && std::iter::from_fn(|| file.next_record()).take(200).any(lists_package)
}

fn is_modflow_6(file: &TextFile) -> bool {
    let opens_block = |line: &str| {
        let words: Vec<_> = line.split_whitespace().take(2).map(str::to_ascii_uppercase).collect();
        words == ["BEGIN", "PACKAGES"] || words == ["BEGIN", "MODELS"]
    };
    file.text().lines().take(200).any(opens_block)
}
