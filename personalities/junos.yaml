# Junos. docs/personalities.md says what each habit rests on.
hello:
  comments:
    - No zombies were killed during the creation of this user interface
    - user {{user}}, class j-super-user
  hide: [base:1.1, writable-running, startup, xpath, transactions, inactive, private-candidate]
  omit:
    [
      confirmed-commit,
      validate,
      rollback-on-error,
      with-defaults,
      with-operational-defaults,
      history,
      runs,
      partial-lock,
    ]
  add:
    - urn:ietf:params:xml:ns:netconf:base:1.0
    - urn:ietf:params:xml:ns:netconf:capability:candidate:1.0
    - urn:ietf:params:xml:ns:netconf:capability:confirmed-commit:1.0
    - urn:ietf:params:xml:ns:netconf:capability:validate:1.0
    - http://xml.juniper.net/netconf/junos/1.0
    - http://xml.juniper.net/dmi/system/1.0
  aliases:
    urn:ietf:params:xml:ns:netconf:base:1.0: base:1.0

optionalNamespaces: true
missingNodeWarning: statement not found

errors:
  within:
    commit: { name: commit-results }
    commit-configuration: { name: commit-results }
    validate: { name: commit-results }
    load-configuration: { name: load-configuration-results }
    ping: { name: ping-results, namespace: http://xml.juniper.net/junos/junos-probe-tests }
  prefixes:
    lock-denied: 'configuration database locked: '

replies:
  # :confirmed-commit:1.0 has none of these three.
  - { rpc: cancel-commit, error: { message: syntax error at cancel-commit } }
  - { rpc: commit, match: <persist/>, error: { message: syntax error at persist } }
  - { rpc: commit, match: <persist-id/>, error: { message: syntax error at persist-id } }

  - { rpc: get-configuration, handler: junos-get-configuration }
  - rpc: load-configuration
    handler: junos-load-configuration
    reply: <load-configuration-results><ok/></load-configuration-results>
  - rpc: commit-configuration
    match: <check/>
    handler: junos-commit-configuration
    reply: <commit-results><routing-engine><name>re0</name><commit-check-success/></routing-engine></commit-results><ok/>
  - rpc: commit-configuration
    handler: junos-commit-configuration
    reply: <commit-results><routing-engine><name>re0</name><commit-success/></routing-engine></commit-results><ok/>
  - { rpc: lock-configuration, run: <lock><target><candidate/></target></lock> }
  - { rpc: unlock-configuration, run: <unlock><target><candidate/></target></unlock> }

  - rpc: get-software-information
    reply: &version >-
      <software-information><host-name>{{device}}</host-name><product-model>lockstep</product-model><product-name>lockstep</product-name><junos-version>23.4R1.0</junos-version></software-information>
  - { rpc: get-commit-revision-information, handler: junos-commit-revision }
  - { rpc: get-system-uptime-information, handler: junos-uptime }
  - rpc: get-chassis-inventory
    reply: <chassis-inventory><chassis><name>Chassis</name><serial-number>{{device}}</serial-number><description>lockstep</description></chassis></chassis-inventory>
  - { rpc: get-interface-information, reply: <interface-information/> }
  - { rpc: command, match: show version, reply: *version }
  - rpc: command
    error: &unscripted
      message: this device has no reply scripted for that; add one under replies in its settings
  - { rpc: ping, error: *unscripted }
  - { rpc: request-reboot, error: *unscripted }
  - { rpc: request-halt, error: *unscripted }
