#!/usr/bin/env bash
# Runs the real Coq on the library, on certs/ and the test cases, and on certificates that are wrong.
# shellcheck source=ci/common.sh
source "$(dirname "$0")/common.sh"

if command -v coqc > /dev/null; then
    compile=(coqc -q) recheck=(coqchk)
elif command -v rocq > /dev/null; then
    compile=(rocq compile -q) recheck=(rocq check)
else
    fail "Coq is missing: run ci/setup.sh"
fi
"${compile[@]}" --version | sed -n 1p
use_binary
export_cases --coq

# A warning is output too.
accepts() {
    local output
    if ! output=$("${compile[@]}" "$@" 2>&1) || [ -n "$output" ]; then
        fail "Coq does not accept ${*: -1} in silence: $output"
    fi
}

# Prints the line of the error.
rejected_line() {
    local output
    if output=$("${compile[@]}" -Q "$scratch/good" CbvCert "$1" 2>&1); then
        fail "Coq accepts $1, which is wrong"
    fi
    sed -n 's/^File .*, line \([0-9]*\).*/\1/p' <<< "$output"
}

is_library() {
    [ -f "$root/templates/coq/$1" ]
}

cd "$scratch/good"
if grep -nwE 'Admitted|admit|Axiom|Parameter' ./*.v; then fail "an export assumes something"; fi
modules=() theorems=()
while read -r file; do
    accepts -Q . CbvCert "$file"
    is_library "$file" && continue
    modules+=("CbvCert.${file%.v}")
    while read -r theorem; do
        theorems+=("CbvCert.${file%.v}.$theorem")
    done < <(sed -n 's/^Theorem \([a-z_]*\) .*/\1/p' "$file")
done < <(grep '\.v$' _CoqProject)
for kept in "$root"/certs/coq/*.v; do
    cmp "$kept" "$(basename "$kept")" || fail "$kept is out of date: run ci/update.sh"
done
echo "Accepted without a warning: the library and ${#modules[@]} certificates."

{
    echo "Require ${modules[*]}."
    echo "Definition audited := ($(IFS=,; echo "${theorems[*]}"))."
    echo "Print Assumptions audited."
} > "$scratch/Audit.v"
assumptions=$("${compile[@]}" -Q . CbvCert "$scratch/Audit.v")
[ "$assumptions" = "Closed under the global context" ] || fail "not closed: $assumptions"
"${recheck[@]}" -silent -Q . CbvCert "${modules[@]}" CbvCert.Examples
echo "Closed under the global context, and checked again by coqchk: ${#theorems[@]} theorems."

cd "$scratch/bad"
count=0
for file in *.v; do
    is_library "$file" && continue
    line=$(rejected_line "$file")
    is_open_at "$file" "$line" || fail "$file fails at line $line, not at an open obligation"
    count=$((count + 1))
done
echo "Rejected at an open obligation: $count unchecked certificates."

for change in \
    's/==> s @ (add @ x @ y)/==> s @ (add @ x @ (s @ y))/' \
    's/==> nil/==> map @ F @ nil/' \
    's/F_cost q_max \* q_len + 1/F_cost q_max * q_len + 0/' \
    's/fun (x : N) => x + 1/fun (x : N) => x + 0/' \
    's/(symbols t + 1) ^ 1/(symbols t + 1) ^ 0/'; do
    sed "$change" "$scratch/good/map.v" > changed.v
    if cmp -s changed.v "$scratch/good/map.v"; then fail "$change changes nothing"; fi
    line=$(rejected_line changed.v)
    first=$(grep -n '^Module Decreases' changed.v | cut -d: -f1)
    [ "$line" -gt "$first" ] || fail "after $change, line $line fails before any premise"
done
echo "Rejected: a good certificate with a rule, a coefficient or its degree made wrong."

mkdir "$scratch/alone" && cd "$scratch/alone"
"$CBV_CERT" export --coq "$root/certs/sum.toml" > sum.v
accepts sum.v
echo "Accepted: a self-contained certificate."
