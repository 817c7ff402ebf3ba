//! What HEDCON and STRMCON share: lines that each give a name, a place, a bound and a stress period.

use super::reader::initials;
use super::writer::keyword;
use super::{Reader, Writer};
use crate::formats::text::{Record, Result, TextFile, format_number};
use crate::model::{Item, Limit, Measure, Relation};

const RELATIONS: &[(&str, Relation)] = &[("LE", Relation::AtMost), ("GE", Relation::AtLeast)];

/// Differences and gradients are always lower bounds, and their lines do not say so.
fn states_relation(measure: &Measure) -> bool {
    !matches!(measure, Measure::HeadDifference { .. } | Measure::Gradient { .. })
}

/// Reads `count` limits, whose places `read_measure` reads.
pub(super) fn read(
    reader: &mut Reader,
    file: &TextFile,
    count: usize,
    what: &str,
    read_measure: fn(&Reader, &mut Record) -> Result<Measure>,
) -> Result<()> {
    reader.each_line(file, count, what, |reader, record| {
        let name = record.word("a constraint's name")?;
        let measure = read_measure(reader, record)?;
        let stated = states_relation(&measure).then(|| initials(record, "the limit's relation", RELATIONS));
        let relation = stated.transpose()?.unwrap_or(Relation::AtLeast);
        let (bound, period) = (record.real("the limit's bound")?, reader.period(record)?);
        reader.locate(Item::Limit(reader.management.limits.len()), record);
        reader.management.limits.push(Limit::new(name, measure, relation, bound, period));
        Ok(())
    })
}

/// Writes the limits that `describe` gives one of the file's `N` lists and a place, if there are any.
pub(super) fn write<const N: usize>(
    writer: &mut Writer,
    file_type: &str,
    counts_label: &str,
    describe: fn(Measure) -> Option<(usize, String)>,
) {
    let mut groups = [const { Vec::new() }; N];
    for Limit { name, measure, relation, bound, period, .. } in &writer.management.limits {
        if let Some((group, mut place)) = describe(measure.clone()) {
            if states_relation(measure) {
                place += &format!(" {}", keyword(RELATIONS, *relation));
            }
            groups[group].push(format!("{name:<10} {place} {} {}", format_number(*bound), period + 1));
        }
    }
    if groups.iter().any(|group| !group.is_empty()) {
        writer.header(file_type);
        writer.counted_groups(&groups, counts_label);
    }
}
