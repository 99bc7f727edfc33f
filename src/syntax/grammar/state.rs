//! What the rules share: the names met so far, the brackets that are open, and the limits.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::name::is_non_number;
use super::numeral::Numeral;
use super::parse::{Checked, Miss, Parsed, refusal};
use super::tree::{Name, NameId, Node, ProductStyle, Value, Vocabulary};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits;
use crate::note::NoteKind;
use crate::number::{Expression, IsolatedRoot, Literal};
use crate::syntax::text::offset_in;

/// Up to this many names, a scan is faster than a hash table.
const FEW_NAMES: usize = 12;
/// A statement gets at most this many notes, because one doubt may recur in every term.
const MOST_NOTES: usize = 3;
/// The clock is read after each 2^20 bytes of values: every few milliseconds.
const POLLED_BYTES_LOG2: u32 = 20;
/// From `A` to `z` in ASCII.
const LETTER_SLOTS: usize = (b'z' - b'A') as usize + 1;

/// A rule passed as an argument, so that mutually recursive rules need not import each other.
pub(super) type Rule<'a> = fn(&Grammar<'a>, &'a str) -> Parsed<'a, Node>;

/// The bytes of memory charged for each kind of item, for its node and later for its value.
#[derive(Clone, Copy)]
pub(super) enum Cost {
    Power = 8,
    Term = 48,
    Factor = 200,
    Value = 500,
}

/// The innermost open bracket.
#[derive(Clone, Copy)]
pub(super) struct Bracket {
    pub(super) open: char,
    pub(super) at: usize,
    /// Whether a space may separate its items, as in `[x-1 x+1]`.
    pub(super) is_spaced: bool,
}

/// The settings of one attempt to parse. `retry` chooses them.
#[derive(Clone, Copy)]
pub(crate) struct Mode<'a> {
    /// How deep brackets, calls and exponents may go.
    pub(crate) nesting: usize,
    /// Whether letters other than `e` mark exponents, so that `1.5b0` and `1.5d0` are numbers. A reader that
    /// finds such a letter to be a variable clears this, and fails.
    pub(crate) lettered: &'a Cell<bool>,
    /// The numbers that the input names.
    pub(crate) defined: &'a [Arc<IsolatedRoot>],
    pub(crate) budget: &'a Budget<'a>,
}

/// The parser's state. It is in cells because nom's combinators hold several shared references to it at once.
pub(super) struct Grammar<'a> {
    pub(super) text: &'a str,
    /// The names that stand for other lines of the text, as in a `Context`.
    pub(super) links: &'a [[Range<usize>; 2]],
    pub(super) mode: Mode<'a>,
    pub(super) bracket: Cell<Option<Bracket>>,
    pub(super) style: Cell<ProductStyle>,
    /// Whether `pi` and `log(2)` are numbers. In a polynomial they are refused, unless they are its variables.
    pub(super) has_constants: Cell<bool>,
    pub(super) vocabulary: RefCell<Vocabulary<'a>>,
    name_ids: RefCell<FxHashMap<Cow<'a, str>, NameId>>,
    /// A cache of `name_ids` for names of one ASCII letter: the id plus one, or 0 if the letter has not
    /// occurred.
    letter_ids: Cell<[u8; LETTER_SLOTS]>,
    depth: Cell<usize>,
    /// The memory charged so far.
    bytes: Cell<usize>,
}

impl<'a> Grammar<'a> {
    pub(super) fn new(text: &'a str, links: &'a [[Range<usize>; 2]], mode: Mode<'a>) -> Self {
        let (bracket, style, has_constants, vocabulary, name_ids, depth, bytes) = Default::default();
        let letter_ids = [0; LETTER_SLOTS].into();
        Self {
            text,
            links,
            bracket,
            style,
            has_constants,
            vocabulary,
            name_ids,
            letter_ids,
            mode,
            depth,
            bytes,
        }
    }

    /// The byte offset of a slice of the text.
    #[inline]
    pub(super) fn offset(&self, slice: &str) -> usize {
        offset_in(self.text, slice)
    }

    /// If a linked name stands at `input`: the text after it, and that of its value.
    #[inline]
    pub(super) fn link(&self, input: &'a str) -> Option<(&'a str, &'a str)> {
        let index = self.links.binary_search_by_key(&self.offset(input), |[name, _]| name.start).ok()?;
        let [name, value] = self.links[index].clone();
        Some((input.get(name.len()..)?, &self.text[value]))
    }

    pub(super) fn refuse(&self, error: Error, at: &str) -> nom::Err<Miss> {
        refusal(error.at(self.offset(at)))
    }

    /// Ends a statement: returns its names and notes, and clears them for the next.
    pub(super) fn take_vocabulary(&self) -> Vocabulary<'a> {
        self.name_ids.borrow_mut().clear();
        self.letter_ids.set([0; LETTER_SLOTS]);
        Vocabulary { style: self.style.take(), defined: self.mode.defined, ..self.vocabulary.take() }
    }

    /// Records how a product was written.
    #[inline]
    pub(super) fn restyle(&self, change: impl FnOnce(&mut ProductStyle)) {
        let mut style = self.style.get();
        change(&mut style);
        self.style.set(style);
    }

    #[inline]
    pub(super) fn is_spaced(&self) -> bool {
        self.bracket.get().is_some_and(|bracket| bracket.is_spaced)
    }

    /// Records that the statement has more than plain syntax.
    pub(super) fn interpret(&self) {
        self.vocabulary.borrow_mut().is_interpreted = true;
    }

    pub(super) fn note(&self, kind: NoteKind, text: impl FnOnce() -> String) {
        let notes = &mut self.vocabulary.borrow_mut().notes;
        if notes.texts().len() < MOST_NOTES {
            notes.add(kind, text());
        }
    }

    pub(super) fn assume(&self, text: impl Display) {
        self.note(NoteKind::Assumed, || text.to_string());
    }

    /// The imaginary unit, for a notation at `input` that implies it.
    pub(super) fn unit(&self, input: &str) -> Checked<Node> {
        Ok(Node { at: self.offset(input), value: Value::Name(self.intern("%i".into(), input)?) })
    }

    /// Adds `cost` to the memory used, which has its own limit because short text can stand for large values.
    /// Also polls the budget.
    #[inline]
    pub(super) fn charge(&self, cost: Cost, at: &str) -> Checked<()> {
        let before = self.bytes.replace(self.bytes.get() + cost as usize);
        if before >> POLLED_BYTES_LOG2 == self.bytes.get() >> POLLED_BYTES_LOG2 {
            return Ok(());
        }
        if self.bytes.get() as f64 >= limits::EXPANSION_BYTES {
            return Err(self.refuse(Error::limit("the memory that this input needs", "1 GiB"), at));
        }
        self.mode.budget.poll().map_err(|cause| refusal(cause.into()))
    }

    /// Applies `rule` one level deeper, inside `bracket` if there is one.
    pub(super) fn nested<T>(
        &self,
        bracket: Option<Bracket>,
        input: &'a str,
        rule: impl FnOnce(&'a str) -> Parsed<'a, T>,
    ) -> Parsed<'a, T> {
        if self.depth.get() == self.mode.nesting {
            let error = Error::limit("this nesting", format_args!("{} levels", self.mode.nesting));
            return Err(self.refuse(error, input));
        }
        let (depth, outer) = (self.depth.replace(self.depth.get() + 1), self.bracket.get());
        self.bracket.set(bracket.or(outer));
        let result = rule(input);
        self.depth.set(depth);
        self.bracket.set(outer);
        result
    }

    /// Applies `rule` to all of `slice`.
    pub(super) fn within(&self, slice: &'a str, rule: Rule<'a>) -> Checked<Node> {
        let (rest, node) = rule(self, slice)?;
        if rest.trim_ascii_start().is_empty() { Ok(node) } else { Err(self.unexpected(rest)) }
    }

    /// The value of `numeral`. Records its exponent letter if that could also be a variable.
    #[inline]
    pub(super) fn literal(&self, numeral: Numeral, at: &str) -> Result<Literal> {
        if let Some(letter) = numeral.doubtful_letter() {
            let Vocabulary { exponent_letters, notes, .. } = &mut *self.vocabulary.borrow_mut();
            if exponent_letters.iter().all(|known| known.0 != letter) {
                exponent_letters.push((letter, self.offset(at)));
                if "DQ".contains(letter) {
                    let note =
                        format!("read `{letter}` as Fortran's exponent; for a variable, write `*{letter}`");
                    notes.add(NoteKind::Assumed, note);
                }
            }
        }
        numeral.literal().map_err(|error| error.at(self.offset(at)))
    }

    /// [`Self::intern`] for a name of ASCII letters and digits. `i` and `j` bypass the cache, because each
    /// use may be a suffix.
    #[inline]
    pub(super) fn intern_ascii(&self, text: &'a str) -> Checked<NameId> {
        let &[letter @ (..b'i' | b'k'..)] = text.as_bytes() else { return self.intern(text.into(), text) };
        let slot = &self.letter_ids.as_array_of_cells()[usize::from(letter - b'A')];
        if let Some(id) = slot.get().checked_sub(1) {
            return Ok(id.into());
        }
        let id = self.intern(text.into(), text)?;
        slot.set(u8::try_from(id + 1).unwrap_or(0));
        Ok(id)
    }

    /// Whether `i` or `j` stands at `at`, right after a number that is no exponent.
    fn is_suffix(&self, at: &str) -> bool {
        let before =
            || self.text[..self.offset(at)].trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        at.starts_with(['i', 'j'])
            && before().len() < self.offset(at)
            && !["^", "**"].iter().any(|power| before().ends_with(power))
    }

    /// The number that the input calls `name`. LaTeX writes `a1` as `a_{1}`.
    pub(super) fn defined(&self, name: &str) -> Option<&'a Arc<IsolatedRoot>> {
        self.mode
            .defined
            .iter()
            .find(|root| root.name.as_ref().is_some_and(|own| own == name || *own == name.replace('_', "")))
    }

    /// The id of a name in this statement. A new name is checked and added.
    pub(super) fn intern(&self, text: Cow<'a, str>, at: &str) -> Checked<NameId> {
        let (names, mut ids) = (&mut self.vocabulary.borrow_mut().names, self.name_ids.borrow_mut());
        let known = match names.len() > FEW_NAMES {
            true => ids.get(&text).copied(),
            false => names.iter().position(|name| name.text == text).map(|id| id as NameId),
        };
        if let Some(id) = known {
            names[id as usize].is_suffix |= self.is_suffix(at);
            return Ok(id);
        }
        self.charge(Cost::Factor, at)?;
        if text.len() > limits::NAME_BYTES {
            return Err(self.refuse(Error::limit("this name", "4,000 bytes"), at));
        }
        if text.len() > 1 && is_non_number(&text) {
            let error = Error::input(format!("`{text}` is not a finite number"))
                .help("the computation that printed this has failed or overflowed");
            return Err(self.refuse(error, at));
        }
        let (first_at, is_single, is_suffix) = (self.offset(at), at.starts_with('\\'), self.is_suffix(at));
        let number = self.defined(&text).map(|root| Expression::Root(root.clone()));
        names.push(Name {
            text,
            first_at,
            called_at: None,
            has_argument: false,
            is_single,
            is_suffix,
            number,
        });
        if names.len() > FEW_NAMES {
            let known = ids.len();
            ids.extend(names.iter().zip(0..).skip(known).map(|(name, id)| (name.text.clone(), id)));
        }
        Ok(names.len() as NameId - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_refused_once_they_would_fill_a_gibibyte() {
        let (budget, lettered) = (&Budget::unlimited(), &true.into());
        let grammar = Grammar::new("1", &[], Mode { nesting: 1, lettered, defined: &[], budget });
        let accepted =
            (0..3_000_000).take_while(|_| grammar.charge(Cost::Value, grammar.text).is_ok()).count();
        assert_eq!(accepted, (1 << 30) / Cost::Value as usize);
    }
}
