use std::sync::Arc;

use gwm::lessons::{Answer, Ask, Edit, Handout, Lesson, Mark, Sheet, Step, Verdict, review};
use gwm::manage::Session;
use workbench::teach::{Bookmark, Given, LESSONS, LessonSource, Seat, drafting};

use crate::example;

const HOMEWORK: &str = include_str!("../../../tests/lessons/homework.toml");

#[test]
fn every_lesson_of_the_course_is_listed_by_its_title() {
    for &(id, title, _) in LESSONS {
        assert_eq!(LessonSource::BuiltIn(id.into()).read().unwrap().title, title);
    }
    assert_eq!(
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../lessons")).unwrap().count(),
        LESSONS.len()
    );
}

fn opened(text: &str) -> (Bookmark, Handout) {
    let seat = Seat { lesson: LessonSource::Text(text.into()), student: "Ada".into() };
    let sheet =
        Sheet::new(Arc::new(seat.lesson.read().unwrap()), &seat.student, &mut Session::default()).unwrap();
    (Bookmark::new(seat), sheet.handout())
}

fn give(bookmark: &mut Bookmark, step: usize, verdict: Verdict) {
    let mark = Mark { verdict, points: Some(0.0), remark: String::new(), key: String::new() };
    bookmark.answers.insert(step, Given { answer: Answer::Typed("1".into()), mark: Some(mark) });
}

#[test]
fn an_assignment_may_be_skipped_through_but_for_what_is_answered_once() {
    let (mut bookmark, handout) = opened(HOMEWORK);
    assert_eq!(bookmark.reach(&handout), 2);
    bookmark.step = 2;
    assert_eq!([false, true].map(|is_changed| bookmark.hides_results(&handout, is_changed)), [false, true]);
    give(&mut bookmark, 2, Verdict::Unreadable);
    assert_eq!(bookmark.reach(&handout), 2);
    give(&mut bookmark, 2, Verdict::Wrong);
    bookmark.step = 3;
    assert_eq!((bookmark.reach(&handout), bookmark.hides_results(&handout, false)), (3, true));
    assert!(Bookmark { step: 6, ..bookmark.clone() }.hides_results(&handout, false));
    give(&mut bookmark, 3, Verdict::Wrong);
    assert_eq!((bookmark.reach(&handout), bookmark.hides_results(&handout, false)), (6, false));
    // That it could no longer be changed would tell the student that it is right.
    give(&mut bookmark, 0, Verdict::Right);
    assert!(!bookmark.is_settled(&handout, 0));
}

#[test]
fn a_lesson_waits_for_the_right_answer() {
    let (mut bookmark, handout) = opened(&HOMEWORK.replace("assignment = true", ""));
    give(&mut bookmark, 0, Verdict::Wrong);
    assert_eq!(bookmark.reach(&handout), 0);
    give(&mut bookmark, 0, Verdict::Right);
    assert_eq!(bookmark.reach(&handout), 1);
}

#[test]
fn stored_bookmarks_keep_their_form() {
    let text = r#"{"lesson":{"built_in":"two-wells"},"step":2,"student":"Ada","answers":{"0":{"answer":{"typed":"1"},"mark":{"verdict":"right","points":1.0,"remark":"","key":"1 m"}},"1":{"answer":{"edits":[{"cost":["Q1",4.0]}]},"mark":null}},"is_closed":false}"#;
    assert_eq!(Bookmark::from_text(text).unwrap().to_text(), text);
    assert_eq!(Bookmark::from_text(r#"{"lesson":{"text":"a"},"step":2,"reached":1}"#).unwrap().step, 2);
    assert_eq!(Bookmark::from_text(""), None);
}

#[test]
fn a_draft_keeps_what_was_typed_for_another_kind_of_question_but_its_file_does_not() {
    let project = example("dewater");
    let mut step = Step { task: "?".into(), options: vec!["a".into(), "b".into()], ..Step::default() };
    for ask in [Ask::Choice, Ask::Change, Ask::Prediction, Ask::Number] {
        drafting::set_question(&mut step, Some(ask));
    }
    let mut draft = Lesson { steps: vec![step], ..Lesson::new("T".into()) };
    let numbers = drafting::variable_numbers(&project);
    for edit in [&numbers[0], &numbers[0], numbers.last().unwrap()] {
        drafting::vary(&mut draft, edit.clone());
    }
    let ranges: Vec<_> = draft
        .parameters
        .iter()
        .map(|found| (found.name.as_str(), found.from, found.to, found.step))
        .collect();
    assert_eq!(ranges, [("limit_b-01", 45.0, 55.0, 0.1), ("conductivity", 0.9, 1.1, 0.001)]);
    assert_eq!(drafting::from_text(&drafting::to_text(&draft)).as_ref(), Some(&draft));
    assert_eq!(
        review(&drafting::tidied(&draft).with_model(&project), &mut Session::default()),
        Default::default()
    );
    drafting::stop_varying(&mut draft, 0);
    assert!(matches!(draft.setup[..], [Edit::Conductivity(_)]) && draft.steps[0].options.len() == 2);
}
