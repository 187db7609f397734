// SSH, TLS, framing and logins. Other parts import it from here.
export { createAuthenticator, type Authenticator, type Credentials } from './auth/authenticator.js';
export { hashPassword, verifyPassword } from './auth/password-hash.js';
export { CallHome, type CallHomeClient } from './call-home.js';
export type { ByteLink } from './framing/byte-link.js';
export { FramedChannel } from './framing/framed-channel.js';
export {
  FramingError,
  type MessageChannel,
  type OutgoingMessage,
  type Peer,
} from './framing/message-channel.js';
export { DEFAULT_TRANSPORT_LIMITS, type TransportLimits } from './limits.js';
export { SharedLimits } from './shared-limits.js';
export { SOCKET_OPTIONS } from './socket-options.js';
export { MODERN_ALGORITHMS } from './ssh/algorithms.js';
export { parseAuthorizedKeys } from './ssh/authorized-keys.js';
export { generateHostKey, parseHostKey, publicKeyOf } from './ssh/host-key.js';
export { listenSsh } from './ssh/listen-ssh.js';
export { blobOf, fingerprintOf, formatPublicKey, keyTypeOf } from './ssh/public-key.js';
export { SshConnection } from './ssh/ssh-connection.js';
export { sshWriter } from './ssh/ssh-writer.js';
export {
  hasFingerprint,
  judgeCertificate,
  parseFingerprint,
  type CertificateVerdict,
  type CertToName,
} from './tls/cert-to-name.js';
export { tlsLink } from './tls/tls-link.js';
export { TlsListener, type Admission } from './tls/tls-listener.js';
export {
  handshakeMs,
  serverOptions,
  type TlsCredentials,
  type TlsSettings,
} from './tls/tls-settings.js';
