// The database works out checksums itself, so that checking a table sends none of it over the wire.
// A digest is a sum of checksums, which a write keeps current from the rows that it changes.

/** SQL for the first 64 bits of the SHA-256 of a row value, in PostgreSQL's binary form. */
export const checksumOf = (row: string): string =>
  `('x' || encode(substr(sha256(record_send(${row})), 1, 8), 'hex'))::bit(64)::bigint`;

export const ROW_CHECKSUM = checksumOf('ROW(space, key_hash, key, value)');
export const DEVICE_CHECKSUM = checksumOf('ROW(name)');
