//! Streams on a refined grid. A reach becomes those along its way through the parts of its cell.

use gwm::model::{Cell, ReachId, SfrReach, StrReach, Streams};

use super::mapping::{Axis, Mapping};

/// Splits reaches, but not those in the cells `whole`, whose own leakage is asked about.
pub(super) struct Splitting<'a> {
    pub mapping: &'a Mapping,
    pub whole: Vec<Cell>,
}

impl Splitting<'_> {
    pub fn split(&self, streams: &mut Streams) {
        match streams {
            Streams::Str(network) => {
                for segment in network.segments.values_mut().flatten() {
                    let part = |reach: &StrReach, cell, share| StrReach {
                        cell,
                        conductance: reach.conductance * share,
                        ..*reach
                    };
                    segment.reaches = self.parts(&segment.reaches, |reach| reach.cell, part);
                }
            }
            Streams::Sfr(network) => {
                for reaches in &mut network.reaches {
                    let part = |reach: &SfrReach, cell, share| SfrReach {
                        cell,
                        length: reach.length * share,
                        ..*reach
                    };
                    *reaches = self.parts(reaches, |reach| reach.cell, part);
                }
            }
        }
    }

    /// The last of the reaches that one of `streams` becomes, from which its outflow leaves.
    pub fn renumber(&self, streams: Option<&Streams>, period: usize, id: &mut ReachId) {
        let reaches = streams.into_iter().flat_map(|streams| streams.reach_cells(period));
        let cells: Vec<Cell> =
            reaches.filter(|(other, _)| other.segment == id.segment).map(|(_, cell)| cell).collect();
        if id.reach < cells.len() {
            id.reach = (0..=id.reach).map(|reach| self.way(&cells, reach).len()).sum::<usize>() - 1;
        }
    }

    fn parts<T>(&self, reaches: &[T], cell: fn(&T) -> Cell, part: fn(&T, Cell, f64) -> T) -> Vec<T> {
        let cells: Vec<Cell> = reaches.iter().map(cell).collect();
        let of_reach = |(index, reach)| {
            self.way(&cells, index).into_iter().map(move |(cell, share)| part(reach, cell, share))
        };
        reaches.iter().enumerate().flat_map(of_reach).collect()
    }

    /// From the side of the reach before, through the middle, to the side of the next; each with its share of the length.
    fn way(&self, cells: &[Cell], index: usize) -> Vec<(Cell, f64)> {
        let (cell, Mapping { rows, columns }) = (cells[index], self.mapping);
        let middle = self.mapping.point(cell);
        if self.whole.contains(&cell) {
            return vec![(middle, 1.0)];
        }
        let heading = |other: &Cell| {
            [other.row().cmp(&cell.row()) as isize, other.column().cmp(&cell.column()) as isize]
        };
        let (back, on) =
            (index.checked_sub(1).map(|before| heading(&cells[before])), cells.get(index + 1).map(heading));
        // A segment's end runs straight on.
        let [back, on] = [(back, on), (on, back)]
            .map(|(own, other)| own.or(other.map(|other| other.map(|step| -step))).unwrap_or_default());
        let outward = |[down, right]: [isize; 2]| -> Vec<Cell> {
            let (rows, columns) = (steps(rows, cell.row(), down), steps(columns, cell.column(), right));
            let at = |line: &[usize], step: usize| line[step.min(line.len() - 1)];
            (1..rows.len().max(columns.len()))
                .map(|step| cell.moved_to(at(&rows, step), at(&columns, step)))
                .collect()
        };
        let length = |part: Cell, [down, right]: [isize; 2]| {
            (rows.width(part.row()) * down as f64).hypot(columns.width(part.column()) * right as f64)
        };
        let mut way: Vec<_> =
            outward(back).into_iter().rev().map(|part| (part, length(part, back))).collect();
        way.push((middle, length(middle, back).midpoint(length(middle, on)).max(f64::MIN_POSITIVE)));
        way.extend(outward(on).into_iter().map(|part| (part, length(part, on))));
        let total: f64 = way.iter().map(|&(_, length)| length).sum();
        way.into_iter().map(|(part, length)| (part, length / total)).collect()
    }
}

/// The parts of an old row or column, from its middle one to its edge in `direction`.
fn steps(axis: &Axis, old: usize, direction: isize) -> Vec<usize> {
    let (middle, parts) = (axis.middle(old), axis.parts(old));
    match direction {
        0 => vec![middle],
        1.. => (middle..parts.end).collect(),
        _ => (parts.start..=middle).rev().collect(),
    }
}
