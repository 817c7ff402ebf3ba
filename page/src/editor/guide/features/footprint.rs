//! The cells that a feature lies in, and how much of it lies in each.

use std::collections::{BTreeMap, BTreeSet};

use gwm::formats::gis::Shape;
use gwm::model::Cell;

use crate::plan::{Plan, Point, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Point,
    Line,
    Polygon,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Point, Self::Line, Self::Polygon];

    pub fn of(shape: &Shape) -> Self {
        match shape {
            Shape::Points(_) => Self::Point,
            Shape::Lines(_) => Self::Line,
            Shape::Area(_) => Self::Polygon,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Line => "line",
            Self::Polygon => "polygon",
        }
    }
}

/// A feature's shape on the plan.
pub(super) struct Footprint {
    pub kind: Kind,
    /// A point is a path of one, and a ring ends where it starts.
    pub paths: Vec<Vec<Point>>,
}

/// The part of a feature that lies in one cell.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub cell: Cell,
    /// Its length or its area; 1 for a point.
    pub size: f64,
    /// How far along a line its middle is, from 0 to 1.
    pub along: f64,
}

impl Footprint {
    pub fn new(shape: &Shape, to_plan: impl Fn([f64; 2]) -> Point) -> Self {
        let kind = Kind::of(shape);
        let path = |path: &[[f64; 2]]| {
            let closing = path.first().filter(|_| kind == Kind::Polygon);
            path.iter().chain(closing).map(|&point| to_plan(point)).collect()
        };
        Self { kind, paths: shape.paths().into_iter().map(path).collect() }
    }

    pub fn bounds(&self) -> Rect {
        Rect::holding(self.paths.iter().flatten().copied())
    }

    /// A vertex on the grid's very edge is within it.
    pub fn is_within(&self, plan: &Plan) -> bool {
        let bounds = plan.bounds().grown(1e-3 * plan.typical_side());
        let is_on_grid = |&point: &Point| {
            bounds.contains(point) && (plan.mesh().is_none() || plan.cell_at(point).is_some())
        };
        self.paths.iter().flatten().all(is_on_grid)
    }

    pub fn meets(&self, plan: &Plan) -> bool {
        self.bounds().meets(plan.bounds())
            && (self.paths.iter().flatten().any(|&point| plan.cell_at(point).is_some())
                || !self.cells(plan).is_empty())
    }

    /// Those whose centres a polygon holds. If it holds none, and for any other kind, those that it touches.
    pub fn cells(&self, plan: &Plan) -> Vec<Cell> {
        let within = if self.kind == Kind::Polygon { plan.cells_within(&self.paths) } else { Vec::new() };
        if within.is_empty() {
            self.pieces(plan).into_iter().map(|piece| piece.cell).collect()
        } else {
            within
        }
    }

    /// One for each cell. Those of a line are in the order in which it first enters them.
    pub fn pieces(&self, plan: &Plan) -> Vec<Piece> {
        match self.kind {
            Kind::Point => {
                let cells = self.paths.iter().filter_map(|path| plan.cell_at(path[0]));
                merged(cells.map(|cell| Piece { cell, size: 1.0, along: 0.0 }))
            }
            Kind::Line => lengths(plan, &self.paths),
            Kind::Polygon => areas(plan, &self.paths),
        }
    }
}

fn merged(pieces: impl IntoIterator<Item = Piece>) -> Vec<Piece> {
    let (mut kept, mut places) = (Vec::<Piece>::new(), BTreeMap::new());
    for piece in pieces {
        let place = *places.entry(piece.cell).or_insert(kept.len());
        match kept.get_mut(place) {
            Some(known) => {
                known.size += piece.size;
                known.along += (piece.along - known.along) * piece.size / known.size;
            }
            None => kept.push(piece),
        }
    }
    kept
}

/// Less than this share of a cell's side or area is rounding, where a feature runs along an edge or through a corner.
const SLIVER: f64 = 1e-6;

pub(super) fn lengths(plan: &Plan, lines: &[Vec<Point>]) -> Vec<Piece> {
    let legs = || lines.iter().flat_map(|line| line.windows(2));
    let whole: f64 = legs().map(|leg| (leg[1] - leg[0]).length()).sum();
    let (mut pieces, mut passed) = (Vec::new(), 0.0);
    for leg in legs() {
        let (start, course) = (leg[0], leg[1] - leg[0]);
        let mut cuts = vec![0.0, 1.0];
        for cell in plan.cells_along(leg) {
            for edge in plan.ring(cell).windows(2) {
                let side = edge[1] - edge[0];
                let [on_leg, on_edge] =
                    [side, course].map(|other| (edge[0] - start).cross(other) / course.cross(side));
                if (0.0..1.0).contains(&on_leg) && (-SLIVER..=1.0 + SLIVER).contains(&on_edge) {
                    cuts.push(on_leg);
                }
            }
        }
        cuts.sort_by(f64::total_cmp);
        for cut in cuts.windows(2) {
            let (middle, size) = (cut[0].midpoint(cut[1]), (cut[1] - cut[0]) * course.length());
            let cell = plan.cell_at(start + course * middle).filter(|_| size > 0.0);
            pieces.extend(cell.map(|cell| Piece {
                cell,
                size,
                along: (passed + middle * course.length()) / whole,
            }));
        }
        passed += course.length();
    }
    let mut pieces = merged(pieces);
    pieces.retain(|piece| piece.size > SLIVER * plan.rect(piece.cell).size().length().min(whole));
    pieces
}

fn areas(plan: &Plan, rings: &[Vec<Point>]) -> Vec<Piece> {
    let crossed: BTreeSet<Cell> = rings.iter().flat_map(|ring| plan.cells_along(ring)).collect();
    let signs: Vec<f64> =
        (0..rings.len()).map(|ring| if is_hole(rings, ring) { -1.0 } else { 1.0 }).collect();
    let bounds: Vec<Rect> = rings.iter().map(|ring| Rect::holding(ring.iter().copied())).collect();
    let whole: f64 = rings.iter().zip(&signs).map(|(ring, sign)| sign * signed_area(ring).abs()).sum();
    let part = |&cell: &Cell| {
        let edges = plan.ring(cell);
        let near = (0..rings.len()).filter(|&ring| bounds[ring].meets(plan.rect(cell)));
        let size: f64 =
            near.map(|ring| signs[ring] * signed_area(&clipped(&rings[ring], &edges)).abs()).sum();
        (size > SLIVER * signed_area(&edges).abs().min(whole.abs())).then_some(Piece {
            cell,
            size,
            along: 0.0,
        })
    };
    let inner = plan.cells_within(rings).into_iter().filter(|cell| !crossed.contains(cell));
    let inner = inner.map(|cell| Piece { cell, size: signed_area(&plan.ring(cell)).abs(), along: 0.0 });
    inner.chain(crossed.iter().filter_map(part)).collect()
}

/// Whether the ring lies within an odd number of the others.
fn is_hole(rings: &[Vec<Point>], ring: usize) -> bool {
    let point = rings[ring][0].towards(rings[ring][1], 0.5);
    let edges =
        rings.iter().enumerate().filter(|&(other, _)| other != ring).flat_map(|(_, other)| other.windows(2));
    let is_to_right = |edge: &&[Point]| {
        (edge[0].y <= point.y) != (edge[1].y <= point.y)
            && ((edge[1] - edge[0]).cross(point - edge[0]) > 0.0) == (edge[1].y > edge[0].y)
    };
    edges.filter(is_to_right).count() % 2 == 1
}

fn signed_area(ring: &[Point]) -> f64 {
    ring.windows(2).map(|edge| (edge[0] - ring[0]).cross(edge[1] - ring[0])).sum::<f64>() / 2.0
}

/// What is left of `ring` within the convex `cell` (Sutherland and Hodgman).
fn clipped(ring: &[Point], cell: &[Point]) -> Vec<Point> {
    let (turn, mut kept) = (signed_area(cell).signum(), ring.to_vec());
    for side in cell.windows(2) {
        let depth = |point: Point| turn * (side[1] - side[0]).cross(point - side[0]);
        let before = std::mem::take(&mut kept);
        for edge in before.windows(2) {
            let [from, to] = [edge[0], edge[1]].map(depth);
            kept.extend((from >= 0.0).then_some(edge[0]));
            kept.extend(((from >= 0.0) != (to >= 0.0)).then(|| edge[0].towards(edge[1], from / (from - to))));
        }
        kept.extend(kept.first().copied());
    }
    kept
}
