name: Build

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  wheels:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python packaging/wheels.py 3.11 3.13

  bundle:
    strategy:
      fail-fast: false
      matrix:
        # A Linux bundle runs on no system older than the one that built it.
        os: [windows-latest, macos-latest, ubuntu-22.04]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y xvfb xauth xdotool poppler-utils
      - if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      # First, because on Linux it also installs the libraries that go into the bundle.
      - run: python start.py test -n 2
      - run: python packaging/build.py
      - run: python packaging/check.py
      - name: Install, and check the installed program and its file type
        if: runner.os == 'Windows'
        run: |
          Start-Process (Get-Item dist/*-setup.exe).FullName -ArgumentList /S -Wait
          Get-Item -ErrorAction Stop 'HKCU:\Software\Classes\DynmodQt.Study\shell\open\command'
          python packaging/check.py "$env:LOCALAPPDATA\Programs\Dynmod Qt\dynmod.exe"
      - uses: actions/upload-artifact@v4
        with:
          name: dynmod-qt-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.zip
            dist/*.tar.gz
            dist/*-setup.exe
