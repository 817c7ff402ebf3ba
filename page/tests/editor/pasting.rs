//! Blocks as spreadsheets give them.

use workbench::editor::{Editor, TableKind::*};

use super::{cell, column, corner, fresh, problem, remarks, shown, type_in, with_wells};

fn names(editor: &Editor) -> Vec<&str> {
    problem(editor).flow_variables.iter().map(|well| well.name.as_str()).collect()
}

fn wells(names: &[&str]) -> String {
    let line =
        |(place, name): (usize, &&str)| format!("{name}\twithdrawal\t1\t{}\t5\t1\t0\t900\t1\n", place + 2);
    names.iter().enumerate().map(line).collect()
}

fn pasted(text: &str) -> Editor {
    let mut editor = fresh();
    editor.paste_block(Wells, &corner(Wells, 0, "Name"), text);
    editor
}

#[test]
fn new_rows_take_their_names_in_any_order() {
    for given in [&["Q3", "Q1", "Q2"][..], &["Q1", "Q2", "Q3", "Q4", "Q6"], &["Q2", "Q3", "Q4", "Q1"]] {
        let editor = pasted(&wells(given));
        assert_eq!((names(&editor), editor.pending().len()), (given.to_vec(), 0));
    }
}

#[test]
fn a_name_that_cannot_be_had_displaces_no_other() {
    let mut editor = pasted(&wells(&["a b", "Q1", "q1"]));
    assert_eq!((names(&editor), editor.pending_cells(Wells)), (vec!["Q4", "Q1", "Q3"], vec![(0, 0), (2, 0)]));
    editor.paste_block(Wells, &corner(Wells, 0, "Name"), "Q1\nQ3\n");
    assert_eq!(names(&editor), ["Q4", "Q1", "Q3"]);
}

#[test]
fn sums_follow_relabelled_wells_and_ignore_reordered_rows() {
    for (text, terms) in [("Q2\nQ1\n".to_owned(), "Q2 + 2*Q1"), (wells(&["Q2", "Q1"]), "Q1 + 2*Q2")] {
        let mut editor = with_wells(fresh(), &[(3, 5), (2, 5)]);
        editor.add_row(Sums);
        type_in(&mut editor, Sums, 0, "Sum of", "Q1 + 2*Q2");
        editor.paste_block(Wells, &corner(Wells, 0, "Name"), &text);
        assert_eq!(
            (names(&editor), shown(&editor, Sums, 0, "Sum of").text.as_str()),
            (vec!["Q2", "Q1"], terms)
        );
    }
}

#[test]
fn a_paste_below_the_rows_adds_to_them() {
    let mut editor = pasted(&wells(&["a", "b"]));
    editor.paste_block(Wells, &corner(Wells, 2, "Name"), &wells(&["c"]));
    editor.fill_block(Wells, &corner(Wells, 3, "Name"), "");
    assert_eq!(names(&editor), ["a", "b", "c"]);
}

#[test]
fn titles_headings_and_blank_lines_are_no_wells() {
    let row = wells(&["a"]);
    for text in [
        format!("Well\tType\tLay\tRow\tCol\tSP\tMin\tMax\tCost\n\n{row}\t\t\n\n"),
        format!("Site wells\n\nNAME\tdirection\n{row}"),
        format!("Brunnen\tArt\tSchicht\tZeile\tSpalte\n{row}"),
        "ID\tOwner\tMax rate (ft3/d)\tcol\tROW\na\ttown\t900\t5\t2\n".to_owned(),
        "Wells;;;\nname;row;column;maximum [ft³/d]\n;;;\na;2;5;900\n".to_owned(),
        pasted(&row).table_csv(Wells),
    ] {
        let editor = pasted(&text);
        assert_eq!((names(&editor), editor.pending().len()), (vec!["a"], 0), "{text}");
        let well = &problem(&editor).flow_variables[0];
        assert_eq!((well.cells[0].cell, well.maximum), (cell((2, 5)), 900.0), "{text}");
    }
}

#[test]
fn what_a_paste_leaves_out_or_lacks_is_said() {
    let mut editor = pasted("Name\tRow\tDepth\na\t4\t120\n");
    assert_eq!(editor.pending_cells(Wells), ["Column", "Maximum"].map(|heading| (0, column(Wells, heading))));
    let said = remarks(&mut editor);
    assert!(said.contains("no such column: “Depth”") && said.contains("unit cost 1"), "{said}");
    editor.paste_block(Wells, &corner(Wells, 0, "Name"), "Column\tMaximum\n9\t700\n");
    assert!(editor.pending().is_empty());
}

#[test]
fn a_blank_in_one_column_keeps_the_rows_below_in_place() {
    let mut editor = pasted(&wells(&["a", "b", "c"]));
    editor.paste_block(Wells, &corner(Wells, 0, "Unit cost"), "4\n\n6\n\n");
    let costs: Vec<f64> = problem(&editor).flow_variables.iter().map(|well| well.cost).collect();
    assert_eq!(costs, [4.0, 0.0, 6.0]);
}

#[test]
fn decimal_commas_are_read_with_semicolons_and_never_as_thousands() {
    let editor = pasted("name;row;column;max;cost\na;2;5;1,250;0,02\nb;3;5;3.000;1\n");
    let well = &problem(&editor).flow_variables[0];
    assert_eq!((well.maximum, well.cost), (1.25, 0.02));
    assert_eq!(editor.pending_cells(Wells), [(1, column(Wells, "Maximum"))]);
    let editor = pasted("name\trow\tcolumn\tmax\tcost\na\t2\t5\t1,250\t0,02\n");
    assert_eq!(
        editor.pending_cells(Wells),
        ["Maximum", "Unit cost"].map(|heading| (0, column(Wells, heading)))
    );
}
