//! What surrounds the values: prompts, titles, headers and comments.

pub(crate) mod clean;
pub(crate) mod json;
pub(crate) mod planar;
pub(crate) mod title;
pub(crate) mod transcript;
