const DAY_MS = 86_400_000;

/** A spreadsheet's count of days as `2021-03-04`, `2021-03-04 10:05:00` or, below 1, `10:05:00`. */
export function serialText(days: number, is1904: boolean, isTimeOnly = !is1904): string {
  // A day's fraction in binary lands just beside the second that was typed.
  const [exact, second] = [Math.round(days * DAY_MS), Math.round(days * 86_400) * 1000];
  const time = Math.abs(exact - second) <= 1 ? second : exact;
  // Excel counts a 29 February 1900, so the days before March are one off.
  const isEarly = !is1904 && time >= 0 && time < 61 * DAY_MS;
  const date = new Date((is1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, isEarly ? 31 : 30)) + time);
  if (Number.isNaN(date.getTime())) return '#NUM!';
  const [day = '', clock = ''] = date.toISOString().split(/T|(?:\.000)?Z/);
  if (isTimeOnly && time >= 0 && time < DAY_MS) return clock;
  const shown = isEarly && day === '1900-03-01' ? '1900-02-29' : day;
  return clock === '00:00:00' ? shown : `${shown} ${clock}`;
}
