#!/usr/bin/env bash
# Runs the real Isabelle on the library, on certs/ and the test cases, and on certificates that are
# wrong, and records what it checked. Without Isabelle, holds the theories against that record.
# shellcheck source=ci/common.sh
source "$(dirname "$0")/common.sh"

record=$root/certs/isabelle/checked.txt
use_binary
export_cases --isabelle
mkdir "$scratch/alone"
"$CBV_CERT" export --isabelle certs/sum.toml > "$scratch/alone/Sum_Certificate.thy" 2> /dev/null
cd "$scratch"
for kept in "$root"/certs/isabelle/*.thy; do
    cmp "$kept" "good/$(basename "$kept")" || fail "$kept is out of date: run ci/update.sh"
done
if grep -rnwE 'sorry|oops|axiomatization|smt|eval' good bad alone; then
    fail "an export assumes something"
fi
sha256sum good/ROOT good/library/*.thy good/*.thy alone/*.thy bad/*.thy > digests

isabelle=${ISABELLE:-$(command -v isabelle || true)}
if [ -z "$isabelle" ]; then
    echo "SKIPPED: Isabelle did not run, as it is not on the PATH and ISABELLE is not set."
    tail -n +2 "$record" | diff - digests ||
        fail "these theories differ from those that Isabelle checked; run this where Isabelle is"
    echo "The theories are the ones that were checked by: $(head -n 1 "$record")"
    exit 0
fi

version=$("$isabelle" version)
echo "$version"
"$isabelle" build -D good
echo 'session CbvCert_Alone = HOL + theories Sum_Certificate' > alone/ROOT
"$isabelle" build -D alone
echo "Accepted: the library, $(find good -maxdepth 1 -name '*.thy' | wc -l) certificates," \
    "and a self-contained one."

# Each copy of a good theory has one fault. The last has a proof that rests on an oracle.
changes=(
    's/\\<leadsto> nil/\\<leadsto> map \\<cdot> F \\<cdot> nil/'
    's/x + 1\\<rangle>/x + 0\\<rangle>/'
    's/by (computes_to map_nil)/by (tactic \\<open>Skip_Proof.cheat_tac @{context} 1\\<close>)/'
)
unchecked=(bad/*.thy)
for index in "${!changes[@]}"; do
    sed "${changes[$index]}; s/^theory .*/theory Changed$index/" good/Map_Certificate.thy \
        > "bad/Changed$index.thy"
    echo "    Changed$index" >> bad/ROOT
done
if "$isabelle" build -D bad > log 2>&1; then fail "Isabelle accepts wrong certificates"; fi

first_error() {
    sed -n "s|^\*\*\* At command .*(line \([0-9]*\) of \".*/$1\").*|\1|p" log | sort -n | sed -n 1p
}

for file in "${unchecked[@]}"; do
    line=$(first_error "$(basename "$file")")
    [ -n "$line" ] || fail "Isabelle reports no error in $file: $(cat log)"
    is_open_at "$file" "$line" || fail "$file fails at line $line, not at an open obligation"
done
for index in 0 1; do
    line=$(first_error "Changed$index.thy")
    sed -n "${line:-1}p" "bad/Changed$index.thy" | grep -q computes_to ||
        fail "after ${changes[$index]}, no obligation fails"
done
line=$(first_error Changed2.thy)
sed -n "${line:-1}p" bad/Changed2.thy | grep -q refuse_oracles || fail "an oracle goes unnoticed"
echo "Rejected: ${#unchecked[@]} unchecked certificates at an open obligation, a changed rule," \
    "a changed coefficient, and an oracle."

# The record changes only with the theories, so that another Isabelle leaves the tree clean.
if ! tail -n +2 "$record" 2> /dev/null | cmp -s - digests; then
    { echo "$version"; cat digests; } > "$record"
    echo "Updated $record"
fi
