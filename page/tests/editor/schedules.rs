//! Wells with a rate for each period, their demands and their annual caps.

use gwm::examples::Example;
use gwm::manage::Status;
use gwm::model::{Date, Item, Project, RateUnit, Weighting, common_name};
use workbench::editor::guide::Topic;
use workbench::editor::schedule::{Role, give_schedules};
use workbench::editor::{Attribute, Knob, Row};

use super::*;

const SCHEDULE: TableKind = TableKind::Schedule;

fn example(id: &str) -> Editor {
    Editor::new(Example::find(id).unwrap().project())
}

fn set_up(editor: &mut Editor, answers: &[(&str, &str)]) {
    editor.apply(guides::change(editor.project(), Topic::Schedule, &[], answers)).unwrap();
}

fn changed(editor: &Editor, change: impl FnOnce(&mut Project)) -> Editor {
    let mut project = Project::clone(editor.project());
    change(&mut project);
    Editor::new(project)
}

/// Q1 at a unit cost of 1 and Q2 at 2, each of at most 1,000, in one period.
fn two_wells() -> Editor {
    changed(&with_wells(fresh(), &[(8, 10), (12, 20)]), |project| {
        for (well, cost) in project.management.flow_variables.iter_mut().zip([1.0, 2.0]) {
            (well.maximum, well.cost) = (1000.0, cost);
        }
    })
}

/// They meet a demand of 1,500 in each month of 2027, after a steady state.
fn monthly() -> Editor {
    let mut editor = two_wells();
    set_up(&mut editor, &[("First day", "2027-01-01"), ("Demand in every period", "1500")]);
    editor
}

fn place(editor: &Editor, name: &str, heading: &str) -> (usize, usize) {
    let rows = editor.rows(SCHEDULE);
    let row = rows.iter().position(|&row| editor.cell_view(row, Attribute::Slot(0)).text == name);
    let mut columns = editor.layout(SCHEDULE, &[]).shown().to_vec().into_iter();
    (row.expect(name), columns.find(|&column| editor.schedule_heading(column)[0] == heading).expect(heading))
}

fn slot(editor: &Editor, name: &str, heading: &str) -> String {
    let (row, column) = place(editor, name, heading);
    editor.cell_view(editor.rows(SCHEDULE)[row], Attribute::Slot(column)).text
}

fn enter(editor: &mut Editor, name: &str, heading: &str, text: &str) -> bool {
    let (row, column) = place(editor, name, heading);
    editor.type_cell(editor.rows(SCHEDULE)[row], Attribute::Slot(column), text)
}

fn paste(editor: &mut Editor, name: &str, heading: &str, text: &str) {
    let (row, column) = place(editor, name, heading);
    editor.paste_block(SCHEDULE, &Block { rows: row..row + 1, columns: column..column + 1 }, text);
}

fn terms(editor: &Editor, sum: &str) -> Vec<(String, f64)> {
    let sum = problem(editor).sums.iter().find(|found| found.name == sum).expect(sum);
    let mut terms: Vec<_> = sum.terms.iter().map(|term| (term.variable.clone(), term.coefficient)).collect();
    terms.sort_by(|a, b| a.0.cmp(&b.0));
    terms
}

#[track_caller]
fn assert_terms(editor: &Editor, sum: &str, expected: &[(&str, f64)]) {
    let expected: Vec<_> =
        expected.iter().map(|&(name, coefficient)| (name.to_owned(), coefficient)).collect();
    assert_eq!(terms(editor, sum), expected);
}

#[track_caller]
fn assert_optimum(editor: &Editor, expected: f64) {
    let solution = solve(editor);
    assert_eq!(solution.status, Status::Optimal, "{:?}", solution.message);
    let found = solution.objective.unwrap();
    assert!((found - expected).abs() <= 1e-9 * expected, "{found} is not {expected}");
}

fn well_names(editor: &Editor) -> Vec<String> {
    problem(editor).wells().into_iter().map(|well| well.name).collect()
}

#[test]
fn a_well_is_called_by_what_its_variables_share() {
    let cases: [(&[&str], &str); 10] = [
        (&["Q1_10", "Q1_11"], "Q1"),
        (&["Q1", "Q1.2"], "Q1"),
        (&["Q2a", "Q2b"], "Q2"),
        (&["Bank-Jun", "Bank-Jul"], "Bank"),
        (&["BankJun", "BankJul"], "Bank"),
        (&["W12sp1", "W12sp2"], "W12"),
        (&["W-A.1", "W-A.2"], "W-A"),
        (&["Étang_1", "Étang_2"], "Étang"),
        (&["Old", "New"], "Old"),
        (&["Q7"], "Q7"),
    ];
    for (names, expected) in cases {
        assert_eq!(common_name(names), expected);
    }
}

#[test]
fn opened_decks_show_their_wells_and_demands() {
    let supply = example("supply");
    assert_eq!(well_names(&supply), ["Q1", "Q2", "Q3", "Q4"]);
    let demands = [1, 5, 9].map(|period| slot(&supply, "Demand", &format!("Period {period}")));
    assert_eq!(demands, ["30000", "25000", "45000"]);
    assert_eq!(slot(&supply, "Most supply", "Period 12"), "80000");
    assert_eq!(slot(&supply, "Q3", "Period 4"), "off");
    assert_eq!(supply.timetable().roles.len(), 24);
    let drought = example("drought");
    assert_eq!(well_names(&drought), ["Bank", "Hill"]);
    assert_eq!(slot(&drought, "Demand", "Period 3"), "5000");
    assert!(example("dewater").rows(SCHEDULE).is_empty());
}

#[test]
fn two_wells_in_one_cell_stay_two_and_no_two_have_one_name() {
    let together = changed(&monthly(), |project| {
        let wells = &mut project.management.flow_variables;
        let cells = wells[0].cells.clone();
        wells.iter_mut().for_each(|well| well.cells = cells.clone());
        wells.retain(|well| well.name != "Q1.5");
    });
    let sizes: Vec<_> = problem(&together).wells().iter().map(|well| well.variables.len()).collect();
    assert_eq!((well_names(&together), sizes), (vec!["Q1".into(), "Q2".into()], vec![11, 12]));
    let numbered = changed(&monthly(), |project| {
        (1..)
            .zip(&mut project.management.flow_variables)
            .for_each(|(number, well)| well.name = format!("Q{number}"));
    });
    assert_eq!(well_names(&numbered), ["Q1", "Q2"]);
}

#[test]
fn periods_follow_the_calendar_in_any_unit_of_time() {
    for (unit, february) in
        [(TimeUnit::Days, 29.0), (TimeUnit::Seconds, 29.0 * 86_400.0), (TimeUnit::Years, 29.0 / 366.0)]
    {
        let mut editor =
            changed(&two_wells(), |project| std::sync::Arc::make_mut(&mut project.flow).time_unit = unit);
        set_up(
            &mut editor,
            &[("First day", "2028-01"), ("How many", "40"), ("Flow", "Steady in each period")],
        );
        let (project, table) = (editor.project(), editor.timetable());
        assert!((project.flow.periods[1].length - february).abs() < 1e-12 * february);
        assert_eq!([1, 12, 39].map(|period| table.period_name(period)), ["Feb 2028", "Jan 2029", "Apr 2031"]);
        let years: Vec<&str> = table.years.iter().map(|year| year.label.as_str()).collect();
        assert_eq!(years, ["2028", "2029", "2030", "2031"]);
    }
    for text in ["2027-02-29", "2027", "1/2/2027", "2027-13-01", "99999-01-01", "2027-01-01-01"] {
        assert_eq!(Date::parse(text), None, "{text}");
    }
}

#[test]
fn the_start_date_is_stored_and_makes_the_file_version_2() {
    let editor = monthly();
    let text = write_project(editor.project());
    assert!(text.contains("\"version\": 2") && text.contains("\"2026-12-31\""), "{text}");
    assert_eq!(reloaded(&editor).project(), editor.project());
    let errors = read_project(&text.replace("2026-12-31", "2026-12-32")).unwrap_err();
    assert!(errors[0].message.contains("start_date"), "{errors:?}");
    assert!(!write_project(two_wells().project()).contains("start_date"));
}

#[test]
fn a_demand_and_a_cap_give_the_optimum_that_is_worked_by_hand() {
    let mut editor = monthly();
    assert_optimum(&editor, 365.0 * (1000.0 + 2.0 * 500.0));
    assert!(enter(&mut editor, "Q1", "Cap 2027", "200,000"));
    let capped = 200_000.0 + 2.0 * (365.0 * 1500.0 - 200_000.0);
    assert_optimum(&editor, capped);

    let exported = gwm::formats::export(editor.project()).unwrap();
    let reopened = Editor::new(gwm::formats::open_bundle(&exported, None).unwrap().project);
    assert_eq!(slot(&reopened, "Q1", "Cap 2027"), "200000");
    assert_optimum(&reopened, capped);

    assert!(enter(&mut editor, "All wells", "Cap 2027", "547000"));
    assert_eq!(solve(&editor).status, Status::Infeasible);
    assert!(enter(&mut editor, "Demand", "Feb 2027", "") && enter(&mut editor, "Q1", "Cap 2027", ""));
    assert!(enter(&mut editor, "Demand", "Jul 2027", "900") && enter(&mut editor, "Q1", "Jul 2027", "off"));
    assert_optimum(&editor, (365.0 - 28.0 - 31.0) * 2000.0 + 31.0 * 1800.0);
}

#[test]
fn a_period_in_two_years_is_shared_by_its_days_and_caps_follow_the_periods() {
    let mut editor = two_wells();
    let quarters = |first, count| {
        [
            ("Periods", "Quarters"),
            ("First day", first),
            ("How many", count),
            ("Flow", "Steady in each period"),
        ]
    };
    set_up(&mut editor, &quarters("2027-11-01", "2"));
    paste(&mut editor, "Q1", "Cap 2027", "5000\t7000");
    assert_terms(&editor, "Q1.y1", &[("Q1.1", 61.0)]);
    assert_terms(&editor, "Q1.y2", &[("Q1.1", 31.0), ("Q1.2", 90.0)]);

    set_up(&mut editor, &quarters("2027-10-01", "6"));
    assert_terms(&editor, "Q1.y1", &[("Q1.1", 92.0)]);
    assert_terms(&editor, "Q1.y2", &[("Q1.2", 91.0), ("Q1.3", 91.0), ("Q1.4", 92.0), ("Q1.5", 92.0)]);
    assert_terms(&editor, "Q1.y3", &[("Q1.6", 90.0)]);
    assert_eq!(slot(&editor, "Q1", "Cap 2029"), "7000");

    let mut periods = editor.project().flow.periods[..2].to_vec();
    periods[0].length = 50.0;
    editor.restructure(Structure::Periods(periods, TimeUnit::Days)).unwrap();
    assert_terms(&editor, "Q1.y1", &[("Q1.1", 50.0), ("Q1.2", 42.0)]);
    assert_terms(&editor, "Q1.y2", &[("Q1.2", 49.0)]);
    assert_eq!(problem(&editor).sums.len(), 2);
}

#[test]
fn wells_that_come_and_go_count_toward_demands_and_the_cap_on_all() {
    let mut editor = monthly();
    assert!(
        enter(&mut editor, "All wells", "Cap 2027", "6e5") && enter(&mut editor, "Q2", "Cap 2027", "3e5")
    );
    editor.add_well(cell((5, 15)));
    assert!(remarks(&mut editor).contains("demand.13"));
    assert_terms(&editor, "demand.2", &[("Q1.2", 1.0), ("Q2.2", 1.0), ("Q3", 1.0)]);
    assert!(terms(&editor, "cap.y2").contains(&("Q3".into(), 365.0)));
    assert_eq!(terms(&editor, "Q2.y2").len(), 12);

    assert!(enter(&mut editor, "Q3", "Mar 2027", "10"));
    assert_terms(&editor, "demand.4", &[("Q1.4", 1.0), ("Q2.4", 1.0), ("Q3.4", 1.0)]);
    editor.delete(&editor.with_whole_wells(&[Item::FlowVariable(0)]));
    assert_terms(&editor, "demand.4", &[("Q2.4", 1.0), ("Q3.4", 1.0)]);
    assert_eq!(
        [slot(&editor, "All wells", "Cap 2027"), slot(&editor, "Q2", "Cap 2027")],
        ["600000", "300000"]
    );
    assert_eq!(editor.timetable().roles.len(), problem(&editor).sums.len());
}

#[test]
fn one_sum_over_constant_wells_holds_in_each_period_once_they_have_schedules() {
    let mut editor = with_wells(transient(3), &[(8, 10), (12, 20)]);
    editor.paste_block(
        TableKind::Sums,
        &corner(TableKind::Sums, 0, "Name"),
        "total\tQ1 + Q2\t>\t800\nmix\tQ1 - 2*Q2\t<\t0",
    );
    assert!(enter(&mut editor, "Demand", "Period 2", "900") && enter(&mut editor, "Q1", "Period 3", "5"));
    assert_eq!(
        [1, 2, 3].map(|period| slot(&editor, "Demand", &format!("Period {period}"))),
        ["800", "900", "800"]
    );
    let third = &problem(&editor).sums[editor.timetable().sum(Role::Demand(2)).unwrap()].name;
    assert_terms(&editor, third, &[("Q1.3", 1.0), ("Q2", 1.0)]);
    let share = 1.0 / 3.0;
    assert_terms(&editor, "mix", &[("Q1.1", share), ("Q1.2", share), ("Q1.3", share), ("Q2", -2.0)]);
}

#[test]
fn a_schedule_keeps_the_cost_of_a_constant_plan_and_fits_long_names() {
    for weighting in [Weighting::All, Weighting::None] {
        let mut editor = with_wells(transient(12), &[(8, 10), (12, 20)]);
        editor.paste_block(TableKind::Sums, &corner(TableKind::Sums, 0, "Name"), "total\tQ1 + Q2\t>\t800");
        editor.paste_block(TableKind::Wells, &corner(TableKind::Wells, 0, "Name"), "Northfield\nNorthfiel2");
        let editor = changed(&editor, |project| project.management.objective.weighting = weighting);
        let scheduled = changed(&editor, |project| give_schedules(project, &[0, 1]));
        assert_eq!(well_names(&scheduled), ["Northfi", "Northf2"]);
        assert_optimum(&scheduled, solve(&editor).objective.unwrap());
        gwm::formats::export(scheduled.project()).unwrap();
    }
}

#[test]
fn a_well_is_selected_moved_renamed_priced_and_erased_as_one() {
    let mut editor = monthly();
    let own = |editor: &Editor| {
        problem(editor)
            .flow_variables
            .iter()
            .filter(|well| well.cells[0].cell == cell((6, 11)))
            .cloned()
            .collect::<Vec<_>>()
    };
    drag(&mut editor, &[(8, 10), (6, 11)]);
    assert_eq!((own(&editor).len(), editor.undo_label()), (12, Some("Move Q1")));
    let row = Row::Well(0);
    assert_eq!(editor.selected_rows(), [row]);
    assert_eq!(editor.rows(TableKind::Wells), [row, Row::Well(1)]);

    assert!(editor.type_cell(row, Attribute::Name, "North"));
    assert_terms(&editor, "demand.13", &[("North.13", 1.0), ("Q2.13", 1.0)]);
    for (name, reason) in [("Northfield", "leaves 7"), ("q2", "Another well"), ("a b", "space")] {
        assert!(!editor.type_cell(row, Attribute::Name, name));
        let cell = editor.cell_view(row, Attribute::Name);
        assert!(cell.text == name && cell.rejection.unwrap().contains(reason));
        assert_eq!(editor.pending().len(), 1);
    }
    editor.discard_pending(row, Attribute::Name);
    assert_eq!(editor.cell_view(row, Attribute::Name).text, "North");

    let maximum = Attribute::Number(Knob::Maximum);
    assert!(enter(&mut editor, "North", "May 2027", "700"));
    assert_eq!(editor.cell_view(row, maximum).text, "varies");
    assert!(editor.type_cell(row, maximum, "1200") && editor.type_cell(row, Attribute::BuildCost, "50"));
    editor.slide_row(Knob::Cost, row, 1.5);
    editor.end_slide();
    assert!(own(&editor).iter().all(|well| (well.maximum, well.cost) == (1200.0, 1.5)));
    assert_eq!(
        problem(&editor).binary_variables.iter().map(|site| site.members.len()).collect::<Vec<_>>(),
        [12]
    );
    assert_optimum(&editor, 50.0 + 365.0 * (1.5 * 1200.0 + 2.0 * 300.0));

    editor.options.lists_variables = true;
    assert_eq!(editor.rows(TableKind::Wells).len(), 24);
    editor.delete_selection();
    assert_eq!((well_names(&editor), editor.undo_label()), (vec!["Q2".into()], Some("Delete North")));
}

#[test]
fn a_bore_and_the_limit_on_its_level_serve_every_period() {
    let mut editor = monthly();
    assert!(editor.type_cell(Row::Well(0), Attribute::Radius, "0.5"));
    editor.limit_levels(0);
    assert_eq!((problem(&editor).limits.len(), well_names(&editor).len()), (12, 2));
    assert!(errors(&editor).is_empty(), "{:?}", errors(&editor));
    editor.delete(&(1..12).map(Item::Limit).collect::<Vec<_>>());
    set_up(&mut editor, &[("Hold in every period", "All limits")]);
    assert_eq!(problem(&editor).limits.len(), 12);
    assert!(errors(&editor).is_empty(), "{:?}", errors(&editor));
}

#[test]
fn blocks_are_pasted_whichever_way_round_they_are() {
    let blocks = [
        ("Jan 2027", "10\t20"),
        ("Jan 2027", "10\r\n20\r\n"),
        ("Jan 2027", "January\t10\nFebruary\t20"),
        ("Jun 2027", "Month,Demand\n2027-02,20\n2027-01-15,10"),
        ("Jun 2027", "Name;Feb 2027;Jan 2027\nDemand;20;10\nQ9;1;1"),
        ("Jan 2027", "Demand\n10\n20"),
        ("Jan 2027", "Period\tDemand\n2\t10\n3\t20"),
    ];
    for (heading, text) in blocks {
        let mut editor = monthly();
        paste(&mut editor, "Demand", heading, text);
        let found = ["Jan 2027", "Feb 2027", "Mar 2027"].map(|month| slot(&editor, "Demand", month));
        assert_eq!(found, ["10", "20", "1500"], "{text:?}: {}", remarks(&mut editor));
        assert_eq!(remarks(&mut editor).contains("Q9"), text.contains("Q9"));
    }

    let mut editor = monthly();
    paste(&mut editor, "Q1", "Mar 2027", "1\toff\n3\t4");
    assert!(enter(&mut editor, "Q2", "Cap 2027", "9"));
    let (csv, mut other) = (editor.table_csv(SCHEDULE), monthly());
    assert!(
        csv.contains("Dec 2027 (ft³/d),Cap 2027 (ft³)\n") && csv.contains("Q1,off,1000,1000,1,off,"),
        "{csv}"
    );
    paste(&mut other, "Q2", "Jul 2027", &csv);
    assert_eq!(other.project(), editor.project());
}

#[test]
fn a_bad_cell_is_named_and_changes_nothing() {
    let mut editor = monthly();
    let before = editor.project().clone();
    for (name, heading, text, reason) in [
        ("Q1", "Jan 2027", "5\tlots", "Q1, Feb 2027: “lots” is not a number"),
        ("Demand", "Jan 2027", "-5", "Demand, Jan 2027: Expected 0 or more"),
        ("Demand", "31 Dec 2026", "5", "No well can run in 31 Dec 2026"),
    ] {
        paste(&mut editor, name, heading, text);
        let said = remarks(&mut editor);
        assert!(said.contains(reason), "{said}");
        assert_eq!(editor.project(), &before);
    }
}

#[test]
fn rates_and_caps_are_in_the_unit_that_is_chosen() {
    let mut editor = changed(&monthly(), |project| project.management.rate_unit = RateUnit::AcreFeetPerYear);
    assert!(enter(&mut editor, "Q1", "Cap 2027", "2") && enter(&mut editor, "Demand", "Jan 2027", "365.25"));
    paste(&mut editor, "Demand", "Feb 2027", "Demand (cfs)\t1\t2");
    let bound = |name: &str| problem(&editor).bound(problem(&editor).find_constraint(name).unwrap()).unwrap();
    for (name, expected) in [("Q1.y2", 87_120.0), ("demand.2", 43_560.0), ("demand.4", 172_800.0)] {
        assert!((bound(name) - expected).abs() < 1e-6, "{name}: {}", bound(name));
    }
}
