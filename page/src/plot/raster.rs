//! A layer's values as pixels.

use super::filler::{Filler, Pixel};
use super::{ColourScale, Ramp, Rgb, Viewport};
use crate::plan::blend::{Facets, with_covered_cells};
use crate::plan::{Edges, Mesh, Plan, Point, Rect, Ruling};

const SHADES: usize = 256;
/// A polygon narrower than this many pixels gets one colour.
const LEAST_BLENDED: f64 = 12.0;

/// What a raster is painted on, and with.
pub struct Sheet<'a> {
    pub pixels: &'a mut [Pixel],
    pub width: usize,
    /// Pixels to each of the viewport's.
    pub density: f64,
    pub ramp: Ramp,
    /// For pixels without a value.
    pub background: Rgb,
}

fn opaque(Rgb(red, green, blue): Rgb) -> Pixel {
    [red, green, blue, 255]
}

/// A layer's values, ready to be drawn at any pan and zoom. Rectangular grids take a time that depends only on
/// the pixels.
#[derive(Clone, Debug)]
pub struct Raster {
    /// Each cell's place along the ramp; NaN where it has no value.
    shades: Vec<f32>,
    /// Whether colours blend between the centres of cells.
    smooth: bool,
    /// The shades between the centres of polygons.
    facets: Option<Facets>,
}

/// The cell that holds a pixel, and the share of the next nearest cell in its colour.
#[derive(Clone, Copy, PartialEq)]
struct Sample {
    own: usize,
    other: usize,
    share: f32,
}

impl Sample {
    #[inline]
    fn blend(self, own: f32, other: f32) -> f32 {
        if other.is_nan() { own } else { own + (other - own) * self.share }
    }
}

impl Raster {
    pub fn new(plan: &Plan, values: &[f64], scale: &ColourScale, smooth: bool) -> Self {
        let filled = with_covered_cells(plan, values);
        let values = filled.as_deref().unwrap_or(values);
        let last = (SHADES - 1) as f64;
        let mut shades = vec![0.0; values.len()];
        // Properties come in zones, and a logarithm for each cell is dear.
        let mut latest = (f64::NAN, f32::NAN);
        for (shade, &value) in shades.iter_mut().zip(values) {
            if value != latest.0 {
                latest = (value, (scale.fraction(value) * last + 0.5) as f32);
            }
            *shade = latest.1;
        }
        let blend =
            |mesh| Facets::new(mesh, &shades.iter().map(|&shade| f64::from(shade)).collect::<Vec<_>>());
        Self { facets: plan.mesh().filter(|_| smooth).map(blend), shades, smooth }
    }

    pub fn paint(&self, plan: &Plan, view: Viewport, mut sheet: Sheet) {
        let palette = std::array::from_fn(|shade| opaque(sheet.ramp.at(shade as f64 / (SHADES - 1) as f64)));
        plan.rulings().for_each(|grid| self.paint_rows(grid, view, &mut sheet, &palette));
        if let Some(mesh) = plan.mesh() {
            self.paint_polygons(mesh, view, &mut sheet, &palette);
        }
    }

    fn paint_rows(&self, grid: &Ruling, view: Viewport, sheet: &mut Sheet, palette: &[Pixel; SHADES]) {
        let (width, density, is_child) = (sheet.width, sheet.density, grid.model > 0);
        let position = |pixel: usize, origin: f64| ((pixel as f64 + 0.5) / density - origin) / view.scale;
        let across = |x| self.sample(&grid.columns, position(x, view.origin.x));
        let left = (0..width).find(|&x| position(x, view.origin.x) >= grid.columns.edge(0)).unwrap_or(width);
        let columns: Vec<Sample> = (left..width).map_while(across).collect();
        let span = if is_child { left..left + columns.len() } else { 0..width };
        let mut blended = vec![0.0; grid.columns.cells()];
        // The eye cannot tell a blend made for every row of a dense screen from one made for every second or third.
        let repeat = density.max(1.0) as usize;
        let mut above: Option<Sample> = None;
        for y in 0..sheet.pixels.len() / width.max(1) {
            let (row, start) = (self.sample(&grid.rows, position(y, view.origin.y)), y * width);
            let same_cells = row.is_some() && row.map(|row| row.own) == above.map(|row| row.own);
            if same_cells && (row == above || y % repeat != 0) {
                sheet
                    .pixels
                    .copy_within(start - width + span.start..start - width + span.end, start + span.start);
                continue;
            }
            above = row;
            let line = &mut sheet.pixels[start..start + width];
            if row.is_some() || !is_child {
                line[span.clone()].fill(opaque(sheet.background));
            }
            if let Some(row) = row {
                self.blend_rows(grid, row, &mut blended);
                paint_line(&mut line[left..], &columns, &blended, palette);
            }
        }
    }

    fn paint_polygons(&self, mesh: &Mesh, view: Viewport, sheet: &mut Sheet, palette: &[Pixel; SHADES]) {
        sheet.pixels.fill(opaque(sheet.background));
        let repeat = sheet.density.max(1.0) as usize;
        let mut filler = Filler::new(sheet.pixels, sheet.width, repeat);
        let (across, down) = (sheet.density, sheet.density / repeat as f64);
        let pixel = |Point { x, y }| Point {
            x: (view.origin.x + x * view.scale) * across,
            y: (view.origin.y + y * view.scale) * down,
        };
        let (mut corners, mut large) = (Vec::new(), Vec::new());
        mesh.visit(view.visible(), |cell| {
            let (shade, Rect { min, max }) = (self.shades[cell], mesh.rects[cell]);
            if shade.is_nan() {
                return;
            }
            corners.clear();
            for edge in mesh.edges(cell) {
                corners.push(pixel(mesh.vertices[edge.from]));
            }
            let colour = palette[shade as u8 as usize];
            let paint = |run: &mut [Pixel], _| run.fill(colour);
            if !filler.fill(&corners, paint) {
                // Its centre sees each edge.
                for edge in mesh.edges(cell) {
                    let [from, to] = mesh.ends(edge);
                    filler.fill(&[mesh.centres[cell], from, to].map(pixel), paint);
                }
            }
            if (max.x - min.x + max.y - min.y) * view.scale >= 2.0 * LEAST_BLENDED {
                large.push(cell);
            }
        });
        let Some(facets) = &self.facets else { return filler.finish() };
        // A triangle reaches into the cells around its own, which may be out of sight.
        let beside = large.iter().flat_map(|&cell| mesh.edges(cell)).filter_map(|edge| edge.beyond);
        let visible = view.visible();
        let unseen = |&cell: &usize| !mesh.rects[cell].meets(visible) && !self.shades[cell].is_nan();
        for nodes in large.iter().copied().chain(beside.filter(unseen)).flat_map(|cell| facets.of(mesh, cell))
        {
            let [(a, first), (b, second), (c, third)] =
                nodes.map(|node| (pixel(facets.nodes[node].0), facets.nodes[node].1));
            let rise =
                ((c - a) * (second - first) - (b - a) * (third - first)) * (1.0 / (b - a).cross(c - a));
            filler.fill(&[a, b, c], |run, start| {
                let mut shade = first + (start - a).cross(rise);
                for pixel in run {
                    *pixel = palette[shade as u8 as usize];
                    shade += rise.y;
                }
            });
        }
        filler.finish();
    }

    fn blend_rows(&self, grid: &Ruling, row: Sample, blended: &mut [f32]) {
        let count = blended.len();
        let shades = |row: usize| &self.shades[grid.index(row, 0)..][..count];
        for (blend, (&own, &other)) in blended.iter_mut().zip(shades(row.own).iter().zip(shades(row.other))) {
            *blend = row.blend(own, other);
        }
    }

    fn sample(&self, edges: &Edges, position: f64) -> Option<Sample> {
        let own = edges.find(position)?;
        let offset = position - edges.centre(own);
        let other = if offset < 0.0 { own.saturating_sub(1) } else { (own + 1).min(edges.cells() - 1) };
        Some(if self.smooth && other != own {
            Sample { own, other, share: (offset / (edges.centre(other) - edges.centre(own))) as f32 }
        } else {
            Sample { own, other: own, share: 0.0 }
        })
    }
}

fn paint_line(line: &mut [Pixel], columns: &[Sample], shades: &[f32], palette: &[Pixel; SHADES]) {
    for (pixel, column) in line.iter_mut().zip(columns) {
        let shade = column.blend(shades[column.own], shades[column.other]);
        if !shade.is_nan() {
            *pixel = palette[usize::from(shade as u8)];
        }
    }
}
