# A GitHub Actions workflow that fails when a result differs from its answer. Copy it to .github/workflows/.
# As written it suits this repository. In another, install hotspot from its git URL or its packed file instead.
name: Check results
on: [push, pull_request]
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: npm ci && npm install --global .
      - run: >-
          hotspot --strict out
          hotzoneanalysis resources/trips.csv resources/zones.csv --expect testcase/hotzone/hotzone-example-answer.csv
          hotcellanalysis resources/trips.csv --expect testcase/hotcell/hotcell-example-answer.csv
