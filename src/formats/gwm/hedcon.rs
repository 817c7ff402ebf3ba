//! HEDCON: limits on heads, drawdowns, head differences and gradients.

use super::bores::{self, HeadPlace, read_cell};
use super::reader::counts;
use super::writer::cell;
use super::{Part, Reader, Writer, limits};
use crate::formats::text::{Result, TextFile, format_number};
use crate::model::{MAX_CONSTRAINTS, Measure};

pub(super) const PART: Part =
    Part { keyword: "HEDCON", is_required: false, defines_variables: false, read, write };

fn read(reader: &mut Reader, file: &TextFile) -> Result<()> {
    reader.header(file, PART.keyword)?;
    let whats = ["head limits (NHB)", "drawdown limits (NDD)", "head differences (NDF)", "gradients (NGD)"];
    let [heads, drawdowns, differences, gradients] = counts(file, whats, MAX_CONSTRAINTS)?;
    limits::read(reader, file, heads, "head limit", |reader, record| {
        Ok(match bores::read_head_place(reader, record)? {
            HeadPlace::Cell(cell) => Measure::Head { cell },
            HeadPlace::Bore(bore) => Measure::WellHead { bore },
        })
    })?;
    limits::read(reader, file, drawdowns, "drawdown limit", |reader, record| {
        Ok(Measure::Drawdown { cell: read_cell(reader, record)? })
    })?;
    limits::read(reader, file, differences, "head difference", |reader, record| {
        Ok(Measure::HeadDifference { higher: read_cell(reader, record)?, lower: read_cell(reader, record)? })
    })?;
    limits::read(reader, file, gradients, "gradient", |reader, record| {
        let (higher, lower) = (read_cell(reader, record)?, read_cell(reader, record)?);
        Ok(Measure::Gradient {
            higher,
            lower,
            distance: record.real("the distance between the cells (LEN)")?,
        })
    })
}

fn write(writer: &mut Writer) {
    limits::write::<4>(writer, PART.keyword, "NHB NDD NDF NGD", |measure| match measure {
        Measure::Head { cell: place } => Some((0, cell(place))),
        Measure::WellHead { bore } => Some((0, bores::place(&bore))),
        Measure::Drawdown { cell: place } => Some((1, cell(place))),
        Measure::HeadDifference { higher, lower } => Some((2, format!("{}  {}", cell(higher), cell(lower)))),
        Measure::Gradient { higher, lower, distance } => {
            Some((3, format!("{}  {}  {}", cell(higher), cell(lower), format_number(distance))))
        }
        _ => None,
    });
}
