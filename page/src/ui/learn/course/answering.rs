//! Keeps the student's answers, and has the worker mark them.

use gwm::lessons::{Answer, Ask};
use leptos::prelude::*;
use workbench::protocol::{Json, MarkAnswer, ModelAnswer, PoseStep};
use workbench::teach::Given;

use super::{Course, Then};

impl Course {
    /// Keeps an answer that is still being made.
    pub fn note(self, step: usize, answer: Answer) {
        self.change(|bookmark| {
            if bookmark.answers.get(&step).map_or(!answer.is_blank(), |given| given.answer != answer) {
                bookmark.answers.insert(step, Given { answer, mark: None });
            }
        });
    }

    /// Marks the answer in hand. A prediction is followed by what it was about.
    pub fn give(self, step: usize) {
        let Some(handout) = self.handout.get_untracked() else { return };
        self.act(move |bookmark| async move {
            let (seat, ask) = (bookmark.seat(), handout.steps[step].ask);
            let typed = bookmark
                .answers
                .get(&step)
                .map_or(Answer::Typed(String::new()), |given| given.answer.clone());
            let answer = Some(Json(typed)).filter(|_| ask != Some(Ask::Change));
            let marked = self.results.ask(MarkAnswer { seat: seat.clone(), step, answer }).await;
            let shows_outcome = ask == Some(Ask::Prediction) && handout.steps[step].has_solution;
            let outcome = match shows_outcome {
                true => Some(self.results.ask(PoseStep { seat, step, answer: None, is_solved: true }).await),
                false => None,
            };
            Box::new(move || {
                let (Json(answer), mark) = marked?;
                self.change(|now| {
                    // The student may have typed on.
                    if now.answers.get(&step) == bookmark.answers.get(&step) {
                        now.answers.insert(step, Given { answer, mark: Some(mark) });
                    }
                });
                if let Some(outcome) = outcome.filter(|_| self.is_settled(step)) {
                    self.put_on_bench("Make the change", &outcome?);
                }
                Ok(())
            }) as Then
        });
    }

    /// Finds out whether a typed answer can be read, without holding the student up.
    pub fn read_answer(self, step: usize) {
        let Some(bookmark) = self.bookmark.get_untracked() else { return };
        let Some(typed) = bookmark.answer(step).cloned() else { return };
        let task = async move {
            let marked =
                self.results.ask(MarkAnswer { seat: bookmark.seat(), step, answer: Some(Json(typed)) }).await;
            Box::new(move || {
                let (Json(answer), mark) = marked?;
                self.change(|now| {
                    if let Some(given) = now.answers.get_mut(&step).filter(|given| given.answer == answer) {
                        given.mark = Some(mark);
                    }
                });
                Ok(())
            }) as Then
        };
        self.see_through(Box::pin(task), false);
    }

    /// Marks the problem as the student has changed it, without holding them up.
    pub fn follow_changes(self, step: usize) {
        let Some(bookmark) = self.bookmark.get_untracked().filter(|bookmark| bookmark.step == step) else {
            return;
        };
        let project = self.workspace.project.get_untracked();
        let task = async move {
            let marked = self
                .results
                .ask_about(Some(project), MarkAnswer { seat: bookmark.seat(), step, answer: None })
                .await;
            Box::new(move || {
                let (Json(answer), mark) = marked?;
                let is_untouched = answer.is_blank() && mark.points == Some(0.0) && mark.remark.is_empty();
                if is_untouched && !self.is_settled(step) {
                    self.change(|bookmark| _ = bookmark.answers.remove(&step));
                } else if !self.is_settled(step) {
                    self.change(|bookmark| {
                        _ = bookmark.answers.insert(step, Given { answer, mark: Some(mark) })
                    });
                }
                Ok(())
            }) as Then
        };
        self.see_through(Box::pin(task), false);
    }

    pub fn show_me(self, step: usize) {
        let Some(handout) = self.handout.get_untracked() else { return };
        self.act(move |bookmark| async move {
            let solved = self
                .results
                .ask(PoseStep { seat: bookmark.seat(), step, answer: None, is_solved: true })
                .await;
            let answer = self.results.ask(ModelAnswer { seat: bookmark.seat(), step }).await;
            Box::new(move || {
                if handout.steps[step].has_solution {
                    self.put_on_bench("Show me", &solved?);
                }
                answer?.into_iter().for_each(|Json(answer)| self.note(step, answer));
                self.give(step);
                Ok(())
            }) as Then
        });
    }
}
