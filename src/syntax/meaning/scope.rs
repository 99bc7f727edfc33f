//! What the names of a statement mean, once the variables are known.

use super::reserved::{function_error, refusal};
use crate::error::{Error, Result, abridged};
use crate::note::Setting;
use crate::poly::SizeBound;
use crate::syntax::grammar::{IMAGINARY_UNITS, Name, NameId, Node, Vocabulary, greek_letter};

/// A product of variables. The variable one past the last is the imaginary unit.
pub(crate) type Powers = Vec<(usize, u32)>;

enum Meaning {
    Variable(usize),
    /// Variables run together, as in `xy`. An exponent applies to the last one only.
    Run(Powers),
    /// The error is reported only if the name is evaluated, since the name may be a key such as `values`.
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

    /// For arithmetic on polynomials that have no names left.
    pub(crate) fn of_width(variables: usize) -> Self {
        Self { variables, ..Self::EMPTY }
    }

    pub(crate) fn new(variables: &[String], vocabulary: &Vocabulary) -> Self {
        let meanings: Vec<Meaning> = vocabulary.names.iter().map(|name| meaning(variables, name)).collect();
        let scope = Self { variables: variables.len(), is_complex: false, meanings };
        Self { is_complex: (0..scope.meanings.len()).any(|name| scope.has_unit(name as NameId)), ..scope }
    }

    /// Whether `name` is the imaginary unit, or a product that has it.
    pub(crate) fn has_unit(&self, name: NameId) -> bool {
        match &self.meanings[name as usize] {
            Meaning::Variable(index) => *index == self.variables,
            Meaning::Run(powers) => powers.iter().any(|power| power.0 == self.variables),
            Meaning::Refused(_) => false,
        }
    }

    /// The number of variables, plus one if the imaginary unit is used.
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

    pub(crate) fn is_unknown(&self, name: NameId) -> bool {
        matches!(self.meanings[name as usize], Meaning::Refused(_))
    }

    /// Whether `node` is an expression with no name but the imaginary unit.
    pub(crate) fn is_constant(&self, node: &Node) -> bool {
        let is_unit = |name: NameId| match self.meanings[name as usize] {
            Meaning::Variable(index) => index == self.variables,
            _ => false,
        };
        node.is_expression() && !node.any_name(&mut |name| !is_unit(name))
    }
}

/// The index of the variable `text`. Failing an exact match, `x_1` matches `x1`, and `alpha` matches `α`.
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
    if let Some(index) = find(variables, text).or(IMAGINARY_UNITS.contains(&text).then_some(variables.len()))
    {
        return Meaning::Variable(index);
    }
    if let Some(error) = refusal(name, text.len() < 3) {
        return Meaning::Refused(error);
    }
    let unknown = || {
        let error = Error::input(format!("`{}` is not a variable of the polynomial", abridged(text, 40)));
        let help = match variables {
            [] => "only numbers can stand here".to_string(),
            _ => format!("the variables are {}; others can be named", abridged(&variables.join(", "), 60)),
        };
        if name.has_argument || name.called_at.is_some() && text.len() > 2 {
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
        let units = ["i", "I", "j", "ⅈ"].into_iter().filter(|unit| variables.iter().all(|name| name != unit));
        let units =
            units.filter(|unit| start == 0 || ["I", "ⅈ"].contains(unit)).map(|unit| (variables.len(), unit));
        for (index, name) in variables.iter().map(String::as_str).enumerate().chain(units) {
            let Some(after) = text[start..].strip_prefix(name) else { continue };
            let digits = if has_short_exponents && index < variables.len() {
                after.bytes().take_while(u8::is_ascii_digit).count()
            } else {
                0
            };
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

pub(super) fn ambiguity(name: &Name, why: &str) -> Error {
    let error = Error::input(format!("`{}` {why}", abridged(&name.text, 40)));
    error
        .help("put `*` in every product, or name the variables")
        .setting_of_help(Setting::Variables)
        .at(name.first_at)
}
