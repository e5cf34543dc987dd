import type { Backend, Id, Values } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import type { EntityRights } from '../security/EntityAccess.js';
import type { Explanation, ExplanationQuery, PermissionMatrix } from '../security/permissions.js';
import type { Bulk } from './bulk/Bulk.js';

/** The signed-in user. Beside these it carries the attributes that rules read, where the client has to run them. */
export interface User {
  id: Id;
  email?: string;
  groups: readonly (string | { name: string; hasBackendAccess?: boolean })[];
}

/** Who is there, and what the backend says that they may do. */
export interface Session {
  user: User | undefined;
  /** The name of the user's entity, where the backend tells. */
  userEntity?: string;
  /** By entity name. Without it, the client works the rights out from the models' ACLs. */
  rights?: Readonly<Record<string, EntityRights>>;
  /** The optional parts of the data source that this backend and this user lack. */
  lacks?: readonly ('watch' | 'history' | 'permissions' | 'changePassword' | 'bulk')[];
  /** The fields that every model has but this backend does not keep, such as `owner`. The screens leave them out. */
  absentFields?: (entity: EntityInfo) => readonly string[];
  /** The fields that this backend cannot filter by. Lists offer no filter on them. */
  unfilterableFields?: (entity: EntityInfo) => readonly string[];
}

export interface Credentials {
  username: string;
  password: string;
  rememberMe?: boolean;
}

/** Rows that were written, and watched rows that are gone or no longer readable. */
export interface ChangeNotice {
  changed: Id[];
  removed: Id[];
  /** Notices may have been missed, as after a lost connection. */
  isGap?: boolean;
}

export interface HistoryEntry {
  id: string;
  action: 'create' | 'update' | 'delete' | 'read';
  /** Where an update was one of the model's actions, its name. It may have changed no field. */
  actionName?: string;
  at: Date;
  /** Null for the system, a visitor, or a user whom the reader may not see. */
  user: { id: Id; label: string } | null;
  /** Values have their fields' types. A password shows as changed, from null to null. */
  changes: { field: string; from: unknown; to: unknown }[];
}

export interface FileDetails {
  id: string;
  name: string;
  contentType: string;
  size: number;
}

/**
 * All that the screens ask of a backend. Five methods are needed; where an optional part is missing, the screens
 * leave its feature out.
 *
 * @example
 * <EntityAdmin models={models} dataSource={myDataSource} user={user} />
 */
export interface DataSource extends Backend {
  /** Without it, the user is the host's, or a visitor. */
  session?(): Promise<Session>;
  /** Rejects with `UNAUTHENTICATED` for wrong credentials, and with `LIMIT_EXCEEDED` after too many. */
  signIn?(credentials: Credentials): Promise<Session>;
  signOut?(): Promise<void>;
  /** A refusal has problems for `currentPassword` or `newPassword`. */
  changePassword?(passwords: { currentPassword: string; newPassword: string }): Promise<void>;
  /** Gives many rows the same values, all or nothing. Without it, `update` is used. */
  updateMany?(entity: EntityInfo, ids: readonly Id[], values: Values): Promise<void>;
  /** Runs one of the model's actions, all or nothing. It is needed where the session's rights name any. */
  run?(entity: EntityInfo, action: string, ids: readonly Id[], input?: Values): Promise<void>;
  /** Without it, spreadsheets go through `list`, `create` and `update`, and an import is not one transaction. */
  bulk?: Bulk;
  /**
   * Tells of changes to readable rows, and of the loss of those in `ids`, until the returned function is called.
   * `since` is when the listener's rows were asked for, by `performance.now()`. Where a change may have come between
   * then and the start of the watch, the listener gets `isGap`.
   */
  watch?(
    entity: EntityInfo,
    ids: readonly Id[],
    listener: (notice: ChangeNotice) => void,
    since?: number,
  ): () => void;
  /** Newest first. */
  history?(entity: EntityInfo, id: Id, page: { skip: number; take: number }): Promise<HistoryEntry[]>;
  files?: {
    details(id: string): Promise<FileDetails>;
    content(id: string, signal?: AbortSignal): Promise<Blob>;
    /** The content of a row's `bytes` field. Without it, only the size is shown. */
    bytes?(entity: EntityInfo, id: Id, field: string): Promise<Blob>;
  };
  permissions?: {
    matrix(): Promise<PermissionMatrix>;
    explain(query: ExplanationQuery): Promise<Explanation>;
  };
  /** Ends requests in flight and forgets all that is cached. Called when the user changes. */
  reset?(): void;
}
