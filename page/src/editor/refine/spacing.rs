//! The widths of rows or columns that narrow towards wells.

use std::ops::Range;

use crate::plan::Edges;

/// The most by which a new row or column is wider than its neighbour.
pub const GROWTH: f64 = 1.5;
/// The largest share of its old cell that a well's new one takes, so that what is left can grow from it.
const MOST_SHARE: f64 = 0.4;

/// A cell whose place and width are settled, or an end of the grid.
#[derive(Clone)]
struct Anchor {
    span: Range<f64>,
    /// None at an end, where any width will do.
    width: Option<f64>,
}

impl Anchor {
    fn around(centre: f64, width: f64) -> Self {
        Self { span: centre - width / 2.0..centre + width / 2.0, width: Some(width) }
    }

    fn end(at: f64) -> Self {
        Self { span: at..at, width: None }
    }
}

/// New widths for `old`, with a cell of at most `side` at the centre of each of `wells`, which ascend. Far from the
/// wells the old cells stay as they are.
pub(super) fn refined(old: &[f64], wells: &[usize], side: f64) -> Vec<f64> {
    let spacing = Spacing { old, edges: Edges::new(old) };
    let (mut widths, mut from, mut first) = (Vec::new(), Anchor::end(0.0), 0);
    for &well in wells {
        let width = if old[well] <= side { old[well] } else { side.min(MOST_SHARE * old[well]) };
        let to = Anchor::around(spacing.edges.centre(well), width);
        widths.extend(spacing.between(&from, &to, first..well));
        widths.push(width);
        (from, first) = (to, well + 1);
    }
    widths.extend(spacing.between(&from, &Anchor::end(spacing.edges.edge(old.len())), first..old.len()));
    widths
}

struct Spacing<'a> {
    old: &'a [f64],
    edges: Edges,
}

impl Spacing<'_> {
    /// Keeps as many as it can of the old `cells`, which lie wholly between the two.
    fn between(&self, from: &Anchor, to: &Anchor, cells: Range<usize>) -> Vec<f64> {
        let kept = |cell: usize| Anchor::around(self.edges.centre(cell), self.old[cell]);
        let leaving = cells.clone().find_map(|cell| Some((cell, self.graded(from, &kept(cell)).ok()?)));
        let nearing = cells.rev().find_map(|cell| Some((cell, self.graded(&kept(cell), to).ok()?)));
        match leaving.zip(nearing) {
            Some(((first, before), (last, after))) if first <= last => {
                [&before, &self.old[first..=last], &after].concat()
            }
            _ => self.graded(from, to).unwrap_or_else(|nearest| nearest),
        }
    }

    /// The fewest cells that fill the gap, each within [`GROWTH`] of its neighbours and no wider than the old
    /// ones there. If there are none such, `Err` holds cells that fill it less evenly.
    fn graded(&self, from: &Anchor, to: &Anchor) -> Result<Vec<f64>, Vec<f64>> {
        let length = to.span.start - from.span.end;
        let slack = 1e-9 * self.edges.edge(self.old.len());
        if length <= slack {
            return Ok(Vec::new());
        }
        let there = &self.old[self.edges.between(from.span.end + slack, to.span.start - slack)];
        let widest = there.iter().copied().chain(from.width).chain(to.width).fold(0.0, f64::max);
        // The widest and the narrowest that each of `count` cells can be. Any blend of the two grows gently too.
        let bounds = |count: usize, growth: f64, free: f64, tighter: fn(f64, f64) -> f64| -> Vec<f64> {
            let reach = |anchor: &Anchor, steps: usize| {
                anchor.width.map_or(free, |width| width * growth.powi(steps as i32))
            };
            (0..count)
                .map(|cell| tighter(tighter(reach(from, cell + 1), reach(to, count - cell)), free))
                .collect()
        };
        let mut count = ((length - slack) / widest).ceil().max(1.0) as usize;
        let upper = loop {
            let upper = bounds(count, GROWTH, widest, f64::min);
            if upper.iter().sum::<f64>() >= length - slack {
                break upper;
            }
            count += 1;
        };
        let lower = bounds(count, 1.0 / GROWTH, 0.0, f64::max);
        let (least, most): (f64, f64) = (lower.iter().sum(), upper.iter().sum());
        if least > length + slack || lower.iter().zip(&upper).any(|(lower, upper)| *lower > upper + slack) {
            return Err(upper.iter().map(|width| width * length / most).collect());
        }
        let share = if most > least { (length - least) / (most - least) } else { 0.0 };
        Ok(lower.iter().zip(&upper).map(|(lower, upper)| lower + share * (upper - lower)).collect())
    }
}
