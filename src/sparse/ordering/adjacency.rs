//! A graph as lists of neighbours.

use std::ops::Range;

/// In place of a vertex or a distance.
pub const NONE: u32 = u32::MAX;

pub struct Adjacency {
    starts: Vec<u32>,
    neighbours: Vec<u32>,
}

impl Adjacency {
    pub fn new(vertices: usize, links: &[[u32; 2]]) -> Self {
        let mut starts = vec![0; vertices + 2];
        for &vertex in links.as_flattened() {
            starts[vertex as usize + 2] += 1;
        }
        for vertex in 1..starts.len() {
            starts[vertex] += starts[vertex - 1];
        }
        let mut neighbours = vec![0; 2 * links.len()];
        for &[i, j] in links {
            for (from, to) in [(i, j), (j, i)] {
                let next = &mut starts[from as usize + 1];
                neighbours[*next as usize] = to;
                *next += 1;
            }
        }
        starts.pop();
        Self { starts, neighbours }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn vertices(&self) -> Range<u32> {
        0..self.len() as u32
    }

    /// Rounded up.
    pub fn mean_degree(&self) -> usize {
        self.neighbours.len().div_ceil(self.len().max(1))
    }

    #[inline(always)]
    pub fn neighbours(&self, vertex: u32) -> &[u32] {
        &self.neighbours[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }

    /// The links among `members`, which are numbered as they are listed.
    pub fn among(&self, members: &[u32]) -> Self {
        let mut numbers = vec![NONE; self.len()];
        for (&member, number) in members.iter().zip(0..) {
            numbers[member as usize] = number;
        }
        let mut starts = Vec::with_capacity(members.len() + 1);
        let mut neighbours = Vec::with_capacity(members.len() * self.mean_degree());
        starts.push(0);
        for &member in members {
            for &neighbour in self.neighbours(member) {
                if numbers[neighbour as usize] != NONE {
                    neighbours.push(numbers[neighbour as usize]);
                }
            }
            starts.push(neighbours.len() as u32);
        }
        Self { starts, neighbours }
    }

    /// Searches breadth first from each of `seeds` that is not yet reached. Returns the vertices as they were
    /// reached, and the level of each. An empty level lies between pieces that are not connected.
    pub fn search(&self, seeds: &mut dyn Iterator<Item = u32>) -> (Vec<u32>, Vec<u32>) {
        let mut reached: Vec<u32> = Vec::with_capacity(self.len());
        let mut levels = vec![NONE; self.len()];
        while reached.len() < self.len()
            && let Some(seed) = seeds.next()
        {
            if levels[seed as usize] != NONE {
                continue;
            }
            levels[seed as usize] = reached.last().map_or(0, |&last| levels[last as usize] + 2);
            let mut next = reached.len();
            reached.push(seed);
            while let Some(&vertex) = reached.get(next) {
                let level = levels[vertex as usize] + 1;
                for &neighbour in self.neighbours(vertex) {
                    if levels[neighbour as usize] == NONE {
                        levels[neighbour as usize] = level;
                        reached.push(neighbour);
                    }
                }
                next += 1;
            }
        }
        (reached, levels)
    }
}
