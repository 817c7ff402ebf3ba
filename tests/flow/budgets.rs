use gwm::flow::{BudgetKind, face_flows};
use gwm::model::*;

use crate::catalogue::{self, RATES};
use crate::support::*;

#[test]
fn budgets_close_in_rate_and_in_volume() {
    for (name, model) in catalogue::models() {
        for state in try_run(&model, &catalogue::sources(), &RATES).unwrap().simulation().periods {
            let rate: f64 = state.budget.iter().map(|term| term.inflow - term.outflow).sum();
            let volume: f64 = state.budget.iter().map(|term| term.volume_in - term.volume_out).sum();
            assert!(rate.abs() < 1e-6 && volume.abs() < 1e-4, "{name}: {rate}, {volume}");
        }
    }
}

#[test]
fn each_cell_balances_its_faces() {
    for (name, model) in catalogue::models() {
        let run = try_run(&model, &catalogue::sources(), &RATES).unwrap();
        let (heads, terms) = (run.state(1, 1).heads, run.cell_flows(1, 1));
        let mut net: Vec<f64> =
            (0..heads.len()).map(|index| terms.iter().map(|term| term.1[index]).sum()).collect();
        let (columns, per_layer) = (model.grid.columns(), model.grid.cells_per_layer());
        for layer in 0..model.layers() {
            let faces = face_flows(&model, &heads, layer);
            for (flows, stride) in [(faces.east, 1), (faces.south, columns), (faces.down, per_layer)] {
                for (index, flow) in (layer * per_layer..).zip(flows).filter(|entry| entry.1 != 0.0) {
                    net[index] -= flow;
                    net[index + stride] += flow;
                }
            }
        }
        assert!(net.iter().all(|flow| flow.abs() < 1e-6), "{name}: {net:?}");
    }
}

#[test]
fn storage_change_is_the_volume_released() {
    let mut model = closed(2, 2, vec![layer(LayerKind::Convertible, 0.0)]);
    model.periods = vec![transient(10.0, 3, 1.2), transient(5.0, 1, 1.0)];
    let run = try_run(&model, &[withdrawal(at(0, 0), [0, 1])], &[20.0]).unwrap();
    let released = observation(Quantity::StorageChange { zone: None, first_period: 0, last_period: 1 });
    assert_near(run.observe(&released).unwrap(), 300.0, 1e-6);
    let budget = run.state(1, 0).budget;
    assert_near(
        budget.iter().find(|term| term.kind == BudgetKind::ManagedWells).unwrap().volume_out,
        300.0,
        1e-9,
    );
}

#[test]
fn drain_flow_and_volume_are_positive_out_of_the_aquifer() {
    let mut model = closed(1, 1, vec![layer(LayerKind::Confined, 0.0)]);
    model.periods = vec![StressPeriod { length: 7.0, steps: 2, ..STEADY }];
    model.boundaries.set(Schedule::always(recharge(1e-3)));
    let drain = |conductance, tag| Drain { cell: at(0, 0), elevation: 30.0, conductance, tag: Some(tag) };
    model.boundaries.set(Schedule::always(vec![drain(1.0, 1), drain(3.0, 2)]));
    let (run, drains) = (run(&model), vec![DrainId { cell: at(0, 0), tag: Some(2) }]);
    let flow = observation(Quantity::DrainFlow { drains: drains.clone(), period: 0 });
    let volume = observation(Quantity::DrainVolume { drains, first_period: 0, last_period: 0 });
    assert_near(run.observe(&flow).unwrap(), 7.5, 1e-9);
    assert_near(run.observe(&volume).unwrap(), 52.5, 1e-9);
}
