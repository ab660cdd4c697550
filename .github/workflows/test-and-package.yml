# Tests and packages the app on the three systems, with the official Electron.
name: Test and package

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - uses: actions/setup-python@v6
        with:
          python-version: '3.13'
      - run: python -m pip install numpy pandas setuptools ruff mypy

      - name: Prepare Linux
        if: runner.os == 'Linux'
        # Ubuntu 24.04 keeps a program that has no AppArmor profile from starting Chromium's sandbox.
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends xvfb xauth slurmctld slurmd slurm-client munge octave
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0

      - run: node scripts/set-up.mjs
      - run: node node_modules/electron/install.js
      - run: npx playwright-core install chromium

      - name: Test on Linux
        if: runner.os == 'Linux'
        run: |
          npm run lint
          npm run typecheck
          npm run check:python
          .ci/with-slurm xvfb-run -a npm test
      - name: Test on Windows or macOS
        if: runner.os != 'Linux'
        run: npm test
      - name: Test the command where Windows differs
        if: runner.os == 'Windows'
        run: node scripts/check-windows.mjs

      - name: Package
        run: npm run package
        env:
          # The signature is ad hoc, so a pull request has no secret to reach.
          CSC_FOR_PULL_REQUEST: 'true'
      - name: Check the signature
        if: runner.os == 'macOS'
        run: codesign --verify --deep --strict dist/mac*/*.app
      - uses: actions/upload-artifact@v4
        with:
          name: hysteresis-lab-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.AppImage
            dist/*.tar.gz
            dist/*.dmg
            dist/*.exe
