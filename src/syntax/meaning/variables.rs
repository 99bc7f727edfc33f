//! Which variables a polynomial has when nothing names them: whether `xy` is one or two.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::reserved::{function_error, refusal};
use super::scope::ambiguity;
use crate::error::{Error, Result, abridged};
use crate::note::{NoteKind, Notes, Setting};
use crate::poly::check_variables;
use crate::syntax::grammar::{
    Mode, Name, Node, ONLY_UNITS, ProductStyle, Statement, Vocabulary, greek_letter,
};
use crate::syntax::text::{has_repeat, is_digit, letter_runs, split_digits};

/// Units and differentials. Their letters are in order, like those of a product, and yet they are seldom one.
const UNITS: &[&str] = &["cm", "mm", "km", "ms", "ft", "Hz", "dx", "dy", "dt"];
/// A run of more letters than this is more likely a word than a product.
const USUAL_PRODUCT_LETTERS: usize = 3;
/// The search for a repeated letter is quadratic, and any run of this many ASCII letters has one.
const COMPARED_LETTERS: usize = 60;

/// The single letters of a name, each with the index that follows it: `x1y` has `x1` and `y`.
fn letters(text: &str) -> Vec<&str> {
    let stem = letter_runs(text).next().unwrap_or_default();
    if greek_letter(stem).is_some() && !text[stem.len()..].contains(char::is_alphabetic) {
        return vec![text];
    }
    let starts_piece = |(at, c): &(usize, char)| c.is_alphabetic() && !text[..*at].ends_with('_');
    let starts: Vec<usize> =
        text.char_indices().filter(starts_piece).map(|(at, _)| at).chain([text.len()]).collect();
    let has_worded_index = text
        .split_once('_')
        .is_some_and(|(_, index)| index.starts_with(char::is_alphabetic) && !index.contains('_'));
    if has_worded_index {
        vec![text]
    } else {
        starts.windows(2).map(|ends| &text[ends[0]..ends[1]]).collect()
    }
}

/// The variables of `nodes` in natural order, when nothing else names them.
pub(crate) fn infer_variables(
    nodes: &[&Node],
    vocabulary: &Vocabulary,
    notes: &mut Notes,
) -> Result<Vec<String>> {
    let mut is_used = vec![false; vocabulary.names.len()];
    for node in nodes {
        node.any_name(&mut |name| {
            is_used[name as usize] = true;
            false
        });
    }
    let names = || vocabulary.names.iter().zip(&is_used).filter(|(_, used)| **used).map(|(name, _)| name);
    let style = vocabulary.style;
    let mut variables: Vec<&str> = Vec::new();
    let stands_alone: FxHashSet<&str> =
        names().filter(|_| !style.is_explicit()).map(|name| &*name.text).collect();
    for name in names() {
        let text = &*name.text;
        if ONLY_UNITS.contains(&text) || name.number.is_some() {
            continue;
        }
        if let Some(error) = refusal(name, style.is_explicit()) {
            return Err(error);
        }
        // `x(2x)` is a product, but `T(x)` is a function.
        if name.has_argument && !text.chars().all(|letter| "xyz".contains(letter)) {
            return Err(function_error(name));
        }
        if text.len() == 1 || name.is_single {
            variables.push(text);
            continue;
        }
        match split_product(name, style, &stands_alone, notes)? {
            Some(pieces) => variables.extend(pieces),
            None => variables.push(text),
        }
    }
    variables.retain(|name| vocabulary.defined.iter().all(|root| root.name.as_deref() != Some(name)));
    variables.sort_by(|a, b| natural_order(a, b));
    variables.dedup();
    if !style.has_star
        && let Some(name) =
            names().find(|name| name.number.is_none() && has_short_exponent(&name.text, &variables))
    {
        return Err(ambiguity(name, "may be a name, or Singular's short form of a power"));
    }
    check_variables(&variables)?;
    Ok(variables.into_iter().map(String::from).collect())
}

/// The letters of `name` if it is their product, or `None` if it is one variable.
///
/// The `style` of the other products decides. `stands_alone` has the names that occur on their own.
fn split_product<'n>(
    name: &'n Name,
    style: ProductStyle,
    stands_alone: &FxHashSet<&str>,
    notes: &mut Notes,
) -> Result<Option<Vec<&'n str>>> {
    let (text, pieces) = (&*name.text, letters(&name.text));
    let is_known = |piece: &&str| stands_alone.contains(piece);
    let are_all_known = pieces.iter().all(is_known);
    if name.called_at.is_some() && pieces.len() > 1 && !are_all_known && (pieces.len() > 2 || style.has_star)
    {
        return Err(function_error(name));
    }
    if pieces.len() == 1
        || style.is_explicit()
        || style.has_dot && !style.has_implicit_product && !are_all_known
    {
        return Ok(None);
    }
    if are_all_known {
        return Ok(Some(pieces));
    }
    let is_long = pieces.len() > USUAL_PRODUCT_LETTERS;
    // A product would have a power in place of a repeated letter.
    let is_word = is_long && has_repeat(&pieces[..pieces.len().min(COMPARED_LETTERS)]);
    let is_known_pair = style.has_star && pieces.len() == 2 && pieces.iter().any(is_known);
    if (style.has_star || is_word) && !is_known_pair {
        return Err(ambiguity(name, "may be one variable or a product of several"));
    }
    if (!pieces.is_sorted() || is_long || UNITS.contains(&text)) && notes.texts().len() < 3 {
        let note =
            format!("read `{}` as a product of single letters; it can be made one name", abridged(text, 40));
        notes.advise(NoteKind::Assumed, note, Setting::Variables);
    }
    Ok(Some(pieces))
}

/// Whether `text` may be Singular's short form of a power: `x2` beside `x`, with no `x0` or `x1` to show that
/// variables are numbered.
fn has_short_exponent(text: &str, variables: &[&str]) -> bool {
    text.len() > 1
        && letters(text).into_iter().any(|piece| {
            let (stem, _) = split_digits(piece);
            let has = |index: &str| variables.iter().any(|name| name.strip_prefix(stem) == Some(index));
            stem != piece && has("") && !has("0") && !has("1")
        })
}

/// Notes variables whose names often mean something else. `degrees` gives the polynomial's degree in each.
pub(crate) fn note_doubtful_variables(
    variables: &[String],
    degrees: impl FnOnce() -> Vec<u32>,
    notes: &mut Notes,
) {
    let has = |name: &str| variables.iter().any(|each| each == name);
    let degrees = std::cell::LazyCell::new(degrees);
    let is_odd_one_out = variables.len() > 1 && !(has("i") && has("j") || has("I") && has("J"));
    let doubts = variables.iter().enumerate().filter_map(|(index, name)| {
        let (stem, number) = split_digits(name);
        let is_numbered = || has(&format!("{stem}0")) || has(&format!("{stem}1"));
        match &**name {
            "i" | "I" | "j" | "J" if degrees[index] == 1 || is_odd_one_out => Some(format!(
                "read `{name}` as a variable; for the imaginary unit write `sqrt(-1)`, or name the variables"
            )),
            "e" | "E" if degrees[index] == 1 && !has("d") => Some(format!(
                "read `{name}` as a variable, not as Euler's number or an exponent; variables can be named"
            )),
            "f" if degrees[index] == 1 && !has("e") && !has("g") => {
                Some("read `f` as a variable, not as the mark of a float; variables can be named".into())
            }
            _ if stem.len() == 1 && !number.is_empty() && !is_numbered() => Some(format!(
                "read `{name}` as one variable, not as the power {stem}^{number}; variables can be named"
            )),
            _ if name.starts_with(|c| ('а'..='џ').contains(&c))
                && variables.iter().any(|other| other.is_ascii()) =>
            {
                Some(format!("read the Cyrillic `{name}` as a variable of its own; variables can be named"))
            }
            _ => None,
        }
    });
    doubts.take(2).for_each(|doubt| notes.advise(NoteKind::Assumed, doubt, Setting::Variables));
}

/// Alphabetical order, with `x2` before `x10`.
pub(crate) fn natural_order(a: &str, b: &str) -> Ordering {
    fn key(name: &str) -> (&str, usize, &str) {
        let (stem, digits) = split_digits(name);
        (stem, digits.len(), name)
    }
    key(a).cmp(&key(b))
}

/// Fails if the statement must be read again with `1.5b-1` as `1.5*b - 1`.
///
/// Where `e` is a variable and products go without `*`, `2e+1` has no safe reading, and is refused.
pub(crate) fn check_exponent_letters(statement: &Statement, variables: &[String], mode: Mode) -> Result<()> {
    let is_variable = |letter: char| {
        let mut indices = variables.iter().filter_map(|name| name.strip_prefix(letter));
        indices.any(|index| index.is_empty() || letter != 'e' && index.chars().all(is_digit))
    };
    let Vocabulary { exponent_letters, style, .. } = &statement.vocabulary;
    let Some(&(letter, at)) =
        exponent_letters.iter().find(|each| !style.is_explicit() && is_variable(each.0))
    else {
        return Ok(());
    };
    mode.lettered.set("eE".contains(letter));
    let error = Error::input(format!("`{letter}` is a variable, so this may be a product or a power of ten"))
        .help(format!("write `2*{letter} + 1` for the product, or write the number without `{letter}`"));
    Err(statement.refuse(error.at(at)))
}
