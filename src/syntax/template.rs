//! Any expression, as a text with places for its decimals.
//!
//! The text is cut into tokens, and not parsed, so functions, conditions and the notation of any program stay as typed.
//! The neighbours of a decimal tell whether its replacement needs brackets.

use std::collections::BTreeSet;
use std::ops::Range;

use super::frame::definition;
use super::grammar::{
    IMAGINARY_UNITS, depth_change, digits, is_non_number, is_wrapper, matched, numeral, unit, whole, word,
};
use crate::limits;
use crate::number::{Fraction, Literal};
use crate::priors::DISPLAYED_DIGITS;

/// Signs of several characters, the longer first.
const SIGNS: [&str; 13] = ["+/-", "\\pm", "**", "//", ".*", "./", ".^", "..", "<=", ">=", "==", "->", "=>"];
const FORTRAN: [&str; 6] = [".gt.", ".lt.", ".ge.", ".le.", ".eq.", ".ne."];
const PLUS_MINUS: [&str; 3] = ["+/-", "\\pm", "±"];
/// Signs that bind more tightly than a sum, and need an operand on each side.
const BINARY: [&str; 11] = ["*", "/", "^", "**", "//", ".*", "./", ".^", "·", "×", "%"];
/// Signs that bind less tightly than any arithmetic.
const SEPARATORS: [&str; 16] =
    [",", ";", ":", "=", "<", ">", "<=", ">=", "==", "->", "=>", "≤", "≥", "&", "?", "\n"];
/// Signs that may stand on either side of a bare fraction.
const LOOSE: [&str; 5] = ["+", "-", "−", "*", "±"];
/// After `±`, a long decimal that is more than this share of the value is a second term, as in `0.5 ± 0.8660254`.
const LARGEST_ERROR: f64 = 0.01;

#[derive(Clone, Debug)]
pub(crate) struct Template {
    text: String,
    pub(crate) slots: Vec<Slot>,
    /// Its words that an answer might also use for a number, such as `a1`. `E` and `I` mean those numbers here.
    pub(crate) names: Vec<String>,
}

/// A decimal, with any `± error` after it.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    place: Range<usize>,
    /// Without its sign, which may be the operator of a sum.
    pub(crate) value: Literal,
    pub(crate) error: Option<Fraction>,
    /// The `j` of `0.5j`, which must stay with the number.
    unit: Option<String>,
    /// The loosest form that may stand here without brackets.
    loosest: Binding,
}

/// How tightly a text holds together.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Binding {
    Whole,
    Name,
    Product,
    Sum,
}

struct Token<'a> {
    text: &'a str,
    at: usize,
    number: Option<Literal>,
}

impl Token<'_> {
    fn end(&self) -> usize {
        self.at + self.text.len()
    }

    fn is_word(&self) -> bool {
        self.text.trim_start_matches('\\').starts_with(char::is_alphabetic) && !self.is(&PLUS_MINUS)
    }

    fn is(&self, signs: &[&str]) -> bool {
        signs.contains(&self.text)
    }

    fn depth(&self) -> i32 {
        self.text.chars().next().map_or(0, depth_change)
    }
}

/// The length of the comment, or of the line that defines a generator, at the start of `text`.
fn skipped(text: &str) -> Option<usize> {
    let line = || text.split('\n').next().unwrap_or_default();
    match text.strip_prefix("(* ") {
        Some(inside) => inside.find("*)").map(|end| end + 5),
        None => (text.starts_with("# ") || text.starts_with("where ") && definition(line()).is_some())
            .then(|| line().len()),
    }
}

/// The length of the number that ends where `after` starts, with the marks that belong to it. `None` for a repeating
/// or a hexadecimal one, which only the grammar can read or refuse.
fn number_length(own: &str, literal: &mut Literal, after: &str) -> Option<usize> {
    let is_period = after
        .strip_prefix('(')
        .and_then(|rest| matched(digits, rest))
        .is_some_and(|own| own.0.starts_with(')'));
    let is_overlined = ["\\overline", "\\bar", "\\dot", "\u{305}"].iter().any(|mark| after.starts_with(mark));
    if literal.digits > 0 && (is_period || is_overlined)
        || own == "0" && after.starts_with('x') && after.contains('p')
    {
        return None;
    }
    // The point is that of MATLAB's `2.^x`, or of Maple's `0..1`.
    if own.ends_with('.') && after.starts_with(['^', '.']) {
        literal.digits = 0;
        return Some(own.len() - 1);
    }
    // Dots that cut a decimal short, and the kind that Fortran gives it.
    let rest = match after.strip_prefix('_') {
        Some(kind) => kind.trim_start_matches(char::is_alphanumeric),
        None => after.strip_prefix("...").or(after.strip_prefix('…')).unwrap_or(after),
    };
    Some(own.len() + if literal.digits > 0 { after.len() - rest.len() } else { 0 })
}

/// Without spaces and comments. If it is `lettered`, `1.5d-3` is one number, unless `d` proves to be a name.
fn tokens(text: &str, is_lettered: bool) -> Option<Vec<Token<'_>>> {
    let (mut all, mut letters, mut rest) = (Vec::<Token>::new(), BTreeSet::new(), text);
    while let Some(first) = rest.chars().next() {
        let (at, mut number) = (text.len() - rest.len(), None);
        let length = if let Some(length) = skipped(rest) {
            rest = &rest[length..];
            continue;
        } else if let Ok((after, numeral)) = numeral(rest, is_lettered) {
            letters.extend(numeral.doubtful_letter().map(String::from));
            number_length(&rest[..rest.len() - after.len()], number.insert(numeral.literal().ok()?), after)?
        } else if let Some(sign) = SIGNS.iter().chain(&FORTRAN).find(|sign| rest.starts_with(**sign)) {
            sign.len()
        } else if let Some(command) = rest.strip_prefix('\\') {
            rest.len() - command.trim_start_matches(|c: char| c.is_ascii_alphabetic()).len()
        } else {
            matched(word, rest).map_or(first.len_utf8(), |(_, own)| own.len())
        };
        if first == '\n' || !first.is_whitespace() {
            all.push(Token { text: &rest[..length], at, number });
        }
        rest = &rest[length..];
    }
    if is_lettered && all.iter().any(|own| letters.contains(own.text)) {
        tokens(text, false)
    } else {
        Some(all)
    }
}

/// Whether brackets match, operators have their operands, and numbers are not run together.
fn is_well_formed(tokens: &[Token]) -> bool {
    let mut depth = 0;
    let is_in_place = |(index, own): (usize, &Token)| {
        depth += own.depth();
        let (before, next) = (tokens[..index].last(), tokens.get(index + 1));
        let mut later = tokens[index + 1..].iter();
        let is_operand = |next: &Token| next.depth() >= 0 && !next.is(&BINARY) && !next.is(&[",", ";"]);
        let needs_right =
            own.is(&BINARY) || own.is(&LOOSE) || own.is(&PLUS_MINUS) || own.is(&["=", "<", ">"]);
        let has_left = before.is_some_and(|before| before.depth() <= 0 && !before.is(&[","]));
        let touches = |next: &Token| next.number.is_some() && (next.at == own.end() || depth == 0);
        let is_decimal_comma = own.text == ","
            && depth == 0
            && before.is_some_and(|own| own.number.is_some())
            && next.is_some_and(|next| next.number.is_some() && next.at == own.end());
        depth >= 0
            && (!needs_right || later.find(|own| own.text != "\n").is_some_and(is_operand))
            && (has_left || !own.is(&BINARY) || own.text == "%")
            && !(own.number.is_some() && next.is_some_and(touches))
            && !is_decimal_comma
            && !own.text.eq_ignore_ascii_case("nan")
    };
    tokens.iter().enumerate().all(is_in_place) && depth == 0
}

/// The error in `value ± error`, if the `later` tokens start with one.
fn stated_error(value: &Literal, later: &[Token]) -> Option<Fraction> {
    let [sign, Token { number: Some(error), .. }, after @ ..] = later else { return None };
    let is_factor = after.first().is_some_and(|next| next.is(&BINARY) || next.is_word() || next.depth() > 0);
    let is_small = error.log10() <= value.log10().max(0.0) + LARGEST_ERROR.log10();
    (sign.is(&PLUS_MINUS) && !is_factor && (error.digits < DISPLAYED_DIGITS || is_small))
        .then(|| error.value())
}

/// The loosest form that may stand between these tokens.
fn loosest_binding(earlier: &[Token], place: &Range<usize>, next: Option<&Token>) -> Binding {
    let opens = |before: &Token| before.depth() > 0 || before.is(&SEPARATORS);
    let left = match earlier {
        [.., before] if before.end() == place.start && before.is_word() => Binding::Whole,
        // A sign after `^` or `/` belongs to its operand.
        [.., tight, sign] if sign.is(&LOOSE[..3]) && tight.is(&BINARY) && tight.text != "*" => Binding::Name,
        [.., before] if before.is(&LOOSE) => Binding::Product,
        [.., before] if !opens(before) => Binding::Name,
        _ => Binding::Sum,
    };
    let right = match next {
        Some(next) if next.depth() > 0 || next.is_word() && next.at == place.end => Binding::Whole,
        Some(next) if next.is(&LOOSE) || next.is(&["/", "\\cdot", "\\times"]) => Binding::Product,
        Some(next) if next.depth() == 0 && !next.is(&SEPARATORS) => Binding::Name,
        _ => Binding::Sum,
    };
    if left < right { left } else { right }
}

fn binding(text: &str) -> Binding {
    let mut depth = 0;
    let outside: String = text
        .chars()
        .filter(|&own| {
            depth += depth_change(own);
            depth == 0
        })
        .collect();
    match outside {
        _ if outside.contains([' ', '-']) => Binding::Sum,
        _ if outside.contains(['*', '/', '^']) => Binding::Product,
        _ if outside.bytes().all(|own| own.is_ascii_digit()) => Binding::Whole,
        _ => Binding::Name,
    }
}

/// The decimals among `tokens`, and the integers that have an error.
fn slots(tokens: &[Token]) -> Vec<Slot> {
    let (mut slots, mut index) = (Vec::new(), 0);
    while let Some(own) = tokens.get(index) {
        let error = own.number.as_ref().and_then(|value| stated_error(value, &tokens[index + 1..]));
        let suffix =
            tokens.get(index + 1).filter(|next| next.at == own.end() && whole(unit, next.text).is_some());
        let end = index + if error.is_some() { 3 } else { 1 + usize::from(suffix.is_some()) };
        if let Some(value) = own.number.clone().filter(|value| value.digits > 0 || error.is_some()) {
            let unit = suffix.map(|own| own.text.into());
            let place = own.at..tokens[end - 1].end();
            slots.push(Slot {
                loosest: loosest_binding(&tokens[..index], &place, tokens.get(end)),
                place,
                value,
                error,
                unit,
            });
        }
        index = end;
    }
    slots
}

/// Whether `tokens` are more than numbers in brackets and calls.
fn is_expression(tokens: &[Token]) -> bool {
    let is_name = |own: &Token| {
        own.is_word() && !own.is(IMAGINARY_UNITS) && !is_non_number(own.text) && !is_wrapper(own.text)
    };
    // The `np` of `np.array(..., dtype=...)`, and its keywords, belong to the call.
    let is_key = |at: usize| {
        let next = tokens.get(at + 1).map(|own| own.text);
        next == Some(".") || next == Some("=") && at > 0 && tokens[at - 1].text == ","
    };
    let is_formula =
        |own: &Token| own.is(&PLUS_MINUS) || own.is(&["^", "**", "<", ">", "<=", ">=", "≤", "≥", "!", ":"]);
    tokens.iter().enumerate().any(|(at, own)| is_name(own) && !is_key(at) || is_formula(own))
}

fn is_prose(tokens: &[Token]) -> bool {
    tokens.windows(2).any(|pair| pair.iter().all(Token::is_word))
        || tokens.iter().all(|own| own.is_word() && !own.is(&["pi", "EulerGamma", "Catalan"]))
}

impl Template {
    /// `None` unless `text` is a well-formed expression. For mere numbers in brackets, the grammar's refusal stands.
    pub(super) fn read(text: &str) -> Option<Self> {
        let text = text.trim_ascii();
        let tokens = tokens(text, true).filter(|tokens| is_well_formed(tokens))?;
        let slots = slots(&tokens);
        if !is_expression(&tokens) || slots.is_empty() && is_prose(&tokens) {
            return None;
        }
        let is_indexed = |own: &&Token| {
            own.is_word() && own.text.len() <= 3 && own.text.ends_with(|c: char| c.is_ascii_digit())
        };
        let names = BTreeSet::from_iter(tokens.iter().filter(is_indexed).map(|own| own.text));
        let names = names.into_iter().take(limits::VARIABLES / 2).map(String::from).collect();
        Some(Self { text: text.into(), slots, names })
    }

    /// The number and its error, if the text is only `value ± error`.
    pub(crate) fn lone_number(&self) -> Option<(Literal, Fraction)> {
        let [Slot { place, value, error: Some(error), .. }] = &self.slots[..] else { return None };
        let sign = self.text[..place.start].trim_start_matches('(').trim();
        let is_alone =
            ["", "+", "-", "−"].contains(&sign) && self.text[place.end..].trim_matches([')', ' ']).is_empty();
        is_alone.then(|| (value.clone().negated_if(sign.contains(['-', '−'])), error.clone()))
    }

    /// The text with a replacement for each slot. With none, a slot stays as typed.
    pub(crate) fn filled(&self, replacements: impl Iterator<Item = Option<String>>) -> String {
        let (mut out, mut from) = (String::new(), 0);
        for (slot, text) in self.slots.iter().zip(replacements).filter_map(|(slot, own)| Some((slot, own?))) {
            out.push_str(&self.text[from..slot.place.start]);
            let text = match (&slot.unit, binding(&text)) {
                (None, _) => text,
                (Some(unit), Binding::Whole) => text + unit,
                (Some(unit), Binding::Sum) => format!("({text})*1{unit}"),
                (Some(unit), _) => format!("{text}*1{unit}"),
            };
            // Digits would run into an exponent, and a name into the one before.
            let (rest, last) = (&self.text[slot.place.end..], out.chars().next_back());
            let is_bare = binding(&text) <= slot.loosest
                && !(rest.starts_with(['e', 'E'])
                    && rest[1..].starts_with(|c: char| "+-".contains(c) || c.is_ascii_digit()))
                && last.is_none_or(|last| !last.is_ascii_digit());
            out.extend(if is_bare { ["", &text, ""] } else { ["(", &text, ")"] });
            from = slot.place.end;
        }
        out + &self.text[from..]
    }
}
