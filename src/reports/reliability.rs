//! How sure a plan is, in plain words: for the command, the report, the memo and the page's annex.

use std::borrow::Cow;

use super::labels::{amount, length_unit, number, number_to};
use super::wording::{count, list};
use crate::manage::ensemble::{Assessment, ConstraintChance, FreshTest, Influence, RealizationResult};
use crate::model::{
    Coverage, MOST_NAMED, Project, RandomField, UncertainProperty, UncertainRange, Uncertainty,
};
use crate::realizations::usual_uncertainty;

/// An input that explains less of a spread than this is not worth naming.
const LEAST_INFLUENCE: f64 = 0.05;

/// `90%`, `66.6%`, `99.99%`: rounded down, so that it claims no more than was shown.
pub fn percent(share: f64) -> String {
    let steps = if (0.001..=0.999).contains(&share) { 1e3 } else { 1e6 };
    format!("{}%", number_to((share * steps + 1e-6).floor() / steps * 100.0, 6))
}

/// What the realizations come from: the project's own uncertainty, or else the usual ranges.
pub fn uncertainty_used(project: &Project) -> Cow<'_, Uncertainty> {
    let own = &*project.uncertainty;
    if !own.is_empty() {
        return Cow::Borrowed(own);
    }
    Cow::Owned(Uncertainty { count: own.count, seed: own.seed, ..usual_uncertainty(&project.flow) })
}

/// `The realizations are the 100 of prior.csv, which gives 6 parameters.`
pub fn source(project: &Project) -> String {
    let Uncertainty { table, ranges, fields, count: drawn, seed } = &*project.uncertainty;
    if let Some(table) = table {
        let (rows, columns) =
            (number(table.realizations.len() as f64), count(table.parameters.len(), "parameter"));
        return format!("The realizations are the {rows} of {}, which gives {columns}.", table.name);
    }
    let from = match (ranges.len(), fields.len()) {
        (0, 0) => "the usual ranges, since the project states none".to_owned(),
        (ranges, 0) => format!("the project's {}", count(ranges, "range")),
        (0, fields) => format!("the project's {} of conductivity", count(fields, "field")),
        (ranges, fields) => {
            format!("the project's {} and {}", count(ranges, "range"), count(fields, "field"))
        }
    };
    let verb = if *drawn == 1 { "was" } else { "were" };
    format!("{} {verb} drawn, with seed {seed}, from {from}.", count(*drawn, "realization"))
}

/// Each parameter, range and field by name, and how it varies: `0.5 to 2 times the conductivity, in layer 1`.
pub fn assumptions(project: &Project) -> Vec<[String; 2]> {
    let used = uncertainty_used(project);
    if let Some(table) = &used.table {
        let column = |(place, name): (usize, &String)| {
            let values = table.realizations.iter().map(|realization| realization.values[place]);
            let [low, high] =
                [f64::min, f64::max].map(|pick| values.clone().reduce(pick).map_or_else(String::new, number));
            [
                name.clone(),
                if low == high { format!("Always {low}") } else { format!("From {low} to {high}") },
            ]
        };
        return table.parameters.iter().enumerate().map(column).collect();
    }
    let ranges = used.ranges.iter().map(|range| [range.name.clone(), range_words(project, range)]);
    ranges.chain(used.fields.iter().map(|field| [field.name.clone(), field_words(project, field)])).collect()
}

fn range_words(project: &Project, range: &UncertainRange) -> String {
    let (low, high, place) = (number(range.low), range.high, place_words(&range.coverage));
    let (aquifer, mut layers) = (&project.flow.aquifer, 0..project.flow.layers());
    let property = match range.property {
        UncertainProperty::Conductivity if layers.all(|layer| aquifer.takes_transmissivity(layer)) => {
            "transmissivity"
        }
        UncertainProperty::Conductivity => "conductivity",
        UncertainProperty::VerticalConductivity => "vertical conductivity",
        UncertainProperty::Storage => "storage",
        UncertainProperty::Recharge => "recharge",
        UncertainProperty::Conductance => "conductance of boundaries",
        UncertainProperty::BoundaryHead => {
            let high = amount(high, &length_unit(&project.flow));
            return format!("{low} to {high} added to the heads of boundaries{place}, 19 times in 20");
        }
    };
    format!("{low} to {} times the {property}{place}, 19 times in 20", number(high))
}

fn field_words(project: &Project, field: &RandomField) -> String {
    format!(
        "Conductivity{} varies smoothly, within a factor of {} in 19 cells of 20, and is correlated over {}",
        place_words(&field.coverage),
        number(field.factor),
        amount(field.correlation_length, &length_unit(&project.flow))
    )
}

fn place_words(coverage: &Coverage) -> String {
    match coverage {
        Coverage::Everywhere => String::new(),
        Coverage::Layer(layer) => format!(" in layer {}", layer + 1),
        Coverage::Cells(cells) => format!(" in a zone of {}", count(cells.len(), "cell")),
    }
}

/// `All limits hold together in 90 of 100 realizations (90%); 90% was asked for.`
pub fn verdict(assessment: &Assessment) -> String {
    let all = &assessment.realizations;
    let holding = number(all.iter().filter(|realization| realization.holds).count() as f64);
    let subject =
        if assessment.constraints.len() == 1 { "The limit holds" } else { "All limits hold together" };
    let asked = assessment.asked.map_or(String::new(), |asked| format!("; {} was asked for", percent(asked)));
    let (all, share) = (count(all.len(), "realization"), percent(assessment.reliability));
    format!("{subject} in {holding} of {all} ({share}){asked}.")
}

/// `81% to 92.4%`.
pub fn interval(test: &FreshTest) -> String {
    let [low, high] = test.interval;
    format!("{} to {}", percent(low), percent(((high * 1e3 - 1e-6).ceil() / 1e3).min(1.0)))
}

/// How the plan fares in realizations that it was not tuned to; or that it has not been tried in any.
pub fn fresh(assessment: &Assessment) -> Option<String> {
    let Some(test) = &assessment.fresh else {
        let caution = "The plan was tuned to these realizations, so it may hold less often in others.";
        return assessment.asked.map(|_| caution.to_owned());
    };
    if assessment.asked.is_none() && test.reliability == assessment.reliability {
        return Some(format!("With 95% confidence, its reliability is {}.", interval(test)));
    }
    Some(format!(
        "In {}, which it was not tuned to, the plan holds in {}; with 95% confidence, its reliability is {}.",
        count(test.count, "fresh realization"),
        percent(test.reliability),
        interval(test)
    ))
}

/// The constraints that are broken in some realization, the least sure first.
pub fn doubtful(assessment: &Assessment) -> Vec<&ConstraintChance> {
    let mut found: Vec<_> = assessment.constraints.iter().filter(|chance| chance.reliability < 1.0).collect();
    found.sort_by(|a, b| a.reliability.total_cmp(&b.reliability));
    found
}

/// The least, the median and the greatest of a constraint's values.
pub fn spread(chance: &ConstraintChance) -> [Option<f64>; 3] {
    let mut values: Vec<f64> = chance.values.iter().flatten().copied().collect();
    values.sort_by(f64::total_cmp);
    let Some(last) = values.len().checked_sub(1) else { return [None; 3] };
    [values[0], values[last / 2].midpoint(values[last.div_ceil(2)]), values[last]].map(Some)
}

/// `The least sure limit is b-01, which holds in 52%.`
pub fn weakest(assessment: &Assessment) -> Option<String> {
    let chance = *doubtful(assessment).first().filter(|_| assessment.constraints.len() > 1)?;
    Some(format!("The least sure limit is {}, which holds in {}.", chance.name, percent(chance.reliability)))
}

/// The names of the constraints that hold the plan back in a realization.
pub fn binding_in<'a>(assessment: &'a Assessment, realization: &RealizationResult) -> Vec<&'a str> {
    realization.binding.iter().map(|&place| &*assessment.constraints[place].name).collect()
}

/// `Realizations 7 and 42 bind the plan.`
pub fn binding(assessment: &Assessment) -> Option<String> {
    let binding = assessment.realizations.iter().filter(|realization| !realization.binding.is_empty());
    match &binding.map(|realization| &*realization.name).collect::<Vec<_>>()[..] {
        [] => None,
        [only] => Some(format!("Realization {only} binds the plan.")),
        several => Some(format!("Realizations {} bind the plan.", list(several, MOST_NAMED))),
    }
}

/// Names those that could not be simulated or went dry, the fresh ones too.
pub fn failed(assessment: &Assessment) -> Option<String> {
    let own = assessment.realizations.iter().filter(|realization| realization.failure.is_some());
    let own: Vec<_> = own.map(|realization| &*realization.name).collect();
    let fresh: Vec<_> = assessment.fresh.iter().flat_map(|test| &test.failed).map(String::as_str).collect();
    let sentence = |(names, noun): (Vec<&str>, &str)| {
        let verb = if names.len() == 1 { "counts" } else { "count" };
        let (many, named) = (count(names.len(), noun), list(&names, MOST_NAMED));
        (!names.is_empty()).then(|| format!("{many} failed or went dry, and {verb} as not holding: {named}."))
    };
    let sentences: Vec<_> =
        [(own, "realization"), (fresh, "fresh realization")].into_iter().filter_map(sentence).collect();
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// `hk_1 (62%, raises it) and rch_1 (20%, lowers it)`: at most three. None if no input stands out.
pub fn influences(influences: &[Influence]) -> Option<String> {
    let words = |influence: &Influence| {
        let verb = if influence.raises { "raises" } else { "lowers" };
        format!("{} ({:.0}%, {verb} it)", influence.name, 100.0 * influence.share)
    };
    let telling = influences.iter().filter(|influence| influence.share >= LEAST_INFLUENCE);
    let telling: Vec<_> = telling.take(3).map(words).collect();
    (!telling.is_empty()).then(|| list(&telling.iter().map(String::as_str).collect::<Vec<_>>(), 3))
}

/// The first of those for a constraint; empty if there is none.
pub fn greatest_influence(chance: &ConstraintChance) -> String {
    influences(&chance.influences[..chance.influences.len().min(1)]).unwrap_or_default()
}

/// Which inputs matter most to the objective.
pub fn what_matters(assessment: &Assessment) -> Option<String> {
    let inputs = influences(&assessment.influences)?;
    Some(format!("What matters most to the objective, by its share of the spread: {inputs}."))
}

/// All that there is to say in brief, the verdict first.
pub fn sentences(project: &Project, assessment: &Assessment) -> Vec<String> {
    let all = [
        Some(verdict(assessment)),
        fresh(assessment),
        failed(assessment),
        weakest(assessment),
        binding(assessment),
        what_matters(assessment),
        Some(source(project)),
    ];
    all.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_is_never_rounded_up() {
        let shares = [0.0, 0.0004, 0.29, 0.57, 2.0 / 3.0, 0.9, 0.9999, 1.0];
        assert_eq!(shares.map(percent), ["0%", "0.04%", "29%", "57%", "66.6%", "90%", "99.99%", "100%"]);
    }
}
