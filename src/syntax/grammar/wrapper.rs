//! The `name(...)` that programs wrap their values in.

use nom::bytes::complete::take_till;
use nom::character::complete::{char, multispace0, one_of};
use nom::combinator::{not, opt, peek};
use nom::multi::many0_count;
use nom::sequence::{preceded, terminated};

use super::list::closing;
use super::parser::Parser;
use super::token;
use super::token::matched;
use super::tree::{Node, Product, Sum, Value};
use crate::error::{Error, Result};
use crate::syntax::meaning::evaluate;

#[derive(Clone, Copy, PartialEq)]
enum Wrapper {
    /// Its first argument is the value.
    Transparent,
    /// Its arguments are a list.
    Collection,
    /// A polynomial, or its coefficients with the highest power first.
    Descending,
    Ascending,
    Complex,
    Ratio,
    OtherBasis,
}

fn classify(name: &str) -> Option<Wrapper> {
    Some(match name {
        "array" | "asarray" | "matrix" | "Matrix" | "tensor" | "vector" | "Vec" | "Col" | "Mat" | "float"
        | "float16" | "float32" | "float64" | "longdouble" | "complex64" | "complex128" | "clongdouble"
        | "int32" | "int64" | "Float" | "HFloat" | "Integer" | "Decimal" | "mpf" | "FactoredPolynomial"
        | "InputForm" => Wrapper::Transparent,
        "List" | "Dict" | "FiniteSet" | "Vector" | "Float32" | "Float64" | "BigFloat" | "ComplexF32"
        | "ComplexF64" | "Any" => Wrapper::Collection,
        "poly1d" | "Poly" | "PurePoly" | "Pol" | "poly2sym" => Wrapper::Descending,
        "Polynomial" | "ImmutablePolynomial" | "SparsePolynomial" | "Polrev" | "Vecrev" => Wrapper::Ascending,
        "complex" | "Complex" | "mpc" => Wrapper::Complex,
        "Rational" | "Fraction" => Wrapper::Ratio,
        "Chebyshev" | "ChebyshevT" | "Legendre" | "Laguerre" | "Hermite" | "HermiteE" => Wrapper::OtherBasis,
        _ => return None,
    })
}

/// The arguments that matter. The others, such as `dtype=object`, are skipped unread.
#[derive(Default)]
struct Arguments {
    values: Vec<Node>,
    variable: Option<String>,
    domain: Option<Node>,
    window: Option<Node>,
}

impl Parser<'_> {
    /// The value inside a known wrapper, if one comes next.
    pub(crate) fn wrapper(&mut self) -> Result<Option<Node>> {
        let at = self.offset();
        let modules = many0_count((token::word, char('.')));
        let type_parameters = opt((char('{'), take_till(|c| c == '}'), char('}')));
        let head = (preceded(modules, token::word), preceded(type_parameters, peek(one_of("(["))));
        let Some((rest, (name, open))) = matched(head, self.rest) else { return Ok(None) };
        let Some(wrapper) = classify(name) else { return Ok(None) };
        self.rest = rest;
        let is_typed_list = open == '[' && wrapper == Wrapper::Complex && self.before().ends_with('}');
        if wrapper == Wrapper::Collection || is_typed_list {
            return self.bracketed().map(Some);
        }
        if wrapper == Wrapper::OtherBasis {
            let error =
                Error::input(format!("the coefficients of `{name}` are not those of powers of the variable"));
            return Err(error.help("convert it first: in NumPy, `.convert(kind=Polynomial)`").at(at));
        }
        self.rest = &rest[1..];
        // Maxima's `matrix` takes one argument for each row.
        let wanted = match wrapper {
            Wrapper::Complex | Wrapper::Ratio => 2,
            _ if name == "matrix" => usize::MAX,
            _ => 1,
        };
        let Arguments { mut values, variable, domain, window } =
            self.nested(Some('('), |parser| parser.arguments(wrapper, wanted, closing(open), at))?;
        check_unmapped(domain, window)?;
        let first = values.remove(0);
        Ok(Some(match (wrapper, first) {
            (Wrapper::Ratio, first) => {
                Product::of([(first, 1)].into_iter().chain(values.pop().map(|d| (d, -1))).collect())
                    .into_node(at)
            }
            (Wrapper::Complex, real) if !values.is_empty() => {
                let unit = Node { at, value: Value::Name(self.intern("%i".into(), at)?) };
                let products =
                    vec![Product::of(vec![(real, 1)]), Product::of(vec![(values.remove(0), 1), (unit, 1)])];
                Sum { products, ..Sum::default() }.into_node(at)
            }
            (Wrapper::Descending | Wrapper::Ascending, Node { value: Value::List(mut items), .. }) => {
                if wrapper == Wrapper::Ascending {
                    items.reverse();
                }
                Node { at, value: Value::Coefficients(items, variable) }
            }
            (_, first) if values.is_empty() => first,
            (_, first) => Node { at, value: Value::List([first].into_iter().chain(values).collect()) },
        }))
    }

    /// Returns at least one value.
    fn arguments(&mut self, wrapper: Wrapper, wanted: usize, close: char, at: usize) -> Result<Arguments> {
        let mut arguments = Arguments::default();
        loop {
            self.rest = self.rest.trim_start();
            let key =
                self.eat(terminated(token::word, (multispace0, char('='), not(one_of("=>")), multispace0)));
            let is_numpy = wrapper == Wrapper::Ascending;
            let has_value = !arguments.values.is_empty();
            match key {
                None | Some("real" | "imag" | "coef") if arguments.values.len() < wanted => {
                    arguments.values.push(self.value()?);
                }
                None | Some("domain")
                    if is_numpy && arguments.domain.is_none() && self.rest.starts_with(['[', '(']) =>
                {
                    arguments.domain = Some(self.value()?);
                }
                None | Some("window") if is_numpy && self.rest.starts_with(['[', '(']) => {
                    arguments.window = Some(self.value()?)
                }
                Some("domain" | "window") if is_numpy => {
                    let range = Some(self.value()?);
                    *(if key == Some("domain") { &mut arguments.domain } else { &mut arguments.window }) =
                        range;
                }
                Some("modulus") => {
                    return Err(
                        Error::input("this polynomial is over a finite field, not the rationals").at(at)
                    );
                }
                None | Some("symbol" | "variable" | "var") if has_value && arguments.variable.is_none() => {
                    let name = preceded(opt(one_of("'\":")), token::word);
                    arguments.variable = matched(name, self.rest).map(|(_, name)| name.to_string());
                    if arguments.variable.as_deref() == Some("True") {
                        return Err(Error::input("`poly1d(..., True)` holds roots, not coefficients")
                            .help("write `roots = [...]`")
                            .at(at));
                    }
                    self.skip_argument();
                }
                _ => self.skip_argument(),
            }
            if self.eat_next(char(',')).is_none() {
                self.rest = self.next();
                return match self.eat(char(close)) {
                    Some(_) if arguments.values.is_empty() => {
                        Err(Error::input("this wrapper holds no value").at(at))
                    }
                    Some(_) => Ok(arguments),
                    None => Err(self.unexpected()),
                };
            }
        }
    }

    fn skip_argument(&mut self) {
        let mut depth = 0;
        let ends_argument = |character: char| {
            depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
            depth < 0 || depth == 0 && character == ','
        };
        self.rest = &self.rest[self.rest.find(ends_argument).unwrap_or(self.rest.len())..];
    }
}

/// NumPy's `Polynomial` is in a variable that maps its domain onto its window.
fn check_unmapped(domain: Option<Node>, window: Option<Node>) -> Result<()> {
    let ends = |range: &Option<Node>| match range.as_ref().map(|node| &node.value) {
        Some(Value::List(ends)) => ends.iter().map(|end| Ok(evaluate::constant(end)?.value())).collect(),
        _ => Ok::<Vec<_>, Error>([-1, 1].map(|end| crate::number::Int::from(end).into()).into()),
    };
    if ends(&domain)? == ends(&window)? {
        return Ok(());
    }
    let error = Error::input(
        "this `Polynomial` has a domain unlike its window, so its coefficients are in a mapped variable",
    );
    Err(error.help("print `p.convert()` instead").at(domain.or(window).map_or(0, |range| range.at)))
}
