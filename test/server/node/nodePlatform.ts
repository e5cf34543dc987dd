import { hash, verify } from '@node-rs/argon2';
import { AsyncLocalStorage } from 'node:async_hooks';
import { hash as digest } from 'node:crypto';
import type { Platform, Surroundings } from '../Platform.js';
import { isPostgres } from './requirePackages.js';

const storage = new AsyncLocalStorage<Surroundings>();
let running = 0;

export const nodePlatform: Platform = {
  async openDatabase(location, options) {
    if (isPostgres(location)) return (await import('./openPostgres.js')).openPostgres(location, options);
    return (await import('./openSqlite.js')).openSqlite(location, options);
  },
  // The same password can reach the server in different Unicode forms, depending on the keyboard.
  hashPassword: (password) => hash(password.normalize('NFKC')),
  async verifyPassword(stored, password) {
    if (stored.startsWith('$argon2')) return verify(stored, password.normalize('NFKC'));
    // An existing table may hold another program's hashes. They are refused no quicker than a wrong password.
    await hash(password);
    return false;
  },
  digest: (text) => digest('sha256', text, 'base64url'),
  ambient: {
    async run(surroundings, work) {
      running++;
      try {
        return await storage.run(surroundings, work);
      } finally {
        // While it is on, it slows every promise in the process.
        if (--running === 0) storage.disable();
      }
    },
    current: () => storage.getStore(),
  },
};
