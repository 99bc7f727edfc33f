//! The `name(...)` that programs wrap their values in.

use nom::Parser;
use nom::bytes::complete::take_till;
use nom::character::complete::{char, one_of};
use nom::combinator::{not, opt, peek};
use nom::multi::many0_count;
use nom::sequence::{preceded, terminated};

use super::list::brackets;
use super::name::word;
use super::parse::{Checked, Parsed, any_of, closing, gap, matched, miss, refusal, split_outside_brackets};
use super::state::{Bracket, Grammar, Rule};
use super::tree::{Node, Product, Relator, Sum, Value};
use crate::budget::Budget;
use crate::error::{Error, Result, abridged};
use crate::number::Int;
use crate::syntax::meaning::evaluate;
use crate::syntax::text::is_among;

/// What a call does with its arguments.
#[derive(Clone, Copy, PartialEq)]
enum Wrapper {
    /// Its first argument is the value.
    Transparent,
    /// Its arguments are a list.
    Collection,
    /// Its arguments are the rows of a matrix. A single argument is the value itself.
    Rows,
    /// A polynomial, or its coefficients with the highest power first.
    Descending,
    /// The same with the constant term first.
    Ascending,
    Complex,
    Ratio,
    Equation,
    /// SymPy's value and precision, or Maple's mantissa and power of ten.
    Float,
    /// The coefficients of a numerator and a denominator, and perhaps a time step.
    Transfer,
    /// The same, but SciPy takes a third value with no key for the gain of zeros and poles.
    Lti,
    /// The matrices A, B, C and D, and perhaps a time step.
    StateSpace,
    /// Coefficients in a basis other than powers, which are refused.
    OtherBasis,
}

const STORES: &str = "array asarray Matrix tensor vector Vec Col Mat float float16 float32 float64 longdouble complex64 \
    complex128 clongdouble int32 int64 HFloat Integer Decimal mpf FactoredPolynomial InputForm expand Expand sympify";
const COLLECTIONS: &str =
    "c List Dict FiniteSet Vector Int64 BigInt Float32 Float64 BigFloat ComplexF32 ComplexF64 Any";
const WRAPPERS: [(Wrapper, &str); 13] = [
    (Wrapper::Transparent, STORES),
    (Wrapper::Collection, COLLECTIONS),
    (Wrapper::Transfer, "tf TransferFunction TransferFunctionContinuous TransferFunctionDiscrete"),
    (Wrapper::Lti, "lti dlti"),
    (Wrapper::StateSpace, "ss StateSpace StateSpaceContinuous StateSpaceDiscrete"),
    (Wrapper::Rows, "matrix"),
    (Wrapper::Descending, "poly1d Poly PurePoly Pol poly2sym"),
    (Wrapper::Ascending, "Polynomial ImmutablePolynomial SparsePolynomial Polrev Vecrev"),
    (Wrapper::Complex, "complex Complex mpc"),
    (Wrapper::Ratio, "Rational Fraction"),
    (Wrapper::Equation, "Eq Equal"),
    (Wrapper::Float, "Float"),
    (Wrapper::OtherBasis, "Chebyshev ChebyshevT Legendre Laguerre Hermite HermiteE zpk filt ZerosPolesGain"),
];

fn wrapper(name: &str) -> Option<Wrapper> {
    WRAPPERS.iter().find(|(_, names)| is_among(names, name)).map(|found| found.0)
}

pub(crate) fn is_wrapper(name: &str) -> bool {
    wrapper(name).is_some()
}

/// Keywords whose arguments say how a value is stored, and not what it is.
const STORAGE_KEYS: &str = "dtype domain precision prec dps device grad_fn requires_grad shape evaluate";

#[derive(Default)]
struct Arguments {
    values: Vec<Node>,
    variable: Option<String>,
    /// NumPy's domain and window.
    ranges: [Option<Node>; 2],
}

pub(super) fn call<'a>(grammar: &Grammar<'a>, input: &'a str, item: Rule<'a>) -> Parsed<'a, Node> {
    if let Some((rest, _)) = matched(any_of(&["sqrt(-1)", "Sqrt[-1]", "\\sqrt{-1}"]), input) {
        return Ok((rest, grammar.unit(input)?));
    }
    let type_parameters = opt((char('{'), take_till(|c| c == '}'), char('}')));
    let (rest, (name, parameters, open)) =
        preceded(many0_count((word, char('.'))), (word, type_parameters, peek(one_of("([")))).parse(input)?;
    let Some(wrapper) = wrapper(name) else { return miss() };
    // R's `c(1, 2)` is a call, but `c(x + 1)` and `ss(s + 1)` are products.
    if matches!(name, "c" | "ss")
        && !(open == '(' && split_outside_brackets(&rest[1..], ",").1.starts_with(','))
    {
        return miss();
    }
    grammar.interpret();
    // Julia's `Rational{Int64}[1//2]` is a list too.
    let is_typed_list = matches!(wrapper, Wrapper::Complex | Wrapper::Ratio) && parameters.is_some();
    if wrapper == Wrapper::Collection || is_typed_list && open == '[' {
        return brackets(grammar, rest, item);
    }
    if wrapper == Wrapper::OtherBasis {
        let message = format!("the coefficients of `{name}` are not those of powers of the variable");
        let help = "convert it first, with NumPy's `.convert(kind=Polynomial)` or with `tf`";
        return Err(grammar.refuse(Error::input(message).help(help), input));
    }
    let bracket = Bracket { open, at: grammar.offset(rest), is_spaced: false };
    let inside = |inside| arguments(grammar, inside, wrapper, closing(open), item);
    let (rest, arguments) = grammar.nested(Some(bracket), &rest[1..], inside)?;
    Ok((rest, apply(grammar, wrapper, name, &input[..input.len() - rest.len()], arguments)?))
}

/// The value of the call of `name`, whose whole text is `written`.
fn apply(
    grammar: &Grammar,
    wrapper: Wrapper,
    name: &str,
    written: &str,
    arguments: Arguments,
) -> Checked<Node> {
    let (at, Arguments { mut values, variable, ranges }) = (grammar.offset(written), arguments);
    let refuse = |message: &str, help: &str| Err(grammar.refuse(Error::input(message).help(help), written));
    check_unmapped(ranges, grammar.mode.budget).map_err(refusal)?;
    if values.is_empty() {
        return Err(grammar.refuse(Error::input(format!("this `{name}` holds no value")), written));
    }
    if wrapper == Wrapper::StateSpace {
        let Ok(blocks) = values.try_into() else {
            return refuse("a system in state space has four matrices", "write `ss(A, B, C, D)`");
        };
        return Ok(Node { at, value: Value::System(blocks, variable.unwrap_or_else(|| "s".into())) });
    }
    let (first, second) = (values.remove(0), (wrapper != Wrapper::Rows).then(|| values.pop()).flatten());
    let (stored, kind) = written.split_at(written.rfind("dtype").unwrap_or(written.len()));
    if kind.contains("int") && stored.split_once('(').is_some_and(|(_, values)| values.contains(['.', '/'])) {
        let message = "this array of integers is made from numbers that may not be whole";
        return refuse(message, "give the array as it is printed");
    }
    if wrapper == Wrapper::Ascending && matches!(first.value, Value::Coefficients(..))
        || name.starts_with("Vec") && first.is_expression() && first.has_name()
    {
        let message = format!("this `{name}` may reverse the coefficients of a polynomial");
        return refuse(&message, "give the polynomial itself");
    }
    Ok(match (wrapper, first, second) {
        (Wrapper::Ratio, above, Some(below)) => Product::of(vec![(above, 1), (below, -1)]).into_node(at),
        (Wrapper::Equation, left, Some(right)) => Node::relation(Relator::Equals, left, right),
        (Wrapper::Complex, real, Some(imaginary)) => {
            let products = [vec![(real, 1)], vec![(imaginary, 1), (grammar.unit(written)?, 1)]];
            Sum { products: products.map(Product::of).into(), ..Sum::default() }.into_node(at)
        }
        (Wrapper::Transfer | Wrapper::Lti, above, Some(below)) => {
            let variable = variable.unwrap_or_else(|| if name == "dlti" { "z" } else { "s" }.into());
            let [above, below] = [above, below].map(|side| {
                let (at, variable) = (side.at, Some(variable.clone()));
                let cells = if let Value::List(cells) = side.value { cells } else { vec![side] };
                Node { at, value: Value::Coefficients(cells, variable) }
            });
            Node::relation(Relator::Over, above, below)
        }
        (Wrapper::Transfer | Wrapper::Lti, ..) => return refuse("this call has no denominator", "add one"),
        (Wrapper::Float, first, Some(second)) => {
            float(first, &second, grammar.mode.budget).map_err(|error| grammar.refuse(error, written))?
        }
        (Wrapper::Descending | Wrapper::Ascending, Node { value: Value::List(mut items), .. }, _) => {
            // SymPy's `Poly` needs its variable. Julia's needs none, and starts with the constant term.
            let is_julia = name == "Poly" && (variable.is_none() || written.contains(':'));
            if wrapper == Wrapper::Ascending || is_julia {
                items.reverse();
            }
            Node { at, value: Value::Coefficients(items, variable) }
        }
        (_, first, _) if values.is_empty() => first,
        (_, first, _) => Node::list(at, [first].into_iter().chain(values).collect()),
    })
}

/// The arguments of a call, and its closing bracket.
fn arguments<'a>(
    grammar: &Grammar<'a>,
    input: &'a str,
    wrapper: Wrapper,
    close: char,
    item: Rule<'a>,
) -> Parsed<'a, Arguments> {
    let (mut arguments, mut rest) = (Arguments::default(), input);
    loop {
        rest = argument(grammar, rest.trim_ascii_start(), wrapper, item, &mut arguments)?.trim_ascii_start();
        if let Some(after) = rest.strip_prefix(close) {
            return Ok((after, arguments));
        }
        rest = rest.strip_prefix(',').ok_or_else(|| grammar.unexpected(rest))?;
    }
}

/// Adds one argument to `found`, and returns the text after it.
fn argument<'a>(
    grammar: &Grammar<'a>,
    input: &'a str,
    wrapper: Wrapper,
    item: Rule<'a>,
    found: &mut Arguments,
) -> Checked<&'a str> {
    let (start, key) = opt(terminated(word, (gap, char('='), not(one_of("=>")), gap))).parse(input)?;
    let wanted = match wrapper {
        Wrapper::Transparent | Wrapper::Descending | Wrapper::Ascending => 1,
        Wrapper::Rows => usize::MAX,
        Wrapper::StateSpace => 4,
        _ => 2,
    };
    let range = match key {
        None | Some("real" | "imag" | "coef" | "c_or_r") if found.values.len() < wanted => {
            let (rest, value) = item(grammar, start)?;
            found.values.insert(if key == Some("real") { 0 } else { found.values.len() }, value);
            return Ok(rest);
        }
        Some("domain") => Some(0),
        Some("window") => Some(1),
        None if start.starts_with(['[', '(']) => Some(usize::from(found.ranges[0].is_some())),
        _ => None,
    };
    if let Some(range) = range.filter(|_| wrapper == Wrapper::Ascending) {
        let (rest, value) = item(grammar, start)?;
        found.ranges[range] = Some(value);
        return Ok(rest);
    }
    let (text, rest) = split_outside_brackets(start, ",");
    let name = matched(preceded(opt(one_of("'\":")), word), text).map(|(_, name)| name);
    let is_system = matches!(wrapper, Wrapper::Transfer | Wrapper::Lti | Wrapper::StateSpace);
    let step = text.trim_start_matches("dt:").trim();
    let is_step = step.parse::<f64>().is_ok() || is_among("None True", step) || grammar.link(start).is_some();
    let error = match (key, name) {
        (Some("name" | "states"), _) if is_system => return Ok(rest),
        (Some("inputs" | "outputs"), _) if is_system && step == "1" => return Ok(rest),
        _ if is_step && key.map_or(is_system && wrapper != Wrapper::Lti, |key| is_system && key == "dt") => {
            found.variable = Some(if step == "None" || step.parse() == Ok(0.0) { "s" } else { "z" }.into());
            return Ok(rest);
        }
        (Some("modulus"), _) | (_, Some("GF" | "FF")) => {
            Error::input("this polynomial is over a finite field, not the rationals")
        }
        (None | Some("r"), Some("True")) => {
            Error::input("`poly1d(..., True)` holds roots, not coefficients").help("write `roots = [...]`")
        }
        (None | Some("r"), Some("False")) => return Ok(rest),
        // Any other option of a system, such as a delay, would change its function.
        (None | Some("symbol" | "variable" | "var"), Some(name)) if !is_system => {
            found.variable.get_or_insert_with(|| name.into());
            return Ok(rest);
        }
        _ if key.is_some_and(|key| is_among(STORAGE_KEYS, key)) || text.trim().is_empty() => return Ok(rest),
        _ => {
            let whole = abridged(input[..input.len() - rest.len()].trim(), 30);
            Error::input(format!("the meaning of the argument `{whole}` is not known")).help("leave it out")
        }
    };
    Err(grammar.refuse(error, input))
}

/// Maple's `Float(25, -2)` is 0.25. After a decimal, the second argument is SymPy's count of digits.
fn float(first: Node, second: &Node, budget: &Budget) -> Result<Node> {
    let (mantissa, power) =
        (evaluate::constant(&first, budget)?, evaluate::constant(second, budget)?.integer());
    match power.and_then(|power| i32::try_from(power.small()?).ok()) {
        Some(1..) if mantissa.digits > 0 => Ok(first),
        Some(power @ ..=0) if mantissa.digits == 0 => {
            let (at, ten) = (first.at, Value::Number(Int::from(10).into()));
            let digits = mantissa.length() as u32 + 1;
            let first = Node { at, value: Value::Number(mantissa.known_to_digits(digits)) };
            Ok(Product::of(vec![(first, 1), (Node { at, value: ten }, power.into())]).into_node(at))
        }
        _ => Err(Error::input(
            "after the first, `Float` takes Maple's power of ten or SymPy's count of digits",
        )
        .help("write the number as a decimal")),
    }
}

/// Refuses a NumPy `Polynomial` whose domain is not its window, because its variable is then scaled and
/// shifted.
fn check_unmapped(ranges: [Option<Node>; 2], budget: &Budget) -> Result<()> {
    let ends = |range: &Option<Node>| match range.as_ref().and_then(Node::as_list) {
        Some(ends) => ends.iter().map(|end| Ok(evaluate::constant(end, budget)?.value())).collect(),
        _ => Ok::<Vec<_>, Error>([-1, 1].map(|end| Int::from(end).into()).into()),
    };
    if ends(&ranges[0])? == ends(&ranges[1])? {
        return Ok(());
    }
    let error = Error::input("this `Polynomial` has a domain unlike its window, so its variable is mapped");
    let at = ranges.iter().flatten().next().map_or(0, |range| range.at);
    Err(error.help("print `p.convert()` instead").at(at))
}
