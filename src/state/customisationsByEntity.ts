import type { EntityInfo } from '../model/EntityInfo.js';
import type { Registry } from '../model/Registry.js';
import type { Customisation } from './customisation.js';

/** Several customisations of one entity add up. Where two set the same part, the later one wins. */
export function customisationsByEntity(
  registry: Registry,
  customisations: readonly Customisation[],
): Map<EntityInfo, Customisation> {
  const merged = new Map<EntityInfo, Customisation>();
  for (const later of customisations) {
    const entity = registry.of(later.model);
    const earlier = merged.get(entity);
    merged.set(entity, {
      ...earlier,
      ...later,
      cells: { ...earlier?.cells, ...later.cells },
      inputs: { ...earlier?.inputs, ...later.inputs },
      screens: { ...earlier?.screens, ...later.screens },
      rowActions: [...(earlier?.rowActions ?? []), ...(later.rowActions ?? [])],
      bulkActions: [...(earlier?.bulkActions ?? []), ...(later.bulkActions ?? [])],
    });
  }
  return merged;
}
