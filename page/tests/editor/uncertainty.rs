//! Ranges, fields and tables of realizations, as the guides set them.

use std::sync::Arc;

use gwm::formats::{Bundle, open_bundle};
use gwm::model::{Cell, Coverage, Field, Outline, Project, UncertainProperty, Uncertainty};
use gwm::realizations::usual_uncertainty;
use workbench::editor::guide::{Dropped, Topic};
use workbench::editor::{Editor, new_project};

use crate::guides::{answer, change};

const RANGE: (&str, &str) = ("Add", "A range, by layer or zone");
const FIELD: (&str, &str) = ("Add", "Patchy conductivity (a random field)");

/// 20 rows by 30 columns in two layers. The upper one conducts better in its first 5 rows, and an outline lies
/// round rows 9 to 12 and columns 13 to 18.
fn site() -> Project {
    let mut project = new_project();
    let layers = &mut Arc::make_mut(&mut project.flow).aquifer.layers;
    layers.push(layers[0].clone());
    layers[0].bottom = Field::Uniform(50.0);
    layers[0].vertical = Field::Uniform(0.01);
    layers[0].horizontal =
        Field::from_cells((0..600).map(|cell| if cell < 150 { 900.0 } else { 300.0 }).collect());
    let ring = vec![[1200.0, 800.0], [1800.0, 800.0], [1800.0, 1200.0], [1200.0, 1200.0]];
    let pit = Outline { name: "Pit".into(), paths: vec![ring], is_closed: true };
    Arc::make_mut(&mut project.site).outlines.push(Arc::new(pit));
    project
}

#[track_caller]
fn set(project: &Project, answers: &[(&str, &str)]) -> Arc<Project> {
    change(project, Topic::Uncertainty, &[], answers).project
}

/// The names, and numbers of cells, of the ranges that are added to the usual ones.
#[track_caller]
fn added(answers: &[(&str, &str)]) -> Vec<(String, usize)> {
    let (usual, project) = (usual_uncertainty(&site().flow), set(&site(), &[&[RANGE], answers].concat()));
    let new = project.uncertainty.ranges.iter().filter(|range| !usual.ranges.contains(range));
    new.map(|range| {
        (range.name.clone(), if let Coverage::Cells(cells) = &range.coverage { cells.len() } else { 0 })
    })
    .collect()
}

#[test]
fn it_starts_from_the_usual_ranges_and_is_one_undo_step() {
    let mut editor = Editor::new(site());
    editor
        .apply(change(editor.project(), Topic::Uncertainty, &[], &[("Realizations", "250"), ("Seed", "7")]))
        .unwrap();
    let usual = usual_uncertainty(&site().flow);
    assert!(usual.ranges.len() > 1);
    assert_eq!(*editor.project().uncertainty, Uncertainty { count: 250, seed: 7, ..usual });
    assert_eq!(set(editor.project(), &[]), *editor.project());
    assert_eq!(*set(editor.project(), &[("Remove them all", "true")]), site());
    editor.undo();
    assert_eq!(**editor.project(), site());
}

#[test]
fn a_range_is_read_as_people_type_it_and_an_empty_one_goes() {
    let first = usual_uncertainty(&site().flow).ranges.remove(0).name;
    for (text, ends) in
        [("0.5 to 3", [0.5, 3.0]), ("0.5-3", [0.5, 3.0]), ("1e-1 – 10", [0.1, 10.0]), ("±20%", [0.8, 1.2])]
    {
        let project = set(&site(), &[(&first, text)]);
        assert_eq!([project.uncertainty.ranges[0].low, project.uncertainty.ranges[0].high], ends, "{text}");
    }
    for (text, reason) in
        [("2", "two ends"), ("3 to 1", "lower end first"), ("0 to 2", "more than 0"), ("±100%", "two ends")]
    {
        let refusal = answer(&site(), Topic::Uncertainty, &[], &[(&first, text)]).outcome.unwrap_err();
        assert!(refusal.starts_with(&first) && refusal.contains(reason), "{text}: {refusal}");
    }
    assert!(set(&site(), &[(&first, "")]).uncertainty.ranges.iter().all(|range| range.name != first));
    let heads = set(&site(), &[RANGE, ("Property", "Boundary heads"), ("Its range", "-2 to -0.5")]);
    let mut shifts =
        heads.uncertainty.ranges.iter().filter(|range| range.property == UncertainProperty::BoundaryHead);
    assert_eq!(
        (shifts.next().map(|range| [range.low, range.high]), shifts.next()),
        (Some([-2.0, -0.5]), None)
    );
}

#[test]
fn ranges_go_by_layer_by_zone_and_by_outline() {
    let named = |name: &str, cells: usize| (format!("Transmissivity in {name}"), cells);
    let zone = |value: u32, cells| named(&format!("the zone of {value} ft²/d in layer 1"), cells);
    let zones = ("Where", "Zones of equal conductivity");
    assert_eq!(added(&[("Where", "Each layer on its own")]), [named("layer 1", 0), named("layer 2", 0)]);
    assert_eq!(added(&[("Where", "One layer"), ("Layer", "2")]), [named("layer 2", 0)]);
    assert_eq!(added(&[zones]), [zone(300, 450), zone(900, 150)]);
    assert_eq!(added(&[zones, ("Zone", "900 ft²/d (150 cells)")]), [zone(900, 150)]);
    assert_eq!(added(&[("Where", "Inside an outline"), ("Layer", "All")]), [named("Pit", 48)]);
    let pit = set(&site(), &[RANGE, ("Where", "Inside an outline"), ("Layer", "2")]);
    let cells = (8..12).flat_map(|row| (12..18).map(move |column| Cell::new(1, row, column)));
    assert_eq!(pit.uncertainty.ranges.last().unwrap().coverage, Coverage::Cells(cells.collect()));
}

#[test]
fn a_property_that_the_model_lacks_is_refused() {
    let answers = [RANGE, ("Property", "Conductances"), ("Its range", "0.5 to 2")];
    let refusal = answer(&site(), Topic::Uncertainty, &[], &answers).outcome.unwrap_err();
    assert!(refusal.contains("Conductances"), "{refusal}");
}

#[test]
fn a_field_is_pictured_by_its_seed_and_can_be_changed_or_emptied() {
    let picture = |seed| {
        let html = answer(&site(), Topic::Uncertainty, &[], &[FIELD, ("Seed", seed)]).html();
        html.split_once("<figure>").unwrap().1.to_owned()
    };
    assert!(picture("1") == picture("1") && picture("1") != picture("2"));
    let project = set(&site(), &[FIELD, ("Patch size", "400")]);
    let changed = set(&project, &[("Patches: factor", "5")]);
    let [field] = &changed.uncertainty.fields[..] else { panic!("{:?}", changed.uncertainty.fields) };
    assert_eq!(
        (field.factor, field.correlation_length, &field.coverage),
        (5.0, 400.0, &Coverage::Everywhere)
    );
    assert_eq!(set(&project, &[("Patches: factor", "")]).uncertainty.fields, []);
}

/// Its conductivity is the parameter `HK_1`.
fn deck() -> Project {
    let files = [
        ("m.nam", "LIST 2 m.lst\nDIS 11 m.dis\nBAS6 12 m.bas\nLPF 13 m.lpf\nPCG 14 m.pcg\n"),
        ("m.dis", "1 1 3 1 4 2\n0\nCONSTANT 10\nCONSTANT 10\nCONSTANT 10\nCONSTANT 0\n1 1 1 SS\n"),
        ("m.bas", "FREE\nINTERNAL 1 (FREE) 0\n-1 1 1\n-999\nCONSTANT 5\n"),
        ("m.lpf", "0 -888 1\n0\n0\n1\n0\n0\nHK_1 HK 20 1\n1 NONE ALL\n0\nCONSTANT 1\n"),
        ("m.pcg", "50 30 1\n1e-6 1e-6 1 2 1 0 1\n"),
    ];
    let files = files.map(|(name, text)| (name.to_owned(), text.as_bytes().to_vec())).into();
    open_bundle(&Bundle { files }, None).unwrap().project
}

fn file(text: &str) -> Vec<Dropped> {
    Dropped::read(vec![("runs/prior.csv".to_owned(), text.into())])
}

#[test]
fn a_dropped_table_of_parameters_is_previewed_used_and_removed() {
    let table = file(",hk_1\na,10\nb,45\n");
    let html = answer(&deck(), Topic::Dropped(0), &table, &[]).html();
    assert!(
        html.contains("2 realizations of 1 parameter") && html.contains("<td>20</td><td>10</td><td>45</td>"),
        "{html}"
    );
    let project = change(&deck(), Topic::Dropped(0), &table, &[]).project;
    let kept = project.uncertainty.table.as_ref().unwrap();
    assert_eq!((&*kept.name, &kept.realizations[1].values[..]), ("prior.csv", &[45.0][..]));
    assert!(answer(&project, Topic::Uncertainty, &[], &[]).outcome.is_err());
    assert_eq!(set(&project, &[("Remove the table, and use ranges", "true")]).uncertainty.table, None);
    let logarithms = answer(&deck(), Topic::Dropped(0), &file("real_name,HK_1\na,1.1\nb,1.5\n"), &[]).html();
    assert!(logarithms.contains("not logarithms"), "{logarithms}");
}

#[test]
fn the_faults_of_a_table_are_shown_with_their_places() {
    let refusal =
        |project: &Project, text| answer(project, Topic::Dropped(0), &file(text), &[]).outcome.unwrap_err();
    let cells = refusal(&deck(), "real_name,hk_1\na,10\nb,\nc,-4\n");
    assert!(cells.contains("prior.csv, line 3") && cells.contains("prior.csv, line 4"), "{cells}");
    assert!(refusal(&deck(), "real_name,hk_1,hk_9\na,10,3\n").contains("hk_9"));
    assert!(refusal(&site(), "real_name,hk_1\na,10\n").contains("parameter"));
}

#[test]
fn only_tables_of_its_parameters_are_offered_with_a_deck() {
    let is_offered = |path, text: &str| Dropped::is_ensemble(&deck().flow, path, text.as_bytes());
    assert!(is_offered("prior.csv", "The prior\n\nname;HK_1 (m/d)\na;10\n"));
    assert!(!is_offered("wells.csv", "Name,X,Y,Rate,hk_1\nA,1,2,3,4\n"));
    assert!(!is_offered("case.0.obs.csv", "real_name,head_1\n0,4\n"));
    assert!(!is_offered("case.jcb", "real_name"));
    let binary = Dropped::read(vec![("prior.jcb".to_owned(), vec![0; 5])]);
    assert!(answer(&deck(), Topic::Dropped(0), &binary, &[]).outcome.unwrap_err().contains("prior.jcb"));
}
