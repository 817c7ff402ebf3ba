//! Blocks from spreadsheets into the Schedule, whichever way round they are.

use gwm::model::{Date, RateUnit};

use super::pasted::{is_blank, split};
use super::schedule::is_no_bound;
use super::{Block, Row};
use crate::editor::Editor;
use crate::editor::parse::{self, Domain};
use crate::wording::{self, Unit};

/// Whether a cell could be a bound, and so is no name or heading.
fn is_value(text: &str) -> bool {
    let number = RateUnit::split_off(text).map_or(text, |(number, _)| number);
    is_no_bound(text) || parse::number(&number.replace(',', ""), Domain::Any).is_ok()
}

fn transposed(lines: &[Vec<String>]) -> Vec<Vec<String>> {
    let width = lines.iter().map(Vec::len).max().unwrap_or(0);
    (0..width)
        .map(|column| lines.iter().map(|line| line.get(column).cloned().unwrap_or_default()).collect())
        .collect()
}

/// Without its unit.
fn bare(heading: &str) -> &str {
    heading.split(['(', '[']).next().unwrap_or_default().trim()
}

impl Editor {
    /// The column that a heading names: as the table does, or by a date within the period.
    fn column_headed(&self, heading: &str) -> Option<usize> {
        let (heading, calendar) = (bare(heading), &self.timetable().calendar);
        if let Some(time) = Date::parse(heading).and_then(|date| calendar.time(date)) {
            let periods = 0..self.project.flow.periods.len();
            return periods
                .into_iter()
                .find(|&period| calendar.times(period).contains(&(time + 1e-7)))
                .map(|period| period + 1);
        }
        (1..self.schedule_width()).find(|&column| {
            self.schedule_heading(column)[0].eq_ignore_ascii_case(heading)
                || column <= self.project.flow.periods.len()
                    && heading.eq_ignore_ascii_case(&format!("period {column}"))
        })
    }

    /// Names and headings, where the block has them, say where its cells go; otherwise they start at `target`.
    pub(super) fn paste_in_schedule(&mut self, target: &Block, text: &str) {
        let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']);
        let has_words = text.lines().nth(1).is_some()
            && text.starts_with(|first: char| first.is_alphabetic() || first == ',');
        let delimiter =
            ['\t', ';'].into_iter().find(|&mark| text.contains(mark)).or(has_words.then_some(','));
        let mut lines = split(text.lines(), delimiter.unwrap_or('\t') as u8);
        let (rows, rate) = (self.schedule_rows(), Unit::rate(&self.project).symbol);
        let names: Vec<String> = rows.iter().map(|&row| self.schedule_view(row, 0).text).collect();
        let row_named = |name: &str| names.iter().position(|known| known.eq_ignore_ascii_case(bare(name)));
        let Some(top) = lines.first().filter(|_| !rows.is_empty()) else { return };
        if let ([only], 1) = (&top[..], lines.len()) {
            return self.fill_schedule("Paste", target, std::slice::from_ref(only));
        }
        // Periods may run down: under the wells' names, or as a list of demands, perhaps beside their dates.
        let is_named_down = lines.iter().any(|line| row_named(&line[0]).is_some()) && top.len() > 1;
        let is_named_across =
            top.iter().skip(usize::from(top.len() > 1)).any(|name| row_named(name).is_some());
        let is_list = lines.iter().all(|line| line.len() == 1 || line.len() == 2 && !is_value(&line[0]));
        if is_named_across || !is_named_down && is_list && target.rows.start == 0 && lines.len() > 1 {
            lines = transposed(&lines);
        }
        let has_headings = lines.len() > 1
            && (lines[0].iter().skip(1).any(|text| !is_value(text))
                || row_named(&lines[0][0]).is_none() && row_named(&lines[1][0]).is_some() && is_named_across);
        let headings = if has_headings { lines.remove(0) } else { Vec::new() };
        let has_names = lines.iter().any(|line| !is_value(&line[0]));
        let by_name = has_names && (lines.len() > 1 || row_named(&lines[0][0]).is_some());
        let (skipped, mut remarks) = (usize::from(has_names), Vec::new());
        let mut columns: Vec<Option<usize>> =
            headings.iter().skip(skipped).map(|text| self.column_headed(text)).collect();
        let mut left_out: Vec<&str> = Vec::new();
        if columns.iter().any(Option::is_some) {
            let unknown = headings.iter().skip(skipped).zip(&columns).filter(|(_, column)| column.is_none());
            left_out
                .extend(unknown.map(|(heading, _)| heading.as_str()).filter(|heading| !heading.is_empty()));
        } else {
            if has_headings {
                remarks
                    .push("The headings name no period here, so the cells were taken in order.".to_owned());
            }
            columns = (target.columns.start.max(1)..self.schedule_width()).map(Some).collect();
        }
        // A unit in a heading or beside a name is that of the numbers under or after it.
        let unit_in = |label: &String| {
            label.ends_with([')', ']']).then(|| RateUnit::split_off(label)?.1.symbol()).flatten()
        };
        for line in &mut lines {
            let own = line.first().filter(|_| has_names).and_then(unit_in);
            for (place, text) in
                line.iter_mut().enumerate().filter(|(_, text)| parse::number(text, Domain::Any).is_ok())
            {
                let is_rate = columns.get(place.wrapping_sub(skipped)).copied().flatten()
                    <= Some(self.project.flow.periods.len());
                if let Some(unit) =
                    own.or(headings.get(place).and_then(unit_in)).filter(|&unit| is_rate && unit != rate)
                {
                    *text += &format!(" {unit}");
                }
            }
        }
        let (mut cells, mut has_excess) = (Vec::<(Row, usize, &str)>::new(), false);
        for (place, line) in lines.iter().enumerate() {
            let place = if by_name { row_named(&line[0]) } else { Some(target.rows.start + place) };
            let Some(&row) = place.and_then(|place| rows.get(place)) else {
                left_out.extend(Some(line[0].as_str()).filter(|name| by_name && !name.is_empty()));
                has_excess |= !by_name && !is_blank(line);
                continue;
            };
            has_excess |= !is_blank(line.get(skipped + columns.len()..).unwrap_or_default());
            cells.extend(
                columns
                    .iter()
                    .zip(&line[skipped..])
                    .filter_map(|(column, text)| Some((row, (*column)?, text.as_str()))),
            );
        }
        if !left_out.is_empty() {
            remarks.push(format!("Left out, with no row or column here: {}.", wording::list(&left_out, 10)));
        }
        remarks.extend(has_excess.then(|| "Cells beyond the last row or column were left out.".to_owned()));
        self.enter_in_schedule("Paste", &cells, &remarks);
    }

    /// Gives each row of `target` the `texts`, or each of its cells the only one.
    pub(super) fn fill_schedule(&mut self, label: &str, target: &Block, texts: &[String]) {
        let mut cells = Vec::new();
        for &row in self.schedule_rows().get(target.rows.clone()).unwrap_or_default() {
            cells.extend(
                target
                    .columns
                    .clone()
                    .zip(texts.iter().cycle())
                    .map(|(column, text)| (row, column, text.as_str())),
            );
        }
        self.enter_in_schedule(label, &cells, &[]);
    }
}
