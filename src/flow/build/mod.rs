//! Compiles a flow model into a [`Network`].

mod cells;
pub mod conductance;
mod ghost_nodes;
mod start;

use std::sync::Arc;

use super::bores::add_managed_bores;
use super::ghost::GhostLink;
use super::network::{Member, NEVER, Network};
use super::numbering::{GridNodes, Numbering};
use super::packages::{ManagedWells, Package, Storage};
use super::step::TimeStep;
use super::streams::{StreamNetwork, Zone};
use super::{BudgetKind, SourceBore};
use crate::model::{self, Cell, CellStatus, FlowModel, every_kind};

/// What the flow equations need of every kind of package.
pub trait Build {
    fn build(self: &Arc<Self>, builder: &mut Builder);
}

macro_rules! build_packages {
    ($($kind:ident: $data:ty,)*) => {
        fn build_package(package: &model::Package, builder: &mut Builder) {
            match package {
                $(model::Package::$kind(data) => data.build(builder),)*
            }
        }
    };
}
every_kind!(build_packages);

pub fn build(flow: &FlowModel, bores: &[SourceBore], steps: Vec<TimeStep>) -> Network {
    let mut network = Network {
        steps,
        numbering: Numbering::default(),
        links: Vec::new(),
        constant_conductances: Vec::new(),
        variable_conductances: Vec::new(),
        ghost_links: Vec::new(),
        conducting_links: 0,
        packages: Vec::new(),
        streams: Vec::new(),
        stream_crossings: flow.stream_crossings().collect(),
        zones: Vec::new(),
        capacities: Vec::new(),
        water_table: Vec::new(),
        rewettable: Vec::new(),
        starting_heads: Vec::new(),
        statuses: Vec::new(),
        thicknesses: Vec::new(),
        constant_from: Vec::new(),
        is_linear: flow.is_linear_with(bores.len()),
        head_closure: flow.head_closure,
        damping: flow.damping,
    };
    let mut variable_links = Vec::new();
    for model in flow.models() {
        let nodes = cells::add_cells(&mut network, model, &mut variable_links);
        network.numbering.grids.push(Arc::new(nodes));
    }
    network.links.append(&mut variable_links);
    network.numbering.cell_nodes = network.node_count();
    let ghost_links = ghost_nodes::links(flow, &network.numbering);
    network.rewettable = cells::rewettable(&network, flow, &ghost_links);

    let (first_link, grids) = (network.links.len(), network.numbering.grids.clone());
    let mut builder = Builder {
        model: flow,
        nodes: grids[0].clone(),
        network,
        budget_kind: BudgetKind::Storage,
        first_link,
    };
    builder.add(Storage);
    for (number, (model, nodes)) in flow.models().zip(grids).enumerate() {
        (builder.model, builder.nodes) = (model, nodes);
        for package in model.boundaries.packages() {
            builder.budget_kind = BudgetKind::Package(package.kind());
            build_package(package, &mut builder);
        }
        builder.budget_kind = BudgetKind::ManagedWells;
        add_managed_bores(&mut builder, number, bores);
    }
    builder.add(ManagedWells);

    let mut network = builder.network;
    add_ghost_links(&mut network, ghost_links.into_iter().map(|(link, _)| link).collect());
    if network.steps[0].steady {
        start::replace_markers(&mut network, flow);
    }
    network
}

fn add_ghost_links(network: &mut Network, links: Vec<GhostLink>) {
    let narrow = |ends: [usize; 2]| ends.map(|node| node as u32);
    network.links.extend(links.iter().map(|link| narrow(link.ends)));
    network.conducting_links = network.links.len();
    network.links.extend(links.iter().flat_map(GhostLink::side_links).map(narrow));
    network.ghost_links = links;
}

/// What a package may add to the network.
pub struct Builder<'a> {
    /// The model that the package belongs to, and its nodes.
    pub model: &'a FlowModel,
    pub nodes: Arc<GridNodes>,
    network: Network,
    budget_kind: BudgetKind,
    /// The first of the links that the next package will own.
    first_link: usize,
}

impl Builder<'_> {
    /// Adds a package, with the links that were made since the last one.
    pub fn add(&mut self, package: impl Package) {
        let budget_kind = package.has_budget().then_some(self.budget_kind);
        let links = self.first_link..self.network.links.len();
        self.first_link = links.end;
        self.network.packages.push(Member { package: Box::new(package), budget_kind, links });
    }

    /// A node of the package's own, such as the head in a bore. Messages place it at the node `beside`.
    /// It is idle until [`Package::start_step`] gives it a head.
    pub fn add_unknown(&mut self, beside: usize) -> usize {
        let network = &mut self.network;
        network.numbering.cells.push(network.numbering.cells[beside]);
        network.starting_heads.push(f64::NAN);
        network.constant_from.push(NEVER);
        network.node_count() - 1
    }

    /// Gives two nodes entries of the matrix, and returns the link's number among the package's.
    pub fn link(&mut self, first: usize, second: usize) -> usize {
        self.network.links.push([first as u32, second as u32]);
        self.network.links.len() - 1 - self.first_link
    }

    /// Makes a cell's head constant from `period` on. An inactive cell stays as it is.
    pub fn fix_head(&mut self, cell: Cell, period: usize) {
        let network = &mut self.network;
        if let Some(node) =
            self.nodes.node(cell).filter(|&node| network.statuses[node] != CellStatus::Inactive)
        {
            network.constant_from[node] = network.constant_from[node].min(period as u32);
        }
    }

    /// Returns its number.
    pub fn add_zone(&mut self, zone: Zone) -> usize {
        self.network.zones.push(zone);
        self.network.zones.len() - 1
    }

    /// Streams have no unknowns in the matrix: they are routed beside it.
    pub fn route(&mut self, streams: StreamNetwork) {
        self.network.streams.push(streams);
    }
}
