name: Rust
description: Installs the version of Rust that tests and builds a release. It is pinned, since a newer one brings new lints.
runs:
  using: composite
  steps:
    - shell: bash
      env:
        VERSION: 1.95.0
      run: |
        rustup toolchain install "$VERSION" --profile minimal --component clippy,rustfmt --no-self-update
        echo "RUSTUP_TOOLCHAIN=$VERSION" >>"$GITHUB_ENV"
