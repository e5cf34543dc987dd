import { useId } from 'react';

/** `share` is from 0 to 1, or undefined while it is unknown. */
export function Progress({
  label,
  share,
  detail,
}: {
  label: string;
  share: number | undefined;
  detail?: string;
}) {
  const id = useId();
  return (
    <div className="ea-sheet-progress">
      <output id={id}>{label}</output>
      <span className="ea-muted">{detail}</span>
      <progress aria-labelledby={id} value={share} />
    </div>
  );
}
