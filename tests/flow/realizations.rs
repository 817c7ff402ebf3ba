//! Realizations that are drawn: ranges, the usual ones, and correlated fields.

use std::sync::Arc;

use gwm::examples::{EXAMPLES, Example};
use gwm::model::UncertainProperty::{BoundaryHead, Conductance, Conductivity, Storage, VerticalConductivity};
use gwm::model::*;
use gwm::realizations::{Realizations, usual_uncertainty};

use crate::catalogue;
use crate::polygons::as_polygons;
use crate::refined::refined;
use crate::support::*;

fn range(property: UncertainProperty, coverage: Coverage, low: f64, high: f64) -> UncertainRange {
    UncertainRange { name: format!("{property:?}"), property, coverage, low, high }
}

fn try_drawn(flow: &FlowModel, uncertainty: Uncertainty) -> Result<Realizations, Vec<Diagnostic>> {
    thread_local!(static ANY: Project = Example::find("dewater").unwrap().project());
    let (flow, uncertainty) = (Arc::new(flow.clone()), Arc::new(uncertainty));
    Realizations::new(&Project { flow, uncertainty, ..ANY.with(Project::clone) })
}

fn drawn(flow: &FlowModel, ranges: Vec<UncertainRange>) -> Realizations {
    try_drawn(flow, Uncertainty { ranges, ..Uncertainty::default() }).unwrap()
}

/// With exactly this factor or shift.
fn adjusted(flow: &FlowModel, property: UncertainProperty, coverage: Coverage, amount: f64) -> FlowModel {
    drawn(flow, vec![range(property, coverage, amount, amount)]).model(0)
}

/// Its logarithm has a variance of 1.
fn with_field(flow: &FlowModel, correlation_length: f64) -> Realizations {
    let factor = libm::exp(1.959964);
    let field = RandomField { name: "K".into(), coverage: Coverage::Everywhere, factor, correlation_length };
    try_drawn(flow, Uncertainty { fields: vec![field], ..Uncertainty::default() }).unwrap()
}

/// The logarithm of the factor in each cell.
fn logarithms(flow: &FlowModel, layer: usize) -> Vec<f64> {
    flow.aquifer.layers[layer]
        .horizontal
        .iter(flow.grid.cells_per_layer())
        .map(|it| (it / 10.0).ln())
        .collect()
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

fn two_layers(rows: usize, columns: usize) -> FlowModel {
    open(rows, columns, vec![layer(LayerKind::Confined, 20.0), layer(LayerKind::Confined, 0.0)])
}

/// Saved projects hold only their seed, so these numbers may never change.
#[test]
fn the_draws_of_a_seed_are_fixed() {
    let ranges = drawn(&confined(2, 2), vec![range(Conductivity, Coverage::Everywhere, 0.5, 2.0)]);
    let found = [ranges.model(0), ranges.model(1000), with_field(&confined(2, 2), 150.0).model(7)];
    assert_eq!(
        found.map(|flow| flow.aquifer.layers[0].horizontal.at(3)),
        [7.262711930388619, 8.576465839420324, 43.13892776284512]
    );
}

#[test]
fn nineteen_draws_in_twenty_are_in_range_and_ranges_are_independent() {
    let both = [
        range(Conductivity, Coverage::Everywhere, 0.5, 4.0),
        range(BoundaryHead, Coverage::Everywhere, -1.0, 1.0),
    ];
    let (alone, together) = (drawn(&confined(2, 2), both[1..].into()), drawn(&confined(2, 2), both.into()));
    let draws: Vec<_> = (0..10_000).map(|index| together.inputs(index)).collect();
    assert_near(mean(draws.iter().map(|it| f64::from(it[0].exp() < 0.5))), 0.025, 0.005);
    assert_near(mean(draws.iter().map(|it| f64::from(it[0].exp() > 4.0))), 0.025, 0.005);
    assert_near(mean(draws.iter().map(|it| f64::from(it[1].abs() < 1.0))), 0.95, 0.007);
    assert_near(mean(draws.iter().map(|it| it[0] * it[1])), 0.0, 0.01);
    assert_near(mean(draws.windows(2).map(|it| it[0][1] * it[1][1])), 0.0, 0.01);
    assert_eq!(alone.inputs(5)[0], draws[5][1]);
}

#[test]
fn to_scale_every_conductance_and_inflow_changes_no_head() {
    let is_scalable =
        |name: &str| ["RIV", "DRN", "DRT", "GHB", "CHD"].iter().any(|kind| name.starts_with(kind));
    for (name, model) in catalogue::models().into_iter().filter(|(name, _)| is_scalable(name)) {
        let mut ranges = usual_uncertainty(&model).ranges;
        ranges.retain(|range| range.property != BoundaryHead);
        ranges.iter_mut().for_each(|range| (range.low, range.high) = (3.0, 3.0));
        let (before, after) = (run(&model), run(&drawn(&model, ranges).model(0)));
        for cell in model.cells() {
            let difference = head_at(&after, cell, 2) - head_at(&before, cell, 2);
            assert!(difference.abs() < 1e-5, "{name}: {difference} at {cell}");
        }
    }
}

#[test]
fn every_model_stays_valid_far_from_its_values() {
    for (name, model) in catalogue::models() {
        let errors = |model: FlowModel| model.validate().into_iter().filter(Diagnostic::is_error).count();
        let usual = usual_uncertainty(&model).ranges;
        let has_bed = ["RIV", "DRN", "DRT", "GHB", "STR", "SFR"].iter().any(|kind| name.starts_with(kind));
        assert!(!has_bed || usual.iter().any(|range| range.property == Conductance), "{name}");
        for amount in [-100.0, 100.0] {
            assert_eq!(errors(adjusted(&model, BoundaryHead, Coverage::Everywhere, amount)), 0, "{name}");
        }
        assert_eq!(errors(drawn(&model, usual).model(3)), 0, "{name}");
    }
}

#[test]
fn a_lowered_boundary_stays_above_its_bottom() {
    let mut model = open(1, 2, vec![layer(LayerKind::Convertible, 30.0)]);
    model.boundaries.set(Schedule::always(vec![River {
        cell: at(0, 1),
        stage: 44.0,
        conductance: 1.0,
        bottom: 42.0,
    }]));
    for (shift, expected) in [(-1.0, [39.0, 40.0, 43.0]), (-20.0, [31.0, 40.0, 42.0])] {
        let lowered = adjusted(&model, BoundaryHead, Coverage::Everywhere, shift);
        let (heads, river) =
            (&lowered.aquifer.layers[0].starting_head, lowered.boundaries.entries::<River>(0).next());
        assert_eq!([heads.at(0), heads.at(1), river.unwrap().stage], expected);
    }
}

#[test]
fn a_ratio_falls_as_vertical_conductivity_rises() {
    let mut model = two_layers(1, 2);
    model.aquifer.layers[1].vertical_is_ratio = true;
    let layers = adjusted(&model, VerticalConductivity, Coverage::Everywhere, 2.0).aquifer.layers;
    assert_eq!([layers[0].vertical.at(0), layers[1].vertical.at(0)], [0.2, 0.05]);
}

#[test]
fn a_layer_or_a_zone_covers_the_child_s_cells_in_it() {
    let model = refined(two_layers(5, 6), 3, &[2]);
    let doubled = |coverage| {
        let flow = adjusted(&model, Conductivity, coverage, 2.0);
        let count = |it: &FlowModel| {
            (0..it.layers()).flat_map(|layer| logarithms(it, layer)).filter(|&it| it > 0.5).count()
        };
        [count(&flow), count(&flow.children[0].flow)]
    };
    let block = &model.children[0].refinement;
    assert_eq!(doubled(Coverage::Layer(0)), [30, model.children[0].flow.cell_count()]);
    assert_eq!(doubled(Coverage::Layer(1)), [30, 0]);
    assert_eq!(doubled(Coverage::Cells(vec![at(block.rows.start, block.columns.start)])), [1, 18]);
    assert_eq!(doubled(Coverage::Cells(vec![Cell { model: 1, ..at(0, 0) }])), [0, 1]);
}

#[test]
fn each_example_gets_ranges_on_what_it_has() {
    let names = |example: &Example| {
        let ranges = usual_uncertainty(&example.project().flow).ranges;
        Vec::from_iter(ranges.iter().map(|range| format!("{} {}", range.name, range.high))).join(", ")
    };
    assert_eq!(
        Vec::from_iter(EXAMPLES.iter().map(names)),
        [
            "Transmissivity 1.6, Boundary heads 0.4",
            "Transmissivity 1.6, Boundary heads 0.4",
            "Conductivity of layer 1 1.6, Transmissivity of layer 2 1.6, Vertical conductivity 2, Recharge 1.25",
            "Transmissivity 1.6, Storage 1.6, Recharge 1.25, Conductances 2, Boundary heads 0.7",
            "Transmissivity 1.6, Boundary heads 0.06",
            "Conductivity 1.6, Recharge 1.25, Conductances 2",
            "Transmissivity 1.6, Storage 1.6, Conductances 2",
            "Transmissivity 1.6, Recharge 1.25, Conductances 2"
        ]
    );
}

#[test]
fn a_faulty_range_is_named() {
    let sound = range(Conductivity, Coverage::Everywhere, 0.5, 2.0);
    for (ranges, count, words) in [
        (vec![sound.clone()], 0, "from 1 to 100000 realizations"),
        (vec![sound.clone(), sound.clone()], 1, "`Conductivity` has the name of another"),
        (vec![UncertainRange { low: 0.0, ..sound.clone() }], 1, "must have factors from"),
        (vec![UncertainRange { low: 3.0, ..sound.clone() }], 1, "low end above"),
        (vec![UncertainRange { coverage: Coverage::Layer(1), ..sound.clone() }], 1, "a layer that the model"),
        (
            vec![UncertainRange { coverage: Coverage::Cells(vec![at(2, 0)]), ..sound.clone() }],
            1,
            "outside the grid",
        ),
        (vec![UncertainRange { property: Storage, ..sound.clone() }], 1, "covers no storage"),
    ] {
        let errors =
            try_drawn(&confined(2, 2), Uncertainty { ranges, count, ..Uncertainty::default() }).err();
        assert!(
            errors.as_ref().is_some_and(|errors| errors[0].message.contains(words)),
            "{words}: {errors:?}"
        );
    }
}

#[test]
fn a_field_has_its_variance_and_an_exponential_correlation_in_every_direction() {
    const ACROSS: usize = 16;
    let realizations = with_field(&two_layers(ACROSS, ACROSS), 2.0 * SIDE);
    let models = (0..150).map(|index| realizations.model(index));
    let fields: Vec<_> = models.flat_map(|flow| [logarithms(&flow, 0), logarithms(&flow, 1)]).collect();
    assert_near(mean(fields.iter().flatten().copied()), 0.0, 0.05);
    for (down, right) in [(0, 0), (0, 1), (1, 0), (2, 0), (1, 1), (0, 5), (3, 4), (8, 8)] {
        let places =
            || (0..ACROSS - down).flat_map(move |row| (0..ACROSS - right).map(move |it| row * ACROSS + it));
        let products =
            fields.iter().flat_map(|it| places().map(|at| it[at] * it[at + down * ACROSS + right]));
        assert_near(mean(products), (-(down as f64).hypot(right as f64) / 2.0).exp(), 0.04);
    }
    assert_near(
        mean(fields.chunks(2).flat_map(|it| it[0].iter().zip(&it[1]).map(|(a, b)| a * b))),
        0.0,
        0.04,
    );
    assert_near(realizations.inputs(0)[0], mean(fields[..2].iter().flatten().copied()), 1e-4);
}

#[test]
fn a_field_depends_on_the_place_and_not_on_the_grid() {
    let field = |flow: &FlowModel| with_field(flow, 300.0).model(4);
    let model = two_layers(5, 6);
    let (whole, nested) = (logarithms(&field(&model), 0), field(&refined(model.clone(), 3, &[2])));
    let (block, child) = (&nested.children[0].refinement, &nested.children[0].flow);
    let middle = logarithms(child, 1)[child.grid.columns() + 1];
    assert_near(middle, whole[block.rows.start * 6 + block.columns.start], 1e-3);
    let mut uneven = two_layers(5, 3);
    uneven.grid.lattice_mut().unwrap().column_widths = vec![100.0, 300.0, 100.0];
    assert_eq!(logarithms(&field(&uneven), 0)[..3], [whole[0], whole[2], whole[4]]);
}

#[test]
fn a_field_on_polygons_has_the_same_correlation() {
    let realizations = with_field(&as_polygons(&confined(8, 8), 0.5), SIDE);
    let fields: Vec<_> = (0..300).map(|index| logarithms(&realizations.model(index), 0)).collect();
    for rows in 0..3 {
        let products = fields.iter().flat_map(|it| it.iter().zip(&it[8 * rows..]).map(|(a, b)| a * b));
        assert_near(mean(products), (-(rows as f64)).exp(), 0.04);
    }
}
