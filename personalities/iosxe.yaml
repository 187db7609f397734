# Cisco IOS XE. docs/personalities.md says what each habit rests on.
hello:
  hide: [confirmed-commit, transactions, inactive, private-candidate]
  omit: [startup, history, runs]

replies:
  - rpc: save-config
    run: <copy-config><target><startup/></target><source><running/></source></copy-config>
    reply: <result xmlns="http://cisco.com/yang/cisco-ia">Save running-config successful</result>
