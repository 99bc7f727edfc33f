//! The value of each name in a session. A name that is changed in a way that cannot be followed has an
//! unknown value.

use rustc_hash::FxHashMap;

use super::command::{Dialect, is_reset};
use super::scan::names;
use crate::syntax::grammar::label::{LabelKind, label};
use crate::syntax::grammar::parse::{matched, split_outside_brackets};
use crate::syntax::text::is_digit;

/// Substituted for a name whose value is unknown. It is a call that nothing can read, so whatever uses it is
/// unknown too.
pub(super) const UNKNOWN: &str = "unknown()";
const MUTATIONS: &[&str] =
    &[".append(", ".pop(", ".reverse(", ".insert(", ".extend(", ".remove(", ".sort(", "!(", "++", "To["];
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
    pub(super) fn new(text: &'t str, is_in_block: bool, dialect: Dialect) -> Self {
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
    fn altered(self, dialect: Dialect) -> impl Iterator<Item = &'t str> {
        let (left, rest) = split_outside_brackets(self.text, "=<");
        let assigns = rest.starts_with('=')
            && !rest.starts_with("==")
            && !left.contains('^')
            && (!dialect.has_equations || left.ends_with(':'));
        let is_mutation = MUTATIONS.iter().any(|mark| self.text.contains(mark))
            || self.text.ends_with("--")
            || self.text.starts_with("--");
        let is_sweeping =
            is_mutation || self.is_in_block && (self.text.contains('=') || self.text.contains("<-"));
        let text = match self.target {
            _ if is_sweeping => self.text,
            Some(target) if !self.defines_target() => target,
            None if assigns || rest.starts_with("<-") => left,
            _ => "",
        };
        // A loop or a mutation only reads `x`, `y` and `z`.
        names(text).map(|(_, name)| name).filter(move |name| !is_sweeping || !["x", "y", "z"].contains(name))
    }
}

#[derive(Clone)]
struct Binding {
    step: usize,
    value: String,
    /// The `(x)` that may follow the name of a function.
    parameters: String,
    /// Its expression as typed, if that is evaluated anew at each use.
    delayed: Option<String>,
}

pub(super) struct Bindings {
    /// `None` for a name whose value is unknown.
    known: FxHashMap<String, Option<Binding>>,
    dialect: Dialect,
    /// The bytes that substituted values may still take.
    room: usize,
}

impl Bindings {
    pub(super) fn new(dialect: Dialect, room: usize) -> Self {
        Self { known: FxHashMap::default(), dialect, room }
    }

    /// `text` with values in place of the names that have one, and the steps that they came from.
    pub(super) fn substituted(&mut self, text: &str) -> (String, Vec<usize>) {
        let (mut out, mut needs, mut from) = (String::new(), Vec::new(), 0);
        for (at, name) in names(text) {
            let is_member = text[..at].strip_suffix('.').is_some_and(|before| !before.ends_with(is_digit));
            let Some(binding) = self.known.get(name).filter(|_| at >= from && !is_member) else { continue };
            let after = &text[at + name.len()..];
            let rest = binding
                .as_ref()
                .and_then(|binding| after.strip_prefix(&*binding.parameters))
                .unwrap_or(after);
            // With other arguments it is a call, or an element.
            let is_applied =
                rest.len() == after.len() && after.starts_with(['(', '[']) && !after.starts_with("[::-1]");
            let binding = binding.as_ref().filter(|binding| !is_applied && binding.value.len() <= self.room);
            let value = binding.map_or(UNKNOWN, |binding| &binding.value);
            self.room = self.room.saturating_sub(value.len());
            out.extend([&text[from..at], "(", value, ")"]);
            needs.extend(binding.map(|binding| binding.step));
            from = text.len() - rest.len();
        }
        out.push_str(&text[from..]);
        (out, needs)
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
    pub(super) fn update(&mut self, typed: Typed, step: usize, value: &str) {
        for name in typed.altered(self.dialect) {
            // In Python, two names can share one list.
            if let Some(Some(old)) = self.known.insert(name.into(), None)
                && old.value.contains('[')
            {
                self.lose(|other| other.value.trim_matches(['(', ')']) == old.value.trim_matches(['(', ')']));
            }
        }
        if let Some(target) = typed.target.filter(|_| self.dialect.is_lazy) {
            self.lose(|other| {
                names(other.delayed.as_ref().unwrap_or(&other.value)).any(|(_, name)| name == target)
            });
        }
        let delayed =
            (typed.text.contains(":=") && !self.dialect.has_equations).then(|| typed.expression.into());
        let binding = Binding { step, value: value.into(), parameters: String::new(), delayed };
        for name in &LAST_RESULT[..if typed.target.is_some() { 1 } else { 3 }] {
            self.known.insert((*name).into(), Some(binding.clone()));
        }
        if let Some(target) = typed.target.filter(|_| typed.defines_target()) {
            self.known.insert(
                target.into(),
                Some(Binding { parameters: typed.parameters.replace('_', ""), ..binding }),
            );
        }
    }

    /// Makes the stale values unknown.
    fn lose(&mut self, is_stale: impl Fn(&Binding) -> bool) {
        self.known.values_mut().for_each(|binding| drop(binding.take_if(|binding| is_stale(binding))));
    }
}
