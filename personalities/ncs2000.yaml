# Cisco NCS 2000, read in the strictest way: even a read fails a pending confirmed commit.
hello:
  hide: [transactions, inactive, private-candidate]
  omit: [history, runs, partial-lock]

fragileConfirmedCommit: true
