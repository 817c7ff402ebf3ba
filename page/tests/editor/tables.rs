use gwm::examples::EXAMPLES;
use gwm::model::{Item, Measure, MethodKind, Relation};
use workbench::editor::{Block, Editor, TableKind, parse};

use super::{cell, column, corner, errors, fresh, problem, remarks, shown, transient, type_in, with_wells};
use TableKind::*;

fn three_wells() -> Editor {
    with_wells(transient(4), &[(5, 5), (6, 6), (7, 7)])
}

#[test]
fn a_bad_cell_keeps_its_text_and_reason_through_other_edits() {
    let mut editor = three_wells();
    let cases = [
        ("Name", "q1", "Another variable"),
        ("Name", "north well", "a space"),
        ("Name", "northernmost", "up to 10"),
        ("Row", "21", "only 20 rows"),
        ("Periods", "3-2", "backwards"),
        ("Minimum", "3e4", "above the maximum"),
        ("Maximum", "1,5", "with a point"),
        ("Direction", "x", "withdrawal, injection"),
    ];
    let before = editor.project().clone();
    for (heading, text, reason) in cases {
        assert!(!type_in(&mut editor, Wells, 2, heading, text));
        let cell = shown(&editor, Wells, 2, heading);
        assert!(cell.text == text && cell.rejection.as_ref().unwrap().contains(reason), "{cell:?}");
    }
    assert_eq!(editor.project(), &before);
    editor.delete(&[Item::FlowVariable(0)]);
    assert!(
        type_in(&mut editor, Wells, 1, "Name", "<b>x</b>") && type_in(&mut editor, Wells, 1, "Row", "20")
    );
    assert_eq!(
        editor.pending_cells(Wells),
        ["Direction", "Periods", "Minimum", "Maximum"].map(|heading| (1, column(Wells, heading)))
    );
}

#[test]
fn renaming_and_deleting_carry_through() {
    let mut editor = three_wells();
    type_in(&mut editor, Wells, 0, "Build cost", "5");
    editor.add_row(Sums);
    editor.add_row(Sums);
    type_in(&mut editor, Sums, 1, "Sum of", "BV1");
    type_in(&mut editor, Objective, 0, "Name", "b-01");
    assert_eq!(
        [shown(&editor, Sums, 0, "Sum of").text, shown(&editor, Binary, 0, "Switches on").text],
        ["b-01 + Q2 + Q3", "b-01"]
    );
    editor.delete(&[Item::FlowVariable(0)]);
    let said = remarks(&mut editor);
    assert!(said.contains("BV1") && said.contains("sum2"), "{said}");
    assert_eq!(
        (shown(&editor, Sums, 0, "Sum of").text.as_str(), problem(&editor).sums.len()),
        ("Q2 + Q3", 1)
    );
}

#[test]
fn sums_read_as_people_write_them() {
    let mut editor = three_wells();
    type_in(&mut editor, Wells, 0, "Name", "b-01");
    editor.add_row(Sums);
    for (typed, read) in [
        ("b-01-q2", "b-01 - Q2"),
        ("-2 Q2 + 1e-3*Q3", "-2*Q2 + 0.001*Q3"),
        ("2Q2, Q3 Q2", "3*Q2 + Q3"),
        ("0.5 * Q* − b-01", "0.5*Q2 + 0.5*Q3 - b-01"),
    ] {
        assert!(type_in(&mut editor, Sums, 0, "Sum of", typed), "{typed}");
        assert_eq!(shown(&editor, Sums, 0, "Sum of").text, read);
    }
    for (typed, reason) in [
        ("Q2 + Q9", "called Q9"),
        ("Q2 +", "missing"),
        ("", "missing"),
        ("0,5*Q2", "with a point"),
        ("é", "called é"),
    ] {
        type_in(&mut editor, Sums, 0, "Sum of", typed);
        assert!(shown(&editor, Sums, 0, "Sum of").rejection.unwrap().contains(reason), "{typed}");
    }
}

#[test]
fn a_pasted_block_adds_rows_in_one_step_and_marks_what_it_cannot_use() {
    let mut editor = fresh();
    let text = "Name\tMeasure\r\na\thead\t1\t6\t13\t>=\t50\r\nb\tgrad\t1\t7\t99\t\t0.01\tx\t1\t1\t9\t2\r\n";
    editor.paste_block(HeadLimits, &corner(HeadLimits, 0, "Name"), text);
    let limits = &problem(&editor).limits;
    assert_eq!(
        (limits[0].measure.clone(), limits[0].relation),
        (Measure::Head { cell: cell((6, 13)) }, Relation::AtLeast)
    );
    assert_eq!((limits[1].measure.cells()[1], limits[1].bound), (cell((9, 2)), 0.01));
    assert_eq!(editor.pending_cells(HeadLimits), [(1, column(HeadLimits, "Column"))]);
    editor.undo();
    assert_eq!((problem(&editor).limits.len(), editor.undo_label()), (0, None));
}

#[test]
fn bounds_paste_in_either_order_and_one_value_fills_a_block() {
    let mut editor = three_wells();
    editor.paste_block(Wells, &Block { rows: 0..2, ..corner(Wells, 0, "Minimum") }, "3e4\t4e4\n");
    editor.fill_down(Wells, &Block { rows: 1..3, ..corner(Wells, 0, "Maximum") });
    let bounds: Vec<_> =
        problem(&editor).flow_variables.iter().map(|well| (well.minimum, well.maximum)).collect();
    assert_eq!(bounds, [(3e4, 4e4), (3e4, 4e4), (0.0, 4e4)]);
}

#[test]
fn every_table_of_every_example_copies_into_an_emptied_project() {
    for example in EXAMPLES {
        let mut original = Editor::new(example.project());
        original.options.lists_variables = true;
        let mut emptied = example.project();
        emptied.management = Default::default();
        let mut copy = Editor::new(emptied);
        for kind in TableKind::ALL {
            let whole =
                Block { rows: 0..kind.row_count(original.project()), columns: 0..kind.columns().len() };
            copy.paste_block(
                kind,
                &corner(kind, 0, kind.columns()[0].heading),
                &original.copy_block(kind, &whole),
            );
            assert_eq!(copy.pending_cells(kind), [], "{} {kind:?}", example.id);
        }
        let mut copied = problem(&copy).clone();
        (copied.files, copied.objective) =
            (problem(&original).files.clone(), problem(&original).objective.clone());
        assert_eq!(&copied, problem(&original), "{}", example.id);
    }
}

#[test]
fn csv_defuses_formulas_and_leaves_numbers() {
    let mut editor = with_wells(fresh(), &[(5, 5)]);
    type_in(&mut editor, Wells, 0, "Name", "=A1+1");
    type_in(&mut editor, Wells, 0, "Unit cost", "-2");
    assert_eq!(
        editor.table_csv(Objective),
        "\u{feff}Name,Variable,Unit,Cost or benefit,Time weight (d)\n'=A1+1,well,ft³/d,-2,1000\n"
    );
}

#[test]
fn rows_repeat_over_periods_with_names_that_fit() {
    let mut editor = three_wells();
    type_in(&mut editor, Wells, 0, "Name", "tenletters");
    type_in(&mut editor, Wells, 0, "Build cost", "5");
    editor.repeat_over_periods(&[Item::FlowVariable(0)]);
    assert_eq!(
        shown(&editor, Binary, 0, "Switches on").text,
        "tenletters, tenlette.2, tenlette.3, tenlette.4"
    );
    assert_eq!([0, 5].map(|row| shown(&editor, Wells, row, "Periods").text), ["1", "4"]);
    for (kind, item) in [
        (HeadLimits, Item::Limit(0)),
        (States, Item::StateVariable(0)),
        (External, Item::ExternalVariable(0)),
    ] {
        editor.add_row(kind);
        editor.repeat_over_periods(&[item]);
        assert_eq!(kind.row_count(editor.project()), 4);
    }
    editor.repeat_over_periods(&[Item::Limit(0)]);
    assert!(remarks(&mut editor).contains("already"));
    assert_eq!(errors(&editor), []);
}

#[test]
fn the_method_and_period_lists_take_gwm_spelling() {
    let mut editor = fresh();
    assert!(
        type_in(&mut editor, Method, 0, "Value", "SLP") && !type_in(&mut editor, Method, 1, "Value", "2.5")
    );
    assert_eq!(problem(&editor).method.kind, MethodKind::Sequential);
    assert_eq!(
        parse::periods("2:5-7:12", 12).map(|periods| parse::periods_text(&periods)).unwrap(),
        "2, 5-7, 12"
    );
}

#[test]
fn unused_columns_wait_and_a_paste_goes_by_those_on_show() {
    let mut editor = three_wells();
    let last_shown = |editor: &Editor| {
        editor
            .layout(Wells, &[])
            .within(&(column(Wells, "Unit cost")..99))
            .iter()
            .map(|column| column.heading)
            .collect::<Vec<_>>()
    };
    assert_eq!((last_shown(&editor), editor.layout(Wells, &[]).addable().len()), (vec!["Unit cost"], 7));
    type_in(&mut editor, Wells, 1, "Reference", "x");
    assert_eq!(last_shown(&editor), ["Unit cost", "Reference"]);
    editor.paste_block(editor.layout(Wells, &[]), &corner(Wells, 1, "Unit cost"), "2\t30\t40");
    let well = &problem(&editor).flow_variables[1];
    assert_eq!((well.cost, well.reference_rate, well.base_rate), (2.0, 30.0, Some(40.0)));
    assert_eq!(last_shown(&editor), ["Unit cost", "Reference", "Base rate"]);
    let block = Block { rows: 1..2, columns: column(Wells, "Unit cost")..Wells.columns().len() };
    assert_eq!(editor.copy_block(editor.layout(Wells, &[]), &block), "2\t30\t40\n");
}
