//! Points, lines and polygons, as outlines on the map and as parts of the model or the problem.

mod boundaries;
mod footprint;
mod items;
mod job;
mod streams;
mod zones;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use gwm::formats::gis::{Feature, Features};
use gwm::model::{Item, Outline, Project};

use super::locating::{Location, leave_outside, locate};
use super::picture::{Picture, Tone};
use super::{Change, Form, table};
use crate::editor::draft::Draft;
use crate::editor::{Checked, LimitKind, Paint};
use crate::plan::{Level, Plan, Point};
use crate::wording;
use footprint::{Footprint, Kind};
use job::{Job, Placed, numbered};

/// More names than this are not offered one by one.
const MOST_NAMES: usize = 300;
const MOST_POINTS_DRAWN: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
enum Use {
    Outlines,
    Wells,
    Limits(LimitKind),
    Boundary(Paint),
    Streams,
    Zones,
    ActiveArea,
}

/// Each with its label, and the only kind of feature that it takes, if it does not take all.
const USES: [(Use, &str, Option<Kind>); 11] = [
    (Use::Outlines, "Outlines only", None),
    (Use::Wells, "Wells", Some(Kind::Point)),
    (Use::Limits(LimitKind::Head), "Limits on head", None),
    (Use::Limits(LimitKind::Drawdown), "Limits on drawdown", None),
    (Use::ActiveArea, "The active area", Some(Kind::Polygon)),
    (Use::Zones, "Zones of a property", Some(Kind::Polygon)),
    (Use::Boundary(Paint::ConstantHead), "Constant heads", None),
    (Use::Boundary(Paint::River), "Rivers", None),
    (Use::Boundary(Paint::Drain), "Drains", None),
    (Use::Boundary(Paint::GeneralHead), "General heads", None),
    (Use::Streams, "Streams", Some(Kind::Line)),
];

pub(super) fn guide(project: &Project, form: &mut Form, layer: &Features) -> Checked<Change> {
    form.heading(&layer.name);
    form.say(&format!("It holds {}.", inventory(layer)));
    layer.notes.iter().for_each(|note| form.warn(note));
    let are_points = layer.features.iter().all(|feature| Kind::of(&feature.shape) == Kind::Point);
    if are_points
        && !layer.fields.is_empty()
        && form.check("Read it as a table of wells or limits, with screens and units", false)
    {
        return table::of_points(project, form, layer);
    }
    let vertices: Vec<[f64; 2]> =
        layer.features.iter().flat_map(|feature| feature.shape.vertices()).collect();
    let location = locate(project, form, layer.crs.as_ref(), &vertices)?;
    let name_field = ask_name_field(form, &layer.fields);
    let plan = Plan::new(&project.flow, Level::default());
    let all = layer
        .features
        .iter()
        .zip(1..)
        .filter_map(|(feature, number)| place(feature, number, name_field, &location));
    let (placed, outside): (Vec<Placed>, Vec<Placed>) =
        all.partition(|feature| feature.footprint.meets(&plan));

    let mut picture = picture(project, form.standpoint.layer, &plan, &placed, &outside);
    let change = ask_about_outside(form, &plan, &placed, layer.features.len()).and_then(|()| {
        Change::by(project, &format!("Add {}", layer.name), |draft| {
            location.settle(draft);
            apply_uses(form, &mut picture, draft, layer, &placed)
        })
    });
    form.picture(picture);
    change
}

/// `2 points and 1 polygon`.
fn inventory(layer: &Features) -> String {
    let count = |kind: Kind| layer.features.iter().filter(|feature| Kind::of(&feature.shape) == kind).count();
    let counts: Vec<String> = Kind::ALL
        .into_iter()
        .filter(|&kind| count(kind) > 0)
        .map(|kind| wording::count(count(kind), kind.noun()))
        .collect();
    wording::list(&counts.iter().map(String::as_str).collect::<Vec<_>>(), Kind::ALL.len())
}

fn ask_name_field(form: &mut Form, fields: &[String]) -> Option<usize> {
    let matching = |test: &dyn Fn(&str) -> bool| fields.iter().position(|field| test(&field.to_lowercase()));
    let likely = matching(&|field| field == "name")
        .or_else(|| matching(&|field| field.contains("name") || ["label", "title", "well"].contains(&field)))
        .or_else(|| matching(&|field| field == "id" || field.ends_with("_id")));
    let options: Vec<&str> = fields.iter().map(String::as_str).chain(["No attribute"]).collect();
    let chosen = if fields.is_empty() {
        0
    } else {
        form.choice("Names from", &options, likely.unwrap_or(fields.len()))
    };
    (chosen < fields.len()).then_some(chosen)
}

fn place<'a>(
    feature: &'a Feature,
    number: usize,
    name_field: Option<usize>,
    location: &Location,
) -> Option<Placed<'a>> {
    let in_world = feature.shape.moved(&|point| location.to_world(point))?;
    let footprint = Footprint::new(&in_world, |point| location.world_to_plan(point));
    let name = name_field.map_or("", |field| &feature.values[field]);
    Some(Placed { number, name, values: &feature.values, in_world, footprint })
}

fn ask_about_outside(form: &mut Form, plan: &Plan, placed: &[Placed], total: usize) -> Checked {
    let crossing = placed.iter().filter(|feature| !feature.footprint.is_within(plan)).count();
    if crossing > 0 {
        let count = wording::count(crossing, "feature");
        form.warn(&format!(
            "The grid's edge cuts {count}. An outline is kept whole; anything else ends at the edge."
        ));
    }
    match total - placed.len() {
        0 if crossing > 0 => super::locating::ask_to_leave_outside(form),
        outside => leave_outside(form, outside, total, "feature"),
    }
}

/// It makes room for what lies outside only if nothing lies on the grid, or that is near.
fn picture(project: &Project, layer: usize, plan: &Plan, placed: &[Placed], outside: &[Placed]) -> Picture {
    let near = plan.bounds().grown(plan.bounds().size().length() / 2.0);
    let corners = placed
        .iter()
        .chain(outside)
        .map(|feature| feature.footprint.bounds())
        .flat_map(|rect| [rect.min, rect.max]);
    let also: Vec<Point> = corners.filter(|&corner| placed.is_empty() || near.contains(corner)).collect();
    let mut picture = Picture::of_grid(project, layer, &also, "The features on the grid");
    let paths = |feature: &Placed| feature.footprint.paths.iter().map(Vec::len).sum::<usize>();
    let step = placed.iter().chain(outside).map(paths).sum::<usize>() / MOST_POINTS_DRAWN + 1;
    let tones = placed
        .iter()
        .map(|feature| (feature, Tone::New))
        .chain(outside.iter().map(|feature| (feature, Tone::Bad)));
    let all = tones.flat_map(|(feature, tone)| {
        feature.footprint.paths.iter().map(move |path| (path, feature.name, tone))
    });
    for (path, name, tone) in all.take(MOST_POINTS_DRAWN) {
        match path[..] {
            [point] => picture.dot(point, name, tone),
            _ => {
                picture.line(&path.iter().step_by(step).chain(path.last()).copied().collect::<Vec<_>>(), tone)
            }
        }
    }
    picture
}

/// Each use is of the project as the one before left it.
fn apply_uses(
    form: &mut Form,
    picture: &mut Picture,
    draft: &mut Draft,
    layer: &Features,
    placed: &[Placed],
) -> Checked<Vec<Item>> {
    let (mut added, mut outlined, mut used) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    for number in 1.. {
        let chosen = ask_features(form, &numbered("Features", number), placed);
        let fits = |kind: Option<Kind>| {
            kind.is_none_or(|kind| chosen.iter().all(|feature| feature.footprint.kind == kind))
        };
        let uses: Vec<_> = USES.iter().filter(|(.., kind)| fits(*kind)).collect();
        let labels: Vec<&str> = uses.iter().map(|(_, label, _)| *label).collect();
        let wanted = uses[form.choice(&numbered("Use as", number), &labels, 0)].0;
        let set = if wanted == Use::Outlines { &mut outlined } else { &mut used };
        set.extend(chosen.iter().map(|feature| feature.number));
        let flow = draft.project.flow.clone();
        let job = &mut Job { form, picture, flow: &flow, fields: &layer.fields, chosen, number };
        match wanted {
            Use::Outlines => {}
            Use::Wells => added.extend(items::wells(job, draft)?),
            Use::Limits(kind) => added.extend(items::limits(job, draft, kind)?),
            Use::Boundary(Paint::ConstantHead) => boundaries::constant_heads(job, draft)?,
            Use::Boundary(paint) => boundaries::head_dependent(job, draft, paint)?,
            Use::Streams => streams::streams(job, draft)?,
            Use::Zones => zones::zones(job, draft)?,
            Use::ActiveArea => zones::active_area(job, draft)?,
        }
        if !form.check(&numbered("Add another use of this file", number), false) {
            break;
        }
    }
    let has_lines = placed.iter().any(|feature| feature.footprint.kind != Kind::Point);
    if !used.is_empty()
        && has_lines
        && form.check("Also draw the file's lines and polygons as outlines", true)
    {
        let drawn = placed.iter().filter(|feature| feature.footprint.kind != Kind::Point);
        outlined.extend(drawn.map(|feature| feature.number));
    }
    add_outlines(draft, &layer.name, placed.iter().filter(|feature| outlined.contains(&feature.number)));
    Ok(added)
}

/// All of them, those of a kind, or those of a name.
fn ask_features<'a>(form: &mut Form, label: &str, placed: &'a [Placed<'a>]) -> Vec<&'a Placed<'a>> {
    let mut groups: Vec<(String, Vec<&Placed>)> = vec![("All".into(), placed.iter().collect())];
    for kind in Kind::ALL {
        groups.push((
            format!("All {}s", kind.noun()),
            placed.iter().filter(|feature| feature.footprint.kind == kind).collect(),
        ));
    }
    let mut named = BTreeMap::<String, Vec<&Placed>>::new();
    for feature in placed {
        let name = if feature.name.is_empty() {
            format!("Feature {}", feature.number)
        } else {
            feature.name.to_owned()
        };
        named.entry(name).or_default().push(feature);
    }
    groups.extend(Some(named).filter(|named| named.len() <= MOST_NAMES).into_iter().flatten());
    let all = groups.remove(0);
    groups.retain(|(_, members)| (1..placed.len()).contains(&members.len()));
    groups.insert(0, all);
    let labels: Vec<&String> = groups.iter().map(|group| &group.0).collect();
    let chosen = if groups.len() > 1 { form.choice(label, &labels, 0) } else { 0 };
    groups.swap_remove(chosen).1
}

/// Features of one name and kind make one outline. One that is there already is not added again.
fn add_outlines<'a>(draft: &mut Draft, file: &str, features: impl Iterator<Item = &'a Placed<'a>>) {
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    let features: Vec<&Placed> = features.collect();
    let mut groups = BTreeMap::<(&str, bool), Vec<Vec<[f64; 2]>>>::new();
    for feature in &features {
        let name = if feature.name.is_empty() || features.len() > MOST_NAMES { stem } else { feature.name };
        let paths = groups.entry((name, feature.footprint.kind == Kind::Polygon)).or_default();
        paths.extend(feature.in_world.paths().into_iter().map(<[_]>::to_vec));
    }
    for ((name, is_closed), paths) in groups {
        let outline = Arc::new(Outline { name: name.to_owned(), paths, is_closed });
        if !draft.project.site.outlines.contains(&outline) {
            Arc::make_mut(&mut draft.project.site).outlines.push(outline);
        }
    }
}
