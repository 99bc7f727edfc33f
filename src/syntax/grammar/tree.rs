//! The syntax tree of a statement, before names and lists are given a meaning.

use std::borrow::Cow;
use std::sync::Arc;

use super::label::Label;
use super::name::IMAGINARY_UNITS;
use super::role::Role;
use crate::error::Error;
use crate::note::Notes;
use crate::number::{Expression, Int, IsolatedRoot, Literal};
use crate::syntax::passage::Passage;

/// An index into the names of a statement.
pub(crate) type NameId = u32;

#[derive(Clone, Debug)]
pub(crate) struct Node {
    /// A byte offset in the passage.
    pub(crate) at: usize,
    pub(crate) value: Value,
}

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Number(Literal),
    Name(NameId),
    Sum(Box<Sum>),
    /// In any kind of bracket. A matrix is a list of its rows.
    List(Vec<Node>),
    Relation(Relator, Box<[Node; 2]>),
    /// The coefficients of a call such as `poly1d([..])`, highest power first, and the variable if the call
    /// names one.
    Coefficients(Vec<Node>, Option<String>),
    /// The A, B, C and D of a linear system, and its variable.
    System(Box<[Node; 4]>, String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Relator {
    Equals,
    Approximately,
    /// `->`, `=>`, or the colon of a dictionary.
    MapsTo,
    /// The right side is the multiplicity of the left.
    Occurs,
    /// The coefficients of a numerator and of a denominator.
    Over,
}

/// Plain terms, such as `3*x^2*y`, lie in flat arrays because there may be millions. Other terms are
/// `products`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sum {
    /// The coefficient of each plain term, and where its run of `powers` ends.
    pub(crate) plain: Vec<(Literal, usize)>,
    pub(crate) powers: Vec<(NameId, u32)>,
    pub(crate) products: Vec<Product>,
}

#[derive(Clone, Debug)]
pub(crate) struct Product {
    pub(crate) is_negated: bool,
    /// Whether `±` stands before the product.
    pub(crate) has_both_signs: bool,
    /// Bases with their exponents. A divisor has a negative one.
    pub(crate) factors: Vec<(Node, i64)>,
}

#[derive(Debug)]
pub(crate) struct Name<'a> {
    pub(crate) text: Cow<'a, str>,
    pub(crate) first_at: usize,
    /// Where a bracket first follows the name directly, as it would follow a function.
    pub(crate) called_at: Option<usize>,
    /// Whether a bracket after the name holds no sum, as in `T(x)`. Nobody writes a product so.
    pub(crate) has_argument: bool,
    /// Whether the spelling rules out a product of letters: `\bar{x}`.
    pub(crate) is_single: bool,
    /// Whether the name starts with `i` or `j`, and somewhere follows a number directly: `2j`.
    pub(crate) is_suffix: bool,
    /// The value of a radical, which is kept as a name of its own, or of a name that the input defines.
    pub(crate) number: Option<Expression>,
}

/// How the products of a statement were written, which tells whether `xy` is one name.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ProductStyle {
    pub(crate) has_star: bool,
    pub(crate) has_dot: bool,
    pub(crate) has_implicit_product: bool,
}

impl ProductStyle {
    /// Whether every product has its `*`.
    pub(crate) fn is_explicit(self) -> bool {
        self.has_star && !self.has_implicit_product
    }
}

/// What the parser learns about a statement along the way.
#[derive(Debug, Default)]
pub(crate) struct Vocabulary<'a> {
    pub(crate) names: Vec<Name<'a>>,
    /// The numbers that the input names, whether or not this statement has them.
    pub(crate) defined: &'a [Arc<IsolatedRoot>],
    pub(crate) style: ProductStyle,
    /// Letters that were read as the exponent of a number but could be variables, and where.
    pub(crate) exponent_letters: Vec<(char, usize)>,
    /// Where a factor first follows a divisor with no operator, in a product with a name: `1/s(s + 1)`.
    pub(crate) after_divisor: Option<usize>,
    /// Whether the statement has more than plain syntax, so that a result should show how it was read.
    pub(crate) is_interpreted: bool,
    /// Whether a decimal under a root is long enough to stand for something else.
    pub(crate) has_rounded_radicand: bool,
    pub(crate) notes: Notes,
}

pub(crate) struct Statement<'a> {
    pub(crate) passage: &'a Passage<'a>,
    /// Its own label, or the one that heads its lines.
    pub(crate) label: Option<Label<'a>>,
    /// The byte offset of its end.
    pub(crate) end: usize,
    pub(crate) node: Node,
    pub(crate) vocabulary: Vocabulary<'a>,
}

/// A value, and the statement that it is part of.
pub(crate) type Stated<'s> = (&'s Statement<'s>, &'s Node);

impl Vocabulary<'_> {
    pub(crate) fn text(&self, name: NameId) -> &str {
        &self.names[name as usize].text
    }

    /// Whether `name` is a radical, a defined number or a spelling of the imaginary unit.
    pub(crate) fn is_number(&self, name: NameId) -> bool {
        self.names[name as usize].number.is_some() || IMAGINARY_UNITS.contains(&self.text(name))
    }

    pub(crate) fn has_variable(&self) -> bool {
        (0..self.names.len()).any(|name| !self.is_number(name as NameId))
    }
}

impl Statement<'_> {
    pub(crate) fn role(&self) -> Role {
        self.label.map_or(Role::Unknown, Label::role)
    }

    /// Whether it is written in plain syntax, so that a result need not show how it was read.
    pub(crate) fn is_plain(&self) -> bool {
        !self.vocabulary.is_interpreted && !self.passage.is_rewritten_before(self.end)
    }

    pub(crate) fn is_tuple(&self, list: &Node) -> bool {
        self.passage.text[list.at..].starts_with('(')
    }

    /// Points `error` at its place in the statement, or else at the value.
    pub(crate) fn refuse(&self, error: Error) -> Error {
        self.passage.refuse(error.at(self.node.at))
    }
}

impl Sum {
    /// The factors of all the terms that are not plain.
    pub(crate) fn factors(&self) -> impl Iterator<Item = &(Node, i64)> {
        self.products.iter().flat_map(|product| &product.factors)
    }

    pub(crate) fn plain_terms(&self) -> impl Iterator<Item = (&Literal, &[(NameId, u32)])> + Clone {
        let starts = std::iter::once(0).chain(self.plain.iter().map(|term| term.1));
        self.plain
            .iter()
            .zip(starts)
            .map(|((coefficient, end), start)| (coefficient, &self.powers[start..*end]))
    }

    pub(crate) fn len(&self) -> usize {
        self.plain.len() + self.products.len()
    }

    /// A sum of one bare number, name or bracket is that thing itself.
    pub(crate) fn into_node(mut self, at: usize) -> Node {
        let value = match (&mut self.plain[..], &self.powers[..], &mut self.products[..]) {
            ([(number, _)], [], []) => Value::Number(std::mem::take(number)),
            ([(number, _)], [(name, 1)], []) if *number == Int::ONE.into() => Value::Name(*name),
            ([], _, [Product { is_negated: false, has_both_signs: false, factors }])
                if matches!(factors[..], [(_, 1)]) =>
            {
                return factors.remove(0).0;
            }
            _ => Value::Sum(Box::new(self)),
        };
        Node { at, value }
    }
}

impl Product {
    pub(crate) fn of(factors: Vec<(Node, i64)>) -> Self {
        Self { is_negated: false, has_both_signs: false, factors }
    }

    pub(crate) fn has_name(&self) -> bool {
        self.factors.iter().any(|(base, _)| base.has_name())
    }

    pub(crate) fn into_node(self, at: usize) -> Node {
        Sum { products: vec![self], ..Sum::default() }.into_node(at)
    }
}

impl Node {
    /// The value inside any brackets that hold nothing else.
    pub(crate) fn unwrapped(&self) -> &Self {
        match &self.value {
            Value::List(items) if items.len() == 1 => items[0].unwrapped(),
            _ => self,
        }
    }

    /// Whether this is a number, a name or a sum, and no list or relation.
    pub(crate) fn is_expression(&self) -> bool {
        matches!(self.unwrapped().value, Value::Number(_) | Value::Name(_) | Value::Sum(_))
    }

    /// Whether this is an expression or an equation between expressions, with no list of coefficients in it.
    pub(crate) fn is_formula(&self) -> bool {
        match &self.unwrapped().value {
            Value::Relation(_, sides) => sides.iter().all(Self::is_formula),
            _ => self.is_expression(),
        }
    }

    pub(crate) fn as_list(&self) -> Option<&[Self]> {
        if let Value::List(items) = &self.value { Some(items) } else { None }
    }

    /// The items of a list, or the coefficients of a call such as `poly1d([..])`.
    pub(crate) fn as_coefficients(&self) -> Option<&[Self]> {
        match &self.unwrapped().value {
            Value::List(items) | Value::Coefficients(items, _) => Some(items),
            _ => None,
        }
    }

    pub(crate) fn as_name(&self) -> Option<NameId> {
        if let Value::Name(name) = self.value { Some(name) } else { None }
    }

    pub(crate) fn as_sum(&self) -> Option<&Sum> {
        if let Value::Sum(sum) = &self.unwrapped().value { Some(sum) } else { None }
    }

    pub(crate) fn as_number(&self) -> Option<&Literal> {
        if let Value::Number(number) = &self.unwrapped().value { Some(number) } else { None }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.as_number().is_some_and(Literal::is_zero)
    }

    /// The only term of a sum, unless that term is plain.
    pub(crate) fn as_product(&self) -> Option<&Product> {
        self.as_sum().filter(|sum| sum.len() == 1)?.products.first()
    }

    pub(crate) fn has_name(&self) -> bool {
        self.any_name(&mut |_| true)
    }

    /// Whether an expression has a decimal of at least `digits` digits.
    pub(super) fn has_decimal(&self, digits: u32) -> bool {
        let in_sum = |sum: &Sum| {
            sum.plain.iter().any(|own| own.0.digits >= digits)
                || sum.factors().any(|own| own.0.has_decimal(digits))
        };
        self.as_number().is_some_and(|own| own.digits >= digits) || self.as_sum().is_some_and(in_sum)
    }

    pub(crate) fn relation(relator: Relator, left: Self, right: Self) -> Self {
        Self { at: left.at, value: Value::Relation(relator, Box::new([left, right])) }
    }

    pub(crate) fn list(at: usize, items: Vec<Self>) -> Self {
        Self { at, value: Value::List(items) }
    }

    /// The number of terms as written.
    pub(crate) fn terms(&self) -> usize {
        self.as_sum().map_or(1, Sum::len)
    }

    /// Whether this expression has a `±`.
    pub(crate) fn has_both_signs(&self) -> bool {
        self.as_sum().is_some_and(|sum| {
            sum.products.iter().any(|own| own.has_both_signs)
                || sum.factors().any(|own| own.0.has_both_signs())
        })
    }

    /// Negates the imaginary unit.
    pub(super) fn conjugate(&mut self, is_unit: &impl Fn(NameId) -> bool) {
        match &mut self.value {
            &mut Value::Name(name) if is_unit(name) => {
                let unit = Self { at: self.at, value: Value::Name(name) };
                *self = Product { is_negated: true, ..Product::of(vec![(unit, 1)]) }.into_node(self.at);
            }
            Value::Sum(sum) => {
                let is_odd = |powers: &[(NameId, u32)]| {
                    powers.iter().filter(|each| is_unit(each.0) && each.1 % 2 == 1).count() % 2 == 1
                };
                let flips: Vec<bool> = sum.plain_terms().map(|(_, powers)| is_odd(powers)).collect();
                for ((coefficient, _), flips) in sum.plain.iter_mut().zip(flips) {
                    *coefficient = coefficient.clone().negated_if(flips);
                }
                let factors = sum.products.iter_mut().flat_map(|product| &mut product.factors);
                factors.for_each(|(base, _)| base.conjugate(is_unit));
            }
            Value::List(items) => items.iter_mut().for_each(|item| item.conjugate(is_unit)),
            _ => {}
        }
    }

    /// Whether `test` holds for a name that occurs in this value.
    pub(crate) fn any_name(&self, test: &mut impl FnMut(NameId) -> bool) -> bool {
        match &self.value {
            Value::Number(_) => false,
            Value::Name(name) => test(*name),
            Value::Sum(sum) => {
                sum.powers.iter().any(|power| test(power.0))
                    || sum.factors().any(|(base, _)| base.any_name(test))
            }
            Value::List(items) | Value::Coefficients(items, _) => {
                items.iter().any(|item| item.any_name(test))
            }
            Value::Relation(_, sides) => sides.iter().any(|side| side.any_name(test)),
            Value::System(blocks, _) => blocks.iter().any(|block| block.any_name(test)),
        }
    }
}
