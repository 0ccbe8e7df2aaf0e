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
  mkdir -p "$tools"
  (
    flock 9 # Scripts run side by side, and apt does not wait for itself.
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${@:2}" >/dev/null
  ) 9>"$tools/apt.lock"
}

# once FOLDER COMMAND...: the mark comes last, so an interrupted install starts again.
once() {
  [[ -e $1/.installed ]] && return
  echo "Installing ${1#"$repository"/}"
  rm -rf "$1"
  mkdir -p "$1"
  (cd "$1" && "${@:2}")
  touch "$1/.installed"
}

# provide_program COMMAND PACKAGE VERSION: puts conda-forge's build on PATH. Without micromamba, one that is there will do.
provide_program() {
  local folder=$tools/$2-$3
  if command -v micromamba >/dev/null; then
    once "$folder" micromamba create --quiet --yes --prefix "$folder/env" --override-channels --channel conda-forge "$2=$3"
    export PATH=$folder/env/bin:$PATH
  fi
  command -v "$1" >/dev/null || fail "this needs \`$1\`; install $2 $3, or micromamba to have it fetched"
}

provide_extension_packages() (
  cd "$repository/editors/vscode" || exit
  if ! cmp -s package-lock.json node_modules/.installed-lock; then
    npm ci --no-audit --no-fund
    cp package-lock.json node_modules/.installed-lock
  fi
)

# Puts maturin and pre-commit on PATH. The folder's name changes with their versions.
provide_python_tools() {
  local requirements=$repository/.github/packaging/requirements.txt folder
  folder=$tools/python-$(cksum <"$requirements" | cut -d ' ' -f 1)
  once "$folder" install_python_tools
  export PATH=$folder/bin:$PATH
}

install_python_tools() {
  python3 -m venv .
  bin/pip install --quiet --disable-pip-version-check --only-binary :all: --requirement "$requirements"
}
