version: 2
project_name: ricograph
builds:
  - main: ./cmd/ricograph
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X main.version={{.Version}}"]
    mod_timestamp: "{{.CommitTimestamp}}"
archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    files: [LICENSE, README.md, docs, testdata/sample, testdata/guide, ontology/*.ttl]
checksum:
  name_template: checksums.txt
