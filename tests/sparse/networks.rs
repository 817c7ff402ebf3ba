//! Graphs that are no lattice, or not only one.

use gwm::sparse::{Error, Factor, Pattern};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::graphs::Graph;
use crate::systems::System;

fn values_in_factor(graph: &Graph) -> u64 {
    let pattern = Pattern::new(graph.unknowns, &graph.links, &graph.lattice, None).unwrap();
    assert!(pattern.is_direct());
    pattern.factor_bytes() / 8
}

#[track_caller]
fn assert_solved_both_ways(graph: &Graph) {
    let system = System::on(graph);
    let pattern = system.pattern();
    let mut factor = Factor::new(&pattern, system.symmetric()).unwrap();
    system.assert_solved_by(1, 1e-9, |block| factor.solve(block, 1)).unwrap();
    let system = system.skewed(0.7);
    factor.refactor_general(system.general()).unwrap();
    system.assert_solved_by(2, 1e-9, |block| factor.solve(block, 2)).unwrap();
    system.transposed().assert_solved_by(1, 1e-9, |block| factor.solve_transposed(block, 1)).unwrap();
}

fn path(unknowns: u32) -> Graph {
    Graph::new(unknowns, (1..unknowns).map(|at| [at - 1, at]))
}

fn star(unknowns: u32) -> Graph {
    Graph::new(unknowns, (1..unknowns).map(|at| [0, at]))
}

fn clique(unknowns: u32) -> Graph {
    Graph::new(unknowns, (0..unknowns).flat_map(|i| (0..i).map(move |j| [i, j])))
}

fn tree(unknowns: u32, branches: u32) -> Graph {
    Graph::new(unknowns, (1..unknowns).map(|at| [(at - 1) / branches, at]))
}

fn side_by_side(mut first: Graph, second: Graph) -> Graph {
    first.links.extend(second.links.iter().map(|link| link.map(|at| at + first.unknowns as u32)));
    first.unknowns += second.unknowns;
    first
}

/// Two lattices of one layer, joined along an edge. The hint covers the first.
fn joined_lattices(side: u32) -> Graph {
    let mut graph = side_by_side(Graph::lattice(1, side), Graph::lattice(1, side));
    graph.links.extend((0..side).map(|at| [side * side - side + at, side * side + at]));
    graph
}

fn grids() -> [Graph; 8] {
    [
        Graph::lattice(3, 30).with_wells(100).with_lake(30),
        Graph::lattice(3, 30).with_wells(100).with_lake(30).without_hint(),
        joined_lattices(30),
        Graph::parent_and_child(21).layered(3),
        Graph::voronoi(50),
        Graph::voronoi(30).layered(3).with_lake(30),
        Graph::triangles(20).layered(3),
        Graph::quadtree(12).layered(2),
    ]
}

#[test]
fn grids_of_every_kind_are_solved() {
    grids().iter().for_each(assert_solved_both_ways);
}

#[test]
fn awkward_graphs_are_solved() {
    for size in [0, 1, 2, 8, 9, 10, 70] {
        for graph in [Graph::new(size, []), path(size), star(size), clique(size), tree(size, 3)] {
            assert_solved_both_ways(&graph);
            assert_solved_both_ways(&side_by_side(Graph::lattice(2, 5), graph));
        }
    }
}

#[test]
fn random_graphs_are_solved_whatever_their_hint() {
    let mut random = Pcg64::seed_from_u64(5);
    for _ in 0..150 {
        let mut graph = Graph::lattice(random.random_range(1..4), random.random_range(2..10));
        let kept = random.random::<f64>();
        graph.links.retain(|_| random.random_bool(kept));
        graph.unknowns += random.random_range(0..40);
        for _ in 0..random.random_range(0..=graph.unknowns).pow(2) / graph.unknowns {
            let [i, j] = [(); 2].map(|()| random.random_range(0..graph.unknowns as u32));
            let repeats = if i == j { 0 } else { random.random_range(1..=3) };
            graph.links.extend(&[[i, j], [j, i], [i, j]][..repeats]);
        }
        assert_solved_both_ways(&graph);
        graph.lattice.truncate(random.random_range(0..graph.lattice.len()));
        assert_solved_both_ways(&graph);
        assert_solved_both_ways(&graph.without_hint());
    }
}

#[test]
fn long_and_lopsided_graphs_take_little_stack_and_little_fill() {
    const SIZE: u32 = 30_000;
    let on_one_cell = Graph { lattice: vec![[0; 3]], ..star(SIZE) };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(256 << 10).build().unwrap();
    for graph in [Graph::new(SIZE, []), path(SIZE), star(SIZE), on_one_cell, tree(SIZE, 2), tree(SIZE, 40)] {
        pool.install(|| {
            assert!(values_in_factor(&graph) <= 10 * u64::from(SIZE), "{}", values_in_factor(&graph));
            let system = System::on(&graph);
            let factor = Factor::new(&system.pattern(), system.symmetric()).unwrap();
            system.assert_solved_by(1, 1e-9, |block| factor.solve(block, 1)).unwrap();
        });
    }
}

#[test]
fn the_fill_is_pinned() {
    assert_eq!(
        [Graph::lattice(1, 100), Graph::lattice(3, 30)].each_ref().map(values_in_factor),
        [224_368, 97_527]
    );
    let pinned = [104_147, 105_371, 31_392, 95_320, 55_879, 124_800, 65_521, 24_820];
    assert_eq!(grids().each_ref().map(values_in_factor), pinned);
}

#[test]
fn wells_a_lake_and_odd_links_add_little_to_a_lattice() {
    let lattice = Graph::lattice(4, 60);
    let mut graph = lattice.clone().with_wells(200).with_lake(60);
    graph.links.extend((0..20).map(|at| [500 * at, 500 * at + 61]));
    assert!(10 * values_in_factor(&graph) <= 11 * values_in_factor(&lattice));
}

#[test]
fn the_order_does_not_depend_on_the_thread_count() {
    let system = System::on(&Graph::voronoi(50).layered(3));
    let solve_on = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let mut block = system.random_block(1);
            Factor::new(&system.pattern(), system.symmetric()).unwrap().solve(&mut block, 1).unwrap();
            block
        })
    };
    assert!(solve_on(1) == solve_on(3));
}

#[test]
fn multigrid_solves_any_graph() {
    let mut twice = Graph::voronoi(20).layered(10);
    twice.links.extend(twice.links.clone().into_iter().map(|[i, j]| [j, i]));
    let awkward = [Graph::new(50, []), star(500), path(500), tree(500, 3)];
    let beside = awkward.into_iter().fold(clique(400), side_by_side);
    for graph in [Graph::lattice(12, 20).with_wells(100).with_lake(20), twice, beside] {
        let system = System::on(&graph);
        let pattern = system.iterative_pattern();
        let factor = Factor::new(&pattern, system.symmetric()).unwrap();
        system.assert_solved_by(1, 1e-6, |block| factor.solve(block, 1)).unwrap();
        assert!(pattern.work().iterations <= 55, "{:?}", pattern.work());
    }
}

#[test]
fn an_unknown_with_no_link_and_no_anchor_is_named() {
    for graph in [Graph::lattice(2, 9), Graph::voronoi(12)] {
        let unknown = graph.unknowns;
        let mut system = System::on(&graph.with_hub([].into_iter()));
        system.diagonal[unknown] = 0.0;
        assert_eq!(
            Factor::new(&system.pattern(), system.symmetric()).unwrap_err(),
            Error::Singular { unknown }
        );
    }
}
