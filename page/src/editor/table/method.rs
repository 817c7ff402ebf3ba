//! The parameters of the method (SOLN), one to a row.

use gwm::model::{Method, MethodKind};

use super::{Attribute, CellView, Input, Row, YES_OR_NO};
use crate::editor::Checked;
use crate::editor::parse::{self, Choice, Domain};

const KINDS: &[Choice<MethodKind>] = &[
    (MethodKind::Linear, "linear (LP)", &["lp"]),
    (MethodKind::Sequential, "sequential (SLP)", &["slp"]),
    (MethodKind::ForwardRun, "simulate base rates (FR)", &["fr"]),
    (MethodKind::ResponseOnly, "responses only (NS)", &["ns"]),
    (MethodKind::WriteProgram, "write the program (MPS)", &["mps"]),
];

const DETAILS: &[Choice<u8>] = &[(0, "none", &["0"]), (1, "summary", &["1"]), (2, "full", &["2"])];

/// Where a parameter lives, and what it takes.
enum Slot<'a> {
    Kind(&'a mut MethodKind),
    Whole(&'a mut usize, Domain),
    Real(&'a mut f64, Domain),
    Detail(&'a mut u8),
    Flag(&'a mut bool),
    File(&'a mut Option<String>),
}

/// Label, GWM's name, meaning and slot.
type Parameter = (&'static str, &'static str, &'static str, fn(&mut Method) -> Slot<'_>);

#[rustfmt::skip]
const PARAMETERS: &[Parameter] = &[
    ("Method", "SOLNTYP", "LP takes one response matrix; SLP renews it until a nonlinear model settles.",
        |method| Slot::Kind(&mut method.kind)),
    ("Most SLP iterations", "SLPITMAX", "SLP gives up after this many linear programs.",
        |method| Slot::Whole(&mut method.max_iterations, Domain::Count)),
    ("Rate tolerance", "SLPVCRIT", "SLP goes on while a rate changes by more than this fraction.",
        |method| Slot::Real(&mut method.rate_tolerance, Domain::Positive)),
    ("Objective tolerance", "SLPZCRIT", "SLP goes on while the objective changes by more than this fraction.",
        |method| Slot::Real(&mut method.objective_tolerance, Domain::Positive)),
    ("Most infeasible iterations", "NINFMX", "SLP gives up after this many programs without a plan.",
        |method| Slot::Whole(&mut method.max_infeasible_iterations, Domain::Whole)),
    ("Most pivots", "LPITMAX", "The simplex method gives up after this many steps.",
        |method| Slot::Whole(&mut method.max_pivots, Domain::Count)),
    ("Most subproblems", "BBITMAX", "Branch and bound gives up after this many linear programs.",
        |method| Slot::Whole(&mut method.max_subproblems, Domain::Whole)),
    ("Perturbation", "DELTA, DINIT", "The change of a rate, as a fraction of its maximum, that finds its responses.",
        |method| Slot::Real(&mut method.perturbation, Domain::NotZero)),
    ("Final perturbation", "DMIN", "What the perturbation shrinks to over SLP's iterations.",
        |method| Slot::Real(&mut method.final_perturbation, Domain::NotZero)),
    ("Perturbation decay", "DSC", "How fast it shrinks: by this factor in each iteration.",
        |method| Slot::Real(&mut method.perturbation_decay, Domain::Positive)),
    ("Significant digits", "NSIGDIG", "A perturbation is enlarged until its largest response has this many.",
        |method| Slot::Whole(&mut method.significant_digits, Domain::Whole)),
    ("Most retries", "NPGNMX", "How often a perturbation may be adjusted.",
        |method| Slot::Whole(&mut method.max_retries, Domain::Whole)),
    ("Perturbation retry factor", "PGFACT", "Scales a perturbation that failed or was too small.",
        |method| Slot::Real(&mut method.perturbation_retry_factor, Domain::NotNegative)),
    ("Base retry factor", "AFACT", "How far rates fall back to the last good ones when a simulation fails.",
        |method| Slot::Real(&mut method.base_retry_factor, Domain::Fraction)),
    ("Accepted discrepancy", "CRITMFC", "Percent of the budget up to which an unconverged step stands; negative for any.",
        |method| Slot::Real(&mut method.accepted_discrepancy, Domain::Any)),
    ("Report iterations", "SLPITPRT", "How much the report says of each SLP iteration.",
        |method| Slot::Detail(&mut method.iteration_detail)),
    ("Report subproblems", "BBITPRT", "Whether the report lists the steps of branch and bound.",
        |method| Slot::Flag(&mut method.print_subproblems)),
    ("Report ranges", "RANGE", "Whether the report holds the range tables.",
        |method| Slot::Flag(&mut method.print_ranges)),
    ("Binary response file", "IRM 1, 4", "The name under which to save the response matrix for reuse.",
        |method| Slot::File(&mut method.save_response_as)),
    ("Text response file", "IRM 3, 4, 5", "The name under which to print the response matrix.",
        |method| Slot::File(&mut method.print_response_as)),
    ("Program file", "MPSNAME", "The name of the MPS file.",
        |method| Slot::File(&mut method.program_file)),
];

pub(super) fn rows() -> Vec<Row> {
    (0..PARAMETERS.len()).map(Row::Parameter).collect()
}

pub(super) fn view(method: &Method, index: usize, attribute: Attribute) -> Option<CellView> {
    let &(label, keyword, meaning, slot) = PARAMETERS.get(index)?;
    Some(match attribute {
        Attribute::Name => CellView::new(Input::ReadOnly, label),
        Attribute::Keyword => CellView::new(Input::ReadOnly, keyword),
        Attribute::Description => CellView::new(Input::ReadOnly, meaning),
        _ => match slot(&mut method.clone()) {
            Slot::Kind(kind) => CellView::choice(*kind, KINDS),
            Slot::Whole(count, _) => CellView::number(*count as f64),
            Slot::Real(value, _) => CellView::number(*value),
            Slot::Detail(level) => CellView::choice(*level, DETAILS),
            Slot::Flag(flag) => CellView::choice(*flag, YES_OR_NO),
            Slot::File(name) => CellView::new(Input::Text, name.take().unwrap_or_default()),
        },
    })
}

pub(super) fn set(method: &mut Method, index: usize, text: &str) -> Checked {
    match PARAMETERS[index].3(method) {
        Slot::Kind(kind) => *kind = parse::choice(text, KINDS)?,
        Slot::Whole(count, domain) => *count = parse::number(text, domain)? as usize,
        Slot::Real(value, domain) => *value = parse::number(text, domain)?,
        Slot::Detail(level) => *level = parse::choice(text, DETAILS)?,
        Slot::Flag(flag) => *flag = parse::choice(text, YES_OR_NO)?,
        Slot::File(_)
            if text.starts_with('.')
                || !text.chars().all(|letter| letter.is_ascii_alphanumeric() || "._-".contains(letter)) =>
        {
            return Err(
                "Use a plain file name: letters, digits, points and dashes, with no folder.".to_owned()
            );
        }
        Slot::File(name) => *name = (!text.is_empty()).then(|| text.to_owned()),
    }
    Ok(())
}
