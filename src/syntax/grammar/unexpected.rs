//! The error for text that no rule accepts. The text around the fault decides the message.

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
        let (next, follows_word) = (rest.chars().next(), letters.len() > 2 && rest.starts_with(is_digit));
        let refuse = |message: &str, help: &str| {
            let at = if rest.is_empty() { input } else { rest };
            self.refuse(Error::input(message).help(help), if follows_word { letters } else { at })
        };
        if rest.starts_with("..") || rest.starts_with(['…', '⋮', '⋯']) {
            return refuse("the program that printed this left some values out", "have it print all of them");
        }
        if let Some(Bracket { open, at, .. }) = self.bracket.get()
            && is_unclosed(next, open, &self.text[self.offset(rest)..])
        {
            let error = Error::input(format!("this `{open}` is never closed"));
            return refusal(error.help(format!("add the missing `{}`", closing(open))).at(at));
        }
        let (next, after) = next.map_or((';', ""), |next| (next, &rest[next.len_utf8()..]));
        match next {
            ';' => refuse("the line ends where a term is expected", "finish it, or remove what it ends with"),
            ')' | ']' | '}' if self.bracket.get().is_none() => {
                refuse(&format!("this `{next}` closes no bracket"), "remove it, or add the opening bracket")
            }
            '.' if before.ends_with('/') => refuse("a substitution with `/.` is not made", "give its result"),
            _ if follows_word => {
                refuse(&format!("the word `{word}` has no place in a polynomial"), "give the formula alone")
            }
            '0'..='9' | '.' => refuse(
                "this number follows a term with no operator between them",
                "write `*` for a product or `^` for a power; digits are not grouped with spaces",
            ),
            '\\' => {
                let command: String = after.chars().take_while(char::is_ascii_alphabetic).take(30).collect();
                let help = "give the polynomial alone, and write a number as a decimal";
                refuse(&format!("`\\{command}` has no place in a polynomial"), help)
            }
            '<' if after.starts_with(char::is_alphanumeric) && after.contains('>') => {
                refuse("angle brackets are not read", "write a power with `^`, and a pair in round brackets")
            }
            '<' | '>' | '≤' | '≥' | '≠' => {
                refuse("this is an inequality", "give one side, or an equation")
            }
            '%' => refuse("a percentage is not read", "write it as a decimal"),
            '\u{2009}' | '\u{202f}' | '_' | '\'' if after.starts_with(is_digit) => {
                refuse("digits are not grouped in thousands", "remove the separator")
            }
            '\u{fffd}' => refuse("a character was lost when this text was converted", "save it as UTF-8"),
            _ => refuse(
                &format!("unexpected `{}`", printable(next)),
                "a polynomial is made of numbers, variables, brackets and + - * / ^",
            ),
        }
    }
}

/// Whether the fault lies with the bracket `open`: `next` closes another kind, or `rest` never closes it.
fn is_unclosed(next: Option<char>, open: char, rest: &str) -> bool {
    next.is_some_and(|next| ")]}".contains(next) && next != closing(open))
        || next.is_none_or(|next| ";=".contains(next)) && !rest.contains(closing(open))
}
