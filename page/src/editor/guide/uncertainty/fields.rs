//! Random fields of conductivity.

use std::sync::Arc;

use gwm::model::{
    Cell, CellStatus, Coverage, FlowModel, Project, RandomField, UncertainProperty, Uncertainty,
};
use gwm::realizations::Realizations;

use super::coverage;
use crate::editor::Checked;
use crate::editor::guide::Form;
use crate::editor::guide::naming::distinct;
use crate::editor::guide::picture::Picture;
use crate::editor::parse::{self, Domain};
use crate::plan::{Level, Plan};
use crate::wording;

const USUAL_FACTOR: f64 = 3.0;
/// So many patches lie along the model's longer side, unless the user knows better.
const USUAL_PATCHES: f64 = 5.0;
/// The picture is drawn again at each keystroke.
const MOST_CELLS_PICTURED: usize = 250_000;

/// Those of `fields` whose factor is not emptied, as they are now typed.
pub(super) fn ask(project: &Project, form: &mut Form, fields: &[RandomField]) -> Checked<Vec<RandomField>> {
    let answers: Vec<_> = fields
        .iter()
        .map(|field| {
            let labels = ["factor", "patch size"].map(|part| format!("{}: {part}", field.name));
            ask_one(project, form, labels, field.clone())
        })
        .collect();
    answers.into_iter().filter_map(Result::transpose).collect()
}

fn ask_one(
    project: &Project,
    form: &mut Form,
    labels: [String; 2],
    field: RandomField,
) -> Checked<Option<RandomField>> {
    let factor = form.parsed(&labels[0], "× or ÷", &parse::number_text(field.factor), |text| match (!text
        .is_empty())
    .then(|| parse::number(text, Domain::Any))
    .transpose()?
    {
        Some(factor) if factor <= 1.0 => {
            Err("Expected more than 1: with 3, most cells have from a third to 3 times the model's value."
                .into())
        }
        factor => Ok(factor),
    });
    let unit = wording::length_unit(&project.flow);
    let length = form.number(&labels[1], &unit, Some(field.correlation_length), Domain::Positive);
    factor?.map(|factor| Ok(RandomField { factor, correlation_length: length?, ..field })).transpose()
}

/// It replaces any field in the same place.
pub(super) fn add(project: &Project, form: &mut Form, fields: &mut Vec<RandomField>) -> Checked {
    let [width, height] = project.flow.grid.size();
    let length = width.max(height) / USUAL_PATCHES;
    let usual = RandomField {
        name: String::new(),
        coverage: Coverage::Everywhere,
        factor: USUAL_FACTOR,
        correlation_length: format!("{length:.0e}").parse().unwrap_or(length),
    };
    let field = ask_one(project, form, ["Factor", "Patch size"].map(Into::into), usual);
    let places = coverage::ask(project, form, UncertainProperty::Conductivity, false);
    let field = field?.ok_or_else(|| form.awaits("Fill in “Factor” to go on."))?;
    form.say("In 19 cells of 20, conductivity lies within that factor of the model's. The patch size is the correlation length.");
    for place in places? {
        fields.retain(|old| old.coverage != place.coverage);
        let name = distinct(&place.name("Patches"), |name| fields.iter().any(|old| old.name == name));
        fields.push(RandomField { name, coverage: place.coverage, ..field.clone() });
    }
    Ok(())
}

/// One realization of the project's last field, if it has any.
pub(super) fn show_last(project: &Project, form: &mut Form) {
    let (flow, all) = (&*project.flow, &project.uncertainty);
    let Some(field) = all.fields.last().filter(|_| flow.cell_count() <= MOST_CELLS_PICTURED) else { return };
    let alone = Uncertainty { fields: vec![field.clone()], seed: all.seed, ..Uncertainty::default() };
    let Ok(realizations) = Realizations::new(&Project { uncertainty: Arc::new(alone), ..project.clone() })
    else {
        return;
    };
    let layer = match &field.coverage {
        Coverage::Everywhere => form.standpoint.layer,
        Coverage::Layer(layer) => *layer,
        Coverage::Cells(cells) => cells.iter().find(|cell| cell.model == 0).map_or(0, |cell| cell.layer),
    };
    let (drawn, plan) = (realizations.model(0), Plan::new(flow, Level::top_of(layer).within(flow)));
    let conductivity =
        |flow: &FlowModel, cell: Cell| coverage::zone_value(flow, UncertainProperty::Conductivity, cell);
    let mut logarithms = vec![f64::NAN; plan.cells()];
    plan.visit_within(plan.bounds(), &mut |cell| {
        if flow.status(cell) != CellStatus::Inactive {
            logarithms[plan.index(cell)] = (conductivity(&drawn, cell) / conductivity(flow, cell)).ln();
        }
    });
    let caption = format!("One draw of “{}”, bluer where water passes more easily", field.name);
    let mut picture = Picture::of_grid(project, layer, &[], &caption);
    picture.shade(&plan, &logarithms);
    form.say(&format!("{caption}:"));
    form.picture(picture);
}
