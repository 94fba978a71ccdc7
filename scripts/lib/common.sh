# shellcheck shell=bash
# Messages, locks and system packages for the set-up scripts. All progress goes to stderr.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
setup_dir=$root/.setup

say() { printf '\033[1m==>\033[0m %s\n' "$*" >&2; }
[[ -t 2 ]] || say() { printf '==> %s\n' "$*" >&2; }

fail() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

# prepend VARIABLE FOLDER. A folder that is there already keeps its place, so that nested scripts
# see the same environment: r2r regenerates its bindings whenever that changes.
prepend() {
  [[ ":${!1:-}:" == *":$2:"* ]] || export "$1=$2${!1:+:${!1}}"
}

# once STEP FINGERPRINT DESCRIPTION COMMAND...: runs the command unless the step has succeeded with
# this fingerprint. Other scripts wait meanwhile, and an interrupted step is run again.
once() {
  local stamp=$setup_dir/steps/$1 fingerprint="$setup_dir $2" description=$3 status
  shift 3
  [[ $(cat "$stamp" 2>/dev/null) != "$fingerprint" ]] || return 0
  mkdir -p "$setup_dir/steps"
  touch "$setup_dir/COLCON_IGNORE"
  (
    flock -n 9 || { say "Waiting for another set-up in $setup_dir" && flock 9; }
    [[ $(cat "$stamp" 2>/dev/null) != "$fingerprint" ]] || exit 0
    say "$description"
    rm -f "$stamp"
    # Not `if command`: that would switch off `set -e` inside it.
    set +e
    (set -e && "$@") >"$stamp.log" 2>&1 </dev/null 9>&-
    status=$?
    if ((status != 0)); then
      tail -n 40 "$stamp.log" >&2
      fail "this step failed; its whole output is in $stamp.log"
    fi
    echo "$fingerprint" >"$stamp"
  ) 9>"$setup_dir/lock"
}

# A checksum of the given files and folders, whatever their place.
checksum() {
  find "$@" -type f -not -name '*.pyc' -print0 | LC_ALL=C sort -z | xargs -0 cat | sha256sum | cut -c1-16
}

# The lines of the given files, without comments.
listed_in() { sed -e 's/ *#.*//' -e '/^$/d' "$@"; }

# Installs those of the given Debian packages that are missing.
install_system_packages() {
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  command -v apt-get >/dev/null ||
    fail "install your system's equivalent of these Debian packages: ${missing[*]}"
  if ((EUID != 0)); then
    command -v sudo >/dev/null || fail "as root, run: apt-get install ${missing[*]}"
    as_root=(sudo)
  fi
  say "Installing system packages: ${missing[*]}"
  mkdir -p "$setup_dir"
  (
    flock 9
    "${as_root[@]}" apt-get update -qq || say "The package lists could not be updated; trying the old ones"
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
      --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}" >/dev/null
  ) >&2 9>"$setup_dir/lock" || fail "could not install ${missing[*]}"
}

require_rust() {
  local needed found
  needed=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$root/Cargo.toml")
  command -v cargo >/dev/null || prepend PATH "${CARGO_HOME:-$HOME/.cargo}/bin"
  found=$(cargo --version 2>/dev/null | cut -d' ' -f2) ||
    fail "Rust $needed or newer is needed and no cargo works here. Install it from https://rustup.rs and run this again."
  printf '%s\n' "$needed" "$found" | sort -CV ||
    fail "Rust $needed or newer is needed, but cargo is $found. Run 'rustup update', or install it from https://rustup.rs."
}
