//! Multi-node wells: MNW1's, MNW2's and the managed ones. Each bore is an unknown, linked to its cells.

mod build;
mod course;
mod intake;
mod passage;
mod penetration;
mod pump;
mod reading;
mod reference;
mod surroundings;

pub use build::add_managed_bores;
use intake::Intake;
use pump::{Operation, Pump};
use reference::Reference;

use super::Run;
use super::link::LinkFlow;
use super::packages::{BoundaryFlow, Package};
use super::step::{Setting, Snapshot};
use crate::model::{Cell, Schedule};

#[derive(Debug)]
pub struct Bores {
    rules: Rules,
    shafts: Vec<Shaft>,
    /// Those that are not sealed.
    wells: Schedule<Vec<Well>>,
    references: Vec<Reference>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Rules {
    /// No seepage faces. Cut-offs are judged at a step's start.
    Mnw1,
    /// Cut-offs are judged at a step's end. A well that is dry at a step's start is sealed until it is listed again.
    Mnw2,
    /// As MNW2, but never sealed. The rates reach the bores as the managed wells' inflows.
    Managed,
}

/// A bore in the network.
#[derive(Debug)]
struct Shaft {
    /// Its first, as the whole project names it.
    cell: Cell,
    inlets: Vec<Inlet>,
    takes_constant_heads: bool,
    /// See [`Pump::scale`].
    scale: f64,
    running: Unknown,
    /// It stands in while a cut-off has stopped the pump, so that a step's heads hold all of its state.
    stopped: Option<Unknown>,
}

#[derive(Debug)]
struct Inlet {
    node: usize,
    intake: Intake,
}

/// A level (see [`pump`]), with a link to each inlet.
#[derive(Clone, Copy, Debug)]
struct Unknown {
    node: usize,
    first_link: usize,
}

#[derive(Clone, Debug, Default)]
struct Well {
    name: String,
    shaft: usize,
    rate: f64,
    capacity: Vec<[f64; 2]>,
    limit: Option<Limit>,
    /// The shares of the rate under which it stops, and over which it starts again.
    cutoff: Option<[f64; 2]>,
}

/// A head, or a height above one of the references.
#[derive(Clone, Copy, Debug)]
struct Limit {
    height: f64,
    reference: Option<usize>,
}

/// A well that is not sealed, at some heads.
struct Working<'a> {
    well: &'a Well,
    shaft: &'a Shaft,
    unknown: Unknown,
    is_stopped: bool,
    /// None if no inlet is open.
    pump: Option<Pump<'a>>,
}

impl Bores {
    fn working<'a>(&'a self, at: Snapshot, well: &'a Well) -> Option<Working<'a>> {
        let shaft = &self.shafts[well.shaft];
        let stopped = shaft.stopped.filter(|unknown| at.is_active(unknown.node));
        let unknown = stopped.or(Some(shaft.running).filter(|unknown| at.is_active(unknown.node)))?;
        let pump =
            self.open_inlets(at, shaft).map(|(_, inlet)| self.floor(inlet)).reduce(f64::min).map(|floor| {
                Pump {
                    rate: if stopped.is_some() { 0.0 } else { well.rate },
                    capacity: &well.capacity,
                    limit: self.limit(at, well),
                    floor,
                    scale: shaft.scale,
                }
            });
        Some(Working { well, shaft, unknown, is_stopped: stopped.is_some(), pump })
    }

    fn all_working<'a>(&'a self, at: Snapshot<'a>) -> impl Iterator<Item = Working<'a>> {
        self.wells.list(at.step.period).iter().filter_map(move |well| self.working(at, well))
    }

    fn limit(&self, at: Snapshot, well: &Well) -> Option<f64> {
        let Limit { height, reference } = well.limit?;
        Some(height + reference.map_or(0.0, |place| self.references[place].head(at).0))
    }

    /// Under this head in the bore, water falls freely from the cell.
    fn floor(&self, inlet: &Inlet) -> f64 {
        if self.rules == Rules::Mnw1 { f64::NEG_INFINITY } else { inlet.intake.bottom() }
    }

    fn open_inlets<'a>(
        &'a self,
        at: Snapshot<'a>,
        shaft: &'a Shaft,
    ) -> impl Iterator<Item = (usize, &'a Inlet)> {
        shaft.inlets.iter().enumerate().filter(move |(_, inlet)| {
            let head = at.heads[inlet.node];
            head > self.floor(inlet)
                && (shaft.takes_constant_heads || !at.is_constant(inlet.node))
                && inlet.intake.is_open(head)
        })
    }

    /// Into each open cell, by its inlet's number, with slopes by the head in the bore and that in the cell.
    fn inlet_flows<'a>(
        &'a self,
        at: Snapshot<'a>,
        shaft: &'a Shaft,
        head: f64,
    ) -> impl Iterator<Item = (usize, LinkFlow)> {
        self.open_inlets(at, shaft).filter_map(move |(number, inlet)| {
            let mut flow = inlet.intake.flow(head.max(self.floor(inlet)), at.heads[inlet.node])?;
            if head < self.floor(inlet) {
                flow.slopes[0] = 0.0;
            }
            Some((number, flow))
        })
    }

    /// Whether the cut-off leaves a pump stopped at these heads, given whether it was.
    fn is_cut_off(&self, at: Snapshot, well: &Well, was_stopped: bool) -> bool {
        let (Some([stop, restart]), Some(limit)) = (well.cutoff, self.limit(at, well)) else { return false };
        let inlets = self.open_inlets(at, &self.shafts[well.shaft]);
        let flows = inlets.filter_map(|(_, inlet)| inlet.intake.flow(limit, at.heads[inlet.node]));
        let share = (flows.map(|flow| flow.flow).sum::<f64>() / well.rate).min(1.0);
        share < stop || (was_stopped && share <= restart)
    }

    /// The head in a bore that is not pumped. None if no inlet is open.
    fn resting_head(&self, at: Snapshot, shaft: &Shaft) -> Option<f64> {
        let weighted = self.open_inlets(at, shaft).filter_map(|(_, inlet)| {
            let head = at.heads[inlet.node];
            Some((head, inlet.intake.flow(head, head)?.conductance))
        });
        let (sum, weights) = weighted
            .fold((0.0, 0.0), |(sum, weights), (head, weight)| (sum + weight * head, weights + weight));
        (weights > 0.0).then(|| sum / weights)
    }

    /// The node and level from which a well starts a step. None if it is sealed.
    fn start(&self, at: Snapshot, well: &Well) -> Option<(usize, f64)> {
        let shaft = &self.shafts[well.shaft];
        let is_listed_anew = at.step.number == 0
            && self.wells.changes.binary_search_by_key(&at.step.period, |change| change.from_period).is_ok();
        let was_in_use = |unknown: Unknown| !at.previous[unknown.node].is_nan();
        let (was_stopped, resting) = (shaft.stopped.is_some_and(was_in_use), self.resting_head(at, shaft));
        let was_sealed = !(is_listed_anew || was_stopped || was_in_use(shaft.running));
        let is_stopped = match self.rules {
            Rules::Mnw2 if was_sealed || resting.is_none() => return None,
            Rules::Mnw1 => self.is_cut_off(at, well, was_stopped && !is_listed_anew),
            _ => was_stopped && well.cutoff.is_some(),
        };
        let unknown = shaft.stopped.filter(|_| is_stopped).unwrap_or(shaft.running);
        let before = Some(at.previous[unknown.node]).filter(|level| at.step.number > 0 && !level.is_nan());
        Some((unknown.node, before.or(resting).unwrap_or(shaft.dry_level())))
    }
}

impl Shaft {
    /// Where its level waits while no inlet is open.
    fn dry_level(&self) -> f64 {
        self.inlets[0].intake.bottom()
    }
}

impl Working<'_> {
    fn operation(&self, at: Snapshot) -> Option<Operation> {
        Some(self.pump?.at(at.heads[self.unknown.node]))
    }
}

impl Package for Bores {
    fn flows(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        self.references.iter().filter_map(|reference| reference.flow(at)).for_each(&mut *add);
        for working in self.all_working(at) {
            let Working { shaft, unknown: Unknown { node, .. }, .. } = working;
            add(BoundaryFlow::local(
                node,
                match working.operation(at) {
                    Some(operation) => (operation.inflow, operation.inflow_slope),
                    None => (shaft.scale * (shaft.dry_level() - at.heads[node]), -shaft.scale),
                },
            ));
        }
    }

    fn link_flows(&self, at: Snapshot, add: &mut dyn FnMut(usize, LinkFlow)) {
        for working in self.all_working(at) {
            let Some(operation) = working.operation(at) else { continue };
            for (number, mut flow) in self.inlet_flows(at, working.shaft, operation.head) {
                flow.slopes[0] *= operation.head_slope;
                add(working.unknown.first_link + number, flow);
            }
        }
    }

    fn remembers_from(&self) -> Option<usize> {
        self.references.iter().map(|reference| reference.step.0).min()
    }

    fn remote_slopes_by_previous(&self, at: Snapshot, add: &mut dyn FnMut(usize, usize, f64)) {
        self.references.iter().for_each(|reference| reference.slope_by_previous(at, add));
        for working in self.all_working(at) {
            let driver = working.well.limit.and_then(|limit| self.references[limit.reference?].head(at).1);
            let operation = working.operation(at).filter(|operation| operation.is_on_limit);
            let (Some(driver), Some(operation)) = (driver, operation) else { continue };
            add(working.unknown.node, driver, working.shaft.scale);
            for (number, flow) in self.inlet_flows(at, working.shaft, operation.head) {
                let node = working.shaft.inlets[number].node;
                add(working.unknown.node, driver, -flow.slopes[0]);
                if at.is_active(node) {
                    add(node, driver, flow.slopes[0]);
                }
            }
        }
    }

    fn start_step(&self, setting: Setting, heads: &mut [f64]) {
        let at = setting.at(setting.previous);
        let unknowns = self.shafts.iter().flat_map(|shaft| [Some(shaft.running), shaft.stopped]).flatten();
        unknowns.for_each(|unknown| heads[unknown.node] = f64::NAN);
        self.references.iter().for_each(|reference| reference.start_step(at, heads));
        for (node, level) in self.wells.list(at.step.period).iter().filter_map(|well| self.start(at, well)) {
            heads[node] = level;
        }
    }

    fn catch(&self, at: Snapshot, change: &[f64], set: &mut dyn FnMut(usize, f64)) {
        for Working { unknown: Unknown { node, .. }, pump, .. } in self.all_working(at) {
            if let Some(level) =
                pump.and_then(|pump| pump.catch(at.heads[node], at.heads[node] + change[node]))
            {
                set(node, level);
            }
        }
    }

    fn switch(&self, at: Snapshot, is_first: bool, set: &mut dyn FnMut(usize, f64)) {
        if self.rules != Rules::Mnw2 {
            return;
        }
        for Working { well, shaft, unknown, is_stopped, .. } in self.all_working(at) {
            let (Some(stopped), Some(head)) = (shaft.stopped, self.resting_head(at, shaft)) else { continue };
            // A pump that its own start would stop again stays stopped.
            if (is_first || !is_stopped) && self.is_cut_off(at, well, is_stopped) != is_stopped {
                set(unknown.node, f64::NAN);
                set(if is_stopped { shaft.running.node } else { stopped.node }, head);
            }
        }
    }

    fn warning(&self, run: &Run) -> Option<String> {
        self.shortfall(run)
    }
}
