//! OBJFNC: the objective.
//!
//! The manual weights flow variables by time under MSDV and not under USDV. GWM-2005 1.5.2 does the
//! reverse. Files are read as the manual says, and written so that both readings agree.

use std::collections::HashSet;

use super::reader::{counts, initials};
use super::writer::keyword;
use super::{Part, Reader, Writer};
use crate::formats::text::{Record, Result, TextFile, format_number};
use crate::model::{FlowModel, Goal, Item, MAX_VARIABLES, Management, Weighting};

pub(super) const PART: Part =
    Part { keyword: "OBJFNC", is_required: true, defines_variables: false, read, write };

const GOALS: &[(&str, Goal)] = &[("MIN", Goal::Minimize), ("MAX", Goal::Maximize)];
const WEIGHTINGS: &[(&str, Weighting)] =
    &[("WSDV", Weighting::All), ("USDV", Weighting::None), ("MSDV", Weighting::FlowVariables)];

fn read(reader: &mut Reader, file: &TextFile) -> Result<()> {
    reader.header(file, PART.keyword)?;
    let mut form = file.record("MIN or MAX, and the objective's weighting")?;
    let result = read_form(&mut reader.management, &mut form);
    reader.keep(result);
    let whats = [
        "flow variables (NFVOBJ)",
        "external variables (NEVOBJ)",
        "binary variables (NBVOBJ)",
        "state variables (NSVOBJ)",
    ];
    let count = counts(file, whats, MAX_VARIABLES)?.iter().sum();
    let mut seen = HashSet::new();
    reader.each_line(file, count, "the objective's term", |reader, record| {
        let Some((item, name)) = reader.names.refer(record, "a variable", |_| true)? else { return Ok(()) };
        if !seen.insert(item) {
            return Err(record.error(format!("`{name}` is in the objective twice: keep one line")));
        }
        let coefficient = reader.last_real(record, "the variable's coefficient")?;
        set_cost(&mut reader.management, item, coefficient);
        Ok(())
    })?;
    if reader.flow.is_some_and(|flow| is_disputed(&reader.management, flow)) {
        reader.input.report(form.warning(
            "as GWM's manual says, flow rates are multiplied by their duration under MSDV and not under USDV; \
             GWM-2005 1.5.2 does the reverse, so for its answer swap the two",
        ));
    }
    Ok(())
}

fn read_form(management: &mut Management, record: &mut Record) -> Result<()> {
    management.objective.goal = initials(record, "the objective's goal", GOALS)?;
    management.objective.weighting = initials(record, "the objective's weighting", WEIGHTINGS)?;
    Ok(())
}

fn set_cost(management: &mut Management, item: Item, cost: f64) {
    match item {
        Item::FlowVariable(index) => management.flow_variables[index].cost = cost,
        Item::ExternalVariable(index) => management.external_variables[index].cost = cost,
        Item::BinaryVariable(index) => management.binary_variables[index].cost = cost,
        Item::StateVariable(index) => management.state_variables[index].cost = cost,
        Item::Limit(_) | Item::Sum(_) => {}
    }
}

/// Whether the manual and the program would give this objective different values.
fn is_disputed(management: &Management, flow: &FlowModel) -> bool {
    management.objective.weighting != Weighting::All
        && management
            .flow_variables
            .iter()
            .any(|well| well.cost != 0.0 && flow.duration(&well.periods) != 1.0)
}

/// No cost per unit of time stands for a cost in stress periods of no length.
fn can_restate(management: &Management, flow: &FlowModel) -> bool {
    let lasts = |cost: f64, periods: &[usize]| cost == 0.0 || flow.duration(periods) > 0.0;
    let is_weighted = management.objective.weighting == Weighting::FlowVariables;
    (is_weighted || management.flow_variables.iter().all(|well| lasts(well.cost, &well.periods)))
        && management.external_variables.iter().all(|each| lasts(each.cost, &each.periods))
        && management.state_variables.iter().all(|each| lasts(each.cost, &[*each.quantity.periods().start()]))
}

pub(super) fn doubt(management: &Management, flow: &FlowModel) -> Option<&'static str> {
    (is_disputed(management, flow) && !can_restate(management, flow)).then_some(
        "GWM-2005 1.5.2 swaps USDV and MSDV, and a cost in a stress period of length 0 cannot be written so that it \
         reads the objective as we do: give the period a length",
    )
}

fn write(writer: &mut Writer) {
    let (management, flow) = (writer.management, writer.flow);
    let weighting = management.objective.weighting;
    let restated = is_disputed(management, flow) && can_restate(management, flow);
    if restated {
        let original = keyword(WEIGHTINGS, weighting);
        writer.line(format!(
            "# {original}, restated per unit of time since GWM-2005 1.5.2 swaps USDV and MSDV."
        ));
    }
    writer.header(PART.keyword);
    let written = keyword(WEIGHTINGS, if restated { Weighting::All } else { weighting });
    writer.labelled(format!("{} {written}", keyword(GOALS, management.objective.goal)), "OBJTYP FNTYP");

    // `unweighted` are the periods that WSDV would weight the variable by, and the objective does not.
    let term = |name: &str, cost: f64, unweighted: Option<&[usize]>| {
        let duration =
            unweighted.filter(|_| restated && cost != 0.0).map_or(1.0, |periods| flow.duration(periods));
        format!("{name:<10} {}", format_number(cost / duration))
    };
    let flows = (management.flow_variables.iter())
        .map(|well| term(&well.name, well.cost, (weighting == Weighting::None).then_some(&well.periods)));
    let externals =
        management.external_variables.iter().map(|each| term(&each.name, each.cost, Some(&each.periods)));
    let binaries = management.binary_variables.iter().map(|each| term(&each.name, each.cost, None));
    let states = (management.state_variables.iter().filter(|each| each.cost != 0.0))
        .map(|each| term(&each.name, each.cost, Some(&[*each.quantity.periods().start()])));
    let groups = [flows.collect(), externals.collect(), binaries.collect(), states.collect()];
    writer.counted_groups(&groups, "NFVOBJ NEVOBJ NBVOBJ NSVOBJ");
}
