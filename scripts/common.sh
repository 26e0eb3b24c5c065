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
