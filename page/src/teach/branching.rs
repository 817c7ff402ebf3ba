//! Branch and bound in which a student picks the subproblem and the binary variable.

use std::sync::Arc;

use gwm::lp::Standing;

use super::Formulation;
use super::simplex::{Ending, Rule, Walk};
use crate::wording::{self, count, number};

/// It makes no more branches than this by itself at one go,
const MOST_BRANCHES: usize = 250;
/// and no more than this over the square of the tableau's size, since the page waits meanwhile.
const MOST_WORK: usize = 500_000_000;
/// Objectives this near, as a share, are equal.
const AS_GOOD: f64 = 1e-9;

/// The best plan of a subproblem, in which the binary variables that are not fixed may be fractions.
#[derive(Clone, Debug, PartialEq)]
pub struct Relaxation {
    pub objective: f64,
    pub values: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Subproblem {
    pub parent: Option<usize>,
    /// Binary columns and their values, from the root down.
    pub fixed: Vec<(usize, bool)>,
    /// None if it is infeasible.
    pub relaxation: Option<Relaxation>,
    /// The binary columns that it leaves between 0 and 1.
    pub fractions: Vec<usize>,
    /// The first of the two that it was split into.
    pub children: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Open,
    Branched,
    Infeasible,
    /// Its bound is no better than the best plan.
    Pruned,
    Best,
    /// A real plan, but another is as good.
    Beaten,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub formulation: Arc<Formulation>,
    /// In the order made.
    pub nodes: Vec<Subproblem>,
    pub chosen: usize,
    best: Option<usize>,
}

impl Subproblem {
    fn new(
        formulation: &Formulation,
        parent: Option<usize>,
        fixed: Vec<(usize, bool)>,
    ) -> Result<Self, String> {
        let relaxation = relax(formulation, &fixed)?;
        let is_fraction = |&site: &usize| {
            // Times a huge maximum, a site that is 0 but for rounding can still be a whole well.
            let leaks = |values: &[f64]| formulation.switched_by(site).iter().any(|&own| values[own] > 0.0);
            relaxation.as_ref().is_some_and(|Relaxation { values, .. }| {
                doubt(values[site]) > 0.0 || (values[site] == 0.0 && leaks(values))
            })
        };
        let fractions = formulation.binaries().filter(is_fraction).collect();
        Ok(Self { parent, fixed, relaxation, fractions, children: None })
    }

    pub fn objective(&self) -> Option<f64> {
        Some(self.relaxation.as_ref()?.objective)
    }
}

/// How far a binary variable's value is from 0 and 1.
fn doubt(value: f64) -> f64 {
    value.min(1.0 - value)
}

fn is_better(formulation: &Formulation, objective: f64, than: f64) -> bool {
    formulation.sign() * (than - objective) > AS_GOOD * than.abs()
}

fn relax(formulation: &Formulation, fixed: &[(usize, bool)]) -> Result<Option<Relaxation>, String> {
    let program = formulation.relaxed(fixed);
    if program.columns.iter().any(|column| column.lower > column.upper) {
        return Ok(None);
    }
    let tableau =
        Walk::by_rule(Arc::new(Formulation { program, ..Formulation::default() }), Rule::default()).tableau;
    match tableau.ending() {
        Some(Ending::Optimal) => {
            Ok(Some(Relaxation { objective: tableau.objective.value, values: tableau.plan() }))
        }
        Some(Ending::Infeasible) => Ok(None),
        Some(Ending::Unbounded(_)) => {
            Err("With fractions allowed the objective is unbounded, so there is no bound to work from."
                .into())
        }
        None => Err("The simplex method could not solve this subproblem.".into()),
    }
}

impl Tree {
    /// An error is a sentence for the user.
    pub fn new(formulation: Arc<Formulation>) -> Result<Self, String> {
        if formulation.binaries().next().is_none() {
            return Err("This problem has no binary variable to branch on. The example \"Choose which wells to build\" has seven.".into());
        }
        let nodes = vec![Subproblem::new(&formulation, None, Vec::new())?];
        let mut tree = Self { formulation, nodes, chosen: 0, best: None };
        tree.find_best();
        Ok(tree)
    }

    fn find_best(&mut self) {
        self.best = self.best_of((0..self.nodes.len()).filter(|&node| self.nodes[node].fractions.is_empty()));
    }

    /// Of equals, the first.
    fn best_of(&self, nodes: impl Iterator<Item = usize>) -> Option<usize> {
        let solved = nodes.filter_map(|node| Some((node, self.nodes[node].objective()?)));
        Some(
            solved
                .reduce(|best, next| if is_better(&self.formulation, next.1, best.1) { next } else { best })?
                .0,
        )
    }

    /// The best plan so far in which every binary variable is 0 or 1.
    pub fn best(&self) -> Option<&Relaxation> {
        self.nodes[self.best?].relaxation.as_ref()
    }

    pub fn fate(&self, node: usize) -> Fate {
        let own = &self.nodes[node];
        match (own.objective(), self.best()) {
            (None, _) => Fate::Infeasible,
            _ if own.children.is_some() => Fate::Branched,
            _ if self.best == Some(node) => Fate::Best,
            _ if own.fractions.is_empty() => Fate::Beaten,
            (Some(bound), Some(best)) if !is_better(&self.formulation, bound, best.objective) => Fate::Pruned,
            _ => Fate::Open,
        }
    }

    pub fn open(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&node| self.fate(node) == Fate::Open)
    }

    pub fn is_finished(&self) -> bool {
        self.open().next().is_none()
    }

    /// Splits the chosen subproblem on a binary column, or says why not.
    pub fn branch(&mut self, site: usize) -> Result<(), String> {
        let (parent, first) = (self.chosen, self.nodes.len());
        if self.fate(parent) != Fate::Open {
            return Err("Only an open subproblem can be split. Pick one in the tree.".into());
        }
        if !self.nodes[parent].fractions.contains(&site) {
            let name = &self.formulation.program.columns[site].name;
            return Err(format!(
                "{name} is whole already, so one branch would repeat this plan. Pick a fraction."
            ));
        }
        let child = |is_built| {
            let fixed = self.nodes[parent].fixed.iter().copied().chain([(site, is_built)]);
            Subproblem::new(&self.formulation, Some(parent), fixed.collect())
        };
        let children = [child(false)?, child(true)?];
        self.nodes.extend(children);
        self.nodes[parent].children = Some(first);
        self.find_best();
        let open_child = self.best_of(self.open().filter(|&node| node >= first));
        self.chosen = open_child.or(self.best_of(first..first + 2)).unwrap_or(first);
        if self.is_finished() {
            self.chosen = self.best.unwrap_or(self.chosen);
        }
        Ok(())
    }

    /// Takes back the last branch.
    pub fn back(&mut self) {
        if let Some(parent) = self.nodes.last().and_then(|node| node.parent) {
            self.nodes.truncate(self.nodes.len() - 2);
            (self.nodes[parent].children, self.chosen) = (None, parent);
            self.find_best();
        }
    }

    pub fn start_over(&mut self) {
        self.nodes.truncate(1);
        (self.nodes[0].children, self.chosen) = (None, 0);
        self.find_best();
    }

    /// Splits the open subproblem with the best bound, on the variable nearest to a half.
    pub fn forward(&mut self) -> Result<(), String> {
        let Some(node) = self.best_of(self.open()) else { return Ok(()) };
        let Subproblem { relaxation, fractions, .. } = &self.nodes[node];
        let doubts =
            relaxation.iter().flat_map(|plan| fractions.iter().map(|&site| (site, doubt(plan.values[site]))));
        let site = doubts.reduce(|most, next| if next.1 > most.1 * (1.0 + AS_GOOD) { next } else { most });
        self.chosen = node;
        site.map_or(Ok(()), |(site, _)| self.branch(site))
    }

    pub fn finish(&mut self) -> Result<(), String> {
        let program = &self.formulation.program;
        let branches =
            (MOST_WORK / (program.rows.len() * program.columns.len()).max(1).pow(2)).clamp(1, MOST_BRANCHES);
        (0..branches).try_for_each(|_| self.forward())?;
        self.is_finished().then_some(()).ok_or_else(|| format!("It has paused after {branches} branches."))
    }

    /// `BV1 = 0`: the choice that made this subproblem.
    pub fn choice(&self, node: usize) -> String {
        let written = |&(site, is_built): &(usize, bool)| {
            format!("{} = {}", self.formulation.program.columns[site].name, u8::from(is_built))
        };
        self.nodes[node].fixed.last().map_or("Nothing fixed".into(), written)
    }

    /// How the search stands, or how it ended.
    pub fn standing(&self) -> String {
        let (solved, best) = (count(self.nodes.len(), "subproblem"), self.best().map(|best| best.objective));
        match (self.best_of(self.open()), best) {
            (Some(node), _) => {
                let standing = Standing { best, bound: self.nodes[node].objective() };
                let standing = wording::standing(standing, &self.formulation.objective_unit.as_str().into());
                format!("{solved}, {} open. {standing}", number(self.open().count() as f64))
            }
            (None, Some(best)) => {
                format!("Optimal: {}. None is open, after {solved}.", self.formulation.objective_amount(best))
            }
            (None, None) => format!("Infeasible: none is open after {solved}, and none gave a real plan."),
        }
    }

    /// Why the chosen subproblem is open or closed.
    pub fn explanation(&self) -> String {
        let amount = |value: Option<f64>| self.formulation.objective_amount(value.unwrap_or(f64::NAN));
        let own = amount(self.nodes[self.chosen].objective());
        let best = amount(self.best().map(|best| best.objective));
        match self.fate(self.chosen) {
            Fate::Open => {
                format!("Open: no real plan below it can beat {own}. Pick a fraction to branch on.")
            }
            Fate::Branched => format!(
                "Split in two. Fixing a variable only takes plans away, so neither branch can beat {own}."
            ),
            Fate::Infeasible => {
                "Closed: with these choices no plan meets the limits, even with fractions.".into()
            }
            Fate::Pruned => format!(
                "Pruned: even with fractions it gets only {own}, which does not beat the best real plan, {best}."
            ),
            Fate::Best => format!(
                "Closed: every binary variable is 0 or 1, so this is a real plan. At {own} it is the best found."
            ),
            Fate::Beaten => format!("Closed: a real plan at {own}, but it does not beat the best, {best}."),
        }
    }
}
