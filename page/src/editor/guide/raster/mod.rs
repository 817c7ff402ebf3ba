//! A raster, as a property of a layer.

mod sampling;

use std::collections::VecDeque;

use gwm::formats::gis::{Raster, apply_transform};
use gwm::model::{Cell, CellStatus, FlowModel, Project, Sides};

use super::filling::{Property, Scope, Values, ask_level, ask_periods, cells_of_layer};
use super::locating::{Location, locate};
use super::picture::{Picture, Tone};
use super::{Change, Form};
use crate::editor::parse::Domain;
use crate::editor::{Checked, Paint, Setting};
use crate::extremes;
use crate::plan::{Plan, Point, Rect};
use crate::wording;
use sampling::{Blend, Sampler};

const ACTIVE: &str = "Active cells, where it is not 0";

pub(super) fn guide(project: &Project, form: &mut Form, raster: &Raster) -> Checked<Change> {
    form.heading(&raster.name);
    let bands: Vec<String> = (1..=raster.bands.len()).map(|band| band.to_string()).collect();
    let band = if bands.len() > 1 { form.choice("Band", &bands, 0) } else { 0 };
    let (least, most) = extremes(raster.bands[band].iter().copied().filter(|value| !value.is_nan()))
        .ok_or("Every pixel is marked as having no data.")?;
    let [columns, rows] = raster.size;
    let [least, most] = [least, most].map(wording::number);
    form.say(&format!("A raster of {columns} by {rows} pixels, with values from {least} to {most}."));
    raster.notes.iter().for_each(|note| form.warn(note));

    let border = border(raster);
    let location = locate(project, form, raster.crs.as_ref(), &border)?;
    let level = ask_level(form, "Layer", &project.flow, false);
    let border: Vec<Point> = border.into_iter().filter_map(|point| location.to_plan(point)).collect();
    let picture = Picture::of_grid(project, level.layer, &[], "The raster's edge and its values on the grid");
    let plan = Plan::new(&project.flow, level);
    let mut job = Job { project, raster, band, location, plan, picture };
    if !Rect::holding(border.iter().copied()).meets(job.plan.bounds()) {
        job.picture =
            Picture::of_grid(project, level.layer, &border, "The raster's edge, away from the grid");
    }
    let change = job.change(form);
    job.picture.line(&border, Tone::New);
    form.picture(job.picture);
    change
}

/// With points along each side, since reprojection bends them.
fn border(raster: &Raster) -> Vec<[f64; 2]> {
    const STEPS: usize = 8;
    let corners = Rect::new(0.0, 0.0, raster.size[0] as f64, raster.size[1] as f64).ring();
    let along = corners
        .windows(2)
        .flat_map(|side| (0..=STEPS).map(|step| side[0].towards(side[1], step as f64 / STEPS as f64)));
    along.map(|Point { x, y }| apply_transform(&raster.transform, [x, y])).collect()
}

struct Job<'a> {
    project: &'a Project,
    raster: &'a Raster,
    band: usize,
    location: Location,
    plan: Plan,
    picture: Picture,
}

impl Job<'_> {
    fn change(&mut self, form: &mut Form) -> Checked<Change> {
        let (flow, layer) = (&*self.project.flow, self.plan.level.layer);
        let properties = Property::all(flow, layer);
        let labels: Vec<&str> =
            properties.iter().map(|property| property.label(flow, layer)).chain([ACTIVE]).collect();
        match properties.get(form.question("Use as", &labels)?) {
            Some(&property) => self.as_property(form, property),
            None => self.as_active_cells(form),
        }
    }

    /// The values of the cells that have data, and the cells that lack it and are not inactive.
    fn sample(&self, blend: Blend) -> Checked<(Values<1>, Vec<Cell>)> {
        let flow = &self.project.flow;
        let sampler =
            Sampler::new(self.raster, self.band, blend).ok_or("The raster's pixels have no size.")?;
        let value = |cell: Cell| {
            let ring: Option<Vec<_>> =
                self.plan.ring(cell).into_iter().map(|corner| self.location.to_data(corner)).collect();
            sampler.value(self.location.to_data(self.plan.centre(cell))?, &ring?)
        };
        let (mut values, mut lacking) = (Vec::new(), Vec::new());
        for cell in cells_of_layer(flow, self.plan.level.layer) {
            match value(cell) {
                Some(value) => values.push((cell, [value])),
                None if is_in_use(flow, cell) => lacking.push(cell),
                None => {}
            }
        }
        if values.is_empty() {
            return Err("The raster has no data on the grid. Check its coordinate system, and where the grid is placed.".into());
        }
        Ok((values.into_iter().collect(), lacking))
    }

    /// The index of one of `ways`, which is the first if no cell lacks data.
    fn ask_about(&mut self, form: &mut Form, lacking: &[Cell], ways: &[&str]) -> Checked<usize> {
        if lacking.is_empty() {
            return Ok(0);
        }
        self.picture.cells(&self.plan, lacking, Tone::Bad);
        form.warn(&format!(
            "The raster has no data for {}, shown in red.",
            wording::count(lacking.len(), "active cell")
        ));
        form.question("Cells without data", ways)
    }

    fn as_property(&mut self, form: &mut Form, property: Property) -> Checked<Change> {
        let (project, level, paint) = (self.project, self.plan.level, property.paint);
        let (flow, layer) = (&*project.flow, level.layer);
        let (label, unit, domain) =
            (property.label(flow, layer), property.unit(flow, layer), Setting::Value(paint).domain());
        let hint = if unit.is_empty() { String::new() } else { format!("to get {unit}") };
        let factor = form.number("Multiply by", &hint, Some(1.0), Domain::NotZero);
        let is_geometric = matches!(paint, Paint::Conductivity | Paint::Vertical);
        let mean =
            if is_geometric { ("Geometric mean", Blend::Geometric) } else { ("Mean", Blend::Arithmetic) };
        let blend = [mean.1, Blend::None][form.choice("A cell's value", &[mean.0, "Pixel at its centre"], 0)];
        let scope = Scope { level, periods: ask_periods(form, "Periods", flow, paint.is_timed())? };
        let (rest, factor) = (property.ask_rest(form, flow, &scope, &str::to_owned)?, factor?);

        let (mut values, lacking) = self.sample(blend)?;
        values.values_mut().for_each(|[value]| *value = rounded(*value * factor));
        let unfit: Vec<Cell> = values
            .iter()
            .filter(|(_, [value])| domain.check(*value).is_err())
            .map(|(&cell, _)| cell)
            .collect();
        let (in_use, idle): (Vec<Cell>, Vec<Cell>) =
            unfit.into_iter().partition(|&cell| is_in_use(flow, cell));
        values.retain(|cell, _| idle.binary_search(cell).is_err());
        self.show(&values, is_geometric);
        if let Some(first) = in_use.first() {
            self.picture.cells(&self.plan, &in_use, Tone::Bad);
            let [value] = values[first];
            return Err(format!(
                "{label} cannot take the values of {}, shown in red. At {first} it would be {}. {} \
                 If that value stands for no data, mark it so in a GIS.",
                wording::count(in_use.len(), "active cell"),
                wording::number(value),
                domain.check(value).err().unwrap_or_default()
            ));
        }
        let ways = [
            "Keep their present values",
            "Fill from the nearest cells",
            "Fill with a number",
            "Make them inactive",
        ];
        let way = self.ask_about(form, &lacking, &ways)?;
        match way {
            1 => fill_from_nearest(flow, &mut values, &lacking),
            2 => {
                let value = form.number("Number to fill with", &unit, None, domain)?;
                values.extend(lacking.iter().map(|&cell| (cell, [value])));
            }
            _ => {}
        }
        let in_use = values.iter().filter(|(cell, _)| is_in_use(flow, **cell));
        if let Some((least, most)) = extremes(in_use.map(|(_, [value])| *value)) {
            let [least, most] = [least, most].map(|value| wording::amount(value, &unit));
            form.say(&format!("{label} will be from {least} (pale) to {most} (dark)."));
        }
        Change::by(project, &format!("Set {} from a raster", label.to_lowercase()), |draft| {
            self.location.settle(draft);
            if way == 3 {
                draft.set_active(layer, &lacking, false)?;
            }
            draft.fill_property(property, &values, &scope, &rest).map(|()| Vec::new())
        })
    }

    fn as_active_cells(&mut self, form: &mut Form) -> Checked<Change> {
        let (values, lacking) = self.sample(Blend::None)?;
        let (active, mut inactive): (Vec<Cell>, Vec<Cell>) =
            values.keys().partition(|cell| values[cell] != [0.0]);
        if active.is_empty() {
            return Err("The raster is 0 all over the grid, which would leave no cell active.".into());
        }
        self.picture.cells(&self.plan, &active, Tone::New);
        if self.ask_about(form, &lacking, &["Leave them active", "Make them inactive"])? == 1 {
            inactive.extend(lacking);
        }
        Change::by(self.project, "Set the active cells from a raster", |draft| {
            self.location.settle(draft);
            draft.set_active(self.plan.level.layer, &active, true)?;
            draft.set_active(self.plan.level.layer, &inactive, false).map(|()| Vec::new())
        })
    }

    fn show(&mut self, values: &Values<1>, is_geometric: bool) {
        let mut shown = vec![f64::NAN; self.plan.cells()];
        for (&cell, &[value]) in values.iter().filter(|(cell, _)| is_in_use(&self.project.flow, **cell)) {
            shown[self.plan.index(cell)] = if is_geometric { value.ln() } else { value };
        }
        self.picture.shade(&self.plan, &shown);
    }
}

fn is_in_use(flow: &FlowModel, cell: Cell) -> bool {
    flow.status(cell) != CellStatus::Inactive && flow.covering_child(cell).is_none()
}

/// To the seven digits of most rasters, so that 0.1 in single precision is 0.1.
fn rounded(value: f64) -> f64 {
    format!("{value:.6e}").parse().unwrap_or(value)
}

/// Spreads the values outwards from cell to cell. A child that has none takes its parent's.
fn fill_from_nearest(flow: &FlowModel, values: &mut Values<1>, lacking: &[Cell]) {
    let mut spread = values.clone();
    for (model, own) in flow.models().enumerate() {
        let sides = Sides::of(&own.grid);
        let mut front: VecDeque<Cell> = values.keys().copied().filter(|cell| cell.model == model).collect();
        while let Some(cell) = front.pop_front() {
            let value = spread[&cell];
            sides.for_each(cell.place, |side| {
                let beyond = Cell { place: side.beyond, ..cell };
                spread.entry(beyond).or_insert_with(|| {
                    front.push_back(beyond);
                    value
                });
            });
        }
    }
    let in_parent = |cell: Cell| {
        let child = flow.children.get(cell.model.checked_sub(1)?)?;
        spread.get(&child.refinement.parent_cell(cell))
    };
    values.extend(
        lacking.iter().filter_map(|&cell| Some((cell, *spread.get(&cell).or_else(|| in_parent(cell))?))),
    );
}
