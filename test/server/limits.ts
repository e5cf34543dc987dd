/** What one request may ask for. Past a limit comes `LIMIT_EXCEEDED`. `server.system` has none. */
export interface Limits {
  /** Bytes in a JSON body or a socket message. Default: 5 MiB. */
  bodyBytes: number;
  /** Bytes in a multipart body, and in the files that one mutation stores. Default: 25 MiB. */
  uploadBytes: number;
  /** Bytes of data that one request reads, writes or answers with. Default: 64 MiB. */
  dataBytes: number;
  /** Selections inside one another, and nested rows inside one another. Default: 12. */
  queryDepth: number;
  /** Fields in a query, with its fragments spread. Default: 1,000. */
  queryFields: number;
  /** Each value in a result costs 1, each row to write 10, and each SQL read or mutation 2,000. Default: 500,000. */
  queryCost: number;
  /** Seconds that one request may spend in the database. Default: 30. */
  querySeconds: number;
  /** Groups and relations inside one another in a filter. Default: 12. */
  filterDepth: number;
  /** Conditions in one filter. Default: 200. */
  filterTerms: number;
  /** Rows in one list, or in one navigation over all its parents. Default: 10,000. */
  rows: number;
  /** Rows that one mutation writes, with nested rows and cascades. Default: 10,000. */
  batch: number;
  /** Rows in one import. Default: 200,000. */
  importRows: number;
  /** Bytes in the JSON body of one import. Default: 128 MiB. */
  importBytes: number;
  /** Passwords that one request sets. Default: 200. */
  passwords: number;
  /** Open subscriptions on one socket. Default: 100. */
  subscriptions: number;
}

const MIB = 1024 * 1024;

export const DEFAULT_LIMITS: Limits = {
  bodyBytes: 5 * MIB,
  uploadBytes: 25 * MIB,
  dataBytes: 64 * MIB,
  queryDepth: 12,
  queryFields: 1000,
  queryCost: 500_000,
  querySeconds: 30,
  filterDepth: 12,
  filterTerms: 200,
  rows: 10_000,
  batch: 10_000,
  importRows: 200_000,
  importBytes: 128 * MIB,
  passwords: 200,
  subscriptions: 100,
};
