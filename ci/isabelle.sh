#!/usr/bin/env bash
# Runs the real Isabelle on the library, on certs/ and the test cases, and on certificates that are
# wrong, and records what it checked. Without Isabelle, holds the theories against that record.
# shellcheck source=ci/common.sh
source "$(dirname "$0")/common.sh"

record=$root/certs/isabelle/checked.txt
use_binary
export_cases --isabelle
mkdir "$scratch/alone"
echo 'session CbvCert_Alone = HOL + theories' > "$scratch/alone/ROOT"
while read -r file; do
    "$CBV_CERT" export --isabelle "$file" > "$scratch/theory" 2> /dev/null
    name=$(awk '/^theory / { print $2; exit }' "$scratch/theory")
    mv "$scratch/theory" "$scratch/alone/$name.thy"
    echo "    $name" >> "$scratch/alone/ROOT"
done < <(self_contained_cases)
cd "$scratch"
for kept in "$root"/certs/isabelle/*.thy; do
    cmp "$kept" "good/$(basename "$kept")" || fail "$kept is out of date: run ci/update.sh"
done
certificates=(good/*.thy)
manual_examples isabelle > good/Manual.thy
cp "$root/tests/statements/Released.thy" good/
printf '    %s\n' Manual Released >> good/ROOT
if grep -rnwE 'sorry|oops|axiomatization|smt|eval' good bad alone; then
    fail "an export assumes something"
fi
sha256sum good/ROOT good/library/* good/*.thy alone/*.thy bad/*.thy > digests

isabelle=${ISABELLE:-$(command -v isabelle || true)}
if [ -z "$isabelle" ]; then
    echo "SKIPPED: Isabelle did not run, as it is not on the PATH and ISABELLE is not set."
    tail -n +2 "$record" | diff - digests ||
        fail "these theories differ from those that Isabelle checked; run this where Isabelle is"
    echo "The theories are the ones that were checked by: $(head -n 1 "$record")"
    exit 0
fi

# Isabelle keeps heaps by session name in the user's home, where these must not replace any.
export USER_HOME=$scratch/home
mkdir "$USER_HOME"

# Isabelle would otherwise print only the last 40 lines of errors.
build() {
    "$isabelle" build -o process_output_tail=0 "$@"
}

version=$("$isabelle" version)
echo "$version"
build -D good
build -D alone
echo "Accepted: the library, ${#certificates[@]} certificates," \
    "$(find alone -name '*.thy' | wc -l) self-contained ones, the manual's example," \
    "and the theorems' statements of the first release."

# Each line is a good theory, the method at which a copy must fail, and the one fault of that copy.
# The last has a proof that rests on an oracle.
changed=() methods=()
unchecked=(bad/*.thy)
while read -r name method change; do
    copy=Changed${#changed[@]}
    sed "$change; s/^theory .*/theory $copy/" "good/${name}_Certificate.thy" > "bad/$copy.thy"
    changed+=("$copy") methods+=("$method")
done << 'CHANGES'
Map computes_to s/\\<leadsto> nil/\\<leadsto> map \\<cdot> F \\<cdot> nil/
Map computes_to s/nat). x + 1\\<rangle>/nat). x + 0\\<rangle>/
Map by_stages s/n \\<le> q_len + F_cost/n \\<le> F_cost/
Free_and_dear computes_to s/count_s_rule, 7/count_s_rule, 8/
One_function by_reach s/start_symbols = \[main\]/start_symbols = [main, spin]/
Map refuse_oracles s/by (computes_to map_nil)/by (tactic \\<open>Skip_Proof.cheat_tac @{context} 1\\<close>)/
CHANGES

# The wrong theories stand on the library that is built already.
{
    echo 'session CbvCert_Wrong = CbvCert + theories'
    for file in bad/*.thy; do echo "    $(basename "$file" .thy)"; done
} > bad/ROOT
if build -d good -D bad > log 2>&1; then fail "Isabelle accepts wrong certificates"; fi

first_error() {
    sed -n "s|^\*\*\* At command .*(line \([0-9]*\) of \".*/$1\").*|\1|p" log | sort -n | sed -n 1p
}

for file in "${unchecked[@]}"; do
    line=$(first_error "$(basename "$file")")
    [ -n "$line" ] || fail "Isabelle reports no error in $file: $(cat log)"
    is_open_at "$file" "$line" || fail "$file fails at line $line, not at an open obligation"
done
for index in "${!changed[@]}"; do
    file=${changed[$index]}.thy
    line=$(first_error "$file")
    sed -n "${line:-1}p" "bad/$file" | grep -q "${methods[$index]}" ||
        fail "$file does not fail at ${methods[$index]}: $(cat log)"
done
echo "Rejected: ${#unchecked[@]} unchecked certificates at an open obligation, and good ones with" \
    "a rule, a coefficient, a bound, a weight or a start symbol made wrong, or with an oracle."

# The record changes only with the theories, so that another Isabelle leaves the tree clean.
if ! tail -n +2 "$record" 2> /dev/null | cmp -s - digests; then
    { echo "$version"; cat digests; } > "$record"
    echo "Updated $record"
fi
