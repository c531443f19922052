stages:
  extract:
    desc: Read each catalog into grids. The output persists, so that only changed catalogs are read again.
    cmd: catproof stage extract raw --out .
    deps:
      - raw
      - pipeline/catproof/model
      - pipeline/catproof/read
      - pipeline/catproof/tables
      - pipeline/catproof/records/hints.py
      - pipeline/catproof/stages
    outs:
      - interim:
          persist: true
  normalise:
    desc: Turn the grids into records.
    cmd: catproof stage normalise raw --out .
    deps:
      - interim
      - pipeline/catproof/model
      - pipeline/catproof/physics
      - pipeline/catproof/tables
      - pipeline/catproof/laws
      - pipeline/catproof/headers
      - pipeline/catproof/columns
      - pipeline/catproof/records
      - pipeline/catproof/validate/peers.py
      - pipeline/catproof/stages
    outs:
      - work/records
  validate:
    desc: Apply decisions, laws and schemas, and prepare a release.
    cmd: catproof stage validate raw --out .
    deps:
      - work/records
      - decisions.yaml
      - pipeline/catproof/model
      - pipeline/catproof/physics
      - pipeline/catproof/laws
      - pipeline/catproof/validate
      - pipeline/catproof/publish
      - pipeline/catproof/report/review.py
      - pipeline/catproof/templates/params.yaml
      - pipeline/catproof/stages
    params:
      - params.yaml:
    outs:
      - work/release
      - work/review.json
  report:
    desc: Write the steward's page, the list of findings and the metrics.
    cmd: catproof stage report raw --out .
    deps:
      - work/review.json
      - interim
      - pipeline/catproof/report
      - pipeline/catproof/stages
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
      - work/release
      - reports/metrics.json
      - pipeline/catproof/publish/audit.py
    outs:
      - reports/audit.json
  publish:
    desc: Replace clean/ in one step. It persists, so that a failed build leaves the last release in place.
    cmd: catproof stage publish raw --out .
    deps:
      - work/release
      - work/review.json
      - reports/audit.json
      - pipeline/catproof/publish/swap.py
      - pipeline/catproof/stages/release.py
    outs:
      - clean:
          persist: true
