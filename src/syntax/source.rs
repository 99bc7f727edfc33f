//! Input text with its name, and the way from bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};
use crate::limits;

/// What a [`Source`] holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// A problem or a part of one, as text or JSON. Its statements say what they are.
    #[default]
    Problem,
    /// The exact polynomial.
    Polynomial,
    /// Approximate factors. A list of numbers is coefficients.
    Factors,
    /// Approximate roots.
    Roots,
}

/// Input text, with the name that errors call it by.
///
/// ```
/// use exactify::{Content, Problem, ReadOptions, Source};
///
/// let polynomial = Source::decode("p.txt", b"\xEF\xBB\xBF4x^2 - 1\r\n")?;
/// let roots = Source::new("--roots", "[0.5, -0.5]").holding(Content::Roots);
/// let problem = Problem::read(&[polynomial, roots], &ReadOptions::default())?;
/// assert_eq!(problem.polynomial().to_string(), "4*x^2 - 1");
/// # Ok::<(), exactify::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Source<'a> {
    pub(crate) name: &'a str,
    pub(crate) text: Cow<'a, str>,
    pub(crate) content: Content,
    first_line: usize,
}

impl<'a> Source<'a> {
    /// The most bytes that one source may have: 256 MiB.
    pub const MAX_BYTES: usize = limits::INPUT_BYTES;

    /// Text that is already decoded.
    pub fn new(name: &'a str, text: impl Into<Cow<'a, str>>) -> Self {
        Self { name, text: text.into(), content: Content::Problem, first_line: 1 }
    }

    pub(super) fn check_size(name: &str, bytes: usize) -> Result<()> {
        if bytes > Self::MAX_BYTES {
            return Err(Error::limit(name, "256 MiB"));
        }
        Ok(())
    }

    /// Bytes in UTF-8 or UTF-16, with or without a byte-order mark, or else in Windows-1252.
    ///
    /// # Errors
    /// If the bytes are not text, or there are more than [`MAX_BYTES`](Self::MAX_BYTES).
    pub fn decode(name: &'a str, bytes: &'a [u8]) -> Result<Self> {
        Self::check_size(name, bytes.len())?;
        let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        let is_unmarked = mark == 0 && encoding == UTF_8;
        let text = text.or_else(|| is_unmarked.then(|| WINDOWS_1252.decode_without_bom_handling(bytes).0));
        // Control characters that text may have: tab to carriage return, the 0x1A that ends a DOS file, and
        // the 0x1B that starts a colour code.
        let is_binary = |byte: u8| (byte < 9) | (byte > 13) & (byte < 0x1A) | (byte > 0x1B) & (byte < 32);
        let text = text.filter(|text| !text.bytes().fold(false, |found, byte| found | is_binary(byte)));
        let error =
            || Error::input(format!("{name} is not a text file")).help("save it as plain text, in UTF-8");
        text.map(|text| Self::new(name, text)).ok_or_else(error)
    }

    /// Says what the text is, where its labels do not.
    #[must_use]
    pub fn holding(self, content: Content) -> Self {
        Self { content, ..self }
    }

    /// For text cut from a longer file: errors count lines from `line`.
    #[must_use]
    pub fn from_line(self, line: usize) -> Self {
        Self { first_line: line, ..self }
    }
}

impl<'a> From<&'a str> for Source<'a> {
    fn from(text: &'a str) -> Self {
        Self::new("input", text)
    }
}

/// Formulas are mostly ASCII, so in UTF-16 every other byte is zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(64)];
    let mostly_zero =
        |parity| 4 * sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() > sample.len();
    match sample.contains(&0).then(|| (mostly_zero(0), mostly_zero(1))) {
        Some((false, true)) => UTF_16LE,
        Some((true, false)) => UTF_16BE,
        _ => UTF_8,
    }
}

/// The lines of `text`, which may end in `\n`, `\r\n` or `\r`.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some(end) = memchr::memchr2(b'\n', b'\r', text.as_bytes()) else { return Some(text) };
        rest = Some(&text[end + if text[end..].starts_with("\r\n") { 2 } else { 1 }..]);
        Some(&text[..end])
    })
}

/// The line and the column, both from 0, of the end of `text`.
pub(super) fn end_of(text: &str) -> (usize, usize) {
    lines(text).enumerate().last().map_or((0, 0), |(line, last)| (line, last.chars().count()))
}

/// A source, or one field of a JSON source.
pub(crate) struct Part<'a> {
    pub(crate) source: &'a Source<'a>,
    /// Where `text` starts in the source.
    pub(crate) start: usize,
    pub(crate) text: Cow<'a, str>,
    pub(crate) content: Content,
    /// The multiplicity that a JSON field gives to everything in this part.
    pub(crate) multiplicity: u32,
}

impl<'a> Part<'a> {
    pub(crate) fn whole(source: &'a Source<'a>) -> Self {
        Self { source, start: 0, text: Cow::Borrowed(&source.text), content: source.content, multiplicity: 1 }
    }

    /// Points `error` at a line and a column of this part, both from 0.
    pub(crate) fn place(&self, error: Error, (line, column): (usize, usize)) -> Error {
        let start = end_of(&self.source.text[..self.start]);
        // Escaped line breaks in a JSON string are not lines of the file.
        let (line, column) = if line == 0 || matches!(self.text, Cow::Owned(_)) {
            (start.0, start.1 + if line == 0 { column } else { 0 })
        } else {
            (start.0 + line, column)
        };
        let Source { name, text, first_line, .. } = self.source;
        let text = lines(text).nth(line).unwrap_or_default();
        error.placed(name, first_line + line, column.min(text.chars().count()) + 1, text)
    }
}
