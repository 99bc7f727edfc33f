//! The statements after the polynomial, and the role that each has.

use std::ptr::eq;

use super::{ProblemReader, has_variable};
use crate::error::{Error, Result};
use crate::note::Setting;
use crate::poly::Polynomial;
use crate::problem::Problem;
use crate::syntax::grammar::{Node, Product, Relator, Role, Stated, Statement, Value};
use crate::syntax::meaning::array::square_entries;
use crate::syntax::passage::Standing;
use crate::syntax::source::Content;

/// A real part, an imaginary part and a multiplicity make a table of this many columns.
const WIDEST_TABLE: usize = 3;

impl ProblemReader<'_> {
    /// The statements other than the polynomial, at index `first`, and its echoes. Each comes with the node
    /// that holds its approximations, which in `p = (…)(…)` is the right side.
    pub(super) fn approximations<'s>(
        &self,
        problem: &mut Problem,
        all: &'s [Statement],
        first: usize,
    ) -> Result<Vec<Stated<'s>>> {
        let order = if self.is_matrix { problem.polynomial.degree() as usize } else { 0 };
        let mut found = Vec::with_capacity(all.len());
        for (index, own) in all.iter().enumerate() {
            if index == first
                || may_be_echo(all, index, first) && self.equals(&problem.polynomial, own, &own.node)?
            {
                continue;
            }
            refuse_second_polynomial(own, &all[first])?;
            if let Some(eigenvalues) = diagonal(own, order)? {
                problem.notes.assume("took the eigenvalues from the diagonal of the second matrix");
                found.extend(eigenvalues.into_iter().map(|cell| (own, cell)));
            } else if let Some(product) = self.factored_side(&problem.polynomial, own)? {
                problem.states_constant = true;
                found.push((own, product));
            } else {
                found.push((own, &own.node));
            }
        }
        Ok(found)
    }

    /// The right side of `sum = (…)(…)`. The sum must be `polynomial`.
    fn factored_side<'s>(&self, polynomial: &Polynomial, own: &'s Statement) -> Result<Option<&'s Node>> {
        let Value::Relation(Relator::Equals | Relator::Approximately, sides) = &own.node.unwrapped().value
        else {
            return Ok(None);
        };
        let has_sum = |product: &Product| product.factors.iter().any(|(base, _)| base.terms() > 1);
        if sides[0].terms() <= 1 || !sides[1].as_product().is_some_and(has_sum) {
            return Ok(None);
        }
        if !self.equals(polynomial, own, &sides[0])? {
            return Err(own.refuse(Error::input("this equation factors another polynomial than the first")));
        }
        Ok(Some(&sides[1]))
    }
}

/// Whether the statement at `index` stands where a program would repeat the polynomial. The only statement beside
/// the polynomial is no echo, since a polynomial may be its own factor.
fn may_be_echo(all: &[Statement], index: usize, first: usize) -> bool {
    let (own, passage) = (&all[index], all[index].passage);
    let is_labelled =
        matches!(own.role(), Role::Polynomial | Role::Coefficients) || passage.is_declared_polynomial();
    // The output of a script starts with an echo.
    let starts_file = || passage.content == Content::Problem && !eq(passage, all[index - 1].passage);
    let is_in_place = index < first
        || passage.standing == Standing::Output
        || !eq(passage, all[first].passage) && (is_labelled || starts_file());
    is_in_place && all.len() > 2 && own.node.as_product().is_none()
}

/// Refuses `own` if it is a second polynomial in the passage of the first, `head`.
fn refuse_second_polynomial(own: &Statement, head: &Statement) -> Result<()> {
    let is_declared = own.passage.is_declared_polynomial() && own.label.is_none();
    let is_redefined = || {
        own.role() == Role::Polynomial
            && own.label.map(|label| label.text) == head.label.map(|label| label.text)
            && own.node.as_product().is_none()
            && has_variable(own)
            && !own.passage.text[own.node.at..own.end].contains('.')
    };
    if eq(own.passage, head.passage) && (is_declared || is_redefined()) {
        let error = Error::input("expected one polynomial, and this starts a second");
        let help = "to continue a polynomial, end the line before with an operator; for many problems, read them as a batch";
        return Err(own.refuse(error.help(help).setting_of_help(Setting::Batch)));
    }
    Ok(())
}

/// The eigenvalues in a diagonal matrix of this `order`, as MATLAB's `[V, D] = eig(A)` gives them. Any other matrix
/// of that order is refused, unless it is narrow enough to be a table of roots.
fn diagonal<'s>(own: &'s Statement, order: usize) -> Result<Option<Vec<&'s Node>>> {
    let Some(cells) = square_entries(&own.node, order) else { return Ok(None) };
    let is_diagonal = cells.iter().enumerate().all(|(at, cell)| at % (order + 1) == 0 || cell.is_zero());
    let may_be_roots = own.label.is_none() || own.role() == Role::Roots;
    if is_diagonal && (may_be_roots || own.label.is_some_and(|label| label.text == "D")) {
        return Ok(Some(cells.into_iter().step_by(order + 1).collect()));
    }
    if may_be_roots && order <= WIDEST_TABLE {
        return Ok(None);
    }
    let error = Error::input("expected one matrix, and this is a second");
    Err(own.refuse(error.help("after the matrix, give only its eigenvalues or its factors")))
}
