import { EntityError, hasCode } from '../../query/EntityError.js';
import type { Credentials } from '../DataSource.js';
import type { Http } from '../transport/Http.js';

/** The protocol's routes for signing in and out. */
export function createAccount(http: Http) {
  async function requestToken({ username, password }: Credentials): Promise<string> {
    const body = new URLSearchParams({ grant_type: 'password', username, password }).toString();
    const headers = { 'Content-Type': 'application/x-www-form-urlencoded' };
    try {
      return (await http.json<{ access_token: string }>('/authorization/connect/token', { body, headers }))
        .access_token;
    } catch (cause) {
      // OAuth refuses wrong credentials with HTTP 400.
      if (!hasCode(cause, 'BAD_QUERY') || Number(cause.reason?.params?.status ?? 400) !== 400) throw cause;
      throw new EntityError('UNAUTHENTICATED', 'The email or password is wrong.', { cause });
    }
  }

  return {
    async signIn(credentials: Credentials): Promise<void> {
      if (http.usesCookie) await http.request('/authorization/login', { json: credentials });
      else http.token = await requestToken(credentials);
    },
    async signOut(): Promise<void> {
      try {
        await http.request('/authorization/logout', { method: 'POST' });
      } catch (error) {
        if (!hasCode(error, 'UNAUTHENTICATED')) throw error;
      } finally {
        http.token = undefined;
      }
    },
    async changePassword(json: { currentPassword: string; newPassword: string }): Promise<void> {
      await http.request('/account/password', { json });
    },
  };
}
