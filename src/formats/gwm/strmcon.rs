//! STRMCON: limits on streamflow, depletion and leakage.

use super::reader::counts;
use super::{Part, Reader, Writer, limits, writer};
use crate::formats::text::{Result, TextFile};
use crate::model::{MAX_CONSTRAINTS, Measure};

pub(super) const PART: Part =
    Part { keyword: "STRMCON", is_required: false, defines_variables: false, read, write };

fn read(reader: &mut Reader, file: &TextFile) -> Result<()> {
    reader.header(file, PART.keyword)?;
    let whats = ["streamflow limits (NSF)", "depletion limits (NSD)", "leakage limits (NLK)"];
    let [flows, depletions, leakages] = counts(file, whats, MAX_CONSTRAINTS)?;
    limits::read(reader, file, flows, "streamflow limit", |reader, line| {
        Ok(Measure::Streamflow { reach: reader.reach(line)? })
    })?;
    limits::read(reader, file, depletions, "depletion limit", |reader, line| {
        Ok(Measure::Depletion { reach: reader.reach(line)? })
    })?;
    limits::read(reader, file, leakages, "leakage limit", |reader, line| {
        Ok(Measure::Leakage { reach: reader.reach(line)? })
    })
}

fn write(writer: &mut Writer) {
    limits::write::<3>(writer, PART.keyword, "NSF NSD NLK", |measure| match measure {
        Measure::Streamflow { reach } => Some((0, writer::reach(reach))),
        Measure::Depletion { reach } => Some((1, writer::reach(reach))),
        Measure::Leakage { reach } => Some((2, writer::reach(reach))),
        _ => None,
    });
}
