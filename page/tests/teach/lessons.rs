use gwm::formats::write_project;
use workbench::editor::Revision;
use workbench::teach::{LESSONS, Lesson};

use crate::{example, solve};

#[test]
fn every_task_starts_undone_and_is_done_by_its_solution_or_answer() {
    for (id, title, _) in LESSONS {
        let lesson = Lesson::built_in(id).unwrap();
        assert_eq!(lesson.title, title);
        let mut project = lesson.project().unwrap();
        let mut solution = solve(&project);
        for step in &lesson.steps {
            let management = &project.management;
            assert!(
                step.select.iter().all(|name| management
                    .find_variable(name)
                    .or(management.find_constraint(name))
                    .is_some())
            );
            assert_eq!(
                step.is_done(&project, &solution, "123.456"),
                step.task.is_none(),
                "{id}: {:?}",
                step.task
            );
            if !step.solution.is_empty() {
                step.solution.iter().for_each(|edit| edit.apply(&mut project.management).unwrap());
                solution = solve(&project);
            }
            let answer = step
                .answer
                .as_ref()
                .map(|reading| workbench::wording::number(reading.of(&project, &solution).unwrap()));
            assert!(step.is_done(&project, &solution, &answer.unwrap_or_default()), "{id}: {:?}", step.task);
        }
    }
}

#[test]
fn a_lesson_may_carry_its_own_project() {
    let model = write_project(&example("dewatermb"));
    let text = format!(
        "version = 1\ntitle = 'Mine'\nproject = '''\n{model}'''\nsetup = [{{ maximum = ['Q1', 900] }}]\n[[step]]\ntext = 'Look.'"
    );
    let project = Lesson::read(&text).unwrap().project().unwrap();
    assert_eq!((project.name.as_str(), project.management.flow_variables[0].maximum), ("Mine", 900.0));
}

#[test]
fn a_fault_in_a_lesson_is_named() {
    let fault = |text: &str| Lesson::read(text).and_then(|lesson| lesson.project()).unwrap_err();
    let start = "version = 1\ntitle = 'T'\nexample = 'dewater'\n";
    assert!(
        fault(&format!("{start}[[step]]\ntext = 'a'\nanswr = 'objective'"))
            .contains("line 6: unknown field `answr`")
    );
    assert!(fault(&format!("{start}setup = [{{ cost = ['Q9', 1] }}]\n[[step]]\ntext = 'a'")).contains("Q9"));
    assert!(fault(&format!("{start}step = []")).contains("no [[step]]"));
    assert!(fault("version = 2").contains("version 2"));
}
