//! The kinds of typed statement, as far as their words show them.

use std::sync::Arc;

use super::scan::{functions, is_name_part, names};
use crate::syntax::grammar::split_outside_brackets;
use crate::syntax::text::is_among;

const ROOT_FINDERS: &str = "roots polyroots polyroot polroots polrootsreal nroots real_roots complex_roots all_roots solve solveset fsolve \
    vpasolve allroots bfallroots realroots laguerre_solve multroot NSolve Solve NRoots Roots NSolveValues SolveValues";
pub(super) const FACTORIZERS: &str = "factor factors factor_list factorize Factor FactorList";
/// Solvers for polynomials that are not sums of powers with rational coefficients.
pub(super) const FOREIGN_SOLVERS: &str =
    "chebroots legroots lagroots hermroots hermeroots factormod polrootsmod factorpadic msolve";
/// Functions that change how values look, and not what they are.
pub(super) const DISPLAYS: &str = "print nprint println printf pprint display disp show lprint repr str list tolist \
    N n evalf numer float bfloat double vpa InputForm Print real_if_close Series DataFrame";
/// Commands that set up a program, and leave no value.
const SETUP: &str = "import from using library require with syms format clear clc close more pkg restart load LIB options default \
    set_printoptions init_printing Clear ClearAll kill rm del reset Needs quit exit q var ring setring";
const RESETS: &str = "clear restart Clear ClearAll kill rm del reset";
const BLOCKS: &str = "for while if def function proc try For While Do If";
const MODULAR: &str = "modulus Modulus GF FiniteField Zmod nmod_poly";
/// Functions that turn roots into something else.
const MEASURES: &str = "abs Abs Mod Arg angle polyval sum prod max min len length size numel norm";
const SETTINGS: &str =
    "display2d fpprec fpprintprec linel polyfactor ratprint Digits mp.dps mp.prec mp.pretty";
const SYSTEMS: &str = "tf lti dlti TransferFunction zpk filt ss ZerosPolesGain StateSpace";
const DECLARATIONS: &str = "symbols Symbol var sym polygen variable PolynomialRing polynomial_ring gen";

/// Only so many names of solvers in one line are examined, which keeps a long line linear.
const MOST_CALLS: usize = 8;

pub(super) fn is_solver(name: &str) -> bool {
    name.contains('o')
        && [ROOT_FINDERS, FACTORIZERS, FOREIGN_SOLVERS].iter().any(|solvers| is_among(solvers, name))
}

pub(super) fn calls_solver(statement: &str) -> bool {
    functions(statement).any(is_solver)
}

pub(super) fn makes_system(statement: &str) -> bool {
    functions(statement).any(|name| is_among(SYSTEMS, name))
}

pub(super) fn is_display(line: &str) -> bool {
    line.split_once('(')
        .is_some_and(|(name, _)| name.len() > 1 && name != "float" && is_among(DISPLAYS, name))
}

pub(super) fn is_import(line: &str) -> bool {
    ["import ", "from ", "using ", "library(", "syms ", "format "].iter().any(|start| line.starts_with(start))
        || is_ring(line)
}

pub(super) fn is_ring(line: &str) -> bool {
    line.starts_with("ring ") && line.contains(';')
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

/// What a session shows of its language.
#[derive(Default)]
pub(super) struct Dialect {
    pub(super) is_julia: bool,
    pub(super) is_python: bool,
    /// Signs of NumPy and of mpmath, whose `polyroots` take coefficients in opposite orders.
    pub(super) has_numpy: bool,
    pub(super) has_mpmath: bool,
    /// In Maxima and Maple, `a = 9` assigns nothing.
    pub(super) has_equations: bool,
    /// In Mathematica and Maple, a name in a stored formula takes the value that it gets later.
    pub(super) is_lazy: bool,
    /// Whether imaginary parts are shown, so that real parts alone are not the roots.
    pub(super) shows_parts: bool,
    /// Whether `2^3^2` is known to be 512. In MATLAB, Octave and Singular it is 64.
    pub(super) raises_from_right: bool,
    /// The variables of Singular's ring, in which `x2` is a power.
    pub(super) ring: Option<Arc<[String]>>,
}

/// Whether the statement, as it was typed, leaves no value.
pub(super) fn is_setup(statement: &str) -> bool {
    let first = statement.split(|c| !is_name_part(c) && c != '.').next().unwrap_or_default();
    let (last, rest) = (first.rsplit('.').next().unwrap_or_default(), statement[first.len()..].trim_start());
    let is_assigned = rest.starts_with(['=', ':', '<']);
    let is_quoted_name =
        rest.trim_start_matches(['=', ':', ' ']).trim_matches('\'') == first && rest.contains('\'');
    is_among(SETUP, last) && !is_assigned && (last != "q" || rest == "()") && !calls_solver(statement)
        || is_among(SETTINGS, first)
        || statement.starts_with("\\p")
        || is_quoted_name
        || statement.contains(&format!("tf('{first}'"))
        || statement.contains(".<") && !statement.contains("GF(")
        || functions(statement).next().is_some_and(|name| is_among(DECLARATIONS, name))
}

/// What follows the `=` if `statement` declares a ring in Singular: `0, (x, y), dp` or `QQ[x, y]`.
fn ring(statement: &str) -> Option<&str> {
    let declared = statement.strip_prefix("ring ")?;
    // The default ring has this characteristic.
    Some(declared.split_once('=').map_or("32003", |(_, ring)| ring.trim_start()))
}

/// The variables, if `statement` declares a ring in Singular and they have no indices.
pub(super) fn ring_variables(statement: &str) -> Option<Arc<[String]>> {
    let (field, rest) = split_outside_brackets(ring(statement)?, ",");
    let listed = rest.strip_prefix(',').map(|rest| split_outside_brackets(rest, ",").0);
    let variables = names(listed.or(field.rsplit_once('[').map(|(_, listed)| listed))?);
    Some(variables.map(|(_, name)| name.into()).collect()).filter(|_| !statement.contains(".."))
}

/// Whether `statement` computes modulo a prime, or declares a ring that does.
pub(super) fn is_modular(statement: &str) -> bool {
    // With one argument, `Mod` is R's absolute value.
    let is_residue = |arguments: &str| split_outside_brackets(arguments, ",").1.starts_with(',');
    ring(statement).is_some_and(|ring| ring.trim_start_matches('(').starts_with(|c| ('1'..='9').contains(&c)))
        || statement.contains("ZZ/")
        || names(statement).any(|(_, name)| is_among(MODULAR, name))
        || statement.split("Mod(").skip(1).any(is_residue)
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
