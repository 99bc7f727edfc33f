//! A document laid out for a terminal, LaTeX or a browser.

mod figures;
mod formula;
pub(crate) mod html;
pub(crate) mod latex;
mod mathml;
mod plane;
mod plot;
mod prose;
pub(crate) mod terminal;
