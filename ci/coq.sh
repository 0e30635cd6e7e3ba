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
    done < <(awk '/^Theorem / { print $2 }' "$file")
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

manual_examples coq > Manual.v
[ -s Manual.v ] || fail "the manual has no example for Coq"
cp "$root/tests/statements/Released.v" .
accepts -Q . CbvCert Manual.v
accepts -Q . CbvCert Released.v
echo "Accepted: the manual's example, and the theorems' statements of the first release."

cd "$scratch/bad"
count=0
for file in *.v; do
    is_library "$file" && continue
    line=$(rejected_line "$file")
    is_open_at "$file" "$line" || fail "$file fails at line $line, not at an open obligation"
    count=$((count + 1))
done
echo "Rejected at an open obligation: $count unchecked certificates."

# Each line is a good certificate, and a change that makes one of its theorems false.
while read -r name change; do
    sed "$change" "$scratch/good/$name.v" > changed.v
    if cmp -s changed.v "$scratch/good/$name.v"; then fail "$change changes nothing"; fi
    line=$(rejected_line changed.v)
    first=$(grep -n '^(\*\* \* Evidence' changed.v | cut -d: -f1)
    [ "$line" -gt "$first" ] || fail "after $change, line $line fails before any evidence"
done << 'CHANGES'
map s/==> s @ (add @ x @ y)/==> s @ (add @ x @ (s @ y))/
map s/==> nil/==> map @ F @ nil/
map s/F_cost q_max \* q_len + 1/F_cost q_max * q_len + 0/
map s/fun (x : N) => x + 1/fun (x : N) => x + 0/
map s/(symbols t + 1) ^ 1/(symbols t + 1) ^ 0/
map s/n <= q_len + F_cost q_max/n <= F_cost q_max/
map s/<< q_len + 1; max x q_max >>/<< q_len; max x q_max >>/
free_and_dear s/count_s_rule, 7/count_s_rule, 8/
free_and_dear s/idle_on_rule, 0/idle_on_rule, 1/
copied_calls s/(same @ (s @ x) @ (s @ x))/(same @ (s @ x) @ x)/g
one_function s/start_symbols := \[main\]/start_symbols := [main; spin]/
nested_call s/==> plus @ y @ (times @ x @ y)/==> times @ (plus @ x @ y) @ y/
CHANGES
echo "Rejected: good certificates with a rule, a weight, a start symbol or a bound made wrong."

mkdir "$scratch/alone" && cd "$scratch/alone"
count=0
while read -r file; do
    "$CBV_CERT" export --coq "$root/$file" > Alone.v 2> /dev/null
    accepts Alone.v
    count=$((count + 1))
done < <(cd "$root" && self_contained_cases)
echo "Accepted: $count self-contained certificates."
