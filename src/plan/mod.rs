//! Where cells lie on the map: those of a rectangular grid and its children, or of a grid of vertices.

mod areas;
pub mod blend;
mod box_tree;
mod contour;
mod extremes;
mod features;
mod level;
mod lines;
mod mesh;
mod point;
mod room;
mod ruling;
mod shapes;
mod viewport;
mod world;

pub use contour::{Contour, contours};
pub use extremes::extremes;
pub use features::{Course, Feature, courses, holds_water, water_mask};
pub use level::{Level, sublayers};
pub use lines::{Bearing, Stretch};
pub use mesh::{Edge, Mesh};
pub use point::{Point, Rect};
pub use room::{LabelPlace, Room};
pub use ruling::{Edges, Ruling, runs};
pub use viewport::Viewport;
pub use world::{cell_position, position};

use std::sync::Arc;

use crate::model::{Cell, FlowModel, Place, ReachId, Tiling};

/// A model seen from above, at one level. Any cell has a place in it, even one that the model lacks.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub level: Level,
    /// One for each model, unless there is a mesh.
    rulings: Vec<Ruling>,
    mesh: Option<Arc<Mesh>>,
}

/// The same for all the cells of a grid that lie above one another.
pub fn site(cell: Cell) -> Cell {
    Cell { layer: 0, ..cell }
}

/// How many cells all its grids have.
pub fn total_cells(flow: &FlowModel) -> usize {
    flow.models().map(FlowModel::cell_count).sum()
}

/// Every reach in `period` with its cell, by grid, segment and reach.
pub fn reaches(flow: &FlowModel, period: usize) -> Vec<(ReachId, Cell)> {
    let mut all = Vec::new();
    for (model, own) in flow.models().enumerate() {
        let found = own.boundaries.streams().into_iter().flat_map(|streams| streams.reach_cells(period));
        all.extend(found.map(|(reach, cell)| (ReachId { model, ..reach }, Cell { model, ..cell })));
    }
    all
}

/// Whether a head of one is that of the same cell in the other.
pub fn have_same_cells(a: &FlowModel, b: &FlowModel) -> bool {
    let refinements = [a, b].map(|flow| flow.children.iter().map(|child| &child.refinement));
    let [first, second] = refinements;
    (&a.grid.tiling, a.grid.length_unit) == (&b.grid.tiling, b.grid.length_unit)
        && a.layers() == b.layers()
        && first.eq(second)
}

impl Plan {
    pub fn new(flow: &FlowModel, level: Level) -> Self {
        Self { level, rulings: Vec::new(), mesh: None }.renewed(flow, level)
    }

    /// As [`Self::new`], and cheap if the polygons are the same.
    pub fn renewed(&self, flow: &FlowModel, level: Level) -> Self {
        let mut rulings = match &flow.grid.tiling {
            Tiling::Rectangular(lattice) => vec![Ruling::new(lattice, level.layer)],
            Tiling::Vertices(polygons) => {
                let known = self.mesh.clone().filter(|mesh| Arc::ptr_eq(&mesh.source, polygons));
                let mesh = known.unwrap_or_else(|| Arc::new(Mesh::new(polygons)));
                return Self { level, rulings: Vec::new(), mesh: Some(mesh) };
            }
        };
        for (model, block) in (1..).zip(flow.children.iter().map(|child| &child.refinement)) {
            rulings.push(Ruling {
                columns: rulings[0].columns.refined(&block.columns, block.cells_across),
                rows: rulings[0].rows.refined(&block.rows, block.cells_across),
                model,
                layer: level.layer_of(flow, model),
                first: rulings.iter().map(Ruling::cells).sum(),
                refinement: Some(block.clone()),
            });
        }
        Self { level, rulings, mesh: None }
    }

    pub fn mesh(&self) -> Option<&Mesh> {
        self.mesh.as_deref()
    }

    /// The rectangular grids on show, the parent first.
    pub fn rulings(&self) -> impl DoubleEndedIterator<Item = &Ruling> {
        self.rulings.iter().filter(|ruling| ruling.layer.is_some())
    }

    /// The grid of `cell`, unless that is a mesh.
    pub fn ruling(&self, cell: Cell) -> Option<&Ruling> {
        self.rulings.get(cell.model).or(self.rulings.first())
    }

    pub fn bounds(&self) -> Rect {
        self.mesh().map_or_else(|| self.rulings[0].bounds(), |mesh| mesh.bounds)
    }

    /// How many indices there are.
    pub fn cells(&self) -> usize {
        self.mesh().map_or_else(|| self.rulings.iter().map(Ruling::cells).sum(), |mesh| mesh.centres.len())
    }

    /// The cell's place among those of one layer of each grid.
    pub fn index(&self, cell: Cell) -> usize {
        self.ruling(cell).map_or(cell.column(), |ruling| ruling.index(cell.row(), cell.column()))
    }

    /// The polygon of that number, in the layer on show.
    pub fn numbered(&self, number: usize) -> Cell {
        Cell { model: 0, layer: self.level.layer, place: Place::Numbered(number) }
    }

    pub fn centre(&self, cell: Cell) -> Point {
        match self.ruling(cell) {
            Some(grid) => Point::new(grid.columns.centre(cell.column()), grid.rows.centre(cell.row())),
            None => self.mesh().and_then(|mesh| mesh.centres.get(cell.column()).copied()).unwrap_or_default(),
        }
    }

    /// The least rectangle that holds the cell.
    pub fn rect(&self, cell: Cell) -> Rect {
        let (row, column) = (cell.row(), cell.column());
        match self.ruling(cell) {
            Some(grid) => grid.block(row..row.saturating_add(1), column..column.saturating_add(1)),
            None => self.mesh().and_then(|mesh| mesh.rects.get(column).copied()).unwrap_or_default(),
        }
    }

    /// The cell's corners, and the first again.
    pub fn ring(&self, cell: Cell) -> Vec<Point> {
        let Some(mesh) = self.mesh().filter(|_| cell.column() < self.cells()) else {
            return self.rect(cell).ring();
        };
        let edges = mesh.edges(cell.column());
        edges.iter().chain(edges.first()).map(|edge| mesh.vertices[edge.from]).collect()
    }

    /// The finest cell on show.
    pub fn cell_at(&self, point: Point) -> Option<Cell> {
        match self.mesh() {
            Some(mesh) => mesh.find(point).map(|number| self.numbered(number)),
            None => self.rulings().rev().find_map(|ruling| ruling.cell_at(point)),
        }
    }

    pub fn nearest_cell(&self, point: Point) -> Cell {
        if let Some(mesh) = self.mesh() {
            return self.numbered(mesh.nearest(point));
        }
        let Rect { min, max } = self.bounds();
        let point = Point::new(point.x.min(max.x).max(min.x), point.y.min(max.y).max(min.y));
        let outer =
            self.rulings().rev().find(|ruling| ruling.bounds().contains(point)).unwrap_or(&self.rulings[0]);
        self.cell_at(point).unwrap_or(outer.cell(outer.rows.nearest(point.y), outer.columns.nearest(point.x)))
    }

    /// The cell on show above or below `cell`.
    pub fn showing(&self, cell: Cell) -> Cell {
        self.nearest_cell(self.centre(cell))
    }

    /// The side of an ordinary cell of the first grid.
    pub fn typical_side(&self) -> f64 {
        let size = self.bounds().size();
        self.rulings
            .first()
            .map_or_else(|| (size.x * size.y / self.cells() as f64).sqrt(), Ruling::typical_side)
    }

    /// The side of an ordinary cell thereabouts.
    pub fn side_near(&self, cell: Cell) -> f64 {
        let size = self.rect(cell).size();
        self.ruling(cell).map_or(0.8 * size.x.min(size.y), Ruling::typical_side)
    }

    pub fn narrowest(&self) -> f64 {
        let sides = self.rulings.iter().flat_map(|grid| [grid.columns.narrowest(), grid.rows.narrowest()]);
        sides.chain(self.mesh().map(|mesh| mesh.narrowest)).fold(f64::INFINITY, f64::min)
    }

    /// The face that two neighbouring cells of a grid share.
    pub fn face(&self, [first, second]: [Cell; 2]) -> [Point; 2] {
        let edge = self.mesh().and_then(|mesh| {
            let mut edges = mesh.edges(first.column()).iter();
            edges.find(|edge| edge.beyond == Some(second.column())).map(|edge| mesh.ends(edge))
        });
        let shared = self.rect(first).intersection(self.rect(second));
        edge.unwrap_or([shared.min, shared.max])
    }
}
