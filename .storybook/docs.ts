import type { StoryContext } from '@storybook/react-vite';

/** Controls that belong to a story and are no props. */
const STORY_ARGS = ['value', 'path'];

function attributeOf([name, value]: [string, unknown]): string {
  if (name === 'model') return `model={${String(value)}}`;
  if (value === true) return name;
  return typeof value === 'string'
    ? `${name}=${JSON.stringify(value)}`
    : `${name}={${JSON.stringify(value)}}`;
}

/** The `docs` parameter. */
export const docs = {
  /** A component's doc comment, with its example as code rather than as Markdown. */
  extractComponentDescription: (component: { __docgenInfo?: { description: string } }) =>
    component.__docgenInfo?.description.replace(/@example\n([^]*)/, '```tsx\n$1\n```'),
  source: {
    // Left to itself, Storybook would print each story's props, the whole server among them.
    type: 'code',
    /** The component as an app writes it. The rendered tree has the story's scaffolding, under shortened names. */
    transform(
      _rendered: string,
      { title, unmappedArgs }: Pick<StoryContext, 'title'> & { unmappedArgs: Record<string, unknown> },
    ) {
      const name = title.split('/').at(-1);
      const { children, ...args } = unmappedArgs;
      const attributes = Object.entries({ ...('modelProperty' in args && { model: 'model' }), ...args })
        .filter(
          ([key, value]) =>
            !STORY_ARGS.includes(key) && value !== undefined && value !== '' && typeof value !== 'function',
        )
        .map(attributeOf);
      const opening = [name, ...attributes].join(' ');
      return typeof children === 'string' ? `<${opening}>${children}</${name}>` : `<${opening} />`;
    },
  },
};
