import type { Id } from '../../../src/model/Backend.js';

const LONGEST_MS = 60_000;
const MOST_IDS = 1000;

/** When rows were last written, so that a new subscriber can learn whether it has missed anything. */
export class RecentChanges {
  private readonly entities = new Map<string, { times: Map<Id, number>; knownSince: number }>();
  private knownSince = performance.now();

  add(entity: string, ids: readonly Id[]): void {
    const now = performance.now();
    const known = this.entities.get(entity) ?? { times: new Map<Id, number>(), knownSince: 0 };
    this.entities.set(entity, known);
    if (ids.length > MOST_IDS) known.knownSince = now;
    else for (const id of ids) known.times.set(id, now);
    if (known.times.size <= MOST_IDS) return;
    known.times.clear();
    known.knownSince = now;
  }

  /** Says that changes up to now may have been missed. */
  forget(): void {
    this.knownSince = performance.now();
  }

  /** For how many milliseconds none of the rows that `matter` picks has been written, as far as is known. */
  async quietFor(entity: string, matter: (ids: Id[]) => Promise<Iterable<Id>>): Promise<number> {
    const known = this.entities.get(entity);
    const since = Math.max(this.knownSince, known?.knownSince ?? 0, performance.now() - LONGEST_MS);
    const times = new Map([...(known?.times ?? [])].filter(([, time]) => time > since));
    const written = [...(await matter([...times.keys()]))].map((id) => times.get(id) ?? since);
    return Math.floor(performance.now() - Math.max(since, ...written));
  }
}
