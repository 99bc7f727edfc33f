//! What stands before a value: `g1 =`, `f :=`, `Out[3]=`, `(%o2)`, `Root 1:`.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::{alpha1, char, one_of, space1};
use nom::combinator::{not, opt, peek, recognize, verify};
use nom::multi::{many0_count, many1_count};

use super::name::{keyword, name, word};
use super::parse::{Parsed, any_of, digits, matched, miss, pad};
use super::role::Role;

/// The quick test for a label looks at only this many bytes.
const LONGEST_LABEL: usize = 120;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Label<'a> {
    pub(crate) text: &'a str,
    pub(crate) kind: LabelKind,
    /// How many values it names: two in `x1 = x2 =` and in `x_{1,2} =`.
    pub(crate) count: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LabelKind {
    /// A program numbered its output.
    Result,
    /// With `=`, which may be an equation instead.
    Equals,
    /// With `:=` or `<-`.
    Assignment,
    /// Words before a colon, or words such as `the roots are`.
    Colon,
}

impl Label<'_> {
    pub(crate) fn role(self) -> Role {
        match self.kind {
            LabelKind::Result => Role::Unknown,
            _ => Role::of(self.text.trim_start_matches("\\bar").trim_start_matches("\\overline")),
        }
    }

    /// Whether the label may have no value of its own, and head the statements below it.
    pub(super) fn may_stand_alone(self) -> bool {
        matches!(self.kind, LabelKind::Result | LabelKind::Colon)
            || matches!(self.role(), Role::Roots | Role::Factors)
    }

    /// Whether the user chose the label, so that reports can call the value by it.
    pub(crate) fn is_name(self) -> bool {
        self.kind != LabelKind::Result && self.text != "ans" && !self.text.starts_with('_')
    }
}

/// `text` after its label, or all of `text` if it has none.
pub(crate) fn unlabelled(text: &str) -> &str {
    matched(label, text).map_or(text, |(value, _)| value)
}

pub(crate) fn label(input: &str) -> Parsed<'_, Label<'_>> {
    // Most statements have none, and this is faster than trying each form.
    let start = &input.as_bytes()[..input.len().min(LONGEST_LABEL)];
    let starts_with_word = start.get(..3).is_some_and(|first| first.iter().all(u8::is_ascii_alphabetic));
    let has_sign = memchr::memchr3(b'=', b':', b'<', start).is_some() || !start.is_ascii();
    if !has_sign && !starts_with_word && !matches!(start, [b'(', b'%', ..] | [b'@', ..]) {
        return miss();
    }
    alt((result, assignment, heading)).parse(input)
}

fn result(input: &str) -> Parsed<'_, Label<'_>> {
    let index = (char('['), digits, char(']'));
    let (rest, text) = alt((
        recognize((tag("(%"), one_of("ot"), digits, char(')'), opt(tag("/R/")))),
        recognize((char('%'), digits, pad, char('='))),
        recognize((tag("Out"), pad, index, opt((tag("//"), alpha1)), pad, one_of("=:"))),
        recognize((tag("@("), take_while(|c| c != ')'), char(')'))),
    ))
    .parse(input)?;
    Ok((rest, Label { text, kind: LabelKind::Result, count: 1 }))
}

fn assignment(input: &str) -> Parsed<'_, Label<'_>> {
    let declaration = opt((keyword(&["poly", "ideal", "list", "let", "const", "def"]), space1, peek(word)));
    let indices = || take_while(|c: char| c.is_alphanumeric() || " ,_".contains(c));
    let subscript = alt((
        recognize((tag("_{"), indices(), char('}'))),
        recognize((char('_'), take_while(char::is_alphanumeric))),
    ));
    let (stem, pair) = (alt((recognize(name), tag("_"))), opt((one_of(",/"), digits)));
    let arguments = opt((one_of("(["), indices(), one_of(")]")));
    let target = recognize((stem, opt(subscript), pair, take_while(|c| c == '\''), arguments));
    let equals = (any_of(&["=", "≈"]), not(one_of("=>"))).map(|_| LabelKind::Equals);
    let assigns = alt((any_of(&[":=", "<-"]).map(|_| LabelKind::Assignment), equals));
    // The anonymous functions of MATLAB and Python.
    let parameters =
        opt((pad, alt(((tag("@("), indices(), char(')')), (tag("lambda "), indices(), char(':'))))));
    let (rest, (_, text, _, kind, _)) = (declaration, target, pad, assigns, parameters).parse(input)?;
    let indices = text.split(['(', '[']).next().unwrap_or_default().matches([',', '/']).count() as u32 + 1;
    // Further names that differ only in their index.
    let stem = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit() || "_{}".contains(c)).len();
    let is_sibling = |other: &str| {
        stem(other) < other.len() && stem(text) < text.len() && other[..stem(other)] == text[..stem(text)]
    };
    let (rest, siblings) =
        many0_count((pad, verify(recognize(name), is_sibling), pad, any_of(&["=", "≈"]), not(char('='))))
            .parse(rest)?;
    Ok((rest, Label { text, kind, count: indices + siblings as u32 }))
}

/// A few words and a colon. With `=`, the words must say what they label: `a b = 1` is an equation.
fn heading(input: &str) -> Parsed<'_, Label<'_>> {
    let more = || (space1, opt(char('#')), take_while1(char::is_alphanumeric), opt(char('.')));
    let words = || recognize((word, many0_count(more())));
    let has_role = |text: &str| text.split(' ').any(|word| word.len() > 1 && Role::of(word) != Role::Unknown);
    let index = opt((one_of("(["), digits, one_of(")]")));
    let colon = (recognize((words(), index)), pad, char(':')).map(|(text, ..)| text);
    let equals = (verify(words(), has_role), pad, any_of(&["=", "≈"])).map(|(text, ..)| text);
    let is_verb = |word: &str| ["are", "is"].contains(&word);
    let subject = recognize(many1_count((verify(word, |word: &str| !is_verb(word)), space1)));
    let sentence = (verify(subject, has_role), verify(word, is_verb), not(char(':'))).map(|(text, ..)| text);
    alt((colon, equals, sentence)).map(|text| Label { text, kind: LabelKind::Colon, count: 1 }).parse(input)
}
