//! From passages to a problem: parse them, find the polynomial, then sort the rest.

mod approximations;
mod polynomial;

use super::frame::passage::{Passage, Standing};
use super::grammar::name::IMAGINARY_UNITS;
use super::grammar::role::Role;
use super::grammar::state::Allowance;
use super::grammar::statement;
use super::grammar::tree::{Node, Statement, Value};
use super::meaning::approximations::add_entries;
use super::meaning::decimals::Decimals;
use super::meaning::polynomial::{Exact, ExactReader};
use super::meaning::unit::Expected;
use super::meaning::variables::has_letter_products;
use super::meaning::variables::infer_variables;
use super::source::Content;
use crate::error::{Error, Result};
use crate::note::Notes;
use crate::poly::Polynomial;
use crate::problem::{Problem, Provenance, WrittenDecimals};

pub(super) struct Reader<'a> {
    pub(super) passages: &'a [Passage<'a>],
    pub(super) variables: Option<&'a [String]>,
    pub(super) decimals: Decimals,
    pub(super) lettered: bool,
    pub(super) allowance: Allowance<'a>,
}

/// A statement, and the index of its passage.
type Located<'a> = (usize, Statement<'a>);

fn role(statement: &Statement) -> Role {
    statement.label.map_or(Role::Unknown, |label| label.role())
}

fn has_variable(statement: &Statement) -> bool {
    statement.node.is_expression()
        && statement.vocabulary.names.iter().any(|name| !IMAGINARY_UNITS.contains(&&*name.text))
}

impl<'a> Reader<'a> {
    /// `None` if `1.5b-1` turns out to be a product, and everything must be read again.
    pub(super) fn problem(&self, mut notes: Notes) -> Result<Option<Problem>> {
        let home = self.home();
        let mut statements: Vec<Located> = Vec::with_capacity(self.passages.len());
        for (index, passage) in self
            .passages
            .iter()
            .enumerate()
            .filter(|&(index, passage)| Some(index) == home || !is_repetition(passage))
        {
            statements.extend(
                self.statements(passage, Some(index) == home)?
                    .into_iter()
                    .map(|statement| (index, statement)),
            );
        }
        statements.iter().for_each(|(_, statement)| notes.include(&statement.vocabulary.notes));
        let first = self.find_polynomial(&statements, home, &notes)?;
        let (passage, head) = (&self.passages[statements[first].0], &statements[first].1);
        let locate = |error: Error| passage.locate(error.at(head.node.at));

        let noted = notes.texts().len();
        let mut reader = self.exact(passage, head, &mut notes);
        let may_be_poor = statements.len() == 1 && passage.content == Content::Problem;
        let (node, attached) = match reader.factored(&head.node, may_be_poor) {
            Some([left, right]) => (left, std::slice::from_ref(right)),
            None if passage.content == Content::Problem && head.label.is_none() => first_row(&head.node),
            None => (&head.node, &[][..]),
        };
        let unnamed = || statements[first + 1..].iter().find_map(|(_, later)| only_name(later));
        let Exact { variables, literals, guesses } = reader.polynomial(node, unnamed).map_err(locate)?;
        for (passage, statement) in &statements {
            if has_letter_products(&statement.vocabulary, &variables)
                .map_err(|error| self.passages[*passage].locate(error))?
            {
                return Ok(None);
            }
        }
        let typed = if guesses.is_empty() {
            literals.has_decimals().then(|| literals.clone())
        } else {
            let mut repeated = Notes::default();
            let mut reader =
                ExactReader { decimals: Decimals::AsTyped, ..self.exact(passage, head, &mut repeated) };
            reader
                .polynomial(node, unnamed)
                .ok()
                .map(|exact| exact.literals)
                .filter(|typed| !typed.filtered(|_, c| !c.is_zero()).is_zero())
        };
        let mut problem = Polynomial::from_literals_within(variables.into(), literals, self.allowance.budget)
            .and_then(Problem::new)
            .map_err(locate)?;
        let is_plain = node.is_expression()
            && !head.vocabulary.is_interpreted
            && !passage.is_rewritten_before(head.end)
            && first == 0;
        let is_plain = is_plain && notes.texts().len() == noted && head.vocabulary.notes.texts().is_empty();
        let provenance = if is_plain { Provenance::Plain } else { Provenance::Interpreted };
        problem.provenance = if guesses.is_empty() { provenance } else { Provenance::Guessed };
        let before = notes.texts().len();
        guesses.tell(&mut notes);
        let (notes_on_decimals, is_declared_exact) =
            (before..notes.texts().len(), self.decimals == Decimals::AsTyped);
        problem.written = typed.map(|literals| {
            WrittenDecimals { literals, provenance, notes_on_decimals, is_declared_exact }.into()
        });
        self.compare_repetitions(&problem.polynomial, statements[first].0, &mut notes)?;
        problem.notes = notes;

        // An equation claims the constant too.
        problem.states_constant =
            !attached.is_empty() && matches!(head.node.unwrapped().value, Value::Relation(..));
        let others = self.approximations(&mut problem, &statements, first)?;
        let values = attached.iter().map(|node| (&statements[first], node));
        let values = values.chain(others);
        let mut sortings = vec![self.sort(&problem.polynomial, values.clone(), false)?];
        if sortings[0].may_have_error_bars {
            sortings.push(self.sort(&problem.polynomial, values, true)?);
        }
        add_entries(problem, sortings, self.allowance.budget)
            .map(Some)
            .map_err(|(error, passage)| self.passages[passage].locate(error))
    }

    fn statements(&self, passage: &'a Passage, is_home: bool) -> Result<Vec<Statement<'a>>> {
        statement::text(&passage.text, self.lettered, is_home, self.allowance)
            .map_err(|error| passage.locate(error))
    }

    fn exact<'r>(
        &'r self,
        passage: &Passage,
        statement: &'r Statement,
        notes: &'r mut Notes,
    ) -> ExactReader<'r> {
        let (given_variables, decimals, budget) = (self.variables, self.decimals, self.allowance.budget);
        ExactReader {
            expected: Expected::Polynomial,
            vocabulary: &statement.vocabulary,
            given_variables,
            decimals,
            is_ascending: passage.is_ascending,
            budget,
            notes,
        }
    }

    fn equals(&self, polynomial: &Polynomial, passage: &Passage, statement: &Statement, node: &Node) -> bool {
        let mut notes = Notes::default();
        let mut reader = ExactReader {
            given_variables: Some(polynomial.unknowns()),
            ..self.exact(passage, statement, &mut notes)
        };
        let value = reader
            .polynomial(node, || None)
            .and_then(|exact| Polynomial::from_literals(polynomial.unknowns().into(), exact.literals));
        value.is_ok_and(|value| value == *polynomial)
    }
}

fn is_repetition(passage: &Passage) -> bool {
    matches!(passage.standing, Standing::Echo | Standing::Implied)
}

/// The first row of a table is the polynomial, and the later ones are approximations.
fn first_row(node: &Node) -> (&Node, &[Node]) {
    match &node.unwrapped().value {
        Value::List(rows) if rows.first().is_some_and(|row| !row.is_expression()) => (&rows[0], &rows[1..]),
        _ => (node, &[]),
    }
}

/// The one variable that a statement uses, for a polynomial that came as bare coefficients.
fn only_name(statement: &Statement) -> Option<String> {
    if let Value::Coefficients(_, Some(name)) = &statement.node.value {
        return Some(name.clone());
    }
    let letters = || {
        statement
            .vocabulary
            .names
            .iter()
            .map(|name| name.text.to_string())
            .filter(|name| name.len() == 1)
            .collect()
    };
    let mut names = infer_variables(&[&statement.node], &statement.vocabulary, &mut Notes::default())
        .unwrap_or_else(|_| letters());
    names.retain(|name| !IMAGINARY_UNITS.contains(&&**name));
    names.pop().filter(|_| names.is_empty())
}
