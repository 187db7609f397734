import type pg from 'pg';
import { fromWellFormed, toWellFormed } from '../../format/well-formed.js';

export type Query = <R extends pg.QueryResultRow>(sql: string, values?: unknown[]) => Promise<R[]>;

export function queryOn(client: pg.ClientBase): Query {
  return async <R extends pg.QueryResultRow>(sql: string, values?: unknown[]) =>
    (await client.query<R>(sql, values)).rows;
}

/** Text as a `bytea`, since PostgreSQL's own text holds no NUL and may be in any encoding. */
export const toBytes = (text: string): Buffer => Buffer.from(toWellFormed(text));

export const fromBytes = (bytes: Buffer): string => fromWellFormed(bytes.toString());
