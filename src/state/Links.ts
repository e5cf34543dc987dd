import { createContext, useContext } from 'react';
import type { Id } from '../model/Backend.js';
import type { EntityInfo } from '../model/EntityInfo.js';

export interface GoOptions {
  replace?: boolean;
  state?: unknown;
}

/** Keys that would read as another address, or that a browser would drop from one, get a `~` in front. */
const toSegment = (id: Id) => encodeURIComponent(String(id).replace(/^(?=(create|\.{0,2})$|~)/, '~'));

export const idOfSegment = (decoded: string): string => decoded.replace(/^~/, '');

/** The admin's addresses, as paths of the router that it is in. One instance lasts as long as the admin. */
export class Links {
  /** The query string that each list had last. */
  readonly lastQueries = new Map<EntityInfo, string>();

  constructor(
    /** Where the admin is mounted, without a slash at the end. */
    readonly base: string,
    /** The `href` for a path, with the router's basename or hash. */
    readonly href: (to: string) => string,
    readonly go: (to: string, options?: GoOptions) => void,
  ) {}

  get home(): string {
    return this.base || '/';
  }

  page(path: string): string {
    return `${this.base}/${path.replace(/^\/|\/?\*$/g, '')}`;
  }

  list(entity: EntityInfo): string {
    return `${this.base}/${entity.name}`;
  }

  /** The list with the search, filters and page that the user left it with. */
  backToList(entity: EntityInfo): string {
    const query = this.lastQueries.get(entity);
    return query ? `${this.list(entity)}?${query}` : this.list(entity);
  }

  create(entity: EntityInfo): string {
    return `${this.list(entity)}/create`;
  }

  record(entity: EntityInfo, id: Id): string {
    return `${this.list(entity)}/${toSegment(id)}`;
  }

  edit(entity: EntityInfo, id: Id): string {
    return `${this.record(entity, id)}/edit`;
  }
}

export const LinksContext = createContext<Links | undefined>(undefined);

/** Undefined outside `EntityAdmin`, where entities have no addresses. It does not render again on navigation. */
export const useLinks = (): Links | undefined => useContext(LinksContext);

/** For screens that exist only inside `EntityAdmin`. */
export function useAdminLinks(): Links {
  const links = useLinks();
  if (!links) throw new Error('This screen has to be inside <EntityAdmin>.');
  return links;
}
