//! The commands and their flags.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};

use crate::Prover;

const AFTER_HELP: &str = "A FILE is TOML, ARI, XTC or .onijn, and `-` is standard input.\n\n\
    Exit codes: 0 proved; 1 refuted, or rejected by the prover; 2 bad input or usage, or a missing \
    prover; 3 undecided, or nothing found.";

/// Checks, finds and certifies complexity bounds for call-by-value higher-order rewriting.
#[derive(Parser)]
#[command(name = "cbv-cert", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print one line of JSON for each file.
    #[arg(long, global = true)]
    pub json: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Check an interpretation, and report the runtime complexity.
    Check {
        /// Show every obligation.
        #[arg(short, long)]
        verbose: bool,
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Check, then write a certificate.
    Export(Export),
    /// Export to a temporary folder, run the prover, and audit the theorems' assumptions.
    Certify(Certify),
    /// Search for an interpretation, and print the complete TOML file.
    Find(Find),
    /// Show a term's cost and size.
    Bound { file: PathBuf, term: String },
    /// Reduce a term, and compute its longest reduction.
    Eval(Eval),
    /// Print a system in another format as TOML.
    Convert { file: PathBuf },
    /// Print a completion script for a shell.
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[group(required = true, multiple = true)]
pub struct Provers {
    /// For Coq 8.16 or later, or Rocq.
    #[arg(long, visible_alias = "rocq", overrides_with = "coq")]
    coq: bool,
    /// For Isabelle/HOL.
    #[arg(long)]
    isabelle: bool,
}

impl Provers {
    pub fn chosen(&self) -> Vec<Prover> {
        [self.coq.then_some(Prover::Coq), self.isabelle.then_some(Prover::Isabelle)]
            .into_iter()
            .flatten()
            .collect()
    }
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub provers: Provers,
    /// Write the library, the certificates and a project file here, not one file to stdout.
    #[arg(short, long, value_name = "DIR")]
    pub output: Option<PathBuf>,
    /// Export an interpretation that was not proved; the prover stops at the open obligation.
    #[arg(long)]
    pub unchecked: bool,
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Certify {
    #[command(flatten)]
    pub provers: Provers,
    /// The prover's time for each file.
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds)]
    pub timeout: Duration,
    /// Give the prover an interpretation even if it was not proved.
    #[arg(long)]
    pub unchecked: bool,
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Find {
    /// The time for each file.
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub timeout: Duration,
    /// Write one TOML file here for each success.
    #[arg(short, long, value_name = "DIR")]
    pub output: Option<PathBuf>,
    /// The number of threads [default: one for each core, up to 4].
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=64))]
    pub jobs: Option<u16>,
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Eval {
    /// Show each step.
    #[arg(long)]
    pub trace: bool,
    /// Stop after this many steps.
    #[arg(long, value_name = "STEPS", default_value = "100000", value_parser = clap::value_parser!(u64).range(..=1_000_000))]
    pub limit: u64,
    pub file: PathBuf,
    pub term: String,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f64| *seconds >= 0.0);
    seconds.map(|it| Duration::from_secs_f64(it.min(1e9))).ok_or("expected a number of seconds")
}
