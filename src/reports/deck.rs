//! A project as standard files, with the limits that only a simulation can put in GWM's terms.
//!
//! GWM measures depletion only on routed streams. That of rivers and drains becomes a sum of state variables,
//! whose bound holds their discharge at the reference rates.

use std::collections::BTreeMap;

use crate::flow::{Observation, Run};
use crate::formats::gwm::areas::FreeNames;
use crate::formats::{self, Bundle};
use crate::manage::{Session, SimulationError, unobserved};
use crate::model::{
    Cell, Diagnostic, Drain, DrainId, FlowModel, Item, Limit, Measure, Project, Quantity, Relation, River,
    StateVariable, Subject, Sum, Term,
};

pub struct Deck {
    pub files: Bundle,
    /// What the files do not hold, and where GWM-2005 will not do as they say.
    pub warnings: Vec<Diagnostic>,
}

/// The standard MODFLOW and GWM files of a project, or all that they could not hold.
pub fn deck(project: &Project) -> Result<Deck, Vec<Diagnostic>> {
    let is_depletion = |limit: &Limit| matches!(limit.measure, Measure::BoundaryDepletion { .. });
    let limits = &project.management.limits;
    if !limits.iter().any(is_depletion) {
        return Ok(Deck { files: formats::export(project)?, warnings: formats::export_warnings(project) });
    }
    let reference = simulate_reference(project)?;
    let (mut plain, mut names) = (project.clone(), FreeNames::beside(&project.management));
    plain.management.limits.retain(|limit| !is_depletion(limit));
    let (mut sum_limits, mut has_river) = (Vec::new(), false);
    for (index, limit) in limits.iter().enumerate().filter(|(_, limit)| is_depletion(limit)) {
        let about = |fault| {
            vec![
                Diagnostic::error(format!("`{}` {fault}", limit.name))
                    .about(Subject::Item(Item::Limit(index))),
            ]
        };
        let discharge = Discharge::of(&project.flow, limit, &reference).map_err(about)?;
        has_river |= discharge.has_river;
        let mut terms = Vec::new();
        for ((quantity, coefficient), name) in discharge.terms.into_iter().zip(names.numbered(&limit.name)) {
            terms.push(Term { variable: name.clone(), coefficient });
            plain.management.state_variables.push(StateVariable { name, quantity, cost: 0.0 });
        }
        let relation = if limit.relation == Relation::AtMost { Relation::AtLeast } else { Relation::AtMost };
        let sum = Sum::new(&limit.name, terms, relation, discharge.at_reference - limit.bound);
        plain.management.sums.push(Sum { is_locked: limit.is_locked, ..sum });
        sum_limits.push(index);
    }

    let kept: Vec<usize> = (0..limits.len()).filter(|&index| !is_depletion(&limits[index])).collect();
    let as_posed = |mut error: Diagnostic| {
        error.subject = error.subject.map(|subject| match subject {
            Subject::Item(Item::Limit(index)) => Subject::Item(Item::Limit(kept[index])),
            Subject::Item(Item::Sum(index))
                if let Some(added) = index.checked_sub(project.management.sums.len()) =>
            {
                Subject::Item(Item::Limit(sum_limits[added]))
            }
            _ => subject,
        });
        error
    };
    let files =
        formats::export(&plain).map_err(|errors| errors.into_iter().map(as_posed).collect::<Vec<_>>())?;
    let mut warnings = formats::export_warnings(&plain);
    warnings.push(Diagnostic::warning(
        "GWM has no depletion of rivers or drains, so each such limit is written as a sum of state variables, whose \
         bound holds only for this flow model and these reference rates",
    ));
    warnings.extend(has_river.then(|| {
        Diagnostic::warning(
            "GWM cannot measure a river's flow, so it is written as conductance times head: that is exact only while no \
             head there crosses the bottom of the river's bed",
        )
    }));
    Ok(Deck { files, warnings })
}

fn simulate_reference(project: &Project) -> Result<std::sync::Arc<Run>, Vec<Diagnostic>> {
    let errors: Vec<_> = project.validate().into_iter().filter(Diagnostic::is_error).collect();
    if !errors.is_empty() {
        return Err(errors);
    }
    let rates: Vec<f64> = project.management.flow_variables.iter().map(|well| well.reference_rate).collect();
    Session::default().simulate(project, &rates, &mut unobserved).map_err(|error| match error {
        SimulationError::Unusable(errors) => errors,
        SimulationError::Failed(failure) => vec![Diagnostic::error(format!(
            "depletion of rivers and drains is written from a simulation of the reference rates, in which {failure}"
        ))],
    })
}

/// What a limit's rivers and drains take from the aquifer, but for a constant, in quantities that GWM has.
struct Discharge {
    terms: Vec<(Quantity, f64)>,
    at_reference: f64,
    has_river: bool,
}

impl Discharge {
    /// An error follows the limit's name.
    fn of(flow: &FlowModel, limit: &Limit, reference: &Run) -> Result<Self, String> {
        let (cells, period) = (limit.measure.cells(), limit.period);
        let value = |terms| reference.observe(&Observation { terms });
        let (mut terms, mut conductances) = (Vec::new(), BTreeMap::<Cell, f64>::new());
        let mut has_river = false;
        for (model, own) in flow.models().enumerate() {
            let wanted =
                |cell: Cell| Some(Cell { model, ..cell }).filter(|cell| cells.binary_search(cell).is_ok());
            let mut drains: Vec<DrainId> = Vec::new();
            for drain in own.boundaries.entries::<Drain>(period) {
                let Some(cell) = wanted(drain.cell) else { continue };
                let is_alike =
                    |other: &DrainId| other.tag.is_none() || drain.tag.is_none() || other.tag == drain.tag;
                if drains.iter().any(|other| other.cell == cell && is_alike(other)) {
                    return Err(format!(
                        "has several drains at {cell}, which GWM cannot tell apart: make them one"
                    ));
                }
                drains.push(DrainId { cell, tag: drain.tag });
            }
            terms.extend((!drains.is_empty()).then_some((Quantity::DrainFlow { drains, period }, 1.0)));
            for river in own.boundaries.entries::<River>(period) {
                let Some(cell) = wanted(river.cell) else { continue };
                has_river = true;
                if value(vec![(Quantity::Head { cell, period }, 1.0)]).is_some_and(|head| head > river.bottom)
                {
                    *conductances.entry(cell).or_default() += river.conductance;
                }
            }
        }
        terms.extend(
            conductances
                .into_iter()
                .map(|(cell, conductance)| (Quantity::Head { cell, period }, conductance)),
        );
        let at_reference = value(terms.clone()).filter(|_| !terms.is_empty());
        let at_reference = at_reference.ok_or(
            "is on a river that lies above the water table, whose flow GWM cannot measure: remove it",
        )?;
        Ok(Self { terms, at_reference, has_river })
    }
}
