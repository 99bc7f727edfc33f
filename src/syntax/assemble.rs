//! From passages to a problem: parse them, find the polynomial, then sort the rest.

use super::frame::passage::{Passage, Standing};
use super::grammar::label::Role;
use super::grammar::name::IMAGINARY_UNITS;
use super::grammar::state::Allowance;
use super::grammar::statement;
use super::grammar::tree::{Node, Relator, Statement, Value};
use super::meaning::approximations::{Sorted, Sorter};
use super::meaning::decimals::Decimals;
use super::meaning::numbers;
use super::meaning::polynomial::{Exact, ExactReader, has_letter_products};
use super::meaning::scope::Scope;
use super::meaning::unit::Expected;
use super::meaning::unit::scope_of_roots;
use super::meaning::variables::infer_variables;
use super::source::Content;
use crate::error::{Error, Result, abridged};
use crate::note::{NoteKind, Notes, Setting};
use crate::poly::Polynomial;
use crate::problem::{Problem, Provenance, WrittenDecimals};

pub(super) struct Reader<'a> {
    pub(super) passages: &'a [Passage<'a>],
    pub(super) variables: Option<&'a [String]>,
    pub(super) decimals: Decimals,
    pub(super) lettered: bool,
    pub(super) allowance: Allowance<'a>,
}

/// A statement, and the index of its passage.
type Located<'a> = (usize, Statement<'a>);

fn role(statement: &Statement) -> Role {
    statement.label.map_or(Role::Unknown, |label| label.role())
}

fn has_variable(statement: &Statement) -> bool {
    statement.node.is_expression()
        && statement.vocabulary.names.iter().any(|name| !IMAGINARY_UNITS.contains(&&*name.text))
}

impl<'a> Reader<'a> {
    /// `None` if `1.5b-1` turns out to be a product, and everything must be read again.
    pub(super) fn problem(&self, mut notes: Notes) -> Result<Option<Problem>> {
        let home = self.home();
        let mut statements: Vec<Located> = Vec::with_capacity(self.passages.len());
        for (index, passage) in self
            .passages
            .iter()
            .enumerate()
            .filter(|&(index, passage)| Some(index) == home || !is_repetition(passage))
        {
            statements.extend(
                self.statements(passage, Some(index) == home)?
                    .into_iter()
                    .map(|statement| (index, statement)),
            );
        }
        statements.iter().for_each(|(_, statement)| notes.include(&statement.vocabulary.notes));
        let first = self.find_polynomial(&statements, home, &notes)?;
        let (passage, head) = (&self.passages[statements[first].0], &statements[first].1);
        let locate = |error: Error| passage.locate(error.at(head.node.at));

        let noted = notes.texts().len();
        let mut reader = self.exact(passage, head, &mut notes);
        let may_be_poor = statements.len() == 1 && passage.content == Content::Problem;
        let (node, attached) = match reader.factored(&head.node, may_be_poor) {
            Some([left, right]) => (left, std::slice::from_ref(right)),
            None if passage.content == Content::Problem && head.label.is_none() => first_row(&head.node),
            None => (&head.node, &[][..]),
        };
        let unnamed = || statements[first + 1..].iter().find_map(|(_, later)| only_name(later));
        let Exact { variables, literals, guesses } = reader.polynomial(node, unnamed).map_err(locate)?;
        for (passage, statement) in &statements {
            if has_letter_products(&statement.vocabulary, &variables)
                .map_err(|error| self.passages[*passage].locate(error))?
            {
                return Ok(None);
            }
        }
        let typed = if guesses.is_empty() {
            literals.has_decimals().then(|| literals.clone())
        } else {
            let mut repeated = Notes::default();
            let mut reader =
                ExactReader { decimals: Decimals::AsTyped, ..self.exact(passage, head, &mut repeated) };
            reader
                .polynomial(node, unnamed)
                .ok()
                .map(|exact| exact.literals)
                .filter(|typed| !typed.filtered(|_, c| !c.is_zero()).is_zero())
        };
        let mut problem = Polynomial::from_literals_within(variables.into(), literals, self.allowance.budget)
            .and_then(Problem::new)
            .map_err(locate)?;
        let is_plain = node.is_expression()
            && !head.vocabulary.is_interpreted
            && !passage.is_rewritten_before(head.end)
            && first == 0;
        let is_plain = is_plain && notes.texts().len() == noted && head.vocabulary.notes.texts().is_empty();
        let provenance = if is_plain { Provenance::Plain } else { Provenance::Interpreted };
        problem.provenance = if guesses.is_empty() { provenance } else { Provenance::Guessed };
        let before = notes.texts().len();
        guesses.tell(&mut notes);
        let (notes_on_decimals, is_declared_exact) =
            (before..notes.texts().len(), self.decimals == Decimals::AsTyped);
        problem.written = typed.map(|literals| {
            WrittenDecimals { literals, provenance, notes_on_decimals, is_declared_exact }.into()
        });
        self.compare_repetitions(&problem.polynomial, statements[first].0, &mut notes)?;
        problem.notes = notes;

        // An equation claims the constant too.
        problem.states_constant =
            !attached.is_empty() && matches!(head.node.unwrapped().value, Value::Relation(..));
        let others = self.approximations(&mut problem, &statements, first)?;
        let values = attached.iter().map(|node| (&statements[first], node));
        let values = values.chain(others);
        let mut sortings = vec![self.sort(&problem.polynomial, values.clone(), false)?];
        if sortings[0].may_have_error_bars {
            sortings.push(self.sort(&problem.polynomial, values, true)?);
        }
        numbers::add_entries(problem, sortings, self.allowance.budget)
            .map(Some)
            .map_err(|(error, passage)| self.passages[passage].locate(error))
    }

    /// The passage that should start with the polynomial.
    fn home(&self) -> Option<usize> {
        let is_marked = |passage: &Passage| {
            passage.standing == Standing::Stated && passage.content == Content::Polynomial
        };
        let is_open = |passage: &Passage| {
            passage.standing == Standing::Implied
                || passage.standing == Standing::Stated && passage.content == Content::Problem
        };
        let first = |test: &dyn Fn(&Passage) -> bool| {
            self.passages.iter().position(|passage| test(passage) && !passage.is_empty())
        };
        first(&is_marked).or_else(|| first(&is_open))
    }

    fn statements(&self, passage: &'a Passage, is_home: bool) -> Result<Vec<Statement<'a>>> {
        statement::text(&passage.text, self.lettered, is_home, self.allowance)
            .map_err(|error| passage.locate(error))
    }

    /// The first statement from `home` on, unless its label says that it is something else.
    fn find_polynomial(&self, statements: &[Located], home: Option<usize>, notes: &Notes) -> Result<usize> {
        let candidates = || {
            statements.iter().enumerate().filter(|(_, (passage, statement))| {
                let Passage { content, standing, .. } = self.passages[*passage];
                Some(*passage) >= home
                    && matches!(content, Content::Problem | Content::Polynomial)
                    && (standing != Standing::Output || role(statement) == Role::Polynomial)
            })
        };
        let first = |test: &dyn Fn(&Statement) -> bool| {
            candidates().find(|(_, (_, statement))| test(statement)).map(|found| found.0)
        };
        let found = first(&|statement| {
            matches!(role(statement), Role::Unknown | Role::Polynomial | Role::Coefficients)
        })
        .filter(|&index| {
            candidates().next().is_some_and(|first| first.0 == index)
                || role(&statements[index].1) == Role::Polynomial
        })
        .or_else(|| {
            first(&|statement| {
                has_variable(statement)
                    || matches!(
                        role(statement),
                        Role::Unknown | Role::Polynomial | Role::Coefficients | Role::Factor
                    )
            })
        });
        found.ok_or_else(|| self.no_polynomial(statements.first(), notes))
    }

    fn no_polynomial(&self, first: Option<&Located>, notes: &Notes) -> Error {
        if let Some(call) = self.passages.iter().find(|passage| passage.standing == Standing::Implied) {
            let error = Error::input(
                "there is no polynomial: the argument of this call is not defined in the text, or is computed by commands",
            );
            return call.locate(error.help("give the polynomial itself first").at(0));
        }
        let cause = match (notes.iter().find(|note| note.kind == NoteKind::Skipped), first) {
            (Some(note), _) => format!("reading {}", note.text),
            (None, Some(_)) => "the input has only roots, factors or the output of commands".into(),
            (None, None) => "the input is empty".into(),
        };
        let error = Error::input(format!("there is no polynomial: {cause}"))
            .help("give the exact polynomial first, and then its approximate factors or roots");
        first.into_iter().fold(error, |error, (passage, statement)| {
            self.passages[*passage].locate(error.at(statement.node.at))
        })
    }

    fn exact<'r>(
        &'r self,
        passage: &Passage,
        statement: &'r Statement,
        notes: &'r mut Notes,
    ) -> ExactReader<'r> {
        let (given_variables, decimals, budget) = (self.variables, self.decimals, self.allowance.budget);
        ExactReader {
            expected: Expected::Polynomial,
            vocabulary: &statement.vocabulary,
            given_variables,
            decimals,
            is_ascending: passage.is_ascending,
            budget,
            notes,
        }
    }

    fn equals(&self, polynomial: &Polynomial, passage: &Passage, statement: &Statement, node: &Node) -> bool {
        let mut notes = Notes::default();
        let mut reader = ExactReader {
            given_variables: Some(polynomial.unknowns()),
            ..self.exact(passage, statement, &mut notes)
        };
        let value = reader
            .polynomial(node, || None)
            .and_then(|exact| Polynomial::from_literals(polynomial.unknowns().into(), exact.literals));
        value.is_ok_and(|value| value == *polynomial)
    }

    /// What a session repeats must be the polynomial, or the user is told.
    fn compare_repetitions(&self, polynomial: &Polynomial, home: usize, notes: &mut Notes) -> Result<()> {
        for (_, passage) in self
            .passages
            .iter()
            .enumerate()
            .filter(|&(index, passage)| index != home && is_repetition(passage))
        {
            let statements = self.statements(passage, true);
            self.allowance.budget.poll()?;
            if statements.is_ok_and(|statements| {
                statements
                    .iter()
                    .all(|statement| self.equals(polynomial, passage, statement, &statement.node))
            }) {
                continue;
            }
            let text = abridged(&passage.text.split_whitespace().take(50).collect::<Vec<_>>().join(" "), 50);
            match (passage.standing, self.passages[home].standing) {
                (Standing::Implied, Standing::Implied) => {
                    let error = Error::input("this session solves more than one polynomial")
                        .help("keep the commands for one of them");
                    return Err(passage.locate(error.at(0)));
                }
                (Standing::Implied, _) => notes.add_once(
                    NoteKind::Skipped,
                    format!("the session solves \"{text}\", which is not the polynomial that was given"),
                ),
                _ => notes.add_once(NoteKind::Skipped, format!("skipped the output \"{text}\"")),
            }
        }
        Ok(())
    }

    /// The statements other than the polynomial and its echoes.
    fn approximations<'s>(
        &self,
        problem: &mut Problem,
        statements: &'s [Located<'a>],
        first: usize,
    ) -> Result<Vec<(&'s Located<'a>, &'s Node)>> {
        let (home, mut found) = (statements[first].0, Vec::with_capacity(statements.len()));
        for (index, located @ (passage, statement)) in
            statements.iter().enumerate().filter(|&(index, _)| index != first)
        {
            let (own, is_named) = (&self.passages[*passage], role(statement) == Role::Polynomial);
            let is_marked = own.content == Content::Polynomial && own.standing == Standing::Stated;
            let may_repeat = index < first
                || own.standing == Standing::Output
                || *passage != home && (is_named || is_marked);
            if may_repeat
                && statements.len() > 2
                && statement.node.as_product().is_none()
                && self.equals(&problem.polynomial, own, statement, &statement.node)
            {
                continue;
            }
            let is_exact = || {
                has_variable(statement)
                    && statement.node.as_product().is_none()
                    && !own.text[statement.node.at..statement.end].contains('.')
            };
            if *passage == home
                && (is_marked && statement.label.is_none()
                    || is_named
                        && statement.label.map(|label| label.text)
                            == statements[first].1.label.map(|label| label.text)
                        && is_exact())
            {
                let error = Error::input("expected one polynomial, and this starts a second");
                let help = "to continue a polynomial, end the line before with an operator; for many problems, read them as a batch";
                return Err(
                    own.locate(error.help(help).setting_of_help(Setting::Batch).at(statement.node.at))
                );
            }
            let node = match &statement.node.unwrapped().value {
                Value::Relation(Relator::Equals | Relator::Approximately, sides)
                    if sides[0].terms() > 1
                        && sides[1].as_product().is_some_and(|product| {
                            product.factors.iter().any(|(base, _)| base.terms() > 1)
                        }) =>
                {
                    if !self.equals(&problem.polynomial, own, statement, &sides[0]) {
                        return Err(own.locate(
                            Error::input("this equation factors another polynomial than the first")
                                .at(statement.node.at),
                        ));
                    }
                    problem.states_constant = true;
                    &sides[1]
                }
                _ => &statement.node,
            };
            found.push((located, node));
        }
        Ok(found)
    }

    fn sort<'s>(
        &self,
        polynomial: &Polynomial,
        values: impl Iterator<Item = (&'s Located<'a>, &'s Node)>,
        has_error_bars: bool,
    ) -> Result<Sorted<'a>>
    where
        'a: 's,
    {
        let (variables, mut sorted) = (polynomial.unknowns(), Sorted { has_error_bars, ..Sorted::default() });
        for ((index, statement), node) in values {
            let passage = &self.passages[*index];
            let variable =
                statement.label.and_then(|label| variables.iter().position(|name| name == label.text));
            let role = match (role(statement), passage.content) {
                _ if variable.is_some() => Role::Roots,
                (part @ (Role::Aside | Role::Real | Role::Imaginary | Role::Multiplicities), _) => part,
                (_, Content::Roots) => Role::Roots,
                (Role::Coefficients, _) | (_, Content::Factors) => Role::Factor,
                (role, _) => role,
            };
            let scope = match role {
                Role::Roots => scope_of_roots(variables, node, &statement.vocabulary, &mut sorted.notes),
                _ => Scope::new(variables, &statement.vocabulary),
            };
            let budget = self.allowance.budget;
            let mut sorter =
                Sorter { statement, scope, role, variable, passage: *index, budget, sorted: &mut sorted };
            sorter.statement(node, passage.part.multiplicity).map_err(|error| passage.locate(error))?;
        }
        Ok(sorted)
    }
}

fn is_repetition(passage: &Passage) -> bool {
    matches!(passage.standing, Standing::Echo | Standing::Implied)
}

/// The first row of a table is the polynomial, and the later ones are approximations.
fn first_row(node: &Node) -> (&Node, &[Node]) {
    match &node.unwrapped().value {
        Value::List(rows) if rows.first().is_some_and(|row| !row.is_expression()) => (&rows[0], &rows[1..]),
        _ => (node, &[]),
    }
}

/// The one variable that a statement uses, for a polynomial that came as bare coefficients.
fn only_name(statement: &Statement) -> Option<String> {
    if let Value::Coefficients(_, Some(name)) = &statement.node.value {
        return Some(name.clone());
    }
    let letters = || {
        statement
            .vocabulary
            .names
            .iter()
            .map(|name| name.text.to_string())
            .filter(|name| name.len() == 1)
            .collect()
    };
    let mut names = infer_variables(&[&statement.node], &statement.vocabulary, &mut Notes::default())
        .unwrap_or_else(|_| letters());
    names.retain(|name| !IMAGINARY_UNITS.contains(&&**name));
    names.pop().filter(|_| names.is_empty())
}
