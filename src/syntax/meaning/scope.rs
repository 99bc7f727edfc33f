//! What names mean: which variables a polynomial has, and whether `xy` is one or two of them.

use std::cmp::Ordering;

use crate::error::{Error, Result, abridged};
use crate::note::{NoteKind, Notes, Setting};
use crate::poly::{SizeBound, check_variables};
use crate::syntax::grammar::token::greek_letter;
use crate::syntax::grammar::tree::{Name, NameId, Node, Vocabulary};

const IMAGINARY: &[&str] = &["i", "I", "j", "im", "%i"];
const FUNCTIONS: &[&str] = &[
    "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "asin", "acos", "atan", "arcsin",
    "arccos", "arctan", "exp", "log", "ln", "log2", "log10", "sqrt", "cbrt", "abs", "root", "roots",
    "RootOf", "CRootOf", "floor", "ceil", "mod",
];
const CONSTANTS: &[&str] = &["pi", "Pi", "π", "%pi", "%e"];

/// A product of variables. The variable one past the last is the imaginary unit.
pub(crate) type Powers = Vec<(usize, u32)>;

enum Meaning {
    Variable(usize),
    /// Names run together. An exponent applies to the last one only.
    Run(Powers),
    /// Reported only if the name is used, for it may be a key such as `values`.
    Refused(Error),
}

/// The meanings of one statement's names.
pub(crate) struct Scope {
    pub(crate) variables: usize,
    pub(crate) is_complex: bool,
    meanings: Vec<Meaning>,
}

impl Scope {
    pub(crate) const EMPTY: Self = Self { variables: 0, is_complex: false, meanings: Vec::new() };

    pub(crate) fn new(variables: &[String], vocabulary: &Vocabulary) -> Self {
        let meanings: Vec<Meaning> = vocabulary.names.iter().map(|name| meaning(variables, name)).collect();
        let is_complex = meanings.iter().any(|meaning| match meaning {
            Meaning::Variable(index) => *index == variables.len(),
            Meaning::Run(powers) => powers.iter().any(|power| power.0 == variables.len()),
            Meaning::Refused(_) => false,
        });
        Self { variables: variables.len(), is_complex, meanings }
    }

    /// The variables, and the imaginary unit if it is used.
    pub(crate) fn width(&self) -> usize {
        self.variables + usize::from(self.is_complex)
    }

    /// Appends the powers of variables that powers of names stand for.
    #[inline]
    pub(crate) fn expand(&self, names: &[(NameId, u32)], powers: &mut Powers) -> Result<()> {
        for &(name, exponent) in names {
            match &self.meanings[name as usize] {
                Meaning::Variable(index) => powers.push((*index, exponent)),
                Meaning::Run(run) => {
                    powers.extend(run);
                    let last = &mut powers.last_mut().expect("a run is not empty").1;
                    *last = last.checked_mul(exponent).ok_or_else(SizeBound::exponent_error)?;
                }
                Meaning::Refused(error) => return Err(error.clone()),
            }
        }
        Ok(())
    }

    /// The variable that `name` is, if it is exactly one.
    pub(crate) fn variable(&self, name: NameId) -> Option<usize> {
        match self.meanings[name as usize] {
            Meaning::Variable(index) if index < self.variables => Some(index),
            _ => None,
        }
    }

    pub(crate) fn is_constant(&self, node: &Node) -> bool {
        let is_unit = |name: NameId| match self.meanings[name as usize] {
            Meaning::Variable(index) => index == self.variables,
            _ => false,
        };
        node.is_expression() && !node.any_name(&mut |name| !is_unit(name))
    }
}

/// `x_1` is `x1`, and `alpha` is `α`, when only one of them is a variable.
fn find(variables: &[String], text: &str) -> Option<usize> {
    let spelling = |name: &str| {
        let (stem, index) = name.split_at(name.find(|c: char| !c.is_alphabetic()).unwrap_or(name.len()));
        greek_letter(stem).map_or_else(|| stem.to_string(), String::from) + &index.replace('_', "")
    };
    variables.iter().position(|name| name == text).or_else(|| {
        let wanted = spelling(text);
        variables.iter().position(|name| spelling(name) == wanted)
    })
}

fn meaning(variables: &[String], name: &Name) -> Meaning {
    let text = &*name.text;
    if let Some(index) = find(variables, text).or(IMAGINARY.contains(&text).then_some(variables.len())) {
        return Meaning::Variable(index);
    }
    if let Some(error) = refusal(name) {
        return Meaning::Refused(error);
    }
    let unknown = || {
        let error = Error::input(format!("`{}` is not a variable of the polynomial", abridged(text, 40)));
        let help = match variables {
            [] => "only numbers can stand here".to_string(),
            _ => format!("the variables are {}; others can be named", abridged(&variables.join(", "), 60)),
        };
        if name.called_at.is_some() && text.len() > 2 {
            function_error(name)
        } else {
            error.help(help).setting_of_help(Setting::Variables).at(name.first_at)
        }
    };
    match splits(variables, text) {
        [Some(powers), None] => Meaning::Run(powers),
        [None, _] => Meaning::Refused(unknown()),
        _ => Meaning::Refused(ambiguity(name, "can be split into the variables in more than one way")),
    }
}

/// Up to two ways to read `text` as variables run together. Digits after a variable are
/// Singular's short form of its exponent, as in `x2y`, unless some variable has digits.
fn splits(variables: &[String], text: &str) -> [Option<Powers>; 2] {
    let has_short_exponents = variables.iter().all(|name| name.chars().count() == 1);
    let mut ways: Vec<Vec<Powers>> = vec![Vec::new(); text.len() + 1];
    ways[0].push(Vec::new());
    for start in (0..ways.len() - 1).filter(|&start| text.is_char_boundary(start)) {
        let prefixes = std::mem::take(&mut ways[start]);
        let units = ["i", "I", "j"].into_iter().filter(|unit| variables.iter().all(|name| name != unit));
        let units = units.filter(|_| start == 0 && text.len() <= 2).map(|unit| (variables.len(), unit));
        for (index, name) in variables.iter().map(String::as_str).enumerate().chain(units) {
            let Some(after) = text[start..].strip_prefix(name) else { continue };
            let digits =
                if has_short_exponents { after.bytes().take_while(u8::is_ascii_digit).count() } else { 0 };
            let exponent =
                if digits == 0 { Some(1) } else { after[..digits].parse().ok().filter(|&e| e > 1) };
            if let Some(exponent) = exponent {
                let found = &mut ways[start + name.len() + digits];
                found.extend(prefixes.iter().map(|prefix| [&prefix[..], &[(index, exponent)]].concat()));
                found.truncate(2);
            }
        }
    }
    let mut complete = ways.pop().unwrap_or_default().into_iter();
    [complete.next(), complete.next()]
}

fn function_error(name: &Name) -> Error {
    Error::input(format!("`{}` is a function, and has no place in a polynomial", abridged(&name.text, 40)))
        .help("write its value as a decimal; for a product, put `*` before the bracket")
        .at(name.called_at.unwrap_or(name.first_at))
}

fn refusal(name: &Name) -> Option<Error> {
    let text = &*name.text;
    if text.len() == 1 {
        return None;
    }
    // `sinx`, but not `cost`.
    let is_applied = |function: &str| {
        text.len() > 3 && text.strip_prefix(function).is_some_and(|rest| ["x", "y", "z"].contains(&rest))
    };
    let is_function = |function: &&str| function.eq_ignore_ascii_case(text) || is_applied(function);
    if FUNCTIONS.iter().any(is_function) {
        return Some(function_error(name));
    }
    (CONSTANTS.contains(&text) || text.starts_with('%')).then(|| {
        let error = Error::input(format!("`{}` is not a rational number", abridged(text, 40)));
        error
            .help("in an approximation, write it as a decimal; to use it as a variable, name it")
            .setting_of_help(Setting::Variables)
            .at(name.first_at)
    })
}

fn ambiguity(name: &Name, why: &str) -> Error {
    let error = Error::input(format!("`{}` {why}", abridged(&name.text, 40)));
    error
        .help("put `*` in every product, or name the variables")
        .setting_of_help(Setting::Variables)
        .at(name.first_at)
}

/// The single letters of a name, each with the index that follows it: `x1y` has `x1` and `y`.
fn letters(text: &str) -> Vec<&str> {
    let stem = text.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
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

/// The variables of `node` in natural order, when nothing else names them.
pub(crate) fn infer_variables(
    node: &Node,
    vocabulary: &Vocabulary,
    notes: &mut Notes,
) -> Result<Vec<String>> {
    let mut is_used = vec![false; vocabulary.names.len()];
    node.any_name(&mut |name| {
        is_used[name as usize] = true;
        false
    });
    let names = || vocabulary.names.iter().zip(&is_used).filter(|(_, used)| **used).map(|(name, _)| name);
    let style = vocabulary.style;
    let mut variables: Vec<&str> = Vec::new();
    let stands_alone: rustc_hash::FxHashSet<&str> =
        names().filter(|_| !style.is_explicit()).map(|name| &*name.text).collect();
    for name in names() {
        if let Some(error) = refusal(name) {
            return Err(error);
        }
        let text = &*name.text;
        if text.len() == 1 {
            variables.push(text);
            continue;
        }
        let pieces = letters(text);
        let are_all_known = pieces.iter().all(|piece| stands_alone.contains(piece));
        if name.called_at.is_some()
            && pieces.len() > 1
            && !are_all_known
            && (pieces.len() > 2 || style.has_star)
        {
            return Err(function_error(name));
        }
        let is_word = pieces.len() > 3
            && (1..pieces.len().min(60)).any(|index| pieces[..index].contains(&pieces[index]));
        if pieces.len() == 1
            || style.is_explicit()
            || style.has_dot && !style.has_implicit_product && !are_all_known
        {
            variables.push(text);
        } else if !are_all_known
            && (style.has_star || is_word)
            && !(style.has_star
                && pieces.len() == 2
                && pieces.iter().any(|piece| stands_alone.contains(piece)))
        {
            return Err(ambiguity(name, "may be one variable or a product of several"));
        } else {
            if pieces.len() > 2 && !are_all_known && !pieces.is_sorted() && notes.texts().len() < 3 {
                notes.advise(
                    NoteKind::Assumed,
                    format!(
                        "read `{}` as a product of single letters; it can be made one name",
                        abridged(text, 40)
                    ),
                    Setting::Variables,
                );
            }
            variables.extend(pieces);
        }
    }
    variables.sort_unstable_by(|a, b| natural_order(a, b));
    variables.dedup();
    if !style.has_star
        && let Some(name) = names().find(|name| has_short_exponent(&name.text, &variables))
    {
        return Err(ambiguity(name, "may be a name, or Singular's short form of a power"));
    }
    check_variables(&variables)?;
    Ok(variables.into_iter().map(String::from).collect())
}

/// `x2` beside `x`, with no `x1` to show that variables are numbered.
fn has_short_exponent(text: &str, variables: &[&str]) -> bool {
    text.len() > 1
        && letters(text).into_iter().any(|piece| {
            let stem = piece.trim_end_matches(|c: char| c.is_ascii_digit());
            let has = |index: &str| variables.iter().any(|name| name.strip_prefix(stem) == Some(index));
            stem != piece && has("") && !has("0") && !has("1")
        })
}

/// `x2` before `x10`.
fn natural_order(a: &str, b: &str) -> Ordering {
    fn key(name: &str) -> (&str, usize, &str) {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (stem, name.len() - stem.len(), name)
    }
    key(a).cmp(&key(b))
}
