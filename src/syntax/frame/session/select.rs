//! Which steps of a session hold the polynomial and its approximations.

use super::bindings::UNKNOWN;
use super::command::{Action, measures_roots};
use super::prompt::Exchange;
use super::replay::{TypedStep, passage_without_notes, replay};
use crate::error::Result;
use crate::syntax::frame::body;
use crate::syntax::frame::line::{Framing, LineOrigin, Wanted};
use crate::syntax::frame::passage::{Passage, Standing};
use crate::syntax::grammar::label::label;
use crate::syntax::grammar::parse::matched;
use crate::syntax::grammar::role::Role;
use crate::syntax::source::Content;

/// The variable in which Maxima keeps the multiplicities of the last solutions.
const MULTIPLICITIES: &str = "multiplicities";

/// Appends the passages of a session, and notes each command and output that is skipped.
pub(crate) fn interpret<'a>(
    exchanges: Vec<Exchange<'a>>,
    framing: &mut Framing<'a, '_>,
    passages: &mut Vec<Passage<'a>>,
) -> Result<()> {
    let wanted = framing.wanted;
    framing.wanted = if wanted == Wanted::Values { wanted } else { Wanted::Approximations };
    let steps = replay(exchanges, framing)?;
    let uses = uses(&steps, wanted);
    let is_ascending =
        steps.iter().any(|step| matches!(step.action, Action::Solve { is_ascending: true, .. }));
    for (step, StepUse { is_read, is_stated, output }) in steps.into_iter().zip(uses) {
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
            // The text is empty if the argument is not known.
            (Action::Solve { polynomial, is_ascending, .. }, _) if is_stated => {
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
            (Action::Value(_), Some(target)) if is_stated => {
                passages.push(Passage { text: format!("{target} = {}", step.value).into(), origins, ..whole })
            }
            (Action::Value(Some(text)), None) if is_stated => {
                passages.push(Passage { text: text.clone().into(), origins, ..whole })
            }
            _ => {}
        }
        let Some(first) = step.output.first().map(|line| line.text.to_string()) else { continue };
        let content =
            if let Action::Solve { result, .. } = step.action { result } else { framing.part.content };
        let printed = match output {
            Some(Standing::Echo) => {
                passage_without_notes(step.output, framing).map(|passage| Passage { is_ascending, ..passage })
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
                if step.typed == MULTIPLICITIES {
                    let values = matched(label, passage.text.trim_start())
                        .map_or(&*passage.text, |(values, _)| values);
                    passage.text = format!("{MULTIPLICITIES} = {values}").into();
                }
                passage.origins.iter_mut().for_each(|origin| origin.is_rewritten = true);
                passages.push(Passage { content, standing, ..passage });
            }
            None => framing.skip("output", &first),
        }
    }
    Ok(())
}

/// What becomes of a step.
#[derive(Clone, Copy, Default)]
struct StepUse {
    /// Whether the problem depends on it.
    is_read: bool,
    /// Whether its value is a statement of the problem.
    is_stated: bool,
    /// How its output is read, or `None` if that is skipped.
    output: Option<Standing>,
}

/// The use of each step. Steps are visited last first, so that a step that is read marks the earlier ones
/// that it needs.
fn uses(steps: &[TypedStep], wanted: Wanted) -> Vec<StepUse> {
    let is_solve = |step: &TypedStep| matches!(step.action, Action::Solve { .. });
    let has_result = |step: &TypedStep| !step.output.is_empty() && !matches!(step.action, Action::Setup);
    let first_solve = steps.iter().position(is_solve);
    let result =
        steps.iter().rposition(|step| has_result(step) && (wanted == Wanted::Values || is_solve(step)));
    let unknown_result = first_solve.and_then(|first| {
        (first..steps.len()).find(|&index| has_result(&steps[index]) && !measures_roots(&steps[index].typed))
    });
    let mut uses = vec![StepUse::default(); steps.len()];
    for (index, step) in steps.iter().enumerate().rev() {
        let is_needed = uses[index].is_read;
        let names_polynomial =
            step.target.as_deref().is_some_and(|target| Role::of(target) == Role::Polynomial);
        let (is_stated, output) = match (&step.action, first_solve) {
            _ if result == Some(index) => (wanted != Wanted::Values, Some(Standing::Output)),
            _ if wanted == Wanted::Values && result.is_some() => (false, None),
            (Action::Setup, _) => (false, None),
            _ if step.typed == MULTIPLICITIES && result.is_some_and(|result| result < index) => {
                (false, Some(Standing::Output))
            }
            (Action::Solve { .. }, _) => (true, None),
            (Action::Value(Some(_)), _) if is_needed => (false, Some(Standing::Echo)),
            (_, _) if is_needed => (false, None),
            (Action::Value(Some(_)), Some(_)) => (false, Some(Standing::Echo)),
            // The roots may be printed in a way that is not known here.
            (_, Some(_)) => {
                (false, (result.is_none() && unknown_result == Some(index)).then_some(Standing::Output))
            }
            (Action::Value(Some(_)), None) => {
                (true, Some(if step.is_prompted { Standing::Echo } else { Standing::Stated }))
            }
            (Action::Value(None), None) => {
                (step.output.is_empty() && !step.value.contains(UNKNOWN), Some(Standing::Stated))
            }
            (Action::Compute { makes_polynomial }, None) => (
                false,
                Some(if *makes_polynomial || names_polynomial { Standing::Stated } else { Standing::Output }),
            ),
        };
        // A step that only displays a name counts as read, but does not make its needs so.
        let is_read = is_needed || is_stated || output == Some(Standing::Stated) || result == Some(index);
        uses[index] = StepUse {
            is_read: is_read
                || output == Some(Standing::Echo) && !step.needs.is_empty() && step.target.is_none(),
            is_stated,
            output,
        };
        step.needs.iter().for_each(|&need| uses[need].is_read |= is_read);
    }
    uses
}
