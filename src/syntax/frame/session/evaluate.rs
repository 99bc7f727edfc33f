//! What a typed expression comes to, as far as that shows without running it.

use std::rc::Rc;

use super::bindings::{Action, Bindings};
use super::command::{DISPLAYS, Dialect, FACTORIZERS, FOREIGN_SOLVERS, is_solver};
use super::formula::{Formula, Subject};
use super::scan::{Call, functions, is_name_part, is_one_operand, names};
use crate::error::{Error, Result};
use crate::limits;
use crate::syntax::frame::line::Line;
use crate::syntax::grammar::{is_wrapper, split_outside_brackets};
use crate::syntax::passage::{Inference, LineOrigin};
use crate::syntax::source::Content;
use crate::syntax::text::{LIST_MARKS, is_among, is_digit, offset_in};

/// Functions that are harmless on roots, but would change a list of coefficients.
const TIDIERS: &str = "sort sorted Sort sort_complex round around signif zapsmall Chop";
const REVERSALS: &str = "rev reverse reversed Reverse flip fliplr flipud";
/// Functions whose result is a polynomial.
const BUILDERS: &str = "poly conv convolve polymul polyadd fromroots charpoly CharacteristicPolynomial polyder deriv diff D \
    sym2poly all_coeffs polyfit simplify Simplify collect det Det resultant";

/// What the outermost operation does to its operand.
#[derive(Clone, Copy, PartialEq)]
enum Effect {
    Displays,
    Tidies,
    /// Whether `flipud` and `fliplr` reverse a list depends on its shape.
    MayReverse,
    /// MATLAB's `'`, which also conjugates. After a formula it is the derivative.
    Transposes,
}

/// What `text`, a part of `command`, does.
pub(super) fn evaluate(text: &str, command: &Line, bindings: &mut Bindings, depth: usize) -> Result<Action> {
    // Outside Julia, `//` rounds a quotient down.
    if depth > limits::NESTING || text.contains("//") && !bindings.dialect.is_julia {
        return Ok(Action::UNKNOWN);
    }
    if let Some((_, mut action)) = bindings.value_at(text, 0).filter(|(end, _)| *end == text.len()) {
        let has_room = action.subject().is_none_or(|operand| {
            operand.inference.is_followed = true;
            bindings.has_room_for(&operand.formula)
        });
        return Ok(if has_room { action } else { Action::UNKNOWN });
    }
    // Maxima's `allroots(p), k = 3` solves `p` with that value of `k`.
    let (head, settings) = split_outside_brackets(text, ",");
    if settings.contains('=') && Call::of(head, |_| false).is_some_and(|call| is_solver(call.name)) {
        return Ok(Action::Solve { argument: None, result: Content::Roots });
    }
    // A function's name may have been given another meaning.
    let has_value = |name: &str| bindings.step_of(name).is_some();
    let call =
        Call::of(text, has_value).filter(|call| !(text.starts_with(call.name) && has_value(call.name)));
    if let Some(call) =
        call.as_ref().filter(|call| is_solver(call.name) || call.name == "r" && call.is_method)
    {
        return solution(call, evaluate(call.subject(), command, bindings, depth + 1)?, bindings);
    }
    let Some((inner, effect)) = outermost(text, call, bindings.dialect.shows_parts) else {
        let column = command.origin.column + offset_in(&command.text, text) as u32;
        return formula(text, LineOrigin { column, ..command.origin }, bindings);
    };
    let mut action = evaluate(inner.trim(), command, bindings, depth + 1)?;
    match (&mut action, effect) {
        (_, Effect::Displays) => {}
        (Action::Solve { argument: Some(list), .. } | Action::Value(list), Effect::Transposes)
            if list.formula.has(&['[']) =>
        {
            list.inference.is_doubtful |= list.formula.has(&['i', 'j']);
        }
        (Action::Solve { .. }, _) => {}
        (Action::Value(Subject { formula, inference }), Effect::MayReverse)
            if formula.has(LIST_MARKS) || formula.has(&['{']) =>
        {
            (inference.is_ascending, inference.is_doubtful) = (!inference.is_ascending, true);
        }
        _ => return Ok(Action::UNKNOWN),
    }
    Ok(action)
}

/// The operand of the outermost operation of `text`, if its effect is known.
fn outermost<'t>(text: &'t str, call: Option<Call<'t>>, shows_parts: bool) -> Option<(&'t str, Effect)> {
    let marks = [".'", "~", "*1.", "*1.0"].map(|mark| (mark, Effect::Displays));
    let marked = marks.into_iter().chain([("'", Effect::Transposes), ("[::-1]", Effect::MayReverse)]);
    let marked = marked.filter_map(|(mark, effect)| Some((text.strip_suffix(mark)?, effect)));
    let mut marked = marked.chain(text.strip_prefix("1.0*").map(|rest| (rest, Effect::Displays)));
    marked.find(|(operand, _)| is_one_operand(operand) && !operand.starts_with('\'')).or_else(|| {
        let call = call?;
        let (name, subject) = (call.name, call.subject());
        if is_among(DISPLAYS, name) || name.is_empty() && subject == call.arguments.trim() {
            Some((subject, Effect::Displays))
        } else if is_among(TIDIERS, name) || !shows_parts && is_among("Re real", name) {
            Some((subject, Effect::Tidies))
        } else {
            is_among(REVERSALS, name).then_some((subject, Effect::MayReverse))
        }
    })
}

/// The `call` of a solver, whose first argument came to `argument`.
fn solution(call: &Call, argument: Action, bindings: &Bindings) -> Result<Action> {
    if is_among(FOREIGN_SOLVERS, call.name) {
        let message = format!(
            "this call of `{}` is not about a polynomial in powers of x over the rationals",
            call.name
        );
        return Err(Error::input(message).help("give the polynomial itself"));
    }
    let (dialect, keywords) = (&bindings.dialect, call.arguments.replace(' ', ""));
    // mpmath's `polyroots` has another order than NumPy's, and than its own later versions may.
    let (is_ascending, is_doubtful) = match call.name {
        _ if keywords.contains("asc=") => (keywords.contains("asc=True"), false),
        "polyroots" => (!dialect.has_mpmath, dialect.has_mpmath || !dialect.has_numpy),
        name => (name == "polyroot" || dialect.is_julia, false),
    };
    let is_number = |operand: &Subject| {
        !operand.formula.has(LIST_MARKS)
            && !operand.formula.any(&|each| each.text.contains(char::is_alphabetic))
    };
    let mut argument = bindings.readable(&argument).filter(|operand| !is_number(operand)).cloned();
    if let Some(Subject { formula, inference }) = &mut argument {
        inference.is_ascending ^= is_ascending;
        // NumPy takes a `poly1d` for its list.
        inference.is_doubtful |=
            is_doubtful || is_ascending && formula.any(&|each| each.text.contains("poly1d"));
        refuse_ambiguous_powers(formula, dialect)?;
    }
    let result = if is_among(FACTORIZERS, call.name) { Content::Factors } else { Content::Roots };
    Ok(Action::Solve { argument, result })
}

/// Refuses a `^` that the language of the session may read otherwise than the grammar does.
fn refuse_ambiguous_powers(formula: &Formula, dialect: &Dialect) -> Result<()> {
    let raises_number =
        |Formula { text, .. }: &Formula| text.match_indices('^').any(|(at, _)| follows_number(&text[..at]));
    if dialect.is_python && formula.any(&raises_number) {
        return Err(
            Error::input("in Python, `^` between numbers is no power").help("write `**`, or the value")
        );
    }
    if !dialect.raises_from_right && formula.any(&|each| has_chained_power(&each.text)) {
        return Err(Error::input("`2^3^2` is 64 in MATLAB, Octave and Singular, and 512 elsewhere")
            .help("write brackets in the power"));
    }
    Ok(())
}

fn follows_number(before: &str) -> bool {
    before.ends_with(is_digit) && !before.trim_end_matches(is_digit).ends_with(is_name_part)
}

fn has_chained_power(text: &str) -> bool {
    let mut between = text.split('^').skip(1).take(text.matches('^').count().saturating_sub(1));
    between
        .any(|piece| piece.trim_matches([' ', '.']).trim_start_matches(['-', '+']).chars().all(is_name_part))
}

/// `text` with each name linked to its value, unless some part of it would have to be run.
fn formula(text: &str, origin: LineOrigin, bindings: &mut Bindings) -> Result<Action> {
    // One letter before a bracket is a factor, except for the derivative `D`.
    let is_run = |name: &&str| {
        !is_wrapper(name) && (name.len() > 1 || *name == "D") && bindings.step_of(name).is_none()
    };
    if let Some(name) = functions(text).find(is_run) {
        // NumPy has most of these twice, with opposite orders of coefficients.
        let is_twin = name.starts_with("poly") && (bindings.dialect.has_numpy || text.starts_with("P."));
        return Ok(Action::Compute { makes_polynomial: is_among(BUILDERS, name) && !is_twin });
    }
    // A member of a module, such as a function that is not called.
    if text.contains('.')
        && text.split('.').all(|part| part.starts_with(char::is_alphabetic) && part.chars().all(is_name_part))
    {
        return Ok(Action::UNKNOWN);
    }
    let (mut uses, mut inference, mut done) = (Vec::new(), Inference::default(), 0);
    for (at, name) in names(text) {
        match bindings.value_at(text, at).filter(|_| at >= done) {
            Some((end, Action::Value(operand))) if bindings.has_room_for(&operand.formula) => {
                inference.is_doubtful |= operand.inference.is_doubtful;
                (inference.is_followed, done) = (true, end);
                uses.push((at..end, operand.formula));
            }
            Some((_, computed @ Action::Compute { .. })) => return Ok(computed),
            Some(_) => return Ok(Action::UNKNOWN),
            None => refuse_raised_monomial(text, at, name, bindings)?,
        }
    }
    Ok(Action::Value(Subject { formula: Rc::new(Formula { text: text.into(), origin, uses }), inference }))
}

/// Singular reads `4x` or `xy` as one token, so a power raises all of it.
fn refuse_raised_monomial(text: &str, at: usize, name: &str, bindings: &Bindings) -> Result<()> {
    let Some(variables) = &bindings.dialect.ring else { return Ok(()) };
    let is_one_variable = !text[..at].ends_with(is_digit) && variables.iter().any(|each| each == name);
    if is_one_variable || !text[at + name.len()..].trim_start().starts_with('^') {
        return Ok(());
    }
    Err(Error::input("in Singular `4x^2` is `(4x)^2`, and elsewhere `4*x^2`")
        .help("write `*` or brackets here"))
}
