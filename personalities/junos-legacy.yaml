# Older Junos, whose hello names each capability only by the URI of NETCONF's drafts.
extends: junos
hello:
  omit: [base:1.0, candidate, confirmed-commit:1.0, validate:1.0]
