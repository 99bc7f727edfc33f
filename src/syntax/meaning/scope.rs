//! What the names of a statement mean, once the variables are known.

use super::reserved::{function_error, refusal};
use crate::algebraic::NumberField;
use crate::budget::Budget;
use crate::error::{Error, Result, abridged};
use crate::note::Setting;
use crate::number::Expression;
use crate::poly::{Element, PowerBasis, SizeBound};
use crate::syntax::grammar::{IMAGINARY_UNITS, Name, NameId, Node, Vocabulary, greek_letter};

/// A product, as indices with exponents. The variables of a scope come first, then the θ of its basis, then its `numbers`.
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
    /// The basis of the coefficients. Unless the scope is made exact, θ is the imaginary unit.
    pub(crate) basis: PowerBasis,
    /// The radicals and the defined numbers that occur.
    pub(crate) numbers: Vec<Expression>,
    /// In an exact scope, the value of each of them. Otherwise they are taken in decimals.
    pub(crate) values: Option<Vec<Element>>,
    meanings: Vec<Meaning>,
}

impl Meaning {
    fn indices(&mut self) -> impl Iterator<Item = &mut usize> {
        let (one, run) = match self {
            Self::Variable(index) => (Some(index), &mut [][..]),
            Self::Run(powers) => (None, &mut powers[..]),
            Self::Refused(_) => (None, &mut [][..]),
        };
        one.into_iter().chain(run.iter_mut().map(|power| &mut power.0))
    }
}

impl Scope {
    /// For arithmetic on polynomials that have no names left.
    pub(super) const fn of_width(variables: usize) -> Self {
        Self {
            variables,
            basis: PowerBasis::RATIONAL,
            numbers: Vec::new(),
            values: None,
            meanings: Vec::new(),
        }
    }

    pub(crate) fn new(variables: &[String], vocabulary: &Vocabulary) -> Self {
        let mut scope = Self::of_width(variables.len());
        for name in &vocabulary.names {
            let own = meaning(variables, name, vocabulary, &mut scope.numbers);
            scope.meanings.push(own);
        }
        if !scope.numbers.is_empty() || (0..scope.meanings.len()).any(|name| scope.has_unit(name as NameId)) {
            scope.basis = PowerBasis::GAUSSIAN;
        }
        scope
    }

    /// Makes the imaginary unit one of the `numbers`, if it occurs.
    pub(super) fn list_unit(&mut self) {
        let (unit, place) = (self.variables, self.variables + 1 + self.numbers.len());
        let uses = self.meanings.iter_mut().flat_map(Meaning::indices).filter(|index| **index == unit);
        if uses.map(|index| *index = place).count() > 0 {
            self.numbers.push(Expression::unit());
        }
    }

    /// The scope in which each number has its exact value, and their field, which holds `given`.
    /// If the only number is the imaginary unit, a given Q stays Q.
    pub(super) fn exact(mut self, given: &NumberField, budget: &Budget) -> Result<(Self, NumberField)> {
        if self.numbers.is_empty() && given.degree() == 1 {
            return Ok((self, given.clone()));
        }
        self.list_unit();
        let (field, values) = given.adjoining(&self.numbers, budget)?;
        Ok((Self { basis: field.basis().clone(), values: Some(values), ..self }, field))
    }

    /// Whether `name` is the imaginary unit, or a product that has it.
    pub(super) fn has_unit(&self, name: NameId) -> bool {
        match &self.meanings[name as usize] {
            Meaning::Variable(index) => *index == self.variables,
            Meaning::Run(powers) => powers.iter().any(|power| power.0 == self.variables),
            Meaning::Refused(_) => false,
        }
    }

    /// The number of variables, plus one for θ if there is one.
    pub(super) fn width(&self) -> usize {
        self.variables + usize::from(self.basis.degree() > 1)
    }

    /// Appends the powers of variables that powers of names stand for.
    #[inline]
    pub(super) fn expand(&self, names: &[(NameId, u32)], powers: &mut Powers) -> Result<()> {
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
    pub(super) fn variable(&self, name: NameId) -> Option<usize> {
        match self.meanings[name as usize] {
            Meaning::Variable(index) if index < self.variables => Some(index),
            _ => None,
        }
    }

    pub(super) fn is_unknown(&self, name: NameId) -> bool {
        matches!(self.meanings[name as usize], Meaning::Refused(_))
    }

    /// Whether `node` is an expression whose names are all numbers.
    pub(super) fn is_constant(&self, node: &Node) -> bool {
        let is_number = |name: NameId| matches!(self.meanings[name as usize], Meaning::Variable(index) if index >= self.variables);
        node.is_expression() && !node.any_name(&mut |name| !is_number(name))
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

/// Adds to `numbers` those that `name` stands for.
fn meaning(
    variables: &[String],
    name: &Name,
    vocabulary: &Vocabulary,
    numbers: &mut Vec<Expression>,
) -> Meaning {
    let text = &*name.text;
    let mut place = |number: Expression| {
        numbers.push(number);
        variables.len() + numbers.len()
    };
    if let Some(number) = &name.number {
        let is_taken =
            |own: &&String| *own == text || text.starts_with('√') && text.contains(&**own) && own.len() == 1;
        return match variables.iter().find(is_taken) {
            Some(own) => Meaning::Refused(
                Error::input(format!("`{own}` is a variable, and here it stands for a number"))
                    .at(name.first_at),
            ),
            None => Meaning::Variable(place(number.clone())),
        };
    }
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
    let defined = vocabulary.defined.iter().flat_map(|root| root.name.clone());
    match splits(&Vec::from_iter(variables.iter().cloned().chain(defined)), text) {
        [Some(mut powers), None] => {
            for (index, _) in powers.iter_mut().filter(|power| power.0 >= variables.len()) {
                let root = vocabulary.defined.get(*index - variables.len());
                *index = root.map_or(variables.len(), |root| place(Expression::Root(root.clone())));
            }
            Meaning::Run(powers)
        }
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
    for start in (0..text.len()).filter(|&start| text.is_char_boundary(start)) {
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
