//! Ranges, each typed as `0.5 to 2`.

use gwm::model::{Project, UncertainProperty, UncertainRange};
use gwm::realizations::usual_uncertainty;

use super::coverage;
use crate::editor::Checked;
use crate::editor::guide::Form;
use crate::editor::guide::naming::distinct;
use crate::editor::parse::{self, Domain};
use crate::wording;

const PROPERTIES: [(UncertainProperty, &str); 6] = [
    (UncertainProperty::Conductivity, "Conductivity"),
    (UncertainProperty::VerticalConductivity, "Vertical conductivity"),
    (UncertainProperty::Storage, "Storage"),
    (UncertainProperty::Recharge, "Recharge"),
    (UncertainProperty::Conductance, "Conductances"),
    (UncertainProperty::BoundaryHead, "Boundary heads"),
];

/// Those of `ranges` that are not emptied, as they are now typed.
pub(super) fn ask(
    project: &Project,
    form: &mut Form,
    ranges: &[UncertainRange],
) -> Checked<Vec<UncertainRange>> {
    let (mut labels, mut answers) = (Vec::new(), Vec::new());
    for range in ranges {
        let label = distinct(&range.name, |label| labels.iter().any(|taken| taken == label));
        let ends = form.parsed(&label, &unit(project, range.property), &text(range), |text| {
            (!text.is_empty()).then(|| read(text, range.property)).transpose()
        });
        answers.push(ends.map(|ends| ends.map(|[low, high]| UncertainRange { low, high, ..range.clone() })));
        labels.push(label);
    }
    answers.into_iter().filter_map(Result::transpose).collect()
}

/// One range for each place that is chosen. It replaces any on the same property and place.
pub(super) fn add(project: &Project, form: &mut Form, ranges: &mut Vec<UncertainRange>) -> Checked {
    let (property, title) = PROPERTIES[form.choice("Property", &PROPERTIES.map(|named| named.1), 0)];
    let usual = usual_uncertainty(&project.flow).ranges.into_iter().find(|range| range.property == property);
    let default = usual.as_ref().map(text).unwrap_or_default();
    let ends = form.parsed("Its range", &unit(project, property), &default, |text| read(text, property));
    let places = coverage::ask(project, form, property, true);
    let ([low, high], places) = (ends?, places?);
    ranges
        .retain(|old| old.property != property || places.iter().all(|place| place.coverage != old.coverage));
    if let Some(old) = ranges.iter().find(|old| old.property == property) {
        form.say(&format!("Where this overlaps “{}”, both act.", old.name));
    }
    if places.len() > 1 {
        form.say(&format!("It adds {}, each drawn on its own.", wording::count(places.len(), "range")));
    }
    let flow = &project.flow;
    let is_transmissivity = property == UncertainProperty::Conductivity
        && (0..flow.layers()).all(|layer| flow.aquifer.takes_transmissivity(layer));
    let title = if is_transmissivity { "Transmissivity" } else { title };
    for place in places {
        let name = distinct(&place.name(title), |name| ranges.iter().any(|old| old.name == name));
        ranges.push(UncertainRange { name, property, coverage: place.coverage, low, high });
    }
    Ok(())
}

fn unit(project: &Project, property: UncertainProperty) -> String {
    match property {
        UncertainProperty::BoundaryHead => format!("+ {}", wording::length_unit(&project.flow)),
        _ => "×".to_owned(),
    }
}

fn text(range: &UncertainRange) -> String {
    format!("{} to {}", parse::number_text(range.low), parse::number_text(range.high))
}

/// Two ends, or how far to either side: `±20%` of a factor, and `±1` of a head.
fn read(text: &str, property: UncertainProperty) -> Checked<[f64; 2]> {
    let is_head = property == UncertainProperty::BoundaryHead;
    let example = || format!("Expected two ends, such as {}.", if is_head { "-1 to 1" } else { "0.5 to 2" });
    if let Some(reach) = ["±", "+/-", "+-"].iter().find_map(|sign| text.strip_prefix(sign)) {
        return match (reach.strip_suffix('%'), is_head) {
            (None, true) => parse::number(reach, Domain::Positive).map(|reach| [-reach, reach]),
            (Some(percent), false) => match parse::number(percent, Domain::Positive)? {
                percent if percent < 100.0 => Ok([(100.0 - percent) / 100.0, (100.0 + percent) / 100.0]),
                _ => Err(example()),
            },
            _ => Err(example()),
        };
    }
    let by_hyphen = || text.split_once('-').filter(|(low, _)| !is_head && !low.is_empty());
    let (low, high) = ["to", "–", ".."]
        .iter()
        .find_map(|mark| text.split_once(mark))
        .or_else(by_hyphen)
        .ok_or_else(example)?;
    let domain = if is_head { Domain::Any } else { Domain::Positive };
    match [parse::number(low, domain)?, parse::number(high, domain)?] {
        [low, high] if low <= high => Ok([low, high]),
        _ => Err("Put the lower end first.".to_owned()),
    }
}
