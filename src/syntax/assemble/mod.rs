//! From passages to a problem: parse them, find and read the polynomial, then classify the other statements.

mod confirm;
mod exact_polynomial;
mod other_statements;

use super::grammar::{Node, Statement, text};
use super::meaning::approximations::{add_entries, of_roots_alone};
use super::meaning::polynomial::Manner;
use super::passage::Passage;
use crate::algebraic::NumberField;
use crate::error::Result;
use crate::note::Notes;
use crate::poly::Polynomial;
use crate::problem::Problem;

pub(super) struct ProblemReader<'a> {
    pub(super) passages: &'a [Passage<'a>],
    pub(super) manner: Manner<'a>,
    /// The field that the caller named.
    pub(super) field: &'a NumberField,
    /// Whether a matrix stands in place of the polynomial.
    pub(super) is_matrix: bool,
    /// Whether roots may come with no polynomial.
    pub(super) takes_roots_alone: bool,
}

fn has_variable(statement: &Statement) -> bool {
    statement.node.is_expression() && statement.vocabulary.has_variable()
}

impl ProblemReader<'_> {
    pub(super) fn problem(&self, notes: &Notes) -> Result<Problem> {
        let problem = self.confirmed(notes)?;
        if !problem.has_confirmed_dust(self.manner.mode.budget)? {
            return Ok(problem);
        }
        Self { manner: Manner { keeps_dust: true, ..self.manner }, ..*self }.confirmed(notes)
    }

    fn assembled(&self, mut notes: Notes) -> Result<Problem> {
        let (mut statements, mut start) = (Vec::with_capacity(self.passages.len()), 0);
        let home = self.polynomial_passage();
        for passage in self.passages {
            let is_home = home.is_some_and(|home| std::ptr::eq(home, passage));
            start = if is_home { statements.len() } else { start };
            if is_home || !passage.is_repetition() {
                statements.extend(text(passage, is_home, self.manner.mode)?);
            }
        }
        statements.iter().for_each(|statement| notes.include(&statement.vocabulary.notes));

        let first = match self.find_polynomial(&statements, start, &notes) {
            Err(_) if self.takes_roots_alone && self.has_only_roots(&statements) => {
                return of_roots_alone(&statements, self.manner, self.field, notes);
            }
            found => found?,
        };
        let (mut problem, attached) = self.read_polynomial(&statements, first, notes)?;
        let others = self.approximations(&mut problem, &statements, first)?;
        let values: Vec<_> = attached.iter().map(|node| (&statements[first], node)).chain(others).collect();
        add_entries(problem, &values, self.manner.mode.budget)
    }

    /// Whether `node` reads as `polynomial`. A node that cannot be read is different.
    fn equals(&self, polynomial: &Polynomial, statement: &Statement, node: &Node) -> Result<bool> {
        let (variables, budget) = (polynomial.unknowns(), self.manner.mode.budget);
        let manner = Manner { variables: Some(variables), ..self.manner };
        let value = manner.reader(statement, &mut Notes::default()).polynomial(node, || None);
        let value = value.and_then(|own| own.into_polynomial(budget));
        // A timeout must not pass for a difference.
        budget.poll()?;
        Ok(value.is_ok_and(|value| value == *polynomial))
    }
}
