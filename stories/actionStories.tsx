import type { StoryContext, StoryObj } from '@storybook/react-vite';
import { customise, EntityError, EntityList, EntityProvider } from 'entity-admin';
import { attribute, CRUD, Model, Validators } from 'entity-admin/model';
import { screen, within } from 'storybook/test';
import { providerProps } from '../.storybook/providerProps.js';
import { StoryPage } from '../.storybook/StoryPage.js';
import { OrderEntity } from '../example/models/index.js';
import { isChecked, notInDocs, shows } from './shows.js';

class Reminder extends Model {
  @Validators.Required()
  @attribute({ type: 'text' })
  @CRUD({ name: 'Message' })
  message?: string;
}

const reminders = customise(OrderEntity, {
  bulkActions: [
    {
      label: 'Remind',
      input: Reminder,
      run() {
        throw new EntityError('CONFLICT', 'These customers were reminded yesterday.');
      },
    },
  ],
});

/** The orders, with the model's actions and one of a customisation. */
export const withActions: StoryObj = {
  parameters: { hasOwnProvider: true },
  render: (_args, context) => (
    <EntityProvider {...providerProps(context)} customisations={[reminders]}>
      <StoryPage context={context}>
        <EntityList model={OrderEntity} orderBy={[{ path: 'number', descending: true }]} />
      </StoryPage>
    </EntityProvider>
  ),
};

/** A story that presses an action's button, of a row or of the whole page's selection, and checks the dialog. */
export const pressing = (
  name: string | RegExp,
  check: (dialog: ReturnType<typeof within>, context: StoryContext) => Promise<unknown>,
): StoryObj => ({
  ...withActions,
  parameters: { ...withActions.parameters, ...notInDocs.parameters },
  async play(context) {
    const { canvas, userEvent } = context;
    if (!isChecked(context)) return;
    await shows('Draft')(context);
    if (typeof name === 'string')
      await userEvent.click(canvas.getByRole('checkbox', { name: 'Select all on this page' }));
    const [button] = await canvas.findAllByRole('button', { name });
    await userEvent.click(button as HTMLElement);
    await check(within(await screen.findByRole('dialog')), context);
  },
});
