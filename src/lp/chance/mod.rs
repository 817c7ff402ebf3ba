//! Programs whose rows come in *blocks*, of which a given number may be given up: a sampled joint chance constraint.
//!
//! This only chooses the blocks. The program that they leave is then solved, priced and ranged as any other.

mod corner;
mod exchange;
mod inequalities;
mod leaps;
mod tree;
mod wide;

use std::ops::ControlFlow;

use super::{Event, Options, Program, Row, Standing, Watch};
use corner::Corner;
use inequalities::Inequalities;

/// With more columns a [`Corner`] is too slow to move, and too large to copy.
const MOST_COLUMNS: usize = 600;
/// The multiplications that a search may take: so many for each coefficient, within these ends.
/// A billion takes about a second.
const EFFORT_PER_COEFFICIENT: u64 = 10_000;
const EFFORT: (u64, u64) = (200_000_000, 8_000_000_000);
/// A cost must fall by this share to count as better.
const ROUNDING: f64 = 1e-9;

pub struct ChanceProgram {
    /// With the rows that always hold.
    pub frame: Program,
    pub blocks: Vec<Vec<Row>>,
    /// How many blocks must hold: at least one, and no more than there are.
    pub needed: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    /// The blocks to keep, in order: the best found or, if none has a solution, those easiest to meet alone.
    pub kept: Vec<usize>,
    /// No choice has a better objective. None if the search was complete, so that this choice is the best.
    pub bound: Option<f64>,
    pub is_cancelled: bool,
    pub subproblems: usize,
}

/// Searches until the choice is shown to be within the gap of `options`, or the effort that its size allows is spent.
pub fn choose_blocks(program: &ChanceProgram, options: Options, watch: Watch) -> Choice {
    if program.needed == program.blocks.len() {
        return Choice {
            kept: (0..program.needed).collect(),
            bound: None,
            is_cancelled: false,
            subproblems: 0,
        };
    } else if program.frame.columns.len() > MOST_COLUMNS {
        return wide::choose(program, options, watch);
    }
    let system = &Inequalities::new(program);
    let effort = (EFFORT_PER_COEFFICIENT * system.size()).clamp(EFFORT.0, EFFORT.1);
    let mut search = Search {
        program,
        system,
        options,
        watch,
        best: None,
        easiest: (0..program.blocks.len()).collect(),
        last_effort: effort / 2,
        subproblems: 0,
        is_cancelled: false,
    };
    let mut bound = None;
    if let Some(root) = search.root() {
        search.find_good_choice(&root);
        // Most programs are settled by a short search. For the rest, a better choice is worth more than a longer one.
        search.last_effort = system.effort.get() + effort / 8;
        let is_complete = search.branch(&root) || {
            search.last_effort = effort * 3 / 4;
            search.leap_on();
            search.last_effort = effort;
            search.branch(&root)
        };
        let cost = if is_complete { search.best_cost() } else { search.least_cost(&root) };
        let cost = cost.min(search.cutoff_by(options.gap));
        let is_shown = cost >= search.cutoff_by(ROUNDING) && !system.is_in_doubt.get();
        bound =
            (!is_shown).then(|| system.objective(if system.is_in_doubt.get() { root.cost } else { cost }));
    }
    let mut kept = search.best.map_or(search.easiest, |best| best.kept);
    kept.truncate(program.needed);
    kept.sort_unstable();
    Choice { kept, bound, is_cancelled: search.is_cancelled, subproblems: search.subproblems }
}

struct Search<'a> {
    program: &'a ChanceProgram,
    system: &'a Inequalities,
    options: Options<'a>,
    watch: Watch<'a>,
    best: Option<Candidate>,
    /// All blocks, by the cost of meeting each alone.
    easiest: Vec<usize>,
    /// The count of multiplications at which the present stage ends.
    last_effort: u64,
    subproblems: usize,
    is_cancelled: bool,
}

/// Just enough blocks, and a solution that meets them.
#[derive(Clone)]
struct Candidate {
    kept: Vec<usize>,
    corner: Corner,
}

impl Search<'_> {
    /// The optimum without any block.
    fn root(&self) -> Option<Corner> {
        Corner::of_bounds(self.system).meeting(self.system, &[], f64::INFINITY).ok()
    }

    fn spare(&self) -> usize {
        self.program.blocks.len() - self.program.needed
    }

    fn given_up(&self, kept: &[usize]) -> impl Iterator<Item = usize> + use<> {
        let mut is_kept = vec![false; self.program.blocks.len()];
        kept.iter().for_each(|&block| is_kept[block] = true);
        (0..is_kept.len()).filter(move |&block| !is_kept[block])
    }

    fn best_cost(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.corner.cost)
    }

    /// The cost that beats the best by this share of the objective.
    fn cutoff_by(&self, share: f64) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| self.system.better_by(best.corner.cost, share))
    }

    fn offer(&mut self, candidate: Candidate) {
        if candidate.corner.cost < self.best_cost() {
            self.best = Some(candidate);
        }
    }

    fn is_stopped(&mut self) -> bool {
        let best = self.best.as_ref().map(|best| self.system.objective(best.corner.cost));
        self.is_cancelled =
            self.is_cancelled || (self.watch)(Event::Working(Standing { best, bound: None })).is_break();
        self.is_cancelled
    }

    fn is_spent(&mut self) -> bool {
        self.system.effort.get() > self.last_effort || self.is_stopped()
    }
}

impl ChanceProgram {
    /// The optimum that meets these blocks, by the general solver, which also decides binary columns.
    fn solve(&self, blocks: &[usize], options: Options, watch: Watch) -> Option<super::Optimum> {
        let mut program = self.frame.clone();
        for &block in blocks {
            let first = program.rows.len();
            program.rows.extend_from_slice(&self.blocks[block]);
            if self.blocks[block].iter().all(|row| row.sense != super::Sense::Equal) {
                program.families.extend(Some(first..program.rows.len()).filter(|rows| !rows.is_empty()));
            }
        }
        let quiet: Watch = &mut |_| -> ControlFlow<()> { watch(Event::Working(Standing::default())) };
        super::solve(&program, Options { start: None, ..options }, quiet).optimum
    }
}

/// The entries in the order of their keys, least first.
fn ranked(entries: impl Iterator<Item = (usize, f64)>) -> Vec<(usize, f64)> {
    let mut entries: Vec<_> = entries.collect();
    entries.sort_by(|a, b| a.1.total_cmp(&b.1));
    entries
}
