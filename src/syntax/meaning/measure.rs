//! How large an expression will be, found before any of it is expanded.

use std::f64::consts::LOG2_10;

use super::scope::Scope;
use crate::error::Result;
use crate::number::Literal;
use crate::poly::SizeBound;
use crate::syntax::grammar::{NameId, Node, Product, Value};

/// Refuses `node` if its expansions, alone or together, are past a limit.
pub(super) fn check(node: &Node, scope: &Scope) -> Result<()> {
    Measure { scope, terms: 0.0, bytes: 0.0 }.visit(node)
}

struct Measure<'a> {
    scope: &'a Scope,
    terms: f64,
    bytes: f64,
}

impl Measure<'_> {
    /// Adds the size of each product that multiplies sums together. Nothing else can grow beyond its text.
    fn visit(&mut self, node: &Node) -> Result<()> {
        for product in node.as_sum().map_or(&[][..], |sum| &sum.products) {
            let sums = product.factors.iter().filter(|(base, _)| base.as_sum().is_some());
            if sums.map(|(_, exponent)| exponent.unsigned_abs()).sum::<u64>() <= 1 {
                product.factors.iter().try_for_each(|(base, _)| self.visit(base))?;
                continue;
            }
            let estimate = self.product(product)?;
            (self.terms, self.bytes) = (self.terms + estimate.terms(), self.bytes + estimate.bytes());
            let total = SizeBound::check_terms(self.terms).and(SizeBound::check_bits(8.0 * self.bytes));
            total.map_err(|error| error.at(product.factors[0].0.at))?;
        }
        Ok(())
    }

    fn product(&self, product: &Product) -> Result<SizeBound> {
        let mut estimate = self.term(&Literal::default(), &[])?;
        for (base, exponent) in &product.factors {
            estimate = estimate.times(self.node(base)?.pow(exponent.unsigned_abs() as f64));
            estimate.check().map_err(|error| error.at(base.at))?;
        }
        Ok(estimate)
    }

    fn node(&self, node: &Node) -> Result<SizeBound> {
        match &node.unwrapped().value {
            Value::Number(number) => self.term(number, &[]),
            Value::Name(name) => self.term(&Literal::default(), &[(*name, 1)]),
            Value::Sum(sum) => {
                let plain = sum.plain_terms().map(|(coefficient, powers)| self.term(coefficient, powers));
                let mut terms = plain.chain(sum.products.iter().map(|product| self.product(product)));
                let first = terms.next().expect("a sum has a term")?;
                terms.try_fold(first, |total, term| Ok(total.plus(term?)))
            }
            // Evaluation will refuse it.
            _ => self.term(&Literal::default(), &[]),
        }
    }

    fn term(&self, coefficient: &Literal, names: &[(NameId, u32)]) -> Result<SizeBound> {
        let mut powers = Vec::new();
        self.scope.expand(names, &mut powers)?;
        powers.retain(|power| power.0 < self.scope.width());
        Ok(SizeBound::of_term(self.scope.width(), powers, coefficient.length() * LOG2_10))
    }
}
