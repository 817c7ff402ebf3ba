//! What a run shows of its bores.

use super::{Bores, Rules, Well};
use crate::flow::network::Network;
use crate::flow::step::Snapshot;
use crate::flow::{BoreFlow, Run};

impl Bores {
    fn flow_of(&self, at: Snapshot, well: &Well) -> BoreFlow {
        let shaft = &self.shafts[well.shaft];
        let head =
            self.working(at, well).and_then(|working| working.operation(at)).map(|operation| operation.head);
        let flows = head.into_iter().flat_map(|head| self.inlet_flows(at, shaft, head));
        let rate = flows.fold(0.0, |sum, (_, flow)| sum + flow.flow);
        BoreFlow { name: well.name.clone(), cell: shaft.cell, rate, head: head.unwrap_or(f64::NAN) }
    }

    /// Whether the well is sealed, has no open inlet, or is drawn down to its bottom.
    fn is_dry(&self, at: Snapshot, well: &Well) -> bool {
        self.working(at, well)
            .and_then(|working| working.operation(at))
            .is_none_or(|operation| operation.is_empty)
    }

    /// The first well that lacks the water for its rate, other than by a limit that it was given.
    pub(super) fn shortfall(&self, run: &Run) -> Option<String> {
        (0..run.network.period_count()).find_map(|period| {
            let at = run.snapshot(run.network.last_step(period));
            let mut dry = self.wells.list(period).iter().filter(|well| well.rate != 0.0 && self.is_dry(at, well));
            let well = dry.next()?;
            let BoreFlow { name, cell, rate, head } = self.flow_of(at, well);
            let name = if name.is_empty() { name } else { name + " " };
            let fault = match head.is_nan() {
                true => "has no water at its openings, so it does not pump. Check the heads that it starts from".into(),
                false => format!(
                    "is drawn down to its bottom, and yields {:.0}% of its rate. Lower the rate",
                    100.0 * rate / well.rate
                ),
            };
            let others = match dry.count() {
                0 => String::new(),
                count => format!(" The like holds for {count} more."),
            };
            Some(format!(
                "In stress period {}, the multi-node well {name}at {cell} {fault}, or open it deeper.{others}",
                period + 1
            ))
        })
    }
}

impl Network {
    fn managed_bore(&self, name: &str, period: usize) -> Option<(&Bores, &Well)> {
        let mut managed = self.packages_of::<Bores>().filter(|bores| bores.rules == Rules::Managed);
        managed
            .find_map(|bores| Some((bores, bores.wells.list(period).iter().find(|well| well.name == name)?)))
    }

    /// The node of a managed bore that is open in `period`. While it has water, its level is its head.
    pub(in crate::flow) fn bore_node(&self, name: &str, period: usize) -> Option<usize> {
        self.managed_bore(name, period).map(|(bores, well)| bores.shafts[well.shaft].running.node)
    }
}

impl Run {
    pub(in crate::flow) fn bore_flows(&self, index: usize) -> Vec<BoreFlow> {
        let at = self.snapshot(index);
        let of_package = |bores: &Bores| -> Vec<_> {
            bores.wells.list(at.step.period).iter().map(|well| bores.flow_of(at, well)).collect()
        };
        self.network.packages_of::<Bores>().flat_map(of_package).collect()
    }

    /// The head in a managed bore at the end of `period`, and its node. None if it is dry.
    pub(in crate::flow) fn bore_head(&self, name: &str, period: usize) -> Option<(f64, usize)> {
        let (bores, well) = self.network.managed_bore(name, period)?;
        let (at, node) =
            (self.snapshot(self.network.last_step(period)), bores.shafts[well.shaft].running.node);
        (!bores.is_dry(at, well)).then(|| (at.heads[node], node))
    }

    /// Whether a managed bore lacks the water for its rate at any step of `period`.
    pub fn is_bore_dry(&self, name: &str, period: usize) -> bool {
        self.network.managed_bore(name, period).is_none_or(|(bores, well)| {
            self.network.steps_of(period, period).any(|index| bores.is_dry(self.snapshot(index), well))
        })
    }

    /// The head at which a managed bore would be empty at the end of `period`.
    pub fn bore_floor(&self, name: &str, period: usize) -> Option<f64> {
        let (bores, well) = self.network.managed_bore(name, period)?;
        Some(bores.working(self.snapshot(self.network.last_step(period)), well)?.pump?.floor)
    }
}
