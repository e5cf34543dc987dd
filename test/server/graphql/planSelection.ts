import {
  getArgumentValues,
  getDirectiveValues,
  GraphQLIncludeDirective,
  GraphQLSkipDirective,
  Kind,
  type FieldNode,
  type GraphQLResolveInfo,
  type SelectionNode,
} from 'graphql';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import type { RelationInfo } from '../../../src/model/relations.js';
import { readableFields, type Plan, type RelationPlan } from '../service/Plan.js';
import type { Scope } from '../service/Scope.js';
import { queryOf } from './arguments.js';
import { rowTypeOf } from './typeNames.js';

/** What a generated field of an entity's type reads. A field without one is the app's own. */
export type Binding =
  | { field: FieldInfo }
  | { relation: RelationInfo; isPaged: boolean }
  | { addition: '_can' | '_version' };

export const bindingOf = (field: { extensions: Readonly<Record<string, unknown>> } | undefined) =>
  field?.extensions.binding as Binding | undefined;

type Document = Pick<GraphQLResolveInfo, 'fragments' | 'variableValues'>;

function isIncluded(node: SelectionNode, { variableValues }: Document): boolean {
  if (!node.directives?.length) return true;
  return (
    getDirectiveValues(GraphQLSkipDirective, node, variableValues)?.if !== true &&
    getDirectiveValues(GraphQLIncludeDirective, node, variableValues)?.if !== false
  );
}

/** The fields that are selected under some fields, with fragments spread. */
export function fieldsUnder(
  parents: readonly Pick<FieldNode, 'selectionSet'>[],
  document: Document,
): FieldNode[] {
  return parents
    .flatMap((parent) => parent.selectionSet?.selections ?? [])
    .filter((node) => isIncluded(node, document))
    .flatMap((node) => {
      if (node.kind === Kind.FIELD) return node;
      return fieldsUnder(
        [node.kind === Kind.INLINE_FRAGMENT ? node : (document.fragments[node.name.value] ?? {})],
        document,
      );
    });
}

const named = (nodes: readonly FieldNode[], name: string) => nodes.filter((node) => node.name.value === name);

export const responseKey = (node: FieldNode): string => (node.alias ?? node.name).value;

const distinctKeys = (nodes: readonly FieldNode[]) => new Set(nodes.map(responseKey)).size;

/** Where a relation's rows wait on their parent for the resolver. Aliases with the same arguments share one load. */
export const relationKey = (fieldName: string, args: object): string =>
  `$${fieldName}${JSON.stringify(args)}`;

/** The plan that loads all that some fields of an entity's type, and the fields under them, will need. */
export function planFields(
  scope: Scope,
  entity: EntityInfo,
  nodes: readonly FieldNode[],
  info: GraphQLResolveInfo,
): Plan {
  const definitions = rowTypeOf(info.schema, entity).getFields();
  const fields = new Set<FieldInfo>([entity.idField]);
  const groups = new Map<
    string,
    { relation: RelationInfo; isPaged: boolean; args: object; nodes: FieldNode[] }
  >();
  const additions = new Set<string>();
  let width = distinctKeys(nodes);
  let copies = 1;
  for (const node of nodes) {
    const definition = definitions[node.name.value];
    const binding = bindingOf(definition);
    if (!definition) continue;
    if (!binding) {
      for (const field of readableFields(entity)) fields.add(field);
    } else if ('field' in binding) {
      if (node.alias) copies = Math.max(copies, distinctKeys(named(nodes, node.name.value)));
      fields.add(binding.field);
    } else if ('addition' in binding) {
      additions.add(binding.addition);
      width += fieldsUnder([node], info).length;
    } else {
      const args = getArgumentValues(definition, node, info.variableValues);
      const key = relationKey(definition.name, args);
      groups.set(key, { ...binding, args, nodes: [...(groups.get(key)?.nodes ?? []), node] });
    }
  }
  const relations = [...groups].map(([key, { relation, isPaged, args, nodes: own }]): RelationPlan => {
    const plan = (isPaged ? planConnection : planRows)(scope, relation.target, own, info);
    return {
      key,
      relation,
      isPaged,
      plan,
      query: queryOf(scope, relation.target, args, isPaged),
      repeats: distinctKeys(own),
    };
  });
  return {
    entity,
    fields: [...fields],
    relations,
    withRights: additions.has('_can'),
    withVersion: additions.has('_version'),
    width,
    copies,
  };
}

/** The plan for the rows that some fields give. */
export const planRows = (
  scope: Scope,
  entity: EntityInfo,
  parents: readonly FieldNode[],
  info: GraphQLResolveInfo,
): Plan => planFields(scope, entity, fieldsUnder(parents, info), info);

/** The plan for the rows of a connection. One that only counts has no width, and loads no field but the key. */
export function planConnection(
  scope: Scope,
  entity: EntityInfo,
  parents: readonly FieldNode[],
  info: GraphQLResolveInfo,
): Plan {
  const parts = fieldsUnder(parents, info);
  const edges = named(parts, 'edges');
  const inEdges = fieldsUnder(edges, info);
  const [items, nodes] = [named(parts, 'items'), named(inEdges, 'node')];
  const plan = planRows(scope, entity, [...items, ...nodes], info);
  const repeats = distinctKeys(items) + distinctKeys(edges) * distinctKeys(nodes);
  return {
    ...plan,
    width: plan.width * repeats + distinctKeys(edges) * distinctKeys(inEdges),
    copies: (plan.copies ?? 1) * repeats,
    relations: plan.relations.map((step) => ({ ...step, repeats: (step.repeats ?? 1) * repeats })),
  };
}
