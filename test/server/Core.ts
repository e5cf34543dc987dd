import type { EntityInfo } from '../../src/model/EntityInfo.js';
import { Registry } from '../../src/model/Registry.js';
import { checkAcls } from '../../src/security/checkAcls.js';
import { checkOptions, withDefaults } from './checkOptions.js';
import type { Database } from './db/Database.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import { ChangeHub } from './live/ChangeHub.js';
import { prepareDatabase } from './migrate/prepareDatabase.js';
import type { AnyServerOptions, SignInOptions } from './options.js';
import type { Platform } from './Platform.js';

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
  /** By the name that entities give; the main one has none. */
  private readonly byName = new Map<string | undefined, Database>();

  /** Checks the models and options, and opens nothing. */
  constructor(
    readonly options: AnyServerOptions,
    readonly platform: Platform,
  ) {
    this.registry = new Registry(options.models);
    checkAcls(this.registry);
    checkOptions(options, this.registry);
    this.userEntities = this.registry.entities.filter((entity) => entity.isUser);
    this.limits = withDefaults('limits', DEFAULT_LIMITS, options.limits);
    this.signIn = withDefaults('signIn', DEFAULT_SIGN_IN, options.signIn);
    this.audit = {
      changes: options.audit !== false,
      reads: typeof options.audit === 'object' && options.audit.reads === true,
    };
    this.onError = options.onError ?? ((error) => console.error(error));
  }

  get databases(): Database[] {
    return [...new Set(this.byName.values())];
  }

  /** Without an entity, the main database. */
  databaseOf(entity?: EntityInfo): Database {
    const database = this.byName.get(entity?.options.database);
    if (!database) throw new Error('The server is closed.');
    return database;
  }

  entitiesIn(database: Database): EntityInfo[] {
    return this.registry.entities.filter((entity) => this.databaseOf(entity) === database);
  }

  async open(): Promise<void> {
    const { database, databases = {}, migrations = [], poolSize = 10 } = this.options;
    const byLocation = new Map<string, Database>();
    try {
      for (const [name, location] of [[undefined, database] as const, ...Object.entries(databases)]) {
        const opened =
          byLocation.get(location) ??
          (await this.platform.openDatabase(location, { poolSize, onError: this.onError }));
        if (location !== ':memory:') byLocation.set(location, opened);
        this.byName.set(name, opened);
      }
      for (const opened of this.databases) {
        const own = migrations.filter((migration) => this.byName.get(migration.database) === opened);
        const entities = this.entitiesIn(opened);
        const elsewhere = this.registry.entities.filter((entity) => !entities.includes(entity));
        await prepareDatabase(opened, { entities, elsewhere, migrations: own });
        if (opened.broadcast) this.changes.share(opened.broadcast);
      }
    } catch (error) {
      await this.close().catch(this.onError);
      throw error;
    }
  }

  async close(): Promise<void> {
    const { databases } = this;
    this.byName.clear();
    this.changes.close();
    await Promise.all(databases.map((database) => database.close()));
  }
}
