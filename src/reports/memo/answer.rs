//! The verdict, and how far it can be relied on.

use super::html::{Document, Tone};
use super::phrases::{MOST_ROWS, agreeing, capitalized, names};
use super::question::aim;
use crate::manage::ensemble::Assessment;
use crate::manage::{Status, percentage};
use crate::model::{Direction, Goal, MethodKind};
use crate::reports::study::Standing;
use crate::reports::wording::Unit;
use crate::reports::wording::count;
use crate::reports::{Study, reliability};

pub fn write(document: &mut Document, study: &Study) {
    let solution = study.solution;
    let is_local = solution.conflict.as_ref().is_some_and(|conflict| conflict.is_local);
    let is_faulty = !named(study, Standing::Broken).is_empty() || !solution.broken_bounds.is_empty();
    let (tone, headline) = match solution.status {
        Status::Optimal => (Tone::Sound, pumping(study, true)),
        Status::Unconfirmed => {
            (Tone::Failed, "The plan below failed its check, and should not be used.".into())
        }
        Status::Infeasible if is_local => (Tone::Failed, "No plan was found that meets every limit.".into()),
        Status::Infeasible => (Tone::Failed, "No plan meets every limit.".into()),
        Status::Unbounded => (Tone::Failed, "No best plan was found: nothing limits the objective.".into()),
        Status::NotConverged | Status::Cancelled if study.has_plan() => {
            let tone = if is_faulty { Tone::Failed } else { Tone::Doubtful };
            (tone, "The search was not finished. The plan below is not shown to be the best.".into())
        }
        Status::NotConverged | Status::Cancelled => {
            (Tone::Failed, "The search was not finished, and gave no plan.".into())
        }
        Status::Evaluated if solution.variables.is_empty() => {
            (Tone::Doubtful, "The model was only simulated.".into())
        }
        Status::Evaluated if is_faulty => {
            (Tone::Failed, "These rates were only simulated, and do not meet every limit.".into())
        }
        Status::Evaluated => (Tone::Doubtful, "These rates were only simulated, and not optimized.".into()),
        Status::Formulated => (Tone::Doubtful, "The problem was set up, but not solved.".into()),
    };
    let mut sentences = Vec::new();
    if solution.conflict.is_some() {
        sentences.extend(conflict(study));
    } else if !matches!(solution.status, Status::Evaluated) {
        sentences.extend(solution.message.clone());
    }
    if !solution.variables.is_empty() {
        sentences.extend((solution.status != Status::Optimal).then(|| pumping(study, false)));
        sentences.extend(objective(study));
        sentences.extend(check(study));
        sentences.extend(solution.broken_bounds.iter().take(2).cloned());
    }
    if solution.status == Status::Optimal {
        sentences.extend(binding(study));
        sentences.extend(reservation(study).map(String::from));
    }
    sentences.extend(assurance(study));
    let is_frail = solution.assessment.as_deref().is_some_and(is_frail);
    let tone = if tone == Tone::Sound && is_frail { Tone::Doubtful } else { tone };
    match solution.warnings.len() {
        0 => {}
        1 => sentences.push("Read the warning below.".into()),
        several => sentences.push(format!("Read the {} below.", count(several, "warning"))),
    }
    document.section("The answer");
    document.verdict(tone, &headline, &sentences);
}

/// How often the plan holds in the realizations, or was to.
fn assurance(study: &Study) -> Vec<String> {
    let Some(assessment) = &study.solution.assessment else {
        let asked = study.project.management.reliability.map(reliability::percent);
        return Vec::from_iter(
            asked.map(|asked| format!("The limits were to hold together in {asked} of the realizations.")),
        );
    };
    let lead =
        (!study.is_tuned()).then(|| "The plan was then tested in varied versions of the model.".to_owned());
    [lead, Some(reliability::verdict(assessment)), reliability::fresh(assessment)]
        .into_iter()
        .flatten()
        .collect()
}

/// Whether the plan is shown to hold less often than nine times in ten, and than was asked.
fn is_frail(assessment: &Assessment) -> bool {
    let at_best = assessment.fresh.as_ref().map_or(assessment.reliability, |test| test.interval[1]);
    at_best < assessment.asked.unwrap_or(1.0).min(0.9) - 1e-9
}

pub fn write_warnings(document: &mut Document, study: &Study) {
    let warnings = &study.solution.warnings;
    document.section("Warnings");
    let sentence = |warning: &String| format!("{}.", capitalized(warning.trim_end_matches('.')));
    document.list(&warnings.iter().take(MOST_ROWS).map(sentence).collect::<Vec<_>>());
    match warnings.len() {
        0 => document.paragraph("The solver gave no warning."),
        all if all > MOST_ROWS => document.note(&format!("The GWM report lists {} more.", all - MOST_ROWS)),
        _ => {}
    }
}

/// The limits and sums of that standing.
fn named<'a>(study: &Study<'a>, standing: Standing) -> Vec<&'a str> {
    let results = study.solution.constraints.iter();
    results.filter(|result| Standing::of(result) == standing).map(|result| &*result.name).collect()
}

/// `Pump 4 of the 7 wells, at 2,866 ft³/d in all.`, as advice or as a plain account.
fn pumping(study: &Study, is_advice: bool) -> String {
    let total = |direction| {
        let wells = || study.wells.iter().filter(move |well| well.direction == direction && well.is_used());
        let periods = 0..study.project.flow.periods.len();
        let totals: Vec<f64> = periods.map(|period| wells().map(|well| well.rates[period]).sum()).collect();
        let highest = totals.iter().copied().fold(0.0, f64::max);
        let is_steady = totals.iter().all(|&total| total >= highest * (1.0 - 1e-6));
        let rate = Unit::rate(study.project).amount(highest);
        (wells().count(), if is_steady { rate } else { format!("up to {rate}") })
    };
    let candidates = study.wells.iter().filter(|well| well.is_available()).count();
    let [pump, withdraw, inject] = if is_advice {
        ["Pump", "Withdraw", "inject"]
    } else {
        ["The plan pumps", "The plan withdraws", "injects"]
    };
    match [Direction::Withdrawal, Direction::Injection].map(total) {
        [(0, _), (0, _)] => "No well is pumped.".into(),
        [(used, rate), (0, _)] => match (used, candidates) {
            (1, 1) => format!("{pump} the well at {rate}."),
            (1, _) => format!("{pump} 1 of the {}, at {rate}.", count(candidates, "well")),
            (2, 2) => format!("{pump} both wells, at {rate} in all."),
            _ if used == candidates => format!("{pump} all {}, at {rate} in all.", count(used, "well")),
            _ => format!("{pump} {used} of the {}, at {rate} in all.", count(candidates, "well")),
        },
        [(0, _), (used, rate)] => {
            let verb = if is_advice { "Inject" } else { "The plan injects" };
            format!("{verb} {rate} through {}.", count(used, "well"))
        }
        [(taking, taken), (giving, given)] => format!(
            "{withdraw} {taken} from {}, and {inject} {given} through {}.",
            count(taking, "well"),
            count(giving, "well")
        ),
    }
}

fn is_proved(study: &Study) -> bool {
    let management = &study.project.management;
    let is_exact = management.pays_for_energy() || management.method.saved_response.is_none();
    study.project.is_linear() && is_exact && !study.solution.may_have_other_optima
}

fn objective(study: &Study) -> Option<String> {
    let (project, solution) = (study.project, study.solution);
    let value = Unit::objective(project).amount(solution.objective.filter(|value| value.is_finite())?);
    let best = if project.management.objective.goal == Goal::Minimize { "least" } else { "greatest" };
    let claim = match solution.gap().filter(|&gap| gap > 1e-9) {
        _ if solution.status != Status::Optimal => String::new(),
        _ if !is_proved(study) => format!(", the {best} that was found"),
        Some(gap) => format!(", within {} of the {best} possible", percentage(gap)),
        None if study.is_tuned() => format!(", the {best} that the limits allow at this reliability"),
        None => format!(", the {best} that the limits allow"),
    };
    Some(format!("The {} is {value}{claim}.", aim(project)))
}

/// What the plan's own simulation showed.
pub fn check(study: &Study) -> Option<String> {
    let (all, broken) = (study.solution.constraints.len(), named(study, Standing::Broken));
    Some(match all {
        _ if study.simulation.is_none() => "The plan was not confirmed by a simulation.".into(),
        0 => return None,
        1 if !broken.is_empty() => "In a simulation of the plan, the limit is broken.".into(),
        _ if !broken.is_empty() => format!(
            "A simulation of the plan breaks {} of the {}: {}.",
            broken.len(),
            count(all, "limit"),
            names(broken)
        ),
        _ if !named(study, Standing::Unchecked).is_empty() => {
            format!("A simulation of the plan could not check {}.", names(named(study, Standing::Unchecked)))
        }
        _ if study.is_tuned() => "The plan was tried in every realization.".into(),
        1 => "A simulation of the plan confirms that the limit is met.".into(),
        2 => "A simulation of the plan confirms that both limits are met.".into(),
        _ => format!("A simulation of the plan confirms that all {} are met.", count(all, "limit")),
    })
}

fn binding(study: &Study) -> Option<String> {
    let binding = named(study, Standing::Binding);
    let reached = binding.len();
    Some(match (reached, study.solution.constraints.len()) {
        (0, _) => return None,
        _ if study.is_tuned() => {
            let which = if reached > 5 { count(reached, "limit") } else { names(binding) };
            format!("In some of them {which} {}, with nothing to spare.", agreeing(reached, "binds", "bind"))
        }
        (1, 1) => "It binds: there is nothing to spare.".into(),
        _ => {
            let which = if reached > 5 { reached.to_string() } else { names(binding) };
            format!("Of these, {which} {}, with nothing to spare.", agreeing(reached, "binds", "bind"))
        }
    })
}

/// Why an optimum may not be the best of all.
fn reservation(study: &Study) -> Option<&'static str> {
    let project = study.project;
    let is_sequential = project.method_kind() == MethodKind::Sequential;
    if project.management.method.saved_response.is_some()
        && !is_sequential
        && !project.management.pays_for_energy()
    {
        return Some("It was chosen by saved responses, and is the best only if those are this model's.");
    }
    // Where the cost of energy alone may have other optima, the solve warns of that.
    (!project.is_linear()).then_some(match is_sequential {
        true => {
            "The problem is not linear, so this optimum is local: a quite different plan might do better."
        }
        false => "The problem is not linear but was solved as if it were, so a better plan may exist.",
    })
}

fn conflict(study: &Study) -> Vec<String> {
    let Some(conflict) = &study.solution.conflict else { return Vec::new() };
    let members = names(conflict.constraints.iter().map(|named| &*named.name));
    let maximums = names(conflict.maximums.iter().map(|named| &*named.name));
    let sentences = [
        (conflict.constraints.len() == 1).then(|| format!("The limit {members} cannot be met.")),
        (conflict.constraints.len() > 1).then(|| format!("The limits {members} cannot hold together.")),
        (!maximums.is_empty()).then(|| format!("Part of the cause is the maximum of {maximums}.")),
        conflict.is_locked.then(|| "Only locked limits are at fault, so no change to the others would help.".into()),
        conflict.binary_choices.then(|| "A plan would exist if sites could be built in part.".into()),
        conflict.is_local.then(|| {
            "This verdict is local: the aquifer is not linear, so a plan may exist far from those that were tried."
                .into()
        }),
        (!conflict.relaxation.is_empty()).then(|| "A change that would allow a plan is given below.".into()),
    ];
    sentences.into_iter().flatten().collect()
}
