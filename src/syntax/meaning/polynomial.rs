//! The value of a statement that should be one polynomial.

use std::borrow::Cow;

use std::iter::repeat;

use super::decimals::{Decimals, Guesses};
use super::evaluate::{Evaluator, difference};
use super::scope::Scope;
use super::unit::{Expected, note_unit, take_unit};
use super::variables::{infer_variables, note_doubtful_variables};
use crate::algebraic::NumberField;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::note::{Notes, Setting};
use crate::number::{Literal, WideFloat};
use crate::numeric::closeness;
use crate::poly::{Element, FieldPoly, Layout, Poly, Polynomial};
use crate::priors::DISPLAYED_DIGITS;
use crate::syntax::grammar::{Mode, Node, Relator, Role, Statement, Sum, Value, Vocabulary};

/// A polynomial as it was read.
pub(crate) struct Exact {
    pub(crate) variables: Vec<String>,
    /// Over `field`, or over Q(i) if that is Q.
    pub(crate) literals: FieldPoly<Literal>,
    pub(crate) field: NumberField,
    pub(crate) guesses: Guesses,
}

impl Exact {
    pub(crate) fn as_typed(literals: FieldPoly<Literal>, variables: &[String], field: &NumberField) -> Self {
        let (variables, literals) = (variables.to_vec(), literals.narrowed());
        Self { variables, literals, field: field.clone(), guesses: Guesses::default() }
    }

    /// Whether it has an algebraic number beyond the imaginary unit.
    pub(crate) fn is_algebraic(&self) -> bool {
        self.field.degree() > 1 && !self.literals.is_rational()
    }

    /// Whether a decimal may have been rounded. Beside a radical, a short one was not.
    pub(crate) fn has_decimals(&self) -> bool {
        let fewest = if self.is_algebraic() { DISPLAYED_DIGITS } else { 1 };
        self.literals.coefficients().any(|value| value.digits >= fewest)
    }

    /// Over Q or Q(i), with algebraic numbers rounded.
    pub(crate) fn to_decimals(&self, budget: &Budget) -> Result<Cow<'_, FieldPoly<Literal>>> {
        if self.literals.parts.len() == 1 {
            return Ok(Cow::Borrowed(&self.literals));
        }
        self.field.to_decimals(&self.literals, budget).map(Cow::Owned)
    }

    pub(crate) fn to_elements(&self, budget: &Budget) -> Result<Poly<Element>> {
        self.literals
            .clone()
            .clear_denominators(budget)
            .map(|(whole, denominator)| whole.to_elements(&denominator))
    }

    pub(crate) fn into_polynomial(self, budget: &Budget) -> Result<Polynomial> {
        match self.is_algebraic() {
            true => self.field.write_alone(&self.to_elements(budget)?, &self.variables, budget),
            false => Polynomial::from_literals_within(self.variables.into(), self.literals, budget),
        }
    }
}

/// How the statements of one input are read.
#[derive(Clone, Copy)]
pub(crate) struct Manner<'a> {
    pub(crate) expected: Expected,
    /// The variables that the caller named.
    pub(crate) variables: Option<&'a [String]>,
    /// A field that the numbers of several statements must share.
    pub(crate) field: Option<&'a NumberField>,
    pub(crate) decimals: Decimals,
    /// Whether the approximations have shown that tiny terms are real.
    pub(crate) keeps_dust: bool,
    /// Whether coefficients are read in the other order than their syntax or their solver says.
    pub(crate) is_flipped: bool,
    pub(crate) mode: Mode<'a>,
}

impl<'a> Manner<'a> {
    pub(crate) fn new(variables: Option<&'a [String]>, decimals: Decimals, mode: Mode<'a>) -> Self {
        let expected = Expected::Polynomial;
        Self { expected, variables, field: None, decimals, keeps_dust: false, is_flipped: false, mode }
    }

    /// For bare numbers: the variables that the caller named, or else the one that `name` chooses, or else x.
    pub(super) fn variables_or(&self, name: impl FnOnce() -> Option<String>) -> Vec<String> {
        match self.variables {
            Some(given) if !given.is_empty() => given.to_vec(),
            _ => vec![name().unwrap_or_else(|| "x".into())],
        }
    }

    pub(crate) fn reader(mut self, statement: &'a Statement, notes: &'a mut Notes) -> ExactReader<'a> {
        let Statement { passage, vocabulary, .. } = statement;
        self.variables = self.variables.or(passage.variables.as_deref());
        ExactReader { manner: self, vocabulary, is_ascending: passage.inference.is_ascending, notes }
    }
}

pub(crate) struct ExactReader<'r> {
    pub(super) manner: Manner<'r>,
    vocabulary: &'r Vocabulary<'r>,
    /// Whether a bare list starts with the constant term.
    is_ascending: bool,
    notes: &'r mut Notes,
}

/// `node` without an `= 0` at its end.
fn without_zero(node: &Node) -> &Node {
    match &node.unwrapped().value {
        Value::Relation(Relator::Equals, sides) if sides[1].is_zero() => sides[0].unwrapped(),
        _ => node.unwrapped(),
    }
}

fn not_a_number(is_coefficient: bool) -> Error {
    if !is_coefficient {
        return Error::input("the entries of a list or a matrix must be numbers, and this is not one");
    }
    Error::input("expected one polynomial or a list of numbers, and found another list")
        .help("the exact polynomial comes first, before its factors; a matrix can stand in its place")
        .setting_of_help(Setting::Matrix)
}

impl ExactReader<'_> {
    /// A list is coefficients, in the variable that `name` chooses. An equation is the difference of its sides.
    pub(crate) fn polynomial(&mut self, node: &Node, name: impl FnOnce() -> Option<String>) -> Result<Exact> {
        let node = without_zero(node);
        let (cells, variable, is_ascending) = match &node.value {
            Value::List(cells) => (cells, None, self.is_ascending),
            Value::Coefficients(cells, variable) => (cells, variable.clone(), false),
            Value::Relation(relator, sides) => return self.relation(*relator, sides),
            _ => return self.expression(node, None),
        };
        let variables = self.manner.variables_or(|| variable.or_else(name));
        let is_ascending = is_ascending != self.manner.is_flipped;
        let power = |index| if is_ascending { index } else { cells.len() - 1 - index };
        self.numbers(&Vec::from_iter(cells), variables, Some(&power))
    }

    fn relation(&mut self, relator: Relator, [left, right]: &[Node; 2]) -> Result<Exact> {
        let name = left.as_name().map(|name| self.vocabulary.text(name));
        // The only chain that is read is `name = expression = 0`.
        let ends_in_zero = !std::ptr::eq(without_zero(right), right.unwrapped());
        let is_chain =
            matches!(right.unwrapped().value, Value::Relation(..)) && !without_zero(right).is_expression();
        let refuse = |message: &str, help: &str, at| Err(Error::input(message).help(help).at(at));
        match relator {
            _ if is_chain || ends_in_zero && name.is_none() => {
                refuse("this chain of equations has more than one polynomial", "give one equation", right.at)
            }
            // `x -> x^2 - 1` is a function.
            Relator::MapsTo if name.is_some() => self.expression(right, None),
            Relator::Equals if name.map(Role::of) == Some(Role::Polynomial) => {
                self.polynomial(right, || None)
            }
            Relator::Over => refuse("this is a quotient, not a polynomial", "use `cancel` for it", left.at),
            _ if !left.has_name() && !right.has_name() => {
                refuse("this relates two numbers, and has no variable", "give one of them", left.at)
            }
            Relator::Equals | Relator::Approximately => self.expression(left, Some(right)),
            _ => refuse("this is a value with its multiplicity", "the exact polynomial comes first", left.at),
        }
    }

    /// The two sides of an equation whose right side is an approximate factorization of the left. After `=`,
    /// the product must be near the left side, or with `may_be_poor` only have its degree and two or more
    /// factors.
    pub(crate) fn factored<'n>(&mut self, node: &'n Node, may_be_poor: bool) -> Option<[&'n Node; 2]> {
        let Value::Relation(relator @ (Relator::Equals | Relator::Approximately), sides) =
            &node.unwrapped().value
        else {
            return None;
        };
        let (left, right) = (&sides[0], without_zero(&sides[1]));
        let sums = right.as_product()?.factors.iter().filter(|(base, _)| base.terms() > 1);
        let sums: i64 = sums.map(|(_, exponent)| *exponent).sum();
        let variables = self.variables(&[left], &mut Notes::default()).ok().filter(|_| sums > 0)?;
        let scope = Scope::new(&variables, self.vocabulary);
        let floats = |side| {
            let parts = Evaluator::new(&scope, self.manner.mode.budget).value(side).ok()?;
            let [real, imaginary] = [0, 1].map(|part| {
                parts.part(part).filtered(|_, value| !value.is_zero()).map(|value| value.value().to_float())
            });
            Some(real.plus(&imaginary.map(|&value| value * WideFloat::I))).filter(|side| !side.is_constant())
        };
        if *relator == Relator::Equals {
            let (exact, product) = (floats(left)?, floats(right)?);
            let layout = exact.layout.wider(product.layout);
            let is_poor = may_be_poor && sums > 1 && exact.degree() == product.degree();
            let distance = || closeness::distance(&exact.into_layout(layout), &product.into_layout(layout));
            if !is_poor && !closeness::is_near(distance()) {
                return None;
            }
            self.notes.assume("took the right side of the equation for a factorization of the left");
        }
        Some([left, right])
    }

    /// The polynomial in the first of `variables` whose coefficients are the `cells` of a list. For true coefficients,
    /// `power` maps each index to its power. Without it the cells are the entries of an array, each at its index.
    pub(crate) fn numbers(
        &mut self,
        cells: &[&Node],
        variables: Vec<String>,
        power: Option<&dyn Fn(usize) -> usize>,
    ) -> Result<Exact> {
        let (scope, budget) = (Scope::new(&[], self.vocabulary), self.manner.mode.budget);
        if let Some(cell) = cells.iter().find(|cell| !scope.is_constant(cell)) {
            // An unknown name has a more precise message.
            let own = Evaluator::new(&scope, budget).value(cell).err();
            let own = own.filter(|own| cell.is_expression() && own.setting().is_none());
            return Err(own.unwrap_or_else(|| not_a_number(power.is_some())).at(cell.at));
        }
        let (layout, mut unit_notes) = (Layout::new(variables.len(), cells.len() as u64), Notes::default());
        cells.iter().for_each(|cell| note_unit(cell, &scope, self.vocabulary, &mut unit_notes));
        let exact = self.evaluate(scope, variables, |evaluator| {
            let value =
                |cell: &&Node| budget.poll().map_err(Error::from).and_then(|()| evaluator.value(cell));
            let mut numbers = cells.iter().map(value).collect::<Result<Vec<_>>>()?;
            let parts = numbers.iter_mut().enumerate().flat_map(|(index, number)| {
                let values = number.parts.iter_mut().flat_map(|part| &mut part.terms).map(|term| &mut term.1);
                repeat(power.map(|power| power(index) as u64)).zip(values)
            });
            evaluator.guesses.drop_dust(parts.collect());
            let part = |part: usize| {
                let monomial = |index| layout.pack([(0, power.map_or(index, |power| power(index)) as u32)]);
                let terms = numbers
                    .iter_mut()
                    .enumerate()
                    .filter_map(|(index, own)| Some((monomial(index), own.parts[part].terms.pop()?.1)));
                Poly::collect(layout, terms.collect())
            };
            Ok(FieldPoly::new(
                &evaluator.scope.basis,
                (0..evaluator.scope.basis.degree()).map(part).collect(),
            ))
        })?;
        if !exact.literals.is_rational() {
            self.notes.include(&unit_notes);
        }
        Ok(exact)
    }

    fn variables(&self, nodes: &[&Node], notes: &mut Notes) -> Result<Vec<String>> {
        if let Some(given) = self.manner.variables {
            return Ok(given.to_vec());
        }
        let mut variables =
            infer_variables(nodes, self.vocabulary, notes).map_err(|error| error.at(nodes[0].at))?;
        let uses: Vec<_> = nodes.iter().map(|&node| (node, self.vocabulary)).collect();
        take_unit(&mut variables, &uses, self.manner.expected);
        Ok(variables)
    }

    fn expression(&mut self, left: &Node, right: Option<&Node>) -> Result<Exact> {
        let (sides, mut notes) = (Vec::from_iter([left].into_iter().chain(right)), Notes::default());
        let variables = self.variables(&sides, &mut notes)?;
        self.notes.include(&notes);
        let scope = Scope::new(&variables, self.vocabulary);
        sides.iter().for_each(|side| note_unit(side, &scope, self.vocabulary, self.notes));
        let has_decimals = |sum: &Sum| sum.plain.len() > 1 && sum.plain.iter().any(|term| term.0.digits > 0);
        if scope.width() == 0 && left.as_sum().is_some_and(has_decimals) {
            self.notes.assume("added up numbers with a sign between them; an exponent needs its `e`");
        }
        if variables.is_empty()
            && let Some(name) = self.vocabulary.defined.iter().find_map(|root| root.name.as_ref())
        {
            self.notes.assume(format!("there is no variable: `{name}` is a number of the field"));
        }
        let exact = self.evaluate(scope, variables, |evaluator| {
            let left = evaluator.value(left)?;
            let Some(right) = right else { return Ok(left) };
            Ok(difference(left, evaluator.value(right)?))
        })?;
        if self.manner.variables.is_none() {
            note_doubtful_variables(&exact.variables, || exact.literals.support().degrees(), self.notes);
        }
        Ok(exact)
    }

    /// Runs `value` with guesses, and again with stricter ones if the first may have been luck.
    fn evaluate(
        &self,
        scope: Scope,
        variables: Vec<String>,
        value: impl Fn(&mut Evaluator) -> Result<FieldPoly<Literal>>,
    ) -> Result<Exact> {
        let budget = self.manner.mode.budget;
        let (scope, field) = scope.exact(self.manner.field.unwrap_or(&NumberField::default()), budget)?;
        let with = |guesses| -> Result<_> {
            let mut evaluator = Evaluator { guesses, ..Evaluator::new(&scope, budget) };
            Ok((value(&mut evaluator)?, evaluator.guesses))
        };
        let first = with(Guesses::new(self.manner.decimals, self.manner.keeps_dust))?;
        let (literals, guesses) = first.1.stricter().map_or(Ok(first), with)?;
        Ok(Exact { variables, literals: literals.narrowed(), field, guesses })
    }
}
