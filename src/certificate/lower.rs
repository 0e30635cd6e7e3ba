//! A lower bound, as both back ends print it.

pub use crate::lower::Verified;
use crate::system::System;

#[derive(Debug)]
pub struct Lower<'a> {
    pub verified: &'a Verified,
}

impl<'a> Lower<'a> {
    pub fn new(_system: &'a System, verified: &'a Verified) -> Lower<'a> {
        Lower { verified }
    }
}
