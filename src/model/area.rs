//! A limit that holds all over a set of cells.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Cell, CellStatus, Drain, FlowModel, Limit, Measure, Project, River, Sides};
use crate::ordered::Ordered;

/// What is bounded all over an area.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum AreaKind {
    Head,
    Drawdown,
    /// The head outside less the head inside, across each face of the area's edge.
    InwardDifference,
    /// The same, over the distance between the two cells' centres.
    InwardGradient,
}

impl AreaKind {
    pub fn is_on_edge(self) -> bool {
        matches!(self, Self::InwardDifference | Self::InwardGradient)
    }
}

/// Ascending and without repeats, as a measure holds them.
pub fn cell_set(cells: impl IntoIterator<Item = Cell>) -> Arc<Vec<Cell>> {
    let mut cells: Vec<Cell> = cells.into_iter().collect();
    cells.order();
    cells.dedup();
    Arc::new(cells)
}

impl Measure {
    /// The cells may lie along a line, or in several layers or grids.
    pub fn area(kind: AreaKind, cells: impl IntoIterator<Item = Cell>) -> Self {
        Self::Area { kind, cells: cell_set(cells) }
    }

    pub fn is_area(&self) -> bool {
        matches!(self, Self::Area { .. })
    }

    /// The cells of an area, or of rivers and drains.
    pub fn cell_set(&self) -> Option<&[Cell]> {
        let (Self::Area { cells, .. } | Self::BoundaryDepletion { cells }) = self else { return None };
        Some(cells)
    }

    pub fn cell_set_mut(&mut self) -> Option<&mut Arc<Vec<Cell>>> {
        let (Self::Area { cells, .. } | Self::BoundaryDepletion { cells }) = self else { return None };
        Some(cells)
    }

    /// Whether it bounds the head in `cell` itself.
    pub fn is_head_at(&self, cell: Cell) -> bool {
        match self {
            Self::Area { kind: AreaKind::Head, cells } => cells.binary_search(&cell).is_ok(),
            _ => *self == Self::Head { cell },
        }
    }

    /// The plain measures that are each held to the bound: one for each cell of an area, or for each face of its
    /// edge. Any other measure is its own only member.
    pub fn members(&self, flow: &FlowModel) -> Vec<Self> {
        let Self::Area { kind, cells } = self else { return vec![self.clone()] };
        match kind {
            AreaKind::Head => cells.iter().map(|&cell| Self::Head { cell }).collect(),
            AreaKind::Drawdown => cells.iter().map(|&cell| Self::Drawdown { cell }).collect(),
            AreaKind::InwardDifference | AreaKind::InwardGradient => {
                let across = |Face { outside: higher, inside: lower, distance }| match kind {
                    AreaKind::InwardGradient => Self::Gradient { higher, lower, distance },
                    _ => Self::HeadDifference { higher, lower },
                };
                edge(flow, cells).into_iter().map(across).collect()
            }
        }
    }
}

impl Project {
    /// The same problem, with a plain limit of the same name for each member of an area; and for each area, the
    /// places of those limits.
    pub fn written_out(&self) -> (Cow<'_, Self>, Vec<Range<usize>>) {
        let (mut plain, mut families) = (Cow::Borrowed(self), Vec::new());
        if self.management.limits.iter().any(|limit| limit.measure.is_area()) {
            let limits = &mut plain.to_mut().management.limits;
            for limit in std::mem::take(limits) {
                let first = limits.len();
                limits.extend(
                    limit
                        .measure
                        .members(&self.flow)
                        .into_iter()
                        .map(|measure| Limit { measure, ..limit.clone() }),
                );
                families.extend(limit.measure.is_area().then_some(first..limits.len()));
            }
        }
        (plain, families)
    }
}

impl FlowModel {
    /// The cells of all its grids that have a river (RIV) or a drain (DRN) in `period`, as a [`cell_set`].
    pub fn river_and_drain_cells(&self, period: usize) -> Arc<Vec<Cell>> {
        let mut cells = Vec::new();
        for (model, own) in self.models().enumerate() {
            cells.extend(own.boundaries.entries::<River>(period).map(|river| Cell { model, ..river.cell }));
            cells.extend(own.boundaries.entries::<Drain>(period).map(|drain| Cell { model, ..drain.cell }));
        }
        cell_set(cells)
    }
}

/// Between a cell of an area and its neighbour in the same layer of the same grid.
pub(super) struct Face {
    pub outside: Cell,
    pub inside: Cell,
    pub distance: f64,
}

/// The faces through which water can enter or leave `cells` sideways.
pub(super) fn edge(flow: &FlowModel, cells: &[Cell]) -> Vec<Face> {
    let mut faces = Vec::new();
    for own in cells.chunk_by(|a, b| a.model == b.model) {
        let Some(model) = flow.model(own[0].model) else { continue };
        let sides = Sides::of(&model.grid);
        for &inside in own.iter().filter(|&&cell| flow.contains(cell)) {
            sides.for_each(inside.place, |side| {
                let outside = Cell { place: side.beyond, ..inside };
                let has_head = flow.status(outside) != CellStatus::Inactive;
                if (has_head || flow.covering_child(outside).is_some())
                    && own.binary_search(&outside).is_err()
                {
                    faces.push(Face { outside, inside, distance: side.lengths[0].midpoint(side.lengths[1]) });
                }
            });
        }
    }
    faces
}
