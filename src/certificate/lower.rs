//! A lower bound, as both back ends print it.

use crate::system::System;

/// Lower-bound evidence that has passed its check.
#[derive(Debug)]
pub enum Verified {}

#[derive(Debug)]
pub struct Lower<'a> {
    pub verified: &'a Verified,
}

impl<'a> Lower<'a> {
    pub fn new(_system: &'a System, verified: &'a Verified) -> Lower<'a> {
        Lower { verified }
    }
}
