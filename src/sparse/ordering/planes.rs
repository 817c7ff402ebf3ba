//! Nested dissection by planes through the grid.
//!
//! Cells touch only by their faces, so a diagonal plane one cell thick separates as well as a straight one.
//! A diamond holds twice the cells of a square with as many on its border, which nearly halves the factor.

use super::{Dissection, LEAF, Part, cheapest_level};
use crate::sparse::parallel;

/// Weights of layer, row and column. Across a face, each weighted sum changes by at most one.
const NORMALS: [[i32; 3]; 7] =
    [[0, 1, 1], [0, 1, -1], [0, 1, 0], [0, 0, 1], [1, 0, 0], [1, 1, 1], [1, 1, -1]];
/// A tilted plane gains a little in a deep grid, but crosses many bores. It needs this many cells to each stray.
const CELLS_TO_TILT: usize = 500;

#[derive(Clone, Copy)]
struct Point {
    position: [i32; 3],
    unknown: u32,
}

impl Point {
    #[inline(always)]
    fn level(&self, normal: [i32; 3]) -> i32 {
        self.position[0] * normal[0] + self.position[1] * normal[1] + self.position[2] * normal[2]
    }
}

struct Cut {
    normal: [i32; 3],
    level: i32,
    cost: f64,
}

/// Orders all but the strays.
pub fn dissect(positions: &[[u32; 3]], is_stray: &[bool]) -> Dissection {
    let point =
        |(position, unknown): (&[u32; 3], u32)| Point { position: position.map(|x| x as i32), unknown };
    let mut points: Vec<Point> = positions.iter().zip(0..).map(point).collect();
    points.retain(|point| !is_stray[point.unknown as usize]);
    let may_tilt = (is_stray.len() - points.len()) <= points.len() / CELLS_TO_TILT;
    let mut parts = Vec::new();
    divide(&mut points, may_tilt, &mut parts, &mut Vec::new());
    Dissection { order: points.iter().map(|point| point.unknown).collect(), parts }
}

fn divide(points: &mut [Point], may_tilt: bool, parts: &mut Vec<Part>, counts: &mut Vec<u32>) {
    let Some(cut) = best_cut(points, may_tilt, counts) else {
        parts.push(Part { unknowns: points.len(), is_separator: false });
        return;
    };
    let threaded = parallel::pays(50.0 * points.len() as f64);
    let (below, rest) = split(points, |point| point.level(cut.normal) < cut.level);
    let (above, separator) = split(rest, |point| point.level(cut.normal) > cut.level);
    // In this order a region's border is a few runs of each separator, which are quick to add up.
    separator.sort_unstable_by_key(|point| (point.position[1], point.position[2], point.position[0]));
    if threaded {
        let mut later = Vec::new();
        parallel::join(
            true,
            || divide(below, may_tilt, parts, counts),
            || divide(above, may_tilt, &mut later, &mut Vec::new()),
        );
        parts.append(&mut later);
    } else {
        divide(below, may_tilt, parts, counts);
        divide(above, may_tilt, parts, counts);
    }
    parts.push(Part { unknowns: separator.len(), is_separator: true });
}

fn split(points: &mut [Point], goes_first: impl Fn(&Point) -> bool) -> (&mut [Point], &mut [Point]) {
    let mut count = 0;
    for at in 0..points.len() {
        let first = goes_first(&points[at]);
        points.swap(count, at);
        count += usize::from(first);
    }
    points.split_at_mut(count)
}

fn best_cut(points: &[Point], may_tilt: bool, counts: &mut Vec<u32>) -> Option<Cut> {
    if points.len() <= LEAF {
        return None;
    }
    let (mut low, mut high) = ([i32::MAX; 3], [i32::MIN; 3]);
    for point in points {
        for axis in 0..3 {
            low[axis] = low[axis].min(point.position[axis]);
            high[axis] = high[axis].max(point.position[axis]);
        }
    }
    let mut best: Option<Cut> = None;
    let is_useful = |normal: &[i32; 3]| normal[0] == 0 || (low[0] < high[0] && (may_tilt || normal[1] == 0));
    for normal in NORMALS.into_iter().filter(is_useful) {
        let ends = |axis: usize| (normal[axis] * low[axis], normal[axis] * high[axis]);
        let lowest: i32 = (0..3).map(ends).map(|(a, b)| a.min(b)).sum();
        let highest: i32 = (0..3).map(ends).map(|(a, b)| a.max(b)).sum();
        counts.clear();
        counts.resize((highest - lowest) as usize + 1, 0);
        for point in points {
            counts[(point.level(normal) - lowest) as usize] += 1;
        }
        if let Some((offset, cost)) = cheapest_level(counts, points.len())
            && best.as_ref().is_none_or(|best| cost < best.cost)
        {
            best = Some(Cut { normal, level: lowest + offset as i32, cost });
        }
    }
    best
}
