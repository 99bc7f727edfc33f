//! From bytes to a problem. `grammar/exactify.ebnf` is the grammar that these files implement.
//!
//! | Step | Files |
//! |---|---|
//! | bytes to text | `source`, `json` |
//! | text to plain text | `clean`, `transcript`, `title`, `planar`, `text` |
//! | plain text to nested values | `token`, `label`, `parser`, `statement`, `table`, `list`, `wrapper`, `expression`, `plain`, `tree` |
//! | values to polynomials | `scope`, `measure`, `evaluate`, `exact` |
//! | polynomials to a problem | `approximations`, `reading`, `read`, `value` |

pub(crate) mod frame;
pub(crate) mod grammar;
pub(crate) mod meaning;
mod read;
mod source;
mod text;
mod value;

pub(crate) use grammar::token::{GREEK, greek_letter};
pub(crate) use meaning::evaluate::Decimals;
pub use read::ReadOptions;
pub use source::{Content, Source};
pub(crate) use value::{read_number, read_value};
