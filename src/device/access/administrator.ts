/** The first user, whom access control never refuses (RFC 8341 3.3.3). */
export const ADMINISTRATOR = 'admin';
