# Every output persists. Else DVC would delete it before its stage, with any file of yours that lies there.
stages:
  extract:
    desc: Read each catalog that has changed into grids.
    cmd: catproof stage extract raw --out .
    # DVC sees neither an upgrade nor into a linked folder. The stamps tell the other stages of code and settings.
    always_changed: true
    deps:
      - pipeline/catproof
      - raw
    outs:
      - interim:
          persist: true
      - work/code.stamp:
          persist: true
      - work/rulings.stamp:
          persist: true
  normalise:
    desc: Turn the grids into records.
    cmd: catproof stage normalise raw --out .
    deps:
      - pipeline/catproof
      - work/code.stamp
      - interim
    outs:
      - work/records:
          persist: true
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
      - work/release:
          persist: true
      - work/review.json:
          persist: true
  report:
    desc: Write the steward's page, the list of findings and the metrics.
    cmd: catproof stage report raw --out .
    deps:
      - pipeline/catproof
      - work/code.stamp
      - work/review.json
      - interim
    outs:
      - reports/index.html:
          persist: true
      - reports/discrepancies.csv:
          persist: true
    metrics:
      - reports/metrics.json:
          cache: false
          persist: true
  audit:
    desc: Audit the release with Great Expectations.
    cmd: catproof stage audit raw --out .
    deps:
      - pipeline/catproof
      - work/code.stamp
      - work/release
      - reports/metrics.json
    outs:
      - reports/audit.json:
          persist: true
  publish:
    desc: Replace clean/ in one step. A failed build leaves the last release in place.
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
