# What a release holds. packaging/release builds it.
version: 2
project_name: earthmover

builds:
  - main: ./cmd/web
    env: [CGO_ENABLED=0]
    targets: [linux_amd64, linux_arm64, darwin_amd64, darwin_arm64, windows_amd64]
    flags: [-trimpath, -buildvcs=true]
    ldflags: ["-s -w -X main.version={{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - name_template: '{{ .ProjectName }}_{{ .Version }}_{{ replace .Os "darwin" "macos" }}_{{ .Arch }}'
    wrap_in_directory: true
    files: [README.md, docs, packaging/earthmover.service]
    format_overrides:
      - { goos: windows, formats: [zip] }

nfpms:
  - formats: [deb]
    file_name_template: "{{ .ConventionalFileName }}"
    maintainer: The Earthmover project
    section: science
    description: |-
      optimal transport, with proof
      A web app and a command line that find the cheapest way to move one picture
      or point cloud onto another, and prove that no way is cheaper.
    contents:
      - { src: packaging/earthmover.service, dst: /usr/lib/systemd/system/earthmover.service }
      # It may come to hold a database's password.
      - { src: packaging/deb/default, dst: /etc/default/earthmover, type: config|noreplace, file_info: { mode: 0600 } }
      - { src: README.md, dst: /usr/share/doc/earthmover/README.md }
      - { src: docs, dst: /usr/share/doc/earthmover/docs, type: tree }
    scripts:
      postinstall: packaging/deb/postinst
      preremove: packaging/deb/prerm
      postremove: packaging/deb/postrm

checksum:
  name_template: SHA256SUMS

snapshot:
  version_template: "{{ incpatch .Version }}-dev.{{ .CommitTimestamp }}"

changelog:
  disable: true
release:
  disable: true
