//! The cells that the rows of a table are in.

use gwm::model::{Cell, Crs, FlowModel, LengthUnit, Project, WellCell};

use super::columns::Columns;
use super::roles::{Role, Words};
use super::screens::{model_top, open_cells};
use super::sheet::Record;
use crate::editor::guide::Form;
use crate::editor::guide::locating::{Location, locate};
use crate::editor::placing::check_site;
use crate::editor::{Checked, parse};
use crate::plan::{Level, Plan, Point};

pub struct Places<'a> {
    flow: &'a FlowModel,
    columns: &'a Columns<'a>,
    /// None where rows and columns are given.
    pub location: Option<Location>,
    /// One for each layer.
    plans: Vec<Plan>,
    /// For a row that names none, and has no screen.
    pub layer: usize,
    pub length_unit: LengthUnit,
    screens_are_depths: bool,
}

impl<'a> Places<'a> {
    pub fn ask(
        project: &'a Project,
        columns: &'a Columns,
        form: &mut Form,
        crs: Option<&Crs>,
    ) -> Checked<Self> {
        let (flow, records) = (&*project.flow, &columns.sheet.records);
        let points: Vec<[f64; 2]> =
            records.iter().filter_map(|record| coordinates(columns, record).ok()).collect();
        let is_by_coordinates = columns.has(Role::X) && columns.has(Role::Y);
        if is_by_coordinates && points.is_empty() {
            coordinates(columns, &records[0])
                .map_err(|reason| format!("Line {}: {reason}", records[0].line))?;
        }
        let location = is_by_coordinates.then(|| locate(project, form, crs, &points)).transpose()?;
        let levels = [Role::ScreenTop, Role::ScreenBottom, Role::Ground, Role::Bound];
        let length_unit = columns.ask_length_unit(&levels, flow, form);
        let is_depth =
            [Role::ScreenTop, Role::ScreenBottom].map(|role| Words::of(columns.heading(role)).is_depth());
        let screens_are_depths = match is_depth {
            _ if !columns.has(Role::ScreenTop) => false,
            [Some(top), Some(bottom)] if top != bottom => {
                return Err(
                    "One end of the screen is a depth and the other an elevation: choose two of a kind."
                        .into(),
                );
            }
            [Some(is_depth), _] | [_, Some(is_depth)] => is_depth,
            [None, None] => {
                form.question("Screens are given as", &["Depths below ground", "Elevations"])? == 0
            }
        };
        if screens_are_depths && !columns.has(Role::Ground) {
            form.warn("No column gives the ground level, so depths are taken from the top of the model.");
        }
        let lacks_layer =
            |record| [Role::Layer, Role::ScreenTop].iter().all(|&role| columns.text(record, role).is_empty());
        let mut layer = form.standpoint.layer.min(flow.layers() - 1);
        if flow.layers() > 1 && records.iter().any(lacks_layer) {
            let layers: Vec<String> = (1..=flow.layers()).map(|number| number.to_string()).collect();
            layer = form.choice("Layer, where none is given", &layers, layer);
        }
        let first = Plan::new(flow, Level::default());
        let plans = (0..flow.layers()).map(|layer| first.renewed(flow, Level::top_of(layer))).collect();
        Ok(Self { flow, columns, location, plans, layer, length_unit, screens_are_depths })
    }

    /// None if the grid's system has no such place.
    pub fn point(&self, record: &Record) -> Checked<Option<Point>> {
        if let Some(location) = &self.location {
            return Ok(location.to_plan(coordinates(self.columns, record)?));
        }
        let grid = &self.flow.grid;
        let row = self.columns.read(record, Role::Row, |text| parse::index(text, grid.rows(), "row"))?;
        let column =
            self.columns.read(record, Role::Column, |text| parse::index(text, grid.columns(), "column"))?;
        Ok(Some(self.plans[0].centre(Cell { model: 0, layer: 0, place: grid.place_at(row, column) })))
    }

    pub fn is_on_grid(&self, point: Point) -> bool {
        self.plans[0].cell_at(point).is_some()
    }

    pub fn ground(&self, record: &Record, cell: Cell) -> Checked<f64> {
        match self.columns.has(Role::Ground) {
            true => self.columns.length(record, Role::Ground, self.length_unit, self.flow),
            false => Ok(model_top(self.flow, cell)),
        }
    }

    /// Of a row at a point on the grid: those of its screen, or else the one in its layer.
    pub fn cells(&self, record: &Record, point: Point) -> Checked<Vec<WellCell>> {
        let (flow, columns) = (self.flow, self.columns);
        let ends = [Role::ScreenTop, Role::ScreenBottom];
        if ends.iter().any(|&role| !columns.text(record, role).is_empty()) {
            let cell = self.plans[0].nearest_cell(point);
            let [top, bottom] = ends.map(|role| columns.length(record, role, self.length_unit, flow));
            let ground = self.screens_are_depths.then(|| self.ground(record, cell)).transpose()?;
            return open_cells(
                flow,
                cell,
                [top?, bottom?].map(|end| ground.map_or(end, |ground| ground - end)),
            );
        }
        let layer = match columns.text(record, Role::Layer) {
            "" => self.layer,
            _ => columns.read(record, Role::Layer, |text| parse::index(text, flow.layers(), "layer"))?,
        };
        let cell = self.plans[layer].nearest_cell(point);
        check_site(flow, cell).map(|()| vec![WellCell { cell, share: 1.0 }])
    }
}

fn coordinates(columns: &Columns, record: &Record) -> Checked<[f64; 2]> {
    Ok([columns.number(record, Role::X)?, columns.number(record, Role::Y)?])
}
