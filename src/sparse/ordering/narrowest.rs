//! The fewest vertices that part two sides of a graph.
//!
//! They are as many as the paths from one side to the other that share no vertex (Menger's theorem).
//! Paths are added, and rerouted, until no more fit. The cut is where the last search for one stopped.

use super::adjacency::{Adjacency, NONE};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Below,
    Above,
    Between,
}

/// In place of the previous vertex, where a path begins.
const START: u32 = NONE - 1;

/// Leaves between the sides only the smallest separator, which may take vertices from their edges.
pub fn narrow(graph: &Adjacency, sides: &mut [Side]) {
    let side = |vertex: u32| sides[vertex as usize];
    let is_edge = |&vertex: &u32| {
        side(vertex) == Side::Below && graph.neighbours(vertex).iter().any(|&next| side(next) != Side::Below)
    };
    let mut starts: Vec<u32> = graph.vertices().filter(is_edge).collect();
    let mark = |&side| Mark { previous: NONE, closed_until: if side == Side::Below { u32::MAX } else { 0 } };
    let mut paths = Paths { marks: sides.iter().map(mark).collect(), round: 0, steps: Vec::new() };
    while paths.add_some(graph, sides, &starts) {
        starts.retain(|&start| paths.marks[start as usize].previous == NONE);
    }
    for (side, mark) in sides.iter_mut().zip(&paths.marks) {
        *side = match *side {
            Side::Below if mark.previous == NONE => Side::Below,
            _ if mark.closed_until >= paths.round => Side::Between,
            _ => Side::Above,
        };
    }
    for step in paths.steps {
        sides[step.left as usize] = Side::Below;
    }
}

struct Mark {
    /// On the path through this vertex, if there is one.
    previous: u32,
    /// The searches of a round enter each vertex once between them, and never one that is below.
    closed_until: u32,
}

#[derive(Clone, Copy)]
struct Step {
    entered: u32,
    /// The same vertex if it was free. Otherwise the one before it, whose path must now go another way.
    left: u32,
    /// The step that led here, and the first of those that did.
    parent: u32,
    root: u32,
}

struct Paths {
    marks: Vec<Mark>,
    round: u32,
    /// Those of the latest round.
    steps: Vec<Step>,
}

impl Paths {
    /// Searches breadth first from all `starts` at once, each for a path of its own. False if none finds one.
    fn add_some(&mut self, graph: &Adjacency, sides: &[Side], starts: &[u32]) -> bool {
        self.round += 1;
        self.steps.clear();
        for (&start, root) in starts.iter().zip(0..) {
            self.steps.push(Step { entered: start, left: start, parent: NONE, root });
        }
        let mut has_arrived = vec![false; starts.len()];
        let mut at = 0;
        while let Some(&Step { left, root, .. }) = self.steps.get(at as usize) {
            if has_arrived[root as usize] {
                // Its other steps may cross the path that it found.
            } else if sides[left as usize] == Side::Above {
                has_arrived[root as usize] = true;
                self.lay(at);
            } else {
                for &neighbour in graph.neighbours(left) {
                    self.enter(neighbour, at, root);
                }
                // To back out of a vertex takes it off its path.
                self.enter(left, at, root);
            }
            at += 1;
        }
        has_arrived.contains(&true)
    }

    #[inline(always)]
    fn enter(&mut self, entered: u32, parent: u32, root: u32) {
        let mark = &mut self.marks[entered as usize];
        if mark.closed_until < self.round {
            mark.closed_until = self.round;
            let left = if mark.previous == NONE { entered } else { mark.previous };
            self.steps.push(Step { entered, left, parent, root });
        }
    }

    /// Lays a path along the steps that led to the `last`.
    fn lay(&mut self, mut last: u32) {
        while let Some(&Step { entered, parent, .. }) = self.steps.get(last as usize) {
            let previous = self.steps.get(parent as usize).map_or(START, |step| step.left);
            self.marks[entered as usize].previous = if previous == entered { NONE } else { previous };
            last = parent;
        }
    }
}
