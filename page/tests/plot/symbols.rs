use gwm::manage::ConstraintState::{self, *};
use gwm::model::{Cell, FlowModel, Item, Limit, Streams};
use workbench::plot::*;

use crate::example;

/// Wells not listed are off, and limits not listed slack.
#[derive(Default)]
struct Given {
    rates: Vec<(&'static str, f64)>,
    prices: Vec<(&'static str, f64)>,
    conflict: Vec<&'static str>,
}

fn listed(list: &[(&str, f64)], name: &str) -> Option<f64> {
    list.iter().find(|entry| entry.0 == name).map(|entry| entry.1)
}

impl Outcome for Given {
    fn rate(&self, well: &str) -> Option<f64> {
        Some(listed(&self.rates, well).unwrap_or(0.0))
    }

    fn standing(&self, limit: &Limit) -> Option<(ConstraintState, f64)> {
        Some(listed(&self.prices, &limit.name).map_or((Slack, 0.0), |price| (Binding, price)))
    }

    fn in_conflict(&self, name: &str) -> bool {
        self.conflict.contains(&name)
    }
}

#[track_caller]
fn named<'a>(markers: &'a [Marker], name: &str) -> &'a Marker {
    markers.iter().find(|marker| marker.name == name).unwrap()
}

#[test]
fn a_wells_area_is_in_proportion_to_its_rate() {
    let given = Given { rates: vec![("W1", 400.0), ("W5", 100.0)], ..Given::default() };
    let markers = markers(&example("seawater"), &given, Level::top_of(0), 0);
    assert_eq!(named(&markers, "W1").radius(30.0), 2.0 * named(&markers, "W5").radius(30.0));
    assert_eq!(named(&markers, "W5").value, Some(100.0));
    assert_eq!(named(&markers, "I1").shape, Shape::Injection);
}

#[test]
fn prices_are_compared_within_a_kind_of_limit() {
    let given = Given { prices: vec![("m-01", 2.0), ("m-02", -8.0), ("gd-01", 1e6)], ..Given::default() };
    let markers = markers(&example("seawater"), &given, Level::top_of(0), 0);
    assert_eq!(["m-01", "m-02", "gd-01"].map(|name| named(&markers, name).weight), [0.25, 1.0, 1.0]);
    assert_eq!(
        ["m-01", "hd-01", "gd-01"].map(|name| named(&markers, name).shape),
        [Shape::AtMost, Shape::Vertical, Shape::Arrow(Cell::new(0, 0, 29))]
    );
}

#[test]
fn items_of_other_layers_are_marked_as_elsewhere() {
    let markers = markers(&example("seawater"), &Given::default(), Level::top_of(1), 0);
    assert_eq!(
        ["W1", "W5", "m-01", "hd-01", "gd-02"].map(|name| named(&markers, name).elsewhere),
        [true, false, true, false, false]
    );
}

#[test]
fn a_site_shows_its_item_of_the_period_unless_another_is_in_conflict() {
    let given = Given {
        rates: vec![("Q2a", 9.0), ("Q2b", 3.0), ("Q3", 5.0)],
        conflict: vec!["S03.9"],
        ..Given::default()
    };
    let markers = markers(&example("supply"), &given, Level::top_of(0), 1);
    assert_eq!(markers.len(), 8);
    let seasonal = named(&markers, "Q2");
    assert_eq!(
        (seasonal.value, seasonal.items.len(), seasonal.items[0]),
        (Some(3.0), 4, Item::FlowVariable(2))
    );
    assert_eq!(named(&markers, "Q3").value, Some(0.0));
    assert!(!named(&markers, "S01.2").elsewhere && named(&markers, "S03.9").in_conflict);
}

#[test]
fn the_pointer_finds_a_symbol_on_an_arrow_before_the_arrow() {
    let project = example("seawater");
    let (plan, markers) = (
        Plan::new(&project.flow, Level::default()),
        markers(&project, &Given::default(), Level::top_of(0), 0),
    );
    let view = Viewport { origin: Point::default(), scale: 0.1, size: Point::new(600.0, 400.0) };
    let at =
        |column| marker_at(&markers, &plan, view, view.to_screen(plan.centre(Cell::new(0, 2, column))), 2.0);
    assert_eq!(
        [26, 27, 28].map(|column| at(column).map(|marker| marker.name.as_str())),
        [None, Some("gd-03"), Some("hd-02")]
    );
}

#[test]
fn an_iterations_limits_are_judged_by_their_simulated_values() {
    let limit = &example("dewater").management.limits[0];
    assert_eq!(
        [49.0, 50.000_01, 50.1, f64::NAN].map(|head| state_at(limit, head)),
        [Slack, Binding, Broken, Broken]
    );
}

#[test]
fn a_streams_reaches_and_its_tributaries_are_joined() {
    let mut flow = FlowModel::clone(&example("supply").flow);
    let Some(Streams::Str(network)) = flow.boundaries.get_mut() else { panic!("SUPPLY has STR streams") };
    // The three segments share a cell; without the outlet's first reach, there is a gap to bridge.
    network.segments.values_mut().for_each(|segments| _ = segments[2].reaches.remove(0));
    let courses = courses(&flow, &Plan::new(&flow, Level::default()), 0);
    for pair in courses.windows(2).filter(|pair| pair[1].reach.reach > 0) {
        assert_eq!(pair[0].to, pair[1].from);
    }
    let outlet = courses.iter().find(|course| course.reach.segment == 2).unwrap();
    let mouth = |segment| courses.iter().rfind(|course| course.reach.segment == segment).unwrap().to;
    assert_eq!([mouth(0), mouth(1)], [outlet.from, outlet.middle()]);
    assert_eq!(outlet.from, Point::new(4400.0, 2800.0));
}

#[test]
fn boundary_cells_are_listed_by_kind() {
    let flow = example("dewater").flow;
    assert_eq!(
        Feature::ALL.map(|feature| feature.cells(&flow, Level::top_of(0), 0).len()),
        [40, 0, 0, 0, 0, 0, 0]
    );
}

#[test]
fn a_limit_steps_aside_from_a_well_in_its_cell() {
    let markers = markers(&example("seawater"), &Given::default(), Level::top_of(0), 0);
    assert_eq!(["I1", "m-01", "hd-01"].map(|name| named(&markers, name).displaced), [0, 1, 0]);
}

#[test]
fn binding_limits_in_other_layers_and_periods_are_pointed_to_in_turn() {
    let given = Given {
        prices: ["gd-02", "gd-04", "hd-01", "S01.3", "S03.9"].map(|name| (name, 1.0)).into(),
        ..Given::default()
    };
    let (seawater, supply) = (example("seawater"), example("supply"));
    assert_eq!(
        tight_elsewhere(&seawater, &given, Level::top_of(0), 0),
        Some(Tight { level: Level::top_of(1), period: 0, state: Binding, count: 2 })
    );
    assert_eq!(tight_elsewhere(&seawater, &given, Level::top_of(1), 0), None);
    assert_eq!(
        [0, 2, 8].map(|period| tight_elsewhere(&supply, &given, Level::top_of(0), period).unwrap().period),
        [2, 8, 2]
    );
}

#[test]
fn a_well_of_several_cells_shows_its_share_with_its_whole_rate() {
    let mut project = example("dewater");
    let well = &mut project.management.flow_variables[0];
    well.cells.push(gwm::model::WellCell { cell: Cell::new(0, 2, 2), share: 3.0 });
    let given = Given { rates: vec![("Q1", 2000.0), ("Q2", 10.0)], ..Given::default() };
    let markers = markers(&project, &given, Level::top_of(0), 0);
    let mut rates: Vec<_> =
        markers.iter().filter(|marker| marker.name == "Q1").filter_map(Marker::rate_text).collect();
    rates.sort();
    assert_eq!(rates, ["1,500 of 2,000", "500 of 2,000"]);
    assert_eq!(named(&markers, "Q2").rate_text().unwrap(), "10");
}

#[test]
fn another_problems_markers_stand_for_the_items_of_their_names() {
    let (scenario, mut edited) = (example("dewater"), example("dewater"));
    edited.management.flow_variables.remove(0);
    let mut markers = markers(&scenario, &Given::default(), Level::top_of(0), 0);
    renumber(&mut markers, &scenario.management, &edited.management);
    assert_eq!(named(&markers, "Q1").items, []);
    assert_eq!(named(&markers, "Q2").items, [Item::FlowVariable(0)]);
}

/// The names that DEWATER's wells get when set in a row. The larger rates are hemmed in, and `blocked` wholly.
fn names_given(rates: &[(&'static str, f64)], blocked: &str) -> Vec<String> {
    let markers = markers(
        &example("dewater"),
        &Given { rates: rates.to_vec(), ..Given::default() },
        Level::top_of(0),
        0,
    );
    let wells = markers.iter().filter(|marker| marker.shape.is_well()).rev().zip(1..);
    let extent =
        |place: i32| Rect::around(Point::new(200.0 * f64::from(place), 100.0), Point::new(10.0, 10.0));
    let symbols: Vec<_> = wells.map(|(marker, place)| (marker, extent(place))).collect();
    let mut room = Room::new(Rect::new(0.0, 0.0, 1600.0, 200.0));
    for (marker, extent) in &symbols {
        room.take(extent.grown(if marker.name == blocked { 80.0 } else { 12.0 * marker.weight }));
    }
    let places = place_names(&symbols, &mut room, |_| Point::new(30.0, 12.0));
    places.into_iter().map(|(index, _)| symbols[index].0.name.clone()).collect()
}

#[test]
fn pumping_wells_are_named_by_rate_and_idle_ones_only_after_them_all() {
    let rates = [("Q2", 80.0), ("Q5", 900.0), ("Q7", 400.0)];
    let names = names_given(&rates, "");
    assert_eq!(names[..3], ["Q5", "Q7", "Q2"]);
    assert_eq!(names.len(), 7);
    assert_eq!(names_given(&rates, "Q7"), ["Q5", "Q2"]);
    assert_eq!(names_given(&rates, "Q1").len(), 6);
}
