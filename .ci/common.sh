# shellcheck shell=bash
# What the checks share.
source "$(dirname "${BASH_SOURCE[0]}")/../packaging/common.sh"

# A display, software OpenGL and Vulkan, and the means to operate a window.
need_a_display() {
    from_debian xvfb xauth xclip xdotool imagemagick libgl1 libegl1 libgl1-mesa-dri libx11-xcb1 libxcursor1 libxi6 \
        libxkbcommon-x11-0 libvulkan1 mesa-vulkan-drivers
}

# With -ac, a program in another root needs no key to the display.
on_a_display() { xvfb-run --auto-servernum --server-args='-screen 0 1400x900x24 -ac' "$@"; }

# Passes its input on, and fails unless a line of it matches.
says() { awk -v wanted="$1" '{ print } $0 ~ wanted { found = 1 } END { exit !found }'; }

is_under_20_mb() { [ "$(stat -c %s "$1")" -lt 20000000 ] || fail "$1 is over 20 MB"; }

# Waits for the command to succeed, for half a minute at most.
expect() {
    for _ in $(seq 60); do
        if "$@"; then echo "seen: $*" && return; fi
        sleep 0.5
    done
    fail "not seen: $*"
}

# The dev profile is built for speed. These flags of `cargo test` switch the checks back on in our own code.
# shellcheck disable=SC2034
with_checks=(--config=profile.dev.package.kgscope.{debug-assertions,overflow-checks}"=true")
