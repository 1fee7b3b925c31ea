#!/usr/bin/env bash
# Tests, builds, installs and opens the Windows program under Wine. Run it as root on Debian 12 or later.
#
#   bash packaging/wine.sh                  every step, in order
#   bash packaging/wine.sh STEP...          some of: setup tests cases build install
#   bash packaging/wine.sh tests -- WORDS   further words go to pytest
#
# It needs micromamba on the PATH, for a Windows Python. All that it makes is in build/wine, or in WINE_WORK.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=${WINE_WORK:-$root/build/wine}
system=$work/debian-13 python=$work/python wheels=$work/wheels prefix=$work/prefix
# Many users' folders have an accent and a space.
project="$work/Élevage à moi/dynmod-qt"
installed="$prefix/drive_c/users/root/AppData/Local/Programs/Dynmod Qt"

say() { printf '\n== %s\n' "$*"; }
fail() { echo "FAILED: $*" >&2; exit 1; }
expect() { if "${@:2}"; then echo "ok: $1"; else fail "$1"; fi; }
windows_path() { printf 'Z:%s' "${1//\//\\}"; }

# Debian 12's own Wine is too old for Qt, so Debian 13's runs in a tree of its own.
in_system() {
    unshare --mount bash -c '
        system=$1 work=$2; shift 2
        for folder in /proc /dev /tmp /usr/lib/locale "$work"; do
            mkdir -p "$system$folder" && mount --rbind "$folder" "$system$folder"
        done
        exec chroot "$system" /bin/bash -c "cd \"\$0\" && exec \"\$@\"" "$PWD" "$@"' - "$system" "$work" \
        env -i PATH=/usr/bin:/usr/lib/wine HOME="$work" USER=root PYTHONIOENCODING=utf-8 LANG=fr_FR.UTF-8 DISPLAY="${DISPLAY:-}" \
        WINEPREFIX="$prefix" WINEARCH=win64 WINEDEBUG=-all CUPS_SERVER=/nowhere \
        WINEDLLOVERRIDES='mscoree=;mshtml=;winemenubuilder.exe=;winedbg.exe=d;ucrtbase=n,b' \
        WINEPATH="$(windows_path "$python");$(windows_path "$python/Library/bin")" \
        PIP_NO_INDEX=1 PIP_FIND_LINKS="$(windows_path "$wheels")" PIP_CONSTRAINT="$(windows_path "$work/pins.txt")" \
        "$@"
}

# Windows' Python needs pipes for its three streams.
wine() {
    true | in_system timeout "${patience:-1800}" wine64 "$@" 2>&1 | cat
}

start_wine() {
    exec {number}< <(exec Xvfb -displayfd 1 -screen 0 1366x768x24 -dpi 96 -noreset -nolisten tcp 2>/dev/null)
    screen=$!
    read -r -u "$number" DISPLAY
    export DISPLAY=:$DISPLAY
    trap 'cd "$work"; in_system wineserver -k || true; kill "$screen"' EXIT
    setxkbmap fr
    openbox </dev/null &>/dev/null &
    mkdir -p "$prefix"
    # With their streams closed, these two hold none of our pipes.
    in_system wineserver -p </dev/null &>/dev/null
    in_system wine64 wineboot -i </dev/null &>/dev/null
}

make_system() {
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends mmdebstrap git rsync \
        debian-archive-keyring xvfb xdotool x11-xkb-utils imagemagick openbox nsis locales \
        fonts-liberation python3-pip
    localedef -i fr_FR -f UTF-8 fr_FR.UTF-8
    local parts=wine,wine64,bash,dash,coreutils,base-files,fonts-wine,fonts-liberation,libfreetype6
    parts+=,libfontconfig1,libxcursor1,libxi6,libxrandr2,libxrender1,libxfixes3,libxcomposite1,libxinerama1
    rm -rf "$system"
    mmdebstrap --quiet --variant=extract --include=$parts trixie "$system"
    # The packages are only unpacked, so what their scripts would do is done here.
    cp /etc/passwd "$system/etc/"
    local zlib=$system/usr/lib/x86_64-linux-gnu/wine/x86_64-windows/zlib1.dll
    cp "$system/usr/x86_64-w64-mingw32/lib/zlib1.dll" "$zlib"
    printf 'Wine builtin DLL\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0' | dd of="$zlib" bs=1 seek=64 conv=notrunc status=none
}

make_python() {
    rm -rf "$python"
    micromamba create -q -y -p "$python" --platform win-64 -c conda-forge python=3.11
    cp "$python/LICENSE_PYTHON.txt" "$python/LICENSE.txt"
}

fetch_wheels() {
    # On Linux, pip passes over what only Windows needs, so the pins are asked for by name.
    python3 -m pip download --quiet --disable-pip-version-check --dest "$wheels" --only-binary=:all: \
        --platform win_amd64 --python-version 3.11 --requirement "$root/packaging/pins.txt" hatchling editables \
        $(python3 -c 'import sys, tomllib
print(*tomllib.load(sys.stdin.buffer)["project"]["optional-dependencies"]["test"])' <"$root/pyproject.toml")
}

set_up_prefix() {
    # NumPy needs Microsoft's own C library. The registry holds for programs started with no environment.
    cp "$python/ucrtbase.dll" "$prefix/drive_c/windows/system32/ucrtbase.new"
    mv "$prefix/drive_c/windows/system32/ucrtbase."{new,dll}
    wine reg add 'HKCU\Software\Wine\DllOverrides' /v ucrtbase /d native,builtin /f
    wine reg add 'HKCU\Software\Wine\DllOverrides' /v winedbg.exe /d '' /f
    cp "$system"/usr/share/fonts/truetype/liberation/LiberationSans-*.ttf "$prefix/drive_c/windows/Fonts/"
    local font name
    font=$(python3 -c 'import struct
print((struct.pack("<5i8B", -12, 0, 0, 0, 400, *[0] * 8) + "Liberation Sans".encode("utf-16-le").ljust(64, b"\0")).hex())')
    for name in MessageFont MenuFont StatusFont; do
        wine reg add 'HKCU\Control Panel\Desktop\WindowMetrics' /v $name /t REG_BINARY /d "$font" /f
    done
}

copy_project() {
    mkdir -p "$project"
    rm -rf "$project/dynmod_qt" "$project/tests"
    git -C "$root" ls-files -z --cached --others --exclude-standard |
        rsync --archive --from0 --files-from=- --ignore-missing-args "$root/" "$project/"
    cp "$root/packaging/pins.txt" "$work/"
    cd "$project"
}

step_setup() {
    set_up_prefix
    wine "$python/python.exe" start.py --version
}

step_tests() {
    patience=3000 wine "$python/python.exe" start.py test "${pytest_words[@]}"
}

step_cases() {
    wine "$python/python.exe" start.py test tests/cli/test_run.py -q -k reference
}

step_build() {
    wine "$python/python.exe" packaging/build.py bundle
    python3 packaging/build.py installer
}

# xdotool fails when a window goes away while it looks, so it is asked again.
window() {
    for _ in $(seq 60); do
        xdotool search --onlyvisible --name "$1" 2>/dev/null | grep -m 1 . && return
        sleep 1
    done
    return 1
}
photograph() { sleep 3 && import -window root "$work/$1.png"; }
closes() {
    local found
    for _ in $(seq 20); do
        found=$(xdotool search --onlyvisible --name "$1" 2>/dev/null | head -1) || true
        [ -n "$found" ] || return 0
        xdotool windowactivate "$found" sleep 1 key "$2" sleep 2 || true
    done
    return 1
}
refuses() { ! "$@"; }

step_install() {
    local installer opened
    installer=$(echo dist/*-setup.exe)
    expect "the installer is under 100 MB" test "$(stat -c %s "$installer")" -lt 100000000
    wine "$installer" /S
    wine "$python/python.exe" packaging/check.py "$(windows_path "$installed/dynmod.exe")"
    rm -rf "$work/exemples à moi"
    wine "$installed/dynmod.exe" examples "$(windows_path "$work/exemples à moi")" >/dev/null

    in_system wine64 start "$(windows_path "$installed/dynmod-qt.exe")" --wrong </dev/null &>/dev/null &
    opened=$(window '^Dynmod Qt$') || fail "a start that fails says so"
    photograph failure
    xdotool windowactivate --sync "$opened" key Return sleep 2

    # Wine's own double click ignores the file types of one user, so its two halves are tried apart.
    expect "studies are tied to the program" grep -qF 'dynmod-qt.exe" "%1"' \
        <(wine reg query 'HKCU\Software\Classes\DynmodQt.Study\shell\open\command')
    in_system wine64 start "$(windows_path "$installed/dynmod-qt.exe")" \
        "$(windows_path "$work/exemples à moi/district.dynmod")" </dev/null &>/dev/null &
    opened=$(window '^district.*Dynmod Qt') || fail "a study opens in the window"
    xdotool windowactivate --sync "$opened"
    photograph territory
    xdotool key ctrl+15 # the key of the 6, which types "-" on this keyboard
    photograph sixth-tab
    xdotool key ctrl+11
    photograph steady1

    expect "an install is refused while the program is open" refuses wine "$installer" /S
    wine "$installed/uninstall.exe" /S && sleep 10 # it hands over to a copy of itself
    expect "neither it nor a removal then deletes the command" test -f "$installed/dynmod.exe"

    xdotool key ctrl+o
    expect "the window speaks French" test -n "$(window '^Ouvrir$')"
    photograph open
    expect "the dialog closes" closes '^Ouvrir$' Escape
    expect "the window closes" closes '^district.*Dynmod Qt' alt+F4
    expect "it logged no error" test ! -e "$prefix/drive_c/users/root/AppData/Local/dynmod-qt/errors.log"
    sleep 5

    wine "$installed/uninstall.exe" /S
    timeout 120 bash -c 'while [ -e "$0" ]; do sleep 1; done' "$installed" || true
    expect "the program is removed" test ! -e "$installed"
    echo "Look at the pictures in $work."
}

steps=() pytest_words=(-q -n 2)
while (($#)) && [ "$1" != -- ]; do steps+=("$1") && shift; done
(($#)) && pytest_words=("${@:2}")
((${#steps[@]})) || steps=(setup tests cases build install)
for step in "${steps[@]}"; do declare -F "step_$step" >/dev/null || fail "there is no step “$step”"; done
[ "$(id -u)" = 0 ] || fail "run this as root"

mkdir -p "$work" && cd "$work"
if [ "${steps[0]}" = setup ]; then
    command -v micromamba >/dev/null || fail "install micromamba, and put it on the PATH"
    say "Wine, Python and the libraries"
    rm -rf "$prefix" "$project"
    make_system
    make_python
    fetch_wheels
fi
copy_project
start_wine
for step in "${steps[@]}"; do
    say "$step"
    "step_$step"
done
say "Every step passed."
