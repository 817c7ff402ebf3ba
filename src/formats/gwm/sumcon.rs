//! SUMCON: constraints on linear sums of variables.

use std::collections::HashSet;

use super::reader::{counts, initials};
use super::writer::keyword;
use super::{Part, Reader, Writer};
use crate::formats::text::{Record, Result, TextFile, format_number};
use crate::model::{Item, MAX_CONSTRAINTS, MAX_VARIABLES, Relation, Sum, Term};

pub(super) const PART: Part =
    Part { keyword: "SUMCON", is_required: false, defines_variables: false, read, write };

const RELATIONS: &[(&str, Relation)] =
    &[("LE", Relation::AtMost), ("GE", Relation::AtLeast), ("EQ", Relation::Equal)];

fn read(reader: &mut Reader, file: &TextFile) -> Result<()> {
    reader.header(file, PART.keyword)?;
    let [count] = counts(file, ["sums (SMCNUM)"], MAX_CONSTRAINTS)?;
    (1..=count).try_for_each(|number| read_sum(reader, file.counted("sum", number, count)?, file))
}

/// Fails only if it cannot tell where the next sum starts.
fn read_sum(reader: &mut Reader, mut record: Record, file: &TextFile) -> Result<()> {
    let name = record.word("a constraint's name")?;
    let count = record.index("the number of terms (NTERMS)", MAX_VARIABLES)? + 1;
    let requirement = initials(&mut record, "the sum's relation", RELATIONS)
        .and_then(|relation| Ok((relation, reader.last_real(&mut record, "the sum's bound (RHS)")?)));
    let requirement = reader.keep(requirement);
    let (mut terms, mut seen, mut has_state) = (Vec::new(), HashSet::new(), false);
    reader.each_line(file, count, &format!("`{name}`'s term"), |reader, line| {
        let found = reader.names.refer(line, "a variable", |_| true).map_err(|mut fault| {
            let mut ahead = line.clone();
            if ahead.integer("").is_ok() && initials(&mut ahead, "", RELATIONS).is_ok() {
                fault.message += &format!("; `{name}` may have fewer terms than its count of {count}");
            }
            fault
        });
        let Some((item, variable)) = found? else { return Ok(()) };
        if has_state && matches!(item, Item::FlowVariable(_)) {
            has_state = false;
            reader.input.report(line.warning(format!(
                "in `{name}` a well follows a state variable. All terms are added up here, but GWM-2005 then drops the \
                 well's effect on the state, so its answer will differ: list the wells first"
            )));
        }
        has_state |= matches!(item, Item::StateVariable(_));
        if !seen.insert(item) {
            return Err(line.error(format!("`{variable}` is in `{name}` twice: give it one coefficient")));
        }
        terms.push(Term { variable, coefficient: reader.last_real(line, "the term's coefficient")? });
        Ok(())
    })?;
    if let Some((relation, bound)) = requirement.filter(|_| terms.len() == count) {
        reader.locate(Item::Sum(reader.management.sums.len()), &record);
        reader.management.sums.push(Sum::new(name, terms, relation, bound));
    }
    Ok(())
}

fn write(writer: &mut Writer) {
    let states: HashSet<_> = writer.management.state_variables.iter().map(|state| &state.name).collect();
    let sums = writer.management.sums.iter().map(|Sum { name, terms, relation, bound, .. }| {
        // GWM-2005 overwrites a state variable's part in a well's coefficient if the well comes after it.
        let (last, first): (Vec<_>, Vec<_>) = terms.iter().partition(|term| states.contains(&term.variable));
        let lines: String = first
            .into_iter()
            .chain(last)
            .map(|term| format!("\n    {:<10} {}", term.variable, format_number(term.coefficient)))
            .collect();
        format!(
            "{name:<10} {} {} {}{lines}",
            terms.len(),
            keyword(RELATIONS, *relation),
            format_number(*bound)
        )
    });
    if !writer.management.sums.is_empty() {
        writer.header(PART.keyword);
        writer.counted_groups(&[sums.collect()], "SMCNUM");
    }
}
