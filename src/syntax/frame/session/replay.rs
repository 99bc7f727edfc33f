//! Goes through the commands of a session in order, and finds what each one does.

use std::mem::replace;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::bindings::{Action, Bindings, Typed};
use super::command::{Dialect, is_modular, is_setup, makes_system, ring_variables, starts_block};
use super::evaluate::evaluate;
use super::formula::{Formula, Subject};
use super::prompt::Exchange;
use super::scan::names;
use crate::error::{Error, Result};
use crate::note::Notes;
use crate::syntax::frame::line::{Framing, Line, Wanted};
use crate::syntax::frame::{body, table};
use crate::syntax::grammar::{split_outside_brackets, unlabelled};
use crate::syntax::passage::{LineOrigin, Passage};

/// The values of names may together take this many times the bytes of the text, and some to spare.
const GROWTH: usize = 8;
const SPARE_BYTES: usize = 100_000;
/// No function that is known here has a longer name.
const LONGEST_FUNCTION: usize = 30;

/// One statement that was typed.
pub(super) struct TypedStep<'a> {
    pub(super) typed: String,
    pub(super) origin: LineOrigin,
    pub(super) target: Option<String>,
    pub(super) action: Action,
    /// Whether its value can be read from what was typed.
    pub(super) is_readable: bool,
    /// The steps that its names have their values from.
    pub(super) needs: Vec<usize>,
    pub(super) output: Vec<Line<'a>>,
    /// Whether its value was read from the output.
    pub(super) is_printed: bool,
    /// Whether it followed a prompt, so that the lines after it are a program's.
    pub(super) is_prompted: bool,
    /// The variables that were declared by then.
    pub(super) variables: Option<Arc<[String]>>,
}

pub(super) fn replay<'a>(
    exchanges: Vec<Exchange<'a>>,
    framing: &Framing<'a, '_>,
) -> Result<Vec<TypedStep<'a>>> {
    let room = SPARE_BYTES + GROWTH * framing.part.text.len();
    let (mut steps, mut bindings) = (Vec::new(), Bindings::new(dialect(&exchanges), room));
    let mut aliases = FxHashMap::default();
    for Exchange { mut command, mut output, prompt } in exchanges {
        resolve_aliases(&mut command, &mut aliases);
        let (mut statements, mut is_in_block) = (statements(&command.text), false);
        // Output may follow a prompt alone.
        statements.extend((statements.is_empty() && !output.is_empty()).then_some(&command.text[..0]));
        for (index, text) in statements.iter().enumerate() {
            framing.budget.poll()?;
            is_in_block |= starts_block(text);
            let typed = Typed::new(text, is_in_block, &bindings.dialect);
            let needs = names(typed.expression).filter_map(|(_, name)| bindings.step_of(name)).collect();
            let action = action(typed, &command, &mut bindings, framing.is_quotient);
            let action = action.map_err(|error| framing.refuse(error, &command))?;
            let output = if index + 1 == statements.len() { std::mem::take(&mut output) } else { Vec::new() };
            let is_readable =
                bindings.readable(&action).is_some_and(|subject| !subject.inference.is_doubtful);
            let is_opaque = !is_readable && matches!(action, Action::Compute { .. } | Action::Value(_));
            let printed = is_opaque.then(|| printed_value(&output, framing)).flatten();
            let is_printed = printed.is_some();
            match action {
                Action::Setup => bindings.forget(text),
                _ => bindings.update(typed, steps.len(), printed.unwrap_or_else(|| action.clone())),
            }
            bindings.dialect.ring = ring_variables(text).or(bindings.dialect.ring.take());
            steps.push(TypedStep {
                typed: text.to_string(),
                origin: LineOrigin { column: command.indent() as u32, ..command.origin },
                target: typed.target.map(Into::into),
                variables: bindings.dialect.ring.clone(),
                is_prompted: !prompt.is_empty(),
                action,
                is_readable,
                needs,
                output,
                is_printed,
            });
        }
    }
    Ok(steps)
}

/// What one statement of `command` does.
fn action(typed: Typed, command: &Line, bindings: &mut Bindings, wants_quotient: bool) -> Result<Action> {
    if is_modular(typed.text) {
        return Err(Error::input("this session computes over a finite field, not the rationals"));
    }
    let action = match typed.is_in_block {
        true => Action::UNKNOWN,
        false if is_setup(typed.text) => Action::Setup,
        false => evaluate(typed.expression, command, bindings, 0)?,
    };
    if wants_quotient && matches!(action, Action::Compute { .. }) && makes_system(typed.text) {
        return Err(Error::input("this command makes a system in a way that cannot be followed")
            .help("paste the transfer function as it is printed, or write it as a quotient"));
    }
    Ok(action)
}

/// Restores the original name of each function that was imported `as` another, and records the new aliases.
fn resolve_aliases(command: &mut Line, aliases: &mut FxHashMap<String, String>) {
    let (mut text, mut done, words) = (String::new(), 0, Vec::from_iter(names(&command.text)));
    for &(at, name) in words.iter().filter(|(at, name)| command.text[at + name.len()..].starts_with('(')) {
        if let Some(own) = aliases.get(name).filter(|_| !command.text[..at].ends_with('.')) {
            text.extend([&command.text[replace(&mut done, at + name.len())..at], own]);
        }
    }
    let renamed = words.windows(3).filter(|three| three[1].1 == "as" && three[0].1.len() <= LONGEST_FUNCTION);
    aliases.extend(renamed.map(|three| (three[2].1.into(), three[0].1.into())));
    command.text = (text + &command.text[done..]).into();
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
        is_python: has_prompt(">>>"),
        has_numpy: mentions(&[".polynomial"]),
        has_mpmath: mentions(&["mpmath", "mp.", "mpf(", "mpc("]),
        has_equations: is_maple || has_prompt("(%i"),
        is_lazy: is_maple || has_prompt(":="),
        shows_parts: mentions(&["Im(", "Im[", "imag"]),
        raises_from_right: ["?", "gp", "(%i", "In[", "julia", "sage"].into_iter().any(has_prompt)
            || mentions(&["<-"]),
        ring: None,
    }
}

/// The statements of a command, split at `;`, at Maxima's `$`, and at a comma between assignments.
fn statements(command: &str) -> Vec<&str> {
    let is_assignment = |text: &str| Typed::new(text, false, &Dialect::default()).target.is_some();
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
fn printed_value<'a>(output: &[Line<'a>], framing: &Framing<'a, '_>) -> Option<Action> {
    let (origin, text) = (output.first()?.origin, passage_without_notes(output.to_vec(), framing)?.text);
    let value = unlabelled(text.trim_start()).trim().replace('\n', " ");
    let text = if table::is_row(&value) { format!("[{value}]") } else { value };
    let formula = Rc::new(Formula { text, origin, uses: Vec::new() });
    Some(Action::Value(Subject { formula, inference: Default::default() }))
}
