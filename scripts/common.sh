# shellcheck shell=bash
# What ./dev and the scripts beside this one share.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BUILD=${BUILD:-$root/build}

say() {
  echo "dev: $*" >&2
}

fail() {
  say "$@"
  exit 2
}

install_packages() {
  local installed package missing=() as_root=()

  if ! command -v apt-get >/dev/null; then
    [ -e "$BUILD/build.ninja" ] || say "this needs what Debian packages as:" "$@"
    return
  fi
  installed=$(dpkg-query --show --showformat '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null) ||
    true
  for package; do
    [[ $installed$'\n' == *"installed $package"$'\n'* &&
      $installed$'\n' != *"-installed $package"$'\n'* ]] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0

  say "installing ${missing[*]}"
  if [ "$(id -u)" -ne 0 ]; then
    command -v sudo >/dev/null || fail "there is no sudo; install those as root and try again"
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
  # Meson looks for optional programs only when it configures.
  [ ! -e "$BUILD/build.ninja" ] || meson setup --reconfigure "$BUILD" "$root" >/dev/null
}

# configure FOLDER [MESON-OPTION…]: does nothing to a folder that is set up.
configure() {
  local folder=$1
  shift
  [ -e "$folder/build.ninja" ] || meson setup ${CI:+--werror} "$@" "$folder" "$root" >&2
}

# build FOLDER [TARGET…]
build() {
  configure "$1"
  ninja -C "$@" >&2
}

# Silent when there is nothing to do, so that a program's output stands alone.
build_quietly() {
  [[ $(ninja -C "$1" -n 2>/dev/null) == *"no work to do"* ]] || build "$1"
}

# configure_sanitized FOLDER [MESON-OPTION…]: also makes each finding end the program.
configure_sanitized() {
  # Clang puts its runtime in programs alone, which leaves symbols undefined in libraries.
  CC=clang CFLAGS="-gline-tables-only ${CFLAGS:-}" configure "$@" \
    -Doptimization=1 -Ddebug=false -Db_lundef=false -Dintrospection=disabled

  # GLib's own allocator would hide leaks and overruns.
  export G_SLICE=always-malloc
  export ASAN_OPTIONS=detect_leaks=1:abort_on_error=1
  export UBSAN_OPTIONS=halt_on_error=1:abort_on_error=1:print_stacktrace=1
  export TSAN_OPTIONS=halt_on_error=1:abort_on_error=1
}

# Copies the project's files, committed or not, to a new folder.
copy_sources() {
  mkdir -p "$1"
  git -C "$root" ls-files -z --cached --others --exclude-standard |
    tar -C "$root" --null --files-from - --ignore-failed-read -c | tar -C "$1" -x
}
