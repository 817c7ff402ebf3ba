//! The plan of a multifrontal factorization: which rows each dense front holds, and where they go next.
//!
//! Unknowns are numbered here by their rank in the order of elimination.

use std::ops::Range;

use super::ordering::{Dissection, Part};

/// A factor's columns are stored this many at a time, row by row.
pub const STRIP: usize = 4;

/// A dense matrix in which some unknowns, its pivots, are eliminated.
#[derive(Debug)]
pub struct Front {
    pub pivots: Range<usize>,
    /// In [`Tree::rows`]: the pivots, then the later unknowns that they touch.
    pub rows: Range<usize>,
    pub children: Option<[usize; 2]>,
    /// Where its columns lie in a factor. A subtree's lie together, and end with its root's.
    pub values: Range<u64>,
    pub subtree_unknowns: usize,
    pub subtree_multiplications: f64,
}

/// A link, in the column of its earlier unknown.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entry {
    pub link: u32,
    /// Within the front of that column.
    pub row: u32,
    /// Whether the link names its later unknown first.
    pub reversed: bool,
}

#[derive(Debug)]
pub struct Tree {
    /// The unknown of each rank.
    pub order: Vec<u32>,
    pub ranks: Vec<u32>,
    /// Children come before their parent.
    pub fronts: Vec<Front>,
    pub rows: Vec<u32>,
    /// Beside each of `rows` that is no pivot, its row in the parent's front.
    pub parent_rows: Vec<u32>,
    entries: Vec<Entry>,
    entry_starts: Vec<usize>,
}

impl Tree {
    pub fn new(Dissection { order, parts }: Dissection, links: &[[u32; 2]]) -> Self {
        let mut ranks = vec![0; order.len()];
        for (&unknown, rank) in order.iter().zip(0..) {
            ranks[unknown as usize] = rank;
        }
        let (entries, entry_starts) = entries_by_column(links, &ranks);
        let mut local_rows = vec![0; order.len()];
        let fronts = Vec::with_capacity(parts.len());
        let mut tree =
            Self { order, ranks, fronts, rows: Vec::new(), parent_rows: Vec::new(), entries, entry_starts };
        let mut orphans = Vec::new();
        let mut border = Vec::new();
        for Part { unknowns, is_separator } in parts {
            let children = is_separator.then(|| {
                let second = orphans.pop().expect("a separator follows two regions");
                [orphans.pop().expect("a separator follows two regions"), second]
            });
            orphans.push(tree.fronts.len());
            tree.add_front(unknowns, children, &mut border);
            tree.number_rows_of_last_front(&mut local_rows);
        }
        tree
    }

    pub fn root(&self) -> &Front {
        self.fronts.last().expect("even no unknowns make one leaf")
    }

    pub fn entries(&self, column: usize) -> &[Entry] {
        &self.entries[self.entry_starts[column]..self.entry_starts[column + 1]]
    }

    /// The values in one triangular factor.
    pub fn factor_len(&self) -> u64 {
        self.root().values.end
    }

    /// The values that one thread holds, beside the factor, while it makes one triangle.
    pub fn scratch_len(&self) -> u64 {
        let widest = self.fronts.iter().map(|front| front.rows.len() as u64).max().unwrap_or(0);
        // The front, its scaled pivot columns and the updates that wait for their parents.
        5 * widest * widest / 2
    }

    /// In ascending order, the fronts that hold these unknowns, and their ancestors.
    pub fn reach(&self, unknowns: impl Iterator<Item = usize>) -> Vec<&Front> {
        let mut reached = vec![false; self.fronts.len()];
        for unknown in unknowns {
            let rank = self.ranks[unknown] as usize;
            reached[self.fronts.partition_point(|front| front.pivots.end <= rank)] = true;
        }
        for (index, front) in self.fronts.iter().enumerate() {
            reached[index] |= front.children.is_some_and(|[first, second]| reached[first] || reached[second]);
        }
        self.fronts.iter().zip(reached).filter_map(|(front, reached)| reached.then_some(front)).collect()
    }

    fn add_front(&mut self, unknowns: usize, children: Option<[usize; 2]>, border: &mut Vec<u32>) {
        let (start, first_value) =
            self.fronts.last().map_or((0, 0), |last| (last.pivots.end, last.values.end));
        let end = start + unknowns;
        let mut subtree_unknowns = unknowns;
        let mut subtree_multiplications = 0.0;
        border.clear();
        for child in children.iter().flatten().map(|&child| &self.fronts[child]) {
            border.extend(self.rows[child.border()].iter().filter(|&&row| row as usize >= end));
            subtree_unknowns += child.subtree_unknowns;
            subtree_multiplications += child.subtree_multiplications;
        }
        let entries = &self.entries[self.entry_starts[start]..self.entry_starts[end]];
        border.extend(entries.iter().map(|entry| entry.row).filter(|&row| row as usize >= end));
        border.sort_unstable();
        border.dedup();

        let size = unknowns + border.len();
        let rows = self.rows.len()..self.rows.len() + size;
        self.rows.extend(start as u32..end as u32);
        self.rows.extend_from_slice(border);
        self.parent_rows.resize(rows.end, 0);
        subtree_multiplications += ((size as f64).powi(3) - (border.len() as f64).powi(3)) / 6.0;
        let strip_len = |first: usize| (STRIP.min(unknowns - first) * (size - first)) as u64;
        let values = first_value..first_value + (0..unknowns).step_by(STRIP).map(strip_len).sum::<u64>();
        let pivots = start..end;
        self.fronts.push(Front { pivots, rows, children, values, subtree_unknowns, subtree_multiplications });
    }

    /// Turns the ranks of what is added into the newest front into its own row numbers.
    fn number_rows_of_last_front(&mut self, local_rows: &mut [u32]) {
        let front = &self.fronts[self.fronts.len() - 1];
        for (&rank, local) in self.rows[front.rows.clone()].iter().zip(0..) {
            local_rows[rank as usize] = local;
        }
        for at in front.children.iter().flatten().flat_map(|&child| self.fronts[child].border()) {
            self.parent_rows[at] = local_rows[self.rows[at] as usize];
        }
        let entries = self.entry_starts[front.pivots.start]..self.entry_starts[front.pivots.end];
        for entry in &mut self.entries[entries] {
            entry.row = local_rows[entry.row as usize];
        }
    }
}

impl Front {
    /// The part of `rows` after the pivots.
    pub fn border(&self) -> Range<usize> {
        self.rows.start + self.pivots.len()..self.rows.end
    }

    pub fn value_count(&self) -> usize {
        (self.values.end - self.values.start) as usize
    }
}

fn entries_by_column(links: &[[u32; 2]], ranks: &[u32]) -> (Vec<Entry>, Vec<usize>) {
    let ranked = links.iter().map(|link| link.map(|unknown| ranks[unknown as usize]));
    let mut starts = vec![0; ranks.len() + 2];
    for [first, second] in ranked.clone() {
        starts[first.min(second) as usize + 2] += 1;
    }
    for column in 1..starts.len() {
        starts[column] += starts[column - 1];
    }
    let mut entries = vec![Entry::default(); links.len()];
    for ([first, second], link) in ranked.zip(0..) {
        let next = &mut starts[first.min(second) as usize + 1];
        entries[*next] = Entry { link, row: first.max(second), reversed: first > second };
        *next += 1;
    }
    (entries, starts)
}
