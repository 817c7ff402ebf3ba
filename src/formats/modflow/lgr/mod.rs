//! Refined grids, as MODFLOW-LGR 2 has them: a control file, and a whole model for each grid.

mod control;
mod marks;
mod streams;

use control::{ChildEntry, ControlFile, NamedFile};
pub use control::{sniff, write};
pub(super) use marks::status_codes;
pub(super) use streams::StreamTie;

use super::NameFile;
use super::read::read_grid;
use crate::formats::text::{Input, Result, TextFile, base_name};
use crate::model::{
    Cell, CellStatus, Child, Damping, Diagnostic, Field, FlowModel, SourceLine, StressPeriod, Subject,
};

/// Lengths of stress periods that differ by less than this fraction were only rounded differently.
const SAME_LENGTH: f64 = 1e-6;

/// What one grid's files say of the others.
#[derive(Default)]
pub(super) struct Ties {
    /// IBOUND, which marks the interface.
    pub status_codes: Vec<Field<i32>>,
    pub streams: Vec<StreamTie>,
    /// The LPF file, if a layer with HANI lies below one with CHANI.
    pub mixed_anisotropies: Option<SourceLine>,
}

/// Reads and validates every grid, reporting to `input`. Gives their name files, and a model unless there are errors.
pub fn read(input: &mut Input, file: &TextFile) -> Result<(Vec<NameFile>, Option<FlowModel>)> {
    let control = ControlFile::read(input, file)?;
    let listed = [&control.parent].into_iter().chain(control.children.iter().map(|child| &child.name_file));
    let (mut name_files, mut grids) = (Vec::new(), Vec::new());
    for NamedFile { path, record } in listed {
        let file = input.open(path, &record.source());
        let Some(file) = input.keep(file) else { continue };
        input.look_also_beside(file.name());
        let names = NameFile::read(input, file);
        grids.extend(read_grid(input, &names));
        name_files.push(names);
    }
    if name_files.len() <= control.children.len() {
        return Ok((Vec::new(), None));
    }
    let flow = (grids.len() == name_files.len()).then(|| join(input, &control, grids)).flatten();
    Ok((name_files, flow))
}

fn join(input: &mut Input, control: &ControlFile, grids: Vec<(FlowModel, Ties)>) -> Option<FlowModel> {
    let (models, ties): (Vec<_>, Vec<_>) = grids.into_iter().unzip();
    let mut models = models.into_iter();
    let mut parent = models.next()?;
    for (flow, entry) in models.zip(&control.children) {
        adopt(&mut parent, flow, entry);
    }
    streams::tie(input, &mut parent, &ties);
    for source in ties.iter().filter_map(|ties| ties.mixed_anisotropies.clone()) {
        let message = "a layer with HANI lies below one with CHANI above 0. At the interface MODFLOW then takes the \
                       wrong layer's HANI, so its answer may differ: give every layer HANI";
        input.report(Diagnostic::warning(message).at(source));
    }
    // The parent's starting heads may mend what would be wrong with the child's own, so they come first.
    for (index, entry) in control.children.iter().enumerate().filter(|(_, entry)| entry.starts_from_parent) {
        let result = start_from_parent(input, &mut parent, index, entry);
        input.keep(result);
    }
    for found in parent.validate() {
        input.report_tallied(match found.subject {
            Some(Subject::Grid(model)) => found.at(control.children[model - 1].place.clone()),
            _ => found,
        });
    }
    if input.has_errors() {
        return None;
    }
    for (child, (entry, ties)) in parent.children.iter().zip(control.children.iter().zip(&ties[1..])) {
        input.keep(marks::check(&parent, child, entry, &ties.status_codes));
    }
    Some(parent)
}

/// All grids are solved as one, so the parent takes on the strictest of their solvers' settings.
fn adopt(parent: &mut FlowModel, mut flow: FlowModel, entry: &ChildEntry) {
    let Damping { steady, transient } = std::mem::replace(&mut flow.damping, Damping::NONE);
    parent.damping = Damping {
        steady: steady.min(parent.damping.steady),
        transient: transient.min(parent.damping.transient),
    };
    flow.grid.placement = None;
    parent.head_closure = parent.head_closure.min(flow.head_closure);
    let is_steady = parent.periods.iter().all(|period| period.steady);
    for (own, wanted) in flow.periods.iter_mut().zip(&parent.periods) {
        if is_as_good(own, wanted, is_steady) {
            *own = *wanted;
        }
    }
    let file_name = base_name(&entry.name_file.path);
    let name = file_name.rsplit_once('.').map_or(file_name, |(stem, _)| stem).to_owned();
    parent.children.push(Child {
        name,
        flow,
        refinement: entry.refinement.clone(),
        stream_crossings: Vec::new(),
    });
}

/// Whether a child's period gives the heads that it would with the parent's length and multiplier.
fn is_as_good(own: &StressPeriod, wanted: &StressPeriod, are_all_steady: bool) -> bool {
    let is_near = |own: f64, wanted: f64| (own - wanted).abs() <= SAME_LENGTH * wanted.abs();
    (own.steady, own.steps) == (wanted.steady, wanted.steps)
        && (are_all_steady || is_near(own.length, wanted.length))
        && (own.steps == 1 || is_near(own.step_multiplier, wanted.step_multiplier))
}

/// ISHFLG. MODFLOW gives the child the heads of a first step of the parent alone. Before a steady step those are
/// only a guess, for which the parent's starting heads serve.
fn start_from_parent(
    input: &mut Input,
    parent: &mut FlowModel,
    index: usize,
    entry: &ChildEntry,
) -> Result<()> {
    if parent.periods.first().is_some_and(|period| !period.steady) {
        return Err(entry.flags.error(
            "ISHFLG of 1 with a transient first period is not supported, since MODFLOW then starts the child from \
             heads at the end of a time step: make it 0, and give the child its own starting heads",
        ));
    }
    let child = &parent.children[index].flow;
    if let Some(cell) = child.cells().find(|&cell| child.status(cell) == CellStatus::ConstantHead) {
        input.report(Diagnostic::warning(format!(
            "with ISHFLG of 1 MODFLOW overwrites the child's constant heads, as at {cell}, with the parent's heads. \
             They are kept here, so its answer may differ: make ISHFLG 0"
        )).at(entry.flags.source()));
    }
    let start = |cell: Cell| {
        let (layer, place) = (&child.aquifer.layers[cell.layer], child.grid.plan_index(cell));
        let coarse = Some(entry.refinement.parent_cell(cell))
            .filter(|&coarse| parent.contains(coarse) && parent.status(coarse) != CellStatus::Inactive);
        let given = coarse.map(|coarse| {
            parent.aquifer.layers[coarse.layer].starting_head.at(parent.grid.plan_index(coarse))
        });
        let is_guess = layer.kind.has_water_table() && child.status(cell) == CellStatus::Active;
        given
            .filter(|&head| is_guess && head > layer.bottom.at(place))
            .unwrap_or(layer.starting_head.at(place))
    };
    let (starts, places): (Vec<f64>, _) = (child.cells().map(start).collect(), child.grid.cells_per_layer());
    for (layer, starts) in parent.children[index].flow.aquifer.layers.iter_mut().zip(starts.chunks(places)) {
        if layer.kind.has_water_table() {
            layer.starting_head = Field::from_cells(starts.to_vec());
        }
    }
    Ok(())
}
