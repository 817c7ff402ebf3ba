//! A layer's values as pixels.

use super::{ColourScale, Edges, Plan, Ramp, Rgb, Viewport};

const SHADES: usize = 256;

type Pixel = [u8; 4];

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

/// A layer's values, ready to be drawn at any pan and zoom in a time that depends only on the pixels.
#[derive(Clone, Debug)]
pub struct Raster {
    /// Each cell's place along the ramp; NaN where it has no value.
    shades: Vec<f32>,
    /// Whether colours blend between the centres of cells.
    smooth: bool,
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
    pub fn new(values: &[f64], scale: &ColourScale, smooth: bool) -> Self {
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
        Self { shades, smooth }
    }

    pub fn paint(
        &self,
        plan: &Plan,
        view: Viewport,
        Sheet { pixels, width, density, ramp, background }: Sheet,
    ) {
        let palette = std::array::from_fn(|shade| opaque(ramp.at(shade as f64 / (SHADES - 1) as f64)));
        let position = |pixel: usize, origin: f64| ((pixel as f64 + 0.5) / density - origin) / view.scale;
        let across = |x| self.sample(&plan.columns, position(x, view.origin.x));
        let left = (0..width).find(|&x| position(x, view.origin.x) >= 0.0).unwrap_or(width);
        let columns: Vec<Sample> = (left..width).map_while(across).collect();
        let mut blended = vec![0.0; plan.columns.cells()];
        // The eye cannot tell a blend made for every row of a dense screen from one made for every second or third.
        let repeat = density.max(1.0) as usize;
        let mut above: Option<Sample> = None;
        for y in 0..pixels.len() / width.max(1) {
            let (row, start) = (self.sample(&plan.rows, position(y, view.origin.y)), y * width);
            let same_cells = row.is_some() && row.map(|row| row.own) == above.map(|row| row.own);
            if same_cells && (row == above || y % repeat != 0) {
                pixels.copy_within(start - width..start, start);
                continue;
            }
            above = row;
            let line = &mut pixels[start..start + width];
            line.fill(opaque(background));
            if let Some(row) = row {
                self.blend_rows(row, &mut blended);
                paint_line(&mut line[left..], &columns, &blended, &palette);
            }
        }
    }

    fn blend_rows(&self, row: Sample, blended: &mut [f32]) {
        let count = blended.len();
        let shades = |row: usize| &self.shades[row * count..][..count];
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
