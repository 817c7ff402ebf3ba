//! Reads a round's bids as they come from a spreadsheet, a form or a chat.

use super::{Market, Well};
use crate::editor::parse::{self, Domain};
use crate::wording::{self, amount};

/// A heading that starts with one of these is that of the bids.
const BID_HEADINGS: [&str; 3] = ["bid", "rate", "pump"];
const NAME_HEADINGS: [&str; 4] = ["name", "well", "owner", "farm"];
/// A line is cut into a name and a bid at one of its first so many gaps.
const MOST_WORDS: usize = 20;

#[derive(Debug, Default, PartialEq)]
pub struct Bids {
    /// Each well's place in the basin, and its rate.
    pub rates: Vec<(usize, f64)>,
    /// A sentence for each that could not be read, with its place.
    pub faults: Vec<String>,
}

/// One bid, with or without its unit.
pub fn read_bid(text: &str, well: &Well, unit: &str) -> Result<f64, String> {
    let text = text.trim();
    let bare = [unit, &unit.replace('³', "3")].into_iter().find_map(|unit| text.strip_suffix(unit));
    match parse::number(bare.unwrap_or(text), Domain::NotNegative)? {
        rate if rate > well.maximum => {
            Err(format!("{} can pump {} at most.", well.name, amount(well.maximum, unit)))
        }
        rate => Ok(rate),
    }
}

/// Takes a line for each bid, with the name of the well or its owner; or a row of names above a row of bids; or
/// bare numbers in the order of the wells. `unit` is that of a rate.
pub fn read_bids(text: &str, market: &Market, unit: &str) -> Bids {
    let mut reader = Reader {
        market,
        unit,
        has_decimal_commas: !text.contains('\t') && text.contains(';'),
        lines: Vec::new(),
        bids: Bids::default(),
    };
    let lines: Vec<(usize, Vec<String>)> = (1..)
        .zip(text.trim_start_matches('\u{feff}').lines())
        .map(|(number, line)| (number, reader.cells(line)))
        .filter(|(_, cells)| cells.iter().any(|cell| !cell.is_empty()))
        .collect();
    let Some(((_, first), rest)) = lines.split_first() else { return reader.bids };
    let mut named: Vec<usize> = first.iter().filter_map(|cell| reader.well(cell)?.ok()).collect();
    named.dedup();
    let has_number = first.iter().any(|cell| is_numeric(cell) && reader.well(cell).is_none());
    let heading = |words: &[&str]| {
        first.iter().position(|cell| words.iter().any(|word| cell.to_lowercase().starts_with(word)))
    };
    if named.len() > 1 && !has_number {
        reader.read_columns(first, rest);
    } else if lines.iter().flat_map(|line| &line.1).all(|cell| reader.well(cell).is_none())
        && is_numeric(&first[0])
    {
        reader.read_in_order(&lines);
    } else if named.is_empty() && !has_number && heading(&BID_HEADINGS).or(heading(&NAME_HEADINGS)).is_some()
    {
        rest.iter().for_each(|(line, cells)| {
            reader.read_line(*line, cells, heading(&BID_HEADINGS).filter(|_| first.len() > 2))
        });
    } else {
        lines.iter().for_each(|(line, cells)| reader.read_line(*line, cells, None));
    }
    reader.bids
}

fn is_numeric(cell: &str) -> bool {
    cell.starts_with(|letter: char| letter.is_ascii_digit() || "+-−.".contains(letter))
}

fn split(line: &str, delimiter: u8) -> Vec<String> {
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).delimiter(delimiter).from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    record.iter().map(|cell| cell.trim().to_owned()).collect()
}

struct Reader<'a> {
    market: &'a Market,
    unit: &'a str,
    /// Where semicolons separate the cells, `1,200` may be either of two numbers.
    has_decimal_commas: bool,
    /// The line of each of the bids so far.
    lines: Vec<usize>,
    bids: Bids,
}

impl Reader<'_> {
    fn cells(&self, line: &str) -> Vec<String> {
        if let Some(delimiter) =
            [b'\t', b';'].into_iter().find(|&delimiter| line.contains(char::from(delimiter)))
        {
            return split(line, delimiter);
        }
        // As people write: `Alder: 1,200`.
        let is_gap = |letter: char| letter.is_whitespace() || ",:=".contains(letter);
        let cuts = line.char_indices().filter(|&(_, letter)| is_gap(letter)).map(|(at, _)| line.split_at(at));
        let cuts =
            cuts.map(|(name, bid)| [name.trim(), bid.trim_start_matches(is_gap).trim_end()]).take(MOST_WORDS);
        let is_bid = |text: &str| is_numeric(text) && !text.split(',').any(|cell| self.well(cell).is_some());
        let is_name = |text: &str| !text.is_empty() && !is_numeric(text) && !text.contains([',', '"']);
        let cuts: Vec<_> = cuts.filter(|[name, bid]| is_name(name) && is_bid(bid)).collect();
        if let Some(cut) = cuts.iter().rfind(|[name, _]| self.well(name).is_some()).or(cuts.first()) {
            return cut.map(str::to_owned).to_vec();
        }
        // `100 200 300` is three bids if there are three wells, and otherwise one number.
        let (cells, count) = (split(line, b','), self.market.basin.wells.len());
        let words: Vec<String> = line.split_whitespace().map(str::to_owned).collect();
        let are_numbers = words.iter().all(|word| parse::number(word, Domain::Any).is_ok());
        if are_numbers && words.len() == count {
            words
        } else if cells.len() != count && parse::number(line, Domain::Any).is_ok() {
            vec![line.trim().to_owned()]
        } else if are_numbers && cells.len() == 1 {
            words
        } else {
            cells
        }
    }

    /// The well that a cell names, by its own name or by its owner's.
    fn well(&self, cell: &str) -> Option<Result<usize, String>> {
        let (market, typed) = (self.market, cell.trim().to_lowercase());
        let wells = || market.basin.wells.iter();
        let by_name = wells()
            .position(|well| well.name == cell)
            .or_else(|| wells().position(|well| well.name.to_lowercase() == typed));
        if let Some(well) = by_name {
            return Some(Ok(well));
        }
        let owner = market.owners.iter().position(|owner| owner.to_lowercase() == typed)?;
        let owned: Vec<usize> =
            (0..market.owner_of.len()).filter(|&well| market.owner_of[well] == owner).collect();
        Some(match owned[..] {
            [only] => Ok(only),
            _ => Err(format!("{cell} has {}. Name the well.", wording::count(owned.len(), "well"))),
        })
    }

    fn fault(&mut self, line: usize, why: impl AsRef<str>) {
        self.bids.faults.push(format!("Line {line}: {}", why.as_ref()));
    }

    fn take(&mut self, line: usize, well: usize, text: &str) {
        let own = &self.market.basin.wells[well];
        let earlier = self.bids.rates.iter().position(|bid| bid.0 == well).map(|place| self.lines[place]);
        match (earlier, read_bid(text, own, self.unit)) {
            (Some(earlier), _) => {
                self.fault(line, format!("{} has bid already, on line {earlier}.", own.name))
            }
            _ if self.has_decimal_commas && text.contains(',') => {
                self.fault(
                    line,
                    format!(
                        "{}'s “{text}” could be thousands or a decimal. Write it without a comma.",
                        own.name
                    ),
                );
            }
            (_, Err(why)) if why.starts_with(&own.name) => self.fault(line, why),
            (_, Err(why)) => self.fault(line, format!("{}'s bid. {why}", own.name)),
            (_, Ok(rate)) => {
                self.bids.rates.push((well, rate));
                self.lines.push(line);
            }
        }
    }

    /// The bid is in `column`, or else is all that follows the name.
    fn read_line(&mut self, line: usize, cells: &[String], column: Option<usize>) {
        // The last cell is a bid, even if an owner goes by that number.
        let names = cells
            .iter()
            .enumerate()
            .filter(|&(place, _)| Some(place) != column && (place == 0 || place + 1 < cells.len()));
        let names: Vec<_> = names.filter_map(|(place, cell)| Some((place, self.well(cell)?))).collect();
        let Some((_, named)) = names.iter().find(|name| name.1.is_ok()).or(names.first()) else {
            let word = cells.iter().find(|cell| !cell.is_empty() && !is_numeric(cell));
            return match word {
                Some(word) => self.fault(line, format!("there is no well or owner “{word}”.")),
                None => self.fault(line, "it names no well or owner."),
            };
        };
        let after = names.last().map_or(0, |name| name.0 + 1);
        let bids: Vec<&String> = match column {
            Some(column) => cells.get(column).into_iter().collect(),
            None => cells[after..].iter().filter(|cell| !cell.is_empty()).collect(),
        };
        match (named, &bids[..]) {
            (Err(why), _) => self.fault(line, why),
            (&Ok(well), []) => self.take(line, well, ""),
            (&Ok(well), [bid]) => self.take(line, well, bid),
            _ => self.fault(line, "several cells follow the name. Give the bids' column the heading “Bid”."),
        }
    }

    fn read_columns(&mut self, headings: &[String], lines: &[(usize, Vec<String>)]) {
        if lines.is_empty() {
            self.fault(1, "these names need a row of bids below them.");
        }
        for (line, cells) in lines {
            for (column, cell) in cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
                let heading = headings.get(column).map_or("", String::as_str);
                let is_label =
                    ["round", "time", "date"].iter().any(|word| heading.to_lowercase().starts_with(word));
                match self.well(heading) {
                    Some(Ok(well)) => self.take(*line, well, cell),
                    Some(Err(why)) => self.fault(*line, why),
                    None if is_label || !is_numeric(cell) => {}
                    None if heading.is_empty() => {
                        self.fault(*line, format!("“{cell}” has no name above it."))
                    }
                    None => self.fault(*line, format!("there is no well or owner “{heading}”.")),
                }
            }
        }
    }

    fn read_in_order(&mut self, lines: &[(usize, Vec<String>)]) {
        let cells = lines.iter().flat_map(|(line, cells)| cells.iter().map(move |cell| (*line, cell)));
        let cells: Vec<_> = cells.filter(|(_, cell)| !cell.is_empty()).collect();
        let count = self.market.basin.wells.len();
        if cells.len() != count {
            let (given, wells) = (wording::count(cells.len(), "bid"), wording::count(count, "well"));
            return self
                .bids
                .faults
                .push(format!("{given} for {wells}. Give one for each, or name the wells."));
        }
        cells.into_iter().enumerate().for_each(|(well, (line, cell))| self.take(line, well, cell));
    }
}
