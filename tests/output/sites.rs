//! Made-up sites, on each kind of grid.

use std::sync::Arc;

use gwm::formats::gis::parse_crs;
use gwm::formats::read_project;
use gwm::manage::Solution;
use gwm::model::*;
use gwm::reports::Study;

use crate::example;

pub const ORIGIN: [f64; 2] = [512_300.0, 5_403_100.0];
pub const ROTATION: f64 = 27.0;

/// Gives `write` the study of a solution.
pub fn studied<T>(project: &Project, solution: &Solution, write: impl FnOnce(&Study) -> T) -> T {
    let [simulation, reference] =
        [&solution.run, &solution.reference_run].map(|run| run.as_ref().map(|run| run.simulation()));
    write(&Study::new(project, solution, simulation.as_ref(), reference.as_ref()))
}

/// Turned and set down in `crs`, which is in metres.
pub fn placed(mut project: Project, crs: &str) -> Project {
    let grid = &mut Arc::make_mut(&mut project.flow).grid;
    let scale = if grid.length_unit == LengthUnit::Feet { 0.3048 } else { 1.0 };
    grid.placement = Some(Placement { origin: ORIGIN, rotation: ROTATION, crs: parse_crs(crs).ok(), scale });
    project
}

/// DEWATER's aquifer on another grid, with heads of 60 and 80 in the cells for which `side` gives them.
fn on_grid(grid: Grid, side: impl Fn(usize) -> Option<f64>) -> Project {
    let mut project = example("dewater");
    let (flow, cells) = (Arc::make_mut(&mut project.flow), 0..grid.cells_per_layer());
    let status = |index| if side(index).is_some() { CellStatus::ConstantHead } else { CellStatus::Active };
    flow.grid = grid;
    flow.aquifer.layers[0].status = Field::from_cells(cells.clone().map(status).collect());
    flow.aquifer.layers[0].starting_head =
        Field::from_cells(cells.map(|index| side(index).unwrap_or(70.0)).collect());
    project
}

/// Wells in these cells hold the head of an area at 50.
fn posed(
    mut project: Project,
    wells: impl Iterator<Item = Cell>,
    area: impl Iterator<Item = Cell>,
) -> Project {
    let management = &mut project.management;
    management.objective.unit.clear();
    let like = management.flow_variables[0].clone();
    let well = |(cell, number)| FlowVariable {
        name: format!("W{number}"),
        cells: vec![WellCell { cell, share: 1.0 }],
        ..like.clone()
    };
    management.flow_variables = wells.zip(1..).map(well).collect();
    management.limits =
        vec![Limit::new("Pit", Measure::area(AreaKind::Head, area), Relation::AtMost, 50.0, 0)];
    project
}

/// A square grid of `side` cells of 10 m, with a square pit of `pit` cells a side in the middle, and a ring of wells.
pub fn pit(side: usize, pit: usize, wells: usize) -> Project {
    let grid = Grid::rectangular(vec![10.0; side], vec![10.0; side], LengthUnit::Meters);
    let project = on_grid(grid, |index| {
        [(0, 60.0), (side - 1, 80.0)].iter().find(|edge| edge.0 == index % side).map(|edge| edge.1)
    });
    let (first, around) = ((side - pit) / 2, pit + 3);
    let well = move |number: usize| {
        let step = number * 4 * around / wells;
        let (along, back) = (step % around, around - step % around);
        let [row, column] = [[0, along], [along, around], [around, back], [back, 0]][step / around];
        Cell::new(0, first - 2 + row, first - 2 + column)
    };
    let area = (0..pit * pit).map(move |index| Cell::new(0, first + index / pit, first + index % pit));
    posed(project, (0..wells).map(well), area)
}

/// [`pit`], with cells that grow by a factor that no pixel fits, and an inactive corner.
pub fn uneven() -> Project {
    let mut project = pit(24, 4, 6);
    let flow = Arc::make_mut(&mut project.flow);
    let widths =
        |growth: f64| (0..24).map(|place: i32| 10.0 * growth.powi(((place - 12).abs() - 4).max(0))).collect();
    flow.grid = Grid::rectangular(widths(1.3), widths(1.17), LengthUnit::Meters);
    flow.aquifer.layers[0].status.cells_mut(24 * 24)[1..4].fill(CellStatus::Inactive);
    project
}

/// Twelve rows of twenty triangles, which start far from their own 0, 0.
pub fn triangles() -> Project {
    let vertex = |index: usize| {
        [300.0 + (index % 11) as f64 * 40.0 + (index / 11) as f64 * 7.0, -100.0 + (index / 11) as f64 * 30.0]
    };
    let vertices: Vec<Vertex> = (0..11 * 13).map(vertex).collect();
    let triangle = |index: usize| {
        let first = index / 20 * 11 + index % 20 / 2;
        let corners = if index.is_multiple_of(2) {
            vec![first, first + 11, first + 1]
        } else {
            vec![first + 1, first + 11, first + 12]
        };
        let centre =
            [0, 1].map(|axis| corners.iter().map(|&corner| vertices[corner][axis]).sum::<f64>() / 3.0);
        Polygon { centre, corners }
    };
    let polygons = Polygons { cells: (0..240).map(triangle).collect(), vertices };
    let grid = Grid {
        tiling: Tiling::Vertices(Arc::new(polygons)),
        length_unit: LengthUnit::Meters,
        placement: None,
    };
    let project = on_grid(grid, |index| {
        [(0, 60.0), (19, 80.0)].iter().find(|edge| edge.0 == index % 20).map(|edge| edge.1)
    });
    let cell = |number| Cell { model: 0, layer: 0, place: Place::Numbered(number) };
    posed(project, [87, 93, 147, 153].into_iter().map(cell), (108..112).chain(128..132).map(cell))
}

/// Two layers and two periods, with a child grid and streams.
pub fn refined() -> Project {
    read_project(include_str!("../decks/version-2/refined.gwm.json")).unwrap()
}
