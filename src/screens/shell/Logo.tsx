/** The admin's name, behind a tile with its first letter. */
export function Logo({ title }: { title: string }) {
  return (
    <span className="ea-logo" data-letter={/./u.exec(title)?.[0]}>
      <span className="ea-ellipsis" dir="auto">
        {title}
      </span>
    </span>
  );
}
