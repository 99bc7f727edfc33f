//! The statements after the polynomial, and the role that each has.

use super::{Located, Reader, has_variable, role};
use crate::error::{Error, Result};
use crate::note::Setting;
use crate::poly::Polynomial;
use crate::problem::Problem;
use crate::syntax::frame::passage::Standing;
use crate::syntax::grammar::role::Role;
use crate::syntax::grammar::tree::{Node, Relator, Value};
use crate::syntax::meaning::approximations::{Sorted, Sorter};
use crate::syntax::meaning::scope::Scope;
use crate::syntax::meaning::unit::scope_of_roots;
use crate::syntax::source::Content;

impl<'a> Reader<'a> {
    /// The statements other than the polynomial and its echoes.
    pub(super) fn approximations<'s>(
        &self,
        problem: &mut Problem,
        statements: &'s [Located<'a>],
        first: usize,
    ) -> Result<Vec<(&'s Located<'a>, &'s Node)>> {
        let (home, mut found) = (statements[first].0, Vec::with_capacity(statements.len()));
        for (index, located @ (passage, statement)) in
            statements.iter().enumerate().filter(|&(index, _)| index != first)
        {
            let (own, is_named) = (&self.passages[*passage], role(statement) == Role::Polynomial);
            let is_marked = own.content == Content::Polynomial && own.standing == Standing::Stated;
            let may_repeat = index < first
                || own.standing == Standing::Output
                || *passage != home && (is_named || is_marked);
            if may_repeat
                && statements.len() > 2
                && statement.node.as_product().is_none()
                && self.equals(&problem.polynomial, own, statement, &statement.node)
            {
                continue;
            }
            let is_exact = || {
                has_variable(statement)
                    && statement.node.as_product().is_none()
                    && !own.text[statement.node.at..statement.end].contains('.')
            };
            if *passage == home
                && (is_marked && statement.label.is_none()
                    || is_named
                        && statement.label.map(|label| label.text)
                            == statements[first].1.label.map(|label| label.text)
                        && is_exact())
            {
                let error = Error::input("expected one polynomial, and this starts a second");
                let help = "to continue a polynomial, end the line before with an operator; for many problems, read them as a batch";
                return Err(
                    own.locate(error.help(help).setting_of_help(Setting::Batch).at(statement.node.at))
                );
            }
            let node = match &statement.node.unwrapped().value {
                Value::Relation(Relator::Equals | Relator::Approximately, sides)
                    if sides[0].terms() > 1
                        && sides[1].as_product().is_some_and(|product| {
                            product.factors.iter().any(|(base, _)| base.terms() > 1)
                        }) =>
                {
                    if !self.equals(&problem.polynomial, own, statement, &sides[0]) {
                        return Err(own.locate(
                            Error::input("this equation factors another polynomial than the first")
                                .at(statement.node.at),
                        ));
                    }
                    problem.states_constant = true;
                    &sides[1]
                }
                _ => &statement.node,
            };
            found.push((located, node));
        }
        Ok(found)
    }

    pub(super) fn sort<'s>(
        &self,
        polynomial: &Polynomial,
        values: impl Iterator<Item = (&'s Located<'a>, &'s Node)>,
        has_error_bars: bool,
    ) -> Result<Sorted<'a>>
    where
        'a: 's,
    {
        let (variables, mut sorted) = (polynomial.unknowns(), Sorted { has_error_bars, ..Sorted::default() });
        for ((index, statement), node) in values {
            let passage = &self.passages[*index];
            let variable =
                statement.label.and_then(|label| variables.iter().position(|name| name == label.text));
            let role = match (role(statement), passage.content) {
                _ if variable.is_some() => Role::Roots,
                (part @ (Role::Aside | Role::Real | Role::Imaginary | Role::Multiplicities), _) => part,
                (_, Content::Roots) => Role::Roots,
                (Role::Coefficients, _) | (_, Content::Factors) => Role::Factor,
                (role, _) => role,
            };
            let scope = match role {
                Role::Roots => scope_of_roots(variables, node, &statement.vocabulary, &mut sorted.notes),
                _ => Scope::new(variables, &statement.vocabulary),
            };
            let budget = self.allowance.budget;
            let mut sorter =
                Sorter { statement, scope, role, variable, passage: *index, budget, sorted: &mut sorted };
            sorter.statement(node, passage.part.multiplicity).map_err(|error| passage.locate(error))?;
        }
        Ok(sorted)
    }
}
