//! What is tried, and when.

mod at_once;
mod candidate;
pub mod driver;
mod first_order_part;
mod given;
mod knowledge;
mod ladders;
mod layers;
mod portfolio;
mod recipe;
mod recurrences;
mod schedule;
mod scope;
mod settings;
mod stack;
mod started;
mod stepwise;
mod turn;
