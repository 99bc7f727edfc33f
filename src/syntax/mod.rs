//! From bytes to a problem. `grammar/exactify.ebnf` is the grammar that these files implement.
//!
//! | Step | Files |
//! |---|---|
//! | bytes to text | `source`, `json` |
//! | text to plain text | `clean`, `transcript`, `title`, `planar`, `text` |
//! | plain text to nested values | `token`, `label`, `parser`, `statement`, `table`, `list`, `wrapper`, `expression`, `plain`, `tree` |
//! | values to polynomials | `scope`, `measure`, `evaluate`, `exact` |
//! | polynomials to a problem | `approximations`, `reading`, `read`, `value` |

mod approximations;
mod clean;
mod evaluate;
mod exact;
mod expression;
mod json;
mod label;
mod list;
mod measure;
mod parser;
mod plain;
mod planar;
mod read;
mod reading;
mod scope;
mod source;
mod statement;
mod table;
mod text;
mod title;
mod token;
mod transcript;
mod tree;
mod value;
mod wrapper;

pub(crate) use evaluate::Decimals;
pub use read::ReadOptions;
pub use source::{Content, Source};
pub(crate) use token::{GREEK, greek_letter};
pub(crate) use value::{read_number, read_value};
