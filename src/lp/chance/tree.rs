//! Branch and bound on "keep this block, or give it up".
//!
//! A subproblem is bounded by counting *cores*: sets of blocks that together allow nothing better than the best
//! choice. Each costs at least one block, so more disjoint cores than there are blocks to spare close it.

use super::corner::Core;
use super::inequalities::TOLERANCE;
use super::{Corner, ROUNDING, Search, ranked};

/// A core grows by the worst of the next so many blocks that are broken.
const LOOKAHEAD: usize = 4;
const BISECTIONS: usize = 7;

impl Search<'_> {
    /// Whether the search was complete.
    pub(super) fn branch(&mut self, root: &Corner) -> bool {
        self.explore(root, &mut Vec::new(), self.easiest.clone(), self.spare())
    }

    fn cutoff(&self) -> f64 {
        self.cutoff_by(self.options.gap.max(ROUNDING))
    }

    /// Counts one more subproblem, unless the search must end.
    fn may_branch(&mut self) -> bool {
        let may = self.subproblems < self.options.max_subproblems && !self.is_spent();
        self.subproblems += usize::from(may);
        may
    }

    /// `corner` is the optimum for `kept`. Of the `open` blocks, `spare` may be given up.
    fn explore(
        &mut self,
        corner: &Corner,
        kept: &mut Vec<usize>,
        mut open: Vec<usize>,
        mut spare: usize,
    ) -> bool {
        let system = self.system;
        if let Some(column) = corner.fraction(system) {
            return self.may_branch()
                && [1.0, 0.0].into_iter().all(|value| {
                    let child = corner.fixing(column, value).meeting(system, kept, self.cutoff());
                    child.map_or(true, |child| self.explore(&child, kept, open.clone(), spare))
                });
        }
        let misses = ranked(open.iter().map(|&block| (block, -system.block_miss(block, &corner.values))));
        let mut broken = misses.partition_point(|&(_, room)| room < -TOLERANCE);
        open = misses.into_iter().map(|(block, _)| block).collect();
        while corner.cost < self.cutoff() {
            if broken <= spare {
                self.improve(self.roomiest(corner.clone()));
                break;
            } else if !self.may_branch() {
                return false;
            }
            let cores = self.cores(corner, kept, &open, spare, self.cutoff());
            if cores.len() > spare {
                break;
            }
            // A block that is a core by itself must go.
            let count = open.len();
            open.retain(|block| !cores.iter().any(|core| core == &[*block]));
            (broken, spare) = (broken.saturating_sub(count - open.len()), spare - (count - open.len()));
            let block = open.remove(0);
            kept.push(block);
            let child = corner.clone().meeting(system, kept, self.cutoff());
            let is_complete = child.map_or(true, |child| self.explore(&child, kept, open.clone(), spare));
            kept.pop();
            if !is_complete || spare == 0 {
                return is_complete;
            }
            (broken, spare) = (broken - 1, spare - 1);
        }
        true
    }

    /// Disjoint cores among the `open` blocks, which are in the order to try. It stops at one more than `spare`.
    fn cores(&self, corner: &Corner, kept: &[usize], open: &[usize], spare: usize, cutoff: f64) -> Vec<Core> {
        let (mut cores, mut open) = (Vec::new(), open.to_vec());
        while cores.len() <= spare
            && let Some(core) = self.core(corner.clone(), kept.to_vec(), &open, cutoff)
        {
            cores.push(open.extract_if(.., |block| core.contains(block)).collect());
        }
        cores
    }

    /// Takes in broken blocks until the cutoff is reached. None if it is not.
    fn core(&self, mut corner: Corner, mut kept: Vec<usize>, open: &[usize], cutoff: f64) -> Option<Core> {
        loop {
            let misses = open.iter().map(|&block| (block, self.system.block_miss(block, &corner.values)));
            let broken = misses.filter(|&(block, miss)| miss > TOLERANCE && !kept.contains(&block));
            let (block, _) = broken.take(LOOKAHEAD).max_by(|a, b| a.1.total_cmp(&b.1))?;
            kept.push(block);
            corner = match corner.meeting(self.system, &kept, cutoff) {
                Ok(corner) => corner,
                Err(core) => return Some(core),
            };
        }
    }

    /// A cost that no choice beats: the highest cutoff at which the root has too many cores.
    pub(super) fn least_cost(&mut self, root: &Corner) -> f64 {
        let hardest: Vec<usize> = self.easiest.iter().rev().copied().collect();
        let alone = root.clone().meeting(self.system, &[hardest[self.spare()]], f64::INFINITY);
        let (mut shown, mut open) = (alone.map_or(f64::INFINITY, |corner| corner.cost), self.best_cost());
        for _ in 0..BISECTIONS {
            let middle = (shown + open) / 2.0;
            if !middle.is_finite() || self.is_stopped() {
                break;
            } else if self.cores(root, &[], &hardest, self.spare(), middle).len() > self.spare() {
                shown = middle;
            } else {
                open = middle;
            }
        }
        shown
    }
}
