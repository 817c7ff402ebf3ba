# Installs what building and testing need, if it is missing, and puts it on PATH. Sourced by the other scripts.
# shellcheck shell=bash

GWM_CACHE=${GWM_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/gwm}
readonly WASM_TARGET=wasm32-unknown-unknown
# 0.22 needs a newer Rust than Debian's.
readonly TRUNK_VERSION=0.21.14
readonly GECKODRIVER_VERSION=0.37.1
export PATH="$GWM_CACHE/tools/bin:$PWD/node_modules/.bin:$PATH"

say() { printf '\n==> %s\n' "$*" >&2; }
fail() {
    printf 'error: %s\n' "$*" >&2
    exit 1
}
has() { command -v "$1" >/dev/null; }
can_apt() { [ "$(id -u)" = 0 ] && has apt-get; }

apt_update() {
    [ -n "${apt_is_current:-}" ] || apt-get update -qq
    apt_is_current=yes
}

apt_install() {
    say "Installing $*"
    apt_update
    DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install -y -qq --no-install-recommends "$@" >/dev/null
}

# need COMMAND DEBIAN_PACKAGE...
need() {
    has "$1" && return
    can_apt || fail "$1 is missing: install it (on Debian: ${*:2}) and run this again"
    apt_install "${@:2}"
}

# targets_wasm RUSTC. Its standard library must also hold the bitcode that link-time optimization needs.
targets_wasm() {
    mkdir -p "$GWM_CACHE"
    "$1" - --target "$WASM_TARGET" --crate-type cdylib -Clto -o "$GWM_CACHE/probe.wasm" </dev/null 2>/dev/null
}

# Puts Debian's Rust ahead of any other, without reordering the rest of PATH.
use_debian_rust() {
    mkdir -p "$GWM_CACHE/debian-rust"
    ln -sf /usr/bin/{cargo,rustc,rustdoc,rustfmt,cargo-fmt,cargo-clippy,clippy-driver} "$GWM_CACHE/debian-rust/"
    export PATH="$GWM_CACHE/debian-rust:$PATH"
}

# Debian ships a current Rust with its source, but no wasm32 standard library for it.
build_debian_wasm_target() {
    apt_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22 gcc libc6-dev
    use_debian_rust
    say "Building Rust's standard library for $WASM_TARGET (about 2 minutes, once)"
    local linker_folder scratch library
    linker_folder=$(dirname "$(rustc --print target-libdir)")/bin
    mkdir -p "$linker_folder"
    ln -sf "$(command -v lld-22)" "$linker_folder/rust-lld"
    scratch=$(mktemp -d)
    (
        cd "$scratch" || exit
        cargo init --quiet --lib --name empty --vcs none
        RUSTC_BOOTSTRAP=1 RUSTFLAGS=-Cembed-bitcode=yes cargo build --quiet --release --target "$WASM_TARGET" \
            --target-dir target -Zbuild-std=std,panic_abort
    )
    library=$(rustc --print target-libdir --target "$WASM_TARGET")
    rm -rf "$library"
    mkdir -p "$library"
    find "$scratch/target/$WASM_TARGET/release/deps" \( -name '*.rlib' -o -name '*.rmeta' \) ! -name 'libempty-*' \
        -exec cp {} "$library" \;
    rm -rf "$scratch"
}

ensure_rust() {
    if targets_wasm rustc; then
        return
    elif targets_wasm /usr/bin/rustc; then
        use_debian_rust
    elif can_apt && apt_update && apt-cache show rustc-web >/dev/null 2>&1; then
        build_debian_wasm_target
    else
        has rustup || fail "Rust is missing: install rustup and run this again"
        say "Adding Rust's $WASM_TARGET target"
        rustup target add "$WASM_TARGET"
    fi
}

# ensure_cargo_tool COMMAND CRATE VERSION OPT_LEVEL [CARGO_FLAG...]. Tools are barely optimized, to build sooner.
ensure_cargo_tool() {
    [ "$("$1" --version 2>/dev/null)" = "$1 $3" ] && return
    say "Building $1 $3 (a few minutes, once)"
    CARGO_PROFILE_DEV_DEBUG=0 CARGO_PROFILE_DEV_DEBUG_ASSERTIONS=false CARGO_PROFILE_DEV_OPT_LEVEL=$4 \
        env -u CARGO_TARGET_DIR cargo install --quiet --force --debug --no-default-features \
        --root "$GWM_CACHE/tools" --bin "$1" "${@:5}" "$2@$3"
}

ensure_node_packages() {
    need npm nodejs npm
    cmp -s package-lock.json node_modules/.installed-lock && return
    say "Installing npm packages"
    npm ci --no-audit --no-fund --loglevel=error
    cp package-lock.json node_modules/.installed-lock
}

ensure_page_tools() {
    ensure_rust
    ensure_node_packages
    # The command must be of the same version as the crate.
    local bindgen_version
    bindgen_version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
    ensure_cargo_tool wasm-bindgen wasm-bindgen-cli "$bindgen_version" 1
    ensure_cargo_tool trunk trunk "$TRUNK_VERSION" 0 --locked
    # Trunk runs offline so that it downloads no tools of its own, and then Cargo cannot download either.
    cargo fetch --quiet --locked
}

ensure_browser() {
    [ -n "${CHROMIUM:-}" ] || need chromium chromium fonts-dejavu-core
}

# conda-forge has it built, and Debian does not.
ensure_geckodriver() {
    export PATH="$PATH:$GWM_CACHE/geckodriver/bin"
    has geckodriver && return
    say "Installing geckodriver"
    if has micromamba; then
        micromamba create --quiet --yes --prefix "$GWM_CACHE/geckodriver" --override-channels --channel conda-forge \
            "geckodriver=$GECKODRIVER_VERSION" && return
    fi
    env -u CARGO_TARGET_DIR cargo install --quiet --locked --debug --root "$GWM_CACHE/tools" "geckodriver@$GECKODRIVER_VERSION" ||
        fail "geckodriver is missing: install it, or name it in GECKODRIVER, and run this again"
}

# Firefox and WebKit, with their WebDriver servers. WebKit has no headless mode, so it needs an X server.
ensure_other_browsers() {
    [ -n "${FIREFOX:-}" ] || has firefox || need firefox-esr firefox-esr
    [ -n "${GECKODRIVER:-}" ] || ensure_geckodriver
    [ -n "${WEBKIT_DRIVER:-}" ] || need WebKitWebDriver webkit2gtk-driver
    [ -n "${XVFB:-}" ] || need Xvfb xvfb
}

# GLPK and CBC, which the tests have read our MPS files.
ensure_solvers() {
    need glpsol glpk-utils
    need cbc coinor-cbc
}

# GDAL, which writes GIS files for the tests to read, and reads ours.
ensure_gdal() {
    need ogr2ogr gdal-bin
}

# HiGHS and FloPy, which the tests use as independent judges; what builds and tests the Python package; and linters.
ensure_python_packages() {
    need python3 python3 python3-venv
    local environment=$GWM_CACHE/python
    if ! cmp -s tests/requirements.txt "$environment/installed"; then
        say "Installing Python packages"
        python3 -c 'import ensurepip' 2>/dev/null || ! can_apt || apt_install python3-venv
        python3 -m venv --clear "$environment"
        "$environment/bin/pip" install --quiet --disable-pip-version-check -r tests/requirements.txt
        cp tests/requirements.txt "$environment/installed"
    fi
    export PATH="$environment/bin:$PATH"
}
