version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - nilerr
    - nolintlint
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    # The layers of docs/architecture.md. Tests may join any of them.
    depguard:
      rules:
        any-store:
          files: ["**/internal/ingest/**", "**/internal/server/**", "**/internal/report/**", "!$test"]
          deny:
            - {pkg: github.com/ricograph/ricograph/internal/backend/, desc: only the interface in internal/backend may be known here}
        engine:
          files: ["**/internal/sparql/**", "**/internal/rdf/**"]
          deny:
            - {pkg: github.com/ricograph/ricograph/internal/backend, desc: the engine sees data through rdf/dataset}
        readers:
          files: ["**/loader/**", "!**/loader/mapping/**", "!**/loader/extent/**", "!$test"]
          deny:
            - {pkg: github.com/ricograph/ricograph/internal/rdf, desc: a reader knows nothing of RDF}
    gocognit:
      min-complexity: 30
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling
formatters:
  enable:
    - gofmt
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
run:
  allow-parallel-runners: true
