import { Cell } from '../Cell.js';
import type { SessionStore } from '../SessionStore.js';
import { readStored, writeStored } from '../storage.js';
import { LARGEST_PAGE, wholeNumberUpTo } from './ListCriteria.js';

export interface SavedView {
  name: string;
  query: string;
  columns: readonly string[];
}

interface Choices {
  columns?: readonly string[] | undefined;
  pageSize?: number | undefined;
  views: readonly SavedView[];
}

const isView = (view: Partial<SavedView> | null) =>
  typeof view?.name === 'string' && typeof view.query === 'string' && Array.isArray(view.columns);

function read(key: string): Choices {
  const { columns, pageSize, views } = (readStored(key) ?? {}) as Record<string, unknown>;
  return {
    columns: Array.isArray(columns) ? columns : undefined,
    pageSize: wholeNumberUpTo(LARGEST_PAGE, pageSize),
    views: Array.isArray(views) ? views.filter(isView) : [],
  };
}

const NONE: Choices = { views: [] };

/** The signed-in user's choices for one list, kept in the browser. Without a name they are not kept. */
export class ListPreferences {
  private readonly chosen = new Cell<Choices | undefined>(undefined);
  private stored: Choices | undefined;

  constructor(
    private readonly session: SessionStore,
    private readonly name: string | undefined,
  ) {}

  get current(): Choices {
    const { key } = this;
    return this.chosen.get() ?? (key ? (this.stored ??= read(key)) : NONE);
  }

  /** `change` is given what is stored now, which another tab may have added to. */
  update(change: (stored: Choices) => Partial<Choices>): void {
    const { key, current } = this;
    const stored = key && readStored(key) ? read(key) : current;
    const changes = change(stored);
    this.chosen.set({ ...current, ...changes });
    if (key) writeStored(key, { ...stored, ...changes });
  }

  private get key(): string | undefined {
    const { isReady, userEntity = '', user } = this.session;
    return this.name && isReady ? `${userEntity}:${user?.id ?? ''}:${this.name}` : undefined;
  }
}
