name: Test
on:
  push:
    branches: [main]
  pull_request:
  workflow_call:
permissions:
  contents: read
env:
  # A newer Rust brings new lints. rustup fetches this one.
  RUSTUP_TOOLCHAIN: 1.95.0

jobs:
  linux:
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        script: [run, browser]
    steps:
      - uses: actions/checkout@v4
      # The browser's wasm-opt comes from conda-forge.
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/${{ matrix.script }}

  others:
    runs-on: ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    steps:
      - uses: actions/checkout@v4
      - run: cargo test --locked
