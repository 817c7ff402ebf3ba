//! ESRI's ASCII grids.

use super::layer::check_raster_size;
use super::side_files::SideFiles;
use super::{Raster, invert_transform};
use crate::formats::text::decode;

const KEYS: [&str; 10] = [
    "ncols",
    "nrows",
    "xllcorner",
    "yllcorner",
    "xllcenter",
    "yllcenter",
    "cellsize",
    "dx",
    "dy",
    "nodata_value",
];

pub(super) fn is_likely(bytes: &[u8]) -> bool {
    let start = decode(&bytes[..bytes.len().min(256)]).to_ascii_lowercase();
    start.contains("ncols") && start.contains("nrows") && start.contains("xllc")
}

pub(super) fn read(bytes: &[u8], beside: &SideFiles) -> Result<Raster, String> {
    let text = decode(bytes);
    let lines = text.lines().zip(1usize..);
    let mut words =
        lines.flat_map(|(text, line)| text.split_ascii_whitespace().map(move |word| (word, line))).peekable();
    let mut header = [None; KEYS.len()];
    while let Some(key) =
        words.peek().and_then(|(word, _)| KEYS.iter().position(|key| key.eq_ignore_ascii_case(word)))
    {
        header[key] = words.nth(1).map(number).transpose()?;
    }
    let [columns, rows, x_corner, y_corner, x_centre, y_centre, cell_size, width, height, no_data] = header;
    let needed = |value: Option<f64>, key: &str| {
        value.ok_or_else(|| format!("it is not an ESRI ASCII grid: its header has no {key}"))
    };
    let count = |value: Option<f64>, key: &str| match needed(value, key)? {
        count if count >= 1.0 && count.fract() == 0.0 => Ok(count as u64),
        other => Err(format!("{key} should be a whole number above zero, and is {other}")),
    };
    let size = [count(columns, "ncols")?, count(rows, "nrows")?];
    check_raster_size(size, 1)?;
    let [columns, rows] = size.map(|count| count as usize);
    let (width, height) =
        (needed(width.or(cell_size), "cellsize")?, needed(height.or(cell_size), "cellsize")?);
    let west = needed(x_corner.or(x_centre.map(|x| x - width / 2.0)), "xllcorner")?;
    let south = needed(y_corner.or(y_centre.map(|y| y - height / 2.0)), "yllcorner")?;
    let transform = [west, width, 0.0, south + rows as f64 * height, 0.0, -height];
    if width <= 0.0 || height <= 0.0 || invert_transform(&transform).is_none() {
        return Err("its header gives the cells no size or no place".into());
    }

    let mut values = Vec::with_capacity((columns * rows).min(text.len() / 2));
    for word in words.by_ref().take(columns * rows) {
        let value = number(word)?;
        values.push(if is_no_data(value, no_data.or(Some(USUAL_NO_DATA))) { f64::NAN } else { value });
    }
    let found = values.len() + words.count();
    if found != columns * rows {
        return Err(format!("its header promises {columns} by {rows} values, and it has {found}"));
    }
    let mut notes = Vec::new();
    let crs = beside.crs(&mut notes);
    Ok(Raster {
        name: beside.name().into(),
        crs,
        size: [columns, rows],
        transform,
        bands: vec![values],
        notes,
    })
}

/// What the format means when its header names none.
const USUAL_NO_DATA: f64 = -9999.0;

/// The mark is often written with other digits than the values, which were in single precision.
pub(super) fn is_no_data(value: f64, mark: Option<f64>) -> bool {
    const BEYOND_ANY_MEASURE: f64 = 1e38;
    !value.is_finite()
        || value.abs() > BEYOND_ANY_MEASURE
        || mark.is_some_and(|mark| value == mark || value == f64::from(mark as f32))
}

fn number((word, line): (&str, usize)) -> Result<f64, String> {
    word.parse().or_else(|_| word.replace(',', ".").parse()).map_err(|_| {
        format!("line {line} has \"{}\" where a number should be", word.chars().take(20).collect::<String>())
    })
}
