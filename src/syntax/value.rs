//! One value on its own: a number, a polynomial, or a list of numbers.

use super::frame::clean;
use super::grammar::label;
use super::grammar::statement::Position;
use super::grammar::token;
use super::grammar::token::matched;
use super::grammar::tree::Value as Tree;
use super::meaning::evaluate::Decimals;
use super::meaning::exact::{Exact, ExactReader, has_letter_products, split_head};
use super::source::{Part, Source};
use super::text::Text;
use crate::error::{Error, Result};
use crate::note::Notes;
use crate::number::Literal;
use crate::poly::{Layout, Poly, Polynomial, check_variables};

pub(crate) struct LoneValue {
    pub(crate) exact: Exact,
    /// The entries of a list, which then stand in place of the polynomial.
    pub(crate) list: Option<Vec<Literal>>,
    pub(crate) notes: Notes,
}

/// The number that `text` is, if it is only a signed decimal. Streams hold millions of these.
#[inline]
pub(crate) fn read_number(text: &str) -> Option<Literal> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let (_, numeral) = matched(token::numeral(false), unsigned).filter(|(rest, _)| rest.is_empty())?;
    Some(numeral.literal().ok()?.negated_if(unsigned.len() < text.len()))
}

/// With `keeps_lists`, a plain list is not taken for coefficients.
pub(crate) fn read_value(
    source: &Source,
    variables: Option<&[String]>,
    decimals: Decimals,
    keeps_lists: bool,
) -> Result<LoneValue> {
    variables.map_or(Ok(()), check_variables)?;
    let (part, mut notes) = (Part::whole(source), Notes::default());
    let cleaned = clean::clean(&part, true, &mut notes)?;
    let text = Text { part: &part, position: Position { is_first: true, is_last: true }, cleaned };
    let read = |lettered: bool| {
        let statements = text.statements(lettered)?;
        let statement = match &statements[..] {
            [only] if split_head(only).1.is_empty() => only,
            [] => return Err(Error::input("expected a number or a polynomial, and found nothing").at(0)),
            [.., last] => return Err(Error::input("expected one value, and found more").at(last.node.at)),
        };
        let mut notes = notes.clone();
        let mut reader = ExactReader {
            vocabulary: &statement.vocabulary,
            given_variables: variables,
            decimals,
            notes: &mut notes,
        };
        let (exact, list) = match &split_head(statement).0.value {
            Tree::List(cells) if keeps_lists => {
                let (numbers, guesses) = reader.numbers(cells)?;
                (
                    Exact { variables: Vec::new(), literals: Poly::zero(Layout::new(0, 0)), guesses },
                    Some(numbers),
                )
            }
            _ => (reader.polynomial(split_head(statement).0, || None)?, None),
        };
        Ok((!has_letter_products(&statement.vocabulary, &exact.variables)?).then_some(LoneValue {
            exact,
            list,
            notes,
        }))
    };
    let value = read(true).transpose().or_else(|| read(false).transpose());
    value.expect("the second reading takes no letter as an exponent").map_err(|error| text.locate(error))
}

/// Decimals are taken as typed.
impl std::str::FromStr for Polynomial {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let value = read_value(&text.into(), None, Decimals::AsTyped, false)?;
        Self::from_literals(value.exact.variables.into(), value.exact.literals)
    }
}

impl Source<'_> {
    /// Whether the text holds no value: only blanks, comments, or a heading such as `ans =`.
    pub fn is_blank(&self) -> bool {
        clean::clean(&Part::whole(self), true, &mut Notes::default()).is_ok_and(|text| {
            let is_heading = matched(label::label, text.trim()).is_some_and(|(rest, _)| rest.is_empty());
            text.trim().is_empty() || is_heading
        })
    }
}
