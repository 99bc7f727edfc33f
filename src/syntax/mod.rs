//! From bytes to a problem. Each character is part of a value, part of a known frame, or an error.
//!
//! | Step | Where |
//! |---|---|
//! | Bytes to text | `source` |
//! | Text to passages without prompts, headers and comments | `frame` |
//! | Passages to nested values, as `grammar/exactify.ebnf` says | `grammar` |
//! | Values to polynomials and roots | `meaning` |
//! | All of it in order | `read` and `assemble` for a problem, `quotient` for a quotient, and `value` for one value |

mod assemble;
mod frame;
mod grammar;
mod meaning;
mod quotient;
mod read;
mod retry;
mod source;
mod text;
mod value;

pub(crate) use grammar::name::{GREEK, greek_letter};
pub(crate) use meaning::decimals::Decimals;
pub use read::ReadOptions;
pub use source::{Content, Source};
pub(crate) use value::{LoneValue, read_number, read_value};
