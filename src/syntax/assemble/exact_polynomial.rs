//! Which statement of a problem is the exact polynomial, and its value.

use std::borrow::Cow;
use std::ptr::from_ref;

use super::{ProblemReader, has_variable};
use crate::error::{Error, Result};
use crate::note::{NoteKind, Notes, Setting};
use crate::problem::{Derivation, Matrix, Problem, Provenance, WrittenDecimals};
use crate::syntax::grammar::{IMAGINARY_UNITS, Node, Role, Statement, Value};
use crate::syntax::meaning::array::square_entries;
use crate::syntax::meaning::decimals::Decimals;
use crate::syntax::meaning::polynomial::{Exact, Manner};
use crate::syntax::meaning::variables::{check_exponent_letters, infer_variables};
use crate::syntax::passage::{Passage, Standing};
use crate::syntax::source::Content;

impl<'a> ProblemReader<'a> {
    /// The passage that should start with the polynomial.
    pub(super) fn polynomial_passage(&self) -> Option<&'a Passage<'a>> {
        let is_open = |passage: &&Passage| {
            passage.standing == Standing::Implied
                || passage.standing == Standing::Stated && passage.content == Content::Problem
        };
        let filled = || self.passages.iter().filter(|passage| !passage.is_empty());
        filled().find(|passage| passage.is_declared_polynomial()).or_else(|| filled().find(is_open))
    }

    /// The first argument of a solver in a session.
    fn solver_call(&self) -> Option<&'a Passage<'a>> {
        self.passages.iter().find(|passage| passage.standing == Standing::Implied)
    }

    /// The index of the polynomial among `all` the statements, from `start` on.
    ///
    /// It is the first statement, unless the label of that one says roots, factors or the like. Then a statement
    /// labelled as the polynomial is preferred, and last any statement that could be one.
    pub(super) fn find_polynomial(&self, all: &[Statement], start: usize) -> Option<usize> {
        let is_named = |index: usize| all[index].role() == Role::Polynomial;
        // After the call of a solver, even another file holds its output.
        let call = self.solver_call();
        let is_output = |own: &Passage| {
            own.standing == Standing::Output
                || own.content == Content::Problem && call.is_some_and(|call| from_ref(call) < from_ref(own))
        };
        let mut open = (start..all.len()).filter(|&index| {
            matches!(all[index].passage.content, Content::Problem | Content::Polynomial)
                && (!is_output(all[index].passage) || is_named(index))
        });
        let fits =
            |&at: &usize| matches!(all[at].role(), Role::Unknown | Role::Polynomial | Role::Coefficients);
        let plain = open.clone().find(fits).filter(|&at| open.clone().next() == Some(at) || is_named(at));
        let may_be = |at: &usize| has_variable(&all[*at]) || fits(at) || all[*at].role() == Role::Factor;
        // A matrix that a command makes is known only from what it prints.
        let is_printed_matrix = |at: &usize| {
            let rows = all[*at].node.as_list().map_or(0, <[_]>::len);
            self.is_matrix
                && all[*at].passage.standing == Standing::Output
                && square_entries(&all[*at].node, rows).is_some()
        };
        plain.or_else(|| open.find(may_be)).or_else(|| (0..all.len()).find(is_printed_matrix))
    }

    /// Splits the statement `head` into the polynomial and the approximations that it holds itself: the right side of
    /// `p ≈ (…)(…)`, or the later rows of a table.
    fn split_head<'s>(
        &self,
        head: &'s Statement,
        is_alone: bool,
        notes: &mut Notes,
    ) -> (&'s Node, &'s [Node]) {
        let is_whole = head.passage.content == Content::Problem;
        match self.manner.reader(head, notes).factored(&head.node, is_whole && is_alone) {
            _ if self.is_matrix => (&head.node, &[]),
            Some([left, right]) => (left, std::slice::from_ref(right)),
            None if is_whole && head.label.is_none() => first_row(&head.node),
            None => (&head.node, &[]),
        }
    }

    /// The problem of the statement `first`, with no approximations yet, and the approximations in that statement.
    pub(super) fn read_polynomial<'s>(
        &self,
        statements: &'s [Statement],
        first: usize,
        mut notes: Notes,
    ) -> Result<(Problem, &'s [Node])> {
        let (head, mode, earlier_notes) = (&statements[first], self.manner.mode, notes.texts().len());
        let (node, attached) = self.split_head(head, statements.len() == 1, &mut notes);
        let refuse = |error| head.refuse(error);
        let read = |decimals, notes: &mut Notes| -> Result<(Exact, Option<Matrix>)> {
            let mut reader = Manner { decimals, ..self.manner }.reader(head, notes);
            let variable = || statements[first + 1..].iter().find_map(only_name);
            match self.is_matrix {
                true => reader.characteristic(node, variable).map(|(exact, matrix)| (exact, Some(matrix))),
                false => Ok((reader.polynomial(node, variable)?, None)),
            }
        };
        let (mut exact, matrix) = read(self.manner.decimals, &mut notes).map_err(refuse)?;
        statements.iter().try_for_each(|own| check_exponent_letters(own, &exact.variables, mode))?;
        let (guesses, has_radicals) = (std::mem::take(&mut exact.guesses), exact.field.degree() > 1);

        // Inexact factoring needs the decimals as they were typed, before any guess.
        let unguessed =
            if guesses.is_empty() { None } else { read(Decimals::AsTyped, &mut Notes::default()).ok() };
        mode.budget.poll()?;
        let (unguessed, matrix) = unguessed.map_or((None, matrix), |(exact, matrix)| (Some(exact), matrix));
        let typed = if guesses.is_empty() { Some(&exact) } else { unguessed.as_ref() };
        let typed =
            typed.filter(|own| own.has_decimals() && own.literals.coefficients().any(|each| !each.is_zero()));
        let typed =
            typed.map(|own| own.to_decimals(mode.budget).map(Cow::into_owned)).transpose().map_err(refuse)?;

        let polynomial = exact.into_polynomial(mode.budget);
        let mut problem =
            polynomial.and_then(|own| Problem::over(own, self.field, mode.budget)).map_err(refuse)?;
        if has_radicals && problem.field.degree() == 1 {
            let note = "the radicals cancel, and leave rational coefficients; a larger field can be chosen";
            notes.advise(NoteKind::Assumed, note, Setting::Over);
        }

        let has_notes = notes.texts().len() > earlier_notes || !head.vocabulary.notes.texts().is_empty();
        let is_plain = first == 0 && node.is_expression() && head.is_plain() && !has_notes;
        let provenance = if is_plain { Provenance::Plain } else { Provenance::Interpreted };
        problem.provenance = if guesses.is_empty() { provenance } else { Provenance::Guessed };
        let before = notes.texts().len();
        guesses.tell(if matrix.is_some() { "matrix" } else { "polynomial" }, &mut notes);
        let notes_on_decimals = before..notes.texts().len();
        let is_declared_exact = self.manner.decimals == Decimals::AsTyped;
        let has_lost_dust = guesses.has_dropped_dust();
        problem.written = typed.map(|literals| {
            WrittenDecimals { literals, provenance, notes_on_decimals, is_declared_exact, has_lost_dust }
                .into()
        });

        match matrix {
            Some(matrix) => problem.derivation = Some(Derivation::Matrix(matrix).into()),
            None => self.compare_echoes(&problem.polynomial, head.passage, &mut notes)?,
        }
        problem.notes = notes;
        // An equation claims the constant too.
        problem.states_constant =
            !attached.is_empty() && matches!(head.node.unwrapped().value, Value::Relation(..));
        Ok((problem, attached))
    }

    /// For statements that hold no polynomial: whether some are known to be roots.
    pub(super) fn has_only_roots(&self, all: &[Statement]) -> bool {
        !self.is_matrix
            && all.iter().any(|own| {
                matches!(own.role(), Role::Roots | Role::Real) || own.passage.content == Content::Roots
            })
    }

    pub(super) fn no_polynomial(&self, all: &[Statement], notes: &Notes) -> Error {
        let first = all.first();
        if let Some(call) = self.solver_call() {
            let message = "there is no polynomial: the argument of this call is not defined in the text, or is computed by commands";
            return call.refuse(Error::input(message).help("give the polynomial itself first"));
        }
        let cause = match (notes.iter().find(|note| note.kind == NoteKind::Skipped), first) {
            (Some(note), _) => format!("reading {}", note.text),
            (None, Some(_)) => "the input has only roots, factors or the output of commands".into(),
            (None, None) => "the input is empty".into(),
        };
        let noun = if self.is_matrix { "matrix" } else { "polynomial" };
        let error = Error::input(format!("there is no {noun}: {cause}"));
        let error = match self.has_only_roots(all) {
            true => error
                .help("give the exact polynomial first; `recover` finds one from roots alone")
                .setting_of_help(Setting::Inexact),
            false if self.takes_roots_alone && !self.is_matrix => {
                error.help("give the polynomial first, or write `roots =` before roots that come alone")
            }
            false => {
                error.help(format!("give the exact {noun} first, and then its approximate factors or roots"))
            }
        };
        match first {
            Some(statement) => statement.refuse(error),
            None => error,
        }
    }
}

/// Splits a matrix into its first row, the polynomial, and the later rows, which are approximations.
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
    let written = statement.vocabulary.names.iter().map(|name| name.text.to_string());
    let mut names = infer_variables(&[&statement.node], &statement.vocabulary, &mut Notes::default())
        .unwrap_or_else(|_| written.filter(|name| name.len() == 1).collect());
    names.retain(|name| !IMAGINARY_UNITS.contains(&&**name));
    names.pop().filter(|_| names.is_empty())
}
