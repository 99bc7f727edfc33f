//! The rules for expressions, from the loosest binding to the tightest: items, relations, sums, products and
//! powers.
//!
//! `plain` is a fast path for the terms of a sum. `juxtaposition` decides on products with no operator, and `atom`,
//! `radical` and `constant` read the operands.

mod atom;
mod constant;
mod juxtaposition;
mod multiplicity;
mod plain;
mod radical;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{char, one_of};
use nom::combinator::{not, opt, value, verify};
use nom::sequence::{preceded, terminated};

use super::name::unit;
use super::numeral::{numeral, superscript};
use super::parse::{Checked, Miss, Parsed, any_of, digits, gap, matched, miss, refusal};
use super::state::{Cost, Grammar, Mode};
use super::tree::{Node, Product, Relator, Sum, Value};
use crate::error::Error;
use crate::limits;
use crate::number::{Expression, Fraction, Int};
use crate::poly::SizeBound;
use crate::syntax::meaning::evaluate;
use atom::atom;
use juxtaposition::{check_juxtaposition, is_juxtaposed};
use multiplicity::multiplicity;
use plain::plain_term;
use radical::{expression, radical_sign, root};

/// Reserving room for this many terms saves reallocation in a batch of small polynomials.
const USUAL_TERMS: usize = 16;

/// The value of a `text` that is one exact number, which may be transcendental.
pub(crate) fn exact_number(text: &str, mode: Mode) -> crate::error::Result<Expression> {
    let grammar = Grammar::new(text, &[], mode);
    grammar.has_constants.set(true);
    match grammar.within(text, sum) {
        Ok(node) => expression(&node, &grammar.take_vocabulary()),
        Err(nom::Err::Failure(Miss(Some(error)))) => Err(error),
        Err(_) => Err(Error::input("expected a number")),
    }
}

/// A value, perhaps with its multiplicity in words.
pub(super) fn item<'a>(grammar: &Grammar<'a>, input: &'a str) -> Parsed<'a, Node> {
    grammar.charge(Cost::Value, input)?;
    let (rest, node) = relation(grammar, input)?;
    // A fast path: none of these starts a multiplicity.
    if matches!(rest.as_bytes(), [] | [b')' | b']' | b'}' | b';', ..] | [b',', b' ', b'0'..=b'9' | b'-', ..])
    {
        return Ok((rest, node));
    }
    Ok(match opt(|input| multiplicity(grammar, input)).parse(rest)? {
        (after, Some(count)) => {
            let count = Node { at: grammar.offset(rest), value: Value::Number(count.into()) };
            (after, Node::relation(Relator::Occurs, node, count))
        }
        _ => (rest, node),
    })
}

fn relation<'a>(grammar: &Grammar<'a>, input: &'a str) -> Parsed<'a, Node> {
    let (rest, left) = sum(grammar, input)?;
    if matches!(rest.as_bytes(), [] | [b')' | b']' | b',' | b';', ..]) {
        return Ok((rest, left));
    }
    let colon = verify(tag(":"), |_: &str| grammar.bracket.get().is_some());
    let relator = alt((
        value(Relator::MapsTo, alt((any_of(&["->", "=>", "→"]), colon))),
        value(Relator::Equals, any_of(&["==", "="])),
        value(Relator::Approximately, char('≈')),
    ));
    match opt(preceded(gap, relator)).parse(rest)? {
        (after, Some(relator)) => {
            let (rest, right) = grammar.nested(None, after, |input| relation(grammar, input))?;
            Ok((rest, Node::relation(relator, left, right)))
        }
        _ => Ok((rest, left)),
    }
}

pub(super) fn sum<'a>(grammar: &Grammar<'a>, input: &'a str) -> Parsed<'a, Node> {
    sum_of_terms(grammar, input, grammar.links.is_empty() && !grammar.has_constants.get())
}

/// With `is_fast`, the byte scanner reads the terms that it can.
fn sum_of_terms<'a>(grammar: &Grammar<'a>, input: &'a str, is_fast: bool) -> Parsed<'a, Node> {
    let mut rest = input.trim_ascii_start();
    let (at, mut sum, mut is_tight) = (grammar.offset(rest), Sum::default(), false);
    if grammar.bracket.get().is_none() && rest.len() > 2 * USUAL_TERMS {
        sum.plain.reserve(USUAL_TERMS);
        sum.powers.reserve(USUAL_TERMS);
    }
    loop {
        // A leading `+-` is `±`. Between terms, it is how programs add a negative term.
        let (start, Sign { is_negated, has_both_signs }) =
            match rest.strip_prefix("+-").filter(|_| sum.len() == 0) {
                Some(start) => (start.trim_ascii_start(), Sign::BOTH),
                None => signs(rest)?,
            };
        // In `[x-1 x+1]`, a sum written without spaces ends at one.
        let ends_at_space = is_tight && grammar.is_spaced();
        let may_be_plain = is_fast && !ends_at_space && !has_both_signs;
        let plain = if may_be_plain { plain_term(grammar, start, is_negated, &mut sum)? } else { None };
        if let Some(after) = plain {
            rest = after;
        } else {
            let (after, term) = product(grammar, start, ends_at_space)?;
            sum.products.push(Product { is_negated: term.is_negated != is_negated, has_both_signs, ..term });
            rest = after;
        }
        grammar.charge(Cost::Term, start)?;
        SizeBound::check_terms(sum.len() as f64).map_err(|error| refusal(error.at(at)))?;
        let next = rest.trim_ascii_start();
        if sign(next).is_err() || next.len() < rest.len() && starts_entry(grammar, &sum, rest)? {
            return Ok((rest, sum.into_node(at)));
        }
        (is_tight, rest) = (next.len() == rest.len(), next);
    }
}

/// Whether the sign after the space at `input` starts the next entry of a row such as `[1 -2^2]`.
fn starts_entry(grammar: &Grammar, sum: &Sum, input: &str) -> Checked<bool> {
    let signed = input.trim_ascii_start().strip_prefix(['+', '-']).filter(|_| grammar.is_spaced());
    let Some(after) = signed else { return Ok(false) };
    let is_name = &mut |name| grammar.vocabulary.borrow().names[name as usize].number.is_none();
    let has_name =
        sum.powers.iter().any(|power| is_name(power.0)) || sum.factors().any(|own| own.0.any_name(is_name));
    // NumPy pads `[1. -2.j]`.
    let size = numeral(after.trim_start(), true);
    if has_name || size.is_ok_and(|(rest, _)| unit(rest.trim_start_matches(['*', ' '])).is_ok()) {
        return Ok(false);
    }
    if input.starts_with("  - ") {
        let error = Error::input("this may be a difference, or the next entry as Maxima prints it");
        return Err(grammar.refuse(error.help("put commas between the entries"), after));
    }
    Ok(!after.starts_with([' ', '/', '\n']))
}

#[derive(Clone, Copy)]
struct Sign {
    is_negated: bool,
    /// Whether it is `±` or `∓`.
    has_both_signs: bool,
}

impl Sign {
    const PLUS: Self = Self { is_negated: false, has_both_signs: false };
    const MINUS: Self = Self { is_negated: true, ..Self::PLUS };
    const BOTH: Self = Self { has_both_signs: true, ..Self::PLUS };
}

#[inline]
fn sign(input: &str) -> Parsed<'_, Sign> {
    match input.as_bytes() {
        [b'-', b'>', ..] => miss(),
        [b'+', b'/', b'-', ..] => Ok((&input[3..], Sign::BOTH)),
        [b'+', b'-', b' ', ..] => Ok((&input[2..], Sign::BOTH)),
        [b'+', ..] => Ok((&input[1..], Sign::PLUS)),
        [b'-', ..] => Ok((&input[1..], Sign::MINUS)),
        [0x80..=0xff, ..] => {
            one_of("±∓").map(|sign| Sign { is_negated: sign == '∓', ..Sign::BOTH }).parse(input)
        }
        _ => miss(),
    }
}

/// The product of any number of signs.
#[inline]
fn signs(input: &str) -> Parsed<'_, Sign> {
    let (mut rest, mut all) = (input.trim_ascii_start(), Sign::PLUS);
    while let Ok((after, own)) = sign(rest) {
        all.is_negated ^= own.is_negated;
        all.has_both_signs |= own.has_both_signs;
        rest = after.trim_ascii_start();
    }
    Ok((rest, all))
}

/// Signs after an operator, where `±` has no place.
fn plain_signs<'a>(grammar: &Grammar<'a>, input: &'a str) -> Parsed<'a, bool> {
    let (rest, Sign { is_negated, has_both_signs }) = signs(input)?;
    if has_both_signs { Err(grammar.unexpected(input)) } else { Ok((rest, is_negated)) }
}

fn product<'a>(grammar: &Grammar<'a>, input: &'a str, ends_at_space: bool) -> Parsed<'a, Product> {
    let (mut rest, first) = power(grammar, input)?;
    let (mut product, mut has_divided) = (Product::of(vec![first]), false);
    loop {
        let (next, space) = gap(rest)?;
        let (after, operator) = match operator(next) {
            Ok((after, operator)) => (after, Some(operator)),
            Err(_) if is_juxtaposed(grammar, rest, ends_at_space) => (next, None),
            Err(_) => return Ok((rest, product)),
        };
        grammar.restyle(|style| match operator {
            Some('*') => style.has_star = true,
            Some('·') => style.has_dot = true,
            // `2i` is a number, and says nothing of how products are written.
            None => style.has_implicit_product |= unit(next).is_err(),
            Some(_) => {}
        });
        let (after, is_negated) = plain_signs(grammar, after)?;
        let (after, (base, exponent)) = power(grammar, after)?;
        if operator.is_none() {
            if has_divided && product.has_name() {
                grammar.vocabulary.borrow_mut().after_divisor.get_or_insert(grammar.offset(next));
            }
            if has_divided && radical_sign(next).is_ok() {
                grammar.assume(
                    "read a root after a divisor as a factor of the whole; for `1/(2√3)`, write the brackets",
                );
            }
            check_juxtaposition(grammar, &product.factors[product.factors.len() - 1].0, space, next, &base)?;
        }
        has_divided = operator == Some('/');
        product.is_negated ^= is_negated;
        product.factors.push((base, if has_divided { -exponent } else { exponent }));
        rest = after;
    }
}

fn operator(input: &str) -> Parsed<'_, char> {
    let times = value('*', (any_of(&["*", ".*"]), not(char('*'))));
    alt((times, value('/', any_of(&["//", "/", "./"])), char('·'))).parse(input)
}

/// A base and its exponent.
fn power<'a>(grammar: &Grammar<'a>, input: &'a str) -> Parsed<'a, (Node, i64)> {
    grammar.charge(Cost::Factor, input)?;
    let (rest, mut base) = atom(grammar, input, item)?;
    let (after, exponent) = match preceded(gap, any_of(&["^", "**", ".^"])).parse(rest) {
        Ok((after, operator)) => {
            grammar.restyle(|style| style.has_star |= operator == "**");
            grammar.nested(None, after, |input| exponent(grammar, input, operator))?
        }
        Err(_) => opt(superscript).map(|raised| Int::from(raised.unwrap_or(1)).into()).parse(rest)?,
    };
    if !exponent.denominator.is_one() {
        base = root(grammar, &base, &exponent.denominator, input)?;
    }
    match exponent.numerator.small().filter(|exponent| exponent.unsigned_abs() <= limits::EXPONENT.into()) {
        Some(exponent) => Ok((after, (base, exponent as i64))),
        None => Err(grammar.refuse(SizeBound::exponent_error(), rest)),
    }
}

fn exponent<'a>(grammar: &Grammar<'a>, input: &'a str, operator: &str) -> Parsed<'a, Fraction> {
    let (input, is_negated) = plain_signs(grammar, input)?;
    // In `x^2e-1` the exponent is 2, and `e` is a variable. Forty digits are enough to pass the limit.
    if numeral(input, grammar.mode.lettered.get()).is_ok_and(|(_, number)| number.has_exponent())
        && let Some((rest, whole)) = matched(terminated(digits, not(char('.'))), input)
    {
        return Ok((
            rest,
            Int::from_digits(&whole.as_bytes()[..whole.len().min(40)]).negated_if(is_negated).into(),
        ));
    }
    let (rest, power) = power(grammar, input)?;
    if power.1 != 1 && operator != "**" {
        grammar.assume("read `a^b^c` as `a^(b^c)`; in MATLAB, Octave and Singular it is `(a^b)^c`");
    }
    let node = Product { is_negated, ..Product::of(vec![power]) }.into_node(grammar.offset(input));
    if node.has_name() {
        return Err(grammar.refuse(
            Error::input("this exponent is not a rational number, so this is not a polynomial"),
            input,
        ));
    }
    Ok((rest, evaluate::constant(&node, grammar.mode.budget).map_err(refusal)?.value().reduced()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;
    use crate::syntax::meaning::evaluate::Evaluator;
    use crate::syntax::meaning::scope::Scope;

    /// The value of the sum that `text` starts with, what is left unread, and what was learnt of it.
    fn read(text: &str, is_fast: bool) -> Option<(String, usize, bool, usize)> {
        let (budget, lettered) = (Budget::unlimited(), &true.into());
        let grammar = Grammar::new(text, &[], Mode { nesting: 9, lettered, defined: &[], budget: &budget });
        let (rest, node) = sum_of_terms(&grammar, text, is_fast).ok()?;
        let (variables, vocabulary) = (["x", "y", "e", "k1"].map(String::from), grammar.take_vocabulary());
        let scope = Scope::new(&variables, &vocabulary);
        let value = Evaluator::new(&scope, &budget).value(&node).ok()?;
        let polynomial = crate::Polynomial::from_literals(variables.into(), value).ok()?;
        let (is_explicit, notes) = (vocabulary.style.is_explicit(), vocabulary.notes.texts().len());
        Some((polynomial.to_string(), rest.trim_start().len(), is_explicit, notes))
    }

    #[test]
    fn arithmetic_in_an_exponent_stops_with_the_budget() {
        let (budget, lettered) = (&Budget::new(Some(std::time::Duration::ZERO), None), &true.into());
        let grammar = Grammar::new("x^(9^9/9^9)", &[], Mode { nesting: 9, lettered, defined: &[], budget });
        assert!(sum(&grammar, grammar.text).is_err());
    }

    #[test]
    fn the_byte_scanner_reads_what_the_rules_read() {
        let pieces = "x|y|xy|e|k1|2|13|.5|1.|0|*|*|**|^|^{2}|/| | or |+|-|\n|²|(x)|(3)|d";
        let pieces: Vec<_> = pieces.split('|').collect();
        let mut rng = fastrand::Rng::with_seed(12);
        let mut accepted = 0;
        for _ in 0..30_000 {
            let text: String = (0..rng.usize(1..8)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            let general = read(&text, false);
            assert_eq!(read(&text, true), general, "{text:?}");
            accepted += usize::from(general.is_some());
        }
        assert!(accepted > 4_000);
    }
}
