//! The memo says what was shown, and no more.

use std::sync::Arc;

use gwm::examples::EXAMPLES;
use gwm::manage::{Session, Solution, Status, unobserved};
use gwm::model::*;
use gwm::reports::memo;

use crate::sites::{self, placed, studied};
use crate::{example, solve};

fn html(project: &Project, solution: &Solution) -> String {
    studied(project, solution, memo)
}

/// What a reader sees, with a space for each tag.
fn text_of(html: &str) -> String {
    let body = html.split_once("<body>").unwrap().1;
    let text: Vec<&str> =
        body.split('<').map(|part| part.split_once('>').map_or("", |(_, text)| text)).collect();
    let text = text.join(" ").split_whitespace().collect::<Vec<_>>().join(" ");
    text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
}

fn read(project: &Project) -> String {
    text_of(&html(project, &solve(project)))
}

#[track_caller]
fn assert_says(text: &str, said: &[&str], unsaid: &[&str]) {
    said.iter().for_each(|words| assert!(text.contains(words), "no {words:?} in:\n{text}"));
    unsaid.iter().for_each(|words| assert!(!text.contains(words), "{words:?} in:\n{text}"));
}

#[test]
fn dewater_has_the_published_plan_and_prices() {
    let said = [
        "7 candidate wells be pumped for the least volume pumped",
        "Head must be at most 50 ft (10 limits).",
        "Pump 4 of the 7 wells, at 2,866 ft³/d in all.",
        "The volume pumped is 2,865,655 ft³, the least that the limits allow.",
        "confirms that all 10 limits are met",
        "Q1 1,350 1,350 1,077.4 20,000",
        "3 wells are not used: Q3, Q5 and Q6.",
        "Raising it saves 27,273 ft³ per ft, from 49.48 ft to 53.23 ft.",
        "constant-head boundaries (100%)",
        "has not been placed on the earth",
        "20 rows by 30 columns",
    ];
    assert_says(&read(&example("dewater")), &said, &["local"]);
}

#[test]
fn every_example_and_kind_of_grid_reads_without_a_gap() {
    let examples = EXAMPLES.iter().map(|example| example.project());
    for project in examples.chain([sites::uneven(), sites::triangles(), sites::refined()]) {
        let html = html(&project, &solve(&project));
        assert!(!html.contains("NaN") && !html.contains("inf "), "{}", project.name);
        let headings = [
            "The question",
            "The answer",
            "Figure 1.",
            "Legend",
            "The plan",
            "The water budget",
            "Assumptions",
        ];
        assert_says(&text_of(&html), &headings, &[" 1 wells", " 1 limits", "..", " ,", "-0 "]);
    }
}

#[test]
fn a_well_with_a_schedule_is_one_well_with_dates_and_the_chosen_unit() {
    let mut project = example("supply");
    project.management.start_date = Date::parse("2027-01-01");
    project.management.rate_unit = RateUnit::GallonsPerMinute;
    let said =
        ["4 candidate wells", "Schedule, in gpm", "1 Jan 2027", "The net benefit is $53,022", "per gpm"];
    assert_says(&read(&project), &said, &["ft³/d"]);
}

#[test]
fn an_optimum_of_a_nonlinear_aquifer_is_called_local() {
    let said = ["the greatest that was found", "this optimum is local", "only for small changes"];
    assert_says(&read(&example("seawater")), &said, &["that the limits allow"]);
}

#[test]
fn a_plan_that_fails_its_check_is_not_advised_or_priced() {
    let mut project = example("seawater");
    project.management.method.kind = MethodKind::Linear;
    let solution = solve(&project);
    assert_eq!(solution.status, Status::Unconfirmed);
    let said = ["should not be used", "A simulation of the plan breaks", "Broken limits"];
    assert_says(&text_of(&html(&project, &solution)), &said, &["confirms", "Raising it", "under the plan"]);
}

#[test]
fn an_infeasible_problem_has_its_conflict_and_no_plan() {
    let mut project = example("dewater");
    project.management.flow_variables.iter_mut().for_each(|well| well.maximum = 10.0);
    let said =
        ["No plan meets every limit.", "Head with no managed pumping", "Limit in conflict", "Raise b-"];
    assert_says(&read(&project), &said, &["The plan", "confirms", "Drawdown", "local"]);
}

#[test]
fn rates_that_were_only_simulated_are_not_called_best() {
    let project = example("dewater");
    let simulated = |rate: f64| {
        text_of(&html(&project, &Session::default().evaluate(&project, &[rate; 7], &mut unobserved).unwrap()))
    };
    let unsaid = ["that the limits allow", "Raising it", "gains nothing", "Pump all"];
    assert_says(&simulated(1000.0), &["only simulated, and not optimized", "all 10 limits are met"], &unsaid);
    assert_says(&simulated(100.0), &["do not meet every limit", "breaks 10 of the 10 limits"], &unsaid);
}

#[test]
fn a_plan_that_was_not_simulated_is_not_drawn_on_other_heads() {
    let project = example("dewater");
    let mut solution = solve(&project);
    solution.constraints.iter_mut().for_each(|result| result.simulated = None);
    solution.end_early(Status::Cancelled, "The solve was cancelled.");
    let said = ["not shown to be the best", "not confirmed by a simulation", "Head with no managed pumping"];
    assert_says(&text_of(&html(&project, &solution)), &said, &["confirms", "Drawdown", "Raising it"]);
}

#[test]
fn a_site_of_many_wells_and_cells_stays_short() {
    let mut project = placed(sites::pit(120, 100, 200), "EPSG:32633");
    let solution = Session::default().evaluate(&project, &[20.0; 200], &mut unobserved).unwrap();
    let memo = html(&project, &solution);
    assert_says(
        &text_of(&memo),
        &["everywhere in Pit (10,000 cells)", "W200", "EPSG:32633", "27° anticlockwise"],
        &[],
    );
    assert!(memo.len() < 300_000, "{}", memo.len());

    let area = project.management.limits.remove(0);
    let limit = |(cell, number)| Limit {
        name: format!("h{number}"),
        measure: Measure::Head { cell },
        ..area.clone()
    };
    project.management.limits = area.measure.cells().into_iter().zip(1..).map(limit).collect();
    let memo = html(&project, &Session::default().evaluate(&project, &[20.0; 200], &mut unobserved).unwrap());
    assert!(memo.len() < 300_000, "{}", memo.len());
}

#[test]
fn an_area_has_one_price_and_shows_where_it_binds() {
    let said =
        ["everywhere in Pit (36 cells)", "36 cells; binding in", "Cell where it binds", "Area of figure 1"];
    let text = read(&placed(sites::pit(60, 6, 8), "EPSG:32633"));
    assert_says(&text, &said, &[]);
    assert_eq!(text.matches("Raising it").count(), 1);
}

#[test]
fn the_cost_of_energy_is_told_with_its_lift_and_its_tariff() {
    let mut project = example("dewater");
    let management = &mut project.management;
    (management.objective.tariff, management.objective.unit) = (0.2, "$".into());
    let lift = Lift { delivery_level: Some(100.0), efficiency: 0.7, radius: 0.5 };
    management.flow_variables.iter_mut().for_each(|well| (well.lift, well.cost) = (Some(lift), 0.001));
    let said = [
        "The pumps lift the water by",
        "kWh, costing $",
        "What makes up the cost",
        "$0.2 a kWh",
        "70% efficient",
    ];
    assert_says(&read(&project), &said, &["as if it were"]);
}

#[test]
fn users_text_stays_text() {
    let hostile = "</style><script>x</script>\"'&amp;=1+1";
    let mut project = placed(example("dewater"), "EPSG:32633");
    (project.name, project.description) = (hostile.into(), hostile.into());
    let management = &mut project.management;
    (management.flow_variables[0].name, management.limits[0].name) = (hostile.into(), format!("{hostile}."));
    management.objective.unit = hostile.into();
    Arc::make_mut(&mut project.flow).grid.placement.as_mut().unwrap().crs.as_mut().unwrap().name =
        hostile.into();
    let paths = vec![vec![sites::ORIGIN, sites::ORIGIN.map(|value| value + 500.0)]];
    Arc::make_mut(&mut project.site).outlines.push(Arc::new(Outline {
        name: hostile.into(),
        paths,
        is_closed: false,
    }));
    let memo = html(&project, &solve(&project));
    assert!(!memo.contains("<script") && memo.matches("</style>").count() == 1);
    assert!(text_of(&memo).matches(hostile).count() >= 6);
}
