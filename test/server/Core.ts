import type { CrudService } from '../../src/model/CrudService.js';
import type { EntityInfo } from '../../src/model/EntityInfo.js';
import { Registry } from '../../src/model/Registry.js';
import { checkAcls } from '../../src/security/checkAcls.js';
import { checkOptions, withDefaults } from './checkOptions.js';
import type { Database } from './db/Database.js';
import type { AnyHooks } from './hooks.js';
import { hooksByEntity } from './hooksByEntity.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import { ChangeHub } from './live/ChangeHub.js';
import type { AnyServerOptions, SignInOptions } from './options.js';
import type { Platform } from './Platform.js';
import type { BoundTable } from './storage/BoundTable.js';
import { mappingOf } from './storage/StorageMapping.js';

const HOUR = 3600;

const DEFAULT_SIGN_IN: SignInOptions = {
  sessionSeconds: 12 * HOUR,
  rememberSeconds: 30 * 24 * HOUR,
  failures: 10,
  failureSeconds: HOUR / 4,
  passwordLength: 8,
};

/** What all parts of one server share: its models, settings and databases. */
export class Core {
  readonly registry: Registry;
  readonly userEntities: readonly EntityInfo[];
  readonly limits: Limits;
  readonly signIn: SignInOptions;
  readonly audit: { changes: boolean; reads: boolean };
  readonly onError: (error: unknown) => void;
  readonly changes = new ChangeHub();
  private readonly hooks: ReadonlyMap<EntityInfo, readonly AnyHooks[]>;
  private readonly background = new Set<Promise<unknown>>();
  /** By the name that entities give; the main one has none. */
  private readonly byName = new Map<string | undefined, Database>();
  private readonly tables = new Map<EntityInfo, BoundTable>();
  /** The databases that have the server's own tables. One that is merely read has none. */
  readonly keepers: Database[] = [];

  /** Checks the models and options, and opens nothing: `openDatabases` does. */
  constructor(
    readonly options: AnyServerOptions,
    readonly platform: Platform,
    /** Makes the service of a `Scope`. A write hands one to its hooks and checks, and the service is made of writes. */
    readonly serviceOf: { make(scope: object): CrudService }['make'],
  ) {
    this.registry = new Registry(options.models);
    checkAcls(this.registry);
    this.registry.entities.forEach(mappingOf);
    checkOptions(options, this.registry);
    this.hooks = hooksByEntity(this.registry, options.hooks);
    this.userEntities = this.registry.entities.filter((entity) => entity.isUser);
    this.limits = withDefaults('limits', DEFAULT_LIMITS, options.limits);
    this.signIn = withDefaults('signIn', DEFAULT_SIGN_IN, options.signIn);
    this.audit = {
      changes: options.audit !== false,
      reads: typeof options.audit === 'object' && options.audit.reads === true,
    };
    this.onError = options.onError ?? ((error) => console.error(error));
  }

  get hasHooks(): boolean {
    return this.hooks.size > 0;
  }

  /** Runs work that no request waits for, outside all transactions. `close` waits for it. */
  inBackground(work: () => Promise<void>): void {
    const running: Promise<unknown> = this.platform.ambient
      .run({ transactions: [] }, work)
      .catch((error: unknown) => console.error(error))
      .then(() => this.background.delete(running));
    this.background.add(running);
  }

  /** In the order in which they run. */
  hooksOf(entity: EntityInfo): readonly AnyHooks[] {
    return this.hooks.get(entity) ?? [];
  }

  /** Takes an open database over, to close it with the others. */
  addDatabase(name: string | undefined, database: Database): void {
    this.byName.set(name, database);
  }

  /** Without a name, the main database. */
  databaseNamed(name: string | undefined): Database {
    const database = this.byName.get(name);
    if (!database) throw new Error('The server is closed.');
    return database;
  }

  get databases(): Database[] {
    return [...new Set(this.byName.values())];
  }

  /** Without an entity, the main database. */
  databaseOf(entity?: EntityInfo): Database {
    return this.databaseNamed(entity?.options.database);
  }

  /** Where an entity's history and sessions are kept: in its own database if possible. */
  keeperOf(entity?: EntityInfo): Database | undefined {
    const database = this.databaseOf(entity);
    return this.keepers.includes(database) ? database : this.keepers[0];
  }

  addTables(tables: Iterable<BoundTable>): void {
    for (const table of tables) this.tables.set(table.entity, table);
  }

  tableOf(entity: EntityInfo): BoundTable {
    const table = this.tables.get(entity);
    if (!table) throw new Error(`The database of ${entity.name} is not open.`);
    return table;
  }

  entitiesIn(database: Database): EntityInfo[] {
    return this.registry.entities.filter((entity) => this.databaseOf(entity) === database);
  }

  async close(): Promise<void> {
    while (this.background.size > 0) await Promise.all(this.background);
    const { databases } = this;
    this.byName.clear();
    this.changes.close();
    await Promise.all(databases.map((database) => database.close()));
  }
}

/** How the testing kit gets from a server's `system` to its core. */
export const coreBySystem = new WeakMap<CrudService, Core>();
