#!/usr/bin/env bash
# Runs every check, after installing what is missing.
# shellcheck source=ci/common.sh
source "$(dirname "$0")/common.sh"

ci/setup.sh
export CBV_CERT_CACHE=$root/target/cache
linters=target/linters/bin

echo "== Linters"
cargo fmt --check
cargo clippy --quiet --locked --all-targets -- -D warnings
$linters/shellcheck --external-sources ci/*.sh ci/solver .ci/run
$linters/ruff check --quiet --no-cache ci
$linters/ruff format --quiet --no-cache --check ci
$linters/mypy --strict --no-error-summary --cache-dir target/mypy ci
long=$(awk 'length > 100 { print FILENAME ":" FNR }' templates/*/*)
[ -z "$long" ] || fail "lines over 100 columns: $long"

echo "== Rust tests"
cargo test --quiet --locked -- --include-ignored

use_binary
echo "== Coq"
ci/coq.sh
echo "== Isabelle"
ci/isabelle.sh
echo "== OCaml"
python3 ci/ocaml.py
echo "== Generated systems"
python3 ci/fuzz.py --count 40 --bare 30 --seed 1
echo "All checks that ran have passed."
