import type { Database, Transaction } from './db/Database.js';

export interface DatabaseOptions {
  poolSize: number;
  onError: (error: unknown) => void;
  /** Whether some of its entities have a `table`, so that the server is a guest in it. */
  isShared?: boolean;
  /** The tables of its other entities. */
  ownTables?: readonly string[];
  /** Makes the database itself refuse every change. */
  isReadOnly?: boolean;
}

/** What the server needs of its runtime. Everything else also runs in a browser, as the stories do. */
export interface Platform {
  openDatabase(location: string, options: DatabaseOptions): Promise<Database>;
  hashPassword(password: string): Promise<string>;
  verifyPassword(hash: string, password: string): Promise<boolean>;
  /** A collision-resistant digest as text, for storing secrets that are only looked up. */
  digest(text: string): string;
  /** The transactions that the app's own code is running inside, so that its calls join them and do not wait for them. */
  ambient: {
    run<T>(transactions: readonly Transaction[], work: () => Promise<T>): Promise<T>;
    current(): readonly Transaction[];
  };
}
