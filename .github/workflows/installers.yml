name: Installers

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  windows:
    runs-on: windows-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: choco install nsis --no-progress -y
      - run: pip install -c installer/constraints.txt ".[installer]"
      - run: python installer/build.py
      - name: Install, start and uninstall
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\Baliza"
          Start-Process (Get-Item dist\baliza-*-setup.exe).FullName -ArgumentList /S -Wait
          if (-not (Test-Path HKCU:\Software\Classes\.baliza)) { throw "no file association" }
          python installer/check.py "$folder\baliza.exe" "$folder\balizaw.exe"
          if ($LASTEXITCODE) { throw "the installed program failed its check" }
          Start-Process "$folder\uninstall.exe" -ArgumentList /S -Wait
          if (Test-Path "$folder\baliza.exe") { throw "the program is still there" }
          if (Test-Path HKCU:\Software\Classes\.baliza) { throw "the file association is still there" }
      - uses: actions/upload-artifact@v4
        with:
          name: windows
          path: dist/baliza-*-setup.exe

  linux:
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: sudo apt-get update && sudo apt-get install -y xvfb
      - name: Install Qt's system libraries
        run: xvfb-run -a python installer/bootstrap.py run --version
      - run: pip install -c installer/constraints.txt ".[installer]"
      - run: python installer/build.py
      - run: sudo apt-get install -y ./dist/baliza_*.deb
      - run: xvfb-run -a python installer/check.py baliza
      - uses: actions/upload-artifact@v4
        with:
          name: linux
          path: dist/baliza_*.deb
