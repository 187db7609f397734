# Nokia SR OS. docs/personalities.md says what each habit rests on.
hello:
  hide: [writable-running, transactions, inactive]
  omit: [confirmed-commit:1.0, xpath, private-candidate, history, runs, partial-lock]
  add: [urn:nokia.com:sros:ns:yang:sr:major-release-22]
  aliases:
    urn:nokia.com:nc:pc: private-candidate

singleLock: true
commitComment: comment

errors:
  prefixes:
    lock-denied: 'MINOR: MGMT_CORE #2052: Exclusive datastore access unavailable - '

replies:
  - rpc: md-cli-raw-command
    error:
      message: this device has no reply scripted for that; add one under replies in its settings
