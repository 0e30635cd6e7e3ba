#!/usr/bin/env bash
# Exports the examples in certs/ again, and updates the snapshots. Review the difference.
# shellcheck source=ci/common.sh
source "$(dirname "$0")/common.sh"

use_binary
"$CBV_CERT" export --coq --isabelle -o "$scratch" certs/*.toml 2> /dev/null
rm -f certs/coq/*.v certs/isabelle/*.thy
for example in certs/*.toml; do
    cp "$scratch/coq/$(basename "$example" .toml).v" certs/coq/
done
cp "$scratch"/isabelle/*.thy certs/isabelle/
INSTA_UPDATE=always cargo test --quiet --locked --test suite snapshot
echo "If a theory has changed, run ci/isabelle.sh where Isabelle is installed."
