# Cisco IOS XR. docs/personalities.md says what each habit rests on.
hello:
  hide: [writable-running, startup, transactions, inactive, private-candidate]
  omit: [confirmed-commit:1.0, validate:1.0, xpath, history, runs, partial-lock]

# NAPALM sends <get> in this namespace.
baseNamespaces: [urn:ietf:params:xml:ns:netconf:base:1.1]

# What is typed at the router's command line comes back as it is. XML cannot carry those bytes,
# so store these characters in their place.
rawBytes: { ␃: '03', ␇: '07', ␈: '08', ␛: '1b', �: 'ff' }

replies:
  - { rpc: roll-back-configuration-last, handler: roll-back-last }
