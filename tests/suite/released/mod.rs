//! Programs written against each release. These tests may gain lines, and never lose or change one.
#![allow(deprecated, reason = "a release's programs use its own forms")]

mod first;
mod second;
