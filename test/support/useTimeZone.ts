import { onTestFinished, vi } from 'vitest';

/** Puts this process's clock in a time zone until the test ends. */
export function useTimeZone(zone: string): void {
  vi.stubEnv('TZ', zone);
  onTestFinished(() => void vi.unstubAllEnvs());
}
