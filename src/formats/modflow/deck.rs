//! What every package's reader needs to know of the packages before it.

use super::lgr::Ties;
use super::parameters::Parameters;
use crate::formats::text::{ArrayValue, Input, Record, Result, Shape, TextFile, read_array};
use crate::model::{Aquifer, Cell, Change, Diagnostic, Field, Schedule, Severity, SourceLine, StressPeriod};

/// The fields of ten columns that most records have in a deck without FREE.
const TEN_COLUMNS: [usize; 9] = [10; 9];

pub(super) struct Deck<'a, 'source> {
    pub input: &'a mut Input<'source>,
    pub shape: Shape,
    pub layers: usize,
    pub periods: Vec<StressPeriod>,
    /// BAS6's FREE option.
    pub free: bool,
    pub parameters: Parameters,
    /// Where the packages save cell-by-cell flows.
    pub budget_units: Vec<i64>,
    /// Once it has been read.
    pub aquifer: Option<Aquifer>,
    pub ties: Ties,
}

impl Deck<'_, '_> {
    pub fn is_transient(&self) -> bool {
        is_transient(&self.periods)
    }

    /// A record that starts with `fields` fields of ten columns, unless the deck is FREE.
    pub fn record(&self, file: &TextFile, fields: usize, expected: &str) -> Result<Record> {
        let record = if self.free { file.record(expected) } else { file.line(expected) };
        Ok(self.in_deck_format(record?, fields))
    }

    pub fn in_deck_format(&self, record: Record, fields: usize) -> Record {
        if self.free { record } else { record.in_columns(&TEN_COLUMNS[..fields]) }
    }

    pub fn array<T: ArrayValue>(&mut self, file: &TextFile, what: &str) -> Result<Field<T>> {
        read_array(self.input, file, self.shape, what)
    }

    pub fn layer_array(&mut self, file: &TextFile, what: &str, layer: usize) -> Result<Field> {
        self.array(file, &format!("{what} of layer {}", layer + 1))
    }

    pub fn cell(&self, record: &mut Record) -> Result<Cell> {
        let layer = record.index("a layer", self.layers)?;
        self.cell_in(layer, record)
    }

    pub fn cell_in(&self, layer: usize, record: &mut Record) -> Result<Cell> {
        let (row, column) =
            (record.index("a row", self.shape.rows)?, record.index("a column", self.shape.columns)?);
        let place = row * self.shape.columns + column;
        if self.aquifer.as_ref().is_some_and(|aquifer| !aquifer.may_hold_water(layer, place)) {
            record.make_idle();
        }
        Ok(Cell::new(layer, row, column))
    }

    /// True while the aquifer is not known.
    pub fn may_hold_water(&self, cell: Cell) -> bool {
        let place = cell.row() * self.shape.columns + cell.column();
        self.aquifer.as_ref().is_none_or(|aquifer| aquifer.may_hold_water(cell.layer, place))
    }

    pub fn budget_unit(&mut self, record: &mut Record) -> Result<()> {
        self.budget_units.extend(record.optional_integer("the unit for cell-by-cell flows")?);
        Ok(())
    }

    pub fn note(&mut self, source: SourceLine, message: impl Into<String>) {
        self.input.report(Diagnostic::new(Severity::Note, message).at(source));
    }

    /// Accounts for `values` numbers that `file` is about to have stored.
    pub fn spend(&mut self, file: &TextFile, values: usize) -> Result<()> {
        self.input.spend(values).map_err(|error| error.at(file.source()))
    }
}

/// The fault in row `number` of `count`, as the end of the list if the line is too short to be any row.
pub(super) fn as_end_of_list(
    mut fault: Diagnostic,
    line: &Record,
    number: usize,
    count: usize,
) -> (Diagnostic, bool) {
    // What follows a list is a parameter's name, or a period's flags: up to three numbers and maybe a remark.
    // A mistyped row has four words or more, and starts with a layer and a row, which are above 0.
    let words: Vec<_> = line.text().split([' ', '\t', ',']).filter(|word| !word.is_empty()).take(4).collect();
    let is_flag = |word: &&str| word.parse::<i64>().is_ok_and(|number| number <= 0);
    let has_ended = line.leading_numbers(4) < 4 && (words.len() < 4 || words[..2].iter().any(is_flag));
    if has_ended {
        fault.message += &format!(
            "; this would be row {number} of {count}, so the list may have fewer rows than its count"
        );
    }
    (fault, has_ended)
}

pub(super) fn is_transient(periods: &[StressPeriod]) -> bool {
    periods.iter().any(|period| !period.steady)
}

/// Appends `value`, unless it holds already.
pub(super) fn push_change<T: PartialEq>(schedule: &mut Schedule<T>, from_period: usize, value: T) {
    if schedule.changes.last().is_none_or(|last| last.value != value) {
        schedule.changes.push(Change { from_period, value });
    }
}

/// Appends a list, unless it holds already. Before the first change, the empty list does.
pub(super) fn push_list<T: PartialEq>(schedule: &mut Schedule<Vec<T>>, from_period: usize, list: Vec<T>) {
    if !(schedule.is_empty() && list.is_empty()) {
        push_change(schedule, from_period, list);
    }
}

/// The list that starts to hold in `period`; nothing if the one before goes on.
pub(super) fn new_list<T>(schedule: &Schedule<Vec<T>>, period: usize) -> Option<&[T]> {
    let changes = schedule.changes.binary_search_by_key(&period, |change| change.from_period).is_ok();
    (changes || period == 0).then(|| schedule.list(period))
}

/// The last value of a record, which MODFLOW takes as 0 if the line ends before it.
pub(super) fn real_or_zero(record: &mut Record, what: &str) -> Result<f64> {
    if record.is_finished() { Ok(0.0) } else { record.real(what) }
}

/// Takes the NaN that a deck may give as its marker for inactive or dry cells. A project file cannot hold one.
pub(super) fn take_not_a_number(record: &mut Record) -> bool {
    record.take_keyword("NAN")
}

/// A flag or count at the end of a record, 0 if left out.
pub(super) fn integer_or_zero(record: &mut Record, what: &str) -> Result<i64> {
    Ok(record.optional_integer(what)?.unwrap_or(0))
}

/// A count that some writers make negative to mean none.
pub(super) fn count_or_zero(record: &mut Record, what: &str) -> Result<usize> {
    Ok(as_count(integer_or_zero(record, what)?))
}

pub(super) fn as_count(number: i64) -> usize {
    number.max(0).try_into().unwrap_or(usize::MAX)
}

/// The words that are left on a line, in capitals: options, and remarks.
pub(super) fn options(mut record: Record) -> Vec<String> {
    std::iter::from_fn(|| record.next_word()).map(|word| word.to_ascii_uppercase()).collect()
}

/// `record`, or the next one of `file` if it has no more values, as Fortran's list-directed input goes on.
pub(super) fn continued<'r>(record: &'r mut Record, file: &TextFile) -> &'r mut Record {
    if record.is_finished()
        && let Some(next) = file.next_record()
    {
        *record = next;
    }
    record
}
