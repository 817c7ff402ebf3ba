//! The unit in which rates are typed and shown, and the model's own units if it does not state them.

use std::sync::Arc;

use gwm::model::{LengthUnit, Project, RateUnit, TimeUnit};

use super::{Change, Form};
use crate::editor::Checked;
use crate::wording::{self, Unit};

const LENGTHS: [(LengthUnit, &str); 3] =
    [(LengthUnit::Feet, "feet"), (LengthUnit::Meters, "meters"), (LengthUnit::Centimeters, "centimeters")];

const TIMES: [(TimeUnit, &str); 5] = [
    (TimeUnit::Seconds, "seconds"),
    (TimeUnit::Minutes, "minutes"),
    (TimeUnit::Hours, "hours"),
    (TimeUnit::Days, "days"),
    (TimeUnit::Years, "years"),
];

const RATES: [(RateUnit, &str); 12] = [
    (RateUnit::LitresPerSecond, "litres a second"),
    (RateUnit::CubicMetresPerDay, "cubic meters a day"),
    (RateUnit::GallonsPerMinute, "US gallons a minute"),
    (RateUnit::MillionGallonsPerDay, "million US gallons a day"),
    (RateUnit::AcreFeetPerYear, "acre-feet a year"),
    (RateUnit::LitresPerMinute, "litres a minute"),
    (RateUnit::CubicMetresPerSecond, "cubic meters a second"),
    (RateUnit::CubicMetresPerHour, "cubic meters an hour"),
    (RateUnit::MegalitresPerDay, "megalitres a day"),
    (RateUnit::GallonsPerDay, "US gallons a day"),
    (RateUnit::CubicFeetPerSecond, "cubic feet a second"),
    (RateUnit::CubicFeetPerDay, "cubic feet a day"),
];

pub(super) fn of_rate(project: &Project, form: &mut Form) -> Checked<Change> {
    let mut project = project.clone();
    let (length, time) = (state_length(&mut project, form), state_time(&mut project, form));
    length.and(time)?;

    let mut options = vec![format!("{}: the model's own", wording::rate_unit(&project.flow))];
    options.extend(RATES.map(|(unit, words)| format!("{}: {words}", unit.symbol().unwrap_or_default())));
    let present = RATES.iter().position(|(unit, _)| *unit == project.management.rate_unit);
    let chosen = form.choice("Rates in", &options, present.map_or(0, |place| place + 1));
    project.management.rate_unit = chosen.checked_sub(1).map_or(RateUnit::ModelUnits, |place| RATES[place].0);

    let unit = Unit::rate(&project);
    if unit.size != 1.0 {
        form.say(&format!(
            "1 {unit} is {} {}.",
            wording::number_to(unit.size, 6),
            wording::rate_unit(&project.flow)
        ));
    }
    form.say(
        "No rate changes, only how it reads. Any rate can also be typed with a unit of its own: 12 L/s. Exported \
         files and the GWM report stay in the model's units.",
    );
    Change::by(&project, "Change the unit of rates", |_| Ok(form.standpoint.selection.clone()))
}

/// Asks for the model's unit of length, if it has none.
pub(super) fn state_length(project: &mut Project, form: &mut Form) -> Checked {
    if project.flow.grid.length_unit == LengthUnit::Undefined {
        form.say("The model does not state its unit of length. Naming it converts nothing.");
        let unit = LENGTHS[form.question("The model's lengths are in", &LENGTHS.map(|unit| unit.1))?].0;
        let flow = Arc::make_mut(&mut project.flow);
        flow.grid.length_unit = unit;
        flow.children.iter_mut().for_each(|child| child.flow.grid.length_unit = unit);
    }
    Ok(())
}

fn state_time(project: &mut Project, form: &mut Form) -> Checked {
    if project.flow.time_unit == TimeUnit::Undefined {
        form.say("The model does not state its unit of time. Naming it converts nothing.");
        let unit = TIMES[form.question("The model's times are in", &TIMES.map(|unit| unit.1))?].0;
        let flow = Arc::make_mut(&mut project.flow);
        flow.time_unit = unit;
        flow.children.iter_mut().for_each(|child| child.flow.time_unit = unit);
    }
    Ok(())
}
