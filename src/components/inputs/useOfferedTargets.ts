import { reaction } from 'mobx';
import { createContext, useEffect, useMemo } from 'react';
import { allowedTargets } from '../../model/conditions/allowedTargets.js';
import { overrides } from '../../model/conditions/rowOfModel.js';
import type { AnyModel } from '../../model/Model.js';
import { stateOf } from '../../model/ModelState.js';
import type { BelongsTo } from '../../model/relations.js';
import { validateModel } from '../../model/validateModel.js';
import { isEmpty } from '../../query/isEmpty.js';
import type { Offer } from '../../state/form/ReferenceSearch.js';
import { useOptionalAdmin } from '../../state/AdminContext.js';
import { offeredTargets } from '../../state/form/offeredTargets.js';
import { observeConditions } from '../../state/observeConditions.js';

/** Tells the picker inside it which rows to offer. */
export const OfferContext = createContext<Offer | undefined>(undefined);

/** What a reference's picker offers. It also flags the picked row as soon as an edit elsewhere rules it out. */
export function useOfferedTargets(model: object, reference: BelongsTo | undefined): Offer | undefined {
  const session = useOptionalAdmin()?.session;
  useEffect(() => {
    if (!reference?.options.where) return undefined;
    const state = stateOf(model);
    const { entity, field } = reference;
    // A hook may yet fill in what the user cannot set on a new row.
    if (session && entity.isEntity && !overrides.has(state))
      overrides.set(state, ({ name }, value) =>
        value === null && !state.isStored && session.rightsOf(entity).lockedOnCreate.includes(name)
          ? undefined
          : value,
      );
    return reaction(
      () =>
        JSON.stringify(
          observeConditions(state, (lookup, row) => allowedTargets(lookup, reference, row)).result,
        ),
      () => {
        // A function that throws does so again on saving, where there is a place to say so.
        if (!isEmpty(state.get(field.name)))
          validateModel(model as AnyModel, [field.name]).catch(() => undefined);
      },
    );
  }, [model, reference, session]);
  return useMemo(() => {
    if (!reference?.options.where && !reference?.options.isTree) return undefined;
    return (backend) => offeredTargets(stateOf(model), reference, backend);
  }, [model, reference]);
}
