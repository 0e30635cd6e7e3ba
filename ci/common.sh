# shellcheck shell=bash
# Sourced by the other scripts: the project's folder, a scratch folder, and the binary.

set -euo pipefail
export LC_ALL=C
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "error: $*" >&2
    exit 1
}

# CBV_CERT names a binary that is already built.
use_binary() {
    if [ -z "${CBV_CERT:-}" ]; then
        cargo build --quiet --locked
        export CBV_CERT=${CARGO_TARGET_DIR:-$root/target}/debug/cbv-cert
    fi
}

# Prints the test cases that hold evidence, from every folder but those of wrong files.
correct_cases() {
    local folder
    for folder in tests/cases/*/; do
        case $(basename "$folder") in refuted | rejected | faults) continue ;; esac
        find "$folder" -maxdepth 1 -name '*.toml' \
            -exec grep -lE '^\[+(interpretation|lower)' {} + | sort || true
    done
}

# Prints two cases that together need every part of the libraries. A self-contained certificate
# has all those parts in one file, where their names must not clash.
self_contained_cases() {
    echo tests/cases/specialised/two_interpretations.toml
    echo tests/cases/exact/both_bounds.toml
}

# Prints the manual's examples in one LANGUAGE, so that what it shows is what runs.
manual_examples() {
    awk -v opening="\`\`\`$1" '/^```/ { inside = ($0 == opening); next } inside' "$root/docs/provers.md"
}

# Exports what the prover must accept to $scratch/good, and what it must reject to $scratch/bad.
export_cases() {
    local cases=() file
    while read -r file; do cases+=("$file"); done < <(correct_cases)
    {
        "$CBV_CERT" export "$1" -o "$scratch/good" certs/*.toml "${cases[@]}" &&
            "$CBV_CERT" export "$1" --unchecked -o "$scratch/bad" \
                certs/wrong/*.toml tests/cases/refuted/*.toml tests/cases/*/wrong/*.toml
    } 2> "$scratch/export.log" || fail "the export failed: $(cat "$scratch/export.log")"
}

# Whether the item of FILE that holds LINE, from the blank line before it, is marked as open.
is_open_at() {
    awk -v line="$2" 'NR > line { exit } /^$/ { open = 0 } /OPEN:/ { open = 1 } END { exit !open }' "$1"
}
