//! Which steps of a session hold the polynomial and its approximations.

use rustc_hash::FxHashSet;

use super::bindings::Action;
use super::command::{calls_solver, measures_roots};
use super::formula::Subject;
use super::prompt::Exchange;
use super::replay::{TypedStep, passage_without_notes, replay};
use crate::error::Result;
use crate::syntax::frame::body;
use crate::syntax::frame::line::{Framing, Wanted};
use crate::syntax::grammar::{Role, unlabelled};
use crate::syntax::passage::{Passage, Standing};
use crate::syntax::source::{Content, Part};
use crate::syntax::text::LIST_MARKS;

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
    // A function that is not known here may take its argument in any way.
    let is_solved_unseen = |(step, own): (&TypedStep, &StepUse)| {
        matches!(step.action, Action::Compute { .. })
            && (own.output == Some(Standing::Output) && !step.output.is_empty() || calls_solver(&step.typed))
            && !step.needs.is_empty()
    };
    let is_unseen = wanted == Wanted::Polynomial && steps.iter().zip(&uses).any(is_solved_unseen);
    let mut arguments = steps.iter().filter_map(|step| match &step.action {
        Action::Solve { argument, .. } => argument.as_ref(),
        _ => None,
    });
    let is_ascending = arguments.any(|argument| argument.inference.is_ascending);
    for (step, StepUse { is_read, is_stated, output }) in steps.into_iter().zip(uses) {
        let is_noted = !is_read || step.is_printed || matches!(step.action, Action::Compute { .. });
        if is_noted
            && !matches!(step.action, Action::Setup)
            && step.typed.contains(|c: char| !c.is_alphanumeric())
        {
            framing.skip("command", &step.typed);
        }
        passages.extend(is_stated.then(|| statement(&step, is_unseen, framing.part)));
        let Some(first) = step.output.first().map(|line| line.text.to_string()) else { continue };
        let content =
            if let Action::Solve { result, .. } = step.action { result } else { framing.part.content };
        let printed = match output {
            Some(Standing::Echo) => passage_without_notes(step.output, framing),
            Some(_) => Some(body::passage(step.output, framing)?),
            None if step.is_printed && is_read
                || matches!(step.action, Action::Setup) && step.output.len() == 1 && !first.contains('.') =>
            {
                continue;
            }
            None => None,
        };
        let Some((mut passage, standing)) = printed.zip(output) else {
            framing.skip("output", &first);
            continue;
        };
        if step.typed == MULTIPLICITIES {
            passage.text = format!("{MULTIPLICITIES} = {}", unlabelled(passage.text.trim_start())).into();
        }
        passage.origins.iter_mut().for_each(|origin| origin.is_rewritten = true);
        passage.inference.is_ascending = is_ascending && standing == Standing::Echo;
        passages.push(Passage { content, standing, ..passage });
    }
    Ok(())
}

/// The value of a step, or the argument of its solver. The text is empty if that is not known.
/// With `is_unseen`, the output comes from a function that is not known here.
fn statement<'a>(step: &TypedStep, is_unseen: bool, part: &'a Part<'a>) -> Passage<'a> {
    let mut passage = Passage { variables: step.variables.clone(), ..Passage::new(part, "".into(), vec![]) };
    match &step.action {
        Action::Value(Subject { formula, .. }) => {
            let label = step.target.as_ref().map_or(String::new(), |target| format!("{target} = "));
            passage.start = formula.write(&label, &mut passage).start;
            passage.inference.is_doubtful =
                is_unseen && formula.has(LIST_MARKS) && !passage.text.contains("Polynomial");
            passage.inference.is_followed = is_unseen;
        }
        Action::Solve { argument: Some(Subject { formula, inference }), .. } => {
            (passage.start, passage.inference) = (formula.write("", &mut passage).start, *inference);
        }
        _ => passage.origins.push(step.origin),
    }
    if matches!(step.action, Action::Solve { .. }) {
        (passage.content, passage.standing) = (Content::Polynomial, Standing::Implied);
    }
    passage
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
    let unknown_result = first_solve.filter(|_| result.is_none()).and_then(|first| {
        (first..steps.len()).find(|&index| has_result(&steps[index]) && !measures_roots(&steps[index].typed))
    });
    let mut uses = vec![StepUse::default(); steps.len()];
    let mut recomputed = FxHashSet::default();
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
            _ if is_needed => (false, step.is_readable.then_some(Standing::Echo)),
            (_, Some(_)) if step.is_readable => (false, Some(Standing::Echo)),
            // The roots may be printed in a way that is not known here.
            (_, Some(_)) => (false, (unknown_result == Some(index)).then_some(Standing::Output)),
            (Action::Value(_), _) if step.target.as_ref().is_some_and(|own| recomputed.contains(own)) => {
                (false, None)
            }
            _ if step.is_readable => {
                (true, Some(if step.is_prompted { Standing::Echo } else { Standing::Stated }))
            }
            (Action::Value(subject), None) => {
                let is_stated =
                    step.output.is_empty() && step.target.is_some() && !subject.inference.is_doubtful;
                (is_stated, Some(Standing::Stated))
            }
            (Action::Compute { makes_polynomial }, None) => (
                false,
                Some(if *makes_polynomial || names_polynomial { Standing::Stated } else { Standing::Output }),
            ),
        };
        recomputed.extend(step.target.as_ref().filter(|_| matches!(step.action, Action::Compute { .. })));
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
