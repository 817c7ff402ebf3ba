//! A picture of the site and a grid, with north up.

use gwm::model::{Grid, Site};

use super::form::Form;
use super::picture::{Picture, Tone};
use crate::plan::{Point, Rect};

/// Outlines are thinned to about this many points.
const MOST_POINTS: usize = 5_000;

pub(super) struct Overview(Picture);

fn drawn([easting, northing]: [f64; 2]) -> Point {
    Point::new(easting, -northing)
}

/// The eastings and northings of the corners of what a grid covers.
pub(super) fn grid_corners(grid: &Grid) -> [[f64; 2]; 4] {
    let [width, height] = grid.size();
    [[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]].map(|corner| grid.frame().to_world(corner))
}

/// The corners of the backdrop, and every point of the outlines.
pub(super) fn site_points(site: &Site) -> impl Iterator<Item = [f64; 2]> {
    let outlines = site.outlines.iter().flat_map(|outline| &outline.paths).flatten().copied();
    site.backdrop.iter().flat_map(|backdrop| backdrop.corners()).chain(outlines)
}

impl Overview {
    /// With room for the places `also`.
    pub fn of(site: &Site, also: &[[f64; 2]]) -> Self {
        let bounds = Rect::holding(site_points(site).chain(also.iter().copied()).map(drawn));
        let mut picture = Picture::new(bounds, "The grid on the site, with north up");
        if let Some(backdrop) = &site.backdrop {
            let [corner, right, _, below] = backdrop.corners().map(drawn);
            picture.image(&backdrop.media_type, &backdrop.bytes, [corner, right, below]);
        }
        let stride = site_points(site).count().div_ceil(MOST_POINTS).max(1);
        let paths = site
            .outlines
            .iter()
            .flat_map(|outline| outline.paths.iter().map(|path| (path, outline.is_closed)));
        for (path, is_closed) in paths.take(MOST_POINTS) {
            let end = if is_closed { path.first() } else { path.last() };
            let points: Vec<Point> = path.iter().step_by(stride).chain(end).copied().map(drawn).collect();
            picture.line(&points, Tone::Plain);
        }
        Self(picture)
    }

    /// Lets it be clicked, and returns the last two places where it has been.
    pub fn take_corners(&mut self, form: &Form, label: &str) -> Vec<[f64; 2]> {
        let clicks = self.0.take_clicks(form, label);
        let last = &clicks[clicks.len().saturating_sub(2)..];
        last.iter().for_each(|&click| self.0.dot(click, "", Tone::New));
        last.iter().map(|click| [click.x, -click.y]).collect()
    }

    pub fn show(mut self, form: &mut Form, grid: Option<&Grid>) {
        if let Some(grid) = grid {
            let corners = grid_corners(grid).map(drawn);
            self.0.line(&[&corners[..], &corners[..1]].concat(), Tone::New);
            self.0.dot(corners[0], if grid.lattice().is_some() { "Row 1, column 1" } else { "" }, Tone::New);
        }
        form.picture(self.0);
    }
}
