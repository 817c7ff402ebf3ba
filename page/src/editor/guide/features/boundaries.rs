//! Features as constant heads, rivers, drains and general heads.

use gwm::model::{Cell, CellStatus};

use super::footprint::{Kind, Piece};
use super::job::Job;
use crate::editor::draft::Draft;
use crate::editor::guide::filling::{Scope, Values, column};
use crate::editor::parse::Domain;
use crate::editor::placing::check_site;
use crate::editor::{Checked, Paint, Setting, Tool, spell_unit};
use crate::plan::{Level, Plan};
use crate::wording;

/// Of each feature, at its start and at its end.
struct Heads([Vec<f64>; 2]);

impl Heads {
    fn ask(job: &mut Job, paint: Paint, scope: &Scope) -> Checked<Self> {
        let setting = Tool::Paint(paint).settings()[0];
        let (label, unit) =
            (setting.label(job.flow, scope.level.layer), setting.model_unit(job.flow, scope.level.layer));
        if !(job.are_all(Kind::Line) && job.choice("Along each line it", &["is level", "slopes"]) == 1) {
            return job.setting(setting, scope).map(|heads| Self([heads.clone(), heads]));
        }
        let [start, end] = ["start", "end"]
            .map(|end| job.amounts(&format!("{label} at the {end}"), &unit, None, Domain::Any));
        Ok(Self([start?, end?]))
    }

    fn at(&self, feature: usize, piece: &Piece) -> f64 {
        let [start, end] = self.0.each_ref().map(|heads| heads[feature]);
        start + (end - start) * piece.along
    }
}

/// The conductance of each feature.
pub(super) struct Conductances {
    amounts: Vec<f64>,
    /// They are for a unit of length or of area, and not for a cell.
    is_by_size: bool,
}

impl Conductances {
    pub fn ask(job: &mut Job) -> Checked<Self> {
        let sizes = [(Kind::Line, "unit of length", "L/T"), (Kind::Polygon, "unit of area", "1/T")];
        let size = sizes.into_iter().find(|size| job.are_all(size.0));
        let size = size.filter(|size| job.choice("Conductance is for a", &[size.1, "cell"]) == 0);
        let unit = spell_unit(size.map_or("L²/T", |size| size.2), job.flow);
        Ok(Self {
            amounts: job.amounts("Conductance", &unit, None, Domain::Positive)?,
            is_by_size: size.is_some(),
        })
    }

    /// To what a cell has from other lines. A cell's own conductance is not counted twice.
    pub fn add(&self, total: &mut f64, feature: usize, piece: &Piece) {
        *total = if self.is_by_size {
            *total + self.of(feature, piece)
        } else {
            total.max(self.of(feature, piece))
        };
    }

    fn of(&self, feature: usize, piece: &Piece) -> f64 {
        self.amounts[feature] * if self.is_by_size { piece.size } else { 1.0 }
    }
}

/// With the index of their feature. A polygon has only the cells whose centres it holds, unless `is_by_size`.
fn pieces(job: &Job, plan: &Plan, is_by_size: bool) -> Vec<(usize, Piece)> {
    let of_feature = |index: usize| {
        let footprint = &job.chosen[index].footprint;
        let pieces = match footprint.kind {
            Kind::Polygon if !is_by_size => {
                footprint.cells(plan).into_iter().map(|cell| Piece { cell, size: 1.0, along: 0.0 }).collect()
            }
            _ => footprint.pieces(plan),
        };
        pieces.into_iter().map(move |piece| (index, piece))
    };
    (0..job.chosen.len()).flat_map(of_feature).collect()
}

pub(super) fn constant_heads(job: &mut Job, draft: &mut Draft) -> Checked {
    let (flow, level) = (job.flow, job.level(false));
    let is_deep = flow.layers() > 1 && job.form.check(&job.label("And in the layers below it"), false);
    let scope = job.scope(level, false)?;
    let heads = Heads::ask(job, Paint::ConstantHead, &scope);
    let plan = Plan::new(flow, level);
    job.show(&plan, pieces(job, &plan, false).into_iter().map(|(_, piece)| piece.cell));
    let (heads, mut values) = (heads?, Values::new());
    for layer in (level.layer..flow.layers()).take(if is_deep { usize::MAX } else { 1 }) {
        for (feature, piece) in pieces(job, &Plan::new(flow, Level::top_of(layer)), false) {
            values.extend(column(flow, layer, piece.cell).map(|cell| (cell, [heads.at(feature, &piece)])));
        }
    }
    let woken = values.keys().filter(|&&cell| flow.status(cell) == CellStatus::Inactive).count();
    job.form.say(&format!("It holds the head in {}.", wording::count(values.len(), "cell")));
    if woken > 0 {
        draft.remark(format!(
            "Inactive until now, and given a constant head: {}.",
            wording::count(woken, "cell")
        ));
    }
    draft.fill(Paint::ConstantHead, &values, &scope.pen())
}

/// Features that share a cell add their conductances, and the levels are weighted by them.
pub(super) fn head_dependent(job: &mut Job, draft: &mut Draft, paint: Paint) -> Checked {
    let (flow, level) = (job.flow, job.level(true));
    let scope = job.scope(level, true)?;
    let (heads, conductances) = (Heads::ask(job, paint, &scope), Conductances::ask(job));
    let depths = if paint == Paint::River {
        job.setting(Setting::BedDepth, &scope)
    } else {
        Ok(vec![0.0; job.chosen.len()])
    };
    let plan = Plan::new(flow, level);
    let mut pieces = pieces(job, &plan, conductances.as_ref().is_ok_and(|given| given.is_by_size));
    let fixed: Vec<Cell> = pieces
        .extract_if(.., |(_, piece)| check_site(flow, piece.cell).is_err())
        .map(|(_, piece)| piece.cell)
        .collect();
    job.show(&plan, pieces.iter().map(|(_, piece)| piece.cell));
    if pieces.is_empty() {
        return Err(
            "A boundary acts only in active cells whose head is not constant, and these lie in none.".into(),
        );
    }
    let (heads, conductances, depths, mut values) = (heads?, conductances?, depths?, Values::new());
    for (feature, piece) in pieces {
        let [head, conductance, depth] = values.entry(piece.cell).or_insert([0.0; 3]);
        let added = conductances.of(feature, &piece);
        *conductance += added;
        *head += (heads.at(feature, &piece) - *head) * (added / *conductance);
        *depth += (depths[feature] - *depth) * (added / *conductance);
    }
    let total = wording::number(values.values().map(|[_, conductance, _]| conductance).sum());
    let (cells, unit) = (wording::count(values.len(), "cell"), spell_unit("L²/T", flow));
    job.form.say(&format!(
        "It lies in {cells}, with a conductance of {total} {unit} in all, and replaces any of its kind there."
    ));
    if !fixed.is_empty() {
        draft.remark(format!(
            "Left out of the boundary, as inactive or of constant head: {}.",
            wording::count(fixed.len(), "cell")
        ));
    }
    scope.pens().try_for_each(|pen| draft.fill(paint, &values, &pen))
}
