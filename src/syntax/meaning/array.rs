//! Nested lists as an array of numbers, a square matrix, or the matrices of a linear system.

use super::decimals::Decimals;
use super::polynomial::{Exact, ExactReader, Manner};
use crate::error::{Error, Result};
use crate::note::Notes;
use crate::number::{Literal, WideFloat};
use crate::poly::{FieldPoly, PowerBasis};
use crate::priors::{DISPLAYED_DIGITS, DISPLAYED_FRACTION};
use crate::problem::{Matrix, system_entries};
use crate::syntax::grammar::{Node, Product, Relator, Stated, Statement, Value};

/// The number in `x == 0.5` or `{x -> 0.5}`, or else `node` itself.
pub(crate) fn named_value(node: &Node) -> &Node {
    let Value::Relation(relator, sides) = &node.unwrapped().value else { return node };
    let is_named = *relator != Relator::Occurs && sides[0].as_name().is_some();
    if is_named && !sides[1].has_name() { &sides[1] } else { node }
}

/// The shape of nested lists, and their entries row by row.
pub(crate) fn entries(node: &Node) -> Result<(Vec<usize>, Vec<&Node>)> {
    let (mut shape, mut level) = (Vec::new(), vec![node]);
    while let Some(length) = level.first().and_then(|first| Some(first.as_list()?.len())) {
        if let Some(row) = level.iter().find(|row| row.as_list().map(<[_]>::len) != Some(length)) {
            let error = Error::input("the rows of this matrix differ in length");
            let help = match node.has_name() {
                true => "entries must be numbers; put commas between them",
                false => "copy all of it, or give each row on its own",
            };
            return Err(error.help(help).at(row.at));
        }
        shape.push(length);
        level = level.into_iter().filter_map(Node::as_list).flatten().collect();
    }
    Ok((shape, level.into_iter().map(named_value).collect()))
}

/// SymPy's LaTeX has brackets of its own around a matrix, which look like one more dimension.
pub(crate) fn without_outer_bracket(shape: &[usize]) -> &[usize] {
    if let [1, _, _] = shape { &shape[1..] } else { shape }
}

/// For a multiple of a list, as in `-[1 2; 3 4]/2`: the list of the multiples.
fn distributed(node: &Node) -> Option<Node> {
    fn each(node: &Node, change: &impl Fn(&Node) -> Node) -> Node {
        let items = node.as_list().map(|items| items.iter().map(|item| each(item, change)).collect());
        items.map_or_else(|| change(node), |items| Node::list(node.at, items))
    }
    let product = node.as_product()?;
    let (lists, scalars): (Vec<_>, Vec<_>) =
        product.factors.iter().partition(|own| own.0.as_list().is_some());
    let [(list, 1)] = lists[..] else { return None };
    Some(each(list, &|entry| {
        let factors = scalars.iter().copied().cloned().chain([(entry.clone(), 1)]).collect();
        Product { factors, ..*product }.into_node(entry.at)
    }))
}

/// The entries of a matrix of this `order`, if `node` is one.
pub(crate) fn square_entries(node: &Node, order: usize) -> Option<Vec<&Node>> {
    entries(node).ok().filter(|(shape, _)| *shape == [order; 2] && order > 1).map(|(_, cells)| cells)
}

impl ExactReader<'_> {
    /// `det(xI - A)` in the variable that `name` chooses, and A itself with its algebraic numbers rounded.
    pub(crate) fn characteristic(
        &mut self,
        node: &Node,
        name: impl FnOnce() -> Option<String>,
    ) -> Result<(Exact, Matrix)> {
        let multiple = distributed(named_value(node));
        let (shape, cells) = entries(multiple.as_ref().unwrap_or(named_value(node)))?;
        let (order, budget) = (Matrix::order_of(without_outer_bracket(&shape))?, self.manner.mode.budget);
        let variables = self.manner.variables_or(name);
        let mut listed = self.numbers(&cells, variables.clone(), None)?;
        if let Some(place) =
            padded_place(&listed.literals).filter(|_| self.manner.decimals != Decimals::AsTyped)
        {
            self.manner.decimals = Decimals::GuessedFrom(1);
            let guessed = self.numbers(&cells, variables, None)?;
            if are_plain_fractions(&guessed, place) {
                listed = guessed;
            }
        }
        let matrix = |listed: &FieldPoly<Literal>| {
            Matrix::new(&listed.basis, &Matrix::coordinates(listed, order * order))
        };
        let rounded = matrix(listed.to_decimals(budget)?.as_ref());
        let literals = matrix(&listed.literals).characteristic(listed.variables.len(), budget)?;
        Ok((Exact { literals, ..listed }, rounded))
    }
}

/// The place at which all decimals end, if some are padded with zeros to reach it. Only a program does that.
fn padded_place(entries: &FieldPoly<Literal>) -> Option<i32> {
    let mut decimals = entries.coefficients().filter(|entry| entry.digits > 0);
    let place = decimals.clone().next()?.exponent;
    let is_padded = decimals.clone().any(ends_in_zero);
    (place <= -(DISPLAYED_DIGITS as i32) && is_padded && decimals.all(|entry| entry.exponent == place))
        .then_some(place)
}

fn ends_in_zero(decimal: &Literal) -> bool {
    decimal.mantissa.residue(10) == 0
}

/// Whether each decimal that ends at `place` is padded, or has given way to a fraction that is too simple for luck.
fn are_plain_fractions(entries: &Exact, place: i32) -> bool {
    let chance = |denominator| WideFloat::from(denominator).pow(2).magnitude() * 10f64.powi(place);
    entries.literals.coefficients().all(|entry| entry.digits == 0 || ends_in_zero(entry))
        && entries
            .guesses
            .fractions
            .iter()
            .all(|(_, fraction)| chance(&fraction.denominator) <= DISPLAYED_FRACTION)
}

/// The A, B, C and D of `ss(A, B, C, D)` or of four statements with those labels, and the variable.
pub(crate) fn system_of<'s>(statements: &'s [Statement]) -> Option<([Stated<'s>; 4], &'s str)> {
    if let [own] = statements
        && let Value::System(blocks, variable) = &own.node.unwrapped().value
    {
        return Some((blocks.each_ref().map(|block| (own, block)), variable));
    }
    let named = |name: &str| {
        let own = statements
            .iter()
            .find(|own| own.label.is_some_and(|label| label.text.eq_ignore_ascii_case(name)))?;
        Some((own, &own.node))
    };
    (statements.len() == 4).then_some(([named("A")?, named("B")?, named("C")?, named("D")?], "s"))
}

/// The numerator and the denominator of a system, in the first of `variables`, and `[A B; C D]` itself.
/// `manner` has a field that holds all four matrices.
pub(crate) fn transfer(
    blocks: [Stated; 4],
    variables: &[String],
    manner: Manner,
) -> Result<([FieldPoly<Literal>; 2], Matrix)> {
    let mut basis = PowerBasis::RATIONAL;
    let [a, b, c, d] = blocks.map(|(own, node)| {
        let (shape, cells) = entries(named_value(node)).map_err(|error| own.refuse(error))?;
        let listed = manner.reader(own, &mut Notes::default()).numbers(&cells, variables.to_vec(), None);
        let listed = listed.map_err(|error| own.refuse(error))?.literals;
        basis = basis.larger(&listed.basis).clone();
        Ok::<_, Error>((shape, Matrix::coordinates(&listed, cells.len())))
    });
    let entries = system_entries([a?, b?, c?, d?]).map_err(|error| blocks[0].0.refuse(error))?;
    let system = Matrix::new(&basis, &entries);
    Ok((system.transfer(variables.len(), manner.mode.budget)?, system))
}
