//! What stands before a value: `g1 =`, `f :=`, `Out[3]=`, `(%o2)`.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::{alpha1, char, digit1, one_of, space0, space1};
use nom::combinator::{not, opt, peek, recognize};
use nom::multi::many0_count;

use super::token;
use super::token::Lexed;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Label<'a> {
    pub(crate) text: &'a str,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// A program numbered its output.
    Result,
    Assignment,
    Colon,
}

/// What a label says about its value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Polynomial,
    /// One factor.
    Factor,
    /// Factors, one to a line.
    Factors,
    Roots,
    Unknown,
}

impl Label<'_> {
    pub(crate) fn role(self) -> Role {
        let last_word = self.text.rsplit(' ').next().unwrap_or_default();
        let stem = last_word.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
        let is = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(stem));
        if is(&["p", "poly", "polynomial"]) && stem == last_word {
            Role::Polynomial
        } else if is(&["roots", "root", "rts", "zeros", "solutions"]) {
            Role::Roots
        } else if is(&["factors"]) {
            Role::Factors
        } else if is(&["factor", "coefficients", "coeffs"]) || stem == "g" {
            Role::Factor
        } else {
            Role::Unknown
        }
    }

    /// Whether this is a few words and a colon, which may head statements or be part of a title.
    pub(crate) fn is_heading(self) -> bool {
        self.kind == Kind::Colon
            && self.text.chars().filter(|c| c.is_alphabetic()).count() > 2
            && self.role() == Role::Unknown
    }

    pub(crate) fn may_stand_alone(self) -> bool {
        self.kind != Kind::Assignment || matches!(self.role(), Role::Roots | Role::Factors)
    }

    /// Whether the user chose it, so that reports can call the value by it.
    pub(crate) fn is_name(self) -> bool {
        self.kind != Kind::Result && self.text != "ans" && !self.text.starts_with('_')
    }
}

pub(crate) fn label(input: &str) -> Lexed<'_, Label<'_>> {
    let result = alt((
        recognize((tag("(%"), one_of("ot"), digit1, char(')'))),
        recognize((char('%'), digit1, space0, char('='))),
        recognize((
            tag("Out"),
            space0,
            char('['),
            digit1,
            char(']'),
            opt((tag("//"), alpha1)),
            space0,
            one_of("=:"),
        )),
    ));
    let keyword = alt((tag("poly"), tag("ideal"), tag("list"), tag("let"), tag("const")));
    let declaration = opt((keyword, space1, peek(token::word)));
    let is_argument = |c: char| c.is_alphanumeric() || " ,_".contains(c);
    let arguments = (one_of("([{"), take_while(is_argument), one_of(")]}"));
    let stem = alt((recognize(token::name), tag("_"), recognize((char('{'), token::word, char('}')))));
    let subscript = (char('_'), take_while(char::is_alphanumeric));
    let name = recognize((stem, opt(subscript), opt(char('\'')), opt(arguments)));
    let assigns =
        alt((tag(":="), tag("<-"), recognize((char('='), not(one_of("=>")))), token::command("approx")));
    let words = recognize((token::word, many0_count((space1, take_while1(char::is_alphanumeric)))));
    alt((
        result.map(|text| Label { text, kind: Kind::Result }),
        (declaration, name, space0, assigns).map(|(_, text, ..)| Label { text, kind: Kind::Assignment }),
        // Octave's `Columns 1 through 4:` belongs to a table.
        (not(tag("Column")), words, space0, char(':'))
            .map(|((), text, ..)| Label { text, kind: Kind::Colon }),
    ))
    .parse(input)
}
