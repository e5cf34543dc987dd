import type { Declaration, RelationDeclaration } from './declarations.js';
import type { EntityInfo } from './EntityInfo.js';
import type { FieldInfo } from './FieldInfo.js';
import type { ModelClass } from './Model.js';
import { humanise } from './naming.js';
import type { BelongsToOptions, CrudOptions, OnDelete } from './options.js';

type Declared<Kind> = Extract<RelationDeclaration, { kind: Kind }>;

/** Targets are looked up on first use, so that model files can import each other. */
abstract class Relation<Kind extends 'belongsTo' | 'hasMany' | 'manyToMany'> {
  abstract readonly kind: Kind;
  readonly label: string;
  /** @internal */
  readonly crud: CrudOptions | undefined;
  /** @internal */
  protected readonly declared: Declared<Kind>;
  private resolved: EntityInfo | undefined;

  /** @internal */
  constructor(
    readonly entity: EntityInfo,
    readonly name: string,
    declaration: Declaration,
  ) {
    this.crud = declaration.crud;
    this.label = this.crud?.name ?? humanise(name);
    this.declared = declaration.relation as Declared<Kind>;
  }

  /** Whether its value is a list of rows. That of a `@belongsTo` or a `@hasOne` is one row or none. */
  get isList(): boolean {
    const declared: RelationDeclaration = this.declared;
    return declared.kind === 'manyToMany' || (declared.kind === 'hasMany' && !declared.isSingle);
  }

  get target(): EntityInfo {
    return (this.resolved ??= this.resolve(this.declared.target));
  }

  /** @internal */
  protected resolve(thunk: () => ModelClass): EntityInfo {
    const isThunk = typeof thunk === 'function' && !('fetch' in thunk);
    const target = isThunk ? this.entity.describeOther(thunk()) : undefined;
    if (!target)
      throw this.entity.mistake(
        this.name,
        'needs a function that returns an @entity class, as in () => Department',
      );
    return target;
  }
}

export class BelongsTo extends Relation<'belongsTo'> {
  readonly kind = 'belongsTo';

  /** @internal */
  constructor(
    /** The foreign key, on this entity. */
    readonly field: FieldInfo,
    name: string,
    declaration: Declaration,
  ) {
    super(field.entity, name, declaration);
  }

  get onDelete(): OnDelete {
    return this.declared.onDelete ?? 'restrict';
  }

  /** @internal */
  get options(): Readonly<BelongsToOptions> {
    return this.declared;
  }
}

export class HasMany extends Relation<'hasMany'> {
  readonly kind = 'hasMany';

  /** The reference from the children back to this entity. */
  get inverse(): BelongsTo {
    const { foreignKey } = this.declared;
    const inverse = this.target.findField(foreignKey)?.reference;
    if (inverse?.target !== this.entity) {
      throw this.entity.mistake(
        this.name,
        `needs ${this.target.name}.${foreignKey} to be a @belongsTo(() => ${this.entity.name})`,
      );
    }
    return inverse;
  }
}

/** A join entity, with its reference to the relation's own entity and the one to the target. */
interface Join {
  entity: EntityInfo;
  from: BelongsTo;
  to: BelongsTo;
}

export class ManyToMany extends Relation<'manyToMany'> {
  readonly kind = 'manyToMany';
  private found: Join | undefined;

  get join(): Join {
    return (this.found ??= this.findJoin());
  }

  private findJoin(): Join {
    const entity = this.resolve(this.declared.through);
    const references = entity.fields.flatMap((field) => field.reference ?? []);
    const wanted = this.declared.from;
    const from = references.find(
      ({ target, field }) => target === this.entity && (wanted ?? field.name) === field.name,
    );
    const to = references.find((reference) => reference !== from && reference.target === this.target);
    if (!from || !to) {
      throw this.entity.mistake(
        this.name,
        `needs ${entity.name} to have a @belongsTo to ${this.entity.name} and one to ${this.target.name}`,
      );
    }
    return { entity, from, to };
  }
}

export type ToMany = HasMany | ManyToMany;
export type RelationInfo = BelongsTo | ToMany;
