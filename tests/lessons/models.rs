use std::sync::Arc;

use gwm::examples::{EXAMPLES, Example};
use gwm::formats::{pack, write_project};
use gwm::lessons::{Lesson, Step};
use gwm::model::{Field, Project};

use crate::{HOMEWORK, sheet};

/// The lesson's file, after a check that it holds all of `project`.
fn written(project: &Project) -> String {
    let draft = Lesson {
        steps: vec![Step { text: "a \"b\" '''\n\\c".into(), ..Step::default() }],
        ..Lesson::new("T".into())
    };
    let text = draft.with_model(project).write().unwrap();
    let opened = sheet(&text, "").problem(0, &[]).unwrap();
    assert_eq!((&opened.management, &opened.flow), (&project.management, &project.flow));
    let (again, model) = Lesson::read(&text).unwrap().into_draft().unwrap();
    assert_eq!((again, model), (draft, opened));
    text
}

#[test]
fn a_lesson_on_an_example_holds_only_its_differences() {
    for example in EXAMPLES {
        let mut project = example.project();
        project.management.limits[0].bound += 0.1;
        project.management.flow_variables[0].cost = 3.0;
        let text = written(&project);
        assert!(text.contains(example.id) && !text.contains("differences") && text.len() < 300, "{text}");

        let mut added = project.management.flow_variables[0].clone();
        added.name = "New".into();
        project.management.flow_variables.push(added);
        Arc::make_mut(&mut project.flow).aquifer.layers[0].horizontal = Field::Uniform(12.5);
        let text = written(&project);
        assert!(text.contains("differences") && pack(&text).unwrap().len() < 700, "{text}");
    }
}

#[test]
fn a_lesson_on_another_model_holds_it_whole() {
    let project = gwm::formats::read_project(include_str!("../decks/version-1/farm.gwm.json")).unwrap();
    assert!(written(&project).contains("gwm-project"));
}

#[test]
fn a_lesson_is_written_as_it_was_read() {
    let lesson = Lesson::read(HOMEWORK).unwrap();
    assert_eq!(Lesson::read(&lesson.write().unwrap()).unwrap(), lesson);
}

/// Teachers' lessons are stored as differences from these, so a changed example would change their problems.
#[test]
fn the_examples_never_change() {
    let digest = |id: &str| {
        let project = Project { description: String::new(), ..Example::find(id).unwrap().project() };
        let document: serde_json::Value = serde_json::from_str(&write_project(&project)).unwrap();
        let mut sum = flate2::Crc::new();
        sum.update(document.to_string().as_bytes());
        sum.sum()
    };
    let found: Vec<_> = EXAMPLES.iter().map(|example| (example.id, digest(example.id))).collect();
    assert_eq!(
        found,
        [
            ("dewater", 1553713126),
            ("dewatermb", 895347881),
            ("seawater", 4006341740),
            ("supply", 655065379),
            ("plume", 979350571),
            ("wetland", 3131329050),
            ("drought", 2302248626),
            ("commons", 3996314479)
        ]
    );
}
