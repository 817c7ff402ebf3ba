//! What the packages that list cells have in common: their heading, lists, parameters and periods.

use super::deck::{Deck, as_count, as_end_of_list, count_or_zero, new_list, options, push_list};
use super::definitions::{Definitions, RowLines};
use super::package_file::PackageFile;
use super::parameters::{self, Activation, Defined};
use super::writing::{Writing, budget_unit, joined, numbers};
use crate::formats::text::{Record, Result, TextFile};
use crate::model::{Listed, OfKind, Scalable, Schedule};

/// MODFLOW ignores any more.
const MOST_AUXILIARIES: usize = 20;

/// One line of a list.
pub(super) trait Row: Scalable + Clone + PartialEq {
    const FILE_TYPE: &'static str;
    const HEADING: Heading = Heading::Usual;

    /// How many numbers come before the auxiliary ones.
    fn fields(options: &Options) -> usize;

    fn read(deck: &Deck, record: &mut Record, options: &Options) -> Result<Self>;

    /// Applies SFAC, or a parameter's value.
    fn scale(&mut self, factor: f64) {
        self.set(self.row().factors.map(|value| value * factor));
    }

    /// The options under which `rows` can be written.
    fn options<'a>(_rows: impl Iterator<Item = &'a Self>) -> Options
    where
        Self: 'a,
    {
        Options::default()
    }

    fn write(&self, options: &Options) -> String;
}

/// What follows the greatest number of rows in a package's first record.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Heading {
    /// The unit for cell-by-cell flows.
    Usual,
    WithoutUnit,
    /// That unit, and the counts that other packages have on a PARAMETER line.
    WithParameters,
}

#[derive(Default)]
pub(super) struct Options {
    /// The names of the auxiliary columns.
    pub auxiliary: Vec<String>,
    pub return_flow: bool,
}

impl Options {
    pub fn read(record: Record) -> Self {
        let words = options(record);
        let named = words.windows(2).filter(|pair| pair[0] == "AUX" || pair[0] == "AUXILIARY");
        Self {
            auxiliary: named.take(MOST_AUXILIARIES).map(|pair| pair[1].clone()).collect(),
            return_flow: words.iter().any(|word| word == "RETURNFLOW"),
        }
    }

    fn text(&self) -> String {
        let auxiliary = self.auxiliary.iter().map(|name| format!("AUX {name}"));
        joined(auxiliary.chain(self.return_flow.then(|| "RETURNFLOW".into())))
    }
}

impl<T: Row> PackageFile for Listed<T>
where
    Self: OfKind,
{
    const FILE_TYPES: &'static [&'static str] = &[T::FILE_TYPE];

    fn read(deck: &mut Deck, _file_type: &str, file: &TextFile) -> Result<Option<Self>> {
        read_package(deck, file).map(Some)
    }

    fn write(&self, model: &Writing, _unit: i64) -> Result<Option<(&'static str, String)>> {
        Ok(write_package(model, self).map(|text| (T::FILE_TYPE, text)))
    }
}

fn read_package<T: Row>(deck: &mut Deck, file: &TextFile) -> Result<Schedule<Vec<T>>> {
    let (parameter_count, options) = read_heading(deck, file, T::HEADING)?;
    let parameters = define(deck, file, parameter_count, &options)?;
    let mut schedule = Schedule::default();
    let (mut own_rows, mut was_active) = (Vec::new(), Vec::new());
    for period in 0..deck.periods.len() {
        let what = format!("the number of rows in stress period {} (ITMP)", period + 1);
        let mut record = deck.record(file, 1 + usize::from(!parameters.is_empty()), &what)?;
        let count = record.integer(&what)?;
        if period > 0 && !own_rows.is_empty() && record.leading_numbers(4) == 4 && count > 0 {
            deck.input.report(record.warning(format!(
                "this is read as {what}, and looks like a row: the list before it may have more rows than its count"
            )));
        }
        let in_use = if parameters.is_empty() {
            0
        } else {
            count_or_zero(&mut record, "the number of parameters (NP)")?
        };
        if count >= 0 {
            own_rows = read_rows(deck, file, as_count(count), &options)?;
        }
        let active = parameters.read_active(file, in_use)?;
        if count >= 0 || active != was_active {
            let rows = with_parameters(deck, &parameters, &active, period, own_rows.clone());
            deck.spend(file, rows.len() * T::fields(&options))?;
            push_list(&mut schedule, period, rows);
        }
        was_active = active;
    }
    Ok(schedule)
}

fn read_heading(deck: &mut Deck, file: &TextFile, heading: Heading) -> Result<(usize, Options)> {
    let mut parameter_count = parameters::read_declaration(file)?;
    let fields = match heading {
        Heading::Usual => 2,
        Heading::WithoutUnit => 1,
        Heading::WithParameters => 4,
    };
    let what = "the greatest number of rows in a stress period";
    let mut record = deck.record(file, fields, what)?;
    record.integer(what)?;
    if heading != Heading::WithoutUnit {
        deck.budget_unit(&mut record)?;
    }
    if heading == Heading::WithParameters {
        parameter_count = count_or_zero(&mut record, "the number of parameters")?;
    }
    Ok((parameter_count, Options::read(record)))
}

pub(super) fn define<T: Row>(
    deck: &mut Deck,
    file: &TextFile,
    count: usize,
    options: &Options,
) -> Result<Defined<T>> {
    parameters::define(deck, file, count, &[T::KIND], |deck, rows| read_rows(deck, file, rows, options))
}

/// `rows`, and after them those of the parameters that are in use from `period` on.
pub(super) fn with_parameters<T: Row>(
    deck: &mut Deck,
    parameters: &Defined<T>,
    active: &[Activation],
    period: usize,
    mut rows: Vec<T>,
) -> Vec<T> {
    rows.extend(scaled(parameters.terms(active), T::scale));
    let members = parameters.members(active).map(|(index, member)| (index, member.row()));
    deck.parameters.keep_rows(parameters, period, members, rows.iter().map(|entry| entry.row().cell));
    rows
}

/// The members of parameters, each times its parameter's value.
pub(super) fn scaled<T: Clone>(terms: Vec<(f64, &T)>, scale: fn(&mut T, f64)) -> impl Iterator<Item = T> {
    terms.into_iter().map(move |(value, member)| {
        let mut member = member.clone();
        scale(&mut member, value);
        member
    })
}

/// Reads a list from `file`, or from the file that its first line names. Bad rows are reported and left out.
pub(super) fn read_rows<T: Row>(
    deck: &mut Deck,
    file: &TextFile,
    count: usize,
    options: &Options,
) -> Result<Vec<T>> {
    let Some(mut first) = file.peek_record().filter(|_| count > 0) else {
        return read_rows_here(deck, file, count, options);
    };
    let elsewhere = if first.take_keyword("EXTERNAL") {
        first.integer("a unit number").and_then(|unit| deck.input.unit(unit, &first))
    } else if first.take_keyword("OPEN/CLOSE") {
        open_list(deck, first, T::fields(options) + options.auxiliary.len())
    } else {
        return read_rows_here(deck, file, count, options);
    };
    file.next_record();
    let rows = elsewhere.and_then(|data| read_rows_here(deck, &data, count, options));
    Ok(deck.input.keep(rows).unwrap_or_default())
}

/// Opens the file of an OPEN/CLOSE line. A binary list, of single-precision numbers, is turned into text.
fn open_list(deck: &mut Deck, mut record: Record, columns: usize) -> Result<TextFile> {
    let path = deck.input.find(&record.word("a file name")?, &record.source())?;
    if !record.take_keyword("(BINARY)") {
        return deck.input.open_path(&path);
    }
    let bytes = deck.input.read(&path)?;
    let values: Vec<f64> =
        bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes).into()).collect();
    let lines: String = values.chunks(columns).map(|row| numbers(row).replace(' ', "\t") + "\n").collect();
    Ok(TextFile::new(path, lines))
}

fn read_rows_here<T: Row>(
    deck: &mut Deck,
    file: &TextFile,
    count: usize,
    options: &Options,
) -> Result<Vec<T>> {
    let mut factor = 1.0;
    if count > 0
        && let Some(mut first) = file.peek_record()
        && first.take_keyword("SFAC")
    {
        factor = first.real("the list's scale factor (SFAC)")?;
        file.next_record();
    }
    let mut rows = Vec::new();
    for number in 1..=count {
        let mut record = deck.in_deck_format(file.counted("row", number, count)?, T::fields(options));
        match T::read(deck, &mut record, options)
            .map_err(|fault| as_end_of_list(fault, &record, number, count))
        {
            Ok(row) => rows.push(row),
            Err((fault, true)) => return Err(fault),
            Err((fault, false)) => deck.input.report(fault),
        }
    }
    rows.iter_mut().for_each(|row| row.scale(factor));
    Ok(rows)
}

pub(super) fn lines<T: Row>(model: &Writing, schedule: &Listed<T>, options: &Options) -> RowLines {
    let line = |(entry, &values): (&T, &[f64; 2])| {
        let mut entry = entry.clone();
        entry.set(values);
        entry.write(options)
    };
    let rows = |list: &[T]| list.iter().map(T::row).collect();
    Definitions::of_rows(model, T::KIND, schedule, rows, |list, values| {
        list.iter().zip(values).map(line).collect()
    })
}

fn write_package<T: Row>(model: &Writing, schedule: &Schedule<Vec<T>>) -> Option<String> {
    let most = schedule.values().map(Vec::len).max().filter(|&most| most > 0)?;
    let options = T::options(schedule.values().flatten());
    let RowLines { definitions, plain, .. } = lines(model, schedule, &options);
    let mut out =
        if T::HEADING == Heading::WithParameters { String::new() } else { definitions.declaration() };
    let counts = joined([definitions.count(), definitions.members()]);
    match T::HEADING {
        Heading::Usual => put!(out, "{most} {} {}", budget_unit(model), options.text()),
        Heading::WithoutUnit => put!(out, "{most} {}", options.text()),
        Heading::WithParameters => put!(out, "{most} {} {counts} {}", budget_unit(model), options.text()),
    }
    out += &definitions.text(model);
    for period in 0..model.periods.len() {
        let rows = new_list(&plain, period);
        let count = rows.map_or(-1, |rows| rows.len() as i64);
        put!(out, "{count} {}  stress period {}", definitions.count_in(period), period + 1);
        rows.unwrap_or_default().iter().for_each(|row| put!(out, "{row}"));
        out += &definitions.names_in(model, period);
    }
    Some(out)
}
