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
  return (
    <div className="ea-sheet-progress">
      <output>{label}</output>
      <span className="ea-muted">{detail}</span>
      <progress aria-label={label} value={share} />
    </div>
  );
}
