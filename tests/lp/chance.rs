//! The choice of blocks, against trying every choice and against the textbook's big-M program.

use std::ops::ControlFlow;

use gwm::lp::Sense::{AtLeast, AtMost, Equal};
use gwm::lp::{ChanceProgram, Choice, Options, Program, Row, choose_blocks};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::programs::{INFINITY, binary, column, row};
use crate::site_programs::{Site, sites, sparse_row};
use crate::{is_close, seeds, solve};

/// Yields under caps, dewatering, or both, some with sites; `count` blocks of scattered responses.
fn wells(seed: u64, count: usize) -> ChanceProgram {
    let mut random = Pcg64::seed_from_u64(seed);
    let (width, limits, kind) = (random.random_range(1..6), random.random_range(1..6), seed % 3);
    let mut frame = Program::default();
    for _ in 0..width {
        let upper = if random.random_bool(0.2) { INFINITY } else { random.random_range(800.0..3000.0) };
        frame.columns.push(column(random.random_range(0..4).into(), 0.0, upper));
    }
    if seed % 4 == 3 {
        let site = |_| Site {
            price: 2.0,
            fixed_cost: random.random_range(0.0..900.0),
            minimum: 200.0,
            maximum: 2e3,
        };
        frame = sites((0..width).map(site));
        frame.columns[width..].iter_mut().for_each(|site| site.cost *= if kind == 0 { -1.0 } else { 1.0 });
    }
    (frame.maximize, frame.constant) = (kind == 0, 50.0);
    if seed % 5 == 4 && width > 1 {
        frame.rows.push(row(&[1.0, -2.0], Equal, 0.0));
    }
    let usual: Vec<Vec<f64>> =
        (0..limits).map(|_| (0..width).map(|_| random.random_range(1e-4..3e-3)).collect()).collect();
    let block = |_| {
        let limit = |(place, usual): (usize, &Vec<f64>)| {
            let responses: Vec<f64> =
                usual.iter().map(|usual| usual * random.random_range(0.5..1.5)).collect();
            let is_cap = kind == 0 || kind == 2 && place % 2 == 1;
            let rhs = 500.0 * usual.iter().sum::<f64>() * if is_cap { 1.6 } else { 1.0 };
            Row { is_rounded: true, ..row(&responses, if is_cap { AtMost } else { AtLeast }, rhs) }
        };
        usual.iter().enumerate().map(limit).collect()
    };
    ChanceProgram { frame, blocks: (0..count).map(block).collect(), needed: 1 + seed as usize % (count - 1) }
}

fn choose(program: &ChanceProgram, options: Options) -> Choice {
    choose_blocks(program, options, &mut |_| ControlFlow::Continue(()))
}

/// Less is better; infinite without a solution.
fn cost(program: &ChanceProgram, kept: impl IntoIterator<Item = usize>) -> f64 {
    let mut whole = program.frame.clone();
    whole.rows.extend(kept.into_iter().flat_map(|block| program.blocks[block].clone()));
    solve(&whole).optimum.map_or(INFINITY, |optimum| as_cost(program, optimum.objective))
}

fn as_cost(program: &ChanceProgram, objective: f64) -> f64 {
    if program.frame.maximize { -objective } else { objective }
}

fn best_of_all_choices(program: &ChanceProgram) -> f64 {
    let count = program.blocks.len();
    let choices = (0..1_u32 << count).filter(|bits| bits.count_ones() as usize == program.needed);
    choices
        .map(|bits| cost(program, (0..count).filter(|block| bits >> block & 1 == 1)))
        .fold(INFINITY, f64::min)
}

#[test]
fn the_choice_is_the_best_of_all() {
    let mut infeasible = 0;
    for seed in seeds(120) {
        let program = wells(seed, 7);
        let (choice, best) = (choose(&program, Options::default()), best_of_all_choices(&program));
        assert_eq!((choice.kept.len(), choice.bound), (program.needed, None), "seed {seed}");
        let found = cost(&program, choice.kept);
        assert!(found == best || is_close(found, best, 1e-7), "seed {seed}: {found}, not {best}");
        infeasible += usize::from(best == INFINITY);
    }
    assert!(infeasible > 0, "some have no solution");
}

#[test]
fn it_agrees_with_a_binary_column_for_each_block() {
    for seed in seeds(24) {
        let mut program = wells(seed, 18);
        program.frame.columns.iter_mut().for_each(|column| column.upper = column.upper.min(5e3));
        let (mut whole, first) = (program.frame.clone(), program.frame.columns.len());
        for (given_up, block) in (first..).zip(&program.blocks) {
            whole.columns.push(binary(0.0));
            for mut row in block.iter().cloned() {
                row.terms.push((given_up, if row.sense == AtMost { -120.0 } else { row.rhs }));
                whole.rows.push(row);
            }
        }
        let spare = (18 - program.needed) as f64;
        whole.rows.push(sparse_row((first..first + 18).map(|column| (column, 1.0)), AtMost, spare));
        let best = solve(&whole).optimum.map_or(INFINITY, |optimum| as_cost(&program, optimum.objective));
        let found = cost(&program, choose(&program, Options::default()).kept);
        assert!(found == best || is_close(found, best, 1e-6), "seed {seed}: {found}, not {best}");
    }
}

#[test]
fn a_search_that_is_cut_short_gives_a_true_bound() {
    let mut open = 0;
    for seed in seeds(60) {
        let program = wells(seed, 12);
        let best = cost(&program, choose(&program, Options::default()).kept);
        for options in [
            Options { max_subproblems: 0, ..Options::default() },
            Options { gap: 0.05, ..Options::default() },
        ] {
            let choice = choose(&program, options);
            let found = cost(&program, choice.kept);
            let least = choice.bound.map_or(found, |bound| as_cost(&program, bound));
            assert!(
                least <= best || is_close(least, best, 1e-7),
                "seed {seed}: {least} is no bound of {best}"
            );
            assert!(options.gap == 0.0 || found == best || found - best <= 0.05 * found.abs(), "seed {seed}");
            open += usize::from(choice.bound.is_some());
        }
    }
    assert!(open > 20, "only {open} searches were cut short");
}

#[test]
fn a_cancelled_search_still_names_enough_blocks() {
    let program = wells(6, 30);
    let choice = choose_blocks(&program, Options::default(), &mut |_| ControlFlow::Break(()));
    assert!(choice.is_cancelled && choice.kept.len() == program.needed);
    assert!(cost(&program, choice.kept).is_finite());
}

#[test]
fn branching_on_binary_columns_counts_as_work_too() {
    // Each of 40 like sites gives 2, so that every relaxation takes half of one to meet an odd demand.
    let frame = Program { columns: vec![binary(1.0); 40], ..Program::default() };
    let blocks = [39.0, 41.0, 37.0].map(|demand| vec![row(&[2.0; 40], AtLeast, demand)]).to_vec();
    let program = ChanceProgram { frame, blocks, needed: 2 };
    let choice = choose(&program, Options { max_subproblems: 50, ..Options::default() });
    assert_eq!((&choice.kept[..], choice.subproblems), (&[0, 2][..], 50));
    assert!(is_close(choice.bound.unwrap(), 19.5, 1e-9));
}

#[test]
fn a_program_of_very_many_columns_gives_up_its_hardest_blocks() {
    let frame = Program { maximize: true, columns: vec![column(1.0, 0.0, 10.0); 700], ..Program::default() };
    let blocks = [300.0, 100.0, 500.0, 200.0, 400.0].map(|cap| vec![row(&[1.0; 700], AtMost, cap)]).to_vec();
    let choice = choose(&ChanceProgram { frame, blocks, needed: 3 }, Options::default());
    assert_eq!((choice.kept, choice.bound), (vec![0, 2, 4], None));
}
