//! The form for one step of an assignment.

use gwm::lessons::{Amount, Ask, Check, Edit, Reading, StatusWord, Step};
use gwm::model::Project;
use leptos::prelude::*;
use workbench::editor::Checked;
use workbench::editor::parse::{self, Domain};
use workbench::teach::drafting::{self, amount, amount_text, edit_title, title};

use super::form::{Form, group, hint, row};
use crate::frame::Drawer;

const QUESTIONS: [(Ask, &str); 6] = [
    (Ask::Number, "A number"),
    (Ask::Choice, "A choice"),
    (Ask::Prediction, "A prediction"),
    (Ask::Plan, "A plan to build"),
    (Ask::Change, "A change to make"),
    (Ask::Text, "Free text"),
];
const VERDICTS: [(StatusWord, &str); 4] = [
    (StatusWord::Infeasible, "Infeasible"),
    (StatusWord::Unbounded, "Unbounded"),
    (StatusWord::Unconfirmed, "Not confirmed"),
    (StatusWord::NotConverged, "Not converged"),
];

fn labels<T>(choices: &[(T, &str)]) -> Vec<String> {
    choices.iter().map(|choice| choice.1.to_owned()).collect()
}

fn label_of<T: PartialEq>(choices: &[(T, &'static str)], chosen: Option<T>) -> Option<&'static str> {
    choices.iter().find(|choice| Some(&choice.0) == chosen.as_ref()).map(|choice| choice.1)
}

pub fn step_form(form: Form, step: &Step, project: &Project) -> Vec<AnyView> {
    let management = &project.management;
    let views: Vec<String> = Drawer::get().titles().into_iter().map(String::from).collect();
    let names: Vec<String> =
        management.variables().chain(management.constraints()).map(|(_, name)| name.into()).collect();
    let mut controls = vec![
        form.lines("Text", step.text.clone(), 3, move |draft, text| form.step_in(draft).text = text.into()),
        hint("*emphasis*, **strong**, lines that start with - for a list, and $h \\le 50$ for a formula."),
        row(vec![
            form.optional("Show", "The map", views.clone(), step.show.as_deref(), move |draft, place| {
                form.step_in(draft).show = place.map(|place| views[place].clone());
            }),
            form.optional("Select", "Nothing", names.clone(), step.select.as_deref(), move |draft, place| {
                form.step_in(draft).select = place.map(|place| names[place].clone());
            }),
            form.optional(
                "Question",
                "None",
                labels(&QUESTIONS),
                label_of(&QUESTIONS, step.ask),
                move |draft, place| {
                    drafting::set_question(form.step_in(draft), place.map(|place| QUESTIONS[place].0));
                },
            ),
        ]),
    ];
    controls.extend(step.ask.map(|ask| question_form(form, step, ask, project)).into_iter().flatten());
    let start = [
        edits_form(form, &step.setup, project, "Change first", |step| &mut step.setup),
        vec![form.optional(
            "The problem is meant to be",
            "Solvable",
            labels(&VERDICTS),
            label_of(&VERDICTS, step.expect),
            move |draft, place| {
                form.step_in(draft).expect = place.map(|place| VERDICTS[place].0);
            },
        )],
    ];
    let is_used = !step.setup.is_empty() || step.expect.is_some();
    let start: Vec<AnyView> = start.into_iter().flatten().collect();
    controls.push(view! { <details open=is_used><summary>"Change the problem as this step starts"</summary>{start}</details> }.into_any());
    controls
}

/// None for an empty field.
fn share(text: &str) -> Checked<Option<f64>> {
    let percent = Some(text.trim().trim_end_matches('%')).filter(|text| !text.is_empty());
    percent.map(|text| parse::number(text, Domain::NotNegative).map(|percent| percent / 100.0)).transpose()
}

fn percent(share: f64) -> String {
    workbench::wording::number_to(100.0 * share, 10)
}

fn question_form(form: Form, step: &Step, ask: Ask, project: &Project) -> Vec<AnyView> {
    let tolerance = |label| {
        form.line(label, step.tolerance.map(percent).unwrap_or_default(), move |draft, text| {
            share(text).map(|share| form.step_in(draft).tolerance = share)
        })
    };
    let solution = |title: &str| {
        group(title.into(), edits_form(form, &step.solution, project, "Change", |step| &mut step.solution))
    };
    let mut controls = vec![form.lines("The question's words", step.task.clone(), 2, move |draft, text| {
        form.step_in(draft).task = text.into()
    })];
    match ask {
        Ask::Number => controls.extend([
            number_form(form, step, project, tolerance("Within, % (1 if empty)")),
            solution("Read the answer after these changes"),
        ]),
        Ask::Prediction => controls.extend([
            solution("What is changed once the student has predicted"),
            number_form(form, step, project, tolerance("Within, % (any, if empty)")),
            options_form(form, step, "Or options in place of a number, one on each line"),
        ]),
        Ask::Choice => controls.push(options_form(form, step, "Options, one on each line")),
        Ask::Plan => controls.extend([
            hint("The student sets the rates by hand, with the optimum hidden, and must meet every limit."),
            row(vec![tolerance("Within, % of the optimum (5 if empty)")]),
        ]),
        Ask::Change => controls.extend([
            solution("Your solution; the student may change the same things"),
            group("It is done when".into(), checks_form(form, step, project)),
        ]),
        Ask::Text => {}
    }
    controls.extend([
        form.lines("Shown after the answer", step.done.clone(), 2, move |draft, text| {
            form.step_in(draft).done = text.into()
        }),
        row(vec![
            form.line("Points", parse::number_text(step.worth()), move |draft, text| {
                parse::number(text, Domain::NotNegative)
                    .map(|points| form.step_in(draft).points = Some(points))
            }),
            form.tick("Hide results until it is answered", step.hide, move |draft, hide| {
                form.step_in(draft).hide = hide
            }),
        ]),
    ]);
    controls
}

/// A list of the project's readings, which has `chosen` whether or not the project still does.
fn reading_list(
    form: Form,
    label: &str,
    chosen: &Reading,
    project: &Project,
    choose: impl Fn(&mut Step, Reading) + 'static,
) -> AnyView {
    let mut readings = drafting::readings(project);
    let place =
        readings.iter().position(|reading| reading.label() == chosen.label()).unwrap_or(readings.len());
    readings.extend((place == readings.len()).then(|| chosen.clone()));
    let titles = readings.iter().map(|reading| title(&reading.label())).collect();
    form.list(label, titles, place, move |draft, place| choose(form.step_in(draft), readings[place].clone()))
}

fn number_form(form: Form, step: &Step, project: &Project, tolerance: AnyView) -> AnyView {
    let (is_change, reading) = match step.answer.clone().unwrap_or(Reading::Objective) {
        Reading::Change(reading) => (true, *reading),
        reading => (false, reading),
    };
    let answer =
        |is_change, reading| Some(if is_change { Reading::Change(Box::new(reading)) } else { reading });
    let mut controls = vec![reading_list(form, "The answer", &reading, project, move |step, reading| {
        step.answer = answer(is_change && !matches!(reading, Reading::Number(_)), reading);
    })];
    let unit = format!(
        "Unit ({} if empty)",
        Some(reading.unit(project)).filter(|unit| !unit.is_empty()).unwrap_or("none".into())
    );
    controls.push(match &reading {
        Reading::Number(value) => form.line("Its value", amount_text(value), move |draft, text| {
            amount(text, &draft.parameters)
                .map(|value| form.step_in(draft).answer = Some(Reading::Number(value)))
        }),
        _ => form.list(
            "Ask for",
            vec!["Its value".into(), "Its change".into()],
            is_change.into(),
            move |draft, place| {
                form.step_in(draft).answer = answer(place == 1, reading.clone());
            },
        ),
    });
    controls.push(tolerance);
    controls.push(form.lines(&unit, step.unit.clone().unwrap_or_default(), 1, move |draft, text| {
        form.step_in(draft).unit = Some(text.trim().to_owned()).filter(|unit| !unit.is_empty());
    }));
    row(controls)
}

fn options_form(form: Form, step: &Step, label: &str) -> AnyView {
    let right = step.right.map(|right| right.to_string()).unwrap_or_default();
    row(vec![
        form.lines(label, step.options.join("\n"), 3, move |draft, text| {
            form.step_in(draft).options =
                text.lines().map(str::trim).filter(|line| !line.is_empty()).map(String::from).collect();
        }),
        form.line("The right one's number", right, move |draft, text| {
            let right = (!text.trim().is_empty()).then(|| parse::number(text, Domain::Count)).transpose();
            right.map(|right| form.step_in(draft).right = right.map(|right| right as usize))
        }),
    ])
}

fn edits_form(
    form: Form,
    edits: &[Edit],
    project: &Project,
    label: &str,
    list: fn(&mut Step) -> &mut Vec<Edit>,
) -> Vec<AnyView> {
    let edit_row = |(index, edit): (usize, &Edit)| {
        let name = edit_title(edit);
        let control = match edit.setting() {
            Some((_, value)) => form.line(&name, amount_text(value), move |draft, text| {
                let value = amount(text, &draft.parameters)?;
                list(form.step_in(draft))[index]
                    .amount_mut()
                    .into_iter()
                    .for_each(|place| *place = value.clone());
                Ok(())
            }),
            None => view! { <p>{name.clone()}</p> }.into_any(),
        };
        row(vec![
            control,
            form.button("Remove", format!("Remove: {name}"), move |draft| {
                _ = list(form.step_in(draft)).remove(index)
            }),
        ])
    };
    let possible = drafting::edits(project);
    let add = form.optional(
        label,
        "Choose…",
        possible.iter().map(edit_title).collect(),
        None,
        move |draft, place| {
            list(form.step_in(draft)).extend(place.map(|place| possible[place].clone()));
        },
    );
    edits.iter().enumerate().map(edit_row).chain([row(vec![add])]).collect()
}

fn checks_form(form: Form, step: &Step, project: &Project) -> Vec<AnyView> {
    let check_row = |(index, check): (usize, &Check)| {
        let mut controls = Vec::from_iter(check.reading().map(|reading| {
            reading_list(form, "This number", reading, project, move |step, new| {
                if let Check::AtLeast(reading, _) | Check::AtMost(reading, _) | Check::Matches(reading, _) =
                    &mut step.checks[index]
                {
                    *reading = new;
                }
            })
        }));
        let bound = |label, value: &Amount| {
            form.line(label, amount_text(value), move |draft, text| {
                let new = amount(text, &draft.parameters)?;
                if let Check::AtLeast(_, value) | Check::AtMost(_, value) =
                    &mut form.step_in(draft).checks[index]
                {
                    *value = new;
                }
                Ok(())
            })
        };
        controls.push(match check {
            Check::AtLeast(_, least) => bound("Is at least", least),
            Check::AtMost(_, most) => bound("Is at most", most),
            Check::Matches(_, within) => {
                form.line("Is within, % of your solution's", percent(*within), move |draft, text| {
                    if let Check::Matches(_, within) = &mut form.step_in(draft).checks[index] {
                        *within = share(text)?.ok_or("A number is needed.")?;
                    }
                    Ok(())
                })
            }
            Check::Status(word) => {
                view! { <p>{format!("The verdict is {}", workbench::wording::status(word.meaning()))}</p> }
                    .into_any()
            }
            Check::Method(word) => view! { <p>{edit_title(&Edit::Method(*word))}</p> }.into_any(),
        });
        controls.push(form.button("Remove", format!("Remove check {}", index + 1), move |draft| {
            _ = form.step_in(draft).checks.remove(index)
        }));
        row(controls)
    };
    let kinds = [
        (Check::Matches(Reading::Objective, 0.01), "A number is near my solution's"),
        (Check::AtLeast(Reading::Objective, Amount::Number(0.0)), "A number is at least…"),
        (Check::AtMost(Reading::Objective, Amount::Number(0.0)), "A number is at most…"),
        (Check::Status(StatusWord::Optimal), "The verdict is Optimal"),
        (Check::Status(StatusWord::Infeasible), "The verdict is Infeasible"),
    ];
    let add = form.optional("Add a check", "Choose…", labels(&kinds), None, move |draft, place| {
        form.step_in(draft).checks.extend(place.map(|place| kinds[place].0.clone()));
    });
    step.checks.iter().enumerate().map(check_row).chain([row(vec![add])]).collect()
}
