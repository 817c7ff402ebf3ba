//! Good choices, found by exchanging a block that binds for one that was given up.

use super::inequalities::TOLERANCE;
use super::{Candidate, Corner, Event, ROUNDING, Search, Standing, ranked};

/// Peeling gives up its blocks in about so many rounds.
const PEELINGS: usize = 12;

impl Search<'_> {
    /// Starts once from the easiest blocks, and once from all of them.
    pub(super) fn find_good_choice(&mut self, root: &Corner) {
        let cost = |&block: &usize| {
            (
                block,
                root.clone()
                    .meeting(self.system, &[block], f64::INFINITY)
                    .map_or(f64::INFINITY, |own| own.cost),
            )
        };
        self.easiest = ranked(self.easiest.iter().map(cost)).into_iter().map(|(block, _)| block).collect();
        let Some(agreeing) = self.agreeing(root) else { return };
        let easiest = agreeing[..self.program.needed].to_vec();
        for kept in [self.peeled(root, agreeing), Some(easiest)].into_iter().flatten() {
            if let Some(start) = self.decided(root, kept) {
                self.improve(start);
            }
        }
        // Exchanges leave the binary columns alone, which the blocks that they lead to may want otherwise.
        while !self.system.binaries.is_empty()
            && !self.is_spent()
            && let Some(best) = self.best.clone()
            && let Some(next) = self.decided(root, self.roomiest(best.corner).kept)
            && next.corner.cost < self.cutoff_by(ROUNDING)
        {
            self.improve(next);
        }
    }

    /// Enough blocks that have a solution together, the easiest first.
    fn agreeing(&self, root: &Corner) -> Option<Vec<usize>> {
        if root.clone().meeting(self.system, &self.easiest, f64::INFINITY).is_ok() {
            return Some(self.easiest.clone());
        }
        let (mut corner, mut kept) = (root.clone(), Vec::new());
        for &block in &self.easiest {
            kept.push(block);
            if self.system.block_miss(block, &corner.values) > TOLERANCE {
                match corner.clone().meeting(self.system, &kept, f64::INFINITY) {
                    Ok(next) => corner = next,
                    Err(_) => _ = kept.pop(),
                }
            }
        }
        Some(kept).filter(|kept| kept.len() >= self.program.needed)
    }

    /// Gives up the dearest blocks a few at a time. Where too few bind, the tightest go with them.
    fn peeled(&self, root: &Corner, mut kept: Vec<usize>) -> Option<Vec<usize>> {
        let batch = (kept.len() - self.program.needed).div_ceil(PEELINGS);
        while kept.len() > self.program.needed {
            let corner = root.clone().meeting(self.system, &kept, f64::INFINITY).ok()?;
            let dearest = corner.binding(self.system);
            let tightness = |&block: &usize| match dearest.iter().position(|&dear| dear == block) {
                Some(place) => (block, (dearest.len() - place) as f64),
                None => (block, self.system.block_miss(block, &corner.values)),
            };
            let count = (kept.len() - batch).max(self.program.needed);
            kept =
                ranked(kept.iter().map(tightness)).into_iter().take(count).map(|(block, _)| block).collect();
        }
        Some(kept)
    }

    /// The optimum for `kept`, with whole binary columns.
    fn decided(&mut self, root: &Corner, kept: Vec<usize>) -> Option<Candidate> {
        let mut start = root.clone();
        if !self.system.binaries.is_empty() {
            let watch = &mut *self.watch;
            let quiet = &mut |_: Event| watch(Event::Working(Standing::default()));
            let optimum = self.program.solve(&kept, self.options, quiet)?;
            self.system.binaries.iter().for_each(|&column| start.values[column] = optimum.values[column]);
            start = start.released(self.system);
        }
        Some(Candidate { corner: start.meeting(self.system, &kept, f64::INFINITY).ok()?, kept })
    }

    /// The blocks that `corner` meets with most room. It must meet enough.
    pub(super) fn roomiest(&self, corner: Corner) -> Candidate {
        let misses =
            (0..self.easiest.len()).map(|block| (block, self.system.block_miss(block, &corner.values)));
        let kept = ranked(misses).into_iter().take(self.program.needed).map(|(block, _)| block).collect();
        Candidate { kept, corner }
    }

    /// Makes exchanges for as long as one helps, with the binary columns as they are, and offers what comes of it.
    pub(super) fn improve(&mut self, mut candidate: Candidate) {
        loop {
            self.offer(candidate.clone());
            let binding = candidate.corner.binding(self.system);
            let mut blocks = binding.into_iter().filter(|block| candidate.kept.contains(block));
            let better = loop {
                let Some(block) = blocks.next().filter(|_| !self.is_spent()) else { return };
                if let Some(better) = self.exchanged(&candidate, block) {
                    break better;
                }
            };
            candidate = better;
        }
    }

    /// The best choice that has another block in place of `leaving`, if it is better.
    fn exchanged(&self, candidate: &Candidate, leaving: usize) -> Option<Candidate> {
        let system = self.system;
        let mut cutoff = system.better_by(candidate.corner.cost, ROUNDING);
        let mut kept: Vec<usize> = candidate.kept.iter().copied().filter(|&block| block != leaving).collect();
        let freed = candidate.corner.released(system).meeting(system, &kept, cutoff).ok()?;
        let others = self.given_up(&candidate.kept);
        let mut best = None;
        for (block, _) in ranked(others.map(|block| (block, system.block_miss(block, &freed.values)))) {
            kept.push(block);
            if let Ok(corner) = freed.clone().meeting(system, &kept, cutoff) {
                cutoff = system.better_by(corner.cost, ROUNDING);
                best = Some(Candidate { kept: kept.clone(), corner });
            }
            kept.pop();
        }
        best
    }
}
