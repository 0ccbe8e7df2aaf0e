# Builds and tests the packages for six platforms, and attaches them to a draft release when a tag is pushed.
# Untried: it has passed actionlint, but has never run. It publishes to no registry.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  packages:
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, runner: macos-15-intel }
          - { target: aarch64-apple-darwin, runner: macos-15 }
          - { target: x86_64-pc-windows-msvc, runner: windows-2025 }
          - { target: aarch64-pc-windows-msvc, runner: windows-11-arm }
    env:
      # Installing the Visual C++ runtime takes an administrator, so the program holds its own.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
      CARGO_TARGET_AARCH64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - uses: actions/setup-node@v5
        with:
          node-version: 22
      - uses: dtolnay/rust-toolchain@stable

      - name: Test the command line and the protocol
        run: "cargo test --locked --test suite -- cli:: protocol::"

      # On Linux this builds in a container with glibc 2.17.
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          working-directory: .github/packaging
          target: ${{ matrix.target }}
          manylinux: "2014"
          args: --release --out ../../wheel

      - name: Build the other packages
        env:
          TAG: ${{ github.ref_type == 'tag' && github.ref_name || '' }}
        run: |
          (cd editors/vscode && npm ci)
          python .github/packaging/build.py --wheel wheel/*.whl --tag "$TAG" --out packages

      - name: Install and use them
        run: python tests/install --packages packages wheel npm archive

      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: packages
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: packages
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v7
        with:
          path: platforms
      - run: .github/packaging/collect platforms release
      - name: Attach them to a draft release
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --notes-file release/NOTES.md release/files/*
