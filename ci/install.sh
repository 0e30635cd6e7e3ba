#!/usr/bin/env bash
# Installs the committed tree in three ways, and uses each binary away from the sources.
# shellcheck source=ci/common.sh
source "$(dirname "$0")/common.sh"

export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$scratch/target}
git clone --quiet . "$scratch/clone"
cd "$scratch"
cargo install --quiet --locked --root by-path --path clone
cargo install --quiet --locked --root by-git --git "file://$scratch/clone"
(cd clone && cargo package --quiet --locked --no-verify)
mkdir archive && tar -xzf "$CARGO_TARGET_DIR"/package/cbv-cert-*.crate -C archive --strip-components 1
cargo install --quiet --locked --root by-archive --path archive

mkdir elsewhere
sed '/^\[interpretation\]/,$d' clone/certs/map.toml > elsewhere/bare.toml
rm -rf clone archive
cd elsewhere
for way in by-path by-git by-archive; do
    binary=../$way/bin/cbv-cert
    $binary find bare.toml > found.toml
    $binary export --coq --isabelle -o "$way" found.toml
    $binary certify --coq found.toml
done
