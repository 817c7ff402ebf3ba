//! The choice in a program of very many columns, where each solve is dear: the easiest blocks, and then those that
//! their solution meets with most room, for as long as that helps.

use super::{ChanceProgram, Choice, ROUNDING, ranked};
use crate::lp::{Event, Options, Row, Standing, Watch};

const MOST_ROUNDS: usize = 10;

pub(super) fn choose(program: &ChanceProgram, options: Options, watch: Watch) -> Choice {
    let (sign, count) = (program.frame.sign(), program.blocks.len());
    let mut is_cancelled = false;
    let mut solve = |blocks: &[usize]| {
        is_cancelled = is_cancelled || watch(Event::Working(Standing::default())).is_break();
        if is_cancelled { None } else { program.solve(blocks, options, watch) }
    };
    let alone =
        |block| solve(&[block]).map_or(f64::INFINITY, |own| sign * own.bound.unwrap_or(own.objective));
    let easiest = ranked((0..count).zip((0..count).map(alone)));
    let first =
        |order: &[(usize, f64)]| order[..program.needed].iter().map(|entry| entry.0).collect::<Vec<_>>();
    let (mut kept, mut next, mut cost) = (first(&easiest), first(&easiest), f64::INFINITY);
    for _ in 0..MOST_ROUNDS {
        let Some(optimum) = solve(&next).filter(|optimum| sign * optimum.objective < cost) else { break };
        let miss = |row: &Row| {
            let length = row.terms.iter().map(|term| term.1 * term.1).sum::<f64>().sqrt();
            row.miss(row.activity(&optimum.values)) / length.max(f64::MIN_POSITIVE)
        };
        let worst = |rows: &Vec<Row>| rows.iter().map(miss).fold(f64::NEG_INFINITY, f64::max);
        (kept, next) = (next, first(&ranked(program.blocks.iter().map(worst).enumerate())));
        cost = sign * optimum.objective - ROUNDING * optimum.objective.abs();
    }
    kept.sort_unstable();
    // Among so many blocks, one at least is as hard as this.
    let least = if is_cancelled { f64::NEG_INFINITY } else { easiest[program.needed - 1].1 };
    Choice { kept, bound: (least < cost).then_some(sign * least), is_cancelled, subproblems: 0 }
}
