//! Adds to a dissection the few unknowns that were left out of it, such as the bores of wells.
//!
//! A link may join a part only to itself, to a part within its regions, or to a separator around it.
//! So a stray goes in the lowest part that is in line with all its neighbours.

use super::adjacency::{Adjacency, NONE};
use super::{Dissection, Part};

/// A part takes this many strays, and half as many as its own unknowns.
const ROOM: usize = 32;

/// None if the strays would crowd a part: they are then a grid of their own, or call for other cuts.
pub fn insert(dissection: Dissection, graph: &Adjacency, is_stray: &[bool]) -> Option<Dissection> {
    let Dissection { order, mut parts } = dissection;
    let ancestry = Ancestry::new(&parts);
    let mut homes = vec![NONE; graph.len()];
    let mut unknowns = order.iter();
    for (part, home) in parts.iter().zip(0..) {
        unknowns.by_ref().take(part.unknowns).for_each(|&unknown| homes[unknown as usize] = home);
    }
    let mut room: Vec<usize> = parts.iter().map(|part| ROOM + part.unknowns / 2).collect();
    let strays = || graph.vertices().filter(|&vertex| is_stray[vertex as usize]);
    for (stray, count) in strays().zip(0..) {
        let around = graph.neighbours(stray).iter().map(|&neighbour| homes[neighbour as usize]);
        let around = around.filter(|&home| home != NONE);
        // Those that may go anywhere are spread out.
        let lowest = around.clone().min().unwrap_or(count % parts.len() as u32);
        let home = around.fold(lowest, |home, other| ancestry.in_line(home, other));
        homes[stray as usize] = home;
        room[home as usize] = room[home as usize].checked_sub(1)?;
        parts[home as usize].unknowns += 1;
    }
    let mut next = Vec::with_capacity(parts.len());
    parts.iter().fold(0, |start, part| {
        next.push(start);
        start + part.unknowns
    });
    let mut whole = vec![0; graph.len()];
    for unknown in order.into_iter().chain(strays()) {
        let rank = &mut next[homes[unknown as usize] as usize];
        whole[*rank] = unknown;
        *rank += 1;
    }
    Some(Dissection { order: whole, parts })
}

/// For each part, the separator next above it, and the first part within its regions.
struct Ancestry {
    parents: Vec<u32>,
    firsts: Vec<u32>,
}

impl Ancestry {
    fn new(parts: &[Part]) -> Self {
        let mut parents = vec![NONE; parts.len()];
        let mut firsts: Vec<u32> = (0..parts.len() as u32).collect();
        for at in (0..parts.len()).filter(|&at| parts[at].is_separator) {
            let (earlier, later) = (firsts[at - 1] as usize - 1, at - 1);
            (parents[earlier], parents[later]) = (at as u32, at as u32);
            firsts[at] = firsts[earlier];
        }
        Self { parents, firsts }
    }

    /// The lowest part at or above `part` that holds `other`, or that `other` holds.
    fn in_line(&self, mut part: u32, other: u32) -> u32 {
        while self.firsts[part.max(other) as usize] > part.min(other) {
            part = self.parents[part as usize];
        }
        part
    }
}
