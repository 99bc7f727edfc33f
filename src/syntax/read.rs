//! From sources to a problem: clean, parse, find the polynomial, then sort the rest.

use std::borrow::Cow;

use super::frame::{clean, json};
use super::grammar::label::Role;
use super::grammar::parser::first_line;
use super::grammar::statement::Position;
use super::grammar::tree::{Node, Statement, Value};
use super::meaning::approximations::{Entry, Sorter};
use super::meaning::evaluate::Decimals;
use super::meaning::exact::{Exact, ExactReader, has_letter_products, split_head};
use super::meaning::reading;
use super::meaning::scope::{Scope, infer_variables};
use super::source::{Content, Part, Source};
use super::text::Text;
use crate::error::{Error, Result};
use crate::note::{NoteKind, Notes, Setting};
use crate::poly::{Polynomial, check_variables};
use crate::problem::Problem;

/// A shorter decimal in the polynomial is exact as typed.
const GUESSED_DIGITS: u32 = 10;

/// How to read a problem.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The names of the variables, in order. By default they are inferred, in natural order.
    pub variables: Option<Vec<String>>,
    /// Take every decimal in the polynomial as typed. By default, one of ten digits or more
    /// is replaced by a far simpler fraction that rounds to it, with a note.
    pub exact: bool,
}

impl Problem {
    /// Reads a problem from one text: the polynomial, then any approximations.
    ///
    /// # Errors
    /// If the text is malformed, ambiguous or past a limit.
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(&[text.into()], &ReadOptions::default())
    }

    /// Reads `sources` in order as one problem. The end of a source ends a statement.
    ///
    /// # Errors
    /// If a source is malformed, ambiguous or past a limit.
    pub fn read(sources: &[Source], options: &ReadOptions) -> Result<Self> {
        let mut parts = Vec::with_capacity(4);
        let mut variables = options.variables.as_deref().map(Cow::Borrowed);
        for source in sources {
            if source.text.len() > Source::MAX_BYTES {
                return Err(Error::limit(source.name, "256 MiB"));
            }
            if let Some(text) = json::find(&source.text) {
                let named = json::split(source, text, &mut parts)?;
                variables = variables.or(named.map(Cow::Owned));
            } else {
                parts.push(Part::whole(source));
            }
        }
        variables.as_deref().map_or(Ok(()), check_variables)?;
        let mut notes = Notes::default();
        let mut texts: Vec<Text> = Vec::with_capacity(parts.len());
        for part in &parts {
            let is_first = texts.iter().all(|text| text.cleaned.trim_start().is_empty());
            let position = Position { is_first, is_last: texts.len() + 1 == parts.len() };
            texts.push(Text { part, position, cleaned: clean::clean(part, is_first, &mut notes)? });
        }
        let decimals = if options.exact { Decimals::AsTyped } else { Decimals::GuessedFrom(GUESSED_DIGITS) };
        let reader = Reader { texts: &texts, variables: variables.as_deref(), decimals };
        match reader.problem(true, notes.clone())? {
            Some(problem) => Ok(problem),
            None => Ok(reader.problem(false, notes)?.expect("no letter is read as an exponent")),
        }
    }
}

struct Reader<'a> {
    texts: &'a [Text<'a>],
    variables: Option<&'a [String]>,
    decimals: Decimals,
}

/// A statement, and the index of its text.
type Located<'a> = (usize, Statement<'a>);

impl Reader<'_> {
    /// `None` if `1.5b-1` turns out to be a product, and everything must be read again.
    fn problem(&self, lettered: bool, mut notes: Notes) -> Result<Option<Problem>> {
        let mut statements: Vec<Located> = Vec::with_capacity(self.texts.len());
        for (index, text) in self.texts.iter().enumerate() {
            statements.extend(text.statements(lettered)?.into_iter().map(|statement| (index, statement)));
        }
        let (first, exact) = self.find_polynomial(&statements, &mut notes)?;
        for (text, statement) in statements.iter().filter(|(_, statement)| !statement.is_typed) {
            if has_letter_products(&statement.vocabulary, &exact.variables)
                .map_err(|e| self.texts[*text].locate(e))?
            {
                return Ok(None);
            }
        }
        let (text, head) = &statements[first];
        let locate = |error: Error| self.texts[*text].locate(error.at(head.node.at));
        let Exact { variables, literals, guesses } = exact;
        let mut problem =
            Polynomial::from_literals(variables.into(), literals).and_then(Problem::new).map_err(locate)?;

        guesses.notes().for_each(|(note, setting)| notes.advise(NoteKind::Guessed, note, setting));
        (problem.notes, problem.is_guessed) = (notes, !guesses.is_empty());

        let mut entries = Vec::with_capacity(statements.len());
        for node in split_head(head).1 {
            self.sort(&problem, &statements[first], node, Role::Unknown, &mut entries)?;
        }
        for located @ (text, statement) in self.approximations(&problem, &statements, first)? {
            let role = match self.texts[*text].part.content {
                Content::Roots => Role::Roots,
                Content::Factors => Role::Factor,
                _ => statement.label.map_or(Role::Unknown, |label| label.role()),
            };
            self.sort(&problem, located, &statement.node, role, &mut entries)?;
        }
        reading::add_entries(problem, &entries)
            .map(Some)
            .map_err(|(error, text)| self.texts[text].locate(error))
    }

    /// The first statement, or in a transcript the first typed line that defines a polynomial.
    fn find_polynomial(&self, statements: &[Located], notes: &mut Notes) -> Result<(usize, Exact)> {
        let is_marked = |(text, _): &Located| self.texts[*text].part.content == Content::Polynomial;
        let start = statements.iter().position(is_marked).unwrap_or(0);
        for (index, (text, statement)) in statements.iter().enumerate().skip(start) {
            let unnamed = || statements[index + 1..].iter().find_map(|(_, later)| only_name(later));
            let exact = self.exact(statement, notes).polynomial(split_head(statement).0, unnamed);
            if !statement.is_typed {
                return Ok((index, exact.map_err(|error| self.texts[*text].locate(error))?));
            }
            if let Some(exact) = exact.ok().filter(|exact| exact.literals.len() > 1) {
                return Ok((index, exact));
            }
        }
        let error = Error::input("there is no polynomial: the input is empty");
        Err(error.help("give the exact polynomial first, and then its approximate factors or roots"))
    }

    fn exact<'r>(&'r self, statement: &'r Statement, notes: &'r mut Notes) -> ExactReader<'r> {
        ExactReader {
            vocabulary: &statement.vocabulary,
            given_variables: self.variables,
            decimals: self.decimals,
            notes,
        }
    }

    /// The statements other than the polynomial, its echoes, and the commands of a transcript.
    fn approximations<'s, 'a>(
        &self,
        problem: &Problem,
        statements: &'s [Located<'a>],
        first: usize,
    ) -> Result<Vec<&'s Located<'a>>> {
        let others =
            || statements.iter().enumerate().filter(move |(index, _)| *index != first).map(|(_, each)| each);
        let printed = || others().filter(|(_, statement)| !statement.is_typed);
        let is_marked = |text: usize| self.texts[text].part.content == Content::Polynomial;
        let is_second = |(text, statement): &&Located| {
            *text == statements[first].0 && is_marked(*text) && statement.label.is_none()
        };
        if let Some((text, second)) = printed().find(is_second) {
            let error = Error::input("expected one polynomial, and this starts a second");
            let help = "to continue a polynomial, end the line before with an operator; for many problems, read them as a batch";
            return Err(
                self.texts[*text].locate(error.help(help).setting_of_help(Setting::Batch).at(second.node.at))
            );
        }
        let mut is_transcript = vec![false; self.texts.len()];
        statements.iter().for_each(|(text, statement)| is_transcript[*text] |= statement.is_typed);
        let is_echo = |(text, statement): &&Located| {
            let is_called_polynomial =
                is_marked(*text) || statement.label.is_some_and(|label| label.role() == Role::Polynomial);
            let may_repeat = is_transcript[*text] || *text != statements[first].0 && is_called_polynomial;
            may_repeat && statement.node.as_product().is_none() && self.equals_polynomial(problem, statement)
        };
        let mut found: Vec<_> = printed().collect();
        if found.len() > 1 {
            found.retain(|each| !is_echo(each));
        }
        if found.is_empty() {
            let has_decimals = |(text, statement): &&Located| {
                let line = first_line(&self.texts[*text].cleaned[statement.node.at..]);
                line.contains('.') && statement.vocabulary.names.iter().all(|name| name.called_at.is_none())
            };
            found.extend(others().filter(has_decimals));
        }
        Ok(found)
    }

    fn equals_polynomial(&self, problem: &Problem, statement: &Statement) -> bool {
        let (variables, mut notes) = (&problem.polynomial.variables, Notes::default());
        let mut reader =
            ExactReader { given_variables: Some(variables), ..self.exact(statement, &mut notes) };
        let value = reader.polynomial(&statement.node, || None);
        value
            .and_then(|exact| Polynomial::from_literals(variables.clone(), exact.literals))
            .is_ok_and(|value| value == problem.polynomial)
    }

    fn sort<'a>(
        &self,
        problem: &Problem,
        (text, statement): &Located<'a>,
        node: &Node,
        role: Role,
        entries: &mut Vec<Entry<'a>>,
    ) -> Result<()> {
        let variables = &problem.polynomial.variables;
        let variable = statement.label.and_then(|label| variables.iter().position(|name| name == label.text));
        let role = if variable.is_some() { Role::Roots } else { role };
        let mut sorter = Sorter {
            statement,
            scope: Scope::new(variables, &statement.vocabulary),
            role,
            text: *text,
            entries,
        };
        let text_of = &self.texts[*text];
        sorter.sort(node, variable, text_of.part.multiplicity).map_err(|error| text_of.locate(error))
    }
}

/// The one variable that a statement uses, for a polynomial that came as bare coefficients.
fn only_name(statement: &Statement) -> Option<String> {
    if let Value::Coefficients(_, Some(name)) = &statement.node.value {
        return Some(name.clone());
    }
    let mut names = infer_variables(&statement.node, &statement.vocabulary, &mut Notes::default())
        .unwrap_or_else(|_| {
            statement
                .vocabulary
                .names
                .iter()
                .map(|name| name.text.to_string())
                .filter(|name| name.len() == 1)
                .collect()
        });
    names.retain(|name| !["i", "I", "j", "im", "m"].contains(&name.as_str()));
    names.pop().filter(|_| names.is_empty() && !statement.is_typed)
}
