//! The statements after the polynomial, and the role that each has.

use std::ptr::eq;

use super::{ProblemReader, has_variable};
use crate::error::{Error, Result};
use crate::note::Setting;
use crate::problem::Problem;
use crate::syntax::grammar::{Product, Relator, Role, Stated, Statement, Value};
use crate::syntax::meaning::array::square_entries;
use crate::syntax::passage::Standing;
use crate::syntax::source::Content;

impl ProblemReader<'_> {
    /// The statements other than the polynomial, at index `first`, and its echoes. Each comes with the node
    /// that holds its approximations, which in `p = (…)(…)` is the right side.
    pub(super) fn approximations<'s>(
        &self,
        problem: &mut Problem,
        all: &'s [Statement],
        first: usize,
    ) -> Result<Vec<Stated<'s>>> {
        let (head, mut found) = (&all[first], Vec::with_capacity(all.len()));
        for (index, own) in all.iter().enumerate().filter(|&(index, _)| index != first) {
            let (is_named, is_marked) =
                (own.role() == Role::Polynomial, own.passage.is_declared_polynomial());
            let (is_home, is_sum) = (eq(own.passage, head.passage), own.node.as_product().is_none());
            let is_printed = own.passage.standing == Standing::Output;
            // The output of a script starts with an echo.
            let starts_file =
                || own.passage.content == Content::Problem && !eq(own.passage, all[index - 1].passage);
            let is_labelled = is_named || is_marked || own.role() == Role::Coefficients;
            let may_repeat = index < first || is_printed || !is_home && (is_labelled || starts_file());
            if may_repeat && all.len() > 2 && is_sum && self.equals(&problem.polynomial, own, &own.node)? {
                continue;
            }
            let is_exact = || has_variable(own) && !own.passage.text[own.node.at..own.end].contains('.');
            let has_same_label = own.label.map(|label| label.text) == head.label.map(|label| label.text);
            if is_home
                && (is_marked && own.label.is_none() || is_named && has_same_label && is_sum && is_exact())
            {
                let error = Error::input("expected one polynomial, and this starts a second");
                let help = "to continue a polynomial, end the line before with an operator; for many problems, read them as a batch";
                return Err(own.refuse(error.help(help).setting_of_help(Setting::Batch)));
            }
            let order = if self.is_matrix { problem.polynomial.degree() as usize } else { 0 };
            if let Some(cells) = square_entries(&own.node, order) {
                // MATLAB's `[V, D] = eig(A)` has the eigenvalues on a diagonal. Two columns may be those of a table.
                let is_diagonal =
                    cells.iter().enumerate().all(|(at, cell)| at % (order + 1) == 0 || cell.is_zero());
                let is_other = own.label.is_some() && own.role() != Role::Roots;
                let is_named_d = own.label.is_some_and(|label| label.text == "D");
                if is_diagonal && (!is_other || is_named_d) {
                    problem.notes.assume("took the eigenvalues from the diagonal of the second matrix");
                    found.extend(cells.into_iter().step_by(order + 1).map(|cell| (own, cell)));
                    continue;
                } else if is_other || order > 3 {
                    let error = Error::input("expected one matrix, and this is a second");
                    return Err(
                        own.refuse(error.help("after the matrix, give only its eigenvalues or its factors"))
                    );
                }
            }
            let has_sum = |product: &Product| product.factors.iter().any(|(base, _)| base.terms() > 1);
            let node = match &own.node.unwrapped().value {
                Value::Relation(Relator::Equals | Relator::Approximately, sides)
                    if sides[0].terms() > 1 && sides[1].as_product().is_some_and(has_sum) =>
                {
                    if !self.equals(&problem.polynomial, own, &sides[0])? {
                        let error = Error::input("this equation factors another polynomial than the first");
                        return Err(own.refuse(error));
                    }
                    problem.states_constant = true;
                    &sides[1]
                }
                _ => &own.node,
            };
            found.push((own, node));
        }
        Ok(found)
    }
}
