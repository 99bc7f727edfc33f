//! Goes through the commands of a session in order, and finds what each one does.

use super::bindings::{Bindings, Typed};
use super::command::{Action, Dialect, action, is_modular, is_setup, starts_block};
use super::prompt::Exchange;
use crate::error::{Error, Result};
use crate::note::Notes;
use crate::syntax::frame::line::{Framing, Line, LineOrigin, Wanted};
use crate::syntax::frame::passage::Passage;
use crate::syntax::frame::{body, table};
use crate::syntax::grammar::label::unlabelled;
use crate::syntax::grammar::parse::split_outside_brackets;
use crate::syntax::text::offset_in;

/// Substitution can double a value with every line. So all values together may take only this many
/// times the bytes of the text, and some to spare.
const GROWTH: usize = 8;
const SPARE_BYTES: usize = 100_000;

/// One statement that was typed.
pub(super) struct TypedStep<'a> {
    pub(super) typed: String,
    pub(super) origin: LineOrigin,
    pub(super) target: Option<String>,
    /// The expression, with earlier values in place of their names.
    pub(super) value: String,
    pub(super) action: Action,
    /// The steps that those values came from.
    pub(super) needs: Vec<usize>,
    pub(super) output: Vec<Line<'a>>,
    /// Whether `value` was read from the output.
    pub(super) is_printed: bool,
    /// Whether it followed a prompt, so that the lines after it are a program's.
    pub(super) is_prompted: bool,
}

pub(super) fn replay<'a>(
    exchanges: Vec<Exchange<'a>>,
    framing: &Framing<'a, '_>,
) -> Result<Vec<TypedStep<'a>>> {
    let dialect = dialect(&exchanges);
    let (mut steps, mut bindings) =
        (Vec::new(), Bindings::new(dialect, SPARE_BYTES + GROWTH * framing.part.text.len()));
    for Exchange { command, mut output, prompt } in exchanges {
        if is_modular(&command.text) {
            return Err(framing.refuse(
                Error::input("this session computes over a finite field, not the rationals"),
                &command,
            ));
        }
        let (mut statements, mut is_in_block) = (statements(&command.text), false);
        // Output may follow a prompt alone.
        statements.extend((statements.is_empty() && !output.is_empty()).then_some(&command.text[..0]));
        for (index, text) in statements.iter().enumerate() {
            framing.budget.poll()?;
            is_in_block |= starts_block(text);
            let typed = Typed::new(text, is_in_block, dialect);
            let (value, needs) = bindings.substituted(typed.expression);
            let action =
                action_of(typed, &value, dialect).map_err(|error| framing.refuse(error, &command))?;
            let output = if index + 1 == statements.len() { std::mem::take(&mut output) } else { Vec::new() };
            let is_opaque = matches!(action, Action::Compute { .. } | Action::Value(None));
            let printed =
                (is_opaque && !output.is_empty()).then(|| printed_value(&output, framing)).flatten();
            let (is_printed, value) = (printed.is_some(), printed.unwrap_or(value));
            match action {
                Action::Setup => bindings.forget(text),
                _ => bindings.update(typed, steps.len(), &value),
            }
            let column = offset_in(&command.text, typed.expression) as u32;
            let (origin, target) = (LineOrigin { column, ..command.origin }, typed.target.map(Into::into));
            steps.push(TypedStep {
                typed: text.to_string(),
                origin,
                target,
                value,
                action,
                needs,
                output,
                is_printed,
                is_prompted: !prompt.is_empty(),
            });
        }
    }
    Ok(steps)
}

fn action_of(typed: Typed, value: &str, dialect: Dialect) -> Result<Action> {
    if typed.is_in_block {
        Ok(Action::Compute { makes_polynomial: false })
    } else if is_setup(typed.text) {
        Ok(Action::Setup)
    } else {
        action(value, dialect)
    }
}

fn dialect(exchanges: &[Exchange]) -> Dialect {
    let lines =
        || exchanges.iter().flat_map(|exchange| [&exchange.command].into_iter().chain(&exchange.output));
    let mentions = |words: &[&str]| lines().any(|line| words.iter().any(|word| line.text.contains(word)));
    let has_prompt = |part: &str| exchanges.iter().any(|exchange| exchange.prompt.contains(part));
    let is_maple =
        exchanges.iter().any(|exchange| exchange.prompt == ">" && exchange.command.text.contains(":="));
    Dialect {
        is_julia: has_prompt("julia") || mentions(&["-element ", "using Polynomial"]),
        has_numpy: mentions(&["numpy.polynomial", "array("]),
        has_mpmath: mentions(&["mpmath", "mpf(", "mpc("]),
        has_equations: is_maple || has_prompt("(%i"),
        is_lazy: is_maple || has_prompt(":="),
        shows_parts: mentions(&["Im(", "Im[", "imag"]),
    }
}

/// The statements of a command, split at `;`, at Maxima's `$`, and at a comma between assignments.
fn statements(command: &str) -> Vec<&str> {
    let is_assignment = |text: &str| Typed::new(text, false, Dialect::default()).target.is_some();
    let (mut found, mut start, mut rest) = (Vec::new(), 0, command);
    while !rest.is_empty() {
        let (_, after) = split_outside_brackets(rest, ";$,");
        let end = command.len() - after.len();
        rest = after.get(1..).unwrap_or_default();
        if after.is_empty()
            || after.starts_with([';', '$'])
            || after.starts_with(',')
                && is_assignment(rest.trim_start())
                && is_assignment(command[start..end].trim())
        {
            found.push(&command[start..end]);
            start = command.len() - rest.len();
        }
    }
    found.push(&command[start..]);
    // Maple ends a silent statement with a colon.
    found
        .into_iter()
        .map(|statement| statement.trim().trim_end_matches(':'))
        .filter(|statement| !statement.is_empty())
        .collect()
}

/// The passage of an output that may be anything at all, so that its notes and errors are dropped.
pub(super) fn passage_without_notes<'a>(
    output: Vec<Line<'a>>,
    framing: &Framing<'a, '_>,
) -> Option<Passage<'a>> {
    body::passage(
        output,
        &mut Framing::new(framing.part, Wanted::Approximations, framing.budget, &mut Notes::default()),
    )
    .ok()
}

/// The one value in `output`.
fn printed_value<'a>(output: &[Line<'a>], framing: &Framing<'a, '_>) -> Option<String> {
    let text = passage_without_notes(output.to_vec(), framing)?.text;
    let value = unlabelled(text.trim_start()).trim().replace('\n', " ");
    Some(if table::is_row(&value) { format!("[{value}]") } else { value })
}
