//! What edits do beyond what was asked, and what undo keeps of them.

use gwm::examples::Example;
use gwm::model::{Grid, Item, Relation, Sum, Term, TimeUnit};
use workbench::editor::{Editor, Knob, LimitKind, Structure, TableKind::*, Tool};

use super::{drag, fresh, problem, remarks, solve, transient, type_in, with_wells};

fn dewatermb() -> Editor {
    Editor::new(Example::find("dewatermb").unwrap().project())
}

fn foretold(editor: &Editor, rows: usize, columns: usize) -> Vec<String> {
    let (row_heights, column_widths) = (vec![100.0; rows], vec![100.0; columns]);
    editor
        .consequences(Structure::Grid(Grid::rectangular(
            column_widths,
            row_heights,
            editor.project().flow.grid.length_unit,
        )))
        .unwrap()
}

#[test]
fn a_smaller_grid_names_all_that_goes_by_kind_and_the_sums_that_lose_terms() {
    let said = foretold(&dewatermb(), 7, 30);
    for sentence in [
        "Removed, outside the grid: wells Q3, Q4, Q5, Q6 and Q7; limits b-04, b-05, b-06, b-07, b-08, b-09 and b-10.",
        "Removed, with nothing left to refer to: binary variables BV3, BV4, BV5, BV6 and BV7.",
        "Terms are removed from: sum Binlower (BV3, BV4, BV5, BV6, BV7).",
    ] {
        assert!(said.iter().any(|said| said == sentence), "{sentence} in {said:#?}");
    }
}

#[test]
fn a_moved_edge_names_what_it_covers() {
    let said = foretold(&dewatermb(), 20, 17);
    let covered = "Now in constant-head cells: well Q6; limits b-03, b-05 and b-10.";
    assert!(said.iter().any(|said| said == covered), "{said:#?}");
}

#[test]
fn fewer_periods_name_every_limit_and_each_well_cut_short() {
    let mut editor = with_wells(transient(20), &[(5, 5)]);
    editor.set_tool(Tool::Limit(LimitKind::Head));
    drag(&mut editor, &[(6, 6)]);
    let first = vec![editor.project().flow.periods[0]];
    let said = editor.consequences(Structure::Periods(first, TimeUnit::Days)).unwrap().join(" ");
    assert!(
        (2..=20).all(|period| said.contains(&format!("h1.{period}"))) && !said.contains("more"),
        "{said}"
    );
    assert!(said.contains("no periods after 1: well Q1."), "{said}");
}

#[test]
fn a_build_cost_cleared_and_typed_again_gives_the_same_optimum() {
    let mut editor = dewatermb();
    let before = editor.project().clone();
    type_in(&mut editor, Wells, 0, "Build cost", "");
    assert_eq!(remarks(&mut editor), "Kept at no cost, since a sum counts it: binary variable BV1.");
    type_in(&mut editor, Wells, 0, "Build cost", "2000");
    assert_eq!(editor.project(), &before);
    assert!((solve(&editor).objective.unwrap() - 63_598.11).abs() < 0.6);
}

#[test]
fn a_deleted_binary_variable_names_the_sum_and_the_minimum_that_it_leaves() {
    let mut editor = dewatermb();
    editor.delete(&[Item::BinaryVariable(0)]);
    let said = remarks(&mut editor);
    assert!(said.contains("no longer holds for: well Q1.") && said.contains("sum Binlower (BV1)"), "{said}");
}

#[test]
fn repeating_twice_doubles_no_variable() {
    let mut editor = with_wells(transient(3), &[(5, 5)]);
    editor.add_row(External);
    type_in(&mut editor, External, 0, "Name", "tenletters");
    for (kind, item) in [(Wells, Item::FlowVariable as fn(usize) -> Item), (External, Item::ExternalVariable)]
    {
        for row in [0, 0, 1] {
            editor.repeat_over_periods(&[item(row)]);
        }
        assert_eq!(kind.row_count(editor.project()), 3);
        assert!(remarks(&mut editor).contains("already"));
    }
}

#[test]
fn undo_holds_only_the_rows_that_an_edit_touched() {
    let mut project = (**with_wells(fresh(), &[(5, 5)]).project()).clone();
    let sum = |number| Sum {
        name: format!("s{number}"),
        terms: vec![Term { variable: "Q1".to_owned(), coefficient: 1.0 }],
        relation: Relation::AtMost,
        bound: 1.0,
        is_locked: false,
    };
    project.management.sums = (0..5000).map(sum).collect();
    let mut editor = Editor::new(project.clone());
    for step in 0..10 {
        editor.slide(Knob::Bound, &format!("s{}", 400 * step), 2.0);
        editor.end_slide();
    }
    editor.delete(&[Item::Sum(2500)]);
    assert_eq!(editor.rows_in_history(), 11);
    let last = problem(&editor).clone();
    (0..11).for_each(|_| editor.undo());
    assert_eq!((&**editor.project(), editor.rows_in_history()), (&project, 10));
    (0..11).for_each(|_| editor.redo());
    assert_eq!(problem(&editor), &last);
}
