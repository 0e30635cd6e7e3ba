#!/usr/bin/env bash
# Installs what the tests need and the machine lacks: Coq, and the linters. Rust must be there.
# shellcheck source=ci/common.sh
source "$(dirname "$0")/common.sh"

command -v cargo > /dev/null || fail "cargo is missing: install Rust from https://rustup.rs"

packages=()
command -v coqc > /dev/null || command -v rocq > /dev/null || packages+=(coq)
command -v c++ > /dev/null || packages+=(g++)
python3 -c 'import ensurepip' 2> /dev/null || packages+=(python3-venv)
if [ ${#packages[@]} -gt 0 ]; then
    command -v apt-get > /dev/null || fail "install these first: ${packages[*]}"
    as_root=(env DEBIAN_FRONTEND=noninteractive)
    [ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" apt-get install -y -qq --no-install-recommends "${packages[@]}" > /dev/null
fi

cargo fmt --version > /dev/null 2>&1 || rustup component add rustfmt
cargo clippy --version > /dev/null 2>&1 || rustup component add clippy

linters=target/linters
if ! cmp -s ci/requirements.txt $linters/requirements.txt; then
    python3 -m venv $linters
    $linters/bin/pip install --quiet --disable-pip-version-check -r ci/requirements.txt
    cp ci/requirements.txt $linters/
fi
