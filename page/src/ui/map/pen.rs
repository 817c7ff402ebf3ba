//! A canvas in the map's own terms.
//!
//! The canvas refuses only arguments that the map never gives, such as a negative radius, and then draws
//! nothing. Those results are dropped here.

use std::f64::consts::TAU;

use wasm_bindgen::{JsCast, UnwrapThrowExt};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, Path2d};
use workbench::plot::chart::Palette;
use workbench::plot::{Point, Rect, Viewport};

pub struct Pen {
    pub context: CanvasRenderingContext2d,
    /// Device pixels to each CSS pixel.
    pub density: f64,
    pub palette: Palette,
}

impl Pen {
    /// Gives `canvas` one pixel for each of the screen's.
    pub fn new(canvas: &HtmlCanvasElement, size: Point, density: f64, palette: Palette) -> Option<Self> {
        let [width, height] = [size.x, size.y].map(|side| (side * density).round() as u32);
        if (canvas.width(), canvas.height()) != (width, height) {
            canvas.set_width(width);
            canvas.set_height(height);
        }
        let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        _ = context.set_transform(density, 0.0, 0.0, density, 0.0, 0.0);
        context.set_line_join("round");
        context.set_line_cap("round");
        context.set_text_baseline("middle");
        (width > 0 && height > 0).then_some(Self { context, density, palette })
    }

    /// The size of ordinary text.
    pub fn em(&self) -> f64 {
        self.palette.font_size
    }

    /// Runs `draw`, and then restores the canvas's settings.
    pub fn apart(&self, draw: impl FnOnce()) {
        self.context.save();
        draw();
        self.context.restore();
    }

    pub fn within(&self, frame: Rect, draw: impl FnOnce()) {
        self.apart(|| {
            self.begin().rect(frame).context.clip();
            draw();
        });
    }

    /// Runs `draw` with the origin at `at`, turned by `angle`.
    pub fn turned(&self, at: Point, angle: f64, draw: impl FnOnce()) {
        self.apart(|| {
            _ = self.context.transform(angle.cos(), angle.sin(), -angle.sin(), angle.cos(), at.x, at.y);
            draw();
        });
    }

    pub fn begin(&self) -> &Self {
        self.context.begin_path();
        self
    }

    pub fn line(&self, points: impl IntoIterator<Item = Point>) -> &Self {
        let mut points = points.into_iter();
        if let Some(first) = points.next() {
            self.context.move_to(first.x, first.y);
        }
        points.for_each(|point| self.context.line_to(point.x, point.y));
        self
    }

    /// A line through `offsets` from `centre`, in units of `radius`.
    pub fn figure(&self, centre: Point, radius: f64, offsets: &[(f64, f64)]) -> &Self {
        self.line(offsets.iter().map(|&(x, y)| centre + Point::new(x, y) * radius))
    }

    pub fn close(&self) -> &Self {
        self.context.close_path();
        self
    }

    pub fn circle(&self, centre: Point, radius: f64) -> &Self {
        self.context.move_to(centre.x + radius, centre.y);
        _ = self.context.arc(centre.x, centre.y, radius, 0.0, TAU);
        self
    }

    pub fn rect(&self, rect: Rect) -> &Self {
        self.context.rect(rect.min.x, rect.min.y, rect.size().x, rect.size().y);
        self
    }

    pub fn rounded(&self, rect: Rect, radius: f64) -> &Self {
        _ = self.context.round_rect_with_f64(rect.min.x, rect.min.y, rect.size().x, rect.size().y, radius);
        self
    }

    pub fn fill(&self, colour: &str) -> &Self {
        self.context.set_fill_style_str(colour);
        self.context.fill();
        self
    }

    pub fn stroke(&self, colour: &str, width: f64) -> &Self {
        self.context.set_stroke_style_str(colour);
        self.context.set_line_width(width);
        self.context.stroke();
        self
    }

    /// Until the end of the enclosing [`Self::apart`].
    pub fn dashed(&self, dash: f64) -> &Self {
        _ = self.context.set_line_dash(&js_sys::Array::of1(&dash.into()));
        self
    }

    fn in_plan(&self, view: Viewport, draw: impl FnOnce()) {
        self.apart(|| {
            _ = self.context.transform(view.scale, 0.0, 0.0, view.scale, view.origin.x, view.origin.y);
            draw();
        });
    }

    pub fn fill_plan(&self, view: Viewport, path: &Path2d, colour: &str) {
        self.context.set_fill_style_str(colour);
        self.in_plan(view, || self.context.fill_with_path_2d(path));
    }

    /// `width` is in pixels.
    pub fn stroke_plan(&self, view: Viewport, path: &Path2d, colour: &str, width: f64) {
        self.context.set_stroke_style_str(colour);
        self.context.set_line_width(width / view.scale);
        self.in_plan(view, || self.context.stroke_with_path(path));
    }

    /// Until the end of the enclosing [`Self::apart`].
    pub fn clip_to_plan(&self, view: Viewport, path: &Path2d) {
        let scale = view.scale * self.density;
        _ = self.context.set_transform(
            scale,
            0.0,
            0.0,
            scale,
            view.origin.x * self.density,
            view.origin.y * self.density,
        );
        self.context.clip_with_path_2d(path);
        _ = self.context.set_transform(self.density, 0.0, 0.0, self.density, 0.0, 0.0);
    }

    /// `size` is in ems.
    pub fn font(&self, size: f64, weight: u16, align: &str) -> &Self {
        self.context.set_font(&format!("{weight} {:.1}px {}", size * self.em(), self.palette.font));
        self.context.set_text_align(align);
        self
    }

    pub fn width(&self, text: &str) -> f64 {
        self.context.measure_text(text).map_or(0.0, |metrics| metrics.width())
    }

    pub fn text(&self, text: &str, at: Point, colour: &str) {
        self.context.set_fill_style_str(colour);
        _ = self.context.fill_text(text, at.x, at.y);
    }

    /// Text that is narrowed if the reader's font makes it wider than `width`.
    pub fn fitted(&self, text: &str, at: Point, colour: &str, width: f64) {
        self.context.set_fill_style_str(colour);
        _ = self.context.fill_text_with_max_width(text, at.x, at.y, width);
    }

    /// Text on a rim of `halo`, which hides the lines beneath it.
    pub fn haloed(&self, text: &str, at: Point, colour: &str, halo: &str) {
        self.context.set_stroke_style_str(halo);
        self.context.set_line_width(self.em() * 0.5);
        _ = self.context.stroke_text(text, at.x, at.y);
        self.text(text, at, colour);
    }
}

pub fn lines_path(lines: &[impl AsRef<[Point]>]) -> Path2d {
    let path = Path2d::new().unwrap_throw();
    for (first, rest) in lines.iter().filter_map(|line| line.as_ref().split_first()) {
        path.move_to(first.x, first.y);
        rest.iter().for_each(|point| path.line_to(point.x, point.y));
    }
    path
}
