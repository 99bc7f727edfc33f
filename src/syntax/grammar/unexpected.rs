//! The error for text that no rule accepts. The text around the fault decides the message.

use std::borrow::Cow;

use super::parse::{Miss, closing, refusal};
use super::state::{Bracket, Grammar};
use crate::error::{Error, abridged, printable};
use crate::syntax::text::is_digit;

impl<'a> Grammar<'a> {
    /// The refusal of a token that cannot come here.
    pub(super) fn unexpected(&self, input: &'a str) -> nom::Err<Miss> {
        let rest = input.trim_ascii_start();
        let before = self.text[..self.offset(rest)].trim_ascii_end();
        let letters = &before[before.trim_end_matches(char::is_alphabetic).len()..];
        let word = abridged(letters, 30);
        let (message, help): (Cow<str>, &str) = match (rest.chars().next(), self.bracket.get()) {
            _ if rest.starts_with("..") || rest.starts_with(['…', '⋮', '⋯']) => {
                ("the program that printed this left some values out".into(), "have it print all of them")
            }
            (next, Some(Bracket { open, at, .. }))
                if is_unclosed(next, open, &self.text[self.offset(rest)..]) =>
            {
                let error = Error::input(format!("this `{open}` is never closed"));
                return refusal(error.help(format!("add the missing `{}`", closing(open))).at(at));
            }
            (None | Some(';'), _) => (
                "the line ends where a term is expected".into(),
                "finish the expression, or remove what it ends with",
            ),
            (Some(close @ (')' | ']' | '}')), None) => {
                (format!("this `{close}` closes no bracket").into(), "remove it, or add the opening bracket")
            }
            (Some('.'), _) if before.ends_with('/') => {
                ("a substitution with `/.` is not carried out".into(), "give its result")
            }
            (Some('0'..='9'), _) if word.len() > 2 => (
                format!("the word `{word}` has no place in a polynomial").into(),
                "give the formula alone, with rational coefficients",
            ),
            (Some('0'..='9' | '.'), _) => (
                "this number follows a term with no operator between them".into(),
                "write `*` for a product or `^` for a power; digits are not grouped with spaces",
            ),
            (Some('\\'), _) => {
                let command: String =
                    rest.chars().skip(1).take_while(char::is_ascii_alphabetic).take(30).collect();
                (
                    format!("`\\{command}` has no place in a polynomial").into(),
                    "give the polynomial alone, and write a number as a decimal",
                )
            }
            (Some('<'), _) if rest[1..].starts_with(char::is_alphanumeric) && rest.contains('>') => {
                ("angle brackets are not read".into(), "write a power with `^`, and a pair in round brackets")
            }
            (Some('<' | '>' | '≤' | '≥' | '≠'), _) => {
                ("this is an inequality, not a polynomial".into(), "give one side, or an equation")
            }
            (Some('%'), _) => ("a percentage is not read".into(), "write it as a decimal"),
            (Some('√'), _) => (
                "a square root is not a rational number".into(),
                "in an approximation, write it as a decimal",
            ),
            (Some('\u{2009}' | '\u{202f}' | '_' | '\''), _)
                if rest.chars().nth(1).is_some_and(|c| c.is_ascii_digit()) =>
            {
                ("digits are not grouped in thousands".into(), "remove the separator")
            }
            (Some('\u{fffd}'), _) => {
                ("a character was lost when this text was converted".into(), "save it as UTF-8")
            }
            (Some(other), _) => (
                format!("unexpected `{}`", printable(other)).into(),
                "a polynomial is made of numbers, variables, brackets and + - * / ^",
            ),
        };
        let is_word = word.len() > 2 && rest.starts_with(is_digit);
        let at = if is_word {
            letters
        } else if rest.is_empty() {
            input
        } else {
            rest
        };
        self.refuse(Error::input(message).help(help), at)
    }
}

/// Whether the fault lies with the bracket `open`: `next` closes another kind, or `rest` never closes it.
fn is_unclosed(next: Option<char>, open: char, rest: &str) -> bool {
    next.is_some_and(|next| ")]}".contains(next) && next != closing(open))
        || next.is_none_or(|next| ";=".contains(next)) && !rest.contains(closing(open))
}
