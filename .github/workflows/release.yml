name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  package:
    runs-on: ${{ matrix.builder }}
    strategy:
      matrix:
        include:
          - { system: linux, builder: ubuntu-24.04 }
          - { system: windows, builder: ubuntu-24.04 }
          - { system: macos, builder: macos-latest }
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      - run: packaging/${{ matrix.system }}
      - uses: actions/upload-artifact@v7
        with:
          name: package-${{ matrix.system }}
          path: target/packages/*

  site:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: ./.github/actions/rust
      # Its wasm-opt comes from conda-forge.
      - uses: mamba-org/setup-micromamba@v3
      - run: packaging/web
      - uses: actions/upload-pages-artifact@v5
        with:
          path: target/web
      - uses: actions/upload-artifact@v7
        with:
          name: package-web
          path: target/web/kgscope.html

  release:
    needs: [test, package, site]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          pattern: package-*
          merge-multiple: true
          path: target/packages
      - run: packaging/publish "$GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}

  pages:
    needs: release
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    environment: github-pages
    steps:
      - uses: actions/deploy-pages@v5
