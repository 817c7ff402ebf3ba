//! The water budget of one step.

use super::network::Member;
use super::step::Snapshot;
use super::streams::Routing;
use super::{BudgetKind, BudgetTerm};
use crate::model::PackageKind;
use crate::ordered::Ordered;

const STREAMS: BudgetKind = BudgetKind::Package(PackageKind::Streams);

/// The terms that a model's budget has, in MODFLOW's order.
pub fn kinds(at: Snapshot, has_managed_wells: bool) -> Vec<BudgetKind> {
    let mut kinds = vec![BudgetKind::ConstantHead];
    kinds.extend(at.network.packages.iter().filter_map(|member| member.budget_kind));
    kinds.extend(at.network.streams.iter().map(|_| STREAMS));
    kinds.retain(|&kind| has_managed_wells || kind != BudgetKind::ManagedWells);
    kinds.order();
    kinds.dedup();
    kinds
}

/// Calls `add` with each flow of one kind into the aquifer, and its node.
pub fn flows(at: Snapshot, kind: BudgetKind, mut add: impl FnMut(usize, f64)) {
    match kind {
        BudgetKind::ConstantHead => constant_head_flows(at, add),
        BudgetKind::OtherGrids => ghost_flows(at, |[coarse, fine], flow| {
            add(coarse, -flow);
            add(fine, flow);
        }),
        STREAMS => Routing::at(at).flows_into_cells(true).for_each(|flow| add(flow.node, flow.inflow)),
        _ => {
            for member in at.network.packages.iter().filter(|member| member.budget_kind == Some(kind)) {
                package_flows(at, member, &mut add);
            }
        }
    }
}

/// What reaches a package's own unknown enters the aquifer only when a link takes it on to a cell.
fn package_flows(at: Snapshot, member: &Member, mut add: impl FnMut(usize, f64)) {
    let network = at.network;
    member.package.flows(at, &mut |flow| {
        if network.is_cell(flow.node) {
            add(flow.node, flow.inflow);
        }
    });
    member.package.link_flows(at, &mut |number, flow| {
        let [first, second] = network.links[member.links.start + number].map(|node| node as usize);
        for (from, to, inflow) in [(first, second, flow.flow), (second, first, -flow.flow)] {
            if !network.is_cell(from) && network.is_cell(to) && at.is_active(to) {
                add(to, inflow);
            }
        }
    });
}

/// Link by link. Flow between two constant heads never enters the aquifer.
fn constant_head_flows(at: Snapshot, mut add: impl FnMut(usize, f64)) {
    let (network, constant) = (at.network, &at.network.constant_conductances);
    // The constant end, and the sign of the link's flow as it leaves that end.
    let source = |[first, second]: [usize; 2]| match (at.is_constant(first), at.is_constant(second)) {
        (true, false) if at.is_active(second) => Some((first, 1.0)),
        (false, true) if at.is_active(first) => Some((second, -1.0)),
        _ => None,
    };
    for (link, ends) in network.face_links().iter().enumerate() {
        let ends = ends.map(|node| node as usize);
        let Some((node, sign)) = source(ends) else { continue };
        let heads = ends.map(|node| at.heads[node]);
        let flow = match constant.get(link) {
            Some(conductance) => conductance * (heads[0] - heads[1]),
            None => network.variable_conductances[link - constant.len()].flow(heads).flow,
        };
        add(node, sign * flow);
    }
    ghost_flows(at, |ends, flow| {
        if let Some((node, sign)) = source(ends) {
            add(node, sign * flow);
        }
    });
    for member in &network.packages {
        member.package.link_flows(at, &mut |number, flow| {
            let ends = network.links[member.links.start + number].map(|node| node as usize);
            if let Some((node, sign)) =
                source(ends).filter(|_| ends.iter().all(|&node| network.is_cell(node)))
            {
                add(node, sign * flow.flow);
            }
        });
    }
}

/// Calls `visit` with the ends of each ghost link, and the flow from the first to the second.
fn ghost_flows(at: Snapshot, mut visit: impl FnMut([usize; 2], f64)) {
    for link in at.network.ghost_links.iter().filter(|link| link.ends.iter().any(|&node| at.is_active(node)))
    {
        if let Some(found) = link.flow(at.heads, false) {
            visit(link.ends, found.flow);
        }
    }
}

fn count(flow: f64, [inflow, outflow]: &mut [f64; 2]) {
    if flow > 0.0 { *inflow += flow } else { *outflow -= flow }
}

/// One term, with the volumes of this step alone.
fn term(at: Snapshot, kind: BudgetKind, [inflow, outflow]: [f64; 2]) -> BudgetTerm {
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
    let whole = |kind| {
        let mut sums = [0.0; 2];
        flows(at, kind, |_, flow| count(flow, &mut sums));
        term(at, kind, sums)
    };
    kinds(at, true).into_iter().map(whole).collect()
}

/// The same for each model, and then its flow to the others. Nothing if there is only one.
pub fn grid_terms(at: Snapshot) -> Vec<Vec<BudgetTerm>> {
    let numbering = &at.network.numbering;
    if numbering.grids.len() == 1 {
        return Vec::new();
    }
    let mut budgets = vec![Vec::new(); numbering.grids.len()];
    for kind in kinds(at, true).into_iter().chain([BudgetKind::OtherGrids]) {
        let mut sums = vec![[0.0; 2]; budgets.len()];
        flows(at, kind, |node, flow| count(flow, &mut sums[numbering.model(node)]));
        budgets.iter_mut().zip(sums).for_each(|(terms, sums)| terms.push(term(at, kind, sums)));
    }
    budgets
}

/// Inflow less outflow, in percent of their mean.
pub fn discrepancy(terms: &[BudgetTerm]) -> f64 {
    let (inflow, outflow) =
        terms.iter().fold((0.0, 0.0), |sum, term| (sum.0 + term.inflow, sum.1 + term.outflow));
    if inflow == outflow { 0.0 } else { 200.0 * (inflow - outflow) / (inflow + outflow) }
}
