//! The response matrix as a heat map.

use gwm::model::{Item, Management, Project, ResponseMatrix};
use gwm::reports::tables::Table;

use super::{Axis, BREAK, Chart, Series, Spacing, Style, Tone};
use crate::plot::{Ramp, Rect};
use crate::wording::Unit;

/// A larger matrix is drawn in blocks, each coloured by its strongest response.
const MOST_TILES: (usize, usize) = (160, 48);

/// The names of a response matrix's rows.
pub fn response_names(management: &Management) -> Vec<String> {
    let states = management.state_variables.iter().map(|state| &state.name);
    management.limits.iter().map(|limit| &limit.name).chain(states).cloned().collect()
}

/// With its responses in each row's unit, for each of the project's unit of rate.
pub fn responses_as_shown(project: &Project, matrix: &ResponseMatrix) -> ResponseMatrix {
    let (rate, limits, mut shown) = (Unit::rate(project), project.management.limits.len(), matrix.clone());
    for row in 0..matrix.base_values.len() {
        let item = row.checked_sub(limits).map_or(Item::Limit(row), Item::StateVariable);
        let size = Unit::of(project, item).per(&rate).size;
        shown.columns.iter_mut().for_each(|column| column[row] /= size);
    }
    shown
}

/// The well at a height of [`response_chart`], where the first is on top.
pub fn response_well(matrix: &ResponseMatrix, y: f64) -> Option<usize> {
    matrix.columns.len().checked_sub(y.round() as usize + 1)
}

/// Limits from left to right, wells from top to bottom. Kinds of limit differ in their units, so each
/// response is coloured as a fraction of the strongest of its kind.
pub fn response_chart(management: &Management, matrix: &ResponseMatrix) -> Chart {
    let (rows, wells) = (matrix.base_values.len(), matrix.columns.len());
    let strongest = strongest_of_kind(management, matrix);
    let (wide, tall) = (rows.div_ceil(MOST_TILES.0).max(1), wells.div_ceil(MOST_TILES.1).max(1));
    let mut tiles = Vec::new();
    for (block, columns) in matrix.columns.chunks(tall).enumerate() {
        let top = (wells - block * tall) as f64 - 0.5;
        for first in (0..rows).step_by(wide) {
            let span = first..(first + wide).min(rows);
            let shares = span.clone().flat_map(|row| columns.iter().map(move |column| (row, column[row])));
            let share = (shares.map(|(row, response)| response / strongest[row]))
                .fold(0.0_f64, |most, share| if share.abs() > most.abs() { share } else { most });
            let tile = Rect::new(first as f64 - 0.5, top, span.end as f64 - 0.5, top - columns.len() as f64);
            tiles.push((tile, Ramp::Diverging.at(0.5 + share / 2.0)));
        }
    }
    let by_well = management.flow_variables.iter().zip(&matrix.columns).map(|(well, responses)| {
        [well.name.as_str().into()]
            .into_iter()
            .chain(responses.iter().map(|&response| response.into()))
            .collect()
    });
    let key = |name, at| Series::new(name, Style::Solid, Tone::Fixed(Ramp::Diverging.at(at)), [BREAK]);
    let names = management.flow_variables.iter().rev().map(|well| well.name.clone());
    Chart {
        title: "Response of each limit to each well".into(),
        x: Axis::new("", Spacing::Named(response_names(management))),
        y: Axis::new("", Spacing::Named(names.collect())),
        tiles,
        table: Some(Table {
            headings: ["well".to_owned()].into_iter().chain(response_names(management)).collect(),
            rows: by_well.collect(),
        }),
        series: vec![key("Falls most", 0.0), key("No response", 0.5), key("Rises most", 1.0)],
        ..Chart::default()
    }
}

/// For each row, the largest response of any limit of its kind. A state variable is a kind of its own.
fn strongest_of_kind(management: &Management, matrix: &ResponseMatrix) -> Vec<f64> {
    let in_row =
        |row: usize| matrix.columns.iter().map(|column| column[row].abs()).fold(f64::MIN_POSITIVE, f64::max);
    let mut strongest: Vec<f64> = (0..matrix.base_values.len()).map(in_row).collect();
    let mut kinds = std::collections::BTreeMap::new();
    for (limit, &size) in management.limits.iter().zip(&strongest) {
        let most: &mut f64 = kinds.entry(limit.measure.label()).or_default();
        *most = most.max(size);
    }
    for (limit, size) in management.limits.iter().zip(&mut strongest) {
        *size = kinds[limit.measure.label()];
    }
    strongest
}
