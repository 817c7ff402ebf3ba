//! Ways out of a choice that no single exchange improves.
//!
//! Often a gain needs several blocks given up together, because they all hold back the same column. A *leap* moves
//! along one edge of the solution until it has broken or regained a few blocks, and then restores their number.

use super::inequalities::TOLERANCE;
use super::{Candidate, Corner, ROUNDING, Search, ranked};

/// The blocks that a leap breaks or regains, as tried in turn.
const LENGTHS: [usize; 8] = [2, 3, 5, 8, 13, 21, 34, 55];
/// Of the blocks that are missed by least, so many are tried for the cheapest to take back.
const NEAREST: usize = 6;

impl Search<'_> {
    /// Leaps from the best choice for as long as one helps.
    pub(super) fn leap_on(&mut self) {
        let (spare, mut place, mut fruitless) = (self.spare(), 0, 0);
        let lengths: Vec<usize> = LENGTHS.into_iter().filter(|&length| length <= spare).collect();
        let (faces, turns) = (self.system.width(), 2 * self.system.width() * lengths.len());
        while fruitless < turns
            && !self.is_spent()
            && let Some(from) = self.best.clone()
        {
            let (face, is_outward, length) =
                (place % faces, place / faces % 2 == 0, lengths[place / faces / 2]);
            let landed = from.corner.edge_of_block(self.system, face).and_then(|edge| match is_outward {
                true => self.leap_out(&from, edge, length),
                false => self.leap_in(&from, edge, length),
            });
            let cutoff = self.cutoff_by(ROUNDING);
            if let Some(landed) = landed.filter(|landed| landed.corner.cost < cutoff) {
                self.improve(landed);
            }
            fruitless = if self.best_cost() < cutoff { 0 } else { fruitless + 1 };
            place = (place + 1) % turns;
        }
    }

    /// Gives up the first blocks that are met against `edge`, and takes back as many others.
    fn leap_out(&self, from: &Candidate, edge: &[f64], length: usize) -> Option<Candidate> {
        let system = self.system;
        let reach = |&block: &usize| (block, system.reach(block, &from.corner.values, edge));
        let order = ranked(from.kept.iter().map(reach));
        let mut kept: Vec<usize> = order.iter().skip(length).rev().map(|entry| entry.0).collect();
        let cutoff = self.cutoff_by(ROUNDING);
        let mut corner = from.corner.released(system).meeting(system, &kept, cutoff).ok()?;
        let mut out: Vec<usize> = self.given_up(&kept).collect();
        while kept.len() < self.program.needed {
            let nearest = ranked(out.iter().map(|&block| (block, system.block_miss(block, &corner.values))));
            let (mut best, mut least) = (None, cutoff);
            for &(block, miss) in nearest.iter().take(NEAREST) {
                if let Ok(next) = corner.clone().meeting(system, &[block], least) {
                    (least, best) = (next.cost, Some(block));
                }
                if miss <= TOLERANCE {
                    break;
                }
            }
            kept.push(best?);
            out.retain(|&block| Some(block) != best);
            corner = corner.meeting(system, &kept, cutoff).ok()?;
        }
        Some(Candidate { kept, corner })
    }

    /// Takes back the first blocks that are regained along `edge`, and gives up as many others.
    fn leap_in(&self, from: &Candidate, edge: &[f64], length: usize) -> Option<Candidate> {
        let system = self.system;
        let way = |block: usize| (block, system.way_in(block, &from.corner.values, edge));
        let regained = ranked(self.given_up(&from.kept).map(way));
        let regained: Vec<usize> =
            regained.iter().take(length).filter(|it| it.1.is_finite()).map(|it| it.0).collect();
        let mut kept = [&from.kept[..], &regained].concat();
        let mut corner: Corner = from.corner.clone().meeting(system, &kept, f64::INFINITY).ok()?;
        while kept.len() > self.program.needed {
            let leaving = corner.binding(system).into_iter().find(|block| !regained.contains(block))?;
            kept.retain(|&block| block != leaving);
            corner = corner.released(system).meeting(system, &kept, f64::INFINITY).ok()?;
        }
        Some(Candidate { kept, corner })
    }
}
