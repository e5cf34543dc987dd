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

/** What the app's own code is running inside. */
export interface Surroundings {
  transactions: readonly Transaction[];
  /** The service's record of the innermost hook. */
  hook?: object | undefined;
}

/** What the server needs of its runtime. Everything else also runs in a browser, as the stories do. */
export interface Platform {
  openDatabase(location: string, options: DatabaseOptions): Promise<Database>;
  hashPassword(password: string): Promise<string>;
  verifyPassword(hash: string, password: string): Promise<boolean>;
  /** A collision-resistant digest as text, for storing secrets that are only looked up. */
  digest(text: string): string;
  /** Lets the calls of the app's own code join the transactions that it runs inside, and not wait for them. */
  ambient: {
    run<T>(surroundings: Surroundings, work: () => Promise<T>): Promise<T>;
    current(): Surroundings | undefined;
  };
}
