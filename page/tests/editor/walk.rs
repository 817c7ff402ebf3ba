//! A seeded walk of edits, undo and reload, in which every change must have been asked for or announced.

use std::collections::BTreeMap;

use gwm::examples::Example;
use gwm::model::{Item, Project, Quantity};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use workbench::editor::{
    Attribute, Block, Editor, LimitKind, PendingCells, TableKind, Tool, item_cells, item_name, new_project,
};

use super::random::{TEXTS, gesture, restructure};
use super::support::{polygons, refined};
use super::{reloaded, remarks};

/// The items that an action is meant to add, change or delete, by table and name.
type Asked = Box<dyn Fn(TableKind, &str) -> bool>;

fn state(editor: &Editor) -> (Project, PendingCells) {
    (Project::clone(editor.project()), PendingCells::clone(editor.pending()))
}

/// What each item means, by its table and name. A reach is its cell, whatever its number.
fn meanings(project: &Project) -> BTreeMap<(&'static str, String), (TableKind, String)> {
    let problem = &project.management;
    let meaning = |(item, name): (Item, &str)| {
        let fields = match item {
            Item::FlowVariable(index) => format!("{:?}", problem.flow_variables[index]),
            Item::ExternalVariable(index) => format!("{:?}", problem.external_variables[index]),
            Item::BinaryVariable(index) => format!("{:?}", problem.binary_variables[index]),
            Item::Sum(index) => format!("{:?}", problem.sums[index]),
            Item::StateVariable(index) => match &problem.state_variables[index] {
                state if matches!(state.quantity, Quantity::Streamflow { .. } | Quantity::Leakage { .. }) => {
                    format!("{:?}", (state.cost, state.quantity.periods()))
                }
                state => format!("{state:?}"),
            },
            Item::Limit(index) => match &problem.limits[index] {
                limit if limit.measure.reach().is_some() => {
                    format!(
                        "{:?}",
                        (LimitKind::of(&limit.measure), limit.relation, limit.bound, limit.period)
                    )
                }
                limit => format!("{limit:?}"),
            },
        };
        let cells = item_cells(project, item).into_iter();
        let cells: Vec<_> = cells
            .map(|cell| (cell, project.flow.contains(cell).then(|| project.flow.status(cell))))
            .collect();
        let table = TableKind::of(project, item);
        ((table.title(), name.to_owned()), (table, format!("{fields} {cells:?}")))
    };
    problem.variables().chain(problem.constraints()).map(meaning).collect()
}

/// Types in, deletes or repeats one row, or pastes a new one. A new name is carried through `before`.
fn use_table(editor: &mut Editor, random: &mut Pcg64, before: &mut Project) -> Asked {
    editor.options.lists_variables = true;
    let kind = *TableKind::ALL[..8].choose(random).unwrap();
    let (row, column) =
        (random.random_range(0..=kind.row_count(before)), random.random_range(0..kind.columns().len()));
    let (place, text) =
        (Block { rows: row..row + 1, columns: column..column + 1 }, TEXTS.choose(random).unwrap());
    let Some(item) = kind.rows(before).get(row).and_then(|row| row.item()) else {
        editor.paste_block(kind, &place, text);
        let old = meanings(before);
        return Box::new(move |table, name| {
            table == kind && !old.contains_key(&(table.title(), name.to_owned()))
        });
    };
    let (home, old) = (TableKind::of(before, item), item_name(before, item).unwrap().to_owned());
    let mut new = old.clone();
    match random.random_range(0..6) {
        0 => editor.delete(&[item]),
        1 => editor.repeat_over_periods(&[item]),
        _ => {
            editor.paste_block(kind, &place, text);
            if kind.columns()[column].attribute == Attribute::Name {
                new = item_name(editor.project(), item).unwrap().to_owned();
            }
        }
    }
    if !matches!(item, Item::Limit(_) | Item::Sum(_)) {
        let problem = &mut before.management;
        let members = problem.binary_variables.iter_mut().flat_map(|binary| &mut binary.members);
        let terms = problem.sums.iter_mut().flat_map(|sum| &mut sum.terms).map(|term| &mut term.variable);
        members.chain(terms).filter(|mention| **mention == old).for_each(|mention| mention.clone_from(&new));
    }
    // A well's build cost is the cost of its own binary variable.
    let switches = (before.management.binary_variables.iter()).filter(|binary| {
        kind.columns()[column].attribute == Attribute::BuildCost && binary.members == [old.clone()]
    });
    let switches: Vec<String> = switches.map(|binary| binary.name.clone()).collect();
    Box::new(move |table, name| match table {
        _ if table == home => name == old || name == new,
        TableKind::Binary => switches.iter().any(|switch| switch == name),
        _ => false,
    })
}

/// Makes one edit, and returns how many items it changed unasked.
fn edit_and_check(editor: &mut Editor, random: &mut Pcg64, place: &str) -> usize {
    let mut before = Project::clone(editor.project());
    let (asked, may_change_flow): (Asked, bool) = match random.random_range(0..12) {
        0 => {
            restructure(editor, random);
            (Box::new(|_, _| false), true)
        }
        1..=4 => {
            gesture(editor, random);
            let tool = editor.tool();
            // Whatever is selected is dragged along.
            let selected: Vec<_> =
                editor.selection().iter().map(|&item| TableKind::of(editor.project(), item)).collect();
            let is_mixed = selected.iter().any(|&table| table != selected[0]);
            let handles = move |table, _: &str| match table {
                _ if is_mixed && selected.contains(&table) => true,
                TableKind::Wells => matches!(tool, Tool::Select | Tool::Well),
                TableKind::HeadLimits | TableKind::StreamLimits => {
                    matches!(tool, Tool::Select | Tool::Limit(_))
                }
                _ => false,
            };
            (Box::new(handles), matches!(tool, Tool::Paint(_) | Tool::Stream))
        }
        _ => (use_table(editor, random, &mut before), false),
    };
    let (said, after) = (remarks(editor), editor.project().clone());
    assert!(!said.contains("With this change"), "{place}: {said}");
    assert!(may_change_flow || after.flow == before.flow, "{place}: the flow model changed");
    assert!(after.management.method == before.management.method || said.contains("method"), "{place}");
    assert_eq!(after.management.objective, before.management.objective, "{place}");
    let (old, new) = (meanings(&before), meanings(&after));
    let words: Vec<&str> =
        said.split_whitespace().map(|word| word.trim_end_matches([',', ';', '.'])).collect();
    let changed = old.iter().chain(&new).filter(|(key, _)| old.get(key) != new.get(key));
    let unasked: Vec<_> = changed.filter(|((_, name), (table, _))| !asked(*table, name)).collect();
    for (key, _) in &unasked {
        let (was, is) = (old.get(key), new.get(key));
        assert!(
            words.contains(&key.1.as_str()),
            "{place}: {key:?} went from {was:?} to {is:?}, with “{said}”"
        );
    }
    unasked.len()
}

/// Returns how many side effects there were, and how many reloads with pending cells.
fn walk(seeds: u64, start: impl Fn(u64) -> Project) -> (usize, usize) {
    let (mut side_effects, mut pending_reloads) = (0, 0);
    for seed in 0..seeds {
        let (mut random, mut editor) = (Pcg64::seed_from_u64(seed), Editor::new(start(seed)));
        let (mut past, mut future) = (Vec::new(), Vec::new());
        for step in 0..150 {
            let (now, place) = (state(&editor), format!("seed {seed}, step {step}"));
            let expected = match random.random_range(0..20) {
                0 => {
                    editor = reloaded(&editor);
                    (past, future) = (Vec::new(), Vec::new());
                    pending_reloads += usize::from(!now.1.is_empty());
                    now
                }
                1..=4 => {
                    editor.undo();
                    past.pop().inspect(|_| future.push(now.clone())).unwrap_or(now)
                }
                5..=6 => {
                    editor.redo();
                    future.pop().inspect(|_| past.push(now.clone())).unwrap_or(now)
                }
                _ => {
                    side_effects += edit_and_check(&mut editor, &mut random, &place);
                    if state(&editor) != now {
                        past.push(now);
                        future.clear();
                    }
                    continue;
                }
            };
            assert!(state(&editor) == expected, "{place}");
        }
    }
    (side_effects, pending_reloads)
}

#[test]
fn nothing_changes_unannounced_through_edits_undo_and_reload() {
    let counts = walk(40, |seed| {
        let example = Example::find(["supply", "dewatermb", "seawater", "none"][seed as usize % 4]);
        example.map_or_else(new_project, |example| example.project())
    });
    assert!(counts.0 > 1000 && counts.1 > 50, "{counts:?}");
}

#[test]
fn nor_on_polygons_or_refined_grids() {
    for project in [polygons(), refined()] {
        let counts = walk(20, |_| project.clone());
        assert!(counts.0 > 20 && counts.1 > 20, "{counts:?}");
    }
}
