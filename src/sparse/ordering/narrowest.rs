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
/// `levels` rise from below to above, and guide the search.
pub fn narrow(graph: &Adjacency, levels: &[u32], sides: &mut [Side]) {
    let side = |vertex: u32| sides[vertex as usize];
    let is_edge = |&vertex: &u32| {
        side(vertex) == Side::Below && graph.neighbours(vertex).iter().any(|&next| side(next) != Side::Below)
    };
    let starts: Vec<u32> = graph.vertices().filter(is_edge).collect();
    let marks = vec![Mark { previous: NONE, entered: 0, left: 0 }; graph.len()];
    let mut paths = Paths { graph, levels, sides, marks, round: 0, trail: Vec::new() };
    let mut has_grown = true;
    while has_grown {
        paths.round += 1;
        has_grown = false;
        for &start in &starts {
            has_grown |= paths.marks[start as usize].previous == NONE && paths.add(start);
        }
    }
    let Paths { marks, round, .. } = paths;
    for (side, mark) in sides.iter_mut().zip(marks) {
        *side = match *side {
            _ if mark.left == round => Side::Below,
            Side::Below if mark.previous == NONE => Side::Below,
            Side::Below => Side::Between,
            _ if mark.entered == round => Side::Between,
            _ => Side::Above,
        };
    }
}

#[derive(Clone, Copy)]
struct Mark {
    /// On the path through this vertex, if there is one.
    previous: u32,
    /// The last rounds in which a search came to the vertex, and went on from it.
    entered: u32,
    left: u32,
}

struct Step {
    entered: u32,
    /// The same vertex if it was free. Otherwise the one before it, whose path must now go another way.
    left: u32,
    tries: usize,
}

struct Paths<'a> {
    graph: &'a Adjacency,
    levels: &'a [u32],
    sides: &'a [Side],
    marks: Vec<Mark>,
    /// The searches of a round enter each vertex once between them.
    round: u32,
    trail: Vec<Step>,
}

impl Paths<'_> {
    /// Searches depth first for one more path.
    fn add(&mut self, start: u32) -> bool {
        self.enter(start);
        while let Some(step) = self.trail.last() {
            if self.sides[step.left as usize] == Side::Above {
                let mut previous = START;
                for Step { entered, left, .. } in self.trail.drain(..) {
                    self.marks[entered as usize].previous = if entered == previous { NONE } else { previous };
                    previous = left;
                }
                return true;
            }
            match self.next_try() {
                Some(vertex) => self.enter(vertex),
                None => drop(self.trail.pop()),
            }
        }
        false
    }

    #[inline(always)]
    fn enter(&mut self, entered: u32) {
        let mark = &mut self.marks[entered as usize];
        mark.entered = self.round;
        let left = if mark.previous == NONE { entered } else { mark.previous };
        self.marks[left as usize].left = self.round;
        self.trail.push(Step { entered, left, tries: 0 });
    }

    /// Free neighbours on a higher level, then any neighbour, then the vertex itself, to take it off its path.
    #[inline(always)]
    fn next_try(&mut self) -> Option<u32> {
        let step = self.trail.last_mut()?;
        let neighbours = self.graph.neighbours(step.left);
        let is_open = |vertex: u32| {
            self.marks[vertex as usize].entered != self.round && self.sides[vertex as usize] != Side::Below
        };
        while let Some(&next) = neighbours.get(step.tries) {
            step.tries += 1;
            if self.levels[next as usize] > self.levels[step.left as usize]
                && self.marks[next as usize].previous == NONE
                && is_open(next)
            {
                return Some(next);
            }
        }
        while let Some(&next) = neighbours.get(step.tries - neighbours.len()) {
            step.tries += 1;
            if is_open(next) {
                return Some(next);
            }
        }
        is_open(step.left).then_some(step.left)
    }
}
