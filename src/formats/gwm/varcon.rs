//! VARCON: the bounds of the flow and external variables, and the reference rates.

use super::{Part, Reader, Writer};
use crate::formats::text::{Record, Result, TextFile, format_number};
use crate::model::Item;

pub(super) const PART: Part =
    Part { keyword: "VARCON", is_required: true, defines_variables: false, read, write };

fn read(reader: &mut Reader, file: &TextFile) -> Result<()> {
    reader.header(file, PART.keyword)?;
    reader.each_line(file, reader.to_bound[reader.model], "the bounds of variable", |reader, record| {
        let fits = |item| matches!(item, Item::FlowVariable(_) | Item::ExternalVariable(_));
        match reader.names.refer(record, "a flow or external variable", fits)? {
            Some((item, _)) if reader.bounded.insert(item) => read_bounds(reader, item, record),
            Some((_, name)) => {
                Err(record.error(format!("`{name}` has bounds already: each variable needs one line")))
            }
            None => Ok(()),
        }
    })
}

fn read_bounds(reader: &mut Reader, item: Item, record: &mut Record) -> Result<()> {
    let minimum = record.real("the variable's minimum")?;
    if minimum < 0.0 {
        return Err(record.expected("a minimum of 0 or more (withdrawals are positive too)"));
    }
    let maximum = reader.last_real(record, "the variable's maximum")?;
    if maximum < minimum {
        return Err(
            record.expected(&format!("a maximum of at least the minimum, {}", format_number(minimum)))
        );
    }
    if let Item::FlowVariable(index) = item {
        let variable = &mut reader.management.flow_variables[index];
        (variable.minimum, variable.maximum) = (minimum, maximum);
        variable.reference_rate = record.optional_real("the reference rate (FVREF)")?.unwrap_or(0.0);
    } else if let Item::ExternalVariable(index) = item {
        let variable = &mut reader.management.external_variables[index];
        (variable.minimum, variable.maximum) = (minimum, maximum);
    }
    Ok(())
}

fn write(writer: &mut Writer) {
    writer.header(PART.keyword);
    for variable in &writer.management.flow_variables {
        let values = [variable.minimum, variable.maximum, variable.reference_rate].map(format_number);
        writer.line(format_args!("{:<10} {}", variable.name, values.join(" ")));
    }
    for variable in &writer.management.external_variables {
        let values = [variable.minimum, variable.maximum].map(format_number);
        writer.line(format_args!("{:<10} {}", variable.name, values.join(" ")));
    }
}
