version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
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
    # Imports run one way, as docs/architecture.md draws them.
    depguard:
      rules:
        solve:
          files: ["**/solve/**", "!$test"]
          deny:
            - {pkg: earthmover/viz, desc: the solvers draw nothing}
            - {pkg: earthmover/server, desc: the solvers are a library}
        viz:
          files: ["**/viz/**", "!$test"]
          deny:
            - {pkg: earthmover/server, desc: the figures are a library}
        handlers:
          files: ["**/server/*/**", "!$test"]
          deny:
            - {pkg: earthmover/server/internal/api, desc: only the server mounts the API}
            - {pkg: earthmover/server/internal/pages, desc: only the server mounts the pages}
        no-http:
          files: ["**/server/*/**", "!**/server/internal/api/**", "!**/server/internal/pages/**", "!**/server/internal/httpx/**", "!**/server/internal/browser/**", "!$test"]
          deny:
            - {pkg: github.com/labstack/echo, desc: the command line uses this too}
            - {pkg: earthmover/server/internal/httpx, desc: the command line uses this too}
        below-results:
          files: ["**/server/internal/**", "!**/server/internal/api/**", "!**/server/internal/pages/**", "!$test"]
          deny:
            - {pkg: earthmover/server/internal/results, desc: results is for the handlers and the command line}
        no-database:
          files: ["**/server/internal/intake/**", "**/server/internal/upload/**", "**/server/internal/examples/**", "**/server/internal/lessons/**", "**/server/internal/playground/**", "**/server/internal/record/**", "**/server/internal/advice/**", "**/server/internal/prose/**", "**/server/internal/semaphore/**", "!$test"]
          deny:
            - {pkg: earthmover/server/internal/store, desc: a problem is made without a database}
            - {pkg: earthmover/server/internal/jobs, desc: a problem is made without a queue}
            - {pkg: earthmover/server/internal/progress, desc: a problem is made without a queue}
        below-intake:
          files: ["**/server/internal/jobs/**", "**/server/internal/progress/**", "**/server/internal/await/**", "**/server/internal/store/**", "**/server/internal/upload/**", "**/server/internal/examples/**", "**/server/internal/record/**", "**/server/internal/advice/**", "**/server/internal/prose/**", "**/server/internal/semaphore/**", "!$test"]
          deny:
            - {pkg: earthmover/server/internal/intake, desc: intake is above this}
    staticcheck:
      # Errors are whole sentences that people read, so ST1005 does not apply.
      checks: [all, -ST1005, -QF1008]
formatters:
  enable:
    - gofmt
