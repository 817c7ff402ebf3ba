//! Which vectors to carry through time, and in which direction, to get all responses for the least work.
//!
//! A sweep visits the steps forward, pushed by the sources and read by the observations, or backward with
//! their parts exchanged. *Positions* count steps in the sweep's own order, so one plan serves both.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

use crate::sparse::SparseVector;

/// A source's inflows during one period, or an observation's gradient at one step.
#[derive(Clone, Debug)]
pub struct Pulse<'a> {
    /// The source or observation.
    pub owner: usize,
    pub span: Range<usize>,
    pub vector: &'a SparseVector,
}

/// One vector that is carried through time.
#[derive(Debug, Default)]
pub struct Column<'a> {
    pub pushes: Vec<(Range<usize>, &'a SparseVector)>,
    /// Each owner whose response it is a part of, once it is delayed by that many positions.
    pub uses: Vec<(usize, usize)>,
}

/// The steps as a sweep meets them.
pub struct Timeline {
    pub is_backward: bool,
    /// Equal where two positions have the same matrix and storage.
    matrices: Vec<usize>,
    /// Whether anything of the position before reaches this one.
    pub carries: Vec<bool>,
}

impl Timeline {
    /// Both lists are by step.
    pub fn new(is_backward: bool, mut matrices: Vec<usize>, mut is_transient: Vec<bool>) -> Self {
        if is_backward {
            matrices.reverse();
            is_transient.reverse();
            is_transient.rotate_right(1);
        }
        is_transient[0] = false;
        Self { is_backward, matrices, carries: is_transient }
    }

    pub fn len(&self) -> usize {
        self.matrices.len()
    }

    /// The step at a position, and also the position of a step.
    pub fn step(&self, position: usize) -> usize {
        if self.is_backward { self.len() - 1 - position } else { position }
    }

    fn span(&self, steps: &Range<usize>) -> Range<usize> {
        if self.is_backward { self.len() - steps.end..self.len() - steps.start } else { steps.clone() }
    }

    /// For each position, the first one from which the same matrices follow until `end`.
    fn leaders(&self, end: usize) -> Vec<usize> {
        // Read from the end, this asks where each prefix last occurs: the Z algorithm's question.
        let text: Vec<usize> = self.matrices[..end].iter().rev().copied().collect();
        let (mut matched, mut window) = (vec![0; end], 0..0);
        let mut longest_delay = vec![0; end + 1];
        for delay in 1..end {
            let mut length =
                if delay < window.end { matched[delay - window.start].min(window.end - delay) } else { 0 };
            while delay + length < end && text[length] == text[delay + length] {
                length += 1;
            }
            if delay + length > window.end {
                window = delay..delay + length;
            }
            (matched[delay], longest_delay[length]) = (length, delay);
        }
        (1..end)
            .rev()
            .for_each(|length| longest_delay[length] = longest_delay[length].max(longest_delay[length + 1]));
        (0..end).map(|position| position - longest_delay[end - position]).collect()
    }
}

pub struct Plan<'a> {
    pub timeline: Timeline,
    /// In the order in which they start.
    pub columns: Vec<Column<'a>>,
    /// By position: each owner that reads there, and with what.
    pub readers: Vec<Vec<(usize, &'a SparseVector)>>,
    /// About how many vectors it solves.
    pub cost: usize,
}

impl<'a> Plan<'a> {
    /// The spans of both lists are steps.
    pub fn new(timeline: Timeline, pushes: &[Pulse<'a>], reads: &[Pulse<'a>]) -> Self {
        let mut readers = vec![Vec::new(); timeline.len()];
        for read in reads {
            timeline.span(&read.span).for_each(|position| readers[position].push((read.owner, read.vector)));
        }
        let end = readers.iter().rposition(|readers| !readers.is_empty()).map_or(0, |last| last + 1);
        let pushes: Vec<Pulse> = (pushes.iter())
            .map(|push| Pulse { span: timeline.span(&push.span), ..push.clone() })
            .filter(|push| push.span.start < end)
            .collect();
        let choices = [by_owner(&pushes), by_pulse(&pushes, &timeline.leaders(end), end)];
        let [whole, shifted] = choices.map(|columns| (cost(&columns, &timeline.carries[..end]), columns));
        let (cost, mut columns) = if shifted.0 < whole.0 { shifted } else { whole };
        columns.sort_by_key(|column| column.pushes.iter().map(|push| push.0.start).min());
        Self { timeline, columns, readers, cost }
    }
}

/// A column for each owner.
fn by_owner<'a>(pushes: &[Pulse<'a>]) -> Vec<Column<'a>> {
    let mut columns: BTreeMap<usize, Column> = BTreeMap::new();
    for Pulse { owner, span, vector } in pushes {
        let column =
            columns.entry(*owner).or_insert_with(|| Column { pushes: Vec::new(), uses: vec![(*owner, 0)] });
        column.pushes.push((span.clone(), vector));
    }
    columns.into_values().collect()
}

/// A column for each distinct pulse: equal pulses that meet equal matrices give one response, shifted in time.
fn by_pulse<'a>(pushes: &[Pulse<'a>], leaders: &[usize], end: usize) -> Vec<Column<'a>> {
    let (mut columns, mut places) = (Vec::new(), HashMap::new());
    for Pulse { owner, span, vector } in pushes {
        let start = leaders[span.start];
        let entries: Vec<(usize, u64)> =
            vector.iter().map(|&(node, value)| (node, value.to_bits())).collect();
        let place = *places.entry((start, span.len(), entries)).or_insert_with(|| {
            columns.push(Column {
                pushes: vec![(start..end.min(start + span.len()), *vector)],
                uses: Vec::new(),
            });
            columns.len() - 1
        });
        columns[place].uses.push((*owner, span.start - start));
    }
    columns
}

/// The positions at which each column is not zero, added up.
fn cost(columns: &[Column], carries: &[bool]) -> usize {
    let end = carries.len();
    // For each position, the first later one that it does not reach.
    let mut breaks = vec![end; end];
    (1..end).rev().for_each(|next| breaks[next - 1] = if carries[next] { breaks[next] } else { next });
    let of_column = |column: &Column| {
        let mut spans: Vec<_> =
            column.pushes.iter().map(|(span, _)| (span.start, breaks[span.end.min(end) - 1])).collect();
        spans.sort_unstable();
        let add = |(sum, covered): (usize, usize), (start, stop): (usize, usize)| {
            (sum + stop.saturating_sub(start.max(covered)), stop.max(covered))
        };
        spans.into_iter().fold((0, 0), add).0
    };
    columns.iter().map(of_column).sum()
}
