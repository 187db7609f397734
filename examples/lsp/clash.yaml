# yaml-language-server: $schema=../../schemas/plan.schema.json
# After plan.yaml: a second LSP that pe2 refuses, so no router gets it.
devices:
  - name: pe1
    host: 127.0.0.1
    port: 8300
    passwordFile: ../../.lockstep/admin-password
    edits: [clash-pe1.xml]
  - name: p1
    host: 127.0.0.1
    port: 8301
    passwordFile: ../../.lockstep/admin-password
    edits: [clash-p1.xml]
  - name: pe2
    host: 127.0.0.1
    port: 8302
    passwordFile: ../../.lockstep/admin-password
    edits: [clash-pe2.xml]
knownHosts: ../../.lockstep/known_hosts
acceptNewHostKeys: true
