//! A small map in a guide, as SVG.

use gwm::formats::text::escaped;
use gwm::model::{Cell, CellStatus, Project};

use super::form::Form;
use crate::plan::{Level, Plan, Point, Rect};

/// Of the longer side, in the units of the SVG.
const SIDE: f64 = 600.0;
/// Beyond this many, dots go without their labels.
const MOST_LABELS: usize = 40;

/// Each has its colour in styles/guide.css.
#[derive(Clone, Copy)]
pub(super) enum Tone {
    /// What is there already.
    Plain,
    /// What the guide adds.
    New,
    /// What it cannot use.
    Bad,
}

impl Tone {
    fn class(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::New => "new",
            Self::Bad => "bad",
        }
    }
}

/// Its points are as those of the map: to the right, and down.
pub(super) struct Picture {
    bounds: Rect,
    description: String,
    shapes: String,
    labels: Vec<String>,
    /// The label under which its clicks are answers, if it takes any, and how many it has.
    clicks: Option<(String, usize)>,
}

impl Picture {
    /// `description` is for those who cannot see it.
    pub fn new(bounds: Rect, description: &str) -> Self {
        let size = bounds.size();
        let bounds = bounds.grown(0.04 * size.x.max(size.y).max(f64::MIN_POSITIVE));
        Self {
            bounds,
            description: description.into(),
            shapes: String::new(),
            labels: Vec::new(),
            clicks: None,
        }
    }

    /// The active cells of `layer` and the project's wells, with room for the points `also`.
    pub fn of_grid(project: &Project, layer: usize, also: &[Point], description: &str) -> Self {
        let plan = Plan::new(&project.flow, Level::top_of(layer).within(&project.flow));
        let corners = plan.bounds().ring();
        let mut picture = Self::new(Rect::holding(corners.iter().chain(also).copied()), description);
        let mut is_active = vec![false; plan.cells()];
        plan.visit_within(plan.bounds(), &mut |cell| {
            is_active[plan.index(cell)] = project.flow.status(cell) != CellStatus::Inactive;
        });
        picture.draw(&plan.cover(|index| is_active[index]), "ground", true);
        picture.line(&corners, Tone::Plain);
        let frame = project.flow.grid.frame();
        let in_plan = |&point: &[f64; 2]| Point::from(frame.to_plan(point));
        for outline in &project.site.outlines {
            let paths: Vec<Vec<Point>> =
                outline.paths.iter().map(|path| path.iter().map(in_plan).collect()).collect();
            picture.draw(&paths, "line plain", outline.is_closed);
        }
        for cell in project.management.flow_variables.iter().filter_map(|well| well.sites().first().copied())
        {
            picture.dot(plan.centre(cell), "", Tone::Plain);
        }
        picture
    }

    fn scale(&self) -> f64 {
        let size = self.bounds.size();
        SIDE / size.x.max(size.y)
    }

    fn place(&self, point: Point) -> Point {
        (point - self.bounds.min) * self.scale()
    }

    fn draw(&mut self, paths: &[impl AsRef<[Point]>], class: &str, is_closed: bool) {
        let mut course = String::new();
        for path in paths {
            for (index, Point { x, y }) in path.as_ref().iter().map(|&point| self.place(point)).enumerate() {
                course += &format!("{}{x:.1} {y:.1}", if index == 0 { 'M' } else { 'L' });
            }
            course += if is_closed { "Z" } else { "" };
        }
        self.shapes += &format!(r#"<path class="{class}" d="{course}"/>"#);
    }

    pub fn line(&mut self, points: &[Point], tone: Tone) {
        self.draw(&[points], &format!("line {}", tone.class()), false);
    }

    pub fn hairlines(&mut self, lines: &[[Point; 2]], tone: Tone) {
        self.draw(lines, &format!("line hair {}", tone.class()), false);
    }

    pub fn cells(&mut self, plan: &Plan, cells: &[Cell], tone: Tone) {
        let mut cells = cells.to_vec();
        cells.sort_unstable();
        self.draw(&plan.cover_cells(&cells), &format!("area {}", tone.class()), true);
    }

    /// Darker where they are higher. There is one for each index of the plan, and NaN is left blank.
    pub fn shade(&mut self, plan: &Plan, values: &[f64]) {
        const SHADES: u32 = 7;
        const MOST_CELLS: usize = 250_000;
        let known = crate::extremes(values.iter().copied().filter(|value| value.is_finite()));
        let Some((least, most)) = known.filter(|_| values.len() <= MOST_CELLS) else { return };
        self.shapes += r#"<g fill-opacity="0.45">"#;
        for shade in 0..if least < most { SHADES } else { 1 } {
            let floor = least + (most - least) * f64::from(shade) / f64::from(SHADES);
            self.draw(&plan.cover(|index| values[index] >= floor), "area new", true);
        }
        self.shapes += "</g>";
    }

    pub fn dot(&mut self, point: Point, label: &str, tone: Tone) {
        let Point { x, y } = self.place(point);
        self.shapes += &format!(r#"<circle class="{}" cx="{x:.1}" cy="{y:.1}" r="5"/>"#, tone.class());
        if !label.is_empty() {
            self.labels.push(format!(
                r#"<text x="{:.1}" y="{:.1}">{}</text>"#,
                x + 7.0,
                y - 6.0,
                escaped(label)
            ));
        }
    }

    /// A PNG or JPEG, by where its top left, top right and bottom left corners lie.
    pub fn image(&mut self, media_type: &str, bytes: &[u8], corners: [Point; 3]) {
        let [origin, right, below] = corners.map(|corner| self.place(corner));
        let (across, down) = (right - origin, below - origin);
        self.shapes += &format!(
            r#"<image width="1" height="1" preserveAspectRatio="none" transform="matrix({} {} {} {} {} {})" href="data:{};base64,{}"/>"#,
            across.x,
            across.y,
            down.x,
            down.y,
            origin.x,
            origin.y,
            escaped(media_type),
            base64::Engine::encode(&base64::prelude::BASE64_STANDARD, bytes)
        );
    }

    /// Lets it be clicked, and returns where it has been so far. The page gives each as two shares of its sides.
    pub fn take_clicks(&mut self, form: &Form, label: &str) -> Vec<Point> {
        let size = self.bounds.size();
        let point = |click: &str| {
            let (x, y) = click.split_once(',')?;
            let [x, y] = [x, y].map(|share| share.parse::<f64>().ok().filter(|share| share.is_finite()));
            Some(self.bounds.min + Point::new(x? * size.x, y? * size.y))
        };
        let points: Vec<Point> =
            form.answer(label).unwrap_or_default().split(' ').filter_map(point).collect();
        self.clicks = Some((label.to_owned(), points.len()));
        points
    }

    pub fn into_html(self) -> String {
        let Point { x: width, y: height } = self.place(self.bounds.max);
        let labels = if self.labels.len() > MOST_LABELS { String::new() } else { self.labels.concat() };
        let (name, clear) = self.clicks.map_or_else(Default::default, |(label, count)| {
            let name = format!(r#" name="{}""#, escaped(&label));
            let clear =
                format!(r#"<button type="button" class="button small"{name}>Clear the points</button>"#);
            (name, if count > 0 { clear } else { String::new() })
        });
        format!(
            r#"<svg viewBox="0 0 {width:.1} {height:.1}" style="--shape: {:.4}" role="img" aria-label="{}"{name}>{}{labels}</svg>{clear}"#,
            width / height,
            escaped(&self.description),
            self.shapes
        )
    }
}
