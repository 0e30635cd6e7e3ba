//! Innermost rewriting, weights and start symbols.
