//! What the readers of GWM's files share: the problem so far, and the values that they all hold.

use std::collections::{HashMap, HashSet};

use super::GridFiles;
use super::names::Names;
use crate::formats::text::{Input, Record, Result, TextFile};
use crate::model::{
    Cell, Diagnostic, FlowModel, Item, MAX_CELLS, MAX_LAYERS, MAX_PERIODS, Management, ReachId, Severity,
    SourceLine, Subject,
};

pub(super) struct Reader<'a, 'source> {
    pub input: &'a mut Input<'source>,
    pub grids: &'a [GridFiles<'a>],
    /// The grid whose file is being read.
    pub model: usize,
    /// Absent if it had errors.
    pub flow: Option<&'a FlowModel>,
    /// What has been read without an error.
    pub management: Management,
    pub names: Names,
    /// NFVAR and NEVAR, of all grids together.
    pub declared: [usize; 2],
    /// How many variables each grid has to give bounds for, and those that have theirs.
    pub to_bound: Vec<usize>,
    pub bounded: HashSet<Item>,
    /// DECVAR files that are read up to their binary variables, with NBVAR.
    pub unread_binaries: Vec<(TextFile, usize)>,
    /// Where each part of the problem was defined.
    pub origins: HashMap<Subject, SourceLine>,
    has_errors: bool,
}

impl<'a, 'source> Reader<'a, 'source> {
    pub fn new(
        input: &'a mut Input<'source>,
        grids: &'a [GridFiles<'a>],
        flow: Option<&'a FlowModel>,
    ) -> Self {
        let (management, names, declared, bounded, unread_binaries, origins) = Default::default();
        let to_bound = vec![0; grids.len()];
        Self {
            input,
            grids,
            model: 0,
            flow,
            management,
            names,
            declared,
            to_bound,
            bounded,
            unread_binaries,
            origins,
            has_errors: false,
        }
    }

    pub fn enter(&mut self, model: usize) {
        self.model = model;
        self.input.look_also_beside(self.grids[model].name_file.file.name());
    }

    /// The model that the present file's cells are in.
    pub fn grid(&self) -> Option<&'a FlowModel> {
        self.flow?.model(self.model)
    }

    pub fn note_stale_lines(&mut self, file: &TextFile) {
        if let Some(stale) = file.next_record().filter(|_| !self.has_errors) {
            let message = "the file's counts are met before this line, so it and any after it are not read";
            self.input.report(Diagnostic::new(Severity::Note, message).at(stale.source()));
        }
    }

    /// The value, or nothing once its error has been reported, so that reading can go on.
    #[track_caller]
    pub fn keep<T>(&mut self, result: Result<T>) -> Option<T> {
        self.has_errors |= result.is_err();
        self.input.keep(result)
    }

    /// Reads the first line's IPRN, and returns the rest of that line.
    pub fn header(&mut self, file: &TextFile, keyword: &str) -> Result<Record> {
        const WHAT: &str = "the print flag (IPRN)";
        let mut record = file.record(WHAT)?;
        let brief = &mut self.management.files.brief_echo;
        if record.count(WHAT, 1)? == 0 && !brief.iter().any(|known| known == keyword) {
            brief.push(keyword.to_owned());
        }
        Ok(record)
    }

    /// Reads `count` lines with `read`, going on after one that has an error.
    pub fn each_line(
        &mut self,
        file: &TextFile,
        count: usize,
        what: &str,
        mut read: impl FnMut(&mut Self, &mut Record) -> Result<()>,
    ) -> Result<()> {
        for number in 1..=count {
            let result = read(self, &mut file.counted(what, number, count)?);
            self.keep(result);
        }
        Ok(())
    }

    /// Notes that `item` was defined at the start of `record`.
    pub fn locate(&mut self, item: Item, record: &Record) {
        let source = SourceLine { span: None, ..record.source() };
        self.origins.insert(Subject::Item(item), source);
    }

    pub fn define(&mut self, name: &str, item: Item, record: &Record) {
        self.names.define(name, item);
        self.locate(item, record);
    }

    pub fn layer(&self, record: &mut Record) -> Result<usize> {
        record.index("a layer", self.grid().map_or(MAX_LAYERS, FlowModel::layers))
    }

    pub fn cell(&self, record: &mut Record) -> Result<Cell> {
        self.cell_in(self.layer(record)?, record)
    }

    pub fn cell_in(&self, layer: usize, record: &mut Record) -> Result<Cell> {
        let (rows, columns) =
            self.grid().map_or((MAX_CELLS, MAX_CELLS), |flow| (flow.grid.rows(), flow.grid.columns()));
        let cell = Cell::new(layer, record.index("a row", rows)?, record.index("a column", columns)?);
        Ok(Cell { model: self.model, ..cell })
    }

    pub fn reach(&self, record: &mut Record) -> Result<ReachId> {
        let (segment, reach) = (record.index("a segment", MAX_CELLS)?, record.index("a reach", MAX_CELLS)?);
        Ok(ReachId { model: self.model, segment, reach })
    }

    pub fn period_count(&self) -> usize {
        self.flow.map_or(MAX_PERIODS, |flow| flow.periods.len())
    }

    pub fn period(&self, record: &mut Record) -> Result<usize> {
        record.index("a stress period", self.period_count())
    }

    /// The last number of a line. GWM takes it to be 0 if it is left out.
    pub fn last_real(&mut self, record: &mut Record, what: &str) -> Result<f64> {
        if record.peek_word().is_some() {
            return record.real(what);
        }
        self.input.report(record.warning(format!("{what} should follow; as in GWM, it is taken to be 0")));
        Ok(0.0)
    }

    /// Validates the problem, and places each finding where its subject was defined.
    pub fn finish(self) -> Management {
        let found = self.flow.map(|flow| self.management.validate(flow)).unwrap_or_default();
        // Of a problem that was read in part, only what is wrong with those parts is sure.
        let is_sure = |found: &Diagnostic| !self.has_errors || found.is_error() && found.subject.is_some();
        for diagnostic in found.into_iter().filter(is_sure) {
            self.input.report_tallied(
                match diagnostic.subject.and_then(|subject| self.origins.get(&subject)) {
                    Some(origin) => diagnostic.at(origin.clone()),
                    None => diagnostic,
                },
            );
        }
        self.management
    }
}

/// A line of counts. Later releases added counts at the end, so all but the first may be left out.
pub(super) fn counts<const N: usize>(file: &TextFile, whats: [&str; N], most: usize) -> Result<[usize; N]> {
    let mut record = file.record(&format!("the number of {}", whats[0]))?;
    let mut found = [0; N];
    for (place, what) in whats.iter().enumerate() {
        if place == 0 || record.has_number() {
            found[place] = record.count(&format!("the number of {what}"), most)?;
        }
    }
    Ok(found)
}

/// The value of the keyword that comes next, in any case.
pub(super) fn keyword<T: Copy>(record: &mut Record, what: &str, choices: &[(&str, T)]) -> Result<T> {
    let word = record.next_word().unwrap_or_default();
    let chosen = choices.iter().find(|(keyword, _)| keyword.eq_ignore_ascii_case(&word));
    chosen.map(|&(_, value)| value).ok_or_else(|| expected_keyword(record, what, choices))
}

/// The value of the keyword that the next word starts with, as `Withdrawal` starts with W: GWM reads no
/// more of these words.
pub(super) fn initials<T: Copy>(record: &mut Record, what: &str, choices: &[(&str, T)]) -> Result<T> {
    let word = record.next_word().unwrap_or_default().to_ascii_uppercase();
    let chosen = choices.iter().find(|(keyword, _)| word.starts_with(keyword));
    chosen.map(|&(_, value)| value).ok_or_else(|| expected_keyword(record, what, choices))
}

fn expected_keyword<T>(record: &Record, what: &str, choices: &[(&str, T)]) -> Diagnostic {
    let keywords: Vec<_> = choices.iter().map(|&(keyword, _)| keyword).collect();
    record.expected(&format!("{what} ({})", keywords.join(" or ")))
}
