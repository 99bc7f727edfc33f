//! The nested values that the parser builds, before anything says what they mean.

use std::borrow::Cow;

use super::label::Label;
use crate::number::Literal;

/// An index into the names of a statement.
pub(super) type NameId = u32;

#[derive(Debug)]
pub(super) struct Node {
    /// A byte offset in the cleaned text.
    pub(super) at: usize,
    pub(super) value: Value,
}

#[derive(Debug)]
pub(super) enum Value {
    Number(Literal),
    Name(NameId),
    Sum(Box<Sum>),
    /// In any kind of bracket. A matrix is a list of its rows.
    List(Vec<Node>),
    /// `left -> right`, `left = right` or `left: right`.
    Rule(Box<[Node; 2]>),
    /// What a wrapper says are coefficients, put highest power first, and its variable.
    Coefficients(Vec<Node>, Option<String>),
}

/// Terms like `3*x^2*y` lie in flat arrays, because there may be millions.
#[derive(Debug, Default)]
pub(super) struct Sum {
    /// Each coefficient, with the end of its run of `powers`.
    pub(super) plain: Vec<(Literal, usize)>,
    pub(super) powers: Vec<(NameId, u32)>,
    pub(super) products: Vec<Product>,
}

#[derive(Debug)]
pub(super) struct Product {
    pub(super) is_negated: bool,
    /// Bases with their exponents. A divisor has a negative one.
    pub(super) factors: Vec<(Node, i64)>,
}

#[derive(Debug)]
pub(super) struct Name<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) first_at: usize,
    /// Where a bracket follows it directly, as one follows a function.
    pub(super) called_at: Option<usize>,
}

/// How the products of a statement were written, which tells whether `xy` is one name.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Style {
    pub(super) has_star: bool,
    pub(super) has_dot: bool,
    pub(super) has_implicit_product: bool,
}

impl Style {
    pub(super) fn is_explicit(self) -> bool {
        self.has_star && !self.has_implicit_product
    }
}

/// What the parser learns about a statement along the way.
#[derive(Debug, Default)]
pub(super) struct Vocabulary<'a> {
    pub(super) names: Vec<Name<'a>>,
    pub(super) style: Style,
    /// Letters that were read as the exponent of a number but could be variables, and where.
    pub(super) doubtful: Vec<(char, usize)>,
}

#[derive(Debug)]
pub(super) struct Statement<'a> {
    /// Its own label, or the one that heads its lines.
    pub(super) label: Option<Label<'a>>,
    /// Whether it followed a prompt.
    pub(super) is_typed: bool,
    pub(super) node: Node,
    pub(super) vocabulary: Vocabulary<'a>,
}

impl Sum {
    pub(super) fn plain_terms(&self) -> impl Iterator<Item = (&Literal, &[(NameId, u32)])> + Clone {
        let starts = std::iter::once(0).chain(self.plain.iter().map(|term| term.1));
        self.plain
            .iter()
            .zip(starts)
            .map(|((coefficient, end), start)| (coefficient, &self.powers[start..*end]))
    }

    pub(super) fn len(&self) -> usize {
        self.plain.len() + self.products.len()
    }

    /// A sum of one bare number, name or bracket is that thing itself.
    pub(super) fn into_node(mut self, at: usize) -> Node {
        let value = match (&mut self.plain[..], &self.powers[..], &mut self.products[..]) {
            ([(number, _)], [], []) => Value::Number(std::mem::take(number)),
            ([(number, _)], [(name, 1)], []) if *number == crate::number::Int::ONE.into() => {
                Value::Name(*name)
            }
            ([], _, [Product { is_negated: false, factors }]) if matches!(factors[..], [(_, 1)]) => {
                return factors.remove(0).0;
            }
            _ => Value::Sum(Box::new(self)),
        };
        Node { at, value }
    }
}

impl Product {
    pub(super) fn of(factors: Vec<(Node, i64)>) -> Self {
        Self { is_negated: false, factors }
    }

    pub(super) fn into_node(self, at: usize) -> Node {
        Sum { products: vec![self], ..Sum::default() }.into_node(at)
    }
}

impl Node {
    /// The value inside any brackets that hold nothing else.
    pub(super) fn unwrapped(&self) -> &Self {
        match &self.value {
            Value::List(items) if items.len() == 1 => items[0].unwrapped(),
            _ => self,
        }
    }

    pub(super) fn is_expression(&self) -> bool {
        matches!(self.unwrapped().value, Value::Number(_) | Value::Name(_) | Value::Sum(_))
    }

    pub(super) fn as_product(&self) -> Option<&Product> {
        match &self.unwrapped().value {
            Value::Sum(sum) if sum.len() == 1 => sum.products.first(),
            _ => None,
        }
    }

    /// Whether `test` holds for a name that occurs in this value.
    pub(super) fn any_name(&self, test: &mut impl FnMut(NameId) -> bool) -> bool {
        match &self.value {
            Value::Number(_) => false,
            Value::Name(name) => test(*name),
            Value::Sum(sum) => {
                let mut bases = sum.products.iter().flat_map(|product| &product.factors);
                sum.powers.iter().any(|power| test(power.0)) || bases.any(|(base, _)| base.any_name(test))
            }
            Value::List(items) | Value::Coefficients(items, _) => {
                items.iter().any(|item| item.any_name(test))
            }
            Value::Rule(sides) => sides.iter().any(|side| side.any_name(test)),
        }
    }
}
