//! Places an image by two points on it whose coordinates are known.

use gwm::formats::gis::Image;

use crate::editor::Checked;
use crate::editor::guide::Form;
use crate::editor::guide::picture::{Picture, Tone};
use crate::editor::parse::Domain;
use crate::plan::{Point, Rect};

/// Nearer than this share of the image's diagonal, a slip of the pointer turns and stretches it visibly.
const LEAST_SPREAD: f64 = 0.2;

#[derive(Clone, Copy)]
pub(super) struct ControlPoint {
    pub pixel: Point,
    pub world: [f64; 2],
}

pub(super) fn ask(form: &mut Form, image: &Image) -> Checked<[ControlPoint; 2]> {
    form.say(
        "No world file says where it lies. Click two points on it, far apart, and give their coordinates. With only \
         a scale bar, click its ends, and call them 0, 0 and its length, 0.",
    );
    let [width, height] = image.size.map(f64::from);
    let mut picture =
        Picture::new(Rect::new(0.0, 0.0, width, height), "The image, on which to click two points");
    picture.image(
        &image.media_type,
        &image.bytes,
        [Point::default(), Point::new(width, 0.0), Point::new(0.0, height)],
    );
    picture.line(&Rect::new(0.0, 0.0, width, height).ring(), Tone::Plain);
    let clicks = picture.take_clicks(form, "Points");
    let clicks = &clicks[clicks.len().saturating_sub(2)..];
    for (&click, name) in clicks.iter().zip(["A", "B"]) {
        picture.dot(click, name, Tone::New);
    }
    form.picture(picture);
    let [first, second] = [(0, "A"), (1, "B")].map(|(index, name)| {
        let click = clicks.get(index);
        let mut number = |what: &str, unit: &str, default: Option<f64>| {
            form.number(&format!("{what} of {name}"), unit, default.map(f64::round), Domain::Any)
        };
        let (x, y) = (number("X", "", None), number("Y", "", None));
        let across = number("Column", "pixels", click.map(|click| click.x));
        let down = number("Row", "pixels", click.map(|click| click.y));
        Ok::<_, String>(ControlPoint { pixel: Point::new(across?, down?), world: [x?, y?] })
    });
    if clicks.len() < 2 && (first.is_err() || second.is_err()) {
        return Err(form.awaits("Click two points to go on, or type their pixels."));
    }
    let (first, second) = (first?, second?);
    let spread = (second.pixel - first.pixel).length();
    if spread == 0.0 || first.world == second.world {
        return Err("A and B must be two different places.".into());
    }
    if spread < LEAST_SPREAD * width.hypot(height) {
        form.warn("The points are close together, so a small slip puts the far side of the image well off.");
    }
    Ok([first, second])
}

/// The geotransform that turns and scales the image, without skewing it, to put both points in their places.
pub(super) fn transform([first, second]: [ControlPoint; 2]) -> [f64; 6] {
    let (pixels, east, north) =
        (second.pixel - first.pixel, second.world[0] - first.world[0], second.world[1] - first.world[1]);
    let square = pixels.length().powi(2);
    let (cosine, sine) =
        ((east * pixels.x - north * pixels.y) / square, (north * pixels.x + east * pixels.y) / square);
    let Point { x, y } = first.pixel;
    [
        first.world[0] - cosine * x - sine * y,
        cosine,
        sine,
        first.world[1] - sine * x + cosine * y,
        sine,
        -cosine,
    ]
}
