const PREFIX = 'entity-admin:';

/** What this browser has kept under a key. It may be anything, as other versions and people can write it. */
export function readStored(key: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? 'null');
  } catch {
    return null;
  }
}

export function writeStored(key: string, value: unknown): void {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    // Storage is blocked or full, so the choice lasts for this visit only.
  }
}
