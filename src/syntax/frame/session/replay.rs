//! Follows the assignments of a session, and picks out the polynomial and its approximations.

use rustc_hash::FxHashMap;

use super::command::{
    Action, Dialect, action, is_modular, is_reset, is_setup, measures_roots, names, starts_block,
};
use super::prompt::Exchange;
use crate::error::{Error, Result};
use crate::note::Notes;
use crate::syntax::frame::line::{Framing, Line, LineOrigin, Wanted};
use crate::syntax::frame::passage::{Passage, Standing};
use crate::syntax::frame::{body, table};
use crate::syntax::grammar::label::{LabelKind, Role, label};
use crate::syntax::grammar::parse::{balanced, matched};
use crate::syntax::source::Content;

/// Stands for the value of a name that was changed in a way that cannot be followed.
const UNKNOWN: &str = "unknown()";

/// The values of a session may take this many times the bytes of its text, and some to spare.
const GROWTH: usize = 8;
const SPARE_BYTES: usize = 100_000;
const MUTATIONS: &[&str] =
    &[".append(", ".pop(", ".reverse(", ".insert(", ".extend(", ".remove(", ".sort(", "!(", "++", "To["];

/// One statement that was typed.
struct TypedStep<'a> {
    typed: String,
    origin: LineOrigin,
    target: Option<String>,
    /// With earlier values in place of their names.
    value: String,
    action: Action,
    /// The steps that those values came from.
    needs: Vec<usize>,
    output: Vec<Line<'a>>,
    /// Whether `value` was read from the output.
    is_printed: bool,
}

/// What a name stands for: the value of a step, and the `(x)` that may follow the name of a function.
type Bindings = FxHashMap<String, (Option<usize>, String)>;

pub(crate) fn interpret<'a>(
    exchanges: Vec<Exchange<'a>>,
    framing: &mut Framing<'a, '_>,
    passages: &mut Vec<Passage<'a>>,
) -> Result<()> {
    let wanted = framing.wanted;
    framing.wanted = if wanted == Wanted::Values { wanted } else { Wanted::Approximations };
    let steps = replay(exchanges, framing)?;
    let parts = parts(&steps, wanted);
    let is_ascending =
        steps.iter().any(|step| matches!(step.action, Action::Solve { is_ascending: true, .. }));
    for (step, StepPart { is_read, stated, output }) in steps.into_iter().zip(parts) {
        let is_noted = !is_read || step.is_printed || matches!(step.action, Action::Compute { .. });
        if is_noted
            && !matches!(step.action, Action::Setup)
            && step.typed.contains(|c: char| !c.is_alphanumeric())
        {
            framing.skip("command", &step.typed);
        }
        let origins = vec![LineOrigin { is_rewritten: true, ..step.origin }];
        let whole = Passage::whole(framing.part);
        match (&step.action, &step.target) {
            // It is empty if the argument is not known.
            (Action::Solve { polynomial, is_ascending, .. }, _) if stated => {
                let (content, standing) = (Content::Polynomial, Standing::Implied);
                passages.push(Passage {
                    text: polynomial.clone().unwrap_or_default().into(),
                    origins,
                    content,
                    standing,
                    is_ascending: *is_ascending,
                    ..whole
                });
            }
            (Action::Value(_), Some(target)) if stated => {
                passages.push(Passage { text: format!("{target} = {}", step.value).into(), origins, ..whole })
            }
            (Action::Value(Some(text)), None) if stated => {
                passages.push(Passage { text: text.clone().into(), origins, ..whole })
            }
            _ => {}
        }
        let Some(first) = step.output.first().map(|line| line.text.to_string()) else { continue };
        let content =
            if let Action::Solve { result, .. } = step.action { result } else { framing.part.content };
        let printed = match output {
            Some(Standing::Echo) => {
                quietly(step.output, framing).map(|passage| Passage { is_ascending, ..passage })
            }
            Some(_) => Some(body::passage(step.output, framing)?),
            None if step.is_printed && is_read
                || matches!(step.action, Action::Setup) && step.output.len() == 1 && !first.contains('.') =>
            {
                continue;
            }
            None => None,
        };
        match printed.zip(output) {
            Some((mut passage, standing)) => {
                passage.origins.iter_mut().for_each(|origin| origin.is_rewritten = true);
                passages.push(Passage { content, standing, ..passage });
            }
            None => framing.skip("output", &first),
        }
    }
    Ok(())
}

/// The passage of an output that may be anything at all.
fn quietly<'a>(output: Vec<Line<'a>>, framing: &Framing<'a, '_>) -> Option<Passage<'a>> {
    body::passage(
        output,
        &mut Framing::new(framing.part, Wanted::Approximations, framing.budget, &mut Notes::default()),
    )
    .ok()
}

/// What becomes of a step.
#[derive(Clone, Copy, Default)]
struct StepPart {
    /// Whether the problem depends on it.
    is_read: bool,
    /// Whether its value is a statement of the problem.
    stated: bool,
    output: Option<Standing>,
}

fn parts(steps: &[TypedStep], wanted: Wanted) -> Vec<StepPart> {
    let is_solve = |step: &TypedStep| matches!(step.action, Action::Solve { .. });
    let has_result = |step: &TypedStep| !step.output.is_empty() && !matches!(step.action, Action::Setup);
    let first_solve = steps.iter().position(is_solve);
    let result =
        steps.iter().rposition(|step| has_result(step) && (wanted == Wanted::Values || is_solve(step)));
    let unknown_result = first_solve.and_then(|first| {
        (first..steps.len()).find(|&index| has_result(&steps[index]) && !measures_roots(&steps[index].typed))
    });
    let mut parts = vec![StepPart::default(); steps.len()];
    for (index, step) in steps.iter().enumerate().rev() {
        let is_needed = parts[index].is_read;
        let names_polynomial =
            step.target.as_deref().is_some_and(|target| Role::of(target) == Role::Polynomial);
        let (stated, output) = match (&step.action, first_solve) {
            _ if result == Some(index) => (wanted != Wanted::Values, Some(Standing::Output)),
            _ if wanted == Wanted::Values && result.is_some() => (false, None),
            (Action::Setup, _) => (false, None),
            (Action::Solve { .. }, _) => (true, None),
            (Action::Value(Some(_)), _) if is_needed => (false, Some(Standing::Echo)),
            (_, _) if is_needed => (false, None),
            (Action::Value(Some(_)), Some(_)) => (false, Some(Standing::Echo)),
            // The roots may be printed in a way that is not known here.
            (_, Some(_)) => {
                (false, (result.is_none() && unknown_result == Some(index)).then_some(Standing::Output))
            }
            (Action::Value(Some(_)), None) => (true, Some(Standing::Echo)),
            (Action::Value(None), None) => {
                (step.output.is_empty() && !step.value.contains(UNKNOWN), Some(Standing::Stated))
            }
            (Action::Compute { makes_polynomial }, None) => (
                false,
                Some(if *makes_polynomial || names_polynomial { Standing::Stated } else { Standing::Output }),
            ),
        };
        // Displaying a name uses it up only if the display takes its place.
        let is_read = is_needed || stated || output == Some(Standing::Stated) || result == Some(index);
        parts[index] = StepPart {
            is_read: is_read
                || output == Some(Standing::Echo) && !step.needs.is_empty() && step.target.is_none(),
            stated,
            output,
        };
        step.needs.iter().for_each(|&need| parts[need].is_read |= is_read);
    }
    parts
}

fn replay<'a>(exchanges: Vec<Exchange<'a>>, framing: &Framing<'a, '_>) -> Result<Vec<TypedStep<'a>>> {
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
    for Exchange { command, mut output, .. } in exchanges {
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
                .filter(|found| !is_in_block && !(dialect.has_equations && found.3 == LabelKind::Equals))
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
                if let Some(target) =
                    target.filter(|target| dialect.is_lazy && !bindings.contains_key(*target))
                {
                    let is_stale = |step: &usize| names(&steps[*step].value).any(|(_, name)| name == target);
                    bindings.values_mut().for_each(|(step, _)| *step = step.filter(|step| !is_stale(step)));
                }
                let unknown = changed(typed, target, is_in_block, dialect).into_iter();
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
