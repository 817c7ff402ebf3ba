//! Small projects on polygons and on refined grids.

use std::collections::HashMap;
use std::sync::Arc;

use gwm::model::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use workbench::editor::new_project;

/// Of the south-west corner, far from zero as on a real map.
const ORIGIN: Vertex = [500_000.0, 4_000_000.0];

/// What is left of `ring` on the side of `site` of the line half way to `other`.
fn clipped(ring: &[Vertex], site: Vertex, other: Vertex) -> Vec<Vertex> {
    let excess = |[x, y]: Vertex| {
        (x - site[0].midpoint(other[0])) * (other[0] - site[0])
            + (y - site[1].midpoint(other[1])) * (other[1] - site[1])
    };
    let mut kept = Vec::new();
    for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        kept.extend((excess(from) <= 0.0).then_some(from));
        if excess(from) * excess(to) < 0.0 {
            let fraction = excess(from) / (excess(from) - excess(to));
            kept.push([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * fraction));
        }
    }
    kept
}

/// The Voronoi cells of a point somewhere in each of 12 by 8 squares of side 100, row by row from the south.
/// Every other cell lists its corners the other way round.
fn voronoi() -> Polygons {
    let mut random = Pcg64::seed_from_u64(5);
    let sites: Vec<Vertex> = (0..96)
        .map(|index| {
            [index % 12, index / 12].map(|square| f64::from(square) * 100.0 + random.random_range(15.0..85.0))
        })
        .collect();
    let placed = |[x, y]: Vertex| [ORIGIN[0] + x, ORIGIN[1] + y];
    let (mut vertices, mut numbers, mut cells) = (Vec::new(), HashMap::new(), Vec::new());
    for &site in &sites {
        let whole = vec![[0.0, 0.0], [1200.0, 0.0], [1200.0, 800.0], [0.0, 800.0]];
        let ring = sites
            .iter()
            .filter(|&&other| other != site)
            .fold(whole, |ring, &other| clipped(&ring, site, other));
        let number = |corner: Vertex| {
            *numbers.entry(corner.map(|value| (value * 1e4).round() as i64)).or_insert_with(|| {
                vertices.push(placed(corner));
                vertices.len() - 1
            })
        };
        let mut corners: Vec<usize> = ring.into_iter().map(number).collect();
        if cells.len() % 2 == 1 {
            corners.reverse();
        }
        cells.push(Polygon { centre: placed(site), corners });
    }
    Polygons { vertices, cells }
}

/// The new project's aquifer on another grid, in `layers` layers that are active throughout.
fn on_grid(grid: Grid, layers: usize, thickness: f64) -> FlowModel {
    let mut flow = FlowModel { grid, ..FlowModel::clone(&new_project().flow) };
    let layer = |index: usize| Layer {
        status: Field::Uniform(CellStatus::Active),
        starting_head: Field::Uniform(90.0),
        bottom: Field::Uniform(100.0 - thickness * (index + 1) as f64),
        vertical: Field::Uniform(0.01),
        ..flow.aquifer.layers[0].clone()
    };
    (flow.aquifer.layers, flow.aquifer.top) = ((0..layers).map(layer).collect(), Field::Uniform(100.0));
    flow
}

/// With constant heads in the first of each 12 cells of the top layer.
fn project_of(mut flow: FlowModel) -> Project {
    let status = |index| if index % 12 == 0 { CellStatus::ConstantHead } else { CellStatus::Active };
    flow.aquifer.layers[0].status = Field::from_cells((0..96).map(status).collect());
    Project { flow: Arc::new(flow), ..new_project() }
}

/// Two layers of 96 polygons, 1200 wide and 800 high.
pub fn polygons() -> Project {
    let grid = Grid {
        tiling: Tiling::Vertices(Arc::new(voronoi())),
        length_unit: LengthUnit::Feet,
        placement: None,
    };
    project_of(on_grid(grid, 2, 30.0))
}

/// Two layers of 8 by 12 cells of side 100. Grid 2 splits the top layer of rows 3 to 5 and columns 4 to 7 into
/// three each way, and two downward. Grid 3 splits both layers of rows 6 and 7 and columns 10 and 11 in two.
pub fn refined() -> Project {
    let squares =
        |rows, columns, side| Grid::rectangular(vec![side; columns], vec![side; rows], LengthUnit::Feet);
    let child = |name: &str, refinement: Refinement, thickness| {
        let parts = refinement.cells_across;
        let grid =
            squares(refinement.rows.len() * parts, refinement.columns.len() * parts, 100.0 / parts as f64);
        Child {
            name: name.into(),
            flow: on_grid(grid, 2, thickness),
            refinement,
            stream_crossings: Vec::new(),
        }
    };
    let children = vec![
        child(
            "field",
            Refinement { rows: 2..5, columns: 3..7, cells_across: 3, child_layers: vec![2] },
            15.0,
        ),
        child(
            "spring",
            Refinement { rows: 5..7, columns: 9..11, cells_across: 2, child_layers: vec![1, 1] },
            30.0,
        ),
    ];
    project_of(FlowModel { children, ..on_grid(squares(8, 12, 100.0), 2, 30.0) })
}

/// Everything counts from 0.
pub fn in_grid(model: usize, layer: usize, row: usize, column: usize) -> Cell {
    Cell { model, ..Cell::new(layer, row, column) }
}
