//! Prints a Markdown table of our ordering beside faer's approximate minimum degree (AMD), on one thread.
//! Arguments choose the graphs whose names hold them.

mod graphs;

use std::env;
use std::error::Error;
use std::time::Instant;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::amd;
use faer::sparse::{Pair, SymbolicSparseColMat};
use graphs::Graph;
use gwm::sparse::Pattern;

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Case = (&'static str, fn() -> Graph);

const CASES: [Case; 14] = [
    ("Lattice, 1 layer", || Graph::lattice(1, 1000)),
    ("Lattice, 7 layers", || Graph::lattice(7, 380)),
    ("Lattice, 7 layers, 5,000 wells, a lake", || Graph::lattice(7, 380).with_wells(5000).with_lake(380)),
    ("Lattice, 7 layers, no hint", || Graph::lattice(7, 380).without_hint()),
    ("Parent and child, 5 layers", || Graph::parent_and_child(150).layered(5)),
    ("Voronoi, 1 layer, small", || Graph::voronoi(100)),
    ("Voronoi, 3 layers, small", || Graph::voronoi(100).layered(3)),
    ("Voronoi, 1 layer", || Graph::voronoi(1000)),
    ("Voronoi, 7 layers", || Graph::voronoi(380).layered(7)),
    ("Voronoi, 5 layers, a lake", || Graph::voronoi(200).layered(5).with_lake(200)),
    ("Triangles, 1 layer", || Graph::triangles(300)),
    ("Triangles, 5 layers", || Graph::triangles(150).layered(5)),
    ("Quadtree, 1 layer", || Graph::quadtree(200)),
    ("Quadtree, 5 layers", || Graph::quadtree(100).layered(5)),
];

/// The values in a symmetric factor, the multiplications that make it, and the seconds to order it.
type Cost = [f64; 3];

/// Counts the zeros in the dense fronts too, and the time to plan them.
fn ours(graph: &Graph) -> Result<Cost> {
    let start = Instant::now();
    let pattern = Pattern::new(graph.unknowns, &graph.links, &graph.lattice, Some(u64::MAX))?;
    let seconds = start.elapsed().as_secs_f64();
    let multiplications = pattern.factor_multiplications().ok_or("the solver is iterative")?;
    Ok([pattern.factor_bytes() as f64 / 8.0, multiplications, seconds])
}

fn faers(graph: &Graph) -> Result<Cost> {
    let size = graph.unknowns;
    let pairs: Vec<_> = graph.links.iter().map(|&[i, j]| Pair::new(i.min(j), i.max(j))).collect();
    let (matrix, _) = SymbolicSparseColMat::try_new_from_indices(size, size, &pairs)?;
    let start = Instant::now();
    let mut memory = MemBuffer::new(amd::order_scratch::<u32>(size, pairs.len()));
    let (order, ranks, stack) = (&mut vec![0; size], &mut vec![0; size], MemStack::new(&mut memory));
    let counts = amd::order(order, ranks, matrix.as_ref(), amd::Control::default(), stack)?;
    Ok([counts.n_div + size as f64, counts.n_mult_subs_ldl, start.elapsed().as_secs_f64()])
}

/// Of three runs.
fn quickest(order: fn(&Graph) -> Result<Cost>, graph: &Graph) -> Result<Cost> {
    let [values, multiplications, seconds] = order(graph)?;
    Ok([values, multiplications, seconds.min(order(graph)?[2]).min(order(graph)?[2])])
}

fn main() -> Result<()> {
    // `cargo bench` adds a flag of its own.
    let words: Vec<_> = env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    println!(
        "| Graph: ours / AMD | Unknowns, thousands | Values, millions | Multiplications, billions | Ordering, s |"
    );
    println!("|---|--:|--:|--:|--:|");
    for (name, make) in CASES {
        if words.is_empty() || words.iter().any(|word| name.contains(word)) {
            let graph = make();
            let (ours, faers) = (quickest(ours, &graph)?, quickest(faers, &graph)?);
            let [values, multiplications, seconds] = [(0, 1e6), (1, 1e9), (2, 1.0)]
                .map(|(at, unit)| [ours, faers].map(|cost| rounded(cost[at] / unit)).join(" / "));
            println!(
                "| {name} | {} | {values} | {multiplications} | {seconds} |",
                rounded(graph.unknowns as f64 / 1e3)
            );
        }
    }
    Ok(())
}

/// To three significant digits.
fn rounded(value: f64) -> String {
    format!("{value:.0$}", (2.0 - value.log10().floor()).max(0.0) as usize)
}
