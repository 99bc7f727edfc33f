//! The value of a name in a session: a formula or a list, linked to the values of the names that it uses.

use std::ops::Range;
use std::rc::Rc;

use super::scan::names;
use crate::syntax::passage::{Inference, LineOrigin, Passage};

/// Names that need no assignment in a formula with no power.
const USUAL_VARIABLES: [&str; 7] = ["x", "y", "z", "s", "t", "I", "%i"];

/// One line, as it was typed or printed.
pub(super) struct Formula {
    pub(super) text: String,
    pub(super) origin: LineOrigin,
    pub(super) uses: Vec<(Range<usize>, Rc<Formula>)>,
}

/// A formula, after what was done to it as a whole.
#[derive(Clone)]
pub(super) struct Subject {
    pub(super) formula: Rc<Formula>,
    pub(super) inference: Inference,
}

impl Formula {
    /// Whether `test` holds for this formula or for one that it uses.
    pub(super) fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.uses.iter().any(|(_, used)| used.any(test))
    }

    pub(super) fn has(&self, characters: &[char]) -> bool {
        self.any(&|each| each.text.contains(characters))
    }

    /// The bytes of the formula with all that it uses, and the longest chain of uses.
    pub(super) fn size(&self) -> (usize, usize) {
        let used = self.uses.iter().map(|(_, used)| used.size());
        used.fold((self.text.len(), 0), |own, used| (own.0 + used.0, own.1.max(used.1 + 1)))
    }

    /// Whether it looks like a name from before the pasted part of the session, as `p == 0` does.
    pub(super) fn may_be_undefined(&self) -> bool {
        let has_free_name = |Self { text, uses, .. }: &Self| {
            names(text).any(|(at, name)| {
                let is_syntax = text[at + name.len()..].starts_with(['(', '[', '.', '{'])
                    || text[at..].starts_with("dt=")
                    || name.len() > 2 && text.contains('[');
                let is_linked = uses.binary_search_by_key(&at, |(place, _)| place.start).is_ok();
                !is_syntax && !is_linked && !USUAL_VARIABLES.contains(&name)
            })
        };
        !self.any(&|each| each.text.contains('^') || each.text.contains("**")) && self.any(&has_free_name)
    }

    /// Appends the values that it uses and then itself after `label`, each on a line. Returns the last line.
    pub(super) fn write(&self, label: &str, passage: &mut Passage) -> Range<usize> {
        let values: Vec<_> = self.uses.iter().map(|(_, used)| used.write("", passage)).collect();
        let text = passage.text.to_mut();
        text.extend((!text.is_empty()).then_some('\n'));
        let (start, own) = (text.len(), text.len() + label.len());
        text.extend([label, &self.text]);
        let places = self.uses.iter().map(|(place, _)| own + place.start..own + place.end);
        passage.links.extend(places.zip(values).map(|(place, value)| [place, value]));
        let column = self.origin.column.saturating_sub(label.len() as u32);
        passage.origins.push(LineOrigin { column, is_rewritten: true, ..self.origin });
        start..text.len()
    }
}
