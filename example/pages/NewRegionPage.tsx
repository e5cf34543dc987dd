import { Button, TextField } from 'entity-admin';
import { observer } from 'mobx-react-lite';
import { useState, type SyntheticEvent } from 'react';
import { RegionEntity } from '../models/index.js';

/** A page of the app's own: an input bound to a model, which validates and saves itself. */
export const NewRegionPage = observer(function NewRegionPage() {
  const [region, setRegion] = useState(() => new RegionEntity());
  const [outcome, setOutcome] = useState('');

  async function save(event: SyntheticEvent) {
    event.preventDefault();
    try {
      await region.save();
      setOutcome(`Saved ${region.name}.`);
      setRegion(new RegionEntity());
    } catch (error) {
      // What is wrong with a field shows beside that field.
      setOutcome(region.hasValidationError ? '' : (error as Error).message);
    }
  }

  return (
    <form
      noValidate
      onSubmit={(event) => void save(event)}
      style={{ display: 'grid', gap: 16, maxWidth: 400 }}
    >
      <h1>New region</h1>
      <TextField
        label="Name"
        model={region}
        modelProperty="name"
        onAfterChange={() => void region.validate()}
        errors={region.getErrorsForAttribute('name')}
      />
      <div>
        <Button type="submit">Save region</Button>
      </div>
      <output>{outcome}</output>
    </form>
  );
});
