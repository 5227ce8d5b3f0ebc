name: Test
on:
  push:
    branches: [main]
  pull_request:
  workflow_call:
permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        script: [run, browser]
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      # The browser's wasm-opt comes from conda-forge.
      - uses: mamba-org/setup-micromamba@v3
      - run: .ci/${{ matrix.script }}

  others:
    runs-on: ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      - run: cargo test --locked
