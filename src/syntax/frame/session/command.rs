//! What one typed statement does, as far as its text shows.

use super::scan::{Call, functions, is_name_part, is_one_operand, names};
use crate::error::{Error, Result};
use crate::syntax::grammar::call::is_wrapper;
use crate::syntax::grammar::parse::{depth_change, split_outside_brackets};
use crate::syntax::source::Content;
use crate::syntax::text::is_among;

const ROOT_FINDERS: &str = "roots polyroots polyroot polroots polrootsreal nroots real_roots complex_roots all_roots solve solveset fsolve \
    vpasolve allroots bfallroots realroots laguerre_solve multroot NSolve Solve NRoots Roots NSolveValues SolveValues";
const FACTORIZERS: &str = "factor factors factor_list factorize Factor FactorList";
/// Solvers for polynomials that are not sums of powers with rational coefficients.
const FOREIGN_SOLVERS: &str =
    "chebroots legroots lagroots hermroots hermeroots factormod polrootsmod factorpadic msolve";
/// Functions that change how values look, and not what they are.
const DISPLAYS: &str = "print println printf pprint display disp show lprint repr str list tolist \
    N n evalf numer float bfloat double vpa InputForm Print real_if_close Series DataFrame";
/// Functions that are harmless on roots, but would change a list of coefficients.
const TIDIERS: &str = "sort sorted Sort sort_complex round around signif zapsmall Chop";
const REVERSALS: &str = "rev reverse reversed Reverse flip fliplr flipud";
/// Functions whose result is a polynomial.
const BUILDERS: &str = "poly conv convolve polymul polyadd polyfromroots fromroots charpoly CharacteristicPolynomial polyder deriv diff D \
    sym2poly all_coeffs polyfit simplify Simplify collect det Det resultant";
/// Commands that set up a program, and leave no value.
const SETUP: &str = "import from using library require with syms format clear clc close more pkg restart load LIB options default \
    set_printoptions init_printing Clear ClearAll kill rm del reset Needs quit exit q var";
const RESETS: &str = "clear restart Clear ClearAll kill rm del reset";
const BLOCKS: &str = "for while if def function proc try For While Do If";
const MODULAR: &str = "modulus Modulus GF FiniteField Zmod nmod_poly";
/// Functions that turn roots into something else.
const MEASURES: &str = "abs Abs Mod Arg angle polyval sum prod max min len length size numel norm";
const SETTINGS: &str =
    "display2d fpprec fpprintprec linel polyfactor ratprint Digits mp.dps mp.prec mp.pretty";
const DECLARATIONS: &str = "symbols Symbol var sym polygen variable PolynomialRing polynomial_ring gen";

/// Only so many names of solvers in one line are examined, which keeps a long line linear.
const MOST_CALLS: usize = 8;

fn is_solver(name: &str) -> bool {
    name.contains('o')
        && [ROOT_FINDERS, FACTORIZERS, FOREIGN_SOLVERS].iter().any(|solvers| is_among(solvers, name))
}

pub(super) fn is_import(line: &str) -> bool {
    ["import ", "from ", "using ", "library(", "syms ", "format "].iter().any(|start| line.starts_with(start))
}

/// Where the call of a solver in `line` closes, or the line ends.
pub(super) fn end_of_solver_call(line: &str) -> Option<usize> {
    // The search for a letter is fast, and a polynomial seldom has this one.
    memchr::memchr(b'o', line.as_bytes())?;
    names(line).filter(|(_, name)| is_solver(name)).take(MOST_CALLS).find_map(|(at, name)| {
        let (before, after) = (&line[..at], &line[at + name.len()..]);
        let inside = after.strip_prefix(if name.starts_with(char::is_uppercase) { '[' } else { '(' })?;
        let statement = before.rsplit([';', '=', ':', '-']).next().unwrap_or_default().trim_start();
        if statement.contains(' ') && !before.ends_with(").")
            || line.ends_with(':') && line.matches([':', '=']).count() == 1
        {
            return None;
        }
        let (arguments, rest) = split_outside_brackets(inside, "");
        // `roots(1) = 2.0` is a label.
        arguments.parse::<u32>().is_err().then(|| line.len() - rest.len().saturating_sub(1))
    })
}

/// `text` without the brackets, transpositions, displays and calls of `others` around it, and whether those
/// reverse a list.
fn undisplayed<'t>(mut text: &'t str, others: &str) -> (&'t str, bool) {
    let mut is_reversed = false;
    for _ in 0..crate::limits::NESTING {
        let operand = |rest: &&str| is_one_operand(rest) && rest.ends_with([')', ']']);
        // After a formula, a prime is its derivative.
        let is_formula = others.is_empty() && !text.contains('[');
        let unmarked = [".'", "'", "~", "*1.", "*1.0"]
            .iter()
            .filter(|mark| **mark != "'" || !is_formula)
            .find_map(|mark| text.strip_suffix(mark))
            .or(text.strip_prefix("1.0*"));
        (text, is_reversed) = match (Call::of(text), text.strip_suffix("[::-1]").filter(operand)) {
            (_, Some(list)) => (list, !is_reversed),
            _ if let Some(value) = unmarked.filter(operand) => (value, is_reversed),
            (Some(call), _) if is_among(REVERSALS, call.name) => (call.subject(), !is_reversed),
            (Some(call), _)
                if is_among(DISPLAYS, call.name)
                    || is_among(others, call.name)
                    || call.name.is_empty() && call.subject() == call.arguments.trim() =>
            {
                (call.subject(), is_reversed)
            }
            _ => break,
        };
    }
    (text, is_reversed)
}

/// What a statement does.
pub(super) enum Action {
    /// It sets something up, or declares variables.
    Setup,
    /// It has a value. The text is `None` if the grammar could not read it, as when a name was never defined.
    Value(Option<String>),
    /// It calls a root finder or a factorizer.
    Solve { polynomial: Option<String>, is_ascending: bool, result: Content },
    /// It computes what only its output shows.
    Compute { makes_polynomial: bool },
}

/// What a session shows of its language.
#[derive(Clone, Copy, Default)]
pub(super) struct Dialect {
    pub(super) is_julia: bool,
    /// Signs of NumPy and of mpmath, whose `polyroots` take coefficients in opposite orders.
    pub(super) has_numpy: bool,
    pub(super) has_mpmath: bool,
    /// In Maxima and Maple, `a = 9` assigns nothing.
    pub(super) has_equations: bool,
    /// In Mathematica and Maple, a name in a stored formula takes the value that it gets later.
    pub(super) is_lazy: bool,
    /// Whether imaginary parts are shown, so that real parts alone are not the roots.
    pub(super) shows_parts: bool,
}

/// Whether the statement, as it was typed, leaves no value.
pub(super) fn is_setup(statement: &str) -> bool {
    let first = statement.split(|c| !is_name_part(c) && c != '.').next().unwrap_or_default();
    let (last, rest) = (first.rsplit('.').next().unwrap_or_default(), statement[first.len()..].trim_start());
    let is_assigned = rest.starts_with(['=', ':', '<']);
    let is_quoted_name =
        rest.trim_start_matches(['=', ':', ' ']).trim_matches('\'') == first && rest.contains('\'');
    is_among(SETUP, last) && !is_assigned && (last != "q" || rest == "()")
        || is_among(SETTINGS, first)
        || statement.starts_with("\\p")
        || is_quoted_name
        || statement.contains(".<") && !statement.contains("GF(")
        || functions(statement).next().is_some_and(|name| is_among(DECLARATIONS, name))
}

/// Whether `command` computes modulo a prime, or declares a ring that does.
pub(super) fn is_modular(command: &str) -> bool {
    let has_characteristic =
        command.trim_start().strip_prefix("ring ").and_then(|ring| ring.split_once('=')).is_some_and(
            |(_, field)| field.trim_start_matches([' ', '(']).starts_with(|c| ('1'..='9').contains(&c)),
        );
    has_characteristic
        || command.contains("ZZ/")
        || names(command).any(|(_, name)| is_among(MODULAR, name))
        || has_residue(command)
}

/// Whether `command` has PARI's `Mod(a, n)`. With one argument, `Mod` is R's absolute value.
fn has_residue(command: &str) -> bool {
    // For each open bracket, whether it follows `Mod`.
    let mut open = Vec::new();
    for (at, character) in command.char_indices() {
        match depth_change(character) {
            1 => open.push(
                command[..at].strip_suffix("Mod").is_some_and(|before| !before.ends_with(is_name_part)),
            ),
            -1 => _ = open.pop(),
            _ if character == ',' && open.last() == Some(&true) => return true,
            _ => {}
        }
    }
    false
}

/// Whether `statement` starts a loop, a branch or a definition, so that what follows is not run just once.
pub(super) fn starts_block(statement: &str) -> bool {
    names(statement).next().is_some_and(|(at, name)| at == 0 && is_among(BLOCKS, name))
}

/// Whether `statement` forgets values: those that it names, or else all.
pub(super) fn is_reset(statement: &str) -> bool {
    names(statement).next().is_some_and(|(_, name)| is_among(RESETS, name))
}

/// Whether the result of `text`, which depends on roots, is something else.
pub(super) fn measures_roots(text: &str) -> bool {
    let first = |wanted: &str| names(text).position(|(_, name)| is_among(wanted, name));
    let (real, imaginary) = (first("Re real"), first("Im imag"));
    first(MEASURES).is_some() && real.is_none()
        || real.is_some() != imaginary.is_some()
        || imaginary < real && !text.contains(['=', ':'])
}

/// What the expression `text` does. Earlier assignments have already been substituted into it.
pub(super) fn action(text: &str, dialect: Dialect) -> Result<Action> {
    // Outside Julia, `//` rounds a quotient down.
    if text.contains("//") && !dialect.is_julia {
        return Ok(Action::Compute { makes_polynomial: false });
    }
    let solves = |call: &Call| is_solver(call.name) || call.name == "r" && call.qualifier.ends_with(')');
    let harmless = format!("{TIDIERS}{}", if dialect.shows_parts { "" } else { " Re real" });
    let Some(call) = Call::of(undisplayed(text, &harmless).0).filter(solves) else {
        let text = match undisplayed(text, "") {
            (inner, false) => inner,
            (_, true) => text,
        };
        return Ok(match functions(text).find(|name| is_unknown(name)) {
            Some(name) => Action::Compute { makes_polynomial: is_among(BUILDERS, name) },
            None => Action::Value(readable(text)),
        });
    };
    if is_among(FOREIGN_SOLVERS, call.name) {
        let error = Error::input(format!(
            "this call of `{}` is not about a polynomial in powers of x over the rationals",
            call.name
        ));
        return Err(error.help("give the polynomial itself"));
    }
    let (subject, is_reversed) = undisplayed(call.subject(), "");
    let polynomial = readable(subject)
        .filter(|text| !is_reversed || !text.to_lowercase().contains("pol"))
        .filter(|text| text.contains(|c: char| c.is_alphabetic() || "[,".contains(c)));
    let is_ascending = takes_constant_first(&call, polynomial.is_some(), dialect)?;
    let result = if is_among(FACTORIZERS, call.name) { Content::Factors } else { Content::Roots };
    Ok(Action::Solve { polynomial, is_ascending: is_ascending != is_reversed, result })
}

/// Whether the solver takes coefficients with the constant term first. A doubt is an error only if the argument `is_known`.
fn takes_constant_first(call: &Call, is_known: bool, dialect: Dialect) -> Result<bool> {
    if call.name != "polyroots" {
        return Ok(call.name == "polyroot" || dialect.is_julia);
    }
    if call.arguments.replace(' ', "").contains("asc=True") {
        return Ok(true);
    }
    if !["", "pracma"].contains(&call.qualifier) {
        return Ok(!call.qualifier.starts_with("mp"));
    }
    if dialect.has_numpy == dialect.has_mpmath && is_known && call.subject().contains('[') {
        let error = Error::input("`polyroots` takes the constant term first in NumPy, and last in mpmath");
        return Err(error.help("include the line that imports it, or write the polynomial out"));
    }
    Ok(dialect.has_numpy && !dialect.has_mpmath)
}

/// Whether `function` would have to be run. One letter before a bracket is a factor, except for the
/// derivative `D`.
fn is_unknown(function: &str) -> bool {
    !is_wrapper(function) && (function.len() > 1 || function == "D")
}

/// `text`, unless it needs a function to be run, or looks like a name from earlier in the session: `p == 0`.
fn readable(text: &str) -> Option<String> {
    let is_undefined = |(at, name): (usize, &str)| {
        let is_syntax =
            text[at + name.len()..].starts_with(['(', '[', '.', '{']) || name.len() > 2 && text.contains('[');
        !is_syntax && !["x", "y", "z", "s", "t", "I", "%i"].contains(&name)
    };
    let has_power = text.contains('^') || text.contains("**");
    // Python joins and repeats lists with `+` and `*`.
    let has_list_arithmetic =
        ["]+", "]*", "+[", "*["].iter().any(|pair| text.replace(' ', "").contains(pair))
            || text.contains(':') && !text.contains('[');
    (!text.is_empty()
        && !text.ends_with(")'")
        && !has_list_arithmetic
        && !functions(text).any(is_unknown)
        && (has_power || !names(text).any(is_undefined)))
    .then(|| text.into())
}
