//! The linear program seen in the plane of two variables, the others held at their values.

use serde::{Deserialize, Serialize};

use super::Solution;
use crate::lp::{self, Program, Sense};
use crate::model::{Item, Relation};

pub type Point = [f64; 2];

/// An area keeps the lines that matter within so many times the optimum.
const FAR: f64 = 100.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slice {
    pub names: [String; 2],
    /// The lower and upper bound of each variable; an upper bound may be infinite.
    pub bounds: [[f64; 2]; 2],
    /// The constraints that either variable is in. An area has several, of which the first is the tightest.
    pub lines: Vec<SliceLine>,
    /// The objective is `objective · point + objective_offset`.
    pub objective: Point,
    pub objective_offset: f64,
    pub maximize: bool,
    pub optimum: Point,
    /// The vertices that the simplex method visits, if these are the problem's only variables.
    pub path: Vec<Point>,
}

/// `normal · point` stands in `relation` to `rhs`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SliceLine {
    pub item: Item,
    pub name: String,
    pub normal: Point,
    pub relation: Relation,
    pub rhs: f64,
}

impl Solution {
    /// `axes` are places in [`Self::variables`]. None unless there is a plan, and they are two continuous variables.
    pub fn slice(&self, axes: [usize; 2]) -> Option<Slice> {
        let program = self.program.as_deref()?;
        let values: Vec<f64> = self.variables.iter().map(|variable| variable.value).collect();
        if axes[0] == axes[1] || axes.iter().any(|&axis| axis >= values.len() || program.columns[axis].binary)
        {
            return None;
        }
        let split = |terms: &mut dyn Iterator<Item = (usize, f64)>| {
            let (mut normal, mut held) = ([0.0; 2], 0.0);
            for (column, coefficient) in terms {
                match axes.iter().position(|&axis| axis == column) {
                    Some(axis) => normal[axis] += coefficient,
                    None => held += coefficient * values[column],
                }
            }
            (normal, held)
        };
        let (objective, held) = split(&mut program.columns.iter().map(|column| column.cost).enumerate());
        let path = if values.len() == 2 { lp::simplex_path(program) } else { Vec::new() };
        let groups: Vec<_> = program.row_groups().take(self.constraints.len()).collect();
        let first_tie = groups.last().map_or(0, |rows| rows.end);
        let mut slice = Slice {
            names: axes.map(|axis| self.variables[axis].name.clone()),
            bounds: axes.map(|axis| bounds(program, first_tie, axis, &values)),
            lines: Vec::new(),
            objective,
            objective_offset: program.constant + held,
            maximize: program.maximize,
            optimum: axes.map(|axis| values[axis]),
            path: path.iter().map(|vertex| axes.map(|axis| vertex[axis])).collect(),
        };
        let mut lines = Vec::new();
        for (result, rows) in self.constraints.iter().zip(groups) {
            let line = |row: &lp::Row| {
                let (normal, held) = split(&mut row.terms.iter().copied());
                let (item, name, relation) = (result.item, result.name.clone(), relation(row.sense));
                (normal != [0.0; 2]).then_some(SliceLine {
                    item,
                    name,
                    normal,
                    relation,
                    rhs: row.rhs - held,
                })
            };
            slice.lines = program.rows[rows].iter().filter_map(line).collect();
            lines.append(&mut slice.take_edges());
        }
        Some(Slice { lines, ..slice })
    }
}

impl Slice {
    /// Takes out all lines, and gives the one that is tightest at the optimum, and then those that bound the region.
    fn take_edges(&mut self) -> Vec<SliceLine> {
        if self.lines.len() < 2 {
            return std::mem::take(&mut self.lines);
        }
        let corners = self.region([FAR * (1.0 + self.optimum[0].max(self.optimum[1])); 2]);
        let mut lines = std::mem::take(&mut self.lines);
        let slack = |line: &SliceLine, [x, y]: Point| {
            line.relation.slack(line.normal[0] * x + line.normal[1] * y, line.rhs)
        };
        let room = |index: &usize| slack(&lines[*index], self.optimum);
        let tightest = (0..lines.len()).min_by(|a, b| room(a).total_cmp(&room(b))).unwrap_or(0);
        let first = lines.remove(tightest);
        lines.retain(|line| corners.iter().any(|&corner| slack(line, corner) <= 1e-8 * line.rhs.abs()));
        lines.insert(0, first);
        lines
    }

    /// The corners of the feasible region inside the rectangle from the origin to `far`, anticlockwise.
    /// An equality makes the region a line.
    pub fn region(&self, far: Point) -> Vec<Point> {
        let [[left, right], [bottom, top]] =
            [0, 1].map(|axis| self.bounds[axis].map(|bound| bound.min(far[axis])));
        let mut corners = vec![[left, bottom], [right, bottom], [right, top], [left, top]];
        for line in &self.lines {
            let [a, b] = line.normal;
            // Rounding must not cut away a region that is a single point or a line.
            let allowance =
                1e-9 * (line.rhs.abs() + (a * self.optimum[0]).abs() + (b * self.optimum[1]).abs());
            let excess = |[x, y]: Point| a * x + b * y - line.rhs;
            if line.relation != Relation::AtLeast {
                corners = clip(&corners, |point| excess(point) - allowance);
            }
            if line.relation != Relation::AtMost {
                corners = clip(&corners, |point| -excess(point) - allowance);
            }
        }
        corners
    }
}

/// The part of a convex polygon where the affine function `excess` is not positive.
fn clip(corners: &[Point], excess: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::new();
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (here, there) = (excess(from), excess(to));
        if here <= 0.0 {
            kept.push(from);
        }
        if here * there < 0.0 {
            kept.push([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * here / (here - there)));
        }
    }
    kept
}

fn relation(sense: Sense) -> Relation {
    match sense {
        Sense::AtMost => Relation::AtMost,
        Sense::AtLeast => Relation::AtLeast,
        Sense::Equal => Relation::Equal,
    }
}

/// A column's own bounds, narrowed by its ties to binary variables at their values.
fn bounds(program: &Program, first_tie: usize, column: usize, values: &[f64]) -> [f64; 2] {
    let [mut lower, mut upper] = [program.columns[column].lower, program.columns[column].upper];
    for tie in &program.rows[first_tie..] {
        if let [(member, _), (binary, coefficient)] = tie.terms[..]
            && member == column
        {
            match tie.sense {
                Sense::AtLeast => lower = lower.max(-coefficient * values[binary]),
                _ => upper = upper.min(-coefficient * values[binary]),
            }
        }
    }
    [lower, upper]
}
