//! Changing the rows and columns of the grid, keeping what still fits.

use std::collections::{BTreeMap, HashSet};

use gwm::model::{
    ArealTarget, Cell, CellStatus, Coverage, Field, FlowModel, Grid, Item, Layer, LengthUnit, Measure,
    ParameterMember, Quantity, Visitor,
};

use super::draft::Draft;
use super::moving::follow_distance;
use super::parameters::replace_members;
use super::placing::centre_distance;
use super::{Checked, item_cells};
use crate::wording;

/// The most cells that the editor makes a grid of; a larger one could not be solved in a browser.
const MOST_CELLS: usize = 4_000_000;

pub(super) fn check_size(layers: usize, rows: usize, columns: usize) -> Checked {
    match layers.saturating_mul(rows).saturating_mul(columns) {
        0 => Err("A model needs at least one layer, row and column.".to_owned()),
        1..=MOST_CELLS => Ok(()),
        _ => Err(format!(
            "{layers} × {rows} × {columns} cells are more than the {} million that can be drawn here.",
            MOST_CELLS / 1_000_000
        )),
    }
}

/// All but its status.
pub(super) fn layer_fields(layer: &mut Layer) -> impl Iterator<Item = &mut Field> {
    let bed =
        layer.confining_bed.iter_mut().flat_map(|bed| [&mut bed.bottom, &mut bed.vertical_conductivity]);
    let fields = [
        &mut layer.starting_head,
        &mut layer.bottom,
        &mut layer.horizontal,
        &mut layer.anisotropy,
        &mut layer.vertical,
        &mut layer.storage,
        &mut layer.specific_yield,
    ];
    fields.into_iter().chain(&mut layer.wetting_threshold).chain(bed)
}

/// Where each new row, or column, takes its values from.
struct Axis {
    old: usize,
    new: usize,
    /// The last row or column is a line of constant heads, and stays last.
    edge_moves: bool,
}

impl Axis {
    fn source(&self, index: usize) -> usize {
        match self.edge_moves {
            true if index + 1 == self.new => self.old - 1,
            true => index.min(self.old - 2),
            false => index.min(self.old - 1),
        }
    }

    fn is_edge(&self, index: usize) -> bool {
        index == 0 || index + 1 == self.new
    }
}

struct Resampling {
    rows: Axis,
    columns: Axis,
}

impl Resampling {
    fn new(flow: &FlowModel, grid: &Grid) -> Self {
        let (rows, columns) = (flow.grid.rows(), flow.grid.columns());
        let is_constant = |row, column| {
            (0..flow.layers())
                .any(|layer| flow.status(Cell::new(layer, row, column)) == CellStatus::ConstantHead)
        };
        let axis = |old: usize, new: usize, is_boundary: bool| Axis {
            old,
            new,
            edge_moves: is_boundary && old != new && old.min(new) > 2,
        };
        Self {
            rows: axis(
                rows,
                grid.rows(),
                columns > 2 && (0..columns).all(|column| is_constant(rows - 1, column)),
            ),
            columns: axis(columns, grid.columns(), (0..rows).all(|row| is_constant(row, columns - 1))),
        }
    }

    fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.rows.new).flat_map(|row| (0..self.columns.new).map(move |column| (row, column)))
    }

    fn apply<T: Copy + PartialEq>(&self, field: &mut Field<T>) {
        if let Field::Cells(values) = field {
            let value = |(row, column)| {
                values[self.rows.source(row) * self.columns.old + self.columns.source(column)]
            };
            *field = Field::from_cells(self.places().map(value).collect());
        }
    }

    fn layer(&self, layer: &mut Layer) {
        layer_fields(layer).for_each(|field| self.apply(field));
        self.apply(&mut layer.status);
        // Constant heads run on along the edges, but do not spread over the new cells inside.
        let status = self.places().zip(layer.status.iter(self.rows.new * self.columns.new)).map(
            |((row, column), status)| {
                let (new_row, new_column) = (row >= self.rows.old, column >= self.columns.old);
                let on_edge = (self.columns.is_edge(column) && (!new_column || self.columns.edge_moves))
                    || (self.rows.is_edge(row) && (!new_row || self.rows.edge_moves));
                if (new_row || new_column) && !on_edge && status == CellStatus::ConstantHead {
                    CellStatus::Active
                } else {
                    status
                }
            },
        );
        layer.status = Field::from_cells(status.collect());
    }

    fn model(&self, flow: &mut FlowModel) {
        self.apply(&mut flow.aquifer.top);
        flow.aquifer.layers.iter_mut().for_each(|layer| self.layer(layer));
        flow.boundaries.visit(&mut &*self);
        flow.parameter_arrays.iter_mut().for_each(|array| self.apply(array));
    }
}

impl Visitor for &Resampling {
    fn areal(&mut self, fields: Vec<&mut Field>, target: &mut ArealTarget) {
        fields.into_iter().for_each(|field| self.apply(field));
        if let ArealTarget::Layers(layers) = target {
            self.apply(layers);
        }
    }
}

/// Removes what does not fit, and remembers the cells of each kind of thing that went.
struct Trimming<'a> {
    fits: &'a dyn Fn(Cell) -> bool,
    lost: BTreeMap<&'static str, HashSet<Cell>>,
}

impl Visitor for Trimming<'_> {
    fn keeps_cell(&mut self, cell: Cell, noun: &'static str) -> bool {
        let fits = (self.fits)(cell);
        if !fits {
            self.lost.entry(noun).or_default().insert(cell);
        }
        fits
    }
}

impl Draft {
    pub(super) fn set_grid(&mut self, mut grid: Grid) -> Checked {
        let (layers, rows, columns) = (self.flow().layers(), grid.rows(), grid.columns());
        let before = self.project.flow.clone();
        if grid.tiling != before.grid.tiling {
            if before.grid.lattice().is_none() {
                return Err("A grid of polygons has no rows and columns: only its unit can be changed here."
                    .to_owned());
            } else if !before.children.is_empty() {
                return Err(
                    "The refined grids would no longer fit: only the unit can be changed here.".to_owned()
                );
            }
        }
        let units = [before.grid.length_unit, grid.length_unit];
        if units[0] != units[1] && !units.contains(&LengthUnit::Undefined) {
            self.remark("Units are labels: no value is converted.");
        }
        if (rows, columns) != (before.grid.rows(), before.grid.columns()) {
            check_size(layers, rows, columns)?;
            self.resample(&Resampling::new(self.flow(), &grid));
            self.keep_inside(Cell::new(layers, rows, columns));
        }
        self.flow_mut().children.iter_mut().for_each(|child| child.flow.grid.length_unit = grid.length_unit);
        grid.placement.clone_from(&before.grid.placement);
        let is_on_site = grid.placement.is_some() || !self.project.site.is_empty();
        let [old_rows, new_rows] = [&before.grid, &grid].map(|grid| Some(&grid.lattice()?.row_heights));
        if is_on_site && old_rows != new_rows {
            // Rows come and go at the origin's edge, so it is the opposite one that stays.
            let like = grid.placement.take().unwrap_or_default();
            grid.place_upper_left(before.grid.frame().to_world([0.0; 2]), like);
        }
        self.flow_mut().grid = grid;
        let mut remeasured = Vec::new();
        for (index, limit) in self.project.management.limits.iter_mut().enumerate() {
            if let Measure::Gradient { higher, lower, distance } = &mut limit.measure {
                let [old, new] =
                    [&before, &self.project.flow].map(|flow| centre_distance(flow, *higher, *lower));
                let earlier = *distance;
                if old != new {
                    follow_distance(distance, old, new);
                }
                remeasured.extend((*distance != earlier).then_some(Item::Limit(index)));
            }
        }
        self.note("The distance follows the new cell sizes", remeasured);
        Ok(())
    }

    fn resample(&mut self, resampling: &Resampling) {
        let old_count = self.flow().grid.cells_per_layer();
        let constant_heads = |flow: &FlowModel, count| {
            let statuses = flow.aquifer.layers.iter().flat_map(|layer| layer.status.iter(count));
            statuses.filter(|&status| status == CellStatus::ConstantHead).count()
        };
        let before = constant_heads(self.flow(), old_count);
        resampling.model(self.flow_mut());
        let lost =
            before.saturating_sub(constant_heads(self.flow(), resampling.rows.new * resampling.columns.new));
        for (axis, edge) in [(&resampling.rows, "south"), (&resampling.columns, "east")] {
            if axis.edge_moves {
                self.remark(format!("The constant heads along the {edge} edge move with it."));
            }
        }
        self.remark_loss(lost, "constant-head cell");
        let mut resized = Vec::new();
        for (index, state) in self.problem().state_variables.iter_mut().enumerate() {
            if let Quantity::StorageChange { zone: Some(zone), .. } = &mut state.quantity {
                zone.iter_mut().for_each(|layer| resampling.apply(&mut layer.included));
                resized.push(Item::StateVariable(index));
            }
        }
        self.note("The zone is cut or extended with the grid", resized);
    }

    /// Removes whatever lies in or beyond the layer, row or column of `end`.
    pub(super) fn keep_inside(&mut self, end: Cell) {
        let fits =
            |cell: Cell| cell.layer < end.layer && cell.row() < end.row() && cell.column() < end.column();
        self.keep_boundaries(&fits);
        replace_members(&mut self.flow_mut().parameters, &mut |_, member, members| {
            let stays = match &member {
                ParameterMember::Cluster(cluster) => cluster.layer < end.layer,
                ParameterMember::Row(row) => fits(row.cell),
            };
            members.extend(stays.then_some(member));
        });
        self.change_coverages(&|coverage| match coverage {
            Coverage::Everywhere => true,
            Coverage::Layer(layer) => *layer < end.layer,
            Coverage::Cells(cells) => {
                cells.retain(|&cell| fits(cell));
                !cells.is_empty()
            }
        });
        let lost_reaches = self.keep_reaches(fits);
        if lost_reaches > 0 {
            self.remark(format!("Removed, outside the grid: {lost_reaches} of the stream reaches."));
        }
        let all = self.items_where(|_| true);
        let [mut trimmed, _] = self.trim_limits(&all, &fits);
        for (index, well) in self.problem().flow_variables.iter_mut().enumerate() {
            if (1..well.cells.len()).contains(&well.cells.iter().filter(|part| fits(part.cell)).count()) {
                well.cells.retain(|part| fits(part.cell));
                trimmed.push(Item::FlowVariable(index));
            }
        }
        let mut outside = self.items_where(|item| !item_cells(&self.project, item).into_iter().all(fits));
        for (index, state) in self.problem().state_variables.iter_mut().enumerate() {
            if let Quantity::StorageChange { zone: Some(zone), .. } = &mut state.quantity
                && zone.extract_if(.., |part| part.layer >= end.layer).count() > 0
            {
                let fate = if zone.is_empty() { &mut outside } else { &mut trimmed };
                fate.push(Item::StateVariable(index));
            }
        }
        self.note("Left with only the cells inside the grid", trimmed);
        self.delete_because(&outside, "outside the grid");
    }

    fn keep_boundaries(&mut self, fits: &dyn Fn(Cell) -> bool) {
        let flow = self.flow_mut();
        let mut trimming = Trimming { fits, lost: BTreeMap::new() };
        flow.boundaries.visit(&mut trimming);
        let mut losses: Vec<_> = trimming.lost.into_iter().map(|(noun, cells)| (cells.len(), noun)).collect();
        let barriers = flow.aquifer.barriers.extract_if(.., |barrier| !barrier.between.into_iter().all(fits));
        losses.push((barriers.count(), "barrier"));
        losses.into_iter().for_each(|(count, noun)| self.remark_loss(count, noun));
    }

    fn remark_loss(&mut self, count: usize, noun: &str) {
        if count > 0 {
            self.remark(format!("Removed, outside the grid: {}.", wording::count(count, noun)));
        }
    }
}
