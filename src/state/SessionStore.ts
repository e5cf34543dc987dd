import { runInAction } from 'mobx';
import type { Credentials, DataSource, Session, User } from '../data/DataSource.js';
import { findAction, type ActionOptions } from '../model/Actions.js';
import type { DataRow, RowRights } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';
import { absentStampsOf } from '../model/existingTable.js';
import { Access } from '../security/Access.js';
import type { EntityRights } from '../security/EntityAccess.js';
import { Cell } from './Cell.js';

type Feature = NonNullable<Session['lacks']>[number];

const groupsOf = (user: User | undefined) =>
  user?.groups.map((group) => (typeof group === 'string' ? group : group.name)) ?? [];

const isSameUser = (a: User | undefined, b: User | undefined) => String(a?.id) === String(b?.id);

interface Known extends Session {
  access: Access;
  rightsByEntity: Map<EntityInfo, EntityRights>;
}

/** Who is signed in, and what they may do. Everything here is observable. */
export class SessionStore {
  private readonly known = new Cell<Known | undefined>(undefined);
  private readonly failure = new Cell<unknown>(undefined);
  private readonly expired = new Cell(false);
  private readonly users = new Cell(0);
  private readonly renewed = new Cell(0);
  private latestLoad = 0;

  /** `hostUser` stands in for our own sign-in. Null is a host with nobody signed in. */
  constructor(
    private readonly source: DataSource,
    private hostUser?: User | null,
  ) {
    if (!source.session) this.accept({ user: hostUser ?? undefined });
  }

  /** False until it is known who is there. Until then nothing is allowed. */
  get isReady(): boolean {
    return this.known.get() !== undefined;
  }

  /** Why the session could not be loaded. */
  get error(): unknown {
    return this.failure.get();
  }

  get user(): User | undefined {
    return this.known.get()?.user;
  }

  /** The name of the user's entity, where the backend tells. */
  get userEntity(): string | undefined {
    return this.known.get()?.userEntity;
  }

  get groups(): string[] {
    return groupsOf(this.user);
  }

  /** Whether the backend has stopped accepting the sign-in. The page stays as it is until it is renewed. */
  get isExpired(): boolean {
    return this.expired.get();
  }

  /** Grows when one user gives way to another. What was shown to the first must then go. */
  get userChanges(): number {
    return this.users.get();
  }

  /** Grows when the same user signs in again, after which failed loads are worth another try. */
  get renewals(): number {
    return this.renewed.get();
  }

  get canSignIn(): boolean {
    return this.hostUser === undefined && this.source.signIn !== undefined;
  }

  get hasBackendAccess(): boolean {
    const { user } = this;
    // Where nobody can sign in, the visitor ACLs alone decide.
    if (!user) return this.hostUser === undefined && !this.canSignIn;
    return user.groups.some((group) => typeof group === 'string' || group.hasBackendAccess !== false);
  }

  /** Whether the user is in one of the groups. Without a list, everyone is. */
  isIn(groups: readonly string[] | undefined): boolean {
    return groups?.some((group) => this.groups.includes(group)) ?? true;
  }

  hasFeature(feature: Feature): boolean {
    const known = this.known.get();
    return known !== undefined && this.source[feature] !== undefined && !known.lacks?.includes(feature);
  }

  /** What the user may do to some rows of an entity. */
  rightsOf(entity: EntityInfo): EntityRights {
    const known = this.known.get();
    if (!known) {
      return {
        ...new Access(undefined).to(entity).rights,
        read: false,
        create: false,
        update: false,
        delete: false,
      };
    }
    let rights = known.rightsByEntity.get(entity);
    if (!rights) {
      const given = known.rights?.[entity.name] ?? known.access.to(entity).rights;
      const absent = [...absentStampsOf(entity), ...(known.absentFields?.(entity) ?? [])];
      rights = { ...given, hiddenFields: [...given.hiddenFields, ...absent] };
      known.rightsByEntity.set(entity, rights);
    }
    return rights;
  }

  /** What the user may do to one row: the backend's word, else the ACLs run on the loaded values. */
  rightsOn(entity: EntityInfo, row: DataRow): RowRights {
    return row._can ?? (this.known.get()?.access ?? new Access(undefined)).estimateRights(entity, row);
  }

  /** @internal Those of a model's actions that the backend lets the user run on some rows. */
  actionsOf(entity: EntityInfo): (ActionOptions & { name: string })[] {
    return (this.rightsOf(entity).actions ?? []).flatMap((name) => {
      const action = findAction(entity, name);
      return action && this.source.run ? { ...action, name } : [];
    });
  }

  /** @internal Whether the backend can filter by a field or relation. */
  canFilter(entity: EntityInfo, name: string): boolean {
    if (entity.getters.some((getter) => getter.name === name)) return false;
    return !this.known.get()?.unfilterableFields?.(entity).includes(name);
  }

  /** The models' ACLs for this user, where the backend reports no rights of its own. */
  get localAccess(): Access | undefined {
    const known = this.known.get();
    return known?.rights ? undefined : known?.access;
  }

  async load(): Promise<void> {
    const load = ++this.latestLoad;
    const { hostUser } = this;
    this.failure.set(undefined);
    let session: Session = { user: undefined };
    try {
      if (this.source.session) session = await this.source.session();
    } catch (error) {
      if (load === this.latestLoad && hostUser === undefined) return this.failure.set(error);
    }
    if (load !== this.latestLoad) return;
    if (hostUser === undefined) return this.accept(session);
    const user = hostUser ?? undefined;
    // The backend's rights are for whoever it takes the user to be.
    this.accept(
      isSameUser(user, session.user)
        ? { ...session, user: user && { ...session.user, ...user } }
        : { ...session, user, rights: undefined },
    );
  }

  /**
   * Asks the backend whether the user is still there, with the same rights. A browser drops an old cookie without a
   * word, and another tab can sign out or in; the backend then answers as to someone else, and refuses nothing.
   */
  async verify(): Promise<void> {
    const known = this.known.get();
    if (!known || !this.canSignIn) return;
    const load = this.latestLoad;
    const session = await this.source.session?.().catch(() => undefined);
    if (!session || load !== this.latestLoad) return;
    const essence = ({ user, rights, lacks }: Session) => JSON.stringify([user, rights, lacks]);
    if (!session.user) this.expire();
    else if (this.isExpired || essence(session) !== essence(known)) this.renew(session);
  }

  /** Follows the host's user. Nothing of the previous one shows while the next one's rights load. */
  setHostUser(user: User | null | undefined): void {
    const previous = this.hostUser;
    this.hostUser = user;
    if (JSON.stringify(user) === JSON.stringify(previous)) return;
    if (!isSameUser(user ?? undefined, previous ?? undefined)) this.forget();
    void this.load();
  }

  async signIn(credentials: Credentials): Promise<void> {
    if (!this.source.signIn) throw new Error('This data source has no sign-in.');
    this.renew(await this.source.signIn(credentials));
  }

  async signOut(): Promise<void> {
    // A sign-in that has expired is over already, whatever the backend answers.
    await this.source.signOut?.().catch((error: unknown) => {
      if (!this.isExpired) throw error;
    });
    this.forget();
    await this.load();
  }

  /** Notes that the backend no longer knows the user. */
  expire(): void {
    if (this.user && this.canSignIn) this.expired.set(true);
  }

  private renew(session: Session): void {
    this.latestLoad++;
    runInAction(() => {
      this.accept(session);
      this.renewed.set(this.renewed.get() + 1);
    });
  }

  private forget(): void {
    this.source.reset?.();
    runInAction(() => {
      this.known.set(undefined);
      this.expired.set(false);
      this.users.set(this.users.get() + 1);
    });
  }

  private accept(session: Session): void {
    const { user } = session;
    runInAction(() => {
      if (this.isReady && !isSameUser(this.user, user)) this.forget();
      const access = new Access(user && { ...user, groups: groupsOf(user) });
      this.known.set({ ...session, access, rightsByEntity: new Map() });
      this.expired.set(false);
    });
  }
}
