/** An error that says where another one came from. */
export const explained = (context: string, cause: unknown): Error =>
  new Error(`${context}: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });
