//! The water budget of one step.

use super::step::Snapshot;
use super::streams::Routing;
use super::{BudgetKind, BudgetTerm, boundary};

/// The terms that a model's budget has, in MODFLOW's order.
pub fn kinds(at: Snapshot, has_managed_wells: bool) -> Vec<BudgetKind> {
    let all = &at.mesh.model.boundaries;
    let mut kinds = vec![BudgetKind::Storage, BudgetKind::ConstantHead];
    kinds.extend(boundary::packages(all).map(|(kind, _)| kind));
    kinds.extend(all.streams.as_ref().map(|_| BudgetKind::Streams));
    kinds.extend(has_managed_wells.then_some(BudgetKind::ManagedWells));
    kinds
}

/// Calls `add` with each flow of one kind into the aquifer, and its node.
pub fn flows(at: Snapshot, kind: BudgetKind, mut add: impl FnMut(usize, f64)) {
    match kind {
        BudgetKind::ConstantHead => constant_head_flows(at, add),
        BudgetKind::Streams => {
            Routing::at(at).flows_into_cells(true).for_each(|flow| add(flow.node, flow.inflow))
        }
        _ => {
            for (_, term) in boundary::terms(&at.mesh.model.boundaries).filter(|term| term.0 == kind) {
                term.flows_into_cells(at, &mut |flow| add(flow.node, flow.inflow));
            }
        }
    }
}

/// Face by face. Flow between two constant heads never enters the aquifer.
fn constant_head_flows(at: Snapshot, mut add: impl FnMut(usize, f64)) {
    let constant = &at.mesh.constant_conductances;
    for (link, ends) in at.mesh.links.iter().enumerate() {
        let [first, second] = ends.map(|node| node as usize);
        let (node, sign) = match (at.is_constant(first), at.is_constant(second)) {
            (true, false) if at.is_active(second) => (first, 1.0),
            (false, true) if at.is_active(first) => (second, -1.0),
            _ => continue,
        };
        let heads = [at.heads[first], at.heads[second]];
        let flow = match constant.get(link) {
            Some(conductance) => conductance * (heads[0] - heads[1]),
            None => at.mesh.variable_conductances[link - constant.len()].flow(heads).flow,
        };
        add(node, sign * flow);
    }
}

/// One term, with the volumes of this step alone.
fn term(at: Snapshot, kind: BudgetKind) -> BudgetTerm {
    let (mut inflow, mut outflow) = (0.0, 0.0);
    flows(at, kind, |_, flow| if flow > 0.0 { inflow += flow } else { outflow -= flow });
    BudgetTerm {
        kind,
        inflow,
        outflow,
        volume_in: inflow * at.step.length,
        volume_out: outflow * at.step.length,
    }
}

/// Every term, that of the managed wells last.
pub fn terms(at: Snapshot) -> Vec<BudgetTerm> {
    kinds(at, true).into_iter().map(|kind| term(at, kind)).collect()
}

/// Inflow less outflow, in percent of their mean.
pub fn discrepancy(terms: &[BudgetTerm]) -> f64 {
    let (inflow, outflow) =
        terms.iter().fold((0.0, 0.0), |sum, term| (sum.0 + term.inflow, sum.1 + term.outflow));
    if inflow == outflow { 0.0 } else { 200.0 * (inflow - outflow) / (inflow + outflow) }
}
