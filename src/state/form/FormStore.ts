import { compareShallow, reaction, runInAction } from 'mobx';
import type { Id, Values } from '../../model/Backend.js';
import type { EntityInfo } from '../../model/EntityInfo.js';
import type { AnyModel } from '../../model/Model.js';
import { Cell } from '../Cell.js';
import { watchRow } from '../watchRows.js';
import { watchChildren } from './children/watchChildren.js';
import { Draft, type FormContext } from './Draft.js';
import { duplicableValues } from './duplicableValues.js';
import type { FormField, FormMode } from './formFields.js';
import { FormLoader } from './FormLoader.js';
import { Navigations } from './Navigations.js';
import { saveDraft } from './saveDraft.js';

/** What a form opens with. */
export interface FormOptions<T extends AnyModel = AnyModel> {
  /** The row to edit. Without it, the form creates one. */
  id?: Id;
  /** Filled in when the form opens. Null empties a field. */
  values?: { [Name in keyof T]?: T[Name] | null };
  /** A row whose values a create form starts from. */
  duplicateOf?: Id;
}

/** `notFound` is also what a row or an action that is forbidden gives. */
type FormStatus = 'loading' | 'ready' | 'notFound' | 'failed';

/** All that a create or edit form does, without a view. Everything here is observable. */
export class FormStore<T extends AnyModel = AnyModel> {
  private readonly current: Cell<Draft>;
  private readonly phase = new Cell<FormStatus>('loading');
  private readonly failure = new Cell<unknown>(undefined);
  private readonly saving = new Cell<Promise<boolean> | undefined>(undefined);
  private readonly uploaded = new Cell<number | undefined>(undefined);
  private readonly gone = new Cell(false);
  private readonly loader: FormLoader;
  private loading = new AbortController();
  private hasMissedChange = false;
  private openedFor: number | undefined;

  /** @internal */
  constructor(
    readonly entity: EntityInfo,
    private readonly context: FormContext,
    private readonly options: FormOptions,
  ) {
    this.loader = new FormLoader(entity, context);
    this.current = new Cell(new Draft(entity, context));
  }

  /** @internal */
  get draft(): Draft {
    return this.current.get();
  }

  get status(): FormStatus {
    return this.phase.get();
  }

  /** What the inputs bind to, once `status` is `ready`. */
  get model(): T {
    return this.draft.model as T;
  }

  /** A create form becomes an edit form when it is saved. */
  get mode(): FormMode {
    return this.options.id === undefined ? this.draft.mode : 'edit';
  }

  /** The fields that this user gets on this row, in order. */
  get fields(): readonly FormField[] {
    return this.status === 'ready' ? this.draft.shownFields : [];
  }

  /** Whether leaving would lose anything. */
  get isDirty(): boolean {
    return this.status === 'ready' && this.draft.isDirty;
  }

  get isSaving(): boolean {
    return this.saving.get() !== undefined;
  }

  /** From 0 to 1 while files upload. */
  get progress(): number | undefined {
    return this.uploaded.get();
  }

  /** Why the row could not be loaded, or why the latest save failed. */
  get error(): unknown {
    return this.failure.get();
  }

  /** Whether the row has been deleted or can no longer be read. The draft stays. */
  get isGone(): boolean {
    return this.gone.get();
  }

  /** The row as it is stored, without the edits. */
  get stored(): T | undefined {
    return this.draft.merger.stored as T | undefined;
  }

  /** The fields that someone else has changed too. Nothing is saved until each is resolved. */
  get conflicts(): string[] {
    return this.draft.conflicts;
  }

  resolve(name: string, side: 'mine' | 'theirs'): void {
    this.draft.resolve(name, side);
  }

  /** Discards the edits. */
  reset(): void {
    this.draft.reset();
    this.failure.set(undefined);
  }

  /** Gives whether the row was saved, and never rejects. A call during a save joins it. */
  save(): Promise<boolean> {
    if (this.status !== 'ready') return Promise.resolve(false);
    const saving = this.saving.get() ?? this.write();
    this.saving.set(saving);
    return saving;
  }

  /** Loads the row again and keeps the edits. */
  async refresh(): Promise<void> {
    if (this.status !== 'ready') return this.open();
    this.hasMissedChange = this.isSaving;
    // A failure shows at the next save, which also finds out what was missed.
    if (!this.isSaving && !this.context.session.isExpired) await this.catchUp().catch(() => undefined);
  }

  /** @internal Loads the row and follows it, until the returned function is called. */
  start(): () => void {
    const { entity, context } = this;
    const { session } = context;
    let unwatch: (() => void) | undefined;
    const stopLoading = reaction(
      () => [session.isReady, session.userChanges, session.renewals],
      () => void (this.openedFor === session.userChanges ? this.refresh() : this.open()),
      { fireImmediately: true, equals: compareShallow },
    );
    const stopWatching = reaction(
      () => (session.isReady ? (this.draft.storedId ?? this.options.id) : undefined),
      (id) => {
        unwatch?.();
        unwatch = id === undefined ? undefined : watchRow(context, entity, id, () => void this.refresh());
      },
      { fireImmediately: true },
    );
    let stops: (() => void)[] = [];
    const stopFollowing = reaction(
      () => [this.draft, this.draft.state.isStored],
      () => {
        for (const stop of stops) stop();
        stops = this.follow(this.draft);
      },
      { fireImmediately: true, equals: compareShallow },
    );
    return () => {
      for (const stop of [stopLoading, stopWatching, stopFollowing, ...stops]) stop();
      unwatch?.();
      this.loading.abort();
    };
  }

  /** Keeps up with a draft's children, and with the rows that its formulas read. Gives the ways to stop. */
  private follow(draft: Draft): (() => void)[] {
    const { context, loader } = this;
    const all = [...draft.children.values()];
    const watched = draft.state.isStored ? all : [];
    return [
      new Navigations(draft, loader.selection, context.dataSource).follow(),
      ...all.map((children) => children.follow()),
      ...watched.map((children) =>
        watchChildren(
          context,
          children,
          () => void this.refresh(),
          () => loader.askedAt,
        ),
      ),
    ];
  }

  /** Only the latest load counts. */
  private nextLoad(): AbortSignal {
    this.loading.abort();
    return (this.loading = new AbortController()).signal;
  }

  private async open(): Promise<void> {
    const { entity, context, options } = this;
    const { session, dataSource } = context;
    const signal = this.nextLoad();
    this.phase.set('loading');
    if (!session.isReady) return;
    this.openedFor = session.userChanges;
    const mode = options.id === undefined ? 'create' : 'edit';
    const rights = session.rightsOf(entity);
    if (!(mode === 'create' ? rights.create : rights.update)) return this.phase.set('notFound');
    try {
      const id = options.id ?? options.duplicateOf;
      const row = id === undefined ? undefined : await this.loader.load(id, signal);
      signal.throwIfAborted();
      if (id !== undefined && (!row || (mode === 'edit' && !session.rightsOn(entity, row).update)))
        return this.phase.set('notFound');
      const copied = row && mode === 'create' ? duplicableValues(entity, row, session) : {};
      const values: Values = { ...copied, ...options.values };
      const draft = new Draft(entity, context, { row: mode === 'edit' ? row : undefined, values });
      await new Navigations(draft, this.loader.selection, dataSource).load(signal);
      signal.throwIfAborted();
      runInAction(() => {
        this.current.set(draft);
        this.failure.set(undefined);
        this.gone.set(false);
        this.phase.set('ready');
      });
    } catch (error) {
      if (signal.aborted) return;
      this.failure.set(error);
      this.phase.set('failed');
    }
  }

  private async catchUp(): Promise<void> {
    const { draft } = this;
    if (draft.storedId === undefined) return;
    const signal = this.nextLoad();
    const row = await this.loader.load(draft.storedId, signal);
    signal.throwIfAborted();
    this.gone.set(!row);
    if (row) draft.merge(row);
  }

  private async write(): Promise<boolean> {
    const { entity, draft } = this;
    const { session } = this.context;
    // A row that was asked for before the save would undo it on screen.
    this.loading.abort();
    this.failure.set(undefined);
    try {
      const { version } = draft.state;
      const isSaved = await saveDraft(
        draft,
        () => this.catchUp(),
        this.loader.selection,
        (share) => this.uploaded.set(share),
      );
      if (!isSaved) return false;
      draft.settle();
      // No new version came back, which may be because the user cannot read what they wrote.
      const lacksChildren = [...draft.children.keys()].some((name) => !draft.state.loaded.has(name));
      if (draft.state.version === version || lacksChildren) await this.catchUp().catch(() => undefined);
      else this.gone.set(false);
      if (entity.name === session.userEntity && entity.idField.isSame(draft.storedId, session.user?.id))
        void session.load();
      return true;
    } catch (error) {
      this.failure.set(error);
      return false;
    } finally {
      this.uploaded.set(undefined);
      this.saving.set(undefined);
      if (this.hasMissedChange) void this.refresh();
    }
  }
}
