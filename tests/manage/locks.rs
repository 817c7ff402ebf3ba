//! Locked limits and sums, which a relaxation leaves alone.

use gwm::manage::Status;
use gwm::model::*;

use crate::areas::{block, pit};
use crate::support::*;

fn locked(project: &Project, items: &[Item]) -> Project {
    changed(project, |management| items.iter().for_each(|&item| management.set_locked(item, true)))
}

/// Of two constraints that conflict: locking either moves the other alone, and locking both moves neither.
fn check(project: &Project, pair: [Item; 2]) {
    for [kept, other] in [pair, [pair[1], pair[0]]] {
        let mut project = locked(project, &[kept]);
        let conflict = solve(&project).conflict.unwrap();
        let [change] = &conflict.relaxation[..] else { panic!("{conflict:?}") };
        assert_eq!((change.item, conflict.is_locked), (other, false));
        *project.management.bound_mut(other).unwrap() = change.to;
        assert_ends(&solve(&project), Status::Optimal, &[]);
        // A little less is not enough.
        *project.management.bound_mut(other).unwrap() = change.to + 0.02 * (change.from - change.to);
        assert_eq!(solve(&project).status, Status::Infeasible, "{change:?}");
    }
    let solution = solve(&locked(project, &pair));
    assert_ends(&solution, Status::Infeasible, &["are locked"]);
    let conflict = solution.conflict.unwrap();
    assert!(conflict.is_locked && conflict.relaxation.is_empty());
    assert!(conflict.constraints.iter().map(|member| member.item).eq(pair));
}

#[test]
fn an_area_against_a_sum() {
    let project = changed(&pit(), |management| {
        let terms: Vec<_> = management.flow_variables.iter().map(|well| (well.name.as_str(), 1.0)).collect();
        management.sums = vec![sum("permit", &terms, Relation::AtMost, 2_000.0)];
    });
    check(&project, [Item::Limit(0), Item::Sum(0)]);
}

#[test]
fn a_demand_against_a_water_table() {
    let project = changed(&small_water_table(), |management| {
        management.limits[0].measure = Measure::area(AreaKind::Head, block(0..3, 1..4));
        management.sums =
            vec![sum("demand", &[("A", 1.0)], Relation::AtLeast, 1.2 * optimum(&small_water_table()))];
    });
    check(&project, [Item::Limit(0), Item::Sum(0)]);
}

#[test]
fn two_heads_in_a_water_table() {
    let project = changed(&small_water_table(), |management| {
        management.limits.push(limit(
            "cellar",
            Measure::Head { cell: Cell::new(0, 1, 3) },
            Relation::AtMost,
            48.0,
        ));
    });
    check(&project, [Item::Limit(0), Item::Limit(1)]);
}

#[test]
fn a_lock_changes_no_optimum() {
    assert_eq!(optimum(&locked(&pit(), &[Item::Limit(0)])), optimum(&pit()));
}
