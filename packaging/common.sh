# shellcheck shell=bash disable=SC2034
# What the scripts of packaging/ and .ci/ share. It moves to the top of the checkout.
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
mkdir -p "${CARGO_TARGET_DIR:-target}/packages"
target=$(cd "${CARGO_TARGET_DIR:-target}" && pwd)
packages=$target/packages
tools=$target/tools
# Builds for other systems may use another compiler, and must not replace the usual ones.
cross=$target/cross
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "error: $1" >&2
    exit 1
}

sudo=(sudo)
[ "$(id -u)" != 0 ] || sudo=(env)

# Installs these packages of Debian or Ubuntu, unless they are there.
from_debian() {
    [ "$(dpkg-query -W -f '${db:Status-Status}\n' "$@" 2>/dev/null | grep -cx installed)" -ge $# ] && return
    "${sudo[@]}" apt-get update -qq
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

# from_conda_forge WHY FOLDER PACKAGE...: installs them in that folder of the tools, unless it is there.
from_conda_forge() {
    [ -d "$tools/$2" ] && return
    command -v micromamba >/dev/null || fail "$1; install that, or micromamba, with which this script can"
    micromamba create -y -q -p "$tools/$2" -c conda-forge "${@:3}"
}

has_target() { [ -d "$(rustc --print sysroot)/lib/rustlib/$1" ]; }

# Lets cargo build for that target. Where rustup cannot add it, conda-forge has a whole toolchain, with the standard
# library for the browser, and its source for any other target.
use_target() {
    unset RUSTC_BOOTSTRAP CARGO_UNSTABLE_BUILD_STD
    if has_target "$1" || { [ ! -d "$tools/rust" ] && rustup target add "$1" 2>/dev/null; }; then return; fi
    from_conda_forge "Rust lacks the target $1, and rustup cannot add it" rust \
        rust=1.96.0 rust-src=1.96.0 rust-std-wasm32-unknown-unknown=1.96.0
    PATH=$tools/rust/bin:$PATH
    has_target "$1" || export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std
}

# Copies what every package holds beside the program into that folder.
add_the_manual() {
    mkdir -p "$1/assets"
    cp -R README.md CHANGELOG.md LICENSE-* docs "$1"
    cp assets/{licences.txt,screenshot.png,resonances.png,atlas.png} "$1/assets"
    # A package has no source, so links into it become plain text.
    perl -pi -e 's{\[([^]]*)\]\(\.\./(src|tests|benches|packaging)/[^)]*\)}{$1}g' "$1"/docs/*.md
}
