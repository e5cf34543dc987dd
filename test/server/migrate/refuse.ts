/** Stops start-up where there are reasons to, and lists them all so that one round of edits is enough. */
export function refuse(reasons: readonly string[]): void {
  if (reasons.length === 0) return;
  throw new Error(`The models do not fit the database, and nothing was changed.\n- ${reasons.join('\n- ')}`);
}
