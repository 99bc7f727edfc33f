//! One value on its own: a number, a polynomial, an array of numbers, or the root that a `where` line defines.

use std::sync::Arc;

use super::frame::{Wanted, definitions, extent, is_bare_label, unframe};
use super::grammar::{Name, Node, Statement, Value, greek_letter, numeral, text};
use super::meaning::array::{entries, named_value, without_outer_bracket};
use super::meaning::decimals::Decimals;
use super::meaning::polynomial::{Exact, Manner};
use super::meaning::unit::Expected;
use super::meaning::variables::check_exponent_letters;
use super::passage::{Passage, Standing};
use super::retry::with_retries;
use super::source::{Part, Source};
use super::template::Template;
use crate::algebraic::{NumberField, named_root};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result, abridged};
use crate::note::Notes;
use crate::number::{Ball, IsolatedRoot, Literal, Number};
use crate::poly::{Monomial, Polynomial, check_variables};

pub(crate) enum LoneValue {
    Polynomial(Exact),
    /// The length of each dimension, and the polynomial in one variable that has the entries, row by row, for its
    /// coefficients from the constant term up.
    Array(Vec<usize>, Exact),
}

/// The number that `text` is, if it is only a signed decimal. Streams hold millions of these.
#[inline]
pub(crate) fn read_number(text: &str) -> Option<Literal> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (_, numeral) = numeral(unsigned, false).ok().filter(|(rest, _)| rest.is_empty())?;
    Some(numeral.literal().ok()?.negated_if(unsigned.len() < text.len()))
}

struct Reading {
    value: LoneValue,
    notes: Notes,
    /// Whether the text more likely has a function, or a rounded number under a root.
    may_be_expression: bool,
}

/// What `rationalize` and `identify` are given.
pub(crate) enum Numbers {
    Value(Box<LoneValue>, Notes),
    Expression(Template),
}

/// Reads `source` as a value, or else as an expression that stays as it is typed.
pub(crate) fn read_numbers(
    source: &Source,
    variables: Option<&[String]>,
    decimals: Decimals,
    budget: &Budget,
) -> Result<Numbers> {
    variables.map_or(Ok(()), check_variables)?;
    let template = || Template::read(&source.text).filter(|_| !source.is_blank()).map(Numbers::Expression);
    match read_value(source, variables, decimals, Expected::Value, budget) {
        Ok(Reading { value, notes, may_be_expression }) => {
            let kept = may_be_expression.then(template).flatten();
            Ok(kept.unwrap_or_else(|| Numbers::Value(value.into(), notes)))
        }
        Err(error) if error.kind() == ErrorKind::Input => template().ok_or(error),
        Err(error) => Err(error),
    }
}

/// Whether a name that was read as a factor is more likely a function, as in `f(0.25)` and `gamma(x + 0.5)`.
fn has_call(statement: &Statement) -> bool {
    let is_function = |name: &Name| {
        let is_usual =
            ["f", "g", "h", "u", "H", "J"].contains(&&*name.text) || greek_letter(&name.text).is_some();
        let mut later = statement.passage.text.match_indices(&*name.text).map(|(at, own)| at + own.len());
        name.called_at.is_some()
            && is_usual
            && later.all(|end| statement.passage.text[end..].starts_with('('))
    };
    statement.vocabulary.names.iter().any(is_function)
}

/// Reads the one value of `source`. A plain list is an array if any value is `expected`, and otherwise coefficients.
fn read_value(
    source: &Source,
    variables: Option<&[String]>,
    decimals: Decimals,
    expected: Expected,
    budget: &Budget,
) -> Result<Reading> {
    let keeps_arrays = expected == Expected::Value;
    let (part, mut notes, mut passages) = (Part::whole(source), Notes::default(), Vec::new());
    let wanted = if keeps_arrays { Wanted::Values } else { Wanted::Polynomial };
    unframe(&part, wanted, budget, &mut notes, &mut passages)?;
    let mut stated = passages.iter().filter(|each| each.standing != Standing::Echo && !each.is_empty());
    let passage = stated.next().unwrap_or(&passages[0]);
    let more = || Error::input("expected one value, and found more");
    if let Some(second) = stated.next() {
        return Err(second.refuse(more()));
    }
    with_retries(&defined_roots(std::slice::from_ref(&part), &Default::default(), budget)?, budget, |mode| {
        let mut statements = text(passage, !keeps_arrays, mode)?;
        if keeps_arrays {
            join_labelled_numbers(&mut statements);
        }
        let statement = match &statements[..] {
            [only] => only,
            [] => {
                return Err(
                    passage.refuse(Error::input("expected a number or a polynomial, and found nothing"))
                );
            }
            [_, second, ..] => return Err(second.refuse(more())),
        };
        let mut notes = notes.clone();
        notes.include(&statement.vocabulary.notes);
        let manner = Manner { expected, ..Manner::new(variables, decimals, mode) };
        let mut reader = manner.reader(statement, &mut notes);
        let node = if keeps_arrays { named_value(&statement.node) } else { &statement.node };
        let value = match node.value {
            Value::List(_) if keeps_arrays => entries(node).and_then(|(shape, cells)| {
                let shape =
                    if source.text.contains("\\begin{") { without_outer_bracket(&shape) } else { &shape };
                Ok(LoneValue::Array(shape.to_vec(), reader.numbers(&cells, vec!["x".into()], None)?))
            }),
            _ => reader.polynomial(node, || None).map(LoneValue::Polynomial),
        };
        let value = value.map_err(|error| statement.refuse(error))?;
        let may_be_expression =
            statement.vocabulary.has_rounded_radicand || variables.is_none() && has_call(statement);
        let variables = if let LoneValue::Polynomial(exact) = &value { &exact.variables[..] } else { &[] };
        check_exponent_letters(statement, variables, mode)?;
        Ok(Reading { value, notes, may_be_expression })
    })
}

/// The one number or polynomial in `text`.
pub(super) fn exact(text: &str, variables: &[String], budget: &Budget) -> Result<Exact> {
    check_variables(variables)?;
    let reading = read_value(&text.into(), Some(variables), Decimals::AsTyped, Expected::Value, budget)?;
    Ok(reading.value.into_exact())
}

/// The root of `minimal` that is called `name`, and is `near` a value.
pub(super) fn root(name: &str, minimal: &str, near: Option<&str>, budget: &Budget) -> Result<IsolatedRoot> {
    if name == "I" && minimal.replace([' ', '(', ')'], "").replace("**", "^") != "I^2+1" {
        return Err(Error::input("`I` is the imaginary unit, so it cannot name another number")
            .help("use another letter"));
    }
    let near = near
        .map(|value| Ok::<_, Error>(exact(value, &[], budget)?.to_decimals(budget)?.number()))
        .transpose()?;
    let near = near.map(|value| {
        let [real, imaginary] =
            value.map(|part| Ball::of_fraction(&part.value(), Ball::bits_beyond(part.digits)));
        &real + &imaginary.times_i()
    });
    named_root(&exact(minimal, &[name.into()], budget)?.into_polynomial(budget)?, near.as_ref(), budget)
}

/// The numbers that have a name in `field`, or get one in a line of `parts`.
pub(super) fn defined_roots(
    parts: &[Part],
    field: &NumberField,
    budget: &Budget,
) -> Result<Vec<Arc<IsolatedRoot>>> {
    let mut roots: Vec<_> = field.roots().filter(|root| root.name.is_some()).cloned().collect();
    for part in parts {
        for (row, [name, value, minimal]) in definitions(part, budget)? {
            let refuse = |cause: Error| part.place(Error::new(cause.kind(), cause.message()), (row, 0));
            let root = root(&name, &minimal, Some(&value), budget).map_err(refuse)?;
            match roots.iter().find(|known| known.name == root.name) {
                Some(known) if **known != root => {
                    return Err(refuse(Error::input(format!("`{name}` is already another number"))));
                }
                Some(_) => {}
                None => roots.push(root.into()),
            }
        }
    }
    Ok(roots)
}

impl LoneValue {
    pub(crate) fn exact(&self) -> &Exact {
        let (Self::Polynomial(exact) | Self::Array(_, exact)) = self;
        exact
    }

    fn into_exact(self) -> Exact {
        let (Self::Polynomial(exact) | Self::Array(_, exact)) = self;
        exact
    }

    /// Empty unless it is an array.
    pub(crate) fn shape(&self) -> &[usize] {
        if let Self::Array(shape, _) = self { shape } else { &[] }
    }

    /// The monomial of each entry or coefficient, in order.
    pub(crate) fn monomials(&self) -> Vec<Monomial> {
        let literals = &self.exact().literals;
        match self {
            Self::Array(shape, _) => (0..shape.iter().product())
                .map(|at: usize| literals.layout().pack([(0, at as u32)]))
                .collect(),
            Self::Polynomial(_) if literals.degree() == 0 => vec![literals.layout().one()],
            Self::Polynomial(_) => literals.support().monomials().cloned().collect(),
        }
    }
}

/// Makes one list of statements such as `x = 0.5, y = 0.25`.
fn join_labelled_numbers(statements: &mut Vec<Statement>) {
    let is_labelled_number = |each: &Statement| {
        each.label.is_some() && matches!(each.node.value, Value::Number(_)) && !each.vocabulary.is_interpreted
    };
    if statements.len() > 1 && statements.iter().all(is_labelled_number) {
        let at = statements[0].node.at;
        let mut numbers = vec![std::mem::replace(&mut statements[0].node, Node::list(at, Vec::new()))];
        numbers.extend(statements.drain(1..).map(|each| each.node));
        statements[0].node = Node::list(at, numbers);
    }
}

/// A real decimal or integer with the digits that it shows, such as `"-1.4140"` or `"2.5e-30"`.
impl std::str::FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = read_number(text.trim())
            .ok_or_else(|| Error::input(format!("`{}` is not a decimal number", abridged(text, 30))))?;
        Ok(Self::of_real(Ok(number)))
    }
}

/// Decimals are taken as typed, and `I` is a variable. For guesses, a timeout or a cancellation, use [`Problem::read`](crate::Problem::read).
impl std::str::FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let budget = &Budget::unlimited();
        let reading =
            read_value(&text.into(), None, Decimals::AsTyped, Expected::RationalPolynomial, budget)?;
        reading.value.into_exact().into_polynomial(budget)
    }
}

impl Source<'_> {
    /// Whether the text holds no value: only blanks, comments, prompts, or a heading such as `ans =`.
    pub fn is_blank(&self) -> bool {
        let (part, mut passages) = (Part::whole(self), Vec::new());
        let is_blank = |passage: &Passage| passage.is_empty() || is_bare_label(passage.text.trim());
        let mut notes = Notes::default();
        unframe(&part, Wanted::Values, &Budget::unlimited(), &mut notes, &mut passages).is_ok()
            && passages.iter().all(is_blank)
            && !definitions(&part, &Budget::unlimited()).is_ok_and(|found| !found.is_empty())
    }

    /// Cuts a stream for [`rationalize`](crate::rationalize): the length of the first value in `bytes`, with its line end.
    /// That is one line, unless a bracket, a header or a prompt takes in more.
    ///
    /// `None` if the value may go on beyond `bytes`, which never holds if they are `is_whole`.
    ///
    /// ```
    /// use exactify::Source;
    ///
    /// assert_eq!(Source::value_length(b"0.5\n0.25\n", false), Some(4));
    /// assert_eq!(Source::value_length(b"[0.5,\n", false), None);
    /// ```
    #[inline]
    pub fn value_length(bytes: &[u8], is_whole: bool) -> Option<usize> {
        extent::of_first_value(bytes, is_whole)
    }
}
