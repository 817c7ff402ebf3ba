//! What the trade-off says of where plans end.

use gwm::manage::{Session, Status, Sweep, unobserved};

use crate::example;

#[test]
fn supplys_demand_is_infeasible_only_above_every_demand_that_solves() {
    let project = example("supply");
    let demand = project.management.find_constraint("p09l").unwrap();
    let sweep = Sweep { constraints: vec![demand], from: 40_000.0, to: 130_000.0 };
    let mut session = Session::default();
    let edge = session.tradeoff(&project, &sweep, &mut unobserved).unwrap().infeasible_above.unwrap();
    assert!(edge >= 80_000.0, "{edge}");
    let status = |bound| session.solve(&sweep.project_at(&project, bound), &mut unobserved).unwrap().status;
    assert_eq!([80_000.0, 1.0001 * edge].map(status), [Status::Optimal, Status::Infeasible]);
}
