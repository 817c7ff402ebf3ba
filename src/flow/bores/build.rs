//! Puts the bores of each kind of package into the network.

use std::collections::HashMap;
use std::sync::Arc;

use super::intake::Intake;
use super::passage::{Course, Loss, Passage};
use super::reference::Reference;
use super::surroundings::Surroundings;
use super::{Bores, Inlet, Limit, Rules, Shaft, Unknown, Well, course, pump};
use crate::flow::SourceBore;
use crate::flow::build::conductance::Conductances;
use crate::flow::build::{Build, Builder};
use crate::model::{
    Bore, Cell, CellStatus, CutoffUnit, LimitedWell, LimitedWells, MultiNodeWells, Openings, Pumping,
    Schedule, WellLevel, WellLoss, WellNode,
};

/// The bores of one package, as they are added.
struct Driller<'a, 'model> {
    builder: &'a mut Builder<'model>,
    conductances: Conductances<'model>,
    bores: Bores,
}

impl<'a, 'model> Driller<'a, 'model> {
    fn new(builder: &'a mut Builder<'model>, rules: Rules) -> Self {
        let bores = Bores { rules, shafts: Vec::new(), wells: Schedule::default(), references: Vec::new() };
        Self { conductances: Conductances::new(builder.model), builder, bores }
    }

    fn finish(self, wells: Schedule<Vec<Well>>) {
        self.builder.add(Bores { wells, ..self.bores });
    }

    fn around(&self, cell: Cell) -> Surroundings {
        Surroundings::of(self.builder.model, &self.builder.nodes, &self.conductances, cell)
    }

    /// The shaft's number. None if no cell of it can hold water.
    fn add_shaft(&mut self, intakes: Vec<(Cell, Intake)>, takes_constant_heads: bool) -> Option<usize> {
        let nodes = &self.builder.nodes;
        let cell = nodes.among_all(intakes.first()?.0);
        let inlet = |(cell, intake)| Some(Inlet { node: nodes.node(cell)?, intake });
        let inlets =
            Some(intakes.into_iter().filter_map(inlet).collect::<Vec<_>>()).filter(|all| !all.is_empty())?;
        let conductance: f64 = inlets.iter().map(|inlet| inlet.intake.typical_conductance()).sum();
        let scale = if conductance.is_normal() { conductance } else { 1.0 };
        let running = add_unknown(self.builder, &inlets);
        self.bores.shafts.push(Shaft { cell, inlets, takes_constant_heads, scale, running, stopped: None });
        Some(self.bores.shafts.len() - 1)
    }

    fn add_bore(&mut self, bore: &Bore) -> Option<usize> {
        let model = self.builder.model;
        let is_slanted = course::is_slanted(bore, model);
        let passages = course::passages(bore, model, |cell| self.around(cell));
        let intake = |(cell, passages)| {
            (cell, Intake::new(self.around(cell), passages, bore.partial_penetration && !is_slanted))
        };
        // MNW2 gives a constant-head cell a conductance only where it works each one out at every iteration.
        let is_nonlinear =
            |loss: &WellLoss| matches!(*loss, WellLoss::General { nonlinear, .. } if nonlinear > 0.0);
        self.add_shaft(
            passages.into_iter().map(intake).collect(),
            is_slanted
                || (matches!(bore.openings, Openings::Cells(_)) && bore.losses().iter().any(is_nonlinear)),
        )
    }

    /// Gives the well's shaft what its cut-off needs. A limit means nothing to a well that is not pumped.
    fn fit(&mut self, well: Well) -> Well {
        let limit = well.limit.filter(|_| well.rate != 0.0);
        let (cutoff, shaft) = (limit.and(well.cutoff), &mut self.bores.shafts[well.shaft]);
        if cutoff.is_some() && shaft.stopped.is_none() {
            shaft.stopped = Some(add_unknown(self.builder, &shaft.inlets));
        }
        Well { limit, cutoff, ..well }
    }
}

fn add_unknown(builder: &mut Builder, inlets: &[Inlet]) -> Unknown {
    let node = builder.add_unknown(inlets[0].node);
    let links: Vec<usize> = inlets.iter().map(|inlet| builder.link(node, inlet.node)).collect();
    Unknown { node, first_link: links[0] }
}

/// Adds those that are in the builder's model, which has this number.
pub fn add_managed_bores(builder: &mut Builder, model: usize, bores: &[SourceBore]) {
    let mut bores: Vec<_> =
        bores.iter().filter(|given| given.bore.sites()[0].model == model).cloned().collect();
    if bores.is_empty() {
        return;
    }
    bores.iter_mut().flat_map(|given| given.bore.sites_mut()).for_each(|cell| *cell = cell.local());
    let periods = builder.model.periods.len();
    let mut driller = Driller::new(builder, Rules::Managed);
    let mut wells = Schedule::default();
    (0..periods).for_each(|period| wells.set_from(period, Vec::new()));
    for SourceBore { bore, periods } in &bores {
        let Some(shaft) = driller.add_bore(bore) else { continue };
        for &period in periods {
            wells.changes[period].value.push(Well { name: bore.name.clone(), shaft, ..Well::default() });
        }
    }
    driller.finish(wells);
}

impl Build for MultiNodeWells {
    fn build(self: &Arc<Self>, builder: &mut Builder) {
        let mut driller = Driller::new(builder, Rules::Mnw2);
        let (mut shafts, mut full_rates) = (HashMap::new(), HashMap::new());
        let mut well = |&Pumping { well: place, rate, capacity_factor, limit }: &Pumping| {
            let given = &self.wells[place];
            let shaft = (*shafts.entry(place).or_insert_with(|| driller.add_bore(&given.bore)))?;
            let capacity = given.pump.as_ref().filter(|_| rate < 0.0).and_then(|curve| {
                let full_rate = *full_rates.entry(place).or_insert(-rate);
                let factor = if capacity_factor > 0.0 { capacity_factor.min(1.0) } else { 1.0 };
                (capacity_factor != 0.0).then(|| pump::capacity(curve, full_rate, factor))
            });
            let cutoff = limit.and_then(|limit| limit.cutoff).map(|cutoff| {
                let shares = [cutoff.stop, cutoff.restart];
                shares.map(|given| if cutoff.unit == CutoffUnit::Rate { (given / rate).abs() } else { given })
            });
            let limit = limit.map(|limit| Limit { height: limit.head, reference: None });
            let (name, capacity) = (given.bore.name.clone(), capacity.unwrap_or_default());
            Some(driller.fit(Well { name, shaft, rate, capacity, limit, cutoff }))
        };
        let wells = self.pumping.map(|listed| listed.iter().filter_map(&mut well).collect());
        driller.finish(wells);
    }
}

impl Build for LimitedWells {
    fn build(self: &Arc<Self>, builder: &mut Builder) {
        let mut driller = Driller::new(builder, Rules::Mnw1);
        // Each list describes its wells in full. Those that come again keep their shafts and references.
        let (mut shafts, mut references) = (HashMap::new(), HashMap::new());
        let mut wells = Schedule::default();
        let mut largest_start = None;
        for change in &self.wells.changes {
            let (mut listed, mut seen) = (Vec::new(), HashMap::new());
            for well in &change.value {
                let key: Vec<_> = (well.nodes.iter())
                    .map(|node| (node.cell, [node.radius, node.skin, node.nonlinear].map(f64::to_bits)))
                    .collect();
                let repeat = *seen.entry(key.clone()).and_modify(|count| *count += 1).or_insert(0);
                let shaft = *shafts
                    .entry((key, repeat))
                    .or_insert_with(|| driller.add_nodes(&well.nodes, self.loss_power));
                let Some(shaft) = shaft else { continue };
                let period = change.from_period.min(self.reference_period);
                let limit = driller.level(well, shaft, period, &mut largest_start, &mut references);
                let (name, cutoff) = (well.name.clone(), Some(well.cutoff.map(|percent| percent / 100.0)));
                listed.push(driller.fit(Well {
                    name,
                    shaft,
                    rate: well.rate,
                    limit,
                    cutoff,
                    ..Well::default()
                }));
            }
            wells.set_from(change.from_period, listed);
        }
        driller.finish(wells);
    }
}

impl Driller<'_, '_> {
    fn add_nodes(&mut self, nodes: &[WellNode], loss_power: Option<f64>) -> Option<usize> {
        let intake = |&WellNode { cell, radius, skin, nonlinear }| {
            let loss = match loss_power {
                _ if radius < 0.0 => Loss::Given(WellLoss::Specified { conductance: -radius }),
                _ if radius == 0.0 => Loss::Negligible,
                None => Loss::SkinFactor { radius, factor: skin },
                Some(power) => Loss::Coefficients { radius, linear: skin, nonlinear, power },
            };
            (cell, Intake::new(self.around(cell), vec![Passage { course: Course::Whole, loss }], false))
        };
        self.add_shaft(nodes.iter().map(intake).collect(), true)
    }

    /// The limit of a well whose drawdown is measured from the start of `period`.
    fn level(
        &mut self,
        well: &LimitedWell,
        shaft: usize,
        period: usize,
        largest_start: &mut Option<[f64; 2]>,
        known: &mut HashMap<(usize, usize, Option<u64>), usize>,
    ) -> Option<Limit> {
        let (rise, given) = match well.limit.filter(|_| well.rate != 0.0)? {
            WellLevel::Head { head } => return Some(Limit { height: head, reference: None }),
            WellLevel::Drawdown { drawdown, reference } => (drawdown * well.rate.signum(), reference),
        };
        let [marker, start] = *largest_start.get_or_insert_with(|| self.largest_start());
        let Inlet { node: cell, ref intake } = self.bores.shafts[shaft].inlets[0];
        // MODFLOW reads a period's wells while it still holds the heads from which the last step started.
        let before =
            period.checked_sub(1).map(|before| (before, self.builder.model.periods[before].steps - 1));
        let step = before.unwrap_or((0, 0));
        let largest = if step == (0, 0) { start.max(marker) } else { marker };
        let fixed =
            given.filter(|given| given.abs() <= largest).or((step == (0, 0)).then(|| intake.starting_head()));
        if let Some(head) = fixed {
            return Some(Limit { height: head + rise, reference: None });
        }
        let bottom = intake.bottom();
        let place = *known.entry((period, cell, given.map(f64::to_bits))).or_insert_with(|| {
            let node = self.builder.add_unknown(cell);
            self.bores.references.push(Reference { node, step, cell, bottom, given });
            self.bores.references.len() - 1
        });
        Some(Limit { height: rise, reference: Some(place) })
    }

    /// The sizes of the marker in inactive cells, if there are any, and of the largest starting head of the others.
    fn largest_start(&self) -> [f64; 2] {
        let model = self.builder.model;
        model.cells().fold([0.0_f64; 2], |[marker, start], cell| match model.status(cell) {
            CellStatus::Inactive => [model.files.inactive_head.unwrap_or(0.0).abs(), start],
            _ => [
                marker,
                start.max(
                    model.aquifer.layers[cell.layer].starting_head.at(model.grid.plan_index(cell)).abs(),
                ),
            ],
        })
    }
}
