use std::collections::HashSet;

use gwm::lessons::{Lesson, review};
use gwm::manage::{Session, Status, unobserved};

use crate::{HOMEWORK, lesson, sheet};

fn numbers(student: &str) -> (f64, f64) {
    let problem = sheet(HOMEWORK, student).problem(0, &[]).unwrap().management;
    (problem.limits[0].bound, problem.flow_variables[6].maximum)
}

/// Hand-ins of every release are marked by these draws. They are the first 8 bytes of the SHA-256 of
/// "ada lovelace\nlevel\n0" and "ada lovelace\npump\n0", each modulo 41, as Python's hashlib gives them.
#[test]
fn a_name_always_draws_the_same_numbers_however_it_is_typed() {
    for spelling in ["Ada Lovelace", " ada  LOVELACE ", "Ａda\u{a0}Lovelace"] {
        assert_eq!(numbers(spelling), (49.6, 730.0));
    }
    assert_eq!(numbers("Jose\u{301}"), numbers("José"));
    let text = sheet(HOMEWORK, "Ada Lovelace").handout().steps[0].text.clone();
    assert!(text.contains("<strong>49.6 ft</strong>") && text.contains("<mn>730</mn>"), "{text}");
}

#[test]
fn students_get_different_numbers() {
    let drawn: HashSet<String> =
        (0..20).map(|student| format!("{:?}", numbers(&format!("s{student}")))).collect();
    assert!(drawn.len() >= 19, "{drawn:?}");
}

fn with_pumps(from: u32, to: u32) -> String {
    let setup: Vec<String> = (1..=7).map(|well| format!("{{ maximum = ['Q{well}', 'pump'] }}")).collect();
    let parameter = format!("[[parameter]]\nname = 'pump'\nfrom = {from}\nto = {to}\nstep = 1");
    lesson(2, "dewater", &format!("setup = [{}]\n{parameter}\n[[step]]\ntext = 'a'", setup.join(", ")))
}

#[test]
fn a_draw_that_cannot_be_solved_is_drawn_again() {
    let solves = |text: &str, student: &str| {
        let problem = sheet(text, student).problem(0, &[]).unwrap();
        Session::default().solve(&problem, &mut unobserved).unwrap().status == Status::Optimal
    };
    assert!(!solves(&with_pumps(400, 400), "any"));
    assert!((0..30).all(|student| solves(&with_pumps(0, 1400), &student.to_string())));
}

#[test]
fn too_few_different_problems_are_warned_of() {
    let review = review(&Lesson::read(&with_pumps(1000, 1002)).unwrap(), &mut Session::default());
    assert_eq!(
        (review.faults.len(), review.warnings[0].to_string().as_str()),
        (0, "20 students get only 3 different sets of numbers")
    );
}
