/** Each connection holds a plan for each name, so their number is bounded. Further statements run unprepared. */
const MOST_NAMES = 400;
/** Longer statements are bulk writes, whose text seldom comes again. */
const LONGEST_NAMED = 10_000;
/** A prepared statement soon gets one plan for all values, which can be far worse. For a slow one that is a bad trade. */
const SLOW_MS = 50;

/** Names statements for preparing, as planning a small select takes PostgreSQL longer than running it. */
export class PreparedNames {
  /** Undefined for a statement that is planned anew each time. */
  private readonly names = new Map<string, string | undefined>();
  private given = 0;

  of(text: string, parameters: readonly unknown[]): string | undefined {
    const { names } = this;
    const isWorthIt = parameters.length > 0 && text.length <= LONGEST_NAMED && names.size < MOST_NAMES;
    // How many rows a pattern matches cannot be guessed without the pattern.
    if (isWorthIt && !names.has(text) && !text.includes(' like '))
      names.set(text, `entity_admin_${++this.given}`);
    return names.get(text);
  }

  noteDuration(text: string, ms: number): void {
    if (ms > SLOW_MS && this.names.has(text)) this.names.set(text, undefined);
  }

  forget(text: string): void {
    this.names.delete(text);
  }
}
