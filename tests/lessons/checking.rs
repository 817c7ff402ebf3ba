use gwm::lessons::{Lesson, review};
use gwm::manage::Session;

use crate::shell::Shell;
use crate::{HOMEWORK, files_in, lesson};

fn faults(text: &str) -> String {
    match Lesson::read(text) {
        Ok(lesson) => {
            review(&lesson, &mut Session::default()).faults.iter().map(|fault| format!("{fault}\n")).collect()
        }
        Err(fault) => fault,
    }
}

#[test]
fn the_course_and_the_lessons_of_version_1_have_no_faults() {
    let paths = [files_in("lessons"), files_in("tests/lessons/version-1")].concat();
    let arguments: Vec<&str> =
        ["lesson", "check"].into_iter().chain(paths.iter().map(String::as_str)).collect();
    let ran = Shell::new().expect(0, &arguments);
    assert_eq!((ran.stdout.matches("no faults").count(), ran.stderr.as_str()), (paths.len(), ""));
    assert_eq!(faults(HOMEWORK), "");
}

#[test]
fn what_was_silent_in_version_1_is_named_in_both_versions() {
    let change = "task = 'Do.'\nchecks = [{ at_most = [{ value = 'Q1' }, 0] }]";
    for version in [1, 2] {
        let ask = |kind: &str| if version == 2 { format!("ask = '{kind}'\n") } else { String::new() };
        for (start, step, expected) in [
            (
                "",
                "show = 'Sensitivty'".into(),
                "step 1: show names \"Sensitivty\", and there is no such view; the nearest is \"Sensitivity\"",
            ),
            (
                "",
                "select = 'q7'".into(),
                "step 1: select names \"q7\", and there is no such variable, limit or sum; the nearest is \"Q7\"",
            ),
            ("setup = [{ remove = ['Q2', 'Q99'] }]", String::new(), "remove names \"Q99\""),
            ("setup = [{ cost = ['Q9', 1] }]", String::new(), "the problem has no cost of Q9"),
            (
                "setup = [{ bound = ['b-01', -5000] }]",
                String::new(),
                "it is infeasible, and should be optimal",
            ),
            ("setup = [{ maximum = ['Q1', -1] }]", String::new(), "step 1: the problem cannot be solved"),
            ("", format!("{}task = 'Do.'", ask("change")), "step 1: the task has no checks"),
            (
                "",
                format!("{}{change}\nsolution = [{{ cost = ['Q1', 1.001] }}]", ask("change")),
                "does not pass the checks",
            ),
            (
                "",
                format!("{}{change}\nsolution = [{{ remove = ['Q11'] }}]", ask("change")),
                "remove names \"Q11\"",
            ),
            (
                "",
                format!("{}{change}\nsolution = [{{ cost = ['Q11', 2] }}]", ask("change")),
                "no cost of Q11",
            ),
            (
                "setup = [{ cost = ['Q1', 9] }]",
                format!("{}{change}\nsolution = [{{ cost = ['Q1', 10] }}]", ask("change")),
                "hold before",
            ),
            (
                "",
                format!("{}task = '?'\nanswer = {{ shadow_price = 'b01' }}", ask("number")),
                "answer names \"b01\"",
            ),
            ("", "answr = 'objective'".into(), "line 7: unknown field `answr`"),
        ] {
            let found =
                faults(&lesson(version, "dewater", &format!("{start}\n[[step]]\ntext = 'a'\n{step}")));
            assert!(found.contains(expected), "version {version}, {start} {step}: {found}");
        }
    }
}

#[test]
fn a_question_that_cannot_be_answered_is_named() {
    for (step, expected) in [
        ("task = '?'", "no \"ask\""),
        ("ask = 'number'\ntask = '?'", "has no answer"),
        ("ask = 'choice'\ntask = '?'\noptions = ['a', 'b']", "no option is marked"),
        ("ask = 'choice'\ntask = '?'\noptions = ['a', 'b']\nright = 0", "count from 1"),
        ("ask = 'plan'\ntask = '?'\ntolerance = 5", "a share"),
        ("ask = 'text'\ntask = 'Is {{levl}} enough?'", "no such parameter"),
        ("ask = 'text'\ntask = '$\\nosuch$'", "cannot be set"),
        ("expect = 'infeasible'", "it is optimal, and should be infeasible"),
        (
            "setup = [{ bound = ['b-01', -5000] }]\nexpect = 'infeasible'\nask = 'number'\ntask = '?'\nanswer = 'objective'",
            "has no value",
        ),
        ("setup = [{ bound = ['b-01', 'deep'] }]", "in step 1, there is no parameter \"deep\""),
        ("[[parameter]]\nname = 'p'\nfrom = 2\nto = 1\nstep = 1", "the parameter p needs"),
    ] {
        let found = faults(&lesson(2, "dewater", &format!("[[step]]\ntext = 'a'\n{step}")));
        assert!(found.contains(expected), "{step}: {found}");
    }
    assert!(faults("version = 4").contains("version 4"));
    assert!(faults(&lesson(1, "dewater", "step = []")).contains("no [[step]]"));
    assert!(
        faults(&lesson(1, "dewater", "[[step]]\ntext = 'a'\nask = 'text'")).contains("unknown field `ask`")
    );
}

#[test]
fn the_command_names_every_faulty_file_and_goes_on() {
    let shell = Shell::new();
    let utf_16: Vec<u8> = "\u{feff}"
        .encode_utf16()
        .chain(HOMEWORK.replace('\n', "\r\n").encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect();
    std::fs::write(shell.path("good.toml"), utf_16).unwrap();
    std::fs::write(shell.path("bad.toml"), lesson(1, "dewater", "[[step]]\ntext = 'a'\nshow = 'Mop'"))
        .unwrap();
    let ran = shell.expect(1, &["lesson", "check", "bad.toml", "none.toml", "good.toml", "--student", "Ada"]);
    assert!(["bad.toml", "Mop", "none.toml"].iter().all(|part| ran.stderr.contains(part)), "{}", ran.stderr);
    assert!(ran.stdout.starts_with("good.toml: no faults in 6 steps\n  step 1: "), "{}", ran.stdout);
    assert!(ran.stdout.contains("  step 2: option 2\n"));
}

#[test]
fn the_manuals_lesson_works() {
    let manual = std::fs::read_to_string(format!("{}/docs/lessons.md", env!("CARGO_MANIFEST_DIR"))).unwrap();
    assert_eq!(faults(manual.split("```toml").nth(1).unwrap().split("```").next().unwrap()), "");
}
