use gwm::flow::{Simulation, State};
use gwm::model::{CellStatus, Field, FlowModel, Rewetting};
use workbench::plot::ticks::{self, Tick};
use workbench::plot::*;

use crate::{example, plan};

fn labels(ticks: Vec<Tick>) -> Vec<String> {
    ticks.into_iter().map(|tick| tick.label).collect()
}

#[test]
fn ticks_are_round_and_told_apart() {
    assert_eq!(labels(ticks::linear(-0.31, 0.3, 4)), ["-0.2", "0", "0.2"]);
    assert_eq!(labels(ticks::linear(14_087.79, 14_087.83, 2)), ["14,087.8", "14,087.82"]);
    assert_eq!(labels(ticks::linear(0.0, 3e9, 3)), ["0", "1e9", "2e9", "3e9"]);
    assert_eq!(labels(ticks::logarithmic(0.3, 30.0, 6)), ["0.5", "1", "2", "5", "10", "20"]);
    assert_eq!(labels(ticks::logarithmic(1e-9, 1.0, 3)), ["1e-9", "1e-6", "0.001", "1"]);
    assert_eq!(ticks::linear(80.0, 80.0 + 1e-12, 5), []);
}

#[test]
fn sequential_ramps_change_steadily_in_lightness() {
    let lightness =
        |Rgb(red, green, blue)| 0.299 * f64::from(red) + 0.587 * f64::from(green) + 0.114 * f64::from(blue);
    for ramp in [Ramp::Water, Ramp::Loss, Ramp::Property] {
        let shades: Vec<f64> = (0..=10).map(|step| lightness(ramp.at(f64::from(step) / 10.0))).collect();
        let mean = (shades[10] - shades[0]) / 10.0;
        assert!(
            shades.windows(2).all(|pair| (0.4..1.8).contains(&((pair[1] - pair[0]) / mean))),
            "{ramp:?}: {shades:?}"
        );
    }
}

#[test]
fn scales_suit_their_values() {
    assert_eq!(ColourScale::linear(Ramp::Diverging, (-1.0, 4.0)).fraction(0.0), 0.5);
    assert_eq!(ColourScale::spanning(Ramp::Property, (1.0, 100.0)).fraction(10.0), 0.5);
    assert_eq!(ColourScale::loss((-1e-6, 3.0)), ColourScale::linear(Ramp::Loss, (0.0, 3.0)));
    assert_eq!(ColourScale::loss((-1.0, 3.0)).ramp, Ramp::DivergingLoss);
    assert_eq!(
        [Rgb::parse(" #0b62a4"), Rgb::parse("#fa0"), Rgb::parse("red")],
        [Some(Rgb(11, 98, 164)), Some(Rgb(255, 170, 0)), None]
    );
}

const BLANK: Rgb = Rgb(1, 2, 3);

/// The last of two rows of pixels across cells 2, 4 and 2 wide, with a margin of one pixel.
fn painted(values: [f64; 3], smooth: bool) -> Vec<Rgb> {
    let plan = plan(&[2.0, 4.0, 2.0], &[2.0]);
    let raster = Raster::new(&plan, &values, &ColourScale::linear(Ramp::Water, (0.0, 1.0)), smooth);
    let view = Viewport { origin: Point::new(0.5, 0.0), scale: 0.5, size: Point::new(5.0, 1.0) };
    let mut pixels = [[0; 4]; 20];
    let sheet = Sheet { pixels: &mut pixels, width: 10, density: 2.0, ramp: Ramp::Water, background: BLANK };
    raster.paint(&plan, view, sheet);
    pixels[10..].iter().map(|&[red, green, blue, _]| Rgb(red, green, blue)).collect()
}

#[test]
fn cells_get_pixels_by_their_width() {
    let [low, high] = [0.0, 1.0].map(|value| Ramp::Water.at(value));
    assert_eq!(
        painted([0.0, 1.0, f64::NAN], false),
        [BLANK, low, low, high, high, high, high, BLANK, BLANK, BLANK]
    );
}

#[test]
fn colours_blend_between_centres_but_not_into_blank_cells() {
    let pixels = painted([0.0, 1.0, f64::NAN], true);
    assert_eq!(pixels[3], Ramp::Water.at(128.0 / 255.0));
    assert_eq!(pixels[5..8], [Ramp::Water.at(1.0), Ramp::Water.at(1.0), BLANK]);
}

#[test]
fn drawdown_is_the_fall_from_the_reference_on_one_scale_for_all_periods() {
    let flow = example("supply").flow;
    let simulation = |head: fn(f64) -> f64| {
        let state =
            |period: u8| State { heads: vec![head(period.into()); flow.cell_count()], ..State::default() };
        Simulation { periods: (0..12).map(state).collect() }
    };
    let (managed, reference) = (simulation(|period| 49.0 - period), simulation(|_| 50.0));
    let slice = Slice {
        flow: &flow,
        level: Default::default(),
        period: 2,
        simulation: Some(&managed),
        reference: Some(&reference),
    };
    let drawdown = slice.surface(Topic::Drawdown).unwrap();
    assert_eq!((drawdown.values[0], drawdown.scale.high, drawdown.unit.as_str()), (3.0, 12.0, "ft"));
    assert_eq!(drawdown.contour_levels(), []);
    assert_eq!(Slice { reference: None, ..slice }.surface(Topic::Drawdown), None);
}

#[test]
fn a_property_needs_no_result() {
    let flow = example("seawater").flow;
    let slice = Slice {
        flow: &flow,
        level: workbench::plot::Level::top_of(1),
        period: 0,
        simulation: None,
        reference: None,
    };
    assert_eq!(slice.surface(Topic::Property(Property::Thickness)).unwrap().scale.high, 10.0);
    assert_eq!(slice.surface(Topic::Heads), None);
}

#[test]
fn an_inactive_cell_is_blank_unless_it_can_rewet() {
    let mut flow = FlowModel::clone(&example("seawater").flow);
    flow.aquifer.layers[0].status.cells_mut(600)[..2].fill(CellStatus::Inactive);
    flow.aquifer.layers[0].wetting_threshold.insert(Field::Uniform(0.0)).cells_mut(600)[1] = -2.0;
    flow.aquifer.rewetting =
        Some(Rewetting { factor: 1.0, iteration_interval: 1, head_from_threshold: false });
    let simulation = Simulation { periods: vec![State { heads: vec![7.0; 1200], ..State::default() }] };
    let slice = Slice {
        flow: &flow,
        level: Default::default(),
        period: 0,
        simulation: Some(&simulation),
        reference: None,
    };
    let heads = slice.surface(Topic::Heads).unwrap();
    assert!(heads.values[0].is_nan() && heads.values[1] == 7.0);
    assert_eq!(Some(heads), slice.surface(Topic::Heads));
}
