version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - gocritic
    - misspell
    - nilerr
    - nolintlint
    - revive
    - rowserrcheck
    - unconvert
    - unparam
    - wastedassign
  exclusions:
    presets:
      - std-error-handling
    rules:
      # The Scan functions check rows.Err themselves.
      - linters: [rowserrcheck]
        source: 'table\.Scan(Sample|Survey)?\('
formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - github.com/unseen/unseen
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
