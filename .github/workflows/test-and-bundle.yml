name: Test and bundle

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test-and-bundle:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { system: windows-latest, program: dist/modulardesigner/modulardesigner.exe, bundle: modulardesigner }
          - { system: macos-latest, program: dist/Modular Designer.app/Contents/MacOS/modulardesigner, bundle: Modular Designer.app }
          - { system: ubuntu-latest, program: dist/modulardesigner/modulardesigner, bundle: modulardesigner }
    name: ${{ matrix.system }}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python packaging/launch.py test
      - run: python packaging/launch.py bundle
      - name: Solve and export with the bundle
        run: '"${{ matrix.program }}" solve --report report.xlsx'
      # An artifact keeps neither links nor the right to execute, and an archive does.
      - run: tar -czf bundle.tar.gz -C dist "${{ matrix.bundle }}"
      - uses: actions/upload-artifact@v4
        with:
          name: modulardesigner-${{ matrix.system }}
          path: bundle.tar.gz
