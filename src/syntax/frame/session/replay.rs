//! Follows the assignments of a session by substitution.

use rustc_hash::FxHashMap;

use super::command::{Action, Dialect, action, is_modular, is_reset, is_setup, names, starts_block};
use super::prompt::Exchange;
use crate::error::{Error, Result};
use crate::note::Notes;
use crate::syntax::frame::line::{Framing, Line, LineOrigin, Wanted};
use crate::syntax::frame::passage::Passage;
use crate::syntax::frame::{body, table};
use crate::syntax::grammar::label::{LabelKind, label};
use crate::syntax::grammar::parse::{balanced, matched};

/// Stands for the value of a name that was changed in a way that cannot be followed.
pub(super) const UNKNOWN: &str = "unknown()";

/// The values of a session may take this many times the bytes of its text, and some to spare.
const GROWTH: usize = 8;
const SPARE_BYTES: usize = 100_000;
const MUTATIONS: &[&str] =
    &[".append(", ".pop(", ".reverse(", ".insert(", ".extend(", ".remove(", ".sort(", "!(", "++", "To["];

/// One statement that was typed.
pub(super) struct TypedStep<'a> {
    pub(super) typed: String,
    pub(super) origin: LineOrigin,
    pub(super) target: Option<String>,
    /// With earlier values in place of their names.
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

/// What a name stands for: the value of a step, and the `(x)` that may follow the name of a function.
type Bindings = FxHashMap<String, (Option<usize>, String)>;

/// The passage of an output that may be anything at all.
pub(super) fn quietly<'a>(output: Vec<Line<'a>>, framing: &Framing<'a, '_>) -> Option<Passage<'a>> {
    body::passage(
        output,
        &mut Framing::new(framing.part, Wanted::Approximations, framing.budget, &mut Notes::default()),
    )
    .ok()
}

pub(super) fn replay<'a>(
    exchanges: Vec<Exchange<'a>>,
    framing: &Framing<'a, '_>,
) -> Result<Vec<TypedStep<'a>>> {
    let mentions = |words: &[&str]| {
        let mut lines =
            exchanges.iter().flat_map(|exchange| [&exchange.command].into_iter().chain(&exchange.output));
        lines.any(|line| words.iter().any(|word| line.text.contains(word)))
    };
    let prompted = |start: &str| exchanges.iter().any(|exchange| exchange.prompt.starts_with(start));
    let is_maple =
        exchanges.iter().any(|exchange| exchange.prompt == ">" && exchange.command.text.contains(":="));
    let dialect = Dialect {
        is_julia: prompted("julia") || mentions(&["-element ", "using Polynomial"]),
        has_numpy: mentions(&["numpy.polynomial", "array("]),
        has_mpmath: mentions(&["mpmath", "mpf(", "mpc("]),
        has_equations: is_maple || prompted("(%i"),
        is_lazy: is_maple || exchanges.iter().any(|exchange| exchange.prompt.ends_with(":=")),
        shows_parts: mentions(&["Im(", "Im[", "imag"]),
    };
    // Substitution can double a value with every line.
    let room = SPARE_BYTES + GROWTH * framing.part.text.len();
    let (mut steps, mut bindings, mut bytes) = (Vec::<TypedStep>::new(), Bindings::default(), 0);
    for Exchange { command, mut output, prompt } in exchanges {
        if is_modular(&command.text) {
            return Err(framing.refuse(
                Error::input("this session computes over a finite field, not the rationals"),
                &command,
            ));
        }
        let (statements, mut is_in_block) = (statements(&command.text), false);
        for (index, &typed) in statements.iter().enumerate() {
            framing.budget.poll()?;
            is_in_block |= starts_block(typed);
            let (target, parameters, expression) = assignment(typed)
                .filter(|found| !(is_in_block || dialect.has_equations && found.3 == LabelKind::Equals))
                .map_or((None, "", typed), |found| (Some(found.0), found.1, found.2));
            let (mut value, needs) = substituted(expression, &bindings, &steps, room.saturating_sub(bytes));
            bytes += value.len();
            let action = match () {
                () if is_in_block => Action::Compute { makes_polynomial: false },
                () if is_setup(typed) => Action::Setup,
                () => action(&value, dialect).map_err(|error| framing.refuse(error, &command))?,
            };
            let output = if index + 1 == statements.len() { std::mem::take(&mut output) } else { Vec::new() };
            let printed = (matches!(action, Action::Compute { .. } | Action::Value(None))
                && !output.is_empty())
            .then(|| printed_value(&output, framing))
            .flatten();
            let is_printed = printed.is_some();
            value = printed.unwrap_or(value);
            if matches!(action, Action::Setup) {
                let removed = names(typed).filter_map(|(_, name)| bindings.remove(name)).count();
                if removed == 0
                    && is_reset(typed)
                    && names(typed).skip(1).all(|(_, name)| ["all", "list", "ls", "Global"].contains(&name))
                {
                    bindings.clear();
                }
            } else {
                let unknown = changed(typed, target, is_in_block, dialect);
                let value_of = |step: &usize| steps[*step].value.trim_matches(['(', ')']);
                // In Python, two names can share one list.
                let altered: Vec<&str> = unknown
                    .iter()
                    .filter(|name| target != Some(name) || !parameters.is_empty())
                    .filter_map(|name| bindings.get(*name)?.0.as_ref().map(value_of))
                    .filter(|value| value.starts_with('[') || value.contains("array("))
                    .collect();
                let later = target.filter(|_| dialect.is_lazy);
                let is_stale = |step: &usize| {
                    let earlier = &steps[*step];
                    let text = if earlier.typed.contains(":=") && !dialect.has_equations {
                        &earlier.typed
                    } else {
                        &earlier.value
                    };
                    altered.contains(&value_of(step))
                        || later.is_some_and(|later| names(text).any(|(_, name)| name == later))
                };
                if later.is_some() || !altered.is_empty() {
                    bindings.values_mut().for_each(|(step, _)| *step = step.filter(|step| !is_stale(step)));
                }
                let unknown = unknown.into_iter();
                bindings.extend(unknown.map(|name| (name.into(), (None, String::new()))));
                let own = target
                    .filter(|_| !parameters.contains(|c: char| c.is_ascii_digit()))
                    .map(|target| (target, parameters));
                let last = ["%", "ans", "_"]
                    .into_iter()
                    .take(if target.is_some() { 1 } else { 3 })
                    .map(|name| (name, ""));
                bindings.extend(last.chain(own).map(|(name, parameters)| {
                    (name.into(), (Some(steps.len()), parameters.replace('_', "")))
                }));
            }
            let origin = LineOrigin {
                column: (expression.as_ptr() as usize - command.text.as_ptr() as usize) as u32,
                ..command.origin
            };
            steps.push(TypedStep {
                typed: typed.into(),
                origin,
                target: target.map(Into::into),
                value,
                action,
                needs,
                output,
                is_printed,
                is_prompted: !prompt.is_empty(),
            });
        }
        if !output.is_empty() {
            let (typed, target, value, needs) = Default::default();
            steps.push(TypedStep {
                typed,
                origin: command.origin,
                target,
                value,
                action: Action::Value(None),
                needs,
                output,
                is_printed: false,
                is_prompted: true,
            });
        }
    }
    Ok(steps)
}

/// Split at `;`, at Maxima's `$`, and at a comma before an assignment.
fn statements(command: &str) -> Vec<&str> {
    let (mut found, mut start, mut rest) = (Vec::new(), 0, command);
    while let Some((after, _)) = matched(balanced(";$,"), rest).filter(|_| !rest.is_empty()) {
        let end = command.len() - after.len();
        rest = after.get(1..).unwrap_or_default();
        if after.is_empty()
            || after.starts_with([';', '$'])
            || after.starts_with(',')
                && assignment(rest.trim_start()).is_some()
                && assignment(command[start..end].trim()).is_some()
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

/// The name that is assigned, its parameters or its index, the expression, and the sign between.
fn assignment(statement: &str) -> Option<(&str, &str, &str, LabelKind)> {
    let (value, label) = matched(label, statement).filter(|(_, label)| label.kind != LabelKind::Result)?;
    let (name, parameters) = label.text.split_at(label.text.find(['(', '[']).unwrap_or(label.text.len()));
    (!name.contains(' ')).then_some((name, parameters, value.trim_start(), label.kind))
}

/// The names that `statement` may change in a way that is not followed: `p(2) = 5`, `p += 1`, `p.pop()`, a loop.
fn changed<'t>(
    statement: &'t str,
    target: Option<&'t str>,
    is_in_block: bool,
    dialect: Dialect,
) -> Vec<&'t str> {
    let (rest, left) = matched(balanced("=<"), statement).unwrap_or_default();
    let is_update = rest.starts_with("<-")
        || rest.starts_with('=')
            && !rest.starts_with("==")
            && !left.contains('^')
            && (!dialect.has_equations || left.ends_with(':'));
    let is_mutation = MUTATIONS.iter().any(|mark| statement.contains(mark))
        || statement.ends_with("--")
        || statement.starts_with("--");
    let text = match target {
        _ if is_mutation || is_in_block && (statement.contains('=') || statement.contains("<-")) => statement,
        Some(target) => target,
        None if is_update => left,
        None => "",
    };
    // A loop that assigns reads its other names too, and the variable stays what it is.
    names(text)
        .map(|(_, name)| name)
        .filter(|name| target == Some(name) || is_update && !is_in_block || !["x", "y", "z"].contains(name))
        .collect()
}

/// `text` with values in place of the names that have one, and the steps that they came from.
fn substituted(text: &str, bindings: &Bindings, steps: &[TypedStep], room: usize) -> (String, Vec<usize>) {
    let (mut out, mut needs, mut from) = (String::new(), Vec::new(), 0);
    for (at, name) in names(text) {
        let is_member = text[..at].ends_with('.') && !text[..at - 1].ends_with(|c: char| c.is_ascii_digit());
        let Some((step, parameters)) = bindings.get(name).filter(|_| at >= from && !is_member) else {
            continue;
        };
        let after = text[at + name.len()..].trim_start_matches("[::-1]");
        // With other arguments it is a call, or an element.
        let is_applied =
            !after.starts_with(&**parameters) || parameters.is_empty() && after.starts_with(['(', '[']);
        let value = step
            .filter(|_| !(is_applied && after.starts_with(['(', '['])))
            .map_or(UNKNOWN, |step| &steps[step].value);
        let value = if out.len() + value.len() > room { UNKNOWN } else { value };
        out.extend([&text[from..at], "(", value, ")"]);
        needs.extend(*step);
        from = at + name.len() + if is_applied { 0 } else { parameters.len() };
    }
    out.push_str(&text[from..]);
    (out, needs)
}

/// The one value in `output`.
fn printed_value<'a>(output: &[Line<'a>], framing: &Framing<'a, '_>) -> Option<String> {
    let text = quietly(output.to_vec(), framing)?.text;
    let value =
        matched(label, text.trim_start()).map_or(&*text, |(value, _)| value).trim().replace('\n', " ");
    Some(if table::is_row(&value) { format!("[{value}]") } else { value })
}
