//! A cell's value from the pixels of a raster.

use gwm::formats::gis::{Raster, apply_transform, invert_transform};

use crate::plan::{Point, Rect};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Blend {
    Arithmetic,
    /// For conductivities, which vary by orders of magnitude.
    Geometric,
    /// The pixel at the cell's centre, for classes.
    None,
}

/// A cell with fewer pixels than this is interpolated at its centre.
const FEWEST_AVERAGED: f64 = 3.0;
/// In pixels. Rounding must not blend a pixel with its neighbours where the raster is the grid.
const SNAP: f64 = 1e-5;

pub(super) struct Sampler<'a> {
    values: &'a [f64],
    size: [usize; 2],
    to_pixels: [f64; 6],
    blend: Blend,
}

impl<'a> Sampler<'a> {
    pub fn new(raster: &'a Raster, band: usize, blend: Blend) -> Option<Self> {
        Some(Self {
            values: &raster.bands[band],
            size: raster.size,
            to_pixels: invert_transform(&raster.transform)?,
            blend,
        })
    }

    /// For a cell with this centre and closed ring, in the raster's coordinates. None where it has no data.
    pub fn value(&self, centre: [f64; 2], ring: &[[f64; 2]]) -> Option<f64> {
        let in_pixels = |point| {
            let [x, y] = apply_transform(&self.to_pixels, point);
            Point::new(x, y)
        };
        let (centre, ring): (_, Vec<Point>) =
            (in_pixels(centre), ring.iter().copied().map(in_pixels).collect());
        let area =
            ring.windows(2).map(|edge| (edge[0] - centre).cross(edge[1] - centre)).sum::<f64>().abs() / 2.0;
        match self.blend {
            Blend::None => self.pixel(centre.x.floor(), centre.y.floor()),
            _ if area < FEWEST_AVERAGED => self.interpolated(centre),
            _ => self.averaged(&ring).or_else(|| self.interpolated(centre)),
        }
    }

    fn pixel(&self, column: f64, row: f64) -> Option<f64> {
        let [columns, rows] = self.size;
        let is_inside = (0.0..columns as f64).contains(&column) && (0.0..rows as f64).contains(&row);
        is_inside
            .then(|| self.values[row as usize * columns + column as usize])
            .filter(|value| !value.is_nan())
    }

    /// Between the four pixels around `point`, of which the nearest must have data.
    fn interpolated(&self, point: Point) -> Option<f64> {
        self.pixel(point.x.floor(), point.y.floor())?;
        let around = |place: f64| {
            let place = if (place - 0.5 - (place - 0.5).round()).abs() < SNAP {
                (place - 0.5).round()
            } else {
                place - 0.5
            };
            [(place.floor(), 1.0 - (place - place.floor())), (place.floor() + 1.0, place - place.floor())]
        };
        let mut mean = Mean::new(self.blend);
        for (row, down) in around(point.y) {
            for (column, across) in around(point.x) {
                self.pixel(column, row).into_iter().for_each(|value| mean.add(value, down * across));
            }
        }
        mean.finish()
    }

    /// Of the pixels whose centres are within `ring`.
    fn averaged(&self, ring: &[Point]) -> Option<f64> {
        let centred = |from: f64, to: f64, count: usize| {
            let [first, end] = [from, to].map(|edge| ((edge - 0.5).ceil() as usize).min(count));
            first..end
        };
        let (bounds, mut mean) = (Rect::holding(ring.iter().copied()), Mean::new(self.blend));
        for row in centred(bounds.min.y, bounds.max.y, self.size[1]) {
            let y = row as f64 + 0.5;
            let crossed = ring.windows(2).filter(|edge| (edge[0].y <= y) != (edge[1].y <= y));
            let mut passes: Vec<f64> = crossed
                .map(|edge| edge[0].towards(edge[1], (y - edge[0].y) / (edge[1].y - edge[0].y)).x)
                .collect();
            passes.sort_by(f64::total_cmp);
            for &[from, to] in passes.as_chunks().0 {
                let span = &self.values[row * self.size[0]..][centred(from, to, self.size[0])];
                span.iter().filter(|value| !value.is_nan()).for_each(|&value| mean.add(value, 1.0));
            }
        }
        mean.finish()
    }
}

struct Mean {
    blend: Blend,
    sum: f64,
    weight: f64,
    least: f64,
}

impl Mean {
    fn new(blend: Blend) -> Self {
        Self { blend, sum: 0.0, weight: 0.0, least: f64::INFINITY }
    }

    fn add(&mut self, value: f64, weight: f64) {
        if weight > 0.0 {
            self.sum += weight * if self.blend == Blend::Geometric { value.ln() } else { value };
            self.weight += weight;
            self.least = self.least.min(value);
        }
    }

    /// A value that has no logarithm is given as it is, to be refused by whoever cannot take it.
    fn finish(self) -> Option<f64> {
        (self.weight > 0.0).then(|| match self.blend {
            Blend::Geometric if self.least <= 0.0 => self.least,
            Blend::Geometric => (self.sum / self.weight).exp(),
            _ => self.sum / self.weight,
        })
    }
}
