name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    container:
      # The golden images and the desktops under test are Debian 12's.
      image: debian:12
      # The tests start a user's systemd, which needs cgroups, and browsers, which need shared memory.
      options: --privileged --init --shm-size 2g
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The version comes from the history.
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - run: git config --global --add safe.directory "$PWD"
      - run: .ci/run
