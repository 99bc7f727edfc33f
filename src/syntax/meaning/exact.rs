//! The value of a statement that should be one polynomial with rational coefficients.

use super::evaluate;
use super::evaluate::{Decimals, Evaluator, Guesses, only_coefficient};
use super::scope::{Scope, infer_variables};
use crate::error::{Error, Result, abridged};
use crate::note::{Notes, Setting};
use crate::number::Literal;
use crate::poly::{Layout, Poly};
use crate::syntax::grammar::tree::{Node, Statement, Value, Vocabulary};

pub(crate) struct Exact {
    pub(crate) variables: Vec<String>,
    pub(crate) literals: Poly<Literal>,
    pub(crate) guesses: Guesses,
}

pub(crate) struct ExactReader<'r> {
    pub(crate) vocabulary: &'r Vocabulary<'r>,
    pub(crate) given_variables: Option<&'r [String]>,
    pub(crate) decimals: Decimals,
    pub(crate) notes: &'r mut Notes,
}

impl ExactReader<'_> {
    /// A list is coefficients, in the variable that `unnamed` chooses.
    pub(crate) fn polynomial(
        &mut self,
        node: &Node,
        unnamed: impl FnOnce() -> Option<String>,
    ) -> Result<Exact> {
        let node = node.unwrapped();
        let (cells, variable) = match &node.value {
            Value::List(cells) => (cells, None),
            Value::Coefficients(cells, variable) => (cells, variable.clone()),
            _ => return self.expression(node),
        };
        let variables = match self.given_variables {
            Some(given) if !given.is_empty() => given.to_vec(),
            _ => vec![variable.or_else(unnamed).unwrap_or_else(|| "x".into())],
        };
        let (mut coefficients, guesses) = self.numbers(cells)?;
        coefficients.reverse();
        let literals = Poly::univariate(Layout::new(variables.len(), 0), 0, &coefficients);
        Ok(Exact { variables, literals, guesses })
    }

    pub(crate) fn numbers(&self, cells: &[Node]) -> Result<(Vec<Literal>, Guesses)> {
        let scope = Scope::new(&[], self.vocabulary);
        if let Some(cell) = cells.iter().find(|cell| !scope.is_constant(cell)) {
            let error = Error::input(
                "expected one polynomial or a list of numbers, and found a list of something else",
            );
            return Err(error.help("the exact polynomial comes first, before its factors").at(cell.at));
        }
        let mut evaluator = Evaluator::new(&scope, self.decimals);
        let numbers =
            cells.iter().map(|cell| evaluator.real(cell).map(only_coefficient)).collect::<Result<_>>()?;
        Ok((numbers, evaluator.guesses))
    }

    fn expression(&mut self, node: &Node) -> Result<Exact> {
        let variables = match self.given_variables {
            Some(given) => given.to_vec(),
            None => infer_variables(node, self.vocabulary, self.notes).map_err(|error| error.at(node.at))?,
        };
        let scope = Scope::new(&variables, self.vocabulary);
        let mut evaluator = Evaluator::new(&scope, self.decimals);
        let literals = evaluator.real(node)?;
        Ok(Exact { variables, literals, guesses: evaluator.guesses })
    }
}

/// The polynomial of the first statement, and any approximations that came with it:
/// the right side of `x^2 - 1 = (x - 1.0)(x + 1.0)`, or the later rows of a table.
pub(crate) fn split_head<'s>(statement: &'s Statement) -> (&'s Node, &'s [Node]) {
    let node = statement.node.unwrapped();
    match &node.value {
        Value::Rule(sides) if evaluate::constant(&sides[1]).is_ok_and(|right| right.is_zero()) => {
            (&sides[0], &[])
        }
        Value::Rule(sides) if matches!(sides[0].value, Value::Name(_)) => (&sides[1], &[]),
        Value::Rule(sides) => (&sides[0], &sides[1..]),
        Value::List(rows)
            if rows.first().is_some_and(|row| !row.is_expression()) && statement.label.is_none() =>
        {
            (&rows[0], &rows[1..])
        }
        _ => (node, &[]),
    }
}

/// Whether a statement must be read again with `1.5b-1` as `1.5*b - 1`.
///
/// Where `e` is a variable and products go without `*`, `2e+1` has no safe reading, and is refused.
pub(crate) fn has_letter_products(vocabulary: &Vocabulary, variables: &[String]) -> Result<bool> {
    let is_variable = |letter: char| {
        let is_its_name = |name: &String| {
            name.strip_prefix(letter).is_some_and(|index| {
                index.bytes().all(|b| b.is_ascii_digit()) && (index.is_empty() || "bf".contains(letter))
            })
        };
        variables.iter().any(is_its_name)
    };
    match vocabulary
        .doubtful
        .iter()
        .find(|(letter, _)| !vocabulary.style.is_explicit() && is_variable(*letter))
    {
        None => Ok(false),
        Some(('b' | 'f', _)) => Ok(true),
        Some(&(letter, at)) => {
            Err(Error::input(format!("`{letter}` is a variable, so this may be a product or a power of ten"))
                .help(format!(
                    "write `2*{letter} + 1` for the product, or write the number without `{letter}`"
                ))
                .at(at))
        }
    }
}

impl Guesses {
    /// What a reader of the result must be told.
    pub(crate) fn notes(&self) -> impl Iterator<Item = (String, Option<Setting>)> {
        let fractions = self.fractions.first().map(|(decimal, fraction)| {
        let more = match self.fractions.len() - 1 {
            0 => String::new(),
            count => format!(", and likewise for {count} more"),
        };
        let (decimal, fraction) = (abridged(&decimal.to_string(), 30), abridged(&fraction.to_string(), 30));
        format!("guessed that {decimal} in the polynomial stands for {fraction}{more}; decimals can be taken as typed")
    });
        let kept = (self.kept > 0).then(|| {
            format!(
                "took {} long decimal(s) in the polynomial as typed: no simple fraction rounds to them",
                self.kept
            )
        });
        let others = self.noise_note().into_iter().chain(kept).map(|note| (note, None));
        fractions.map(|note| (note, Some(Setting::Exact))).into_iter().chain(others)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.fractions.is_empty() && self.noise.is_empty()
    }

    pub(crate) fn noise_note(&self) -> Option<String> {
        let largest = self.noise.iter().map(Literal::log10).reduce(f64::max)?;
        let (count, size) = (self.noise.len(), largest.ceil());
        Some(format!(
            "dropped {count} term{} below 1e{size} as rounding noise",
            if count == 1 { "" } else { "s" }
        ))
    }
}
