# yaml-language-server: $schema=../../schemas/plan.schema.json
# An LSP across the three routers of `npm start -- --devices 3`.
devices:
  - name: pe1
    host: 127.0.0.1
    port: 8300
    passwordFile: ../../.lockstep/admin-password
    edits: [pe1.xml]
  - name: p1
    host: 127.0.0.1
    port: 8301
    passwordFile: ../../.lockstep/admin-password
    edits: [p1.xml]
  - name: pe2
    host: 127.0.0.1
    port: 8302
    passwordFile: ../../.lockstep/admin-password
    edits: [pe2.xml]
knownHosts: ../../.lockstep/known_hosts
acceptNewHostKeys: true
