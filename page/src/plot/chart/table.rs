//! A chart's figures as a table.

use gwm::reports::tables::{Table, Value};

use super::{Axis, Chart, Spacing, Style};

impl Chart {
    /// Its own table if it has one; else a row for each point, without the shapes that only shade.
    pub fn figures(&self) -> Table {
        if let Some(table) = &self.table {
            return table.clone();
        }
        let title = |axis: &Axis, usual: &str| {
            if axis.title.is_empty() { usual.to_owned() } else { axis.title.clone() }
        };
        let drawn = self.series.iter().filter(|series| !matches!(series.style, Style::Area | Style::Solid));
        let rows = drawn.flat_map(|series| {
            let name = if series.name.is_empty() { &self.title } else { &series.name };
            let points = series.points.iter().filter(|(x, y)| x.is_finite() && y.is_finite());
            points.map(|&(x, y)| vec![name.as_str().into(), self.x.value(x), self.y.value(y)])
        });
        Table {
            headings: vec!["series".into(), title(&self.x, "x"), title(&self.y, &self.title)],
            rows: rows.collect(),
        }
    }
}

impl Axis {
    fn value(&self, position: f64) -> Value {
        match &self.spacing {
            Spacing::Named(names) => names.get(position.round() as usize).map(String::as_str).into(),
            _ => self.unit.shown(position).into(),
        }
    }
}
