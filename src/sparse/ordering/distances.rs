//! Nested dissection of any graph, by distances along its links.
//!
//! Across a link, the distance from a landmark changes by at most one, so each of its levels is a separator,
//! as a plane is in a lattice. On an irregular grid a level is ragged, so the cut is the narrowest one near it.

use super::adjacency::Adjacency;
use super::narrowest::{Side, narrow};
use super::{Dissection, LEAF, Part, cheapest_level, cut_cost, is_balanced};
use crate::sparse::parallel;

/// Each way from a level, its band takes at most this many levels, and one in this many of the region's vertices.
const BAND_LEVELS: usize = 8;
const BAND_SHARE: usize = 8;

/// Orders the `members` of a graph.
pub fn dissect(graph: &Adjacency, members: Vec<u32>) -> Dissection {
    let graph = graph.among(&members);
    let surveys = if members.len() > LEAF { survey_from_corners(&graph) } else { Vec::new() };
    let mut dissection = Dissection::default();
    Region { graph, unknowns: members, surveys }.divide(&mut dissection);
    dissection
}

/// Levels from the two ends of a graph, and from the two ends of the level halfway between them.
fn survey_from_corners(graph: &Adjacency) -> Vec<Vec<u32>> {
    let from_last = |reached: &[u32]| graph.search(&mut reached.iter().rev().copied());
    let first = from_last(&graph.search(&mut graph.vertices()).0);
    let second = from_last(&first.0);
    let middle = first.0[graph.len() / 2];
    let from_middle = |reached: &[u32]| {
        let seeds = reached.iter().rev().copied();
        let is_halfway = |&vertex: &u32| first.1[vertex as usize] == first.1[middle as usize];
        graph.search(&mut seeds.clone().filter(is_halfway).chain(seeds))
    };
    let third = from_middle(&from_middle(&first.0).0);
    let fourth = from_middle(&third.0);
    vec![first.1, second.1, third.1, fourth.1]
}

struct Region {
    graph: Adjacency,
    /// The unknown at each vertex.
    unknowns: Vec<u32>,
    /// The level of each vertex from each corner of the whole graph. Far from a corner, levels are flat.
    surveys: Vec<Vec<u32>>,
}

/// A level of one survey.
struct Cut<'a> {
    levels: &'a [u32],
    /// The vertices on each level, from the `lowest` up.
    counts: Vec<u32>,
    lowest: u32,
    offset: usize,
    cost: f64,
}

impl Region {
    fn divide(self, dissection: &mut Dissection) {
        if self.unknowns.len() <= LEAF {
            return dissection.push(&self.unknowns, false);
        }
        let threaded = parallel::pays(200.0 * self.unknowns.len() as f64);
        let (below, above, separator) = self.split();
        if threaded {
            let mut later = Dissection::default();
            parallel::join(true, || below.divide(dissection), || above.divide(&mut later));
            dissection.order.append(&mut later.order);
            dissection.parts.append(&mut later.parts);
        } else {
            below.divide(dissection);
            above.divide(dissection);
        }
        dissection.push(&separator, true);
    }

    fn split(self) -> (Self, Self, Vec<u32>) {
        let graph = &self.graph;
        // The corners' levels all run alike inside a refined patch, so a region is surveyed afresh too.
        let (first, forth) = graph.search(&mut graph.vertices().rev());
        let (reached, back) = graph.search(&mut first.into_iter().rev());
        let fresh = [forth, back];
        let cuts = self.surveys.iter().chain(&fresh).filter_map(|levels| Cut::cheapest(levels));
        let sides = match cuts.min_by(|a, b| a.cost.total_cmp(&b.cost)) {
            Some(cut) => cut.narrowed(graph),
            None => part_thirds(graph, &reached),
        };
        let mut members = sizes(&sides).map(Vec::with_capacity);
        for vertex in reached {
            members[sides[vertex as usize] as usize].push(vertex);
        }
        let [below, above, separator] = members;
        (self.among(&below), self.among(&above), gather(&self.unknowns, &separator))
    }

    fn among(&self, members: &[u32]) -> Self {
        let unknowns = gather(&self.unknowns, members);
        let members = if members.len() > LEAF { members } else { &[] };
        let surveys = self.surveys.iter().map(|levels| gather(levels, members)).collect();
        Self { graph: self.graph.among(members), unknowns, surveys }
    }
}

impl<'a> Cut<'a> {
    fn cheapest(levels: &'a [u32]) -> Option<Self> {
        let (lowest, highest) = (*levels.iter().min()?, *levels.iter().max()?);
        // Only scattered pieces span more, and a fresh survey parts those.
        if (highest - lowest) as usize > 2 * levels.len() {
            return None;
        }
        let mut counts = vec![0; (highest - lowest) as usize + 1];
        for level in levels {
            counts[(level - lowest) as usize] += 1;
        }
        let (offset, cost) = cheapest_level(&counts, levels.len())?;
        Some(Self { levels, counts, lowest, offset, cost })
    }

    /// The level itself, or the narrowest cut in a band around it if that is cheaper.
    fn narrowed(&self, graph: &Adjacency) -> Vec<Side> {
        let (below, above) = (&self.counts[..self.offset], &self.counts[self.offset + 1..]);
        let mut band =
            self.sides(self.reach(&mut below.iter().rev(), below), self.reach(&mut above.iter(), above));
        narrow(graph, &mut band);
        if cut_cost(sizes(&band)) < self.cost { band } else { self.sides(0, 0) }
    }

    /// How many levels of one side the band takes, given their counts going `outwards`.
    fn reach(&self, outwards: &mut dyn Iterator<Item = &u32>, side: &[u32]) -> u32 {
        let (total, side) = (self.levels.len(), side.iter().sum::<u32>() as usize);
        let mut taken = 0;
        let fits = |&&count: &&u32| {
            taken += count as usize;
            taken <= total / BAND_SHARE && is_balanced(side - taken, total)
        };
        outwards.take(BAND_LEVELS).take_while(fits).count() as u32
    }

    /// With so many further levels between the sides.
    fn sides(&self, down: u32, up: u32) -> Vec<Side> {
        let middle = self.lowest + self.offset as u32;
        self.levels.iter().map(|&level| side_of(level, middle - down, middle + up)).collect()
    }
}

/// Where no level is balanced, as in a star: the narrowest cut between the nearest third and the farthest.
fn part_thirds(graph: &Adjacency, reached: &[u32]) -> Vec<Side> {
    let third = graph.len() as u32 / 3;
    let mut sides = vec![Side::Between; graph.len()];
    for (&vertex, place) in reached.iter().zip(0..) {
        sides[vertex as usize] = side_of(place, third, 2 * third - 1);
    }
    narrow(graph, &mut sides);
    sides
}

#[inline(always)]
fn side_of(value: u32, first_between: u32, last_between: u32) -> Side {
    match value {
        _ if value < first_between => Side::Below,
        _ if value > last_between => Side::Above,
        _ => Side::Between,
    }
}

fn sizes(sides: &[Side]) -> [usize; 3] {
    let mut sizes = [0; 3];
    sides.iter().for_each(|&side| sizes[side as usize] += 1);
    sizes
}

fn gather(values: &[u32], members: &[u32]) -> Vec<u32> {
    members.iter().map(|&member| values[member as usize]).collect()
}

impl Dissection {
    fn push(&mut self, unknowns: &[u32], is_separator: bool) {
        self.order.extend_from_slice(unknowns);
        self.parts.push(Part { unknowns: unknowns.len(), is_separator });
    }
}
