use std::ops::ControlFlow;

use gwm::lp::{self, Options, Search, Status, Verdict};

use crate::programs::siting;
use crate::{is_close, optimum, solve_with};

fn plain() -> Options<'static> {
    Options { search: Search::PlainTree, ..Options::default() }
}

#[test]
fn a_well_that_is_not_built_pumps_exactly_nothing() {
    for (seed, maximum) in (0..12).zip([2e4, 1e7, 1e10, 1e20].into_iter().cycle()) {
        let mut program = siting(seed, 8, 12);
        let limited = optimum(&program).objective;
        for well in 0..8 {
            program.columns[well].upper = maximum;
            program.rows[12 + 2 * well].terms[1].1 = -maximum;
        }
        let best = optimum(&program);
        assert!(best.objective <= limited * (1.0 + 1e-9), "seed {seed}");
        let (rates, built) = best.values.split_at(8);
        for (&rate, &built) in rates.iter().zip(built) {
            assert!(
                if built == 0.0 { rate == 0.0 } else { built == 1.0 && rate > 2999.999 },
                "seed {seed}: {rate}"
            );
        }
    }
}

#[test]
fn the_nodes_form_a_tree_whose_bound_meets_its_best() {
    let program = siting(0, 12, 15);
    let mut watched = Vec::new();
    let outcome = lp::solve(&program, plain(), &mut |event| {
        if let lp::Event::Node(node) = event {
            watched.push(node.clone());
        }
        ControlFlow::Continue(())
    });
    let (nodes, objective) = (outcome.nodes, outcome.optimum.unwrap().objective);
    assert_eq!(watched, nodes);
    assert_eq!((nodes[0].parent, nodes[0].fixed, nodes[0].verdict), (None, None, Verdict::Branched));
    for (previous, node) in nodes.iter().zip(&nodes[1..]) {
        let parent = &nodes[node.parent.unwrap()];
        assert_eq!(parent.verdict, Verdict::Branched);
        assert!(program.columns[node.fixed.unwrap().0].binary);
        assert!(node.objective.is_none_or(|value| value >= parent.objective.unwrap() - 1e-6));
        assert!((previous.bound.unwrap() - 1e-6..objective + 1e-6).contains(&node.bound.unwrap()));
        assert_eq!(node.verdict == Verdict::NewBest, node.best != previous.best);
    }
    let last = nodes.last().unwrap();
    assert!(is_close(last.best.unwrap(), objective, 1e-9) && is_close(last.bound.unwrap(), objective, 1e-8));
}

#[test]
fn thirty_sites_take_few_subproblems_and_few_pivots_each() {
    let outcome = solve_with(&siting(2, 30, 30), plain());
    let (nodes, pivots) = (outcome.nodes.len(), outcome.pivots);
    assert_eq!(outcome.status, Status::Optimal);
    assert!(nodes < 1000 && pivots < 8 * nodes, "{nodes} subproblems, {pivots} pivots");
}

#[test]
fn a_search_that_is_stopped_keeps_its_best_solution() {
    let program = siting(0, 12, 15);
    let whole = solve_with(&program, plain());
    let first = whole.nodes.iter().position(|node| node.best.is_some()).unwrap();
    let limited = solve_with(&program, Options { max_subproblems: first + 1, ..plain() });
    let cancelled = lp::solve(&program, plain(), &mut |event| match event.standing().best {
        Some(_) => ControlFlow::Break(()),
        None => ControlFlow::Continue(()),
    });
    for (outcome, status) in [(limited, Status::SubproblemLimit), (cancelled, Status::Cancelled)] {
        assert_eq!((outcome.status, outcome.nodes.len()), (status, first + 1));
        assert!(is_close(outcome.optimum.unwrap().objective, whole.nodes[first].best.unwrap(), 1e-9));
    }
}
