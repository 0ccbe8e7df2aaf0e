# shellcheck shell=bash
# Installs VS Code for the tests. Sourced after tests/tools.sh.

CODE_SERVER_VERSION=4.100.3

# code-server's own install scripts download binaries, so their work is done here without them.
install_code_server() {
  need g++ g++
  need make make
  local quiet=(--ignore-scripts --no-audit --no-fund --loglevel=error) node_prefix
  node_prefix=$(node -p 'path.resolve(process.execPath, "../..")')
  [[ -e $node_prefix/include/node/node.h ]] || fail "code-server needs Node's headers in $node_prefix/include/node"
  echo '{"private": true}' >package.json
  npm install "${quiet[@]}" "code-server@$CODE_SERVER_VERSION"
  export npm_config_nodedir=$node_prefix npm_config_build_from_source=true
  npm rebuild --loglevel=error argon2
  cd node_modules/code-server/lib/vscode
  npm install --omit=dev "${quiet[@]}"
  npm rebuild --loglevel=error @vscode/spdlog # The Output view stays empty without it.
  (cd extensions && npm install --omit=dev "${quiet[@]}")
  ln -sfn node_modules node_modules.asar
  mkdir -p node_modules/@vscode/ripgrep/bin
  ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
}

provide_vscode() {
  need chromium chromium
  need rg ripgrep
  once "$tools/code-server-$CODE_SERVER_VERSION" install_code_server
  provide_extension_packages
}
