import { createHash } from 'node:crypto';

/** The wire form (RFC 4253 6.6) of a key written as `TYPE BASE64 [comment]`. */
export function blobOf(line: string): Buffer {
  return Buffer.from(line.trim().split(/\s+/)[1] ?? '', 'base64');
}

/** The type that a key in wire form names, such as `ssh-ed25519`. */
export function keyTypeOf(blob: Buffer): string {
  return blob.length < 4 ? '' : blob.toString('latin1', 4, 4 + blob.readUInt32BE());
}

/** A key in wire form as `TYPE BASE64`. */
export function formatPublicKey(blob: Buffer): string {
  return `${keyTypeOf(blob)} ${blob.toString('base64')}`;
}

/** As `ssh-keygen -l` shows it. */
export function fingerprintOf(blob: Buffer): string {
  return `SHA256:${createHash('sha256').update(blob).digest('base64').replace(/=+$/, '')}`;
}
