//! The energy that wells use: each pump's lift, as a simulation has it and as it responds to the rates.

use std::f64::consts::TAU;

use super::EnergyResult;
use crate::flow::{Observation, Run};
use crate::lp::Product;
use crate::model::{Cell, FlowModel, FlowVariable, Item, LayerKind, Lift, Project, Quantity};

/// One cell or bore of a well that has a lift, in one stress period.
pub(super) struct Pump {
    well: usize,
    /// The head in its cell or its bore, at the end of the period.
    pub head: Observation,
    delivery_level: f64,
    /// What it raises in the period for each unit of the well's rate, and the kWh to raise each unit of that by 1.
    volume: f64,
    energy: f64,
    /// None for a bore, whose head is the level in it.
    cone: Option<Cone>,
}

/// The drawdown from a cell's head to the well in it, by Thiem's equation from Peaceman's radius.
struct Cone {
    /// For each unit of the well's rate, and under a water table for a saturated thickness of 1.
    resistance: f64,
    /// Under a water table: the cell's bottom, and the head above which it grows no thicker.
    water_table: Option<[f64; 2]>,
}

impl Cone {
    fn new(flow: &FlowModel, cell: Cell, share: f64, radius: f64) -> Self {
        let FlowModel { aquifer, grid, .. } = flow.model_of(cell);
        let (layer, place) = (&aquifer.layers[cell.layer], grid.plan_index(cell));
        let (top, bottom) = (aquifer.layer_top(cell.layer).at(place), layer.bottom.at(place));
        let is_per_thickness = !layer.kind.has_water_table() && !aquifer.takes_transmissivity(cell.layer);
        let conductivity = layer.horizontal.at(place) * layer.anisotropy.at(place).sqrt();
        let conveyance = TAU * conductivity * if is_per_thickness { top - bottom } else { 1.0 };
        let logarithm = (flow.equivalent_radius(cell) / radius).ln().max(0.0);
        let full = if layer.kind == LayerKind::Unconfined { f64::INFINITY } else { top };
        Self {
            resistance: if conveyance > 0.0 { share * logarithm / conveyance } else { 0.0 },
            water_table: layer.kind.has_water_table().then_some([bottom, full]),
        }
    }

    /// The drawdown for each unit of rate, and its slope by the cell's head.
    fn at(&self, head: f64) -> [f64; 2] {
        let Some([bottom, full]) = self.water_table else { return [self.resistance, 0.0] };
        let thickness = head.min(full) - bottom;
        [
            self.resistance / thickness,
            if head < full { -self.resistance / (thickness * thickness) } else { 0.0 },
        ]
    }
}

/// How far a pump raises its water, with the slopes of that by its well's rate and by its head.
struct Height {
    lift: f64,
    by_rate: f64,
    by_head: f64,
}

impl Pump {
    /// None where it is dry.
    fn height(&self, rates: &[f64], run: &Run) -> Option<Height> {
        let (head, rate) = (run.observe(&self.head)?, rates[self.well]);
        let [by_rate, slope] = self.cone.as_ref().map_or([0.0; 2], |cone| cone.at(head));
        let lift = self.delivery_level - head + by_rate * rate;
        lift.is_finite().then_some(Height { lift, by_rate, by_head: slope * rate - 1.0 })
    }

    fn is_below_its_cell(&self, lift: f64) -> bool {
        self.cone
            .as_ref()
            .and_then(|cone| cone.water_table)
            .is_some_and(|[bottom, _]| self.delivery_level - lift < bottom)
    }
}

#[derive(Default)]
pub(super) struct Pumps {
    pub all: Vec<Pump>,
    tariff: f64,
}

impl Pumps {
    pub fn of(project: &Project) -> Self {
        let mut pumps = Self { all: Vec::new(), tariff: project.management.objective.tariff };
        for (index, well, lift) in project.management.lifts() {
            pumps.add(&project.flow, index, well, lift);
        }
        pumps
    }

    fn add(&mut self, flow: &FlowModel, index: usize, well: &FlowVariable, lift: Lift) {
        let total: f64 = well.cells.iter().map(|part| part.share).sum();
        for &period in &well.periods {
            let mut add = |site: Cell, quantity: Quantity, share: f64, cone: Option<Cone>| {
                self.all.push(Pump {
                    well: index,
                    head: Observation { terms: vec![(quantity, 1.0)] },
                    delivery_level: lift.delivery_level_at(flow, site),
                    volume: share * flow.periods[period].length,
                    energy: lift.energy_per_volume_and_length(flow).unwrap_or(0.0),
                    cone,
                });
            };
            for part in &well.cells {
                let (cell, share) = (part.cell, part.share / total);
                add(
                    cell,
                    Quantity::Head { cell, period },
                    share,
                    Some(Cone::new(flow, cell, share, lift.radius)),
                );
            }
            for part in &well.bores {
                let Some(&site) = part.bore.sites().first() else { continue };
                add(site, Quantity::WellHead { bore: part.bore.name.clone(), period }, part.share, None);
            }
        }
    }

    /// Those that the objective pays for.
    pub fn priced(&self) -> &[Pump] {
        if self.tariff == 0.0 { &[] } else { &self.all }
    }

    /// The cost of each unit of rate for each unit of lift.
    fn weight(&self, pump: &Pump) -> f64 {
        self.tariff * pump.energy * pump.volume
    }

    pub fn cost(&self, rates: &[f64], run: &Run) -> f64 {
        let cost =
            |pump: &Pump| Some(self.weight(pump) * rates[pump.well] * pump.height(rates, run)?.lift.max(0.0));
        self.priced().iter().filter_map(cost).sum()
    }

    /// The cost with each lift linear in the rates, as it is exactly on a linear model. `responses` hold, for each
    /// well, the response of each priced pump's head.
    pub fn products(&self, rates: &[f64], run: &Run, responses: &[Vec<f64>]) -> Vec<Product> {
        let mut products = Vec::new();
        for (index, pump) in self.priced().iter().enumerate() {
            let Some(Height { lift, by_rate, by_head }) = pump.height(rates, run) else { continue };
            let mut slopes: Vec<f64> = responses.iter().map(|column| by_head * column[index]).collect();
            slopes[pump.well] += by_rate;
            let constant = lift - slopes.iter().zip(rates).map(|(slope, rate)| slope * rate).sum::<f64>();
            let weight = self.weight(pump);
            products.extend((weight > 0.0).then_some(Product {
                column: pump.well,
                weight,
                constant,
                slopes,
            }));
        }
        products
    }

    /// What rises as the cost does, while the rates stay as they are.
    pub fn cost_of_heads(&self, rates: &[f64], run: &Run) -> Vec<(Quantity, f64)> {
        let term = |pump: &Pump| {
            let height = pump.height(rates, run).filter(|height| height.lift > 0.0)?;
            Some((pump.head.terms[0].0.clone(), self.weight(pump) * rates[pump.well] * height.by_head))
        };
        self.priced().iter().filter_map(term).collect()
    }

    /// For each well that has a lift.
    pub fn results(&self, wells: &[FlowVariable], rates: &[f64], run: &Run) -> Vec<EnergyResult> {
        let result = |pumps: &[Pump]| {
            let (well, mut volume, mut raised) = (pumps[0].well, 0.0, 0.0);
            for pump in pumps {
                volume += pump.volume;
                // An optimum often holds a well just at its delivery level, but for rounding.
                let height =
                    pump.height(rates, run).filter(|height| height.lift > 1e-12 * pump.delivery_level.abs());
                raised += pump.volume * height.map_or(0.0, |height| height.lift);
            }
            let energy = pumps[0].energy * rates[well] * raised;
            EnergyResult {
                item: Item::FlowVariable(well),
                name: wells[well].name.clone(),
                lift: if volume > 0.0 { raised / volume } else { 0.0 },
                energy,
                cost: self.tariff * energy,
            }
        };
        self.all.chunk_by(|first, second| first.well == second.well).map(result).collect()
    }

    /// The first well that pumps from below the bottom of its cell.
    pub fn overdrawn(&self, rates: &[f64], run: &Run) -> Option<usize> {
        let is_overdrawn =
            |pump: &&Pump| pump.height(rates, run).is_some_and(|height| pump.is_below_its_cell(height.lift));
        self.all.iter().find(is_overdrawn).map(|pump| pump.well)
    }
}

/// For each cell, the cost of energy for each unit of rate of a new well there, with the first lifted well's pump.
/// Empty if energy has no cost.
pub(super) fn cost_of_first_water(project: &Project, periods: &[usize], run: &Run) -> Vec<f64> {
    let (flow, management) = (&*project.flow, &project.management);
    let Some((.., lift)) = management.lifts().next().filter(|_| management.pays_for_energy()) else {
        return Vec::new();
    };
    let price = management.objective.tariff * lift.energy_per_volume_and_length(flow).unwrap_or(0.0);
    let mut costs = vec![0.0; flow.first_cell(flow.children.len() + 1)];
    let simulation = run.simulation();
    for &period in periods {
        for (index, (cost, head)) in costs.iter_mut().zip(simulation.periods[period].heads.iter()).enumerate()
        {
            *cost += price
                * flow.periods[period].length
                * (lift.delivery_level_at(flow, flow.cell(index)) - head).max(0.0);
        }
    }
    costs
}
