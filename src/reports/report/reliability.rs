//! How the plan fares in the realizations, which GWM's own report does not have.

use super::Report;
use crate::manage::ensemble::Assessment;
use crate::model::Project;
use crate::reports::printing::{put, scientific};
use crate::reports::reliability::{self, binding_in, percent};

impl Report<'_> {
    pub(super) fn reliability(&mut self, project: &Project) {
        let (assessment, asked) = (self.solution.assessment.as_deref(), project.management.reliability);
        if assessment.is_none() && asked.is_none() {
            return;
        }
        self.banner("Reliability");
        match (assessment, asked) {
            (Some(assessment), _) => {
                reliability::sentences(project, assessment).iter().for_each(|sentence| self.note(sentence));
            }
            (None, asked) => {
                let asked = asked.map(percent).unwrap_or_default();
                self.note(&format!(
                    "A reliability of {asked} was asked for. {}",
                    reliability::source(project)
                ));
            }
        }
        self.table("UNCERTAIN INPUTS", " NAME                 HOW IT VARIES");
        for [name, words] in reliability::assumptions(project) {
            put!(self.text, " {name:<20} {words}");
        }
        if let Some(assessment) = assessment {
            self.chances(assessment);
            self.realizations(assessment);
        }
    }

    fn chances(&mut self, assessment: &Assessment) {
        let headings = " NAME         HOLDS IN         BOUND         LEAST      GREATEST  DEPENDS MOST ON";
        self.table("CONSTRAINTS IN THE REALIZATIONS, AS THEY WERE TYPED", headings);
        for chance in &assessment.constraints {
            let [least, _, greatest] = reliability::spread(chance);
            let [bound, least, greatest] = [self.management.bound(chance.item), least, greatest]
                .map(|value| value.map_or("NONE".to_owned(), |value| scientific(value, 4)));
            let (name, share) = (&chance.name, percent(chance.reliability));
            let cause = reliability::greatest_influence(chance);
            put!(self.text, " {name:<10} {share:>10}{bound:>14}{least:>14}{greatest:>14}  {cause}");
        }
    }

    fn realizations(&mut self, assessment: &Assessment) {
        let telling =
            assessment.realizations.iter().filter(|result| !result.holds || !result.binding.is_empty());
        for (place, result) in telling.enumerate() {
            if place == 0 {
                self.table(
                    "REALIZATIONS THAT BIND OR DO NOT HOLD",
                    " NAME       STATUS   CONSTRAINTS THAT BIND, OR CAUSE",
                );
            }
            let (status, detail) = match &result.failure {
                Some(cause) => ("FAILED", cause.clone()),
                None => {
                    (if result.holds { "BINDS" } else { "BROKEN" }, binding_in(assessment, result).join(" "))
                }
            };
            put!(self.text, " {:<10} {status:<8} {detail}", result.name);
        }
    }
}
