//! The statements after the polynomial, and the role that each has.

use std::ptr::eq;

use super::{ProblemReader, has_variable};
use crate::error::{Error, Result};
use crate::note::Setting;
use crate::problem::Problem;
use crate::syntax::grammar::{Product, Relator, Role, Stated, Statement, Value};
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
