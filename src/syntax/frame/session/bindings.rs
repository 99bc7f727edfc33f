//! The value of each name in a session. A name that is changed in a way that cannot be followed has an
//! unknown value.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::command::{Dialect, is_reset};
use super::formula::{Formula, Subject};
use super::scan::{is_name_part, names};
use crate::limits;
use crate::syntax::grammar::{LabelKind, label, matched, split_outside_brackets};
use crate::syntax::source::Content;
use crate::syntax::text::is_digit;

/// What a statement does.
#[derive(Clone)]
pub(super) enum Action {
    /// It sets something up, or declares variables.
    Setup,
    Value(Subject),
    /// It calls a root finder or a factorizer, whose argument may not be known.
    Solve {
        argument: Option<Subject>,
        result: Content,
    },
    /// It computes what only its output shows.
    Compute {
        makes_polynomial: bool,
    },
}

impl Action {
    pub(super) const UNKNOWN: Self = Self::Compute { makes_polynomial: false };

    pub(super) fn subject(&mut self) -> Option<&mut Subject> {
        match self {
            Self::Value(subject) | Self::Solve { argument: Some(subject), .. } => Some(subject),
            _ => None,
        }
    }
}

const MUTATIONS: &str = ".append( .pop( .reverse( .insert( .extend( .remove( .sort( !( ++ To[ assign(";
/// The last result in Maxima and PARI/GP, in MATLAB, and in Python.
const LAST_RESULT: [&str; 3] = ["%", "ans", "_"];

/// One typed statement, in its parts.
#[derive(Clone, Copy)]
pub(super) struct Typed<'t> {
    pub(super) text: &'t str,
    pub(super) target: Option<&'t str>,
    /// The `(x)` or the `[2]` after the target.
    parameters: &'t str,
    pub(super) expression: &'t str,
    /// Whether it is in a loop or a branch.
    pub(super) is_in_block: bool,
}

impl<'t> Typed<'t> {
    pub(super) fn new(text: &'t str, is_in_block: bool, dialect: &Dialect) -> Self {
        let assigns = |kind| {
            kind != LabelKind::Result && !is_in_block && (kind != LabelKind::Equals || !dialect.has_equations)
        };
        let whole = Self { text, target: None, parameters: "", expression: text, is_in_block };
        let Some((value, label)) = matched(label, text).filter(|(_, label)| assigns(label.kind)) else {
            return whole;
        };
        let (name, parameters) = label.text.split_at(label.text.find(['(', '[']).unwrap_or(label.text.len()));
        if name.contains(' ') {
            whole
        } else {
            Self { target: Some(name), parameters, expression: value.trim_start(), ..whole }
        }
    }

    /// Whether it gives its target a whole new value, which `p(2) = 5` does not.
    fn defines_target(self) -> bool {
        self.target.is_some() && !self.parameters.contains(is_digit)
    }

    /// The names that it may change other than by defining them: `p(2) = 5`, `p += 1`, `p.pop()`, a loop.
    fn altered(self, dialect: &Dialect) -> impl Iterator<Item = &'t str> + use<'t> {
        let (left, rest) = split_outside_brackets(self.text, "=<");
        let assigns = rest.starts_with('=')
            && !rest.starts_with("==")
            && !left.contains('^')
            && (!dialect.has_equations || left.ends_with(':'));
        let is_mutation = MUTATIONS.split(' ').any(|mark| self.text.contains(mark))
            || self.target.is_none() && self.text.contains("<-")
            || self.text.ends_with("--")
            || self.text.starts_with("--");
        let is_sweeping = is_mutation || self.is_in_block && self.text.contains('=');
        let text = match self.target {
            _ if is_sweeping => self.text,
            Some(target) if !self.defines_target() => target,
            None if assigns => left,
            // R also assigns to the right.
            _ => self
                .text
                .rsplit_once("->")
                .map_or("", |(_, right)| if right.trim().chars().all(is_name_part) { right } else { "" }),
        };
        // A loop or a mutation only reads `x`, `y` and `z`.
        names(text).map(|(_, name)| name).filter(move |name| !is_sweeping || !["x", "y", "z"].contains(name))
    }
}

#[derive(Clone)]
struct Binding {
    step: usize,
    value: Action,
    /// The `(x)` that may follow the name of a function.
    parameters: String,
}

pub(super) struct Bindings {
    known: FxHashMap<String, Binding>,
    pub(super) dialect: Dialect,
    /// The bytes that the values of names may still take, since each line can double one.
    room: usize,
    has_function: bool,
}

impl Bindings {
    pub(super) fn new(dialect: Dialect, room: usize) -> Self {
        Self { known: FxHashMap::default(), dialect, room, has_function: false }
    }

    /// The step that gave `name` its value.
    pub(super) fn step_of(&self, name: &str) -> Option<usize> {
        self.known.get(name).map(|binding| binding.step)
    }

    /// The end and the value of the name at the byte `at` of `text`, if it has been assigned.
    pub(super) fn value_at(&self, text: &str, at: usize) -> Option<(usize, Action)> {
        let (_, name) = names(&text[at..]).next().filter(|(start, _)| *start == 0)?;
        let is_member = text[..at].strip_suffix('.').is_some_and(|before| !before.ends_with(is_digit));
        let (binding, after) = (self.known.get(name).filter(|_| !is_member)?, &text[at + name.len()..]);
        let rest = after.strip_prefix(&*binding.parameters).unwrap_or(after);
        // With other arguments it is a call, an element or a method.
        let is_applied = rest.len() == after.len() && after.starts_with(['(', '['])
            || rest.strip_prefix('.').is_some_and(|member| member.starts_with(char::is_alphabetic));
        Some((text.len() - rest.len(), if is_applied { Action::UNKNOWN } else { binding.value.clone() }))
    }

    /// Charges one more use of `formula`, and says whether that is within the limits.
    pub(super) fn has_room_for(&mut self, formula: &Formula) -> bool {
        let (bytes, depth) = if self.room > 0 { formula.size() } else { Default::default() };
        self.room = self.room.saturating_sub(bytes);
        self.room > 0 && depth < limits::NESTING
    }

    /// The subject of a value, unless the grammar would misread it.
    pub(super) fn readable<'o>(&self, action: &'o Action) -> Option<&'o Subject> {
        let Action::Value(subject @ Subject { formula, .. }) = action else { return None };
        // Python joins and repeats lists with `+` and `*`, and MATLAB's `1:3` is a range.
        let has_list_arithmetic = |Formula { text, .. }: &Formula| {
            ["]+", "]*", "+[", "*["].iter().any(|pair| text.replace(' ', "").contains(pair))
                || text.contains(':') && !text.contains('[')
        };
        let is_undefined = self.dialect.ring.is_none() && formula.may_be_undefined();
        (!formula.text.is_empty() && !is_undefined && !formula.any(&has_list_arithmetic)).then_some(subject)
    }

    /// Makes plain variables again of the names that a declaration or a reset mentions, or of all names.
    pub(super) fn forget(&mut self, setup: &str) {
        names(setup).for_each(|(_, name)| drop(self.known.remove(name)));
        if is_reset(setup)
            && names(setup).skip(1).all(|(_, name)| ["all", "list", "ls", "Global"].contains(&name))
        {
            self.known.clear();
        }
    }

    /// Records what the statement of `step` does, whose expression came to `value`.
    pub(super) fn update(&mut self, typed: Typed, step: usize, value: Action) {
        let binding = Binding { step, value, parameters: String::new() };
        for name in typed.altered(&self.dialect) {
            let lost = Binding { value: Action::UNKNOWN, ..binding.clone() };
            // In Python, two names can share one list.
            if let Some(Binding { value: Action::Value(old), .. }) = self.known.insert(name.into(), lost)
                && old.formula.has(&['['])
            {
                self.lose(|other, _| Rc::ptr_eq(other, &old.formula));
            }
        }
        // The names in a function are looked up when it is called.
        self.has_function |= !typed.parameters.is_empty();
        if let Some(target) = typed.target.filter(|_| self.dialect.is_lazy || self.has_function) {
            let (is_lazy, mentions) =
                (self.dialect.is_lazy, |each: &Formula| names(&each.text).any(|(_, name)| name == target));
            self.lose(|other, is_function| (is_lazy || is_function) && other.any(&mentions));
        }
        // An assignment sets `%`, but neither `ans` nor `_`.
        for name in &LAST_RESULT[..if typed.target.is_some() { 1 } else { 3 }] {
            self.known.insert((*name).into(), binding.clone());
        }
        if let Some(target) = typed.target.filter(|_| typed.defines_target()) {
            self.known
                .insert(target.into(), Binding { parameters: typed.parameters.replace('_', ""), ..binding });
        }
    }

    /// Makes the stale values unknown. The test is told whether a value is that of a function.
    fn lose(&mut self, is_stale: impl Fn(&Rc<Formula>, bool) -> bool) {
        for Binding { value, parameters, .. } in self.known.values_mut() {
            if matches!(value, Action::Value(subject) if is_stale(&subject.formula, !parameters.is_empty())) {
                *value = Action::UNKNOWN;
            }
        }
    }
}
