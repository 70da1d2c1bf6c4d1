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
    # .ci/run installs PostgreSQL, Redis and Chromium from Debian's packages.
    container:
      image: node:20-bookworm
      options: --init
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      # The install checks clone the checkout, which belongs to another user than the container's.
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
