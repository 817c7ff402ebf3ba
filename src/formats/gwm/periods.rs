//! Lists of stress periods, such as `2:5-7:12`.

use super::Reader;
use super::writer::wrapped;
use crate::formats::text::{Record, Result, TextFile};

/// Reads the list that comes next in `record`, and the lines of `file` that `&` continues it on.
pub(super) fn read(reader: &mut Reader, record: &Record, file: &TextFile) -> Result<Vec<usize>> {
    let count = reader.period_count();
    let what = format!("a list of stress periods from 1 to {count}, such as 1:3 or 2-12");
    let mut line = record.clone();
    let mut list = line.word(&what)?;
    // A space before the mark is against the manual, but it can mean nothing else.
    while list.ends_with('&') || line.take_keyword("&") {
        list.truncate(list.trim_end_matches('&').len());
        line = file.record("the rest of a list of stress periods")?;
        list += &line.word(&what)?;
    }
    if line.has_number() {
        let message = "a list of stress periods ends at a space or comma, so what follows is not read: join \
                       periods with colons";
        reader.input.report(line.warning(message));
    }
    let mut periods = Vec::new();
    for range in list.split(':') {
        let ends: Option<Vec<usize>> = range.split('-').map(|end| end.parse().ok()).collect();
        let ends = ends.filter(|ends| ends.is_sorted() && ends.iter().all(|end| (1..=count).contains(end)));
        let ends = ends.ok_or_else(|| line.expected(&what))?;
        let range = ends[0] - 1..ends[ends.len() - 1];
        reader.input.spend(range.len()).map_err(|error| error.at(line.source()))?;
        periods.extend(range);
    }
    periods.sort_unstable();
    periods.dedup();
    Ok(periods)
}

pub(super) fn write(periods: &[usize]) -> String {
    let runs = periods.chunk_by(|earlier, later| earlier.checked_add(1) == Some(*later));
    let ranges = runs.enumerate().map(|(index, run)| {
        let separator = if index == 0 { "" } else { ":" };
        match (run[0].saturating_add(1), run[run.len() - 1].saturating_add(1)) {
            (first, last) if first == last => format!("{separator}{first}"),
            (first, last) => format!("{separator}{first}-{last}"),
        }
    });
    wrapped(ranges, "&")
}
