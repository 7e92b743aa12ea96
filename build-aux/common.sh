# shellcheck shell=bash
# What the scripts in this folder share. Source it; it moves to the top of the project.
set -euo pipefail

caller_folder=$PWD
cd "$(dirname "${BASH_SOURCE[0]}")/.."

fail() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
    exit 1
}

# The Debian packages of the named lists in build-aux/packages.
list_packages() {
    local list
    for list in "$@"; do
        grep -v -e '^#' -e '^$' "build-aux/packages/$list.txt"
    done
}

install_debian_packages() {
    local package missing=() as_root=()

    for package in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]} > 0)) || return 0

    if ((EUID != 0)); then
        command -v sudo >/dev/null ||
            fail "there is no sudo here. As root, run: apt-get install ${missing[*]}"
        as_root=(sudo)
    fi
    echo "Installing missing packages${as_root[*]:+ through sudo}: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

name_packages() {
    if ! type meson msgfmt &>/dev/null ||
        ! pkg-config --exists gtk4 libadwaita-1 gtksourceview-5 json-glib-1.0 gsl md4c 2>/dev/null; then
        fail "install the build tools and libraries first.
  Fedora:   gcc meson gettext gtk4-devel libadwaita-devel gtksourceview5-devel json-glib-devel gsl-devel md4c-devel
  Arch:     gcc meson gettext pkgconf glib2-devel gtk4 libadwaita gtksourceview5 json-glib gsl md4c
  openSUSE: gcc meson gettext-tools gtk4-devel libadwaita-devel gtksourceview5-devel json-glib-devel gsl-devel md4c-devel"
    fi
    (($# == 0)) || echo "This also needs your system's equivalents of these Debian packages:" \
        "$(list_packages "$@" | xargs)" >&2
}

# Installs what building needs, and the packages of any further lists; without apt, names them.
require_packages() {
    local packages
    if command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; then
        mapfile -t packages < <(list_packages build "$@")
        install_debian_packages "${packages[@]}"
    else
        name_packages "$@"
    fi
}

# Sets up a build folder, with Meson options. On CI, warnings are errors, and line numbers are all
# the debug information. A folder that is there is set up again, or it would go on without the tests
# whose libraries were installed since.
configure() {
    local folder=$1 again=() report
    shift
    [[ ! -f $folder/build.ninja ]] || again=(--reconfigure)
    report=$(meson setup "${again[@]}" "$folder" ${CI:+--werror -Ddebug=false -Dc_args=-g1} "$@" 2>&1) || fail "$report"
}

# Runs a program of the build where the script was called, so that relative paths keep their meaning.
run_for_caller() {
    local program=$PWD/$1
    shift
    cd "$caller_folder"
    exec "$program" "$@"
}
