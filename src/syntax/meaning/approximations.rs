//! Sorts the values after the polynomial into factors, constants, and numbers whose meaning is open.

use super::evaluate;
use super::evaluate::{Decimals, Evaluator, only_coefficient};
use super::scope::Scope;
use crate::error::{Error, Result};
use crate::number::{Int, Literal};
use crate::poly::{Layout, Poly, SizeBound};
use crate::syntax::grammar::label::Role;
use crate::syntax::grammar::tree::{Node, Product, Statement, Value};

/// Real and imaginary part.
pub(crate) type Complex<T> = [T; 2];

pub(crate) enum Item {
    Factor(Complex<Poly<Literal>>),
    /// A constant that is claimed to complete the product.
    Constant(Complex<Literal>),
    /// The coefficient of a monomial factor.
    Scale(Complex<Literal>),
    /// Of the given variable, or of the only one.
    Root(Option<usize>, Complex<Literal>),
    /// Highest power first.
    Coefficients(Vec<Complex<Literal>>),
    /// A number alone in its statement: a constant or a root.
    Number(Complex<Literal>),
    Numbers {
        cells: Vec<Complex<Literal>>,
        is_nested: bool,
    },
}

/// An item, and where it came from.
pub(crate) struct Entry<'a> {
    pub(crate) item: Item,
    pub(crate) multiplicity: u32,
    pub(crate) role: Role,
    /// The label of a statement that gave just this factor.
    pub(crate) label: Option<&'a str>,
    /// Which text, and the offset in it.
    pub(crate) place: (usize, usize),
}

/// Reads the values of one statement.
pub(crate) struct Sorter<'a, 's> {
    pub(crate) statement: &'s Statement<'a>,
    pub(crate) scope: Scope,
    pub(crate) role: Role,
    pub(crate) text: usize,
    pub(crate) entries: &'s mut Vec<Entry<'a>>,
}

/// A whole number from 1 up, as a multiplicity must be.
pub(crate) fn as_multiplicity(number: &Literal) -> Option<u32> {
    u32::try_from(number.integer()?.small()?).ok().filter(|&count| count > 0)
}

fn multiplicity_of(node: &Node) -> Option<u32> {
    match &node.unwrapped().value {
        Value::Number(number) if number.digits == 0 => as_multiplicity(number),
        _ => None,
    }
}

/// `(value, multiplicity)`.
fn as_pair(node: &Node) -> Option<(&Node, u32)> {
    match &node.unwrapped().value {
        Value::List(items) if items.len() == 2 => Some((&items[0], multiplicity_of(&items[1])?)),
        _ => None,
    }
}

fn times(multiplicity: u32, more: u32, at: usize) -> Result<u32> {
    multiplicity.checked_mul(more).ok_or_else(|| SizeBound::exponent_error().at(at))
}

impl Sorter<'_, '_> {
    /// `variable` is the one that the statement's label names, as in `x = 1.41`.
    pub(crate) fn sort(&mut self, node: &Node, variable: Option<usize>, multiplicity: u32) -> Result<()> {
        let first = self.entries.len();
        if !self.scope.is_constant(node) {
            self.value(node, multiplicity, false)?;
        } else if variable.is_some() || self.role == Role::Roots {
            self.push(Item::Root(variable, self.number(node)?), multiplicity, node);
        } else {
            self.push(Item::Number(self.number(node)?), multiplicity, node);
        }
        let mut named = self.entries[first..]
            .iter_mut()
            .filter(|e| !matches!(e.item, Item::Constant(_) | Item::Scale(_)));
        if let (Some(only), None) = (named.next(), named.next()) {
            let is_own = |label: &crate::syntax::grammar::label::Label| {
                label.is_name() && matches!(self.role, Role::Factor | Role::Unknown)
            };
            only.label = self.statement.label.filter(is_own).map(|label| label.text);
        }
        Ok(())
    }

    fn push(&mut self, item: Item, multiplicity: u32, node: &Node) {
        self.entries.push(Entry {
            item,
            multiplicity,
            role: self.role,
            label: None,
            place: (self.text, node.at),
        });
    }

    fn evaluator(&self) -> Evaluator<'_> {
        Evaluator::new(&self.scope, Decimals::AsTyped)
    }

    fn number(&self, node: &Node) -> Result<Complex<Literal>> {
        let parts = self.evaluator().complex(node)?;
        if parts.iter().any(|part| !part.is_constant()) {
            return Err(Error::input("expected a number, and found a polynomial").at(node.at));
        }
        Ok(parts.map(only_coefficient))
    }

    fn numbers(&self, nodes: &[Node]) -> Result<Vec<Complex<Literal>>> {
        nodes.iter().map(|node| self.number(node)).collect()
    }

    fn is_polynomial(&self, node: &Node) -> bool {
        node.is_expression() && !self.scope.is_constant(node) || matches!(node.value, Value::Coefficients(..))
    }

    fn value(&mut self, node: &Node, multiplicity: u32, is_nested: bool) -> Result<()> {
        let is_nested = is_nested || !std::ptr::eq(node, node.unwrapped());
        let node = node.unwrapped();
        match &node.value {
            Value::Coefficients(cells, _) => {
                self.push(Item::Coefficients(self.numbers(cells)?), multiplicity, node)
            }
            Value::List(items) => return self.list(node, items, multiplicity, is_nested),
            Value::Rule(sides) => return self.rule(sides, multiplicity),
            _ if self.scope.is_constant(node) => {
                self.push(Item::Constant(self.number(node)?), multiplicity, node)
            }
            _ => match node.as_product().filter(|product| self.lists_factors(product)) {
                Some(product) => return self.product(node, product, multiplicity),
                None => return self.polynomial(node, multiplicity),
            },
        }
        Ok(())
    }

    fn list(&mut self, node: &Node, items: &[Node], multiplicity: u32, is_nested: bool) -> Result<()> {
        if !items.is_empty() && items.iter().all(|item| self.scope.is_constant(item)) {
            self.push(Item::Numbers { cells: self.numbers(items)?, is_nested }, multiplicity, node);
            return Ok(());
        }
        if let Some([roots, counts]) =
            self.keyed(items, "values").zip(self.keyed(items, "multiplicities")).map(<[_; 2]>::from)
        {
            return roots
                .iter()
                .zip(counts)
                .try_for_each(|(root, count)| self.counted(root, count, multiplicity));
        }
        let pairs = match as_pair(node) {
            Some(pair) => Some(vec![pair]),
            None => items.iter().map(as_pair).collect::<Option<Vec<_>>>(),
        };
        match pairs.filter(|pairs| pairs.iter().any(|(value, _)| self.is_polynomial(value))) {
            Some(pairs) => pairs
                .iter()
                .try_for_each(|&(value, m)| self.value(value, times(multiplicity, m, value.at)?, true)),
            None => items.iter().try_for_each(|item| {
                // `x = 1.0, x = 2.0` starts with a label, so its first root comes bare.
                if self.role == Role::Roots && self.scope.is_constant(item) {
                    self.push(Item::Root(None, self.number(item)?), multiplicity, item);
                    return Ok(());
                }
                self.value(item, multiplicity, true)
            }),
        }
    }

    /// The list that a named tuple holds under `key`.
    fn keyed<'n>(&self, items: &'n [Node], key: &str) -> Option<&'n [Node]> {
        items.iter().find_map(|item| {
            let Value::Rule(sides) = &item.value else { return None };
            match (&sides[0].value, &sides[1].value) {
                (Value::Name(name), Value::List(list))
                    if self.statement.vocabulary.names[*name as usize].text == key =>
                {
                    Some(&list[..])
                }
                _ => None,
            }
        })
    }

    fn rule(&mut self, [left, right]: &[Node; 2], multiplicity: u32) -> Result<()> {
        match left.value {
            // A dictionary from factors to multiplicities may hold `x: 2`, but roots are far commoner.
            Value::Name(name) if let Some(variable) = self.scope.variable(name) => {
                self.push(Item::Root(Some(variable), self.number(right)?), multiplicity, right);
                Ok(())
            }
            _ if self.is_polynomial(left) && evaluate::constant(right).is_ok_and(|value| value.is_zero()) => {
                self.value(left, multiplicity, true)
            }
            _ => self.counted(left, right, multiplicity),
        }
    }

    /// A root or a factor with its multiplicity.
    fn counted(&mut self, value: &Node, count: &Node, multiplicity: u32) -> Result<()> {
        let Some(count) = multiplicity_of(count) else {
            self.evaluator().complex(value)?;
            return Err(
                Error::input("expected a multiplicity, which is a whole number from 1 up").at(count.at)
            );
        };
        let multiplicity = times(multiplicity, count, value.at)?;
        if !self.scope.is_constant(value) {
            return self.value(value, multiplicity, true);
        }
        self.push(Item::Root(None, self.number(value)?), multiplicity, value);
        Ok(())
    }

    /// Whether a product has a bracketed polynomial in it, and is not merely a monomial.
    fn lists_factors(&self, product: &Product) -> bool {
        let bases = || product.factors.iter().filter(|(base, _)| !self.scope.is_constant(base));
        bases().any(|(base, _)| !matches!(base.value, Value::Name(_)))
            && bases().all(|(_, exponent)| *exponent >= 0)
    }

    fn product(&mut self, node: &Node, product: &Product, multiplicity: u32) -> Result<()> {
        let (constants, factors): (Vec<_>, Vec<_>) =
            product.factors.iter().partition(|(base, _)| self.scope.is_constant(base));
        if product.is_negated || !constants.is_empty() {
            let constant = self.evaluator().partial_product(&constants, product.is_negated)?;
            self.push(Item::Constant(constant.map(only_coefficient)), multiplicity, node);
        }
        for factor @ (base, exponent) in factors.into_iter().filter(|(_, exponent)| *exponent > 0) {
            if matches!(base.value, Value::Name(_)) {
                let monomial = self.evaluator().partial_product(&[factor], false)?;
                self.expanded(monomial, multiplicity, base)?;
            } else {
                self.value(base, times(multiplicity, *exponent as u32, base.at)?, true)?;
            }
        }
        Ok(())
    }

    fn polynomial(&mut self, node: &Node, multiplicity: u32) -> Result<()> {
        let parts = self.evaluator().complex(node)?;
        self.expanded(parts, multiplicity, node)
    }

    /// A monomial is a product too: of its variables.
    fn expanded(&mut self, parts: Complex<Poly<Literal>>, multiplicity: u32, node: &Node) -> Result<()> {
        let monomials = || parts.iter().flat_map(Poly::monomials);
        let only = monomials().next().filter(|first| monomials().all(|other| other == *first)).cloned();
        let Some(monomial) = only else {
            self.push(Item::Factor(parts), multiplicity, node);
            return Ok(());
        };
        let (layout, linear) = (parts[0].layout, Layout::new(self.scope.variables, 1));
        self.push(Item::Scale(parts.map(only_coefficient)), multiplicity, node);
        for (variable, exponent) in layout.powers(&monomial) {
            let real = Poly::univariate(linear, variable, &[Literal::default(), Int::ONE.into()]);
            self.push(
                Item::Factor([real, Poly::zero(linear)]),
                times(multiplicity, exponent, node.at)?,
                node,
            );
        }
        Ok(())
    }
}
