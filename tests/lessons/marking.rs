use gwm::lessons::{Amount, Answer, Edit, Mark, Sheet, Verdict};
use gwm::manage::{Session, unobserved};

use crate::{HOMEWORK, lesson, sheet};

fn mark(sheet: &Sheet, step: usize, answer: Answer) -> Mark {
    sheet.mark(step, &answer, None, &mut Session::default()).unwrap()
}

fn typed(text: impl ToString) -> Answer {
    Answer::Typed(text.to_string())
}

#[test]
fn a_number_is_right_within_its_tolerance_of_the_students_own_optimum() {
    let sheet = sheet(HOMEWORK, "Ada");
    let best = Session::default()
        .solve(&sheet.problem(0, &[]).unwrap(), &mut unobserved)
        .unwrap()
        .objective
        .unwrap();
    let points = |answer| mark(&sheet, 0, answer).points;
    assert_eq!(points(typed(best * 1.00009)), Some(2.0));
    assert_eq!(points(typed(format!("{} m³", best * 0.3048_f64.powi(3)))), Some(2.0));
    assert_eq!(points(typed(best * 1.00011)), Some(0.0));
    assert_eq!(mark(&sheet, 0, typed(-best)).remark, "Mind the sign.");
    for answer in [typed("lots"), typed(format!("{best} ft")), Answer::Chosen(1)] {
        assert_eq!(mark(&sheet, 0, answer).verdict, Verdict::Unreadable);
    }
    assert_eq!(mark(&crate::sheet(HOMEWORK, "Bo"), 0, typed(best)).verdict, Verdict::Wrong);
}

#[test]
fn choices_predictions_and_free_text() {
    let homework = sheet(HOMEWORK, "Ada");
    assert_eq!(
        [0, 1, 2, 4].map(|option| mark(&homework, 1, Answer::Chosen(option)).points),
        [0.0, 0.0, 1.0, 0.0].map(Some)
    );
    assert_eq!(mark(&homework, 2, typed(1e6)).points, Some(0.0));
    assert_eq!(
        mark(&sheet(&HOMEWORK.replace("tolerance = 0.5", ""), "Ada"), 2, typed(1e6)).points,
        Some(1.0)
    );
    assert_eq!([typed("Since."), typed(" ")].map(|text| mark(&homework, 5, text).points), [None, Some(0.0)]);
}

#[test]
fn a_plan_must_meet_every_limit_and_be_near_the_best() {
    let sheet = sheet(HOMEWORK, "Ada");
    let Some(Answer::Rates(best)) = sheet.model_answer(3, &mut Session::default()).unwrap() else { panic!() };
    let scaled = |factor: f64| {
        mark(
            &sheet,
            3,
            Answer::Rates(best.iter().map(|(name, rate)| (name.clone(), rate * factor)).collect()),
        )
    };
    assert_eq!([1.0, 1.04].map(|factor| scaled(factor).verdict), [Verdict::Right; 2]);
    assert!(scaled(1.06).remark.contains("not within 5%"));
    assert!(scaled(0.99).remark.contains("does not meet"));
    assert_eq!(scaled(-1.0).points, Some(0.0));
}

#[test]
fn only_the_changes_that_a_step_is_about_count() {
    let sheet = sheet(HOMEWORK, "Ada");
    let verdict = |edit| mark(&sheet, 4, Answer::Edits(vec![edit])).verdict;
    assert_eq!(verdict(Edit::Cost("Q1".into(), Amount::Number(50.0))), Verdict::Right);
    assert_eq!(verdict(Edit::Cost("Q1".into(), Amount::Number(1.001))), Verdict::Wrong);
    assert_eq!(verdict(Edit::Maximum("Q1".into(), Amount::Number(0.0))), Verdict::Wrong);
    assert_eq!(
        verdict(Edit::Remove((1..=10).map(|limit| format!("b-{limit:02}")).collect())),
        Verdict::Wrong
    );

    let mut own = sheet.problem(4, &[]).unwrap();
    own.management.flow_variables[0].cost = 7.0;
    let counted = Answer::Edits(vec![Edit::Cost("Q1".into(), Amount::Number(7.0))]);
    assert_eq!(sheet.changes(4, &own).unwrap(), (counted.clone(), true));
    own.management.limits.pop();
    assert_eq!(sheet.changes(4, &own).unwrap(), (counted, false));
}

#[test]
fn version_1_reads_the_students_own_problem_and_takes_units() {
    let session = &mut Session::default();
    let two_wells = sheet(include_str!("version-1/two-wells.toml"), "");
    let mut own = two_wells.problem(0, &[]).unwrap();
    assert_eq!(
        two_wells.mark(1, &typed("2,222 ft³/d"), Some(&own), session).unwrap().verdict,
        Verdict::Right
    );
    own.management.flow_variables[0].cost = 4.0;
    assert_eq!(two_wells.mark(1, &typed(0), Some(&own), session).unwrap().verdict, Verdict::Right);
    assert_eq!(
        two_wells.mark(2, &Answer::Edits(Vec::new()), Some(&own), session).unwrap().verdict,
        Verdict::Right
    );

    let seawater = sheet(include_str!("version-1/nonlinearity.toml"), "");
    let own = seawater.problem(0, &[]).unwrap();
    assert_eq!(seawater.mark(0, &typed("14,124 ft³"), Some(&own), session).unwrap().verdict, Verdict::Right);
    assert_eq!(
        sheet(&lesson(1, "dewater", "[[step]]\ntext = '*a* <b>'"), "").handout().steps[0].text,
        "<p>*a* &lt;b&gt;</p>"
    );
}

#[test]
fn a_removed_well_takes_its_binary_variable_with_it() {
    let project = sheet(&lesson(1, "dewatermb", "setup = [{ remove = ['Q1'] }]\n[[step]]\ntext = 'a'"), "")
        .problem(0, &[])
        .unwrap();
    let problem = &project.management;
    assert_eq!(
        (problem.flow_variables.len(), problem.binary_variables.len(), problem.sums[0].terms.len()),
        (6, 6, 6)
    );
    assert!(Session::default().solve(&project, &mut unobserved).unwrap().objective.is_some());
}
