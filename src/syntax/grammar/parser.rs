//! The parser's state: where it is, how deep, and whether a line break ends the statement.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::label;
use super::token;
use super::token::{Numeral, matched};
use super::tree::{Name, NameId, Vocabulary};
use crate::error::{Error, Result, printable};
use crate::limits;
use crate::number::Literal;
use crate::syntax::frame::transcript::TYPED;

/// Up to this many names, a scan is faster than a hash table.
const FEW_NAMES: usize = 12;
const NOT_FINITE: &[&str] =
    &["nan", "nanj", "inf", "infj", "infinity", "indeterminate", "complexinfinity", "undefined"];

/// Which lines continue the statement being read, outside all brackets.
#[derive(Clone, Copy, Default)]
pub(crate) struct Continuation {
    /// Of the statement's first line.
    pub(crate) indent: usize,
    pub(crate) start: usize,
    /// A labelled statement takes a line that starts with a sign.
    pub(crate) takes_signs: bool,
    /// One that must run to a later label takes any line.
    pub(crate) takes_all: bool,
    pub(crate) is_polynomial: bool,
}

/// In bytes.
#[derive(Clone, Copy)]
pub(crate) enum Cost {
    Power = 8,
    Term = 48,
    Factor = 200,
    Value = 500,
}

pub(crate) struct Parser<'a> {
    text: &'a str,
    pub(crate) rest: &'a str,
    /// Whether `1.5b0` and `1.5f0` are numbers.
    pub(crate) lettered: bool,
    pub(crate) depth: usize,
    /// The innermost open bracket.
    pub(crate) bracket: Option<char>,
    pub(crate) continuation: Continuation,
    pub(crate) vocabulary: Vocabulary<'a>,
    name_ids: FxHashMap<Cow<'a, str>, NameId>,
    /// For each ASCII letter that is a name of its own, one more than its id.
    letter_ids: [u8; 58],
    /// Roughly the memory that has gone into what was read, and will go into its value.
    bytes: usize,
}

#[inline]
pub(crate) fn skip_spaces(text: &str) -> &str {
    &text[text.bytes().take_while(|&byte| byte == b' ' || byte == b'\t').count()..]
}

pub(crate) fn first_line(text: &str) -> &str {
    &text[..memchr::memchr(b'\n', text.as_bytes()).unwrap_or(text.len())]
}

pub(crate) fn starts_statement(line: &str) -> bool {
    line.starts_with(TYPED) || matched(label::label, line).is_some()
}

/// Whether `text` has no letter but those of exponents and imaginary units.
fn is_numeric(text: &str) -> bool {
    let mut words = text.split(|c: char| !c.is_alphabetic());
    words.all(|word| ["", "e", "E", "i", "j", "I", "im"].contains(&word))
}

impl<'a> Parser<'a> {
    pub(crate) fn new(text: &'a str, lettered: bool) -> Self {
        let (continuation, vocabulary, name_ids) = Default::default();
        Self {
            text,
            rest: text,
            lettered,
            depth: 0,
            bracket: None,
            continuation,
            vocabulary,
            name_ids,
            letter_ids: [0; 58],
            bytes: 0,
        }
    }

    /// Of a slice of the text.
    #[inline]
    pub(crate) fn offset_of(&self, slice: &str) -> usize {
        slice.as_ptr() as usize - self.text.as_ptr() as usize
    }

    #[inline]
    pub(crate) fn offset(&self) -> usize {
        self.offset_of(self.rest)
    }

    pub(crate) fn before(&self) -> &'a str {
        &self.text[..self.offset()]
    }

    pub(crate) fn take_vocabulary(&mut self) -> Vocabulary<'a> {
        self.name_ids.clear();
        self.letter_ids.fill(0);
        std::mem::take(&mut self.vocabulary)
    }

    #[inline]
    pub(crate) fn eat<T>(&mut self, token: impl nom::Parser<&'a str, Output = T, Error = ()>) -> Option<T> {
        let (rest, found) = matched(token, self.rest)?;
        self.rest = rest;
        Some(found)
    }

    /// Eats `token` if it comes next in this statement.
    #[inline]
    pub(crate) fn eat_next<T>(
        &mut self,
        token: impl nom::Parser<&'a str, Output = T, Error = ()>,
    ) -> Option<T> {
        let (rest, found) = matched(token, self.next())?;
        self.rest = rest;
        Some(found)
    }

    /// Reads only `slice`, a part of the text, and goes on after it.
    pub(crate) fn within<T>(
        &mut self,
        slice: &'a str,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let end = self.offset() + self.rest.len();
        self.rest = slice;
        let result = read(self).and_then(|value| {
            self.rest = self.rest.trim_start();
            if self.rest.is_empty() { Ok(value) } else { Err(self.unexpected()) }
        });
        self.rest = &self.text[self.offset_of(slice) + slice.len()..end];
        result
    }

    /// Short text can stand for large values, so their memory has a limit of its own.
    #[inline]
    pub(crate) fn charge(&mut self, cost: Cost, count: usize) -> Result<()> {
        self.bytes += cost as usize * count;
        if self.bytes as f64 > limits::EXPANSION_BYTES {
            return Err(Error::limit("the memory that this input needs", "1 GiB").at(self.offset()));
        }
        Ok(())
    }

    /// Reads one level deeper, inside `bracket` if there is one.
    pub(crate) fn nested<T>(
        &mut self,
        bracket: Option<char>,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.depth == limits::NESTING {
            return Err(
                Error::limit("this nesting", format_args!("{} levels", limits::NESTING)).at(self.offset())
            );
        }
        let outer = self.bracket;
        (self.depth, self.bracket) = (self.depth + 1, bracket.or(outer));
        let result = read(self);
        (self.depth, self.bracket) = (self.depth - 1, outer);
        result
    }

    /// The text from the next token after a complete value. If the statement ends with the line,
    /// the text from that line break.
    #[inline]
    pub(crate) fn next(&self) -> &'a str {
        let here = skip_spaces(self.rest);
        if !here.starts_with('\n') {
            return here;
        }
        let line = here.trim_start();
        if self.bracket.is_some() || self.is_continued_by(line) { line } else { here }
    }

    fn is_continued_by(&self, rest: &str) -> bool {
        let Continuation { indent, start, takes_signs, takes_all, is_polynomial } = self.continuation;
        if rest.is_empty() || starts_statement(rest) {
            return false;
        }
        let line = first_line(rest);
        let is_indented = || {
            self.text[..self.offset_of(rest)].bytes().rev().take_while(|&byte| byte != b'\n').count() > indent
        };
        let is_next_number = || is_numeric(line) && is_numeric(&self.text[start..self.offset()]);
        match line.as_bytes()[0] {
            b'*' | b'/' | b'^' => true,
            b'+' | b'-' if is_next_number() => false,
            b'+' => true,
            b'-' => {
                takes_signs || is_indented() || is_polynomial && line.starts_with("- ") && !line.contains('.')
            }
            b'[' | b'{' => false,
            _ => matched(token::product_operator, line).is_some() || takes_all && !is_next_number(),
        }
    }

    /// Moves to where a value must follow, which may be on a later line.
    #[inline]
    pub(crate) fn skip_to_operand(&mut self) {
        self.rest = skip_spaces(self.rest);
        if self.rest.starts_with('\n') {
            let line = self.rest.trim_start();
            if !line.is_empty() && (self.bracket.is_some() || !starts_statement(line)) {
                self.rest = line;
            }
        }
    }

    #[inline]
    pub(crate) fn literal(&mut self, numeral: Numeral, at: usize) -> Result<Literal> {
        if let Some(letter) = numeral.doubtful_letter()
            && self.vocabulary.doubtful.iter().all(|known| known.0 != letter)
        {
            self.vocabulary.doubtful.push((letter, at));
        }
        numeral.literal().map_err(|error| error.at(at))
    }

    /// For a name of ASCII letters and digits.
    #[inline]
    pub(crate) fn intern_ascii(&mut self, text: &'a str) -> Result<NameId> {
        let &[letter] = text.as_bytes() else { return self.intern(text.into(), self.offset_of(text)) };
        let slot = usize::from(letter - b'A');
        if let Some(id) = self.letter_ids[slot].checked_sub(1) {
            return Ok(id.into());
        }
        let id = self.intern(text.into(), self.offset_of(text))?;
        self.letter_ids[slot] = u8::try_from(id + 1).unwrap_or(0);
        Ok(id)
    }

    pub(crate) fn intern(&mut self, text: Cow<'a, str>, at: usize) -> Result<NameId> {
        let names = &self.vocabulary.names;
        let known = if names.len() > FEW_NAMES {
            self.name_ids.get(&text).map(|&id| id as usize)
        } else {
            names.iter().position(|name| name.text == text)
        };
        known.map_or_else(|| self.add_name(text, at), |id| Ok(id as NameId))
    }

    fn add_name(&mut self, text: Cow<'a, str>, at: usize) -> Result<NameId> {
        self.charge(Cost::Factor, 1)?;
        if text.len() > limits::NAME_BYTES {
            return Err(Error::limit("this name", "4,000 bytes").at(at));
        }
        if text.len() > 1 && (NOT_FINITE.iter().any(|name| name.eq_ignore_ascii_case(&text)) || text == "oo")
        {
            let error = Error::input(format!("`{text}` is not a finite number"));
            return Err(error.help("the computation that printed this has failed or overflowed").at(at));
        }
        let names = &mut self.vocabulary.names;
        names.push(Name { text, first_at: at, called_at: None });
        if names.len() > FEW_NAMES {
            let new = names.iter().zip(0..).skip(self.name_ids.len());
            self.name_ids.extend(new.map(|(name, id)| (name.text.clone(), id)));
        }
        Ok(names.len() as NameId - 1)
    }

    /// The error for a token that cannot come here.
    pub(crate) fn unexpected(&self) -> Error {
        let error = match self.rest.chars().next() {
            None | Some('\n') => Error::input("the line ends where a term is expected")
                .help("finish the expression, or remove what it ends with"),
            _ if self.rest.starts_with("...") || self.rest.starts_with(['…', '⋮']) => {
                Error::input("the program that printed this left some values out")
                    .help("have it print all of them")
            }
            Some(close @ (')' | ']' | '}')) if self.bracket.is_none() => {
                Error::input(format!("this `{close}` closes no bracket"))
                    .help("remove it, or add the opening bracket")
            }
            Some('0'..='9' | '.') => Error::input("this number follows a term with no operator between them")
                .help("write `*` for a product or `^` for a power; digits are not grouped with spaces"),
            Some('\\') => {
                let command: String =
                    self.rest.chars().skip(1).take_while(char::is_ascii_alphabetic).take(30).collect();
                Error::input(format!("`\\{command}` has no place in a polynomial"))
                    .help("write its value as a decimal")
            }
            Some('\u{fffd}') => {
                Error::input("a character was lost when this text was converted").help("save it as UTF-8")
            }
            Some(other) => Error::input(format!("unexpected `{}`", printable(other)))
                .help("a polynomial is made of numbers, variables, brackets and + - * / ^"),
        };
        error.at(self.offset())
    }
}
