/** For both ends: no Nagle delay, and a peer that has vanished is noticed. */
export const SOCKET_OPTIONS = { noDelay: true, keepAlive: true, keepAliveInitialDelay: 30_000 };
