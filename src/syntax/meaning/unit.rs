//! Whether `I`, `i` or `j` is a variable of the polynomial, or the imaginary unit.

use super::scope::Scope;
use crate::note::{NoteKind, Notes, Setting};
use crate::syntax::grammar::{IMAGINARY_UNITS, Name, NameId, Node, ONLY_UNITS, Product, Value, Vocabulary};

/// What the text is expected to be, which decides whether `i`, `j` and `I` can be the imaginary unit.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Expected {
    /// With rational coefficients, so that every letter is a variable.
    RationalPolynomial,
    /// A polynomial needs a variable, so in `2j + 1` that is `j`.
    Polynomial,
    /// A value may be a number, so `2j + 1` is complex.
    Value,
}

/// Takes the imaginary unit out of the `variables` that were inferred from `uses`.
///
/// No letter that is raised to a power is the unit. `I` otherwise is. So is `i` or `j` if it follows a number
/// directly, as in `2j`, and the other of the two does not occur.
pub(crate) fn take_unit(variables: &mut Vec<String>, uses: &[(&Node, &Vocabulary)], expected: Expected) {
    variables.retain(|name| !ONLY_UNITS.contains(&name.as_str()));
    let has = |letter: &str| variables.iter().any(|name| name == letter);
    if expected == Expected::RationalPolynomial || !IMAGINARY_UNITS.iter().any(|letter| has(letter)) {
        return;
    }
    // A name is the letter, or a product of letters that has it.
    let holds =
        |name: &Name, letter: &str| name.text == letter || name.text.contains(letter) && !has(&name.text);
    let is_powered = |letter: &str| {
        let ends_in = |name: &Name| holds(name, letter) && name.text.ends_with(letter);
        uses.iter()
            .any(|(node, vocabulary)| has_power(node, &|name| ends_in(&vocabulary.names[name as usize])))
    };
    let is_suffix = |letter: &str, other: &str| {
        let mut names =
            uses.iter().flat_map(|(_, vocabulary)| &vocabulary.names).filter(|name| holds(name, letter));
        let is_apart =
            !has(other) && (variables.len() > 1 + usize::from(has("I")) || expected == Expected::Value);
        is_apart
            && names.clone().all(|name| name.text.starts_with(letter))
            && names.any(|name| name.is_suffix)
    };
    let units = [("I", true), ("i", is_suffix("i", "j")), ("j", is_suffix("j", "i"))];
    let units =
        units.map(|(letter, may_be)| (may_be && has(letter) && !is_powered(letter)).then_some(letter));
    variables.retain(|name| !units.contains(&Some(name)));
}

/// A root has no variable, so in `1.41j` the letter is the unit even if the polynomial is in `j`.
pub(super) fn scope_of_roots(
    variables: &[String],
    roots: &Node,
    vocabulary: &Vocabulary,
    notes: &mut Notes,
) -> Scope {
    fn has_relation(node: &Node) -> bool {
        match &node.unwrapped().value {
            Value::List(items) => items.iter().any(has_relation),
            value => matches!(value, Value::Relation(..)),
        }
    }
    let is_unit = |name: &Name| name.text == "I" || name.is_suffix && name.text.len() == 1;
    let mut variables = variables.to_vec();
    for variable in &mut variables {
        let is_this = |name: &Name| is_unit(name) && name.text == *variable;
        if vocabulary.names.iter().any(is_this)
            && roots.any_name(&mut |id| is_this(&vocabulary.names[id as usize]))
            && !has_relation(roots)
        {
            notes.assume(format!("read `{variable}` in the roots as the imaginary unit"));
            // No name matches this, and the other variables keep their indices.
            *variable = "?".into();
        }
    }
    Scope::new(&variables, vocabulary)
}

/// Whether a wanted name is raised to a power, or stands twice in one product.
fn has_power(node: &Node, is_wanted: &dyn Fn(NameId) -> bool) -> bool {
    match &node.unwrapped().value {
        Value::Sum(sum) => {
            let is_raised = |(base, exponent): &(Node, i64)| {
                exponent.abs() != 1 && base.unwrapped().as_name().is_some_and(is_wanted)
            };
            let is_repeated = |product: &Product| {
                product.factors.iter().filter(|(base, _)| base.as_name().is_some_and(is_wanted)).count() > 1
            };
            let degree = |powers: &[(NameId, u32)]| {
                powers.iter().filter(|power| is_wanted(power.0)).map(|power| u64::from(power.1)).sum::<u64>()
            };
            sum.plain_terms().any(|(_, powers)| degree(powers) > 1)
                || sum.products.iter().any(is_repeated)
                || sum.factors().any(|factor| is_raised(factor) || has_power(&factor.0, is_wanted))
        }
        Value::Relation(_, sides) => sides.iter().any(|side| has_power(side, is_wanted)),
        _ => false,
    }
}

/// Notes which spelling of the imaginary unit `node` has, if any.
pub(crate) fn note_unit(node: &Node, scope: &Scope, vocabulary: &Vocabulary, notes: &mut Notes) {
    let mut spelling = None;
    let mut find = |name: NameId| {
        let text = vocabulary.text(name);
        spelling = IMAGINARY_UNITS.iter().find(|unit| scope.has_unit(name) && text.contains(**unit));
        spelling.is_some()
    };
    if !scope.basis.is_gaussian() || !node.any_name(&mut find) {
        return;
    }
    let (note, setting) = match spelling {
        Some(letter) if !ONLY_UNITS.contains(letter) && node.is_expression() && scope.variables > 0 => (
            format!("read `{letter}` as the imaginary unit; to use it as a variable, name the variables"),
            Some(Setting::Variables),
        ),
        // `Complex(0, 1)` and `sqrt(-1)` are stored as `%i`.
        None | Some(&"%i") => ("the polynomial is written with the imaginary unit".into(), None),
        Some(letter) => (format!("read `{letter}` as the imaginary unit"), None),
    };
    // By way of `include`, so that a list notes its unit once.
    let mut own = Notes::default();
    own.advise(NoteKind::Assumed, note, setting);
    notes.include(&own);
}
