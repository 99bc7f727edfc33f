//! Reading a quotient: one expression, a numerator and a denominator, or a system in state space.
//!
//! `operands` finds the statements that hold it, and `meaning/quotient.rs` evaluates them.

use std::borrow::Cow;

use super::frame::{Wanted, json, unframe};
use super::grammar::{IMAGINARY_UNITS, Stated, Statement, Value, text};
use super::meaning::array::{system_of, transfer};
use super::meaning::decimals::Decimals;
use super::meaning::polynomial::{Exact, Manner};
use super::meaning::quotient::{shared_field, sides};
use super::meaning::scope::Scope;
use super::meaning::unit::{Expected, note_unit, take_unit};
use super::meaning::variables::{
    check_exponent_letters, infer_variables, natural_order, note_doubtful_variables,
};
use super::operands::operands;
use super::passage::Standing;
use super::read::ReadOptions;
use super::retry::with_retries;
use super::source::{Content, Part, Source};
use super::value::defined_roots;
use crate::algebraic::NumberField;
use crate::budget::Budget;
use crate::error::{Error, Result, abridged};
use crate::note::{NoteKind, Notes, Setting};
use crate::number::Number;
use crate::poly::check_variables;
use crate::priors::DISPLAYED_DIGITS;
use crate::problem::{Derivation, Matrix, Quotient, system_entries};

impl Quotient {
    /// Reads a quotient from one text. It runs to its end: [`read`](Self::read) can be stopped.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(&[text.into()], &ReadOptions::default())
    }

    /// Reads one source as a whole quotient, or two as its numerator and its denominator.
    ///
    /// A quotient is an expression, which may be a sum of quotients and have negative powers; two lists of
    /// coefficients; or a fraction stacked as MATLAB, Octave and python-control print it.
    /// A system in state space is `ss(A, B, C, D)`, or its four matrices with those labels.
    ///
    /// # Errors
    /// If a source is malformed, ambiguous or past a limit, the denominator is zero, or on a timeout or a cancellation.
    pub fn read(sources: &[Source], options: &ReadOptions) -> Result<Self> {
        let budget = options.start()?;
        options.variables.as_deref().map_or(Ok(()), check_variables)?;
        let (mut parts, mut notes) = (Vec::new(), Notes::default());
        for source in sources {
            Source::check_size(source.name, source.text.len())?;
            match json::find(source) {
                Some(object) => json::split_quotient(object, &mut parts, &mut notes)?,
                None => parts.push(Part { content: Content::Polynomial, ..Part::whole(source) }),
            }
        }
        let mut passages = Vec::new();
        parts
            .iter()
            .try_for_each(|part| unframe(part, Wanted::Quotient, &budget, &mut notes, &mut passages))?;
        let quotient = with_retries(&defined_roots(&parts, &options.field, &budget)?, &budget, |mode| {
            let statements =
                passages.iter().filter(|own| own.standing != Standing::Echo).map(|own| text(own, true, mode));
            let statements: Vec<_> = statements.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
            let manner = Manner::new(options.variables.as_deref(), Decimals::AsTyped, mode);
            match system_of(&statements) {
                Some((blocks, variable)) => {
                    of_system(blocks, &options.variables_or(variable)?, manner, notes.clone())
                }
                None => of_operands(&operands(&statements)?, manner, notes.clone()),
            }
        })?;
        Ok(Self { is_exact: options.exact || quotient.is_exact, field: options.field.clone(), ..quotient })
    }

    /// The transfer function `C*(sI - A)^-1*B + D` of a system with one input and one output, made exactly.
    /// `options` may name its variable and its field, declare it exact, and stop the work.
    ///
    /// ```
    /// use exactify::{InexactOptions, Quotient, ReadOptions, cancel};
    ///
    /// let system = Quotient::from_state_space([[-1, 0], [0, -2]], [1, 1], [1, 0], 0, &ReadOptions::default())?;
    /// assert_eq!(cancel(&system, &InexactOptions::default())?.to_string(), "1/(s + 1)");
    /// # Ok::<(), exactify::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the sizes do not fit or are past a limit, an entry is not finite, or on a timeout or a cancellation.
    pub fn from_state_space(
        a: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Number>>>,
        b: impl IntoIterator<Item = impl Into<Number>>,
        c: impl IntoIterator<Item = impl Into<Number>>,
        d: impl Into<Number>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let (budget, (square, a)) = (options.start()?, Matrix::cells(a)?);
        let [b, c, d] =
            [Matrix::cells([b])?, Matrix::cells([c])?, Matrix::cells([[d]])?].map(|own| (Vec::new(), own.1));
        let system = Matrix::of_complex(&system_entries([(square.into(), a), b, c, d])?);
        let variables = options.variables_or("s")?;
        let sides = system
            .transfer(variables.len(), &budget)?
            .map(|side| Exact::as_typed(side, &variables, &NumberField::default()));
        let quotient = of_sides(sides, true, Notes::default(), &budget)?;
        let derivation = Some(Derivation::System(system).into());
        Ok(Self { is_exact: options.exact, field: options.field.clone(), derivation, ..quotient })
    }
}

fn of_operands(operands: &[Stated], manner: Manner, mut notes: Notes) -> Result<Quotient> {
    operands.iter().for_each(|(statement, _)| notes.include(&statement.vocabulary.notes));
    if let [(Statement { label: Some(above), .. }, _), (Statement { label: Some(below), .. }, _)] = operands
        && above.is_name()
        && above.text != below.text
        && !above.text.starts_with(['n', 'N'])
    {
        notes.assume(format!("took `{}` for the numerator, since it comes first", abridged(above.text, 30)));
    }
    let mut variables = variables(operands, manner.variables, &mut notes)?;
    operands.iter().try_for_each(|(own, _)| check_exponent_letters(own, &variables, manner.mode))?;
    // Beside another variable, `i` and `j` are the imaginary unit if conjugates make the result real.
    let real: Vec<_> =
        variables.iter().filter(|name| !IMAGINARY_UNITS.contains(&&***name)).cloned().collect();
    let has_unit = manner.variables.is_none() && (1..variables.len()).contains(&real.len());
    let sides = match has_unit.then(|| sides(operands, &real, manner)) {
        Some(Ok(sides)) if sides.iter().all(|side| side.literals.is_rational()) => {
            let note = "read the imaginary unit in conjugate factors; to use its letter as a variable, name the variables";
            notes.advise(NoteKind::Assumed, note, Setting::Variables);
            variables = real;
            sides
        }
        _ => sides(operands, &variables, manner)?,
    };
    if manner.variables.is_none() {
        let degrees =
            || sides[0].literals.map(|_| 1.0).plus(&sides[1].literals.map(|_| 1.0)).support().degrees();
        note_doubtful_variables(&variables, degrees, &mut notes);
    }
    // A result shows how the quotient was read, unless it is one expanded polynomial over another.
    let factors = operands[0].1.as_product().map_or(&[][..], |product| &product.factors);
    let is_plain = matches!((operands, factors), ([(only, _)], [(_, 1), (_, -1)]) if only.is_plain())
        && factors.iter().all(|(base, _)| base.as_sum().is_some_and(|sum| sum.products.is_empty()));
    let is_interpreted = !is_plain || !notes.texts().is_empty();
    of_sides(sides, is_interpreted, notes, manner.mode.budget)
}

fn of_system(
    blocks: [Stated; 4],
    variables: &[String],
    manner: Manner,
    mut notes: Notes,
) -> Result<Quotient> {
    blocks.iter().for_each(|(statement, _)| notes.include(&statement.vocabulary.notes));
    let field = shared_field(&blocks, variables, manner.mode.budget)?;
    let (sides, system) = transfer(blocks, variables, Manner { field: Some(&field), ..manner })?;
    let quotient = of_sides(
        sides.map(|side| Exact::as_typed(side, variables, &field)),
        true,
        notes,
        manner.mode.budget,
    )?;
    Ok(Quotient {
        derivation: (field.degree() == 1 || field.basis().is_gaussian())
            .then(|| Derivation::System(system).into()),
        ..quotient
    })
}

fn of_sides(sides: [Exact; 2], is_interpreted: bool, notes: Notes, budget: &Budget) -> Result<Quotient> {
    let (variables, is_algebraic) = (sides[1].variables.clone(), sides.iter().any(Exact::is_algebraic));
    // Beside a radical, a short decimal was not rounded.
    let is_exact = is_algebraic
        && sides
            .iter()
            .flat_map(|side| side.literals.coefficients())
            .all(|own| own.digits < DISPLAYED_DIGITS);
    let [above, below] = sides.each_ref().map(|side| side.to_decimals(budget).map(Cow::into_owned));
    let algebraic = is_algebraic.then(|| sides.map(|side| side.into_polynomial(budget)));
    let algebraic = algebraic.map(|[above, below]| Ok::<_, Error>([above?, below?])).transpose()?;
    let (variables, sides, field) = (variables.into(), [above?, below?], NumberField::default());
    Ok(Quotient { variables, sides, algebraic, field, is_exact, is_interpreted, notes, derivation: None })
}

/// The `given` variables, or else those of both sides in natural order, without the imaginary unit.
fn variables(operands: &[Stated], given: Option<&[String]>, notes: &mut Notes) -> Result<Vec<String>> {
    let mut variables = given.unwrap_or_default().to_vec();
    let uses: Vec<_> = operands.iter().map(|(statement, node)| (*node, &statement.vocabulary)).collect();
    if given.is_none() {
        for (own, node) in operands {
            variables.extend(match &node.unwrapped().value {
                Value::Coefficients(_, variable) => Vec::from_iter(variable.clone()),
                Value::List(_) => Vec::new(),
                _ => infer_variables(&[node], &own.vocabulary, notes).map_err(|error| own.refuse(error))?,
            });
        }
        variables.sort_by(|a, b| natural_order(a, b));
        variables.dedup();
        take_unit(&mut variables, &uses, Expected::Polynomial);
    }
    uses.iter().for_each(|(node, own)| note_unit(node, &Scope::new(&variables, own), own, notes));
    match operands.iter().find(|(_, node)| node.as_coefficients().is_some()) {
        Some(_) if variables.is_empty() => variables.push("x".into()),
        Some((list, _)) if variables.len() > 1 && given.is_none() => {
            let error = Error::input("a list of coefficients needs the other side to be in one variable");
            return Err(list.refuse(error.help("write it as a polynomial")));
        }
        _ => {}
    }
    check_variables(&variables).map(|()| variables)
}
