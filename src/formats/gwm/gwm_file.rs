//! The GWM file, which lists the other files of a management problem.

use super::{PARTS, Part, soln};
use crate::formats::modflow::NameFile;
use crate::formats::text::{Input, Record, Result, TextFile, base_name};

/// The report, and GWM-VI's additions. Its DIS is the name file's too, and its CONTROL only says how to run
/// MODFLOW.
const OTHER_KEYWORDS: [&str; 4] = ["OUT", "NAM", "DIS", "CONTROL"];

pub struct GwmFile {
    file: TextFile,
    entries: Vec<Entry>,
}

struct Entry {
    keyword: &'static str,
    path: String,
    record: Record,
}

impl Entry {
    fn read(mut record: Record) -> Result<Self> {
        let mut keywords = PARTS.iter().map(|part| part.keyword).chain(OTHER_KEYWORDS);
        let Some(keyword) = keywords.find(|keyword| record.take_keyword(keyword)) else {
            record.next_word();
            return Err(
                record.expected("OUT, DECVAR, STAVAR, OBJFNC, VARCON, SUMCON, HEDCON, STRMCON, SOLN or NAM")
            );
        };
        Ok(Self { keyword, path: record.word(&format!("the name of the {keyword} file"))?, record })
    }

    fn open(&self, input: &mut Input) -> Result<TextFile> {
        // GWM wants quotes around a name with spaces; people leave them out.
        let spaced = format!("{} {}", self.path, self.record.rest().split(" #").next().unwrap_or_default());
        let is_spaced = input.locate(&self.path).is_none() && input.locate(spaced.trim_end()).is_some();
        input.open(if is_spaced { spaced.trim_end() } else { &self.path }, &self.record.source())
    }
}

/// If `file` is a GWM file, the name file that it names, if any.
pub fn sniff(file: &TextFile) -> Option<Option<String>> {
    let records = std::iter::from_fn(|| file.next_record()).take(50);
    let entries: Vec<_> = records.filter_map(|record| Entry::read(record).ok()).collect();
    let path =
        |keyword| entries.iter().find(|entry| entry.keyword == keyword).map(|entry| entry.path.clone());
    path("DECVAR").and(path("SOLN").or(path("OBJFNC"))).map(|_| path("NAM"))
}

impl GwmFile {
    pub fn read(input: &mut Input, file: TextFile) -> Self {
        let mut entries: Vec<Entry> = Vec::new();
        while let Some(record) = file.next_record() {
            let Some(entry) = input.keep(Entry::read(record)) else { continue };
            if let Some(earlier) = entries.iter().position(|earlier| earlier.keyword == entry.keyword) {
                input.report(match entry.keyword {
                    "NAM" => entry.record.error("NAM is given twice, and GWM-VI runs one model: for refined grids (LGR), list their name files in an LGR control file, and open that"),
                    keyword => {
                        entry.record.warning(format!("{keyword} is given twice: as in GWM, the last is used"))
                    }
                });
                entries.remove(earlier);
            }
            entries.push(entry);
        }
        Self { file, entries }
    }

    fn entry(&self, keyword: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.keyword == keyword)
    }

    pub fn open_name_file(&self, input: &mut Input) -> Result<TextFile> {
        let unnamed =
            || self.file.error("this GWM file has no NAM line: open the name file that lists it instead");
        self.entry("NAM").ok_or_else(unnamed)?.open(input)
    }

    pub(super) fn lists(&self, part: &Part) -> bool {
        self.entry(part.keyword).is_some()
    }

    /// For a child's file, in which a part of the whole problem has no place.
    pub(super) fn pass_over(&self, input: &mut Input, part: &Part) -> Result<()> {
        let Some(Entry { keyword, record, .. }) = self.entry(part.keyword) else { return Ok(()) };
        if *keyword != soln::PART.keyword {
            return Err(
                record.error(format!("only the parent's GWM file may have a {keyword} line: move it there"))
            );
        }
        input.report(record.warning("as in GWM, a child's SOLN is not read: the parent's holds"));
        Ok(())
    }

    pub(super) fn open(&self, input: &mut Input, part: &Part, is_required: bool) -> Result<Option<TextFile>> {
        match self.entry(part.keyword) {
            None if is_required => Err(self
                .file
                .error(format!("expected a {} line, which every problem needs; found none", part.keyword))),
            entry => entry.map(|entry| entry.open(input)).transpose(),
        }
    }

    /// GWM-2005 writes its report to OUT, and GWM-2000 to the name file's GLOBAL.
    pub(super) fn report_name(&self, name_file: &NameFile) -> Option<String> {
        let path =
            self.entry("OUT").map(|entry| &entry.path).or(name_file.entry("GLOBAL").map(|entry| &entry.path));
        path.map(|path| base_name(path).to_owned())
    }

    /// The comments that the file starts with.
    pub fn description(&self) -> String {
        let comments = self.file.text().lines().map_while(|line| line.strip_prefix('#'));
        let prose = comments.filter(|comment| !is_entry(comment));
        prose.map(str::trim).collect::<Vec<_>>().join("\n").trim().to_owned()
    }
}

/// Whether a comment is only an entry that has been turned off.
fn is_entry(comment: &str) -> bool {
    let entry = TextFile::new("", comment).next_record().and_then(|record| Entry::read(record).ok());
    entry.is_some_and(|entry| entry.record.rest().is_empty())
}

pub(super) fn write(description: &str, entries: &[(&str, String)]) -> String {
    let comments = description.lines().map(|line| format!("# {}\n", line.replace(char::is_control, " ")));
    comments.chain(entries.iter().map(|(keyword, name)| format!("{keyword:<8} {name}\n"))).collect()
}
