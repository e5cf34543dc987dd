/** The protocol's `WhereExpressionGraph`. */
export interface WhereExpression {
  path?: string | null;
  comparison?: string | null;
  value?: unknown;
  case?: string | null;
  negate?: boolean | null;
  connector?: string | null;
  groupedExpressions?: (WhereExpression | null)[] | null;
}

type Lists<Item> = ((Item | null)[] | null)[] | null;

/** The protocol's `HasConditionType`. */
export interface HasCondition {
  path?: string | null;
  conditions?: Lists<WhereExpression>;
  negate?: boolean | null;
}

/** The arguments that narrow a list on the wire. */
export interface WireFilters {
  id?: unknown;
  ids?: unknown[] | null;
  where?: (WhereExpression | null)[] | null;
  conditions?: Lists<WhereExpression>;
  has?: Lists<HasCondition>;
}
