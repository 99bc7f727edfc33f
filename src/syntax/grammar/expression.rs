//! Sums, products and powers.

use nom::Parser as _;
use nom::character::complete::{char, digit1, one_of, satisfy};
use nom::combinator::{not, recognize};
use nom::sequence::{delimited, terminated};

use super::parser::{Cost, Parser};
use super::token;
use super::token::{Operator, matched};
use super::tree::{Node, Product, Sum, Value};
use crate::error::{Error, Result};
use crate::limits;
use crate::number::Int;
use crate::poly::SizeBound;
use crate::syntax::meaning::evaluate;

fn sign(input: &str) -> token::Lexed<'_, char> {
    terminated(one_of("+-"), not(char('>'))).parse(input)
}

impl Parser<'_> {
    pub(crate) fn sum(&mut self) -> Result<Node> {
        self.sum_with(Self::plain_term)
    }

    /// `shortcut` may read a whole term in place of `product`.
    pub(crate) fn sum_with(
        &mut self,
        shortcut: impl Fn(&mut Self, &mut Sum, bool) -> Result<bool>,
    ) -> Result<Node> {
        self.skip_to_operand();
        let at = self.offset();
        let mut sum = Sum::default();
        let mut is_tight = false;
        loop {
            let is_negated = self.signs();
            let is_in_row = is_tight && self.bracket == Some('[');
            if is_in_row || !shortcut(self, &mut sum, is_negated)? {
                sum.products.push(self.product(is_negated, is_in_row)?);
            }
            self.charge(Cost::Term, 1)?;
            SizeBound::check_terms(sum.len() as f64).map_err(|error| error.at(at))?;
            let next = self.next();
            if matched(sign, next).is_none() {
                return Ok(sum.into_node(at));
            }
            is_tight = next.len() == self.rest.len();
            self.rest = next;
        }
    }

    /// Whether the signs before an operand negate it.
    #[inline]
    fn signs(&mut self) -> bool {
        let mut is_negated = false;
        loop {
            self.skip_to_operand();
            match self.rest.as_bytes().first() {
                Some(b'+') => {}
                Some(b'-') => is_negated = !is_negated,
                _ => return is_negated,
            }
            self.rest = &self.rest[1..];
        }
    }

    /// With `is_in_row`, a space ends the product, as it does in `[x-1 x+1]`.
    fn product(&mut self, is_negated: bool, is_in_row: bool) -> Result<Product> {
        let mut product = Product { is_negated, factors: vec![self.power()?] };
        loop {
            let operator = self.eat_next(token::product_operator);
            let style = &mut self.vocabulary.style;
            match operator {
                Some(Operator::Star) => style.has_star = true,
                Some(Operator::Dot) => style.has_dot = true,
                Some(Operator::Slash) => {}
                None if self.starts_implicit_factor(is_in_row) => {
                    self.rest = self.next();
                    self.note_implicit_product();
                }
                None => return Ok(product),
            }
            product.is_negated ^= self.signs();
            let (base, exponent) = self.power()?;
            product
                .factors
                .push((base, if operator == Some(Operator::Slash) { -exponent } else { exponent }));
        }
    }

    /// `2i` is a number, and says nothing of how products are written.
    #[inline]
    pub(crate) fn note_implicit_product(&mut self) {
        if !self.vocabulary.style.has_implicit_product && matched(token::imaginary_unit, self.rest).is_none()
        {
            self.vocabulary.style.has_implicit_product = true;
        }
    }

    fn starts_implicit_factor(&self, is_in_row: bool) -> bool {
        let next = self.next();
        let gap = &self.rest[..self.rest.len() - next.len()];
        let follows_bracket = self.before().ends_with(')');
        if self.bracket == Some('[') && !gap.is_empty() && matched(token::imaginary_unit, next).is_none() {
            let separates = is_in_row || gap.contains('\n') || follows_bracket && next.starts_with('(');
            if separates {
                return false;
            }
        }
        match next.chars().next() {
            Some('(') => true,
            Some('{') => self.bracket != Some('['),
            Some('[') => gap.is_empty() && self.bracket != Some('['),
            Some('0'..='9') => follows_bracket && gap.is_empty() || next.starts_with("10^"),
            _ => matched(token::name, next).is_some() || matched(token::fraction_command, next).is_some(),
        }
    }

    fn power(&mut self) -> Result<(Node, i64)> {
        self.charge(Cost::Factor, 1)?;
        let base = self.atom()?;
        let at = self.offset();
        let exponent = match self.eat(token::superscript) {
            Some(raised) => Int::from(raised),
            None => match self.eat_next(token::power_operator) {
                Some(operator) => {
                    self.vocabulary.style.has_star |= operator == "**";
                    self.nested(None, Self::exponent)?
                }
                None => return Ok((base, 1)),
            },
        };
        match exponent.small().filter(|exponent| exponent.unsigned_abs() <= limits::EXPONENT.into()) {
            Some(exponent) => Ok((base, exponent as i64)),
            None => Err(SizeBound::exponent_error().at(at)),
        }
    }

    fn exponent(&mut self) -> Result<Int> {
        let is_negated = self.signs();
        let at = self.offset();
        // In `x^2e-1` the power is 2.
        if matched(token::numeral(self.lettered), self.rest).is_some_and(|(_, number)| number.has_exponent())
            && let Some(digits) = self.eat(terminated(digit1, not(char('.'))))
        {
            return Ok(Int::from_digits(&digits.as_bytes()[..digits.len().min(40)]).negated_if(is_negated));
        }
        let node = Product { is_negated, factors: vec![self.power()?] }.into_node(at);
        let whole = if node.any_name(&mut |_| true) { None } else { evaluate::constant(&node)?.integer() };
        whole.ok_or_else(|| {
            Error::input("this exponent is not a whole number, so this is not a polynomial")
                .help("write a root or a power as a decimal, such as 1.41421")
                .at(at)
        })
    }

    fn atom(&mut self) -> Result<Node> {
        let at = self.offset();
        if let Some(numeral) = self.eat(token::numeral(self.lettered)) {
            return Ok(Node { at, value: Value::Number(self.literal(numeral, at)?) });
        }
        if self.rest.starts_with(['(', '[', '{']) {
            return self.bracketed();
        }
        if self.rest.starts_with(['\'', '"']) {
            return self.quoted();
        }
        if self.eat(token::fraction_command).is_some() {
            let factors = vec![(self.fraction_part()?, 1), (self.fraction_part()?, -1)];
            return Ok(Product::of(factors).into_node(at));
        }
        if let Some(node) = self.wrapper()? {
            return Ok(node);
        }
        let mut text = self.eat(token::name).ok_or_else(|| self.unexpected())?;
        // Singular writes indexed variables as `x(1)`, where nobody would mean a product.
        if text.len() == 1
            && let Some(index) = self.eat(delimited(char('('), digit1, char(')')))
        {
            text = format!("{text}_{index}").into();
        }
        let name = self.intern(text, at)?;
        if self.rest.starts_with(['(', '[']) {
            self.vocabulary.names[name as usize].called_at.get_or_insert(at);
        }
        Ok(Node { at, value: Value::Name(name) })
    }

    /// `{x + 1}`, or one digit as in `\frac12`.
    fn fraction_part(&mut self) -> Result<Node> {
        self.skip_to_operand();
        if self.rest.starts_with('{') {
            return self.bracketed();
        }
        let at = self.offset();
        let digit = self.eat(recognize(satisfy(|c| c.is_ascii_digit()))).ok_or_else(|| self.unexpected())?;
        Ok(Node { at, value: Value::Number(Int::from_digits(digit.as_bytes()).into()) })
    }

    fn quoted(&mut self) -> Result<Node> {
        let (quote, after) = self.rest.split_at(1);
        let Some(length) = after.find(quote) else {
            return Err(Error::input("this quotation mark is never closed").at(self.offset()));
        };
        let node = self.nested(Some('('), |parser| parser.within(&after[..length], Self::value))?;
        self.rest = &self.rest[1..];
        Ok(node)
    }
}
