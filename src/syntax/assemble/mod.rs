//! From passages to a problem.
//!
//! | Step | Where |
//! |---|---|
//! | Find the polynomial among the statements, and evaluate it | `exact_polynomial` |
//! | Skip its echoes, and keep the other statements as approximations | `other_statements` |
//! | If the polynomial was inferred from a session, test it against the output | `confirm` |
//!
//! If an approximation shows that terms which were dropped as dust are real, the steps run again and keep them.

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

/// The passages, parsed once for all the readings that are tried.
struct Statements<'a> {
    all: Vec<Statement<'a>>,
    /// The index of the polynomial, or `None` if roots come alone.
    polynomial: Option<usize>,
    /// Those of the frames and of the grammar.
    notes: Notes,
}

fn has_variable(statement: &Statement) -> bool {
    statement.node.is_expression() && statement.vocabulary.has_variable()
}

impl<'a> ProblemReader<'a> {
    pub(super) fn problem(&self, notes: Notes) -> Result<Problem> {
        let statements = self.statements(notes)?;
        let problem = self.confirmed(&statements)?;
        if !problem.has_confirmed_dust(self.manner.mode.budget)? {
            return Ok(problem);
        }
        Self { manner: Manner { keeps_dust: true, ..self.manner }, ..*self }.confirmed(&statements)
    }

    fn statements(&self, mut notes: Notes) -> Result<Statements<'a>> {
        let (mut all, mut start) = (Vec::with_capacity(self.passages.len()), 0);
        let home = self.polynomial_passage();
        for passage in self.passages {
            let is_home = home.is_some_and(|home| std::ptr::eq(home, passage));
            if is_home {
                start = all.len();
            }
            if is_home || !passage.is_repetition() {
                all.extend(text(passage, is_home, self.manner.mode)?);
            }
        }
        all.iter().for_each(|statement| notes.include(&statement.vocabulary.notes));
        match self.find_polynomial(&all, start) {
            None if !(self.takes_roots_alone && self.has_only_roots(&all)) => {
                Err(self.no_polynomial(&all, &notes))
            }
            polynomial => Ok(Statements { all, polynomial, notes }),
        }
    }

    fn assembled(&self, Statements { all, polynomial, notes }: &Statements) -> Result<Problem> {
        let Some(first) = *polynomial else {
            return of_roots_alone(all, self.manner, self.field, notes.clone());
        };
        let (mut problem, attached) = self.read_polynomial(all, first, notes.clone())?;
        let others = self.approximations(&mut problem, all, first)?;
        let values: Vec<_> = attached.iter().map(|node| (&all[first], node)).chain(others).collect();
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
