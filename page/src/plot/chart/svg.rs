//! Lays a chart out, and draws it.

use std::f64::consts::TAU;

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::{Ruler, printable};
use super::{Chart, Palette, Series, Spacing, Style};
use crate::plot::{Point, Rect, Rgb, Room};

/// Plotters places everything on whole units, so a chart is drawn this many times too large and scaled down.
const FINE: f64 = 4.0;
/// Plotters divides a font's size by this.
const FONT_FACTOR: f64 = 1.24;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

struct Layout<'a> {
    chart: &'a Chart,
    palette: &'a Palette,
    size: Point,
    /// Where the series are drawn.
    plot: Rect,
    x: Ruler,
    y: Ruler,
    /// The left end of each entry.
    legend: Vec<(Point, &'a Series)>,
}

impl Chart {
    /// An SVG document of `size` pixels, in which all text is escaped.
    pub fn svg(&self, size: Point, palette: &Palette) -> String {
        let mut text = String::new();
        let (width, height) = fine(size);
        let area = SVGBackend::with_string(&mut text, (width as u32, height as u32)).into_drawing_area();
        // Writing to a string cannot fail.
        _ = Layout::new(self, size, palette).draw(&area);
        drop(area);
        let shown = format!(
            r#"width="{}" height="{}" stroke-linejoin="round" stroke-linecap="round""#,
            size.x, size.y
        );
        text.replacen(&format!(r#"width="{width}" height="{height}""#), &shown, 1)
    }

    /// The axes' values at a pixel of [`Self::svg`], if it lies between them.
    pub fn locate(&self, size: Point, palette: &Palette, pixel: Point) -> Option<(f64, f64)> {
        let Layout { plot, x, y, .. } = Layout::new(self, size, palette);
        let (right, up) = ((pixel.x - plot.min.x) / plot.size().x, (plot.max.y - pixel.y) / plot.size().y);
        plot.contains(pixel).then(|| (x.value(right), y.value(up)))
    }
}

fn fine(point: Point) -> (i32, i32) {
    (units(point.x), units(point.y))
}

fn units(pixels: f64) -> i32 {
    (pixels * FINE).round() as i32
}

fn colour(Rgb(red, green, blue): Rgb) -> RGBColor {
    RGBColor(red, green, blue)
}

/// On the wide side, since the font is the reader's.
fn width(text: &str, palette: &Palette) -> f64 {
    text.chars().count() as f64 * palette.font_size * 0.58
}

impl<'a> Layout<'a> {
    fn new(chart: &'a Chart, size: Point, palette: &'a Palette) -> Self {
        let em = palette.font_size;
        let mut next = Point::new(2.0 * em + width(&chart.title, palette) * 1.05, 1.1 * em);
        let mut legend = Vec::new();
        for series in
            chart.series.iter().filter(|series| !series.name.is_empty() && !series.points.is_empty())
        {
            let entry = 2.6 * em + width(&series.name, palette);
            if next.x + entry > size.x - 2.0 * em {
                next = Point::new(0.8 * em, next.y + 1.35 * em);
            }
            legend.push((next, series));
            next.x += entry;
        }
        let points = || chart.series.iter().flat_map(|series| &series.points);
        let title_room = |title: &str| if title.is_empty() { 0.0 } else { 1.4 * em };
        let named = |spacing: &Spacing| matches!(spacing, Spacing::Named(_));
        let label_room = if chart.x.spacing == Spacing::Bare { 0.6 * em } else { 1.9 * em };
        let (top, bottom) = (next.y + 1.3 * em, size.y - label_room - title_room(&chart.x.title));
        let rows = (bottom - top) / em / if named(&chart.y.spacing) { 1.0 } else { 1.7 };
        let y = chart.y.fitted(points().map(|point| point.1), (rows as usize).max(2));
        let widest =
            |ruler: &Ruler| ruler.ticks.iter().map(|tick| width(&tick.label, palette)).fold(0.0, f64::max);
        let (left, right) = (widest(&y) + 1.3 * em + title_room(&chart.y.title), size.x - 2.0 * em);
        let across = |room: f64| {
            chart.x.fitted(points().map(|point| point.0), (((right - left) / room) as usize).max(2))
        };
        let x = across(widest(&across(3.0 * em)) + if named(&chart.x.spacing) { 0.6 * em } else { 1.6 * em });
        let plot = Rect::new(left, top, right.max(left + 1.0), bottom.max(top + 1.0));
        Self { chart, palette, size, plot, x, y, legend }
    }

    fn pixel(&self, (x, y): (f64, f64)) -> Point {
        let (right, up) = (self.x.fraction(x).clamp(0.0, 1.0), self.y.fraction(y).clamp(0.0, 1.0));
        Point::new(self.plot.min.x + right * self.plot.size().x, self.plot.max.y - up * self.plot.size().y)
    }

    fn font(&self, size: f64, tint: Rgb, style: FontStyle, side: HPos) -> TextStyle<'a> {
        let font = FontDesc::new(
            self.palette.font.as_str().into(),
            size * self.palette.font_size * FINE * FONT_FACTOR,
            style,
        );
        font.color(&colour(tint)).pos(Pos::new(side, VPos::Center))
    }

    fn draw(&self, area: &Area) -> Drawn {
        let (chart, palette, em) = (self.chart, self.palette, self.palette.font_size);
        let text =
            |text: &str, at: Point, style: TextStyle| area.draw_text(&printable(text), &style, fine(at));
        area.fill(&colour(palette.background))?;
        self.draw_axes(area)?;
        for &(tile, tint) in &chart.tiles {
            let corners = [tile.min, tile.max].map(|corner| fine(self.pixel((corner.x, corner.y))));
            area.draw(&Rectangle::new(corners, colour(tint).filled()))?;
        }
        if let Some(x) = chart.cursor.map(|x| self.pixel((x, 0.0)).x) {
            let ends = [self.plot.min.y, self.plot.max.y].map(|y| fine(Point::new(x, y)));
            area.draw(&PathElement::new(
                ends,
                colour(palette.muted).mix(0.55).stroke_width(units(1.5) as u32),
            ))?;
        }
        for series in &chart.series {
            let pixels: Vec<Point> = series.points.iter().map(|&point| self.pixel(point)).collect();
            for piece in
                pixels.split(|pixel| pixel.x.is_nan() || pixel.y.is_nan()).filter(|piece| !piece.is_empty())
            {
                self.draw_piece(area, series, piece)?;
            }
        }
        let mut room = Room::new(Rect::new(0.0, 0.0, self.size.x, self.size.y));
        for note in &chart.notes {
            let (at, size) = (self.pixel(note.at), Point::new(width(&note.text, palette) * 0.92, 0.8 * em));
            let fits = at.x + 0.6 * em + size.x < self.size.x;
            let (side, sign) = if fits { (HPos::Left, 1.0) } else { (HPos::Right, -1.0) };
            let start = at + Point::new(sign * 0.6 * em, 0.0);
            let place = Rect::around(start + Point::new(sign * size.x / 2.0, 0.0), size);
            // Of two notes on top of each other, neither could be read.
            if !room.is_taken(place) {
                room.take(place);
                text(&note.text, start, self.font(0.92, palette.text, FontStyle::Normal, side))?;
            }
        }
        text(
            &chart.title,
            Point::new(0.8 * em, 1.1 * em),
            self.font(1.05, palette.text, FontStyle::Bold, HPos::Left),
        )?;
        for &(at, series) in &self.legend {
            let sample: &[(f64, f64)] = match series.style {
                Style::Line | Style::Thin | Style::Dashed => &[(0.0, 0.0), (1.2, 0.0)],
                Style::Area | Style::Solid => &[(0.3, -0.4), (1.2, -0.4), (1.2, 0.4), (0.3, 0.4)],
                _ => &[(0.8, 0.0)],
            };
            self.draw_piece(
                area,
                series,
                &sample.iter().map(|&(x, y)| at + Point::new(x, y) * em).collect::<Vec<_>>(),
            )?;
            text(
                &series.name,
                at + Point::new(1.6 * em, 0.0),
                self.font(1.0, palette.muted, FontStyle::Normal, HPos::Left),
            )?;
        }
        area.present()
    }

    fn draw_axes(&self, area: &Area) -> Drawn {
        let (chart, palette) = (self.chart, self.palette);
        let margin = 0.4 * palette.font_size;
        let mut frame = ChartBuilder::on(area)
            .margin_top(units(self.plot.min.y))
            .margin_right(units(self.size.x - self.plot.max.x))
            .margin_left(units(margin))
            .margin_bottom(units(margin))
            .y_label_area_size(units(self.plot.min.x - margin))
            .x_label_area_size(units(self.size.y - self.plot.max.y - margin))
            .build_cartesian_2d(self.x.clone(), self.y.clone())?;
        let label = self.font(1.0, palette.muted, FontStyle::Normal, HPos::Center);
        let line = colour(palette.grid).stroke_width(units(1.0) as u32);
        let mut mesh = frame.configure_mesh();
        mesh.bold_line_style(line).axis_style(line).set_all_tick_mark_size(units(3.0));
        mesh.label_style(label.clone())
            .axis_desc_style(label)
            .x_desc(printable(&chart.x.title))
            .y_desc(printable(&chart.y.title));
        if matches!(chart.y.spacing, Spacing::Named(_)) {
            mesh.disable_y_mesh();
        } else {
            mesh.disable_x_mesh();
        }
        if chart.x.spacing == Spacing::Bare {
            mesh.disable_x_axis();
        }
        if chart.y.spacing == Spacing::Bare {
            mesh.disable_y_axis();
        }
        mesh.draw()
    }

    fn draw_piece(&self, area: &Area, series: &Series, pixels: &[Point]) -> Drawn {
        let tint = colour(self.palette.colour(series.tone));
        let stroke = |width: f64| tint.stroke_width(units(width) as u32);
        let mut path: Vec<(i32, i32)> = pixels.iter().copied().map(fine).collect();
        path.dedup();
        match series.style {
            Style::Line | Style::Dotted => area.draw(&PathElement::new(path.clone(), stroke(2.25)))?,
            Style::Thin => area.draw(&PathElement::new(path.clone(), stroke(1.0)))?,
            Style::Dashed => {
                area.draw(&DashedPathElement::new(path.clone(), units(4.0), units(4.5), stroke(1.75)))?
            }
            Style::Area => area.draw(&Polygon::new(path.clone(), tint.mix(0.22)))?,
            Style::Solid => area.draw(&Polygon::new(path.clone(), tint))?,
            Style::Dots | Style::Rings | Style::Crosses | Style::Stars => {}
        }
        let alone = pixels.len() == 1 && matches!(series.style, Style::Line | Style::Dashed);
        let background = colour(self.palette.background).filled();
        for at in path {
            match series.style {
                Style::Dots | Style::Dotted => area.draw(&Circle::new(at, units(3.75), tint.filled()))?,
                Style::Rings => {
                    area.draw(&Circle::new(at, units(3.75), background))?;
                    area.draw(&Circle::new(at, units(3.75), stroke(1.75)))?;
                }
                Style::Crosses => area.draw(&Cross::new(at, units(3.5), stroke(2.0)))?,
                Style::Stars => area.draw(&Polygon::new(star(at), tint))?,
                _ if alone => area.draw(&Circle::new(at, units(3.0), tint.filled()))?,
                _ => break,
            }
        }
        Ok(())
    }
}

fn star((x, y): (i32, i32)) -> Vec<(i32, i32)> {
    let corner = |index: u8| {
        let (radius, angle) =
            (if index.is_multiple_of(2) { 7.5 } else { 3.3 }, f64::from(index) * TAU / 10.0);
        (x + units(radius * angle.sin()), y - units(radius * angle.cos()))
    };
    (0..10).map(corner).collect()
}
