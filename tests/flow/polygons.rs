//! Grids of vertices.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use gwm::flow::flow_between;
use gwm::formats::{read_project, write_project};
use gwm::model::*;
use serde_json::{Value, json};

use crate::catalogue::{self, RATES};
use crate::support::*;

fn with_polygons(mut model: FlowModel, vertices: Vec<Vertex>, cells: Vec<Polygon>) -> FlowModel {
    model.grid.tiling = Tiling::Vertices(Arc::new(Polygons { vertices, cells }));
    model
}

fn numbered(number: usize) -> Cell {
    Cell { model: 0, layer: 0, place: Place::Numbered(number) }
}

fn renumber(value: &mut Value, columns: u64) {
    match value {
        Value::Array(members) => members.iter_mut().for_each(|member| renumber(member, columns)),
        Value::Object(fields) => match fields.remove("row").zip(fields.remove("column")) {
            Some((row, column)) => {
                fields.insert(
                    "number".into(),
                    json!(row.as_u64().unwrap() * columns + column.as_u64().unwrap()),
                );
            }
            None => fields.values_mut().for_each(|field| renumber(field, columns)),
        },
        _ => {}
    }
}

/// The same model with each rectangle as a polygon, turned by `angle`, by way of the project file.
pub fn as_polygons(model: &FlowModel, angle: f64) -> FlowModel {
    let (lattice, columns) = (model.grid.lattice().unwrap(), model.grid.columns());
    let edges = |sizes: &[f64]| (0..=sizes.len()).map(|end| sizes[..end].iter().sum()).collect::<Vec<f64>>();
    let (xs, ys) = (edges(&lattice.column_widths), edges(&lattice.row_heights));
    let turned = |x: f64, y: f64| [x * angle.cos() + y * angle.sin(), x * angle.sin() - y * angle.cos()];
    let vertices: Vec<_> = ys.iter().flat_map(|&y| xs.iter().map(move |&x| turned(x, y))).collect();
    let polygon = |index: usize| {
        let (row, column) = (index / columns, index % columns);
        let corner = row * (columns + 1) + column;
        let centre = turned((xs[column] + xs[column + 1]) / 2.0, (ys[row] + ys[row + 1]) / 2.0);
        json!({"centre": centre, "corners": [corner, corner + 1, corner + columns + 2, corner + columns + 1]})
    };
    let cells: Vec<_> = (0..model.grid.cells_per_layer()).map(polygon).collect();
    let (name, description, management, site) = Default::default();
    let project = Project {
        name,
        description,
        flow: Arc::new(model.clone()),
        management,
        site,
        uncertainty: Arc::default(),
    };
    let mut document: Value = serde_json::from_str(&write_project(&project)).unwrap();
    renumber(&mut document, columns as u64);
    document["version"] = json!(2);
    document["project"]["flow"]["grid"] =
        json!({"polygons": {"vertices": vertices, "cells": cells}, "length_unit": "meters"});
    Arc::unwrap_or_clone(read_project(&document.to_string()).unwrap().flow)
}

fn last_heads(model: &FlowModel) -> Vec<f64> {
    let mut sources = catalogue::sources();
    if model.grid.lattice().is_none() {
        for (cell, _) in sources.iter_mut().flat_map(|source| &mut source.inflows) {
            cell.place = Place::Numbered(cell.row() * catalogue::COLUMNS + cell.column());
        }
    }
    try_run(model, &sources, &RATES).unwrap().state(2, 0).heads
}

#[test]
fn rectangles_given_as_polygons_have_the_same_heads_under_every_package_and_layer_type() {
    for (name, mut model) in catalogue::models() {
        for angle in [0.0, 0.6] {
            if angle != 0.0 {
                // Anisotropy keeps to east and north, and does not turn with the cells.
                model.aquifer.layers.iter_mut().for_each(|layer| layer.anisotropy = Field::Uniform(1.0));
            }
            let (expected, found) = (last_heads(&model), last_heads(&as_polygons(&model, angle)));
            assert_eq!(found.len(), expected.len());
            assert!(
                found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-7),
                "{name}"
            );
        }
    }
}

#[test]
fn a_dry_polygon_is_wetted_by_the_one_beside_it() {
    let mut model = open(1, 3, vec![layer(LayerKind::Convertible, 20.0)]);
    set_status(&mut model, at(0, 2), CellStatus::Inactive);
    model.aquifer.rewetting =
        Some(Rewetting { factor: 1.0, iteration_interval: 1, head_from_threshold: false });
    model.aquifer.layers[0].wetting_threshold = Some(Field::Uniform(1.0));
    assert_near(head_at(&run(&as_polygons(&model, 0.3)), numbered(2), 0), 40.0, 1e-8);
}

#[test]
fn conductivity_at_a_slant_lies_on_the_ellipse_between_east_and_north() {
    let mut model = confined(1, 2);
    model.aquifer.layers[0].anisotropy = Field::Uniform(0.25);
    let model = as_polygons(&model, PI / 6.0);
    let flow = flow_between(&model, &[41.0, 40.0])(numbered(0), numbered(1));
    assert_near(flow, 500.0 / (0.75 + 0.25 / 0.25), 1e-9);
}

/// Rings of 48 sectors about one round cell, with the outer ring held.
#[test]
fn rings_around_a_well_give_thiems_drawdown() {
    const SECTORS: usize = 48;
    const RINGS: usize = 30;
    let radius = |ring: f64| 1.2_f64.powf(ring);
    let point = |radius: f64, sector: f64| {
        let angle = TAU * sector / SECTORS as f64;
        [radius * angle.cos(), radius * angle.sin()]
    };
    let places = |rings| (0..rings).flat_map(|ring| (0..SECTORS).map(move |sector| (ring, sector)));
    let vertices =
        places(RINGS + 1).map(|(ring, sector)| point(radius(ring as f64), sector as f64)).collect();
    let vertex = |ring, sector| ring * SECTORS + sector % SECTORS;
    let middle = |ring: usize| radius(ring as f64 + 0.5);
    let mut cells: Vec<_> = (places(RINGS))
        .map(|(ring, sector)| Polygon {
            centre: point(middle(ring), sector as f64 + 0.5),
            corners: [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(out, on)| vertex(ring + out, sector + on)).into(),
        })
        .collect();
    cells.push(Polygon { centre: [0.0; 2], corners: (0..SECTORS).collect() });
    let mut model = with_polygons(closed(1, 1, vec![layer(LayerKind::Confined, 0.0)]), vertices, cells);
    (0..SECTORS).for_each(|sector| fix(&mut model, numbered(vertex(RINGS - 1, sector)), 40.0));
    assert_eq!(model.validate(), []);
    let run = try_run(&model, &[withdrawal(numbered(RINGS * SECTORS), [0])], &[2000.0]).unwrap();
    for ring in [0, 10, 20] {
        let expected = 2000.0 / (TAU * 500.0) * (middle(RINGS - 1) / middle(ring)).ln();
        assert_near(40.0 - head_at(&run, numbered(vertex(ring, 7)), 0), expected, 0.005 * expected);
    }
}

#[test]
fn a_faulty_polygon_is_named() {
    type Fault = fn(&mut Polygons);
    let faults: [(Fault, &str); 6] = [
        (|grid| grid.cells[1].corners[2] = 99, "cell 2 has a corner that is not among the vertices"),
        (|grid| grid.cells[1].corners.truncate(2), "cell 2 has no area"),
        (|grid| grid.cells[0].corners.clear(), "cell 1 has no area"),
        (|grid| grid.vertices[3][0] = f64::NAN, "vertex 4 has a value that is not a number"),
        (
            |grid| grid.cells[2] = grid.cells[1].clone(),
            "cell 3 has an edge twice, or one that two other cells",
        ),
        (|grid| grid.cells[1].centre[0] += 80.0, "cell 2 has its centre beyond one of its edges"),
    ];
    for (fault, expected) in faults {
        let mut model = as_polygons(&confined(1, 3), 0.0);
        let Tiling::Vertices(polygons) = &mut model.grid.tiling else { panic!("not polygons") };
        fault(Arc::make_mut(polygons));
        let found = model.validate();
        assert!(found[0].message.contains(expected), "{found:?}");
    }
}

#[test]
fn a_row_and_column_are_outside_a_grid_of_polygons() {
    let mut model = as_polygons(&confined(1, 3), 0.0);
    model.boundaries.set(Schedule::always(vec![Well { cell: at(0, 1), rate: -1.0 }]));
    assert!(model.validate()[0].message.ends_with("row 1, column 2 is outside the grid"));
}
