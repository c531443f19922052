stages:
  extract:
    desc: Read each catalog into grids. The output persists, so that only changed catalogs are read again.
    cmd: catproof stage extract raw --out .
    # DVC sees neither an upgrade nor into a linked folder. The stamps tell the other stages of code and settings.
    always_changed: true
    deps:
      - pipeline/catproof
      - raw
    outs:
      - interim:
          persist: true
      - work/code.stamp
      - work/rulings.stamp
  normalise:
    desc: Turn the grids into records.
    cmd: catproof stage normalise raw --out .
    deps:
      - pipeline/catproof
      - work/code.stamp
      - interim
    outs:
      - work/records
  validate:
    desc: Apply decisions, laws and schemas, and prepare a release.
    cmd: catproof stage validate raw --out .
    deps:
      - pipeline/catproof
      - work/code.stamp
      - work/rulings.stamp
      - work/records
      - decisions.yaml
    params:
      - params.yaml:
    outs:
      - work/release
      - work/review.json
  report:
    desc: Write the steward's page, the list of findings and the metrics.
    cmd: catproof stage report raw --out .
    deps:
      - pipeline/catproof
      - work/code.stamp
      - work/review.json
      - interim
    outs:
      - reports/index.html
      - reports/discrepancies.csv
    metrics:
      - reports/metrics.json:
          cache: false
  audit:
    desc: Audit the release with Great Expectations.
    cmd: catproof stage audit raw --out .
    deps:
      - pipeline/catproof
      - work/code.stamp
      - work/release
      - reports/metrics.json
    outs:
      - reports/audit.json
  publish:
    desc: Replace clean/ in one step. It persists, so that a failed build leaves the last release in place.
    cmd: catproof stage publish raw --out .
    deps:
      - pipeline/catproof
      - work/code.stamp
      - work/release
      - work/review.json
      - reports/audit.json
    outs:
      - clean:
          persist: true
