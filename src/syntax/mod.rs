//! From bytes to a problem. Each character is part of a value, part of a known frame, or an error.
//!
//! A *frame* is text that surrounds values and is none itself: a prompt, a comment, a table header, LaTeX layout.
//! A *part* is a source, or one field of a JSON source. A *passage* is the text of a part with its frames
//! removed; a pasted session gives one for each command or output that matters.
//!
//! | Step | Where |
//! |---|---|
//! | Bytes to text | `source` |
//! | NaN and infinity to stand-ins | `non_finite` |
//! | Parts to passages | `frame`, `passage` |
//! | Passages to syntax trees, as `grammar/exactify.ebnf` says | `grammar` |
//! | Trees to polynomials and roots | `meaning` |
//! | All of it in order | `read` and `assemble` for a problem, `quotient` for a quotient, and `value` for one value |
//! | Any other expression, by its tokens alone | `template` |
//! | The texts of options | `field`, `constants` |

mod assemble;
mod constants;
mod field;
mod frame;
mod grammar;
mod meaning;
mod non_finite;
mod operands;
mod passage;
mod quotient;
mod read;
mod retry;
mod source;
mod template;
mod text;
mod value;

pub(crate) use constants::read_constants;
pub(crate) use grammar::{GREEK, greek_letter};
pub(crate) use meaning::decimals::Decimals;
pub use read::ReadOptions;
pub use source::{Content, Source};
pub(crate) use template::Template;
pub(crate) use value::{LoneValue, Numbers, read_number, read_numbers};
