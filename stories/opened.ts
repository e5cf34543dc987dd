import type { StoryContext, StoryObj } from '@storybook/react-vite';

/** An empty picker with its list open. Docs pages run no `play` functions, so it is left out of them. */
export const opened = (
  check: (context: StoryContext) => Promise<unknown>,
  { search, backend }: { search?: string; backend?: string } = {},
): StoryObj => ({
  args: { value: undefined },
  parameters: { backend, docs: { disable: true } },
  async play(context) {
    const input = await context.canvas.findByRole('combobox');
    await (search ? context.userEvent.type(input, search) : context.userEvent.click(input));
    await check(context);
  },
});
