import { describe } from '../../../src/model/EntityInfo.js';
import { Model } from '../../../src/model/Model.js';

export interface ScrubOptions {
  /** `false` keeps ids and times as they are. A password hash is never shown. */
  scrub?: boolean;
}

export const TIME = '<time>';
export const HASH = '<hash>';

const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;
const INSTANT = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)/g;
const PASSWORD_HASH = /\$argon2[\w$=,+/]*/g;

function entriesOf(value: object): [string, unknown][] {
  if (!(value instanceof Model)) return Object.entries(value);
  return describe(value.constructor)
    .fields.filter((field) => !field.isWriteOnly)
    .map(({ name }) => [name, Reflect.get(value, name) ?? null]);
}

class Scrubber {
  private readonly ids = new Map<string, string>();
  private readonly ancestors = new Set<object>();

  constructor(private readonly isStable: boolean) {}

  copy(value: unknown): unknown {
    if (typeof value === 'string') return this.text(value);
    if (typeof value !== 'object' || value === null) return value;
    // Times get no numbers: whether two writes fall in the same millisecond is chance.
    if (value instanceof Date) return this.isStable ? TIME : value;
    if (value instanceof Blob) return `<${value.size} bytes>`;
    if (value instanceof Uint8Array) return this.isStable ? `<${value.length} bytes>` : value;
    if (this.ancestors.has(value)) return '<circular>';
    this.ancestors.add(value);
    const copy = this.contents(value);
    this.ancestors.delete(value);
    return copy;
  }

  private contents(value: object): unknown {
    if (Array.isArray(value)) return value.map((item) => this.copy(item));
    if (value instanceof Set) return new Set(this.copy([...value]) as unknown[]);
    if (value instanceof Map) return new Map(this.copy([...value]) as [unknown, unknown][]);
    const entries = entriesOf(value);
    if (value instanceof Error) entries.unshift(['message', value.message]);
    return Object.fromEntries(this.copy(entries) as [string, unknown][]);
  }

  private text(text: string): string {
    const safe = text.replace(PASSWORD_HASH, HASH);
    return this.isStable
      ? safe.replace(INSTANT, TIME).replace(UUID, (id) => this.id(id.toLowerCase()))
      : safe;
  }

  private id(id: string): string {
    const name = this.ids.get(id) ?? `<id ${this.ids.size + 1}>`;
    this.ids.set(id, name);
    return name;
  }
}

/** What the kit's functions give. The shape stays, though a `Date` may have become text. */
export const present = <T>(value: T, { scrub = true }: ScrubOptions = {}): T =>
  new Scrubber(scrub).copy(value) as T;

/**
 * A copy of any value that is the same on every run. UUIDs become `<id 1>`, `<id 2>` and so on, instants `<time>`
 * and password hashes `<hash>`, also inside text. A model becomes its fields, without navigations or a password.
 *
 * @example
 * expect(scrub(await Project.fetch({ include: ['tasks'] }))).toMatchSnapshot();
 */
export const scrub = (value: unknown): unknown => present(value);
