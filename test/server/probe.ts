interface Probe {
  /** Hears of a statement before it runs, and stops it by throwing. */
  statement(text: string, parameters: readonly unknown[], inTransaction: boolean): void;
  request<T>(request: Request, handle: () => T): T;
}

/** Where the testing kit looks into servers. `active` is set only while a test records. */
export const probe = {
  active: undefined as Probe | undefined,
};
