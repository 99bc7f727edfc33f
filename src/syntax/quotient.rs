//! Reading a quotient: one expression, or a numerator and a denominator.

use super::frame::{Wanted, json, unframe};
use super::grammar::{IMAGINARY_UNITS, Node, Relator, Role, Stated, Statement, Value, text};
use super::meaning::array::{system_of, transfer};
use super::meaning::decimals::{Decimals, Guesses};
use super::meaning::polynomial::{Exact, Manner};
use super::meaning::quotient::{QuotientReader, zero_denominator};
use super::meaning::scope::Scope;
use super::meaning::unit::{Expected, note_unit, take_unit};
use super::meaning::variables::{
    check_exponent_letters, infer_variables, natural_order, note_doubtful_variables,
};
use super::passage::Standing;
use super::read::ReadOptions;
use super::retry::with_retries;
use super::source::{Content, Part, Source};
use super::value::defined_roots;
use crate::algebraic::NumberField;
use crate::budget::Budget;
use crate::error::{Error, Result, abridged};
use crate::note::{NoteKind, Notes, Setting};
use crate::number::{Int, Literal, Number};
use crate::poly::{FieldPoly, Layout, Poly, check_variables};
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
                None => assemble(&operands(&statements)?, manner, notes.clone()),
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
            .map(|side| exact(side, &variables, &NumberField::default()));
        let (quotient, derivation) =
            (of_sides(sides, true, Notes::default(), &budget)?, Some(Derivation::System(system).into()));
        Ok(Self { is_exact: options.exact, field: options.field.clone(), derivation, ..quotient })
    }
}

fn is_list(node: &Node) -> bool {
    matches!(node.unwrapped().value, Value::List(_) | Value::Coefficients(..))
}

/// The name and the number in `num = 1`, which on its own would be an equation.
fn assignment<'s>(statement: &'s Statement) -> Option<(&'s str, &'s Node)> {
    let Value::Relation(Relator::Equals, sides) = &statement.node.value else { return None };
    let Value::Name(name) = sides[0].value else { return None };
    (!sides[1].has_name()).then(|| (statement.vocabulary.text(name), &sides[1]))
}

/// The quotient, or its numerator and then its denominator.
fn operands<'s>(statements: &'s [Statement]) -> Result<Vec<Stated<'s>>> {
    let help =
        "write `(numerator)/(denominator)`, or two lists of coefficients, or label them `num =` and `den =`";
    let more = || Error::input("expected one quotient, and found more").help(help);
    let label = |own: &Statement| {
        let name = || assignment(own).filter(|_| statements.len() > 1).map(|(name, _)| name.to_lowercase());
        own.label.map(|own| own.text.to_lowercase()).or_else(name).unwrap_or_default()
    };
    let is_below = |own: &Statement| label(own) == "d" || label(own).starts_with("den");
    let are_roots = |own: &Statement| own.role() == Role::Roots || own.passage.content == Content::Roots;
    if let Some(own) = statements.iter().find(|own| are_roots(own) || label(own) == "poles") {
        let error = Error::input("these are zeros or poles, not coefficients");
        return Err(own.refuse(error.help("write the quotient as a product of factors over another")));
    }
    match statements {
        [] => Err(Error::input("there is no quotient").help(help)),
        [only] => match &only.node.value {
            Value::Relation(Relator::Over, sides) => Ok(sides.iter().map(|side| (only, side)).collect()),
            // SciPy's `(b, a)`, perhaps with a time step.
            Value::List(items)
                if only.is_tuple(&only.node)
                    && items
                        .iter()
                        .map(is_list)
                        .eq([true, true, false].into_iter().take(items.len().max(2))) =>
            {
                Ok(items[..2].iter().map(|side| (only, side)).collect())
            }
            _ if !is_list(&only.node) => Ok(vec![(only, &only.node)]),
            _ => Err(only.refuse(Error::input("this is one list, and a quotient has two").help(help))),
        },
        [first, second] => {
            let [above, below] = if is_below(first) { [second, first] } else { [first, second] };
            let is_apart = !std::ptr::eq(above.passage.part, below.passage.part)
                || above.passage.standing == Standing::Side && !std::ptr::eq(above.passage, below.passage);
            let is_pair = is_apart || is_list(&above.node) || is_list(&below.node) || is_below(below);
            is_pair
                .then(|| {
                    [above, below].map(|own| (own, assignment(own).map_or(&own.node, |own| own.1))).into()
                })
                .ok_or_else(|| below.refuse(more()))
        }
        [_, _, third, ..] => Err(third.refuse(more())),
    }
}

fn assemble(operands: &[Stated], manner: Manner, mut notes: Notes) -> Result<Quotient> {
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
    // The result need not echo one expanded polynomial over another.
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
    let quotient =
        of_sides(sides.map(|side| exact(side, variables, &field)), true, notes, manner.mode.budget)?;
    Ok(Quotient {
        derivation: (field.degree() == 1 || field.basis().is_gaussian())
            .then(|| Derivation::System(system).into()),
        ..quotient
    })
}

fn of_sides(sides: [Exact; 2], is_interpreted: bool, notes: Notes, budget: &Budget) -> Result<Quotient> {
    let (variables, is_algebraic) = (sides[1].variables.clone(), sides.iter().any(Exact::is_algebraic));
    let is_exact = is_algebraic
        && sides
            .iter()
            .flat_map(|side| side.literals.coefficients())
            .all(|own| own.digits < DISPLAYED_DIGITS);
    let [above, below] = sides.each_ref().map(|side| side.to_decimals(budget));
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
    match operands.iter().find(|(_, node)| is_list(node)) {
        Some(_) if variables.is_empty() => variables.push("x".into()),
        Some((list, _)) if variables.len() > 1 && given.is_none() => {
            let error = Error::input("a list of coefficients needs the other side to be in one variable");
            return Err(list.refuse(error.help("write it as a polynomial")));
        }
        _ => {}
    }
    check_variables(&variables).map(|()| variables)
}

/// The least field that holds the numbers of all `operands`.
fn shared_field(operands: &[Stated], variables: &[String], budget: &Budget) -> Result<NumberField> {
    let mut field = NumberField::default();
    let scope =
        |&(own, node): &Stated| Scope::new(if is_list(node) { &[] } else { variables }, &own.vocabulary);
    for operand in operands.iter().filter(|_| operands.iter().any(|own| !scope(own).numbers.is_empty())) {
        let mut own = scope(operand);
        own.list_unit();
        field = field.adjoining(&own.numbers, budget).map_err(|error| operand.0.refuse(error))?.0;
    }
    Ok(field)
}

fn exact(side: FieldPoly<Literal>, variables: &[String], field: &NumberField) -> Exact {
    Exact {
        variables: variables.to_vec(),
        literals: side.narrowed(),
        field: field.clone(),
        guesses: Guesses::default(),
    }
}

/// The one quotient, or the first operand divided by the second, as a numerator and a denominator.
fn sides(operands: &[Stated], variables: &[String], manner: Manner) -> Result<[Exact; 2]> {
    let (budget, field) = (manner.mode.budget, shared_field(operands, variables, manner.mode.budget)?);
    let manner = Manner { field: Some(&field), ..manner };
    let value =
        |&(own, node): &Stated| value(own, node, variables, manner).map_err(|error| own.refuse(error));
    let exact = |side| exact(side, variables, &field);
    let [above, below] = value(&operands[0])?;
    let Some(second) = operands.get(1) else { return Ok([above, below].map(exact)) };
    let [divisor, cleared] = value(second)?;
    if divisor.coefficients().all(Literal::is_zero) {
        return Err(second.0.refuse(zero_denominator().at(second.1.at)));
    }
    // Negative powers on both sides are cleared together.
    let basis =
        [&below, &divisor, &cleared].into_iter().fold(&above.basis, |basis, own| basis.larger(&own.basis));
    let layout =
        Layout::new(variables.len() + 1, below.degree().max(cleared.degree()) + basis.degree() as u64);
    let [below, cleared] = [&below, &cleared].map(|side| side.with_generator().into_layout(layout));
    let (shared, scope) = (below.shared_monomial(&cleared), Scope::of_width(layout.variables()));
    let reader = QuotientReader::new(&scope, budget);
    let times = |a: &FieldPoly<Literal>, b: Poly<Literal>| {
        FieldPoly::of_literals(
            reader.multiplied(vec![(a.with_generator(), 1), (b.over(&shared), 1)])?,
            basis,
            budget,
        )
    };
    Ok([times(&above, cleared)?, times(&divisor, below)?].map(exact))
}

/// The numerator and the denominator of one operand.
fn value(own: &Statement, node: &Node, names: &[String], manner: Manner) -> Result<[FieldPoly<Literal>; 2]> {
    if let Some(at) = own.vocabulary.after_divisor {
        let error = Error::input("this may multiply the denominator or the whole quotient");
        return Err(error.help("put brackets round the denominator, or `*` before this").at(at));
    }
    if own.passage.part.text.contains('÷') && own.passage.part.text.contains('/') {
        let error = Error::input("`÷` beside `/` may divide by a whole quotient or by its numerator");
        return Err(error.help("write `(a/b)/(c/d)`"));
    }
    if let Value::List(cells) | Value::Coefficients(cells, _) = &node.unwrapped().value {
        cells.first().ok_or_else(|| Error::input("this list has no coefficient"))?;
        let manner = Manner { variables: Some(names), ..manner };
        let list = manner.reader(own, &mut Notes::default()).polynomial(node, || None)?.literals;
        let one = Poly::constant(Layout::new(names.len(), 0), Int::ONE.into());
        return Ok([list, one.into()]);
    }
    let (budget, rationals) = (manner.mode.budget, NumberField::default());
    let (scope, _) = Scope::new(names, &own.vocabulary).exact(manner.field.unwrap_or(&rationals), budget)?;
    let sides = QuotientReader::new(&scope, budget).sides(node)?;
    let is_zero = sides[1].coefficients().all(Literal::is_zero);
    if is_zero { Err(zero_denominator()) } else { Ok(sides) }
}
