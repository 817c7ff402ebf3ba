//! One step's water balance at given heads, and the matrix that corrects them.

use std::collections::HashMap;

use super::floating::{Floating, Parts, Role};
use super::ghost::GhostFlow;
use super::link::LinkFlow;
use super::network::Network;
use super::packages::BoundaryFlow;
use super::step::Snapshot;
use super::streams::{Placement, Routing};
use super::vectors::add_scaled;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linearization {
    /// MODFLOW's own: conductances, stream stages and return flows are held at their present values.
    Picard,
    /// The exact Jacobian.
    Newton,
}

impl Linearization {
    #[inline]
    fn slopes(self, LinkFlow { conductance, slopes, .. }: LinkFlow) -> [f64; 2] {
        if self == Self::Newton { slopes } else { [conductance, -conductance] }
    }
}

/// `matrix × change of head = residual`. A node that is dry or constant has the row of an identity.
#[derive(Debug)]
pub struct Equations {
    /// The net flow into each node.
    pub residual: Vec<f64>,
    /// The flows to and from boundaries, added up without their signs.
    pub turnover: f64,
    pub diagonal: Vec<f64>,
    /// By link: see [`General`](crate::sparse::General).
    pub upper: Vec<f64>,
    pub lower: Vec<f64>,
    pub is_symmetric: bool,
    pub roles: Vec<Role>,
    pub floating: Vec<Floating>,
    pub routing: Routing,
    /// Flows that depend on a distant head.
    remote: Vec<BoundaryFlow>,
    /// The packages' links, by their ends.
    package_links: HashMap<[u32; 2], usize>,
    /// Those along which their package gave no flow, in order.
    closed_links: Vec<usize>,
    is_coupled: bool,
    parts: Parts,
}

impl Equations {
    pub fn new(network: &Network) -> Self {
        let (nodes, links) = (network.node_count(), network.links.len());
        Self {
            residual: vec![0.0; nodes],
            turnover: 0.0,
            diagonal: vec![0.0; nodes],
            upper: vec![0.0; links],
            lower: vec![0.0; links],
            is_symmetric: true,
            roles: vec![Role::Dry; nodes],
            floating: Vec::new(),
            routing: Routing::default(),
            remote: Vec::new(),
            package_links: network.links.iter().copied().zip(0..).skip(network.face_links().len()).collect(),
            closed_links: Vec::new(),
            is_coupled: false,
            parts: Parts::default(),
        }
    }

    /// A part with no boundary is given storage enough that its net inflow would raise it by one unit.
    pub fn assemble(&mut self, at: Snapshot, linearization: Linearization) {
        self.residual.fill(0.0);
        self.diagonal.fill(0.0);
        self.add_boundaries(at, linearization);
        for (node, role) in self.roles.iter_mut().enumerate() {
            *role = match at.heads[node] {
                head if head.is_nan() => Role::Dry,
                _ if at.is_constant(node) => Role::Constant,
                _ if self.diagonal[node] > 0.0 => Role::Anchored,
                _ => Role::Free,
            };
        }
        self.add_links(at, linearization);
        self.add_ghost_links(at, linearization);
        self.add_package_links(at, linearization);
        let constant = at.network.constant_conductances.len();
        self.is_symmetric = self.upper[constant..] == self.lower[constant..];
        self.is_coupled =
            linearization == Linearization::Newton && (!self.remote.is_empty() || self.routing.is_coupled());
        for (node, role) in self.roles.iter().enumerate() {
            if !role.is_active() {
                (self.residual[node], self.diagonal[node]) = (0.0, 1.0);
            }
        }
        let links = &at.network.links[..at.network.conducting_links];
        self.floating = (self.parts.floating(links, &self.closed_links, &self.roles))
            .map(|nodes| Floating::pin(nodes, at.heads, &self.residual, &mut self.diagonal))
            .collect();
    }

    fn add_boundaries(&mut self, at: Snapshot, linearization: Linearization) {
        let is_exact = linearization == Linearization::Newton;
        self.routing = Routing::at(at);
        self.remote.clear();
        self.turnover = 0.0;
        let mut add = |flow: BoundaryFlow| {
            self.residual[flow.node] += flow.inflow;
            self.turnover += flow.inflow.abs();
            if flow.driver == flow.node && (is_exact || flow.slope < 0.0) {
                self.diagonal[flow.node] -= flow.slope;
            } else if is_exact && flow.slope != 0.0 {
                self.remote.push(flow);
            }
        };
        at.network.packages.iter().for_each(|member| member.package.flows(at, &mut add));
        self.routing.flows_into_cells(!is_exact).for_each(add);
    }

    fn add_links(&mut self, at: Snapshot, linearization: Linearization) {
        let Snapshot { network, heads, .. } = at;
        let constant = network.constant_conductances.len();
        for (link, &conductance) in network.constant_conductances.iter().enumerate() {
            let ends = network.links[link].map(|node| node as usize);
            let flow = conductance * (heads[ends[0]] - heads[ends[1]]);
            self.add_link(link, ends, flow, [conductance, -conductance]);
        }
        for (link, law) in (constant..).zip(&network.variable_conductances) {
            let ends = network.links[link].map(|node| node as usize);
            let flow = law.flow([heads[ends[0]], heads[ends[1]]]);
            self.add_link(link, ends, flow.flow, linearization.slopes(flow));
        }
    }

    fn add_ghost_links(&mut self, at: Snapshot, linearization: Linearization) {
        let network = at.network;
        let (first, mut side_link) =
            (network.conducting_links - network.ghost_links.len(), network.conducting_links);
        self.upper[first..].fill(0.0);
        self.lower[first..].fill(0.0);
        for (link, ghost) in (first..).zip(&network.ghost_links) {
            let found = ghost.flow(at.heads, linearization == Linearization::Newton);
            if let Some(GhostFlow { flow, slopes, .. }) = found {
                self.add_link(link, ghost.ends, flow, slopes);
            }
            let side_slopes = ghost.offsets.iter().zip(found.map_or([0.0; 2], |found| found.side_slopes));
            for slope in
                side_slopes.filter(|(offset, _)| offset.is_some()).flat_map(|(_, slope)| [slope, -slope])
            {
                if network.links[side_link].iter().all(|&node| self.roles[node as usize].is_active()) {
                    self.upper[side_link] = slope;
                }
                side_link += 1;
            }
        }
    }

    fn add_package_links(&mut self, at: Snapshot, linearization: Linearization) {
        let network = at.network;
        self.closed_links.clear();
        for member in network.packages.iter().filter(|member| !member.links.is_empty()) {
            let mut is_open = vec![false; member.links.len()];
            self.upper[member.links.clone()].fill(0.0);
            self.lower[member.links.clone()].fill(0.0);
            member.package.link_flows(at, &mut |number, flow| {
                is_open[number] = true;
                let link = member.links.start + number;
                let ends = network.links[link].map(|node| node as usize);
                // Picard's method too holds an end that has no say, such as a bore on its limit.
                let slopes = linearization.slopes(flow);
                self.add_link(
                    link,
                    ends,
                    flow.flow,
                    [0, 1].map(|end| if flow.slopes[end] == 0.0 { 0.0 } else { slopes[end] }),
                );
            });
            self.closed_links.extend(member.links.clone().filter(|link| !is_open[link - member.links.start]));
        }
        self.remote.retain(|&BoundaryFlow { node, driver, slope, .. }| {
            let link = |first: usize, second: usize| self.package_links.get(&[first as u32, second as u32]);
            match (link(node, driver), link(driver, node)) {
                (Some(&link), _) => self.upper[link] -= slope,
                (_, Some(&link)) => self.lower[link] -= slope,
                _ => return true,
            }
            false
        });
    }

    #[inline(always)]
    fn add_link(&mut self, link: usize, [first, second]: [usize; 2], flow: f64, slopes: [f64; 2]) {
        let roles = [self.roles[first], self.roles[second]];
        let is_open = roles[0].is_active() && roles[1].is_active();
        (self.upper[link], self.lower[link]) = if is_open { (slopes[1], -slopes[0]) } else { (0.0, 0.0) };
        if is_open || !roles.contains(&Role::Dry) {
            self.residual[first] -= flow;
            self.residual[second] += flow;
            self.diagonal[first] += slopes[0];
            self.diagonal[second] -= slopes[1];
        }
    }

    /// Whether the matrix has entries that are on no link.
    pub fn is_coupled(&self) -> bool {
        self.is_coupled
    }

    /// The rows and columns in which those entries can be, in order.
    pub fn coupled_nodes(&self) -> Vec<usize> {
        let remote = self.remote.iter().flat_map(|flow| [flow.node, flow.driver]);
        let mut nodes: Vec<usize> =
            self.routing.reaches.iter().filter_map(|reach| reach.node).chain(remote).collect();
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }

    /// Adds to block `y` the product of those entries and block `x`.
    pub fn couple(&self, transposed: bool, x: &[f64], y: &mut [f64], width: usize, place: Placement) {
        if transposed {
            self.routing.couple_transposed(x, y, width, place);
        } else {
            self.routing.couple(x, y, width, place);
        }
        for &BoundaryFlow { node, driver, slope, .. } in &self.remote {
            let (row, column) = if transposed { (driver, node) } else { (node, driver) };
            add_scaled(&mut y[place(row) * width..][..width], -slope, &x[place(column) * width..]);
        }
    }
}
