//! Response coefficients by the report's finite differences (equations 62, 63 and 70 to 72).

use std::sync::{Arc, Weak};

use super::derivatives::matches;
use super::flow::{Flow, OneModel};
use super::trial::{Trial, Trouble};
use crate::flow::{Failure, Observation, Progress, Run, Source};
use crate::model::{Measure, Method, MethodKind};

/// A change below this share of a state is the solver's rounding, and no response.
const NOISE: f64 = 1e-10;
/// A change of rate that stands for a derivative, as a fraction of the well's maximum.
const SMALL_STEP: f64 = 1e-4;

#[derive(Clone)]
pub(super) struct PerturbedColumn {
    pub coefficients: Vec<f64>,
    /// The change of rate that was accepted.
    pub step: f64,
    /// The significant digits of each limit that responded.
    pub digits: Vec<usize>,
}

/// The last perturbations made, which hold for as long as everything that shaped them does.
#[derive(Default)]
pub(super) struct Perturbations {
    about: Weak<Run>,
    observations: Vec<Observation>,
    method: Method,
    /// Each column's well and first step.
    keys: Vec<(Source, f64)>,
    columns: Vec<PerturbedColumn>,
    pub columns_computed: usize,
}

/// The perturbation of SLP iteration `iteration`, from 0, as a fraction of a well's maximum.
fn fraction(method: &Method, iteration: usize) -> f64 {
    if method.kind != MethodKind::Sequential {
        return method.perturbation;
    }
    let remaining =
        (method.perturbation - method.final_perturbation) / method.perturbation_decay.powf(iteration as f64);
    method.final_perturbation + remaining
}

impl OneModel<'_> {
    pub fn perturb(
        &mut self,
        base: &Trial,
        iteration: usize,
        progress: Progress,
    ) -> Result<Vec<PerturbedColumn>, Trouble> {
        let problem = self.problem;
        let method = &problem.management.method;
        let fraction = fraction(&Method { kind: problem.project.method_kind(), ..method.clone() }, iteration);
        // A well with a maximum of 0 still needs a step.
        let steps =
            problem.wells().iter().map(|well| fraction * if well.maximum > 0.0 { well.maximum } else { 1.0 });
        let keys: Vec<_> = problem.sources.iter().cloned().zip(steps).collect();
        let about = Arc::downgrade(&base.run);
        let kept = &self.flow.perturbations;
        let holds = Weak::ptr_eq(&kept.about, &about)
            && kept.observations == problem.observations
            && kept.method == *method;
        let known = matches(if holds { &kept.keys } else { &[] }, &keys);

        let mut columns = Vec::with_capacity(keys.len());
        for (well, known) in known.into_iter().enumerate() {
            let mut share = |done: f64| progress((well as f64 + done) / keys.len() as f64);
            columns.push(match known {
                Some(column) => self.flow.perturbations.columns[column].clone(),
                None => self.perturb_well(base, well, keys[well].1, &mut share)?,
            });
        }
        let kept = &mut self.flow.perturbations;
        (kept.about, kept.keys, kept.columns) = (about, keys, columns.clone());
        (kept.observations, kept.method) = (problem.observations.clone(), method.clone());
        Ok(columns)
    }

    /// For each well, the response of each of `heads` to a little less pumping, or a little more injection, which
    /// dries no cell.
    pub fn head_differences(
        &mut self,
        base: &Trial,
        heads: &[Observation],
        progress: Progress,
    ) -> Result<Vec<Vec<f64>>, Failure> {
        let (problem, mut columns) = (self.problem, Vec::new());
        for (index, well) in problem.wells().iter().enumerate() {
            let mut rates = base.rates.clone();
            let step =
                SMALL_STEP * well.direction.sign() * if well.maximum > 0.0 { well.maximum } else { 1.0 };
            rates[index] += step;
            let run = self.flow.simulator.run(&problem.sources, &rates, Some(&base.run), progress)?;
            let slope = |head| Some((run.observe(head)? - base.run.observe(head)?) / step);
            columns.push(heads.iter().map(|head| slope(head).unwrap_or(0.0)).collect());
        }
        Ok(columns)
    }

    /// Retries with a smaller step if flow fails, a smaller one the other way if a cell dries, and a larger
    /// one if the response is too faint.
    fn perturb_well(
        &mut self,
        base: &Trial,
        well: usize,
        mut step: f64,
        progress: Progress,
    ) -> Result<PerturbedColumn, Trouble> {
        let method = &self.problem.management.method;
        if base.dry_well(self.problem, well).is_some() {
            return Ok(PerturbedColumn {
                coefficients: vec![0.0; base.states.len()],
                step: 0.0,
                digits: Vec::new(),
            });
        }
        self.flow.perturbations.columns_computed += 1;
        let mut retries = 0;
        loop {
            let trouble = match self.difference(base, well, step, progress) {
                Ok(column) => return Ok(column),
                Err(trouble) => trouble,
            };
            if trouble.is_cancelled() || retries == method.max_retries {
                return Err(trouble);
            }
            retries += 1;
            let factor = match trouble {
                Trouble::Flow(Failure::NotConverged { .. }) => method.perturbation_retry_factor,
                Trouble::Imprecise { .. } => 1.0 / method.perturbation_retry_factor,
                _ => -method.perturbation_retry_factor,
            };
            // A PGFACT of 0 or 1 may leave no other step to try.
            if factor == 1.0 || !(step * factor).is_normal() {
                return Err(trouble);
            }
            step *= factor;
        }
    }

    fn difference(
        &mut self,
        base: &Trial,
        well: usize,
        step: f64,
        progress: Progress,
    ) -> Result<PerturbedColumn, Trouble> {
        let problem = self.problem;
        let mut rates = base.rates.clone();
        rates[well] += step;
        let trial = self.simulate(&rates, Some(&base.run), progress)?;
        if let Some(trouble) = trial.dryness(problem) {
            return Err(trouble);
        }
        let changes: Vec<f64> = trial
            .states
            .iter()
            .flatten()
            .zip(base.states.iter().flatten())
            .map(|(new, old)| new - old)
            .collect();

        let digits: Vec<usize> = (problem.management.limits.iter().enumerate())
            .filter_map(|(index, limit)| {
                let size = base.states[index]?.abs() + self.datums[index]?.abs();
                let to_head =
                    if let Measure::Gradient { distance, .. } = limit.measure { distance } else { 1.0 };
                let change = changes[index].abs() * to_head;
                (change > NOISE * size.max(1.0))
                    .then(|| significant_digits(change, problem.project.flow.head_closure))
            })
            .collect();
        let method = &problem.management.method;
        // As in GWM, NPGNMX of 0 turns the test off, and a well to which nothing responds passes it.
        if method.max_retries > 0 && digits.iter().max().is_some_and(|&most| most < method.significant_digits)
        {
            let name = problem.wells()[well].name.clone();
            return Err(Trouble::Imprecise { name, digits: method.significant_digits });
        }
        Ok(PerturbedColumn {
            coefficients: changes.iter().map(|change| change / step).collect(),
            step,
            digits,
        })
    }
}

/// The digits before the decimal point of `change / closure`, counted as GWM does: a ratio above 0.1 has one.
fn significant_digits(change: f64, closure: f64) -> usize {
    ((change / closure).log10().trunc() + 1.0).clamp(0.0, 99.0) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_perturbation_decays_by_equation_72() {
        let method = Method {
            kind: MethodKind::Sequential,
            perturbation: 0.21,
            final_perturbation: 0.01,
            perturbation_decay: 2.0,
            ..Method::default()
        };
        for (iteration, expected) in [(0, 0.21), (1, 0.11), (2, 0.06), (500, 0.01)] {
            assert!((fraction(&method, iteration) - expected).abs() < 1e-15);
        }
    }

    #[test]
    fn digits_count_from_the_closure() {
        assert_eq!([250.0, 2.5, 0.002].map(|change| significant_digits(change, 1.0)), [3, 1, 0]);
    }
}
