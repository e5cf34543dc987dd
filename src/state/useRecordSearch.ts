import { useEffect, useState } from 'react';
import type { Id } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { labelOf } from '../model/labelOf.js';
import { isKeyShown, searchFieldsOf, searchFilter } from '../model/search.js';
import { NONE, or } from '../query/filter.js';
import { withIds } from '../query/withIds.js';
import { useAdmin, type Admin } from './AdminContext.js';
import { withKeyMatch } from './withKeyMatch.js';
import { displayNameOf } from '../model/displayNameOf.js';

interface FoundRecord {
  entity: EntityInfo;
  id: Id;
  label: string;
  /** A text or integer key, where the label does not hold it. */
  key?: string;
  /** Whether the text is the whole key. */
  isKeyMatch: boolean;
}

export const PER_ENTITY = 5;
const TYPING_PAUSE = 200;
/** Among many entities the first matches show early, and further typing spares the server the rest. */
const ENTITIES_AT_ONCE = 16;

async function search(admin: Admin, entity: EntityInfo, text: string, signal: AbortSignal) {
  const { hiddenFields } = admin.session.rightsOf(entity);
  const { fields: naming, selection } = labelOf(entity);
  // Without references: the name of a project should find the project, not also each of its tasks.
  const fields = [...new Set([...naming, ...searchFieldsOf(entity)])].filter(
    (field) => !hiddenFields.includes(field.name) && (!field.reference || naming.includes(field)),
  );
  const byKey = entity.idField.storedAs === 'uuid' ? withIds(entity, [text]) : NONE;
  const filter = or(searchFilter(fields, text, admin.locale), byKey);
  const query = { filter, take: PER_ENTITY, select: selection, signal };
  const { rows, keyMatch } = await withKeyMatch(admin.dataSource, entity, text, query, admin.locale);
  return rows.slice(0, PER_ENTITY).map((row): FoundRecord => {
    const label = displayNameOf(entity, row);
    const key = String(row.id);
    const isKeyNews = isKeyShown(entity) && !` ${label} `.includes(` ${key} `);
    return { entity, id: row.id, label, ...(isKeyNews && { key }), isKeyMatch: row === keyMatch };
  });
}

/** The first few matches in each entity. `entities` has to keep its identity. What failed is `error`, beside the rest. */
export function useRecordSearch(entities: readonly EntityInfo[], text: string) {
  const admin = useAdmin();
  const [found, setFound] = useState<{
    text: string;
    records: FoundRecord[];
    error?: unknown;
    isWhole: boolean;
  }>();
  useEffect(() => {
    if (!text) return undefined;
    const run = new AbortController();
    const start = async () => {
      const results: PromiseSettledResult<FoundRecord[]>[] = [];
      do {
        const next = entities.slice(results.length, results.length + ENTITIES_AT_ONCE);
        results.push(
          ...(await Promise.allSettled(next.map((entity) => search(admin, entity, text, run.signal)))),
        );
        if (run.signal.aborted) return;
        setFound({
          text,
          records: results.flatMap((result) => (result.status === 'fulfilled' ? result.value : [])),
          error: results.find((result) => result.status === 'rejected')?.reason,
          isWhole: results.length === entities.length,
        });
      } while (results.length < entities.length);
    };
    const timer = setTimeout(() => void start(), TYPING_PAUSE);
    return () => {
      clearTimeout(timer);
      run.abort();
    };
  }, [admin, entities, text]);
  const current = found?.text === text ? found : undefined;
  return {
    records: current?.records ?? [],
    error: current?.error,
    isSearching: text !== '' && !current?.isWhole,
  };
}
