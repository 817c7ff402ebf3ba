//! Narrows the rows and columns around wells, and carries the model and the problem over to them.

mod mapping;
mod parameters;
mod spacing;
mod streams;

use std::sync::Arc;

use gwm::model::{
    ArealTarget, Barrier, Cell, CellSeries, Coverage, Drain, DrainId, Field, FlowModel, GeneralHead, Lattice,
    Listed, Management, Measure, Package, Quantity, ReturnDrain, ReturnFlow, River, SpecifiedHead, Tiling,
    Visitor, Well, cell_set, kind,
};

use super::Checked;
use super::draft::Draft;
use super::items::reach_cell;
use super::moving::aim_across;
use super::regrid::{check_size, layer_fields};
use mapping::{Axis, Mapping};
pub(super) use spacing::GROWTH;
use streams::Splitting;

/// Narrower beside the grid's extent, a cell's edges would be lost in rounding.
const NARROWEST: f64 = 1e-6;

/// The cells of the wells that the optimizer does not manage.
pub(super) fn fixed_well_sites(flow: &FlowModel) -> Vec<Cell> {
    let is_of_wells = |package: &&Package| {
        matches!(package, Package::Wells(_) | Package::MultiNodeWells(_) | Package::LimitedWells(_))
    };
    flow.boundaries
        .packages()
        .filter(is_of_wells)
        .flat_map(|package| package.cells(0..flow.periods.len()))
        .collect()
}

impl Draft {
    /// Gives each of `wells` a cell of at most `side`. Unless `has_fixed`, the rate of a fixed well is spread
    /// over the ground that it had.
    pub(super) fn refine(&mut self, wells: &[Cell], side: f64, has_fixed: bool) -> Checked {
        let before = self.project.flow.clone();
        let old = before.grid.lattice().ok_or("A grid of polygons cannot be refined here.")?;
        if old.row_heights.iter().chain(&old.column_widths).any(|&width| width == 0.0) {
            return Err("A grid that has a row or column of no width cannot be refined here.".into());
        }
        if before.grid.size().iter().any(|&length| side < NARROWEST * length) {
            return Err("That is less than a millionth of the grid's side.".into());
        }
        let along = |widths: &[f64], index: fn(Cell) -> usize| {
            let mut lines: Vec<usize> = wells.iter().copied().map(index).collect();
            lines.sort_unstable();
            lines.dedup();
            spacing::refined(widths, &lines, side)
        };
        let new = Lattice {
            column_widths: along(&old.column_widths, Cell::column),
            row_heights: along(&old.row_heights, Cell::row),
        };
        check_size(before.layers(), new.row_heights.len(), new.column_widths.len())?;
        let mapping = Mapping::new(old, &new);
        let splitting =
            Splitting { mapping: &mapping, whole: measured_reaches(&before, &self.project.management) };
        let flow = self.flow_mut();
        flow.grid.tiling = Tiling::Rectangular(new);
        carry_aquifer(flow, &mapping);
        flow.boundaries.packages_mut().for_each(|package| carry_package(package, &splitting, has_fixed));
        if parameters::carry(&before, flow, &splitting, has_fixed) {
            self.remark("The streams' conductances no longer follow the deck's parameters.");
        }
        self.change_coverages(&|coverage| {
            let Coverage::Cells(cells) = coverage else { return true };
            *cells = cell_set(cells.iter().flat_map(|&cell| mapping.own(cell))).to_vec();
            !cells.is_empty()
        });
        let after = self.project.flow.clone();
        carry_problem(self.problem(), [&before, &after], &splitting);
        Ok(())
    }
}

/// The cells of the reaches whose leakage is limited or is a state variable.
fn measured_reaches(flow: &FlowModel, problem: &Management) -> Vec<Cell> {
    let of_limits = problem.limits.iter().filter_map(|limit| match limit.measure {
        Measure::Leakage { reach } => reach_cell(flow, reach, limit.period),
        _ => None,
    });
    let of_states = problem.state_variables.iter().filter_map(|state| match state.quantity {
        Quantity::Leakage { reach, period } => reach_cell(flow, reach, period),
        _ => None,
    });
    of_limits.chain(of_states).collect()
}

fn carry_aquifer(flow: &mut FlowModel, mapping: &Mapping) {
    mapping.sample(&mut flow.aquifer.top);
    for layer in &mut flow.aquifer.layers {
        mapping.sample(&mut layer.status);
        layer_fields(layer).for_each(|field| mapping.sample(field));
    }
    flow.aquifer.barriers =
        flow.aquifer.barriers.iter().flat_map(|barrier| walls(barrier, mapping)).collect();
}

/// Along the new faces nearest to the old one.
fn walls(barrier: &Barrier, Mapping { rows, columns }: &Mapping) -> Vec<Barrier> {
    let [first, second] = barrier.between;
    let beyond = |axis: &Axis, old: usize| axis.own(old).start.clamp(1, axis.cells() - 1);
    let wall = |between| Barrier { between, ..*barrier };
    if first.row() == second.row() {
        let column = beyond(columns, first.column().max(second.column()));
        rows.own(first.row())
            .map(|row| wall([first.moved_to(row, column - 1), first.moved_to(row, column)]))
            .collect()
    } else {
        let row = beyond(rows, first.row().max(second.row()));
        let across = |column| wall([first.moved_to(row - 1, column), first.moved_to(row, column)]);
        columns.own(first.column()).map(across).collect()
    }
}

impl Visitor for &Mapping {
    fn areal(&mut self, fields: Vec<&mut Field>, target: &mut ArealTarget) {
        fields.into_iter().for_each(|field| self.sample(field));
        if let ArealTarget::Layers(layers) = target {
            self.sample(layers);
        }
    }
}

fn replace<T: Clone>(listed: &mut Arc<Listed<T>>, parts: impl Fn(&T) -> Vec<T>) {
    *listed = Arc::new(listed.map(|entries| entries.iter().flat_map(&parts).collect()));
}

fn carry_package(package: &mut Package, splitting: &Splitting, has_fixed: bool) {
    let mut mapping = splitting.mapping;
    /// One entry for each part of its cell, with that part's share of `$amount`.
    macro_rules! shared {
        ($kind:ident, $entry:expr, $amount:ident) => {{
            let part = |(cell, share): (Cell, f64)| $kind { cell, $amount: $entry.$amount * share, ..$entry };
            mapping.parts($entry.cell).into_iter().map(part).collect()
        }};
    }
    match package {
        Package::Wells(wells) if has_fixed => {
            replace(wells, |&well| vec![Well { cell: mapping.point(well.cell), ..well }])
        }
        Package::Wells(wells) => replace(wells, |well| {
            mapping
                .parts(well.cell)
                .into_iter()
                .map(|(cell, share)| Well { cell, rate: well.rate * share })
                .collect()
        }),
        Package::Drains(drains) => replace(drains, |&drain| shared!(Drain, drain, conductance)),
        Package::Rivers(rivers) => replace(rivers, |&river| shared!(River, river, conductance)),
        Package::GeneralHeads(heads) => replace(heads, |&head| shared!(GeneralHead, head, conductance)),
        Package::ReturnDrains(drains) => replace(drains, |&drain| {
            let return_flow =
                drain.return_flow.map(|flow| ReturnFlow { cell: mapping.point(flow.cell), ..flow });
            let drain = ReturnDrain { return_flow, ..drain };
            shared!(ReturnDrain, drain, conductance)
        }),
        Package::SpecifiedHeads(heads) => {
            replace(heads, |&head| {
                mapping.own(head.cell).map(|cell| SpecifiedHead { cell, ..head }).collect()
            });
        }
        Package::TimeSeries(series) => carry_series(Arc::make_mut(series), mapping),
        Package::Recharge(recharge) => {
            for recharge in Arc::make_mut(recharge).values_mut() {
                mapping.average(&mut recharge.flux);
                mapping.areal(Vec::new(), &mut recharge.target);
            }
        }
        Package::Evapotranspiration(_) | Package::SegmentedEvapotranspiration(_) => {
            package.visit(&mut mapping)
        }
        Package::Streams(streams) => splitting.split(Arc::make_mut(streams)),
        Package::MultiNodeWells(wells) => {
            let sites = Arc::make_mut(wells).wells.iter_mut().flat_map(|well| well.bore.sites_mut());
            sites.for_each(|site| *site = mapping.point(*site));
        }
        Package::LimitedWells(wells) => {
            let nodes = Arc::make_mut(wells).wells.values_mut().flatten().flat_map(|well| &mut well.nodes);
            nodes.for_each(|node| node.cell = mapping.point(node.cell));
        }
    }
}

fn carry_series(series: &mut kind::TimeSeries, mapping: &Mapping) {
    let scaled = |old: &CellSeries, cell, share: f64| CellSeries {
        cell,
        values: old.values.iter().map(|value| value * share).collect(),
    };
    let flows = series
        .flows
        .iter()
        .flat_map(|old| mapping.parts(old.cell).into_iter().map(|(cell, share)| scaled(old, cell, share)));
    series.flows = flows.collect();
    series.heads = series
        .heads
        .iter()
        .flat_map(|old| mapping.own(old.cell).map(|cell| scaled(old, cell, 1.0)))
        .collect();
}

fn carry_problem(problem: &mut Management, [before, after]: [&FlowModel; 2], splitting: &Splitting) {
    let (mapping, streams) = (splitting.mapping, before.boundaries.streams());
    // What is outside the grid stays an error for the user to see.
    let point = |cell: Cell| {
        if before.contains(cell) {
            mapping.point(cell)
        } else {
            cell.moved_to(after.grid.rows(), cell.column())
        }
    };
    let ground = |cell: Cell| mapping.parts(cell).into_iter().map(|(part, _)| part);
    for well in &mut problem.flow_variables {
        let bores = well.bores.iter_mut().flat_map(|part| part.bore.sites_mut());
        well.cells.iter_mut().map(|part| &mut part.cell).chain(bores).for_each(|site| *site = point(*site));
    }
    for limit in &mut problem.limits {
        match &mut limit.measure {
            Measure::Head { cell } | Measure::Drawdown { cell } => *cell = point(*cell),
            &mut (Measure::HeadDifference { higher, lower } | Measure::Gradient { higher, lower, .. }) => {
                aim_across([before, after], &mut limit.measure, [higher, lower].map(point));
            }
            Measure::Area { cells, .. } | Measure::BoundaryDepletion { cells } => {
                *cells = cell_set(cells.iter().copied().flat_map(ground));
            }
            Measure::Streamflow { reach } | Measure::Depletion { reach } | Measure::Leakage { reach } => {
                splitting.renumber(streams, limit.period, reach);
            }
            Measure::WellHead { .. } => {}
        }
    }
    for state in &mut problem.state_variables {
        match &mut state.quantity {
            Quantity::Head { cell, .. } => *cell = point(*cell),
            Quantity::Streamflow { reach, period } | Quantity::Leakage { reach, period } => {
                splitting.renumber(streams, *period, reach);
            }
            Quantity::StorageChange { zone, .. } => {
                let fits = |field: &Field<bool>| field.stored().len() == before.grid.cells_per_layer();
                zone.iter_mut()
                    .flatten()
                    .filter(|layer| fits(&layer.included))
                    .for_each(|layer| mapping.sample(&mut layer.included));
            }
            Quantity::DrainFlow { drains, .. } | Quantity::DrainVolume { drains, .. } => {
                *drains = drains
                    .iter()
                    .flat_map(|&drain| ground(drain.cell).map(move |cell| DrainId { cell, ..drain }))
                    .collect();
            }
            Quantity::Discharge { cells, .. } => *cells = cell_set(cells.iter().copied().flat_map(ground)),
            Quantity::WellHead { .. } => {}
        }
    }
}
