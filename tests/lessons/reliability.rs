//! Lessons about plans in realizations.

use std::sync::Arc;

use gwm::lessons::{Amount, Answer, Edit, Lesson, PropertyWord, Verdict, review};
use gwm::manage::{Session, unobserved};
use gwm::model::Project;
use gwm::realizations::Realizations;

use crate::{lesson, sheet};

const SETUP: &str = "setup = [{ range = ['conductivity', 0.8, 1.25] }, { realizations = 10 }]";
const NUMBER: &str = "[[step]]\ntext = 'T'\nask = 'number'\ntask = 'T'";

fn faults(text: &str) -> String {
    let faults = review(&Lesson::read(text).unwrap(), &mut Session::default()).faults;
    faults.iter().map(|fault| format!("{fault}\n")).collect()
}

/// The percentage of realizations in which `holds`, given whether each limit does. It simulates each on its own.
fn by_simulating(project: &Project, holds: impl Fn(&[bool]) -> bool) -> f64 {
    let plan = Session::default().solve(project, &mut unobserved).unwrap().variables;
    let rates: Vec<f64> = plan.iter().map(|variable| variable.value).collect();
    let realizations = Realizations::new(project).unwrap();
    let held = (0..realizations.count()).filter(|&realization| {
        let project = Project { flow: Arc::new(realizations.model(realization)), ..project.clone() };
        let limits = Session::default().evaluate(&project, &rates, &mut unobserved).unwrap().constraints;
        holds(&limits.iter().map(|limit| limit.value <= limit.bound).collect::<Vec<_>>())
    });
    100.0 * held.count() as f64 / realizations.count() as f64
}

#[test]
fn the_share_that_holds_is_that_of_plain_simulations() {
    let steps = format!("{NUMBER}\nanswer = 'reliability'\n{NUMBER}\nanswer = {{ reliability_of = 'b-07' }}");
    let sheet = sheet(&lesson(3, "dewater", &format!("{SETUP}\n{steps}")), "");
    let project = sheet.problem(0, &[]).unwrap();
    let shares = [
        by_simulating(&project, |limits| !limits.contains(&false)),
        by_simulating(&project, |limits| limits[6]),
    ];
    assert!(0.0 < shares[0] && shares[0] < shares[1], "{shares:?}");
    for (step, share) in shares.into_iter().enumerate() {
        let verdict = |text: String| {
            sheet.mark(step, &Answer::Typed(text), None, &mut Session::default()).unwrap().verdict
        };
        assert_eq!(
            [verdict(format!("{share} %")), verdict(format!("{}", share - 10.0))],
            [Verdict::Right, Verdict::Wrong]
        );
    }
}

#[test]
fn a_student_may_change_the_reliability_but_not_the_ranges() {
    let step = "[[step]]\ntext = 'T'\nask = 'change'\ntask = 'T'\nchecks = [{ at_least = ['reliability', 90] }]\n\
                solution = [{ reliability = 0.9 }]";
    let sheet = sheet(&lesson(3, "dewater", &format!("{SETUP}\n{step}")), "");
    let verdict = |answer: Answer| sheet.mark(0, &answer, None, &mut Session::default()).unwrap().verdict;
    let mut own = sheet.problem(0, &[]).unwrap();
    for (asked, expected) in [(0.9, Verdict::Right), (0.7, Verdict::Wrong)] {
        own.management.reliability = Some(asked);
        let (answer, is_all) = sheet.changes(0, &own).unwrap();
        assert_eq!((is_all, verdict(answer)), (true, expected));
    }
    Arc::make_mut(&mut own.uncertainty).seed = 2;
    assert!(!sheet.changes(0, &own).unwrap().1);
    let kinder = Edit::Range(PropertyWord::Conductivity, Amount::Number(0.5), Amount::Number(0.6));
    assert_eq!(verdict(Answer::Edits(vec![kinder])), Verdict::Wrong);
}

#[test]
fn only_a_lesson_about_reliability_is_of_version_3() {
    let step = format!("{NUMBER}\nanswer = 'objective'");
    for rest in [format!("{SETUP}\n{step}"), format!("{NUMBER}\nanswer = {{ change = 'reliability' }}")] {
        assert!(faults(&lesson(2, "dewater", &rest)).contains("version = 3"), "{rest}");
    }
    let (draft, mut project) = Lesson::read(&lesson(3, "dewater", &step)).unwrap().into_draft().unwrap();
    assert_eq!(draft.with_model(&project).version, 2);
    project.management.reliability = Some(0.8);
    Arc::make_mut(&mut project.uncertainty).count = 10;
    let text = draft.with_model(&project).write().unwrap();
    assert!(text.starts_with("version = 3"), "{text}");
    let posed = sheet(&text, "").problem(0, &[]).unwrap();
    assert_eq!((posed.management.reliability, posed.uncertainty.count), (Some(0.8), 10));
}

#[test]
fn what_cannot_be_drawn_or_marked_is_a_fault() {
    let change = "[[step]]\ntext = 'T'\nask = 'change'\ntask = 'T'\nchecks = [{ status = 'optimal' }]";
    for (rest, cause) in [
        (format!("setup = [{{ reliability = 90 }}]\n{NUMBER}\nanswer = 'objective'"), "a share from 0 to 1"),
        (format!("setup = [{{ realizations = 2.5 }}]\n{NUMBER}\nanswer = 'objective'"), "cannot be 2.5"),
        (
            format!("setup = [{{ range = ['conductivity', -1, 2] }}]\n{NUMBER}\nanswer = 'reliability'"),
            "cannot be solved",
        ),
        (format!("{SETUP}\n{NUMBER}\nanswer = {{ reliability_of = 'b-1' }}"), "the nearest is \"b-01\""),
        (
            format!("{SETUP}\n{change}\nsolution = [{{ field = [2, 500] }}]"),
            "the uncertainty cannot be marked",
        ),
        (
            format!("{SETUP}\n[[step]]\nask = 'plan'\ntask = 'T'\nsetup = [{{ reliability = 0.9 }}]"),
            "set the reliability to 0",
        ),
    ] {
        let found = faults(&lesson(3, "dewater", &rest));
        assert!(found.contains(cause), "{rest}: {found}");
    }
}
