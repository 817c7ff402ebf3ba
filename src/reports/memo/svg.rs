//! The markup of a drawing. Styles are the memo's own attributes; text is escaped.

use std::fmt::{self, Display, Write};

use super::html::Escaped;
use crate::plan::{Point, Rect};

/// The width of every drawing. A unit prints at about a quarter of a millimetre.
pub const WIDTH: f64 = 700.0;
pub const FONT_SIZE: f64 = 10.0;

pub const PLAIN: &str = "";
pub const CENTRED: &str = r#"text-anchor="middle""#;
pub const BOLD: &str = r#"font-weight="bold""#;
pub const RULE: &str = r##"fill="none" stroke="#1a2129" stroke-width="0.8""##;

#[derive(Clone, Default)]
pub struct Svg(String);

impl Display for Svg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Room enough for `text` in the usual sans-serif faces, which are not known here.
pub fn text_size(text: &str) -> Point {
    let width = |letter: char| match letter {
        ' ' | '.' | ',' | ':' | 'i' | 'l' | 'j' | 't' | 'f' | 'r' | '-' | '/' | '(' | ')' => 0.38,
        'A'..='Z' | 'm' | 'w' => 0.78,
        '\u{1100}'.. => 1.0,
        _ => 0.62,
    };
    Point::new(text.chars().map(width).sum::<f64>() * FONT_SIZE + 2.0, FONT_SIZE + 1.0)
}

/// `text`, cut short with an ellipsis if it is wider than `width`.
pub fn fitted(text: &str, width: f64) -> String {
    let fits = |&end: &usize| text_size(&text[..end]).x <= width;
    let ends = text.char_indices().map(|(start, letter)| start + letter.len_utf8());
    match ends.take_while(fits).last().unwrap_or(0) {
        end if end == text.len() => text.into(),
        end => format!("{}…", &text[..text.floor_char_boundary(end.saturating_sub(1))]),
    }
}

impl Svg {
    /// A whole drawing of this, which `title` names for those who cannot see it.
    pub fn framed(&self, height: f64, title: &str) -> Self {
        Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {height:.0}\" role=\"img\" \
             aria-label=\"{}\" font-size=\"{FONT_SIZE}\" fill=\"#1a2129\" stroke-linejoin=\"round\">\n{self}</svg>",
            Escaped(title)
        ))
    }

    /// One path of all the lines. A line that ends where it starts is closed.
    pub fn lines<L: AsRef<[Point]>>(&mut self, lines: impl IntoIterator<Item = L>, style: &str) {
        let mut course = String::new();
        for line in lines {
            let points = line.as_ref();
            let is_closed = points.len() > 2 && points.first() == points.last();
            for (place, Point { x, y }) in points[..points.len() - usize::from(is_closed)].iter().enumerate()
            {
                _ = write!(course, "{}{x:.1} {y:.1}", if place == 0 { 'M' } else { ' ' });
            }
            course.extend(is_closed.then_some('Z'));
        }
        if !course.is_empty() {
            _ = writeln!(self.0, "<path d=\"{course}\" {style}/>");
        }
    }

    pub fn rect(&mut self, rect: Rect, style: &str) {
        self.lines([rect.ring()], style);
    }

    pub fn circle(&mut self, Point { x, y }: Point, radius: f64, style: &str) {
        _ = writeln!(self.0, "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" {style}/>");
    }

    /// `at` is half way up the letters.
    pub fn text(&mut self, at: Point, text: &str, style: &str) {
        self.turned_text(at, 0.0, text, style);
    }

    /// `angle` is in radians, clockwise.
    pub fn turned_text(&mut self, Point { x, y }: Point, angle: f64, text: &str, style: &str) {
        _ = write!(self.0, "<text x=\"{x:.1}\" y=\"{y:.1}\" dy=\"0.35em\" {style}");
        if angle != 0.0 {
            _ = write!(self.0, " transform=\"rotate({:.1} {x:.1} {y:.1})\"", angle.to_degrees());
        }
        _ = writeln!(self.0, ">{}</text>", Escaped(text));
    }

    /// On a white ground that follows its letters. Some printers ignore `paint-order`, so it is written twice.
    pub fn haloed_text(&mut self, at: Point, angle: f64, text: &str, style: &str) {
        self.turned_text(at, angle, text, &format!("{style} stroke=\"#fff\" stroke-width=\"2.6\""));
        self.turned_text(at, angle, text, style);
    }

    pub fn add(&mut self, part: &Self) {
        self.0 += &part.0;
    }

    pub fn add_at(&mut self, Point { x, y }: Point, part: &Self) {
        _ = writeln!(self.0, "<g transform=\"translate({x:.1} {y:.1})\">{part}</g>");
    }

    /// Adds what of `part` lies inside `rect`.
    pub fn add_within(&mut self, rect: Rect, part: &Self) {
        let (Point { x, y }, Point { x: width, y: height }) = (rect.min, rect.size());
        _ = writeln!(
            self.0,
            "<svg x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"{x} {y} {width} {height}\">\n{part}</svg>"
        );
    }

    /// Holds an image as a square of side 1, for [`Self::show_image`] in any drawing of the same memo.
    pub fn define_image(&mut self, media_type: &str, bytes: &[u8]) {
        let data = base64::Engine::encode(&base64::prelude::BASE64_STANDARD, bytes);
        _ = writeln!(
            self.0,
            "<defs><image id=\"backdrop\" width=\"1\" height=\"1\" preserveAspectRatio=\"none\" \
             href=\"data:{};base64,{data}\"/></defs>",
            Escaped(media_type)
        );
    }

    /// Draws it from its upper-left, upper-right and lower-left corners.
    pub fn show_image(&mut self, [corner, right, below]: [Point; 3], opacity: f64) {
        let (across, down) = (right - corner, below - corner);
        let matrix =
            [across.x, across.y, down.x, down.y, corner.x, corner.y].map(|value| format!("{value:.3}"));
        _ = writeln!(
            self.0,
            "<use href=\"#backdrop\" opacity=\"{opacity}\" transform=\"matrix({})\"/>",
            matrix.join(" ")
        );
    }
}
