//! Tests of the command line and the public API, as users meet them.

mod certificates;
mod certify;
mod check;
mod complexity;
mod docs;
mod export;
mod files;
mod find;
mod formats;
mod limits;
mod support;
mod terms;
