import type { EntityInfo } from '../../model/EntityInfo.js';
import type { Session } from '../DataSource.js';
import { EntityError } from '../../query/EntityError.js';
import type { Graphql } from '../transport/createGraphql.js';

/** `reference` is the protocol with this package's additions, and `csharpbot` the protocol without them. */
export type Dialect = 'reference' | 'csharpbot';

/** Learns a server's dialect from its answer to `_session`, so that start-up needs no other request. */
export class Detector {
  private asking: Promise<unknown> | undefined;
  private accepted: readonly string[] | undefined;

  constructor(
    private readonly graphql: Graphql,
    private known: Dialect | undefined,
  ) {}

  /** The server's account of the session, or undefined where it lacks the additions. */
  session(): Promise<Session | undefined> {
    const asking = this.ask().finally(() => {
      if (this.asking === asking) this.asking = undefined;
    });
    return (this.asking = asking);
  }

  async hasAdditions(): Promise<boolean> {
    if (!this.known) await (this.asking ?? this.session());
    return this.known === 'reference';
  }

  /** The optional arguments that the server knows. An earlier release names none. */
  async accepts(): Promise<readonly string[]> {
    // A server that is closed to visitors refuses the query that follows in the same way.
    if (!this.accepted) await (this.asking ?? this.session()).catch(() => undefined);
    return this.accepted ?? [];
  }

  /** Whether to ask for the fields that tell of an entity's actions. */
  async hasActions({ modelClass }: EntityInfo): Promise<boolean> {
    return 'actions' in modelClass && (await this.accepts()).includes('actions');
  }

  private async ask(): Promise<Session | undefined> {
    if (this.known === 'csharpbot') return undefined;
    try {
      const { _session } = await this.graphql<{ _session: Session & { accepts?: string[] } }>(
        'query session { _session }',
      );
      const { accepts = [], ...session } = _session;
      this.known = 'reference';
      this.accepted = accepts;
      return { ...session, user: session.user ?? undefined };
    } catch (error) {
      const isUnknownField = error instanceof EntityError && /["'`]_session["'`]/.test(error.message);
      if (this.known || !isUnknownField) throw error;
      this.known = 'csharpbot';
      return undefined;
    }
  }
}
