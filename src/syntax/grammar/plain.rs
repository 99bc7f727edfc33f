//! The shortcut for terms like `-3/7*x^2*y`, of which a long polynomial is made.
//!
//! It allocates nothing, and leaves anything unusual to the general rules.

use super::parser::{Cost, Parser, skip_spaces};
use super::token;
use super::token::matched;
use super::tree::Sum;
use crate::error::Result;
use crate::number::Int;

/// Exponents of more digits may pass the limit.
const EXPONENT_DIGITS: usize = 9;

impl Parser<'_> {
    /// Adds the next term to `sum` and returns true, or leaves the term unread.
    #[inline]
    pub(crate) fn plain_term(&mut self, sum: &mut Sum, is_negated: bool) -> Result<bool> {
        let (start, terms, powers, style) =
            (self.rest, sum.plain.len(), sum.powers.len(), self.vocabulary.style);
        if self.plain_factors(sum, is_negated)?
            && matches!(
                self.next().as_bytes().first(),
                None | Some(b'+' | b'-' | b'\n' | b')' | b']' | b'}' | b',' | b';')
            )
        {
            sum.plain[terms].1 = sum.powers.len();
            return Ok(true);
        }
        sum.plain.truncate(terms);
        sum.powers.truncate(powers);
        (self.rest, self.vocabulary.style) = (start, style);
        Ok(false)
    }

    /// Whether the factors were plain. Either way, they may have been added to `sum`.
    #[inline]
    fn plain_factors(&mut self, sum: &mut Sum, is_negated: bool) -> Result<bool> {
        let (at, term) = (self.offset(), sum.plain.len());
        let numeral = self.eat(token::numeral(self.lettered));
        sum.plain.push((numeral.map_or(Ok(Int::ONE.into()), |numeral| self.literal(numeral, at))?, 0));
        if is_negated {
            sum.plain[term].0.mantissa.negate();
        }
        if numeral.is_none() && !self.plain_power(sum)? {
            return Ok(false);
        }
        loop {
            let next = skip_spaces(self.rest);
            match next.as_bytes().first() {
                Some(b'*') => {
                    self.rest = skip_spaces(&next[1..]);
                    self.vocabulary.style.has_star = true;
                }
                Some(b'/') if sum.plain[term].0.digits == 0 && sum.plain[term].0.divisor().is_none() => {
                    let Some((rest, numeral)) = matched(token::numeral(self.lettered), &next[1..]) else {
                        return Ok(false);
                    };
                    let Some(divisor) = numeral.literal().ok().filter(|d| d.digits == 0 && !d.is_zero())
                    else {
                        return Ok(false);
                    };
                    self.rest = rest;
                    sum.plain[term].0.divide_by(divisor.mantissa);
                    continue;
                }
                Some(letter) if letter.is_ascii_alphabetic() && self.bracket != Some('[') => {
                    self.rest = next;
                    self.note_implicit_product();
                }
                _ => return Ok(true),
            }
            if !self.plain_power(sum)? {
                return Ok(false);
            }
        }
    }

    /// An ASCII name with a short exponent.
    #[inline]
    fn plain_power(&mut self, sum: &mut Sum) -> Result<bool> {
        let bytes = self.rest.as_bytes();
        if !bytes.first().is_some_and(u8::is_ascii_alphabetic) {
            return Ok(false);
        }
        let length = bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        let operator = match bytes[length..] {
            [b'^', ..] => 1,
            [b'*', b'*', ..] => 2,
            [b'(' | b'[' | b'{' | b'.' | b'_' | 0x80.., ..] => return Ok(false),
            _ => 0,
        };
        let digits = &bytes[length + operator..];
        let digits = &digits[..digits.iter().take_while(|byte| byte.is_ascii_digit()).count()];
        if operator > 0 && !(1..=EXPONENT_DIGITS).contains(&digits.len()) {
            return Ok(false);
        }
        let exponent = if operator == 0 {
            1
        } else {
            digits.iter().fold(0, |n, digit| n * 10 + u32::from(digit - b'0'))
        };
        let name = self.intern_ascii(&self.rest[..length])?;
        self.charge(Cost::Power, 1)?;
        sum.powers.push((name, exponent));
        self.vocabulary.style.has_star |= operator == 2;
        self.rest = &self.rest[length + operator + digits.len()..];
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::meaning::evaluate::{Decimals, Evaluator};
    use crate::syntax::meaning::scope::Scope;

    /// The value of the sum that `text` starts with, and what is left unread.
    fn read(text: &str, with_shortcut: bool) -> Option<(String, usize, bool)> {
        let mut parser = Parser::new(text, true);
        let node = if with_shortcut { parser.sum() } else { parser.sum_with(|_, _, _| Ok(false)) }.ok()?;
        let variables = ["x", "y", "e", "k1"].map(String::from);
        let scope = Scope::new(&variables, &parser.vocabulary);
        let value = Evaluator::new(&scope, Decimals::AsTyped).real(&node).ok()?;
        let polynomial = crate::Polynomial::from_literals(variables.into(), value).ok()?;
        Some((polynomial.to_string(), parser.rest.trim_start().len(), parser.vocabulary.style.is_explicit()))
    }

    #[test]
    fn the_shortcut_reads_what_the_general_rules_read() {
        let pieces = [
            "x", "y", "xy", "e", "k1", "2", "13", ".5", "1.", "*", "*", "**", "^", "/", " ", "+", "-", "\n",
            "²", "(x)",
        ];
        let mut rng = fastrand::Rng::with_seed(12);
        let mut accepted = 0;
        for _ in 0..60_000 {
            let text: String = (0..rng.usize(1..8)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            let general = read(&text, false);
            assert_eq!(read(&text, true), general, "{text:?}");
            accepted += usize::from(general.is_some());
        }
        assert!(accepted > 10_000);
    }
}
