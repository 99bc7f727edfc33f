//! Which statement of a problem is the exact polynomial, and its value.

use super::is_repetition;
use super::{Located, Reader, has_variable, role};
use crate::error::{Error, Result, abridged};
use crate::note::{NoteKind, Notes};
use crate::poly::Polynomial;
use crate::syntax::frame::passage::{Passage, Standing};
use crate::syntax::grammar::role::Role;
use crate::syntax::grammar::tree::Statement;
use crate::syntax::source::Content;

impl<'a> Reader<'a> {
    /// The passage that should start with the polynomial.
    pub(super) fn home(&self) -> Option<usize> {
        let is_marked = |passage: &Passage| {
            passage.standing == Standing::Stated && passage.content == Content::Polynomial
        };
        let is_open = |passage: &Passage| {
            passage.standing == Standing::Implied
                || passage.standing == Standing::Stated && passage.content == Content::Problem
        };
        let first = |test: &dyn Fn(&Passage) -> bool| {
            self.passages.iter().position(|passage| test(passage) && !passage.is_empty())
        };
        first(&is_marked).or_else(|| first(&is_open))
    }

    /// The first statement from `home` on, unless its label says that it is something else.
    pub(super) fn find_polynomial(
        &self,
        statements: &[Located],
        home: Option<usize>,
        notes: &Notes,
    ) -> Result<usize> {
        let candidates = || {
            statements.iter().enumerate().filter(|(_, (passage, statement))| {
                let Passage { content, standing, .. } = self.passages[*passage];
                Some(*passage) >= home
                    && matches!(content, Content::Problem | Content::Polynomial)
                    && (standing != Standing::Output || role(statement) == Role::Polynomial)
            })
        };
        let first = |test: &dyn Fn(&Statement) -> bool| {
            candidates().find(|(_, (_, statement))| test(statement)).map(|found| found.0)
        };
        let found = first(&|statement| {
            matches!(role(statement), Role::Unknown | Role::Polynomial | Role::Coefficients)
        })
        .filter(|&index| {
            candidates().next().is_some_and(|first| first.0 == index)
                || role(&statements[index].1) == Role::Polynomial
        })
        .or_else(|| {
            first(&|statement| {
                has_variable(statement)
                    || matches!(
                        role(statement),
                        Role::Unknown | Role::Polynomial | Role::Coefficients | Role::Factor
                    )
            })
        });
        found.ok_or_else(|| self.no_polynomial(statements.first(), notes))
    }

    fn no_polynomial(&self, first: Option<&Located>, notes: &Notes) -> Error {
        if let Some(call) = self.passages.iter().find(|passage| passage.standing == Standing::Implied) {
            let error = Error::input(
                "there is no polynomial: the argument of this call is not defined in the text, or is computed by commands",
            );
            return call.locate(error.help("give the polynomial itself first").at(0));
        }
        let cause = match (notes.iter().find(|note| note.kind == NoteKind::Skipped), first) {
            (Some(note), _) => format!("reading {}", note.text),
            (None, Some(_)) => "the input has only roots, factors or the output of commands".into(),
            (None, None) => "the input is empty".into(),
        };
        let error = Error::input(format!("there is no polynomial: {cause}"))
            .help("give the exact polynomial first, and then its approximate factors or roots");
        first.into_iter().fold(error, |error, (passage, statement)| {
            self.passages[*passage].locate(error.at(statement.node.at))
        })
    }

    /// What a session repeats must be the polynomial, or the user is told.
    pub(super) fn compare_repetitions(
        &self,
        polynomial: &Polynomial,
        home: usize,
        notes: &mut Notes,
    ) -> Result<()> {
        for (_, passage) in self
            .passages
            .iter()
            .enumerate()
            .filter(|&(index, passage)| index != home && is_repetition(passage))
        {
            let statements = self.statements(passage, true);
            self.allowance.budget.poll()?;
            if statements.is_ok_and(|statements| {
                statements
                    .iter()
                    .all(|statement| self.equals(polynomial, passage, statement, &statement.node))
            }) {
                continue;
            }
            let text = abridged(&passage.text.split_whitespace().take(50).collect::<Vec<_>>().join(" "), 50);
            match (passage.standing, self.passages[home].standing) {
                (Standing::Implied, Standing::Implied) => {
                    let error = Error::input("this session solves more than one polynomial")
                        .help("keep the commands for one of them");
                    return Err(passage.locate(error.at(0)));
                }
                (Standing::Implied, _) => notes.add_once(
                    NoteKind::Skipped,
                    format!("the session solves \"{text}\", which is not the polynomial that was given"),
                ),
                _ => notes.add_once(NoteKind::Skipped, format!("skipped the output \"{text}\"")),
            }
        }
        Ok(())
    }
}
