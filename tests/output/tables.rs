//! Results as CSV and as a workbook.

use std::io::{Cursor, Read};

use gwm::examples::Example;
use gwm::manage::{Session, Solution, unobserved};
use gwm::model::Project;
use gwm::reports::tables::{Kind, Value, table, workbook};

fn solved(id: &str, change: impl FnOnce(&mut Project)) -> (Project, Solution) {
    let mut project = Example::find(id).unwrap().project();
    change(&mut project);
    let solution = Session::default().solve(&project, &mut unobserved).unwrap();
    (project, solution)
}

#[test]
fn the_plan_holds_each_rate_in_full_with_its_place() {
    let (project, solution) = solved("dewater", |_| {});
    let text = table(Kind::Plan, &project, &solution).csv();
    let lines: Vec<_> = text.lines().collect();
    assert_eq!(lines[0], "name,kind,value,unit,minimum,maximum,layer,row,column,segment,reach,periods");
    assert_eq!(lines[1], format!("Q1,withdrawal,{},ft³/d,0,20000,1,7,14,,,1", solution.variables[0].value));
    assert_eq!(lines.len(), 8);
}

#[test]
fn the_costs_add_up_to_the_objective_and_a_stream_limit_has_its_reach() {
    let (project, solution) = solved("supply", |_| {});
    let costs = table(Kind::Costs, &project, &solution).rows;
    let total: f64 =
        costs.iter().map(|row| if let Value::Number(cost) = row[3] { cost } else { f64::NAN }).sum();
    assert!((total - solution.objective.unwrap()).abs() < 1e-6, "{total}");
    let limits = table(Kind::Limits, &project, &solution).rows;
    assert_eq!(limits[0][1], "depletion".into());
    assert!(limits[0][7..].iter().all(|value| matches!(value, Value::Number(_))), "{:?}", limits[0]);
}

#[test]
fn a_name_that_looks_like_a_formula_stays_text() {
    let (project, solution) =
        solved("dewater", |project| project.management.flow_variables[0].name = "=1+\"a\",b".into());
    let text = table(Kind::Plan, &project, &solution).csv();
    assert!(text.lines().nth(1).unwrap().starts_with("\"'=1+\"\"a\"\",b\",withdrawal"), "{text}");

    let mut book = zip::ZipArchive::new(Cursor::new(workbook(&project, &solution).unwrap())).unwrap();
    let mut part = |name: &str| {
        let mut text = String::new();
        book.by_name(name).unwrap().read_to_string(&mut text).unwrap();
        text
    };
    assert!(
        Kind::ALL.iter().all(|kind| part("xl/workbook.xml").contains(&format!("name=\"{}\"", kind.title())))
    );
    assert!(part("xl/sharedStrings.xml").contains("=1+"));
    let plan = part("xl/worksheets/sheet2.xml");
    assert!(!plan.contains("<f>") && plan.contains(&format!("<v>{}</v>", solution.variables[0].value)));
}
