//! The unknowns, links, packages and time steps of a model: all that its runs have in common.

use std::any::Any;
use std::ops::Range;

use super::ghost::GhostLink;
use super::link::Variable;
use super::numbering::Numbering;
use super::packages::{Capacity, Package};
use super::step::TimeStep;
use super::streams::{StreamNetwork, Zone};
use super::wetting::Rewettable;
use super::{BudgetKind, Source};
use crate::model::{Cell, CellStatus, Damping, StreamCrossing};
use crate::sparse::SparseVector;

/// The period from which a head is constant, if it never is.
pub(super) const NEVER: u32 = u32::MAX;

#[derive(Debug)]
pub struct Network {
    pub steps: Vec<TimeStep>,
    pub numbering: Numbering,
    /// Those of constant conductance, then those of variable conductance, the packages', the ghost links, and last
    /// their side links.
    pub links: Vec<[u32; 2]>,
    pub constant_conductances: Vec<f64>,
    pub variable_conductances: Vec<Variable>,
    pub ghost_links: Vec<GhostLink>,
    /// How many links can carry water: all but the side links.
    pub(super) conducting_links: usize,
    /// Storage comes first, and the managed wells last.
    pub packages: Vec<Member>,
    pub streams: Vec<StreamNetwork>,
    pub stream_crossings: Vec<StreamCrossing>,
    /// The unsaturated zones beneath reaches.
    pub zones: Vec<Zone>,
    /// By cell's node. Empty if every period is steady.
    pub capacities: Vec<Capacity>,
    /// The nodes that can go dry, with the heads at which they do.
    pub water_table: Vec<(u32, f64)>,
    /// For each model whose cells can rewet.
    pub rewettable: Vec<Rewettable>,
    pub starting_heads: Vec<f64>,
    /// By cell's node: what it starts as, and its full thickness.
    pub statuses: Vec<CellStatus>,
    pub thicknesses: Vec<f64>,
    /// The period from which each node's head is constant.
    pub(super) constant_from: Vec<u32>,
    pub is_linear: bool,
    pub head_closure: f64,
    pub damping: Damping,
}

/// A package in its network.
#[derive(Debug)]
pub struct Member {
    pub package: Box<dyn Package>,
    /// None if it has no term in the budget.
    pub budget_kind: Option<BudgetKind>,
    /// Those that it added.
    pub links: Range<usize>,
}

impl Network {
    pub fn node_count(&self) -> usize {
        self.numbering.cells.len()
    }

    /// Whether the node is a cell, and not a package's own unknown.
    #[inline]
    pub fn is_cell(&self, node: usize) -> bool {
        node < self.numbering.cell_nodes
    }

    /// None if the cell is outside the grid or can never hold water.
    pub fn node(&self, cell: Cell) -> Option<usize> {
        self.numbering.node(cell)
    }

    pub fn cell(&self, node: usize) -> Cell {
        self.numbering.cell(node)
    }

    /// What a unit of a source's rate adds to each node.
    pub fn inflows(&self, source: &Source) -> SparseVector {
        let cells = source.inflows.iter().filter_map(|&(cell, share)| Some((self.node(cell)?, share)));
        let bore =
            |(name, share): &(String, f64)| Some((self.bore_node(name, *source.periods.first()?)?, *share));
        cells.chain(source.bores.iter().filter_map(bore)).collect()
    }

    /// The links through the faces of cells, which come before the packages'.
    pub fn face_links(&self) -> &[[u32; 2]] {
        &self.links[..self.constant_conductances.len() + self.variable_conductances.len()]
    }

    pub fn has_only_constant_links(&self) -> bool {
        self.constant_conductances.len() == self.links.len()
    }

    /// Whether an unsaturated zone carries water from one step to another, which derivatives do not follow.
    pub fn delays_seepage(&self) -> bool {
        !self.zones.is_empty() && self.steps.iter().any(|step| !step.steady)
    }

    /// All but storage and the managed wells.
    pub fn boundaries(&self) -> &[Member] {
        &self.packages[1..self.packages.len() - 1]
    }

    pub fn packages_of<T: Package>(&self) -> impl Iterator<Item = &T> + Clone {
        self.packages.iter().filter_map(|member| (&*member.package as &dyn Any).downcast_ref())
    }

    #[inline]
    pub fn is_constant(&self, node: usize, period: usize) -> bool {
        self.constant_from[node] as usize <= period
    }

    /// The head at which a node goes dry, if it can.
    pub fn drying_head(&self, node: usize) -> Option<f64> {
        let place = self.water_table.binary_search_by_key(&(node as u32), |entry| entry.0).ok()?;
        Some(self.water_table[place].1)
    }

    pub fn period_count(&self) -> usize {
        self.steps.last().map_or(0, |step| step.period + 1)
    }

    /// The steps of the periods from `first` to `last`.
    pub fn steps_of(&self, first: usize, last: usize) -> Range<usize> {
        self.steps.partition_point(|step| step.period < first)
            ..self.steps.partition_point(|step| step.period <= last)
    }

    pub fn last_step(&self, period: usize) -> usize {
        self.steps_of(period, period).end - 1
    }
}
