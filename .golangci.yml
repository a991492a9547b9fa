version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - intrange
    - nolintlint
    - rowserrcheck
    - unconvert
    - usestdlibvars
    - wastedassign
  exclusions:
    presets:
      - std-error-handling
  settings:
    staticcheck:
      # Errors are whole sentences that people read, so ST1005 does not apply.
      checks: [all, -ST1005, -QF1008]
formatters:
  enable:
    - gofmt
