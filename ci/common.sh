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

# Exports what the prover must accept to $scratch/good, and what it must reject to $scratch/bad.
export_cases() {
    local cases=(tests/cases/proved/*.toml tests/cases/witnesses/*.toml)
    {
        "$CBV_CERT" export "$1" -o "$scratch/good" certs/*.toml "${cases[@]}" &&
            "$CBV_CERT" export "$1" --unchecked -o "$scratch/bad" \
                certs/wrong/*.toml tests/cases/refuted/*.toml
    } 2> "$scratch/export.log" || fail "the export failed: $(cat "$scratch/export.log")"
}

# Whether the item of FILE that holds LINE, from the blank line before it, is marked as open.
is_open_at() {
    awk -v line="$2" 'NR > line { exit } /^$/ { open = 0 } /OPEN:/ { open = 1 } END { exit !open }' "$1"
}
