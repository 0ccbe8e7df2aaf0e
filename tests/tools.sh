# shellcheck shell=bash
# What the test scripts share: where things are, and how a missing tool is installed.

repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
tools=$repository/.tools

fail() {
  echo "error: $*" >&2
  exit 1
}

# need COMMAND_OR_PATH DEBIAN_PACKAGE...
need() {
  if command -v "$1" >/dev/null || [[ $1 == /* && -e $1 ]]; then
    return
  fi
  if [[ $EUID != 0 ]] || ! command -v apt-get >/dev/null; then
    fail "this needs \`$1\`; on Debian, install ${*:2}"
  fi
  echo "Installing ${*:2} with apt"
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${@:2}" >/dev/null
}

# once FOLDER INSTALLER: the mark comes last, so an interrupted install starts again.
once() {
  [[ -e $1/.installed ]] && return
  echo "Installing $(basename "$1") into .tools"
  rm -rf "$1"
  mkdir -p "$1"
  (cd "$1" && "$2")
  touch "$1/.installed"
}
