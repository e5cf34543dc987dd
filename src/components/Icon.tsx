/** Strokes on a grid of 16. */
const PATHS = {
  alert: 'M8 5v3.5M8 11h.01M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5',
  arrowDown: 'M8 3v10M4 9l4 4 4-4',
  arrowUp: 'M8 13V3M4 7l4-4 4 4',
  bookmark: 'M4 2.5h8v11l-4-3-4 3z',
  check: 'M3 8.5l3.5 3.5L13 4.5',
  chevronDown: 'M4 6l4 4 4-4',
  chevronLeft: 'M10 4L6 8l4 4',
  chevronRight: 'M6 4l4 4-4 4',
  close: 'M4 4l8 8M12 4l-8 8',
  columns: 'M2 3h12v10H2zM6 3v10M10 3v10',
  copy: 'M5.5 5.5h8v8h-8zM10.5 3v-.5h-8v8H3',
  download: 'M8 2v8M5 7l3 3 3-3M2.5 11v2.5h11V11',
  edit: 'M2.5 13.5l.7-3.2L11 2.5L13.5 5l-7.8 7.8zM9.5 4L12 6.5',
  eye: 'M1.5 8C3 5.25 5.25 3.5 8 3.5S13 5.25 14.5 8C13 10.75 10.75 12.5 8 12.5S3 10.75 1.5 8M8 6.25a1.75 1.75 0 1 0 0 3.5a1.75 1.75 0 0 0 0-3.5',
  eyeOff: 'M1.5 8C3 5.25 5.25 3.5 8 3.5S13 5.25 14.5 8C13 10.75 10.75 12.5 8 12.5S3 10.75 1.5 8M3 2.5l10 11',
  file: 'M3.5 2h5.5l3.5 3.5V14h-9zM9 2v3.5h3.5',
  filter: 'M2 4h12M4.5 8h7M6.5 12h3',
  history: 'M8 4.75V8l2 1.5M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5',
  home: 'M2.5 7L8 2.5L13.5 7v6.5h-3.75v-4h-3.5v4H2.5z',
  lock: 'M3.5 7h9v6.5h-9zM5.5 7V5a2.5 2.5 0 0 1 5 0v2',
  menu: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  more: 'M3 8a.5.5 0 1 0 0 .01M8.5 8a.5.5 0 1 0 0 .01M14 8a.5.5 0 1 0 0 .01',
  plus: 'M8 3v10M3 8h10',
  search: 'M7 2.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 0 0 0-9M10.5 10.5L14 14',
  shield: 'M8 2l5 1.75V8c0 3-2.25 5-5 6c-2.75-1-5-3-5-6V3.75z',
  signOut: 'M6.5 2.5h-4v11h4M6.5 8H14M11 5l3 3-3 3',
  table: 'M2 3h12v10H2zM2 6.5h12M6 6.5V13',
  trash: 'M2.5 4.5h11M6 4.5v-2h4v2M4 4.5l.5 9h7l.5-9',
  upload: 'M8 10V2M5 5l3-3 3 3M2.5 11v2.5h11V11',
  user: 'M8 2.5a2.75 2.75 0 1 0 0 5.5a2.75 2.75 0 0 0 0-5.5M2.75 13.75c.5-4.5 10-4.5 10.5 0',
};

export type IconName = keyof typeof PATHS;

/** Decoration: whatever it stands in carries the name. */
export function Icon({ name }: { name: IconName }) {
  return (
    <svg className="ea-icon" viewBox="0 0 16 16" width="16" height="16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
