//! What a result says beside its answer: every way in which it departs from the input.

/// A repeated note is looked for among this many before it, which keeps a long input linear.
const MOST_COMPARED: usize = 16;

/// An option that a message advises. The library's messages name none, because a command line
/// calls it by a flag and a wrapper by a keyword: see [`Style::spelling`](crate::Style::spelling).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Setting {
    /// The names of the variables.
    Variables,
    /// Decimals taken as typed.
    Exact,
    /// The bound on denominators.
    MaxDenominator,
    /// Every rung, in place of Algorithm 1 alone.
    WholeLadder,
    /// The time allowed.
    Timeout,
    /// One problem on each line.
    Batch,
    /// The polynomial's decimals taken as approximate.
    Inexact,
    /// The backward error allowed.
    Tolerance,
    /// The significant digits to which decimals are right.
    Digits,
    /// The relative error allowed in each root or factor.
    ForwardTolerance,
    /// The field of the factors.
    Over,
    /// A matrix in place of the polynomial.
    Matrix,
}

/// What a [`Note`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoteKind {
    /// Some text was not read: a title, a comment, a command or a column.
    Skipped,
    /// The text could be read in another way.
    Assumed,
    /// A decimal was replaced by a fraction, or dropped as noise.
    Guessed,
    /// Decimals that look rounded were taken as typed.
    Rounded,
    /// An approximation had no part in the answer.
    Unused,
    /// The answer has a term, a factor, a multiplicity or a constant that the input did not.
    Corrected,
    /// Approximations are rational only together.
    Grouped,
    /// A factor may split further.
    Incomplete,
    /// Roots are valid, and have fewer correct digits than they show.
    IllConditioned,
}

impl NoteKind {
    /// A stable name for other languages, such as `skipped`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Skipped => "skipped",
            Self::Assumed => "assumed",
            Self::Guessed => "guessed",
            Self::Rounded => "rounded",
            Self::Unused => "unused",
            Self::Corrected => "corrected",
            Self::Grouped => "grouped",
            Self::Incomplete => "incomplete",
            Self::IllConditioned => "ill-conditioned",
        }
    }
}

/// One note of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note<'a> {
    /// What it is about.
    pub kind: NoteKind,
    /// What it says.
    pub text: &'a str,
    /// The option that the end of the text advises.
    pub setting: Option<Setting>,
}

/// The notes of a result. Boxed, because most results have none and are moved often.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes(Option<Box<NoteLists>>);

/// The texts lie together because results lend them out as a slice.
#[derive(Clone, Debug, Default)]
struct NoteLists {
    texts: Vec<String>,
    tags: Vec<(NoteKind, Option<Setting>)>,
}

impl Notes {
    pub(crate) fn add(&mut self, kind: NoteKind, text: impl Into<String>) {
        self.advise(kind, text, None);
    }

    /// Notes one of several readings, unless that repeats a recent note.
    pub(crate) fn assume(&mut self, text: impl Into<String>) {
        self.add_once(NoteKind::Assumed, text.into());
    }

    /// `text` ends so that "with" and the name of `setting` can follow it.
    pub(crate) fn advise(
        &mut self,
        kind: NoteKind,
        text: impl Into<String>,
        setting: impl Into<Option<Setting>>,
    ) {
        let lists = self.0.get_or_insert_default();
        lists.texts.push(text.into());
        lists.tags.push((kind, setting.into()));
    }

    /// Adds the note unless it repeats a recent one.
    pub(crate) fn add_once(&mut self, kind: NoteKind, text: String) {
        if !self.has(&text) {
            self.add(kind, text);
        }
    }

    /// Adds each note of `others`, unless it repeats a recent one.
    pub(crate) fn include(&mut self, others: &Self) {
        for note in others.iter() {
            if !self.has(note.text) {
                self.advise(note.kind, note.text, note.setting);
            }
        }
    }

    pub(crate) fn without(&self, range: std::ops::Range<usize>) -> Self {
        let mut rest = self.clone();
        if let Some(lists) = &mut rest.0 {
            lists.texts.drain(range.clone());
            lists.tags.drain(range);
        }
        rest
    }

    fn has(&self, text: &str) -> bool {
        self.texts().iter().rev().take(MOST_COMPARED).any(|known| known == text)
    }

    #[inline]
    pub(crate) fn texts(&self) -> &[String] {
        self.0.as_ref().map_or(&[], |lists| &lists.texts)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Note<'_>> {
        self.0
            .iter()
            .flat_map(|lists| lists.texts.iter().zip(&lists.tags))
            .map(|(text, &(kind, setting))| Note { kind, text, setting })
    }
}
