//! Packages that are a list of cells, each on its own.

use std::fmt::Debug;
use std::sync::Arc;

use super::{BoundaryFlow, Package, Snapshot};
use crate::flow::Run;
use crate::flow::build::{Build, Builder};
use crate::flow::numbering::GridNodes;
use crate::model::{self, Entry};

pub trait CellBoundary: Entry + Copy + Debug + Send + Sync + 'static {
    /// The flow into the cell at `head`, and its derivative.
    fn inflow(&self, head: f64) -> (f64, f64);

    fn warning(_listed: &Listed<Self>, _run: &Run) -> Option<String> {
        None
    }
}

#[derive(Debug)]
pub struct Listed<T> {
    entries: Arc<model::Listed<T>>,
    /// Of each entry, if its cell has one.
    nodes: model::Listed<Option<u32>>,
    pub grid: Arc<GridNodes>,
}

impl<T> Listed<T> {
    pub fn entries(&self, period: usize) -> impl Iterator<Item = (Option<usize>, &T)> {
        let nodes = self.nodes.list(period).iter().map(|node| node.map(|node| node as usize));
        nodes.zip(self.entries.list(period))
    }
}

impl<T: CellBoundary> Build for model::Listed<T> {
    fn build(self: &Arc<Self>, builder: &mut Builder) {
        let grid = builder.nodes.clone();
        let nodes = self.map(|list| list.iter().map(|entry| Some(grid.node(entry.cell())? as u32)).collect());
        builder.add(Listed { entries: self.clone(), nodes, grid });
    }
}

impl<T: CellBoundary> Package for Listed<T> {
    fn flows(&self, at: Snapshot, add: &mut dyn FnMut(BoundaryFlow)) {
        for (node, entry) in self.entries(at.step.period) {
            if let Some(node) = node.filter(|&node| at.is_active(node)) {
                add(BoundaryFlow::local(node, entry.inflow(at.heads[node])));
            }
        }
    }

    fn warning(&self, run: &Run) -> Option<String> {
        T::warning(self, run)
    }
}
