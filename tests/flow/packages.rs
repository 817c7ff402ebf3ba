//! Several packages of one kind.

use gwm::flow::BudgetKind;
use gwm::model::*;

use crate::support::*;

fn drains(cells: &[Cell]) -> kind::Drains {
    Schedule::always(
        cells.iter().map(|&cell| Drain { cell, elevation: 38.0, conductance: 60.0, tag: None }).collect(),
    )
}

#[test]
fn two_packages_of_a_kind_act_as_one_that_lists_both() {
    let cells = [at(0, 2), at(1, 3)];
    let (mut whole, mut parted) = (confined(2, 4), confined(2, 4));
    whole.boundaries.set(drains(&cells));
    for (name, cell) in ["springs", "ditch"].into_iter().zip(cells) {
        parted.boundaries.add(Instance { name: name.into(), package: drains(&[cell]).into_package() });
    }
    let (whole, parted) = (run(&whole), run(&parted));
    assert_eq!(parted.state(0, 0), whole.state(0, 0));
    let term = parted.state(0, 0).budget[2];
    assert_eq!(term.kind, BudgetKind::Package(PackageKind::Drains));
    let both =
        Quantity::DrainFlow { drains: cells.map(|cell| DrainId { cell, tag: None }).into(), period: 0 };
    assert!(term.outflow > 100.0);
    assert_near(parted.observe(&observation(both)).unwrap(), term.outflow, 1e-9);
}

#[test]
fn a_model_is_linear_unless_a_layer_or_a_package_is_not() {
    let mut model = confined(2, 3);
    model.boundaries.set(drains(&[]));
    assert!(model.is_linear());
    model.boundaries.set(drains(&[at(1, 1)]));
    assert!(!model.is_linear());

    let mut model = confined(2, 3);
    model.aquifer.layers[0].kind = LayerKind::ConvertibleStorage;
    assert!(model.is_linear());
    model.periods.push(transient(1.0, 1, 1.0));
    assert!(!model.is_linear());
}
