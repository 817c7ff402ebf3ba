//! The order of elimination, by nested dissection.
//!
//! No cut is very lopsided, so the depth of the parts, and of all recursion over them, is logarithmic.

mod adjacency;
mod distances;
mod narrowest;
mod planes;
mod strays;

use adjacency::Adjacency;

/// Regions of no more unknowns than this are eliminated as one dense block.
const LEAF: usize = 8;
/// An unknown with this many times the mean number of links is a hub: a shortcut that would spoil distances.
const HUB: usize = 3;

/// A separator, which follows the two regions that it parts, or a leaf.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub unknowns: usize,
    pub is_separator: bool,
}

#[derive(Debug, Default)]
pub struct Dissection {
    /// The unknowns in their order of elimination.
    pub order: Vec<u32>,
    /// The parts that this order runs through.
    pub parts: Vec<Part>,
}

/// Cuts by planes if nearly all of the graph is the lattice, and otherwise by distances along its links.
pub fn dissect(unknowns: usize, links: &[[u32; 2]], lattice: &[[u32; 3]]) -> Dissection {
    let is_stray = off_lattice(unknowns, links, lattice);
    if !is_stray.contains(&true) {
        return planes::dissect(lattice, &is_stray);
    }
    let graph = Adjacency::new(unknowns, links);
    if !lattice.is_empty()
        && let Some(whole) = strays::insert(planes::dissect(lattice, &is_stray), &graph, &is_stray)
    {
        return whole;
    }
    let most_links = HUB * graph.mean_degree().max(4);
    let is_hub: Vec<bool> =
        graph.vertices().map(|vertex| graph.neighbours(vertex).len() > most_links).collect();
    let others = graph.vertices().filter(|&vertex| !is_hub[vertex as usize]).collect();
    strays::insert(distances::dissect(&graph, others), &graph, &is_hub)
        .unwrap_or_else(|| distances::dissect(&graph, graph.vertices().collect()))
}

/// Marks the unknowns that have no position, and one end of each link that crosses no face.
fn off_lattice(unknowns: usize, links: &[[u32; 2]], lattice: &[[u32; 3]]) -> Vec<bool> {
    let mut is_stray = vec![false; lattice.len()];
    is_stray.resize(unknowns, true);
    for link in links {
        let [i, j] = link.map(|unknown| unknown as usize);
        if !is_stray[i] && !is_stray[j] {
            let distance: u32 = (0..3).map(|axis| lattice[i][axis].abs_diff(lattice[j][axis])).sum();
            is_stray[j] = distance != 1;
        }
    }
    is_stray
}

/// The level with the fewest unknowns for the pairs that it parts, and that cost.
fn cheapest_level(counts: &[u32], total: usize) -> Option<(usize, f64)> {
    let mut best = None;
    let mut below = 0;
    for (level, &count) in counts.iter().enumerate() {
        let above = total - below - count as usize;
        if is_balanced(below.min(above), total) {
            let cost = cut_cost([below, above, count as usize]);
            if best.is_none_or(|(_, least)| cost < least) {
                best = Some((level, cost));
            }
        }
        below += count as usize;
    }
    best
}

/// Lopsided cuts, however cheap, would make the tree deep.
#[inline(always)]
fn is_balanced(side: usize, total: usize) -> bool {
    side > total / 8
}

#[inline(always)]
fn cut_cost([below, above, separator]: [usize; 3]) -> f64 {
    (separator as f64 + 0.5) / (below as f64 * above as f64)
}
