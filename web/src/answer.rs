//! One question from the page, solved once and written in every form.

use std::collections::BTreeMap;

use clap::FromArgMatches;
use exactify::{Content, Error, Format, Problem, Report, Source, Style};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::calls::Calls;
use crate::request::arguments::{Cli, Command, Common};
use crate::request::job::{Job, Operation};
use crate::{digits, form};

/// What errors call the text in the page's box.
const INPUT: &str = "input";

#[derive(Deserialize)]
pub(crate) struct Question {
    command: String,
    options: BTreeMap<String, String>,
    input: String,
    /// The significant digits to which decimals are rounded first.
    keep: Option<usize>,
    explain: bool,
    /// Whether to stop before solving, with the rounded input and the calls.
    #[serde(default)]
    preview: bool,
}

#[derive(Default, Serialize)]
pub(crate) struct Reply {
    /// The input after rounding.
    input: String,
    /// The most significant digits of any decimal before it.
    digits: usize,
    /// Notes on options that change nothing.
    idle: String,
    calls: Option<Calls>,
    answer: Option<Answer>,
    refusal: Option<Refusal>,
}

#[derive(Serialize)]
struct Answer {
    /// Equal for answers that say the same, whatever the order of their factors. `None` if nothing was found.
    gist: Option<String>,
    remarks: String,
    text: String,
    latex: String,
    json: String,
    html: String,
}

#[derive(Serialize)]
pub(crate) struct Refusal {
    message: String,
    /// The option that is at fault.
    option: Option<String>,
    /// The line and the column in the input.
    place: Option<(usize, usize)>,
}

impl Refusal {
    pub(crate) fn new(message: String, option: Option<&str>) -> Self {
        Self { message, option: option.map(Into::into), place: None }
    }

    fn of(error: &Error, style: Style) -> Self {
        Self { message: error.remarks_in(style), option: None, place: error.line_and_column() }
    }
}

pub(crate) fn reply(question: &Question) -> Reply {
    let mut reply =
        Reply { input: question.input.clone(), digits: digits::most(&question.input), ..Reply::default() };
    match solve(question, &mut reply) {
        Ok(answer) => reply.answer = answer,
        Err(refusal) => reply.refusal = Some(refusal),
    }
    reply
}

/// Puts the rounded input and the calls in `reply` on the way.
fn solve(question: &Question, reply: &mut Reply) -> Result<Option<Answer>, Refusal> {
    let words = form::words(&question.command, &question.options)?;
    let matches =
        form::parsed(words.iter().map(String::as_str).chain(question.explain.then_some("--explain")))?;
    let command = Cli::from_arg_matches(&matches)?.command;
    reply.idle = command.idle_options();
    let (work, common) = Work::of(&command).map_err(|error| Refusal::new(error.remarks(), Some("over")))?;
    if let Some(keep) = question.keep {
        reply.input = work.rounded(&question.input, keep);
    }
    let (input, style) = (&reply.input, common.style());
    let values = matches!(work, Work::Rationalize(_) | Work::Identify(_)).then(|| values(input));
    let texts = values.as_ref().map(|values| Vec::from_iter(values.iter().map(|value| value.1)));
    reply.calls = Some(Calls::new(&words, &matches, input, texts.as_deref()));
    if question.preview {
        return Ok(None);
    }
    if values.as_ref().is_some_and(Vec::is_empty) {
        return Err(Refusal::new("error: there is no value: the input is empty".into(), None));
    }
    let sources = values.iter().flatten().map(|&(line, text)| Source::new(INPUT, text).from_line(line));
    let answer = match &work {
        Work::Problem(job, content) => {
            let start = Instant::now();
            let time_left = || common.timeout.map(|timeout| timeout.saturating_sub(start.elapsed()));
            let solved = job.solve(&[Source::new(INPUT, input).holding(*content)], time_left, |_| {});
            solved.map(|own| Answer::new(&*own.result, gist(&*own.result, &job.operation), style))
        }
        Work::Rationalize(options) => {
            Answer::of_values(sources.map(|own| exactify::rationalize(own, options)), style)
        }
        Work::Identify(options) => {
            Answer::of_values(sources.map(|own| exactify::identify(own, options)), style)
        }
    };
    answer.map(Some).map_err(|error| Refusal::of(&error, style))
}

enum Work {
    Problem(Job, Content),
    Rationalize(exactify::RationalizeOptions),
    Identify(exactify::IdentifyOptions),
}

impl Work {
    /// Fails only on the text of a field.
    fn of(command: &Command) -> Result<(Self, &Common), Error> {
        let polynomial = |job| Self::Problem(job, Content::Polynomial);
        Ok(match command {
            Command::Recover(own) => (Self::Problem(Job::recover(own)?, Content::Problem), &own.common),
            Command::Check(own) => (Self::Problem(Job::check(own)?, Content::Problem), &own.common),
            Command::Factor(own) => (polynomial(Job::factor(own)?), &own.common),
            Command::Cancel(own) => (polynomial(Job::of_quotient(own, Operation::Cancel)?), &own.common),
            Command::Apart(own) => (polynomial(Job::of_quotient(own, Operation::Apart)?), &own.common),
            Command::Rationalize(own) => (Self::Rationalize(own.options()), &own.common),
            Command::Identify(own) => (Self::Identify(own.options()), &own.common),
            _ => unreachable!("the form has no other command"),
        })
    }

    /// An exact polynomial keeps its decimals, if there are approximations to round.
    fn rounded(&self, input: &str, keep: usize) -> String {
        let Self::Problem(Job { reading, operation: Operation::Recover(_) | Operation::Check(_) }, _) = self
        else {
            return digits::rounded(input, keep, &|_| true);
        };
        let polynomial =
            |text: &str| Problem::read(&[text.into()], reading).ok().map(|own| own.polynomial().to_string());
        let typed = polynomial(input);
        digits::rounded(input, keep, &|text| typed.is_some() && polynomial(text) == typed)
    }
}

/// The values in a text, each with its first line. They are cut as the command cuts its standard input.
fn values(mut text: &str) -> Vec<(usize, &str)> {
    let (mut values, mut line) = (Vec::new(), 1);
    while let Some(length @ 1..) = Source::value_length(text.as_bytes(), true) {
        let (value, rest) = text.split_at(length);
        if !Source::from(value).is_blank() {
            values.push((line, value.trim_end_matches('\n')));
        }
        (text, line) = (rest, line + value.matches('\n').count());
    }
    values
}

fn gist(result: &dyn exactify::Answer, operation: &Operation) -> Option<String> {
    // The answer of a check is its verdict. Its figures change with every digit.
    if let Operation::Check(_) = operation {
        return Some(result.is_positive().to_string());
    }
    let sorted = |product: exactify::Product| {
        let mut powers =
            Vec::from_iter(product.powers.iter().map(|own| (own.polynomial.to_string(), own.exponent)));
        powers.sort();
        format!("{} {powers:?}", product.constant)
    };
    result.is_positive().then(|| result.to_product().map_or_else(|| result.report(Style::default()), sorted))
}

impl Answer {
    fn new(result: &(impl Report + ?Sized), gist: Option<String>, style: Style) -> Self {
        let [text, latex, json, html] =
            [Format::Text, Format::Latex, Format::Json, Format::Html].map(|format| {
                let mut own = style;
                own.format = format;
                result.report(own)
            });
        Self { gist, remarks: result.remarks_in(style), text, latex, json, html }
    }

    fn of_values<R: exactify::Answer>(
        results: impl Iterator<Item = Result<R, Error>>,
        style: Style,
    ) -> Result<Self, Error>
    where
        [R]: Report,
    {
        let results: Vec<R> = results.collect::<Result<_, _>>()?;
        let gist = results.iter().all(R::is_positive).then(|| results[..].report(Style::default()));
        Ok(Self::new(&results[..], gist, style))
    }
}
